//! The report on the contact force, the contact stress and the drive torque.

use libm::{cos, pow};

use super::charts::{self, ANGLE_TITLE};
use crate::drawing::degrees;
use crate::eval::kind::View;
use crate::machines::cam::contact::Contact;
use crate::machines::cam::declaration::{CamBlock, CamOutput};
use crate::machines::cam::disc::{CURVATURES_UNDER_FACE, CURVATURES_UNDER_ROLLER, Disc};
use crate::machines::cam::dynamics::{HERTZ, JUST_BEFORE};
use crate::machines::cam::lift::{Derivative, Lift};
use crate::machines::cam::motion::Motion;
use crate::machines::cam::solve::Cam;
use crate::machines::material::Material;
use crate::numeric::{Curve, denoised, formula, spaced};
use crate::phrase::{Phrase, listed, phrase};
use crate::report::{Axis, Chart, Item, OutputId, Section, Text, Var, var};
use crate::units::measure::{
    ANGLE, FORCE, INERTIA, LENGTH, MASS, SPEED, STIFFNESS, STRESS, TORQUE, TORSIONAL_STIFFNESS,
};

/// The stretches that a disc carries are given to a tenth of a degree.
const STEPS_PER_DEGREE: f64 = 10.0;

/// A force below this share of its peak is the noise of its fit, and no load.
const NO_LOAD: f64 = 1e-9;

/// A force jumps if it changes by more than this share within [`JUST_BEFORE`].
const FORCE_JUMP: f64 = 1e-6;

/// A lift or an acceleration is [`denoised`] against this many times its size. The worst angle
/// comes from a fitted curve, so it may slightly miss a place where they are truly 0.
const MOTION_NOISE_SCALE: f64 = 1e4;

pub fn write(cam: &Cam, block: CamBlock, section: &mut Section) {
    let forces: Vec<Curve> = cam
        .discs
        .iter()
        .map(|disc| cam.contact_force(disc).clone())
        .collect();
    section.chart(
        charts::of_discs(block, "Contact force", Axis::new("Force N", FORCE), &forces).showing([
            CamOutput::ContactForce,
            CamOutput::MinContactForce,
            CamOutput::MaxContactForce,
        ]),
    );
    if cam.has_conjugate() {
        let sentences = cam
            .discs
            .iter()
            .map(|disc| Text::from(sentence_on_load(cam, disc)));
        section.items.push(Item::List(sentences.collect()));
    } else {
        write_separation_speed(cam, block, section);
    }

    // The worst angle is that of the largest stress, or of the largest force if there is no stress.
    let stress_of = |disc| cam.contact_stress(block, disc).ok();
    let stresses: Vec<Curve> = cam.discs.iter().filter_map(stress_of).collect();
    for (disc, force) in cam.discs.iter().zip(&forces) {
        let (_, worst) = stresses.get(disc.side.index()).unwrap_or(force).extremes();
        if worst.value > 0.0 {
            WorstContact::new(cam, block, disc, worst.angle).write(section);
        }
    }
    if !stresses.is_empty() {
        section.chart(
            charts::of_discs(
                block,
                "Contact stress",
                Axis::new("Stress p", STRESS),
                &stresses,
            )
            .showing([CamOutput::ContactStress, CamOutput::MaxContactStress]),
        );
    }

    section.chart(Chart::of_curve(
        "Torque that drives the camshaft",
        ANGLE_TITLE,
        Axis::new("Torque", TORQUE),
        &cam.drive_torque(),
    ));
}

fn write_separation_speed(cam: &Cam, block: CamBlock, section: &mut Section) {
    let Some(speed) = cam.dynamics.separation_speed(&cam.programme) else {
        return;
    };

    // A follower that is struck has no such output.
    let is_output = cam.first_blow().is_none();
    let output = is_output.then(|| block.output(CamOutput::SeparationSpeed));
    section.showing(output).result(
        "Speed at which the follower starts to lift off, from the worst of the angles where it \
         slows down. The primes are derivatives by the cam angle",
        "n_s == min(sqrt((F_L + F_0 + c * s) / (-m * prime(s, 2))))",
        SPEED.of(speed),
    );
}

