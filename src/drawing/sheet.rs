//! A drawing at a standard scale on an A3 sheet, with its frame and title block.

use super::lettering::Align;
use super::pen::Pen;
use super::scene::Scene;
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::Phrase;
use crate::units::measure::MASS;

const PAPER: Vec2 = xy(420.0, 297.0);
const FRAME: (Vec2, Vec2) = (xy(20.0, 10.0), xy(410.0, 287.0));
/// The room for the views, above the title block and the notes.
const FIELD: (Vec2, Vec2) = (xy(25.0, 50.0), xy(25.0 + Sheet::WIDTH, 282.0));
/// The lower left corner of the title block.
const BLOCK: Vec2 = xy(230.0, 10.0);
const ROW: f64 = 12.0;
const RULE: Pen = Pen::FRAME.wide(0.25);

/// What identifies a report and its drawings. Any part may be empty.
#[derive(Debug, Clone, Default)]
pub struct Document {
    pub title: String,
    pub author: String,
    pub number: String,
    pub revision: String,
    pub date: String,
}

/// A scale of the series 1, 2, 5, 10, counted from full size. Negative steps reduce.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scale(i32);

impl Scale {
    fn ratio(self) -> f64 {
        [1.0, 2.0, 5.0][self.0.unsigned_abs() as usize % 3]
            * libm::exp10(f64::from(self.0.abs() / 3))
    }

    /// The length on paper over the true length.
    pub fn factor(self) -> f64 {
        if self.0 < 0 {
            1.0 / self.ratio()
        } else {
            self.ratio()
        }
    }
}

impl std::fmt::Display for Scale {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.0 < 0 {
            write!(f, "1:{:.0}", self.ratio())
        } else {
            write!(f, "{:.0}:1", self.ratio())
        }
    }
}

pub struct Sheet {
    /// The name of its files.
    pub name: String,
    pub part: Phrase,
    pub material: Phrase,
    pub mass: Option<f64>,
    /// Up to five lines beside the title block.
    pub notes: Vec<Phrase>,
    scale: Scale,
    views: Scene,
}

/// A finished sheet.
pub struct Framed {
    pub name: String,
    pub part: Phrase,
    pub number: String,
    pub scale: Scale,
    pub scene: Scene,
    pub paper: Vec2,
    /// Where on the paper the origin of the views lies.
    pub origin: Vec2,
}

impl Sheet {
    /// The width that the views may take.
    pub const WIDTH: f64 = 380.0;

    /// Draws the views at the largest scale that fits. `draw` gets the millimetres of paper for a metre of the part,
    /// and `size` is a length that the views are known to span.
    pub fn new(
        name: String,
        part: impl Into<Phrase>,
        size: f64,
        draw: impl Fn(f64) -> Scene,
    ) -> Self {
        let room = FIELD.1 - FIELD.0;
        let first = (-30..=12)
            .rev()
            .find(|&step| Scale(step).factor() * 1e3 * size <= room.x)
            .unwrap_or(-30);
        let attempt = |step| (Scale(step), draw(Scale(step).factor() * 1e3).lettered());
        let fits = |(_, views): &(Scale, Scene)| {
            let (low, high) = views.bounds();
            (room - (high - low)).min() >= 0.0
        };
        let (scale, views) = (first - 8..=first)
            .rev()
            .map(attempt)
            .find(fits)
            .unwrap_or_else(|| attempt(first - 3));
        Self {
            name,
            part: part.into(),
            material: Phrase::default(),
            mass: None,
            notes: Vec::new(),
            scale,
            views,
        }
    }

