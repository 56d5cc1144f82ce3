//! A short, rounded record of a design's results, and what changed since it was made.

mod entries;
mod entry;
mod first_release;
mod review;
mod stored;

pub use review::Review;
pub use stored::Unreadable;

use crate::design::Design;
use entry::Entry;
use stored::Stored;

pub struct Snapshot(Vec<Entry>);

impl Snapshot {
    pub fn of(design: &Design) -> Self {
        Self(entries::of(design))
    }

    /// The text of a new record.
    pub fn text(&self) -> String {
        Review::of(&self.0, &Stored::default()).text
    }

    /// Compares it with the text of a stored record.
    pub fn review(&self, stored: &str) -> Result<Review, Unreadable> {
        Ok(Review::of(&self.0, &Stored::read(stored)?))
    }
}
