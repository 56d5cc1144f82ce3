//! One output of several parts, for the charts and the tables of the report.

use crate::eval::BlockId;
use crate::numeric::Curve;
use crate::phrase::{Phrase, listed, phrase};
use crate::report::{Axis, Chart, OutputName, Section, Size};

/// The title of each chart's x axis.
pub const CRANK_ANGLE: &str = "Crank angle φ";

/// The most curves in one chart.
const MOST_LINES: usize = 5;

pub struct Family {
    output: OutputName,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub part: BlockId,
    pub name: Phrase,
    /// Absent for a force without bound.
    pub curve: Option<Curve>,
}

impl Family {
    pub fn new(output: impl Into<OutputName>, lines: impl Iterator<Item = Line>) -> Self {
        Self {
            output: output.into(),
            lines: lines.collect(),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &Phrase> {
        self.lines.iter().map(|line| &line.name)
    }

    /// One number from each curve, for a column.
    pub fn each(&self, number: impl Fn(&Curve) -> f64) -> Vec<Option<f64>> {
        let of_line = |line: &Line| line.curve.as_ref().map(&number);
        self.lines.iter().map(of_line).collect()
    }

    /// Adds as many charts as its curves need. If it takes several, each caption names its parts.
    pub fn chart(&self, section: &mut Section, caption: &'static str, axis: Axis, size: Size) {
        for lines in self.lines.chunks(MOST_LINES) {
            let curves = || lines.iter().filter_map(|line| line.curve.as_ref());
            let Some(first) = curves().next() else {
                continue;
            };

            let mut caption = Phrase::from(caption);
            if self.lines.len() > MOST_LINES {
                let names = listed(lines.iter().map(|line| &line.name), "and");
                caption = phrase!("{caption}: {names}", caption, names);
            }

            let mut chart = Chart::cycle(caption, CRANK_ANGLE, first.period(), axis.clone())
                .sized(size)
                .showing([self.output])
                .extremes_among(curves());
            for line in lines {
                if let Some(curve) = &line.curve {
                    chart = chart.curve(&line.name, curve).of_part(line.part.number());
                }
            }
            section.chart(chart);
        }
    }
}
