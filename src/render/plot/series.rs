//! The lines, dots and bars of a chart.

use super::area::{Area, EDGE_NOISE};
use super::pens::Styled;
use crate::drawing::{Align, Pen, Scene};
use crate::numeric::plane::{Vec2, simplified, xy};
use crate::phrase::Phrase;
use crate::report::Look;

/// The millimetres by which a drawn line may miss its points. Print cannot show so little.
const LINE_ACCURACY: f64 = 0.015;

/// From this many points on, a trace is thinned before it is simplified, which is slow.
const LONG_TRACE: usize = 8000;

/// To thin a trace, the plot is cut into upright slivers that are narrower than its line.
const SLIVERS_IN_A_MILLIMETRE: f64 = 10.0;

/// More dots or crosses than this would run together.
const MOST_SIGNS: usize = 300;

/// A line that ends within this many millimetres of the top has left the plot there.
const AT_THE_TOP: f64 = 1e-3;

/// The millimetres that a row of names above the plot takes.
const HEIGHT_OF_NAMES: f64 = 3.2;

/// Bars grow wider with the distance from one group to the next, up to this many millimetres of it.
const WIDEST_BAR_PITCH: f64 = 6.0;

/// The share of that pitch that the bars fill.
const BAR_FILL: f64 = 0.7;

/// A bar of fewer millimetres would be nothing but its outline.
const SHORTEST_BAR: f64 = 0.02;

/// Draws all series, and gives the height that their names take above the plot.
pub fn draw(scene: &mut Scene, area: &Area, all_series: &[Styled]) -> f64 {
    let is_bars = |styled: &&Styled| styled.series.look == Look::Bars;
    let mut slot = Slot {
        index: 0,
        count: all_series.iter().filter(is_bars).count(),
    };
    let mut painter = Painter {
        scene,
        area,
        headroom: 0.0,
    };

    for &Styled { series, pen } in all_series {
        let points: Vec<Vec2> = series.points.iter().map(|&at| area.place(at)).collect();
        match series.look {
            Look::Line => painter.line(pen, &thinned(points)),
            Look::Dotted => painter.line_with_dots(pen, &thinned(points)),
            Look::Guide => painter.guide(pen, &thinned(points), &series.name),
            Look::Dots | Look::Crosses => {
                let points = thinned(points);
                let stride = points.len() / MOST_SIGNS + 1;
                painter.signs(series.look, pen, points.into_iter().step_by(stride));
            }
            Look::Bars => {
                painter.bars(pen, &points, slot);
                slot.index += 1;
            }
        }
    }
    painter.headroom
}

/// What stands for one point of a series, in the plot or in the legend.
pub fn draw_sign(scene: &mut Scene, look: Look, pen: Pen, at: Vec2) {
    match look {
        Look::Crosses => {
            for arm in [xy(0.9, 0.9), xy(0.9, -0.9)] {
                scene.line(pen, [at - arm, at + arm]);
            }
        }
        Look::Bars => scene.rectangle(pen.solid(), at - xy(2.0, 1.0), at + xy(2.0, 1.0)),
        Look::Dots | Look::Dotted => scene.circle(pen.solid(), at, 0.5),
        Look::Line | Look::Guide => {}
    }
}

/// The place of a series among those whose bars stand side by side.
#[derive(Clone, Copy)]
struct Slot {
    index: usize,
    count: usize,
}

struct Painter<'a> {
    scene: &'a mut Scene,
    area: &'a Area,
    /// What names take between the plot and its legend.
    headroom: f64,
}

impl Painter<'_> {
    fn line(&mut self, pen: Pen, points: &[Vec2]) {
        for run in self.area.visible_runs(points) {
            self.scene.line(pen, simplified(&run, LINE_ACCURACY));
        }
    }

    fn line_with_dots(&mut self, pen: Pen, points: &[Vec2]) {
        self.line(pen, points);

        // More than two dots in three millimetres would only thicken the line.
        if points.len() <= 2 * self.area.size.x as usize / 3 {
            self.signs(Look::Dotted, pen, points.iter().copied());
        }
    }

    fn guide(&mut self, pen: Pen, points: &[Vec2], name: &Phrase) {
        let runs = self.area.visible_runs(points);
        if let Some(&end) = runs.last().and_then(|run| run.last())
            && !name.is_empty()
        {
            self.name_at_edge(name, end);
        }
        self.line(pen, points);
    }

    /// Names a line just outside the plot, exactly where it leaves, unless another name is there.
    fn name_at_edge(&mut self, name: &Phrase, end: Vec2) {
        let is_on_top = end.y > self.area.size.y - AT_THE_TOP;
        let (offset, align) = if is_on_top {
            (xy(0.0, 2.0), Align::Centre)
        } else {
            (xy(0.8, 0.0), Align::Left)
        };

        let label = self.scene.label(name, end + offset);
        let is_written = self.scene.write_if_free(label.aligned(align).sized(2.6));
        if is_written && is_on_top {
            self.headroom = HEIGHT_OF_NAMES;
        }
    }

    fn signs(&mut self, look: Look, pen: Pen, points: impl Iterator<Item = Vec2>) {
        for point in points {
            if self.area.holds(point) {
                draw_sign(self.scene, look, pen, point);
            }
        }
    }

    fn bars(&mut self, pen: Pen, tops: &[Vec2], slot: Slot) {
        let gaps = tops.windows(2).map(|pair| (pair[1].x - pair[0].x).abs());
        let pitch = gaps.fold(WIDEST_BAR_PITCH, f64::min);
        let width = BAR_FILL * pitch / slot.count as f64;
        let offset = width * (slot.index as f64 - slot.count as f64 / 2.0);
        let base = self.area.place((0.0, 0.0)).y.clamp(0.0, self.area.size.y);

        for top in tops {
            if (top.y - base).abs() > SHORTEST_BAR {
                let left = top.x + offset;
                let corner = xy(left + width, top.y);
                self.scene.rectangle(pen.solid(), xy(left, base), corner);
            }
        }
    }
}

/// Of a very long trace from left to right, the lowest and the highest point in each sliver of the
/// plot. Any other trace stays as it is.
fn thinned(points: Vec<Vec2>) -> Vec<Vec2> {
    if points.len() < LONG_TRACE || !points.is_sorted_by(|a, b| a.x <= b.x + EDGE_NOISE) {
        return points;
    }

    let sliver_of = |point: &Vec2| (point.x * SLIVERS_IN_A_MILLIMETRE).floor();
    let slivers = points.chunk_by(|a, b| sliver_of(a) == sliver_of(b));
    slivers.flat_map(extremes_in_order).collect()
}

/// The lowest and the highest point, in the order in which the trace passes them.
fn extremes_in_order(points: &[Vec2]) -> [Vec2; 2] {
    let by_height = |&a: &usize, &b: &usize| points[a].y.total_cmp(&points[b].y);
    let lowest = (0..points.len()).min_by(by_height).unwrap_or(0);
    let highest = (0..points.len()).max_by(by_height).unwrap_or(0);
    [points[lowest.min(highest)], points[lowest.max(highest)]]
}
