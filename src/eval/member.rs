//! The error for a path such as `main.rimm`. The resolver reports it if `main` is the name of a
//! block, and the interpreter if `main` is a `let` that holds one.

use super::block::BlockId;
use super::program::{BlockPlan, Program};
use super::schema::Nested;
use crate::diagnostic::Diagnostic;
use crate::phrase::{Phrase, did_you_mean, phrase, quoted};
use crate::syntax::tree::Word;

/// The error for a name that is no part, output or field of its block.
pub fn unknown_member(program: &Program, block: BlockId, member: &Word) -> Diagnostic {
    let block = program.block(block);
    let message = phrase!(
        "`{owner}` has no `{name}`",
        owner = block.name,
        name = member.text
    );
    Diagnostic::error(member.span, message).hint(hint(program, block, &member.text))
}

fn hint(program: &Program, block: &BlockPlan, name: &str) -> Phrase {
    let owner = &block.name;

    let is_left_out = |nested: &Nested| nested.kind.name == name && nested.count.is_single();
    if block.kind.nested.iter().any(is_left_out) {
        return phrase!("add `{name} {{ … }}` to `{owner}`", name, owner);
    }

    let named_parts = || program.parts(block).filter(|part| part.has_name);
    let holder = named_parts().find(|part| part.kind.members().any(|member| member == name));
    if let Some(holder) = holder {
        let part = &holder.name;
        return phrase!("did you mean `{owner}.{part}.{name}`?", owner, part, name);
    }

    let mut members: Vec<&str> = named_parts().map(|part| &*part.name).collect();
    for member in block.kind.members() {
        members.push(member);
    }
    did_you_mean(name, members.iter().copied())
        .unwrap_or_else(|| phrase!("it has {members}", members = quoted(&members, "and")))
}
