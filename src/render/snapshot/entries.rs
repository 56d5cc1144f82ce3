//! The lines that record a design. Stored records are read back, so their words never change.

use std::collections::BTreeMap;

use super::entry::{Entry, in_quotes};
use super::first_release;
use crate::design::{Design, NamedValue, Outcome, Role, Row, SweepTable};
use crate::eval::Verdict;
use crate::numeric::denoised;
use crate::units::Quantity;

/// Rows of a sweep that are recorded one by one. The means of its columns stand for the rest.
const SWEEP_ROWS: usize = 5;

pub fn of(design: &Design) -> Vec<Entry> {
    let mut entries = verdicts(design, "", &design.base, design.passed());
    entries.extend(recorded_values(&design.base).map(|named| value("", named)));
    entries.extend(absent_outputs(design));
    for table in &design.sweeps {
        entries.extend(sweep(design, table));
    }

    // Of a variant's values, only those that differ from the design's own are recorded.
    let base_values = design.base.by_path();
    let differs = |named: &&NamedValue| {
        let base_value = base_values.get(named.path.as_str());
        base_value.is_none_or(|value| !value.is_close_to(&named.value))
    };
    for variant in &design.variants {
        let prefix = format!("variant {}: ", variant.name);
        let passed = variant.passed(&design.program);
        entries.extend(verdicts(design, &prefix, &variant.outcome, passed));

        let changed = recorded_values(&variant.outcome).filter(differs);
        entries.extend(changed.map(|named| value(&prefix, named)));
    }
    entries
}

fn verdict_word(passed: bool) -> &'static str {
    if passed { "pass" } else { "FAIL" }
}

fn verdicts(design: &Design, prefix: &str, outcome: &Outcome, passed: bool) -> Vec<Entry> {
    let overall = Entry::word(format!("{prefix}overall verdict"), verdict_word(passed));
    let mut entries = vec![overall];

    // Requirements may share a label, and then all but the first are numbered.
    let mut uses_of_labels: BTreeMap<&str, usize> = BTreeMap::new();
    for (node, verdict) in outcome.verdicts(&design.program) {
        let uses = uses_of_labels.entry(node.label()).or_default();
        *uses += 1;

        let mut key = format!("{prefix}require {}", in_quotes(node.label()));
        if *uses > 1 {
            key += &format!(" ({uses})");
        }
        entries.extend(requirement(key, verdict));
    }
    entries
}

/// Its verdict, and both sides of each comparison in it.
fn requirement(key: String, verdict: Option<&Verdict>) -> Vec<Entry> {
    let Some(verdict) = verdict else {
        return vec![Entry::word(key, "unsolved")];
    };

    let mut entries = vec![Entry::word(key.clone(), verdict_word(verdict.passed))];
    for (number, check) in (1..).zip(&verdict.checks) {
        let suffix = match number {
            1 => String::new(),
            _ => format!(" {number}"),
        };
        for (side, quantity) in [("value", check.value), ("limit", check.limit)] {
            entries.push(Entry::value(
                format!("{key} {side}{suffix}"),
                &quantity.into(),
            ));
        }
    }
    entries
}

fn recorded_values(outcome: &Outcome) -> impl Iterator<Item = &NamedValue> {
    let values = outcome.values.iter();
    values.filter(|named| named.role != Role::Field)
}

fn value(prefix: &str, named: &NamedValue) -> Entry {
    let entry = Entry::value(format!("{prefix}{}", named.path), &named.value);
    match named.output {
        Some(output) => entry.of_output(named.path.clone(), output),
        None => entry,
    }
}

/// A line `path = absent` for each output without a value, so that a later value shows as a change.
/// The optional outputs of the first release need none; see [`first_release`].
fn absent_outputs(design: &Design) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (path, output) in design.base.absent(&design.program) {
        if !first_release::had_as_optional(output) {
            entries.push(Entry::word(path.clone(), "absent").of_output(path, output));
        }
    }
    entries
}

fn sweep(design: &Design, table: &SweepTable) -> Vec<Entry> {
    let prefix = format!("sweep {}:", table.name);
    let rows = &table.rows;
    let tally = format!("{} of {}", table.passing_rows(), rows.len());
    let mut entries = vec![Entry::word(format!("{prefix} rows that pass"), tally)];

    for (column, &node) in table.nodes.iter().enumerate().skip(table.variable_count()) {
        let name = &design.program.nodes[node].name;
        if let Some(mean) = mean(rows, column) {
            entries.push(Entry::value(format!("{prefix} mean {name}"), &mean.into()));
        }
        for row in sampled_rows(rows.len()) {
            let key = format!("{prefix} {name} in row {}", row + 1);
            entries.push(match &rows[row].cells[column] {
                Some(value) => Entry::value(key, value),
                None => Entry::word(key, "unsolved"),
            });
        }
    }
    entries
}

/// The mean of the numbers in a column, in the unit of the last.
fn mean(rows: &[Row], column: usize) -> Option<Quantity> {
    let numbers: Vec<Quantity> = rows
        .iter()
        .filter_map(|row| row.cells[column].as_ref()?.as_quantity())
        .collect();
    let last = numbers.last()?;

    // Dividing first keeps the sum from overflowing.
    let count = numbers.len() as f64;
    let mean = numbers.iter().map(|number| number.value / count).sum();
    Some(last.with(denoised(mean, last.value)))
}

/// Evenly spread indices of rows, with the first and the last.
fn sampled_rows(rows: usize) -> impl Iterator<Item = usize> {
    let samples = SWEEP_ROWS.min(rows);
    (0..samples).map(move |sample| sample * (rows - 1) / (samples - 1).max(1))
}
