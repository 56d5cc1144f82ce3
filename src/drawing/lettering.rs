//! Measures a label. This is the one place in a drawing that sees the letters of a phrase.

use super::label::{Align, Label, Metrics};
use crate::fonts::Typeface;
use crate::numeric::plane::Vec2;
use crate::phrase::{Medium, Phrase};

/// No room on a page holds more characters. A text is cut to this first, since shortening it one
/// character at a time is slow.
const MOST_CHARACTERS: usize = 400;
/// A text is made no smaller than this to fit its room, so that it can still be read.
const SMALLEST_SIZE: f64 = 2.0;
/// A text that was sized to fill its room may exceed it by this much rounding.
const ROUNDING: f64 = 1e-9;

impl Metrics {
    fn of(letters: &str, typeface: Typeface) -> Self {
        let may_descend = |letter: char| letter.is_lowercase() || "()[]_,".contains(letter);
        Self {
            width_in_ems: typeface.width(letters),
            may_descend: letters.contains(may_descend),
        }
    }
}

impl Label {
    /// A centred text in the usual size of its typeface.
    pub(super) fn new(text: Phrase, at: Vec2, typeface: Typeface) -> Self {
        let metrics = Metrics::of(&one_line(&text, Medium::Paper), typeface);
        let size = match typeface {
            Typeface::Sans => 3.5,
            Typeface::Serif => 3.1,
        };
        Self {
            text,
            at,
            align: Align::Centre,
            size,
            angle: 0.0,
            metrics,
        }
    }

    /// Its text, on one line. It was measured as it stands on paper.
    pub fn render(&self, medium: Medium) -> String {
        one_line(&self.text, medium)
    }

    /// Made smaller, and then cut short, if it is wider than `room`.
    pub(super) fn fitted(mut self, room: f64, typeface: Typeface) -> Self {
        let whole = self.render(Medium::Paper);
        let mut letters: String = whole.chars().take(MOST_CHARACTERS).collect();

        let filling_size = room / typeface.width(&letters);
        self.size = filling_size.clamp(self.size.min(SMALLEST_SIZE), self.size);

        // Each round takes off two characters and adds an ellipsis, so it shortens the text by one.
        let is_too_wide = |letters: &str| typeface.width(letters) * self.size > room + ROUNDING;
        while is_too_wide(&letters) && letters.chars().count() > 2 {
            letters.pop();
            letters.pop();
            letters.push('…');
        }

        if letters != whole {
            self.metrics = Metrics::of(&letters, typeface);
            self.text = Phrase::verbatim(letters);
        }
        self
    }
}

fn one_line(text: &Phrase, medium: Medium) -> String {
    text.render(medium).replace(char::is_control, " ")
}
