//! The cut through a wheel's axis, with its dimensions. The axis runs along x.

use super::band::{self, Band};
use crate::drawing::{Pen, Scene, diameter, millimetres};
use crate::machines::flywheel::wheel::Wheel;
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::{Phrase, phrase};

/// Of the letters that name the cut.
pub const LETTER_SIZE: f64 = 5.0;

/// Between the dimension lines of two diameters.
const DIAMETER_SPACING: f64 = 10.0;

/// From the rim to the dimension line of a width, and between two such lines.
const WIDTH_SPACING: f64 = 9.0;

/// How deep the pocket inside the rim must be to hold the width of the hub, or that of the web.
const ROOM_FOR_HUB_WIDTH: f64 = 16.0;
const ROOM_FOR_WEB_WIDTH: f64 = 12.0;

/// For a wheel that has a rim.
pub fn view(wheel: &Wheel, scale: f64) -> Scene {
    let bands = band::bands(wheel, scale);
    let mut cut = Cut {
        scene: Scene::view(),
        wheel,
        scale,
        bands: &bands,
        rim: Band::of(wheel.rim, scale),
        half_width: band::half_width(&bands),
    };

    cut.draw_cut_faces();
    cut.draw_edges_behind();
    cut.draw_axis_and_name();
    cut.dimension_bore_and_hub();
    cut.dimension_rim();
    cut.dimension_widths();
    cut.scene
}

struct Cut<'a> {
    scene: Scene,
    wheel: &'a Wheel,
    scale: f64,
    /// From the inside out, so the last is the rim.
    bands: &'a [Band],
    rim: Band,
    /// Of the whole wheel.
    half_width: f64,
}

