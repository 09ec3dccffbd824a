//! `nodes` and `links`.

use super::Reader;
use super::fields::{LinkFields, NodeFields, ReverseFields};
use super::flows::unknown_node;
use super::log::Log;
use super::record::{Origin, Record, missing};
use super::value::Names;
use crate::{
    Bundle, Coordinates, Direction, Invalid, LinkSpec, NodeId, PolicyId, Seconds, TeSettings,
    check, limits,
};

impl Reader {
    pub(super) fn read_node(&mut self, fields: &NodeFields, log: &mut Log) {
        let is_sound = !fields.origin.is_faulty;
        let mut fail = |invalid: Invalid| {
            log.error(fields.origin.line_of(&invalid, Origin::default()), invalid)
        };
        // A node with bad coordinates is still added, or every link to it would be an error too.
        let coordinates = match (fields.lat, fields.lon) {
            (Some(lat), Some(lon)) => check::coordinates(Coordinates { lat, lon })
                .map(|()| Some(Coordinates { lat, lon })),
            (Some(_), None) if is_sound => Err(missing("node", "lon")),
            (None, Some(_)) if is_sound => Err(missing("node", "lat")),
            _ => Ok(None),
        };
        let coordinates = coordinates.map_err(&mut fail).unwrap_or_default();
        match fields.name {
            Some(name) => self
                .add_node(name, coordinates, fields.origin.line())
                .and_then(|node| match fields.overload {
                    Some(true) => self.builder.set_overload(node),
                    _ => Ok(()),
                })
                .unwrap_or_else(fail),
            None if is_sound => fail(missing("node", "name")),
            None => {}
        }
    }

    fn add_node(
        &mut self,
        name: &str,
        coordinates: Option<Coordinates>,
        line: u32,
    ) -> Result<NodeId, Invalid> {
        self.is_over_limit |= self.builder.nodes.len() == limits::NODES;
        let node = self.builder.add_node(name, coordinates)?;
        self.lines.nodes.push(line);
        Ok(node)
    }

