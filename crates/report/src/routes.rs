//! The paths that flows take, and how they split.

use std::collections::BTreeSet;
use std::io::{self, Write};

use flowplan_engine::{Routing, Verdict};
use flowplan_topology::{FlowId, InterfaceId, Network, NodeId};

use crate::record::{JsonDocument, List, Object, Sink};
use crate::report::{Document, Rows, lacks};
use crate::rows::{FlowIdentity, link_name, node_name, reach_name};
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::text::Sections;
use crate::tunnels::Tunnels;
use crate::{phrases, record, units};

/// The routes of some flows.
#[derive(Clone, Copy)]
pub(crate) struct Routes<'a> {
    /// What was routed.
    pub network: &'a Network,
    /// Its routing.
    pub routing: &'a Routing,
    /// The flows to show.
    pub flows: &'a [FlowId],
    /// The most paths to list for one flow, since a grid has billions.
    pub max_paths: usize,
}

/// A path, or the lack of one.
pub(crate) struct Path<'a> {
    network: &'a Network,
    from: NodeId,
    interfaces: Vec<InterfaceId>,
    share: Option<f64>,
}

impl<'a> Path<'a> {
    pub fn new(
        network: &'a Network,
        from: NodeId,
        interfaces: Vec<InterfaceId>,
        share: Option<f64>,
    ) -> Self {
        Self {
            network,
            from,
            interfaces,
            share,
        }
    }

    /// Its share, its propagation and its routers.
    pub fn cells(&self) -> [String; 3] {
        [
            units::optional(self.share, units::percent),
            units::optional(self.propagation_ms(), units::millis),
            self.nodes().collect::<Vec<_>>().join(" -> "),
        ]
    }

    fn nodes(&self) -> impl Iterator<Item = &str> {
        let first = self.share.map(|_| self.from);
        let rest = (self.interfaces.iter()).map(|hop| self.network.interfaces()[hop.index()].to);
        (first.into_iter().chain(rest)).map(|node| node_name(self.network, node))
    }

    fn links(&self) -> impl Iterator<Item = &str> {
        (self.interfaces.iter()).map(|&hop| link_name(self.network, hop))
    }

    fn propagation_ms(&self) -> Option<f64> {
        let delay = |hop: &InterfaceId| self.network.interfaces()[hop.index()].delay.0 * 1e3;
        self.share.map(|_| self.interfaces.iter().map(delay).sum())
    }
}

record!(Path<'_>, |row| {
    share: row.share,
    propagation_ms: row.propagation_ms(),
    nodes: List(row.nodes()),
    links: List(row.links()),
});

#[derive(Clone, Copy)]
struct Route<'a>(&'a Routes<'a>, FlowId);

record!(Route<'_>, |row| {
    route: reach_name(row.0.routing.reach(row.1)),
    pinned: row.0.network.flow_path(row.1).is_some(),
    path_count: row.0.routing.path_count(row.1),
});

struct Hop<'a>(&'a Network, InterfaceId, f64);

record!(Hop<'_>, |row| {
    link: link_name(row.0, row.1),
    from: node_name(row.0, row.0.interfaces()[row.1.index()].from),
    to: node_name(row.0, row.0.interfaces()[row.1.index()].to),
    share: row.2,
});

struct Splits<'a>(&'a Routes<'a>, FlowId);

record!(Splits<'_>, |row| {
    paths: List(row.0.paths(row.1).map(Object)),
    hops: {
        let hops = row.0.routing.hops(row.1).into_iter();
        List(hops.map(|(interface, share)| Object(Hop(row.0.network, interface, share))))
    },
});

