//! The spots of a crankshaft that are checked for fatigue, and the stresses at them.

use std::f64::consts::TAU;
use std::ops::Index;

use super::loads::{Side, ThrowLoads};
use super::shape::{Journal, Shape, WEB_BENDING_MODULUS, WEB_TORSION_MODULUS};
use crate::machines::fatigue::ByMode;
use crate::machines::tube;
use crate::numeric::plane::{Vec2, direction};
use crate::numeric::spaced;

/// Fibres round a main journal's fillet at which its bending is followed. They are 15° apart, so
/// one of them takes at least 99 % of a moment in any direction.
const FIBRES: usize = 24;

/// A sort of part. All those of one sort have the same dimensions and factors.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Main,
    Pin,
    Web,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Main, Self::Pin, Self::Web];
}

/// One value for each sort of part.
#[derive(Debug, Clone, Copy)]
pub struct ByPart<T> {
    main: T,
    pin: T,
    web: T,
}

impl<T> ByPart<T> {
    pub fn from_fn(value: impl Fn(Part) -> T) -> Self {
        Self {
            main: value(Part::Main),
            pin: value(Part::Pin),
            web: value(Part::Web),
        }
    }
}

impl<T> Index<Part> for ByPart<T> {
    type Output = T;

    fn index(&self, part: Part) -> &T {
        match part {
            Part::Main => &self.main,
            Part::Pin => &self.pin,
            Part::Web => &self.web,
        }
    }
}

/// One journal, pin or web. It may hold several spots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Member {
    Main { journal: usize },
    Pin { place: usize },
    Web { place: usize, side: Side },
}

/// A point whose stresses are followed. Journals and places count from 0 at the free end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spot {
    /// Without a fibre, the journal is only twisted.
    Main {
        journal: usize,
        fibre: Option<Fibre>,
    },
    /// At the oil hole.
    Pin { place: usize },
    Web {
        place: usize,
        side: Side,
        face: Face,
    },
}

/// A fibre in the fillet of a main journal, on one side of the throw at a place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fibre {
    place: usize,
    side: Side,
    direction: Vec2,
}

/// One of the two flat sides of a web.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Face {
    TowardPin,
    TowardMain,
}

/// What stresses a spot.
#[derive(Debug, Clone, Copy)]
pub struct SpotLoads {
    /// The bending moment that stretches it, and the torque.
    pub moments: ByMode<f64>,
    /// Only a web has one.
    pub tension: f64,
}

impl Spot {
    /// Those of the main journals, then of the pins, then of the webs. The spots of one member
    /// follow each other.
    pub fn all(throw_count: usize, are_mains_bent: bool) -> Vec<Self> {
        let mut spots = Vec::new();
        for journal in 0..=throw_count {
            if are_mains_bent {
                let fibres = Fibre::all_of(journal, throw_count).into_iter().map(Some);
                spots.extend(fibres.map(|fibre| Self::Main { journal, fibre }));
            } else {
                spots.push(Self::Main {
                    journal,
                    fibre: None,
                });
            }
        }

        spots.extend((0..throw_count).map(|place| Self::Pin { place }));

        for place in 0..throw_count {
            for side in [Side::Before, Side::After] {
                let faces = [Face::TowardPin, Face::TowardMain];
                spots.extend(faces.map(|face| Self::Web { place, side, face }));
            }
        }
        spots
    }

    pub fn part(self) -> Part {
        match self {
            Self::Main { .. } => Part::Main,
            Self::Pin { .. } => Part::Pin,
            Self::Web { .. } => Part::Web,
        }
    }

    pub fn member(self) -> Member {
        match self {
            Self::Main { journal, .. } => Member::Main { journal },
            Self::Pin { place } => Member::Pin { place },
            Self::Web { place, side, .. } => Member::Web { place, side },
        }
    }

    pub fn is_bent(self) -> bool {
        !matches!(self, Self::Main { fibre: None, .. })
    }
}

impl Fibre {
    /// Those of both fillets of a journal. A journal at an end of the shaft has only one fillet.
    fn all_of(journal: usize, throw_count: usize) -> Vec<Self> {
        let fillet = |place: usize, side: Side| {
            let angles = spaced(0.0, TAU, FIBRES).skip(1);
            angles.map(move |angle| Self {
                place,
                side,
                direction: direction(angle),
            })
        };

        let mut fibres = Vec::new();
        if journal < throw_count {
            fibres.extend(fillet(journal, Side::Before));
        }
        if journal > 0 {
            fibres.extend(fillet(journal - 1, Side::After));
        }
        fibres
    }

    /// The part of the bending moment in its fillet that stretches it.
    fn moment(self, throws: &[ThrowLoads]) -> f64 {
        throws[self.place].fillet_moments[self.side].dot(&self.direction)
    }
}

/// The torque that a main journal passes on. The first, at the free end, has none.
pub fn main_torque(throws: &[ThrowLoads], journal: usize) -> f64 {
    match journal.checked_sub(1) {
        Some(place_before) => throws[place_before].torque_after,
        None => 0.0,
    }
}

/// The cross-sections of the parts, which turn the loads on the throws into stresses.
pub struct Sections {
    pub moduli: ByPart<ByMode<f64>>,
    web_area: f64,
    /// The direction of the fibre of a pin in which its oil hole ends.
    oil_hole: Vec2,
}

impl Sections {
    pub fn of(shape: &Shape) -> Self {
        let of_journal = |journal: Journal| ByMode {
            bending: tube::BENDING_MODULUS.of(journal.diameters()),
            torsion: tube::TORSION_MODULUS.of(journal.diameters()),
        };
        let web_sides = [shape.web_width, shape.web_thickness];
        Self {
            moduli: ByPart {
                main: of_journal(shape.main),
                pin: of_journal(shape.pin),
                web: ByMode {
                    bending: WEB_BENDING_MODULUS.of(web_sides),
                    torsion: WEB_TORSION_MODULUS.of(web_sides),
                },
            },
            web_area: shape.web_width * shape.web_thickness,
            oil_hole: direction(shape.oil_hole_angle),
        }
    }

    pub fn loads_at(&self, spot: Spot, throws: &[ThrowLoads]) -> SpotLoads {
        match spot {
            Spot::Main { journal, fibre } => SpotLoads {
                moments: ByMode {
                    bending: fibre.map_or(0.0, |fibre| fibre.moment(throws)),
                    torsion: main_torque(throws, journal),
                },
                tension: 0.0,
            },
            Spot::Pin { place } => SpotLoads {
                moments: ByMode {
                    bending: throws[place].pin_moment.dot(&self.oil_hole),
                    torsion: throws[place].pin_torque,
                },
                tension: 0.0,
            },
            Spot::Web { place, side, face } => {
                let web = throws[place].webs[side];

                // A moment that stretches the outward side of the pin goes on round the corner, and
                // stretches the face toward the main journal.
                let bending = match face {
                    Face::TowardPin => -web.moment.x,
                    Face::TowardMain => web.moment.x,
                };
                SpotLoads {
                    moments: ByMode {
                        bending,
                        torsion: web.moment.y,
                    },
                    tension: web.tension,
                }
            }
        }
    }

    /// The nominal normal stress and shear stress.
    pub fn stresses_at(&self, spot: Spot, throws: &[ThrowLoads]) -> ByMode<f64> {
        let SpotLoads { moments, tension } = self.loads_at(spot, throws);
        let moduli = self.moduli[spot.part()];
        ByMode {
            bending: moments.bending / moduli.bending + tension / self.web_area,
            torsion: moments.torsion / moduli.torsion,
        }
    }
}
