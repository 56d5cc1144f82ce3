//! The sketch of one throw as a beam. Its coordinates are millimetres on the page, from the axis
//! below the middle of the pin.

use super::shape::Shape;
use crate::drawing::symbols::LOAD;
use crate::drawing::{Pen, Scene, millimetres};
use crate::numeric::plane::xy;
use crate::phrase::{Form, Phrase, phrase};
use crate::units::Measure;
use crate::units::measure::LENGTH;

/// The room on the page for the span, and for the height of a web.
const LONGEST_SPAN: f64 = 90.0;
const TALLEST_WEB: f64 = 36.0;

/// The unit of a dimension.
const MILLIMETRES: Measure = LENGTH.shown(&[(0.0, "mm")]);

pub fn caption(shape: &Shape) -> Phrase {
    phrase!(
        "One throw as a beam on two bearings, to scale; lengths in {unit}",
        unit = Phrase::figure(MILLIMETRES.of(shape.span()), Form::UnitAlone)
    )
}

pub fn throw(shape: &Shape) -> Scene {
    let web_height = shape.web_top() - shape.web_bottom();
    let scale = (LONGEST_SPAN / shape.span()).min(TALLEST_WEB / web_height);

    // Along the shaft.
    let inner_face = shape.inner_face() * scale;
    let web_middle = shape.web_offset() * scale;
    let outer_face = shape.outer_face() * scale;
    let bearing = shape.span() * scale / 2.0;
    let shaft_end = 2.0 * bearing - outer_face;

    // Across it.
    let main_radius = shape.main.diameter * scale / 2.0;
    let pin_radius = shape.pin.diameter * scale / 2.0;
    let pin_axis = shape.crank_radius * scale;
    let pin_top = pin_axis + pin_radius;
    let web_bottom = shape.web_bottom() * scale;
    let web_top = shape.web_top() * scale;

    // The pin, and on each side a web and a main journal on its bearing.
    let mut scene = Scene::sketch();
    scene.rectangle(
        Pen::BODY,
        xy(-inner_face, pin_axis - pin_radius),
        xy(inner_face, pin_top),
    );
    for side in [-1.0, 1.0] {
        let at = |x: f64, y: f64| xy(side * x, y);
        scene.rectangle(
            Pen::BODY,
            at(inner_face, web_bottom),
            at(outer_face, web_top),
        );
        scene.rectangle(
            Pen::BODY,
            at(outer_face, -main_radius),
            at(shaft_end, main_radius),
        );
        scene.bearing(at(bearing, -main_radius));
    }

    // The beam that stands for them.
    let beam = [
        xy(-bearing, 0.0),
        xy(-web_middle, 0.0),
        xy(-web_middle, pin_axis),
        xy(web_middle, pin_axis),
        xy(web_middle, 0.0),
        xy(bearing, 0.0),
    ];
    scene.line(Pen::CENTRE, beam);

    // The load from above, the side of the output, and the span below the bearings.
    scene.arrow(LOAD, xy(0.0, pin_top + 10.0), xy(0.0, pin_top));
    scene.name("rods", xy(0.0, pin_top + 8.0), xy(1.0, 0.0));
    scene.name("to the output", xy(shaft_end, 0.0), xy(1.0, 0.0));
    let ground = -main_radius - 5.0;
    let level = web_bottom.min(-main_radius) - 12.0;
    scene.horizontal(
        xy(-bearing, ground),
        xy(bearing, ground),
        level,
        millimetres(shape.span()),
    );
    scene
}