impl Routes<'_> {
    /// Writes a table of the paths of at most `limit` flows.
    fn write_text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        let mut table = Table::new([
            Left("flow"),
            Right("share"),
            Right("propagation"),
            Left("path"),
            Left("links"),
            Left("note"),
        ]);
        for &flow in self.flows.iter().take(limit) {
            self.add_rows(&mut table, flow);
        }
        write!(out, "{}", table.without_empty_columns())?;
        if self.flows.len() > limit {
            let (shown, all) = (units::count(limit), units::count(self.flows.len()));
            writeln!(
                out,
                "\n{shown} of {all} flows. For others: --flow, --from, --to or --all."
            )?;
        }
        let (tunnels, mut sections) = (self.tunnels(), Sections::new(out, limit));
        sections.add("Tunnels", tunnels.rows.len(), |rows| tunnels.table(rows))
    }

    /// Writes each flow's paths, and its share on every interface that it crosses.
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = JsonDocument::begin(out)?;
        json.rows("flows", self.flows.len(), |index| {
            let flow = self.flows[index];
            (self.flow_row(flow), Splits(self, flow))
        })?;
        self.tunnels().write_json(&mut json)?;
        json.end()
    }

    /// A row for each path, and one for each flow that has none.
    fn write_paths(&self, sink: Sink) -> io::Result<()> {
        sink.groups(self.flows.len(), |index| {
            let flow = self.flows[index];
            let paths = self.paths_or_none(flow).into_iter();
            paths.map(move |path| (self.flow_row(flow), path))
        })
    }

    fn flow_row(&self, flow: FlowId) -> (FlowIdentity<'_>, Route<'_>) {
        (FlowIdentity(self.network, flow), Route(self, flow))
    }

    fn paths(&self, flow: FlowId) -> impl Iterator<Item = Path<'_>> {
        let paths = self.routing.paths(flow, self.max_paths).into_iter();
        paths.map(move |(interfaces, share)| self.path(flow, interfaces, Some(share)))
    }

    fn paths_or_none(&self, flow: FlowId) -> Vec<Path<'_>> {
        let mut paths: Vec<_> = self.paths(flow).collect();
        if paths.is_empty() {
            paths.push(self.path(flow, Vec::new(), None));
        }
        paths
    }

    fn path(&self, flow: FlowId, interfaces: Vec<InterfaceId>, share: Option<f64>) -> Path<'_> {
        Path::new(
            self.network,
            self.network.flows()[flow.index()].from,
            interfaces,
            share,
        )
    }

    /// Every tunnel where every flow is shown, and otherwise those that the flows enter or that
    /// join their ends.
    fn tunnels(&self) -> Tunnels<'_> {
        let network = self.network;
        if self.flows.len() >= network.flows().len() || network.tunnels().is_empty() {
            return Tunnels::new(network, self.routing, None, self.max_paths, |_| true);
        }
        let shown: BTreeSet<FlowId> = self.flows.iter().copied().collect();
        let ends = shown
            .iter()
            .map(|flow| &network.flows()[flow.index()])
            .map(|flow| (flow.from, flow.to));
        let ends: BTreeSet<_> = ends.collect();
        let entering = self
            .routing
            .tunnel_loads(|flow| f64::from(shown.contains(&flow)));
        Tunnels::new(network, self.routing, None, self.max_paths, |tunnel| {
            let is_entered = network
                .find_tunnel(&tunnel.name)
                .is_some_and(|id| entering[id.index()] > 0.0);
            is_entered || ends.contains(&(tunnel.from, tunnel.to))
        })
    }

    fn add_rows(&self, table: &mut Table, flow: FlowId) {
        let name = self.network.flow_name(flow).to_string();
        let pinned = self.network.flow_path(flow).map(|_| "pinned");
        let note = phrases::detour(self.routing.reach(flow)).or(pinned);
        let paths = self.paths_or_none(flow);
        for path in &paths {
            let rest = [
                path.links().collect::<Vec<_>>().join(", "),
                note.unwrap_or_default().to_owned(),
            ];
            table.row([name.clone()].into_iter().chain(path.cells()).chain(rest));
        }
        let unlisted = self.routing.path_count(flow) - paths.len() as f64;
        if unlisted > 0.0 {
            let listed: f64 = paths.iter().filter_map(|path| path.share).sum();
            let rest = format!("{unlisted} more (see --max-paths)");
            table.row([name, units::percent(1.0 - listed), String::new(), rest]);
        }
    }
}

impl Document for Routes<'_> {
    fn tables(&self) -> &'static [Rows] {
        Rows::OF_ROUTES
    }

    fn rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        match rows {
            Rows::Paths => self.write_paths(sink),
            _ => self.tunnels().write_rows(rows, sink),
        }
    }

    fn text(&self, out: &mut dyn Write, limit: usize) -> io::Result<()> {
        self.write_text(out, limit)
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn html(&self, _out: &mut dyn Write) -> io::Result<()> {
        Err(lacks("HTML page"))
    }

    fn findings(&self) -> Vec<String> {
        Vec::new()
    }

    fn warnings(&self) -> Vec<String> {
        Vec::from_iter(self.flows.is_empty().then(|| "no flow matches".to_owned()))
    }

    fn converged(&self) -> bool {
        true
    }

    fn verdict(&self) -> Verdict {
        Verdict::Unchecked
    }
}
