//! Bytes to text, whichever way they were saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::problem::Problem;
use super::request::Setting;

/// What ends a line, beside `\n`.
const OTHER_LINE_ENDS: [char; 4] = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// Old programs end a file with Ctrl-Z or pad it with zeros.
const PADDING: [char; 2] = ['\u{1a}', '\0'];

/// A space that does not break, and `°²³µ·º×–`, in Windows-1252.
const SIGNS_OF_UNITS: &[u8] = b"\xa0\xb0\xb2\xb3\xb5\xb7\xba\xd7\x96";

/// The start of a file that is searched for the zeros of UTF-16, so that a large one costs no more.
const HEAD_BYTES: usize = 4096;

/// The lines, and the bytes of each, that the detector of code pages sees, for the same reason.
const SAMPLE_LINES: usize = 200;
const SAMPLE_LINE_BYTES: usize = 2000;

/// The text, with every line end as `\n`.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    decode_as(bytes, None)
}

/// As [`decode`], in the encoding of this name unless the text marks its own.
pub fn decode_as<'a>(bytes: &'a [u8], name: Option<&str>) -> Result<Cow<'a, str>, Problem> {
    let named = name.map(encoding_called).transpose()?;
    let (encoding, mark_length) = match Encoding::for_bom(bytes) {
        Some(marked) => marked,
        None => (named.unwrap_or_else(|| guess_encoding(bytes)), 0),
    };
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark_length..]);

    let unpadded = text.trim_end_matches(PADDING);
    if unpadded.contains('\0') {
        return Err(Problem::new(
            "this is not a text file",
            "save it as text in UTF-8, or a table as .csv or .xlsx",
        ));
    }

    let is_clean = unpadded.len() == text.len() && !text.contains(OTHER_LINE_ENDS);
    if is_clean {
        return Ok(text);
    }
    let cleaned = unpadded
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(OTHER_LINE_ENDS, "\n");
    Ok(cleaned.into())
}

fn encoding_called(name: &str) -> Result<&'static Encoding, Problem> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(|| {
        let hint = "write it like \"windows-1251\" or \"shift_jis\"";
        Problem::new("this is no known encoding", hint).of_field(Setting::Encoding)
    })
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some(encoding) = utf_16(bytes) {
        encoding
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        code_page(bytes)
    }
}

/// In UTF-16 each ASCII character has a zero byte, whose place tells the order of the bytes.
fn utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let zeros_from = |first: usize| {
        let every_other = head.iter().skip(first).step_by(2);
        every_other.filter(|&&byte| byte == 0).count()
    };
    let leading_zeros = zeros_from(0);
    let trailing_zeros = zeros_from(1);

    // More than half of the characters have the zero on one side, and far fewer on the other.
    let prevails = |zeros: usize, others: usize| zeros > head.len() / 4 && others < zeros / 4;
    if prevails(trailing_zeros, leading_zeros) {
        Some(UTF_16LE)
    } else if prevails(leading_zeros, trailing_zeros) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// The code page, judged by the lines that are not plain ASCII.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let lines: Vec<&[u8]> = bytes
        .split(|byte| b"\r\n".contains(byte))
        .filter(|line| !line.is_ascii())
        .take(SAMPLE_LINES)
        .map(|line| &line[..line.len().min(SAMPLE_LINE_BYTES)])
        .collect();
    let sample = lines.join(&b'\n');

    // With no letters to go by, a detector takes the signs of units for those of another alphabet.
    let has_only_signs = sample
        .iter()
        .all(|byte| byte.is_ascii() || SIGNS_OF_UNITS.contains(byte));
    if has_only_signs {
        return WINDOWS_1252;
    }

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    detector.guess(None, Utf8Detection::Deny)
}
