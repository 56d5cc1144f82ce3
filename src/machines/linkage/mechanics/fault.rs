//! Why a mechanism cannot work.

/// Its members do not leave it exactly one way to move. A fault that lists no links is that of a
/// joint between sliders.
#[derive(Debug)]
pub enum StructureFault {
    /// These links are held in more ways than they can move.
    Overconstrained(Vec<usize>),
    /// These links can move while the crank stands.
    Loose(Vec<usize>),
}

/// One of its groups cannot follow the crank.
#[derive(Debug)]
pub enum MotionFault {
    /// The group closes at no crank angle.
    Unassembled,
    /// It keeps the crank out of these stretches.
    Locked(Vec<Jam>),
    /// Nothing picks its assembly.
    Ambiguous,
    /// Its motion does not repeat within the most turns that are followed.
    Aperiodic,
}

/// The crank angles from one to another, counter-clockwise.
#[derive(Debug, Clone, Copy)]
pub struct Jam {
    pub from: f64,
    pub to: f64,
}
