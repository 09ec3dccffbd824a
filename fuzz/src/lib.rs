//! What must hold for any input: no panic, nothing for a terminal to act on, and a network that
//! is accepted reads back unchanged from the files that flowplan writes.

use flowplan_import::{Demands, ImportError, Imported, Options, Source, import};
use flowplan_topology::{BitRate, Network, parse, write_yaml};
use libfuzzer_sys::Corpus;

/// Imports a file that holds `marker`, which keeps the fuzzer within one format. Whatever follows
/// a zero byte is its `--demands` file.
pub fn check_import(marker: &str, data: &[u8]) -> Corpus {
    if !String::from_utf8_lossy(data).contains(marker) {
        return Corpus::Reject;
    }
    let mut options = Options::default();
    options.default_capacity = Some(BitRate(1e9));
    let mut files = data.splitn(2, |&byte| byte == 0);
    let (topology, demands) = (files.next().unwrap_or_default(), files.next());
    let outcome = Source::new("topology", topology).and_then(|topology| {
        let demands = match demands {
            None => Demands::Included,
            Some([]) => Demands::Gravity(BitRate(1e9)),
            Some(bytes) => Demands::File(Source::new("demands", bytes)?),
        };
        import(&topology, &demands, &options)
    });
    check_imported(outcome);
    Corpus::Keep
}

pub fn check_imported(outcome: Result<Imported, ImportError>) {
    match outcome {
        // A series is not written inside a network file; `flow_csv` tries its CSV.
        Ok(imported) if imported.network.series().is_some() => {}
        Ok(imported) => {
            check_message(imported.summary.to_string());
            let mut yaml = Vec::new();
            imported
                .write_yaml(None, &mut yaml)
                .expect("writes to memory");
            check_reads_as(&yaml, &imported.network);
        }
        Err(error) => check_message(error),
    }
}

pub fn check_round_trip(network: &Network) {
    let mut yaml = Vec::new();
    write_yaml(network, None, &mut yaml).expect("writes to memory");
    check_reads_as(&yaml, network);
}

fn check_reads_as(yaml: &[u8], network: &Network) {
    let yaml = str::from_utf8(yaml).expect("the writer writes UTF-8");
    let again = parse(yaml, "again").unwrap_or_else(|error| panic!("{error}\n{yaml}"));
    assert_eq!(again.network.fingerprint(), network.fingerprint(), "{yaml}");
}

pub fn check_message(message: impl ToString) {
    let message = message.to_string();
    assert!(
        !message.contains(|c: char| c.is_control() && c != '\n'),
        "{message:?}"
    );
}
