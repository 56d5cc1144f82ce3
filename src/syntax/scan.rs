//! Looks at text without the grammar, to guard the parser and to find its way on after an error.

use crate::limits;

pub const STATEMENT_WORDS: [&str; 10] = [
    "let", "require", "import", "heading", "note", "find", "minimize", "maximize", "sweep",
    "variant",
];
pub const OTHER_RESERVED: [&str; 11] = [
    "where", "over", "step", "if", "then", "else", "and", "or", "not", "true", "false",
];

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The word at the start of a text, which may be empty.
pub fn first_word(text: &str) -> &str {
    &text[..text.find(|c| !is_letter(c)).unwrap_or(text.len())]
}

/// Words and single characters with their offsets, without blanks, strings and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            let (start, rest) = (offset, &text[offset..]);
            let first = rest.chars().next()?;
            let length = match first {
                '#' => rest.find('\n').unwrap_or(rest.len()),
                '"' => string_length(rest),
                _ => first_word(rest).len().max(first.len_utf8()),
            };
            offset += length;
            if first == '\n' || !(first.is_whitespace() || first == '#' || first == '"') {
                return Some((start, &rest[..length]));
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
    let mut open: Vec<&str> = Vec::new();
    for (offset, token) in tokens(text) {
        match token {
            "(" | "[" | "{" | "if" => open.push(token),
            ")" | "]" | "}" => while open.pop() == Some("if") {},
            "else" => _ = open.pop_if(|last| *last == "if"),
            _ if STATEMENT_WORDS.contains(&token) && !text[..offset].trim_end().ends_with('.') => {
                open.clear()
            }
            _ => {}
        }
        if open.len() > limits::NESTING {
            return Some(offset);
        }
    }
    None
}

/// Whether a line starts a statement, which no block or bracket can hold.
pub fn starts_statement(line: &str) -> bool {
    let word = first_word(line);
    STATEMENT_WORDS.contains(&word) && !line[word.len()..].trim_start().starts_with('=')
}

/// Whether a line starts a field or a block.
fn starts_member(line: &str) -> bool {
    let mut tokens = tokens(line).map(|(_, token)| token);
    match (tokens.next(), tokens.next(), tokens.next()) {
        (Some(word), Some("="), next) => word.starts_with(is_letter) && next != Some("="),
        (Some(word), Some("{"), _) | (Some(word), _, Some("{")) => word.starts_with(is_letter),
        _ => false,
    }
}

/// The length of the faulty statement or member that starts a text and has its error at `error`.
pub fn faulty_length(text: &str, error: usize, in_block: bool) -> usize {
    let (mut brackets, mut braces) = (0usize, 0usize);
    for (offset, token) in tokens(text) {
        match token {
            "(" | "[" => brackets += 1,
            ")" | "]" => brackets = brackets.saturating_sub(1),
            "{" => braces += 1,
            "}" if braces == 0 && in_block && offset > 0 => return offset,
            "}" => braces = braces.saturating_sub(1),
            "\n" => {
                let next = text[offset + 1..]
                    .split('\n')
                    .next()
                    .unwrap_or("")
                    .trim_start();
                let is_over =
                    brackets == 0 && offset >= error && !next.starts_with(['+', '-', '*', '/']);
                if starts_statement(next) || (braces == 0 && (is_over || starts_member(next))) {
                    return offset + 1;
                }
            }
            _ => {}
        }
    }
    text.len()
}
