//! Draws a chart as a scene. Its coordinates are millimetres from the plot's lower left corner.

pub mod area;
mod grid;
mod legend;
mod marks;
mod pens;
pub mod ruler;
mod series;

use crate::drawing::Scene;
use crate::numeric::plane::Vec2;
use crate::report::Chart;
use area::Area;

pub fn draw(chart: &Chart) -> Scene {
    let area = Area::of(chart);
    let styled = pens::assign(&chart.series);
    let mut scene = Scene::sketch();

    grid::draw(&mut scene, &area);
    let headroom = series::draw(&mut scene, &area, &styled);
    for mark in &chart.marks {
        marks::draw_mark(&mut scene, &area, mark);
    }
    let (guides, limits): (Vec<_>, Vec<_>) =
        chart.limits.iter().partition(|limit| limit.name.is_empty());
    for limit in limits {
        marks::draw_limit(&mut scene, &area, limit);
    }
    legend::draw(&mut scene, &area, &styled, headroom);
    scene.rectangle(pens::BORDER, Vec2::zeros(), area.size);

    // A guide matters less than any text, so it gives way to them once they are placed.
    let mut scene = scene.lettered();
    for ends in guides.into_iter().filter_map(|guide| area.ends_of(guide)) {
        scene.line_behind_text(pens::GUIDE, ends);
    }
    scene
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::phrase::Medium;
    use crate::report::Axis;
    use crate::units::measure::FORCE;
    use std::f64::consts::{PI, TAU};

    #[test]
    fn a_chart_names_its_ticks_axes_series_marks_and_limits() {
        let chart = Chart::cycle("Pull", "Angle", TAU, Axis::new("Force", FORCE))
            .line("Rope", [(0.0, 0.0), (PI, 25.0), (TAU, 0.0)])
            .mark((PI, 25.0))
            .level("Allowed", 40.0);

        let scene = draw(&chart);
        let labels = scene.labels.iter();
        let texts: Vec<String> = labels.map(|label| label.render(Medium::Paper)).collect();
        let expected = "0|30|60|90|120|150|180|210|240|270|300|330|360|0|10|20|30|40|50|\
                        Angle [°]|Force [N]|Rope|25\u{a0}N at 180.0°|Allowed 40\u{a0}N";
        assert_eq!(texts.join("|"), expected);
    }
}
