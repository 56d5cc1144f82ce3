//! Numbers as tables hold them.

/// Starts a cell that a workbook stored as a number. What follows is spelt as in Rust, whatever
/// decimal mark the table's text has.
pub const STORED_MARK: char = '\0';

/// Stands for a formula of which a workbook holds no result.
pub const UNCALCULATED: &str = "#UNCALCULATED!";

const DECIMAL_MARKS: [char; 2] = ['.', ','];

/// The digits between two marks that group thousands.
const GROUP: usize = 3;

/// The bytes of an exponent that Fortran writes without its letter, as in `1.5-100`.
const BARE_EXPONENT_BYTES: usize = 4;

/// What programs write where they have no number, in any case.
const MISSING_WORDS: [&str; 9] = [
    "nan", "na", "n/a", "null", "none", "inf", "-inf", "-nan", "infinity",
];

/// A spreadsheet's `#N/A` in the languages in which it does not start with `N/`.
const NOT_AVAILABLE: [&str; 8] = [
    "NV",
    "NB",
    "I/T",
    "Н/Д",
    "YOK",
    "HIÁNYZIK",
    "NEDOSTUPNÝ",
    "NENÍ_K_DISPOZICI",
];

/// A unit that stands in the cell itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnitSign {
    Degree,
    Percent,
}

impl UnitSign {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Degree => "°",
            Self::Percent => "%",
        }
    }
}

/// The sign that ends a cell. Keyboards have several rings that pass for a degree.
pub fn unit_sign(cell: &str) -> Option<UnitSign> {
    match cell.chars().next_back()? {
        '°' | 'º' | '˚' => Some(UnitSign::Degree),
        '%' => Some(UnitSign::Percent),
        _ => None,
    }
}

fn without_unit_sign(cell: &str) -> &str {
    if unit_sign(cell).is_none() {
        return cell;
    }
    let mut characters = cell.chars();
    characters.next_back();
    characters.as_str().trim_end()
}

/// The value of a cell in which `decimal` is the decimal mark, without its [`unit_sign`].
pub fn parse(cell: &str, decimal: char) -> Option<f64> {
    let cell = without_unit_sign(cell);
    let value: f64 = match cell.strip_prefix(STORED_MARK) {
        Some(stored) => stored.parse().ok()?,
        None => parse_written(cell, decimal)?,
    };
    value.is_finite().then_some(value)
}

fn parse_written(cell: &str, decimal: char) -> Option<f64> {
    // Most cells are already as Rust spells a number, and need no copy.
    let is_plain = |byte: u8| {
        byte.is_ascii_digit() || b"+-eE".contains(&byte) || (byte == b'.' && decimal == '.')
    };
    if cell.bytes().all(is_plain)
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    respelt(cell, decimal)?.parse().ok()
}

/// The cell as Rust spells a number, if its thousands are in groups of three.
fn respelt(cell: &str, decimal: char) -> Option<String> {
    let mut text = String::with_capacity(cell.len());
    let mut group = DigitGroup::default();
    let mut is_in_whole_part = true;

    for character in cell.chars() {
        let ends_whole_part = character == decimal || matches!(character, 'e' | 'E' | 'd' | 'D');
        match character {
            '0'..='9' => {
                text.push(character);
                group.digits += 1;
            }
            // Fortran leaves out the letter before an exponent of three digits.
            '-' | '+'
                if !is_in_whole_part
                    && group.digits > 0
                    && cell.len() == text.len() + BARE_EXPONENT_BYTES
                    && !text.contains('e') =>
            {
                text.extend(['e', character]);
            }
            '-' | '−' | '–' | '‐' | '‑' => text.push('-'),
            '+' => text.push('+'),
            _ if ends_whole_part => {
                if is_in_whole_part && !group.may_be_last() {
                    return None;
                }
                text.push(if character == decimal { '.' } else { 'e' });
                is_in_whole_part = false;
            }
            // Any of these may group thousands, but not after a leading zero, as in `0,125`.
            '.' | ',' | ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => {
                let has_leading_zero = text.trim_start_matches(['-', '+']).starts_with('0');
                if !is_in_whole_part || !group.may_be_followed() || has_leading_zero {
                    return None;
                }
                group = DigitGroup::AFTER_A_MARK;
            }
            _ => return None,
        }
    }

    let is_cut_short = (is_in_whole_part && !group.may_be_last()) || cell.ends_with(',');
    (!is_cut_short).then_some(text)
}

/// The digits since the start of a number, or since the last mark that groups its thousands.
#[derive(Default, Clone, Copy)]
struct DigitGroup {
    digits: usize,
    is_after_a_mark: bool,
}

impl DigitGroup {
    const AFTER_A_MARK: Self = Self {
        digits: 0,
        is_after_a_mark: true,
    };

    /// Whether the whole part may end here.
    fn may_be_last(self) -> bool {
        !self.is_after_a_mark || self.digits == GROUP
    }

    /// Whether another group may follow. Only the first may be short.
    fn may_be_followed(self) -> bool {
        if self.is_after_a_mark {
            self.digits == GROUP
        } else {
            (1..=GROUP).contains(&self.digits)
        }
    }
}

/// The value of a cell whose decimal mark is not known yet. A point is tried first.
pub fn parse_by_either_mark(cell: &str) -> Option<f64> {
    DECIMAL_MARKS.iter().find_map(|&mark| parse(cell, mark))
}

/// Whether the cell is a number with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    parse_by_either_mark(cell).is_some()
}

/// The decimal mark, if only one of the two makes the cell a number, as in `1,25` or `1.250,5`.
pub fn proven_mark(cell: &str) -> Option<char> {
    if !cell.contains(DECIMAL_MARKS) {
        return None;
    }
    match (parse(cell, '.'), parse(cell, ',')) {
        (Some(_), None) => Some('.'),
        (None, Some(_)) => Some(','),
        _ => None,
    }
}

/// The mark in a cell such as `1,234`, which may be a decimal mark or group thousands.
pub fn doubtful_mark(cell: &str) -> Option<char> {
    let mark = cell.chars().find(|mark| DECIMAL_MARKS.contains(mark))?;
    let has_two_readings = parse(cell, '.')? != parse(cell, ',')?;
    has_two_readings.then_some(mark)
}

/// Whether the cell is what programs write where they have no number.
pub fn is_missing(cell: &str) -> bool {
    let is_the_cell = |word: &&str| cell.eq_ignore_ascii_case(word);
    starts_with_formula_error(cell) || MISSING_WORDS.iter().any(is_the_cell)
}

/// A spreadsheet's errors are in capitals in every language: `#DIV/0!`, `#WERT!`, `#N/A`.
fn starts_with_formula_error(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    let code = rest.split([',', ';', '\t', ' ', '"']).next().unwrap_or("");

    let is_in_capitals = code
        .chars()
        .all(|character| character.is_uppercase() || "/0!?_¡¿".contains(character));
    let is_not_available = code.starts_with("N/") || NOT_AVAILABLE.contains(&code);
    is_in_capitals && code.len() > 1 && (code.ends_with(['!', '?']) || is_not_available)
}
