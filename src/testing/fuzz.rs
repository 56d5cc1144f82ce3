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
use crate::{Status, machines, render};

const LANGUAGE: &str = "let n = 275 rpm \"Speed\"\nlet area(d) = pi / 4 * d^2\nlet load(a) = if a < 180 deg then -800 N*m * sin(a) else 0
let sizes = [10, 20, 30] mm\nlet p = (3, 4) mm\nlet c = load * 2 + 5 N*m\nlet k = amplitude(c, 2) / max(c) -> %
find d in 1 mm .. 90 mm where area(d) == 120 mm^2\nfind t in 5 mm .. 50 mm step 1 mm\nfind u in 1 .. 3\nminimize t * u + sizes[2]
require 8 mm <= t * u <= hypot(p.x, p.y) * 9 and not k > 200 % \"Both\"\nheading \"Studies\"\nnote \"Text\"
sweep s over n in 100 rpm .. 300 rpm step 100 rpm { power = mean(c) * n }\nvariant v { n = 320 rpm }\n";

#[rustfmt::skip]
const NUMBERS: &[&str] = &["0", "1", "2", "3", "-1", "0.5", "0.001", "7.3", "45", "90", "180", "360", "720", "1e4", "1e9", "1e-9", "1e300", "1e-300", "-250", "99999999999"];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "{", "}", "(", ")", "[", "]", ",", "=", "\n", "\"", "..", "->", "^", "-", "/", "*", ".", "#", "<=", "if", "let", "true", "pi", "deg", "mm", "rpm", "N*m",
    "[]", "sqrt(-1)", "(1, 2)", "[1, [2]]", "\"$#<\\\\\"", "δ_x", "−", "×", "≤", "\u{a0}", "“", "\u{0}", "漢", "linear", "polynomial", "clamped = true", "conjugate {}", "flat = true",
];
const TABLES: &[&str] = &[
    "# Load\nangle [deg],torque [N*m]\n0,7191.72\n90,-9361.26\n180,1200\n270,4.5e2\n360,7191.72\n",
    "sep=;\r\nTitle\r\nWinkel;Moment;\r\n°;Nm;\r\n0;1.234,5;\r\n120;−7,25;\r\n240;3;\r\n",
    "   Fi (deg)   Pc [bar]\nArrays\n  1.8000D+02  2.5E+00\n  2.7000D+02  3.1E+01\n  4.0000D+02  0.9E+00\n",
    "torque_kNm\n1\n2,5\n4\n1\n",
    "\"angle/rad\"\t\"force\"\n6.2832\t\"1 250\"\n3\t12\n0\t1250\n",
];
const CELLS: &[&str] = &[
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\"",
    ".",
    "-",
    "e",
    "E+999",
    "#",
    "[",
    ")",
    "NaN",
    "#N/A",
    "0",
    "999",
    "1e308",
    "\u{feff}",
    "\0",
    "é",
    "sep=",
    "PK\x03\x04",
];

type Edit = (u8, Index, Index);

fn pieces(text: &str) -> Vec<String> {
    let class = |c: &char| (c.is_alphanumeric() || "_.".contains(*c)).then_some(());
    text.chars()
        .collect::<Vec<_>>()
        .chunk_by(|a, b| class(a).and(class(b)).is_some())
        .map(String::from_iter)
        .collect()
}

fn mutated(text: &str, edits: &[Edit], words: &[&str]) -> String {
    let mut pieces = pieces(text);
    for (kind, place, other) in edits {
        let numbers: Vec<usize> = (0..pieces.len())
            .filter(|&i| pieces[i].parse::<f64>().is_ok())
            .collect();
        let at = place.index(pieces.len());
        match kind {
            // Most edits keep the syntax, to reach the mechanics.
            0..10 if !numbers.is_empty() => {
                pieces[*place.get(&numbers)] = other.get(NUMBERS).to_string()
            }
            10 | 11 => pieces[at] = other.get(&pieces).clone(),
            12 => pieces[at].clear(),
            13 => pieces[at] += words[other.index(words.len())],
            _ => {
                let joined = pieces.concat();
                let mut lines: Vec<&str> = joined.lines().chain([""]).collect();
                let (at, copy) = (place.index(lines.len()), *other.get(&lines));
                lines[at] = if *kind == 14 { copy } else { "" };
                pieces = self::pieces(&(lines.join("\n") + "\n"));
            }
        }
    }
    pieces.concat()
}

