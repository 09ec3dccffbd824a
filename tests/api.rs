//! The public API of release 0.1.0, spelt out: a change that breaks a program written against it
//! stops this file from compiling. Add to it, and never edit or remove a line.

// The signatures are the point, however long.
#![allow(clippy::type_complexity)]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use flowplan::network::{
    Arrivals, BitRate, Buffer, Bursts, Bytes, Calls, Class, ClassId, Codec, CongestionControl,
    Coordinates, Direction, Flow, FlowId, FlowSpec, Interface, InterfaceId, Invalid, Limit, Link,
    LinkId, LinkSpec, NetworkBuilder, Node, NodeId, Policy, PolicyId, Queue, Seconds, Service, Sla,
    Srlg, SrlgId, Stream, Tcp, Traffic, Transfers, write_flows_csv, write_yaml,
};
use flowplan::{
    Diagnostic, FlowResult, InterfaceResult, LoadError, Loaded, Model, Network, Options, QueueRef,
    QueueResult, Reach, Routing, Scenario, ScenarioError, SlaMiss, SlaTerm, Solution, Solver,
    TransferModel, Warning,
};

/// Each type has these traits, and can cross threads and unwinding.
macro_rules! implement {
    ($($bound:path),+ => $($kind:ty),+) => {
        const _: () = {
            const fn has<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug $(+ $bound)+>() {}
            $(has::<$kind>();)+
        };
    };
}

/// The struct has these public fields.
macro_rules! fields {
    ($kind:ty { $($field:ident: $of:ty),+ }) => {
        const _: fn(&mut $kind) = |value| {
            $(let _: &mut $of = &mut value.$field;)+
        };
    };
}

/// Each constant, variant or function has this type.
macro_rules! items {
    ($($($item:path),+ => $of:ty;)+) => {
        $($(const _: $of = $item;)+)+
    };
}

