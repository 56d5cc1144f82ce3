//! The end of the report: literature, the compiler's version and the input files.

use std::path::Path;

use sha2::{Digest, Sha256};

use crate::data::file_name;
use crate::design::Design;
use crate::report::{Item, Run, Section, Table, Text};

pub fn add(design: &Design, spec: &Path, section: &mut Section) {
    section.items.push(Item::Heading(1, "Sources".into()));
    let machines =
        (0..design.program.nodes.len()).filter_map(|node| design.base.state.instance(node));
    let mut literature: Vec<&str> = machines
        .flat_map(|instance| instance.machine.literature)
        .copied()
        .collect();
    literature.sort();
    literature.dedup();
    if !literature.is_empty() {
        section.heading("Literature");
        section
            .items
            .push(Item::List(literature.into_iter().map(Text::from).collect()));
    }
    section.heading("Compiler and input files");
    section.paragraph(format!(
        "Made by mechc {}. The same version gives the same report from these files:",
        env!("CARGO_PKG_VERSION")
    ));
    // Paths count from the spec, so that the report is the same wherever it is built.
    let folder = spec.parent().unwrap_or(Path::new(""));
    let name = |path: &Path| match path.strip_prefix(folder) {
        Ok(below) if below.is_relative() => below.to_string_lossy().replace('\\', "/"),
        _ => file_name(path),
    };
    let digest = |bytes: &[u8]| {
        Sha256::digest(bytes)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect::<String>()
    };
    let read = design
        .inputs
        .all()
        .into_iter()
        .filter_map(|(path, file)| Some((path != spec, name(&path), digest(&file?.bytes))));
    let mut files: Vec<(bool, String, String)> = read.collect();
    files.sort();
    let table = Table::default()
        .words("File", files.iter().map(|(_, name, _)| name.as_str()))
        .wide();
    section.table(
        table.words(
            "SHA-256",
            files
                .iter()
                .map(|(.., digest)| Run::Code(digest.clone().into())),
        ),
    );
}
