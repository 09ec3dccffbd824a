use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use flowplan::files::Outputs;

use crate::Status;

/// The text of the bundled networks. The binary supplies it, since its package holds the files.
#[derive(Clone, Copy, Debug)]
pub struct Examples {
    /// `topologies/backbone.yaml`.
    pub backbone: &'static str,
    /// `topologies/tutorial.yaml`.
    pub tutorial: &'static str,
    /// The files of `topologies/operator`, each with its path there.
    pub operator: &'static [(&'static str, &'static str)],
    /// `topologies/tunnels.yaml`.
    pub tunnels: &'static str,
    /// `topologies/carrier.yaml`.
    pub carrier: &'static str,
    /// `topologies/branch.yaml`.
    pub branch: &'static str,
}

/// Print an example network file
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  flowplan example > backbone.yaml
  flowplan example tutorial --out tutorial.yaml
  flowplan example operator --out operator")]
pub(crate) struct Example {
    /// Which one
    #[arg(value_enum, default_value_t = Name::Backbone)]
    name: Name,

    /// Write to this file or folder, and not to stdout
    #[arg(short, long, value_name = "PATH")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Name {
    /// A European backbone with synthetic voice, video, business and best-effort traffic
    Backbone,
    /// A few routers, with comments that explain the file
    Tutorial,
    /// A folder of six routers' configurations, and a day of their counters
    Operator,
    /// A small backbone with RSVP-TE and segment routing, which misses an SLA
    Tunnels,
    /// A carrier's eight classes, with and without WRED
    Carrier,
    /// A branch office's 55 Mbit/s service, policed or shaped
    Branch,
}

impl Example {
    pub(crate) fn run(self, examples: Examples) -> Result<Status> {
        let text = match self.name {
            Name::Backbone => examples.backbone,
            Name::Tutorial => examples.tutorial,
            Name::Operator => return self.write_folder(examples.operator),
            Name::Tunnels => examples.tunnels,
            Name::Carrier => examples.carrier,
            Name::Branch => examples.branch,
        };
        Outputs::write_one(self.out.as_deref(), |out| out.write_all(text.as_bytes()))?;
        Ok(Status::Done)
    }

    fn write_folder(self, files: &[(&str, &str)]) -> Result<Status> {
        let folder = self
            .out
            .context("this example is a folder; name a new one with --out")?;
        let create = |path: &std::path::Path| format!("cannot create {}", path.display());
        std::fs::create_dir(&folder).with_context(|| create(&folder))?;
        for (name, text) in files {
            let path = folder.join(name);
            (path.parent().map_or(Ok(()), std::fs::create_dir_all))
                .with_context(|| create(&path))?;
            Outputs::write_one(Some(&path), |out| out.write_all(text.as_bytes()))?;
        }
        Ok(Status::Done)
    }
}
