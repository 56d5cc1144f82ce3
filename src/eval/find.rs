//! `find x in low .. high where left == right`.

use super::interpret::holds;
use super::order::Step;
use super::program::Code;
use super::run::Runner;
use super::state::{Content, State};
use crate::diagnostic::{Diagnostic, Failure, Fallible, both, listed};
use crate::numeric::zeros::{self, Residual, Zeros};
use crate::syntax::tree::Relation;
use crate::units::Quantity;

/// Steps in which the range is scanned, and fewer where each step solves another equation.
const SCAN: usize = 400;
const COUPLED_SCAN: usize = 24;

impl Runner<'_> {
    pub(super) fn solve_equation(
        &self,
        step: &Step,
        range: &Code,
        sides: &[Code; 2],
        state: &mut State,
    ) {
        let mut warnings = Vec::new();
        let root = self.root(step, range, sides, state, &mut warnings);
        state.record(
            step.node,
            root.map(|root| Content::Value(root.into())),
            warnings,
        );
        // What depends on the unknown still holds the last trial.
        self.run(&step.trial, state);
    }

    /// Both sides for one value of the unknown, or the errors on the way to them.
    fn sides_at(
        &self,
        step: &Step,
        sides: &[Code; 2],
        value: Quantity,
        state: &mut State,
    ) -> Fallible<[Quantity; 2]> {
        state.set(step.node, value.into());
        self.run(&step.trial, state);
        let result = self.interpret(state, |interpreter| {
            let (left, right) = both(
                interpreter.quantity(&sides[0]),
                interpreter.quantity(&sides[1]),
            )?;
            holds(
                &left.into(),
                Relation::Equal,
                &right.into(),
                sides.each_ref(),
                false,
            )
            .map(|_| [left, right])
        });
        result.map_err(|mut failure| {
            let earlier = step
                .trial
                .nodes()
                .into_iter()
                .flat_map(|node| state.diagnostics_of(node));
            failure
                .0
                .extend(earlier.filter(|diagnostic| diagnostic.is_error()).cloned());
            failure
        })
    }

    fn root(
        &self,
        step: &Step,
        range: &Code,
        sides: &[Code; 2],
        state: &mut State,
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<Quantity> {
        let [low, high] = self.interpret(state, |interpreter| interpreter.range(range))?;
        let is_coupled = step.trial.0.iter().any(|inner| {
            matches!(
                self.program.nodes[inner.node].task,
                super::program::Task::Equation { .. }
            )
        });
        let residual = |x: f64| {
            let [left, right] = self.sides_at(step, sides, high.with(x), state).ok()?;
            Some(Residual {
                difference: left.value - right.value,
                size: left.value.abs().max(right.value.abs()),
            })
        };
        let Zeros {
            roots,
            closest,
            crosses_break,
        } = zeros::search(
            residual,
            low.value,
            high.value,
            if is_coupled { COUPLED_SCAN } else { SCAN },
        );
        let name = &self.program.nodes[step.node].name;
        let equation = sides[0].span.to(sides[1].span);
        if let [first, others @ ..] = &roots[..] {
            if !others.is_empty() {
                let mut values: Vec<String> = roots
                    .iter()
                    .take(6)
                    .map(|&root| high.with(root).to_string())
                    .collect();
                values.extend((roots.len() > 6).then(|| "more".into()));
                let message = format!(
                    "the equation for `{name}` has several roots: {}; the smallest is used",
                    listed(values, "and")
                );
                warnings.push(
                    Diagnostic::warning(equation, message)
                        .hint("narrow the range to the root that you want"),
                );
            }
            return Ok(high.with(*first));
        }
        // If no value can be evaluated, the errors of the middle one say why.
        let nearest = high.with(closest.unwrap_or(low.value.midpoint(high.value)));
        let [left, right] = self.sides_at(step, sides, nearest, state)?;
        let like = right.beside(left).unwrap_or(right).pinned();
        let hint = match () {
            _ if crosses_break => {
                "the sides change order only at a jump or a pole; for a limit, use `minimize` with a `require`"
            }
            _ if nearest.value == low.value || nearest.value == high.value => {
                "the best value is at the end of the range; widen it"
            }
            _ => "check the equation, and whether the design can reach this value at all",
        };
        let message = format!(
            "no `{name}` from {low} to {high} solves the equation; it comes closest at {nearest}, with {} against {}",
            like.with(left.value),
            like.with(right.value)
        );
        Err(Failure::from(
            Diagnostic::error(equation, message).hint(hint),
        ))
    }
}
