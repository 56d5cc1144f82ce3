//! File names that are valid and distinct on every file system.

use std::collections::BTreeSet;

/// Characters, without the count that tells equal names apart. A name in a spec may be far longer
/// than a file system allows.
const LONGEST_NAME: usize = 60;

/// Windows takes these for devices, whatever their extension.
const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];

/// The names of one folder.
#[derive(Default)]
pub struct FileNames {
    /// In lower case, since some file systems ignore the case.
    taken: BTreeSet<String>,
}

impl FileNames {
    /// A free name that is as close to the wanted one as can be.
    pub fn claim(&mut self, wanted: &str) -> String {
        let stem: String = wanted.chars().take(LONGEST_NAME).map(harmless).collect();

        let mut name = stem.clone();
        let mut count = 1;
        while !self.take(&name) {
            count += 1;
            name = format!("{stem}-{count}");
        }
        name
    }

    /// Takes the name if it is free, and says whether it was.
    fn take(&mut self, name: &str) -> bool {
        let name = name.to_lowercase();
        !DEVICES.contains(&name.as_str()) && self.taken.insert(name)
    }
}

fn harmless(character: char) -> char {
    if character.is_alphanumeric() || character == '_' {
        character
    } else {
        '-'
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_harmless_and_distinct() {
        let mut names = FileNames::default();
        let claimed = ["a/b", "A.b", "a-b", "Con"].map(|wanted| names.claim(wanted));
        assert_eq!(claimed, ["a-b", "A-b-2", "a-b-3", "Con-2"]);
    }
}
