//! The embedded fonts.

use std::sync::LazyLock;

use ttf_parser::Face;

/// The type of the text in a scene.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Typeface {
    /// That of the report, for its charts and sketches.
    #[default]
    Serif,
    /// For drawings.
    Sans,
}

/// The files of all fonts: first the sans, then Typst's own, which start with the regular serif.
pub fn files() -> impl Iterator<Item = &'static [u8]> {
    [dejavu::sans::regular()]
        .into_iter()
        .chain(typst_assets::fonts())
}

static FACES: LazyLock<Vec<Face<'static>>> = LazyLock::new(|| {
    files()
        .filter_map(|file| Face::parse(file, 0).ok())
        .collect()
});

/// Whether any font can show the character.
pub fn has(character: char) -> bool {
    FACES
        .iter()
        .any(|face| face.glyph_index(character).is_some())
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
        let advance = |face: &Face, character| {
            Some(
                f64::from(face.glyph_hor_advance(face.glyph_index(character)?)?)
                    / f64::from(face.units_per_em()),
            )
        };
        let own = &FACES[usize::from(self == Self::Serif)];
        text.chars()
            .map(|character| {
                [own]
                    .into_iter()
                    .chain(&*FACES)
                    .find_map(|face| advance(face, character))
                    .unwrap_or(0.7)
            })
            .sum()
    }
}
