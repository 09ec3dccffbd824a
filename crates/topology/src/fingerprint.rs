//! A hash of a network's content.

use std::fmt::Write;
use std::hash::Hasher;

use twox_hash::XxHash64;

use crate::settings::Quantity;
use crate::{
    Buffer, Burst, Bytes, Flow, FlowId, Limit, Network, PoliceWhen, Queue, Seconds, Service, Sla,
    SlaTerm, Traffic,
};

impl Network {
    /// A hash of everything in the network but its name and its interfaces', the same on every platform and release.
    ///
    /// It ignores how the file was spelt: comments, units, defaults, and flows in YAML or in CSV.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> u64 {
        let mut digest = Digest::default();
        digest.list(&self.nodes, |digest, node| {
            digest.text(&node.name);
            digest.options([
                node.coordinates.map(|at| at.lat),
                node.coordinates.map(|at| at.lon),
            ]);
        });
        digest.list(&self.links, |digest, link| digest.text(&link.name));
        digest.list(&self.interfaces, |digest, interface| {
            digest.counts([
                interface.from.index(),
                interface.to.index(),
                interface.policy.index(),
            ]);
            digest.numbers([
                interface.capacity.0,
                interface.delay.0,
                interface.metric.into(),
            ]);
            digest.buffer(interface.buffer);
            if (interface.overhead.0, interface.loss) != (0.0, 0.0) {
                digest.text("link");
                digest.numbers([interface.overhead.0, interface.loss]);
            }
        });
        digest.list(&self.policies, |digest, policy| {
            digest.text(&policy.name);
            digest.list(&policy.queues, Digest::queue);
            if policy.shape.is_some() {
                digest.text("parent");
                digest.limit(policy.shape);
            }
        });
        digest.list(&self.classes, |digest, class| {
            digest.text(&class.name);
            digest.list(class.sla.as_slice(), Digest::sla);
        });
        digest.list(&self.srlgs, |digest, srlg| {
            digest.text(&srlg.name);
            digest.list(&srlg.links, |digest, link| digest.counts([link.index()]));
        });
        let mut name = String::new();
        for (index, flow) in self.flows().iter().enumerate() {
            let id = FlowId::new(index);
            name.clear();
            // Writing to a string cannot fail.
            let _ = write!(name, "{}", self.flow_name(id));
            digest.text(&name);
            digest.flow(flow);
            digest.list(self.flow_path(id).unwrap_or_default(), |digest, node| {
                digest.counts([node.index()])
            });
            digest.list(self.flow_sla(id).as_slice(), |digest, sla| digest.sla(sla));
            if let Some(mix) = self.flow_packet_mix(id) {
                digest.text("mix");
                digest.list(mix.sizes(), |digest, &(size, share)| {
                    digest.numbers([size.0, share])
                });
            }
        }
        // A network without these hashes as it did before they existed.
        let engineering = self.describe_traffic_engineering();
        if !engineering.is_empty() {
            digest.text(&engineering);
        }
        for (index, link) in self.links.iter().enumerate() {
            if let Some(bundle) = link.bundle {
                digest.text("bundle");
                digest.counts([index, bundle.members as usize, bundle.min_members as usize]);
            }
        }
        if let Some(series) = self.series() {
            digest.list(&series.flows, |digest, flow| digest.counts([flow.index()]));
            for (time, loads) in series.times.iter().zip(&series.loads) {
                digest.numbers(loads.iter().copied());
                digest.text(time);
            }
        }
        digest.flush();
        digest.hasher.finish()
    }
}

#[derive(Default)]
struct Digest {
    hasher: XxHash64,
    /// The hasher is quickest on long runs of bytes.
    pending: Vec<u8>,
}

impl Digest {
    fn flush(&mut self) {
        self.hasher.write(&self.pending);
        self.pending.clear();
    }

    /// Adding 0 makes -0 the same as 0.
    fn numbers(&mut self, values: impl IntoIterator<Item = f64>) {
        for value in values {
            self.pending.extend_from_slice(&(value + 0.0).to_le_bytes());
        }
    }

    fn counts(&mut self, values: impl IntoIterator<Item = usize>) {
        self.numbers(values.into_iter().map(|value| value as f64));
    }

    /// No quantity in a network is infinite, so infinity can stand for an absent one.
    fn options(&mut self, values: impl IntoIterator<Item = Option<f64>>) {
        self.numbers(
            values
                .into_iter()
                .map(|value| value.unwrap_or(f64::INFINITY)),
        );
    }

    fn text(&mut self, text: &str) {
        self.counts([text.len()]);
        self.pending.extend_from_slice(text.as_bytes());
        if self.pending.len() > 8192 {
            self.flush();
        }
    }

