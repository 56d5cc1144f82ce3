//! The sheet of one wheel: its face, a cut through it, and notes.

use super::band::{self, Band};
use super::cut;
use crate::drawing::{Pen, Scene, Sheet};
use crate::machines::flywheel::declaration::{FlywheelBlock, WheelBlock};
use crate::machines::flywheel::wheel::Wheel;
use crate::machines::material::Material;
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::{Phrase, phrase};
use crate::units::measure::{INERTIA, SPEED};

/// For a wheel that has a rim.
pub fn sheet(flywheel: FlywheelBlock, part: WheelBlock, wheel: &Wheel, max_speed: f64) -> Sheet {
    let file_name = format!("{}-{}", flywheel.name, part.name);
    let title = phrase!("Wheel “{name}”", name = part.name);
    let draw = |scale: f64| face(wheel, scale).beside(cut::view(wheel, scale), 14.0);
    let mut sheet = Sheet::new(file_name, title, wheel.rim.outer_diameter, draw);
    sheet.material = Phrase::verbatim(Material::named_by(part.material).name());
    sheet.mass = Some(wheel.mass());

    sheet.notes.push(phrase!(
        "Symmetric about its middle plane. Moment of inertia {inertia}. The rim is calculated for \
         {speed}.",
        inertia = INERTIA.of(wheel.inertia()),
        speed = SPEED.of(max_speed),
    ));
    if has_unsupported_rim(part, wheel) {
        let note =
            "What carries the rim is not specified, and is left out of the mass and the inertia.";
        sheet.notes.push(note.into());
    }
    sheet
}

/// Whether a gap lies inside the rim that no web spans.
fn has_unsupported_rim(part: WheelBlock, wheel: &Wheel) -> bool {
    let sits_on_the_shaft =
        part.bore.is_given() && wheel.hub.inner_diameter == wheel.rim.inner_diameter;
    wheel.web.has_room() && !wheel.web.exists() && !sits_on_the_shaft
}

/// The view along the axis.
fn face(wheel: &Wheel, scale: f64) -> Scene {
    let mut scene = Scene::view();
    for radius in edge_radii(&band::bands(wheel, scale)) {
        scene.circle(Pen::OUTLINE, Vec2::zeros(), radius);
    }

    let outer_radius = Band::of(wheel.rim, scale).outer_radius;
    scene.centre_lines(Vec2::zeros(), outer_radius);
    mark_cutting_plane(&mut scene, outer_radius);
    scene
}

/// The circles that show on the face, from the inside out.
fn edge_radii(bands: &[Band]) -> Vec<f64> {
    let mut radii = Vec::new();
    let mut previous: Option<Band> = None;
    for &band in bands {
        match previous.filter(|previous| previous.outer_radius == band.inner_radius) {
            // Where two rings of one width meet, there is no edge.
            Some(touched) if touched.half_width == band.half_width => _ = radii.pop(),
            Some(_) => {}
            None => radii.push(band.inner_radius),
        }
        radii.push(band.outer_radius);
        previous = Some(band);
    }

    radii.retain(|&radius| radius > 0.0);
    radii
}

/// Above and below the wheel: a thick stroke, an arrow for the direction of view, and a letter.
fn mark_cutting_plane(scene: &mut Scene, outer_radius: f64) {
    for side in [1.0, -1.0] {
        let beyond_rim = |distance: f64| xy(0.0, side * (outer_radius + distance));
        scene.line(Pen::OUTLINE.wide(0.7), [beyond_rim(4.0), beyond_rim(10.0)]);

        let tip = beyond_rim(8.0);
        scene.arrow(Pen::THIN.wide(0.35), tip - xy(9.0, 0.0), tip);
        let letter = scene
            .label("A", tip - xy(12.5, 0.0))
            .sized(cut::LETTER_SIZE);
        scene.labels.push(letter);
    }
}
