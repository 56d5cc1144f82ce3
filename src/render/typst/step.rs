//! A step of the working to Typst, with the places at which its lines may break.

use std::fmt::Write;

use super::{math, text};
use crate::limits;
use crate::report::{Run, Step};

/// A side with no more characters than this, markup left out, surely fits a line.
const SHORT_SIDE: usize = 56;

/// What takes no room in print.
const MARKUP: [&str; 10] = [
    "thin", "unit(", "frac(", "display(", "word(", "tag(", "\"", " ", "^(", "_(",
];

/// A step with more pieces than this is so long that it may go on over the end of a page.
const MOST_PIECES_KEPT_TOGETHER: usize = 40;

pub fn write(step: &Step) -> String {
    let mut sides: Vec<Vec<String>> = step.sides.iter().map(math::pieces).collect();

    let mut is_abridged = false;
    for pieces in &mut sides {
        if is_nested_too_deeply(&pieces.concat()) {
            *pieces = vec!["dots.h".into()];
            is_abridged = true;
        }
    }
    let mut label = step.label.clone();
    if is_abridged {
        let remark = " (the formula is nested too deeply to print; see the specification)";
        label = label.then(Run::Quiet(remark.into()));
    }

    // A formula without names is the same in symbols and in numbers.
    sides.dedup();

    let mut code = format!("step(\n  {},\n", text::write(&label));
    for pieces in &sides {
        _ = writeln!(code, "  {},", side(pieces));
    }
    if let Some(passed) = step.verdict {
        _ = writeln!(code, "  passed: {passed},");
    }
    if sides.iter().map(Vec::len).sum::<usize>() > MOST_PIECES_KEPT_TOGETHER {
        code += "  long: true,\n";
    }
    code + ")"
}

/// One formula if it surely fits a line, which spares Typst measuring it. Else an array of pieces.
fn side(pieces: &[String]) -> String {
    if is_short(pieces.concat()) {
        return format!("${}$", pieces.join(" "));
    }
    let formulas: Vec<String> = pieces.iter().map(|piece| format!("${piece}$")).collect();
    format!("({},)", formulas.join(", "))
}

fn is_short(mut written: String) -> bool {
    for markup in MARKUP {
        written = written.replace(markup, "");
    }
    written.chars().count() <= SHORT_SIDE
}

/// Whether written mathematics has more brackets inside one another than Typst can read.
fn is_nested_too_deeply(written: &str) -> bool {
    let mut depth: usize = 0;
    let mut is_in_string = false;
    let mut characters = written.chars();
    while let Some(character) = characters.next() {
        match character {
            // The next character is escaped.
            '\\' => _ = characters.next(),
            '"' => is_in_string = !is_in_string,
            '(' | '[' if !is_in_string => depth += 1,
            ')' | ']' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::FORMULA_DEPTH {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Math;

    fn written(sides: &[&str], verdict: Option<bool>) -> String {
        write(&Step {
            label: "Label".into(),
            sides: sides.iter().map(|side| Math::parse(side)).collect(),
            verdict,
            claim: None,
        })
    }

    #[test]
    fn a_side_that_repeats_the_last_is_left_out() {
        assert_eq!(
            written(&["x", "1 + 2", "1 + 2", "3"], None),
            "step(\n  \"Label\",\n  $x$,\n  $1 + 2$,\n  $3$,\n)"
        );
    }

    #[test]
    fn a_check_has_its_verdict() {
        assert_eq!(
            written(&["x < 2"], Some(false)),
            "step(\n  \"Label\",\n  $x < 2$,\n  passed: false,\n)"
        );
    }

    #[test]
    fn a_long_side_comes_in_pieces() {
        let name = "name_that_takes_up_half_of_a_line";
        let code = written(&[&format!("x - {name} - {name}")], None);
        let pieces = format!(r#"  ($x$, $- word("{name}")$, $- word("{name}")$,),"#);
        assert_eq!(code.lines().nth(2), Some(pieces.as_str()));
    }
}
