//! The sketch of an oscillator's model. Its coordinates are millimetres on the page.

use super::declaration::OscillatorBlock;
use crate::drawing::symbols::{LINE, LOAD, MOTION};
use crate::drawing::{Align, Pen, Scene};
use crate::numeric::plane::xy;

pub fn sketch(block: OscillatorBlock) -> Scene {
    let mut scene = Scene::sketch();
    let rightwards = xy(1.0, 0.0);

    // The wall and the spring, which moves up to make room for a damper.
    let is_damped = block.is_damped();
    let spring_height = if is_damped { 3.5 } else { 0.0 };
    scene.ground(xy(0.0, 8.0), xy(0.0, -8.0));
    scene.spring(xy(0.0, spring_height), xy(28.0, spring_height));
    scene.name("k", xy(14.0, spring_height + 1.8), xy(0.0, 1.0));
    if is_damped {
        scene.damper(xy(0.0, -3.5), xy(28.0, -3.5));
        scene.name("ζ", xy(14.0, -5.4), xy(0.0, -1.0));
    }

    // The mass and its force.
    scene.rectangle(Pen::BODY, xy(28.0, -7.0), xy(48.0, 7.0));
    scene.write("m", xy(38.0, 0.0), Align::Centre);
    scene.arrow(LOAD, xy(48.0, 0.0), xy(62.0, 0.0));
    scene.name("F(φ)", xy(62.0, 0.0), rightwards);

    // The sense in which the displacement counts.
    scene.line(LINE.wide(0.2), [xy(38.0, 7.0), xy(38.0, 11.5)]);
    scene.arrow(MOTION, xy(38.0, 10.0), xy(47.0, 10.0));
    scene.name("x", xy(47.0, 10.0), rightwards);

    if block.has_friction() {
        scene.ground(xy(24.0, -7.3), xy(52.0, -7.3));
        scene.name("friction R", xy(52.0, -7.3), rightwards);
    }
    scene
}
