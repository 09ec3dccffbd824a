//! One reader for each format, and the choice among them by content.

mod declared;
mod foreign;
mod gml;
mod graphml;
mod link_list;
mod node_link;
mod pyntm;
mod repetita;
mod sndlib;
mod spellings;

use std::fmt;

use flowplan_topology::sheet::Numbers;

use crate::Options;
use crate::draft::Draft;
use crate::error::Fault;
use crate::heading::Headings;
use crate::summary::Section;
use crate::syntax::{self, Element};

const GROUPS: &str = "groups, whose nodes are kept";
const LATER_GRAPHS: &str = "graphs after the first";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    GraphMl,
    Gml,
    NodeLink,
    Repetita,
    PyNtm,
    SndlibNative,
    SndlibXml,
    LinkList,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::GraphMl => "GraphML",
            Self::Gml => "GML",
            Self::NodeLink => "node-link JSON",
            Self::Repetita => "REPETITA",
            Self::PyNtm => "pyNTM",
            Self::SndlibNative => "SNDlib native",
            Self::SndlibXml => "SNDlib XML",
            Self::LinkList => "CSV",
        })
    }
}

/// Reads a file of any format that may hold a topology.
pub(crate) fn read(text: &str, options: &Options) -> Result<(Format, Draft), Fault> {
    let mut headings = Headings::new(options);
    headings.check_meanings()?;
    let read = match marked(text, &mut headings)? {
        Some(read) => read,
        None if text
            .lines()
            .any(|line| line.trim_start().starts_with("links:")) =>
        {
            let other = || {
                foreign::refusal(
                    "YAML (if it is meant as a network file, `flowplan check` says what is wrong)",
                )
            };
            return Err(foreign::own_file(text).unwrap_or_else(other));
        }
        None => (Format::LinkList, link_list::read(text, &mut headings)?),
    };
    headings.check_used()?;
    Ok(read)
}

/// Reads a file of a format that marks itself, which a plain table does not.
pub(crate) fn read_marked(text: &str) -> Result<Option<(Format, Draft)>, Fault> {
    marked(text, &mut Headings::new(&Options::default()))
}

fn marked(text: &str, headings: &mut Headings) -> Result<Option<(Format, Draft)>, Fault> {
    if let Some(format) = foreign::of_text(text) {
        return Err(foreign::refusal(format));
    }
    let mut lines = text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with("//"));
    let (format, mut draft) = match first.and_then(|line| line.chars().next()) {
        None => return Err(Fault::new("the file is empty")),
        Some('<') => read_xml(&syntax::xml::parse(text)?, headings)?,
        Some('{') => {
            let own = (!text.contains("\"source\"")).then(|| foreign::own_file(text));
            own.flatten().map_or(Ok(()), Err)?;
            (
                Format::NodeLink,
                node_link::read(&syntax::json::parse(text)?, headings)?,
            )
        }
        _ if syntax::gml::recognises(text) => (
            Format::Gml,
            gml::read(&syntax::gml::parse(text)?, headings)?,
        ),
        _ if repetita::recognises(text) => (Format::Repetita, repetita::read(text)?),
        _ if sndlib::native::recognises(text) => {
            (Format::SndlibNative, sndlib::native::read(text)?)
        }
        _ if pyntm::recognises(text) => (Format::PyNtm, pyntm::read(text, headings)?),
        _ => return Ok(None),
    };
    declared::add_comments(&mut draft.stated, text);
    Ok(Some((format, draft)))
}

fn read_xml(document: &Element, headings: &mut Headings) -> Result<(Format, Draft), Fault> {
    let root = document.children.first().unwrap_or(document);
    if let Some(root) = document.child("graphml") {
        Ok((Format::GraphMl, graphml::read(root, headings)?))
    } else if sndlib::xml::recognises(root) {
        Ok((Format::SndlibXml, sndlib::xml::read(root)?))
    } else {
        Err(foreign::refusal(&foreign::of_xml(root)))
    }
}

/// The numbered, trimmed lines that are neither empty nor `#` comments.
fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    ((1..).zip(text.lines().map(str::trim)))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// The nodes that these keys of an edge name.
fn ends(edge: &Element, keys: [&str; 2], draft: &Draft) -> Result<[usize; 2], Fault> {
    let end = |name| draft.listed_node(&edge.require(name)?, edge.line);
    Ok([end(keys[0])?, end(keys[1])?])
}

/// A file of demands alone need not list its nodes; the topology that it is for will check them.
fn demand_end(draft: &mut Draft, id: &str, line: usize) -> Result<usize, Fault> {
    if draft.edges.is_empty() {
        draft.named_node(id, line)
    } else {
        draft.listed_node(id, line)
    }
}

fn leave_out<'a>(draft: &mut Draft, what: &str, elements: impl IntoIterator<Item = &'a Element>) {
    for element in elements {
        draft.summary.count(
            Section::LeftOut,
            what,
            format_args!("line {}", element.line),
        );
    }
}

/// Formats that require a position write 0, 0 for none.
fn unless_origin(position: (f64, f64)) -> Option<(f64, f64)> {
    (position != (0.0, 0.0)).then_some(position)
}

fn note_decimal_point(numbers: &Numbers, draft: &mut Draft) {
    if numbers.has_assumed_point() {
        draft.summary.note(
            Section::Assumed,
            "the point in numbers such as 1.234 is a decimal point",
        );
    }
}
