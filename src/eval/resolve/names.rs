//! Resolves the names and paths in an expression.

use super::{Binding, Resolver};
use crate::diagnostic::{Diagnostic, Span, counted, did_you_mean, quoted};
use crate::eval::block::BlockId;
use crate::eval::program::{Builtin, Code, Op};
use crate::eval::schema::{Kind, Shape};
use crate::eval::value::Value;
use crate::limits;
use crate::syntax::tree::{Expr, ExprKind, UnitText, Word};
use crate::units::{Quantity, Unit, UnitError};

/// Where an expression stands.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    block: Option<BlockId>,
    parameters: &'a [Word],
    /// The words that the field offers, which win over names.
    choices: &'static [&'static str],
}

impl<'a> Scope<'a> {
    pub fn field(block: BlockId, shape: Shape) -> Self {
        Self {
            block: Some(block),
            parameters: &[],
            choices: if let Shape::Choice(choices) = shape {
                choices
            } else {
                &[]
            },
        }
    }

    pub fn function(parameters: &'a [Word]) -> Self {
        Self {
            parameters,
            ..Self::default()
        }
    }
}

impl Resolver<'_> {
    pub(super) fn code(&mut self, expr: &Expr, outer: Scope) -> Code {
        let scope = Scope {
            choices: &[],
            ..outer
        };
        let mut inner = |expr| self.code(expr, scope);
        let op = match &expr.kind {
            ExprKind::Number(number) => Op::Constant(Quantity::written(*number, None).into()),
            ExprKind::Bool(truth) => Op::Constant(Value::Bool(*truth)),
            ExprKind::Text(text) => Op::Constant(Value::Text(text.as_str().into())),
            ExprKind::List(items) => Op::List(items.iter().map(inner).collect()),
            ExprKind::Point(pair) => Op::Point(Box::new(pair.each_ref().map(inner))),
            ExprKind::Negate(operand) => Op::Negate(Box::new(inner(operand))),
            ExprKind::Not(operand) => Op::Not(Box::new(inner(operand))),
            ExprKind::Binary(operator, pair) => {
                Op::Binary(*operator, Box::new(pair.each_ref().map(inner)))
            }
            ExprKind::Compare(operands, relations) => {
                Op::Compare(operands.iter().map(inner).collect(), relations.clone())
            }
            ExprKind::Index(pair) => Op::Index(Box::new(pair.each_ref().map(inner))),
            ExprKind::If(parts) => Op::If(Box::new([
                inner(&parts[0]),
                self.code(&parts[1], outer),
                self.code(&parts[2], outer),
            ])),
            ExprKind::Brackets(content) => return self.code(content, outer),
            ExprKind::Name(name) => self.name(name, expr.span, outer),
            ExprKind::Access(base, member) => self.access(base, member, scope),
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, expr.span, scope),
            ExprKind::WithUnit(bare, unit) => match (&bare.kind, self.unit(unit, scope)) {
                (ExprKind::Number(number), Some(unit)) => {
                    Op::Constant(Quantity::written(*number, Some(unit)).into())
                }
                (_, Some(unit)) => Op::WithUnit(Box::new(self.code(bare, scope)), unit),
                (_, None) => Op::Broken,
            },
            ExprKind::Convert(value, unit) => {
                let value = Box::new(inner(value));
                self.unit(unit, scope)
                    .map_or(Op::Broken, |unit| Op::Convert(value, unit))
            }
            ExprKind::Broken => Op::Broken,
        };
        Code {
            op,
            span: expr.span,
        }
    }

    fn fail(&mut self, error: Diagnostic) -> Op {
        self.errors.push(error);
        Op::Broken
    }

    fn unit(&mut self, text: &UnitText, scope: Scope) -> Option<Unit> {
        let error = match &text.unit {
            Ok(unit) => return Some(*unit),
            Err(error) => error,
        };
        let hint = match error {
            UnitError::Unknown(name)
                if self.lookup(name, scope).is_some() || builtin(name).is_some() =>
            {
                format!(
                    "a unit ends at the first space; to use `{name}`, put spaces round the operator before it"
                )
            }
            _ => error.hint().to_string(),
        };
        self.errors
            .push(Diagnostic::error(text.span, error.message()).hint(hint));
        None
    }

    /// The enclosing blocks, from the inside out.
    fn enclosing(&self, scope: Scope) -> impl Iterator<Item = BlockId> {
        std::iter::successors(scope.block, |&block| self.program.block(block).parent)
    }

    fn nested(&self, block: BlockId, name: &str) -> Option<BlockId> {
        self.program
            .block(block)
            .nested
            .iter()
            .copied()
            .find(|&part| *self.program.block(part).name == *name)
    }

    fn lookup(&self, name: &str, scope: Scope) -> Option<Op> {
        if let Some(index) = scope
            .parameters
            .iter()
            .position(|parameter| parameter.text == name)
        {
            return Some(Op::Parameter(index));
        }
        if let Some(part) = self
            .enclosing(scope)
            .find_map(|block| self.nested(block, name))
        {
            return Some(Op::Block(part));
        }
        match self.names.get(name) {
            Some((Binding::Node(node), _)) => Some(Op::Node(*node)),
            Some((Binding::Block(block), _)) => Some(Op::Block(*block)),
            Some((Binding::Broken, _)) => Some(Op::Broken),
            None => (name == "pi" || name == "π").then_some(Op::Pi),
        }
    }

    fn name(&mut self, name: &str, span: Span, scope: Scope) -> Op {
        if scope.choices.contains(&name) {
            return Op::Constant(Value::Text(name.into()));
        }
        if let Some(op) = self.lookup(name, scope) {
            return op;
        }
        let hides_parts = |block| {
            self.program.block(block).is_broken && !self.program.block(block).kind.nested.is_empty()
        };
        if self.is_incomplete
            || self.errors.len() > limits::ERRORS
            || self.enclosing(scope).any(hides_parts)
        {
            return Op::Broken;
        }
        let error = if scope.choices.is_empty() {
            Diagnostic::error(span, format!("`{name}` is not defined"))
                .hint(self.hint_for(name, scope))
        } else {
            crate::eval::field::unknown_choice(name, scope.choices, span)
        };
        self.fail(error)
    }

    fn hint_for(&self, name: &str, scope: Scope) -> String {
        let enclosing = || self.enclosing(scope).map(|block| self.program.block(block));
        let elsewhere = self
            .program
            .blocks
            .iter()
            .find(|block| *block.name == *name)
            .and_then(|block| block.path.as_ref());
        let owner = enclosing().find(|block| {
            block
                .kind
                .field_index(name)
                .is_some_and(|index| block.fields[index].is_some())
        });
        let parts = enclosing()
            .flat_map(|block| &block.nested)
            .map(|&part| &*self.program.block(part).name);
        let known = scope
            .parameters
            .iter()
            .map(|p| p.text.as_str())
            .chain(parts)
            .chain(self.names.keys().map(String::as_str));
        if let Some(path) = elsewhere {
            format!("did you mean `{path}`?")
        } else if name == "min" {
            "a unit follows a number: write `120 min^-1` or `120 / 1 min`; the function is written `min(…)`".into()
        } else if builtin(name).is_some() {
            format!("`{name}` is a function: write `{name}(…)`")
        } else if let Some(suggestion) = did_you_mean(
            name,
            known.chain(Builtin::ALL.iter().map(|builtin| builtin.name())),
        ) {
            suggestion
        } else if name == "g" {
            "define it with `let g = 9.80665 m/s^2`".into()
        } else if Unit::parse(name).is_ok() {
            format!(
                "a unit follows a number and has no spaces, as in `1 {name}` or `2 N*m`; or define `let {name} = …`"
            )
        } else if owner.is_some() {
            format!("a name never means a field; define `let {name} = …` at the top level")
        } else if self
            .machines
            .iter()
            .any(|machine| offers(&machine.kind, name))
        {
            format!("outside its field, a choice is a string: write `\"{name}\"`")
        } else {
            format!("define it with `let {name} = …`")
        }
    }

    /// Follows a path as far as the text decides it, so that reading a field does not wait for the whole machine.
    fn access(&mut self, base: &Expr, member: &Word, scope: Scope) -> Op {
        let base = self.code(base, scope);
        let Op::Block(id) = base.op else {
            return Op::Access(Box::new(base), member.clone());
        };
        let block = self.program.block(id);
        let field = block.kind.field_index(&member.text);
        let given = field.and_then(|index| block.fields[index]);
        match (
            self.nested(id, &member.text),
            given,
            block.kind.output(&member.text),
            field,
        ) {
            (Some(part), ..) => Op::Block(part),
            // An output with the name of a field has that field's value.
            (_, Some(node), ..) => Op::Node(node),
            (_, _, Some(output), _) => Op::Output(id, output),
            _ if block.is_broken && (field.is_some() || !block.kind.nested.is_empty()) => {
                Op::Broken
            }
            (.., Some(index)) => Op::Default(id, index),
            _ => {
                let parts = block
                    .nested
                    .iter()
                    .map(|&part| self.program.block(part))
                    .map(|part| (&*part.name, part.kind));
                let error = unknown_member(&block.name, block.kind, parts, member);
                self.fail(error)
            }
        }
    }

    fn call(&mut self, callee: &Expr, arguments: &[Expr], span: Span, scope: Scope) -> Op {
        let arguments: Vec<Code> = arguments
            .iter()
            .map(|argument| self.code(argument, scope))
            .collect();
        let function = match &callee.kind {
            ExprKind::Name(name) if self.lookup(name, scope).is_none() => builtin(name),
            _ => None,
        };
        let Some(function) = function else {
            return Op::Call(Box::new(self.code(callee, scope)), arguments);
        };
        if function
            .arity()
            .map_or(arguments.is_empty(), |arity| arity != arguments.len())
        {
            let wanted = function
                .arity()
                .map_or("at least 1 argument".into(), |arity| {
                    counted(arity, "argument")
                });
            let message = format!(
                "`{}` takes {wanted}, but has {}",
                function.name(),
                arguments.len()
            );
            return self.fail(
                Diagnostic::error(span, message)
                    .hint("commas separate arguments; a decimal takes a point"),
            );
        }
        Op::Builtin(function, arguments)
    }
}