/// Panics if the outputs are not sound.
fn examine(spec: &str, table: &[u8], typesets: bool) {
    let compilation = compile(spec.as_bytes(), table);
    let (results, messages): (serde_json::Value, _) = (
        serde_json::from_str(&compilation.results_json()).unwrap(),
        compilation.messages(),
    );
    assert!(
        !results["values"].to_string().contains("null"),
        "a value is not finite"
    );
    assert!(!messages.contains("kw_"), "a message names a grammar rule");
    if compilation.status() == Status::Error {
        return assert!(messages.contains("error"), "an error has no message");
    }
    for (name, bytes) in render::sources(&report(&compilation)) {
        let text = String::from_utf8(bytes).unwrap();
        assert!(
            !text.contains("NaN")
                || spec.contains("NaN")
                || String::from_utf8_lossy(table)
                    .replace('\0', "")
                    .contains("NaN"),
            "NaN in {}",
            name.split('/').next().unwrap()
        );
        assert!(
            !name.ends_with(".svg") || roxmltree::Document::parse(&text).is_ok(),
            "a damaged SVG"
        );
    }
    if typesets {
        compilation
            .files()
            .unwrap_or_else(|error| panic!("{error}"));
    }
}

/// Runs all cases, and reports one input for each kind of fault.
fn fuzz(cases: usize, input: impl Fn(Index, &[Edit]) -> (String, Vec<u8>)) {
    let setting = |name: &str| {
        std::env::var(name)
            .ok()
            .and_then(|value| value.parse::<u64>().ok())
    };
    let deadline =
        setting("FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(setting("FUZZ_SEED").unwrap_or(1)),
        ..super::seeded(0)
    });
    let (strategy, mut faults, mut done) = (
        (
            any::<Index>(),
            proptest::collection::vec((0..18u8, any::<Index>(), any::<Index>()), 1..4),
        ),
        BTreeMap::new(),
        0,
    );
    while deadline.map_or(done < cases, |deadline| Instant::now() < deadline) {
        let (seed, edits) = strategy.new_tree(&mut runner).unwrap().current();
        let ((spec, table), start) = (input(seed, &edits), Instant::now());
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            examine(&spec, &table, done % 200 == 199)
        }));
        let fault = outcome.err().map(|panic| {
            panic
                .downcast_ref::<String>()
                .cloned()
                .or(panic.downcast_ref::<&str>().map(|text| text.to_string()))
                .unwrap_or_default()
        });
        let slow = (deadline.is_some() && done % 200 != 199 && start.elapsed().as_secs() >= 3)
            .then(|| format!("slow: {}", spec.lines().next().unwrap_or("")));
        if let Some(fault) = fault.or(slow) {
            faults
                .entry(fault.replace(char::is_numeric, ""))
                .or_insert_with(|| {
                    format!("{fault}\n{spec}\n{:?}", String::from_utf8_lossy(&table))
                });
        }
        done += 1;
    }
    println!("{done} cases");
    assert!(
        faults.is_empty(),
        "{}",
        faults.into_values().collect::<Vec<_>>().join("\n=====\n")
    );
}

#[test]
fn specs() {
    let seeds: Vec<&str> = machines::ALL
        .iter()
        .map(|machine| machine.starter)
        .chain([LANGUAGE; 3])
        .collect();
    fuzz(300, |seed, edits| {
        (
            mutated(seeds[seed.index(seeds.len())], edits, WORDS),
            Vec::new(),
        )
    });
}

#[test]
fn tables() {
    fuzz(600, |seed, edits| {
        let (text, choice) = (
            mutated(TABLES[seed.index(TABLES.len())], edits, CELLS),
            edits[0].2.index(12),
        );
        let bytes = match choice % 4 {
            0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            1 => encoding_rs::WINDOWS_1250.encode(&text).0.into_owned(),
            _ => text.into_bytes(),
        };
        let fields = [
            "",
            "interpolation = spline, x_unit = \"deg\"",
            "interpolation = hold, y_column = 2, period = 720 deg",
        ][choice % 3];
        (
            format!("curve c {{ file = \"table.csv\"\n{fields} }}\nlet m = rms(c)"),
            bytes,
        )
    });
}
