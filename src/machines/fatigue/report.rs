//! The working of a fatigue check, and its Haigh diagram.

use super::strength::{AMPLITUDE, COMBINED, Cycle, Mode, SAFETY, VON_MISES, peaks};
use crate::machines::material::Material;
use crate::numeric::formula;
use crate::report::{Axis, Chart, Look, Section, Size, Var, var};
use crate::units::Measure;
use crate::units::measure::{NUMBER, STRESS};

const MPA: Measure = STRESS.shown(&[(0.0, "MPa")]);

pub fn steps(cycles: &[Cycle], section: &mut Section) {
    let safeties: Vec<Var> = cycles
        .iter()
        .filter(|cycle| cycle.safety().is_finite())
        .map(|cycle| safety(cycle, section))
        .collect();
    if let [bending, torsion] = &safeties[..] {
        section.step("Combined safety", "n", NUMBER, COMBINED, [bending, torsion]);
    }
}

fn safety(cycle: &Cycle, section: &mut Section) -> Var {
    let (letter, name) = (
        if cycle.mode == Mode::Bending {
            "sigma"
        } else {
            "tau"
        },
        cycle.mode.name(),
    );
    let [max, min, limit] = [
        ("max", cycle.max),
        ("min", cycle.min),
        ("e", cycle.endurance),
    ]
    .map(|(index, value)| var(format!("{letter}_{index}"), MPA.of(value)));
    let amplitude = section.step(
        &format!("Amplitude in {name}"),
        &format!("{letter}_a"),
        MPA,
        AMPLITUDE,
        [&max, &min],
    );
    let mean = section.step(
        "Mean that counts",
        &format!("{letter}_m"),
        MPA,
        cycle.mode.mean(),
        [&max, &min],
    );
    let factors = [
        ("K", cycle.notch),
        ("epsilon_size", cycle.size),
        ("epsilon_surface", cycle.surface),
        ("psi", cycle.mean_sensitivity),
    ];
    let [notch, size, surface, psi] = factors.map(|(symbol, value)| var(symbol, NUMBER.of(value)));
    section.step(
        &format!("Safety in {name}"),
        &format!("n_{letter}"),
        NUMBER,
        SAFETY,
        [&limit, &notch, &amplitude, &size, &surface, &psi, &mean],
    )
}

pub fn yielding(cycles: &[Cycle], material: Material, section: &mut Section) {
    let [normal, shear] = peaks(cycles);
    let Some(strength) = material
        .var("yield_strength")
        .filter(|_| normal + shear > 0.0)
    else {
        return;
    };
    let stresses = [
        &var("hat(sigma)", MPA.of(normal)),
        &var("hat(tau)", MPA.of(shear)),
    ];
    let stress = section.step(
        "Equivalent stress at the peaks",
        "sigma_v",
        MPA,
        VON_MISES,
        stresses,
    );
    section.step(
        "Safety against yield",
        "n_y",
        NUMBER,
        formula!(|strength, stress| strength / stress),
        [&strength, &stress],
    );
}

pub fn haigh(cycles: &[Cycle], material: Material, section: &mut Section) {
    for cycle in cycles.iter().filter(|cycle| cycle.safety().is_finite()) {
        let (point, safety) = ((cycle.mean(), cycle.amplitude()), cycle.safety());
        let limit = |mean: f64| {
            (cycle.endurance - cycle.mean_sensitivity * mean) * cycle.size * cycle.surface
                / cycle.notch
        };
        let shear = if cycle.mode == Mode::Torsion {
            3f64.sqrt()
        } else {
            1.0
        };
        let yields = material
            .get("yield_strength")
            .ok()
            .map(|strength| strength / shear);
        let end = (1.15 * safety * point.0)
            .max(1.5 * limit(0.0))
            .min(1.1 * yields.unwrap_or(f64::INFINITY).max(point.0));
        let (x, y) = (
            Axis::new("Mean stress", MPA).between(0.0, end),
            Axis::new("Amplitude", MPA).between(0.0, 1.25 * limit(0.0).max(point.1)),
        );
        let chart = Chart::new(format!("Haigh diagram in {}", cycle.mode.name()), x, y)
            .sized(Size::Half)
            .line(
                "limit of the part",
                [0.0, end].map(|mean| (mean, limit(mean))),
            );
        let chart = yields
            .into_iter()
            .filter(|&stress| stress < end + limit(0.0))
            .fold(chart, |chart, limit| {
                chart.line("yield", [(0.0, limit), (limit, 0.0)])
            });
        let reached = (safety * point.0, safety * point.1);
        section.chart(
            chart
                .series("", Look::Guide, [(0.0, 0.0), reached])
                .remark(point, "in service")
                .remark(reached, format!("× {}", NUMBER.of(safety).print())),
        );
    }
}
