//! Mutated specs and tables give an error or a sound result, and never a panic.
//!
//! `FUZZ_SECONDS` and `FUZZ_SEED` turn these into long runs.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{compile, report};
use crate::phrase::Medium;
use crate::{Status, machines, render};

/// Each statement of the language, to be mutated beside the kinds' starters.
const LANGUAGE: &str = r#"let n = 275 rpm "Speed"
let area(d) = pi / 4 * d^2
let load(a) = if a < 180 deg then -800 N*m * sin(a) else 0
let sizes = [10, 20, 30] mm
let p = (3, 4) mm
let c = load * 2 + 5 N*m
let k = amplitude(c, 2) / max(c) -> %
find d in 1 mm .. 90 mm where area(d) == 120 mm^2
find t in 5 mm .. 50 mm step 1 mm
find u in 1 .. 3
minimize t * u + sizes[2]
require 8 mm <= t * u <= hypot(p.x, p.y) * 9 and not k > 200 % "Both"
heading "Studies"
note "Text"
sweep s over n in 100 rpm .. 300 rpm step 100 rpm { power = mean(c) * n }
variant v { n = 320 rpm }
"#;

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "2", "3", "-1", "0.5", "0.001", "7.3", "45", "90", "180", "360", "720", "1e4", "1e9",
    "1e-9", "1e300", "1e-300", "-250", "99999999999",
];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "{", "}", "(", ")", "[", "]", ",", "=", "\n", "\"", "..", "->", "^", "-", "/", "*", ".", "#",
    "<=", "if", "let", "true", "pi", "deg", "mm", "rpm", "N*m", "[]", "sqrt(-1)", "(1, 2)",
    "[1, [2]]", "\"$#<\\\\\"", "δ_x", "−", "×", "≤", "\u{a0}", "“", "\u{0}", "漢", "linear",
    "polynomial", "clamped = true", "conjugate {}", "flat = true",
];
const TABLES: &[&str] = &[
    "# Load\nangle [deg],torque [N*m]\n0,7191.72\n90,-9361.26\n180,1200\n270,4.5e2\n360,7191.72\n",
    "sep=;\r\nTitle\r\nWinkel;Moment;\r\n°;Nm;\r\n0;1.234,5;\r\n120;−7,25;\r\n240;3;\r\n",
    "   Fi (deg)   Pc [bar]\nArrays\n  1.8000D+02  2.5E+00\n  2.7000D+02  3.1E+01\n  4.0000D+02  0.9E+00\n",
    "torque_kNm\n1\n2,5\n4\n1\n",
    "\"angle/rad\"\t\"force\"\n6.2832\t\"1 250\"\n3\t12\n0\t1250\n",
];
#[rustfmt::skip]
const CELLS: &[&str] = &[
    ",", ";", "\t", " ", "\n", "\r", "\"", ".", "-", "e", "E+999", "#", "[", ")", "NaN", "#N/A",
    "0", "999", "1e308", "\u{feff}", "\0", "é", "sep=", "PK\x03\x04",
];

/// Typesetting is slow, so only one case in this many gets its PDF.
const CASES_FOR_EACH_PDF: usize = 200;

/// In a long run, a case that takes this long is a fault too.
const TOO_SLOW: Duration = Duration::from_secs(3);

#[derive(Debug, Clone, Copy)]
enum Change {
    OtherNumber,
    OtherPiece,
    DropPiece,
    AddWord,
    OtherLine,
    DropLine,
}

#[derive(Debug, Clone)]
struct Edit {
    change: Change,
    place: Index,
    /// Picks what is put there.
    source: Index,
}

fn edit() -> impl Strategy<Value = Edit> {
    // Most edits keep the syntax, to reach the mechanics.
    let change = prop_oneof![
        10 => Just(Change::OtherNumber),
        2 => Just(Change::OtherPiece),
        1 => Just(Change::DropPiece),
        1 => Just(Change::AddWord),
        1 => Just(Change::OtherLine),
        3 => Just(Change::DropLine),
    ];
    (change, any::<Index>(), any::<Index>()).prop_map(|(change, place, source)| Edit {
        change,
        place,
        source,
    })
}