/// Where one disc of a conjugate pair carries the load.
fn sentence_on_load(cam: &Cam, disc: &Disc) -> Phrase {
    let name = disc.side.name();
    let stretches = loaded_stretches(cam.contact_force(disc));
    if stretches.is_empty() {
        return phrase!("The {name} carries the load nowhere.", name);
    }
    phrase!(
        "The {name} carries the load {stretches}.",
        name,
        stretches = listed(stretches, "and")
    )
}

/// Each as in "from 0° to 60°".
fn loaded_stretches(force: &Curve) -> Vec<Phrase> {
    let step_count = (force.period().to_degrees() * STEPS_PER_DEGREE).round() as usize;
    let step = force.period() / step_count as f64;
    let least_load = NO_LOAD * force.peak();

    // Each step is judged by its middle.
    let steps: Vec<(f64, bool)> = spaced(0.0, force.period(), step_count)
        .take(step_count)
        .map(|start| (start, force.at(start + step / 2.0) > least_load))
        .collect();

    let mut stretches = Vec::new();
    for run in steps.chunk_by(|(_, one), (_, next)| one == next) {
        let (first_start, is_loaded) = run[0];
        let (last_start, _) = run[run.len() - 1];
        if is_loaded {
            stretches.push(phrase!(
                "from {start} to {end}",
                start = degrees(first_start),
                end = degrees(last_start + step),
            ));
        }
    }
    stretches
}

/// The working of the force and the stress at the worst angle of a disc.
struct WorstContact<'a> {
    cam: &'a Cam,
    block: CamBlock<'a>,
    disc: &'a Disc,
    /// The worst angle, which the text names.
    named_angle: f64,
    /// Where the values are taken. If the force drops at the worst angle, this is just before it.
    angle: f64,
    lift: Lift,
    contact: Contact,
}

impl<'a> WorstContact<'a> {
    fn new(cam: &'a Cam, block: CamBlock<'a>, disc: &'a Disc, named_angle: f64) -> Self {
        let pressing_force = cam.dynamics.pressing_force(disc);
        let force_at = |angle| pressing_force(angle, cam.programme.at(angle));
        let just_before = named_angle - JUST_BEFORE;
        let drops_there = force_at(just_before) > force_at(named_angle) * (1.0 + FORCE_JUMP);
        let angle = if drops_there {
            just_before
        } else {
            named_angle
        };

        let lift = cam.programme.at(angle);
        Self {
            cam,
            block,
            disc,
            named_angle,
            angle,
            lift,
            contact: disc.contacts()(lift),
        }
    }

    fn write(&self, section: &mut Section) {
        let demand = self.write_demand(section);
        let force = self.write_force(&demand, section);
        self.write_stress(&force, section);
    }

    /// One of the disc's curves at this angle, for a step to be compared with. Absent where the
    /// disc does not push: the steps take the magnitude of the demand, and would differ from the
    /// curve.
    fn output_here(&self, output: CamOutput) -> Option<OutputId> {
        let pushes = self.cam.dynamics.pressing_force(self.disc)(self.angle, self.lift) > 0.0;
        let curve = self.block.output_of(self.disc.side, output)?;
        pushes.then(|| curve.at(self.angle))
    }

