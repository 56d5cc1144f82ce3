//! `sweep`: the design solved again for each combination of some `let`s.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::Progress;
use super::solver::{Pass, Solver};
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, gather};
use crate::eval::program::{Domain, NodeId, Sweep};
use crate::eval::{Choices, State, Value, overriding};
use crate::limits;
use crate::phrase::{Phrase, counted, phrase};

pub struct SweepTable {
    pub name: String,
    /// The swept `let`s, then the columns.
    pub nodes: Vec<NodeId>,
    /// How many values each swept `let` takes.
    pub counts: Vec<usize>,
    /// The first variable changes slowest.
    pub rows: Vec<Row>,
}

pub struct Row {
    /// One for each of the table's nodes, unless it could not be evaluated.
    pub cells: Vec<Option<Value>>,
    /// The requirements that do not hold, or why the row could not be solved.
    pub status: Result<Vec<NodeId>, Box<Diagnostic>>,
    /// A warning at a place at which the design itself has none.
    warning: Option<Box<Diagnostic>>,
}

impl SweepTable {
    /// As in "the requirements hold in 20 of 22 rows".
    pub fn tally(&self) -> Phrase {
        let passing = self.rows.iter().filter(|row| row.passed()).count();
        let rows = counted(self.rows.len(), "row");
        match self.rows.iter().filter(|row| row.status.is_err()).count() {
            0 => phrase!(
                "the requirements hold in {passing} of {rows}",
                passing,
                rows
            ),
            unsolved => phrase!(
                "the requirements hold in {passing} of {rows}, and {unsolved} cannot be solved",
                passing,
                rows,
                unsolved,
            ),
        }
    }
}

impl Row {
    pub fn passed(&self) -> bool {
        self.status.as_ref().is_ok_and(Vec::is_empty)
    }
}

