//! The pens of a chart.

use crate::drawing::{Colour, Pen};
use crate::report::{Look, Series};

pub const GRID: Pen = Pen::THIN.wide(0.12).coloured(Colour(0xd8d8d8)).faint();
pub const BORDER: Pen = Pen::THIN.wide(0.2);
pub const LIMIT: Pen = Pen::THIN.wide(0.25).dashed(&[1.6, 0.9]);
pub const GUIDE: Pen = Pen::THIN.wide(0.2).coloured(Colour::GREY);
/// The crosses that mark what fails.
const FAILURE: Pen = Pen::SERIES.coloured(Colour::RED);

/// A series with the pen that draws it.
#[derive(Clone, Copy)]
pub struct Styled<'a> {
    pub series: &'a Series,
    pub pen: Pen,
}

/// The series take the pens in turn, but for those whose look gives them a pen.
pub fn assign(all_series: &[Series]) -> Vec<Styled<'_>> {
    let mut pens_taken: usize = 0;
    let mut styled = Vec::new();
    for series in all_series {
        let pen = match series.look {
            Look::Guide => GUIDE,
            Look::Crosses => FAILURE,
            // Dots without a name are the points of the line before them.
            Look::Dots if series.name.is_empty() => Pen::series(pens_taken.saturating_sub(1)),
            Look::Line | Look::Dotted | Look::Dots | Look::Bars => {
                let next_pen = Pen::series(pens_taken);
                pens_taken += 1;
                next_pen
            }
        };
        styled.push(Styled { series, pen });
    }
    styled
}
