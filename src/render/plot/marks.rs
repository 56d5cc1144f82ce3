//! The marked points and the limits of a chart, with their texts.

use super::area::Area;
use super::pens::{BORDER, LIMIT};
use crate::drawing::{Colour, Scene};
use crate::numeric::plane::xy;
use crate::phrase::{Form, Phrase, phrase};
use crate::render::numbers::shows_in_degrees;
use crate::report::{Limit, Mark, Orientation, unit_of};
use crate::units::{Digits, Quantity};

pub fn draw_mark(scene: &mut Scene, area: &Area, mark: &Mark) {
    let at = area.place(mark.at);
    if !area.holds(at) {
        return;
    }
    scene.circle(BORDER.wide(0.25).filled(Colour::WHITE), at, 0.7);

    let text = match &mark.text {
        Some(text) => text.clone(),
        None => coordinates(area, mark.at),
    };
    if !text.is_empty() {
        // Away from the middle, there is most likely no line.
        let outwards = xy(0.0, at.y - area.size.y / 2.0);
        scene.name_within(text, at, outwards, Some(area.frame_for_text()));
    }
}

/// As in "12 mm at 90.0°".
fn coordinates(area: &Area, (x, y): (f64, f64)) -> Phrase {
    let value = area.y.quantity(y);
    let place = area.x.quantity(x);
    if !shows_in_degrees(place) {
        return phrase!("{value} at {place}", value, place);
    }

    let tenths = Form::NumberAlone(Digits::Decimals(1));
    phrase!(
        "{value} at {degrees}{unit}",
        value,
        degrees = Phrase::figure(Quantity::plain(x.to_degrees()), tenths),
        unit = unit_of(place),
    )
}

pub fn draw_limit(scene: &mut Scene, area: &Area, limit: &Limit) {
    let Some(ends) = area.ends_of(limit) else {
        return;
    };
    scene.line(LIMIT, ends);

    let ruler = match limit.orientation {
        Orientation::Vertical => &area.x,
        Orientation::Horizontal => &area.y,
    };
    let value = ruler.quantity(limit.value);
    let text = phrase!("{name} {value}", name = limit.name, value);
    scene.name_along(text, ends, area.frame_for_text());
}
