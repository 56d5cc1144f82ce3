//! What one design came to.

use std::collections::BTreeMap;

use super::search::Search;
use super::values::{self, DeclaredOutput, NamedValue};
use crate::diagnostic::Diagnostic;
use crate::eval::program::{Node, NodeId, Program};
use crate::eval::{State, Value, Verdict};
use crate::phrase::{Phrase, phrase};

/// The values of the design itself or of one variant.
pub struct Outcome {
    pub state: State,
    pub values: Vec<NamedValue>,
    pub search: Option<Search>,
}

impl Outcome {
    /// Adds the errors and warnings of the state, and of its outputs, to `diagnostics`.
    pub(super) fn new(
        program: &Program,
        state: State,
        search: Option<Search>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        diagnostics.extend(state.diagnostics().cloned());
        let values = values::collect(program, &state, diagnostics);
        Self {
            state,
            values,
            search,
        }
    }

    /// Each requirement with its verdict, if it could be judged.
    pub fn verdicts<'a>(
        &'a self,
        program: &'a Program,
    ) -> impl Iterator<Item = (&'a Node, Option<&'a Verdict>)> {
        let requirements = program.requirements.iter();
        requirements.map(|&node| (&program.nodes[node], self.state.verdict(node)))
    }

    /// How many requirements do not hold.
    pub fn failures(&self, program: &Program) -> usize {
        unmet_requirements(program, &self.state).count()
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

    pub fn by_path(&self) -> BTreeMap<&str, &Value> {
        self.values
            .iter()
            .map(|named| (named.path.as_str(), &named.value))
            .collect()
    }

    /// The outputs that are no curves and have no value, with their paths.
    pub fn absent(&self, program: &Program) -> Vec<(String, DeclaredOutput)> {
        let values = self.by_path();
        let mut outputs = values::outputs(program, &self.state);
        outputs.retain(|(path, _)| !values.contains_key(path.as_str()));
        outputs
    }
}

/// The requirements that fail, or that could not be judged.
pub fn unmet_requirements(program: &Program, state: &State) -> impl Iterator<Item = NodeId> {
    let requirements = program.requirements.iter().copied();
    requirements.filter(|&node| state.verdict(node).is_none_or(|verdict| !verdict.passed))
}
