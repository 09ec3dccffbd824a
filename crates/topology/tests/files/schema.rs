//! The JSON Schema, the reader, the stored file and the manual all have the same keys.

use std::fs;
use std::path::Path;

use flowplan_topology::{json_schema, parse};
use serde_json::{Value, json};

use crate::version_1;

/// Every key that the schema knows, each with a smallest document that holds it.
fn documents(schema: &Value) -> Vec<(String, Value)> {
    let wrap = |inner: &Value, wrap: &dyn Fn(Value) -> Value| -> Vec<_> {
        documents(inner)
            .into_iter()
            .map(|(key, value)| (key, wrap(value)))
            .collect()
    };
    if let Some(properties) = schema["properties"].as_object() {
        assert_eq!(schema["additionalProperties"], false);
        let mut found = vec![("unheard_of".into(), json!({"unheard_of": 1}))];
        for (key, inner) in properties {
            assert!(
                inner["description"].as_str().unwrap().ends_with('.'),
                "{key}"
            );
            let example = [&inner["examples"][0], &inner["enum"][0]]
                .into_iter()
                .find(|value| !value.is_null());
            found.push((key.clone(), json!({key: example})));
            found.extend(wrap(inner, &|value| json!({key: value})));
        }
        found
    } else if let Some(choices) = schema["anyOf"].as_array() {
        choices.iter().flat_map(documents).collect()
    } else if schema["items"].is_object() {
        wrap(&schema["items"], &|value| json!([value]))
    } else if schema["additionalProperties"].is_object() {
        wrap(
            &schema["additionalProperties"],
            &|value| json!({"any": value}),
        )
    } else {
        Vec::new()
    }
}

fn all_documents() -> Vec<(String, Value)> {
    let found = documents(&serde_json::from_str(&json_schema()).unwrap());
    assert!(found.len() > 100);
    found
}

#[test]
fn the_reader_takes_the_keys_and_examples_of_the_schema_and_no_others() {
    for (key, mut document) in all_documents() {
        if document.get("nodes").is_none() {
            document["nodes"] = json!(["a"]);
        }
        let said = parse(&document.to_string(), "net.json")
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default();
        assert_eq!(
            said.contains("unknown key"),
            key == "unheard_of",
            "{document}: {said}"
        );
        assert!(!said.contains(&format!(" {key}: ")), "{document}: {said}");
    }
}

#[test]
fn the_stored_file_and_the_manual_have_every_key() {
    let files = fs::read_dir(Path::new(version_1::PATH).with_file_name("")).unwrap();
    let stored: String = files
        .flat_map(|file| fs::read_to_string(file.unwrap().path()))
        .collect();
    let manual = fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../docs/network-file.md"
    ))
    .unwrap();
    for (key, _) in all_documents()
        .into_iter()
        .filter(|(key, _)| key != "unheard_of")
    {
        assert!(
            stored.contains(&format!("{key}:")),
            "{key} is not in the stored file"
        );
        assert!(
            manual.contains(&format!("`{key}`")),
            "{key} is not in the manual"
        );
    }
}
