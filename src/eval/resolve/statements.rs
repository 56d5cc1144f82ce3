//! Declares and resolves the top-level statements.

use std::collections::BTreeMap;

use super::blocks::PendingField;
use super::names::Scope;
use super::{Binding, Resolver, defined_twice};
use crate::diagnostic::{Diagnostic, Span, did_you_mean};
use crate::eval::program::{Domain, Entry, NodeId, Op, Sweep, Task, Variant};
use crate::limits;
use crate::syntax::tree::{self, Expr, ExprKind, Field, Relation, Statement, Word};

impl Resolver<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement], assignments: &[Field]) {
        let mut fields = Vec::new();
        let nodes: Vec<_> = statements
            .iter()
            .map(|statement| self.declare(statement, &mut fields))
            .collect();
        for PendingField {
            node,
            block,
            index,
            value,
        } in fields
        {
            let scope = Scope::field(block, self.program.block(block).kind.fields[index].shape);
            let task = Task::Field {
                block,
                index,
                value: self.code(value, scope),
            };
            self.assign(node, task);
        }
        for (statement, node) in statements.iter().zip(&nodes) {
            if let Some(node) = *node
                && let Some(task) = self.task(statement)
            {
                self.assign(node, task);
            }
        }
        self.apply(assignments);
        for (statement, node) in statements.iter().zip(nodes) {
            let entry = node.map(Entry::Node).or_else(|| self.entry(statement));
            self.program.outline.extend(entry);
        }
        self.check_search(
            statements
                .iter()
                .any(|statement| matches!(statement, Statement::Broken(_))),
        );
    }

    fn declare<'t>(
        &mut self,
        statement: &'t Statement,
        fields: &mut Vec<PendingField<'t>>,
    ) -> Option<NodeId> {
        match statement {
            Statement::Let {
                name, description, ..
            }
            | Statement::Find {
                domain: tree::Domain { name, .. },
                description,
                ..
            } => {
                let node = self.add_node(name.text.clone(), name.span, description.clone());
                self.bind(name, Binding::Node(node));
                if matches!(statement, Statement::Find { equation: None, .. }) {
                    self.program.unknowns.push(node);
                }
                Some(node)
            }
            Statement::Require { condition, label } => {
                let node = self.add_node(
                    self.sources.excerpt(condition.span),
                    condition.span,
                    label.clone(),
                );
                self.program.requirements.push(node);
                Some(node)
            }
            Statement::Objective {
                value, description, ..
            } => {
                let node = self.add_node(
                    self.sources.excerpt(value.span),
                    value.span,
                    description.clone(),
                );
                if let Some(first) = self.program.objective.replace(node) {
                    let error = Diagnostic::error(value.span, "a spec has only one objective");
                    let error = error.label(self.program.nodes[first].span, "the first objective");
                    self.errors.push(
                        error.hint("combine them in one expression, or turn one into a `require`"),
                    );
                }
                Some(node)
            }
            Statement::Block(block) => self.declare_machine(block, fields),
            Statement::Broken(words) => {
                // `x = 5` meant to define its first word, and `let x 5` its second.
                words
                    .iter()
                    .for_each(|word| self.bind(word, Binding::Broken));
                None
            }
            _ => None,
        }
    }

    fn task(&mut self, statement: &Statement) -> Option<Task> {
        let top = Scope::default();
        Some(match statement {
            Statement::Let {
                parameters: None,
                value,
                ..
            } => Task::Let {
                value: self.code(value, top),
                replaced: None,
            },
            Statement::Let {
                parameters: Some(parameters),
                value,
                ..
            } => {
                self.check_distinct(parameters.iter());
                let body = self.code(value, Scope::function(parameters));
                Task::Function {
                    parameters: parameters
                        .iter()
                        .map(|parameter| parameter.text.clone())
                        .collect(),
                    body,
                }
            }
            Statement::Require { condition, .. } => Task::Require(self.code(condition, top)),
            Statement::Objective { sense, value, .. } => {
                Task::Objective(*sense, self.code(value, top))
            }
            Statement::Find {
                domain,
                equation: None,
                ..
            } => Task::Unknown(self.domain(domain)),
            Statement::Find {
                domain,
                equation: Some(equation),
                ..
            } => self.equation(domain, equation)?,
            _ => return None,
        })
    }

    /// Gives a node its task, and notes what that reads.
    fn assign(&mut self, node: NodeId, task: Task) {
        let machine = if let Task::Field { block, .. } = task {
            Some(self.program.block(block).solve)
        } else {
            None
        };
        let mut reads = Vec::new();
        let mut codes = task.codes();
        while let Some(code) = codes.pop() {
            codes.extend(code.children());
            match code.op {
                Op::Node(other) => reads.push(other),
                Op::Output(block, _) => reads.push(self.program.block(block).solve),
                // A machine's parts may name each other before it is solved.
                Op::Block(block) => reads.extend(
                    Some(self.program.block(block).solve).filter(|&solve| Some(solve) != machine),
                ),
                _ => {}
            }
        }
        reads.sort_unstable();
        reads.dedup();
        (
            self.program.nodes[node].task,
            self.program.nodes[node].reads,
        ) = (task, reads);
    }

    fn domain(&mut self, domain: &tree::Domain) -> Domain {
        let step = domain
            .step
            .as_ref()
            .map(|step| self.code(step, Scope::default()));
        Domain {
            values: self.code(&domain.values, Scope::default()),
            step,
        }
    }

    fn equation(&mut self, domain: &tree::Domain, equation: &Expr) -> Option<Task> {
        let hint = format!(
            "for a limit or a grid, drop `where`, and write `minimize {}` and a `require`",
            domain.name.text
        );
        if let Some(step) = &domain.step {
            self.errors.push(
                Diagnostic::error(
                    step.span,
                    "an equation is solved exactly, so it takes no `step`",
                )
                .hint(hint),
            );
            return None;
        }
        match &equation.kind {
            ExprKind::Compare(sides, relations) if relations[..] == [Relation::Equal] => {
                Some(Task::Equation {
                    range: self.code(&domain.values, Scope::default()),
                    sides: [0, 1].map(|side| self.code(&sides[side], Scope::default())),
                })
            }
            ExprKind::Brackets(inner) => self.equation(domain, inner),
            _ => {
                self.errors.push(
                    Diagnostic::error(equation.span, "expected one equation, `left == right`")
                        .hint(hint),
                );
                None
            }
        }
    }

    /// Puts the `--set` values in place of the spec's own. The last one for a name wins.
    fn apply(&mut self, assignments: &[Field]) {
        for assignment in assignments {
            let Some(node) = self.overridable(&assignment.name, "`--set`") else {
                continue;
            };
            let value = self.code(&assignment.value, Scope::default());
            if let Task::Let {
                value: own,
                replaced,
            } = std::mem::replace(&mut self.program.nodes[node].task, Task::Broken)
            {
                self.assign(
                    node,
                    Task::Let {
                        value,
                        replaced: replaced.or(Some(own)),
                    },
                );
            }
        }
    }

    /// The `let` that a sweep, a variant or `--set` names.
    fn overridable(&mut self, name: &Word, actor: &str) -> Option<NodeId> {
        let is_let = |binding: Binding| match binding {
            Binding::Node(node) => {
                matches!(self.program.nodes[node].task, Task::Let { .. }).then_some(node)
            }
            _ => None,
        };
        let error = Diagnostic::error(
            name.span,
            format!(
                "{actor} can change only a `let`, and `{}` is none",
                name.text
            ),
        );
        let error = match self.names.get(&name.text) {
            Some(&(binding, _)) if is_let(binding).is_some() => return is_let(binding),
            Some((Binding::Broken, _)) => return None,
            None if self.is_incomplete => return None,
            Some(&(_, span)) => error
                .label(span, "defined here")
                .hint("put the value to vary in a `let` without parameters"),
            None => {
                let lets = self
                    .names
                    .iter()
                    .filter(|(_, (binding, _))| is_let(*binding).is_some());
                let error = error.hint(format!(
                    "write `let {} = …` at the top level, and use it in the field",
                    name.text
                ));
                error.maybe_hint(did_you_mean(
                    &name.text,
                    lets.map(|(name, _)| name.as_str()),
                ))
            }
        };
        self.errors.push(error);
        None
    }

    fn entry(&mut self, statement: &Statement) -> Option<Entry> {
        match statement {
            Statement::Heading(text) => Some(Entry::Heading(text.text.clone())),
            Statement::Note(text) => Some(Entry::Note(text.text.clone())),
            Statement::Sweep {
                name,
                domains,
                columns,
            } => {
                self.check_new(
                    name,
                    self.program
                        .sweeps
                        .iter()
                        .map(|sweep| &sweep.name)
                        .find(|n| n.text == name.text)
                        .cloned(),
                );
                self.check_distinct(
                    domains
                        .iter()
                        .map(|domain| &domain.name)
                        .chain(columns.iter().map(|column| &column.name)),
                );
                let variable = |domain: &tree::Domain| {
                    self.overridable(&domain.name, "a sweep")
                        .zip(Some(self.domain(domain)))
                };
                let variables = domains
                    .iter()
                    .map(variable)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .collect::<Option<_>>();
                let columns = columns
                    .iter()
                    .map(|column| self.study_node(column))
                    .collect();
                self.program.sweeps.push(Sweep {
                    name: name.clone(),
                    variables: variables?,
                    columns,
                });
                Some(Entry::Sweep(self.program.sweeps.len() - 1))
            }
            Statement::Variant { name, changes } => {
                self.check_new(
                    name,
                    self.program
                        .variants
                        .iter()
                        .map(|variant| &variant.name)
                        .find(|n| n.text == name.text)
                        .cloned(),
                );
                self.check_distinct(changes.iter().map(|change| &change.name));
                let change = |change: &Field| {
                    self.overridable(&change.name, "a variant")
                        .zip(Some(self.study_node(change)))
                };
                let changes = changes.iter().filter_map(change).collect();
                self.program.variants.push(Variant {
                    name: name.clone(),
                    changes,
                });
                Some(Entry::Variant(self.program.variants.len() - 1))
            }
            _ => None,
        }
    }

    fn study_node(&mut self, field: &Field) -> NodeId {
        let node = self.add_node(field.name.text.clone(), field.value.span, None);
        let task = Task::Study(self.code(&field.value, Scope::default()));
        self.assign(node, task);
        node
    }

    fn check_new(&mut self, name: &Word, earlier: Option<Word>) {
        self.errors
            .extend(earlier.map(|earlier| defined_twice(name, earlier.span)));
    }

    fn check_distinct<'w>(&mut self, words: impl Iterator<Item = &'w Word>) {
        let mut seen: BTreeMap<&str, Span> = BTreeMap::new();
        for word in words {
            self.errors.extend(
                seen.insert(&word.text, word.span)
                    .map(|first| defined_twice(word, first)),
            );
        }
    }

    /// Unknowns and an objective need each other, unless a syntax error hides one of them.
    fn check_search(&mut self, has_broken: bool) {
        let program = &self.program;
        let at =
            |node: NodeId, message: String| Diagnostic::error(program.nodes[node].span, message);
        let error = match (&program.unknowns[..], program.objective) {
            _ if has_broken || self.is_incomplete => return,
            ([first, ..], None) => at(
                *first,
                format!(
                    "nothing decides the value of `{}`",
                    program.nodes[*first].name
                ),
            )
            .hint("add `where left == right`, or say what to `minimize` or `maximize`"),
            ([], Some(objective)) => at(objective, "there is no unknown to optimise".into())
                .hint("declare one with `find name in low .. high`, without `where`"),
            (unknowns, _) if unknowns.len() > limits::UNKNOWNS => at(
                unknowns[limits::UNKNOWNS],
                format!("the optimiser takes at most {} unknowns", limits::UNKNOWNS),
            )
            .hint("fix the least important ones with `let`"),
            _ => return,
        };
        self.errors.push(error);
    }
}
