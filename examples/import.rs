//! Reads a list of links, gives it synthetic traffic, and prints the account of the import.

use flowplan::import::{Demands, Options, Source, import};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = "Source,Target,Capacity (Gbps),Delay (ms)\nparis,lyon,10,2.3\nlyon,nice,2.5,1.9\n";
    let links = Source::new("links.csv", text)?;
    let imported = import(
        &links,
        &Demands::Gravity("4Gbps".parse()?),
        &Options::default(),
    )?;
    print!("{}", imported.summary);
    assert_eq!(imported.network.flows().len(), 3 * 2);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
