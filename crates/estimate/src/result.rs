//! What an estimate found, and how well it explains the counters.

use std::fmt;
use std::io::{self, Write};

use flowplan_topology::sheet::protect;
use flowplan_topology::{BitRate, InterfaceId, Network, NodeId, Traffic, printable};

/// A counter that is missed by more than this share of its traffic is likely to be wrong.
const SUSPECT: f64 = 0.05;
/// How many of the worst counters the summary lists.
const LISTED: usize = 5;

/// What a counter counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Measured {
    /// One direction of a link.
    Link(InterfaceId),
    /// What enters the network at a router.
    Ingress(NodeId),
    /// What leaves it there.
    Egress(NodeId),
}

impl Measured {
    /// Its kind, link, sender, interface and receiver, each empty where it has none.
    fn cells(self, network: &Network) -> [&str; 5] {
        let name = |node: NodeId| &*network.nodes()[node.index()].name;
        match self {
            Self::Link(id) => {
                let (interface, link) = (
                    &network.interfaces()[id.index()],
                    &network.links()[id.link().index()],
                );
                let port = network.interface_name(id).unwrap_or_default();
                [
                    "link",
                    &link.name,
                    name(interface.from),
                    port,
                    name(interface.to),
                ]
            }
            Self::Ingress(node) => ["ingress", "", "", "", name(node)],
            Self::Egress(node) => ["egress", "", name(node), "", ""],
        }
    }

    pub(crate) fn label(self, network: &Network) -> String {
        match self.cells(network) {
            ["link", _, from, "", to] => format!("{from} -> {to}"),
            ["link", _, from, port, to] => format!("{from} {port} -> {to}"),
            [kind, _, from, _, to] => format!("the {kind} of {from}{to}"),
        }
    }
}

/// One counter beside the load that the estimate and the known flows put on it, over the times
/// at which it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// What it counts.
    pub counter: Measured,
    /// At how many times it gives a rate.
    pub samples: usize,
    /// Its mean.
    pub measured: BitRate,
    /// The mean load.
    pub estimated: BitRate,
    /// The mean absolute difference between the two.
    pub error: BitRate,
}

impl Residual {
    pub(crate) fn new(counter: Measured, rates: &[f64], loads: impl Iterator<Item = f64>) -> Self {
        let both: Vec<_> = rates
            .iter()
            .copied()
            .zip(loads)
            .filter(|it| !it.0.is_nan())
            .collect();
        let mean = |of: fn(&(f64, f64)) -> f64| {
            BitRate((both.iter().map(of).sum::<f64>() / both.len() as f64).round())
        };
        Self {
            counter,
            samples: both.len(),
            measured: mean(|it| it.0),
            estimated: mean(|it| it.1),
            error: mean(|it| (it.0 - it.1).abs()),
        }
    }

    /// The error as a share of the greater of the two means.
    pub fn relative_error(&self) -> f64 {
        self.error.0 / self.measured.0.max(self.estimated.0).max(1.0)
    }
}

/// A traffic matrix for each time. `Display` gives a summary of how well it fits.
#[derive(Clone, Debug)]
pub struct Estimate {
    network: Network,
    times: Vec<String>,
    pairs: Vec<(NodeId, NodeId)>,
    rates: Vec<Vec<f64>>,
    residuals: Vec<Residual>,
    warnings: Vec<String>,
}

impl Estimate {
    pub(crate) fn new(
        network: &Network,
        times: Vec<String>,
        pairs: Vec<(NodeId, NodeId)>,
        rates: Vec<Vec<f64>>,
        residuals: Vec<Residual>,
    ) -> Self {
        Self {
            network: network.clone(),
            times,
            pairs,
            rates,
            residuals,
            warnings: Vec::new(),
        }
    }

    pub(crate) fn with_warnings(self, warnings: Vec<String>) -> Self {
        let warnings = warnings
            .iter()
            .map(|warning| printable(warning).into())
            .collect();
        Self { warnings, ..self }
    }

    /// The times as the counters give them. Without any, there is one matrix.
    pub fn times(&self) -> &[String] {
        &self.times
    }

    /// The sender and the receiver of each estimated flow.
    pub fn pairs(&self) -> &[(NodeId, NodeId)] {
        &self.pairs
    }

    /// The rate of each of the [`pairs`](Self::pairs) in bit/s, without the known flows.
    ///
    /// # Panics
    /// If there is no matrix at that position.
    pub fn rates(&self, time: usize) -> &[f64] {
        &self.rates[time]
    }

    /// One for each counter.
    pub fn residuals(&self) -> &[Residual] {
        &self.residuals
    }

    /// What was left out, or looks wrong.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the flows as a CSV, which is a series if the counters have times. A pair that never
    /// sends is left out.
    pub fn write_flows(&self, out: impl Write) -> io::Result<()> {
        let name = |node: NodeId| protect(&self.network.nodes()[node.index()].name);
        let sends = |&at: &usize| self.rates.iter().any(|rates| rates[at] > 0.0);
        let pairs: Vec<_> = ((0..self.pairs.len()).filter(sends))
            .map(|at| (at, name(self.pairs[at].0), name(self.pairs[at].1)))
            .collect();
        let first = usize::from(self.times.is_empty());
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(&["time", "from", "to", "rate"][first..])?;
        for (time, rates) in self.rates.iter().enumerate() {
            let time = protect(self.times.get(time).map_or("", String::as_str));
            for (at, from, to) in &pairs {
                let rate = (rates[*at] as u64).to_string();
                writer.write_record(&[&*time, from, to, &rate][first..])?;
            }
        }
        writer.flush()
    }

