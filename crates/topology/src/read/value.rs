//! The kinds of value that a field can hold, and how each is read from YAML or from a CSV cell.

use rustc_hash::FxHashMap;

use super::log::Log;
use super::yaml::{Kind, Node};
use crate::matrix::Matrix;
use crate::text::quoted;
use crate::units::{
    Quantity, named_rate, parse_buffer, parse_burst, parse_kilometres, parse_limit, parse_number,
};
use crate::{
    Arrivals, BitRate, Buffer, Burst, Bytes, Codec, CongestionControl, Invalid, Limit, MetricType,
    PoliceWhen, Protection, Seconds, check, limits,
};

/// What a value looks like: the reader's messages and the JSON Schema are both made from it.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Name,
    Boolean,
    Integer,
    Number,
    /// A number with a unit, and an example of one.
    Quantity(&'static str),
    /// The same, or something else.
    QuantityOr(&'static str, &'static Shape),
    Choice(&'static [&'static str]),
    /// A list of names, or one name alone.
    Names,
    List(&'static Shape),
    /// A mapping from names that the user picks.
    Named(&'static Shape),
    Record(&'static [Field]),
    /// A record, or only its name.
    NameOr(&'static [Field]),
}

impl Shape {
    fn describe(self) -> String {
        match self {
            Self::Name => "a name".into(),
            Self::Boolean => "true or false".into(),
            Self::Integer => "a whole number".into(),
            Self::Number => "a number".into(),
            Self::Quantity(example) => format!("a quantity such as `{example}`"),
            Self::QuantityOr(example, other) => {
                format!(
                    "{} or {}",
                    Self::Quantity(example).describe(),
                    other.describe()
                )
            }
            Self::Choice(words) => format!("one of {}", words.join(", ")),
            Self::Names => "a list of names".into(),
            Self::List(_) => "a list".into(),
            Self::NameOr(_) => "a name or a mapping".into(),
            Self::Named(_) | Self::Record(_) => "a mapping of `key: value`".into(),
        }
    }

    pub(super) fn mismatch(self, found: Node) -> Invalid {
        let expected =
            |found: &str| Invalid::new(format!("expected {}, found {found}", self.describe()));
        match (found.kind(), found.text()) {
            (Kind::List, _) => expected("a list"),
            (_, None) => expected("a mapping"),
            (_, Some("")) => expected("nothing"),
            (_, Some(text)) => expected(&quoted(text)),
        }
    }
}

/// A key of a record.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) key: &'static str,
    pub(super) shape: Shape,
    pub(super) help: &'static str,
}

/// Something that a field can hold.
pub(super) trait Value<'a>: Sized {
    const SHAPE: Shape;

    /// Reads a value that keeps nothing of its text. `unit` is that of a bare number, from the
    /// header of a CSV.
    fn parse(text: &str, _unit: &str) -> Result<Self, Invalid> {
        Err(Invalid::new(format!(
            "expected {}, found {}",
            Self::SHAPE.describe(),
            quoted(text)
        )))
    }

    /// Reads a scalar or a cell.
    #[inline]
    fn from_text(text: &'a str) -> Result<Self, Invalid> {
        Self::parse(text, "")
    }

    /// Reads the value of `key`, and logs what is wrong with it.
    fn from_node(node: Node<'a>, key: &str, log: &mut Log) -> Option<Self> {
        let text = node.text().ok_or_else(|| Self::SHAPE.mismatch(node));
        let value = text.and_then(|text| Self::from_text(text));
        log.take(node.line, value.map_err(|invalid| invalid.about(key)))
    }
}

impl<'a> Value<'a> for &'a str {
    const SHAPE: Shape = Shape::Name;

    #[inline]
    fn from_text(text: &'a str) -> Result<Self, Invalid> {
        let is_plain =
            (1..64).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_graphic());
        if is_plain {
            Ok(text)
        } else {
            check::name(text).map(|()| text)
        }
    }
}

impl Value<'_> for f64 {
    const SHAPE: Shape = Shape::Number;

    fn parse(text: &str, _: &str) -> Result<Self, Invalid> {
        parse_number(text)
    }
}