    pub(super) fn read_link<'a>(
        &mut self,
        mut fields: LinkFields<'a>,
        defaults: &LinkFields<'a>,
        log: &mut Log,
    ) {
        let mut forward = fields.forward();
        let mut reverse = fields.reverse.take().unwrap_or_default();
        // What the link says wins over any default, in both directions.
        reverse.inherit(&forward);
        reverse.inherit(&defaults.reverse.clone().unwrap_or_default());
        for direction in [&mut forward, &mut reverse] {
            direction.inherit(&defaults.forward());
        }
        fields.fill(defaults);
        let is_sound = !fields.origin.is_faulty;
        let line_of = |invalid: &Invalid| fields.origin.line_of(invalid, defaults.origin);
        let [from, to] = [("from", fields.from), ("to", fields.to)].map(|(key, name)| {
            let node = match name {
                Some(name) => self.link_end(key, name, fields.origin.line()),
                None if is_sound => Err(missing("link", key)),
                None => return None,
            };
            node.map_err(|invalid| log.error(line_of(&invalid), invalid))
                .ok()
        });
        let mut direction = |direction: &ReverseFields| {
            let result = self.direction(direction, is_sound);
            result
                .map_err(|invalid| {
                    log.error(
                        direction
                            .origin
                            .node
                            .and_then(|node| node.get(invalid.key()?))
                            .map_or_else(|| line_of(&invalid), |node| node.line),
                        invalid,
                    )
                })
                .ok()?
        };
        let both = direction(&forward).and_then(|forward| Some((forward, direction(&reverse)?)));
        let (Some(from), Some(to)) = (from, to) else {
            return;
        };
        // Even a faulty link joins its ends, or every path over it would be an error too.
        self.builder.mark_neighbours(from, to);
        let Some((there, back)) = both else { return };
        self.bare_capacities
            .note(fields.origin.line(), forward.capacity);
        self.bare_capacities.note(
            fields.origin.line(),
            reverse.capacity.filter(|_| back.capacity != there.capacity),
        );
        let link = LinkSpec {
            name: fields.name.map(String::from),
            from,
            to,
            forward: there,
            reverse: Some(back),
            srlgs: Names::to_strings(&fields.srlgs),
            affinities: Names::to_strings(&fields.affinities),
            interface_names: [fields.from_interface, fields.to_interface]
                .map(|it| it.map(String::from)),
            bundle: (fields.members.or(fields.min_members.map(|_| 1)))
                .map(|members| Bundle::new(members, fields.min_members.unwrap_or(1))),
        };
        self.is_over_limit |= self.lines.links.len() == limits::LINKS;
        match self.builder.add_link(link) {
            Ok(_) => self.lines.links.push(fields.origin.line()),
            Err(invalid) => log.error(line_of(&invalid), invalid),
        }
    }

    fn link_end(&mut self, key: &'static str, name: &str, line: u32) -> Result<NodeId, Invalid> {
        match self.builder.find_node(name) {
            Some(node) => Ok(node),
            None if self.has_node_list => Err(unknown_node(&self.builder, key, name)),
            None => self.add_node(name, None, line),
        }
    }

    /// Nothing, where the capacity is missing because of an error that is already logged.
    fn direction(
        &self,
        fields: &ReverseFields,
        is_sound: bool,
    ) -> Result<Option<Direction>, Invalid> {
        let policy = fields
            .qos
            .map_or(Ok(PolicyId::FIFO), |name| self.find_policy(name))?;
        let Some(capacity) = fields.capacity else {
            return if is_sound {
                Err(missing("link", "capacity"))
            } else {
                Ok(None)
            };
        };
        fields
            .length
            .map_or(Ok(()), |length| check::length(length.0))?;
        let usual = Direction::new(capacity.value);
        let direction = Direction {
            delay: fields
                .delay
                .or(fields.length.map(|length| Seconds::of_fibre(length.0))),
            buffer: fields.buffer.unwrap_or(usual.buffer),
            metric: fields.metric.unwrap_or(usual.metric),
            overhead: fields.overhead.unwrap_or(usual.overhead),
            loss: fields.loss.map_or(usual.loss, f64::from),
            policy,
            te: TeSettings {
                metric: fields.te_metric.and_then(|metric| metric.0),
                reservable: fields.reservable.unwrap_or(usual.te.reservable),
                rsvp: fields.rsvp.unwrap_or(usual.te.rsvp),
                ti_lfa: fields.ti_lfa.unwrap_or(usual.te.ti_lfa),
            },
            ..usual
        };
        check::direction(&direction).map(|()| Some(direction))
    }

    fn find_policy(&self, name: &str) -> Result<PolicyId, Invalid> {
        let names = self
            .builder
            .policies
            .iter()
            .map(|policy| policy.name.as_str());
        let place = names.clone().position(|known| known == name);
        place
            .map(PolicyId::new)
            .ok_or_else(|| Invalid::unknown("policy", name, names).at_key("qos"))
    }
}

impl<'a> LinkFields<'a> {
    /// The fields that `reverse` can override.
    fn forward(&self) -> ReverseFields<'a> {
        let Self {
            capacity,
            delay,
            length,
            buffer,
            overhead,
            loss,
            metric,
            qos,
            te_metric,
            reservable,
            rsvp,
            ti_lfa,
            origin,
            ..
        } = *self;
        ReverseFields {
            capacity,
            delay,
            length,
            buffer,
            overhead,
            loss,
            metric,
            qos,
            te_metric,
            reservable,
            rsvp,
            ti_lfa,
            origin,
        }
    }
}

impl ReverseFields<'_> {
    /// Fills the gaps from `base`, but a length of its own wins over an inherited delay.
    fn inherit(&mut self, base: &Self) {
        let own_delay = self.length.map(|_| self.delay);
        self.fill(base);
        self.delay = own_delay.unwrap_or(self.delay);
    }
}