    fn list<T>(&mut self, items: &[T], add: impl Fn(&mut Self, &T)) {
        self.counts([items.len()]);
        items.iter().for_each(|item| add(self, item));
    }

    fn buffer(&mut self, buffer: Buffer) {
        self.numbers(match buffer {
            Buffer::Default => [0.0, 0.0],
            Buffer::Packets(packets) => [1.0, packets as f64],
            Buffer::Size(size) => [2.0, size.0],
            Buffer::Time(time) => [3.0, time.0],
        });
    }

    fn queue(&mut self, queue: &Queue) {
        self.text(&queue.name);
        self.list(&queue.classes, |digest, class| {
            digest.counts([class.index()])
        });
        self.numbers(match queue.service {
            Service::Priority(level) => [0.0, level.into()],
            Service::Weight(weight) => [1.0, weight],
        });
        self.list(queue.buffer.as_slice(), |digest, buffer| {
            digest.buffer(*buffer)
        });
        self.limit(queue.police);
        self.limit(queue.admission_limit);
        // The keys of the first release have their places above; a later one counts only where it is set.
        for (key, limit) in [("shape", queue.shape), ("guarantee", queue.guarantee)] {
            if limit.is_some() {
                self.text(key);
                self.limit(limit);
            }
        }
        let numbers = [
            queue.burst.map(|burst| match burst {
                Burst::Size(size) => ("burst size", size.0),
                Burst::Time(time) => ("burst time", time.0),
            }),
            (queue.police_when != PoliceWhen::Always)
                .then_some(("police_when", (queue.police_when as u8).into())),
            queue
                .excess_priority
                .map(|level| ("excess_priority", level.into())),
            queue.ecn.then_some(("ecn", 1.0)),
        ];
        for (key, number) in numbers.into_iter().flatten() {
            self.text(key);
            self.numbers([number]);
        }
        for profile in &queue.wred {
            self.text("wred");
            self.list(&profile.classes, |digest, class| {
                digest.counts([class.index()])
            });
            self.buffer(profile.min);
            self.buffer(profile.max);
            self.numbers([profile.drop]);
        }
    }

    fn limit(&mut self, limit: Option<Limit>) {
        self.numbers(match limit {
            None => [0.0, 0.0],
            Some(Limit::Rate(rate)) => [1.0, rate.0],
            Some(Limit::Share(share)) => [2.0, share],
        });
    }

    fn sla(&mut self, sla: &Sla) {
        use SlaTerm::{Blocking, Delay, DelayP99, Jitter, Loss, Mos, Throughput, TransferRate};
        // The terms of the first release have a place each; a later one counts only where it is set.
        let placed = [
            Loss,
            Blocking,
            Mos,
            Delay,
            DelayP99,
            Jitter,
            Throughput,
            TransferRate,
        ];
        self.options(placed.map(|term| sla.written(term)));
        for (term, _, limit) in sla.terms().filter(|(term, ..)| !placed.contains(term)) {
            self.text(term.name());
            self.numbers([limit]);
        }
    }

    fn flow(&mut self, flow: &Flow) {
        self.counts([
            flow.from.index(),
            flow.to.index(),
            flow.class.index(),
            flow.count as usize,
        ]);
        self.text(flow.traffic.type_name());
        match flow.traffic {
            Traffic::Udp(udp) => {
                self.numbers([udp.rate.0, udp.packet_size.0, (udp.arrivals as u8).into()]);
                let (on, off) = udp.bursts.map(|b| (b.on_time.0, b.off_time.0)).unzip();
                self.options([on, off, udp.codec.map(|codec| (codec as u8).into())]);
            }
            Traffic::Tcp(tcp) => {
                let control = (tcp.congestion_control as u8).into();
                self.numbers([
                    tcp.packet_size.0,
                    control,
                    tcp.max_window.0,
                    tcp.extra_rtt.0,
                ]);
            }
            Traffic::Calls(calls) => {
                self.numbers([calls.erlangs, calls.rate.0, calls.holding_time.0]);
                self.options([calls.codec.map(|codec| (codec as u8).into())]);
            }
            Traffic::Transfers(transfers) => {
                self.numbers([transfers.rate.0, transfers.mean_size.0]);
                self.options([transfers.peak_rate.map(|rate| rate.0)]);
            }
        }
        // The settings of the first release have their places above; a later one counts only where
        // it is not at its default.
        const PLACED: [&str; 5] = [
            "packet_size",
            "max_window",
            "extra_rtt",
            "holding_time",
            "mean_size",
        ];
        flow.traffic.for_each_setting(|setting| {
            if !setting.is_default && !PLACED.contains(&setting.key) {
                let (Quantity::Bytes(Bytes(value)) | Quantity::Seconds(Seconds(value))) =
                    setting.value;
                self.text(setting.key);
                self.numbers([value]);
            }
        });
    }
}
