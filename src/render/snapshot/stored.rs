//! Reads the text of a record that was made earlier.

use std::collections::BTreeSet;

use super::entry::BlockOutput;
use super::first_release;
use crate::phrase::{Argument, Phrase, phrase};

/// The first line of a record is these words and the number of its format.
pub const HEADER: &str = "mechc snapshot";
pub const VERSION: u32 = 1;

#[derive(Debug)]
pub enum Unreadable {
    /// It does not start with the header.
    NoSnapshot,
    LaterFormat {
        version: u32,
    },
    Damaged {
        line: usize,
    },
}

impl Argument for Unreadable {
    fn to_phrase(&self) -> Phrase {
        match self {
            Self::NoSnapshot => phrase!(
                "it does not start with `{header} {version}`",
                header = HEADER,
                version = VERSION
            ),
            Self::LaterFormat { version } => {
                phrase!(
                    "it has format {version}, which is from a later mechc",
                    version
                )
            }
            Self::Damaged { line } => {
                phrase!("line {line} is not of the form `name = value`", line)
            }
        }
    }
}

#[derive(Default)]
pub struct Stored<'a> {
    pub lines: Vec<Line<'a>>,
    keys: BTreeSet<&'a str>,
    /// The paths of the blocks that have a line.
    blocks: BTreeSet<&'a str>,
}

pub struct Line<'a> {
    pub key: &'a str,
    pub text: &'a str,
}

impl<'a> Stored<'a> {
    pub fn read(text: &'a str) -> Result<Self, Unreadable> {
        let mut numbered_lines = (1..)
            .zip(text.lines().map(str::trim))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));

        let (_, header) = numbered_lines.next().ok_or(Unreadable::NoSnapshot)?;
        let version = version_in(header).ok_or(Unreadable::NoSnapshot)?;
        if version > VERSION {
            return Err(Unreadable::LaterFormat { version });
        }

        let mut stored = Self::default();
        for (number, line) in numbered_lines {
            let line = Line::read(line).ok_or(Unreadable::Damaged { line: number })?;
            stored.keys.insert(line.key);
            stored.blocks.insert(block_of(line.key));
            stored.lines.push(line);
        }
        Ok(stored)
    }

    /// Whether the record lacks an output only because the mechc that wrote it did not have that
    /// output. Otherwise the spec has changed: the block is new, or the output has got a value.
    pub fn predates(&self, BlockOutput { path, declared }: &BlockOutput) -> bool {
        let knows_output =
            self.keys.contains(path.as_str()) || first_release::had_as_optional(*declared);
        let knows_block = self.blocks.contains(block_of(path))
            || first_release::block_may_have_no_line(*declared);
        knows_block && !knows_output
    }
}

impl<'a> Line<'a> {
    fn read(line: &'a str) -> Option<Self> {
        let (mut key, mut text) = line.split_once(" = ")?;

        // A label may hold " = " too, as in `require "Room at x = 0" = pass`. What follows the key
        // of a requirement never does.
        if key.contains("require \"") {
            (key, text) = line.rsplit_once(" = ")?;
        }
        Some(Self { key, text })
    }
}

fn version_in(header: &str) -> Option<u32> {
    header.strip_prefix(HEADER)?.trim().parse().ok()
}

fn block_of(path: &str) -> &str {
    path.rsplit_once('.').map_or("", |(block, _)| block)
}