    /// Writes a CSV with a row for each of the [`residuals`](Self::residuals).
    pub fn write_residuals(&self, out: impl Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        let header = "counter,link,from,interface,to,samples,measured_bps,estimated_bps,error_bps,relative_error";
        writer.write_record(header.split(','))?;
        for residual in &self.residuals {
            let names = residual
                .counter
                .cells(&self.network)
                .map(|cell| protect(cell).into_owned());
            let Residual {
                samples,
                measured,
                estimated,
                error,
                ..
            } = residual;
            let figures =
                [*samples as f64, measured.0, estimated.0, error.0].map(|it| it.to_string());
            let relative = format!("{:.6}", residual.relative_error());
            writer.write_record(names.iter().chain(&figures).chain([&relative]))?;
        }
        writer.flush()
    }

    /// Small counters are left aside: a few kbit/s of the routers' own traffic is no fault.
    fn suspects(&self) -> Vec<&Residual> {
        let mean = self.residuals.iter().map(|it| it.measured.0).sum::<f64>()
            / self.residuals.len() as f64;
        let is_suspect =
            |it: &&Residual| it.relative_error() > SUSPECT && it.error.0 > 0.1 * SUSPECT * mean;
        let mut suspects: Vec<_> = self.residuals.iter().filter(is_suspect).collect();
        suspects.sort_by(|a, b| b.error.0.total_cmp(&a.error.0));
        suspects
    }

    pub(crate) fn find_warnings(&self) -> Vec<String> {
        let network = &self.network;
        let links: Vec<_> = (self.residuals.iter())
            .filter_map(|it| match it.counter {
                Measured::Link(id) => Some((id, it)),
                _ => None,
            })
            .collect();
        let mut warnings = Vec::new();
        let mut say = |what: &str, found: Vec<Measured>| {
            warnings.extend(found.first().map(|first| {
                format!(
                    "{what}: {}, the first being {}",
                    found.len(),
                    first.label(network)
                )
            }));
        };
        let all = (0..network.interfaces().len()).map(InterfaceId::new);
        let uncounted = all.filter(|id| links.binary_search_by_key(id, |it| it.0).is_err());
        say(
            "directions of links without a counter",
            uncounted.map(Measured::Link).collect(),
        );
        let share = |it: &(InterfaceId, &Residual)| {
            it.1.measured.0 / network.interfaces()[it.0.index()].capacity.0
        };
        let over = links
            .iter()
            .filter(|it| share(it) > 1.02)
            .map(|it| it.1.counter);
        say(
            "counters above their link's capacity, so that a unit or a capacity is wrong",
            over.collect(),
        );
        let gaps = self
            .residuals
            .iter()
            .filter(|it| it.samples < self.rates.len());
        say(
            "counters with missing samples",
            gaps.map(|it| it.counter).collect(),
        );
        let suspects = self.suspects().into_iter().map(|it| it.counter);
        say(
            "counters that contradict the others or the routing by over 5%",
            suspects.collect(),
        );
        if !links.is_empty() && links.iter().all(|it| share(it) < 1e-5) {
            warnings.push("no link is at 0.001% of its capacity; a bare rate is bit/s, so does a heading need a unit?".into());
        }
        if links.len() == self.residuals.len() {
            warnings.push("without totals at the edge, traffic that passes through a router is hard to tell from traffic that ends there".into());
        }
        if network
            .flows()
            .iter()
            .any(|flow| matches!(flow.traffic, Traffic::Tcp(_)))
        {
            warnings.push("the network's TCP flows have no fixed rate, so they are not taken off the counters".into());
        }
        warnings
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sum =
            |of: fn(&Residual) -> BitRate| self.residuals.iter().map(|it| of(it).0).sum::<f64>();
        let total = self.rates.iter().flatten().sum::<f64>() / self.rates.len() as f64;
        let short = |rate: f64| BitRate(format!("{rate:.2e}").parse().unwrap_or(rate));
        write!(f, "Estimated {} flows", self.pairs.len())?;
        if self.rates.len() > 1 {
            write!(f, " at {} times", self.rates.len())?;
        }
        writeln!(
            f,
            " from {} counters: {} in all, on average",
            self.residuals.len(),
            short(total)
        )?;
        let missed = 100.0 * sum(|it| it.error) / sum(|it| it.measured).max(1.0);
        write!(
            f,
            "They miss the counters by {missed:.2}% of the traffic counted"
        )?;
        for residual in self.suspects().into_iter().take(LISTED) {
            let label = residual.counter.label(&self.network);
            write!(
                f,
                "\n  {label}: counted {}, estimated {}",
                short(residual.measured.0),
                short(residual.estimated.0)
            )?;
        }
        Ok(())
    }
}
