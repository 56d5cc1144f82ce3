//! From a `curve` block to its curve.

use super::declaration::CurveBlock;
use super::{points, source};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::{Context, Signal};
use crate::numeric::Curve;
use crate::phrase::{Phrase, phrase};
use crate::units::measure::ANGLE;

/// Two periods are one within this share, which covers the rounding of units and formulas.
const SAME_PERIOD: f64 = 1e-9;

pub struct Tabulated {
    pub signal: Signal,
    /// Angles and values, by rising angle within one period. A function has none.
    pub points: Vec<(f64, f64)>,
    /// How the data were read, where that was not plain.
    pub remarks: Vec<Phrase>,
}

pub fn curve(block: CurveBlock, context: &mut Context) -> Fallible<Tabulated> {
    match block.y_as_curve() {
        Some(signal) => from_curve(block, signal),
        None => from_points(block, context),
    }
}

fn from_curve(block: CurveBlock, signal: &Signal) -> Fallible<Tabulated> {
    let own_period = signal.curve.period();
    if block.period.is_given() && (own_period / block.period() - 1.0).abs() > SAME_PERIOD {
        let message = phrase!(
            "`y` has a period of its own, {period}",
            period = ANGLE.of(own_period)
        );
        let hint = "remove `period`, or give `y` a function that reads the curve at another angle";
        return Err(block.period.error(message).hint(hint).into());
    }

    Ok(Tabulated {
        signal: signal.clone(),
        points: Vec::new(),
        remarks: Vec::new(),
    })
}

fn from_points(block: CurveBlock, context: &mut Context) -> Fallible<Tabulated> {
    let interpolation = block.interpolation().into();
    let data = source::read(block, context)?;
    let arranged = points::arrange(&data, block.period(), interpolation)
        .map_err(|problem| data.error(block, problem))?;

    for problem in data.warnings.iter().cloned().chain(arranged.warnings) {
        context.warnings.push(data.warning(block, problem));
    }

    let curve = Curve::through(&arranged.points, block.period(), interpolation);
    if !curve.is_finite() {
        let message = phrase!(
            "`{name}` is too steep or too large to compute",
            name = block.name
        );
        let hint = "check its values and their units";
        return Err(Diagnostic::error(block.span, message).hint(hint).into());
    }

    Ok(Tabulated {
        signal: Signal::like(curve, data.unit),
        points: arranged.points,
        remarks: arranged.remarks,
    })
}
