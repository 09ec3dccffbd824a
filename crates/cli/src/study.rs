//! The arguments that say which scenarios `sweep`, `compare` and `size` try.

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use flowplan::Study;
use flowplan::planning::FailureKind;

use crate::args::{ModelArgs, growth_factor};

/// `--failures`, `--depth`, `--growth` and the models.
#[derive(Debug, Args)]
#[command(next_help_heading = "Scenarios")]
pub(crate) struct StudyArgs {
    /// What fails, separated by commas; the intact network is always solved too
    #[arg(
        long,
        value_enum,
        value_name = "KINDS",
        value_delimiter = ',',
        default_value = "none"
    )]
    failures: Vec<Failures>,

    /// 1 for single failures, 2 for every pair of them as well
    #[arg(long, value_name = "1|2", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=2))]
    depth: u8,

    /// Solve each failure in the moments after it too, with traffic on its repair paths
    #[arg(long)]
    fast_reroute: bool,

    /// Factors on the traffic, separated by commas; each failure is solved at each
    #[arg(long, value_name = "FACTORS", value_delimiter = ',', default_value = "1", value_parser = growth_factor)]
    #[arg(allow_negative_numbers = true)]
    growth: Vec<f64>,

    #[command(flatten)]
    models: ModelArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Failures {
    #[value(alias = "link")]
    Links,
    #[value(alias = "node")]
    Nodes,
    #[value(alias = "srlg")]
    Srlgs,
    #[value(alias = "member")]
    Members,
    All,
    None,
}

impl StudyArgs {
    pub(crate) fn study(&self) -> Result<Study> {
        let kinds = [
            (Failures::Links, FailureKind::Links),
            (Failures::Nodes, FailureKind::Nodes),
            (Failures::Srlgs, FailureKind::Srlgs),
            (Failures::Members, FailureKind::Members),
        ];
        let is_chosen =
            |name| self.failures.contains(&name) || self.failures.contains(&Failures::All);
        let mut study = Study::of_failures(
            kinds
                .into_iter()
                .filter_map(|(name, kind)| is_chosen(name).then_some(kind)),
        );
        if study.failures.is_empty() && self.depth > 1 {
            bail!("--depth 2 pairs failures, and there are none; add --failures links");
        }
        if !study.failures.is_empty() && self.failures.contains(&Failures::None) {
            bail!("--failures cannot have `none` beside other kinds");
        }
        if study.failures.is_empty() && self.fast_reroute {
            bail!("--fast-reroute follows a failure, and there is none; add --failures links");
        }
        study.depth = self.depth;
        study.fast_reroute = self.fast_reroute;
        study.growth.clone_from(&self.growth);
        study.options = self.models.options();
        Ok(study)
    }
}
