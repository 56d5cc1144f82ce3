//! Names to Typst's mathematics: `omega_max` is a letter with a subscript, and `rim.mass` a word.

use super::literal::string;

/// The letters that a spec and Typst both know by name.
#[rustfmt::skip]
const GREEK: &[&str] = &[
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda",
    "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega",
];

pub fn write(name: &str) -> String {
    let Some((letter, subscript)) = letter_and_subscript(name) else {
        return format!("word({})", string(name));
    };
    if subscript.is_empty() {
        return letter;
    }

    let parts: Vec<String> = subscript.split('_').map(subscript_part).collect();
    format!("{letter}_({})", parts.join(" , "))
}

/// Whether a name is set as one letter, which may have a subscript.
pub fn is_letter(name: &str) -> bool {
    letter_and_subscript(name).is_some()
}

/// Splits `d1` into `d` and `1`, and `omega_max` into `omega` and `max`. Absent for a name that is
/// set as a word, such as `width`.
fn letter_and_subscript(name: &str) -> Option<(String, &str)> {
    if name.contains('.') || name.ends_with('_') {
        return None;
    }

    let (first_word, other_words) = name.split_once('_').unwrap_or((name, ""));
    let stem = first_word.trim_end_matches(|character: char| character.is_ascii_digit());
    let subscript = if stem.len() < first_word.len() {
        &name[stem.len()..]
    } else {
        other_words
    };

    // A difference such as `DeltaE` counts as one letter.
    match stem.strip_prefix("Delta") {
        Some(letter) if is_bare_letter(letter) => Some((format!("Delta {letter}"), subscript)),
        _ if is_bare_letter(stem) => Some((stem.to_owned(), subscript)),
        _ => None,
    }
}

/// Whether the text is one Latin or Greek letter, or the name of a Greek one.
fn is_bare_letter(text: &str) -> bool {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) => only.is_ascii_alphabetic() || ('Α'..='ω').contains(&only),
        _ => GREEK.contains(&text),
    }
}

/// A letter or a digit stays mathematics, and anything longer is set upright.
fn subscript_part(part: &str) -> String {
    let is_one_character = matches!(part.as_bytes(), [only] if only.is_ascii_alphanumeric());
    if is_one_character || GREEK.contains(&part) {
        part.to_owned()
    } else {
        format!("tag({})", string(part))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_a_letter_with_a_subscript_or_a_word() {
        for (name, expected) in [
            ("x", "x"),
            ("d1", "d_(1)"),
            ("d12_a", r#"d_(tag("12") , a)"#),
            ("J_phi", "J_(phi)"),
            ("DeltaE_max", r#"Delta E_(tag("max"))"#),
            ("width", r#"word("width")"#),
            ("a.b", r#"word("a.b")"#),
        ] {
            assert_eq!(write(name), expected);
        }
    }
}
