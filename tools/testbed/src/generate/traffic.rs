//! The flows of a generated network.

use clap::ValueEnum;

use crate::dice::Dice;

pub(super) const COLUMNS: [&str; 12] = [
    "from",
    "to",
    "type",
    "class",
    "count",
    "rate",
    "packet_size",
    "codec",
    "erlangs",
    "peak_rate",
    "max_window",
    "extra_rtt",
];

const CALL_RATE: f64 = 80e3;

/// What the flows are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Mix {
    /// Fixed-rate demands in FIFO queues, which is what load-only planners take
    Matrix,
    /// LLQ everywhere; voice, video and data streams; 30% of the flows are long-lived TCP
    Mixed,
    /// As mixed, with the voice as calls and half of the data as transfers
    Sessions,
    /// As sessions, with WRED on the data and a shaper on the video
    Shaped,
    /// One long-lived connection with every default for each pair of routers, in FIFO queues
    Tcp,
}

pub(super) struct FlowRow {
    pub from: usize,
    pub to: usize,
    /// What it offers whatever the congestion, which is 0 for TCP.
    pub offered: f64,
    /// Its fields other than its ends, as `name: value, name: value`.
    fields: String,
}

impl FlowRow {
    /// A flow of any kind in the mix, of about this rate.
    pub fn draw(dice: &mut Dice, mix: Mix, (from, to): (usize, usize), rate: f64) -> Self {
        let rate = rate.ceil();
        let (kind, class) = (dice.uniform(0.0, 1.0), dice.pick(&["business", "default"]));
        let calls = (rate / 4.0 / CALL_RATE).round().max(1.0);
        let (offered, fields) = match (mix, kind) {
            (Mix::Matrix, _) => (rate, format!("rate: {rate}")),
            (Mix::Tcp, _) => (0.0, "type: tcp".to_owned()),
            (Mix::Mixed, ..0.15) => (
                calls * CALL_RATE,
                format!("class: voice, codec: g711, count: {calls}"),
            ),
            (Mix::Sessions | Mix::Shaped, ..0.15) => (
                calls * CALL_RATE,
                format!("type: calls, class: voice, codec: g711, erlangs: {calls}"),
            ),
            (_, ..0.35) => (
                rate,
                format!("class: video, rate: {rate}, packet_size: 1200"),
            ),
            (Mix::Sessions | Mix::Shaped, ..0.525) => {
                let peak = dice.pick(&["20Mbps", "100Mbps", "1Gbps"]);
                (
                    rate,
                    format!("type: transfers, class: {class}, rate: {rate}, peak_rate: {peak}"),
                )
            }
            (_, ..0.7) => {
                let size = dice.pick(&[576, 1000, 1500]);
                (
                    rate,
                    format!("class: {class}, rate: {rate}, packet_size: {size}"),
                )
            }
            _ => {
                let (count, extra_rtt) = (1 + dice.below(4), 2 + dice.below(59));
                let window = dice.pick(&["64kB", "256kB", "4MB"]);
                let limits = format!("max_window: {window}, extra_rtt: {extra_rtt}ms");
                (
                    0.0,
                    format!("type: tcp, class: {class}, count: {count}, {limits}"),
                )
            }
        };
        Self {
            from,
            to,
            offered,
            fields,
        }
    }

    /// This many connections with every default.
    pub fn connections((from, to): (usize, usize), count: usize) -> Self {
        Self {
            from,
            to,
            offered: 0.0,
            fields: format!("type: tcp, count: {count}"),
        }
    }

    pub fn yaml(&self) -> String {
        format!(
            "  - {{from: r{}, to: r{}, {}}}\n",
            self.from, self.to, self.fields
        )
    }

    pub fn csv(&self) -> String {
        let fields: Vec<_> = self
            .fields
            .split(", ")
            .filter_map(|field| field.split_once(": "))
            .collect();
        let cell = |column: &&str| {
            fields
                .iter()
                .find(|field| field.0 == *column)
                .map_or("", |field| field.1)
        };
        let cells: Vec<_> = COLUMNS[2..].iter().map(cell).collect();
        format!("r{},r{},{}\n", self.from, self.to, cells.join(","))
    }
}
