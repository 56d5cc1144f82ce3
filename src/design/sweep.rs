//! `sweep`: the design solved again for each combination of some `let`s.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::{IntoParallelIterator, ParallelIterator};

use super::goal::Goal;
use super::outcome::unmet_requirements;
use super::solver::{Pass, Solver};
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, gather};
use crate::eval::program::{NodeId, Program, Sweep, SweptLet};
use crate::eval::{Choices, GridEnd, State, Value, overriding};
use crate::limits;
use crate::phrase::{Phrase, counted, phrase};

/// Told how many rows of the named sweep are done, and of how many.
pub type Progress<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);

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
    /// Its first warning about a place in the spec where the design itself has no warning.
    warning: Option<Box<Diagnostic>>,
}

impl SweepTable {
    /// How many `let`s are swept. Their cells come first in each row.
    pub fn variable_count(&self) -> usize {
        self.counts.len()
    }

    pub fn passing_rows(&self) -> usize {
        self.rows.iter().filter(|row| row.passed()).count()
    }

    /// As in "the requirements hold in 20 of 22 rows".
    pub fn tally(&self) -> Phrase {
        let passing = self.passing_rows();
        let rows = counted(self.rows.len(), "row");
        match self.errors().count() {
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

    /// One for each row that could not be solved.
    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let statuses = self.rows.iter().map(|row| &row.status);
        statuses.filter_map(|status| status.as_ref().err().map(Box::as_ref))
    }
}

impl Row {
    pub fn passed(&self) -> bool {
        self.status.as_ref().is_ok_and(Vec::is_empty)
    }
}

/// The table of each sweep whose values are sound, if the goal is results.
pub fn all(
    solver: &Solver,
    base: &State,
    goal: Goal,
    progress: Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<SweepTable> {
    let mut tables = Vec::new();
    for sweep in &solver.program.sweeps {
        match swept_values(solver, sweep, base) {
            Err(failure) => diagnostics.extend(failure.0),
            Ok(_) if goal == Goal::FurtherErrors => {}
            Ok(values) => {
                let table = Sweeper::new(solver, sweep, values, base).table(progress);
                let fault = faulty_column(solver.program, &table);
                diagnostics.extend(fault.or_else(|| unsolved_rows(sweep, &table)));
                diagnostics.extend(warning_of_passing_rows(&table));
                tables.push(table);
            }
        }
    }
    tables
}

/// The values of each variable.
fn swept_values(solver: &Solver, sweep: &Sweep, base: &State) -> Fallible<Vec<Vec<Value>>> {
    let variables = sweep.variables.iter();
    let values = gather(variables.map(|variable| values_of(solver, variable, base)))?;

    let rows = values.iter().map(Vec::len).fold(1, usize::saturating_mul);
    if rows > limits::SWEEP_ROWS {
        let limit = limits::SWEEP_ROWS;
        let message = phrase!("this sweep has more than the limit of {limit} rows", limit);
        let hint = "use larger steps or fewer variables";
        return Err(Diagnostic::error(sweep.name.span, message)
            .hint(hint)
            .into());
    }
    Ok(values)
}

fn values_of(solver: &Solver, variable: &SweptLet, base: &State) -> Fallible<Vec<Value>> {
    let SweptLet { target, domain } = variable;
    let span = domain.values.span;
    let runner = solver.runner;
    let choices = runner.interpret(base, |interpreter| {
        interpreter.choices(domain, GridEnd::Included)
    })?;
    let Choices::Among(values) = choices else {
        let error = Diagnostic::error(span, "a sweep over a range needs a step");
        return Err(error
            .hint("add `step` and a size, or list the values")
            .into());
    };

    let name = &solver.program.nodes[*target].name;
    let old = base.value(*target).ok_or_else(Failure::upstream)?;
    values
        .into_iter()
        .map(|new| overriding(name, old, new, span))
        .collect()
}

/// What all rows of one sweep share.
struct Sweeper<'a> {
    solver: &'a Solver<'a>,
    name: &'a str,
    base: &'a State,
    /// The places of the base design's warnings.
    warned_places: Vec<Option<Span>>,
    /// The variables, then the columns.
    nodes: Vec<NodeId>,
    /// For each variable.
    values: Vec<Vec<Value>>,
    /// Pass `i` evaluates what changes with variable `i` and those after it. It serves for a row
    /// whose variables before `i` have the same values as in the last row.
    passes: Vec<Pass>,
}

/// The row that a thread solved last, from which its next one starts.
struct LastRow {
    state: State,
    /// Of each variable's value. Empty before the first row.
    indices: Vec<usize>,
}

impl<'a> Sweeper<'a> {
    fn new(solver: &'a Solver, sweep: &'a Sweep, values: Vec<Vec<Value>>, base: &'a State) -> Self {
        let variables: Vec<NodeId> = sweep.variables.iter().map(|swept| swept.target).collect();
        let pass_from = |first: usize| solver.pass(&variables[first..], &variables, &sweep.columns);
        Self {
            solver,
            name: &sweep.name.text,
            base,
            warned_places: base.diagnostics().map(|warning| warning.span).collect(),
            nodes: [&variables[..], &sweep.columns].concat(),
            values,
            passes: (0..variables.len()).map(pass_from).collect(),
        }
    }

