//! Writing a network and reading it back changes nothing.

use std::collections::BTreeSet;

use flowplan_topology::{
    Arrivals, BitRate, Buffer, Bursts, Bytes, Calls, ClassId, Codec, CongestionControl,
    Coordinates, Direction, Flow, FlowSpec, Limit, LinkSpec, Network, NetworkBuilder, NodeId,
    PolicyId, Queue, Seconds, Service, Sla, Stream, Tcp, Traffic, Transfers, load, parse,
    parse_with_flows, write_flows_csv, write_yaml,
};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{network, version_1};

fn yaml(network: &Network, flow_file: Option<&str>) -> String {
    let mut bytes = Vec::new();
    write_yaml(network, flow_file, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn csv(network: &Network) -> String {
    let mut bytes = Vec::new();
    write_flows_csv(network, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn assert_survives(network: &Network) {
    let (whole, table) = (yaml(network, None), csv(network));
    let inline = parse(&whole, "net.yaml");
    let beside = parse_with_flows(&yaml(network, Some("flows.csv")), &table, "net.yaml");
    for loaded in [inline, beside] {
        let back = loaded
            .unwrap_or_else(|error| panic!("{error}\n{whole}\n{table}"))
            .network;
        assert!(back == *network, "{whole}\n{table}\n{}", yaml(&back, None));
        assert_eq!(back.fingerprint(), network.fingerprint());
    }
    let json = serde_json::to_string(network).unwrap();
    assert!(
        serde_json::from_str::<Network>(&json).unwrap() == *network,
        "{json}"
    );
    assert!(
        serde_yaml::from_str::<Network>(&whole).unwrap() == *network,
        "{whole}"
    );
    assert!(network.to_builder().build().unwrap() == *network, "{whole}");
}

/// Pieces of names that YAML, CSV or a spreadsheet would take for something else.
const PIECES: &[&str] = &[
    "a", "b", "r1", "NO", "null", "~", "010", "1", "1,234", "1.5", "<<", "é", "東京", "#", " #",
    "#2", "->", "-", ": ", ":", ",", ";", "|", "\"", "'", "\\", "[", "}", "*", "&", "!", "%", "@",
    "=", "+", "?", "`", " ", " \u{a0}", "\u{feff}", "total", "from", "to", "x-", "s",
];

struct Dice(ChaCha8Rng);

impl Dice {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items.choose(&mut self.0).unwrap().clone()
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.0.random_bool(0.4).then(|| make(self))
    }

    /// Between two powers of ten, with few digits or with all seventeen.
    fn number(&mut self, from: f64, to: f64) -> f64 {
        let value = 10_f64.powf(self.0.random_range(from..to));
        let digits = self.pick(&[0, 3, 17]);
        format!("{value:.digits$e}").parse().unwrap()
    }

    fn names(&mut self, most: usize) -> Vec<String> {
        let mut names = BTreeSet::new();
        let count = self.0.random_range(2..=most);
        while names.len() < count {
            let name: String = (0..self.pick(&[1, 1, 2, 3]))
                .map(|_| self.pick(PIECES))
                .collect();
            // Classes that differ only in their spacing are one class to the reader.
            names.extend(
                Some(name.split_whitespace().collect::<Vec<_>>().join(" "))
                    .filter(|name| !name.is_empty()),
            );
        }
        names.into_iter().collect()
    }

    fn rate(&mut self) -> BitRate {
        BitRate(self.number(0.0, 15.0))
    }

    fn time(&mut self) -> Seconds {
        Seconds(self.number(-9.0, 3.0))
    }

    fn size(&mut self) -> Bytes {
        let sizes = [self.number(2.0, 5.9), 65_536.0, 1500.0];
        Bytes(self.pick(&sizes))
    }

    fn buffer(&mut self) -> Buffer {
        let buffers = [
            Buffer::Default,
            Buffer::Packets(self.0.random_range(0..999)),
            Buffer::Size(self.size()),
            Buffer::Time(self.time()),
        ];
        self.pick(&buffers)
    }

    fn limit(&mut self) -> Limit {
        let limits = [
            Limit::Rate(self.rate()),
            Limit::Share(self.number(-4.0, 0.0)),
        ];
        self.pick(&limits)
    }

    fn sla(&mut self) -> Sla {
        let mut sla = Sla::default();
        [sla.loss, sla.blocking] = [(); 2].map(|()| self.maybe(|dice| dice.number(-12.0, 0.0)));
        [sla.delay, sla.delay_p99, sla.jitter] = [(); 3].map(|()| self.maybe(Self::time));
        [sla.throughput, sla.transfer_rate] = [(); 2].map(|()| self.maybe(Self::rate));
        sla.mos = Some(self.number(0.0, 0.6));
        sla
    }

    fn direction(&mut self, policies: &[PolicyId]) -> Direction {
        let mut direction = Direction::new(self.rate());
        direction.delay = self.maybe(Self::time);
        direction.buffer = self.buffer();
        direction.metric = self.pick(&[1, 10, u32::MAX]);
        direction.policy = self.pick(policies);
        direction
    }

    fn traffic(&mut self) -> Traffic {
        let codec = self.pick(&[Codec::G711, Codec::G729, Codec::Opus]);
        let bursts = self.maybe(|dice| Bursts::new(dice.time(), dice.time()));
        let mut stream = Stream::new(self.maybe(Self::rate).unwrap_or_default());
        (stream.packet_size, stream.bursts) = (self.size(), bursts);
        stream.arrivals = self.pick(&[Arrivals::Poisson, Arrivals::Constant]);
        let mut tcp = Tcp::default();
        (tcp.packet_size, tcp.max_window, tcp.extra_rtt) = (self.size(), self.size(), self.time());
        tcp.congestion_control = self.pick(&[CongestionControl::Cubic, CongestionControl::Reno]);
        let mut calls = Calls::new(self.number(-3.0, 6.0), self.rate());
        calls.holding_time = self.time();
        let mut transfers = Transfers::new(self.rate());
        (transfers.peak_rate, transfers.mean_size) = (self.maybe(Self::rate), self.size());
        self.pick(&[
            Traffic::Udp(stream),
            Traffic::Udp(Stream::of_codec(codec, bursts)),
            Traffic::Tcp(tcp),
            Traffic::Calls(calls),
            Traffic::Calls(Calls::of_codec(calls.erlangs, codec)),
            Traffic::Transfers(transfers),
        ])
    }

    /// One queue for each class, and one for the rest.
    fn queues(&mut self, classes: &[ClassId]) -> Vec<Queue> {
        let queue = |(place, &class): (usize, &ClassId)| {
            let services = [
                Service::Priority(place as u32 + 1),
                Service::Weight(self.number(-2.0, 3.0)),
            ];
            let mut queue = Queue::new(format!("q{place}"), self.pick(&services));
            queue
                .classes
                .extend(Some(class).filter(|&class| class != ClassId::DEFAULT));
            queue.buffer = self.maybe(Self::buffer);
            (queue.police, queue.admission_limit) =
                (self.maybe(Self::limit), self.maybe(Self::limit));
            queue
        };
        classes.iter().enumerate().map(queue).collect()
    }

    fn links(&mut self, builder: &mut NetworkBuilder, policies: &[PolicyId]) -> Vec<[NodeId; 2]> {
        let mut nodes = Vec::new();
        for name in self.names(6) {
            let at = self.maybe(|dice| Coordinates {
                lat: dice.number(-9.0, 1.9),
                lon: -dice.number(-3.0, 2.0),
            });
            nodes.push(builder.add_node(&name, at).unwrap());
        }
        let (groups, mut ends) = (self.names(3), Vec::new());
        for name in self.names(8) {
            let [from, to] = nodes.choose_multiple_array(&mut self.0).unwrap();
            let mut link = LinkSpec::new(from, to, self.rate());
            link.name = self.maybe(|_| name);
            link.forward = self.direction(policies);
            link.reverse = self.maybe(|dice| dice.direction(policies));
            link.srlgs = groups
                .iter()
                .filter_map(|group| self.maybe(|_| group.clone()))
                .collect();
            builder.add_link(link).unwrap();
            ends.push([from, to]);
        }
        ends
    }

    fn network(&mut self) -> Network {
        let mut builder = NetworkBuilder::new(&self.names(2)[0]);
        let mut classes = vec![ClassId::DEFAULT];
        classes.extend(
            self.names(4)
                .iter()
                .map(|name| builder.class(name).unwrap()),
        );
        let mut policies = vec![PolicyId::FIFO];
        for name in self.names(3) {
            policies.push(builder.add_policy(&name, self.queues(&classes)).unwrap());
        }
        for &class in &classes {
            builder
                .set_sla(class, self.maybe(Self::sla).unwrap_or_default())
                .unwrap();
        }
        let shared = self.pick(&[0, 2]).min(policies.len() - 1);
        let ends = self.links(&mut builder, &policies[shared..]);
        for name in self.names(10) {
            let (path, sla) = (self.pick(&ends), self.maybe(Self::sla));
            let mut spec = FlowSpec::from(Flow::new(path[0], path[1], self.traffic()));
            (spec.flow.class, spec.flow.count) = (self.pick(&classes), self.pick(&[1, 1000]));
            (spec.name, spec.path, spec.sla) = (
                self.maybe(|_| &*name),
                self.maybe(|_| &path[..]),
                sla.as_ref(),
            );
            builder.add_flow(spec).unwrap();
        }
        builder.build().unwrap()
    }
}

#[test]
fn random_networks_survive_with_distinct_fingerprints() {
    const SEEDS: u64 = 200;
    let mut fingerprints = BTreeSet::new();
    for seed in 0..SEEDS {
        let network = Dice(ChaCha8Rng::seed_from_u64(seed)).network();
        assert_survives(&network);
        fingerprints.insert(network.fingerprint());
    }
    assert_eq!(fingerprints.len() as u64, SEEDS);
}

#[test]
fn the_stored_file_survives() {
    assert_survives(&load(version_1::PATH).unwrap().network);
}

#[test]
fn a_change_to_any_number_changes_the_fingerprint() {
    let original = load(version_1::PATH).unwrap().network;
    let text = yaml(&original, None);
    let mut tried = 0;
    for (at, _) in text
        .match_indices(": ")
        .filter(|(at, _)| text.as_bytes()[at + 2].is_ascii_digit())
    {
        let digit = if text.as_bytes()[at + 2] == b'2' {
            '3'
        } else {
            '2'
        };
        if let Ok(changed) = parse(
            &format!("{}: {digit}{}", &text[..at], &text[at + 3..]),
            "net.yaml",
        ) {
            assert_ne!(
                changed.network.fingerprint(),
                original.fingerprint(),
                "{}",
                &text[..at]
            );
            tried += 1;
        }
    }
    assert!(tried > 50);
}

#[test]
fn a_tidy_file_is_written_as_it_was() {
    let text = "\
version: 1
name: metro
defaults:
  link: {buffer: 20ms, qos: core}
qos:
  core:
    queues:
      - {name: realtime, classes: [voice], priority: 1, police: 30%}
      - {name: default, weight: 40}
sla:
  voice: {loss: 0.1%, delay: 150ms}
nodes: [paris, \"NO\"]
links:
  - {from: paris, to: \"NO\", capacity: 2.5Gbps, delay: 2.3ms, reverse: {capacity: 200Mbps}}
flows:
  - {name: \"=trunk\", from: paris, to: \"NO\", class: voice, count: 400, codec: g711}
  - {from: \"NO\", to: paris, type: tcp, max_window: 64KiB, path: [\"NO\", paris]}
";
    assert_eq!(yaml(&network(text), None), text);
    let table = "\
name,from,to,type,class,count,codec,max_window,path
'=trunk,paris,NO,,voice,400,g711,,
,NO,paris,tcp,,,,64KiB,NO > paris
";
    assert_eq!(csv(&network(text)), table);
}

#[test]
fn names_too_long_for_a_simple_key_survive() {
    let name = "long ".repeat(40) + "name";
    assert_survives(&network(&format!(
        "qos: {{{name}: {{queues: [{{weight: 1}}]}}}}
sla: {{{name}: {{loss: 1%}}}}
links: [{{from: {name}, to: b, capacity: 1Gbps}}]"
    )));
}

#[test]
fn serde_gives_the_form_of_the_file_and_makes_its_checks() {
    let file = serde_json::json!({
        "version": 1, "name": "pair", "nodes": ["a", "b"],
        "links": [{"from": "a", "to": "b", "capacity": "1Gbps", "metric": 5}],
        "flows": [{"from": "a", "to": "b", "rate": "2.5Mbps"}],
    });
    let read = |file: &serde_json::Value| serde_json::from_value::<Network>(file.clone());
    assert_eq!(serde_json::to_value(read(&file).unwrap()).unwrap(), file);
    for (key, value, cause) in [
        ("nodes", serde_json::json!(["a"]), "unknown node `b`"),
        ("flow_files", serde_json::json!(["x.csv"]), "use `load`"),
        ("flws", serde_json::json!([]), "did you mean `flows`"),
    ] {
        let mut file = file.clone();
        file[key] = value;
        let error = read(&file).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
