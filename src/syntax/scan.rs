//! Looks at text without the grammar, to guard the parser and to find its way on after an error.

use crate::limits;

pub const STATEMENT_WORDS: [&str; 10] = [
    "let", "require", "import", "heading", "note", "find", "minimize", "maximize", "sweep",
    "variant",
];
const OTHER_RESERVED_WORDS: [&str; 11] = [
    "where", "over", "step", "if", "then", "else", "and", "or", "not", "true", "false",
];

/// Where an item stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// It is a statement.
    File,
    /// It is a member: a field or a nested block.
    Block,
}

pub fn is_reserved(word: &str) -> bool {
    STATEMENT_WORDS.contains(&word) || OTHER_RESERVED_WORDS.contains(&word)
}

pub fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The word at the start of a text, which may be empty.
pub fn first_word(text: &str) -> &str {
    let end = text.find(|character| !is_in_word(character));
    &text[..end.unwrap_or(text.len())]
}

/// The word at the start of a text, or else its first character. It is empty if the text is.
pub fn first_token(text: &str) -> &str {
    match (first_word(text), text.chars().next()) {
        ("", Some(character)) => &text[..character.len_utf8()],
        (word, _) => word,
    }
}

/// The text up to its first line end.
pub fn first_line(text: &str) -> &str {
    &text[..text.find('\n').unwrap_or(text.len())]
}

/// Words, line ends and single characters with their offsets, without blanks, strings and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[offset..];
            match rest.chars().next()? {
                '#' => offset += first_line(rest).len(),
                '"' => offset += string_length(rest),
                blank if blank.is_whitespace() && blank != '\n' => offset += blank.len_utf8(),
                _ => {
                    let start = offset;
                    let token = first_token(rest);
                    offset += token.len();
                    return Some((start, token));
                }
            }
        }
    })
}

/// The length of the string that starts a text, which ends with its line at the latest.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (offset, character) in text.char_indices().skip(1) {
        match character {
            '\n' => return offset,
            '"' if !is_escaped => return offset + 1,
            _ => is_escaped = character == '\\' && !is_escaped,
        }
    }
    text.len()
}

/// The offset of the first bracket or `if` that nests too deeply for a recursive parser.
pub fn too_deep(text: &str) -> Option<usize> {
    let follows_dot = |offset: usize| text[..offset].trim_end().ends_with('.');

    let mut open: Vec<&str> = Vec::new();
    for (offset, token) in tokens(text) {
        match token {
            "(" | "[" | "{" | "if" => open.push(token),
            "else" if open.last() == Some(&"if") => {
                open.pop();
            }
            // A bracket also ends each `if` inside it that lacks its `else`.
            ")" | "]" | "}" => {
                let opener = open.iter().rposition(|&token| token != "if");
                open.truncate(opener.unwrap_or(0));
            }
            // What earlier statements left open does not count. After a dot the word is a field.
            word if STATEMENT_WORDS.contains(&word) && !follows_dot(offset) => open.clear(),
            _ => {}
        }
        if open.len() > limits::NESTING {
            return Some(offset);
        }
    }
    None
}

/// The last round or square bracket that a text leaves open, with its offset.
pub fn innermost_open_bracket(text: &str) -> Option<(usize, &str)> {
    let mut open = Vec::new();
    for (offset, token) in tokens(text) {
        match token {
            "(" | "[" => open.push((offset, token)),
            ")" | "]" => {
                open.pop();
            }
            _ => {}
        }
    }
    open.pop()
}

/// Whether a line starts a statement, which no block or bracket can hold.
pub fn starts_statement(line: &str) -> bool {
    let word = first_word(line);
    let names_a_field = line[word.len()..].trim_start().starts_with('=');
    STATEMENT_WORDS.contains(&word) && !names_a_field
}

/// Whether a line starts a field or a block.
fn starts_member(line: &str) -> bool {
    let start: Vec<&str> = tokens(line).map(|(_, token)| token).take(3).collect();
    match start[..] {
        // A comparison.
        [_, "=", "="] => false,
        [word, "=" | "{", ..] | [word, _, "{"] => word.starts_with(is_in_word),
        _ => false,
    }
}

/// The length of the faulty statement or member that starts a text.
pub fn faulty_length(text: &str, error_offset: usize, level: Level) -> usize {
    let mut open_brackets = 0usize;
    let mut open_braces = 0usize;
    for (offset, token) in tokens(text) {
        match token {
            "(" | "[" => open_brackets += 1,
            ")" | "]" => open_brackets = open_brackets.saturating_sub(1),
            "{" => open_braces += 1,
            // This one closes the block that the member stands in.
            "}" if open_braces == 0 && level == Level::Block && offset > 0 => return offset,
            "}" => open_braces = open_braces.saturating_sub(1),
            "\n" => {
                let next_line = first_line(&text[offset + 1..]).trim_start();
                let goes_on = open_brackets > 0
                    || offset < error_offset
                    || next_line.starts_with(['+', '-', '*', '/']);
                let ends_here = open_braces == 0 && (!goes_on || starts_member(next_line));
                if ends_here || starts_statement(next_line) {
                    return offset + 1;
                }
            }
            _ => {}
        }
    }
    text.len()
}
