//! Compares the lines that a design has now with those of a stored record.

use std::collections::BTreeMap;

use super::entry::Entry;
use super::stored::{HEADER, Line, Stored, VERSION};
use crate::phrase::{Phrase, phrase};

/// The outcome of a comparison.
pub struct Review {
    /// One line for each value that changed.
    pub changes: Vec<Phrase>,
    /// How many lines the record lacks only because mechc offers more than it did.
    pub newly_offered: usize,
    /// The new record. A line that is still true keeps its digits.
    pub text: String,
}

impl Review {
    pub(super) fn of(entries: &[Entry], stored: &Stored) -> Self {
        let mut review = Self {
            changes: Vec::new(),
            newly_offered: 0,
            text: format!("{HEADER} {VERSION}\n"),
        };

        let stored_texts = stored.lines.iter().map(|line| (line.key, line.text));
        let mut unmatched: BTreeMap<&str, &str> = stored_texts.collect();
        for entry in entries {
            match unmatched.remove(entry.key.as_str()) {
                Some(before) => review.add_recorded(entry, before),
                None => review.add_unrecorded(entry, stored),
            }
        }

        for Line { key, text } in &stored.lines {
            if unmatched.contains_key(key) {
                let change = phrase!("{key} {text} → (gone)", key, text);
                review.changes.push(change);
            }
        }
        review
    }

    fn add_recorded(&mut self, entry: &Entry, before: &str) {
        let Entry { key, text, .. } = entry;
        if entry.agrees_with(before) {
            self.write_line(key, before);
            return;
        }

        let change = phrase!("{key} {before} → {text}", key, before, text);
        self.changes.push(change);
        self.write_line(key, text);
    }

    fn add_unrecorded(&mut self, entry: &Entry, stored: &Stored) {
        let Entry { key, text, .. } = entry;
        match &entry.output {
            Some(output) if stored.predates(output) => self.newly_offered += 1,
            _ => self
                .changes
                .push(phrase!("{key} (new) → {text}", key, text)),
        }
        self.write_line(key, text);
    }

    fn write_line(&mut self, key: &str, text: &str) {
        self.text += &format!("{key} = {text}\n");
    }
}
