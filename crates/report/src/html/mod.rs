//! One self-contained page for a result.
//!
//! A page holds an answer in words, and one or more *views*: a state of a network that its map,
//! tables and charts can show. The figures are embedded as JSON, which the scripts in `assets/`
//! draw; they build the page from text nodes alone, so that a name is never read as markup.

mod answer;
mod classes;
mod compare;
mod growth;
mod layout;
mod loads;
mod metrics;
mod optimize;
mod paths;
mod size;
mod solve;
mod sweep;
mod topology;
mod view;

use std::io::{self, Write};

use askama::Template;
use flowplan_planning::Sweep;
use flowplan_topology::Network;

pub(crate) use compare::write_comparison;
pub(crate) use optimize::write_optimization;
pub(crate) use size::write_sizing;
pub(crate) use solve::write_solve;
pub(crate) use sweep::write_sweep;

use crate::figures::Source;
use crate::record::List;
use crate::record::compact::{Encoded, Members};
use crate::solve::Solved;
use crate::sweep::Swept;
use answer::{Answer, Tone};

/// What all the views of a page may take, so that it stays under 10 MB with its maps and tables.
const VIEW_BYTES: usize = 7_000_000;
/// The most rows in a table of scenarios or changes.
const MAX_ROWS: usize = 2000;

#[derive(Template)]
#[template(path = "page.html")]
struct Html<'a> {
    answer: &'a Answer,
    data: &'a str,
}

impl Html<'_> {
    const MAX_WARNINGS: usize = 20;
    const STYLE: &'static str = include_str!("assets/page.css");
    /// One scope, in this order.
    const SCRIPT: &'static str = concat!(
        include_str!("assets/dom.js"),
        include_str!("assets/data.js"),
        include_str!("assets/format.js"),
        include_str!("assets/scales.js"),
        include_str!("assets/labels.js"),
        include_str!("assets/sites.js"),
        include_str!("assets/scene.js"),
        include_str!("assets/map.js"),
        include_str!("assets/table.js"),
        include_str!("assets/charts.js"),
        include_str!("assets/growth.js"),
        include_str!("assets/series.js"),
        include_str!("assets/overview.js"),
        include_str!("assets/details.js"),
        include_str!("assets/explorer.js"),
        include_str!("assets/studies.js"),
        include_str!("assets/compare.js"),
        include_str!("assets/tunnels.js"),
        include_str!("assets/main.js"),
    );
}

/// The figures of a page, as they are gathered.
#[derive(Debug)]
struct Page {
    /// A network for each of `topologies`; views of the same routers and links share one.
    drawn: Vec<Network>,
    topologies: Vec<Encoded>,
    views: Vec<Encoded>,
    bytes_per_view: usize,
}

impl Page {
    fn for_views(count: usize) -> Self {
        Self {
            drawn: Vec::new(),
            topologies: Vec::new(),
            views: Vec::new(),
            bytes_per_view: VIEW_BYTES / count.max(1),
        }
    }

    /// The figures are those of `source`, and the paths those of `solved`.
    fn add_view(&mut self, label: &str, source: &impl Source, solved: &Solved) -> io::Result<()> {
        let network = source.network();
        let known = self.drawn.iter().position(|n| topology::same(n, network));
        let topology = known.unwrap_or_else(|| {
            self.drawn.push(network.clone());
            self.topologies.push(topology::encode(network));
            self.drawn.len() - 1
        });
        let view = Members::new()
            .with("label", label)
            .with("topology", topology);
        let view = view::encode(view, source, solved, self.bytes_per_view)?;
        self.views.push(view);
        Ok(())
    }

    /// Adds the worst case of a sweep, which keeps no paths: those shown are the intact network's.
    fn add_worst_case(&mut self, label: &str, sweep: &Sweep) -> io::Result<()> {
        solve_again(sweep, 0, |intact| {
            self.add_view(label, &Swept(sweep), intact)
        })
    }

    /// Adds one scenario of a sweep in full.
    fn add_scenario(&mut self, sweep: &Sweep, number: usize) -> io::Result<()> {
        let label = sweep.case(number).to_string();
        solve_again(sweep, number, |solved| {
            self.add_view(&label, solved, solved)
        })
    }

    /// `study` holds the page's `kind`, and whatever else that kind shows.
    fn write(self, mut out: &mut dyn Write, answer: &Answer, study: Members) -> io::Result<()> {
        let data = (study.with("metrics", metrics::rows()))
            .with("topologies", List(&self.topologies))
            .with("views", List(&self.views))
            .end();
        Html {
            answer,
            data: &data.0,
        }
        .write_into(&mut out)?;
        out.write_all(b"\n")
    }
}

/// A sweep keeps only the worst of its solutions.
fn solve_again(
    sweep: &Sweep,
    number: usize,
    show: impl FnOnce(&Solved) -> io::Result<()>,
) -> io::Result<()> {
    let (network, options) = (
        &*sweep.case(number).network(),
        &sweep.scenarios().study().options,
    );
    let scenario = &sweep.case(number).scenario();
    let solution = &flowplan_engine::solve(network, scenario, options).map_err(io::Error::other)?;
    show(&Solved {
        network,
        scenario,
        options,
        solution,
    })
}
