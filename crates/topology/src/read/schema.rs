//! The JSON Schema of the network file, made from the reader's own field tables.

use serde_json::{Map, Value as Json, json};

use super::fields::FileFields;
use super::value::{Field, Shape, Value};

/// A JSON Schema (draft 7) of the network file, with which editors complete and check it.
///
/// It holds the keys and the kinds of their values. Units, ranges and references between the parts
/// of a file are left to [`load`](crate::load).
pub fn json_schema() -> String {
    let mut schema = of_shape(FileFields::SHAPE);
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!("flowplan network");
    schema["type"] = json!("object");
    schema["properties"]["version"]["maximum"] = json!(super::VERSION);
    format!("{schema:#}\n")
}

fn of_shape(shape: Shape) -> Json {
    const NUMBER: &str = r"^\s*[-+]?\.?[0-9]";
    /// A number, or the name of a speed or `default`.
    const QUANTITY: &str = r"^\s*[-+]?\.?[0-9A-Za-z]";
    match shape {
        // An editor takes `010` for a number and `NO` for a boolean.
        Shape::Name => json!({"type": ["string", "number", "boolean", "null"]}),
        Shape::Boolean => json!({"type": "boolean"}),
        Shape::Integer => {
            json!({"type": ["integer", "string", "null"], "pattern": NUMBER, "minimum": 1})
        }
        Shape::Number => json!({"type": ["number", "string", "null"], "pattern": NUMBER}),
        Shape::Quantity(example) => json!({
            "type": ["string", "number", "null"],
            "pattern": QUANTITY,
            "minimum": 0,
            "examples": [example],
        }),
        Shape::QuantityOr(example, other) => json!({
            "anyOf": [of_shape(Shape::Quantity(example)), of_shape(*other)],
            "examples": [example],
        }),
        Shape::Choice(words) => json!({
            "anyOf": [{"enum": words}, {"type": ["string", "null"], "pattern": spellings(words)}],
            "examples": words,
        }),
        Shape::Names => {
            json!({"anyOf": [of_shape(Shape::List(&Shape::Name)), of_shape(Shape::Name)]})
        }
        Shape::List(item) => json!({"type": ["array", "null"], "items": of_shape(*item)}),
        Shape::Named(value) => {
            json!({"type": ["object", "null"], "additionalProperties": of_shape(*value)})
        }
        Shape::Record(fields) => of_record(fields),
        Shape::NameOr(fields) => json!({"anyOf": [of_shape(Shape::Name), of_record(fields)]}),
    }
}

/// No key is required, since `defaults` or a merge key can supply any of them.
fn of_record(fields: &[Field]) -> Json {
    let property = |field: &Field| {
        let mut schema = of_shape(field.shape);
        schema["description"] = json!(field.help.trim());
        (field.key.to_owned(), schema)
    };
    json!({
        "type": ["object", "null"],
        "properties": fields.iter().map(property).collect::<Map<_, _>>(),
        "patternProperties": {"^(x-|<<$)": {}},
        "additionalProperties": false,
    })
}

/// A pattern for the words in any case and with any punctuation, as the reader takes them.
fn spellings(words: &[&str]) -> String {
    const GAP: &str = "[-._ ]*";
    let spelt = words.iter().map(|word| {
        let letters = word
            .chars()
            .map(|c| format!("[{c}{}]", c.to_ascii_uppercase()));
        letters.collect::<Vec<_>>().join(GAP)
    });
    format!("^{GAP}({}){GAP}$", spelt.collect::<Vec<_>>().join("|"))
}
