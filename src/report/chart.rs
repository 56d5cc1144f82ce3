//! What a chart shows, in SI.

use super::output::OutputName;
use super::shown::Shown;
use crate::numeric::Curve;
use crate::phrase::Phrase;
use crate::units::measure::ANGLE;

/// An axis that passes a whole count of cycles by this share of one does so only by rounding.
const CYCLE_NOISE: f64 = 1e-9;

/// A curve whose range is below this share of its size is constant but for rounding.
const FLAT: f64 = 1e-9;

#[derive(Debug, Clone)]
pub struct Chart {
    pub caption: Phrase,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub marks: Vec<Mark>,
    pub limits: Vec<Limit>,
    pub size: Size,
    /// The outputs that it shows. A `require` on one of them is drawn in as a limit.
    pub outputs: Vec<OutputName>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Size {
    /// The width of the page.
    Full,
    /// The width of the page, and nearly twice the usual height.
    Tall,
    /// Two stand side by side.
    Half,
    /// Half the width, with one scale for both axes.
    Square,
}

#[derive(Debug, Clone)]
pub struct Axis {
    pub title: Phrase,
    pub shown: Shown,
    /// Its ends, unless the data set them.
    pub range: Option<(f64, f64)>,
    /// Whether it reaches 0 even where the data do not.
    pub has_zero: bool,
    /// Words for the values 0, 1, 2 and so on.
    pub names: Vec<Phrase>,
}

#[derive(Debug, Clone)]
pub struct Series {
    /// Empty to leave it out of the legend.
    pub name: Phrase,
    /// A NaN makes a gap.
    pub points: Vec<(f64, f64)>,
    pub look: Look,
    /// The number of the nested block whose output it shows.
    pub part: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Line,
    /// A line with a dot at each point.
    Dotted,
    Dots,
    /// Crosses, for what fails.
    Crosses,
    Bars,
    /// A thin helping line, named at its end.
    Guide,
}

/// A point that is ringed and named.
#[derive(Debug, Clone)]
pub struct Mark {
    pub at: (f64, f64),
    /// Without one, its coordinates are written.
    pub text: Option<Phrase>,
}

/// A line across the whole chart.
#[derive(Debug, Clone)]
pub struct Limit {
    pub value: f64,
    /// Without one, it is only a thin guide.
    pub name: Phrase,
    pub orientation: Orientation,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Orientation {
    /// At a value of the y axis.
    Horizontal,
    /// At a value of the x axis.
    Vertical,
}

impl Axis {
    pub fn new(title: impl Into<Phrase>, shown: impl Into<Shown>) -> Self {
        Self {
            title: title.into(),
            shown: shown.into(),
            range: None,
            has_zero: false,
            names: Vec::new(),
        }
    }

    pub fn between(self, low: f64, high: f64) -> Self {
        Self {
            range: Some((low, high)),
            ..self
        }
    }

    pub fn with_zero(self) -> Self {
        Self {
            has_zero: true,
            ..self
        }
    }

    pub fn named(self, names: impl IntoIterator<Item = impl Into<Phrase>>) -> Self {
        Self {
            names: names.into_iter().map(Into::into).collect(),
            ..self
        }
    }
}

impl Chart {
    pub fn new(caption: impl Into<Phrase>, x: Axis, y: Axis) -> Self {
        Self {
            caption: caption.into(),
            x,
            y,
            series: Vec::new(),
            marks: Vec::new(),
            limits: Vec::new(),
            size: Size::Full,
            outputs: Vec::new(),
        }
    }

    /// A chart over one cycle. `angle` is the title of its x axis.
    pub fn cycle(
        caption: impl Into<Phrase>,
        angle: impl Into<Phrase>,
        period: f64,
        y: Axis,
    ) -> Self {
        Self::new(caption, Axis::new(angle, ANGLE).between(0.0, period), y)
    }

    /// One curve over its cycle, with its extremes marked.
    pub fn of_curve(
        caption: impl Into<Phrase>,
        angle: impl Into<Phrase>,
        y: Axis,
        curve: &Curve,
    ) -> Self {
        Self::cycle(caption, angle, curve.period(), y)
            .curve("", curve)
            .extremes(curve)
    }

    pub fn series(
        mut self,
        name: impl Into<Phrase>,
        look: Look,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        self.series.push(Series {
            name: name.into(),
            points: points.into_iter().collect(),
            look,
            part: None,
        });
        self
    }

    /// Says that the last series belongs to the nested block with this number, so that a limit on
    /// that block alone is drawn in.
    pub fn of_part(mut self, part: usize) -> Self {
        if let Some(series) = self.series.last_mut() {
            series.part = Some(part);
        }
        self
    }

    pub fn line(
        self,
        name: impl Into<Phrase>,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        self.series(name, Look::Line, points)
    }

    /// Adds a curve, repeated over the x axis.
    pub fn curve(self, name: impl Into<Phrase>, curve: &Curve) -> Self {
        let period = curve.period();
        let cycles = match self.x.range {
            Some((_, end)) => (end / period - CYCLE_NOISE).ceil() as usize,
            None => 1,
        };

        let one_cycle = curve.points();
        let mut points = Vec::new();
        for cycle in 0..cycles {
            let start = cycle as f64 * period;
            points.extend(one_cycle.iter().map(|&(x, y)| (x + start, y)));
        }
        self.line(name, points)
    }

    /// Marks the largest and the smallest value of a curve, where they are not zero.
    pub fn extremes(self, curve: &Curve) -> Self {
        self.extremes_among([curve])
    }

    /// As [`Self::extremes`], over several curves together.
    pub fn extremes_among<'a>(mut self, curves: impl IntoIterator<Item = &'a Curve>) -> Self {
        let mut extremes = curves.into_iter().map(Curve::extremes);
        let Some((mut lowest, mut highest)) = extremes.next() else {
            return self;
        };
        for (low, high) in extremes {
            if low.value < lowest.value {
                lowest = low;
            }
            if high.value > highest.value {
                highest = high;
            }
        }

        let range = highest.value - lowest.value;
        for extreme in [highest, lowest] {
            if extreme.value != 0.0 && range > FLAT * extreme.value.abs() {
                self = self.mark((extreme.angle, extreme.value));
            }
        }
        self
    }

    /// Marks a point with its coordinates.
    pub fn mark(mut self, at: (f64, f64)) -> Self {
        self.marks.push(Mark { at, text: None });
        self
    }

    /// Marks a point with a text, which may be empty.
    pub fn remark(mut self, at: (f64, f64), text: impl Into<Phrase>) -> Self {
        self.marks.push(Mark {
            at,
            text: Some(text.into()),
        });
        self
    }

    /// Adds a horizontal line.
    pub fn level(mut self, name: impl Into<Phrase>, value: f64) -> Self {
        self.limits.push(Limit {
            value,
            name: name.into(),
            orientation: Orientation::Horizontal,
        });
        self
    }

    /// Adds a vertical line.
    pub fn upright(mut self, name: impl Into<Phrase>, value: f64) -> Self {
        self.limits.push(Limit {
            value,
            name: name.into(),
            orientation: Orientation::Vertical,
        });
        self
    }

    /// Names the outputs that it shows, so that the limits which the spec requires of them are
    /// drawn in.
    pub fn showing(self, outputs: impl IntoIterator<Item = impl Into<OutputName>>) -> Self {
        Self {
            outputs: outputs.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    pub fn sized(self, size: Size) -> Self {
        Self { size, ..self }
    }
}
