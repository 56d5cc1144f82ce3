//! A design's verdicts as a terminal shows them.

use std::fmt::Write;

use super::messages::printable;
use crate::design::{Design, Named, Role};
use crate::diagnostic::listed;
use crate::eval::{Check, Verdict};
use crate::units::{Digits, Number};

/// The solved dimensions, each requirement, the studies and the overall verdict.
pub fn show(design: &Design, colour: bool) -> String {
    let (program, base) = (&design.program, &design.base);
    let paint = |code: u8, text: &str| {
        if colour {
            format!("\x1b[1;{code}m{text}\x1b[0m")
        } else {
            text.into()
        }
    };
    let mark = |passed| {
        if passed {
            paint(32, "pass   ")
        } else {
            paint(31, "FAIL   ")
        }
    };
    let mut rows: Vec<(String, String, String)> = Vec::new();
    let solved = base
        .values
        .iter()
        .filter(|named| named.role == Role::Solved);
    rows.extend(solved.map(|named| {
        (
            "solved ".into(),
            named.path.clone(),
            named.value.to_string(),
        )
    }));
    if let Some((id, value)) = program
        .objective
        .and_then(|id| Some((id, base.state.value(id)?)))
    {
        rows.push((
            "best   ".into(),
            program.nodes[id].label().into(),
            format!("{value}  (the best found)"),
        ));
    }
    for (node, verdict) in base.verdicts(program) {
        rows.push((
            mark(verdict.is_some_and(|verdict| verdict.passed)),
            node.label().into(),
            verdict.map(comparisons).unwrap_or_default(),
        ));
    }
    rows.extend(design.sweeps.iter().map(|table| {
        (
            "sweep  ".into(),
            table.name.clone(),
            table.tally().to_string(),
        )
    }));
    let values = base.by_path();
    for variant in &design.variants {
        let failing = variant
            .outcome
            .verdicts(program)
            .filter(|(_, verdict)| !verdict.is_some_and(|verdict| verdict.passed));
        let failing = listed(failing.map(|(node, _)| node.label().to_owned()), "and");
        let summary = match variant.error() {
            Some(error) => format!("cannot be solved: {}", error.message),
            None if failing.is_empty() => variant.outcome.tally(program).to_string(),
            None => format!("{}: {failing}", variant.outcome.tally(program)),
        };
        // A variant may pass only because it is another design.
        let is_resized = |named: &&Named| {
            named.role == Role::Solved
                && values
                    .get(named.path.as_str())
                    .is_some_and(|own| !own.is_close_to(&named.value))
        };
        let resized = variant
            .outcome
            .values
            .iter()
            .filter(is_resized)
            .map(|named| format!("{} {}", named.path, named.value));
        let resized = Some(listed(resized, "and"))
            .filter(|resized| !resized.is_empty())
            .map(|resized| format!("; {resized}"));
        rows.push((
            "variant".into(),
            variant.name.clone(),
            summary + &resized.unwrap_or_default(),
        ));
    }
    let width = rows
        .iter()
        .map(|(_, name, _)| name.chars().count())
        .filter(|&width| width <= 48)
        .max()
        .unwrap_or(0);
    let mut text = String::new();
    for (lead, name, detail) in rows {
        _ = writeln!(
            text,
            "  {lead} {}",
            printable(&format!("{name:width$}  {detail}").replace('\n', " ")).trim_end()
        );
    }
    let verdict = if design.passed() {
        paint(32, "passed")
    } else {
        paint(31, "FAILED")
    };
    let nearest = if !design.passed() && base.search.is_some() {
        "; no design was found that meets them all, and this is the nearest"
    } else {
        ""
    };
    format!("{text}{verdict}: {}{nearest}\n", base.tally(program))
}

fn comparisons(verdict: &Verdict) -> String {
    let show = |check: &Check| {
        format!(
            "{} {} {}",
            check.value.text(check.digits()),
            check.relation.symbol(),
            check.limit.text(check.limit_digits())
        )
    };
    let checks = verdict
        .checks
        .iter()
        .map(show)
        .collect::<Vec<_>>()
        .join(", ");
    match verdict.relative_margin() {
        Some(margin) => {
            format!(
                "{checks}  (margin {} %)",
                Number::new(100.0 * margin.clamp(-1e300, 1e300), Digits::Decimals(1))
            )
        }
        None => checks,
    }
}
