//! How lines look.

/// What a line is for. It becomes the layer of a DXF.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    /// The contour that a machine tool follows.
    Profile,
    Outline,
    Hidden,
    Centre,
    Construction,
    Hatch,
    Dimension,
    Text,
    Frame,
}

impl Layer {
    pub const ALL: [Self; 9] = [
        Self::Profile,
        Self::Outline,
        Self::Hidden,
        Self::Centre,
        Self::Construction,
        Self::Hatch,
        Self::Dimension,
        Self::Text,
        Self::Frame,
    ];

    /// Its name in a DXF.
    pub fn name(self) -> String {
        format!("{self:?}").to_uppercase()
    }
}

/// Red, green and blue, as in `0xrrggbb`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub u32);

impl Colour {
    pub const BLACK: Self = Self(0x000000);
    pub const WHITE: Self = Self(0xffffff);
    pub const GREY: Self = Self(0x808080);
    pub const SILVER: Self = Self(0xc4c4c4);
    pub const PALE: Self = Self(0xe9ecef);
    pub const BLUE: Self = Self(0x12436d);
    pub const ORANGE: Self = Self(0xe06b1a);
    pub const TEAL: Self = Self(0x1f8f87);
    pub const RED: Self = Self(0xa01830);
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pen {
    pub layer: Layer,
    pub width: f64,
    pub colour: Colour,
    /// The lengths of dashes and gaps in turn.
    pub dashes: &'static [f64],
    pub fill: Option<Colour>,
    /// Whether text may lie over it, as over a chart's grid.
    pub is_faint: bool,
}

impl Pen {
    pub const OUTLINE: Self = Self::new(Layer::Outline, 0.5);
    pub const PROFILE: Self = Self::new(Layer::Profile, 0.5);
    pub const THIN: Self = Self::new(Layer::Construction, 0.25);
    pub const HIDDEN: Self = Self::new(Layer::Hidden, 0.25).dashed(&[3.0, 1.0]);
    pub const CENTRE: Self = Self::new(Layer::Centre, 0.2).dashed(&[8.0, 1.0, 0.6, 1.0]);
    /// For neighbouring parts and other positions.
    pub const PHANTOM: Self = Self::THIN.dashed(&[6.0, 1.0, 0.5, 1.0, 0.5, 1.0]);
    pub const HATCH: Self = Self::new(Layer::Hatch, 0.18);
    pub const DIMENSION: Self = Self::new(Layer::Dimension, 0.2);
    pub const FRAME: Self = Self::new(Layer::Frame, 0.7);
    /// The outline of a body in a sketch.
    pub const BODY: Self = Self::new(Layer::Outline, 0.35).filled(Colour::PALE);
    /// The line of a chart's series, before it has a colour and dashes.
    pub const SERIES: Self = Self::THIN.wide(0.4);

    const fn new(layer: Layer, width: f64) -> Self {
        Self {
            layer,
            width,
            colour: Colour::BLACK,
            dashes: &[],
            fill: None,
            is_faint: false,
        }
    }

    /// The line of a chart's series. Any two differ in lightness or dashes, so they stay apart in
    /// grey.
    pub fn series(index: usize) -> Self {
        const COLOURS: [Colour; 5] = [
            Colour::BLUE,
            Colour::ORANGE,
            Colour::TEAL,
            Colour::RED,
            Colour::GREY,
        ];
        const DASHES: [&[f64]; 6] = [
            &[],
            &[2.4, 1.0],
            &[2.6, 0.8, 0.4, 0.8],
            &[0.4, 0.8],
            &[],
            &[4.5, 1.2],
        ];

        let colour = COLOURS[index % COLOURS.len()];
        let dashes = DASHES[index % DASHES.len()];
        Self::SERIES.coloured(colour).dashed(dashes)
    }

    pub const fn wide(self, width: f64) -> Self {
        Self { width, ..self }
    }

    pub const fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub const fn dashed(self, dashes: &'static [f64]) -> Self {
        Self { dashes, ..self }
    }

    pub const fn filled(self, fill: Colour) -> Self {
        Self {
            fill: Some(fill),
            ..self
        }
    }

    pub const fn faint(self) -> Self {
        Self {
            is_faint: true,
            ..self
        }
    }

    /// Filled with its own colour, as arrowheads and dots are.
    pub const fn solid(self) -> Self {
        self.filled(self.colour).dashed(&[]).wide(0.1)
    }

    pub fn is_solid(self) -> bool {
        self.fill == Some(self.colour)
    }
}
