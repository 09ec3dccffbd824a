//! Seeded small networks that roam over everything a file can say, sensible or not.

mod flows;
mod links;
mod mechanisms;
mod policies;

use std::fmt;

use crate::dice::Dice;

/// The seeds that the property tests hold to.
pub const SEEDS: std::ops::Range<u64> = 0..1000;

/// A network file, kept as lists of lines so that it can be reordered. It displays as YAML.
#[derive(Clone, Debug)]
pub struct RandomNetwork {
    seed: u64,
    policies: Vec<policies::Policy>,
    nodes: Vec<String>,
    links: Vec<String>,
    flows: Vec<String>,
}

impl RandomNetwork {
    /// Streams and TCP on 2 to 30 routers, with links from 64 kbit/s to 400 Gbit/s.
    pub fn new(seed: u64) -> Self {
        Self::draw(seed, 0.0)
    }

    /// The same routers and links, with a third of the flows as calls or transfers.
    pub fn with_sessions(seed: u64) -> Self {
        Self::draw(seed, 1.0 / 3.0)
    }

    /// The same network with shapers, guarantees, WRED, lossy links and mixes of packet sizes.
    #[must_use]
    pub fn with_mechanisms(mut self) -> Self {
        let mut dice = Dice::new(self.seed.rotate_left(32));
        mechanisms::add(
            &mut dice,
            &mut self.policies,
            &mut self.links,
            &mut self.flows,
        );
        self
    }

    /// The same network with its nodes, links, queues and flows in another order.
    #[must_use]
    pub fn reordered(mut self) -> Self {
        let mut dice = Dice::new(!self.seed);
        for lines in [&mut self.nodes, &mut self.links, &mut self.flows] {
            dice.shuffle(lines);
        }
        for policy in &mut self.policies {
            dice.shuffle(&mut policy.queues);
        }
        self
    }

    fn draw(seed: u64, session_share: f64) -> Self {
        let mut dice = Dice::new(seed);
        let policies = policies::draw(&mut dice);
        let graph = links::draw(&mut dice);
        Self {
            seed,
            policies,
            nodes: (0..graph.neighbours.len())
                .map(|node| format!("r{node}"))
                .collect(),
            flows: flows::draw(&mut dice, &graph, session_share),
            links: graph.lines,
        }
    }
}

impl fmt::Display for RandomNetwork {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "version: 1\nname: random-{}\nqos:", self.seed)?;
        for policy in &self.policies {
            writeln!(out, "  {}:", policy.name)?;
            if let Some(percent) = policy.shape {
                writeln!(out, "    shape: {percent:.0}%")?;
            }
            writeln!(out, "    queues:")?;
            write_items(out, "      ", &policy.queues)?;
        }
        writeln!(out, "nodes: [{}]\nlinks:", self.nodes.join(", "))?;
        write_items(out, "  ", &self.links)?;
        writeln!(out, "flows:")?;
        write_items(out, "  ", &self.flows)
    }
}

fn write_items(out: &mut fmt::Formatter<'_>, indent: &str, items: &[String]) -> fmt::Result {
    items
        .iter()
        .try_for_each(|fields| writeln!(out, "{indent}- {{{fields}}}"))
}
