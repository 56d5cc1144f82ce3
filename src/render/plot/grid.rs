//! The grid of a chart, with the numbers and the titles of its axes.

use std::f64::consts::FRAC_PI_2;

use super::area::Area;
use super::pens::GRID;
use crate::drawing::{Align, Colour, Scene};
use crate::numeric::plane::xy;

/// The room left of the plot, the same for all charts so that their axes line up.
const LEFT_MARGIN: f64 = 17.0;

/// In millimetres below the plot: the numbers of the x axis, its title, and the end of the chart.
const X_NUMBERS_BELOW: f64 = 2.7;
const X_TITLE_BELOW: f64 = 7.2;
const BOTTOM_BELOW: f64 = 9.0;

/// The millimetres right of the plot that belong to the chart.
const RIGHT_MARGIN: f64 = 4.0;

/// A wider text at a tick counts as only this many millimetres wide. It is shrunk or cut, so that
/// one long name does not crowd out the others.
const WIDEST_TICK_TEXT: f64 = 16.0;

/// Texts at the ticks are shrunk by up to this factor before any is left out.
const MOST_SHRINKING: f64 = 1.3;

pub fn draw(scene: &mut Scene, area: &Area) {
    draw_x_ticks(scene, area);
    draw_y_ticks(scene, area);

    // The titles, below the numbers and at the far left.
    let size = area.size;
    let x_title = scene.label(&area.x.title, xy(size.x / 2.0, -X_TITLE_BELOW));
    scene.write_within(x_title, size.x);
    let y_title = scene.label(&area.y.title, xy(1.4 - LEFT_MARGIN, size.y / 2.0));
    scene.write_within(y_title.turned(FRAC_PI_2), size.y + 8.0);

    // An unseen line gives all charts of a size the same width.
    let unseen = GRID.coloured(Colour::WHITE);
    let ends = [-LEFT_MARGIN, size.x + RIGHT_MARGIN].map(|x| xy(x, -BOTTOM_BELOW));
    scene.line(unseen, ends);
}

fn draw_x_ticks(scene: &mut Scene, area: &Area) {
    let ticks = &area.x.ticks;
    let pitch = area.size.x / ticks.len().max(1) as f64;

    // Each text needs its width and a millimetre. If they do not all fit, only one in `stride` is
    // written.
    let mut widest: f64 = 0.0;
    for tick in ticks {
        widest = widest.max(scene.width_of(&tick.text).min(WIDEST_TICK_TEXT) + 1.0);
    }
    let stride = (widest / pitch / MOST_SHRINKING).ceil().max(1.0);

    for (index, tick) in ticks.iter().enumerate() {
        let x = area.x.share(tick.value) * area.size.x;
        scene.line(GRID, [xy(x, 0.0), xy(x, area.size.y)]);
        if index % stride as usize == 0 {
            let label = scene.label(&tick.text, xy(x, -X_NUMBERS_BELOW));
            scene.write_within(label, stride * pitch - 0.5);
        }
    }
}

fn draw_y_ticks(scene: &mut Scene, area: &Area) {
    for tick in &area.y.ticks {
        let y = area.y.share(tick.value) * area.size.y;
        let pen = if tick.value == 0.0 {
            GRID.coloured(Colour::GREY)
        } else {
            GRID
        };
        scene.line(pen, [xy(0.0, y), xy(area.size.x, y)]);

        // The text takes what the title leaves of the margin.
        let label = scene.label(&tick.text, xy(-1.3, y)).aligned(Align::Right);
        scene.write_within(label, LEFT_MARGIN - 5.2);
    }
}