fn builtin(name: &str) -> Option<Builtin> {
    Builtin::ALL
        .iter()
        .copied()
        .find(|builtin| builtin.name() == name)
}

/// Whether a field of the kind, or of one inside it, offers a choice.
fn offers(kind: &Kind, word: &str) -> bool {
    kind.fields
        .iter()
        .any(|field| matches!(field.shape, Shape::Choice(choices) if choices.contains(&word)))
        || kind.nested.iter().any(|nested| offers(nested.kind, word))
}

/// The error for a path whose last name is no part, output or field of its block.
pub fn unknown_member<'a>(
    owner: &str,
    kind: &Kind,
    parts: impl Iterator<Item = (&'a str, &'a Kind)> + Clone,
    member: &Word,
) -> Diagnostic {
    let name = member.text.as_str();
    let members: Vec<&str> = parts
        .clone()
        .map(|(part, _)| part)
        .filter(|part| !part.contains(' '))
        .chain(kind.members().map(|m| m as &str))
        .collect();
    let holder = parts
        .clone()
        .find(|(part, kind)| !part.contains(' ') && kind.members().any(|member| member == name));
    let hint = if kind
        .nested
        .iter()
        .any(|nested| nested.kind.name == name && nested.count.is_single())
    {
        format!("add `{name} {{ … }}` to `{owner}`")
    } else if let Some((part, _)) = holder {
        format!("did you mean `{owner}.{part}.{name}`?")
    } else {
        did_you_mean(name, members.iter().copied())
            .unwrap_or_else(|| format!("it has {}", quoted(&members, "and")))
    };
    Diagnostic::error(member.span, format!("`{owner}` has no `{name}`")).hint(hint)
}
