//! Network files and the validated network of flowplan.
//!
//! This crate is internal and may change in any release; the supported API is the `flowplan` crate.
//!
//! [`load`] reads a network file and its flow CSVs into a [`Network`], or reports every error with
//! its file and line. A [`NetworkBuilder`] makes one from code, under the same checks.
//!
//! ```
//! let text = "
//! links: [{from: paris, to: lyon, capacity: 10Gbps, delay: 2.3ms}]
//! flows: [{from: paris, to: lyon, rate: 300Mbps}]
//! ";
//! let network = flowplan_topology::parse(text, "metro.yaml")?.network;
//! assert_eq!(network.links()[0].name, "paris-lyon");
//! assert_eq!(network.interfaces()[0].capacity.to_string(), "10 Gbps");
//! # Ok::<(), flowplan_topology::LoadError>(())
//! ```

mod builder;
mod check;
mod diagnostic;
mod dscp;
mod edit;
mod encoding;
mod fingerprint;
mod flow;
mod flow_table;
mod graph;
mod ids;
mod interface_name;
pub mod limits;
mod matrix;
#[doc(hidden)]
pub mod metric;
mod name_map;
mod named;
mod network;
mod packet_mix;
mod qos;
mod read;
mod series;
mod settings;
#[doc(hidden)]
pub mod sheet;
mod sla;
mod spec;
mod suggest;
mod text;
mod tunnel;
mod units;
mod write;

pub use builder::NetworkBuilder;
pub use check::is_name;
pub use diagnostic::{Diagnostic, Invalid, LoadError};
pub use dscp::Dscp;
pub use encoding::{Decoded, decode, read_bytes};
pub use flow::{
    Algorithm, Arrivals, Bursts, Calls, Codec, CongestionControl, Flow, Stream, Tcp, Traffic,
    Transfers,
};
pub use graph::Topology;
pub use ids::{ClassId, FlowId, InterfaceId, LinkId, NodeId, PolicyId, SrlgId, TunnelId};
pub use interface_name::{interface_key, nominal_speed};
pub use matrix::{INTERNET_TRAFFIC, InternetTraffic};
pub use metric::Metric;
pub use network::{Bundle, Class, Coordinates, Interface, Link, Network, Node, Srlg};
pub use packet_mix::PacketMix;
pub use qos::{Buffer, Burst, DropProfile, Limit, PoliceWhen, Policy, Queue, Service};
pub use read::{Loaded, json_schema, load, load_with_flows, parse, parse_with_flows};
pub use series::{Series, Snapshot, When};
pub use sla::{Sla, SlaTerm};
pub use spec::{Direction, FlowSpec, LinkSpec};
pub use suggest::suggest;
pub use text::{folded, printable, write_comment};
pub use tunnel::{
    Affinities, Ends, ExplicitHops, Lsp, MetricType, Protection, Segment, SegmentList, TeSettings,
    Tunnel, TunnelKind, TunnelSpec,
};
pub use units::{BitRate, Bytes, Seconds, parse_fraction};
pub use write::{write_flows_csv, write_yaml};
