use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use flowplan_testbed::accuracy::{Case, side_by_side};
use flowplan_testbed::simulation::{Judge, Simulation};
use flowplan_testbed::write_file;
use flowplan_topology::Seconds;

use super::ModelArg;

#[derive(Args)]
pub struct Measure {
    /// A network file with udp and tcp flows; Linux takes transfers too
    network: PathBuf,

    /// The time to measure, such as 60s [default: 10s to 600s, by the traffic]
    #[arg(long, value_name = "TIME")]
    duration: Option<Seconds>,

    /// The time before measuring [default: 20s, or 3s in ns-3 without TCP]
    #[arg(long, value_name = "TIME")]
    warmup: Option<Seconds>,

    /// The seed of the simulator's random numbers
    #[arg(long, default_value = "1")]
    seed: NonZeroU32,

    /// Also store the measurement as JSON, as tests/reference does
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    #[command(flatten)]
    model: ModelArg,
}

impl Measure {
    pub fn run(self, judge: Judge) -> Result<String> {
        let network = flowplan_topology::load(&self.network)?.network;
        let mut simulation = Simulation::new(judge, &network)?;
        simulation.seed = self.seed.get();
        simulation.duration = self.duration.map_or(simulation.duration, |time| time.0);
        simulation.warmup = self.warmup.map_or(simulation.warmup, |time| time.0);
        ensure!(simulation.duration > 0.0, "--duration must be more than 0");
        for note in &simulation.notes {
            eprintln!("note: {note}");
        }
        let cost = match judge {
            Judge::Ns3 => "at some 15 s of CPU a million",
            Judge::Linux => "in real time",
        };
        eprintln!(
            "Measuring {} s after {} s of warm-up: about {:.1} million packet transmissions, {cost}.",
            simulation.duration,
            simulation.warmup,
            simulation.transmissions() / 1e6
        );
        let measurement = simulation.run()?;
        if let Some(out) = &self.out {
            write_file(out, &measurement.to_json()?)?;
        }
        let case = Case {
            name: network.name().to_owned(),
            network,
            measurement,
        };
        let table = side_by_side(&case, self.model.model())?;
        Ok(format!(
            "{table}\nErrors in delay are relative to the delay without propagation.\n"
        ))
    }
}
