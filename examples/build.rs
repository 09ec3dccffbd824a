//! Builds a network in code, solves it, and solves it again with a faster link.

use flowplan::network::{BitRate, Flow, LinkSpec, NetworkBuilder, Stream, Traffic};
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
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
