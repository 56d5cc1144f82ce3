//! What the loads do to a beam, in which plane, and where.

/// One of the two planes of bending, which are solved apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Plane {
    Xy,
    Xz,
}

/// A value for each plane, in the order of [`Plane::BOTH`].
pub type PerPlane<T> = [T; 2];

impl Plane {
    pub const BOTH: PerPlane<Self> = [Self::Xy, Self::Xz];

    /// Its place in a [`PerPlane`].
    pub fn index(self) -> usize {
        self as usize
    }

    /// The sign between a moment of the spec and the couple in this plane, which is positive where
    /// it raises the slope. With right-handed axes, a moment about z raises the slope in y, and one
    /// about y lowers the slope in z.
    pub fn sign_of_moment(self) -> f64 {
        match self {
            Self::Xy => 1.0,
            Self::Xz => -1.0,
        }
    }

    /// The axis along which the beam deflects in it.
    pub fn axis(self) -> &'static str {
        match self {
            Self::Xy => "y",
            Self::Xz => "z",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Shear,
    Moment,
    Stress,
    Deflection,
    Slope,
}

impl Effect {
    pub const COUNT: usize = 5;
}

/// A place along the beam. Unlike a distance, it tells the two sides of a station apart.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    /// Which of the stretches between two stations.
    pub segment: usize,
    /// The distance from the start of that.
    pub offset: f64,
}

/// The largest value of an effect, with the angle of the cycle and the place at which it occurs.
#[derive(Debug, Clone, Copy)]
pub struct Worst {
    pub angle: f64,
    pub place: Place,
    pub value: f64,
}
