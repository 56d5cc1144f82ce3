//! The working of a fatigue check, and its Haigh diagram.

use super::declaration::{FatigueBlock, FatigueOutput};
use super::strength::{
    AMPLITUDE, ByMode, COMBINED_SAFETY, Cycle, Mode, SAFETY, VON_MISES, YIELD_SAFETY, peak_stress,
};
use crate::eval::kind::View;
use crate::machines::material::Material;
use crate::phrase::phrase;
use crate::report::{Axis, Chart, Look, OutputId, Section, Size, Var, var};
use crate::units::Measure;
use crate::units::measure::{NUMBER, STRESS};

/// All the stresses of a check show in one unit, so that they can be compared.
pub const NOMINAL_STRESS: Measure = STRESS.shown(&[(0.0, "MPa")]);

/// The outputs that the steps of a check show.
pub struct SafetyOutputs {
    /// For a block that has an output for each mode.
    pub by_mode: Option<ByMode<OutputId>>,
    pub combined: OutputId,
}

pub fn write(cycles: &[Cycle], block: FatigueBlock, section: &mut Section) {
    let material = Material::named_by(block.material);
    let outputs = SafetyOutputs {
        by_mode: Some(ByMode {
            bending: block.output(FatigueOutput::BendingSafety),
            torsion: block.output(FatigueOutput::TorsionSafety),
        }),
        combined: block.output(FatigueOutput::Safety),
    };

    section.heading("Safety");
    safety_steps(cycles, &outputs, section);
    haigh_diagrams(cycles, material, section);
    yield_steps(cycles, block, section);
}

/// The cycles that tire the part. The others have no safety to show.
fn tiring(cycles: &[Cycle]) -> impl Iterator<Item = &Cycle> {
    cycles.iter().filter(|cycle| cycle.safety().is_finite())
}

/// The steps from the stresses to the safety in each mode, and to the combined one.
pub fn safety_steps(cycles: &[Cycle], outputs: &SafetyOutputs, section: &mut Section) {
    // The safety in a mode that acts alone is the combined one.
    let acts_alone = tiring(cycles).count() == 1;
    let mut safeties = Vec::new();
    for cycle in tiring(cycles) {
        let output = match outputs.by_mode {
            Some(by_mode) => Some(by_mode[cycle.mode]),
            None => acts_alone.then_some(outputs.combined),
        };
        safeties.push(mode_steps(cycle, output, section));
    }

    if let [bending, torsion] = &safeties[..] {
        section.showing(outputs.combined).step(
            "Combined safety",
            "n",
            NUMBER,
            COMBINED_SAFETY,
            [bending, torsion],
        );
    }
}

/// Returns the safety in the cycle's mode.
fn mode_steps(cycle: &Cycle, output: Option<OutputId>, section: &mut Section) -> Var {
    let mode = cycle.mode.noun();
    let letter = match cycle.mode {
        Mode::Bending => "sigma",
        Mode::Torsion => "tau",
    };

    let max = var(format!("{letter}_max"), NOMINAL_STRESS.of(cycle.max));
    let min = var(format!("{letter}_min"), NOMINAL_STRESS.of(cycle.min));
    let amplitude = section.step(
        phrase!("Amplitude in {mode}", mode),
        &format!("{letter}_a"),
        NOMINAL_STRESS,
        AMPLITUDE,
        [&max, &min],
    );
    let mean = section.step(
        "Mean that counts",
        &format!("{letter}_m"),
        NOMINAL_STRESS,
        cycle.mode.counted_mean(),
        [&max, &min],
    );

    let factors = cycle.factors;
    section.showing(output).step(
        phrase!("Safety in {mode}", mode),
        &format!("n_{letter}"),
        NUMBER,
        SAFETY,
        [
            &var(format!("{letter}_e"), NOMINAL_STRESS.of(cycle.endurance)),
            &var("K", NUMBER.of(factors.notch)),
            &amplitude,
            &var("epsilon_size", NUMBER.of(factors.size)),
            &var("epsilon_surface", NUMBER.of(factors.surface)),
            &var("psi", NUMBER.of(factors.mean_sensitivity)),
            &mean,
        ],
    )
}

fn yield_steps(cycles: &[Cycle], block: FatigueBlock, section: &mut Section) {
    let Some(strength) = Material::named_by(block.material).yield_strength().var() else {
        return;
    };
    let normal = peak_stress(cycles, Mode::Bending);
    let shear = peak_stress(cycles, Mode::Torsion);
    if normal + shear == 0.0 {
        return;
    }

    let stress = section.step(
        "Equivalent stress at the peaks",
        "sigma_v",
        NOMINAL_STRESS,
        VON_MISES,
        [
            &var("hat(sigma)", NOMINAL_STRESS.of(normal)),
            &var("hat(tau)", NOMINAL_STRESS.of(shear)),
        ],
    );
    section
        .showing(block.output(FatigueOutput::YieldSafety))
        .step(
            "Safety against yield",
            "n_y",
            NUMBER,
            YIELD_SAFETY,
            [&strength, &stress],
        );
}

pub fn haigh_diagrams(cycles: &[Cycle], material: Material, section: &mut Section) {
    for cycle in tiring(cycles) {
        section.chart(haigh_diagram(cycle, material));
    }
}

fn haigh_diagram(cycle: &Cycle, material: Material) -> Chart {
    let safety = cycle.safety();
    let in_service = (cycle.mean(), cycle.amplitude());
    let at_limit = (safety * cycle.mean(), safety * cycle.amplitude());
    let reversed_limit = cycle.bearable_amplitude(0.0);
    let strength = material.yield_strength().number();
    let yield_stress = strength.map(|strength| strength / cycle.mode.von_mises_factor());

    // The axes hold both points with a margin, but the mean ends soon after the part yields.
    let wanted_mean = (1.15 * safety * cycle.mean()).max(1.5 * reversed_limit);
    let past_yield = 1.1 * yield_stress.unwrap_or(f64::INFINITY).max(cycle.mean());
    let last_mean = wanted_mean.min(past_yield);
    let last_amplitude = 1.25 * reversed_limit.max(cycle.amplitude());

    let limit_line = [0.0, last_mean].map(|mean| (mean, cycle.bearable_amplitude(mean)));
    let mut chart = Chart::new(
        phrase!("Haigh diagram in {mode}", mode = cycle.mode.noun()),
        Axis::new("Mean stress", NOMINAL_STRESS).between(0.0, last_mean),
        Axis::new("Amplitude", NOMINAL_STRESS).between(0.0, last_amplitude),
    )
    .sized(Size::Half)
    .line("limit of the part", limit_line);

    // On the line of yield, mean and amplitude add up to that stress. It may lie off the chart.
    if let Some(stress) = yield_stress
        && stress < last_mean + reversed_limit
    {
        chart = chart.line("yield", [(0.0, stress), (stress, 0.0)]);
    }

    chart
        .series("", Look::Guide, [(0.0, 0.0), at_limit])
        .remark(in_service, "in service")
        .remark(at_limit, phrase!("× {safety}", safety = NUMBER.of(safety)))
}
