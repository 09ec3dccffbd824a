//! Builds a network in code, solves it, and solves it again with a faster link. Then builds one
//! with a shaper, WRED and BBR.

use flowplan::network::{
    BitRate, Buffer, CongestionControl, DropProfile, Flow, Limit, LinkSpec, NetworkBuilder, Queue,
    Service, Stream, Tcp, Traffic,
};
use flowplan::{Options, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = NetworkBuilder::new("metro");
    let paris = builder.add_node("paris", None)?;
    let lyon = builder.add_node("lyon", None)?;
    let link = builder.add_link(LinkSpec::new(paris, lyon, "1Gbps".parse()?))?;
    let stream = Traffic::Udp(Stream::new("1.25Gbps".parse()?));
    let flow = builder.add_flow(Flow::new(paris, lyon, stream))?;
    let network = builder.build()?;

    let today = Solver::new(&network, &Options::default());
    let faster = link
        .interfaces()
        .map(|interface| (interface, BitRate(10e9)));
    let upgraded = today.edited(network.with_capacities(&faster)?);
    let [before, after] =
        [&today, &upgraded].map(|solver| solver.intact().flows[flow.index()].loss());
    println!(
        "{:.1}% is lost today, and {:.1}% at 10 Gbps",
        100.0 * before,
        100.0 * after
    );
    assert!((before - 0.2).abs() < 1e-3 && after < 1e-9);
    shaped()
}

fn shaped() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = NetworkBuilder::new("branch");
    let (hub, branch) = (
        builder.add_node("hub", None)?,
        builder.add_node("branch", None)?,
    );
    let mut queue = Queue::new("default", Service::Weight(1.0));
    queue.wred = vec![DropProfile::new(Buffer::Packets(50), Buffer::Packets(150))];
    let mut link = LinkSpec::new(hub, branch, "1Gbps".parse()?);
    link.forward.delay = Some("5ms".parse()?);
    link.forward.policy = builder.add_policy("edge", vec![queue])?;
    builder.shape_policy(link.forward.policy, Limit::Rate("55Mbps".parse()?))?;
    builder.add_link(link)?;
    let mut tcp = Tcp::default();
    tcp.congestion_control = CongestionControl::Bbr;
    builder.add_flow(Flow::new(hub, branch, Traffic::Tcp(tcp)))?;

    let solution = flowplan::solve(&builder.build()?, &Default::default(), &Options::default())?;
    let throughput = solution.flows[0].throughput_bps();
    println!("BBR gets {:.0} of the shaper's 55 Mbps", throughput / 1e6);
    assert!((50e6..55.1e6).contains(&throughput));
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
