//! The report on the motion programme: its polynomials, its table and its diagrams.

use super::charts::ANGLE_TITLE;
use crate::machines::cam::declaration::{CamBlock, SegmentBlock};
use crate::machines::cam::lift::Derivative;
use crate::machines::cam::programme::Segment;
use crate::machines::cam::solve::Cam;
use crate::machines::cam::synthesis::Condition;
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, Math, Section, Size, Table};
use crate::syntax::tree::Operator;
use crate::units::Quantity;
use crate::units::measure::{ANGLE, NUMBER};

/// The most jumps that a diagram marks, so that their labels do not crowd it.
const MARKED_JUMPS: usize = 8;

/// A number that is whole when multiplied by this has four decimals at most, and is shown in full.
const SHORT_DECIMALS: f64 = 1e4;

pub fn write(cam: &Cam, block: CamBlock, section: &mut Section) {
    for (segment, part) in cam.programme.segments.iter().zip(block.segments()) {
        if segment.is_synthesised() {
            write_polynomial(segment, part, section);
        }
    }

    section.table(programme_table(cam, block));
    for derivative in Derivative::ALL {
        section.chart(diagram(cam, derivative));
    }
}

/// The conditions of a synthesised law, and the polynomial that they fix.
fn write_polynomial(segment: &Segment, part: SegmentBlock, section: &mut Section) {
    let Some(coefficients) = segment.law[0].as_polynomial() else {
        return;
    };
    let count = coefficients.len();

    let scaling = if segment.from == segment.to {
        "in SI"
    } else {
        "over its stroke"
    };
    section.prose(phrase!(
        "In the segment “{name}”, `f` is the lift above its lower end, {scaling}, and `u` runs \
         from 0 to 1. Its {count} conditions fix a polynomial of degree {degree} with the \
         coefficients `c_0` to `c_{degree}`:",
        name = part.name,
        scaling = Phrase::from(scaling),
        count,
        degree = count - 1,
    ));

    let conditions = || segment.conditions.iter().copied();
    let equations = conditions().map(|condition| equation_of(condition, count));
    section.table(
        Table::default()
            .words("Condition", conditions().map(symbol_of))
            .words("Equation", equations)
            .wide(),
    );

    let terms = (0..count).map(|power| (to_seven_digits(coefficients[power]), power_of_u(power)));
    section.equation("", vec![Math::parse("f(u)"), Math::sum(terms)]);
}

/// As in `f′(1)`.
fn symbol_of(condition: Condition) -> Math {
    let u = condition.boundary as u8;
    Math::parse(&match condition.order {
        0 => format!("f({u})"),
        1 => format!("prime(f)({u})"),
        order => format!("prime(f, {order})({u})"),
    })
}

/// As in `c_1 + 2·c_2 + 3·c_3 = 0`.
fn equation_of(condition: Condition, coefficient_count: usize) -> Math {
    let terms = (0..coefficient_count).map(|power| {
        let coefficient = Math::Symbol(format!("c_{power}"));
        (to_seven_digits(condition.factor(power)), Some(coefficient))
    });
    Math::equal(
        Math::sum(terms),
        Math::Number(to_seven_digits(condition.value)),
    )
}

/// Absent for the constant term.
fn power_of_u(power: usize) -> Option<Math> {
    let u = Math::parse("u");
    match power {
        0 => None,
        1 => Some(u),
        _ => Some(Math::binary(
            Operator::Power,
            u,
            Math::Number(to_seven_digits(power as f64)),
        )),
    }
}

/// A number in full if it is short, or else to seven digits. The terms of a polynomial largely
/// cancel, so the usual four would be too few.
fn to_seven_digits(value: f64) -> Quantity {
    if (value * SHORT_DECIMALS).fract() == 0.0 {
        return NUMBER.exactly(value);
    }
    NUMBER.exactly(format!("{value:.6e}").parse().unwrap_or(value))
}

fn programme_table(cam: &Cam, block: CamBlock) -> Table {
    let names = block.segments().map(|part| Phrase::verbatim(&*part.name));
    let laws = block
        .segments()
        .map(|part| Phrase::verbatim(part.law().word().replace('_', " ")));
    let segments = || cam.programme.segments.iter();
    let lift = cam.motion.measure(Derivative::Lift);
    Table::new("The motion programme")
        .words("Segment", names)
        .words("Law", laws)
        .numbers("Starts at", ANGLE, segments().map(|segment| segment.start))
        .numbers("Ends at", ANGLE, segments().map(Segment::end))
        .numbers("Lift from", lift, segments().map(|segment| segment.from))
        .numbers("Lift to", lift, segments().map(|segment| segment.to))
}

/// The chart of one derivative, with the borders of the segments and with its jumps.
fn diagram(cam: &Cam, derivative: Derivative) -> Chart {
    let title = derivative.name().capitalised();
    let caption = phrase!("{title} of the follower", title);
    let axis = Axis::new(title, cam.motion.measure(derivative));
    let curve = cam.motion_curve(derivative);
    let mut chart = Chart::of_curve(caption, ANGLE_TITLE, axis, &curve).sized(Size::Half);

    for segment in cam.programme.segments.iter().skip(1) {
        chart = chart.upright("", segment.start);
    }

    if derivative != Derivative::Lift {
        let time_factor = derivative.time_factor(cam.dynamics.speed);
        for seam in cam.programme.jumps(derivative).take(MARKED_JUMPS) {
            let middle = seam
                .before
                .get(derivative)
                .midpoint(seam.after.get(derivative));
            chart = chart.remark((seam.angle, time_factor * middle), "jump");
        }
    }
    chart
}
