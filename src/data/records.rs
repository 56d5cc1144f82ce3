//! Splits a text into rows of cells, with the quoting of RFC 4180.
//!
//! The `csv` crate does the splitting. What is done here is to bring aligned columns and padded quotes into its form,
//! and to keep a stray quote in a title or a comment from swallowing the rows below it.

use std::borrow::Cow;

use csv::{ReaderBuilder, StringRecord, Terminator};

use super::number::{is_missing, is_number};

/// Stands for a separator that is no single byte, or that the text does not have.
const UNIT_SEPARATOR: char = '\u{1f}';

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
    pub fn from_character(character: char) -> Self {
        if character == ' ' {
            Self::Space
        } else {
            Self::Character(character)
        }
    }

    /// Whether a missing cell moves those after it.
    pub fn is_blank(self) -> bool {
        matches!(self, Self::Gap | Self::Space)
    }

    /// The cells of each row of a short text.
    pub fn rows(self, text: &str) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        let Ok(()) = self.read(text, |_, cells| {
            rows.push(cells.iter().map(|cell| cell.trim().to_owned()).collect());
            Ok::<_, std::convert::Infallible>(())
        });
        rows
    }

    /// Calls `each` with every row that is not plainly a comment, and with the count of the lines before it.
    pub fn read<E>(
        self,
        text: &str,
        mut each: impl FnMut(u32, &StringRecord) -> Result<(), E>,
    ) -> Result<(), E> {
        let (text, delimiter) = self.normalised(text);
        let mut builder = ReaderBuilder::new();
        builder
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter as u8)
            .terminator(Terminator::Any(b'\n'));

        let mut record = StringRecord::new();
        let mut reader = builder.from_reader(text.as_bytes());
        let (mut origin, mut start, mut line) = (0, 0, 0);
        // The text is valid and in memory, so reading it cannot fail.
        while reader.read_record(&mut record).unwrap_or(false) {
            let mut end = origin + reader.position().byte() as usize;
            let written = text[start..end].trim_start_matches('\n');
            line += (end - start - written.len()) as u32;

            let first_line = written.split('\n').next().unwrap_or("");
            let is_comment = comment(first_line).is_some();
            let is_wrapped = record.as_slice().contains('\n');
            if is_wrapped
                && (!is_closed(&record, written) || (is_comment && !first_line.starts_with('"')))
            {
                // The quote is stray, so this line stands alone and is read without quoting.
                end += (first_line.len() + 1).min(written.len());
                end -= written.len();
                _ = builder
                    .quoting(false)
                    .from_reader(first_line.as_bytes())
                    .read_record(&mut record);
                reader = builder.quoting(true).from_reader(&text.as_bytes()[end..]);
                origin = end;
            }
            // A quoted label such as "#3" may lead a row of data.
            let may_be_data = first_line.starts_with('"')
                && record.iter().filter(|cell| is_number(cell.trim())).count() > 1;
            if !is_comment || may_be_data {
                each(line, &record)?;
            }
            line += 1 + record.as_slice().matches('\n').count() as u32;
            start = end;
        }
        Ok(())
    }

    /// The text with one ASCII character between its cells and no space before a quote, in the same lines.
    fn normalised(self, text: &str) -> (Cow<'_, str>, char) {
        let by_line = |tidy: &dyn Fn(&str) -> String| {
            Cow::from(text.split('\n').map(tidy).collect::<Vec<_>>().join("\n"))
        };
        let (text, delimiter) = match self {
            Self::Space => {
                return (
                    by_line(&|line| filled(line.split([' ', '\t'])).join(" ")),
                    ' ',
                );
            }
            Self::Gap => {
                return (
                    by_line(&|line| {
                        filled(line.split('\t').flat_map(|part| part.split("  "))).join("\t")
                    }),
                    '\t',
                );
            }
            Self::Character(character) if character.is_ascii() && !"\"\n".contains(character) => {
                (text.into(), character)
            }
            Self::Character(character) => (
                text.replace(character, &UNIT_SEPARATOR.to_string()).into(),
                UNIT_SEPARATOR,
            ),
            Self::None => (Cow::from(text), UNIT_SEPARATOR),
        };
        if !text.contains(" \"") {
            return (text, delimiter);
        }
        let unpadded = text.split_inclusive([delimiter, '\n']).map(|cell| {
            Some(cell.trim_start_matches(' '))
                .filter(|rest| rest.starts_with('"'))
                .unwrap_or(cell)
        });
        (unpadded.collect::<String>().into(), delimiter)
    }
}

fn filled<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    cells
        .map(str::trim)
        .filter(|cell| !cell.is_empty())
        .collect()
}

/// Whether each cell with a line break stands between two quotes of its own.
fn is_closed(record: &StringRecord, written: &str) -> bool {
    let mut wrapped = record.iter().filter(|cell| cell.contains('\n'));
    wrapped.all(|cell| {
        // Spaces after the closing quote end up in the cell.
        let quoted = format!("\"{}", cell.trim_end_matches(' ').replace('"', "\"\""));
        written
            .split_once(&quoted)
            .is_some_and(|(_, rest)| rest.trim_start_matches(' ').starts_with('"'))
    })
}

/// The text of a comment line.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t', '"']);
    let is_overflow = line.starts_with("###")
        && line
            .trim_start_matches('#')
            .split([',', ';', '\t'])
            .skip(1)
            .any(is_number);
    let rest = ["#", "//", "%", "!"]
        .iter()
        .find_map(|mark| line.strip_prefix(mark));
    rest.filter(|_| !is_missing(line) && !is_overflow)
}
