//! Splits a text into cells, and finds out what separates them.

use std::borrow::Cow;

use super::grid::{Grid, commonest};
use super::heading::{Heading, Stated, unit};
use super::number::{is_missing, is_number};
use super::{Problem, Request};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Character(char),
    /// Two or more spaces, so that one space may group thousands.
    Gap,
    Space,
    /// There is one column, or the cells come from a workbook.
    None,
}

impl Separator {
    fn from_character(character: char) -> Self {
        if character == ' ' { Self::Space } else { Self::Character(character) }
    }

    /// Whether a missing cell moves those after it.
    pub fn is_blank(self) -> bool {
        matches!(self, Self::Gap | Self::Space)
    }

    /// The cells of a line. Double quotes keep a cell together.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut rest = Some(if self.is_blank() { line.trim() } else { line });
        std::iter::from_fn(move || {
            let text = rest?;
            let quoted =
                text.trim_start_matches(' ').strip_prefix('"').and_then(|inner| inner.find('"').map(|at| (inner, at)));
            let skipped = quoted.map_or(0, |(inner, at)| text.len() - inner.len() + at);
            let end = self.find(&text[skipped..]).map(|(at, length)| (skipped + at, length));
            rest = end
                .map(|(at, length)| &text[at + length..])
                .map(|rest| if self.is_blank() { rest.trim_start() } else { rest });
            let cell = text[..end.map_or(text.len(), |(at, _)| at)].trim();
            Some(cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell))
        })
    }

    /// Where the next separator is, and its length.
    fn find(self, text: &str) -> Option<(usize, usize)> {
        match self {
            Self::Character(character) => text.find(character).map(|at| (at, character.len_utf8())),
            Self::Space => text.find([' ', '\t']).map(|at| (at, 1)),
            Self::Gap => {
                text.as_bytes().windows(2).position(|pair| pair == b"  " || pair[0] == b'\t').map(|at| (at, 1))
            }
            Self::None => None,
        }
    }
}

pub struct Delimited<'a> {
    pub grid: Grid,
    pub separator: Separator,
    /// The first lines with their numbers, to look for the header in.
    pub head: Vec<(u32, &'a str)>,
}

/// The text of a comment line.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t', '"']);
    let is_overflow =
        line.starts_with("###") && line.trim_start_matches('#').split([',', ';', '\t']).skip(1).any(is_number);
    let rest = ["#", "//", "%", "!"].iter().find_map(|mark| line.strip_prefix(mark));
    rest.filter(|_| !is_missing(line) && !is_overflow)
}

pub fn read<'a>(text: &'a str, request: &Request) -> Result<Delimited<'a>, Problem> {
    let all = (1..).zip(text.split('\n')).filter(|&(number, line)| request.has_row(number) && !line.trim().is_empty());
    let declared = |line: &str| {
        let line = line.trim_start().trim_start_matches('"');
        line.get(..4).filter(|start| start.eq_ignore_ascii_case("sep=")).and_then(|_| line[4..].chars().next())
    };
    let stated = all.clone().take(3).find_map(|(number, line)| Some((number, declared(line)?)));
    let all = all.filter(|&(number, _)| stated.is_none_or(|(line, _)| line != number));
    let lines = all.clone().filter(|(_, line)| comment(line).is_none());
    let separator = match request.separator.or(stated.map(|(_, character)| character)) {
        Some(character) => Separator::from_character(character),
        None => {
            let stride = text.len() / 20_000 + 1;
            let spread = lines.clone().skip(50).step_by(stride);
            let sample = lines
                .clone()
                .take(50)
                .chain(spread)
                .take(2000)
                .map(|(_, line)| line)
                .filter(|line| line.len() < 50_000);
            guess(&sample.collect::<Vec<_>>(), request)
        }
    };
    let mut grid = Grid::default();
    for (number, line) in lines {
        separator.split(line).try_for_each(|cell| grid.push(cell)).map_err(|problem| problem.in_row(number))?;
        grid.end_row(number)?;
    }
    Ok(Delimited { grid, separator, head: all.take(1000).collect() })
}

