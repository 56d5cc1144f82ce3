//! The error for a name that is not defined, with a guess at what its author meant.

use super::Resolver;
use super::names::Scope;
use crate::diagnostic::{Diagnostic, Span};
use crate::eval::program::{BlockPlan, Builtin};
use crate::eval::schema::{Field, Kind, Shape};
use crate::phrase::{Phrase, did_you_mean, phrase};
use crate::units::Unit;

impl Resolver<'_> {
    pub(super) fn undefined(&self, name: &str, span: Span, scope: Scope) -> Diagnostic {
        let message = phrase!("`{name}` is not defined", name);
        Diagnostic::error(span, message).hint(self.hint_for_undefined(name, scope))
    }

    /// The likeliest guess comes first.
    fn hint_for_undefined(&self, name: &str, scope: Scope) -> Phrase {
        if let Some(path) = self.path_of_part(name) {
            return phrase!("did you mean `{path}`?", path);
        }

        if name == Builtin::Min.name() {
            return Phrase::from(
                "a unit follows a number: write `120 min^-1` or `120 / 1 min`; the function is \
                 written `min(…)`",
            );
        }
        if Builtin::named(name).is_some() {
            return phrase!("`{name}` is a function: write `{name}(…)`", name);
        }

        if let Some(suggestion) = did_you_mean(name, self.visible_names(scope)) {
            return suggestion;
        }

        // Gravity is more likely than a gram.
        if name == "g" {
            return "define it with `let g = 9.80665 m/s^2`".into();
        }
        if Unit::parse(name).is_ok() {
            return phrase!(
                "a unit follows a number and has no spaces, as in `1 {name}` or `2 N*m`; or \
                 define `let {name} = …`",
                name
            );
        }

        if self.enclosing(scope).any(|block| gives_field(block, name)) {
            return phrase!(
                "a name never means a field; define `let {name} = …` at the top level",
                name
            );
        }
        let mut kinds = self.machines.iter().map(|machine| machine.kind);
        if kinds.any(|kind| offers_choice(kind, name)) {
            return phrase!(
                "outside its field, a choice is a string: write `\"{name}\"`",
                name
            );
        }

        phrase!("define it with `let {name} = …`", name)
    }

    /// The full name of a block that has this name inside another machine.
    fn path_of_part(&self, name: &str) -> Option<&str> {
        let mut blocks = self.program.blocks.iter();
        blocks.find(|block| *block.name == *name)?.path.as_deref()
    }

    fn visible_names<'a>(&'a self, scope: Scope<'a>) -> Vec<&'a str> {
        let mut names = Vec::new();
        names.extend(scope.parameters.iter().map(|word| word.text.as_str()));
        for block in self.enclosing(scope) {
            names.extend(self.program.parts(block).map(|part| &*part.name));
        }
        names.extend(self.names.keys().map(String::as_str));
        names.extend(Builtin::ALL.iter().map(|builtin| builtin.name()));
        names
    }
}

fn gives_field(block: &BlockPlan, name: &str) -> bool {
    let index = block.kind.field_index(name);
    index.is_some_and(|index| block.fields[index].is_some())
}

/// Whether a field of the kind, or of one inside it, offers this word as a choice.
fn offers_choice(kind: &Kind, word: &str) -> bool {
    let offers = |field: &Field| matches!(field.shape, Shape::Choice(all) if all.contains(&word));
    let mut parts = kind.nested.iter().map(|nested| nested.kind);
    kind.fields.iter().any(offers) || parts.any(|part| offers_choice(part, word))
}
