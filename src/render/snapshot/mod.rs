//! A short, rounded record of a design's results, and what changed since it was made.

mod first_release;

use std::collections::{BTreeMap, BTreeSet};

use crate::design::{Declared, Design, Outcome, Role, SweepTable};
use crate::eval::Value;
use crate::units::{Digits, Quantity, Unit};

const HEADER: &str = "mechc snapshot";
const VERSION: u32 = 1;
/// Rows of a sweep that are recorded one by one. The means of its columns stand for the rest.
const SWEEP_ROWS: usize = 5;

pub struct Snapshot(Vec<Entry>);

struct Entry {
    key: String,
    text: String,
    /// The numbers in the text, before rounding.
    exact: Vec<Quantity>,
    /// Present if it is an output of a block, with its path.
    output: Option<(String, Declared)>,
}

#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("it does not start with `{HEADER} {VERSION}`")]
    Foreign,
    #[error("it has format {0}, which is from a later mechc")]
    Later(u32),
    #[error("line {0} is not of the form `name = value`")]
    Damaged(usize),
}

/// The outcome of a comparison.
#[derive(Default)]
pub struct Review {
    /// One line for each value that changed.
    pub changes: Vec<String>,
    /// How many lines the record lacks only because mechc offers more than it did.
    pub offered: usize,
    /// The new record. A line that is still true keeps its digits.
    pub text: String,
}

impl Snapshot {
    pub fn of(design: &Design) -> Self {
        let mut snapshot = Self(Vec::new());
        snapshot.outcome(design, "", &design.base, design.passed());
        snapshot.absent(design);
        for table in &design.sweeps {
            snapshot.sweep(design, table);
        }
        for variant in &design.variants {
            snapshot.outcome(
                design,
                &format!("variant {}: ", variant.name),
                &variant.outcome,
                variant.passed(&design.program),
            );
        }
        snapshot
    }

    fn word(&mut self, key: String, text: impl Into<String>) {
        self.0.push(Entry {
            key,
            text: text.into(),
            exact: Vec::new(),
            output: None,
        });
    }

    fn value(&mut self, key: String, value: &Value) {
        self.0.push(Entry::of(key, value));
    }

    /// Notes the outputs that have no value, so that it shows when the spec gives them one.
    fn absent(&mut self, design: &Design) {
        for (path, output) in design.base.absent(&design.program) {
            if !first_release::offered_as_optional(output) {
                let key = path.clone();
                self.0.push(Entry {
                    key,
                    text: "absent".into(),
                    exact: Vec::new(),
                    output: Some((path, output)),
                });
            }
        }
    }

    fn outcome(&mut self, design: &Design, prefix: &str, outcome: &Outcome, passed: bool) {
        let word = |passed| if passed { "pass" } else { "FAIL" };
        self.word(format!("{prefix}overall verdict"), word(passed));
        let mut seen = BTreeMap::new();
        for (node, verdict) in outcome.verdicts(&design.program) {
            let count = *seen
                .entry(node.label())
                .and_modify(|count| *count += 1)
                .or_insert(1);
            let key = format!(
                "{prefix}require {}{}",
                quoted(node.label()),
                if count > 1 {
                    format!(" ({count})")
                } else {
                    String::new()
                }
            );
            self.word(
                key.clone(),
                verdict.map_or("unsolved", |verdict| word(verdict.passed)),
            );
            for (index, check) in verdict
                .iter()
                .flat_map(|verdict| &verdict.checks)
                .enumerate()
            {
                let place = if index > 0 {
                    format!(" {}", index + 1)
                } else {
                    String::new()
                };
                self.value(format!("{key} value{place}"), &check.value.into());
                self.value(format!("{key} limit{place}"), &check.limit.into());
            }
        }
        let base = if prefix.is_empty() {
            BTreeMap::new()
        } else {
            design.base.by_path()
        };
        for named in outcome
            .values
            .iter()
            .filter(|named| named.role != Role::Field)
        {
            if !base
                .get(named.path.as_str())
                .is_some_and(|same| same.is_close_to(&named.value))
            {
                let output = named.output.map(|output| (named.path.clone(), output));
                self.0.push(Entry {
                    output,
                    ..Entry::of(format!("{prefix}{}", named.path), &named.value)
                });
            }
        }
    }

    fn sweep(&mut self, design: &Design, table: &SweepTable) {
        let (prefix, rows) = (format!("sweep {}:", table.name), &table.rows);
        self.word(
            format!("{prefix} rows that pass"),
            format!(
                "{} of {}",
                rows.iter().filter(|row| row.passed()).count(),
                rows.len()
            ),
        );
        for (column, &id) in table.nodes.iter().enumerate().skip(table.counts.len()) {
            let name = &design.program.nodes[id].name;
            let numbers: Vec<Quantity> = rows
                .iter()
                .filter_map(|row| row.cells[column].as_ref()?.as_quantity())
                .collect();
            if let Some(last) = numbers.last() {
                let mean = numbers
                    .iter()
                    .map(|number| number.value / numbers.len() as f64)
                    .sum();
                self.value(
                    format!("{prefix} mean {name}"),
                    &last.with(crate::numeric::denoised(mean, last.value)).into(),
                );
            }
            let shown = SWEEP_ROWS.min(rows.len());
            for row in (0..shown).map(|step| step * (rows.len() - 1) / (shown - 1).max(1)) {
                let key = format!("{prefix} {name} in row {}", row + 1);
                match &rows[row].cells[column] {
                    Some(value) => self.value(key, value),
                    None => self.word(key, "unsolved"),
                }
            }
        }
    }

