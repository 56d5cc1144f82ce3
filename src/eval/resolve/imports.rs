//! Reads a spec and the files that it imports.

use std::path::{Path, PathBuf};

use crate::data::{self, Inputs};
use crate::diagnostic::{Diagnostic, Sources, Span};
use crate::limits;
use crate::phrase::{joined, phrase};
use crate::syntax;
use crate::syntax::tree::{Field, Statement};

#[derive(Default)]
pub struct Loaded {
    /// With each import replaced by its statements, the first time that it is met.
    pub statements: Vec<Statement>,
    /// Those of `--set`.
    pub assignments: Vec<Field>,
    pub errors: Vec<Diagnostic>,
    /// Whether a whole file is missing from the statements.
    pub is_incomplete: bool,
}

pub fn load(path: &Path, assignments: &[String], inputs: &Inputs, sources: &mut Sources) -> Loaded {
    let mut loader = Loader {
        inputs,
        sources,
        loaded: Loaded::default(),
        open_files: Vec::new(),
        finished_files: Vec::new(),
    };
    loader.load_file(path, None);
    for text in assignments {
        loader.load_assignment(text);
    }
    loader.loaded
}

struct Loader<'a> {
    inputs: &'a Inputs,
    sources: &'a mut Sources,
    loaded: Loaded,
    /// The chain of files that are being read, each imported by the one before.
    open_files: Vec<PathBuf>,
    finished_files: Vec<PathBuf>,
}

impl Loader<'_> {
    fn load_assignment(&mut self, text: &str) {
        let source = self.sources.add(Path::new("--set"), text.to_owned());
        match syntax::parse_assignment(source, text) {
            Ok(assignment) => self.loaded.assignments.push(assignment),
            Err(failure) => self.loaded.errors.extend(failure.0),
        }
    }

    /// `import` is where the file is named, unless it is the spec itself.
    fn load_file(&mut self, path: &Path, import: Option<Span>) {
        if let Err(error) = self.try_file(path, import) {
            self.loaded.errors.push(*error);
            self.loaded.is_incomplete = true;
        }
    }

    /// It fails if the file's statements are lost.
    fn try_file(&mut self, path: &Path, import: Option<Span>) -> Result<(), Box<Diagnostic>> {
        let file = self.inputs.read(path, limits::SPEC_BYTES);
        let file = file.map_err(|error| error.at(import))?;

        // A file that is open or finished gives its statements elsewhere.
        if let Some(error) = self.import_cycle(&file.identity, import) {
            self.loaded.errors.push(error);
            return Ok(());
        }
        if self.finished_files.contains(&file.identity) {
            return Ok(());
        }
        if self.open_files.len() > limits::IMPORT_DEPTH {
            return Err(nested_too_deeply(import).into());
        }

        let text = data::decode(&file.bytes).map_err(|error| error.in_file(path).at(import))?;
        let source = self.sources.add(path, text.into_owned());
        let (statements, errors) = syntax::parse(source, &self.sources.get(source).text);
        self.loaded.errors.extend(errors);

        let folder = path.parent().unwrap_or(Path::new(""));
        self.open_files.push(file.identity.clone());
        for statement in statements {
            self.add_statement(statement, folder);
        }
        self.finished_files.extend(self.open_files.pop());
        Ok(())
    }

    fn add_statement(&mut self, statement: Statement, folder: &Path) {
        if let Statement::Import(name) = &statement {
            self.load_file(&data::beside(folder, &name.text), Some(name.span));
        } else {
            self.loaded.is_incomplete |= may_be_broken_import(&statement);
            self.loaded.statements.push(statement);
        }
    }

    /// The error for a file that is still being read.
    fn import_cycle(&self, file: &Path, import: Option<Span>) -> Option<Diagnostic> {
        let start = self.open_files.iter().position(|open| open == file)?;
        let chain = self.open_files[start..].iter().map(PathBuf::as_path);
        let names = chain.chain([file]).map(data::file_name);

        let chain = joined(names, " → ");
        let message = phrase!("these files import each other: {chain}", chain);
        let hint = "move what they share into a file of its own";
        Some(Diagnostic::error(import, message).hint(hint))
    }
}

fn may_be_broken_import(statement: &Statement) -> bool {
    match statement {
        Statement::Broken(words) => words.first().is_none_or(|word| word.text == "import"),
        _ => false,
    }
}

fn nested_too_deeply(import: Option<Span>) -> Diagnostic {
    let message = phrase!(
        "imports are nested deeper than the limit of {limit}",
        limit = limits::IMPORT_DEPTH
    );
    Diagnostic::error(import, message).hint("import the files from the spec itself")
}
