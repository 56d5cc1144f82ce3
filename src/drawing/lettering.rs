//! Puts text where it touches no line and no other text.

use std::f64::consts::TAU;

use super::pen::Pen;
use super::scene::{Scene, Stroke};
use crate::fonts::Typeface;
use crate::numeric::plane::{Vec2, angle, bounds, clipped, direction, left, turned, xy};
use crate::numeric::spaced;
use crate::phrase::{Medium, Phrase};

/// The free space round a text.
const CLEARANCE: f64 = 0.35;
/// Orders in which the texts of a scene are tried.
const ATTEMPTS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Debug, Clone)]
pub struct Label {
    pub text: String,
    /// Halfway up its capitals, where `align` says.
    pub at: Vec2,
    pub align: Align,
    /// The size of the font.
    pub size: f64,
    pub angle: f64,
}

/// One way to place a text, with the lines that lead to it.
#[derive(Debug, Clone)]
pub struct Placing {
    pub label: Label,
    pub strokes: Vec<Stroke>,
}

impl Label {
    /// The height of capitals, as a share of the font's size.
    pub const CAPITALS: f64 = 0.7;

    pub fn aligned(self, align: Align) -> Self {
        Self { align, ..self }
    }

    pub fn sized(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub fn turned(self, angle: f64) -> Self {
        Self { angle, ..self }
    }

    /// The point on its baseline that `align` refers to.
    pub fn foot(&self) -> Vec2 {
        self.at
            - turned(
                xy(0.0, Self::CAPITALS * self.size / 2.0),
                direction(self.angle),
            )
    }

    /// The corners of its box, from `at` and along its own axes.
    fn extent(&self, typeface: Typeface) -> (Vec2, Vec2) {
        let width = typeface.width(&self.text) * self.size;
        let start = match self.align {
            Align::Left => 0.0,
            Align::Centre => -width / 2.0,
            Align::Right => -width,
        };
        let descent = if self
            .text
            .contains(|c: char| c.is_lowercase() || "()[]_,".contains(c))
        {
            0.55
        } else {
            0.4
        };
        (
            xy(start, -descent * self.size),
            xy(start + width, 0.42 * self.size),
        )
    }

    pub fn corners(&self, typeface: Typeface) -> [Vec2; 4] {
        let ((low, high), axis) = (self.extent(typeface), direction(self.angle));
        [low, xy(high.x, low.y), high, xy(low.x, high.y)]
            .map(|corner| self.at + turned(corner, axis))
    }

    /// Its edges and diagonals, which stand for it as an obstacle.
    fn edges(&self, typeface: Typeface) -> [[Vec2; 2]; 6] {
        let [a, b, c, d] = self.corners(typeface);
        [[a, b], [b, c], [c, d], [d, a], [a, c], [b, d]]
    }

    /// How many of the segments come too close.
    fn contacts(&self, typeface: Typeface, segments: &[[Vec2; 2]], clearance: f64) -> usize {
        if segments.is_empty() {
            return 0;
        }
        let margin = xy(clearance, clearance);
        let ((low, high), back) = (self.extent(typeface), direction(-self.angle));
        let (near, far) = bounds(self.corners(typeface));
        let reach = 2.0 * clearance;
        let is_near = |[a, b]: &&[Vec2; 2]| {
            a.x.max(b.x) >= near.x - reach
                && a.x.min(b.x) <= far.x + reach
                && a.y.max(b.y) >= near.y - reach
                && a.y.min(b.y) <= far.y + reach
        };
        let local = |point: &Vec2| turned(point - self.at, back);
        segments
            .iter()
            .filter(is_near)
            .filter(|[a, b]| clipped(local(a), local(b), low - margin, high + margin).is_some())
            .count()
    }
}

/// The lines to keep clear of. One that is wider than the clearance on both sides counts by its two edges.
fn segments(strokes: &[Stroke]) -> Vec<[Vec2; 2]> {
    let mut segments = Vec::new();
    for Stroke { shape, pen } in strokes.iter().filter(|stroke| !stroke.pen.is_faint) {
        for pair in shape.points().windows(2) {
            if pen.width > 2.0 * CLEARANCE {
                let aside = left(pair[1] - pair[0])
                    .try_normalize(0.0)
                    .unwrap_or_default()
                    * (pen.width / 2.0);
                segments.extend([aside, -aside].map(|aside| [pair[0] + aside, pair[1] + aside]));
            } else {
                segments.push([pair[0], pair[1]]);
            }
        }
    }
    segments
}

impl Scene {
    /// A centred text in the usual size, not yet added. It is rendered here, since its place depends on its width.
    pub fn label(&self, text: impl Into<Phrase>, at: Vec2) -> Label {
        let size = if self.typeface == Typeface::Sans {
            3.5
        } else {
            3.1
        };
        let text = text
            .into()
            .render(Medium::Paper)
            .replace(char::is_control, " ");
        Label {
            text,
            at,
            align: Align::Centre,
            size,
            angle: 0.0,
        }
    }

