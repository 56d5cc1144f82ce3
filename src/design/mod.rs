//! Solves a whole spec: the design itself, then its sweeps and variants.

mod glyphs;
mod goal;
mod neighbours;
mod outcome;
mod search;
mod solver;
mod sweep;
mod tidy;
mod values;
mod variant;

use std::path::Path;

pub use neighbours::Neighbour;
pub use outcome::Outcome;
pub use search::Search;
pub use sweep::{Progress, Row, SweepTable};
pub use values::{DeclaredOutput, NamedValue, Role};
pub use variant::VariantOutcome;

use crate::data::Inputs;
use crate::diagnostic::{Diagnostic, Sources};
use crate::eval::lint::Linter;
use crate::eval::program::Program;
use crate::eval::schema::Machine;
use crate::eval::{self, Plan, Runner, State};
use goal::Goal;
use solver::Solver;

/// A spec and all that follows from it, short of the report.
pub struct Design {
    pub sources: Sources,
    pub inputs: Inputs,
    pub program: Program,
    plan: Plan,
    pub base: Outcome,
    pub sweeps: Vec<SweepTable>,
    pub variants: Vec<VariantOutcome>,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl Design {
    /// Needs a stack of [`STACK_BYTES`](crate::limits::STACK_BYTES), as do the threads of the pool
    /// that it runs in.
    pub fn solve(
        path: &Path,
        assignments: &[String],
        machines: &'static [&'static Machine],
        progress: Progress,
    ) -> Self {
        let inputs = Inputs::default();
        let mut sources = Sources::default();
        let (program, mut diagnostics) =
            eval::resolve(path, assignments, machines, &inputs, &mut sources);
        let plan = Plan::new(&program, &mut diagnostics);

        let runner = Runner::new(&program, &sources, &inputs);
        let solver = Solver::new(&runner, &plan);
        let base = solve_base(&solver, &mut diagnostics);

        // After an error the studies are only checked, since their results would be thrown away.
        let goal = Goal::after(&diagnostics);
        let doubts = match goal {
            Goal::Results => base.state.doubts(),
            Goal::FurtherErrors => Vec::new(),
        };
        diagnostics.extend_from_slice(&doubts);
        let sweeps = sweep::all(&solver, &base.state, goal, progress, &mut diagnostics);
        let variants = variant::all(&solver, &base.state, &doubts, goal, &mut diagnostics);

        let linter = Linter {
            program: &program,
            state: &base.state,
            sources: &sources,
        };
        match runner.exhaustion() {
            Some(failure) => diagnostics.extend_from_slice(&failure.0),
            None if goal == Goal::Results => diagnostics.extend(linter.warnings()),
            None => {}
        }
        diagnostics.extend(glyphs::warnings(&sources));

        let mut diagnostics = tidy::tidy(diagnostics);
        for diagnostic in &mut diagnostics {
            if diagnostic.is_error() {
                linter.explain_slips(diagnostic);
            }
        }

        Self {
            sources,
            inputs,
            program,
            plan,
            base,
            sweeps,
            variants,
            diagnostics,
        }
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let diagnostics = self.diagnostics.iter();
        diagnostics.filter(|diagnostic| diagnostic.is_error())
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        let diagnostics = self.diagnostics.iter();
        diagnostics.filter(|diagnostic| !diagnostic.is_error())
    }

    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }

    /// Whether the spec is sound and all its requirements hold.
    pub fn passed(&self) -> bool {
        !self.has_errors() && self.base.failures(&self.program) == 0
    }

    /// For each unknown of the optimiser, the designs in which it alone differs from the solution.
    pub fn neighbourhoods(&self) -> Vec<Vec<Neighbour>> {
        let Some(search) = &self.base.search else {
            return Vec::new();
        };
        let runner = Runner::new(&self.program, &self.sources, &self.inputs);
        let solver = Solver::new(&runner, &self.plan);
        neighbours::of_each_unknown(&solver, search, &self.base.state)
    }
}

/// The design as the spec states it. `diagnostics` comes with the faults of the text.
fn solve_base(solver: &Solver, diagnostics: &mut Vec<Diagnostic>) -> Outcome {
    let mut state = State::new(solver.program);
    let goal = Goal::after(diagnostics);
    let search = solver.solve(&solver.first_pass(), &mut state, goal);
    Outcome::new(solver.program, state, search, diagnostics)
}
