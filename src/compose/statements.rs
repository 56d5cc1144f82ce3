//! The author's own statements: given values, formulas, unknowns and requirements.

use super::cells::with_values;
use super::composer::Composer;
use super::curves;
use super::formulas::value_math;
use crate::eval::program::{Code, NodeId, Op, Task};
use crate::eval::{Signal, Value};
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, Item, Math, Run, Section, Step, Table, Text};
use crate::syntax::tree::Operator;
use crate::units::Quantity;

/// The values that are only stated.
impl Composer<'_> {
    /// Whether a node is a `let` that states a value and computes nothing.
    pub fn is_given(&self, id: NodeId) -> bool {
        matches!(&self.node(id).task, Task::Let { value, .. } if !value.any(&computes))
    }

    /// Whether `--set` replaced the value of a node.
    pub fn is_replaced(&self, id: NodeId) -> bool {
        matches!(&self.node(id).task, Task::Let { replaced, .. } if replaced.is_some())
    }

    pub fn table_of_givens(&self, ids: &[NodeId]) -> Table {
        let symbols = ids.iter().map(|&id| self.symbol(id));
        let meanings = ids.iter().map(|&id| self.meaning_of_given(id));
        let table = Table::default()
            .words("Symbol", symbols)
            .words("Meaning", meanings)
            .wide();
        with_values(table, ids.iter().filter_map(|&id| self.value(id)))
    }

    fn meaning_of_given(&self, id: NodeId) -> Text {
        let meaning = Text::from(self.description(id));
        if self.is_replaced(id) {
            meaning.then(Run::Quiet(" (set on the command line)".into()))
        } else {
            meaning
        }
    }
}

/// Whether it does more than spell out a value such as `-5 mm`, `[1, 2]` or `1 to 3`.
fn computes(op: &Op) -> bool {
    !matches!(
        op,
        Op::Constant(_)
            | Op::WithUnit(..)
            | Op::Negate(_)
            | Op::List(_)
            | Op::Point(_)
            | Op::Binary(Operator::Range, _)
    )
}

/// The statements that have a step.
impl Composer<'_> {
    pub fn add_statement(&self, id: NodeId, section: &mut Section) {
        match &self.node(id).task {
            Task::Let { value, .. } => self.add_let(id, value, section),
            Task::Function { parameters, body } => self.add_function(id, parameters, body, section),
            Task::Equation { range, sides } => self.add_equation(id, range, sides, section),
            Task::Unknown(_) => self.add_unknown(id, section),
            Task::Require(condition) => self.add_requirement(id, condition, section),
            _ => {}
        }
    }

    fn add_let(&self, id: NodeId, code: &Code, section: &mut Section) {
        let formula = self.formula_of_let(code);
        let mut sides = vec![self.symbol(id), formula.in_symbols(), formula.in_numbers()];
        sides.extend(self.result(id));
        section.equation(self.description(id), sides);

        if let Some(Value::Curve(signal)) = self.value(id) {
            self.add_curve(id, signal, section);
        }
    }

    fn add_curve(&self, id: NodeId, signal: &Signal, section: &mut Section) {
        let node = self.node(id);
        let caption = Phrase::verbatim(node.label());
        let axis = Axis::new(Phrase::verbatim(&node.name), signal.peak());
        section.chart(Chart::of_curve(caption, "Shaft angle", axis, &signal.curve));
        section.data.push(curves::of_signal(&node.name, signal));
    }

    fn add_function(&self, id: NodeId, parameters: &[String], body: &Code, section: &mut Section) {
        let symbols = parameters.iter().cloned().map(Math::Symbol).collect();
        let head = Math::Call(Box::new(self.symbol(id)), symbols);
        let body = self.formula_in_function(body, parameters);
        section.equation(self.description(id), vec![head, body.in_symbols()]);
    }

    /// `find … where`.
    fn add_equation(&self, id: NodeId, range: &Code, sides: &[Code; 2], section: &mut Section) {
        let description = self.description(id);
        let mut label = Text::default();
        if !description.is_empty() {
            label = phrase!("{description}: ", description).into();
        }
        let range = self.evaluate(range);
        let label = label
            .then(self.symbol(id))
            .then(phrase!(" is sought from {range}, such that", range));

        let sides = sides.iter().map(|side| self.formula(side).in_symbols());
        section.equation(label, sides.collect());
        section.equation("Its solution, found numerically", self.solution(id));
    }

    /// `find` without `where`.
    fn add_unknown(&self, id: NodeId, section: &mut Section) {
        let description = self.description(id);
        let label = if description.is_empty() {
            "Chosen by the optimiser".into()
        } else {
            phrase!("{description}, chosen by the optimiser", description)
        };
        section.equation(label, self.solution(id));
    }

    /// The sides of *symbol = value*.
    fn solution(&self, id: NodeId) -> Vec<Math> {
        let mut sides = vec![self.symbol(id)];
        sides.extend(self.result(id));
        sides
    }

    /// The value of a node, if a formula can show it.
    pub fn result(&self, id: NodeId) -> Option<Math> {
        value_math(self.value(id)?)
    }

    fn add_requirement(&self, id: NodeId, condition: &Code, section: &mut Section) {
        let Some(requirement) = self.requirements().find(|requirement| requirement.id == id) else {
            return;
        };
        let tag = Run::Strong(phrase!("{tag} ", tag = requirement.tag()));

        let formula = self.formula(condition);
        let mut sides = vec![formula.in_symbols(), formula.in_numbers()];
        sides.extend(self.evaluated_comparison(condition));

        section.items.push(Item::Step(Step {
            label: Text::from(tag).then(self.description(id)),
            sides,
            verdict: requirement.verdict.map(|verdict| verdict.passed),
            claim: None,
        }));
    }

    /// A comparison with each side reduced to one number, as in 80 MPa ≤ 120 MPa. They all take the
    /// unit of the last side that is no bare zero.
    fn evaluated_comparison(&self, condition: &Code) -> Option<Math> {
        let Op::Compare(operands, relations) = &condition.op else {
            return None;
        };
        let sides: Vec<Quantity> = operands
            .iter()
            .map(|side| self.quantity(side))
            .collect::<Option<_>>()?;
        let reference = sides.iter().rfind(|side| !side.fits_anything())?.pinned();

        // A side that needs no conversion keeps the digits that it was written with.
        let converted = |side: Quantity| {
            if side.fits_anything() || side.unit_scale() == reference.unit_scale() {
                side
            } else {
                reference.with(side.value)
            }
        };
        let sides = sides.into_iter().map(converted).map(Math::Number);
        Some(Math::Compare(sides.collect(), relations.clone()))
    }
}
