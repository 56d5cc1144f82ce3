//! The end of the report: literature, the compiler's version and the input files.

use std::collections::BTreeSet;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::data::file_name;
use crate::design::Design;
use crate::phrase::{Phrase, phrase};
use crate::report::{Item, Section, Table, Text};

/// A file that was read. The order of the fields sorts the spec first, and the others by name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct InputFile {
    is_not_the_spec: bool,
    name: String,
    digest: String,
}

pub fn add(design: &Design, spec: &Path, section: &mut Section) {
    section.items.push(Item::Heading(1, "Sources".into()));

    let literature = literature(design);
    if !literature.is_empty() {
        section.heading("Literature");
        section.items.push(Item::List(literature));
    }

    section.heading("Compiler and input files");
    section.paragraph(phrase!(
        "Made by mechc {version}. The same version gives the same report from these files:",
        version = env!("CARGO_PKG_VERSION")
    ));

    let files = input_files(design, spec);
    let names = files.iter().map(|file| Phrase::verbatim(&file.name));
    let digests = files.iter().map(|file| Text::code(&file.digest));
    let table = Table::default()
        .words("File", names)
        .wide()
        .words("SHA-256", digests);
    section.table(table);
}

/// The works that the design's machines rest on, in alphabetical order.
fn literature(design: &Design) -> Vec<Text> {
    let works: BTreeSet<&str> = (0..design.program.nodes.len())
        .filter_map(|node| design.base.state.instance(node))
        .flat_map(|instance| instance.machine.literature)
        .copied()
        .collect();
    let entry = |work| Text::from(Phrase::verbatim(work));
    works.into_iter().map(entry).collect()
}

fn input_files(design: &Design, spec: &Path) -> Vec<InputFile> {
    let mut files = Vec::new();
    for (path, file) in design.inputs.all() {
        if let Some(file) = file {
            files.push(InputFile {
                is_not_the_spec: path != spec,
                name: name_from_spec(&path, spec),
                digest: digest(&file.bytes),
            });
        }
    }
    files.sort();
    files
}

/// Paths count from the spec, so that the report is the same wherever it is built.
fn name_from_spec(path: &Path, spec: &Path) -> String {
    let folder = spec.parent().unwrap_or(Path::new(""));
    match path.strip_prefix(folder) {
        Ok(below) if below.is_relative() => below.to_string_lossy().replace('\\', "/"),
        _ => file_name(path),
    }
}

/// In hexadecimal digits.
fn digest(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}
