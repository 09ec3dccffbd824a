#![no_main]

use flowplan_fuzz::{check_message, check_round_trip};
use flowplan_topology::{BitRate, LinkSpec, Network, NetworkBuilder, decode, write_flows_csv};

/// The flows of a CSV on a chain of nodes, some with awkward names.
fn read(csv: &str) -> Result<Network, String> {
    let mut builder = NetworkBuilder::new("chain");
    let nodes =
        ["a", "b", "c", "1", "=x", "d, e"].map(|name| builder.add_node(name, None).unwrap());
    for pair in nodes.windows(2) {
        builder
            .add_link(LinkSpec::new(pair[0], pair[1], BitRate(1e9)))
            .unwrap();
    }
    let warnings = builder.add_flows_from_csv(csv, "flows.csv", None);
    warnings
        .map_err(|error| error.to_string())?
        .iter()
        .for_each(check_message);
    builder.build().map_err(|error| error.to_string())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(decoded) = decode(data) else { return };
    match read(&decoded.text) {
        Ok(network) => {
            check_round_trip(&network.at_time(0));
            let mut csv = Vec::new();
            write_flows_csv(&network, &mut csv).unwrap();
            let csv = String::from_utf8(csv).unwrap();
            assert_eq!(
                read(&csv).map(|again| again.fingerprint()),
                Ok(network.fingerprint()),
                "{csv}"
            );
        }
        Err(error) => check_message(error),
    }
});
