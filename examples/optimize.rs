//! Mends the missed SLAs of a backbone with tunnels by steering a few demands, and prints the changes.

use flowplan::Study;
use flowplan::planning::Silent;
use flowplan::tuning::{Goal, Tuning};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = flowplan::parse(flowplan::examples::TUNNELS, "tunnels.yaml")?.network;
    let mut goal = Goal::new(Tuning::Segments);
    goal.max_changes = Some(2);
    goal.steps = Some(200);
    let result = flowplan::optimize(&network, &Study::default(), &goal, &Silent)?;
    for edit in &result.edits {
        println!("{}: {}", edit.subject, edit.after);
    }
    assert!(result.before.sla_violations > 0);
    assert_eq!(result.after.sla_violations, 0);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
