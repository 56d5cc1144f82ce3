//! What gives a `let` another value: `--set`, sweeps and variants.

use super::names::Scope;
use super::{Binding, Definition, Resolver, defined_twice};
use crate::diagnostic::Diagnostic;
use crate::eval::program::{Change, Entry, NodeId, Sweep, SweptLet, Task, Variant};
use crate::phrase::{Phrase, did_you_mean, phrase};
use crate::syntax::tree::{self, Field, Word};

impl Resolver<'_> {
    /// Puts a `--set` value in place of the spec's own. The last one for a name wins.
    pub(super) fn apply_assignment(&mut self, assignment: &Field) {
        let Some(node) = self.overridable(&assignment.name, "`--set`") else {
            return;
        };
        let new = self.code(&assignment.value, Scope::TOP);

        let task = std::mem::replace(&mut self.program.nodes[node].task, Task::Broken);
        if let Task::Let { value, replaced } = task {
            let specs_own = replaced.unwrap_or(value);
            let task = Task::Let {
                value: new,
                replaced: Some(specs_own),
            };
            self.assign(node, task);
        }
    }

    /// A sweep is dropped if it cannot vary one of its names.
    pub(super) fn add_sweep(
        &mut self,
        name: &Word,
        domains: &[tree::Domain],
        columns: &[Field],
    ) -> Option<Entry> {
        let earlier_names = self.program.sweeps.iter().map(|sweep| &sweep.name);
        self.errors.extend(name_taken(name, earlier_names));

        let variable_names = domains.iter().map(|domain| &domain.name);
        let column_names = columns.iter().map(|column| &column.name);
        self.require_distinct(variable_names.chain(column_names));

        // All is resolved even after an error, to report the others.
        let mut variables = Vec::new();
        for domain in domains {
            let target = self.overridable(&domain.name, "a sweep");
            let domain = self.domain(domain);
            variables.extend(target.map(|target| SweptLet { target, domain }));
        }
        let columns = columns
            .iter()
            .map(|column| self.add_study(column))
            .collect();
        if variables.len() < domains.len() {
            return None;
        }

        self.program.sweeps.push(Sweep {
            name: name.clone(),
            variables,
            columns,
        });
        Some(Entry::Sweep(self.program.sweeps.len() - 1))
    }

    pub(super) fn add_variant(&mut self, name: &Word, fields: &[Field]) -> Entry {
        let earlier_names = self.program.variants.iter().map(|variant| &variant.name);
        self.errors.extend(name_taken(name, earlier_names));
        self.require_distinct(fields.iter().map(|field| &field.name));

        let mut changes = Vec::new();
        for field in fields {
            let target = self.overridable(&field.name, "a variant");
            let new_value = self.add_study(field);
            changes.extend(target.map(|target| Change { target, new_value }));
        }

        self.program.variants.push(Variant {
            name: name.clone(),
            changes,
        });
        Entry::Variant(self.program.variants.len() - 1)
    }

    /// The node of a sweep's column, or of a variant's new value.
    fn add_study(&mut self, field: &Field) -> NodeId {
        let node = self.add_node(field.name.text.clone(), field.value.span, None);
        let code = self.code(&field.value, Scope::TOP);
        self.assign(node, Task::Study(code));
        node
    }

    /// The `let` that has this name. `actor` is what would change it, as in "a sweep".
    fn overridable(&mut self, name: &Word, actor: &'static str) -> Option<NodeId> {
        let definition = self.names.get(&name.text).copied();
        if let Some(node) = definition.and_then(|definition| self.as_let(definition)) {
            return Some(node);
        }

        let message = phrase!(
            "{actor} can change only a `let`, and `{name}` is none",
            actor = Phrase::from(actor),
            name = name.text
        );
        let error = Diagnostic::error(name.span, message);
        let error = match definition {
            Some(definition) if definition.binding == Binding::Broken => return None,
            None if self.is_incomplete => return None,
            Some(definition) => error
                .label(definition.span, "defined here")
                .hint("put the value to vary in a `let` without parameters"),
            None => error.hint(self.hint_for_missing_let(&name.text)),
        };
        self.errors.push(error);
        None
    }

    fn as_let(&self, definition: Definition) -> Option<NodeId> {
        let Binding::Node(node) = definition.binding else {
            return None;
        };
        matches!(self.program.nodes[node].task, Task::Let { .. }).then_some(node)
    }

    fn hint_for_missing_let(&self, name: &str) -> Phrase {
        let lets = self.names.iter().filter_map(|(name, &definition)| {
            self.as_let(definition)?;
            Some(name.as_str())
        });
        did_you_mean(name, lets).unwrap_or_else(|| {
            phrase!(
                "write `let {name} = …` at the top level, and use it in the field",
                name
            )
        })
    }
}

/// The error for a study that has the name of an earlier one of its sort.
fn name_taken<'a>(name: &Word, mut earlier: impl Iterator<Item = &'a Word>) -> Option<Diagnostic> {
    let first = earlier.find(|word| word.text == name.text)?;
    Some(defined_twice(name, first.span))
}
