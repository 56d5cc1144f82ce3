//! The fields and outputs of a `fatigue`, and the blocks of factors that other kinds nest.

use super::strength::{Factors, Mode};
use crate::diagnostic::{Fallible, Span};
use crate::eval::kind::{Input, Name, View, kind};
use crate::eval::schema::{Field, Output};
use crate::machines::material;
use crate::phrase::phrase;
use crate::units::measure::{NUMBER, STRESS};

const NOTCH: Field = Field::quantity("K", NUMBER, "Notch factor")
    .at_least(1.0)
    .default(Factors::NEUTRAL.notch);
const SIZE: Field = Field::quantity("epsilon_size", NUMBER, "Size factor")
    .positive()
    .default(Factors::NEUTRAL.size);
const SURFACE: Field = Field::quantity("epsilon_surface", NUMBER, "Surface factor")
    .positive()
    .default(Factors::NEUTRAL.surface);
const MEAN_SENSITIVITY: Field = Field::quantity("psi", NUMBER, "Sensitivity to the mean stress")
    .amount()
    .at_most(1.0);

kind! {
    name: "fatigue",
    summary: "Safety of one section against fatigue in bending and torsion",
    fields: FatigueBlock {
        material: Name = material::field("Material. It needs the endurance limits that are used"),
    },
    outputs: FatigueOutput {
        bending_safety: BendingSafety = Output::number("n_sigma", NUMBER, "Safety in bending"),
        torsion_safety: TorsionSafety = Output::number("n_tau", NUMBER, "Safety in torsion"),
        safety: Safety = Output::number("n", NUMBER, "Combined safety"),
        yield_safety: YieldSafety = Output::number(
            "n_y",
            NUMBER,
            "Safety against yield. By von Mises, with both stresses at their peaks",
        ),
    },
    nested: FatigueQuery {
        bending: Bending = Optional<BendingBlock>,
        torsion: Torsion = Optional<TorsionBlock>,
    },
}

kind! {
    name: "bending",
    summary: "The cycle of the normal stress",
    check: check_bending,
    fields: BendingBlock {
        max: f64 = Field::quantity("sigma_max", STRESS, "Highest nominal stress"),
        min: f64 = Field::quantity("sigma_min", STRESS, "Lowest nominal stress"),
        notch: f64 = NOTCH,
        size: f64 = SIZE,
        surface: f64 = SURFACE,
        mean_sensitivity: f64 = MEAN_SENSITIVITY,
    },
}

kind! {
    name: "torsion",
    summary: "The cycle of the shear stress",
    check: check_torsion,
    fields: TorsionBlock {
        max: f64 = Field::quantity("tau_max", STRESS, "Highest nominal stress"),
        min: f64 = Field::quantity("tau_min", STRESS, "Lowest nominal stress"),
        notch: f64 = NOTCH,
        size: f64 = SIZE,
        surface: f64 = SURFACE,
        mean_sensitivity: f64 = MEAN_SENSITIVITY,
    },
}

// A kind that works out the stresses of its parts itself nests these two.
kind! {
    name: "bending",
    summary: "The part's fatigue factors in bending",
    fields: BendingFactorsBlock {
        notch: f64 = NOTCH,
        size: f64 = SIZE,
        surface: f64 = SURFACE,
        mean_sensitivity: f64 = MEAN_SENSITIVITY,
    },
}

kind! {
    name: "torsion",
    summary: "The part's fatigue factors in torsion",
    fields: TorsionFactorsBlock like BendingFactorsBlock,
}

/// The word that starts the block for a mode.
pub fn mode_keyword(mode: Mode) -> &'static str {
    match mode {
        Mode::Bending => BendingBlock::NAME,
        Mode::Torsion => TorsionBlock::NAME,
    }
}

/// The factors in any of these blocks, with the places at which a warning may point.
#[derive(Clone, Copy)]
pub struct GivenFactors<'a> {
    pub values: Factors,
    /// The head of their block.
    pub span: Span,
    pub size: Input<'a>,
    pub surface: Input<'a>,
    pub mean_sensitivity: Input<'a>,
}

macro_rules! given_factors_from {
    ($($View:ident),*) => {$(
        impl<'a> From<$View<'a>> for GivenFactors<'a> {
            fn from(block: $View<'a>) -> Self {
                Self {
                    values: Factors {
                        notch: block.notch(),
                        size: block.size(),
                        surface: block.surface(),
                        mean_sensitivity: block.mean_sensitivity(),
                    },
                    span: block.span,
                    size: block.size,
                    surface: block.surface,
                    mean_sensitivity: block.mean_sensitivity,
                }
            }
        }
    )*};
}

given_factors_from!(
    BendingBlock,
    TorsionBlock,
    BendingFactorsBlock,
    TorsionFactorsBlock
);

fn check_bending(bending: BendingBlock) -> Fallible<()> {
    check_order(bending.min, bending.max)
}

fn check_torsion(torsion: TorsionBlock) -> Fallible<()> {
    check_order(torsion.min, torsion.max)
}

fn check_order(min: Input, max: Input) -> Fallible<()> {
    if min.number() <= max.number() {
        return Ok(());
    }

    let message = phrase!("`min` is {min}, which is above `max` of {max}", min, max);
    let hint = "exchange them; compression is negative";
    Err(min.error(message).hint(hint).into())
}
