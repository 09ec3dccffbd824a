//! The public API of flowplan: what is named here is supported, and nothing else.
//!
//! Use it through the `flowplan` crate, which exports all of it. It is a crate of its own so that
//! the command line, which that crate includes, can be built on this API alone.

pub mod find;

pub use flowplan_engine::{
    Figure, FlowResult, InterfaceResult, Metric, Model, Options, QueueRef, QueueResult, Reach,
    Routing, Scenario, ScenarioError, SlaMiss, SlaTerm, Solution, Solver, Totals, TransferModel,
    TunnelRoute, TunnelStatus, Verdict, Warning, solve,
};
pub use flowplan_optimize::optimize;
pub use flowplan_planning::{Study, compare, size, sweep};
pub use flowplan_report::Report;
pub use flowplan_topology::{Diagnostic, LoadError, Loaded, Network, load, load_with_flows, parse};

/// The parts of a [`Network`], and a [`NetworkBuilder`](network::NetworkBuilder) to make one in
/// code.
///
/// Each list of a network is indexed by its own id type: `network.nodes()[node.index()]`.
pub mod network {
    /// The version of petgraph that [`Topology`] comes from.
    pub use petgraph;

    pub use flowplan_topology::{
        Affinities, Arrivals, BitRate, Buffer, Bundle, Burst, Bursts, Bytes, Calls, Class, ClassId,
        Codec, CongestionControl, Coordinates, Direction, DropProfile, Dscp, Ends, ExplicitHops,
        Flow, FlowId, FlowSpec, Interface, InterfaceId, Invalid, Limit, Link, LinkId, LinkSpec,
        Lsp, MetricType, NetworkBuilder, Node, NodeId, PacketMix, PoliceWhen, Policy, PolicyId,
        Protection, Queue, Seconds, Segment, SegmentList, Series, Service, Sla, Snapshot, Srlg,
        SrlgId, Stream, Tcp, TeSettings, Topology, Traffic, Transfers, Tunnel, TunnelId,
        TunnelKind, TunnelSpec, When, json_schema, parse_fraction, write_flows_csv, write_yaml,
    };
}

/// Studies of many scenarios: what goes into [`sweep`], [`compare`] and [`size`], and what comes
/// out.
///
/// A [`Batch`](planning::Batch) is a sweep that is cut into shards, or that resumes from a
/// checkpoint. Long work reports to a [`Progress`](planning::Progress), which can also cancel it.
pub mod planning {
    pub use flowplan_planning::{
        Batch, CappedQueue, Case, Change, Checkpoint, Comparison, Criterion, Element, Error,
        FailureKind, FlowChange, FlowWorst, Headroom, LinkFigure, LinkWorst, Obstacle, Outcome,
        Overload, Part, PortSpeeds, Progress, QueueFigure, Scenarios, Shard, Side, Silent, Sizing,
        SizingGoal, Sweep, SweepWarning, UnmetSla, Upgrade, Worst, merge,
    };
}

/// What goes into [`optimize`], and what comes out.
pub mod tuning {
    pub use flowplan_optimize::{Edit, Figures, Goal, Objective, Optimization, Stopped, Tuning};
}

/// Networks from routers' and other tools' files. Start at [`import`](import::import).
pub mod import {
    pub use flowplan_import::*;
}

/// Traffic matrices from link counters. Start at [`Counters`](estimate::Counters).
pub mod estimate {
    pub use flowplan_estimate::*;
}

/// The formats and tables of a [`Report`], and the words that it uses.
pub mod report {
    pub use flowplan_report::columns::{Column, Lists, Table, Texts, Values};
    pub use flowplan_report::phrases::size as describe;
    pub use flowplan_report::{Format, Rows, units};
    pub use flowplan_topology::printable;
}

/// Files that are written whole or not at all, and never over an input.
pub mod files {
    pub use flowplan_output::{Output, OutputError, Outputs, abandon_drafts, save_network};
}
