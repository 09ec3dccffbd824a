//! A sweep that dies takes up exactly where its checkpoint left off.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use flowplan_planning::{Batch, Checkpoint, FailureKind, Part, Progress, Silent, Study};

const TRIANGLE: &str = "
links:
  - {from: a, to: b, capacity: 10M}
  - {from: b, to: c, capacity: 10M}
  - {from: c, to: a, capacity: 10M}
flows:
  - {from: a, to: b, rate: 7M}
  - {from: a, to: c, type: tcp}";

/// Counts the scenarios solved, and dies on solving one too many.
struct Mortal {
    solved: AtomicUsize,
    lifespan: usize,
}

impl Progress for Mortal {
    fn begin(&self, _stage: &str, _done: usize, _total: usize) {}

    fn step(&self) {
        let solved = self.solved.fetch_add(1, Ordering::Relaxed);
        assert!(solved < self.lifespan, "killed");
    }
}

#[test]
fn nothing_that_was_saved_is_solved_again() {
    let network = flowplan_topology::parse(TRIANGLE, "triangle.yaml").unwrap();
    let study = Study::of_failures([FailureKind::Links, FailureKind::Nodes]);
    let run = |checkpoint, progress: &dyn Progress| {
        let batch = Batch::new(&network.network, &study, checkpoint).unwrap();
        let mut bytes = Vec::new();
        let shard = batch.shard(Part::WHOLE, progress).unwrap();
        shard.write(&mut bytes).unwrap();
        bytes
    };
    let (whole, scenarios) = (run(None, &Silent), 1 + 3 + 3);

    let folder = tempfile::tempdir().unwrap();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let one_thread = one_thread.unwrap();
    for lifespan in 0..scenarios {
        let mut checkpoint = Checkpoint::new(folder.path().join(lifespan.to_string()));
        checkpoint.interval = Some(Duration::ZERO);
        let [first, second] = [lifespan, usize::MAX].map(|lifespan| Mortal {
            solved: AtomicUsize::new(0),
            lifespan,
        });
        let doomed = || one_thread.install(|| run(Some(checkpoint.clone()), &first));
        assert!(catch_unwind(AssertUnwindSafe(doomed)).is_err());

        assert_eq!(run(Some(checkpoint), &second), whole);
        assert_eq!(second.solved.into_inner(), scenarios - lifespan);
    }
}

struct Impatient;

impl Progress for Impatient {
    fn begin(&self, _stage: &str, _done: usize, _total: usize) {}

    fn step(&self) {
        panic!("a scenario was solved");
    }

    fn is_cancelled(&self) -> bool {
        true
    }
}

#[test]
fn a_cancelled_sweep_solves_no_more() {
    let network = flowplan_topology::parse(TRIANGLE, "triangle.yaml")
        .unwrap()
        .network;
    let cancelled = flowplan_planning::sweep(&network, &Study::default(), &Impatient);
    assert!(matches!(
        cancelled,
        Err(flowplan_planning::Error::Cancelled)
    ));
}