impl Cut<'_> {
    /// Rings that touch are hatched as one body.
    fn draw_cut_faces(&mut self) {
        let touch = |inner: &Band, outer: &Band| inner.outer_radius == outer.inner_radius;
        for body in self.bands.chunk_by(touch) {
            let upper = upper_outline(body);
            let lower: Vec<Vec2> = upper
                .iter()
                .rev()
                .map(|corner| xy(corner.x, -corner.y))
                .collect();

            // Without a bore, the two halves are one face.
            if body[0].inner_radius == 0.0 {
                self.scene.section(&[upper, lower].concat());
            } else {
                self.scene.section(&upper);
                self.scene.section(&lower);
            }
        }
    }

    /// A ring's face is seen edge on, down to the first ring inside it that is at least as wide.
    fn draw_edges_behind(&mut self) {
        for (index, band) in self.bands.iter().enumerate() {
            let mut inner_bands = self.bands[..index].iter().rev();
            match inner_bands.find(|inner| inner.half_width >= band.half_width) {
                Some(cover) => {
                    self.draw_both_faces(band, cover.outer_radius, band.inner_radius);
                    self.draw_both_faces(band, -cover.outer_radius, -band.inner_radius);
                }
                None => self.draw_both_faces(band, -band.inner_radius, band.inner_radius),
            }
        }
    }

    /// The two faces of a ring between two heights.
    fn draw_both_faces(&mut self, band: &Band, from: f64, to: f64) {
        if from != to {
            for x in [band.half_width, -band.half_width] {
                self.scene.line(Pen::OUTLINE, [xy(x, from), xy(x, to)]);
            }
        }
    }

    fn draw_axis_and_name(&mut self) {
        let end = self.half_width + 4.0;
        self.scene.line(Pen::CENTRE, [xy(-end, 0.0), xy(end, 0.0)]);

        let name = self
            .scene
            .label("A–A", xy(0.0, self.rim.outer_radius + 20.0));
        self.scene.labels.push(name.sized(LETTER_SIZE));
    }

    /// Their diameters stand to the left.
    fn dimension_bore_and_hub(&mut self) {
        let innermost = self.bands[0];
        let mut x = self.first_line_on_the_left();
        if self.bands.len() > 1 && innermost.inner_radius > 0.0 {
            let bore = diameter(self.whole_size(innermost.inner_radius));
            self.dimension_diameter(innermost, innermost.inner_radius, x, bore);
            x -= DIAMETER_SPACING;
        }

        // A hub that fills the rim has the rim's inner diameter.
        if self.wheel.hub.exists() && innermost.outer_radius < self.rim.inner_radius {
            let hub = diameter(self.wheel.hub.outer_diameter);
            self.dimension_diameter(innermost, innermost.outer_radius, x, hub);
        }
    }

    /// The rim's diameters to the right, and its thickness to the left.
    fn dimension_rim(&mut self) {
        let rim = self.rim;
        let outer = diameter(self.wheel.rim.outer_diameter);

        // The first line leaves room for the widths that stand beside the web.
        let x = self.half_width + 16.0;
        if rim.inner_radius <= 0.0 {
            self.dimension_diameter(rim, rim.outer_radius, x, outer);
            return;
        }

        // The inner diameter follows from the other two, so it stands in brackets.
        let inner = phrase!("({size})", size = diameter(self.wheel.rim.inner_diameter));
        self.dimension_diameter(rim, rim.outer_radius, x + DIAMETER_SPACING, outer);
        self.dimension_diameter(rim, rim.inner_radius, x, inner);

        let thickness = self.whole_size(rim.outer_radius - rim.inner_radius) / 2.0;
        self.scene.vertical(
            xy(-rim.half_width, rim.inner_radius),
            xy(-rim.half_width, rim.outer_radius),
            self.first_line_on_the_left(),
            millimetres(thickness),
        );
    }

    /// The rim's width stands above it. The others stand in the pocket inside the rim if they fit
    /// there, or else below the wheel.
    fn dimension_widths(&mut self) {
        let rim = self.rim;
        self.dimension_width(rim, rim.outer_radius, rim.outer_radius + WIDTH_SPACING);

        let innermost = self.bands[0];
        let web = Band::of(self.wheel.web, self.scale);
        let pocket = rim.inner_radius - innermost.outer_radius.min(web.inner_radius);

        let mut below_wheel = -rim.outer_radius - 2.0;
        for &band in self.bands.iter().rev().skip(1) {
            let is_hub = self.wheel.hub.exists() && band.outer_radius == innermost.outer_radius;
            if is_hub && pocket > ROOM_FOR_HUB_WIDTH && band.half_width < rim.half_width {
                let below_hub = -band.outer_radius - pocket.min(22.0) / 2.0 - 2.0;
                self.dimension_width(band, -band.outer_radius, below_hub);
            } else if !is_hub && pocket > ROOM_FOR_WEB_WIDTH {
                let across_web = rim.inner_radius - pocket / 2.0 - 1.0;
                self.dimension_width(band, across_web, across_web);
            } else {
                below_wheel -= WIDTH_SPACING;
                self.dimension_width(band, -band.outer_radius, below_wheel);
            }
        }
    }

    /// Its line stands at `x`, and is drawn out from the ring's face on that side.
    fn dimension_diameter(&mut self, band: Band, radius: f64, x: f64, text: Phrase) {
        let face = band.half_width.copysign(x);
        self.scene
            .vertical(xy(face, -radius), xy(face, radius), x, text);
    }

    /// Its line stands at `y`, and is drawn out from the height `from`.
    fn dimension_width(&mut self, band: Band, from: f64, y: f64) {
        let text = millimetres(self.whole_size(band.half_width));
        self.scene.horizontal(
            xy(-band.half_width, from),
            xy(band.half_width, from),
            y,
            text,
        );
    }

    fn first_line_on_the_left(&self) -> f64 {
        -self.half_width - 12.0
    }

    /// The true size of which half is this long on paper.
    fn whole_size(&self, half_on_paper: f64) -> f64 {
        2.0 * half_on_paper / self.scale
    }
}

/// The cut face of a body above the axis: up its right side, and down its left.
fn upper_outline(body: &[Band]) -> Vec<Vec2> {
    let mut right_side = Vec::new();
    for band in body {
        right_side.push(xy(band.half_width, band.inner_radius));
        right_side.push(xy(band.half_width, band.outer_radius));
    }

    let left_side = right_side
        .iter()
        .rev()
        .map(|corner| xy(-corner.x, corner.y));
    right_side.iter().copied().chain(left_side).collect()
}
