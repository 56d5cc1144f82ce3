//! Reports, drawings and results to the bytes of their files. It knows no machine kind.

pub mod bond;
pub mod csv;
mod dxf;
pub mod json;
pub mod messages;
mod numbers;
#[cfg(feature = "pdf")]
mod pdf;
pub mod plot;
pub mod snapshot;
mod svg;
pub mod table;
pub mod text;
mod typst;
pub mod verdicts;

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::diagnostic::Diagnostic;
use crate::report::Report;

/// The contents of files, by their paths below the output folder.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Whether a text for the terminal may hold the escape codes for colours.
#[derive(Clone, Copy)]
pub enum Colouring {
    Coloured,
    Plain,
}

/// The file that holds the report.
pub const MAIN_FILE: &str = if cfg!(feature = "pdf") {
    "report.pdf"
} else {
    "report.typ"
};

/// Everything that `report.typ` needs, and the drawings as SVG.
pub fn sources(report: &Report) -> Files {
    let mut files = typst::write(report);
    for sheet in &report.sheets {
        files.insert(typst::sheet_path(sheet), svg::sheet(sheet).into_bytes());
    }
    files
}

/// The drawings as DXF, and the data.
pub fn exports(report: &Report) -> Files {
    let drawings = report
        .sheets
        .par_iter()
        .map(|sheet| (format!("drawings/{}.dxf", sheet.name), dxf::write(sheet)));
    let data = report
        .data
        .par_iter()
        .map(|file| (format!("data/{}.csv", file.name), csv::write(file)));
    drawings.chain(data).collect()
}

/// All files of a report.
#[cfg(feature = "pdf")]
pub fn files(report: &Report) -> Result<Files, Box<Diagnostic>> {
    let mut files = sources(report);
    let (pdf, exports) = rayon::join(|| pdf::typeset(&files), || exports(report));
    files.insert(MAIN_FILE.into(), pdf?);
    files.extend(exports);
    Ok(files)
}

/// All files of a report but the PDF, which stock Typst can make from them.
#[cfg(not(feature = "pdf"))]
pub fn files(report: &Report) -> Result<Files, Box<Diagnostic>> {
    let mut files = sources(report);
    files.extend(exports(report));
    Ok(files)
}