impl Edit {
    fn applied_to(&self, text: &str, words: &[&'static str]) -> String {
        let mut pieces = match self.change {
            Change::OtherLine | Change::DropLine => text.split_inclusive('\n').collect(),
            _ => pieces(text),
        };
        // The end of the text is a place too.
        pieces.push("");

        let is_number = |&index: &usize| pieces[index].parse::<f64>().is_ok();
        let numbers: Vec<usize> = (0..pieces.len()).filter(is_number).collect();
        let place = self.place.index(pieces.len());
        match self.change {
            Change::OtherNumber if numbers.is_empty() => {}
            Change::OtherNumber => pieces[*self.place.get(&numbers)] = *self.source.get(NUMBERS),
            Change::OtherPiece | Change::OtherLine => pieces[place] = *self.source.get(&pieces),
            Change::DropPiece | Change::DropLine => pieces[place] = "",
            Change::AddWord => pieces.insert(place, *self.source.get(words)),
        }
        pieces.concat()
    }
}

/// The names and numbers of a text, and each character between them.
fn pieces(text: &str) -> Vec<&str> {
    let is_in_word = |character: char| character.is_alphanumeric() || "_.".contains(character);
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word_length = rest.find(|next| !is_in_word(next)).unwrap_or(rest.len());
        let (piece, after) = rest.split_at(word_length.max(first.len_utf8()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

fn mutated(text: &str, edits: &[Edit], words: &[&'static str]) -> String {
    let mut text = text.to_owned();
    for edit in edits {
        text = edit.applied_to(&text, words);
    }
    text
}

/// A spec, and the file `table.csv` beside it.
struct Case {
    spec: String,
    table: Vec<u8>,
}

impl Case {
    /// What it panics with, if its outputs are not sound.
    fn fault(&self, typesets: bool) -> Option<String> {
        let panic = catch_unwind(AssertUnwindSafe(|| self.examine(typesets))).err()?;
        let literal = panic.downcast_ref::<&str>().copied().unwrap_or_default();
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        Some(formatted.unwrap_or(literal).to_owned())
    }

    fn examine(&self, typesets: bool) {
        let compilation = compile(self.spec.as_bytes(), &self.table);
        let results: serde_json::Value = serde_json::from_str(&compilation.results_json()).unwrap();
        let values = results["values"].to_string();
        assert!(!values.contains("null"), "a value is not finite");

        let messages = compilation.messages();
        assert!(!messages.contains("kw_"), "a message names a grammar rule");
        if compilation.status() == Status::Error {
            assert!(messages.contains("error"), "an error has no message");
            return;
        }

        let report = report(&compilation);
        if let Some(discrepancy) = report.discrepancies.first() {
            panic!("{}", discrepancy.message.render(Medium::Terminal));
        }
        for (name, bytes) in render::sources(&report) {
            self.examine_file(&name, str::from_utf8(&bytes).unwrap());
        }
        if typesets && let Err(error) = compilation.files() {
            panic!("{error}");
        }
    }

    fn examine_file(&self, name: &str, text: &str) {
        // The table may be in UTF-16.
        let table = String::from_utf8_lossy(&self.table).replace('\0', "");
        let quotes_nan = self.spec.contains("NaN") || table.contains("NaN");
        let folder = name.split('/').next().unwrap();
        assert!(quotes_nan || !text.contains("NaN"), "NaN in {folder}");

        if name.ends_with(".svg") {
            assert!(roxmltree::Document::parse(text).is_ok(), "a damaged SVG");
        }
    }
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok()?.parse().ok()
}

/// Runs all cases, and reports one for each kind of fault. `make_case` picks what to mutate.
fn fuzz(cases: usize, make_case: impl Fn(Index, &[Edit]) -> Case) {
    let long_run = setting("FUZZ_SECONDS").map(Duration::from_secs);
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(setting("FUZZ_SEED").unwrap_or(1)),
        ..super::seeded(0)
    });
    let strategy = (any::<Index>(), proptest::collection::vec(edit(), 1..4));

    let start = Instant::now();
    let mut faults = BTreeMap::new();
    let mut done = 0;
    while long_run.map_or(done < cases, |length| start.elapsed() < length) {
        let (pick, edits) = strategy.new_tree(&mut runner).unwrap().current();
        let case = make_case(pick, &edits);
        done += 1;

        let typesets = done % CASES_FOR_EACH_PDF == 0;
        let case_start = Instant::now();
        let mut fault = case.fault(typesets);
        if long_run.is_some() && !typesets && case_start.elapsed() >= TOO_SLOW {
            let first_line = case.spec.lines().next().unwrap_or("");
            fault.get_or_insert(format!("slow: {first_line}"));
        }

        // Faults that differ only in their numbers are of one kind.
        if let Some(fault) = fault {
            let table = String::from_utf8_lossy(&case.table);
            let account = format!("{fault}\n{}\n{table:?}\n=====\n", case.spec);
            let kind = fault.replace(char::is_numeric, "");
            faults.entry(kind).or_insert(account);
        }
    }

    println!("{done} cases");
    let accounts: String = faults.into_values().collect();
    assert!(accounts.is_empty(), "{accounts}");
}

#[test]
fn specs() {
    let starters = machines::ALL.iter().map(|machine| machine.starter);
    let specs: Vec<&str> = starters.chain([LANGUAGE; 3]).collect();
    fuzz(300, |pick, edits| Case {
        spec: mutated(pick.get::<&str>(&specs), edits, WORDS),
        table: Vec::new(),
    });
}

#[test]
fn tables() {
    const FIELDS: [&str; 3] = [
        "",
        "interpolation = spline, x_unit = \"deg\"",
        "interpolation = hold, y_column = 2, period = 720 deg",
    ];
    const ENCODINGS: usize = 4;

    fuzz(600, |pick, edits| {
        let text = mutated(pick.get::<&str>(TABLES), edits, CELLS);
        let choice = edits[0].source.index(ENCODINGS * FIELDS.len());
        let table = match choice % ENCODINGS {
            0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            1 => encoding_rs::WINDOWS_1250.encode(&text).0.into_owned(),
            _ => text.into_bytes(),
        };

        let fields = FIELDS[choice % FIELDS.len()];
        let spec = format!("curve c {{ file = \"table.csv\"\n{fields} }}\nlet m = rms(c)");
        Case { spec, table }
    });
}
