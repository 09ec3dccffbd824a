//! The page of one solve.

use std::io::{self, Write};

use flowplan_engine::{is_overload, solve};
use flowplan_topology::BitRate;

use super::{Answer, Page, Tone};
use crate::figures::Source;
use crate::record::compact::Members;
use crate::report::Document;
use crate::solve::Solved;
use crate::summary::Summary;
use crate::units::{counted, rate};
use crate::{bottlenecks, remedy};

/// Writes the page of one solution.
pub(crate) fn write_solve(out: &mut dyn Write, solved: &Solved) -> io::Result<()> {
    let places = bottlenecks::find(solved);
    let mut findings = solved.answer(&Summary::new(solved).all, &places);
    findings.extend(with_upgrades(solved));
    if !solved.converged() {
        findings.insert(0, "Not converged: the figures are approximate".to_owned());
    }
    let tone = Tone::of(!places.is_empty(), solved.verdict(), solved.converged());
    let name = solved.network.name();
    let answer = Answer::new(
        name,
        &solved.description(),
        tone,
        &findings,
        &solved.warnings(),
    );
    let mut page = Page::for_views(1);
    page.add_view(name, solved, solved)?;
    page.write(out, &answer, Members::new().with("kind", "solve"))
}

/// What is left once every overloaded link has a port with room for its demand, by solving again.
fn with_upgrades(solved: &Solved) -> Option<String> {
    let mut capacities = solved
        .network
        .interfaces()
        .iter()
        .map(|at| at.capacity)
        .collect::<Vec<_>>();
    let mut upgraded = std::collections::BTreeSet::new();
    for (interface, _) in solved.loads().into_iter().filter(|at| is_overload(at.1)) {
        // No port mends a shaper.
        if solved.network.policy_of(interface).shape.is_some() {
            return None;
        }
        let speed = remedy::port_for(solved.interface(interface)?.demand_bps)?;
        for direction in interface.link().interfaces() {
            capacities[direction.index()] = BitRate(speed.0.max(capacities[direction.index()].0));
        }
        upgraded.insert(interface.link());
    }
    let directions = upgraded.iter().flat_map(|link| link.interfaces());
    let changes: Vec<_> = directions.map(|at| (at, capacities[at.index()])).collect();
    changes.first()?;
    let network = &solved.network.with_capacities(&changes).ok()?;
    let solution = &solve(network, solved.scenario, solved.options)
        .ok()
        .filter(|after| after.converged)?;
    let all = Summary::new(&Solved {
        network,
        solution,
        ..*solved
    })
    .all;
    let lost = all
        .notable_loss()
        .map_or("nothing".to_owned(), |(lost, _)| rate(lost));
    let slas = match all.sla_missed {
        _ if all.with_sla() == 0 => String::new(),
        0 => ", and no SLA is missed".to_owned(),
        missed => format!(", and {} still missed", counted(missed, "SLA")),
    };
    let links = counted(upgraded.len(), "overloaded link");
    Some(format!(
        "Solved again with {links} upgraded: {lost} is lost{slas}"
    ))
}
