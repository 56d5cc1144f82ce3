//! Phrases that many messages share: lists, counts and suggestions.

use super::{Argument, Phrase, phrase};

/// The most items that a list in a message shows.
const LONGEST_LIST: usize = 30;

/// Words whose lengths differ by more than this are no slips of one another, and are slow to
/// compare.
const LARGEST_LENGTH_GAP: usize = 8;

/// The items with a separator between each two.
pub fn joined(items: impl IntoIterator<Item = impl Argument>, separator: &'static str) -> Phrase {
    let mut parts = Vec::new();
    for item in items {
        if !parts.is_empty() {
            parts.push(separator.into());
        }
        parts.push(item.to_phrase());
    }
    parts.into_iter().collect()
}

/// As in "a, b and c". A long list is cut short.
pub fn listed(items: impl IntoIterator<Item = impl Argument>, conjunction: &'static str) -> Phrase {
    let mut items: Vec<Phrase> = items.into_iter().map(|item| item.to_phrase()).collect();
    if items.len() > LONGEST_LIST {
        let left_out = items.split_off(LONGEST_LIST - 1);
        items.push(phrase!("{count} more", count = left_out.len()));
    }

    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        return last;
    }
    let conjunction = Phrase::from(conjunction);
    phrase!(
        "{others} {conjunction} {last}",
        others = joined(items, ", "),
        conjunction,
        last
    )
}

/// Names in backticks, as in "`a`, `b` and `c`".
pub fn quoted(names: impl IntoIterator<Item = impl Argument>, conjunction: &'static str) -> Phrase {
    listed(
        names.into_iter().map(|name| phrase!("`{name}`", name)),
        conjunction,
    )
}

/// A count with its noun, as in "1 wheel" and "2 wheels".
pub fn counted(count: usize, noun: &'static str) -> Phrase {
    let noun = Phrase::from(noun);
    if count == 1 {
        phrase!("1 {noun}", noun)
    } else {
        phrase!("{count} {noun}s", count, noun)
    }
}

/// A "did you mean" hint, if a candidate is close to the word.
pub fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<Phrase> {
    let lower_word = word.to_lowercase();
    let ranked = candidates.into_iter().filter_map(|candidate| {
        let distance = distance(&lower_word, &candidate.to_lowercase())?;

        // The start and the case settle a tie, as between `Nm`, `nm` and `in` for `Nn`.
        let starts_otherwise = candidate.chars().next() != word.chars().next();
        let length_gap = candidate.len().abs_diff(word.len());
        Some(((distance, starts_otherwise, length_gap), candidate))
    });
    let (_, closest) = ranked.min_by_key(|&(rank, _)| rank)?;
    Some(phrase!("did you mean `{closest}`?", closest))
}

/// How far a candidate is from the word, unless it is too far to be meant.
fn distance(word: &str, candidate: &str) -> Option<usize> {
    let length = word.chars().count();
    if candidate.len().abs_diff(word.len()) <= LARGEST_LENGTH_GAP {
        // About one slip in three letters.
        let edits = strsim::osa_distance(word, candidate);
        if edits <= (length + 1) / 3 {
            return Some(edits);
        }
    }

    // `width` may mean `rim_width`, but any slip of the finger is more likely.
    let is_part =
        |whole: &str, part: &str| part.len() > 2 && whole.split('_').any(|piece| piece == part);
    (is_part(candidate, word) || is_part(word, candidate)).then_some(length)
}