    /// With its frame, as drawing `index` of a document, counted from 1.
    pub fn framed(self, document: &Document, index: usize) -> Framed {
        let number = if document.number.is_empty() {
            format!("{index:02}")
        } else {
            format!("{}-{index:02}", document.number)
        };
        let mut scene = Scene::view();
        frame(&mut scene);
        let mass = self
            .mass
            .map(|mass| MASS.of(mass).print())
            .unwrap_or_default();
        let rows: [&[(&str, &str, f64)]; 3] = [
            &[
                ("Drawn", &document.author, 50.0),
                ("Date", &document.date, 28.0),
                ("Checked", "", 34.0),
                ("Drawing number", &number, 52.0),
                ("Revision", &document.revision, 16.0),
            ],
            &[
                ("Material", &self.material.to_string(), 78.0),
                ("Mass", &mass, 34.0),
                ("Scale", &self.scale.to_string(), 24.0),
                ("Size", "A3", 14.0),
                ("", "", 30.0),
            ],
            &[
                ("Part", &self.part.to_string(), 78.0),
                ("Design", &document.title, 102.0),
            ],
        ];
        for (row, cells) in rows.iter().enumerate() {
            let mut corner = BLOCK + xy(0.0, ROW * row as f64);
            for &(caption, text, width) in *cells {
                cell(&mut scene, corner, width, caption, text);
                corner.x += width;
            }
        }
        scene.rectangle(Pen::FRAME, BLOCK, BLOCK + xy(180.0, 3.0 * ROW));
        first_angle_symbol(&mut scene, BLOCK + xy(165.0, 1.5 * ROW));
        let general = "Dimensions in millimetres. Design drawing: tolerances, fits, radii and finish are not specified.";
        let notes: Vec<Phrase> = self
            .notes
            .iter()
            .cloned()
            .take(5)
            .chain([general.into()])
            .collect();
        for (line, note) in notes.iter().rev().enumerate() {
            let label = scene
                .label(note, xy(FIELD.0.x, BLOCK.y + 5.0 + 5.2 * line as f64))
                .aligned(Align::Left)
                .sized(3.0);
            scene.write_within(label, BLOCK.x - FIELD.0.x - 4.0);
        }
        let (low, high) = self.views.bounds();
        let origin = ((FIELD.0 + FIELD.1 - low - high) / 2.0)
            .map(|coordinate| (coordinate * 10.0).round() / 10.0);
        scene.add(self.views, origin);
        Framed {
            name: self.name,
            part: self.part,
            number,
            scale: self.scale,
            scene,
            paper: PAPER,
            origin,
        }
    }
}

fn frame(scene: &mut Scene) {
    let ((low, high), middle) = (FRAME, PAPER / 2.0);
    scene.rectangle(Pen::FRAME, low, high);
    // Centring marks.
    for (at, outward) in [
        (xy(low.x, middle.y), xy(-5.0, 0.0)),
        (xy(high.x, middle.y), xy(5.0, 0.0)),
        (xy(middle.x, low.y), xy(0.0, -5.0)),
        (xy(middle.x, high.y), xy(0.0, 5.0)),
    ] {
        scene.line(Pen::FRAME, [at, at + outward]);
    }
}

fn cell(scene: &mut Scene, corner: Vec2, width: f64, caption: &str, text: &str) {
    scene.rectangle(RULE, corner, corner + xy(width, ROW));
    for (text, height, size) in [(caption, ROW - 2.3, 2.2), (text, 4.3, 4.0)]
        .into_iter()
        .filter(|(text, ..)| !text.is_empty())
    {
        scene.write_within(
            scene
                .label(text, corner + xy(1.8, height))
                .aligned(Align::Left)
                .sized(size),
            width - 3.6,
        );
    }
}

/// A cone and its end view, placed as in first-angle projection.
fn first_angle_symbol(scene: &mut Scene, center: Vec2) {
    let (pen, axis, circles) = (RULE.wide(0.35), RULE.wide(0.15), center + xy(6.0, 0.0));
    scene.polygon(
        pen,
        [
            xy(-10.0, -1.8),
            xy(-2.0, -3.6),
            xy(-2.0, 3.6),
            xy(-10.0, 1.8),
        ]
        .map(|corner| center + corner),
    );
    scene.circle(pen, circles, 3.6);
    scene.circle(pen, circles, 1.8);
    scene.line(axis, [center - xy(11.5, 0.0), center + xy(11.0, 0.0)]);
    scene.line(axis, [circles - xy(0.0, 4.8), circles + xy(0.0, 4.8)]);
}
