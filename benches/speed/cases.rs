//! What is timed.

use std::path::{Path, PathBuf};

use anyhow::Result;
use flowplan_testbed::generate::{Backbone, Mix, grid, leaf_spine};
use flowplan_testbed::in_repository;

/// Writes a network into a folder, and returns its file.
type Writer = Box<dyn Fn(&Path) -> Result<PathBuf>>;

pub struct Case {
    pub name: &'static str,
    pub write: Writer,
    /// The command and its options, split at spaces.
    pub arguments: &'static str,
    /// The job of tools/netgraph/route.py that it is compared with.
    pub netgraph_job: Option<&'static str>,
}

/// The routers of each kind of network.
#[derive(Clone, Copy)]
pub struct Sizes {
    small: usize,
    swept: usize,
    medium: usize,
    pub large: usize,
    wide: usize,
    pub grid_side: usize,
    leaves: usize,
    /// With a full mesh of LSPs: what pyNTM can finish, and 10,000 LSPs.
    pub meshes: [usize; 2],
}

impl Sizes {
    pub const FULL: Self = Self {
        small: 100,
        swept: 200,
        medium: 316,
        large: 1000,
        wide: 10_000,
        grid_side: 30,
        leaves: 128,
        meshes: [40, 101],
    };
    pub const QUICK: Self = Self {
        small: 8,
        swept: 10,
        medium: 16,
        large: 30,
        wide: 60,
        grid_side: 5,
        leaves: 8,
        meshes: [6, 10],
    };
}

pub fn all(sizes: Sizes) -> Vec<Case> {
    const SWEEP: &str = "sweep --failures links";
    let case = |name, arguments, netgraph_job, write| Case {
        name,
        write,
        arguments,
        netgraph_job,
    };
    let solve = |name, write| case(name, "solve", None, write);
    let backbone = |routers, mix| from_recipe(Backbone::new(routers, mix));
    let mixed = |routers| backbone(routers, Mix::Mixed);
    let wide = Backbone {
        flows: Some(sizes.large * sizes.large),
        ..Backbone::new(sizes.wide, Mix::Mixed)
    };
    let one_file = move |folder: &Path| {
        Backbone::new(sizes.medium, Mix::Mixed)
            .generate()?
            .write_as_one_file(folder)
    };
    vec![
        solve(
            "tutorial",
            Box::new(|_| Ok(in_repository("topologies/tutorial.yaml"))),
        ),
        case("small backbone", "solve", Some("route"), mixed(sizes.small)),
        case(
            "medium backbone",
            "solve",
            Some("route"),
            mixed(sizes.medium),
        ),
        solve(
            "medium backbone, flows in the YAML file",
            Box::new(one_file),
        ),
        // Links are sized to 1.6 times their fixed-rate load.
        case(
            "medium backbone at three times its capacity",
            "solve --growth 4.8",
            None,
            mixed(sizes.medium),
        ),
        solve(
            "medium backbone, TCP alone",
            backbone(sizes.medium, Mix::Tcp),
        ),
        solve(
            "medium backbone with WRED, shapers and transfers",
            backbone(sizes.medium, Mix::Shaped),
        ),
        case("large backbone", "solve", Some("route"), mixed(sizes.large)),
        case(
            "large backbone, 1 thread",
            "solve --threads 1",
            None,
            mixed(sizes.large),
        ),
        case(
            "large backbone, traffic matrix only",
            "solve",
            Some("route"),
            backbone(sizes.large, Mix::Matrix),
        ),
        solve(
            "large backbone with calls and transfers",
            backbone(sizes.large, Mix::Sessions),
        ),
        solve("wide backbone", from_recipe(wide)),
        solve(
            "grid, TCP between the corners",
            Box::new(move |folder| grid(sizes.grid_side).write(folder)),
        ),
        solve(
            "leaf-spine fabric",
            Box::new(move |folder| leaf_spine(sizes.leaves, 1).write(folder)),
        ),
        case(
            "swept traffic matrix, per link failure",
            SWEEP,
            Some("failure"),
            backbone(sizes.swept, Mix::Matrix),
        ),
        case(
            "swept backbone, per link failure",
            SWEEP,
            None,
            mixed(sizes.swept),
        ),
        solve("swept backbone, one cold solve", mixed(sizes.swept)),
    ]
}

fn from_recipe(backbone: Backbone) -> Writer {
    Box::new(move |folder| backbone.generate()?.write(folder))
}