    /// The force or torque that the follower needs for its inertia, its load and its spring.
    fn write_demand(&self, section: &mut Section) -> Var {
        let Cam {
            motion, dynamics, ..
        } = self.cam;
        let denoised_as = |derivative, value| {
            denoised(
                value,
                MOTION_NOISE_SCALE * self.cam.motion_curve(derivative).scale(),
            )
        };

        let mass = match motion {
            Motion::Translating => var("m", MASS.of(dynamics.mass)),
            Motion::Oscillating => var("J", INERTIA.of(dynamics.mass)),
        };
        let acceleration = self.lift.acceleration * pow(dynamics.speed, 2.0);
        let acceleration = denoised_as(Derivative::Acceleration, acceleration);
        let acceleration = var(
            "ddot(s)",
            motion.measure(Derivative::Acceleration).of(acceleration),
        );

        let force_measure = motion.choose(FORCE, TORQUE);
        let load = var("F_L", force_measure.of(dynamics.load.at(self.angle)));
        let preload = var("F_0", force_measure.of(dynamics.preload));

        // The rate of a torsion spring is per radian, so its travel shows in radians too.
        let rate_measure = motion.choose(STIFFNESS, TORSIONAL_STIFFNESS);
        let travel_measure = motion.choose(LENGTH, ANGLE.shown(&[(0.0, "rad")]));
        let rate = var("c", rate_measure.of(dynamics.spring_rate));
        let travel = denoised_as(Derivative::Lift, dynamics.spring_travel(self.lift));
        let travel = var("s", travel_measure.of(travel));

        let label = phrase!(
            "What the follower needs at {angle}, the worst angle of the {disc}",
            angle = degrees(self.named_angle),
            disc = self.disc.side.name(),
        );
        section.step(
            label,
            "Q",
            force_measure,
            formula!(|m, a, load, preload, c, s| m * a + load + preload + c * s),
            [&mass, &acceleration, &load, &preload, &rate, &travel],
        )
    }

    fn write_force(&self, demand: &Var, section: &mut Section) -> Var {
        let label = "Contact force there";
        let demand = var("abs(Q)", demand.quantity.with(demand.quantity.value.abs()));
        let pressure_angle = var("alpha", ANGLE.of(self.contact.pressure_angle));

        let section = section.showing(self.output_here(CamOutput::ContactForce));
        match self.cam.motion {
            Motion::Translating => {
                let force = formula!(|q, alpha| q / cos(alpha));
                section.step(label, "N", FORCE, force, [&demand, &pressure_angle])
            }
            Motion::Oscillating => {
                let arm_length = self.contact.lever / cos(self.contact.pressure_angle);
                let arm = var("l", LENGTH.of(arm_length));
                let force = formula!(|q, l, alpha| q / (l * cos(alpha)));
                section.step(label, "N", FORCE, force, [&demand, &arm, &pressure_angle])
            }
        }
    }

    /// Writes nothing if the disc has no contact stress.
    fn write_stress(&self, force: &Var, section: &mut Section) {
        let material = Material::named_by(self.block.material);
        let (Some(modulus), Some(poisson)) =
            (material.youngs_modulus().var(), material.poisson().var())
        else {
            return;
        };
        let Ok(width) = self.block.width_of(self.disc.side) else {
            return;
        };
        if self.disc.follower.is_knife_edge() {
            return;
        }

        let curvature = self.write_curvature_sum(section);
        let width = var("b", LENGTH.of(width));
        section
            .showing(self.output_here(CamOutput::ContactStress))
            .step(
                "Contact stress there",
                "p",
                STRESS.shown(&[(0.0, "MPa")]),
                HERTZ,
                [force, &modulus, &curvature, &width, &poisson],
            );
    }

    fn write_curvature_sum(&self, section: &mut Section) -> Var {
        let label = "Sum of the curvatures there";
        let unit = charts::curvature_unit();
        let profile = var("rho", LENGTH.of(self.disc.curvature_radius(self.contact)));
        let Some(roller_radius) = self.disc.follower.roller_radius else {
            return section.step(label, "kappa", unit, CURVATURES_UNDER_FACE, [&profile]);
        };

        let roller = var("r_r", LENGTH.of(roller_radius));
        let radii = [&profile, &roller];
        section.step(label, "kappa", unit, CURVATURES_UNDER_ROLLER, radii)
    }
}
