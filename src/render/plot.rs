//! Draws a chart as a scene.

use std::f64::consts::FRAC_PI_2;

use super::axis::{Ruler, span};
use crate::drawing::{Align, Colour, Pen, Scene};
use crate::numeric::plane::{Vec2, clipped, simplified, xy};
use crate::report::{Chart, Limit, Look, Series, Size};
use crate::units::{Digits, Number};

const GRID: Pen = Pen::THIN.wide(0.12).coloured(Colour(0xd8d8d8)).faint();
const BORDER: Pen = Pen::THIN.wide(0.2);
const LIMIT: Pen = Pen::THIN.wide(0.25).dashed(&[1.6, 0.9]);
const GUIDE: Pen = Pen::THIN.wide(0.2).coloured(Colour::GREY);
/// The room left of the plot, the same for all charts so that their axes line up.
const MARGIN: f64 = 17.0;

pub fn draw(chart: &Chart) -> Scene {
    let mut plot = Plot::new(chart);
    plot.axes();
    let bars = chart
        .series
        .iter()
        .filter(|series| series.look == Look::Bars)
        .count();
    let mut legend = Vec::new();
    let (mut drawn, mut bar) = (0, 0);
    for series in &chart.series {
        let pen = match series.look {
            Look::Guide => GUIDE,
            Look::Crosses => Pen::series(3).dashed(&[]),
            // Dots without a name are the points of the line before them.
            Look::Dots if series.name.is_empty() => Pen::series(drawn.max(1) - 1),
            _ => {
                drawn += 1;
                Pen::series(drawn - 1)
            }
        };
        if series.look == Look::Bars {
            plot.bars(series, pen, bar, bars);
            bar += 1;
        } else {
            plot.series(series, pen);
        }
        legend.extend(
            (!series.name.is_empty() && series.look != Look::Guide).then_some((series, pen)),
        );
    }
    plot.marks(chart);
    let (guides, limits): (Vec<_>, Vec<_>) =
        chart.limits.iter().partition(|limit| limit.name.is_empty());
    limits.into_iter().for_each(|limit| plot.limit(limit));
    let guides: Vec<[Vec2; 2]> = guides
        .into_iter()
        .filter_map(|guide| plot.ends(guide))
        .collect();
    plot.legend(&legend);
    plot.scene.rectangle(BORDER, Vec2::zeros(), plot.size);
    let mut scene = plot.scene.lettered();
    guides
        .into_iter()
        .for_each(|ends| scene.line_behind_text(GUIDE, ends));
    scene
}

struct Plot {
    scene: Scene,
    size: Vec2,
    x: Ruler,
    y: Ruler,
    /// What names take between the plot and its legend.
    headroom: f64,
}

impl Plot {
    fn new(chart: &Chart) -> Self {
        let size = match chart.size {
            Size::Full => xy(147.0, 44.0),
            Size::Tall => xy(147.0, 80.0),
            Size::Half => xy(61.0, 42.0),
            Size::Square => xy(61.0, 61.0),
        };
        let points = || {
            chart
                .series
                .iter()
                .flat_map(|series| series.points.iter().copied())
                .chain(chart.marks.iter().map(|mark| mark.at))
        };
        let limits = |is_vertical| {
            chart
                .limits
                .iter()
                .filter(move |limit| limit.is_vertical == is_vertical)
                .map(|limit| limit.value)
        };
        let mut xs = span(&chart.x, points().map(|(x, _)| x).chain(limits(true)));
        let mut ys = span(&chart.y, points().map(|(_, y)| y).chain(limits(false)));
        if chart.size == Size::Square {
            let half = 0.58 * (xs.1 - xs.0).max(ys.1 - ys.0);
            [xs, ys] =
                [xs, ys].map(|(low, high)| (low.midpoint(high) - half, low.midpoint(high) + half));
            return Self {
                scene: Scene::sketch(),
                size,
                x: Ruler::new(&chart.x, xs, 6.0, true),
                y: Ruler::new(&chart.y, ys, 6.0, true),
                headroom: 0.0,
            };
        }
        if chart.y.range.is_none() {
            // Room for the texts at the extremes.
            let room = (ys.1 - ys.0)
                * if chart.marks.is_empty() && chart.limits.is_empty() {
                    0.02
                } else {
                    4.8 / size.y
                };
            ys = (
                if ys.0 >= -1e-6 * ys.1 {
                    (ys.0 - room).max(0.0)
                } else {
                    ys.0 - room
                },
                ys.1 + room,
            );
        }
        let x = Ruler::new(&chart.x, xs, size.x / 11.5, chart.x.range.is_some());
        Self {
            scene: Scene::sketch(),
            size,
            x,
            y: Ruler::new(&chart.y, ys, size.y / 5.5, chart.y.range.is_some()),
            headroom: 0.0,
        }
    }

    fn place(&self, (x, y): (f64, f64)) -> Vec2 {
        xy(self.x.share(x) * self.size.x, self.y.share(y) * self.size.y)
    }

