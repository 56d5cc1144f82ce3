//! Bytes to text, whichever way they were saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Problem;

/// The text, with every line end as `\n`.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    decode_as(bytes, None)
}

/// As [`decode`], in the encoding of this name unless the text marks its own.
pub fn decode_as<'a>(bytes: &'a [u8], name: Option<&str>) -> Result<Cow<'a, str>, Problem> {
    let unknown = || {
        Problem::new(
            "this is no known encoding",
            "write it like \"windows-1251\" or \"shift_jis\"",
        )
        .of_field("encoding")
    };
    let named = name
        .map(|name| Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(unknown))
        .transpose()?;
    let (encoding, skipped) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (named.unwrap_or_else(|| guess(bytes)), 0));
    let (text, _) = encoding.decode_without_bom_handling(&bytes[skipped..]);
    // Old programs end a file with Ctrl-Z or pad it with zeros.
    let trimmed = text.trim_end_matches(['\u{1a}', '\0']);
    if trimmed.contains('\0') {
        return Err(Problem::new(
            "this is not a text file",
            "save it as text in UTF-8, or a table as .csv or .xlsx",
        ));
    }
    if trimmed.len() == text.len() && !text.contains(['\r', '\u{85}', '\u{2028}', '\u{2029}']) {
        return Ok(text);
    }
    Ok(trimmed
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
        .into())
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |first| {
        head.iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 4 && even < odd / 4 => UTF_16LE,
        (even, odd) if even > head.len() / 4 && odd < even / 4 => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => code_page(bytes),
    }
}

/// The code page, judged by the lines that are not plain ASCII.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes
        .split(|byte| b"\r\n".contains(byte))
        .filter(|line| !line.is_ascii())
        .take(200);
    let sample = lines
        .map(|line| &line[..line.len().min(2000)])
        .collect::<Vec<_>>()
        .join(&b'\n');
    // With no letters to go by, a detector takes the signs of units for letters of another alphabet.
    if sample
        .iter()
        .all(|byte| byte.is_ascii() || b"\xa0\xb0\xb2\xb3\xb5\xb7\xba\xd7\x96".contains(byte))
    {
        return encoding_rs::WINDOWS_1252;
    }
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    detector.guess(None, chardetng::Utf8Detection::Deny)
}
