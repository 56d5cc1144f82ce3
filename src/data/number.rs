//! Numbers as tables hold them.

/// Starts a cell that a workbook stored as a number, so that it follows no convention.
pub const EXACT: char = '\0';

/// Stands for a formula of which a workbook holds no result.
pub const UNCALCULATED: &str = "#UNCALCULATED!";

const MARKS: [char; 2] = ['.', ','];

/// A unit that stands in the cell itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Degree,
    Percent,
}

impl Sign {
    pub fn symbol(self) -> &'static str {
        if self == Self::Degree { "°" } else { "%" }
    }
}

/// The sign that ends a cell. Keyboards have several rings that pass for a degree.
pub fn sign(cell: &str) -> Option<Sign> {
    match cell.chars().next_back()? {
        '°' | 'º' | '˚' => Some(Sign::Degree),
        '%' => Some(Sign::Percent),
        _ => None,
    }
}

/// The value of a cell in which `decimal` is the decimal mark, without its [`sign`].
pub fn parse(cell: &str, decimal: char) -> Option<f64> {
    let mut characters = cell.chars();
    let cell = if sign(cell).and_then(|_| characters.next_back()).is_some() {
        characters.as_str().trim_end()
    } else {
        cell
    };
    let is_plain = |byte: u8| {
        byte.is_ascii_digit() || b"+-eE".contains(&byte) || (byte == b'.' && decimal == '.')
    };
    let value = match cell.strip_prefix(EXACT) {
        Some(exact) => exact.parse().ok(),
        None if cell.bytes().all(is_plain) => cell
            .parse()
            .ok()
            .or_else(|| respelt(cell, decimal)?.parse().ok()),
        None => respelt(cell, decimal)?.parse().ok(),
    };
    value.filter(|value: &f64| value.is_finite())
}

/// The cell as Rust spells a number, if its thousands are in groups of three.
fn respelt(cell: &str, decimal: char) -> Option<String> {
    let mut text = String::with_capacity(cell.len());
    // The digits since the last separator, while in the whole part.
    let (mut digits, mut is_grouped, mut is_whole) = (0, false, true);
    for character in cell.chars() {
        let ends_whole = character == decimal || matches!(character, 'e' | 'E' | 'd' | 'D');
        match character {
            '0'..='9' => {
                text.push(character);
                digits += 1;
            }
            // Fortran leaves out the letter before an exponent of three digits.
            '-' | '+'
                if !is_whole
                    && digits > 0
                    && cell.len() == text.len() + 4
                    && !text.contains('e') =>
            {
                text.extend(['e', character])
            }
            '-' | '−' | '–' | '‐' | '‑' => text.push('-'),
            '+' => text.push('+'),
            _ if ends_whole && is_whole && is_grouped && digits != 3 => return None,
            _ if ends_whole => {
                text.push(if character == decimal { '.' } else { 'e' });
                is_whole = false;
            }
            '.' | ',' | ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => {
                let may_follow = if is_grouped {
                    digits == 3
                } else {
                    (1..=3).contains(&digits)
                };
                (is_whole && may_follow && !text.trim_start_matches(['-', '+']).starts_with('0'))
                    .then_some(())?;
                (digits, is_grouped) = (0, true);
            }
            _ => return None,
        }
    }
    let is_cut_short = (is_whole && is_grouped && digits != 3) || cell.ends_with(',');
    (!is_cut_short).then_some(text)
}

/// Whether the cell is a number by either convention.
pub fn is_number(cell: &str) -> bool {
    MARKS.iter().any(|&mark| parse(cell, mark).is_some())
}

/// The decimal mark, if the cell is a number with only one of the two.
pub fn proves(cell: &str) -> Option<char> {
    if !cell.contains(MARKS) {
        return None;
    }
    match MARKS.map(|mark| parse(cell, mark).is_some()) {
        [true, false] => Some('.'),
        [false, true] => Some(','),
        _ => None,
    }
}

/// The mark in a cell such as `1,234`, which may be a decimal mark or group thousands.
pub fn doubtful_mark(cell: &str) -> Option<char> {
    let mark = cell.chars().find(|character| MARKS.contains(character))?;
    (parse(cell, '.')? != parse(cell, ',')?).then_some(mark)
}

/// Whether the cell is what programs write where they have no number.
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 9] = [
        "nan", "na", "n/a", "null", "none", "inf", "-inf", "-nan", "infinity",
    ];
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
    // A spreadsheet's errors are in capitals in every language: #DIV/0!, #WERT!, #N/A.
    let code = cell
        .strip_prefix('#')
        .and_then(|rest| rest.split([',', ';', '\t', ' ', '"']).next())
        .unwrap_or("");
    let is_capitals = code
        .chars()
        .all(|character| character.is_uppercase() || "/0!?_¡¿".contains(character));
    let is_formula_error = is_capitals
        && code.len() > 1
        && (code.ends_with(['!', '?']) || code.starts_with("N/") || NOT_AVAILABLE.contains(&code));
    is_formula_error || WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}