    fn holds(&self, point: Vec2) -> bool {
        (-1e-6..=self.size.x + 1e-6).contains(&point.x)
            && (-1e-6..=self.size.y + 1e-6).contains(&point.y)
    }

    fn axes(&mut self) {
        let Self {
            scene, size, x, y, ..
        } = self;
        let pitch = size.x / x.ticks.len().max(1) as f64;
        let stride = (x
            .ticks
            .iter()
            .map(|(_, text)| scene.width_of(text).min(16.0) + 1.0)
            .fold(0.0, f64::max)
            / pitch
            / 1.3)
            .ceil()
            .max(1.0);
        for (index, (value, text)) in x.ticks.iter().enumerate() {
            let at = x.share(*value) * size.x;
            scene.line(GRID, [xy(at, 0.0), xy(at, size.y)]);
            if index % stride as usize == 0 {
                scene.write_within(scene.label(text, xy(at, -2.7)), stride * pitch - 0.5);
            }
        }
        for (value, text) in &y.ticks {
            let at = y.share(*value) * size.y;
            scene.line(
                if *value == 0.0 {
                    GRID.coloured(Colour::GREY)
                } else {
                    GRID
                },
                [xy(0.0, at), xy(size.x, at)],
            );
            scene.write_within(
                scene.label(text, xy(-1.3, at)).aligned(Align::Right),
                MARGIN - 5.2,
            );
        }
        scene.write_within(scene.label(&x.title, xy(size.x / 2.0, -7.2)), size.x);
        scene.write_within(
            scene
                .label(&y.title, xy(1.4 - MARGIN, size.y / 2.0))
                .turned(FRAC_PI_2),
            size.y + 8.0,
        );
        // An unseen line gives all charts of a size the same width.
        scene.line(
            GRID.coloured(Colour::WHITE),
            [xy(-MARGIN, -9.0), xy(size.x + 4.0, -9.0)],
        );
    }

    fn series(&mut self, series: &Series, pen: Pen) {
        let points: Vec<Vec2> = thinned(
            series
                .points
                .iter()
                .map(|&point| self.place(point))
                .collect(),
        );
        if matches!(series.look, Look::Line | Look::Dotted | Look::Guide) {
            let runs = self.visible(&points);
            if let Some(&end) = runs
                .last()
                .and_then(|run| run.last())
                .filter(|_| series.look == Look::Guide && !series.name.is_empty())
            {
                self.name_at_edge(&super::text::on_paper(&series.name), end);
            }
            runs.iter()
                .for_each(|run| self.scene.line(pen, simplified(run, 0.015)));
        }
        let is_sparse = points.len() <= 2 * self.size.x as usize / 3;
        let stride = match series.look {
            Look::Dots | Look::Crosses => points.len() / 300 + 1,
            Look::Dotted if is_sparse => 1,
            _ => return,
        };
        let shown: Vec<Vec2> = points
            .into_iter()
            .step_by(stride)
            .filter(|&point| self.holds(point))
            .collect();
        shown
            .into_iter()
            .for_each(|point| self.sign(series.look, pen, point));
    }

    /// Names a line just outside the plot, exactly where it leaves, unless another name is there.
    fn name_at_edge(&mut self, name: &str, end: Vec2) {
        let is_on_top = end.y > self.size.y - 1e-3;
        let at = end
            + if is_on_top {
                xy(0.0, 2.0)
            } else {
                xy(0.8, 0.0)
            };
        let label = self
            .scene
            .label(name, at)
            .aligned(if is_on_top {
                Align::Centre
            } else {
                Align::Left
            })
            .sized(2.6);
        if self.scene.write_if_free(label) && is_on_top {
            self.headroom = 3.2;
        }
    }

    fn sign(&mut self, look: Look, pen: Pen, at: Vec2) {
        match look {
            Look::Crosses => [xy(0.9, 0.9), xy(0.9, -0.9)]
                .into_iter()
                .for_each(|arm| self.scene.line(pen, [at - arm, at + arm])),
            Look::Bars => self
                .scene
                .rectangle(pen.solid(), at - xy(2.0, 1.0), at + xy(2.0, 1.0)),
            Look::Dots | Look::Dotted => self.scene.circle(pen.solid(), at, 0.5),
            Look::Line | Look::Guide => {}
        }
    }

    /// The stretches of a line that lie inside the plot.
    fn visible(&self, points: &[Vec2]) -> Vec<Vec<Vec2>> {
        let mut runs: Vec<Vec<Vec2>> = Vec::new();
        let slack = xy(1e-6, 1e-6);
        for pair in points.windows(2).filter(|pair| {
            (pair[0] + pair[1])
                .iter()
                .all(|coordinate| coordinate.is_finite())
        }) {
            match (
                clipped(pair[0], pair[1], -slack, self.size + slack),
                runs.last_mut(),
            ) {
                (Some([a, b]), Some(run)) if run.last() == Some(&a) => run.push(b),
                (Some(ends), _) => runs.push(ends.into()),
                (None, _) => {}
            }
        }
        runs
    }

