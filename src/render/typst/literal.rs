//! The string literals of Typst.

/// A literal that holds the text. No character in it can end the literal or start markup.
pub fn string(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' => literal.push_str("\\n"),
            _ if character.is_control() => literal.push(' '),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_ends_its_literal() {
        assert_eq!(string("a \"b\" \\ #c\n\td"), r#""a \"b\" \\ #c\n d""#);
    }
}
