//! Reads a text into a grid, and finds out what separates its cells.

use super::grid::{Grid, commonest};
use super::heading::{Heading, Stated, unit};
use super::number::is_number;
use super::records::{Separator, comment};
use super::{Problem, Request};

pub struct Delimited<'a> {
    pub grid: Grid,
    pub separator: Separator,
    /// The first lines with their numbers, to look for the header in.
    pub head: Vec<(u32, &'a str)>,
    pub warnings: Vec<Problem>,
}

pub fn read<'a>(text: &'a str, request: &Request) -> Result<Delimited<'a>, Problem> {
    let all = (1..)
        .zip(text.split('\n'))
        .filter(|&(number, line)| request.has_row(number) && !line.trim().is_empty());
    let declared = |line: &str| {
        let line = line.trim_start().trim_start_matches('"');
        line.get(..4)
            .filter(|start| start.eq_ignore_ascii_case("sep="))
            .and_then(|_| line[4..].chars().next())
    };
    let stated = all
        .clone()
        .take(3)
        .find_map(|(number, line)| Some((number, declared(line)?)));
    let is_content =
        |number: u32| request.has_row(number) && stated.is_none_or(|(line, _)| line != number);
    let all = all.filter(|&(number, _)| is_content(number));
    let separator = match request.separator.or(stated.map(|(_, character)| character)) {
        Some(character) => Separator::from_character(character),
        None => {
            let lines = all
                .clone()
                .map(|(_, line)| line)
                .filter(|line| comment(line).is_none());
            let spread = lines.clone().skip(50).step_by(text.len() / 20_000 + 1);
            let sample = lines
                .take(50)
                .chain(spread)
                .take(2000)
                .filter(|line| line.len() < 50_000);
            guess(&sample.collect::<Vec<_>>(), request)
        }
    };

    // A quote above the first row must not reach into the table.
    let first = request.first_row.unwrap_or(1);
    let skipped: usize = text
        .split_inclusive('\n')
        .take(first as usize - 1)
        .map(str::len)
        .sum();
    let (mut grid, mut warnings) = (Grid::default(), Vec::new());
    separator.read(&text[skipped..], |before, cells| {
        let number = first.saturating_add(before);
        if !is_content(number) {
            return Ok(());
        }
        for (column, cell) in cells.iter().enumerate() {
            if swallows_rows(cell, column, separator) {
                let message =
                    "a lone quote opens a cell that holds the next line, so that line is no row";
                warnings.push(Problem::new(message, "remove the lone quotes").in_row(number));
            }
            // A name may be wrapped, but a number may not.
            let is_wrapped_text = cell.contains('\n') && cell.contains(char::is_alphabetic);
            let pushed = if is_wrapped_text {
                grid.push(&cell.replace('\n', " "))
            } else {
                grid.push(cell)
            };
            pushed.map_err(|problem| problem.in_row(number))?;
        }
        grid.end_row(number)
    })?;
    warnings.truncate(1);
    Ok(Delimited {
        grid,
        separator,
        head: all.take(1000).collect(),
        warnings,
    })
}

/// Two lone quotes in one column, such as ditto marks or inches, make one cell of all the rows between them.
fn swallows_rows(cell: &str, column: usize, separator: Separator) -> bool {
    let (Some((_, last_line)), Separator::Character(mark)) = (cell.rsplit_once('\n'), separator)
    else {
        return false;
    };
    let before: Vec<&str> = last_line.split(mark).collect();
    let is_row = before.len() == column + 1
        && before[..column]
            .iter()
            .filter(|cell| is_number(cell.trim()))
            .count()
            > 1;
    is_row || (cell.starts_with('\n') && cell.ends_with(mark))
}

