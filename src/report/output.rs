//! How a step or a chart refers to the output that it shows.

/// The name of a declared output. A kind gets it from the enum of its outputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OutputName(&'static str);

impl OutputName {
    /// For `kind!`.
    pub const fn declared(name: &'static str) -> Self {
        Self(name)
    }

    pub fn as_str(self) -> &'static str {
        self.0
    }
}

/// One number that a spec can read from a block.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OutputId {
    /// The number of the block among all those of the spec.
    pub block: usize,
    pub name: OutputName,
    pub pick: Pick,
}

/// Which number of an output is meant.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pick {
    /// The output is one number.
    Whole,
    /// The value of a curve at this angle.
    At(f64),
}

impl OutputId {
    pub fn new(block: usize, name: OutputName) -> Self {
        Self {
            block,
            name,
            pick: Pick::Whole,
        }
    }

    /// The value of a curve at an angle.
    pub fn at(self, angle: f64) -> Self {
        Self {
            pick: Pick::At(angle),
            ..self
        }
    }
}

/// A step's claim that its result is an output.
#[derive(Debug, Clone, Copy)]
pub struct Claim {
    pub output: OutputId,
    /// How far the result may miss the output because the step's arguments are not exact, in SI.
    /// That matters in a difference of nearly equal numbers.
    pub noise: f64,
}
