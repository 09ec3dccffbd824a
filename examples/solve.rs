//! Solves a failure, prints the summary, and reads a column of the result.

use flowplan::report::{Format, Rows, Values};
use flowplan::{Options, Report, find};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = flowplan::parse(flowplan::examples::TUTORIAL, "tutorial.yaml")?.network;
    let (scenario, options) = (
        find::scenario(&network, &["core"], &[], &[])?,
        Options::default(),
    );
    let solution = flowplan::solve(&network, &scenario, &options)?;

    let report = Report::of_solution(&network, &scenario, &options, &solution);
    report.write(Format::Table, std::io::stdout())?;

    let flows = report.table(Rows::Flows).ok_or("no flows")?;
    let Some(Values::Numbers(lost)) = flows.column("lost_bps") else {
        return Err("no such column".into());
    };
    let total: f64 = lost.iter().flatten().sum();
    println!("{:.1} Mbit/s is lost in all", total / 1e6);
    assert!(total > 0.0);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