    fn table(self, progress: Progress) -> SweepTable {
        let counts: Vec<usize> = self.values.iter().map(Vec::len).collect();
        let total: usize = counts.iter().product();
        let done = AtomicUsize::new(0);

        let before_the_first = || LastRow {
            state: self.base.clone(),
            indices: Vec::new(),
        };
        let solve_row = |last: &mut LastRow, row: usize| {
            self.advance(last, value_indices(row, &counts));
            progress(self.name, done.fetch_add(1, Ordering::Relaxed) + 1, total);
            self.row(&last.state)
        };
        let rows = (0..total)
            .into_par_iter()
            .map_init(before_the_first, solve_row)
            .collect();

        SweepTable {
            name: self.name.to_owned(),
            nodes: self.nodes,
            counts,
            rows,
        }
    }

    /// Makes `last` the row whose values have these indices.
    fn advance(&self, last: &mut LastRow, indices: Vec<usize>) {
        let pairs = indices.iter().zip(&last.indices);
        let unchanged = pairs.take_while(|(new, old)| new == old).count();
        let first_changed = unchanged.min(indices.len() - 1);

        for (variable, &index) in indices.iter().enumerate().skip(first_changed) {
            let value = self.values[variable][index].clone();
            last.state.set(self.nodes[variable], value);
        }
        let pass = &self.passes[first_changed];
        self.solver.solve(pass, &mut last.state, Goal::Results);
        last.indices = indices;
    }

    fn row(&self, state: &State) -> Row {
        let nodes = self.nodes.iter();
        let cells = nodes.map(|&node| state.value(node).cloned()).collect();
        if let Some(error) = state.errors().next() {
            return Row {
                cells,
                status: Err(Box::new(error.clone())),
                warning: None,
            };
        }

        let is_new = |warning: &&Diagnostic| !self.warned_places.contains(&warning.span);
        Row {
            cells,
            status: Ok(unmet_requirements(self.solver.program, state).collect()),
            warning: state.diagnostics().find(is_new).cloned().map(Box::new),
        }
    }
}

/// The index of each variable's value in a row. With the counts 3 and 4, row 6 has the values 1
/// and 2, since 6 = 1 × 4 + 2.
fn value_indices(row: usize, counts: &[usize]) -> Vec<usize> {
    let mut indices = vec![0; counts.len()];
    let mut rest = row;
    for (index, count) in indices.iter_mut().zip(counts).rev() {
        *index = rest % count;
        rest /= count;
    }
    indices
}

/// The error of the first column that is wrong in itself, and not only in some rows: it holds
/// curves, or it has a value in no row because of an error in its own expression.
fn faulty_column(program: &Program, table: &SweepTable) -> Option<Diagnostic> {
    let mut columns = table.nodes.iter().enumerate().skip(table.variable_count());
    columns.find_map(|(position, &node)| {
        let span = program.nodes[node].span;
        let first_value = table
            .rows
            .iter()
            .find_map(|row| row.cells[position].as_ref());
        match first_value {
            Some(value @ (Value::Curve(_) | Value::Function(_))) => {
                let message = phrase!(
                    "a column holds one value a row, but this is {what}",
                    what = value.describe()
                );
                let hint = "reduce it with `max`, `min`, `mean` or `rms`";
                Some(Diagnostic::error(span, message).hint(hint))
            }
            Some(_) => None,
            None => {
                let is_in_column =
                    |error: &&Diagnostic| error.span.is_some_and(|at| span.contains(at));
                table.errors().find(is_in_column).cloned()
            }
        }
    })
}

/// A warning, if some rows cannot be solved.
fn unsolved_rows(sweep: &Sweep, table: &SweepTable) -> Option<Diagnostic> {
    let first = table.errors().next()?;
    let message = phrase!(
        "{unsolved} of the {all} rows of `{name}` cannot be solved",
        unsolved = table.errors().count(),
        all = table.rows.len(),
        name = table.name,
    );
    let hint = phrase!("the first reason: {reason}", reason = first.message);
    Some(Diagnostic::warning(sweep.name.span, message).hint(hint))
}

/// Tells of rows that pass with a warning. Nobody would choose a row that fails, so its warnings
/// are left out.
fn warning_of_passing_rows(table: &SweepTable) -> Option<Diagnostic> {
    let passing = (1_usize..).zip(&table.rows).filter(|(_, row)| row.passed());
    let mut warned = passing.filter_map(|(number, row)| Some((number, row.warning.as_ref()?)));
    let (number, first) = warned.next()?;

    let rows = match warned.count() {
        0 => phrase!("row {number}", number),
        others => phrase!("row {number} and {others} more", number, others),
    };
    let message = phrase!(
        "sweep `{name}`, {rows}: {warning}",
        name = table.name,
        rows,
        warning = first.message,
    );
    Some(Diagnostic::warning(first.span, message).maybe_hint(first.hint.clone()))
}