/// The separator that gives the most lines the same count of numbers, with the fewest other cells.
fn guess(lines: &[&str], request: &Request) -> Separator {
    use Separator::{Character, Gap, Space};
    let text = lines.join("\n");
    let score = |separator: Separator, least: usize| {
        let census = |cells: &Vec<String>| {
            let cells = cells.iter().filter(|cell| !cell.is_empty());
            cells.fold((0, 0), |(numbers, others), cell| {
                if is_number(cell) {
                    (numbers + 1, others)
                } else {
                    (numbers, others + 1)
                }
            })
        };
        let rows: Vec<(usize, usize)> = separator
            .rows(&text)
            .iter()
            .map(census)
            .filter(|&(numbers, _)| numbers >= least)
            .collect();
        let regular =
            commonest(rows.iter().map(|&(numbers, _)| numbers)).map_or(0, |(_, count)| count);
        let others: usize = rows.iter().map(|&(_, others)| others).sum();
        // A few bad cells must not make another separator look better.
        (rows.len() + regular, std::cmp::Reverse(others))
    };
    let candidates = [
        Character('\t'),
        Character(';'),
        Character('|'),
        Gap,
        Space,
        Character(','),
    ];
    let (best, (count, _)) = candidates
        .into_iter()
        .rev()
        .map(|c| (c, score(c, 2)))
        .max_by_key(|&(_, score)| score)
        .unwrap_or((Space, Default::default()));
    let whole_lines = lines
        .iter()
        .filter(|line| is_number(line.trim().trim_matches('"')))
        .count();
    let lacks_first_cells = lines
        .iter()
        .filter(|line| is_number(line.trim()))
        .all(|line| line.starts_with(','));
    if whole_lines > 0 && lacks_first_cells && header(lines).is_some_and(has_two_names) {
        return Character(',');
    }
    if count == 0 || 2 * whole_lines > count {
        // One column, which may be followed by empty ones.
        let padded = [Character('\t'), Character(';'), Character(',')]
            .into_iter()
            .find(|&c| score(c, 1).0 > 2 * whole_lines);
        return if count > whole_lines && splits_rows(best, lines, request) {
            best
        } else {
            padded.unwrap_or(Separator::None)
        };
    }
    if 2 * whole_lines < count || splits_rows(best, lines, request) {
        best
    } else {
        Separator::None
    }
}

/// Whether lines such as `15,250` or `15 250`, which are also single numbers, hold two columns.
fn splits_rows(separator: Separator, lines: &[&str], request: &Request) -> bool {
    let first = lines
        .iter()
        .position(|line| is_number(line.trim()))
        .unwrap_or(0);
    let header = header(lines).filter(|_| separator == Separator::Character(','));
    let is_asked = request.x.is_some() || request.x_unit.is_some();
    let firsts: Vec<f64> = separator
        .rows(&lines[first..].join("\n"))
        .iter()
        .filter_map(|cells| cells.first()?.parse().ok())
        .collect();
    let is_monotonic = firsts.is_sorted_by(|a, b| a < b) || firsts.is_sorted_by(|a, b| a > b);
    let is_decimal = separator == Separator::Character(',') && request.decimal == Some(',');
    // `angle,Nm` may be one name with its unit, but a periodic value does not rise all the way.
    let has_one_name = header.is_some_and(|header| {
        Heading::parse(header).unit != Stated::Nothing
            && !(header.contains(',') && firsts.len() > 3)
    });
    header.is_some_and(has_two_names)
        || (!is_decimal && (is_asked || (is_monotonic && !has_one_name)))
}

/// The line above the first that is a number as a whole.
fn header<'a>(lines: &[&'a str]) -> Option<&'a str> {
    lines
        .windows(2)
        .take_while(|pair| !is_number(pair[0].trim()))
        .find(|pair| is_number(pair[1].trim()))
        .map(|pair| pair[0])
}

/// In `torque, Nm` the comma stands before a unit.
fn has_two_names(header: &str) -> bool {
    header.split_once(',').is_some_and(|(first, second)| {
        unit(second).is_none()
            || unit(first).is_some()
            || matches!(Heading::parse(first).unit, Stated::Certain(_))
    })
}
