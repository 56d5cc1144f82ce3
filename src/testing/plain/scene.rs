//! A drawing or a sketch by its texts, and by the size of what is drawn on each layer.

use super::text::{typed, words};
use crate::drawing::{Framed, Label, Layer, Scene};
use crate::numeric::plane::{Vec2, bounds, xy};
use crate::phrase::Medium;

/// The upper left corner of a sheet's title block. The notes are beside it, and the views above.
const TITLE_BLOCK: Vec2 = xy(230.0, 46.0);

pub fn sheets(sheets: &[Framed]) -> String {
    let written: Vec<String> = sheets.iter().map(sheet).collect();
    written.join("\n\n")
}

fn sheet(sheet: &Framed) -> String {
    let is_in_views = |label: &&Label| label.at.y > TITLE_BLOCK.y;
    let (in_views, below): (Vec<_>, Vec<_>) = sheet.scene.labels.iter().partition(is_in_views);
    let is_note = |label: &&Label| label.at.x < TITLE_BLOCK.x;
    let (mut notes, in_title_block): (Vec<_>, Vec<_>) = below.into_iter().partition(is_note);
    notes.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));

    // A cell's entry stands right below its caption.
    let share_a_cell = |a: &&Label, b: &&Label| a.at.x == b.at.x && a.at.y > b.at.y;
    let cells = in_title_block.chunk_by(share_a_cell);

    // Texts side by side, such as the cells of a table, stay on one line.
    let rows = in_views.chunk_by(|a, b| a.at.y == b.at.y);

    let mut lines = vec![format!("# {}: {}", sheet.name, words(&sheet.part))];
    let mut add = |title: &str, entries: Vec<String>| {
        lines.push(format!("\n{title}"));
        lines.extend(entries.iter().map(|entry| format!("  {entry}")));
    };
    add(
        "Title block",
        cells.map(|cell| texts(cell).join(": ")).collect(),
    );
    add(
        "Dimensions and labels",
        rows.map(|row| texts(row).join(" | ")).collect(),
    );
    add("Notes", texts(&notes));
    add("Lines on paper", layers(&sheet.scene));
    lines.join("\n")
}

/// The lines that stand below the caption of a sketch.
pub fn sketch(scene: &Scene) -> Vec<String> {
    let labels: Vec<&Label> = scene.labels.iter().collect();
    let mut lines = vec![format!("Labels: {}", texts(&labels).join(" | "))];
    lines.extend(layers(scene));
    lines.iter().map(|line| format!("  {line}")).collect()
}

fn texts(labels: &[&Label]) -> Vec<String> {
    let text = |label: &&Label| typed(&label.render(Medium::Paper));
    labels.iter().map(text).collect()
}

/// Hardly a change of shape leaves both the length of the lines and their box as they were.
fn layers(scene: &Scene) -> Vec<String> {
    let mut lines = Vec::new();
    for layer in Layer::ALL {
        let strokes = scene.strokes.iter();
        let on_layer = strokes.filter(|stroke| stroke.pen.layer == layer);
        let traces: Vec<Vec<Vec2>> = on_layer.map(|stroke| stroke.shape.points()).collect();
        if traces.is_empty() {
            continue;
        }

        let segments = traces.iter().flat_map(|points| points.windows(2));
        let length: f64 = segments.map(|ends| (ends[1] - ends[0]).norm()).sum();
        let (low, high) = bounds(traces.iter().flatten().copied());
        let size = high - low;
        lines.push(format!(
            "{layer:?}: {} drawn, {length:.1} mm long, within {:.1} × {:.1} mm",
            traces.len(),
            size.x,
            size.y
        ));
    }
    lines
}
