//! A link's overhead, and its own loss.

use flowplan_engine::Model;

use crate::support::{BOTH_MODELS, Solved, assert_close, one_link};

#[test]
fn gigabit_ethernet_carries_the_frame_rates_of_rfc_2544() {
    // With 20 B of preamble and gap, as in its appendix B at a hundred times the rate.
    for (size, frames) in [(64.0, 1_488_095.0), (512.0, 234_962.0), (1518.0, 81_274.0)] {
        let flow = format!("name: f, rate: 1Gbps, packet_size: {size}");
        let solved = Solved::new(
            &one_link("capacity: 1Gbps, overhead: 20", &[], &[flow]),
            Model::Refined,
        );
        assert_close(
            solved.flow("f").throughput_bps(),
            frames * size * 8.0,
            1e-3,
            "throughput",
        );
        let link = solved.solution.interfaces[0].as_ref().unwrap();
        assert_close(link.utilization, 1.0, 1e-3, "utilization");
        assert_close(link.demand_bps, 1e9 * (size + 20.0) / size, 1e-3, "demand");
    }
}

#[test]
fn tcp_and_calls_leave_room_for_the_overhead() {
    let link = "capacity: 100Mbps, delay: 5ms, overhead: 38";
    let tcp = Solved::new(
        &one_link(link, &[], &["name: f, type: tcp, count: 20"]),
        Model::Refined,
    );
    assert_close(
        tcp.flow("f").throughput_bps(),
        1e8 * 1500.0 / 1538.0,
        3e-3,
        "throughput",
    );
    // A G.729 call takes 39.2 kbit/s with it, so two fit, and Erlang's formula gives 1/5.
    let calls = ["name: f, type: calls, codec: g729, erlangs: 1"];
    let calls = Solved::new(
        &one_link(link, &["admission_limit: 100kbps"], &calls),
        Model::Refined,
    );
    assert_close(calls.flow("f").blocking().unwrap(), 0.2, 1e-6, "blocking");
}

#[test]
fn lossy_links_thin_a_stream_after_they_have_carried_it() {
    let text = "
links: [{from: a, to: b, capacity: 1Gbps, loss: 10%}, {from: b, to: c, capacity: 1Gbps, loss: 20%}]
flows: [{name: f, from: a, to: c, rate: 100Mbps}]";
    for model in BOTH_MODELS {
        let solved = Solved::new(text, model);
        assert_close(solved.flow("f").loss(), 0.28, 1e-9, "loss");
        for (interface, carried) in [(0, 1e8), (2, 9e7)] {
            let link = solved.solution.interfaces[interface].as_ref().unwrap();
            assert_close(link.carried_bps, carried, 1e-6, "carried");
        }
    }
}

#[test]
fn random_loss_holds_each_connection_to_the_rate_of_mathis() {
    let flow =
        |rtt: u32| format!("name: f{rtt}, type: tcp, congestion_control: reno, extra_rtt: {rtt}ms");
    let solved = Solved::new(
        &one_link("capacity: 10Gbps, loss: 0.1%", &[], &[flow(20), flow(200)]),
        Model::Refined,
    );
    for rtt in [20, 200] {
        let result = solved.flow(&format!("f{rtt}"));
        let rate = 12_000.0 / (f64::from(rtt) * 1e-3) * (1.5_f64 / 1e-3).sqrt();
        assert_close(result.throughput_bps(), rate, 0.03, "throughput");
        assert_close(result.loss(), 1e-3, 1e-6, "loss");
    }
}