    pub fn text(&self) -> String {
        self.compared(Vec::new()).text
    }

    /// Compares it with a stored record.
    pub fn review(&self, stored: &str) -> Result<Review, Unreadable> {
        let mut lines = (1..)
            .zip(stored.lines().map(str::trim))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
        let version = lines
            .next()
            .and_then(|(_, line)| line.strip_prefix(HEADER)?.trim().parse().ok())
            .ok_or(Unreadable::Foreign)?;
        if version > VERSION {
            return Err(Unreadable::Later(version));
        }
        // Only a requirement's key can hold the sign, and its value cannot.
        let split = |line| {
            let line: &str = line;
            if line
                .split(" = ")
                .next()
                .is_some_and(|key| key.contains("require \""))
            {
                line.rsplit_once(" = ")
            } else {
                line.split_once(" = ")
            }
        };
        Ok(self.compared(
            lines
                .map(|(number, line)| split(line).ok_or(Unreadable::Damaged(number)))
                .collect::<Result<_, _>>()?,
        ))
    }

    fn compared(&self, stored: Vec<(&str, &str)>) -> Review {
        let mut old: BTreeMap<&str, &str> = stored.iter().copied().collect();
        let recorded = Recorded::new(stored.iter().map(|&(key, _)| key));
        let mut review = Review {
            text: format!("{HEADER} {VERSION}\n"),
            ..Review::default()
        };
        for entry @ Entry { key, text, .. } in &self.0 {
            let before = old.remove(key.as_str());
            let kept = before.filter(|before| entry.agrees_with(before));
            if before.is_none()
                && entry
                    .output
                    .as_ref()
                    .is_some_and(|(path, output)| recorded.predates(path, *output))
            {
                review.offered += 1;
            } else if kept.is_none() {
                review
                    .changes
                    .push(format!("{key} {} → {text}", before.unwrap_or("(new)")));
            }
            review.text += &format!("{key} = {}\n", kept.unwrap_or(text));
        }
        review.changes.extend(
            stored
                .iter()
                .filter(|(key, _)| old.contains_key(key))
                .map(|(key, text)| format!("{key} {text} → (gone)")),
        );
        review
    }
}

/// What a stored record knows of.
struct Recorded<'a> {
    keys: BTreeSet<&'a str>,
    /// The paths of the blocks that have a line.
    blocks: BTreeSet<&'a str>,
}

impl<'a> Recorded<'a> {
    fn new(keys: impl Iterator<Item = &'a str> + Clone) -> Self {
        Self {
            blocks: keys.clone().map(block_of).collect(),
            keys: keys.collect(),
        }
    }

    /// Whether the record is older than an output. Otherwise the spec has gained the output, or its block.
    fn predates(&self, path: &str, output: Declared) -> bool {
        let knows_output = self.keys.contains(path) || first_release::offered_as_optional(output);
        let knows_block =
            self.blocks.contains(block_of(path)) || first_release::block_may_be_silent(output);
        knows_block && !knows_output
    }
}

fn block_of(path: &str) -> &str {
    path.rsplit_once('.').map_or("", |(block, _)| block)
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

impl Entry {
    fn of(key: String, value: &Value) -> Self {
        let text = match value {
            Value::Text(text) => quoted(text),
            _ => value.show(&|quantity| {
                format!(
                    "{} {}",
                    quantity.number(Digits::RESULT),
                    quantity.unit_code()
                )
                .trim_end()
                .into()
            }),
        };
        Self {
            key,
            text: text.replace(char::is_control, " "),
            exact: value.numbers(),
            output: None,
        }
    }

    /// A number at the edge between two roundings agrees with both, so noise cannot flip it.
    fn agrees_with(&self, stored: &str) -> bool {
        let items: Vec<&str> = stored
            .split(", ")
            .flat_map(|item| item.split(" to "))
            .collect();
        let agrees = |item: &str, exact: &Quantity| {
            let item = item.trim_start_matches(['[', '(']).trim_end_matches(']');
            let (number, unit) = item
                .split_once(' ')
                .unwrap_or((item.trim_end_matches(')'), "1"));
            let (number, unit) = (
                number.parse::<f64>().ok()?,
                Unit::parse(unit)
                    .or_else(|_| Unit::parse(unit.trim_end_matches(')')))
                    .ok()?,
            );
            let last_digit = libm::exp10(libm::log10(number.abs() * (1.0 + 1e-12)).floor() - 3.0);
            Some(
                unit.dimension().same_base(exact.dimension)
                    && (exact.value / unit.scale() - number).abs() <= 0.51 * last_digit,
            )
        };
        stored == self.text
            || (items.len() == self.exact.len()
                && items
                    .iter()
                    .zip(&self.exact)
                    .all(|(item, exact)| agrees(item, exact) == Some(true)))
    }
}
