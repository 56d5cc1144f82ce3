//! The embedded fonts.

use std::iter::once;
use std::sync::LazyLock;

use ttf_parser::Face;

/// The width in ems of a character that no font has, which shows as an empty box.
const WIDTH_OF_A_BOX: f64 = 0.7;

/// In the order of [`files`].
static FACES: LazyLock<Vec<Face<'static>>> = LazyLock::new(|| {
    let faces = files().filter_map(|file| Face::parse(file, 0).ok());
    faces.collect()
});

/// The type of the text in a scene.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Typeface {
    /// That of the report, for its charts and sketches.
    #[default]
    Serif,
    /// For drawings.
    Sans,
}

impl Typeface {
    /// Its name, and what a viewer without it should use.
    pub fn family(self) -> &'static str {
        match self {
            Self::Serif => "'Libertinus Serif', 'DejaVu Sans', 'Times New Roman', serif",
            Self::Sans => "'DejaVu Sans', Verdana, Arial, 'Libertinus Serif', sans-serif",
        }
    }

    /// The width of a text in ems, without kerning.
    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|character| self.advance(character)).sum()
    }

    /// A character that it lacks is taken from the first font that has it.
    fn advance(self, character: char) -> f64 {
        let mut faces = once(self.face()).chain(FACES.iter());
        let advance = faces.find_map(|face| advance_in(face, character));
        advance.unwrap_or(WIDTH_OF_A_BOX)
    }

    fn face(self) -> &'static Face<'static> {
        match self {
            Self::Sans => &FACES[0],
            Self::Serif => &FACES[1],
        }
    }
}

/// The files of all fonts: first the sans, then Typst's own, which start with the regular serif.
pub fn files() -> impl Iterator<Item = &'static [u8]> {
    once(dejavu::sans::regular()).chain(typst_assets::fonts())
}

/// Whether any font can show the character.
pub fn has(character: char) -> bool {
    let mut faces = FACES.iter();
    faces.any(|face| face.glyph_index(character).is_some())
}

/// The width of a character in ems, if the font has it.
fn advance_in(face: &Face, character: char) -> Option<f64> {
    let glyph = face.glyph_index(character)?;
    let advance = face.glyph_hor_advance(glyph)?;
    Some(f64::from(advance) / f64::from(face.units_per_em()))
}
