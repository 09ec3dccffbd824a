//! Rows that give the same traffic again, which must not be added up as if it flowed at once.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::atomic::Ordering;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::header::Content;
use super::list::List;
use crate::Invalid;
use crate::read::fields::FlowKey;
use crate::read::flows::FlowReader;
use crate::read::log::Log;
use crate::sheet::{Heading, Row, Sheet, Term, labels_statistic, labels_total, looks_like_time};
use crate::text::quoted;

const ONE_TIME: &str =
    "head the column `time` to read a series, or keep the rows of one time or statistic";

/// The headings of columns whose values are other views of the same traffic.
const ALTERNATIVES: [&str; 7] = [
    "scenario",
    "statistic",
    "stat",
    "aggregation",
    "percentile",
    "shift",
    "daypart",
];

/// A hash of the cells in these columns, in any letter case.
fn key(row: &Row, columns: impl IntoIterator<Item = usize>) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    for cell in columns.into_iter().map(|column| row.cell(column)) {
        cell.len().hash(&mut hasher);
        cell.bytes()
            .for_each(|byte| byte.to_ascii_lowercase().hash(&mut hasher));
    }
    hasher.finish()
}

/// Whether a cell starts as `FY25`, `Q1 2026`, `Jan-26`, `Monday` or `evening` does.
fn names_a_period(cell: &str) -> bool {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    const DAYS: &str = "monday tuesday wednesday thursday friday saturday sunday weekday weekend \
        morning afternoon evening night day daytime";
    let (word, rest) = cell.split_at(
        cell.find(|c: char| !c.is_alphabetic())
            .unwrap_or(cell.len()),
    );
    let (word, digits) = (word.to_lowercase(), rest.matches(char::is_numeric).count());
    let is_month = |month: &str| month == word || month[..3] == word && digits >= 2;
    // `Q1` alone is as often a queue.
    MONTHS.split(' ').any(is_month)
        || DAYS.split(' ').any(|day| day == word)
        || matches!((&*word, digits), ("fy" | "cy", 2 | 4) | ("q" | "h", 3 | 5))
}

/// Calls `each` with the flows of a list until it returns something.
fn find_map<T>(list: &List, body: Sheet, mut each: impl FnMut(&Row) -> Option<T>) -> Option<T> {
    let (mut rows, mut row) = (body.rows(), Row::default());
    while rows.read(&mut row) == Ok(true) {
        let is_flow = !row.is_remark() && !row.filled().eq(list.header.filled());
        if let Some(found) = is_flow.then(|| each(&row)).flatten() {
            return Some(found);
        }
    }
    None
}

/// Refuses a list that holds several times but is no series, or each pair's traffic as seen from both ends.
pub(super) fn check_list(list: &List, first: &Row, body: Sheet, reader: FlowReader, log: &mut Log) {
    if !list.time.is_empty() {
        return check_both_ends(list, body, reader, log);
    }
    let columns = || list.columns.iter().enumerate();
    let unread = columns().filter(|(_, column)| column.content == Content::Ignored);
    let (times, others): (Vec<_>, Vec<_>) = unread.map(|(index, _)| index).partition(|&index| {
        let (heading, cell) = (Heading::parse(list.header.cell(index)), first.cell(index));
        let is_alternative = heading.has(Term::Future) || ALTERNATIVES.contains(&&*heading.name);
        heading.is_time() || is_alternative || looks_like_time(cell) || names_a_period(cell)
    });
    let name = |column: usize| match list.header.cell(column) {
        "" => "the first column".into(),
        heading => format!("the column {}", quoted(heading)),
    };
    // An `id` may only number the rows, where a `name` tells two flows apart.
    let names = list.find(Content::Word(FlowKey::Name as usize));
    if names.is_some_and(|column| Heading::parse(list.header.cell(column)).name != "id") {
        return check_both_ends(list, body, reader, log);
    }
    let identity: Vec<_> = columns()
        .filter(|&(index, _)| Some(index) != names)
        .filter(|(_, column)| {
            matches!(
                column.content,
                Content::Word(_) | Content::Path | Content::Direction
            )
        })
        .map(|(index, _)| index)
        .collect();
    let others: Vec<_> = others
        .into_iter()
        .filter(|&column| !list.header.cell(column).is_empty())
        .collect();
    for (differing, are_times) in [(&times, true), (&others, false)] {
        let Some((row, earlier)) = first_repeat(list, body, &identity, differing) else {
            continue;
        };
        let column = differing
            .iter()
            .find(|&&column| row.cell(column) != earlier.cell(column));
        let message = format!(
            "the row repeats the flow of line {} with another value in {}",
            earlier.line,
            name(*column.unwrap_or(&0))
        );
        if are_times {
            return log.error(
                reader.at(row.line),
                Invalid::new(message).hint(format!("samples are not added up; {ONE_TIME}")),
            );
        }
        log.warn(
            reader.at(row.line),
            Invalid::new(message).hint("such rows are added up, as flowing at once"),
        );
    }
    check_both_ends(list, body, reader, log);
}

