//! The errors for a block that does not match the declaration of its kind.

use crate::diagnostic::Diagnostic;
use crate::eval::program::{BlockPlan, Program};
use crate::eval::schema::{Absent, Count, Field, Kind, Machine, label};
use crate::eval::value::describe_block;
use crate::limits;
use crate::phrase::{Phrase, did_you_mean, joined, phrase, quoted};
use crate::syntax::tree::Word;

pub fn unknown_machine(word: &Word, machines: &[&Machine]) -> Diagnostic {
    let kind = word.text.as_str();
    let kinds = || machines.iter().map(|machine| machine.kind);
    let names = || kinds().map(|kind| kind.name);

    let hint = if let Some(parent) = kinds().find(|parent| may_contain(parent, kind)) {
        let parent = describe_block(parent.name);
        phrase!("`{kind}` belongs inside {parent}", kind, parent)
    } else if let Some(suggestion) = did_you_mean(kind, names()) {
        suggestion
    } else {
        phrase!("the kinds are {kinds}", kinds = quoted(names(), "and"))
    };
    let message = phrase!("there is no kind of block called `{kind}`", kind);
    Diagnostic::error(word.span, message).hint(hint)
}

pub fn unknown_part(parent: &BlockPlan, word: &Word, machines: &[&Machine]) -> Diagnostic {
    let kind = word.text.as_str();
    let nested_names = || parent.kind.nested.iter().map(|nested| nested.kind.name);

    let hint = if parent.kind.field_index(kind).is_some() {
        phrase!("`{kind}` is a field: write `{kind} = …`", kind)
    } else if machines.iter().any(|machine| machine.kind.name == kind) {
        phrase!(
            "move it to the top level, or close `{parent}` with `}}` before it",
            parent = parent.name
        )
    } else if parent.kind.nested.is_empty() {
        "it holds only fields".into()
    } else if let Some(suggestion) = did_you_mean(kind, nested_names()) {
        suggestion
    } else {
        phrase!("it holds {kinds}", kinds = quoted(nested_names(), "and"))
    };
    let owner = parent.kind.name;
    let message = phrase!("`{owner}` holds no `{kind}` block", owner, kind);
    Diagnostic::error(word.span, message).hint(hint)
}

pub fn unknown_field(kind: &Kind, word: &Word) -> Diagnostic {
    let name = word.text.as_str();
    let field_names = || kind.fields.iter().map(|field| field.name);
    let mut parts = kind.nested.iter().map(|nested| nested.kind);

    let hint = if may_contain(kind, name) {
        phrase!("`{name}` is a nested block: write `{name} {{ … }}`", name)
    } else if let Some(part) = parts.find(|part| part.field_index(name).is_some()) {
        phrase!("it belongs in a nested `{part}` block", part = part.name)
    } else if let Some(suggestion) = did_you_mean(name, field_names()) {
        suggestion
    } else if kind.output(name).is_some() {
        phrase!(
            "`{name}` is an output, which the compiler works out; limit it with `require`",
            name
        )
    } else {
        let fields = quoted(field_names(), "and");
        phrase!("its fields are {fields}", fields)
    };
    let message = phrase!("`{kind}` has no field `{name}`", kind = kind.name, name);
    Diagnostic::error(word.span, message).hint(hint)
}

/// Whether blocks of the named kind may stand inside this one.
fn may_contain(parent: &Kind, kind: &str) -> bool {
    parent.nested.iter().any(|nested| nested.kind.name == kind)
}

pub fn too_many_parts(word: &Word) -> Diagnostic {
    let message = phrase!(
        "a block holds at most {limit} nested blocks",
        limit = limits::PARTS
    );
    Diagnostic::error(word.span, message).hint("split the model, or lump its small parts")
}

pub fn needless_name(parent: &BlockPlan, kind: &Word, name: &Word) -> Diagnostic {
    let kind = &kind.text;
    let message = phrase!("`{kind}` occurs only once, so it takes no name", kind);
    let hint = phrase!(
        "remove the name, and read it as `{parent}.{kind}`",
        parent = parent.name,
        kind
    );
    Diagnostic::error(name.span, message).hint(hint)
}

pub fn missing_name(word: &Word) -> Diagnostic {
    let kind = &word.text;
    let hint = phrase!("write `{kind} name {{ … }}`", kind);
    Diagnostic::error(word.span, phrase!("this `{kind}` needs a name", kind)).hint(hint)
}

/// One error for all the required fields that a block lacks, and one for each required part.
pub fn missing_members(program: &Program, block: &BlockPlan) -> Vec<Diagnostic> {
    let mut errors = Vec::from_iter(missing_fields(block));
    for nested in block.kind.nested {
        let kind = nested.kind.name;
        let is_given = program.parts(block).any(|part| part.kind.name == kind);
        if nested.count == Count::One && !is_given {
            errors.push(missing_part(block, kind));
        }
    }
    errors
}

fn missing_fields(block: &BlockPlan) -> Option<Diagnostic> {
    let declared_and_given = block.kind.fields.iter().zip(&block.fields);
    let missing: Vec<&Field> = declared_and_given
        .filter(|(field, node)| field.absent == Absent::Error && node.is_none())
        .map(|(field, _)| field)
        .collect();
    if missing.is_empty() {
        return None;
    }

    let names = quoted(missing.iter().map(|field| field.name), "and");
    let message = phrase!("`{block}` needs {names}", block = block.name, names);

    let explained = missing.iter().map(|field| {
        let meaning = Phrase::from(label(field.help));
        phrase!("`{name}`: {meaning}", name = field.name, meaning)
    });
    let hint = phrase!("add {fields}", fields = joined(explained, "\nand "));
    Some(Diagnostic::error(block.span, message).hint(hint))
}

fn missing_part(block: &BlockPlan, kind: &str) -> Diagnostic {
    let part = describe_block(kind);
    let message = phrase!("`{block}` needs {part}", block = block.name, part);
    let hint = phrase!(
        "add `{kind} {{ … }}`; `mechc explain {owner}` lists its fields",
        kind,
        owner = block.kind.name
    );
    Diagnostic::error(block.span, message).hint(hint)
}
