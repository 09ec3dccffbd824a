//! BBR beside connections that can take little of its bottleneck.

use super::*;

/// A window of one packet in a round trip of a second takes 0.01% of the link.
#[test]
fn a_rival_of_next_to_no_rate_leaves_bbr_as_it_is() {
    let with = |rival: &str| {
        solve(&format!(
            "links: [{{from: a, to: b, capacity: 100Mbps, delay: 10ms, buffer: 200ms}}]
flows:
  - {{from: a, to: b, type: tcp, congestion_control: bbr}}
  - {{from: a, to: b, type: tcp, congestion_control: bbr, extra_rtt: 80ms}}
{rival}"
        ))
    };
    let alone = with("");
    let beside = with("  - {from: a, to: b, type: tcp, max_window: 1500, extra_rtt: 1s}");
    for (alone, beside) in alone.flows.iter().zip(&beside.flows) {
        assert_close(Some(beside.throughput_bps()), alone.throughput_bps(), 0.01);
        assert_close(beside.delay_ms(), alone.delay_ms().unwrap(), 0.01);
    }
}