implement!(Sized => NetworkBuilder, Routing, Solver<'static>);
implement!(Clone => Loaded);
implement!(Clone, PartialEq => Network, Node, Link, Interface, Class, Srlg, Policy, Queue, Flow,
    LinkSpec, FlowSpec<'static>, Warning);
implement!(Clone, PartialEq, Default => Scenario, Solution, InterfaceResult);
implement!(Copy, PartialEq => Coordinates, Direction, Service, Buffer, Limit, Traffic, Stream,
    Bursts, Calls, Transfers, FlowResult, SlaMiss);
implement!(Copy, PartialEq, Default => Options, QueueResult, Sla, Tcp);
implement!(Copy, Eq => Arrivals, CongestionControl, Reach);
implement!(Copy, Eq, Default => Model, TransferModel);
implement!(Copy, Eq, Hash => Codec);
implement!(Copy, Ord, Hash => NodeId, LinkId, InterfaceId, FlowId, ClassId, PolicyId, SrlgId,
    QueueRef, SlaTerm);
implement!(Copy, Default, PartialOrd, Display, FromStr<Err = Invalid> => BitRate, Seconds, Bytes);
implement!(Clone, Eq, Display => Diagnostic);
implement!(Clone, Eq, Error => Invalid, LoadError);
implement!(Copy, PartialEq, Error => ScenarioError);
implement!(From<Flow> => FlowSpec<'static>);

fields!(Loaded { network: Network, warnings: Vec<Diagnostic>, flow_files: Vec<PathBuf> });
fields!(Diagnostic { file: String, line: Option<u32>, cause: Invalid });
fields!(LoadError { errors: Vec<Diagnostic>, truncated: bool });
fields!(Node { name: String, coordinates: Option<Coordinates> });
fields!(Link { name: String });
fields!(Interface {
    from: NodeId,
    to: NodeId,
    capacity: BitRate,
    delay: Seconds,
    buffer: Buffer,
    metric: u32,
    policy: PolicyId
});
fields!(Class { name: String, sla: Option<Sla> });
fields!(Srlg { name: String, links: Vec<LinkId> });
fields!(Policy { name: String, queues: Vec<Queue> });
fields!(Queue { name: String, classes: Vec<ClassId>, service: Service, buffer: Option<Buffer>,
    police: Option<Limit>, admission_limit: Option<Limit> });
fields!(Flow {
    from: NodeId,
    to: NodeId,
    class: ClassId,
    count: u32,
    traffic: Traffic
});
fields!(Stream { rate: BitRate, packet_size: Bytes, arrivals: Arrivals, bursts: Option<Bursts>,
    codec: Option<Codec> });
fields!(Bursts {
    on_time: Seconds,
    off_time: Seconds
});
fields!(Tcp {
    packet_size: Bytes,
    congestion_control: CongestionControl,
    max_window: Bytes,
    extra_rtt: Seconds
});
fields!(Calls { erlangs: f64, rate: BitRate, packet_size: Bytes, holding_time: Seconds,
    codec: Option<Codec> });
fields!(Transfers { rate: BitRate, peak_rate: Option<BitRate>, mean_size: Bytes });
fields!(Sla { loss: Option<f64>, delay: Option<Seconds>, delay_p99: Option<Seconds>,
    jitter: Option<Seconds>, throughput: Option<BitRate>, blocking: Option<f64>,
    transfer_rate: Option<BitRate>, mos: Option<f64> });
fields!(LinkSpec { name: Option<String>, from: NodeId, to: NodeId, forward: Direction,
    reverse: Option<Direction>, srlgs: Vec<String> });
fields!(Direction { capacity: BitRate, delay: Option<Seconds>, buffer: Buffer, metric: u32,
    policy: PolicyId });
fields!(FlowSpec<'static> { flow: Flow, name: Option<&'static str>,
    path: Option<&'static [NodeId]>, sla: Option<&'static Sla> });
fields!(Options {
    model: Model,
    transfer_model: TransferModel
});
fields!(Scenario { failed_links: Vec<LinkId>, failed_nodes: Vec<NodeId>, growth: f64 });
fields!(Solution { converged: bool, iterations: usize, unsettled: Vec<QueueRef>,
    flows: Vec<FlowResult>, interfaces: Vec<Option<InterfaceResult>>, warnings: Vec<Warning> });
fields!(InterfaceResult { demand_bps: f64, carried_bps: f64, utilization: f64,
    queues: Vec<QueueResult> });
fields!(QueueResult {
    offered_bps: f64,
    carried_bps: f64,
    loss: f64,
    wait_ms: f64
});
fields!(Warning { code: &'static str, message: String, flows: Vec<FlowId> });
fields!(SlaMiss { term: SlaTerm, value: Option<f64>, limit: f64 });

// These can be written as literals or matched in full, so they cannot grow.
const _: Coordinates = Coordinates { lat: 0.0, lon: 0.0 };
const _: QueueRef = QueueRef {
    interface: InterfaceId::new(0),
    queue: 0_u32,
};
const _: (BitRate, Seconds, Bytes) = (BitRate(0.0_f64), Seconds(0.0_f64), Bytes(0.0_f64));
const _: fn(Service) -> f64 = |service| match service {
    Service::Priority(level) => level.into(),
    Service::Weight(weight) => weight,
};

items! {
    Arrivals::Poisson, Arrivals::Constant => Arrivals;
    Codec::G711, Codec::G729, Codec::Opus => Codec;
    CongestionControl::Cubic, CongestionControl::Reno => CongestionControl;
    Model::Refined, Model::Classic => Model;
    TransferModel::Auto, TransferModel::QuasiStationary, TransferModel::ReducedRate,
    TransferModel::SecondOrder, TransferModel::Llq, TransferModel::LowerBound,
    TransferModel::UpperBound => TransferModel;
    Reach::Routed, Reach::FellBack, Reach::CutOff, Reach::EndDown => Reach;
    SlaTerm::Reachable, SlaTerm::Loss, SlaTerm::Delay, SlaTerm::DelayP99, SlaTerm::Jitter,
    SlaTerm::Throughput, SlaTerm::Blocking, SlaTerm::TransferRate, SlaTerm::Mos => SlaTerm;
    Buffer::Default => Buffer;
    Buffer::Packets => fn(u64) -> Buffer;
    Buffer::Size => fn(Bytes) -> Buffer;
    Buffer::Time => fn(Seconds) -> Buffer;
    Limit::Rate => fn(BitRate) -> Limit;
    Limit::Share => fn(f64) -> Limit;
    Service::Priority => fn(u32) -> Service;
    Traffic::Udp => fn(Stream) -> Traffic;
    Traffic::Tcp => fn(Tcp) -> Traffic;
    Traffic::Calls => fn(Calls) -> Traffic;
    Traffic::Transfers => fn(Transfers) -> Traffic;
    ScenarioError::Growth => fn(f64) -> ScenarioError;
    ScenarioError::UnknownLink => fn(LinkId) -> ScenarioError;
    ScenarioError::UnknownNode => fn(NodeId) -> ScenarioError;

    ClassId::DEFAULT => ClassId;
    PolicyId::FIFO => PolicyId;
    Codec::PACKET_GAP => Seconds;
    Tcp::HEADER => Bytes;
    LinkId::interfaces => fn(LinkId) -> [InterfaceId; 2];
    InterfaceId::link => fn(InterfaceId) -> LinkId;
    InterfaceId::reverse => fn(InterfaceId) -> InterfaceId;
    Bytes::bits => fn(Bytes) -> f64;
    Seconds::of_fibre => fn(f64) -> Seconds;
    Coordinates::kilometres_to => fn(Coordinates, Coordinates) -> f64;
    Buffer::packets => fn(Buffer, BitRate, Bytes) -> f64;
    Limit::on => fn(Limit, BitRate) -> BitRate;
    Policy::queue_of => fn(&Policy, ClassId) -> usize;
    Queue::new => fn(String, Service) -> Queue;
    Queue::new => fn(&'static str, Service) -> Queue;
    Flow::new => fn(NodeId, NodeId, Traffic) -> Flow;
    Traffic::type_name => fn(&Traffic) -> &'static str;
    Stream::new => fn(BitRate) -> Stream;
    Stream::of_codec => fn(Codec, Option<Bursts>) -> Stream;
    Bursts::new => fn(Seconds, Seconds) -> Bursts;
    Codec::packet_size => fn(Codec) -> Bytes;
    Codec::rate => fn(Codec) -> BitRate;
    Calls::new => fn(f64, BitRate) -> Calls;
    Calls::of_codec => fn(f64, Codec) -> Calls;
    Transfers::new => fn(BitRate) -> Transfers;
    LinkSpec::new => fn(NodeId, NodeId, BitRate) -> LinkSpec;
    Direction::new => fn(BitRate) -> Direction;

    NetworkBuilder::new => fn(String) -> NetworkBuilder;
    NetworkBuilder::add_node => fn(&mut NetworkBuilder, &str, Option<Coordinates>) -> Result<NodeId, Invalid>;
    NetworkBuilder::find_node => fn(&NetworkBuilder, &str) -> Option<NodeId>;
    NetworkBuilder::class => fn(&mut NetworkBuilder, &str) -> Result<ClassId, Invalid>;
    NetworkBuilder::set_sla => fn(&mut NetworkBuilder, ClassId, Sla) -> Result<(), Invalid>;
    NetworkBuilder::add_policy => fn(&mut NetworkBuilder, &str, Vec<Queue>) -> Result<PolicyId, Invalid>;
    NetworkBuilder::add_link => fn(&mut NetworkBuilder, LinkSpec) -> Result<LinkId, Invalid>;
    NetworkBuilder::add_flow => fn(&mut NetworkBuilder, Flow) -> Result<FlowId, Invalid>;
    NetworkBuilder::add_flow => fn(&mut NetworkBuilder, FlowSpec<'static>) -> Result<FlowId, Invalid>;
    NetworkBuilder::build => fn(NetworkBuilder) -> Result<Network, Invalid>;

    Network::name => fn(&Network) -> &str;
    Network::nodes => fn(&Network) -> &[Node];
    Network::links => fn(&Network) -> &[Link];
    Network::interfaces => fn(&Network) -> &[Interface];
    Network::policies => fn(&Network) -> &[Policy];
    Network::classes => fn(&Network) -> &[Class];
    Network::srlgs => fn(&Network) -> &[Srlg];
    Network::flows => fn(&Network) -> &[Flow];
    Network::flow_path => fn(&Network, FlowId) -> Option<&[NodeId]>;
    Network::flow_sla => fn(&Network, FlowId) -> Option<&Sla>;
    Network::policy_of => fn(&Network, InterfaceId) -> &Policy;
    Network::find_node => fn(&Network, &str) -> Option<NodeId>;
    Network::find_link => fn(&Network, &str) -> Option<LinkId>;
    Network::find_flow => fn(&Network, &str) -> Option<FlowId>;
    Network::find_srlg => fn(&Network, &str) -> Option<SrlgId>;
    Network::find_policy => fn(&Network, &str) -> Option<PolicyId>;
    Network::with_policy => fn(&Network, PolicyId) -> Network;
    Network::with_capacities => fn(&Network, &[(InterfaceId, BitRate)]) -> Result<Network, Invalid>;

    flowplan::load => fn(PathBuf) -> Result<Loaded, LoadError>;
    flowplan::load_with_flows => fn(&'static Path, &[PathBuf]) -> Result<Loaded, LoadError>;
    flowplan::parse => fn(&str, &str) -> Result<Loaded, LoadError>;
    write_yaml => fn(&Network, Option<&str>, Vec<u8>) -> io::Result<()>;
    write_flows_csv => fn(&Network, Vec<u8>) -> io::Result<()>;
    flowplan::solve => fn(&Network, &Scenario, &Options) -> Result<Solution, ScenarioError>;

    Solver::new => fn(&'static Network, &Options) -> Solver<'static>;
    Solver::intact => for<'a> fn(&'a Solver<'static>) -> &'a Solution;
    Solver::solve => fn(&Solver<'static>, &Scenario) -> Result<Solution, ScenarioError>;
    Routing::new => fn(&Network, &Scenario) -> Result<Routing, ScenarioError>;
    Routing::reach => fn(&Routing, FlowId) -> Reach;
    Routing::hops => fn(&Routing, FlowId) -> Vec<(InterfaceId, f64)>;
    Routing::path_count => fn(&Routing, FlowId) -> f64;
    Routing::paths => fn(&Routing, FlowId, usize) -> Vec<(Vec<InterfaceId>, f64)>;
    Reach::is_reachable => fn(Reach) -> bool;

    FlowResult::reach => fn(&FlowResult) -> Reach;
    FlowResult::reachable => fn(&FlowResult) -> bool;
    FlowResult::throughput_bps, FlowResult::loss => fn(&FlowResult) -> f64;
    FlowResult::delay_ms, FlowResult::delay_p99_ms, FlowResult::jitter_ms, FlowResult::blocking,
    FlowResult::transfer_rate_bps, FlowResult::transfer_duration_s,
    FlowResult::mos => fn(&FlowResult) -> Option<f64>;
    FlowResult::bottleneck => fn(&FlowResult) -> Option<QueueRef>;
    FlowResult::sla_met => fn(&FlowResult) -> Option<bool>;
    SlaTerm::name => fn(SlaTerm) -> &'static str;
    SlaTerm::is_minimum => fn(SlaTerm) -> bool;
}

#[test]
fn ids_are_positions() {
    const INDICES: [usize; 7] = [
        NodeId::new(3).index(),
        LinkId::new(3).index(),
        InterfaceId::new(3).index(),
        FlowId::new(3).index(),
        ClassId::new(3).index(),
        PolicyId::new(3).index(),
        SrlgId::new(3).index(),
    ];
    assert_eq!(INDICES, [3; 7]);
    assert_eq!(LinkId::new(3).interfaces().map(InterfaceId::index), [6, 7]);
}

/// What returns an `impl Trait` cannot be named above, so it is called here.
#[test]
fn a_program_of_that_release_runs() -> Result<(), Box<dyn Error>> {
    let file = "
links: [{from: a, to: b, capacity: 1Gbps}]
flows: [{from: a, to: b, rate: 1.25Gbps, sla: {loss: 1%}}]";
    let network = flowplan::parse(file, "pair.yaml")?.network;
    let ids = network.flow_ids();
    assert_eq!((ids.len(), ids.clone().next()), (1, Some(FlowId::new(0))));
    assert_eq!(network.flow_name(FlowId::new(0)).to_string(), "a->b");

    let solution = flowplan::solve(&network, &Scenario::default(), &Options::default())?;
    let sla = network.flow_sla(FlowId::new(0)).ok_or("no SLA")?;
    let misses = solution.flows[0].sla_misses(sla);
    // Neither iterator borrows.
    drop((network, solution));
    assert_eq!(ids.count(), 1);
    let misses: Vec<SlaMiss> = misses.collect();
    assert_eq!(
        (misses.len(), misses[0].term.name(), misses[0].limit),
        (1, "loss", 0.01)
    );
    assert!((misses[0].value.ok_or("no loss")? - 0.2).abs() < 1e-3);
    Ok(())
}
