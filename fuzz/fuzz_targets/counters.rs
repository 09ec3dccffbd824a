#![no_main]

use flowplan_estimate::{Counters, estimate};
use flowplan_fuzz::check_message;
use flowplan_topology::{parse, parse_with_flows};
use libfuzzer_sys::fuzz_target;

const NETWORK: &str = "links:
- {from: a, to: b, capacity: 1G, from_interface: Gi0/1, to_interface: ae0.0}
- {from: b, to: c, capacity: 1G, name: one}
- {from: b, to: c, capacity: 1G, name: two}";

// What follows a zero byte is the edge's file. The flows that come out must be a valid file.
fuzz_target!(|text: &str| {
    let network = parse(NETWORK, "net").expect("is valid").network;
    let mut counters = Counters::new(&network);
    let read = match text.split_once('\0') {
        None => counters.add_links("links", text),
        Some((links, edge)) => {
            (counters.add_links("links", links)).and_then(|()| counters.add_edge("edge", edge))
        }
    };
    match read.and_then(|()| estimate(&counters)) {
        Err(error) => check_message(error),
        Ok(found) => {
            found.warnings().iter().for_each(check_message);
            assert!((0..found.times().len().max(1)).all(|time| {
                found
                    .rates(time)
                    .iter()
                    .all(|rate| (0.0..f64::MAX).contains(rate))
            }));
            let mut flows = Vec::new();
            found.write_flows(&mut flows).expect("writes to memory");
            let flows = String::from_utf8(flows).expect("is UTF-8");
            if let Err(error) = parse_with_flows(NETWORK, &flows, "net") {
                panic!("{error}\n{flows}");
            }
        }
    }
});
