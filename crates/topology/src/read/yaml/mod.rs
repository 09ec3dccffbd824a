//! A YAML document as a flat tree of raw text with line numbers.
//!
//! Scalars are never typed here, so a node named `NO` or `010` keeps its name.

mod compose;
mod deserialize;
mod explain;
mod mend;

use std::cell::Cell;

use saphyr_parser::Parser;

use self::compose::Composer;
use self::explain::explain;
use self::mend::{is_json, mend};
use crate::Invalid;

/// The punctuation that the parser may read ahead, which costs it some hundred bytes a mark.
const MAX_UNPARSED: usize = 700_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Nothing at all, or `~` or `null`, which are still text where a name is expected.
    Null,
    Text,
    /// The key `<<`.
    Merge,
    List,
    Map,
    Alias,
}

/// Items lie in document order, each collection before its contents.
#[derive(Clone, Copy)]
struct Item {
    kind: Kind,
    line: u32,
    /// A scalar's range in the text. An alias has its target in `start`; a collection has the index
    /// after its last item in `end`.
    start: u32,
    end: u32,
}

#[derive(Default)]
pub(super) struct Document {
    items: Vec<Item>,
    text: String,
}

impl Document {
    /// The error comes with its line.
    pub(super) fn parse(text: &str) -> Result<Self, (u32, Invalid)> {
        let text = mend(text);
        // Whatever could be a key is held in memory until its end. After `---` a JSON file cannot be.
        let marker = if is_json(&text) { "--- " } else { "" };
        let unparsed = Cell::new(0);
        let characters = marker.chars().chain(text.chars()).take_while(|c| {
            unparsed.set(
                unparsed.get()
                    + usize::from(matches!(
                        c,
                        ',' | ':' | '?' | '[' | '{' | '&' | '!' | '*' | '"' | '\''
                    )),
            );
            unparsed.get() < MAX_UNPARSED
        });
        let mut composer = Composer::default();
        let mut line = 1;
        for event in Parser::new_from_iter(characters) {
            if unparsed.replace(0) >= MAX_UNPARSED {
                return Err((line, too_much_unparsed()));
            }
            let (event, span) = event.map_err(|error| explain(&error, &text))?;
            line = span.start.line() as u32;
            composer
                .add(event, line)
                .map_err(|invalid| (line, invalid))?;
        }
        Ok(composer.document)
    }

    pub(super) fn root(&self) -> Option<Node<'_>> {
        (!self.items.is_empty()).then(|| self.node(0))
    }

    fn node(&self, index: usize) -> Node<'_> {
        let Item {
            kind, line, start, ..
        } = self.items[index];
        let index = if kind == Kind::Alias {
            start
        } else {
            index as u32
        };
        Node {
            document: self,
            index,
            line,
        }
    }
}

fn too_much_unparsed() -> Invalid {
    Invalid::new(format!(
        "a bracketed value here is past the limit of {MAX_UNPARSED} punctuation marks"
    ))
    .hint("put its `[` on the line of its key, or start each item with `- `")
}

/// A value of a document. An alias has become what it stands for.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    document: &'a Document,
    index: u32,
    pub(super) line: u32,
}

impl<'a> Node<'a> {
    fn item(self) -> Item {
        self.document.items[self.index as usize]
    }

    pub(super) fn kind(self) -> Kind {
        self.item().kind
    }

    /// The text of a scalar, trimmed.
    pub(super) fn text(self) -> Option<&'a str> {
        let Item {
            kind, start, end, ..
        } = self.item();
        matches!(kind, Kind::Text | Kind::Null | Kind::Merge)
            .then(|| &self.document.text[start as usize..end as usize])
    }

    /// The items of a list, or the keys and values of a mapping by turns.
    pub(super) fn children(self) -> impl Iterator<Item = Node<'a>> {
        let after = move |index: usize| match self.document.items[index] {
            Item {
                kind: Kind::List | Kind::Map,
                end,
                ..
            } => end as usize,
            _ => index + 1,
        };
        let (mut next, end) = (self.index as usize + 1, after(self.index as usize));
        std::iter::from_fn(move || {
            let index = (next < end).then_some(next)?;
            next = after(index);
            Some(self.document.node(index))
        })
    }

    /// The keys and values of a mapping as written, merge keys among them.
    pub(super) fn pairs(self) -> impl Iterator<Item = (Node<'a>, Node<'a>)> {
        let mut children = self.children();
        std::iter::from_fn(move || Some((children.next()?, children.next()?)))
    }

    /// The same value with its merges done, and every scalar as text.
    pub(super) fn to_json(self) -> serde_json::Value {
        match self.kind() {
            Kind::Null => serde_json::Value::Null,
            Kind::List => self.children().map(Self::to_json).collect(),
            Kind::Map => {
                let mut map = serde_json::Map::new();
                let (merges, own): (Vec<_>, Vec<_>) =
                    self.pairs().partition(|(key, _)| key.kind() == Kind::Merge);
                let merged = merges
                    .into_iter()
                    .flat_map(|(_, value)| match value.kind() {
                        Kind::List => value.children().collect(),
                        _ => vec![value],
                    });
                // Its own keys win, and then the earlier merge.
                for other in merged.rev() {
                    map.extend(other.to_json().as_object().cloned().unwrap_or_default());
                }
                map.extend(
                    own.into_iter().map(|(key, value)| {
                        (key.text().unwrap_or_default().into(), value.to_json())
                    }),
                );
                map.into()
            }
            _ => self.text().into(),
        }
    }

    /// The value of a key that is written in this mapping.
    pub(super) fn get(self, key: &str) -> Option<Node<'a>> {
        let mut pairs = self.pairs().filter(|_| self.kind() == Kind::Map);
        pairs
            .find(|(name, _)| name.text() == Some(key))
            .map(|(_, value)| value)
    }
}
