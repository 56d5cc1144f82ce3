//! Finds out what separates the cells of a text, by trying each separator on a sample of its lines.

use std::cmp::Reverse;

use super::grid::commonest;
use super::heading::{Heading, Stated, has_certain_unit};
use super::number::is_number;
use super::records::{Separator, comment};
use super::request::Request;
use super::spelling;

/// Of two that do equally well, the earlier wins. Spaces and commas also stand inside numbers.
const CANDIDATES: [Separator; 6] = [
    Separator::TAB,
    Separator::SEMICOLON,
    Separator::Character('|'),
    Separator::Gap,
    Separator::Space,
    Separator::COMMA,
];

/// The separators that a spreadsheet may leave after a single column, as in `12.5;;`.
const PADDINGS: [Separator; 3] = [Separator::TAB, Separator::SEMICOLON, Separator::COMMA];

/// The sample holds all of the first lines, where the header is.
const FIRST_LINES: usize = 50;
/// Of the later lines it holds about this many bytes, spread over the whole text.
const SPREAD_BYTES: usize = 20_000;
/// Limits on its lines and on their length, since it is split once for each candidate.
const MOST_LINES: usize = 2000;
const LONGEST_LINE: usize = 50_000;

/// A line earns one point for holding numbers, and another for holding as many as most lines do.
const POINTS_OF_A_REGULAR_LINE: usize = 2;

/// The numbers that a row must hold to count: an angle and a value, or a value alone.
const NUMBERS_OF_A_PAIR: usize = 2;
const NUMBERS_OF_ONE_COLUMN: usize = 1;

/// So few numbers may all rise or all fall by chance.
const MONOTONIC_BY_CHANCE: usize = 3;

/// The separator of a text, given its lines that are not empty. `text_bytes` is its whole length.
pub fn separator<'a>(
    lines: impl Iterator<Item = &'a str> + Clone,
    text_bytes: usize,
    request: &Request,
) -> Separator {
    let lines = lines.filter(|line| comment(line).is_none());
    let stride = text_bytes / SPREAD_BYTES + 1;
    let spread = lines.clone().skip(FIRST_LINES).step_by(stride);
    let lines: Vec<&str> = lines
        .take(FIRST_LINES)
        .chain(spread)
        .take(MOST_LINES)
        .filter(|line| line.len() < LONGEST_LINE)
        .collect();

    let sample = Sample {
        text: lines.join("\n"),
        lines,
        request,
    };
    sample.separator()
}

struct Sample<'a> {
    lines: Vec<&'a str>,
    /// The same lines in one piece.
    text: String,
    request: &'a Request,
}

/// How well a separator splits the sample. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    points: usize,
    /// The cells that are no numbers only settle a tie: a few bad cells must not make another
    /// separator look better.
    other_cells: Reverse<usize>,
}

impl Sample<'_> {
    /// Weighs the best separator against the reading that each line is one number.
    fn separator(&self) -> Separator {
        let is_single_number = |line: &&&str| is_number(line.trim().trim_matches('"'));
        let single_numbers = self.lines.iter().filter(is_single_number).count();
        if single_numbers > 0 && self.has_empty_first_column() {
            return Separator::COMMA;
        }

        let (best, Score { points, .. }) = self.best_candidate();
        let points_unsplit = POINTS_OF_A_REGULAR_LINE * single_numbers;
        if points > points_unsplit {
            return best;
        }

        // Lines such as `15,250` fit both readings, so the header and the numbers have to tell.
        let is_close = points > points_unsplit / 2;
        if is_close && self.holds_two_columns(best) {
            return best;
        }
        if points > 0 && points == points_unsplit {
            return Separator::None;
        }

        // It is one column, which may be followed by empty ones.
        PADDINGS
            .into_iter()
            .find(|&padding| self.score(padding, NUMBERS_OF_ONE_COLUMN).points > points_unsplit)
            .unwrap_or(Separator::None)
    }

    /// The separator that gives the most lines the same count of numbers, at least two.
    fn best_candidate(&self) -> (Separator, Score) {
        let [mut best, others @ ..] =
            CANDIDATES.map(|candidate| (candidate, self.score(candidate, NUMBERS_OF_A_PAIR)));
        for (candidate, score) in others {
            let (_, best_score) = best;
            if score > best_score {
                best = (candidate, score);
            }
        }
        best
    }

    /// Only the rows with at least `fewest_numbers` count.
    fn score(&self, separator: Separator, fewest_numbers: usize) -> Score {
        let mut numbers_of_rows = Vec::new();
        let mut other_cells = 0;
        for cells in separator.rows(&self.text) {
            let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
            let numbers = cells.iter().filter(|cell| is_number(cell)).count();
            if numbers >= fewest_numbers {
                numbers_of_rows.push(numbers);
                other_cells += filled - numbers;
            }
        }

        let regular_rows = commonest(&numbers_of_rows).map_or(0, |(_, rows)| rows);
        Score {
            points: numbers_of_rows.len() + regular_rows,
            other_cells: Reverse(other_cells),
        }
    }

    /// Whether lines such as `,25` are an empty cell and a value, and not a fraction.
    fn has_empty_first_column(&self) -> bool {
        let mut numbers = self.lines.iter().filter(|line| is_number(line.trim()));
        numbers.all(|line| line.starts_with(',')) && self.header().is_some_and(has_two_names)
    }

    /// Whether lines such as `15,250` or `15 250`, which are also single numbers, hold two columns.
    fn holds_two_columns(&self, separator: Separator) -> bool {
        let is_comma = separator == Separator::COMMA;
        let header = if is_comma { self.header() } else { None };
        if header.is_some_and(has_two_names) {
            return true;
        }
        if is_comma && self.request.decimal == Some(',') {
            return false;
        }
        if self.request.x.is_some() || self.request.x_unit.is_some() {
            return true;
        }

        // Angles rise or fall all the way, and a periodic value does not.
        let first_column = self.first_column(separator);
        let is_monotonic =
            first_column.is_sorted_by(|a, b| a < b) || first_column.is_sorted_by(|a, b| a > b);

        // A header such as `angle,Nm` may be one name with its unit. But it is two names if more
        // rows rise or fall than chance explains.
        let has_one_name = header.is_some_and(|header| {
            let may_be_two_names = header.contains(',') && first_column.len() > MONOTONIC_BY_CHANCE;
            Heading::parse(header).unit != Stated::Nothing && !may_be_two_names
        });
        is_monotonic && !has_one_name
    }

    /// What the first column would hold, from the first line that is a number as a whole.
    fn first_column(&self, separator: Separator) -> Vec<f64> {
        let start = self.first_single_number().unwrap_or(0);
        let rows = separator.rows(&self.lines[start..].join("\n"));
        rows.iter()
            .filter_map(|cells| cells.first()?.parse().ok())
            .collect()
    }

    /// The line above the first that is a number as a whole.
    fn header(&self) -> Option<&str> {
        let above = self.first_single_number()?.checked_sub(1)?;
        Some(self.lines[above])
    }

    fn first_single_number(&self) -> Option<usize> {
        self.lines.iter().position(|line| is_number(line.trim()))
    }
}

/// Whether a comma parts two names. In `torque, Nm` it stands before a unit.
fn has_two_names(header: &str) -> bool {
    let Some((first, second)) = header.split_once(',') else {
        return false;
    };
    let first_has_own_unit = spelling::unit(first).is_some() || has_certain_unit(first);
    spelling::unit(second).is_none() || first_has_own_unit
}
