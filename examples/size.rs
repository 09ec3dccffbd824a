//! Finds the upgrades that three times the traffic needs, and saves the upgraded network.

use flowplan::planning::{Silent, SizingGoal};
use flowplan::{Study, files};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = flowplan::parse(flowplan::examples::TUTORIAL, "tutorial.yaml")?.network;
    let mut study = Study::default();
    study.growth = vec![3.0];
    let mut goal = SizingGoal::default();
    goal.speeds = "100M=1,1G=3,10G=8".parse()?;
    goal.max_load = Some(0.8);
    let sizing = flowplan::size(&network, &study, &goal, &Silent)?;
    for upgrade in &sizing.upgrades {
        let link = &network.links()[upgrade.link.index()].name;
        println!("{link}: from {} to {}", upgrade.before[0], upgrade.after[0]);
    }
    assert!(!sizing.upgrades.is_empty());

    let folder = tempfile::tempdir()?;
    let file = folder.path().join("sized.yaml");
    files::save_network(sizing.network(), &file)?;
    assert_eq!(flowplan::load(&file)?.network, *sizing.network());
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
