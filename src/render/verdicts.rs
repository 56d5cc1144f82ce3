//! A design's verdicts as a terminal shows them.

use std::fmt::Write;

use super::Colouring;
use super::messages::printable;
use super::text::as_spelled;
use crate::design::{Design, Role, VariantOutcome};
use crate::eval::{Check, Verdict};
use crate::phrase::{Argument, Phrase, joined, listed, phrase};
use crate::report::{percent_sign, percentage};
use crate::units::Digits;

/// The characters of the longest word that starts a row.
const LEAD_WIDTH: usize = 7;

/// A name with more characters does not push the details of the other rows to the right.
const LONGEST_ALIGNED_NAME: usize = 48;

/// One line of the listing.
struct Row<'a> {
    lead: Lead,
    name: &'a str,
    detail: Phrase,
}

/// What a row is about.
#[derive(Clone, Copy)]
enum Lead {
    Solved,
    Objective,
    Passed,
    Failed,
    Sweep,
    Variant,
}

/// The terminal's codes for the colours of letters.
#[derive(Clone, Copy)]
enum Paint {
    Red = 31,
    Green = 32,
}

/// The solved dimensions, each requirement, the studies and the overall verdict.
pub fn show(design: &Design, colouring: Colouring) -> String {
    let rows = rows(design);
    let name_widths = rows.iter().map(|row| row.name.chars().count());
    let aligned_widths = name_widths.filter(|&width| width <= LONGEST_ALIGNED_NAME);
    let width = aligned_widths.max().unwrap_or(0);

    let mut text = String::new();
    for Row { lead, name, detail } in rows {
        let line = format!("{name:width$}  {}", as_spelled(&detail)).replace('\n', " ");
        let line = printable(&line);
        _ = writeln!(text, "  {} {}", lead.written(colouring), line.trim_end());
    }
    text + &overall_verdict(design, colouring) + "\n"
}

impl Lead {
    fn written(self, colouring: Colouring) -> String {
        let padded = |word: &str| format!("{word:LEAD_WIDTH$}");
        match self {
            Self::Solved => padded("solved"),
            Self::Objective => padded("best"),
            Self::Passed => painted(&padded("pass"), Paint::Green, colouring),
            Self::Failed => painted(&padded("FAIL"), Paint::Red, colouring),
            Self::Sweep => padded("sweep"),
            Self::Variant => padded("variant"),
        }
    }
}

/// Bold and coloured, if colours are wanted.
fn painted(text: &str, paint: Paint, colouring: Colouring) -> String {
    match colouring {
        Colouring::Coloured => format!("\x1b[1;{}m{text}\x1b[0m", paint as u8),
        Colouring::Plain => text.into(),
    }
}

fn rows(design: &Design) -> Vec<Row<'_>> {
    let program = &design.program;
    let mut rows = Vec::new();
    let mut add = |lead, name, detail| rows.push(Row { lead, name, detail });

    for named in &design.base.values {
        if named.role == Role::Solved {
            add(Lead::Solved, named.path.as_str(), named.value.to_phrase());
        }
    }
    if let Some(objective) = program.objective
        && let Some(value) = design.base.state.value(objective)
    {
        let detail = phrase!("{value}  (the best found)", value);
        add(Lead::Objective, program.nodes[objective].label(), detail);
    }

    for (node, verdict) in design.base.verdicts(program) {
        let lead = match verdict {
            Some(verdict) if verdict.passed => Lead::Passed,
            _ => Lead::Failed,
        };
        add(
            lead,
            node.label(),
            verdict.map(comparisons).unwrap_or_default(),
        );
    }

    for table in &design.sweeps {
        add(Lead::Sweep, &table.name, table.tally());
    }
    for variant in &design.variants {
        add(
            Lead::Variant,
            &variant.name,
            variant_detail(design, variant),
        );
    }
    rows
}

fn comparisons(verdict: &Verdict) -> Phrase {
    let checks = joined(verdict.checks.iter().copied().map(comparison), ", ");
    let Some(margin) = verdict.relative_margin() else {
        return checks;
    };
    phrase!(
        "{checks}  (margin {margin} {unit})",
        checks,
        margin = Phrase::rounded(percentage(margin), Digits::Decimals(1)),
        unit = percent_sign(),
    )
}

fn comparison(check: Check) -> Phrase {
    phrase!(
        "{value} {relation} {limit}",
        value = Phrase::rounded(check.value, check.digits()),
        relation = check.relation.symbol(),
        limit = Phrase::rounded(check.limit, check.limit_digits()),
    )
}

/// A variant's verdict, and its solved dimensions that differ from the design's. It may pass only
/// because they were sized anew.
fn variant_detail(design: &Design, variant: &VariantOutcome) -> Phrase {
    let summary = variant_summary(design, variant);
    let base_values = design.base.by_path();
    let mut resized = Vec::new();
    for named in &variant.outcome.values {
        if named.role == Role::Solved
            && let Some(base_value) = base_values.get(named.path.as_str())
            && !base_value.is_close_to(&named.value)
        {
            resized.push(phrase!(
                "{path} {value}",
                path = named.path,
                value = named.value
            ));
        }
    }

    if resized.is_empty() {
        return summary;
    }
    phrase!(
        "{summary}; {resized}",
        summary,
        resized = listed(resized, "and")
    )
}

fn variant_summary(design: &Design, variant: &VariantOutcome) -> Phrase {
    if let Some(error) = variant.error() {
        return phrase!("cannot be solved: {reason}", reason = error.message);
    }

    let tally = variant.outcome.tally(&design.program);
    let failing = variant
        .outcome
        .verdicts(&design.program)
        .filter(|(_, verdict)| !verdict.is_some_and(|verdict| verdict.passed))
        .map(|(node, _)| node.label());
    let failing = listed(failing, "and");
    if failing.is_empty() {
        return tally;
    }
    phrase!("{tally}: {failing}", tally, failing)
}

fn overall_verdict(design: &Design, colouring: Colouring) -> String {
    let word = if design.passed() {
        painted("passed", Paint::Green, colouring)
    } else {
        painted("FAILED", Paint::Red, colouring)
    };

    let mut tally = design.base.tally(&design.program);
    if !design.passed() && design.base.search.is_some() {
        tally = phrase!(
            "{tally}; no design was found that meets them all, and this is the nearest",
            tally
        );
    }
    format!("{word}: {}", as_spelled(&tally))
}
