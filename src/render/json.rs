//! `results.json`: every scalar and list, in coherent SI and at full precision.

use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use crate::design::{Design, Outcome, Row, SweepTable};
use crate::diagnostic::{Diagnostic, Sources};
use crate::eval::Value;

/// Rises only when a key changes its meaning. Added keys do not raise it.
const SCHEMA: u32 = 1;

#[derive(Serialize)]
struct Results<'a> {
    schema: u32,
    #[serde(flatten)]
    base: Solution<'a>,
    sweeps: Map<String, Json>,
    variants: Map<String, Json>,
    diagnostics: Vec<Message>,
}

#[derive(Serialize)]
struct Solution<'a> {
    passed: bool,
    values: Map<String, Json>,
    requirements: Vec<Requirement<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<Json>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

#[derive(Serialize)]
struct Requirement<'a> {
    label: &'a str,
    passed: bool,
    margin: Option<f64>,
    line: usize,
}

#[derive(Serialize)]
struct Message {
    severity: &'static str,
    message: String,
    hint: Option<String>,
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
}

pub fn results(design: &Design) -> String {
    let variants = design.variants.iter().map(|variant| {
        let error = variant.error().map(|error| error.message.to_string());
        (
            variant.name.clone(),
            json!(Solution {
                error,
                ..solution(design, &variant.outcome, variant.passed(&design.program))
            }),
        )
    });
    let results = Results {
        schema: SCHEMA,
        base: solution(design, &design.base, design.passed()),
        sweeps: design
            .sweeps
            .iter()
            .map(|table| (table.name.clone(), sweep(design, table)))
            .collect(),
        variants: variants.collect(),
        diagnostics: design
            .diagnostics
            .iter()
            .map(|diagnostic| message(&design.sources, diagnostic))
            .collect(),
    };
    serde_json::to_string_pretty(&results).unwrap_or_default() + "\n"
}

fn solution<'a>(design: &'a Design, outcome: &Outcome, passed: bool) -> Solution<'a> {
    let program = &design.program;
    let requirement = |&id: &usize| {
        let (node, verdict) = (&program.nodes[id], outcome.state.verdict(id));
        let (passed, margin) =
            verdict.map_or((false, None), |verdict| (verdict.passed, verdict.margin));
        Requirement {
            label: node.label(),
            passed,
            margin,
            line: design.sources.line(node.span),
        }
    };
    let entry = |value: &Value| json!({ "value": bare(value), "unit": unit(value) });
    Solution {
        passed,
        values: outcome
            .values
            .iter()
            .map(|named| (named.path.clone(), entry(&named.value)))
            .collect(),
        requirements: program.requirements.iter().map(requirement).collect(),
        objective: program
            .objective
            .and_then(|id| outcome.state.value(id))
            .map(entry),
        error: None,
    }
}

fn bare(value: &Value) -> Json {
    match value {
        Value::Number(quantity) => json!(quantity.value + 0.0),
        Value::Bool(truth) => json!(truth),
        Value::Text(_) | Value::Block(_) => json!(value.to_string()),
        Value::List(items) => items.iter().map(bare).collect(),
        Value::Point(pair) | Value::Range(pair) => {
            pair.iter().map(|quantity| quantity.value + 0.0).collect()
        }
        Value::Curve(_) | Value::Function(_) => Json::Null,
    }
}

fn unit(value: &Value) -> String {
    match value {
        Value::Number(quantity) => quantity.dimension.si_code(),
        Value::List(items) => items
            .iter()
            .map(unit)
            .find(|unit| !unit.is_empty())
            .unwrap_or_default(),
        Value::Point(pair) | Value::Range(pair) => pair[0].dimension.si_code(),
        _ => String::new(),
    }
}

fn sweep(design: &Design, table: &SweepTable) -> Json {
    let column_unit = |column: usize| {
        let cells = table
            .rows
            .iter()
            .filter_map(|row| row.cells[column].as_ref());
        cells
            .take(100)
            .map(unit)
            .find(|unit| !unit.is_empty())
            .unwrap_or_default()
    };
    let cells = |row: &Row| {
        row.cells
            .iter()
            .map(|cell| cell.as_ref().map_or(Json::Null, bare))
            .collect::<Json>()
    };
    let rows = |cell: &dyn Fn(&Row) -> Json| table.rows.iter().map(cell).collect::<Json>();
    let entries = [
        (
            "columns",
            table
                .nodes
                .iter()
                .map(|&id| design.program.nodes[id].name.as_str())
                .collect(),
        ),
        ("units", (0..table.nodes.len()).map(column_unit).collect()),
        ("rows", rows(&cells)),
        ("passed", rows(&|row| row.passed().into())),
        (
            "errors",
            rows(&|row| {
                row.status
                    .as_ref()
                    .err()
                    .map(|error| error.message.to_string())
                    .into()
            }),
        ),
    ];
    entries.into_iter().collect()
}

fn message(sources: &Sources, diagnostic: &Diagnostic) -> Message {
    Message {
        severity: if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        },
        message: diagnostic.message.to_string(),
        hint: diagnostic.hint.as_ref().map(ToString::to_string),
        file: diagnostic.span.map(|span| sources.name(span.source)),
        line: diagnostic.span.map(|span| sources.line(span)),
        column: diagnostic.span.map(|span| sources.column(span)),
    }
}
