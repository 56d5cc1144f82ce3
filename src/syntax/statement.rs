//! Makes statements, fields and domains from the grammar's pairs.

use super::builder::Builder;
use super::grammar::{Pair, Rule, optional_part, part, parts};
use super::tree::{Block, Body, Domain, Expr, Field, Sense, Statement, Word};
use crate::diagnostic::{Failure, Fallible, gather};

impl Builder {
    /// `let name(parameters) = value "description"`.
    pub fn binding(self, pair: &Pair) -> Fallible<Statement> {
        let parameters = optional_part(pair, Rule::parameters);
        Ok(Statement::Let {
            name: self.name(pair)?,
            parameters: parameters.map(|list| self.names(&list).collect()),
            value: self.value(pair)?,
            description: self.description(pair)?,
        })
    }

    /// `require condition "label"`.
    pub fn requirement(self, pair: &Pair) -> Fallible<Statement> {
        Ok(Statement::Require {
            condition: self.value(pair)?,
            label: self.description(pair)?,
        })
    }

    /// `find domain where equation "description"`.
    pub fn find(self, pair: &Pair) -> Fallible<Statement> {
        let equation = optional_part(pair, Rule::expression);
        Ok(Statement::Find {
            domain: self.domain(&part(pair, Rule::domain)?)?,
            equation: self.optional_expression(equation)?,
            description: self.description(pair)?,
        })
    }

    /// `minimize value "description"`, or the same with `maximize`.
    pub fn objective(self, pair: &Pair) -> Fallible<Statement> {
        let sense = match optional_part(pair, Rule::kw_minimize) {
            Some(_) => Sense::Minimize,
            None => Sense::Maximize,
        };
        Ok(Statement::Objective {
            sense,
            value: self.value(pair)?,
            description: self.description(pair)?,
        })
    }

    /// `sweep name over domains { columns }`.
    pub fn sweep(self, head: &Pair, columns: Vec<Field>) -> Fallible<Statement> {
        let domains = parts(head, Rule::domain).map(|domain| self.domain(&domain));
        Ok(Statement::Sweep {
            name: self.name(head)?,
            domains: gather(domains)?,
            columns,
        })
    }

    /// `variant name { changes }`.
    pub fn variant(self, head: &Pair, changes: Vec<Field>) -> Fallible<Statement> {
        Ok(Statement::Variant {
            name: self.name(head)?,
            changes,
        })
    }

    /// `kind name { body }`.
    pub fn block(self, head: &Pair, body: Body) -> Fallible<Block> {
        let mut names = self.names(head);
        Ok(Block {
            kind: names.next().ok_or_else(Failure::upstream)?,
            name: names.next(),
            body,
        })
    }

    /// `name = value`.
    pub fn field(self, pair: &Pair) -> Fallible<Field> {
        Ok(Field {
            name: self.word(&part(pair, Rule::word)?),
            value: self.value(pair)?,
        })
    }

    /// The string of an `import`, a `heading` or a `note`.
    pub fn text(self, pair: &Pair) -> Fallible<Word> {
        self.string(&part(pair, Rule::string)?)
    }

    /// `name in values step size`.
    fn domain(self, pair: &Pair) -> Fallible<Domain> {
        let step = self.optional_expression(parts(pair, Rule::expression).nth(1))?;
        Ok(Domain {
            name: self.name(pair)?,
            values: self.value(pair)?,
            step,
        })
    }

    fn name(self, pair: &Pair) -> Fallible<Word> {
        Ok(self.word(&part(pair, Rule::name)?))
    }

    fn names(self, pair: &Pair) -> impl Iterator<Item = Word> {
        parts(pair, Rule::name).map(move |name| self.word(&name))
    }

    /// The first expression in a pair.
    fn value(self, pair: &Pair) -> Fallible<Expr> {
        self.expression(part(pair, Rule::expression)?)
    }

    fn optional_expression(self, pair: Option<Pair>) -> Fallible<Option<Expr>> {
        pair.map(|pair| self.expression(pair)).transpose()
    }

    fn description(self, pair: &Pair) -> Fallible<Option<String>> {
        match optional_part(pair, Rule::string) {
            Some(string) => Ok(Some(self.string(&string)?.text)),
            None => Ok(None),
        }
    }
}