impl Value<'_> for u32 {
    const SHAPE: Shape = Shape::Integer;

    fn parse(text: &str, _: &str) -> Result<Self, Invalid> {
        let number = parse_number(text)?;
        if number >= 1.0 && f64::from(number as u32) == number {
            return Ok(number as u32);
        }
        Err(Invalid::new(format!(
            "{} is not a whole number from 1 to {}",
            quoted(text),
            u32::MAX
        )))
    }
}

impl Value<'_> for bool {
    const SHAPE: Shape = Shape::Boolean;

    fn parse(text: &str, _: &str) -> Result<Self, Invalid> {
        match text.to_ascii_lowercase().as_str() {
            "true" | "yes" => Ok(true),
            "false" | "no" => Ok(false),
            _ => Err(Invalid::new(format!(
                "{} is not true or false",
                quoted(text)
            ))),
        }
    }
}

/// A TE metric, or nothing for `default`, with which `reverse` goes back to the IGP's.
#[derive(Clone, Copy)]
pub(super) struct TeMetric(pub(super) Option<u32>);

impl Value<'_> for TeMetric {
    const SHAPE: Shape = Shape::Quantity("10");

    fn parse(text: &str, unit: &str) -> Result<Self, Invalid> {
        (text != "default")
            .then(|| u32::parse(text, unit))
            .transpose()
            .map(Self)
    }
}

/// A rate, and whether its unit was left out.
#[derive(Clone, Copy)]
pub(super) struct Rate {
    pub(super) value: BitRate,
    pub(super) is_bare: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Fraction(pub(super) f64);

#[derive(Clone, Copy)]
pub(super) struct Kilometres(pub(super) f64);

/// A weight, which people often write as a percentage.
#[derive(Clone, Copy)]
pub(super) struct Weight(pub(super) f64);

macro_rules! quantities {
    ($($type:ty, $example:literal, $read:expr;)*) => {$(
        impl Value<'_> for $type {
            const SHAPE: Shape = Shape::Quantity($example);

            #[inline]
            fn parse(text: &str, unit: &str) -> Result<Self, Invalid> {
                Quantity::split(text).map(|quantity| quantity.or_unit(unit)).and_then($read)
            }
        }
    )*};
}

quantities! {
    Seconds, "2.3ms", |q| q.time();
    Bytes, "64kB", |q| q.size();
    Fraction, "0.1%", |q| q.fraction().map(Fraction);
    Kilometres, "465km", |q| parse_kilometres(q).map(Kilometres);
    Burst, "100ms", parse_burst;
    Limit, "30%", parse_limit;
    Weight, "60", |mut q| {
        q.unit = q.unit.trim_start_matches('%');
        q.number().map(Weight)
    };
}

impl Value<'_> for Rate {
    const SHAPE: Shape = Shape::Quantity("10Gbps");

    #[inline]
    fn parse(text: &str, unit: &str) -> Result<Self, Invalid> {
        let plain = Quantity::split(text).and_then(|quantity| {
            let quantity = quantity.or_unit(unit);
            Ok(Self {
                value: quantity.rate()?,
                is_bare: quantity.unit.is_empty(),
            })
        });
        plain.or_else(|invalid| {
            Ok(Self {
                value: named_rate(text).ok_or(invalid)?,
                is_bare: false,
            })
        })
    }
}

impl Value<'_> for Buffer {
    const SHAPE: Shape = Shape::Quantity("50ms");

    fn parse(text: &str, _: &str) -> Result<Self, Invalid> {
        parse_buffer(text)
    }
}

/// The `type` of a flow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FlowType {
    Udp,
    Tcp,
    Calls,
    Transfers,
}

/// The `type` of a tunnel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TunnelType {
    Rsvp,
    Sr,
}

/// One of a few words.
pub(crate) trait Word: Copy {
    fn word(self) -> &'static str;
}

/// Whether `text` is `word` in any case and with any punctuation, as `G.711` is `g711`.
fn spells(text: &str, word: &str) -> bool {
    text == word
        || text
            .bytes()
            .filter(|byte| !b". -_".contains(byte))
            .map(|byte| byte.to_ascii_lowercase())
            .eq(word.bytes())
}

