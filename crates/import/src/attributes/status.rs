//! Whether an edge or a node is in service.

use flowplan_topology::sheet::{Status, StatusColumn, Term, is_tick};

use super::{Attribute, Attributes, is_missing};
use crate::Options;
use crate::draft::{Draft, StatusUse};
use crate::error::Fault;
use crate::heading::Meaning;
use crate::limits::MAX_ATTRIBUTES;
use crate::summary::{Section, Summary};

/// The headings that may as well name a region.
const REGIONS: [&str; 4] = ["state", "estado", "stato", "état"];

fn note_use(attribute: &Attribute, status: Option<Status>, edge: usize, uses: &mut Vec<StatusUse>) {
    let Attribute { heading, text } = attribute;
    let known = uses
        .iter()
        .position(|known| known.heading.written() == heading.written());
    if known.is_none() && uses.len() < MAX_ATTRIBUTES {
        uses.push(StatusUse {
            heading: heading.clone(),
            edges: Vec::new(),
            says_working: false,
            says_idle: false,
            has_only_ticks: true,
        });
    } else if known.is_none() {
        return;
    }
    let place = known.unwrap_or(uses.len() - 1);
    let column = &mut uses[place];
    column.edges.push(edge);
    column.says_working |= status == Some(Status::InService);
    column.says_idle |= status == Some(Status::OutOfService);
    column.has_only_ticks &= is_tick(text);
}

/// What `--in-service` and `--out-of-service` say of a value.
pub(crate) fn given(text: &str, options: &Options) -> Option<Status> {
    let lists = |words: &[String]| {
        words
            .iter()
            .any(|word| word.to_lowercase() == text.to_lowercase())
    };
    (lists(&options.in_service).then_some(Status::InService))
        .or(lists(&options.out_of_service).then_some(Status::OutOfService))
}

impl Attributes<'_> {
    /// The words that say that it carries nothing today, if any do. `is_link` is false for a node.
    pub(crate) fn out_of_service(
        &mut self,
        is_link: bool,
        options: &Options,
        draft: &mut Draft,
    ) -> Result<Option<String>, Fault> {
        let mut reason = None;
        let has_status =
            (self.unread.iter()).any(|a| matches!(a.heading.meaning(), Meaning::Status(_)));
        for attribute in &self.unread {
            let Attribute { heading, text } = attribute;
            let status = match heading.meaning() {
                Meaning::Ignored => None,
                // The state that a node stands in.
                Meaning::Status(_)
                    if REGIONS.contains(&heading.name()) && text.len() == 2 && !is_link =>
                {
                    None
                }
                Meaning::Status(column) => {
                    self.status(attribute, column, is_link, options, draft)?
                }
                // `--out-of-service 2` is about a status, and no metric or capacity of 2.
                meaning
                    if (has_status || matches!(meaning, Meaning::Figure(_)))
                        && text.parse::<f64>().is_ok()
                        && !heading.has(Term::Time) =>
                {
                    None
                }
                _ => given(text, options)
                    .or_else(|| is_link.then(|| self.hint(attribute, &mut draft.summary))?),
            };
            if status == Some(Status::OutOfService) {
                let is_word = Status::of(text).is_some() || given(text, options).is_some();
                reason.get_or_insert(if is_word {
                    text.to_string()
                } else {
                    format!("{} {text}", heading.written())
                });
            }
        }
        self.unread
            .retain(|attribute| match attribute.heading.meaning() {
                Meaning::Status(column) => column
                    .read(&attribute.text)
                    .or(given(&attribute.text, options))
                    .is_none(),
                _ => true,
            });
        Ok(reason)
    }

    fn status(
        &self,
        attribute: &Attribute,
        column: StatusColumn,
        is_link: bool,
        options: &Options,
        draft: &mut Draft,
    ) -> Result<Option<Status>, Fault> {
        let (heading, text) = (attribute.heading.written(), &*attribute.text);
        let is_words = matches!(column, StatusColumn::Words(_));
        // `Billing status` and `BGP state` may be about something else.
        let is_its_own = is_words && !attribute.heading.has(Term::Unknown);
        let flagged = given(text, options);
        let status = flagged.or_else(|| column.read(text));
        if is_link && !matches!(column, StatusColumn::Date(_)) {
            note_use(
                attribute,
                status,
                draft.edges.len(),
                &mut draft.status_columns,
            );
        }
        let summary = &mut draft.summary;
        let line = format_args!("`{text}` on line {}", self.line);
        match status {
            Some(Status::OutOfService) if is_words && !is_its_own && flagged.is_none() => {
                let cause = format!(
                    "`{heading}` is `{text}`, which may mean that it carries nothing; give --column '{heading}=status' or --column '{heading}=ignore'"
                );
                return Err(Fault::at(self.line, cause));
            }
            Some(Status::Standby) => summary.count(
                Section::Check,
                "on standby, and read as working (--out-of-service)",
                line,
            ),
            Some(_) => {}
            None if !is_link => return Ok(None),
            // `Connected` and `Installed` may as well hold names or notes.
            None if column == StatusColumn::Flag(true)
                && !attribute.heading.name().contains("active") =>
            {
                return Ok(None);
            }
            None if matches!(column, StatusColumn::Date(_)) && is_missing(text) => return Ok(None),
            None if is_its_own
                && !is_missing(text)
                && !REGIONS.contains(&attribute.heading.name()) =>
            {
                draft
                    .unknown_statuses
                    .push((self.line, heading.into(), text.into()));
            }
            None => summary.count(
                Section::Check,
                &format!("`{heading}` not understood, and read as working (--out-of-service)"),
                line,
            ),
        }
        summary.list(Section::Read, "status from", heading);
        Ok(status)
    }

    /// A label or a remark that is only `Planned` is a status. One that merely has the word is told.
    fn hint(
        &self,
        Attribute { heading, text }: &Attribute,
        summary: &mut Summary,
    ) -> Option<Status> {
        let is_dated = heading.meaning() == Meaning::Other
            && heading.has(Term::Time)
            && Status::is_hinted_at(heading.written());
        let is_idle_word = text.len() < 30
            && heading.meaning() == Meaning::Other
            && !heading.is_known()
            && Status::of(text) == Some(Status::OutOfService);
        if !Status::is_hinted_at(text) && !is_idle_word && (!is_dated || is_missing(text)) {
            return None;
        }
        let is_bare = text.split_whitespace().count() == 1 && text.chars().all(char::is_alphabetic)
            || text.eq_ignore_ascii_case("under construction");
        if is_bare && !is_dated && Status::is_hinted_at(text) {
            summary.list(Section::Read, "status from", heading.written());
            return Status::of(text);
        }
        let note = "read as working, though a remark may say otherwise (--out-of-service)";
        summary.count(
            Section::Check,
            note,
            format_args!("`{text}` on line {}", self.line),
        );
        None
    }
}
