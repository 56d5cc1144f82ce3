//! Declares and resolves the top-level statements.

use super::blocks::PendingField;
use super::names::Scope;
use super::{Binding, Resolver};
use crate::diagnostic::Diagnostic;
use crate::eval::program::{Domain, Entry, NodeId, Program, Task};
use crate::limits;
use crate::phrase::phrase;
use crate::syntax::tree::{self, Expr, ExprKind, Field, Relation, Statement, Word};

impl Resolver<'_> {
    pub(super) fn resolve(&mut self, statements: &[Statement], assignments: &[Field]) {
        // The first pass. Each statement gives one node at most.
        let mut fields = Vec::new();
        let declare = |statement| self.declare(statement, &mut fields);
        let nodes: Vec<Option<NodeId>> = statements.iter().map(declare).collect();

        // The second pass.
        for field in fields {
            self.resolve_field(field);
        }
        for (statement, &node) in statements.iter().zip(&nodes) {
            if let Some(node) = node
                && let Some(task) = self.task(statement)
            {
                self.assign(node, task);
            }
        }

        // What overrides a `let` comes last, when the tasks tell which nodes are `let`s.
        for assignment in assignments {
            self.apply_assignment(assignment);
        }
        for (statement, node) in statements.iter().zip(nodes) {
            let entry = node.map(Entry::Node).or_else(|| self.entry(statement));
            self.program.outline.extend(entry);
        }

        // A syntax error may hide an unknown or the objective.
        let is_broken = |statement: &Statement| matches!(statement, Statement::Broken(_));
        if !self.is_incomplete && !statements.iter().any(is_broken) {
            self.errors.extend(search_error(&self.program));
        }
    }

    /// Binds the name of a statement, and gives its node if it has one.
    fn declare<'t>(
        &mut self,
        statement: &'t Statement,
        fields: &mut Vec<PendingField<'t>>,
    ) -> Option<NodeId> {
        match statement {
            Statement::Let {
                name, description, ..
            } => Some(self.declare_named(name, description.clone())),
            Statement::Find {
                domain,
                equation,
                description,
            } => {
                let node = self.declare_named(&domain.name, description.clone());
                if equation.is_none() {
                    self.program.unknowns.push(node);
                }
                Some(node)
            }
            Statement::Require { condition, label } => {
                let node = self.declare_unnamed(condition, label.clone());
                self.program.requirements.push(node);
                Some(node)
            }
            Statement::Objective {
                value, description, ..
            } => Some(self.declare_objective(value, description.clone())),
            Statement::Block(block) => self.declare_machine(block, fields),
            Statement::Broken(words) => {
                // `x = 5` meant to define its first word, and `let x 5` its second.
                for word in words {
                    self.bind(word, Binding::Broken);
                }
                None
            }
            _ => None,
        }
    }

    fn declare_named(&mut self, name: &Word, description: Option<String>) -> NodeId {
        let node = self.add_node(name.text.clone(), name.span, description);
        self.bind(name, Binding::Node(node));
        node
    }

    /// A node that goes by the text of its expression.
    fn declare_unnamed(&mut self, expr: &Expr, description: Option<String>) -> NodeId {
        self.add_node(self.sources.excerpt(expr.span), expr.span, description)
    }

    fn declare_objective(&mut self, value: &Expr, description: Option<String>) -> NodeId {
        let node = self.declare_unnamed(value, description);
        if let Some(first) = self.program.objective.replace(node) {
            let error = Diagnostic::error(value.span, "a spec has only one objective")
                .label(self.program.nodes[first].span, "the first objective")
                .hint("combine them in one expression, or turn one into a `require`");
            self.errors.push(error);
        }
        node
    }

    /// The task of a statement's node. A machine has its task from the first pass.
    fn task(&mut self, statement: &Statement) -> Option<Task> {
        match statement {
            Statement::Let {
                parameters, value, ..
            } => Some(match parameters {
                Some(parameters) => self.function(parameters, value),
                None => Task::Let {
                    value: self.code(value, Scope::TOP),
                    replaced: None,
                },
            }),
            Statement::Find {
                domain, equation, ..
            } => match equation {
                Some(equation) => self.equation(domain, equation),
                None => Some(Task::Unknown(self.domain(domain))),
            },
            Statement::Require { condition, .. } => {
                Some(Task::Require(self.code(condition, Scope::TOP)))
            }
            Statement::Objective { sense, value, .. } => {
                Some(Task::Objective(*sense, self.code(value, Scope::TOP)))
            }
            _ => None,
        }
    }

    fn function(&mut self, parameters: &[Word], body: &Expr) -> Task {
        self.require_distinct(parameters);
        let names = parameters.iter().map(|parameter| parameter.text.clone());
        Task::Function {
            parameters: names.collect(),
            body: self.code(body, Scope::function(parameters)),
        }
    }

    pub(super) fn domain(&mut self, domain: &tree::Domain) -> Domain {
        let step = domain.step.as_ref().map(|step| self.code(step, Scope::TOP));
        let values = self.code(&domain.values, Scope::TOP);
        Domain { values, step }
    }

    /// `find … where`.
    fn equation(&mut self, domain: &tree::Domain, equation: &Expr) -> Option<Task> {
        let error = match (&domain.step, &equation.kind) {
            (Some(step), _) => {
                let message = "an equation is solved exactly, so it takes no `step`";
                Diagnostic::error(step.span, message)
            }
            (None, ExprKind::Brackets(inner)) => return self.equation(domain, inner),
            (None, ExprKind::Compare(sides, relations)) if relations[..] == [Relation::Equal] => {
                return Some(Task::Equation {
                    range: self.code(&domain.values, Scope::TOP),
                    sides: [&sides[0], &sides[1]].map(|side| self.code(side, Scope::TOP)),
                });
            }
            (None, _) => Diagnostic::error(equation.span, "expected one equation, `left == right`"),
        };

        let hint = phrase!(
            "for a limit or a grid, drop `where`, and write `minimize {name}` and a `require`",
            name = domain.name.text
        );
        self.errors.push(error.hint(hint));
        None
    }

    /// The outline's entry for a statement that has no node. A sweep or a variant is resolved here.
    fn entry(&mut self, statement: &Statement) -> Option<Entry> {
        match statement {
            Statement::Heading(heading) => Some(Entry::Heading(heading.text.clone())),
            Statement::Note(note) => Some(Entry::Note(note.text.clone())),
            Statement::Sweep {
                name,
                domains,
                columns,
            } => self.add_sweep(name, domains, columns),
            Statement::Variant { name, changes } => Some(self.add_variant(name, changes)),
            _ => None,
        }
    }
}

/// The error for unknowns without an objective, for an objective without unknowns, or for too many
/// unknowns.
fn search_error(program: &Program) -> Option<Diagnostic> {
    match (program.unknowns.first(), program.objective) {
        (None, None) => None,
        (Some(&first), None) => {
            let unknown = &program.nodes[first];
            let message = phrase!("nothing decides the value of `{name}`", name = unknown.name);
            let hint = "add `where left == right`, or say what to `minimize` or `maximize`";
            Some(Diagnostic::error(unknown.span, message).hint(hint))
        }
        (None, Some(objective)) => {
            let span = program.nodes[objective].span;
            let hint = "declare one with `find name in low .. high`, without `where`";
            Some(Diagnostic::error(span, "there is no unknown to optimise").hint(hint))
        }
        (Some(_), Some(_)) => {
            let &one_too_many = program.unknowns.get(limits::UNKNOWNS)?;
            let message = phrase!(
                "the optimiser takes at most {limit} unknowns",
                limit = limits::UNKNOWNS
            );
            let hint = "fix the least important ones with `let`";
            Some(Diagnostic::error(program.nodes[one_too_many].span, message).hint(hint))
        }
    }
}
