//! Solves a whole spec: the design itself, then its sweeps and variants.

mod search;
mod solver;
mod sweep;
mod values;
mod variant;

use std::collections::BTreeMap;
use std::path::Path;

pub use search::{Neighbour, Search};
pub use sweep::{Row, SweepTable};
pub use values::{Declared, Named, Role};
pub use variant::VariantOutcome;

use crate::data::Inputs;
use crate::diagnostic::{Diagnostic, Severity, Sources, Span};
use crate::eval::lint::Linter;
use crate::eval::program::{Node, Program};
use crate::eval::schema::Machine;
use crate::eval::{self, Plan, Runner, State, Value, Verdict};
use crate::phrase::{Phrase, phrase};
use crate::{fonts, limits};
use solver::Solver;

/// Told how many rows of the named sweep are done, and of how many.
pub type Progress<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);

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

/// The values of the design itself or of one variant.
pub struct Outcome {
    pub state: State,
    pub values: Vec<Named>,
    pub search: Option<Search>,
}

impl Outcome {
    /// Each requirement with its verdict, if it could be judged.
    pub fn verdicts<'a>(
        &'a self,
        program: &'a Program,
    ) -> impl Iterator<Item = (&'a Node, Option<&'a Verdict>)> {
        program
            .requirements
            .iter()
            .map(|&node| (&program.nodes[node], self.state.verdict(node)))
    }

    pub fn by_path(&self) -> BTreeMap<&str, &Value> {
        self.values
            .iter()
            .map(|named| (named.path.as_str(), &named.value))
            .collect()
    }

    /// The outputs that are no curves and have no value, with their paths.
    pub fn absent(&self, program: &Program) -> Vec<(String, Declared)> {
        let values = self.by_path();
        let mut outputs = values::outputs(program, &self.state);
        outputs.retain(|(path, _)| !values.contains_key(path.as_str()));
        outputs
    }

    /// As in "1 of 4 requirements fails".
    pub fn tally(&self, program: &Program) -> Phrase {
        match (self.failures(program), program.requirements.len()) {
            (_, 0) => "the spec states no requirements".into(),
            (0, 1) => "the requirement holds".into(),
            (_, 1) => "the requirement fails".into(),
            (0, 2) => "both requirements hold".into(),
            (0, all) => phrase!("all {all} requirements hold", all),
            (1, all) => phrase!("1 of {all} requirements fails", all),
            (failures, all) => phrase!("{failures} of {all} requirements fail", failures, all),
        }
    }

    /// How many requirements do not hold.
    pub fn failures(&self, program: &Program) -> usize {
        self.verdicts(program)
            .filter(|(_, verdict)| !verdict.is_some_and(|verdict| verdict.passed))
            .count()
    }
}

impl Design {
    /// Needs a stack of [`limits::STACK_BYTES`], as do the threads of the pool that it runs in.
    pub fn solve(
        path: &Path,
        assignments: &[String],
        machines: &'static [&'static Machine],
        progress: Progress,
    ) -> Self {
        let (mut sources, inputs) = (Sources::default(), Inputs::default());
        let (program, mut diagnostics) =
            eval::resolve(path, assignments, machines, &inputs, &mut sources);
        let plan = Plan::new(&program, &mut diagnostics);
        let runner = Runner::new(&program, &sources, &inputs);
        let solver = Solver {
            runner: &runner,
            plan: &plan,
        };
        let mut state = State::new(&program);
        let search = solver.solve(&solver.first_pass(), &mut state, !diagnostics.is_empty());
        diagnostics.extend(state.diagnostics().cloned());
        let values = values::collect(&program, &state, &mut diagnostics);
        let base = Outcome {
            state,
            values,
            search,
        };

        // After an error the studies are only checked, since their results would be thrown away.
        let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
        let doubts = if is_sound {
            base.state.doubts()
        } else {
            Vec::new()
        };
        diagnostics.extend(doubts.iter().cloned());
        let progress = is_sound.then_some(progress);
        let sweeps = program
            .sweeps
            .iter()
            .filter_map(|sweep| solver.sweep(sweep, &base.state, progress, &mut diagnostics))
            .collect();
        let variants = program
            .variants
            .iter()
            .filter_map(|variant| {
                solver.variant(variant, &base.state, &doubts, is_sound, &mut diagnostics)
            })
            .collect();
        diagnostics.extend(
            runner
                .exhaustion()
                .into_iter()
                .flat_map(|failure| failure.0.clone()),
        );
        let linter = Linter {
            program: &program,
            state: &base.state,
            sources: &sources,
        };
        if is_sound && runner.exhaustion().is_none() {
            diagnostics.extend(linter.warnings());
        }
        diagnostics.extend(missing_glyphs(&sources));
        tidy(linter, &mut diagnostics);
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

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether the spec is sound and all its requirements hold.
    pub fn passed(&self) -> bool {
        !self.has_errors() && self.base.failures(&self.program) == 0
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity == Severity::Warning)
    }

    /// For each unknown of the optimiser, the designs in which it alone differs from the solution.
    pub fn neighbourhoods(&self) -> Vec<Vec<Neighbour>> {
        let runner = Runner::new(&self.program, &self.sources, &self.inputs);
        let solver = Solver {
            runner: &runner,
            plan: &self.plan,
        };
        self.base.search.as_ref().map_or_else(Vec::new, |search| {
            solver.neighbourhoods(search, &self.base.state)
        })
    }
}

/// A warning for each line whose names or strings hold a character that the report cannot show.
fn missing_glyphs(sources: &Sources) -> impl Iterator<Item = Diagnostic> {
    sources.all().filter(|(_, source)| !source.text.is_ascii()).flat_map(|(id, source)| {
        let mut end = 0;
        source.text.split_inclusive('\n').filter_map(move |line| {
            let (start, mut in_string, mut before) = (end, false, ' ');
            end += line.len();
            let code = line.char_indices().take_while(|&(_, character)| {
                in_string ^= character == '"' && before != '\\';
                before = if before == '\\' { ' ' } else { character };
                in_string || character != '#'
            });
            let is_unseen = |character: char| {
                character.is_whitespace() || character.is_control() || "\u{200b}\u{feff}".contains(character)
            };
            let (at, character) = code
                .into_iter()
                .find(|&(_, character)| !character.is_ascii() && !is_unseen(character) && !fonts::has(character))?;
            let message =
                format!("the report's fonts lack the character `{character}` (U+{:04X})", u32::from(character));
            let span = Span::new(id, start + at, start + at + character.len_utf8());
            Some(
                Diagnostic::warning(span, message)
                    .hint("it would print as an empty box; the fonts cover Latin, Greek and Cyrillic script"),
            )
        })
    })
}

/// Sorts the diagnostics, and keeps one of each: a faulty function fails once for each of its callers.
fn tidy(linter: Linter, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by_cached_key(|diagnostic| (diagnostic.span, diagnostic.message.to_string()));
    diagnostics.dedup_by(|a, b| a.span == b.span && a.message.to_string() == b.message.to_string());
    if diagnostics.len() > limits::ERRORS {
        diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
        let rest = diagnostics.split_off(limits::ERRORS);
        let more = Diagnostic::warning(
            None,
            format!("only the first {} messages are shown", limits::ERRORS),
        );
        diagnostics.push(
            Diagnostic {
                severity: rest[0].severity,
                ..more
            }
            .hint("mend these, and run again"),
        );
    }
    diagnostics
        .iter_mut()
        .filter(|diagnostic| diagnostic.is_error())
        .for_each(|error| linter.explain_slips(error));
}