impl Solver<'_> {
    /// Without `progress`, the sweep is only checked.
    pub fn sweep(
        &self,
        sweep: &Sweep,
        base: &State,
        progress: Option<Progress>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<SweepTable> {
        let values = self
            .swept_values(sweep, base)
            .map_err(|failure| diagnostics.extend(failure.0))
            .ok()?;
        let progress = progress?;
        let variables: Vec<NodeId> = sweep.variables.iter().map(|&(node, _)| node).collect();
        let counts: Vec<usize> = values.iter().map(Vec::len).collect();
        let total: usize = counts.iter().product();
        // From one row to the next, only the variables from some position on change.
        let passes: Vec<Pass> = (0..variables.len())
            .map(|first| self.pass(&variables[first..], &variables, &sweep.columns))
            .collect();
        let nodes = [&variables[..], &sweep.columns].concat();
        let warned: Vec<Option<Span>> = base.diagnostics().map(|warning| warning.span).collect();
        let done = AtomicUsize::new(0);
        let solve_row = |(state, previous): &mut (State, Vec<usize>), row: usize| {
            let indices = digits(row, &counts);
            let first = indices
                .iter()
                .zip(previous.iter())
                .take_while(|(a, b)| a == b)
                .count()
                .min(variables.len() - 1);
            (first..variables.len())
                .for_each(|i| state.set(variables[i], values[i][indices[i]].clone()));
            self.solve(&passes[first], state, false);
            *previous = indices;
            progress(
                &sweep.name.text,
                done.fetch_add(1, Ordering::Relaxed) + 1,
                total,
            );
            self.row(&nodes, state, &warned)
        };
        let rows: Vec<Row> = (0..total)
            .into_par_iter()
            .map_init(|| (base.clone(), Vec::new()), solve_row)
            .collect();
        diagnostics.extend(self.sweep_diagnostic(sweep, &rows));
        diagnostics.extend(warning_of_rows(sweep, &rows));
        Some(SweepTable {
            name: sweep.name.text.clone(),
            nodes,
            counts,
            rows,
        })
    }

    fn swept_values(&self, sweep: &Sweep, base: &State) -> Fallible<Vec<Vec<Value>>> {
        let values = gather(
            sweep
                .variables
                .iter()
                .map(|(node, domain)| self.values_of(*node, domain, base)),
        )?;
        if values
            .iter()
            .map(|values| values.len() as f64)
            .product::<f64>()
            > limits::SWEEP_ROWS as f64
        {
            Err(Diagnostic::error(
                sweep.name.span,
                format!(
                    "this sweep has more than the limit of {} rows",
                    limits::SWEEP_ROWS
                ),
            )
            .hint("use larger steps or fewer variables"))?;
        }
        Ok(values)
    }

    fn values_of(&self, node: NodeId, domain: &Domain, base: &State) -> Fallible<Vec<Value>> {
        let span = domain.values.span;
        let Choices::Among(values) = self
            .runner
            .interpret(base, |interpreter| interpreter.choices(domain, true))?
        else {
            return Err(Diagnostic::error(span, "a sweep over a range needs a step")
                .hint("add `step` and a size, or list the values")
                .into());
        };
        let old = base.value(node).ok_or_else(Failure::upstream)?;
        values
            .into_iter()
            .map(|value| overriding(&self.program().nodes[node].name, old, value, span))
            .collect()
    }

    fn row(&self, nodes: &[NodeId], state: &State, warned: &[Option<Span>]) -> Row {
        let requirements = self.program().requirements.iter().copied();
        let status = match state.errors().next() {
            Some(error) => Err(Box::new(error.clone())),
            None => Ok(requirements
                .filter(|&node| !state.verdict(node).is_some_and(|verdict| verdict.passed))
                .collect()),
        };
        let warning = state
            .diagnostics()
            .find(|warning| status.is_ok() && !warned.contains(&warning.span));
        let cells = nodes
            .iter()
            .map(|&node| state.value(node).cloned())
            .collect();
        Row {
            cells,
            status,
            warning: warning.cloned().map(Box::new),
        }
    }

    /// An error for a column that is wrong in itself, or a warning for rows that could not be solved.
    fn sweep_diagnostic(&self, sweep: &Sweep, rows: &[Row]) -> Option<Diagnostic> {
        let reasons: Vec<&Diagnostic> = rows
            .iter()
            .filter_map(|row| row.status.as_ref().err().map(Box::as_ref))
            .collect();
        for (i, &column) in sweep.columns.iter().enumerate() {
            let node = &self.program().nodes[column];
            let mut cells = rows
                .iter()
                .filter_map(|row| row.cells[sweep.variables.len() + i].as_ref());
            let is_inside =
                |error: &&&Diagnostic| error.span.is_some_and(|span| node.span.contains(span));
            match cells.next() {
                Some(cell @ (Value::Curve(_) | Value::Function(_))) => {
                    let error = Diagnostic::error(
                        node.span,
                        format!(
                            "a column holds one value a row, but this is {}",
                            cell.describe()
                        ),
                    );
                    return Some(error.hint("reduce it with `max`, `min`, `mean` or `rms`"));
                }
                None if reasons.iter().any(|reason| is_inside(&reason)) => {
                    return reasons.iter().find(is_inside).map(|&error| error.clone());
                }
                _ => {}
            }
        }
        let message = format!(
            "{} of the {} rows of `{}` cannot be solved",
            reasons.len(),
            rows.len(),
            sweep.name.text
        );
        Some(
            Diagnostic::warning(sweep.name.span, message)
                .hint(format!("the first reason: {}", reasons.first()?.message)),
        )
    }
}

/// Tells of rows that pass with a warning. One that fails is not taken anyway.
fn warning_of_rows(sweep: &Sweep, rows: &[Row]) -> Option<Diagnostic> {
    let passing = (1..).zip(rows).filter(|(_, row)| row.passed());
    let mut warned = passing.filter_map(|(number, row)| Some((number, row.warning.as_ref()?)));
    let (number, first): (usize, _) = warned.next()?;
    let others = Some(warned.count())
        .filter(|&count| count > 0)
        .map(|count| format!(" and {count} more"));
    let message = format!(
        "sweep `{}`, row {number}{}: {}",
        sweep.name.text,
        others.unwrap_or_default(),
        first.message
    );
    Some(Diagnostic::warning(first.span, message).maybe_hint(first.hint.clone()))
}

/// The index of each variable's value in a row.
fn digits(mut row: usize, counts: &[usize]) -> Vec<usize> {
    let mut digits = vec![0; counts.len()];
    for (digit, count) in digits.iter_mut().zip(counts).rev() {
        (*digit, row) = (row % count, row / count);
    }
    digits
}