/// The separator that gives the most lines the same count of numbers, with the fewest other cells.
fn guess(lines: &[&str], request: &Request) -> Separator {
    use Separator::{Character, Gap, Space};
    let score = |separator: Separator, least: usize| {
        let census = |line: &&str| {
            let cells = separator.split(line).filter(|cell| !cell.is_empty());
            cells.fold(
                (0, 0),
                |(numbers, others), cell| if is_number(cell) { (numbers + 1, others) } else { (numbers, others + 1) },
            )
        };
        let rows: Vec<(usize, usize)> = lines.iter().map(census).filter(|&(numbers, _)| numbers >= least).collect();
        let regular = commonest(rows.iter().map(|&(numbers, _)| numbers)).map_or(0, |(_, count)| count);
        let others: usize = rows.iter().map(|&(_, others)| others).sum();
        // A few bad cells must not make another separator look better.
        (rows.len() + regular, std::cmp::Reverse(others))
    };
    let candidates = [Character('\t'), Character(';'), Character('|'), Gap, Space, Character(',')];
    let (best, (count, _)) = candidates
        .into_iter()
        .rev()
        .map(|c| (c, score(c, 2)))
        .max_by_key(|&(_, score)| score)
        .unwrap_or((Space, Default::default()));
    let whole_lines = lines.iter().filter(|line| is_number(line.trim().trim_matches('"'))).count();
    if count == 0 || 2 * whole_lines > count {
        // One column, which may be followed by empty ones.
        let padded =
            [Character('\t'), Character(';'), Character(',')].into_iter().find(|&c| score(c, 1).0 > 2 * whole_lines);
        return if count > whole_lines && splits_rows(best, lines, request) {
            best
        } else {
            padded.unwrap_or(Separator::None)
        };
    }
    if 2 * whole_lines < count || splits_rows(best, lines, request) { best } else { Separator::None }
}

/// Whether lines such as `15,250` or `15 250`, which are also single numbers, hold two columns.
fn splits_rows(separator: Separator, lines: &[&str], request: &Request) -> bool {
    let first = lines.iter().position(|line| is_number(line.trim())).unwrap_or(0);
    let header = first.checked_sub(1).map(|before| lines[before]).filter(|_| separator == Separator::Character(','));
    // In `torque, Nm` the comma stands before a unit.
    let names = header
        .and_then(|header| header.split_once(','))
        .filter(|(first, second)| unit(second).is_none() || unit(first).is_some());
    let has_one_name = header.is_some_and(|header| Heading::parse(header).unit != Stated::Nothing);
    let is_asked = request.x.is_some() || request.x_unit.is_some();
    let firsts: Vec<f64> =
        lines[first..].iter().filter_map(|line| separator.split(line).next()?.parse().ok()).collect();
    let is_monotonic = firsts.is_sorted_by(|a, b| a < b) || firsts.is_sorted_by(|a, b| a > b);
    let is_decimal = separator == Separator::Character(',') && request.decimal == Some(',');
    names.is_some() || (!is_decimal && (is_asked || (is_monotonic && !has_one_name)))
}

/// The text with each header cell that is wrapped inside its quotes on one line. The rows below keep their numbers.
pub fn unwrapped(text: Cow<str>) -> Cow<str> {
    let lines: Vec<&str> = text.split_inclusive('\n').take(40).collect();
    let is_odd = |line: &&str| line.matches('"').count() % 2 == 1;
    let opens_cell = |line: &str| {
        line.rsplit_once('"').is_some_and(|(before, _)| before.is_empty() || before.ends_with([',', ';', '\t']))
    };
    let Some(first) = lines.iter().position(|line| is_odd(line) && opens_cell(line) && comment(line).is_none()) else {
        return text;
    };
    let Some(more) =
        lines[first + 1..].iter().take_while(|line| !line.starts_with(|c: char| c.is_ascii_digit())).position(is_odd)
    else {
        return text;
    };
    let [start, end] =
        [first, first + more + 2].map(|count| lines[..count].iter().map(|line| line.len()).sum::<usize>());
    format!("{}{}{}{}", &text[..start], text[start..end].replace('\n', " "), "\n".repeat(more + 2), &text[end..]).into()
}
