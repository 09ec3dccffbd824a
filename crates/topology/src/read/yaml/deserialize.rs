//! A document from any self-describing serde format, as the events that its YAML would give.

use std::fmt;

use saphyr_parser::{Event, ScalarStyle};
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::Document;
use super::compose::Composer;

impl<'de> Deserialize<'de> for Document {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut composer = Composer::default();
        Events(&mut composer).deserialize(deserializer)?;
        Ok(composer.document)
    }
}

struct Events<'a>(&'a mut Composer);

impl Events<'_> {
    /// serde tells no line numbers.
    fn add<E: Error>(&mut self, event: Event) -> Result<(), E> {
        self.0.add(event, 0).map_err(E::custom)
    }

    fn text<E: Error>(mut self, text: impl ToString, style: ScalarStyle) -> Result<(), E> {
        self.add(Event::Scalar(text.to_string().into(), style, 0, None))
    }
}

impl<'de> DeserializeSeed<'de> for Events<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Events<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value of a network file")
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<(), E> {
        self.text(value, ScalarStyle::Plain)
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<(), E> {
        self.text(value, ScalarStyle::Plain)
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<(), E> {
        self.text(value, ScalarStyle::Plain)
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<(), E> {
        self.text(value, ScalarStyle::Plain)
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<(), E> {
        self.text(value, ScalarStyle::DoubleQuoted)
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.text("null", ScalarStyle::Plain)
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, value: D) -> Result<(), D::Error> {
        self.deserialize(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        self.add(Event::SequenceStart(0, None))?;
        while items.next_element_seed(Events(self.0))?.is_some() {}
        self.add(Event::SequenceEnd)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<(), A::Error> {
        self.add(Event::MappingStart(0, None))?;
        while entries.next_key_seed(Events(self.0))?.is_some() {
            entries.next_value_seed(Events(self.0))?;
        }
        self.add(Event::MappingEnd)
    }
}
