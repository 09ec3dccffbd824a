//! Whether the rows of a matrix are its sources or its destinations.

use crate::sheet::{Heading, Row, Side, Term};

pub(super) const STROKES: [char; 2] = ['\\', '\u{ff3c}'];

fn side(text: &str) -> Option<Side> {
    Heading::parse(text)
        .end()
        .filter(|end| !end.is_weak)
        .map(|end| end.side)
}

fn other(side: Side) -> Side {
    match side {
        Side::From => Side::To,
        Side::To => Side::From,
    }
}

/// The ends that the rows are, if the corner, a label over the columns or a title says.
/// `labels` is the column of the rows' names.
pub(super) fn side_of_rows(above: &[Row], header: &Row, labels: usize) -> Option<Side> {
    let corner = header.cell(labels);
    let cells = above
        .iter()
        .flat_map(|row| row.filled().map(|(_, cell)| cell));
    let over_columns = || {
        let mut cells = above
            .last()?
            .filled()
            .filter(|&(column, _)| column > labels);
        cells.find_map(|(_, cell)| side(cell)).map(other)
    };
    // What stands before the stroke of `to \ from` names the rows.
    let role = |text: &str| Heading::parse(text).terms().iter().find_map(Term::role);
    let in_corner = || match corner.split_once(STROKES) {
        Some((rows, columns)) => role(rows).or_else(|| role(columns).map(other)),
        None => role(corner),
    };
    let over_rows = || side(above.last()?.cell(labels));
    ([corner].into_iter().chain(cells).find_map(in_prose))
        .or_else(in_corner)
        .or_else(over_columns)
        .or_else(over_rows)
}

/// What `rows are destinations`, `source in columns`, `from column to row` or `From → To ↓` says.
fn in_prose(text: &str) -> Option<Side> {
    const MAX_WORDS: usize = 100;
    const ROWS: &str =
        "row rows ligne lignes zeile zeilen fila filas linha linhas riga righe rij rijen";
    const COLUMNS: &str = "column columns col cols colonne colonnes spalte spalten columna columnas \
        coluna colunas colonna kolom kolommen";
    const PREPOSITIONS: &str = "from to de da vers von nach desde hacia hasta van naar";
    let is_among = |word: &str, list: &str| list.split(' ').any(|known| known == word);
    let text = text.to_lowercase().replace('↓', " rows ");
    let text = if text.contains("rows") {
        text.replace('→', " columns ")
    } else {
        text
    };
    let words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .take(MAX_WORDS);
    // The first axis and the first end that are named belong together.
    let is_rows = words.clone().find_map(|word| {
        (is_among(word, ROWS) || is_among(word, COLUMNS)).then(|| is_among(word, ROWS))
    })?;
    let side = |word| match word {
        "send" | "sends" => Some(Side::From),
        "receive" | "receives" => Some(Side::To),
        _ => side(word),
    };
    let sides = || words.clone().filter_map(|word| Some((word, side(word)?)));
    let (_, first) =
        (sides().find(|(word, _)| !is_among(word, PREPOSITIONS))).or_else(|| sides().next())?;
    Some(if is_rows { first } else { other(first) })
}
