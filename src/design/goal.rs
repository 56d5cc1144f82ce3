//! How much is worth evaluating.

use crate::diagnostic::Diagnostic;

/// What a design or a study is evaluated for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Results,
    /// The spec is known to be faulty, so nothing slow is worth doing.
    FurtherErrors,
}

impl Goal {
    /// What is left to aim for after these.
    pub fn after(diagnostics: &[Diagnostic]) -> Self {
        if diagnostics.iter().any(Diagnostic::is_error) {
            Self::FurtherErrors
        } else {
            Self::Results
        }
    }
}
