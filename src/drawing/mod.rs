//! Plane drawings as plain data, in millimetres on paper with y upward.

mod dimension;
mod lettering;
mod pen;
mod scene;
mod sheet;
pub mod symbols;

pub use dimension::{degrees, diameter, millimetres, radius};
pub use lettering::{Align, Label};
pub use pen::{Colour, Layer, Pen};
pub use scene::{Scene, Shape, Stroke, arc_points};
pub use sheet::{Document, Framed, Sheet};
