//! The named attributes of nodes and edges, which mean the same in every graph format.

use std::borrow::Cow;

use crate::draft::{Amount, Draft, Edge, Node};
use crate::error::Fault;
use crate::heading::{self, Heading};
use crate::limits::{MAX_ATTRIBUTES, MAX_VALUE_LENGTH};
use crate::quantity::{Measure, line_rate, non_negative, number};
use crate::summary::{Section, Summary};
use crate::syntax::Element;

/// The attributes of one node or edge that have not been read yet.
pub(crate) struct Attributes<'a> {
    line: usize,
    unread: Vec<Attribute<'a>>,
}

struct Attribute<'a> {
    heading: Heading,
    text: Cow<'a, str>,
}

impl<'a> Attributes<'a> {
    pub fn new(line: usize) -> Self {
        Self {
            line,
            unread: Vec::new(),
        }
    }

    /// The children of a GML or JSON element. A repeated key is GML's way to write a list.
    pub fn of(element: &Element, except: &[&str]) -> Self {
        let mut attributes = Self::new(element.line);
        for items in element.children.chunk_by(|a, b| a.name == b.name) {
            let name = &items[0].name;
            if !except.iter().any(|key| name.eq_ignore_ascii_case(key)) {
                let values = items.iter().map(Element::value);
                let values: Vec<_> = values.filter(|v| v != "_networkx_list_start").collect();
                attributes.push(Heading::new(name), values.join(","));
            }
        }
        attributes
    }

    pub fn push(&mut self, heading: Heading, text: impl Into<Cow<'a, str>>) {
        let text = text.into();
        // One past the limit is kept, so that reading can tell that it was passed.
        if !text.is_empty() && self.unread.len() <= MAX_ATTRIBUTES {
            self.unread.push(Attribute { heading, text });
        }
    }

    pub fn push_default(&mut self, heading: &Heading, text: &'a str) {
        if !self
            .unread
            .iter()
            .any(|own| own.heading.name() == heading.name())
        {
            self.push(heading.clone(), text);
        }
    }