/// Refuses a total beside its parts, and two statistics of one flow.
pub(super) fn check_aggregates(list: &List, body: Sheet, reader: FlowReader, log: &mut Log) {
    if !list.has_aggregates.load(Ordering::Relaxed) {
        return;
    }
    let ends = Content::ENDS.into_iter().filter_map(|end| list.find(end));
    let pair: Vec<_> = ends.chain(list.time.iter().copied()).collect();
    // An `id` may only number the rows.
    let tells_flows_apart = |column: &usize| {
        list.columns[*column].content != Content::Ignored
            && !list.header.cell(*column).eq_ignore_ascii_case("id")
    };
    let telling: Vec<_> = list
        .labels
        .iter()
        .copied()
        .filter(tells_flows_apart)
        .collect();
    let (mut pairs, mut flows) = (FxHashMap::default(), FxHashMap::default());
    let fault = find_map(list, body, |row| {
        let total = list
            .labels
            .iter()
            .map(|&column| row.cell(column))
            .find(|cell| labels_total(cell));
        let totals = list
            .labels
            .iter()
            .filter(|&&column| labels_total(row.cell(column)));
        let marks = FxBuildHasher.hash_one(totals.collect::<Vec<_>>());
        let (first, line, label) = pairs
            .entry(key(row, pair.iter().copied()))
            .or_insert_with(|| (marks, row.line, total.map(quoted)));
        if *first != marks {
            let (label, own, other) = match total {
                Some(total) => (quoted(total), row.line, *line),
                None => (label.take()?, *line, row.line),
            };
            let message =
                format!("{label} may mark a total that includes the flow of line {other}");
            let hint =
                "remove the rows of totals; if this is a flow of its own, give it another label";
            return Some((own, Invalid::new(message).hint(hint)));
        }
        let mut statistics = list
            .labels
            .iter()
            .filter(|&&column| labels_statistic(row.cell(column)));
        statistics.find_map(|&column| {
            let others = telling.iter().filter(|&&other| other != column);
            let (flow, own) = (
                key(row, pair.iter().chain(others).copied()),
                key(row, [column]),
            );
            let (first, line) = *flows.entry((column, flow)).or_insert((own, row.line));
            (first != own).then(|| {
                let label = quoted(row.cell(column));
                let message = format!("the row gives the flow of line {line} again, as {label}");
                let hint = "samples are not added up; keep the rows of the one to plan with";
                (row.line, Invalid::new(message).hint(hint))
            })
        })
    });
    match fault {
        // Flows may have any name, and what flowplan has written must read back.
        Some((line, invalid)) if is_as_written(list, body) => log.warn(reader.at(line), invalid),
        Some((line, invalid)) => log.error(reader.at(line), invalid),
        None => {}
    }
}

/// Whether a list is as flowplan writes one: each heading is a key, and each rate is in `bps` or a multiple.
fn is_as_written(list: &List, body: Sheet) -> bool {
    let has_keys = list.columns.iter().all(|column| {
        column.heading == "time"
            || column
                .content
                .name()
                .is_some_and(|key| key == column.heading)
    });
    let is_foreign = |rate: &str| !rate.is_empty() && !rate.ends_with("bps");
    has_keys
        && list.find(Content::RATE).is_none_or(|rate| {
            find_map(list, body, |row| is_foreign(row.cell(rate)).then_some(())).is_none()
        })
}

fn check_both_ends(list: &List, body: Sheet, reader: FlowReader, log: &mut Log) {
    let ends = Content::ENDS.map(|end| list.find(end));
    if let ([Some(from), Some(to)], Some(_), Some(back)) = (
        ends,
        list.find(Content::RATE),
        list.find(Content::ReverseRate),
    ) {
        let mut lines = FxHashMap::default();
        let mirrored = find_map(list, body, |row| {
            let earlier = lines
                .get(&key(row, [to, from]))
                .copied()
                .filter(|_| row.cell(from) != row.cell(to));
            lines.insert(key(row, [from, to]), row.line);
            earlier.map(|earlier| (row.line, earlier))
        });
        if let Some((line, earlier)) = mirrored {
            let message = format!(
                "line {earlier} gives this pair from its other end, so with {} its traffic would count twice",
                quoted(list.header.cell(back))
            );
            log.error(
                reader.at(line),
                Invalid::new(message).hint("remove that column, or keep one row for each pair"),
            );
        }
    }
}

/// The first row that has the `identity` of an earlier one and differs from it in `differing`, and
/// that earlier row.
fn first_repeat(
    list: &List,
    body: Sheet,
    identity: &[usize],
    differing: &[usize],
) -> Option<(Row, Row)> {
    if differing.is_empty() {
        return None;
    }
    let mut seen = FxHashMap::default();
    let (row, line) = find_map(list, body, |row| {
        let own = key(row, differing.iter().copied());
        let (first, line) = *seen
            .entry(key(row, identity.iter().copied()))
            .or_insert((own, row.line));
        (first != own).then(|| (row.clone(), line))
    })?;
    let earlier = find_map(list, body, |row| (row.line == line).then(|| row.clone()))?;
    (identity
        .iter()
        .all(|&column| row.cell(column).eq_ignore_ascii_case(earlier.cell(column))))
    .then_some((row, earlier))
}

/// Refuses a matrix in which a node heads two rows, as in a stack of matrices.
pub(super) fn check_matrix(labels: usize, body: Sheet, reader: FlowReader, log: &mut Log) {
    let mut lines = FxHashMap::default();
    let (mut rows, mut row) = (body.rows(), Row::default());
    while rows.read(&mut row) == Ok(true) {
        let label = row.cell(labels);
        if let Some(earlier) = reader
            .node(label)
            .and_then(|node| lines.insert(node, row.line))
        {
            let message = format!(
                "{} already heads the row on line {earlier}, and samples are not added up",
                quoted(label)
            );
            let hint = "keep the matrix of one time, such as the busy hour, or give each class its own file";
            return log.error(reader.at(row.line), Invalid::new(message).hint(hint));
        }
    }
}
