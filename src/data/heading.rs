//! The name and the unit of a column, in their usual spellings.

use crate::units::Unit;

#[derive(Debug, Clone, Default)]
pub struct Heading {
    /// As it was written.
    pub text: String,
    /// Without the unit.
    pub name: String,
    pub unit: Stated,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub enum Stated {
    #[default]
    Nothing,
    /// In brackets or in a row of units.
    Certain(Unit),
    /// At the end of the name, as in `torque_Nm`, where it may be chance.
    Likely(Unit),
    /// Brackets that hold no known unit.
    Unknown(String),
}

impl Heading {
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        let heading = |name: &str, unit| Self {
            text: text.into(),
            name: name.trim_end_matches([' ', ',', '_']).into(),
            unit,
        };
        let brackets = [('[', ']'), ('(', ')'), ('{', '}'), ('（', '）')]
            .into_iter()
            .filter(|&(_, close)| text.ends_with(close));
        let openings = brackets.flat_map(|(open, close)| {
            text.match_indices(open).map(move |(at, _)| {
                (
                    &text[..at],
                    &text[at + open.len_utf8()..text.len() - close.len_utf8()],
                )
            })
        });
        if let Some((name, unit)) = openings
            .clone()
            .take(8)
            .find_map(|(name, inner)| Some((name, unit(inner)?)))
        {
            return heading(name, Stated::Certain(unit));
        }
        if let Some((name, unit)) = text
            .split_once('[')
            .and_then(|(name, rest)| Some((name, unit(rest.split_once(']')?.0)?)))
        {
            return heading(name, Stated::Certain(unit));
        }
        // A letter alone is more often an index than a unit, as in `F_t`.
        let is_telling = |suffix: &str| {
            (suffix.chars().count() > 1 && !["min", "in"].contains(&suffix))
                || ["N", "J", "°", "%"].contains(&suffix)
        };
        for (at, joint) in text
            .match_indices(['/', ',', '_', ' '])
            .filter(|&(at, _)| at > 0)
            .take(16)
        {
            let suffix = text[at + 1..].trim();
            let is_marked = joint == "/" || joint == "," || suffix.starts_with("in ");
            let suffix = suffix.strip_prefix("in ").unwrap_or(suffix);
            if let Some(unit) = unit(suffix)
                .filter(|unit| *unit != Unit::default() && (is_marked || is_telling(suffix)))
            {
                return heading(&text[..at], Stated::Likely(unit));
            }
        }
        match openings.last() {
            Some((name, inner)) => heading(name, Stated::Unknown(inner.into())),
            None => heading(
                text,
                unit(text)
                    .filter(|unit| is_telling(text) && *unit != Unit::default())
                    .map_or(Stated::Nothing, Stated::Likely),
            ),
        }
    }

    /// How well a name fits: 0 as written, 1 but for the unit, 2 but for case and spaces.
    pub fn distance(&self, wanted: &str) -> Option<u8> {
        let loose = |text: &str| {
            text.to_lowercase()
                .split([' ', '_', '\u{a0}', '\n'])
                .collect::<String>()
        };
        let fits = [
            self.text == wanted,
            self.name == wanted.trim(),
            loose(&self.text) == loose(wanted) || loose(&self.name) == loose(wanted),
        ];
        fits.iter()
            .position(|&fits| fits)
            .map(|distance| distance as u8)
    }
}

/// A cell of a row of units, with or without brackets.
pub fn unit_cell(cell: &str) -> Option<Unit> {
    unit(cell).or_else(|| unit(cell.strip_prefix(['[', '('])?.strip_suffix([']', ')'])?))
}

/// A unit as people write it: `N.m`, `kg m2`, `lb-ft`, `°CA`.
pub fn unit(text: &str) -> Option<Unit> {
    let text = text.trim();
    if text.len() > 40 {
        return None;
    }
    let squeezed: String = text
        .to_lowercase()
        .chars()
        .filter(|character| !" \u{a0}._-*·⋅()".contains(*character))
        .collect();
    let known = match squeezed.as_str() {
        "" | "1" | "–" | "−" => "1",
        "°ca" | "°kw" | "°cs" | "degca" | "cad" | "ca" | "degree" | "degrees" | "degs" | "deg"
        | "˚" | "degatdc" | "°atdc" => "deg",
        "grad" | "град" => "deg",
        "нм" => "N*m",
        "mm" => "mm",
        "cm" => "cm",
        "in" => "in",
        "lbf" => "lbf",
        // The ounce of a torque is a force, which the table of units lacks.
        "ozin" | "inoz" => return None,
        "radian" | "radians" | "rad" => "rad",
        // No table of a machine is in nanometres or millipascals.
        "nm" => "N*m",
        "knm" => "kN*m",
        "nmm" => "N*mm",
        "mpa" => "MPa",
        "kpa" => "kPa",
        "pa" => "Pa",
        "kn" => "kN",
        "rpm" => "rpm",
        "bar" | "bara" | "barabs" => "bar",
        "psi" | "psia" => "psi",
        "lbft" | "ftlb" | "lbfft" | "ftlbf" | "ftlbs" => "lbf*ft",
        "lbin" | "inlb" | "lbfin" | "inlbf" | "inlbs" => "lbf*in",
        "kgm2" | "kgm²" | "kgm^2" => "kg*m^2",
        "kgcm2" | "kgcm²" | "kgcm^2" => "kg*cm^2",
        "kgmm2" | "kgmm²" | "kgmm^2" => "kg*mm^2",
        _ => {
            return Unit::parse(text)
                .or_else(|_| Unit::parse(&respelt(text)))
                .ok();
        }
    };
    Unit::parse(known).ok()
}

/// With `*` between the factors and `^` before the powers.
fn respelt(text: &str) -> String {
    let text = text
        .replace("**", "^")
        .replace(" / ", "/")
        .replace(" * ", "*")
        .replace(" · ", "*");
    let characters: Vec<char> = text.chars().collect();
    let mut spelt = String::new();
    for (i, &character) in characters.iter().enumerate() {
        let after_letter = i > 0 && characters[i - 1].is_alphabetic();
        let before_digit = characters.get(i + 1).is_some_and(char::is_ascii_digit);
        match character {
            ' ' | '\u{a0}' | '.' | '-' | '_' | '×' | '∙' if !before_digit => spelt.push('*'),
            '0'..='9' | '-' if after_letter => spelt.extend(['^', character]),
            _ => spelt.push(character),
        }
    }
    spelt
}
