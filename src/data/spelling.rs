//! Units as people write them in tables, which is far looser than in a spec.

use crate::units::Unit;

/// A text of more bytes is prose, and is not worth parsing.
const LONGEST_UNIT: usize = 40;

/// A unit as people write it: `N.m`, `kg m2`, `lb-ft`, `°CA`.
pub fn unit(text: &str) -> Option<Unit> {
    let text = text.trim();
    if text.len() > LONGEST_UNIT {
        return None;
    }

    let mut squeezed = text.to_lowercase();
    squeezed.retain(|character| !" \u{a0}._-*·⋅()".contains(character));

    // The ounce of a torque is a force, which the table of units lacks.
    if matches!(squeezed.as_str(), "ozin" | "inoz") {
        return None;
    }
    if let Some(code) = well_known(&squeezed) {
        return Unit::parse(code).ok();
    }
    Unit::parse(text)
        .or_else(|_| Unit::parse(&respelt(text)))
        .ok()
}

/// A cell of a row of units, with or without brackets.
pub fn unit_in_cell(cell: &str) -> Option<Unit> {
    unit(cell).or_else(|| {
        let inside = cell.strip_prefix(['[', '('])?.strip_suffix([']', ')'])?;
        unit(inside)
    })
}

/// Whether it is the `1` of plain numbers, which a blank or a dash also spells.
pub fn is_one(unit: Unit) -> bool {
    unit == Unit::default()
}

/// How a spec spells a unit that is given in lower case and without spaces and punctuation.
fn well_known(squeezed: &str) -> Option<&'static str> {
    Some(match squeezed {
        "" | "1" | "–" | "−" => "1",
        "deg" | "degs" | "degree" | "degrees" | "˚" | "grad" | "град" => "deg",
        // Degrees of a crank, as engine builders write them.
        "°ca" | "°kw" | "°cs" | "degca" | "cad" | "ca" | "degatdc" | "°atdc" => "deg",
        "radian" | "radians" | "rad" => "rad",
        "mm" => "mm",
        "cm" => "cm",
        "in" => "in",
        "lbf" => "lbf",
        "kn" => "kN",
        "rpm" => "rpm",
        // No table of a machine is in nanometres or millipascals.
        "nm" | "нм" => "N*m",
        "mpa" => "MPa",
        "knm" => "kN*m",
        "nmm" => "N*mm",
        "kpa" => "kPa",
        "pa" => "Pa",
        "bar" | "bara" | "barabs" => "bar",
        "psi" | "psia" => "psi",
        "lbft" | "ftlb" | "lbfft" | "ftlbf" | "ftlbs" => "lbf*ft",
        "lbin" | "inlb" | "lbfin" | "inlbf" | "inlbs" => "lbf*in",
        "kgm2" | "kgm²" | "kgm^2" => "kg*m^2",
        "kgcm2" | "kgcm²" | "kgcm^2" => "kg*cm^2",
        "kgmm2" | "kgmm²" | "kgmm^2" => "kg*mm^2",
        _ => return None,
    })
}

/// With `*` between the factors and `^` before the powers.
fn respelt(text: &str) -> String {
    let text = text
        .replace("**", "^")
        .replace(" / ", "/")
        .replace(" * ", "*")
        .replace(" · ", "*");

    let mut spelt = String::new();
    let mut is_after_letter = false;
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let is_before_digit = characters.peek().is_some_and(char::is_ascii_digit);
        match character {
            ' ' | '\u{a0}' | '.' | '-' | '_' | '×' | '∙' if !is_before_digit => spelt.push('*'),
            '0'..='9' | '-' if is_after_letter => spelt.extend(['^', character]),
            _ => spelt.push(character),
        }
        is_after_letter = character.is_alphabetic();
    }
    spelt
}
