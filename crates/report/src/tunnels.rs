//! Each tunnel's path, reservation and traffic.

use std::io;

use flowplan_engine::{Routing, Solution, TunnelRoute, TunnelStatus};
use flowplan_topology::{InterfaceId, Network, Tunnel};

use crate::record::{JsonDocument, List, Object, Sink};
use crate::report::Rows;
use crate::routes::Path;
use crate::rows::{LinkIdentity, node_name};
use crate::summary::rank;
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::units::{self, counted, optional};
use crate::{phrases, record};

/// The tunnels of one scenario.
pub(crate) struct Tunnels<'a> {
    network: &'a Network,
    pub rows: Vec<TunnelRow<'a>>,
    /// The interfaces on which something is reserved.
    reservations: Vec<(InterfaceId, f64)>,
}

pub(crate) struct TunnelRow<'a> {
    pub tunnel: &'a Tunnel,
    pub route: TunnelRoute,
    network: &'a Network,
    throughput_bps: Option<f64>,
}

impl TunnelRow<'_> {
    fn is_up(&self) -> bool {
        matches!(
            self.route.status,
            TunnelStatus::Up | TunnelStatus::Repaired | TunnelStatus::Unprotected
        )
    }

    fn paths(&self) -> impl Iterator<Item = Path<'_>> {
        let paths = self.route.paths.iter();
        paths.map(|(hops, share)| {
            Path::new(self.network, self.tunnel.from, hops.clone(), Some(*share))
        })
    }

    fn paths_or_none(&self) -> Vec<Path<'_>> {
        let none = self
            .route
            .paths
            .is_empty()
            .then(|| Path::new(self.network, self.tunnel.from, Vec::new(), None));
        self.paths().chain(none).collect()
    }
}

record!(&TunnelRow<'_>, |row| {
    name: row.tunnel.name.as_str(),
    from: node_name(row.network, row.tunnel.from),
    to: node_name(row.network, row.tunnel.to),
    type: row.tunnel.spec.type_name(),
    status: row.route.status.name(),
    bandwidth_bps: row.route.bandwidth_bps,
    reserved_bps: row.route.bandwidth_bps.map(|wanted| if row.is_up() { wanted } else { 0.0 }),
    demand_bps: row.route.demand_bps,
    throughput_bps: row.throughput_bps,
    path_count: row.route.path_count,
});

struct Paths<'a>(&'a TunnelRow<'a>);

