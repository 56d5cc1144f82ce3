//! From an `oscillator` block to its steady motion.

use libm::{pow, sqrt};
use nalgebra::Complex;

use super::assumptions;
use super::motion::{self, System};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::{Block, Context, Provenance, Reading, Solved};
use crate::limits;
use crate::machines::{cycle, pace};
use crate::numeric::plane::xy;
use crate::numeric::{Curve, Formula, Harmonic, Sampler, formula, peak};
use crate::report::Section;
use crate::units::measure::{ANGULAR_SPEED, NUMBER};

pub const NATURAL_FREQUENCY: Formula<2> = formula!(|k, m| sqrt(k / m));
pub const MAGNIFICATION: Formula<2> =
    formula!(|r, zeta| 1.0 / sqrt(pow(1.0 - pow(r, 2.0), 2.0) + pow(2.0 * zeta * r, 2.0)));

/// A harmonic below this share of the largest is not excited.
pub const FAINT: f64 = 1e-6;

pub struct Oscillator {
    pub natural: f64,
    /// Absent without a speed.
    pub steady: Option<Steady>,
}

pub struct Steady {
    /// The natural frequency over the speed, which is the order that resonates.
    pub ratio: f64,
    /// Those of the force that are excited, to well past the resonance.
    pub harmonics: Vec<Harmonic>,
    pub displacement: Curve,
}

pub fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let natural = NATURAL_FREQUENCY.of([block.number("stiffness"), block.number("mass")]);
    if block.has("force") {
        block.need("speed", "to follow its force")?;
        if block.curve("force").as_constant().is_some_and(|force| force != 0.0) {
            let message = format!("the force on `{}` is constant, so it does not vibrate", block.name);
            let hint = "for a harmonic force, write `let F(a) = amplitude * sin(a)` and `force = F`";
            context.warnings.push(Diagnostic::warning(block.span_of("force"), message).hint(hint));
        }
    }
    let steady = block.optional("speed").map(|speed| steady(block, natural / speed)).transpose()?;
    context.warnings.extend(assumptions::force_without_direction(block));
    context.warnings.extend(pace::at_other_speeds(block));
    context.warnings.extend(steady.as_ref().and_then(|steady| assumptions::dropped_harmonic(block, steady)));
    Ok(Box::new(Oscillator { natural, steady }))
}

fn steady(block: &Block, ratio: f64) -> Fallible<Steady> {
    let (stiffness, zeta, force, friction) =
        (block.number("stiffness"), block.number("damping_ratio"), block.curve("force"), block.curve("friction"));
    let period = cycle(block, force.period(), [&friction])?;
    let (resonant, swiftest) =
        (ratio / force.base_order(), ratio * (2.0 * zeta).max(1.0) * period / std::f64::consts::TAU);
    if !(1e-4..=10.0 * limits::ORDER).contains(&swiftest) {
        let message = format!(
            "the natural frequency of `{}` is {} times its speed, which is outside the limits",
            block.name,
            NUMBER.of(ratio)
        );
        Err(block
            .error("speed", message)
            .hint("check the units; far below resonance the displacement is simply `force / stiffness`"))?;
    }
    let kept = block.optional("harmonics");
    let excited = |count: f64| {
        let mut harmonics = force.harmonics(count.min(limits::ORDER) as usize);
        let largest =
            peak(harmonics.iter().map(|harmonic| harmonic.amplitude())).max(0.1 * (force.max() - force.min()));
        harmonics.retain(|harmonic| harmonic.amplitude() > FAINT * largest);
        harmonics
    };
    let mut harmonics = excited(kept.unwrap_or((2.0 * resonant).max(24.0)));
    if harmonics.is_empty() && kept.is_none() && force.as_constant().is_none() {
        harmonics = excited(400.0);
    }
    let has_friction = friction.max() > 0.0;
    let resonance = |order: f64| {
        let message = format!(
            "`{}` is in resonance: order {} of its force meets the natural frequency of {}",
            block.name,
            NUMBER.of(order),
            ANGULAR_SPEED.of(ratio * block.number("speed"))
        );
        let cure = if has_friction {
            "its friction is too weak to bound the motion"
        } else {
            "without damping the motion has no bound"
        };
        Diagnostic::error(block.span, message)
            .hint(format!("{cure}; give a `damping_ratio`, or change the spring, the mass or the speed"))
    };
    if let Some(harmonic) =
        harmonics.iter().find(|harmonic| !has_friction && MAGNIFICATION.of([harmonic.order / ratio, zeta]) > 1e6)
    {
        Err(resonance(harmonic.order))?;
    }
    // Integration cannot tell a free vibration that fits the cycle from the forced one, but the series can.
    let is_tuned =
        zeta < 1e-3 && (resonant - resonant.round()).abs() < 1e-3 && resonant > 0.5 && resonant < limits::ORDER / 2.0;
    let displacement = if !has_friction && (kept.is_some() || is_tuned) {
        let respond = |Harmonic { order, phasor }| {
            let r = order / ratio;
            Harmonic { order, phasor: phasor / Complex::new(1.0 - r * r, 2.0 * zeta * r) / stiffness }
        };
        let all = if kept.is_some() { harmonics.clone() } else { excited((20.0 * resonant).max(200.0)) };
        Curve::from_harmonics(
            force.mean() / stiffness,
            &all.into_iter().map(respond).collect::<Vec<_>>(),
            force.period(),
        )
    } else {
        let force = if kept.is_some() {
            Curve::from_harmonics(force.mean(), &harmonics, force.period())
        } else {
            force.clone()
        };
        // The mean only shifts the motion, and would hide a small vibration.
        let (mean, varying) = (force.mean() / stiffness, force.affine(1.0 / stiffness, -force.mean() / stiffness));
        let system = System::new(ratio, zeta, &varying, &friction.affine(1.0 / stiffness, 0.0), period);
        let state = if varying.peak() == 0.0 { Some(xy(0.0, 0.0)) } else { system.periodic_state(xy(0.0, 0.0)) };
        let arcs = system.trace(state.ok_or_else(|| resonance(resonant.round().max(1.0) * force.base_order()))?);
        let sampler =
            Sampler::new(period).resolving(ratio).breaks(arcs.iter().filter(|arc| arc.is_event).map(|arc| arc.start));
        sampler.fit(0.0, |angle| motion::displacement(&arcs, angle)).affine(1.0, mean)
    };
    Ok(Steady { ratio, harmonics, displacement })
}

impl Solved for Oscillator {
    fn output(&self, block: &Block, _: &Block, name: &str) -> Option<Reading> {
        if name == "natural_frequency" {
            return Some(self.natural.into());
        }
        let Some(Steady { ratio, harmonics, displacement }) = &self.steady else { return Some(block.lacks("speed")) };
        Some(match name {
            "resonance_margin" => {
                let nearest = harmonics.iter().map(|harmonic| (harmonic.order / ratio - 1.0).abs()).reduce(f64::min);
                nearest.ok_or_else(|| Reading::Absent("its force is constant".into())).into()
            }
            "amplitude" => ((displacement.max() - displacement.min()) / 2.0).into(),
            "displacement" => displacement.into(),
            "spring_force" => Reading::Curve(displacement.affine(block.number("stiffness"), 0.0)),
            _ => return None,
        })
    }

    fn provenance(&self, block: &Block, _: &Block, _: &str) -> Provenance {
        Provenance::of(block, true)
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        section.figure(format!("The model of “{}”", block.name), super::report::sketch(block));
    }

    fn report(&self, block: &Block, section: &mut Section) {
        super::report::write(self, block, section);
    }
}
