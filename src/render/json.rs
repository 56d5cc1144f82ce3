//! `results.json`: every scalar and list, in coherent SI and at full precision.

use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use super::text::as_spelled;
use crate::design::{Design, Outcome, Row, SweepTable, VariantOutcome};
use crate::diagnostic::{Diagnostic, Sources};
use crate::eval::Value;
use crate::phrase::Argument;
use crate::units::Quantity;

/// Rises only when a key changes its meaning. Added keys do not raise it.
const SCHEMA: u32 = 1;

/// The cells of a sweep's column that are searched for its unit. A long column of plain numbers
/// would otherwise be searched to its end.
const CELLS_SEARCHED_FOR_A_UNIT: usize = 100;

#[derive(Serialize)]
struct Results<'a> {
    schema: u32,
    #[serde(flatten)]
    base: Solution<'a>,
    sweeps: Map<String, Json>,
    variants: Map<String, Json>,
    diagnostics: Vec<Message>,
}

/// The design itself, or one variant.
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
    let named_sweep = |table: &SweepTable| (table.name.clone(), sweep(design, table));
    let named_variant = |solved: &VariantOutcome| (solved.name.clone(), variant(design, solved));
    let message = |diagnostic| message(&design.sources, diagnostic);
    let results = Results {
        schema: SCHEMA,
        base: solution(design, &design.base, design.passed()),
        sweeps: design.sweeps.iter().map(named_sweep).collect(),
        variants: design.variants.iter().map(named_variant).collect(),
        diagnostics: design.diagnostics.iter().map(message).collect(),
    };
    serde_json::to_string_pretty(&results).unwrap_or_default() + "\n"
}

fn solution<'a>(design: &'a Design, outcome: &'a Outcome, passed: bool) -> Solution<'a> {
    let mut values = Map::new();
    for named in &outcome.values {
        values.insert(named.path.clone(), with_unit(&named.value));
    }

    let mut requirements = Vec::new();
    for (node, verdict) in outcome.verdicts(&design.program) {
        requirements.push(Requirement {
            label: node.label(),
            passed: verdict.is_some_and(|verdict| verdict.passed),
            margin: verdict.and_then(|verdict| verdict.margin()),
            line: design.sources.line(node.span),
        });
    }

    let objective = design.program.objective;
    let objective = objective.and_then(|node| outcome.state.value(node));
    Solution {
        passed,
        values,
        requirements,
        objective: objective.map(with_unit),
        error: None,
    }
}

fn variant(design: &Design, variant: &VariantOutcome) -> Json {
    let mut solution = solution(design, &variant.outcome, variant.passed(&design.program));
    solution.error = variant.error().map(|error| as_spelled(&error.message));
    json!(solution)
}

fn with_unit(value: &Value) -> Json {
    json!({ "value": bare(value), "unit": unit(value) })
}

/// A value without its unit.
fn bare(value: &Value) -> Json {
    match value {
        Value::Number(quantity) => number(quantity),
        Value::Bool(truth) => json!(truth),
        Value::Text(_) | Value::Block(_) => as_spelled(&value.to_phrase()).into(),
        Value::List(items) => items.iter().map(bare).collect(),
        Value::Point(pair) | Value::Range(pair) => pair.iter().map(number).collect(),
        Value::Curve(_) | Value::Function(_) => Json::Null,
    }
}

/// Adding 0 turns −0 into 0.
fn number(quantity: &Quantity) -> Json {
    json!(quantity.value + 0.0)
}

fn unit(value: &Value) -> String {
    match value {
        Value::Number(quantity) => quantity.dimension.si_code(),
        Value::List(items) => first_unit(items.iter()),
        Value::Point(pair) | Value::Range(pair) => pair[0].dimension.si_code(),
        Value::Bool(_)
        | Value::Text(_)
        | Value::Block(_)
        | Value::Curve(_)
        | Value::Function(_) => String::new(),
    }
}

/// The unit of the first value that has one. A bare 0 among lengths has none.
fn first_unit<'a>(values: impl Iterator<Item = &'a Value>) -> String {
    let mut units = values.map(unit);
    units.find(|unit| !unit.is_empty()).unwrap_or_default()
}

fn sweep(design: &Design, table: &SweepTable) -> Json {
    let name = |&node: &usize| design.program.nodes[node].name.as_str();
    let unit = |column: usize| {
        let cells = table.rows.iter().map(|row| &row.cells[column]);
        first_unit(cells.flatten().take(CELLS_SEARCHED_FOR_A_UNIT))
    };

    // `json!` would copy the rows, of which there may be very many.
    let entries: [(&str, Json); 5] = [
        ("columns", table.nodes.iter().map(name).collect()),
        ("units", (0..table.nodes.len()).map(unit).collect()),
        ("rows", table.rows.iter().map(cells_of).collect()),
        ("passed", table.rows.iter().map(Row::passed).collect()),
        ("errors", table.rows.iter().map(error_of).collect()),
    ];
    entries.into_iter().collect()
}

fn cells_of(row: &Row) -> Json {
    let cell = |cell: &Option<Value>| cell.as_ref().map_or(Json::Null, bare);
    row.cells.iter().map(cell).collect()
}

fn error_of(row: &Row) -> Json {
    match &row.status {
        Ok(_) => Json::Null,
        Err(error) => as_spelled(&error.message).into(),
    }
}

fn message(sources: &Sources, diagnostic: &Diagnostic) -> Message {
    Message {
        severity: if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        },
        message: as_spelled(&diagnostic.message),
        hint: diagnostic.hint.as_ref().map(as_spelled),
        file: diagnostic.span.map(|span| sources.name(span.source)),
        line: diagnostic.span.map(|span| sources.line(span)),
        column: diagnostic.span.map(|span| sources.column(span)),
    }
}
