//! The named attributes of nodes and edges, which mean the same in every graph format.

mod figures;
mod srlgs;
mod status;

use std::borrow::Cow;
use std::hash::BuildHasher;

use flowplan_topology::sheet::{self, Dimension, Side, labels_total};
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use self::status::given as given_status;
use crate::Options;
use crate::draft::{Draft, Edge, Node, OwnUnit};
use crate::error::Fault;
use crate::heading::{self, Heading, Headings, Meaning};
use crate::limits::{MAX_ATTRIBUTES, MAX_VALUE_LENGTH};
use crate::quantity::degrees;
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
    pub fn of(element: &Element, except: &[&str], headings: &mut Headings) -> Self {
        let mut attributes = Self::new(element.line);
        let mut places = FxHashMap::default();
        for child in element.children.iter().flat_map(members) {
            let value = child.value();
            // NetworkX marks a list of one item, and writes an empty one as text.
            let is_mark = ["", "_networkx_list_start", "[]", "()"].contains(&&*value);
            if is_mark
                || except
                    .iter()
                    .any(|key| child.name.eq_ignore_ascii_case(key))
            {
                continue;
            }
            let place = *places.entry(&child.name).or_insert(attributes.unread.len());
            match attributes.unread.get_mut(place) {
                Some(list) => list.text.to_mut().extend([",", &value]),
                None => attributes.push(headings.get(&child.name), value),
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
        // `Link (Mbps)` is a capacity, and no name.
        let is_named = |a: &Attribute, name: &str| {
            a.heading.name() == name && !matches!(a.heading.meaning(), Meaning::Figure(_))
        };
        let position = |name: &&str| self.unread.iter().position(|a| is_named(a, name));
        let is_given = |a: &Attribute| a.heading.is_given() && names.contains(&a.heading.name());
        let given = self.unread.iter().position(is_given);
        self.remove(given.or_else(|| names.iter().find_map(position)))
    }

    fn remove(&mut self, position: Option<usize>) -> Result<Option<Attribute<'a>>, Fault> {
        if self.unread.len() > MAX_ATTRIBUTES {
            let cause = format!("there are more attributes than the limit of {MAX_ATTRIBUTES}");
            return Err(Fault::at(self.line, cause));
        }
        let attribute = position.map(|position| self.unread.remove(position));
        attribute
            .iter()
            .try_for_each(|attribute| self.check_length(attribute))?;
        Ok(attribute)
    }

    fn check_length(&self, attribute: &Attribute) -> Result<(), Fault> {
        if attribute.text.len() <= MAX_VALUE_LENGTH {
            return Ok(());
        }
        let name = attribute.heading.written();
        Err(Fault::at(
            self.line,
            format!("`{name}` is over the limit of {MAX_VALUE_LENGTH} bytes"),
        ))
    }

    /// Removes the first attribute of this meaning.
    fn meaning(&mut self, meaning: Meaning) -> Result<Option<Attribute<'a>>, Fault> {
        self.remove(
            self.unread
                .iter()
                .position(|a| a.heading.meaning() == meaning),
        )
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

    fn degrees(&mut self, names: &[&str], hemispheres: [char; 2]) -> Result<Option<f64>, Fault> {
        let attribute = self.figure(names)?;
        (attribute.map(|a| degrees(a.heading.written(), &a.text, hemispheres, self.line)))
            .transpose()
    }

    fn leave_out(self, what: &str, summary: &mut Summary) {
        for attribute in self.unread {
            let what = match attribute.heading.meaning() {
                Meaning::OtherFigure => {
                    "prices and other figures (--column 'HEADING=capacity' and the like)"
                }
                _ => what,
            };
            summary.list(Section::LeftOut, what, attribute.heading.written());
            // In capitals, `US` and `MI` are places.
            if attribute.heading.meaning() == Meaning::Other
                && attribute.text.len() <= "miles".len()
                && attribute.text.chars().all(char::is_lowercase)
                && matches!(
                    Dimension::of(&attribute.text),
                    Some(Dimension::Time | Dimension::Length)
                )
            {
                let note = "left out, though they may hold units (--column 'HEADING=unit')";
                summary.list(Section::Check, note, attribute.heading.written());
            }
        }
    }

    pub fn graph_name(mut self) -> Result<Option<String>, Fault> {
        self.text(heading::LABEL)
    }

    pub fn add_node(
        mut self,
        id: String,
        options: &Options,
        draft: &mut Draft,
    ) -> Result<(), Fault> {
        let node = Node {
            out_of_service: self.out_of_service(false, options, draft)?,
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
            self.degrees(heading::LONGITUDE, ['E', 'W'])?,
            self.degrees(heading::LATITUDE, ['N', 'S'])?,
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

    /// GraphML tells parallel edges apart by `id`, and NetworkX by `key`.
    fn id(&self) -> Option<String> {
        let is_id = |attribute: &&Attribute| ["id", "key"].contains(&attribute.heading.name());
        let ids: Vec<_> = self
            .unread
            .iter()
            .filter(is_id)
            .map(|id| &*id.text)
            .collect();
        (!ids.is_empty()).then(|| ids.join(" "))
    }

    pub fn add_edge(
        mut self,
        [from, to]: [usize; 2],
        directed: bool,
        options: &Options,
        draft: &mut Draft,
    ) -> Result<(), Fault> {
        let out_of_service = self.out_of_service(true, options, draft)?;
        let total = (self.unread.iter())
            .find(|a| a.heading.meaning() != Meaning::Ignored && labels_total(&a.text))
            .map(|attribute| attribute.heading.clone());
        let own_units = self.own_units(&draft.own_units);
        let (id, summary) = (self.id(), &mut draft.summary);
        let srlgs = self.srlgs(summary)?;
        let mut read = |what: &str, attribute: Option<Attribute>| {
            let attribute = attribute.filter(|attribute| !is_missing(&attribute.text))?;
            summary.list(Section::Read, what, attribute.heading.written());
            Some(attribute.text.into_owned())
        };
        let circuit = read("circuits from", self.take(heading::CIRCUIT)?);
        let way = read("directions from", self.meaning(Meaning::Direction)?);
        let mut edge = Edge {
            way: way.and_then(|way| sheet::Heading::parse(&way).way()),
            line: self.line,
            from,
            to,
            directed,
            name: read("link names from", self.take(heading::LINK_NAME)?)
                .or_else(|| circuit.clone()),
            circuit,
            ports: [
                read(
                    "ports, to match the two directions, from",
                    self.meaning(Meaning::Port(Side::From))?,
                ),
                read(
                    "ports, to match the two directions, from",
                    self.meaning(Meaning::Port(Side::To))?,
                ),
            ],
            id,
            total,
            srlgs,
            time: (self.meaning(Meaning::Time)?).map(|time| {
                summary.list(Section::LeftOut, "link attributes", time.heading.written());
                Box::new((time.heading.written().into(), time.text.into()))
            }),
            out_of_service,
            ..Edge::default()
        };
        match self.read_figures(&mut edge, options, summary) {
            // A link that is only planned may well have `TBD` for its capacity.
            Err(_) if edge.out_of_service.is_some() => self.unread.clear(),
            outcome => outcome?,
        }
        let is_read = |own: &OwnUnit| {
            !(self.unread.iter()).any(|a| a.heading.written() == own.heading.written())
        };
        draft
            .own_units
            .extend(own_units.into_iter().filter(is_read));
        if edge.id.is_some() || edge.circuit.is_some() || edge.ports[0].is_some() {
            edge.unread = (self.unread.iter())
                .filter(|a| a.heading.meaning() != Meaning::Ignored && !is_missing(&a.text))
                .map(|a| {
                    (
                        a.heading.clone(),
                        FxBuildHasher.hash_one(a.text.to_lowercase()),
                    )
                })
                .collect();
        }
        self.leave_out("link attributes", summary);
        draft.add_edge(edge)
    }
}

/// The element itself, or what it holds where it only groups other attributes.
fn members(element: &Element) -> &[Element] {
    const GROUPS: [&str; 5] = ["properties", "attributes", "attrs", "data", "metadata"];
    let is_group = GROUPS.contains(&&*element.name)
        && element.children.iter().any(|child| !child.name.is_empty());
    if is_group {
        &element.children
    } else {
        std::slice::from_ref(element)
    }
}

fn is_missing(text: &str) -> bool {
    ["nan", "none", "null", "n/a", "na", "unknown", "-", "tbd"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word))
}
