//! Chooses for each text a place where it touches no line and no other text.
//!
//! The texts choose in turn, and each is an obstacle to those after it. If one finds no free place,
//! it gets the first choice in another attempt. The attempt with the fewest contacts is kept.

use super::label::{Label, Segment, TextBox};
use super::shape::Stroke;
use crate::numeric::plane::{Vec2, left};

/// The free space round a text.
pub const CLEARANCE: f64 = 0.35;
/// How many orders of the texts are tried, at most.
const ATTEMPTS: usize = 4;

/// A text that waits until all lines are drawn.
#[derive(Debug, Clone)]
pub struct Waiting {
    pub label: Label,
    /// The best first. With none, the text is left out.
    pub places: Vec<Place>,
}

/// Where a text may stand.
#[derive(Debug, Clone)]
pub struct Place {
    pub at: Vec2,
    pub angle: f64,
    /// The lines that lead to it there.
    pub strokes: Vec<Stroke>,
}

impl Place {
    /// For a level text with no lines of its own.
    pub fn level(at: Vec2) -> Self {
        Self {
            at,
            angle: 0.0,
            strokes: Vec::new(),
        }
    }

    pub fn turned(self, angle: f64) -> Self {
        Self { angle, ..self }
    }

    pub fn with(mut self, stroke: Stroke) -> Self {
        self.strokes.push(stroke);
        self
    }
}

/// The place that a text has taken.
pub struct Choice<'a> {
    label: &'a Label,
    place: &'a Place,
    contacts: usize,
}

impl Choice<'_> {
    pub fn label(&self) -> Label {
        Label {
            at: self.place.at,
            angle: self.place.angle,
            ..self.label.clone()
        }
    }

    pub fn strokes(&self) -> &[Stroke] {
        &self.place.strokes
    }
}

/// A free place for each waiting text, or else the least crowded, among what is already drawn.
pub fn choose<'a>(waiting: &'a [Waiting], strokes: &[Stroke], labels: &[Label]) -> Vec<Choice<'a>> {
    let has_places = |text: &&Waiting| !text.places.is_empty();
    let mut queue: Vec<&Waiting> = waiting.iter().filter(has_places).collect();

    let mut attempts = Vec::new();
    while !queue.is_empty() && attempts.len() < ATTEMPTS {
        let mut obstacles = Obstacles::new(strokes, labels);
        let choices: Vec<Choice> = queue.iter().map(|text| obstacles.place(text)).collect();
        let last_crowded = choices.iter().rposition(|choice| choice.contacts > 0);
        attempts.push(choices);

        match last_crowded {
            // The first in the queue has had the first choice already.
            None | Some(0) => break,
            // It moves to the front.
            Some(crowded) => queue[..=crowded].rotate_right(1),
        }
    }

    let all_contacts =
        |choices: &Vec<Choice>| -> usize { choices.iter().map(|choice| choice.contacts).sum() };
    let best = attempts.into_iter().min_by_key(all_contacts);
    best.unwrap_or_default()
}

struct Obstacles {
    /// What a text must keep clear of: all lines, and the edges of all texts.
    segments: Vec<Segment>,
    /// What the lines that lead to a text must keep clear of.
    texts: Vec<TextBox>,
}

impl Obstacles {
    fn new(strokes: &[Stroke], labels: &[Label]) -> Self {
        let mut obstacles = Self {
            segments: segments(strokes),
            texts: Vec::new(),
        };
        for label in labels {
            obstacles.add_text(label.text_box());
        }
        obstacles
    }

    fn add_text(&mut self, text_box: TextBox) {
        self.segments.extend(text_box.edges());
        self.texts.push(text_box);
    }

    /// Gives a text the first of its places with the fewest contacts. It then is an obstacle too.
    fn place<'a>(&mut self, text: &'a Waiting) -> Choice<'a> {
        let text_box = text.label.text_box();
        let box_at = |place: &Place| text_box.moved(place.at, place.angle);

        let mut best = Choice {
            label: &text.label,
            place: &text.places[0],
            contacts: usize::MAX,
        };
        for place in &text.places {
            let contacts = self.contacts(box_at(place), &place.strokes);
            if contacts < best.contacts {
                best.place = place;
                best.contacts = contacts;
            }
            if contacts == 0 {
                break;
            }
        }

        self.segments.extend(segments(&best.place.strokes));
        self.add_text(box_at(best.place));
        best
    }

    /// How often a text touches an obstacle, or the lines that lead to it touch another text.
    fn contacts(&self, text_box: TextBox, leading: &[Stroke]) -> usize {
        let leading = segments(leading);
        let crossings = |other: &TextBox| other.contacts(&leading, CLEARANCE);
        let of_lines: usize = self.texts.iter().map(crossings).sum();
        text_box.contacts(&self.segments, CLEARANCE) + of_lines
    }
}

/// The lines to keep clear of.
fn segments(strokes: &[Stroke]) -> Vec<Segment> {
    let mut segments = Vec::new();
    for Stroke { shape, pen } in strokes.iter().filter(|stroke| !stroke.pen.is_faint) {
        // A line that is wider than the clearance on both sides counts by its two edges.
        let is_wide = pen.width > 2.0 * CLEARANCE;
        for ends in shape.points().windows(2) {
            let (start, end) = (ends[0], ends[1]);
            if is_wide {
                let normal = left(end - start).try_normalize(0.0).unwrap_or_default();
                let aside = normal * (pen.width / 2.0);
                segments.push([start + aside, end + aside]);
                segments.push([start - aside, end - aside]);
            } else {
                segments.push([start, end]);
            }
        }
    }
    segments
}

/// The edges of the texts.
pub fn edges_of(labels: &[Label]) -> Vec<Segment> {
    let edges = |label: &Label| label.text_box().edges();
    labels.iter().flat_map(edges).collect()
}

/// The texts that touch a line or an earlier text.
#[cfg(test)]
pub fn collisions<'a>(strokes: &[Stroke], labels: &'a [Label]) -> Vec<&'a Label> {
    /// A line is drawn this far to each side of its middle, at the least.
    const HALF_A_LINE: f64 = 0.1;

    let lines = segments(strokes);
    let mut colliding = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let text_box = label.text_box();
        let with_lines = text_box.contacts(&lines, HALF_A_LINE);
        let with_texts = text_box.contacts(&edges_of(&labels[..index]), 0.0);
        if with_lines + with_texts > 0 {
            colliding.push(label);
        }
    }
    colliding
}
