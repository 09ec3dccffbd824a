//! From routers' configurations and their counters to the worst load under any link's failure.

use std::error::Error;

use flowplan::estimate::{Counters, estimate};
use flowplan::import::{Demands, Options, Source, import_all};
use flowplan::network::When;
use flowplan::planning::{FailureKind, Silent};
use flowplan::{Study, sweep};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/topologies/operator");
    let configurations = Source::read_all(format!("{folder}/configs"))?;
    let options = Options::default();
    let network = import_all(&configurations, &Demands::Included, &options)?.network;

    let mut counters = Counters::new(&network);
    counters.read_links(format!("{folder}/counters.csv"))?;
    counters.read_edge(format!("{folder}/edge.csv"))?;
    let found = estimate(&counters)?;
    println!("{found}");

    let mut flows = Vec::new();
    found.write_flows(&mut flows)?;
    let demands = Demands::File(Source::new("estimate", flows)?);
    let network = import_all(&configurations, &demands, &options)?.network;
    println!("The busy hour is {}", network.at(&When::BusyHour)?);

    let swept = sweep(&network, &Study::of_failures([FailureKind::Links]), &Silent)?;
    let worst = swept.load(swept.worst_links()[0]);
    println!(
        "{:.0}% in {}",
        100.0 * worst.value,
        swept.case(worst.scenario)
    );
    Ok(())
}
