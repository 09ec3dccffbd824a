//! Tells whether a file's edges are whole links or single directions, and which are in service.

use flowplan_topology::sheet::{Statement, Status, StatusColumn, Way};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{pairing, repeats};
use crate::Options;
use crate::attributes::given_status;
use crate::draft::{Draft, Edge};
use crate::error::Fault;
use crate::heading::Meaning;
use crate::summary::Section;

const EITHER: &str = "give --edges directions if each is one direction of a link, or --edges links if each is a link";

/// Marks the edges that are directions, and removes those that repeat or carry nothing.
pub(crate) fn resolve(draft: &mut Draft, options: &Options) -> Result<(), Fault> {
    refuse_unknown_statuses(draft)?;
    read_blank_statuses(draft, options)?;
    check_statements(draft)?;
    refuse_samples(draft)?;
    follow_ways(&mut draft.edges);
    repeats::refuse_totals(draft)?;
    repeats::merge(draft)?;
    match options.directed {
        Some(directed) => draft
            .edges
            .iter_mut()
            .for_each(|edge| edge.directed = directed),
        None => find_directions(draft)?,
    }
    remove_idle(draft)
}

/// Names several at once, with those that are understood, so that one more run is enough.
fn refuse_unknown_statuses(draft: &Draft) -> Result<(), Fault> {
    let Some((line, heading, first)) = draft.unknown_statuses.first() else {
        return Ok(());
    };
    let distinct = |words: &mut dyn Iterator<Item = &String>| {
        let mut seen = FxHashSet::default();
        let quoted = words
            .filter(|word| seen.insert(*word))
            .take(5)
            .map(|word| format!("`{word}`"));
        quoted.collect::<Vec<_>>().join(", ")
    };
    let unknown = distinct(&mut draft.unknown_statuses.iter().map(|(.., text)| text));
    let idle = match distinct(&mut draft.edges.iter().flat_map(|edge| &edge.out_of_service)) {
        idle if idle.is_empty() => idle,
        idle => format!(" (known not to be: {idle})"),
    };
    let cause = format!(
        "`{heading}` has {unknown}, which may or may not be in service{idle}; give --in-service \
         '{first}' or --out-of-service '{first}'"
    );
    Err(Fault::at(*line, cause))
}

/// Where a column says that some edges work, a blank in it may say that the others do not.
fn read_blank_statuses(draft: &mut Draft, options: &Options) -> Result<(), Fault> {
    const BLANK: &str = "blank";
    for column in std::mem::take(&mut draft.status_columns) {
        let heading = column.heading.written();
        let is_flag = column.heading.meaning() == Meaning::Status(StatusColumn::Flag(true));
        let blanks = (draft.edges.iter_mut().enumerate()).filter(|(index, edge)| {
            column.says_working
                && edge.out_of_service.is_none()
                && column.edges.binary_search(index).is_err()
        });
        for (_, edge) in blanks {
            match given_status(BLANK, options) {
                Some(Status::OutOfService) => edge.out_of_service = Some(BLANK.into()),
                Some(_) => {}
                None if is_flag && column.has_only_ticks => {
                    edge.out_of_service = Some(BLANK.into())
                }
                None if is_flag && !column.says_idle => {
                    let cause = format!(
                        "`{heading}` is blank here and never says no, so a blank may mean no; give \
                         --in-service {BLANK} or --out-of-service {BLANK}"
                    );
                    return Err(Fault::at(edge.line, cause));
                }
                None => draft.summary.count(
                    Section::Check,
                    &format!(
                        "`{heading}` is blank, and read as working (--out-of-service {BLANK})"
                    ),
                    format_args!("line {}", edge.line),
                ),
            }
        }
    }
    Ok(())
}

/// Holds the figures against what titles, comments and footnotes say of their direction.
fn check_statements(draft: &mut Draft) -> Result<(), Fault> {
    let says = |statement| draft.stated.line_of(statement);
    let is_one_way = says(Statement::OneWay).is_some();
    let delay = draft
        .edges
        .iter()
        .find_map(|edge| edge.plain_delay.as_ref());
    if let Some((line, heading)) = says(Statement::RoundTrip).zip(delay) {
        let heading = heading.written();
        if !is_one_way {
            let cause = format!(
                "this line speaks of round trips, so `{heading}` may be one; give --column \
                 '{heading}=rtt' if it is, and --column '{heading}=delay' if it is one way"
            );
            return Err(Fault::at(line as usize, cause));
        }
        let note = format!(
            "line {line} speaks of round trips, and `{heading}` is read as one way (--column '{heading}=rtt')"
        );
        draft.summary.note(Section::Check, note);
    }
    if let Some(line) = says(Statement::BothWays).filter(|_| !is_one_way) {
        let note = format!(
            "line {line} speaks of both directions, and each direction gets the whole capacity"
        );
        draft.summary.note(Section::Check, note);
    }
    Ok(())
}

/// A link that was polled at several times is no set of parallel links.
fn refuse_samples(draft: &Draft) -> Result<(), Fault> {
    let mut seen = FxHashMap::default();
    for edge in &draft.edges {
        let Some((heading, time)) = edge.time.as_deref() else {
            continue;
        };
        let (first, line) = *seen
            .entry((edge.from, edge.to, &edge.name, &edge.ports))
            .or_insert((time, edge.line));
        if first != time {
            let cause = format!(
                "{} repeats line {line} at another `{heading}`; keep the rows of one time, or give \
                 --column '{heading}=ignore' if they are parallel links",
                draft.edge_label(edge)
            );
            return Err(Fault::at(edge.line, cause));
        }
    }
    Ok(())
}

