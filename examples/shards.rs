//! Solves a sweep in three parts, as three machines would, and joins them.

use flowplan::Study;
use flowplan::files::Outputs;
use flowplan::planning::{Batch, FailureKind, Part, Silent, merge};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = flowplan::parse(flowplan::examples::TUTORIAL, "tutorial.yaml")?.network;
    let study = Study::of_failures([FailureKind::Links, FailureKind::Nodes]);
    let batch = Batch::new(&network, &study, None)?;

    let folder = tempfile::tempdir()?;
    let files = [1, 2, 3].map(|number| folder.path().join(format!("shard-{number}.json")));
    for (number, file) in (1..).zip(&files) {
        let shard = batch
            .clone()
            .shard(Part::new(number, 3).ok_or("no such part")?, &Silent)?;
        Outputs::write_one(Some(file), |out| shard.write(out))?;
    }
    let merged = merge(&files, Some(&batch.fingerprint()), &Silent)?;
    println!(
        "{} scenarios; SLAs: {}",
        merged.outcomes().len(),
        merged.verdict().name()
    );
    assert_eq!(merged.outcomes(), batch.sweep(&Silent)?.outcomes());
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
