//! JSON, with the `NaN` that Python writes, and the comments and last commas that people do.

use std::cell::Cell;
use std::{fmt, io};

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{Element, TreeBuilder};
use crate::error::Fault;

pub(crate) fn parse(text: &str) -> Result<Element, Fault> {
    let text = to_strict(text);
    let line = Cell::new(1);
    let mut tree = TreeBuilder::default();
    let mut json = serde_json::Deserializer::from_reader(CountingReader {
        rest: &text,
        line: &line,
    });
    let root = Member {
        name: "",
        tree: &mut tree,
        line: &line,
    };
    (root.deserialize(&mut json).and_then(|()| json.end()))
        .map_err(|error| Fault::at(error.line(), format!("cannot read this JSON: {error}")))?;
    tree.finish()
}

/// Lines keep their numbers.
fn to_strict(text: &str) -> Vec<u8> {
    let mut strict = Vec::<u8>::with_capacity(text.len());
    let mut rest = text.as_bytes();
    let mut in_string = false;
    while let Some(&byte) = rest.first() {
        if !in_string && rest.starts_with(b"//") {
            rest = &rest[rest.iter().take_while(|&&byte| byte != b'\n').count()..];
            continue;
        }
        if !in_string && matches!(byte, b']' | b'}') {
            let last = strict.iter_mut().rfind(|byte| !byte.is_ascii_whitespace());
            if let Some(comma) = last.filter(|byte| **byte == b',') {
                *comma = b' ';
            }
        }
        let word = [&b"NaN"[..], b"Infinity", b"-Infinity"]
            .into_iter()
            .find(|word| !in_string && rest.starts_with(word));
        let escape = in_string && byte == b'\\';
        let length = word.map_or(1 + usize::from(escape), <[u8]>::len);
        let (taken, after) = rest.split_at(length.min(rest.len()));
        let quote = word.map(|_| b'"');
        strict.extend(quote.iter().chain(taken).chain(&quote));
        in_string ^= byte == b'"';
        rest = after;
    }
    strict
}

/// Tells the visitor which line the parser has reached, which serde does not.
struct CountingReader<'a> {
    rest: &'a [u8],
    line: &'a Cell<usize>,
}

impl io::Read for CountingReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.rest.read(buffer)?;
        let breaks = buffer[..length].iter().filter(|&&byte| byte == b'\n');
        self.line.set(self.line.get() + breaks.count());
        Ok(length)
    }
}

/// Adds the next value to the tree under this name.
struct Member<'a> {
    name: &'a str,
    tree: &'a mut TreeBuilder,
    line: &'a Cell<usize>,
}

impl Member<'_> {
    fn open<E: de::Error>(&mut self) -> Result<(), E> {
        (self.tree.open(self.name, self.line.get())).map_err(|fault| E::custom(fault.cause))
    }

    fn child<'a>(&'a mut self, name: &'a str) -> Member<'a> {
        Member {
            name,
            tree: self.tree,
            line: self.line,
        }
    }

    fn leaf<E: de::Error>(self, value: impl ToString) -> Result<(), E> {
        (self
            .tree
            .leaf(self.name, &value.to_string(), self.line.get()))
        .map_err(|fault| E::custom(fault.cause))
    }
}

impl<'de> DeserializeSeed<'de> for Member<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Member<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.leaf("")
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.leaf(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.leaf(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.leaf(value)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        // `Display` would spell 1e300 with 300 zeros.
        let text = format!("{value:?}");
        self.leaf(text.strip_suffix(".0").unwrap_or(&text))
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        self.leaf(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        self.open()?;
        while items.next_element_seed(self.child(""))?.is_some() {}
        self.tree.close();
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        self.open()?;
        while let Some(name) = members.next_key::<String>()? {
            members.next_value_seed(self.child(&name))?;
        }
        self.tree.close();
        Ok(())
    }
}
