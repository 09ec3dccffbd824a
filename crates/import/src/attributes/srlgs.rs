//! The shared-risk groups of an edge.

use flowplan_topology::sheet::truth;

use super::{Attribute, Attributes, is_missing};
use crate::error::Fault;
use crate::heading::SRLGS;
use crate::summary::{Section, Summary};

impl Attributes<'_> {
    /// Those of every attribute that holds any, such as `srlgs`, or `SRLG 1` and `SRLG 2`.
    pub(super) fn srlgs(&mut self, summary: &mut Summary) -> Result<Vec<String>, Fault> {
        let holds_groups = |attribute: &Attribute| {
            SRLGS.contains(&attribute.heading.name().trim_end_matches(char::is_numeric))
        };
        let mut groups = Vec::new();
        while let Some(found) = self.remove(self.unread.iter().position(holds_groups))? {
            let (written, text) = (found.heading.written(), &found.text);
            if !SRLGS.contains(&found.heading.name()) && truth(text).is_some() {
                let cause = format!(
                    "`{written}` has `{text}`, which may be a group or a tick; give --column \
                     '{written}=srlgs' if it is a group, and else list the groups in one column"
                );
                return Err(Fault::at(self.line, cause));
            }
            if !is_missing(text) {
                summary.list(Section::Read, "shared-risk groups from", written);
                groups.extend(names(text).map(str::to_owned));
            }
        }
        Ok(groups)
    }
}

/// The items of a list, which may be written as Python or PostgreSQL prints a list, a tuple or a set.
fn names(list: &str) -> impl Iterator<Item = &str> {
    const BRACKETS: [(&str, &str); 4] = [("[", "]"), ("(", ")"), ("{", "}"), ("set(", ")")];
    let inside = |(opening, closing)| list.strip_prefix(opening)?.strip_suffix(closing);
    let items = BRACKETS.into_iter().find_map(inside).unwrap_or(list);
    (items.split([',', ';', '|']))
        .map(|name| name.trim().trim_matches(['\'', '"']))
        .filter(|name| !name.is_empty() && !is_missing(name))
}