    fn bars(&mut self, series: &Series, pen: Pen, index: usize, count: usize) {
        let tops: Vec<Vec2> = series
            .points
            .iter()
            .map(|&point| self.place(point))
            .collect();
        let pitch = tops
            .windows(2)
            .map(|pair| (pair[1].x - pair[0].x).abs())
            .fold(6.0, f64::min);
        let (width, base) = (
            0.7 * pitch / count as f64,
            self.place((0.0, 0.0)).y.clamp(0.0, self.size.y),
        );
        for top in tops.into_iter().filter(|top| (top.y - base).abs() > 0.02) {
            let start = top.x + width * (index as f64 - count as f64 / 2.0);
            self.scene
                .rectangle(pen.solid(), xy(start, base), xy(start + width, top.y));
        }
    }

    fn name(&mut self, text: String, at: Vec2, side: Vec2) {
        self.scene.name_within(
            text,
            at,
            side,
            Some((xy(0.4, 0.4), self.size - xy(0.4, 0.4))),
        );
    }

    fn marks(&mut self, chart: &Chart) {
        for mark in &chart.marks {
            let at = self.place(mark.at);
            if !self.holds(at) {
                continue;
            }
            let (x, y) = (
                self.x.pattern.with(mark.at.0),
                self.y.pattern.with(mark.at.1),
            );
            let place = if x.unit_symbol() == "°" {
                Number::new(x.value.to_degrees(), Digits::Decimals(1)).print() + "°"
            } else {
                x.print()
            };
            let text = mark
                .text
                .as_ref()
                .map(super::text::on_paper)
                .unwrap_or_else(|| format!("{} at {place}", y.print()));
            self.scene
                .circle(BORDER.wide(0.25).filled(Colour::WHITE), at, 0.7);
            if !text.is_empty() {
                self.name(text, at, xy(0.0, at.y - self.size.y / 2.0));
            }
        }
    }

    /// Where a line across the chart starts and ends, unless it lies outside.
    fn ends(&self, limit: &Limit) -> Option<[Vec2; 2]> {
        let at = self.place((limit.value, limit.value));
        let ends = if limit.is_vertical {
            [xy(at.x, self.size.y), xy(at.x, 0.0)]
        } else {
            [xy(self.size.x, at.y), xy(0.0, at.y)]
        };
        self.holds(ends[0]).then_some(ends)
    }

    fn limit(&mut self, limit: &Limit) {
        let Some(ends) = self.ends(limit) else { return };
        let value = if limit.is_vertical { &self.x } else { &self.y }
            .pattern
            .with(limit.value);
        self.scene.line(LIMIT, ends);
        let frame = (xy(0.4, 0.4), self.size - xy(0.4, 0.4));
        self.scene
            .name_along(format!("{} {}", limit.name, value.print()), ends, frame);
    }

    /// Above the plot, where it covers nothing.
    fn legend(&mut self, entries: &[(&Series, Pen)]) {
        let mut lines: Vec<Vec<(f64, &Series, Pen)>> = Vec::new();
        let mut start = f64::INFINITY;
        for &(series, pen) in entries {
            let width = 8.0 + self.scene.width_of(&series.name);
            if start + width > self.size.x + 3.0 {
                lines.push(Vec::new());
                start = 0.0;
            }
            lines
                .last_mut()
                .into_iter()
                .for_each(|line| line.push((start, series, pen)));
            start += width + 4.0;
        }
        for (row, line) in lines.into_iter().rev().enumerate() {
            for (start, series, pen) in line {
                let at = xy(start, self.size.y + self.headroom + 3.2 + 4.0 * row as f64);
                if matches!(series.look, Look::Line | Look::Dotted) {
                    self.scene.line(pen, [at, at + xy(6.8, 0.0)]);
                }
                self.sign(series.look, pen, at + xy(3.4, 0.0));
                self.scene.write_within(
                    self.scene
                        .label(&series.name, at + xy(8.0, 0.0))
                        .aligned(Align::Left),
                    self.size.x - 5.0,
                );
            }
        }
    }
}

/// Of a very long trace, the lowest and the highest point in each sliver of the plot.
fn thinned(points: Vec<Vec2>) -> Vec<Vec2> {
    if points.len() < 8000 || !points.is_sorted_by(|a, b| a.x <= b.x + 1e-6) {
        return points;
    }
    let extremes = |sliver: &[Vec2]| {
        let by_height = |a: &usize, b: &usize| sliver[*a].y.total_cmp(&sliver[*b].y);
        let (low, high) = (
            (0..sliver.len()).min_by(by_height).unwrap_or(0),
            (0..sliver.len()).max_by(by_height).unwrap_or(0),
        );
        [sliver[low.min(high)], sliver[low.max(high)]]
    };
    points
        .chunk_by(|a, b| (a.x * 10.0).floor() == (b.x * 10.0).floor())
        .flat_map(extremes)
        .collect()
}