record!(Paths<'_>, |row| { paths: List(row.0.paths().map(Object)) });

struct Reservation(f64, f64);

record!(Reservation, |row| { reservable_bps: row.0, reserved_bps: row.1 });

impl<'a> Tunnels<'a> {
    /// The paths that a solution lists for one tunnel.
    pub const MAX_PATHS: usize = 16;

    /// The tunnels that `keep` picks. A solution adds what the flows in each deliver.
    pub fn new(
        network: &'a Network,
        routing: &Routing,
        solution: Option<&Solution>,
        max_paths: usize,
        keep: impl Fn(&Tunnel) -> bool,
    ) -> Self {
        if network.tunnels().is_empty() {
            return Self::none(network);
        }
        let delivered = solution.map(|solution| {
            routing.tunnel_loads(|flow| solution.flows[flow.index()].throughput_bps())
        });
        let row = |(index, (tunnel, route))| TunnelRow {
            tunnel,
            route,
            network,
            throughput_bps: delivered
                .as_ref()
                .map(|delivered: &Vec<f64>| delivered[index]),
        };
        let rows = network
            .tunnels()
            .iter()
            .zip(routing.tunnels(max_paths))
            .enumerate()
            .map(row);
        let reservations = (0..).map(InterfaceId::new).zip(routing.reservations());
        Self {
            network,
            rows: rows.filter(|row| keep(row.tunnel)).collect(),
            reservations: reservations
                .filter(|&(_, reserved)| reserved > 0.0)
                .collect(),
        }
    }

    pub fn none(network: &'a Network) -> Self {
        Self {
            network,
            rows: Vec::new(),
            reservations: Vec::new(),
        }
    }

    /// Those in trouble first, and then by falling traffic.
    pub fn worst(&self) -> Vec<&TunnelRow<'a>> {
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by_key(|row| {
            let trouble = match row.route.status {
                TunnelStatus::Up | TunnelStatus::EndDown => 0,
                TunnelStatus::Repaired => 1,
                _ => 2,
            };
            std::cmp::Reverse((
                trouble,
                rank(
                    row.route
                        .demand_bps
                        .max(row.throughput_bps.unwrap_or_default()),
                ),
            ))
        });
        rows
    }

    /// How many are in each state, in a sentence.
    pub fn finding(&self) -> Option<String> {
        let states = [
            (TunnelStatus::Up, "up"),
            (TunnelStatus::Repaired, "on a repair path"),
            (TunnelStatus::EndDown, "with an end down"),
            (TunnelStatus::Unprotected, "unprotected"),
            (TunnelStatus::NoBandwidth, "down for lack of bandwidth"),
            (TunnelStatus::NoPath, "down for lack of a path"),
        ];
        let parts = states
            .into_iter()
            .enumerate()
            .filter_map(|(place, (status, words))| {
                let names: Vec<&str> = self
                    .rows
                    .iter()
                    .filter(|row| row.route.status == status)
                    .map(|row| &*row.tunnel.name)
                    .collect();
                let which = if place < 3 {
                    String::new()
                } else {
                    format!(" ({})", phrases::some_of(names.iter()))
                };
                (!names.is_empty()).then(|| format!("{} {words}{which}", units::count(names.len())))
            });
        (!self.rows.is_empty())
            .then(|| format!("Tunnels: {}", parts.collect::<Vec<_>>().join("; ")))
    }

    /// The `limit` worst, with a line for each path.
    pub fn table(&self, limit: usize) -> Table {
        let figures = ["bandwidth", "demand", "throughput", "share", "propagation"].map(Right);
        let mut table = Table::new(
            [Left("tunnel"), Left("status")]
                .into_iter()
                .chain(figures)
                .chain([Left("path")]),
        );
        for row in self.worst().into_iter().take(limit) {
            let mut head = [
                row.tunnel.name.clone(),
                row.route.status.name().to_owned(),
                optional(row.route.bandwidth_bps, units::rate),
                units::rate(row.route.demand_bps),
                optional(row.throughput_bps, units::rate),
            ];
            for path in row.paths_or_none() {
                table.row(std::mem::take(&mut head).into_iter().chain(path.cells()));
            }
            let unlisted = row.route.path_count - row.route.paths.len() as f64;
            if unlisted > 0.0 {
                let rest = format!("and {}", counted(unlisted as usize, "other path"));
                table.row(head.into_iter().chain([String::new(), String::new(), rest]));
            }
        }
        table.without_empty_columns()
    }

    /// The members `tunnels` and `reservations`.
    pub fn write_json(&self, json: &mut JsonDocument) -> io::Result<()> {
        json.rows("tunnels", self.rows.len(), |index| {
            (&self.rows[index], Paths(&self.rows[index]))
        })?;
        json.rows("reservations", self.reservations.len(), |index| {
            self.reservation(index)
        })
    }

    pub fn write_rows(&self, rows: Rows, sink: Sink) -> io::Result<()> {
        match rows {
            Rows::Reservations => {
                sink.rows(self.reservations.len(), |index| self.reservation(index))
            }
            _ => sink.groups(self.rows.len(), |index| {
                let row = &self.rows[index];
                row.paths_or_none().into_iter().map(move |path| (row, path))
            }),
        }
    }

    fn reservation(&self, index: usize) -> (LinkIdentity<'_>, Reservation) {
        let (id, reserved) = self.reservations[index];
        let interface = &self.network.interfaces()[id.index()];
        (
            LinkIdentity(self.network, id),
            Reservation(interface.te.reservable_on(interface.capacity).0, reserved),
        )
    }
}
