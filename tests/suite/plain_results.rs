//! `results.json` in plain lines, whose changes can be read in a diff.

use serde_json::{Map, Value, json};

pub fn write(json: &[u8]) -> String {
    let mut results: Map<String, Value> = serde_json::from_slice(json).unwrap();

    let own_values = results["values"].as_object().unwrap().clone();
    for variant in results["variants"].as_object_mut().unwrap().values_mut() {
        keep_differences(variant["values"].as_object_mut().unwrap(), &own_values);
    }

    let mut lines = Vec::new();
    add_entries(&results, "", &mut lines);
    lines.join("\n")
}

/// Leaves out the values that a variant shares with the design, and notes those that it lacks.
fn keep_differences(values: &mut Map<String, Value>, own_values: &Map<String, Value>) {
    for (name, own) in own_values {
        match values.get(name) {
            Some(value) if inline(value) == inline(own) => _ = values.shift_remove(name),
            Some(_) => {}
            None => _ = values.insert(name.clone(), json!("absent")),
        }
    }
}

fn add_entries(entries: &Map<String, Value>, indent: &str, lines: &mut Vec<String>) {
    for (key, value) in entries {
        match value {
            Value::Object(inner) if !inner.is_empty() && with_unit(inner).is_none() => {
                lines.push(format!("{indent}{key}:"));
                add_entries(inner, &format!("{indent}  "), lines);
            }
            Value::Array(rows) if rows.iter().any(|row| row.is_array() || row.is_object()) => {
                lines.push(format!("{indent}{key}:"));
                lines.extend(rows.iter().map(|row| format!("{indent}  {}", inline(row))));
            }
            _ => lines.push(format!("{indent}{key} = {}", inline(value))),
        }
    }
}

fn inline(value: &Value) -> String {
    match value {
        Value::Number(number) => rounded(number.as_f64().unwrap()),
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(inline).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Object(entries) if entries.is_empty() => "{}".into(),
        Value::Object(entries) => with_unit(entries).unwrap_or_else(|| {
            let entry = |(key, value)| format!("{key} = {}", inline(value));
            let entries: Vec<String> = entries.iter().map(entry).collect();
            entries.join(", ")
        }),
        Value::Null | Value::Bool(_) | Value::String(_) => value.to_string(),
    }
}

/// As in `0.038 m`, if the entries are a value and its unit and nothing else.
fn with_unit(entries: &Map<String, Value>) -> Option<String> {
    let value = inline(entries.get("value")?);
    let unit = entries.get("unit")?.as_str()?;
    (entries.len() == 2).then(|| format!("{value} {unit}").trim_end().to_owned())
}

/// To eight digits, so that a change in the last bits is no change.
fn rounded(number: f64) -> String {
    let number: f64 = format!("{number:.7e}").parse().unwrap();
    if number == 0.0 || (1e-4..1e7).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}
