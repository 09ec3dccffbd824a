//! One module for each subcommand, whose `run` returns what to print.

mod accuracy;
mod converge;
#[cfg(feature = "fit")]
mod fit;
mod generate;
mod measure;
mod random;

use clap::Args;
use flowplan_engine::Model;

pub use accuracy::Accuracy;
pub use converge::Converge;
#[cfg(feature = "fit")]
pub use fit::Fit;
pub use generate::Generate;
pub use measure::Measure;
pub use random::Random;

#[derive(Args)]
struct ModelArg {
    /// Solve with the classic model instead of the refined one
    #[arg(long)]
    classic: bool,
}

impl ModelArg {
    fn model(&self) -> Model {
        if self.classic {
            Model::Classic
        } else {
            Model::Refined
        }
    }
}