macro_rules! choices {
    ($($type:ident { $($word:literal => $variant:ident),* })*) => {$(
        impl Value<'_> for $type {
            const SHAPE: Shape = Shape::Choice(&[$($word),*]);

            fn parse(text: &str, _: &str) -> Result<Self, Invalid> {
                $(if spells(text, $word) {
                    return Ok(Self::$variant);
                })*
                Err(Invalid::unknown("value", text, [$($word),*].into_iter()))
            }
        }

        impl Word for $type {
            fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word),*
                }
            }
        }
    )*};
}

choices! {
    FlowType { "udp" => Udp, "tcp" => Tcp, "calls" => Calls, "transfers" => Transfers }
    TunnelType { "rsvp" => Rsvp, "sr" => Sr }
    MetricType { "te" => Te, "igp" => Igp, "delay" => Delay }
    Protection { "none" => None, "link" => Link, "node" => Node, "srlg" => Srlg }
    Arrivals { "poisson" => Poisson, "constant" => Constant }
    Matrix { "poisson" => Poisson, "internet" => Internet }
    Codec { "g711" => G711, "g729" => G729, "opus" => Opus }
    CongestionControl { "cubic" => Cubic, "reno" => Reno, "bbr" => Bbr }
    PoliceWhen { "always" => Always, "congested" => Congested }
}

/// A list of names. One name may stand without brackets.
#[derive(Clone, Default)]
pub(super) struct Names<'a>(pub(super) Vec<&'a str>);

impl Names<'_> {
    pub(super) fn to_strings(names: &Option<Self>) -> Vec<String> {
        names
            .iter()
            .flat_map(|names| &names.0)
            .map(|&name| name.into())
            .collect()
    }
}

impl<'a> Value<'a> for Names<'a> {
    const SHAPE: Shape = Shape::Names;

    fn from_node(node: Node<'a>, key: &str, log: &mut Log) -> Option<Self> {
        if node.kind() != Kind::List {
            return Some(Self(vec![Value::from_node(node, key, log)?]));
        }
        log.take(
            node.line,
            check::room("names in a list", node.children().count(), limits::NODES),
        )?;
        let names: Vec<_> = node
            .children()
            .map(|name| {
                // A node may be called `null`.
                if name.kind() == Kind::Null && key != "path" {
                    let invalid = Invalid::new("`null` is no name").about(key);
                    log.error(name.line, invalid.hint("leave it out, or put it in quotes"));
                }
                Value::from_node(name, key, log)
            })
            .collect();
        names.into_iter().collect::<Option<_>>().map(Self)
    }
}

/// Calls `each` with every key of a mapping and its value, merged mappings (`<<`) included. A key
/// that is written twice is an error; one that is also merged in is not.
pub(super) fn entries<'a>(
    map: Node<'a>,
    log: &mut Log,
    each: &mut dyn FnMut(&'a str, u32, Node<'a>, &mut Log),
) {
    /// The mapping that each key was first met in, and its line.
    type Seen<'a> = FxHashMap<&'a str, (usize, u32)>;
    let mut seen = Seen::with_capacity_and_hasher(14, Default::default());
    let (mut pending, mut next, mut number) = (Vec::new(), Some(map), 0);
    while let Some(map) = next.filter(|_| !log.is_full()) {
        let mut merged = Vec::new();
        for (key, value) in map.pairs() {
            match key.text() {
                _ if key.kind() == Kind::Merge && value.kind() == Kind::List => {
                    merged.extend(value.children())
                }
                _ if key.kind() == Kind::Merge => merged.push(value),
                Some(name) => match seen.get(name) {
                    None => {
                        seen.insert(name, (number, key.line));
                        each(name, key.line, value, log);
                    }
                    Some(&(owner, first)) if owner == number => {
                        let message = format!("the key {} is repeated", quoted(name));
                        log.error(
                            key.line,
                            Invalid::new(message)
                                .hint(format!("it is first given on line {first}")),
                        );
                    }
                    Some(_) => {}
                },
                None => log.error(key.line, Shape::Name.mismatch(key).about("key")),
            }
            if log
                .take(
                    key.line,
                    check::room("keys in a mapping", seen.len(), limits::KEYS),
                )
                .is_none()
                || log.is_full()
            {
                return;
            }
        }
        for source in merged.into_iter().rev() {
            if source.kind() == Kind::Map {
                pending.push(source);
            } else {
                log.error(source.line, Shape::Record(&[]).mismatch(source).about("<<"));
            }
        }
        (next, number) = (pending.pop(), number + 1);
    }
}
