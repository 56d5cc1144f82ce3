//! The legend of a chart. It stands above the plot, where it covers nothing.

use super::area::Area;
use super::pens::Styled;
use super::series::draw_sign;
use crate::drawing::{Align, Scene};
use crate::numeric::plane::{Vec2, xy};
use crate::report::Look;

/// In millimetres: the length of the short line that shows a pen, and from its start to the name.
const SAMPLE_LENGTH: f64 = 6.8;
const NAME_INDENT: f64 = 8.0;

/// In millimetres: between two entries, and how far a row may pass the plot's right edge.
const ENTRY_GAP: f64 = 4.0;
const OVERHANG: f64 = 3.0;

/// In millimetres: up to the lowest row, and from each row to the next.
const FIRST_ROW: f64 = 3.2;
const ROW_PITCH: f64 = 4.0;

struct Entry<'a> {
    styled: Styled<'a>,
    /// From the plot's left edge.
    start: f64,
}

/// `headroom` is what other texts take above the plot.
pub fn draw(scene: &mut Scene, area: &Area, all_series: &[Styled], headroom: f64) {
    let rows = rows(scene, area, all_series);
    for (rows_below, row) in rows.iter().rev().enumerate() {
        let height = area.size.y + headroom + FIRST_ROW + ROW_PITCH * rows_below as f64;
        for entry in row {
            draw_entry(scene, area, entry.styled, xy(entry.start, height));
        }
    }
}

/// The named series, broken into rows as words are into lines. A guide is named at its end instead.
fn rows<'a>(scene: &Scene, area: &Area, all_series: &[Styled<'a>]) -> Vec<Vec<Entry<'a>>> {
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut start = 0.0;
    for &styled in all_series {
        if styled.series.name.is_empty() || styled.series.look == Look::Guide {
            continue;
        }

        let width = NAME_INDENT + scene.width_of(&styled.series.name);
        if !row.is_empty() && start + width > area.size.x + OVERHANG {
            rows.push(std::mem::take(&mut row));
            start = 0.0;
        }
        row.push(Entry { styled, start });
        start += width + ENTRY_GAP;
    }
    rows.push(row);
    rows
}

fn draw_entry(scene: &mut Scene, area: &Area, Styled { series, pen }: Styled, at: Vec2) {
    if matches!(series.look, Look::Line | Look::Dotted) {
        scene.line(pen, [at, at + xy(SAMPLE_LENGTH, 0.0)]);
    }
    draw_sign(scene, series.look, pen, at + xy(SAMPLE_LENGTH / 2.0, 0.0));

    let name = scene.label(&series.name, at + xy(NAME_INDENT, 0.0));
    let room = area.size.x + OVERHANG - NAME_INDENT;
    scene.write_within(name.aligned(Align::Left), room);
}