    /// Removes the attribute that has the earliest of these names.
    fn take(&mut self, names: &[&str]) -> Result<Option<Attribute<'a>>, Fault> {
        if self.unread.len() > MAX_ATTRIBUTES {
            let cause = format!("there are more attributes than the limit of {MAX_ATTRIBUTES}");
            return Err(Fault::at(self.line, cause));
        }
        let position = |name: &&str| self.unread.iter().position(|a| a.heading.name() == *name);
        let Some(position) = names.iter().find_map(position) else {
            return Ok(None);
        };
        let attribute = self.unread.remove(position);
        if attribute.text.len() > MAX_VALUE_LENGTH {
            let name = attribute.heading.written();
            let cause = format!("`{name}` is over the limit of {MAX_VALUE_LENGTH} bytes");
            return Err(Fault::at(self.line, cause));
        }
        Ok(Some(attribute))
    }

    fn text(&mut self, names: &[&str]) -> Result<Option<String>, Fault> {
        Ok(self
            .take(names)?
            .map(|attribute| attribute.text.into_owned()))
    }

    /// As [`take`](Self::take), but passes over the words that stand for a missing number.
    fn figure(&mut self, names: &[&str]) -> Result<Option<Attribute<'a>>, Fault> {
        self.unread
            .retain(|a| !(names.contains(&a.heading.name()) && is_missing(&a.text)));
        self.take(names)
    }

    fn amount(
        &mut self,
        measure: Measure,
        what: &str,
        names: &[&str],
        summary: &mut Summary,
    ) -> Result<Option<Amount>, Fault> {
        let Some(Attribute { heading, text }) = self.figure(names)? else {
            return Ok(None);
        };
        summary.list(Section::Read, what, heading.written());
        let own_unit = match measure {
            Measure::Rate => self.text(heading::RATE_UNIT)?,
            Measure::Delay | Measure::Length => None,
        };
        let unit = own_unit.as_deref().or(heading.unit());
        (measure.amount(heading.written(), &text, unit, self.line)).map(Some)
    }

    fn degrees(&mut self, names: &[&str]) -> Result<Option<f64>, Fault> {
        let attribute = self.figure(names)?;
        (attribute.map(|a| number(a.heading.written(), &a.text, self.line))).transpose()
    }

    fn leave_out(self, what: &str, summary: &mut Summary) {
        for attribute in self.unread {
            summary.list(Section::LeftOut, what, attribute.heading.written());
        }
    }

    pub fn graph_name(mut self) -> Result<Option<String>, Fault> {
        self.text(heading::LABEL)
    }

    pub fn add_node(mut self, id: String, draft: &mut Draft) -> Result<(), Fault> {
        let node = Node {
            label: self.text(heading::LABEL)?,
            position: self.position(draft)?,
            junction: self
                .text(heading::JUNCTION)?
                .is_some_and(|flag| flag == "1"),
            id,
            ..Node::default()
        };
        draft.add_node(node, self.line)?;
        self.leave_out("node attributes", &mut draft.summary);
        Ok(())
    }

    fn position(&mut self, draft: &mut Draft) -> Result<Option<(f64, f64)>, Fault> {
        let (lon, lat) = (
            self.degrees(heading::LONGITUDE)?,
            self.degrees(heading::LATITUDE)?,
        );
        if let Some(position) = lon.zip(lat) {
            draft.in_degrees = true;
            return Ok(Some(position));
        }
        let Some(pair) = self.text(heading::POSITION)? else {
            return Ok(None);
        };
        let axis = |text: &str| text.trim_matches(['(', ')', '[', ']', ' ']).parse().ok();
        let position = pair.split_once(',').and_then(|(x, y)| axis(x).zip(axis(y)));
        match position {
            Some(_) => draft
                .summary
                .note(Section::Assumed, "`pos` is [longitude, latitude]"),
            None => draft
                .summary
                .list(Section::LeftOut, "node attributes", "pos"),
        }
        Ok(position)
    }

    pub fn add_edge(
        mut self,
        [from, to]: [usize; 2],
        directed: bool,
        draft: &mut Draft,
    ) -> Result<(), Fault> {
        let summary = &mut draft.summary;
        let srlgs = self.text(heading::SRLGS)?.unwrap_or_default();
        let srlgs = srlgs
            .split([',', ';', '|'])
            .map(str::trim)
            .filter(|name| !name.is_empty());
        let circuit = self.text(heading::CIRCUIT)?;
        let edge = Edge {
            line: self.line,
            from,
            to,
            directed,
            name: self.text(heading::LINK_NAME)?.or_else(|| circuit.clone()),
            circuit,
            capacity: self.capacity(summary)?,
            delay: self.amount(Measure::Delay, "delays from", heading::DELAY, summary)?,
            length: self.amount(Measure::Length, "lengths from", heading::LENGTH, summary)?,
            metric: self.metric(summary)?,
            srlgs: srlgs.map(str::to_owned).collect(),
            ..Edge::default()
        };
        self.leave_out("link attributes", summary);
        draft.add_edge(edge)
    }

    fn metric(&mut self, summary: &mut Summary) -> Result<Option<f64>, Fault> {
        let Some(Attribute { heading, text }) = self.figure(heading::METRIC)? else {
            return Ok(None);
        };
        summary.list(Section::Read, "IGP metrics from", heading.written());
        non_negative(heading.written(), &text, self.line).map(Some)
    }

    fn capacity(&mut self, summary: &mut Summary) -> Result<Option<Amount>, Fault> {
        // The Topology Zoo gives a speed up to three times: raw, as a number and a prefix, and in
        // a label. Where it has no raw one, the number may be a range, and then says nothing.
        if let Some(prefix) = self.text(heading::SPEED_PREFIX)?
            && let Some(speed) = self.text(&["linkspeed"])?
            && !self
                .unread
                .iter()
                .any(|a| a.heading.name() == heading::RAW_SPEED)
            && let Some(rate) = line_rate(&format!("{speed} {prefix}bps"))
        {
            summary.list(Section::Read, "capacities from", "LinkSpeed");
            return Ok(Some(Amount::Known(rate)));
        }
        if let Some(stated) =
            self.amount(Measure::Rate, "capacities from", heading::CAPACITY, summary)?
        {
            return Ok(Some(stated));
        }
        let labelled = self
            .unread
            .iter()
            .enumerate()
            .find_map(|(position, attribute)| {
                let is_label = heading::SPEED_LABEL.contains(&attribute.heading.name());
                Some((position, is_label.then(|| line_rate(&attribute.text))??))
            });
        Ok(labelled.map(|(position, rate)| {
            let label = self.unread.remove(position).text;
            summary.list(
                Section::Assumed,
                "capacities are the line rates of the labels",
                &label,
            );
            Amount::Known(rate)
        }))
    }
}

fn is_missing(text: &str) -> bool {
    ["nan", "none", "null", "n/a", "na", "unknown", "-"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word))
}
