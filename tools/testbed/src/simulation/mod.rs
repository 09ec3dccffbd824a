//! Measures a network packet by packet: in ns-3 (`tools/ns3`), or with Linux's TCP (`tools/emulator`).

mod bundles;
mod counts;
mod linux;
mod ns3;
mod words;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use flowplan_topology::{Network, Traffic};

use crate::in_repository;
use crate::measurement::Measurement;
use bundles::Bundle;

/// The packet transmissions that ns-3's default measured time aims at.
const PACKET_BUDGET: f64 = 2e6;

/// What measures a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judge {
    /// The packet simulator.
    Ns3,
    /// The kernel's own TCP through emulated routers, in real time.
    Linux,
}

impl Judge {
    /// Builds its program if the sources changed, and returns its path.
    pub fn build(self) -> Result<PathBuf> {
        let (folder, program, packages) = match self {
            Self::Ns3 => ("tools/ns3", "target/ns3/simulator", "libns3-dev"),
            Self::Linux => ("tools/emulator", "target/emulator/emulator", "iproute2"),
        };
        let needs = || {
            format!(
                "cannot build {folder}; on Debian 12 it needs `apt-get install make g++ {packages}`"
            )
        };
        let make = Command::new("make")
            .arg("--silent")
            .current_dir(in_repository(folder))
            .status();
        ensure!(make.with_context(needs)?.success(), needs());
        Ok(in_repository(program))
    }
}

/// A simulation that is ready to run.
pub struct Simulation<'a> {
    judge: Judge,
    network: &'a Network,
    bundles: Vec<Bundle>,
    /// The seed of the simulator's random numbers; not 0.
    pub seed: u32,
    /// The simulated seconds before anything is counted.
    pub warmup: f64,
    /// The simulated seconds that are measured.
    pub duration: f64,
    /// Where the simulated traffic differs from the file's.
    pub notes: Vec<String>,
}

impl<'a> Simulation<'a> {
    /// Deals the flows onto their paths, and picks times that suit the network.
    pub fn new(judge: Judge, network: &'a Network) -> Result<Self> {
        let mut notes = Vec::new();
        let bundles = bundles::deal(network, &mut notes)?;
        ensure!(
            !bundles.is_empty(),
            "no flow crosses a link, so there is nothing to simulate"
        );
        match judge {
            Judge::Ns3 => ns3::check(network, &bundles)?,
            Judge::Linux => linux::check(network, &bundles)?,
        }
        let has = |kind: fn(&Traffic) -> bool| bundles.iter().any(|bundle| kind(&bundle.traffic));
        let affordable = (PACKET_BUDGET / bundles::packets_per_second(network, &bundles)).round();
        // TCP needs many sawteeth, however fast the links are, and transfers many busy periods.
        let (warmup, duration) = match judge {
            Judge::Linux if has(|it| matches!(it, Traffic::Transfers(_))) => (20.0, 300.0),
            Judge::Linux => (20.0, 100.0),
            Judge::Ns3 if has(|it| matches!(it, Traffic::Tcp(_))) => {
                (20.0, affordable.clamp(60.0, 600.0))
            }
            Judge::Ns3 => (3.0, affordable.clamp(10.0, 600.0)),
        };
        Ok(Self {
            judge,
            network,
            bundles,
            seed: 1,
            warmup,
            duration,
            notes,
        })
    }

    /// About how many packet transmissions it will simulate.
    pub fn transmissions(&self) -> f64 {
        (self.warmup + self.duration) * bundles::packets_per_second(self.network, &self.bundles)
    }

    /// Runs the simulator.
    pub fn run(&self) -> Result<Measurement> {
        let scenario = match self.judge {
            Judge::Ns3 => ns3::scenario(self),
            Judge::Linux => linux::scenario(self),
        };
        let mut simulator = Command::new(self.judge.build()?)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start the simulator")?;
        let mut input = simulator
            .stdin
            .take()
            .context("the simulator has no input")?;
        input.write_all(scenario.as_bytes())?;
        drop(input);
        let output = simulator.wait_with_output()?;
        ensure!(
            output.status.success(),
            "the simulator failed: {}",
            output.status
        );
        let measurement = counts::measurement(self, &output.stdout)?;
        linux::check_lateness(&measurement)?;
        Ok(measurement)
    }
}
