//! What all parts of the report look up in the design.

use crate::design::{Design, Neighbour};
use crate::eval::program::{Code, Node, NodeId};
use crate::eval::{Interpreter, Value, Verdict};
use crate::phrase::{Phrase, phrase};
use crate::report::{Math, Text};
use crate::units::Quantity;

pub struct Composer<'a> {
    pub design: &'a Design,
    /// For each unknown of the optimiser. Both page one and the optimiser's section need them.
    pub neighbourhoods: Vec<Vec<Neighbour>>,
}

#[derive(Clone, Copy)]
pub struct Requirement<'a> {
    /// Its place among the requirements, from 0.
    pub index: usize,
    pub id: NodeId,
    pub node: &'a Node,
    /// Its verdict in the design itself, and not in a variant.
    pub verdict: Option<&'a Verdict>,
}

impl Requirement<'_> {
    /// How the report refers to it: "R1".
    pub fn tag(self) -> Phrase {
        phrase!("R{number}", number = self.index + 1)
    }

    /// Its label, or else its text.
    pub fn name(self) -> Text {
        match &self.node.description {
            Some(label) => Phrase::verbatim(label).into(),
            None => Text::code(&self.node.name),
        }
    }

    pub fn holds(self) -> bool {
        self.verdict.is_some_and(|verdict| verdict.passed)
    }
}

impl<'a> Composer<'a> {
    pub fn new(design: &'a Design) -> Self {
        Self {
            design,
            neighbourhoods: design.neighbourhoods(),
        }
    }

    pub fn node(&self, id: NodeId) -> &'a Node {
        &self.design.program.nodes[id]
    }

    /// The name of a node, as a formula shows it.
    pub fn symbol(&self, id: NodeId) -> Math {
        Math::Symbol(self.node(id).name.clone())
    }

    /// The author's description of a node. It may be empty.
    pub fn description(&self, id: NodeId) -> Phrase {
        Phrase::verbatim(self.node(id).description.clone().unwrap_or_default())
    }

    /// The value of a node in the design itself.
    pub fn value(&self, id: NodeId) -> Option<&'a Value> {
        self.design.base.state.value(id)
    }

    /// In the order of the text.
    pub fn requirements(&self) -> impl Iterator<Item = Requirement<'a>> {
        let ids = self.design.program.requirements.iter();
        ids.enumerate().map(|(index, &id)| Requirement {
            index,
            id,
            node: self.node(id),
            verdict: self.design.base.state.verdict(id),
        })
    }

    /// The value of an expression, unless it depends on a function's parameter or has an error.
    pub fn evaluate(&self, code: &Code) -> Option<Value> {
        if code.reads_a_parameter() {
            return None;
        }
        let mut interpreter = Interpreter::new(&self.design.program, &self.design.base.state);
        interpreter.value(code).ok()
    }

    /// The same, if it is a number.
    pub fn quantity(&self, code: &Code) -> Option<Quantity> {
        self.evaluate(code)?.as_quantity()
    }

    /// An expression as it stands in the spec, on one line.
    pub fn excerpt(&self, code: &Code) -> String {
        self.design.sources.excerpt(code.span)
    }
}
