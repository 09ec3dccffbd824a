//! Random lines of one to three links, small enough to simulate.

use std::fmt::Write;

use rand::Rng;

const ROUTERS: [&str; 4] = ["a", "b", "c", "d"];

/// What shares the links with the transfers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Company {
    Alone,
    CallsAndStreams,
    /// Calls and streams, with the transfers in two weighted queues.
    WeightedQueues,
    /// Calls, streams and long-lived connections, with the transfers in one queue.
    AllFourTypes,
    /// The same, with half the transfers in another weighted queue.
    AllFourTypesWeighted,
    /// Calls and streams, beside transfers that can each fill a link.
    NoPeakRates,
}

pub(super) const COMPANIES: [Company; 6] = [
    Company::Alone,
    Company::CallsAndStreams,
    Company::WeightedQueues,
    Company::AllFourTypes,
    Company::AllFourTypesWeighted,
    Company::NoPeakRates,
];

/// A line of 20 to 100 Mbit/s links, the busiest of which is loaded to between 40 and 85%.
/// Its sessions are so long that round trips, which the simulator lacks, play no part.
pub(super) fn random_line(hops: usize, company: Company, rng: &mut impl Rng) -> String {
    let capacities: Vec<f64> = (0..hops)
        .map(|_| 10.0 * f64::from(rng.random_range(2..=10)))
        .collect();
    let mut spans: Vec<(usize, usize)> = vec![(0, hops)];
    spans.extend((0..=hops).map(|_| random_span(hops, rng)));
    let mut text = format!(
        "qos: {{llq: {{queues: [{{name: calls, classes: [voice], priority: 1, admission_limit: 30%}}, \
         {{name: gold, classes: [gold], weight: {}}}, {{name: rest, weight: 50}}]}}}}\nlinks:\n",
        rng.random_range(15..=150)
    );
    for (hop, capacity) in capacities.iter().enumerate() {
        writeln!(
            text,
            "  - {{from: {}, to: {}, capacity: {capacity}Mbps, delay: 5ms, qos: llq}}",
            ROUTERS[hop],
            ROUTERS[hop + 1]
        )
        .unwrap();
    }
    text += "flows:\n";
    let narrowest = |(from, to): (usize, usize)| {
        capacities[from..to]
            .iter()
            .copied()
            .fold(f64::MAX, f64::min)
    };
    let mut add = |(from, to): (usize, usize), fields: String| {
        writeln!(
            text,
            "  - {{from: {}, to: {}, {fields}}}",
            ROUTERS[from], ROUTERS[to]
        )
        .unwrap()
    };

    let mut room: Vec<f64> = (capacities.iter())
        .map(|capacity| capacity * rng.random_range(0.4..0.85))
        .collect();
    if company != Company::Alone {
        for (stream, span) in [
            (false, spans[0]),
            (false, random_span(hops, rng)),
            (true, random_span(hops, rng)),
        ] {
            let load = narrowest(span) * rng.random_range(0.05..0.12);
            room[span.0..span.1]
                .iter_mut()
                .for_each(|room| *room -= load);
            let (rate, holding_time) = (
                f64::from(rng.random_range(1..=3)),
                100.0 * 300.0_f64.powf(rng.random()),
            );
            let calls = format!(
                "type: calls, class: voice, rate: {rate}Mbps, erlangs: {}, holding_time: {holding_time}s",
                load / rate
            );
            add(
                span,
                if stream {
                    format!("rate: {load}Mbps")
                } else {
                    calls
                },
            );
        }
    }
    if matches!(
        company,
        Company::AllFourTypes | Company::AllFourTypesWeighted
    ) {
        add(
            random_span(hops, rng),
            format!("type: tcp, count: {}", rng.random_range(1..=8)),
        );
    }
    // Each flow takes its part of the room on the link that leaves it least.
    let weights: Vec<f64> = spans.iter().map(|_| rng.random_range(0.3..1.0)).collect();
    let weight_on = |hop: usize| {
        (spans.iter().zip(&weights))
            .filter(|(span, _)| (span.0..span.1).contains(&hop))
            .map(|(_, weight)| weight)
            .sum::<f64>()
    };
    for (index, (&span, weight)) in spans.iter().zip(&weights).enumerate() {
        let load = (span.0..span.1)
            .map(|hop| room[hop] * weight / weight_on(hop))
            .fold(f64::MAX, f64::min);
        let class = if matches!(
            company,
            Company::WeightedQueues | Company::AllFourTypesWeighted
        ) && index % 2 == 1
        {
            "gold"
        } else {
            "default"
        };
        let peak = if company == Company::NoPeakRates {
            100
        } else {
            [2, 5, 10, 20, 100][rng.random_range(0..5)]
        };
        add(
            span,
            format!(
                "type: transfers, class: {class}, rate: {load}Mbps, peak_rate: {peak}Mbps, mean_size: 1GB"
            ),
        );
    }
    text
}

fn random_span(hops: usize, rng: &mut impl Rng) -> (usize, usize) {
    let from = rng.random_range(0..hops);
    (from, rng.random_range(from + 1..=hops))
}
