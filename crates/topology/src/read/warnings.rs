//! Warnings about a network that is legal but probably not what was meant.

use rustc_hash::FxHashMap;

use super::Reader;
use super::log::Log;
use crate::builder::synonyms;
use crate::folded;
use crate::metric::Scope;
use crate::text::quoted;
use crate::{
    Buffer, ClassId, Dscp, Flow, FlowId, Invalid, Network, PolicyId, Sla, SlaTerm, Tcp, Traffic,
    suggest,
};

impl Reader {
    /// The network, with its warnings in the log.
    pub(super) fn finish(self, log: &mut Log) -> Network {
        let Self {
            builder,
            lines,
            flows,
            named_classes,
            has_node_list,
            ..
        } = self;
        let network = builder.finish();
        let review = Review {
            network: &network,
            lines,
            flows,
        };
        if network.flows().is_empty() {
            log.warn(
                0,
                Invalid::new("the network has no flows").hint("add `flows` or `flow_files`"),
            );
        } else {
            review.classes(named_classes, log);
            review.sla_figures(log);
        }
        review.policies(log);
        review.links(log);
        review.mirrored_links(log);
        review.islands(log);
        if !has_node_list {
            review.near_twins(log);
        }
        network
    }
}

/// The class that a name may be a slip for. Code points differ by one character on purpose.
fn misspelt<'a>(name: &str, others: &[&'a str]) -> Option<&'a str> {
    let is_code_point = |name: &str| Dscp::parse(name).is_some();
    let others = others.iter().copied();
    suggest(
        name,
        others.filter(|other| !is_code_point(name) || !is_code_point(other)),
    )
}

struct Review<'a> {
    network: &'a Network,
    lines: super::Lines,
    flows: super::FlowPlaces,
}

