//! From segments to a network's links.

use flowplan_topology::{
    BitRate, Bundle, Direction, Limit, LinkSpec, Network, NetworkBuilder, Node, NodeId, Seconds,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::policies::{Policies, shaped};
use super::{End, Joined, Segment};
use crate::draft::round;
use crate::error::Fault;
use crate::routers::qos::Policy;
use crate::routers::router::{Interface, Router};
use crate::settle::tidy;
use crate::summary::Section;

/// One direction of a link, and the name of the interface that it leaves by.
type Side = (Direction, Option<String>);

impl<'a> Joined<'a> {
    pub(super) fn into_network(mut self, name: &str) -> Result<Network, Fault> {
        let mut builder = NetworkBuilder::new(name);
        let mut taken = FxHashSet::default();
        for node in &mut self.nodes {
            node.name = tidy(&node.name);
            while node.name.is_empty() || !taken.insert(node.name.clone()) {
                node.name += "#2";
            }
            let id = builder.add_node(&node.name, node.position)?;
            if node.is_overloaded {
                builder.set_overload(id)?;
                let note = "overloaded routers, which carry no transit traffic";
                self.summary.count(Section::Read, note, &node.name);
            }
        }
        let mut segments = std::mem::take(&mut self.segments);
        segments.sort_by_key(Segment::nodes);
        let mut names = FxHashSet::default();
        for segment in &mut segments {
            segment.name.take_if(|name| !names.insert(name.clone()));
        }
        self.group_by_port(&mut segments);
        self.merge_te(&mut segments);
        self.name_bits();
        let mut policies = Policies::default();
        for segment in &segments {
            let bundle = self.bundle(segment);
            let sides = (0..segment.ends.len())
                .map(|at| self.side(segment, at, bundle, &mut builder, &mut policies))
                .collect::<Result<Vec<_>, _>>()?;
            self.add_links(segment, &sides, bundle, &mut builder)?;
        }
        for router in self.nodes.iter().filter_map(|node| node.router) {
            policies.add_unattached(router, self.options, &mut builder, self.remarks)?;
        }
        self.add_tunnels(&mut builder, &segments);
        Ok(builder.build()?)
    }

    fn interface(&self, end: &End<'a>) -> Option<(&'a Router, &'a Interface)> {
        self.nodes[end.node].router.zip(end.interface)
    }

    fn label(&self, segment: &Segment) -> String {
        let names = segment
            .ends
            .iter()
            .take(2)
            .map(|end| &*self.nodes[end.node].name);
        names.collect::<Vec<_>>().join("-")
    }

    /// Logical interfaces on one port fail together, so they share a risk group.
    fn group_by_port(&mut self, segments: &mut [Segment<'a>]) {
        let mut on_port = FxHashMap::<_, Vec<&mut End>>::default();
        for end in segments.iter_mut().flat_map(|segment| &mut segment.ends) {
            if let Some((router, interface)) = self.interface(end) {
                end.srlgs.extend(interface.srlgs.iter().cloned());
                let port = format!("{}:{}", router.name, router.port_of(interface).name);
                on_port.entry(port).or_default().push(end);
            }
        }
        for (port, ends) in on_port.into_iter().filter(|(_, ends)| ends.len() > 1) {
            for end in ends {
                let what =
                    "links that share a port: each has its whole rate, and they fail together";
                self.remarks
                    .approximated(what, end.interface.map_or(end.place, |it| it.place));
                end.srlgs.push(port.clone());
            }
        }
    }

    /// How many members an end's bundle has.
    fn members(&self, end: &End<'a>) -> Option<u32> {
        let (router, interface) = self.interface(end)?;
        Some(router.members(router.port_of(interface)).count() as u32).filter(|&count| count > 0)
    }

    /// A member comes up only if both ends have it.
    fn bundle(&mut self, segment: &Segment<'a>) -> Option<Bundle> {
        let [a, b] = &segment.ends[..] else {
            return None;
        };
        let members = [a, b]
            .into_iter()
            .filter_map(|end| self.members(end))
            .min()?;
        let mut least = 1;
        for end in [a, b] {
            let Some((router, interface)) = self.interface(end) else {
                continue;
            };
            let port = router.port_of(interface);
            least = least.max(port.min_members.unwrap_or(1));
            if self.members(end).is_some_and(|own| own > members) {
                let what = "bundles with more members than the far end, whose number is used";
                self.remarks.add(Section::Check, what, port.place);
            }
            let speeds: Vec<_> = router.members(port).map(|member| member.speed).collect();
            if speeds.windows(2).any(|pair| pair[0] != pair[1]) {
                self.remarks
                    .approximated("members of unequal speeds, as equal ones", port.place);
            }
        }
        Some(Bundle::new(members, least.min(members)))
    }

    /// The rate that an end's own sources give it.
    fn stated_capacity(&self, end: &End<'a>, bundle: Option<Bundle>) -> Option<BitRate> {
        let configured = || {
            let (router, interface) = self.interface(end)?;
            let up = bundle.zip(self.members(end));
            let share = up.map_or(1.0, |(bundle, own)| {
                f64::from(bundle.members) / f64::from(own)
            });
            Some(BitRate(
                round(router.rate(interface)?.0 * share, 12).max(1.0),
            ))
        };
        end.capacity.or_else(configured)
    }

    fn capacity(
        &mut self,
        segment: &Segment<'a>,
        end: &End<'a>,
        bundle: Option<Bundle>,
    ) -> Result<BitRate, Fault> {
        let far = segment
            .ends
            .iter()
            .find(|other| other.node != end.node)
            .unwrap_or(end);
        let label = format!(
            "{} to {}",
            self.nodes[end.node].name, self.nodes[far.node].name
        );
        if let Some(capacity) = self.stated_capacity(end, bundle) {
            let declared = self.interface(end).filter(|(_, it)| it.bandwidth.is_some());
            if let Some((_, interface)) = declared.filter(|_| end.capacity.is_none()) {
                let what = "capacities from a `bandwidth` statement, and not the port's speed";
                self.remarks.add(Section::Assumed, what, interface.place);
            }
            return Ok(capacity);
        }
        let far = segment
            .ends
            .iter()
            .find_map(|it| self.stated_capacity(it, bundle));
        if let Some(capacity) = far {
            self.summary.count(
                Section::Assumed,
                "interfaces given the speed of their far end",
                label,
            );
            return Ok(capacity);
        }
        let Some(default) = self.options.default_capacity else {
            return Err(Fault::new(format!(
                "no file gives the speed of {label}; add a CSV of `from,to,capacity`, or give \
                 --default-capacity, such as --default-capacity 10Gbps"
            )));
        };
        let note = format!("interfaces without a speed, given {default}");
        self.summary.count(Section::Assumed, &note, label);
        Ok(BitRate(
            default.0 * bundle.map_or(1.0, |it| it.members.into()),
        ))
    }

    fn side(
        &mut self,
        segment: &Segment<'a>,
        at: usize,
        bundle: Option<Bundle>,
        builder: &mut NetworkBuilder,
        policies: &mut Policies,
    ) -> Result<Side, Fault> {
        let end = &segment.ends[at];
        let mut direction = Direction::new(self.capacity(segment, end, bundle)?);
        direction.metric = end.metric.max(1);
        direction.te = end.te.settings(direction.capacity, direction.metric);
        if end.metric == 0 {
            self.remarks
                .approximated("metrics of 0, raised to 1", end.place);
        }
        let stated = |end: &End| end.delay.or(end.interface.and_then(|it| it.delay));
        direction.delay = stated(end).or_else(|| segment.ends.iter().find_map(stated));
        if direction.delay.is_none() {
            let is_placed = segment
                .ends
                .iter()
                .all(|it| self.nodes[it.node].position.is_some());
            direction.delay = self.options.default_delay.filter(|_| !is_placed);
            let note = match is_placed {
                true => "delays from the coordinates, at 5 us/km".into(),
                false => format!(
                    "links without a delay, a length or coordinates, given {} (--default-delay)",
                    direction.delay.unwrap_or_default()
                ),
            };
            if at == 0 {
                self.summary
                    .count(Section::Assumed, &note, self.label(segment));
            }
        }
        let Some((router, interface)) = self.interface(end) else {
            return Ok((direction, None));
        };
        let port = router.port_of(interface);
        let mut names = interface.policies.iter().chain(&port.policies);
        let policy: Option<&Policy> =
            names.find_map(|name| router.policies.iter().find(|it| it.name == *name));
        let own = interface.shape.filter(|_| port.name != interface.name);
        let shapers: Vec<_> = ([port.shape, own].into_iter().flatten())
            .filter(|&limit| limit != Limit::Share(1.0))
            .collect();
        let shaped = (!shapers.is_empty()).then(|| shaped(policy, &shapers, direction.capacity));
        if let Some(policy) = shaped.as_ref().or(policy) {
            direction.policy =
                policies.add(router, policy, direction.capacity, builder, self.remarks)?;
            if bundle.is_some_and(|it| it.members > 1) {
                self.remarks
                    .approximated("the queues of a bundle's members, as one set", port.place);
            }
        }
        Ok((
            direction,
            Some(tidy(&interface.name)).filter(|name| !name.is_empty()),
        ))
    }

    /// A LAN becomes a switch, with a link from each router at that router's metric less 1, and
    /// back at 1. That cannot be done with a metric of 1, and then each pair gets a link.
    fn add_links(
        &mut self,
        segment: &Segment,
        sides: &[Side],
        bundle: Option<Bundle>,
        builder: &mut NetworkBuilder,
    ) -> Result<(), Fault> {
        let ends = &segment.ends;
        let link = |joined: &Self, from: usize, to: NodeId, sides: [Side; 2], on: &[&End]| {
            let [(forward, near), (reverse, far)] = sides;
            let mut link = LinkSpec::new(NodeId::new(from), to, forward.capacity);
            (link.forward, link.reverse) = (forward, Some(reverse));
            link.interface_names = [near, far];
            link.srlgs = on
                .iter()
                .flat_map(|end| &end.srlgs)
                .map(|it| tidy(it))
                .collect();
            link.srlgs.retain(|name| !name.is_empty());
            link.affinities = joined.affinities_of(on);
            link
        };
        if ends.len() > 2 && ends.iter().all(|end| end.metric > 1) {
            let what = "LANs, as a switch that is one more node";
            self.remarks.approximated(what, ends[0].place);
            let name = (1..)
                .map(|number| format!("{}{number}", Node::LAN))
                .find(|it| builder.find_node(it).is_none());
            let switch = builder.add_node(&name.unwrap_or_default(), None)?;
            for (end, (direction, name)) in ends.iter().zip(sides) {
                let (mut there, mut back) = (*direction, Direction::new(direction.capacity));
                there.metric -= 1;
                there.te.metric = there.te.metric.map(|metric| (metric - 1).max(1));
                back.delay = Some(Seconds(0.0));
                builder.add_link(link(
                    self,
                    end.node,
                    switch,
                    [(there, name.clone()), (back, None)],
                    &[end],
                ))?;
            }
            return Ok(());
        }
        if ends.len() > 2 {
            let what = "LANs with a metric of 1, as a link between each pair: this overstates \
                        their capacity";
            self.remarks.add(Section::Check, what, ends[0].place);
        }
        for (a, b) in (0..ends.len()).flat_map(|a| (a + 1..ends.len()).map(move |b| (a, b))) {
            let both = [sides[a].clone(), sides[b].clone()];
            let mut link = link(
                self,
                ends[a].node,
                NodeId::new(ends[b].node),
                both,
                &[&ends[a], &ends[b]],
            );
            link.bundle = bundle;
            link.name = segment.name.clone().filter(|_| ends.len() == 2);
            builder.add_link(link)?;
        }
        Ok(())
    }
}