    /// The width of a text in the usual size.
    pub fn width_of(&self, text: impl Into<Phrase>) -> f64 {
        let label = self.label(text, Vec2::zeros());
        self.typeface.width(&label.text) * label.size
    }

    /// Adds a text at a fixed place.
    pub fn write(&mut self, text: impl Into<Phrase>, at: Vec2, align: Align) {
        self.labels.push(self.label(text, at).aligned(align));
    }

    /// Adds a text unless it would come close to another, and says whether it did.
    pub fn write_if_free(&mut self, label: Label) -> bool {
        let others: Vec<_> = self
            .labels
            .iter()
            .flat_map(|other| other.edges(self.typeface))
            .collect();
        let is_free = label.contacts(self.typeface, &others, 2.0 * CLEARANCE) == 0;
        self.labels.extend(is_free.then_some(label));
        is_free
    }

    /// Adds a text, made smaller and then cut short if it is wider than `room`.
    pub fn write_within(&mut self, mut label: Label, room: f64) {
        label.text = label.text.chars().take(400).collect();
        label.size =
            (room / self.typeface.width(&label.text)).clamp(label.size.min(2.0), label.size);
        while self.typeface.width(&label.text) * label.size > room + 1e-9
            && label.text.chars().count() > 2
        {
            label.text.pop();
            label.text.pop();
            label.text.push('…');
        }
        self.labels.push(label);
    }

    /// Names a point, as close to it as there is room, and toward `side` if that can be.
    pub fn name(&mut self, text: impl Into<Phrase>, point: Vec2, side: Vec2) {
        self.name_within(text, point, side, None);
    }

    /// Names a point, and keeps the text inside a box.
    pub fn name_within(
        &mut self,
        text: impl Into<Phrase>,
        point: Vec2,
        side: Vec2,
        frame: Option<(Vec2, Vec2)>,
    ) {
        self.waiting
            .push(self.placings_around(&self.label(text, point), side, frame));
    }

    /// The places round a label's point, nearest first. The far ones have a leader.
    fn placings_around(
        &self,
        label: &Label,
        side: Vec2,
        frame: Option<(Vec2, Vec2)>,
    ) -> Vec<Placing> {
        let (point, half) = (label.at, xy(self.width_of(&label.text), label.size) / 2.0);
        let mut placings = Vec::new();
        for distance in [1.2, 2.4, 3.8, 6.5, 10.0, 15.0, 21.0, 29.0] {
            for turn in [
                0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.0, -5.0, 6.0, -6.0, 7.0, -7.0,
                8.0,
            ] {
                let toward = direction(angle(side) + turn * TAU / 16.0);
                let touch = point + toward * distance;
                let at = touch
                    + xy(
                        half.x * (2.0 * toward.x).clamp(-1.0, 1.0),
                        half.y * (2.0 * toward.y).clamp(-1.0, 1.0),
                    );
                let is_inside = |(low, high): (Vec2, Vec2)| {
                    (at - half - low).min() >= 0.0 && (high - at - half).min() >= 0.0
                };
                let leader = (distance > 4.0).then(|| {
                    Stroke::line(Pen::DIMENSION.wide(0.15), [point, touch - toward * 0.6])
                });
                if frame.is_none_or(is_inside) {
                    placings.push(Placing {
                        label: Label {
                            at,
                            ..label.clone()
                        },
                        strokes: leader.into_iter().collect(),
                    });
                }
            }
        }
        placings
    }

    /// Names a horizontal or vertical line, beside it and as near its start as there is room inside a box.
    pub fn name_along(
        &mut self,
        text: impl Into<Phrase>,
        [start, end]: [Vec2; 2],
        (low, high): (Vec2, Vec2),
    ) {
        let label = self.label(text, start);
        let half = xy(self.width_of(&label.text), label.size) / 2.0;
        let aside = if start.y == end.y {
            xy(0.0, half.y + 0.7)
        } else {
            xy(half.x + 0.9, 0.0)
        };
        let places = [1.0, 1.8, 2.8].into_iter().flat_map(|reach| {
            spaced(0.0, 1.0, 60).flat_map(move |share| {
                [reach, -reach].map(|side| start + (end - start) * share + aside * side)
            })
        });
        let inside =
            places.filter(|at| (at - half - low).min() >= 0.0 && (high - at - half).min() >= 0.0);
        let beside = inside.map(|at| Placing {
            label: Label {
                at,
                ..label.clone()
            },
            strokes: Vec::new(),
        });
        let away = spaced(0.05, 0.95, 6).flat_map(|share| {
            self.placings_around(
                &Label {
                    at: start + (end - start) * share,
                    ..label.clone()
                },
                aside,
                Some((low, high)),
            )
        });
        self.waiting.push(beside.chain(away).collect());
    }

