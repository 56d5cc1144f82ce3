//! Plane drawings as plain data, in millimetres on paper with y upward.
//!
//! A [`Scene`] holds strokes and labels. The text of a name or a dimension gets no place at once:
//! it waits with its possible places until all lines are drawn, and [`Scene::lettered`] then gives
//! it a free one. A [`Sheet`] is a scene at a standard scale, with a frame and a title block.

mod dimension;
mod figures;
mod label;
mod lettering;
mod pen;
mod placing;
mod scale;
mod scene;
mod shape;
mod sheet;
pub mod symbols;
mod title_block;
mod writing;

pub use figures::{degrees, diameter, millimetres, radius};
pub use label::{Align, Label};
pub use pen::{Colour, Layer, Pen};
pub use scene::Scene;
pub use shape::{Shape, Stroke, arc_points};
pub use sheet::{Framed, Sheet};
pub use title_block::Document;
