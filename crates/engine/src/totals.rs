//! The totals of a network, which a planner can hold against what they know.

use std::fmt;

use flowplan_topology::{BitRate, InterfaceId, Network, Traffic, When, printable};

use crate::{Routing, Scenario};

/// What a network holds in all, found by routing its traffic and without solving it. It displays
/// as indented lines.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// Of every link, both directions added up.
    pub capacity: BitRate,
    /// The fixed-rate and offered load of every flow.
    pub demand: BitRate,
    /// Long-lived TCP connections, which have no demand of their own.
    pub tcp_connections: u64,
    /// Flows that no path carries.
    pub unreachable_flows: usize,
    /// The interface with the most demand for its capacity, and that demand; absent if none has any.
    pub greatest_load: Option<(InterfaceId, BitRate)>,
    lines: Vec<String>,
}

impl Totals {
    /// Those of the intact network; of a series, at the time of its greatest demand.
    pub fn of(network: &Network) -> Self {
        if let Ok(peak) = network.at(&When::Percentile(100.0)) {
            let mut totals = Self::of(&peak.network);
            totals
                .lines
                .push(format!("these are at the peak of the series: {peak}"));
            return totals;
        }
        let (flows, interfaces) = (network.flows(), network.interfaces());
        let routing = Routing::new(network, &Scenario::default()).ok();
        let demands = routing.as_ref().map(Routing::demands).unwrap_or_default();
        let load = |index: usize| demands[index] / network.service_rate(InterfaceId::new(index)).0;
        let loaded = (0..demands.len())
            .rev()
            .filter(|&index| demands[index] > 0.0);
        let greatest = loaded.max_by(|&a, &b| load(a).total_cmp(&load(b)));
        let is_reachable = |flow| {
            routing
                .as_ref()
                .is_some_and(|routing| routing.reach(flow).is_reachable())
        };
        let tcp = flows
            .iter()
            .filter(|flow| matches!(flow.traffic, Traffic::Tcp(_)));
        let mut totals = Self {
            capacity: BitRate(interfaces.iter().fold(0.0, |sum, one| sum + one.capacity.0)),
            demand: BitRate(flows.iter().fold(0.0, |sum, flow| sum + flow.demand().0)),
            tcp_connections: tcp.map(|flow| u64::from(flow.count)).sum(),
            unreachable_flows: network
                .flow_ids()
                .filter(|&flow| !is_reachable(flow))
                .count(),
            greatest_load: greatest.map(|index| (InterfaceId::new(index), BitRate(demands[index]))),
            lines: Vec::new(),
        };
        totals.lines = totals.describe(network);
        totals
    }

    fn describe(&self, network: &Network) -> Vec<String> {
        let capacities = || {
            network
                .interfaces()
                .iter()
                .map(|interface| interface.capacity.0)
        };
        let range = match capacities()
            .reduce(f64::min)
            .zip(capacities().reduce(f64::max))
        {
            None => String::new(),
            Some((least, most)) if least == most => format!(", on links of {}", BitRate(least)),
            Some((least, most)) => format!(", on links of {} to {}", BitRate(least), BitRate(most)),
        };
        let tcp = match self.tcp_connections {
            0 => String::new(),
            1 => ", and 1 TCP connection".into(),
            count => format!(", and {count} TCP connections"),
        };
        let mut lines = vec![
            format!(
                "capacity: {} in both directions together{range}",
                self.capacity
            ),
            format!("demand: {}{tcp}", self.demand),
        ];
        if let Some((id, demand)) = self.greatest_load {
            let interface = &network.interfaces()[id.index()];
            let [from, to] =
                [interface.from, interface.to].map(|node| &network.nodes()[node.index()].name);
            let rate = network.service_rate(id);
            let percent = 100.0 * demand.0 / rate.0;
            let percent = if percent < 0.05 {
                "under 0.1".into()
            } else {
                format!("{percent:.1}")
            };
            lines.push(format!(
                "greatest load: {percent}% from {from} to {to}, {demand} on {rate}"
            ));
        }
        if self.unreachable_flows > 0 {
            lines.push(format!("flows with no path: {}", self.unreachable_flows));
        }
        lines
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "Totals")?;
        self.lines
            .iter()
            .try_for_each(|line| writeln!(f, "  {}", printable(line)))
    }
}
