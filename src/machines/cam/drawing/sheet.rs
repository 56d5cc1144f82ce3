//! The sheet of one disc: its face, its side, a table of points, and notes.

use super::{face, table};
use crate::drawing::{Pen, Scene, Sheet, millimetres, radius};
use crate::machines::cam::declaration::CamBlock;
use crate::machines::cam::disc::{Disc, Side};
use crate::machines::cam::solve::Cam;
use crate::machines::cam::{contour, notes};
use crate::machines::material::Material;
use crate::numeric::plane::{Vec2, xy};
use crate::numeric::{extent, peak};
use crate::phrase::{Phrase, phrase};
use crate::units::measure::SPEED;

pub fn sheet(cam: &Cam, block: CamBlock, disc: &Disc, file_name: String) -> Sheet {
    let profile = contour::profile(disc, &cam.programme, block.tolerance());
    let largest_radius = peak(profile.iter().map(|point| point.norm()));
    let draw = |scale: f64| {
        let mut views = face::view(block, &cam.programme, disc, &profile, scale);
        if let Ok(width) = block.width_of(disc.side) {
            let bore = block.bore().unwrap_or(0.0);
            views = views.beside(side_view(&profile, width, bore, scale), 10.0);
        }
        views.beside(table::of_points(cam, disc), 12.0)
    };

    let title = match disc.side {
        Side::First => phrase!("Cam “{name}”", name = block.name),
        Side::Conjugate => phrase!("Conjugate of the cam “{name}”", name = block.name),
    };
    let mut sheet = Sheet::new(file_name, title, 2.0 * largest_radius, draw);
    sheet.material = Phrase::verbatim(Material::named_by(block.material).name());
    sheet.mass = cam.body(block, disc).ok().map(|body| body.mass);
    sheet.notes = sheet_notes(cam, block, disc, largest_radius);
    sheet
}

fn sheet_notes(cam: &Cam, block: CamBlock, disc: &Disc, largest_radius: f64) -> Vec<Phrase> {
    let mut lines = vec![
        phrase!(
            "Shown at cam angle φ = 0°, with x to the right and y upward. Speed {speed}. Largest \
             radius {largest}.",
            speed = SPEED.of(cam.dynamics.speed),
            largest = radius(largest_radius),
        ),
        phrase!(
            "The contour in the DXF and in the profile's CSV file is within {tolerance} of the \
             true profile.",
            tolerance = notes::drawn_length(block.tolerance()),
        ),
    ];

    if let Some(cutter_radius) = block.cutter_radius() {
        lines.push(phrase!(
            "The cutter path's CSV file is for a cutter of {cutter}.",
            cutter = radius(cutter_radius)
        ));
    }
    lines.extend(notes::follower_spread(cam));
    if block.width_of(disc.side).is_err() {
        lines.push("No width is given, so this sheet defines the profile alone.".into());
    }
    lines
}

fn side_view(profile: &[Vec2], width: f64, bore: f64, scale: f64) -> Scene {
    let mut scene = Scene::view();
    let half_width = width * scale / 2.0;
    let (bottom, top) = extent(profile.iter().map(|point| point.y * scale));
    scene.rectangle(Pen::OUTLINE, xy(-half_width, bottom), xy(half_width, top));

    // The hidden edges of the bore, and the axis.
    if bore != 0.0 {
        let bore_radius = bore * scale / 2.0;
        for y in [-bore_radius, bore_radius] {
            scene.line(Pen::HIDDEN, [xy(-half_width, y), xy(half_width, y)]);
        }
    }
    scene.line(
        Pen::CENTRE,
        [xy(-half_width - 3.0, 0.0), xy(half_width + 3.0, 0.0)],
    );

    // The width, above the view.
    scene.horizontal(
        xy(-half_width, top),
        xy(half_width, top),
        top + 9.0,
        millimetres(width),
    );
    scene
}
