//! Groups of arguments that several commands share.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use flowplan::{Model, Options, TransferModel};

/// The models to solve with, and how closely.
#[derive(Debug, Args)]
#[command(next_help_heading = "Models")]
pub struct ModelArgs {
    /// The packet-level model
    #[arg(long, default_value = Model::default().name(), value_parser = one_of(Model::ALL, Model::name))]
    model: Model,

    /// The model for the rate of finite transfers
    #[arg(long, value_name = "NAME", default_value = TransferModel::default().name())]
    #[arg(value_parser = one_of(TransferModel::ALL, TransferModel::name))]
    transfer_model: TransferModel,

    /// The relative error in any queue at which a solve has converged
    #[arg(long, value_name = "ERROR", default_value_t = Options::default().tolerance)]
    #[arg(value_parser = tolerance)]
    tolerance: f64,

    /// Stop a solve that has not converged after this many iterations
    #[arg(long, value_name = "N", default_value_t = Options::default().max_iterations)]
    #[arg(value_parser = iteration_limit)]
    max_iterations: usize,
}

impl ModelArgs {
    /// The engine's options.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.model = self.model;
        options.transfer_model = self.transfer_model;
        options.tolerance = self.tolerance;
        options.max_iterations = self.max_iterations;
        options
    }
}

/// Parses one of the library's choices by its name, and lists the names in the help.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let named = move |word: String| choices.iter().copied().find(|&choice| name(choice) == word);
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice)))
        .try_map(move |word| named(word).ok_or("no such choice"))
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let error = text.trim().parse().ok();
    (error.filter(|error| (1e-9..=0.1).contains(error)))
        .ok_or("expected a number from 1e-9 to 0.1, such as 0.001")
}

fn iteration_limit(text: &str) -> Result<usize, &'static str> {
    let limit = text.trim().parse().ok();
    (limit.filter(|&limit| limit > 0)).ok_or("expected a whole number of at least 1")
}

/// Parses a `--growth` factor.
pub fn growth_factor(text: &str) -> Result<f64, &'static str> {
    let factor = text.trim().parse().ok();
    (factor.filter(|factor: &f64| factor.is_finite() && *factor > 0.0))
        .ok_or("expected a positive factor, such as 1.2 for 20% more traffic")
}
