//! Errors of a command, which have no place in a spec.

use std::io;
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::phrase::{Phrase, phrase};

/// What a step of a command gives, or the error that ends it.
pub type CommandResult<T> = Result<T, Box<Diagnostic>>;

pub fn fault(message: impl Into<Phrase>, hint: impl Into<Phrase>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(None, message).hint(hint))
}

pub fn unwritable(path: &Path, error: io::Error) -> Box<Diagnostic> {
    let message = phrase!(
        "cannot write `{path}`: {reason}",
        path = shown(path),
        reason = error.kind().to_string(),
    );
    let hint = "check the permissions and the free space, close the file in other programs, or \
        choose a folder with `-o`";
    fault(message, hint)
}

/// A path as a message gives it.
pub fn shown(path: &Path) -> Phrase {
    Phrase::verbatim(path.to_string_lossy())
}
