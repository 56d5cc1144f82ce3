//! Warns of characters in a spec that the report cannot show.

use crate::diagnostic::{Diagnostic, Sources, Span};
use crate::fonts;
use crate::phrase::phrase;

/// A space of no width, and the byte order mark.
const INVISIBLE: [char; 2] = ['\u{200b}', '\u{feff}'];

/// One for each line whose names or strings hold such a character.
pub fn warnings(sources: &Sources) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (id, source) in sources.all() {
        if source.text.is_ascii() {
            continue;
        }

        let mut line_start = 0;
        for line in source.text.split_inclusive('\n') {
            let mut characters = without_comment(line).char_indices();
            if let Some((offset, character)) =
                characters.find(|&(_, character)| lacks_glyph(character))
            {
                let start = line_start + offset;
                let span = Span::new(id, start, start + character.len_utf8());
                warnings.push(warning(span, character));
            }
            line_start += line.len();
        }
    }
    warnings
}

/// The line up to its first `#` outside a string.
fn without_comment(line: &str) -> &str {
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (offset, character) in line.char_indices() {
        match character {
            '"' if !is_escaped => is_in_string = !is_in_string,
            '#' if !is_in_string => return &line[..offset],
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    line
}

fn lacks_glyph(character: char) -> bool {
    let is_unseen =
        character.is_whitespace() || character.is_control() || INVISIBLE.contains(&character);
    !character.is_ascii() && !is_unseen && !fonts::has(character)
}

fn warning(span: Span, character: char) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(character));
    let message = phrase!(
        "the report's fonts lack the character `{character}` ({code})",
        character,
        code
    );
    let hint = "it would print as an empty box; the fonts cover Latin, Greek and Cyrillic script";
    Diagnostic::warning(span, message).hint(hint)
}
