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
    let failed = |reason: String| {
        Diagnostic::error(None, format!("the report could not be typeset: {reason}")).hint(
            "this is a fault of mechc, which `mechc check` avoids; please report it with the spec",
        )
    };
    let first = |errors: &[SourceDiagnostic]| {
        failed(
            errors
                .first()
                .map(|error| error.message.to_string())
                .unwrap_or_default(),
        )
    };
    let path = VirtualPath::new("report.typ").map_err(|error| failed(error.to_string()))?;
    let world = Memory {
        files,
        main: RootedPath::new(VirtualRoot::Project, path).intern(),
    };
    let pdf = typst::compile::<PagedDocument>(&world)
        .output
        .and_then(|pages| {
            typst_pdf::pdf(
                &pages,
                &PdfOptions {
                    tagged: false,
                    ..PdfOptions::default()
                },
            )
        });
    // Typst keeps what it has computed, which would pile up over many specs or a long `watch`.
    typst::comemo::evict(2);
    Ok(pdf.map_err(|errors| first(&errors))?)
}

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
        Ok(Source::new(
            id,
            String::from_utf8_lossy(self.bytes(id)?).into_owned(),
        ))
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        Ok(Bytes::new(self.bytes(id)?.to_vec()))
    }

    fn font(&self, index: usize) -> Option<Font> {
        FONTS.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}
