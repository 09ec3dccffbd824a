use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use flowplan_testbed::random::{RandomNetwork, SEEDS};
use flowplan_testbed::write_file;

/// Write the random networks of the property tests
#[derive(Args)]
pub struct Random {
    /// Print the network of this seed
    #[arg(required_unless_present = "all", conflicts_with = "all")]
    seed: Option<u64>,

    /// Write all 1,000 into this folder
    #[arg(long, value_name = "FOLDER")]
    all: Option<PathBuf>,

    /// Make some of the flows calls and transfers
    #[arg(long)]
    sessions: bool,

    /// Add shapers, guarantees, WRED, lossy links and mixes of packet sizes
    #[arg(long)]
    mechanisms: bool,
}

impl Random {
    pub fn run(self) -> Result<String> {
        let draw = |seed| {
            let drawn = if self.sessions {
                RandomNetwork::with_sessions(seed)
            } else {
                RandomNetwork::new(seed)
            };
            if self.mechanisms {
                drawn.with_mechanisms()
            } else {
                drawn
            }
        };
        if let Some(folder) = &self.all {
            for seed in SEEDS {
                write_file(
                    &folder.join(format!("random-{seed:03}.yaml")),
                    &draw(seed).to_string(),
                )?;
            }
        }
        Ok(self
            .seed
            .map(|seed| draw(seed).to_string())
            .unwrap_or_default())
    }
}
