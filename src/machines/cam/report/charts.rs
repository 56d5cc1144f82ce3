//! What the parts of a cam's section share.

use crate::machines::cam::declaration::CamBlock;
use crate::machines::cam::disc::Side;
use crate::numeric::Curve;
use crate::phrase::Phrase;
use crate::report::{Axis, Chart};
use crate::units::{Quantity, Unit};

pub const ANGLE_TITLE: &str = "Cam angle φ";

/// A quantity in the unit of a curvature, which has no measure of its own.
pub fn curvature_unit() -> Quantity {
    Quantity::written(1.0, Some(Unit::known("m^-1")))
}

/// The name of a disc's curve. One that is alone in its chart needs none.
pub fn legend(side: Side, curve_count: usize) -> Phrase {
    if curve_count > 1 {
        side.name()
    } else {
        Phrase::default()
    }
}

/// A chart with one curve for each disc, and their extremes.
pub fn of_discs(block: CamBlock, caption: &'static str, axis: Axis, curves: &[Curve]) -> Chart {
    let mut chart = Chart::cycle(caption, ANGLE_TITLE, curves[0].period(), axis);
    for (curve, side) in curves.iter().zip(Side::BOTH) {
        chart = chart
            .curve(legend(side, curves.len()), curve)
            .extremes(curve);
        if let (Side::Conjugate, Some(conjugate)) = (side, block.conjugate()) {
            chart = chart.of_part(conjugate.id.number());
        }
    }
    chart
}