impl Review<'_> {
    /// A router's policy lists every code point of a queue, beside the queue's own name, and
    /// nobody has flows in all of them.
    fn is_routers_class(&self, class: ClassId) -> bool {
        let name = |class: &ClassId| &self.network.classes()[class.index()].name;
        let mut queues = self
            .network
            .policies()
            .iter()
            .flat_map(|policy| &policy.queues);
        queues.any(|queue| {
            let is_listed =
                |other| Dscp::parse(name(other)).is_some() || *name(other) == queue.name;
            queue.classes.len() > 1
                && queue.classes.contains(&class)
                && queue.classes.iter().all(is_listed)
        })
    }

    /// Whether WRED has a profile for the classes that nothing names, beside one for some that it does.
    fn has_default_profile(&self) -> bool {
        let mut queues = (self.network.policies().iter()).flat_map(|policy| &policy.queues);
        queues.any(|queue| {
            queue.classes.is_empty()
                && queue.wred.len() > 1
                && queue.wred.iter().any(|profile| profile.classes.is_empty())
        })
    }

    fn classes(&self, named: usize, log: &mut Log) {
        let names: Vec<_> = self
            .network
            .classes()
            .iter()
            .map(|class| &*class.name)
            .collect();
        let (named, unnamed) = names.split_at(named);
        for (class, &line) in &self.lines.classes {
            let name = names[class.index()];
            let mut alike = synonyms(*class, self.network.classes()).chain([*class]);
            // Queues and drop profiles list code points by the dozen, whichever are in use.
            let is_marking =
                Dscp::parse(name).is_some() && self.network.classes()[class.index()].sla.is_none();
            if alike.all(|class| self.flows.first_use(class).is_none())
                && !is_marking
                && !self.is_routers_class(*class)
            {
                let warning = Invalid::new(format!("no flow is in the class {}", quoted(name)));
                log.warn(line, warning.did_you_mean(misspelt(name, unnamed)));
            }
        }
        // Where nothing names a class, classes are only labels.
        for (index, name) in unnamed
            .iter()
            .enumerate()
            .filter(|_| !self.lines.classes.is_empty())
            .filter(|&(index, _)| {
                let mut others =
                    synonyms(ClassId::new(named.len() + index), self.network.classes());
                !others.any(|other| other.index() < named.len())
            })
        {
            let meant = misspelt(name, named);
            if meant.is_none() && self.has_default_profile() {
                continue;
            }
            let warning = Invalid::new(format!("no queue or SLA names the class {}", quoted(name)));
            let warning = warning
                .hint("its flows share the queue that takes the rest")
                .did_you_mean(meant);
            log.warn(
                self.flows
                    .first_use(ClassId::new(named.len() + index))
                    .unwrap_or_default(),
                warning,
            );
        }
    }

    /// A promise that nothing can check would look like one that is kept.
    fn sla_figures(&self, log: &mut Log) {
        let network = self.network;
        let scoped = SlaTerm::ALL
            .iter()
            .filter_map(|&term| Some((term, term.metric()?.info().scope)));
        for (term, scope) in scoped.filter(|&(_, scope)| scope != Scope::All) {
            let (key, owners) = (term.name(), scope.flows());
            let is_promised = |sla: &Sla| sla.limit(term).is_some();
            let is_measured = |traffic: &Traffic| scope.includes(traffic);
            let unchecked = |whose: &str| {
                Invalid::new(format!(
                    "`{key}` is not checked for {whose}, since only {owners} have it"
                ))
            };
            for (class, &line) in &self.lines.classes {
                let named = &network.classes()[class.index()];
                let measures = |flow: &Flow| flow.class == *class && is_measured(&flow.traffic);
                if named.sla.as_ref().is_some_and(is_promised)
                    && self.flows.first_use(*class).is_some()
                    && !network.flows().iter().any(measures)
                {
                    log.warn(
                        line,
                        unchecked(&format!("the class {}", quoted(&named.name))),
                    );
                }
            }
            let is_own = |&flow: &FlowId| {
                network.flows.sla(flow).is_some_and(is_promised) && {
                    let Flow { class, traffic, .. } = &network.flows()[flow.index()];
                    !is_measured(traffic)
                        && !network.classes()[class.index()]
                            .sla
                            .as_ref()
                            .is_some_and(is_promised)
                }
            };
            if let Some(flow) = (0..network.flows.with_sla_end())
                .map(FlowId::new)
                .find(is_own)
            {
                log.warn(self.flows.of(flow), unchecked("this flow"));
            }
        }
    }

    fn policies(&self, log: &mut Log) {
        let is_unused = self
            .network
            .interfaces()
            .iter()
            .all(|interface| interface.policy == PolicyId::FIFO);
        if let Some(policy) = self.network.policies().get(1).filter(|_| is_unused) {
            let warning = Invalid::new(
                "no link names a policy under `qos`, so all are FIFO unless `--qos` picks one",
            );
            log.warn(
                self.lines.qos,
                warning.hint(format!(
                    "add `defaults: {{link: {{qos: {}}}}}`",
                    policy.name
                )),
            );
        }
    }

    fn links(&self, log: &mut Log) {
        /// Longer than any hop by geostationary satellite.
        const LONG_DELAY_S: f64 = 1.0;
        for (index, interface) in self.network.interfaces().iter().enumerate() {
            let line = self.lines.links[index / 2];
            if interface.delay.0 >= LONG_DELAY_S {
                log.warn(
                    line,
                    Invalid::new(format!(
                        "a delay of {} is very long for one link",
                        interface.delay
                    ))
                    .hint("check its unit"),
                );
            }
            if interface.capacity.is_if_speed_ceiling() {
                let message = format!(
                    "{} is the most that SNMP's ifSpeed can report, so the port is probably faster",
                    interface.capacity
                );
                log.warn(
                    line,
                    Invalid::new(message).hint("take its speed from ifHighSpeed"),
                );
            }
            if let Buffer::Size(size) = interface.buffer
                && size.0 > 0.0
                && size < Tcp::default().packet_size
            {
                log.warn(
                    line,
                    Invalid::new(format!(
                        "a buffer of {size} holds less than one full packet"
                    ))
                    .hint("a bare number counts packets"),
                );
            }
        }
    }

    /// Parallel links may be written from either end, but not by chance as many from each.
    fn mirrored_links(&self, log: &mut Log) {
        let mut lines = FxHashMap::<_, Vec<u32>>::default();
        let forward = self.network.interfaces().iter().step_by(2);
        for (link, &line) in forward.zip(&self.lines.links) {
            lines.entry((link.from, link.to)).or_default().push(line);
        }
        let mirrored = lines.iter().filter_map(|(&(from, to), own)| {
            let back = lines
                .get(&(to, from))
                .filter(|back| from < to && back.len() == own.len())?;
            Some((own[0].max(back[0]), own[0].min(back[0])))
        });
        if let Some((line, first)) = mirrored.clone().min() {
            let others = match mirrored.count() - 1 {
                0 => String::new(),
                more => format!(", as do those of {more} more pairs of nodes"),
            };
            let message = format!(
                "this link runs back along the one on line {first}{others}; each already carries both directions, so the capacity counts twice"
            );
            let hint = "if they are one link, keep one and give it `reverse`; if two, write both from the same end";
            log.warn(line, Invalid::new(message).hint(hint));
        }
    }

    fn islands(&self, log: &mut Log) {
        let nodes = self.network.nodes();
        let parts = self.network.components();
        let Some(main) = parts.iter().rev().max_by_key(|part| part.len()) else {
            return;
        };
        if let Some(apart) = parts.iter().find(|part| part[0] != main[0]) {
            let (joined, main, apart) = (main.len(), main[0].index(), apart[0].index());
            let others = match nodes.len() - joined - 1 {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            let message = format!(
                "no links lead from {} to the node {}{others}",
                quoted(&nodes[main].name),
                quoted(&nodes[apart].name)
            );
            log.warn(self.lines.nodes[apart], Invalid::new(message));
        }
    }

    /// Without a list of nodes, a slip in a link's end makes a new node.
    fn near_twins(&self, log: &mut Log) {
        let mut seen = FxHashMap::default();
        for (node, &line) in self.network.nodes().iter().zip(&self.lines.nodes) {
            if let Some(twin) = seen.insert(folded(&node.name), &node.name) {
                log.warn(
                    line,
                    Invalid::new(format!(
                        "{} and {} are two different nodes",
                        quoted(twin),
                        quoted(&node.name)
                    )),
                );
            }
        }
    }
}
