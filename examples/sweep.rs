//! Fails each link in turn, and finds the worst that happens to one flow.

use flowplan::planning::{FailureKind, Silent};
use flowplan::report::units;
use flowplan::{Metric, Report, Study, find};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = flowplan::parse(flowplan::examples::TUTORIAL, "tutorial.yaml")?.network;
    let mut study = Study::of_failures([FailureKind::Links]);
    study.growth = vec![1.0, 1.2];
    let sweep = flowplan::sweep(&network, &study, &Silent)?;
    assert_eq!(sweep.outcomes().len(), 2 * (1 + network.links().len()));
    println!("{}", Report::from(&sweep).findings().join("\n"));

    let phones = sweep.flow(find::flow(&network, "phones")?);
    let worst = phones.worst(Metric::Delay).ok_or("no delay")?;
    let delay = units::figure(Metric::Delay, worst.value);
    println!(
        "The phones' delay reaches {delay}, in scenario {}",
        sweep.case(worst.scenario)
    );
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