    /// Draws a straight line with a gap at each text that is already placed.
    pub fn line_behind_text(&mut self, pen: Pen, [start, end]: [Vec2; 2]) {
        let margin = xy(CLEARANCE, CLEARANCE);
        let gap = |label: &Label| {
            let (low, high) = bounds(label.corners(self.typeface));
            clipped(start, end, low - margin, high + margin)
        };
        let mut gaps: Vec<[Vec2; 2]> = self.labels.iter().filter_map(gap).collect();
        let reach = |point: Vec2| (point - start).norm();
        gaps.sort_by(|a, b| reach(a[0]).total_cmp(&reach(b[0])));
        let mut from = start;
        for [enter, leave] in gaps.into_iter().chain([[end, end]]) {
            if reach(enter) > reach(from) {
                self.line(pen, [from, enter]);
            }
            if reach(leave) > reach(from) {
                from = leave;
            }
        }
    }

    /// With each waiting text in a free place, or else in the least crowded. A text that finds none is given the first
    /// choice in another attempt.
    pub fn lettered(mut self) -> Self {
        let waiting = std::mem::take(&mut self.waiting);
        let mut queue: Vec<&[Placing]> = waiting
            .iter()
            .map(Vec::as_slice)
            .filter(|places| !places.is_empty())
            .collect();
        let mut attempts: Vec<Vec<(usize, &Placing)>> = Vec::new();
        while !queue.is_empty() && attempts.len() < ATTEMPTS {
            let chosen = self.choose(&queue);
            let crowded = chosen
                .iter()
                .rposition(|&(contacts, _)| contacts > 0)
                .filter(|&index| index > 0);
            attempts.push(chosen);
            let Some(index) = crowded else { break };
            queue[..=index].rotate_right(1);
        }
        let best = attempts
            .into_iter()
            .min_by_key(|chosen| chosen.iter().map(|(contacts, _)| contacts).sum::<usize>());
        for (_, Placing { label, strokes }) in best.into_iter().flatten() {
            self.strokes.extend_from_slice(strokes);
            self.labels.push(label.clone());
        }
        self
    }

    /// For each text in turn, the first of its places with the fewest contacts, and their count.
    fn choose<'a>(&self, queue: &[&'a [Placing]]) -> Vec<(usize, &'a Placing)> {
        let (typeface, mut labels) = (self.typeface, self.labels.iter().collect::<Vec<_>>());
        let mut obstacles = segments(&self.strokes);
        obstacles.extend(labels.iter().flat_map(|label| label.edges(typeface)));
        let mut chosen = Vec::new();
        for placings in queue {
            let mut best = (usize::MAX, &placings[0]);
            for placing in *placings {
                let lines = segments(&placing.strokes);
                let crossed: usize = labels
                    .iter()
                    .map(|label| label.contacts(typeface, &lines, CLEARANCE))
                    .sum();
                let contacts = placing.label.contacts(typeface, &obstacles, CLEARANCE) + crossed;
                if contacts < best.0 {
                    best = (contacts, placing);
                }
                if contacts == 0 {
                    break;
                }
            }
            obstacles.extend(
                segments(&best.1.strokes)
                    .into_iter()
                    .chain(best.1.label.edges(typeface)),
            );
            labels.push(&best.1.label);
            chosen.push(best);
        }
        chosen
    }

    /// The texts that touch a line or another text.
    #[cfg(test)]
    pub fn collisions(&self) -> Vec<&str> {
        let lines = segments(&self.strokes);
        let touches = |&(index, label): &(usize, &Label)| {
            let others: Vec<_> = self.labels[..index]
                .iter()
                .flat_map(|other| other.edges(self.typeface))
                .collect();
            label.contacts(self.typeface, &lines, 0.1) + label.contacts(self.typeface, &others, 0.0)
                > 0
        };
        self.labels
            .iter()
            .enumerate()
            .filter(touches)
            .map(|(_, label)| label.text.as_str())
            .collect()
    }
}
