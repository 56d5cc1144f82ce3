//! Reads a spec and the files that it imports.

use std::path::{Path, PathBuf};

use crate::data::{self, Inputs};
use crate::diagnostic::{Diagnostic, Sources, Span};
use crate::limits;
use crate::syntax::{self, tree::Field, tree::Statement};

#[derive(Default)]
pub struct Loaded {
    /// With each import replaced by its statements, the first time that it is met.
    pub statements: Vec<Statement>,
    pub assignments: Vec<Field>,
    pub errors: Vec<Diagnostic>,
    pub is_incomplete: bool,
}

pub fn load(path: &Path, assignments: &[String], inputs: &Inputs, sources: &mut Sources) -> Loaded {
    let mut loader = Loader {
        inputs,
        sources,
        loaded: Loaded::default(),
        open: Vec::new(),
        done: Vec::new(),
    };
    if let Err(error) = loader.file(path, None) {
        loader.fail(*error);
    }
    let mut loaded = loader.loaded;
    for text in assignments {
        let source = sources.add(Path::new("--set"), text.clone());
        match syntax::parse_assignment(source, text) {
            Ok(assignment) => loaded.assignments.push(assignment),
            Err(failure) => loaded.errors.extend(failure.0),
        }
    }
    loaded
}

struct Loader<'a> {
    inputs: &'a Inputs,
    sources: &'a mut Sources,
    loaded: Loaded,
    /// The chain of files that are being read.
    open: Vec<PathBuf>,
    done: Vec<PathBuf>,
}

impl Loader<'_> {
    fn fail(&mut self, error: Diagnostic) {
        self.loaded.errors.push(error);
        self.loaded.is_incomplete = true;
    }

    fn file(&mut self, path: &Path, import: Option<Span>) -> Result<(), Box<Diagnostic>> {
        let file = self
            .inputs
            .read(path, limits::SPEC_BYTES)
            .map_err(|error| error.at(import))?;
        if let Some(start) = self.open.iter().position(|open| *open == file.identity) {
            let chain = self.open[start..]
                .iter()
                .chain([&file.identity])
                .map(|path| data::file_name(path));
            let message = format!(
                "these files import each other: {}",
                chain.collect::<Vec<_>>().join(" → ")
            );
            self.loaded.errors.push(
                Diagnostic::error(import, message)
                    .hint("move what they share into a file of its own"),
            );
            return Ok(());
        }
        if self.done.contains(&file.identity) {
            return Ok(());
        }
        if self.open.len() > limits::IMPORT_DEPTH {
            let message = format!(
                "imports are nested deeper than the limit of {}",
                limits::IMPORT_DEPTH
            );
            Err(Diagnostic::error(import, message).hint("import the files from the spec itself"))?;
        }
        let text = data::decode(&file.bytes).map_err(|error| error.in_file(path).at(import))?;
        let source = self.sources.add(path, text.into_owned());
        let (statements, errors) = syntax::parse(source, &self.sources.get(source).text);
        self.loaded.errors.extend(errors);
        self.open.push(file.identity.clone());
        for statement in statements {
            match statement {
                Statement::Import(name) => {
                    let imported = data::beside(path.parent().unwrap_or(Path::new("")), &name.text);
                    if let Err(error) = self.file(&imported, Some(name.span)) {
                        self.fail(*error);
                    }
                }
                Statement::Broken(ref words) => {
                    self.loaded.is_incomplete |=
                        words.first().is_none_or(|word| word.text == "import");
                    self.loaded.statements.push(statement);
                }
                _ => self.loaded.statements.push(statement),
            }
        }
        self.done.extend(self.open.pop());
        Ok(())
    }
}
