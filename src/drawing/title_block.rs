//! The table in the corner of a sheet that says what the sheet shows.

use super::label::Align;
use super::pen::Pen;
use super::scale::Scale;
use super::scene::Scene;
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::Phrase;
use crate::units::measure::MASS;

const ROW_HEIGHT: f64 = 12.0;
/// From the sides of a cell to its text.
const PADDING: f64 = 1.8;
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

pub struct TitleBlock<'a> {
    pub document: &'a Document,
    /// The number of this drawing, which starts with the document's if that has one.
    pub number: &'a str,
    pub part: &'a Phrase,
    pub material: &'a Phrase,
    pub mass: Option<f64>,
    pub scale: Scale,
}

impl TitleBlock<'_> {
    /// The widths of the cells in each row add up to this.
    pub const WIDTH: f64 = 180.0;

    /// Draws it up and to the right of a corner.
    pub fn draw(&self, scene: &mut Scene, corner: Vec2) {
        let rows = self.rows();
        for (index, row) in rows.iter().enumerate() {
            let mut cell_corner = corner + xy(0.0, ROW_HEIGHT * index as f64);
            for cell in row {
                cell.draw(scene, cell_corner);
                cell_corner.x += cell.width;
            }
        }

        let size = xy(Self::WIDTH, ROW_HEIGHT * rows.len() as f64);
        scene.rectangle(Pen::FRAME, corner, corner + size);

        // It stands in the empty cell at the end of the middle row.
        first_angle_symbol(scene, corner + xy(165.0, 1.5 * ROW_HEIGHT));
    }

    /// From the bottom up.
    fn rows(&self) -> [Vec<Cell>; 3] {
        let document = self.document;
        let mass = self.mass.map(|mass| Phrase::from(MASS.of(mass)));
        [
            vec![
                Cell::new("Drawn", Phrase::verbatim(&document.author), 50.0),
                Cell::new("Date", Phrase::verbatim(&document.date), 28.0),
                Cell::new("Checked", "", 34.0),
                Cell::new("Drawing number", Phrase::verbatim(self.number), 52.0),
                Cell::new("Revision", Phrase::verbatim(&document.revision), 16.0),
            ],
            vec![
                Cell::new("Material", self.material, 78.0),
                Cell::new("Mass", mass.unwrap_or_default(), 34.0),
                Cell::new("Scale", Phrase::verbatim(self.scale.to_string()), 24.0),
                Cell::new("Size", "A3", 14.0),
                Cell::new("", "", 30.0),
            ],
            vec![
                Cell::new("Part", self.part, 78.0),
                Cell::new("Design", Phrase::verbatim(&document.title), 102.0),
            ],
        ]
    }
}

struct Cell {
    caption: Phrase,
    entry: Phrase,
    width: f64,
}

impl Cell {
    fn new(caption: &'static str, entry: impl Into<Phrase>, width: f64) -> Self {
        Self {
            caption: caption.into(),
            entry: entry.into(),
            width,
        }
    }

    fn draw(&self, scene: &mut Scene, corner: Vec2) {
        scene.rectangle(RULE, corner, corner + xy(self.width, ROW_HEIGHT));

        let room = self.width - 2.0 * PADDING;
        let mut write = |text: &Phrase, height: f64, size: f64| {
            if !text.is_empty() {
                let label = scene.label(text, corner + xy(PADDING, height));
                scene.write_within(label.aligned(Align::Left).sized(size), room);
            }
        };
        write(&self.caption, ROW_HEIGHT - 2.3, 2.2);
        write(&self.entry, 4.3, 4.0);
    }
}

/// A cone and its end view, placed as in first-angle projection.
fn first_angle_symbol(scene: &mut Scene, center: Vec2) {
    let outline = RULE.wide(0.35);
    let small_radius = 1.8;
    let large_radius = 3.6;

    let cone = [
        xy(-10.0, -small_radius),
        xy(-2.0, -large_radius),
        xy(-2.0, large_radius),
        xy(-10.0, small_radius),
    ];
    scene.polygon(outline, cone.map(|corner| center + corner));

    let end_view = center + xy(6.0, 0.0);
    scene.circle(outline, end_view, large_radius);
    scene.circle(outline, end_view, small_radius);

    let axis = RULE.wide(0.15);
    scene.line(axis, [center - xy(11.5, 0.0), center + xy(11.0, 0.0)]);
    scene.line(axis, [end_view - xy(0.0, 4.8), end_view + xy(0.0, 4.8)]);
}
