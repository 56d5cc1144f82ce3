//! Calls the functions of a spec.

use super::Interpreter;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, both};
use crate::eval::mismatch::expected;
use crate::eval::program::{Code, Task};
use crate::eval::value::{Function, Value};
use crate::limits;
use crate::phrase::{counted, joined, phrase};

impl Interpreter<'_> {
    /// `callee(arguments)`, where the callee is a function or a curve.
    pub(super) fn call(
        &mut self,
        callee: &Code,
        arguments: &[Code],
        code: &Code,
    ) -> Fallible<Value> {
        let (target, arguments) = both(self.value(callee), self.values(arguments))?;
        match target {
            Value::Function(function) => {
                if let Some(sampling) = &mut self.sampling {
                    sampling.note_call(&function, &arguments);
                }
                self.apply(&function, arguments, code.span)
            }
            Value::Curve(signal) => self.read_curve(&signal, &arguments, code),
            other => {
                let error = expected("a function or a curve", &other, callee.span);
                Err(error.hint("a product needs `*` before the bracket").into())
            }
        }
    }

    /// The value of a function for some arguments. `span` is the place of the call.
    pub(super) fn apply(
        &mut self,
        function: &Function,
        arguments: impl IntoIterator<Item = Value>,
        span: Span,
    ) -> Fallible<Value> {
        let frame_start = self.arguments.len();
        self.arguments.extend(arguments);
        let result = self.run_body(function, frame_start, span);
        self.arguments.truncate(frame_start);
        result
    }

    /// Evaluates a function whose arguments are on top of the stack.
    fn run_body(&mut self, function: &Function, frame_start: usize, span: Span) -> Fallible<Value> {
        let node = &self.program.nodes[function.node];
        let Task::Function { parameters, body } = &node.task else {
            return Err(Failure::upstream());
        };

        let count = self.arguments.len() - frame_start;
        if count != parameters.len() {
            return Err(wrong_count(&node.name, parameters, count, span).into());
        }
        if self.call_depth >= limits::CALL_DEPTH {
            return Err(self.over_limit(span).into());
        }

        let outer_frame_start = std::mem::replace(&mut self.frame_start, frame_start);
        self.call_depth += 1;
        let result = self.value(body);
        self.call_depth -= 1;
        self.frame_start = outer_frame_start;

        // Only the outermost call is marked, or a recursion would bury the error in labels.
        match result {
            Err(failure) if !self.is_in_function() => {
                let arguments = &self.arguments[frame_start..];
                Err(with_call_marked(failure, &node.name, arguments, span))
            }
            result => result,
        }
    }
}

#[cold]
fn wrong_count(name: &str, parameters: &[String], count: usize, span: Span) -> Diagnostic {
    let message = phrase!(
        "`{name}` takes {wanted}, but has {count}",
        name,
        wanted = counted(parameters.len(), "argument"),
        count
    );
    let hint = phrase!(
        "call it as `{name}({parameters})`",
        name,
        parameters = joined(parameters, ", ")
    );
    Diagnostic::error(span, message).hint(hint)
}

#[cold]
fn with_call_marked(failure: Failure, name: &str, arguments: &[Value], span: Span) -> Failure {
    let arguments = joined(arguments, ", ");
    let remark = phrase!("in `{name}({arguments})`", name, arguments);
    failure.map(|error| error.label(span, &remark))
}
