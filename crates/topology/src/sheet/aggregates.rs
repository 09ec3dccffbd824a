//! The labels of rows that sum up other rows, or measure the same traffic again.

const TOTALS: [&str; 12] = [
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "sub-total",
    "sous-total",
    "totale",
    "totaal",
    "gesamt",
    "summe",
    "zwischensumme",
    "sum",
];
const WHOLES: [&str; 9] = [
    "all",
    "(all)",
    "all classes",
    "all traffic",
    "all services",
    "all applications",
    "overall",
    "combined",
    "aggregate",
];
const STATISTICS: [&str; 16] = [
    "avg",
    "average",
    "mean",
    "median",
    "min",
    "minimum",
    "max",
    "maximum",
    "peak",
    "off-peak",
    "offpeak",
    "busy hour",
    "busy-hour",
    "typical",
    "day",
    "night",
];

#[inline]
fn is_among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Whether a cell is a word for a total and no more.
#[inline]
pub(crate) fn is_total(cell: &str) -> bool {
    let word = cell.strip_suffix(':').unwrap_or(cell);
    is_among(word, &TOTALS) || word.eq_ignore_ascii_case("grand total")
}

/// Whether a cell may label the sum of other rows, as `Subtotal`, `Voice total` and `All` do.
#[inline]
pub fn labels_total(cell: &str) -> bool {
    const MAX_WORDS: usize = 3;
    let words = || cell.split_ascii_whitespace();
    is_among(cell, &WHOLES) || words().any(is_total) && words().nth(MAX_WORDS).is_none()
}

/// Whether a cell names one of several measures of the same traffic, such as `avg`, `p95` or `night`.
#[inline]
pub(crate) fn labels_statistic(cell: &str) -> bool {
    let is_percentile = match cell.as_bytes() {
        [
            b'p' | b'P',
            b'5'..=b'9',
            b'0' | b'5' | b'8' | b'9',
            rest @ ..,
        ] => {
            matches!(rest, [] | [b'.', ..])
        }
        [b'5'..=b'9', b'0'..=b'9', b't', b'h', rest @ ..] => {
            matches!(rest, [] | [b' ', b'p' | b'P' | b'%', ..])
        }
        _ => false,
    };
    is_percentile || is_among(cell, &STATISTICS)
}
