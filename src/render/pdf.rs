//! Runs Typst in process, on files in memory and with embedded fonts.

use std::sync::LazyLock;

use typst::diag::{FileError, FileResult, SourceDiagnostic};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt, World};
use typst_layout::PagedDocument;
use typst_pdf::PdfOptions;

use super::Files;
use crate::diagnostic::Diagnostic;
use crate::fonts;
use crate::phrase::phrase;

/// Typst keeps what it has computed, which would pile up over many specs or a long `watch`. What
/// this many reports in a row have not used is dropped.
const CACHE_AGE: usize = 2;

static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));
static FONTS: LazyLock<Vec<Font>> = LazyLock::new(|| {
    fonts::files()
        .filter_map(|file| Font::new(Bytes::new(file), 0))
        .collect()
});
static BOOK: LazyLock<LazyHash<FontBook>> =
    LazyLock::new(|| LazyHash::new(FontBook::from_fonts(&*FONTS)));

/// The PDF of `report.typ`.
pub fn typeset(files: &Files) -> Result<Vec<u8>, Box<Diagnostic>> {
    let path = VirtualPath::new("report.typ").map_err(|error| fault(error.to_string()))?;
    let world = Memory {
        files,
        main: RootedPath::new(VirtualRoot::Project, path).intern(),
    };
    let options = PdfOptions {
        tagged: false,
        ..PdfOptions::default()
    };

    let pages = typst::compile::<PagedDocument>(&world).output;
    let pdf = pages.and_then(|pages| typst_pdf::pdf(&pages, &options));
    typst::comemo::evict(CACHE_AGE);
    pdf.map_err(|errors| fault(first_message(&errors)))
}

fn first_message(errors: &[SourceDiagnostic]) -> String {
    match errors.first() {
        Some(error) => error.message.to_string(),
        None => String::new(),
    }
}

/// No spec should make Typst fail. `reason` is in Typst's own words.
fn fault(reason: String) -> Box<Diagnostic> {
    let message = phrase!("the report could not be typeset: {reason}", reason);
    let hint =
        "this is a fault of mechc, which `mechc check` avoids; please report it with the spec";
    Box::new(Diagnostic::error(None, message).hint(hint))
}

/// All that Typst can see: these files and the embedded fonts.
struct Memory<'a> {
    files: &'a Files,
    main: FileId,
}

impl Memory<'_> {
    fn bytes(&self, id: FileId) -> FileResult<&[u8]> {
        let path = id.vpath().get_without_slash();
        self.files
            .get(path)
            .map(Vec::as_slice)
            .ok_or_else(|| FileError::NotFound(path.into()))
    }
}

impl World for Memory<'_> {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &BOOK
    }

    fn main(&self) -> FileId {
        self.main
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        let text = String::from_utf8_lossy(self.bytes(id)?).into_owned();
        Ok(Source::new(id, text))
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        Ok(Bytes::new(self.bytes(id)?.to_vec()))
    }

    fn font(&self, index: usize) -> Option<Font> {
        FONTS.get(index).cloned()
    }

    /// There is no clock, so that the same spec gives the same bytes.
    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}
