//! Splits a text into rows of cells, with the quoting of RFC 4180.
//!
//! The `csv` crate does the splitting. What is done here is to bring aligned columns and padded
//! quotes into its form, and to keep a stray quote in a title or a comment from swallowing the rows
//! below it.

use std::borrow::Cow;
use std::convert::Infallible;

use csv::{ReaderBuilder, StringRecord, Terminator};

use super::number::{is_missing, is_number};

/// Stands for a separator that is no single byte, or that the text does not have.
const UNIT_SEPARATOR: char = '\u{1f}';

const COMMENT_MARKS: [&str; 4] = ["#", "//", "%", "!"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Character(char),
    /// Two or more spaces, so that one space may group thousands.
    Gap,
    /// One or more spaces.
    Space,
    /// There is one column, or the cells come from a workbook.
    None,
}

impl Separator {
    pub const COMMA: Self = Self::Character(',');
    pub const SEMICOLON: Self = Self::Character(';');
    pub const TAB: Self = Self::Character('\t');

    pub fn from_character(character: char) -> Self {
        if character == ' ' {
            Self::Space
        } else {
            Self::Character(character)
        }
    }

    /// Whether it is a run of spaces, so that a missing cell moves those after it.
    pub fn is_spaces(self) -> bool {
        matches!(self, Self::Gap | Self::Space)
    }

    /// The cells of each row of a short text.
    pub fn rows(self, text: &str) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        let Ok(()) = self.read::<Infallible>(text, |_, cells| {
            rows.push(cells.iter().map(|cell| cell.trim().to_owned()).collect());
            Ok(())
        });
        rows
    }

    /// Calls `each` with every row that is not plainly a comment, and with the count of the lines
    /// before it.
    pub fn read<E>(
        self,
        text: &str,
        mut each: impl FnMut(u32, &StringRecord) -> Result<(), E>,
    ) -> Result<(), E> {
        let text = self.normalised(text);
        let mut reader = self.csv_format().from_reader(text.as_bytes());
        let mut reader_start = 0;

        let mut record = StringRecord::new();
        let mut previous_end = 0;
        let mut lines_before = 0;

        // The text is valid and in memory, so reading it cannot fail.
        while reader.read_record(&mut record).unwrap_or(false) {
            // The reader passes over empty lines, which still count.
            let mut end = reader_start + reader.position().byte() as usize;
            let written = text[previous_end..end].trim_start_matches('\n');
            let start = end - written.len();
            lines_before += (start - previous_end) as u32;

            // A line with a stray quote is read again alone, and a new reader goes on below it.
            let first_line = written.split('\n').next().unwrap_or("");
            if has_stray_quote(&record, written, first_line) {
                self.read_without_quoting(first_line, &mut record);
                end = end.min(start + first_line.len() + 1);
                reader = self.csv_format().from_reader(&text.as_bytes()[end..]);
                reader_start = end;
            }

            if comment(first_line).is_none() || is_labelled_data(&record, first_line) {
                each(lines_before, &record)?;
            }
            lines_before += 1 + record.as_slice().matches('\n').count() as u32;
            previous_end = end;
        }
        Ok(())
    }

    fn read_without_quoting(self, line: &str, record: &mut StringRecord) {
        let mut reader = self
            .csv_format()
            .quoting(false)
            .from_reader(line.as_bytes());
        _ = reader.read_record(record);
    }

    fn csv_format(self) -> ReaderBuilder {
        let mut format = ReaderBuilder::new();
        format
            .has_headers(false)
            .flexible(true)
            .delimiter(self.delimiter() as u8)
            .terminator(Terminator::Any(b'\n'));
        format
    }

    /// The one ASCII character that stands between the cells once the text is normalised.
    fn delimiter(self) -> char {
        match self {
            Self::Space => ' ',
            Self::Gap => '\t',
            Self::Character(mark) if mark.is_ascii() && !"\"\n".contains(mark) => mark,
            Self::Character(_) | Self::None => UNIT_SEPARATOR,
        }
    }

    /// The text with the delimiter between its cells and no space before a quote, in the same
    /// lines.
    fn normalised(self, text: &str) -> Cow<'_, str> {
        let delimiter = self.delimiter().to_string();
        match self {
            Self::Space | Self::Gap => {
                let lines: Vec<String> = text
                    .split('\n')
                    .map(|line| self.aligned_cells(line).join(&delimiter))
                    .collect();
                lines.join("\n").into()
            }
            Self::Character(mark) if mark != self.delimiter() => {
                self.without_padded_quotes(text.replace(mark, &delimiter).into())
            }
            Self::Character(_) | Self::None => self.without_padded_quotes(text.into()),
        }
    }

    /// The cells of a line whose columns are aligned with spaces. A tab always ends a cell.
    fn aligned_cells(self, line: &str) -> Vec<&str> {
        let narrowest_gap = if self == Self::Gap { "  " } else { " " };
        line.split('\t')
            .flat_map(|part| part.split(narrowest_gap))
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
            .collect()
    }

    /// Removes the spaces before an opening quote, which `csv` knows only at the start of a cell.
    fn without_padded_quotes(self, text: Cow<'_, str>) -> Cow<'_, str> {
        if !text.contains(" \"") {
            return text;
        }

        let mut unpadded = String::with_capacity(text.len());
        for cell in text.split_inclusive([self.delimiter(), '\n']) {
            let trimmed = cell.trim_start_matches(' ');
            let is_quoted = trimmed.starts_with('"');
            unpadded += if is_quoted { trimmed } else { cell };
        }
        unpadded.into()
    }
}

/// Whether a record runs over several lines only because of a quote that opens no cell.
fn has_stray_quote(record: &StringRecord, written: &str, first_line: &str) -> bool {
    if !record.as_slice().contains('\n') {
        return false;
    }
    let is_plain_comment = comment(first_line).is_some() && !first_line.starts_with('"');
    let mut wrapped_cells = record.iter().filter(|cell| cell.contains('\n'));
    is_plain_comment || !wrapped_cells.all(|cell| is_between_quotes(cell, written))
}

/// Whether a cell stands between two quotes of its own in the text of its record.
fn is_between_quotes(cell: &str, written: &str) -> bool {
    // Spaces after the closing quote end up in the cell.
    let content = cell.trim_end_matches(' ').replace('"', "\"\"");
    let Some((_, after)) = written.split_once(&format!("\"{content}")) else {
        return false;
    };
    after.trim_start_matches(' ').starts_with('"')
}

/// A quoted label such as `"#3"` looks like a comment, but may lead a row of data.
fn is_labelled_data(record: &StringRecord, first_line: &str) -> bool {
    let numbers = record.iter().filter(|cell| is_number(cell.trim()));
    first_line.starts_with('"') && numbers.count() > 1
}

/// The text of a comment line.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t', '"']);
    let text = COMMENT_MARKS
        .iter()
        .find_map(|mark| line.strip_prefix(mark))?;

    // A spreadsheet starts its errors with `#`, and fills a column that is too narrow with them.
    let mut later_cells = line.split([',', ';', '\t']).skip(1);
    let is_overflow = line.starts_with("###") && later_cells.any(is_number);
    (!is_missing(line) && !is_overflow).then_some(text)
}
