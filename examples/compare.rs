//! Ranks three QoS policies on the same network and traffic.

use flowplan::planning::Silent;
use flowplan::{Study, find};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = flowplan::parse(flowplan::examples::BACKBONE, "backbone.yaml")?.network;
    let mut sides = Vec::new();
    for name in ["fifo", "wfq", "llq"] {
        sides.push((
            name.to_owned(),
            network.with_policy(find::policy(&network, name)?),
        ));
    }
    let comparison = flowplan::compare(&sides, &Study::default(), &Silent)?;
    for side in &comparison.sides {
        println!(
            "{}: rank {}, severity {:.1}",
            side.name, side.rank, side.severity
        );
    }
    assert_eq!(comparison.sides[0].rank, 3);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
