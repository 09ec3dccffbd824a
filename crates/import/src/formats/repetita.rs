//! REPETITA's `.graph` and `.demands` files: counted sections of rows.

use flowplan_topology::sheet::Heading;
use flowplan_topology::{BitRate, Seconds};

use crate::draft::{Amount, Demand, Draft, Edge, Node};
use crate::error::Fault;
use crate::quantity::{non_negative, number};
use crate::summary::Section;

type ReadRow = fn(&mut Draft, &[&str], usize) -> Result<(), Fault>;

/// Each section's keyword, the header under it, and the reader of its rows.
const SECTIONS: [(&str, &str, ReadRow); 3] = [
    ("NODES", "label x y", read_node),
    ("EDGES", "label src dest weight bw delay", read_edge),
    ("DEMANDS", "label src dest bw", read_demand),
];

pub(super) fn recognises(text: &str) -> bool {
    let mut sections = lines(text).map(|(_, line)| section(line));
    // Other formats open with their counts alone, one under the other.
    matches!(
        (sections.next(), sections.next()),
        (Some(Some(_)), None | Some(None)) | (Some(Some((_, 0))), _)
    )
}

/// The numbered lines, without the comments at their ends.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    super::content_lines(text).map(|(number, line)| {
        let mut marks = line.match_indices('#').map(|(at, _)| at);
        let comment = marks.find(|&at| line[..at].ends_with(char::is_whitespace));
        (number, line[..comment.unwrap_or(line.len())].trim_end())
    })
}

/// A line such as `NODES 16`: the position in [`SECTIONS`], and the count of rows.
fn section(line: &str) -> Option<(usize, usize)> {
    let (word, count) = line.split_once(char::is_whitespace)?;
    let index = SECTIONS
        .iter()
        .position(|(keyword, ..)| word.eq_ignore_ascii_case(keyword))?;
    Some((index, count.trim().parse().ok()?))
}

pub(super) fn read(text: &str) -> Result<Draft, Fault> {
    let mut draft = Draft::default();
    draft.rate_unit = Some(BitRate(1e3));
    draft.delay_unit = Some(Seconds(1e-6));
    let mut lines = lines(text).peekable();
    while let Some((start, title)) = lines.next() {
        let (index, announced) =
            section(title).ok_or_else(|| Fault::at(start, "expected NODES, EDGES or DEMANDS"))?;
        let (keyword, header, read_row) = SECTIONS[index];
        let columns = header.split(' ').count();
        if let Some((line, header)) = lines.next_if(|(_, line)| is_header(line)) {
            let figure = if keyword == "DEMANDS" {
                "traffic"
            } else {
                "capacity"
            };
            for heading in header.split_whitespace().take(columns).map(Heading::parse) {
                let figure = if heading.name == "bw" {
                    figure
                } else {
                    &heading.name
                };
                draft.stated.declare(line as u32, figure, &heading.unit);
            }
        }
        let mut found = 0;
        while let Some((line, row)) = lines.next_if(|(_, line)| section(line).is_none()) {
            let cells: Vec<&str> = row.split_whitespace().take(columns + 1).collect();
            if cells.len() != columns {
                return Err(Fault::at(line, format!("a row of {keyword} is `{header}`")));
            }
            read_row(&mut draft, &cells, line)?;
            found += 1;
        }
        if found != announced {
            let cause = format!("{keyword} announces {announced} rows, but {found} follow");
            return Err(Fault::at(start, cause));
        }
    }
    Ok(draft)
}

fn is_header(line: &str) -> bool {
    line.split_whitespace()
        .all(|word| word.parse::<f64>().is_err())
}

fn read_node(draft: &mut Draft, cells: &[&str], line: usize) -> Result<(), Fault> {
    let position = (number("x", cells[1], line)?, number("y", cells[2], line)?);
    let node = Node {
        label: Some(cells[0].to_owned()),
        position: super::unless_origin(position),
        ..Node::new(draft.nodes.len().to_string())
    };
    draft.add_node(node, line).map(drop)
}

fn read_edge(draft: &mut Draft, cells: &[&str], line: usize) -> Result<(), Fault> {
    draft.summary.note(
        Section::LeftOut,
        "edge labels, since each names one direction only",
    );
    draft.add_edge(Edge {
        line,
        from: draft.listed_node(cells[1], line)?,
        to: draft.listed_node(cells[2], line)?,
        directed: true,
        metric: Some(non_negative("weight", cells[3], line)?),
        capacity: Some(Amount::Bare(non_negative("bw", cells[4], line)?)),
        delay: Some(Amount::Bare(non_negative("delay", cells[5], line)?)),
        ..Edge::default()
    })
}

fn read_demand(draft: &mut Draft, cells: &[&str], line: usize) -> Result<(), Fault> {
    let demand = Demand {
        line,
        from: super::demand_end(draft, cells[1], line)?,
        to: super::demand_end(draft, cells[2], line)?,
        name: Some(cells[0].to_owned()),
        rate: Amount::Bare(non_negative("bw", cells[3], line)?),
    };
    draft.add_demand(demand)
}