/// A row marked `reverse` is the way back, whichever end it is written from.
fn follow_ways(edges: &mut [Edge]) {
    let is_forward = |edge: &&Edge| matches!(edge.way, Some(Way::Forward | Way::Down));
    let forward: FxHashSet<_> = edges
        .iter()
        .filter(is_forward)
        .map(|edge| (edge.from, edge.to))
        .collect();
    for edge in edges
        .iter_mut()
        .filter(|edge| edge.way.is_some_and(|way| way != Way::Both))
    {
        edge.directed = true;
        if matches!(edge.way, Some(Way::Reverse | Way::Up))
            && !forward.contains(&(edge.to, edge.from))
        {
            (edge.from, edge.to) = (edge.to, edge.from);
            edge.ports.reverse();
        }
    }
}

fn find_directions(draft: &mut Draft) -> Result<(), Fault> {
    for index in pairing::same_link(&draft.edges, draft.is_simple) {
        draft.edges[index].directed = true;
    }
    let free = || {
        draft
            .edges
            .iter()
            .filter(|edge| !edge.directed && edge.from != edge.to)
    };
    let mut counts = FxHashMap::<_, usize>::default();
    free().for_each(|edge| *counts.entry((edge.from, edge.to)).or_default() += 1);
    let is_told_apart =
        |edge: &Edge| edge.circuit.is_some() || edge.ports.iter().all(Option::is_some);
    let Some(first) = free().next() else {
        return Ok(());
    };
    if counts
        .iter()
        .all(|(&(from, to), count)| counts.get(&(to, from)) == Some(count))
    {
        let why = if draft.is_undirected {
            "the file says that it is undirected"
        } else {
            "they name different circuits or ports"
        };
        if draft.is_undirected || free().all(is_told_apart) {
            return Err(Fault::at(
                first.line,
                format!("every edge has one back, but {why}; {EITHER}"),
            ));
        }
        draft.edges.iter_mut().for_each(|edge| edge.directed = true);
        return Ok(());
    }
    let working = || free().filter(|edge| edge.out_of_service.is_none());
    let ends: FxHashSet<_> = working().map(|edge| (edge.from, edge.to)).collect();
    let mirrored: Vec<_> = working()
        .filter(|edge| ends.contains(&(edge.to, edge.from)))
        .collect();
    let is_unclear =
        |edge: &&&Edge| !draft.is_undirected && edge.name.is_none() && !is_told_apart(edge);
    if let Some(edge) = mirrored.iter().find(is_unclear) {
        let cause = format!(
            "{} is listed from both ends, though not every link is; {EITHER}",
            draft.edge_label(edge)
        );
        return Err(Fault::at(edge.line, cause));
    }
    let labels: Vec<_> = mirrored
        .iter()
        .filter(|edge| edge.from < edge.to)
        .map(|edge| draft.edge_label(edge))
        .collect();
    let is_all_twice =
        counts.len() > 1 && counts.values().all(|&count| count == 2) && !free().any(is_told_apart);
    for label in labels {
        let note =
            "edges with an edge back, read as parallel links (--edges directions joins them)";
        draft.summary.count(Section::Check, note, label);
    }
    if is_all_twice {
        let note = "every link is listed twice, and read as two; if that is once for each direction, the capacity is doubled";
        draft.summary.note(Section::Check, note);
    }
    Ok(())
}

/// A link is out of service if either direction is, or either node.
fn remove_idle(draft: &mut Draft) -> Result<(), Fault> {
    let reason = |edge: &Edge| {
        let of_node = |node: usize| draft.nodes[node].out_of_service.clone();
        (edge.out_of_service.clone())
            .or_else(|| of_node(edge.from))
            .or_else(|| of_node(edge.to))
    };
    if !draft.edges.iter().any(|edge| reason(edge).is_some()) {
        return Ok(());
    }
    let mut is_idle = vec![false; draft.edges.len()];
    let mut notes = Vec::new();
    for (index, back) in pairing::partners(&draft.edges) {
        let both = || [index].into_iter().chain(back);
        if let Some(reason) = both().find_map(|index| reason(&draft.edges[index])) {
            both().for_each(|index| is_idle[index] = true);
            let edge = &draft.edges[index];
            notes.push((
                reason,
                edge.name.clone().unwrap_or_else(|| draft.edge_label(edge)),
            ));
        }
    }
    draft.remove_edges(&is_idle);
    for (reason, link) in &notes {
        draft.summary.count(
            Section::LeftOut,
            "links that are not in service (--in-service keeps them)",
            format_args!("{link} is {reason}"),
        );
        draft
            .summary
            .list(Section::Read, "as not in service", reason);
    }
    match notes.first().filter(|_| draft.edges.is_empty()) {
        Some((reason, _)) => Err(Fault::new(format!(
            "no link is in service; --in-service '{reason}' keeps those that are `{reason}`"
        ))),
        None => Ok(()),
    }
}
