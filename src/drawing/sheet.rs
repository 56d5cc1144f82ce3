//! A drawing at a standard scale on an A3 sheet, with its frame and its notes.

use super::label::Align;
use super::pen::Pen;
use super::scale::Scale;
use super::scene::Scene;
use super::title_block::{Document, TitleBlock};
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::Phrase;

const PAPER: Vec2 = xy(420.0, 297.0);
/// The lower left and the upper right corner of the frame.
const FRAME_LOW: Vec2 = xy(20.0, 10.0);
const FRAME_HIGH: Vec2 = xy(410.0, 287.0);
/// The same corners of the room for the views, above the title block and the notes.
const FIELD_LOW: Vec2 = xy(25.0, 50.0);
const FIELD_HIGH: Vec2 = xy(25.0 + Sheet::WIDTH, 282.0);
/// The lower left corner of the title block.
const TITLE_CORNER: Vec2 = xy(410.0 - TitleBlock::WIDTH, 10.0);

/// How many smaller scales are tried, after the largest at which the part without its dimensions
/// would fit.
const MOST_REDUCTIONS: i32 = 8;
/// If none fits, it is the texts that take the room, and the part is drawn this many steps smaller.
const REDUCTIONS_IF_NONE_FITS: i32 = 3;

/// The notes that have room beside the title block, above the general one.
const MOST_NOTES: usize = 5;
const GENERAL_NOTE: &str = "Dimensions in millimetres. Design drawing: tolerances, fits, radii and \
    finish are not specified.";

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

    /// Draws the views at the largest scale that fits. `draw` gets the millimetres of paper for a
    /// metre of the part, and `size` is a length that the views are known to span.
    pub fn new(
        name: String,
        part: impl Into<Phrase>,
        size: f64,
        draw: impl Fn(f64) -> Scene,
    ) -> Self {
        let (scale, views) = largest_views(size, draw);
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
        let title_block = TitleBlock {
            document,
            number: &number,
            part: &self.part,
            material: &self.material,
            mass: self.mass,
            scale: self.scale,
        };

        let mut scene = Scene::view();
        draw_frame(&mut scene);
        title_block.draw(&mut scene, TITLE_CORNER);
        write_notes(&mut scene, self.notes);

        let origin = centring_offset(&self.views);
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

/// Dimensions take room too, so only drawing the views shows whether a scale fits.
fn largest_views(size: f64, draw: impl Fn(f64) -> Scene) -> (Scale, Scene) {
    let room = FIELD_HIGH - FIELD_LOW;
    let largest = Scale::fitting(size, room.x);
    let draw_at = |scale: Scale| draw(scale.millimetres_per_metre()).lettered();

    for reductions in 0..=MOST_REDUCTIONS {
        let scale = largest.smaller_by(reductions);
        let views = draw_at(scale);
        let (low, high) = views.bounds();
        if (room - (high - low)).min() >= 0.0 {
            return (scale, views);
        }
    }

    let scale = largest.smaller_by(REDUCTIONS_IF_NONE_FITS);
    (scale, draw_at(scale))
}

/// What moves the views to the middle of their room, to a tenth of a millimetre.
fn centring_offset(views: &Scene) -> Vec2 {
    let (low, high) = views.bounds();
    let offset = (FIELD_LOW + FIELD_HIGH - low - high) / 2.0;
    offset.map(|coordinate| (coordinate * 10.0).round() / 10.0)
}

fn draw_frame(scene: &mut Scene) {
    scene.rectangle(Pen::FRAME, FRAME_LOW, FRAME_HIGH);

    let middle = PAPER / 2.0;
    let centring_marks = [
        (xy(FRAME_LOW.x, middle.y), xy(-5.0, 0.0)),
        (xy(FRAME_HIGH.x, middle.y), xy(5.0, 0.0)),
        (xy(middle.x, FRAME_LOW.y), xy(0.0, -5.0)),
        (xy(middle.x, FRAME_HIGH.y), xy(0.0, 5.0)),
    ];
    for (at, outward) in centring_marks {
        scene.line(Pen::FRAME, [at, at + outward]);
    }
}

fn write_notes(scene: &mut Scene, mut notes: Vec<Phrase>) {
    notes.truncate(MOST_NOTES);
    notes.push(GENERAL_NOTE.into());

    // They are written from the bottom up, so that the last one stands on the frame.
    let room = TITLE_CORNER.x - FIELD_LOW.x - 4.0;
    for (line, note) in notes.into_iter().rev().enumerate() {
        let height = TITLE_CORNER.y + 5.0 + 5.2 * line as f64;
        let label = scene.label(note, xy(FIELD_LOW.x, height));
        scene.write_within(label.aligned(Align::Left).sized(3.0), room);
    }
}
