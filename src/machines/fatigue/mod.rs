//! `fatigue`: the safety of a section against fatigue in bending and torsion.

pub mod report;
pub mod strength;

use super::literature;
use super::material::{self, Material};
use crate::diagnostic::{Diagnostic, Fallible, gather};
use crate::eval::schema::{Count, Field, Kind, Machine, Output};
use crate::eval::{Block, Context, Reading, Solved};
use crate::report::Section;
use crate::units::measure::*;
use strength::{Cycle, Mode, VON_MISES};

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "fatigue",
        "Safety of one section against fatigue in bending and torsion",
        &[material::old_field(
            "Material. It needs the endurance limits that are used",
        )],
    )
    .outputs(&[
        Output::new("bending_safety", "n_sigma", NUMBER, "Safety in bending"),
        Output::new("torsion_safety", "n_tau", NUMBER, "Safety in torsion"),
        Output::new("safety", "n", NUMBER, "Combined safety"),
        Output::new(
            "yield_safety",
            "n_y",
            NUMBER,
            "Safety against yield. By von Mises, with both stresses at their peaks",
        ),
    ])
    .nested(&[Count::Optional.of(&BENDING), Count::Optional.of(&TORSION)]),
    method: &[
        "Each stress is split into its amplitude and its mean. The amplitude is raised for the notch, the size and the surface, and the mean \
         counts with the material's sensitivity to it, which is a straight line in the Haigh diagram:",
        "`n_sigma == sigma_e / (K * sigma_a / (epsilon_size * epsilon_surface) + psi * sigma_m)`",
        "A compressive mean earns no credit, and a mean shear stress counts by its magnitude. Bending and torsion combine as",
        "`n == n_sigma * n_tau / sqrt(n_sigma^2 + n_tau^2)`",
    ],
    assumptions: "The safety is for unlimited life, with nominal stresses whose amplitude and mean grow together, and bending and torsion in \
        phase. Yielding is not part of it and has its own safety; a stress above the material's strength gives a warning, and so does a \
        mean stress for which no sensitivity is given.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve,
};

/// What weakens a part, for any block that is checked for fatigue.
pub const FACTORS: [Field; 4] = [
    Field::new("notch", "K", NUMBER, "Notch factor")
        .at_least(1.0)
        .default(1.0),
    Field::new("size", "epsilon_size", NUMBER, "Size factor")
        .positive()
        .default(1.0),
    Field::new("surface", "epsilon_surface", NUMBER, "Surface factor")
        .positive()
        .default(1.0),
    Field::new(
        "mean_sensitivity",
        "psi",
        NUMBER,
        "Sensitivity to the mean stress",
    )
    .amount()
    .at_most(1.0),
];

const fn stresses(max: &'static str, min: &'static str) -> [Field; 6] {
    [
        Field::new("max", max, STRESS, "Highest nominal stress"),
        Field::new("min", min, STRESS, "Lowest nominal stress"),
        FACTORS[0],
        FACTORS[1],
        FACTORS[2],
        FACTORS[3],
    ]
}

static BENDING: Kind = Kind::new(
    "bending",
    "The cycle of the normal stress",
    &stresses("sigma_max", "sigma_min"),
)
.check(check_order);
static TORSION: Kind = Kind::new(
    "torsion",
    "The cycle of the shear stress",
    &stresses("tau_max", "tau_min"),
)
.check(check_order);

fn check_order(part: &Block) -> Fallible<()> {
    if part.number("min") <= part.number("max") {
        return Ok(());
    }
    Err(part
        .error(
            "min",
            format!(
                "`min` is {}, which is above `max` of {}",
                part.shown("min"),
                part.shown("max")
            ),
        )
        .hint("exchange them; compression is negative")
        .into())
}

struct Fatigue(Vec<Cycle>);

fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let material = Material::named_by(block.input("material"));
    let given = [Mode::Bending, Mode::Torsion]
        .into_iter()
        .filter_map(|mode| Some((mode, block.one(mode.name())?)));
    let cycles = gather(given.map(|(mode, part)| {
        Cycle::unloaded(mode, Some(part), material)
            .map(|cycle| cycle.between(part.number("min"), part.number("max")))
    }))?;
    if cycles.is_empty() {
        Err(
            Diagnostic::error(block.span, format!("`{}` has no stresses", block.name))
                .hint("add `bending { max = …, min = … }` or `torsion { … }`"),
        )?;
    }
    context
        .warnings
        .extend(strength::warnings(&cycles, material, block));
    Ok(Box::new(Fatigue(cycles)))
}

impl Solved for Fatigue {
    fn output(&self, block: &Block, _: &Block, name: &str) -> Option<Reading> {
        if name == "yield_safety" {
            let safety = Material::named_by(block.input("material"))
                .get("yield_strength")
                .map(|limit| limit / VON_MISES.of(strength::peaks(&self.0)));
            return Some(safety.map_or_else(|absent| absent, strength::reading));
        }
        let mode = name.trim_end_matches("safety").trim_end_matches('_');
        let cycles: Vec<Cycle> = self
            .0
            .iter()
            .copied()
            .filter(|cycle| mode.is_empty() || cycle.mode.name() == mode)
            .collect();
        Some(if cycles.is_empty() {
            block.lacks(&format!("{mode} {{ … }}"))
        } else {
            strength::reading(strength::combined(&cycles))
        })
    }

    fn report(&self, block: &Block, section: &mut Section) {
        section.heading("Safety");
        report::steps(&self.0, section);
        report::haigh(
            &self.0,
            Material::named_by(block.input("material")),
            section,
        );
        report::yielding(
            &self.0,
            Material::named_by(block.input("material")),
            section,
        );
    }
}
