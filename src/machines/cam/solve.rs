//! From a `cam` block to its discs, and what they do to the follower.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use super::contact::Follower;
use super::contour::{self, Lamina};
use super::declaration::{CamBlock, ConjugateBlock, Rotation};
use super::disc::{Disc, Side};
use super::dynamics::{Dynamics, HERTZ};
use super::lift::Derivative;
use super::motion::Motion;
use super::programme::Programme;
use super::sizing::{self, Fault, Limits};
use super::{inspection, segments};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::Reading;
use crate::machines::checks::cycle;
use crate::machines::material::Material;
use crate::numeric::{Curve, denoised};
use crate::phrase::phrase;
use crate::units::measure::{ANGLE, LENGTH};

/// The tolerance of the outline that gives the mass, as a share of the base radius. The mass is
/// about as exact.
const BODY_TOLERANCE: f64 = 1e-6;

/// An eccentricity is [`denoised`] against this many base radii. What that turns into 0 is within
/// [`BODY_TOLERANCE`], so the outline could not tell it from 0.
const ECCENTRICITY_NOISE_SCALE: f64 = 1e4;

pub struct Cam {
    pub motion: Motion,
    pub programme: Programme,
    /// The cam, and its conjugate if it has one.
    pub discs: Vec<Disc>,
    pub dynamics: Dynamics,
    /// One for each [`Side`].
    caches: [Cache; 2],
}

/// What several outputs of a disc need, worked out when the first is read.
#[derive(Default)]
struct Cache {
    lamina: OnceLock<Lamina>,
    contact_force: OnceLock<Curve>,
}

/// The mass properties of one disc.
pub struct Body {
    pub mass: f64,
    pub inertia: f64,
    pub eccentricity: f64,
}

/// It adds to `warnings` as it goes, so that those about the first disc are shown even if the
/// conjugate has an error.
pub fn cam(block: CamBlock, warnings: &mut Vec<Diagnostic>) -> Fallible<Cam> {
    let programme = segments::programme(block)?;

    let first = first_disc(block, &programme)?;
    let mut discs = vec![first];
    if let Some(conjugate) = block.conjugate() {
        discs.push(conjugate_disc(block, conjugate, &programme, first)?);
    }
    for disc in &discs {
        warnings.extend(inspection::inspect(block, &programme, disc)?);
    }

    Ok(Cam {
        motion: block.follower().motion(),
        dynamics: dynamics(block, &programme)?,
        programme,
        discs,
        caches: Default::default(),
    })
}

fn first_disc(block: CamBlock, programme: &Programme) -> Fallible<Disc> {
    let follower = block.follower();
    let mut disc = Disc {
        side: Side::First,
        follower: Follower {
            roller_radius: if follower.is_flat() {
                None
            } else {
                follower.roller_radius()
            },
            offset: follower.offset(),
            pivot_distance: follower.pivot_distance(),
            arm_length: follower.arm_length().unwrap_or(0.0),
        },
        base_radius: block.base_radius().unwrap_or(0.0),
        base_lift: programme.lowest,
        sense: match block.rotation() {
            Rotation::CounterClockwise => 1.0,
            Rotation::Clockwise => -1.0,
        },
    };

    if !block.base_radius.is_given() {
        disc.base_radius = sized_base(block, programme, disc)?;
    }
    Ok(disc)
}

/// It has the dimensions of the first disc, but for those that it gives itself.
fn conjugate_disc(
    block: CamBlock,
    conjugate: ConjugateBlock,
    programme: &Programme,
    first: Disc,
) -> Fallible<Disc> {
    let mut disc = Disc {
        side: Side::Conjugate,
        follower: Follower {
            roller_radius: conjugate.roller_radius().or(first.follower.roller_radius),
            offset: conjugate.offset().unwrap_or(first.follower.offset),
            pivot_distance: first.follower.pivot_distance,
            arm_length: conjugate.arm_length().unwrap_or(first.follower.arm_length),
        },
        base_radius: conjugate.base_radius().unwrap_or(first.base_radius),
        base_lift: programme.highest,
        sense: first.sense,
    };

    let is_open = !block.base_radius.is_given() && !conjugate.base_radius.is_given();
    if is_open && sizing::breaks_a_limit(limits(block), programme, &disc) {
        disc.base_radius = sized_base(block, programme, disc)?;
    }
    Ok(disc)
}

fn limits(block: CamBlock) -> Limits {
    Limits {
        pressure_angle: block.pressure_angle_limit(),
        curvature_radius: block.curvature_radius_limit(),
        cutter_radius: block.cutter_radius(),
    }
}

/// The base radius for a disc that the spec gives none.
fn sized_base(block: CamBlock, programme: &Programme, disc: Disc) -> Fallible<f64> {
    let error = |fault| match fault {
        Fault::NoLimit => no_limit(block, disc.follower),
        Fault::AlwaysMet => block
            .base_radius
            .missing("because its limits hold for any base circle")
            .hint("add `base_radius`, or a tighter limit"),
        Fault::NeverMet { nearest } => limits_never_met(block, programme, &nearest),
    };
    sizing::smallest_base(limits(block), programme, disc).map_err(|fault| error(fault).into())
}

fn no_limit(block: CamBlock, follower: Follower) -> Diagnostic {
    let hint = if follower.is_flat() {
        "add `base_radius`, or `curvature_radius_limit`"
    } else {
        "add `base_radius`, or `pressure_angle_limit` or `curvature_radius_limit`"
    };
    let error = block.base_radius.missing("or a limit to size it by");
    error.hint(hint)
}

fn limits_never_met(block: CamBlock, programme: &Programme, nearest: &Disc) -> Diagnostic {
    let message = phrase!(
        "no base circle of `{name}` meets its limits",
        name = block.name
    );
    let hint = phrase!(
        "the nearest is {base}, with a pressure angle of {angle} and a smallest radius of \
         {radius}; relax a limit, or change the follower or the spans",
        base = LENGTH.of(nearest.base_radius),
        angle = ANGLE.of(nearest.max_pressure_angle(programme).value),
        radius = LENGTH.of(nearest.sharpest(programme).value.max(0.0)),
    );
    Diagnostic::error(block.span, message).hint(hint)
}

fn dynamics(block: CamBlock, programme: &Programme) -> Fallible<Dynamics> {
    let follower = block.follower();
    let mass = follower
        .motion()
        .choose(follower.mass(), follower.inertia());
    let load = follower.load();
    Ok(Dynamics {
        speed: block.speed(),
        mass: mass.unwrap_or(0.0),
        period: cycle(&block, TAU, [&load])?,
        load,
        spring_rate: follower.spring_rate(),
        preload: follower.spring_preload(),
        lowest_lift: programme.lowest,
    })
}

impl Cam {
    pub fn disc(&self, side: Side) -> &Disc {
        &self.discs[side.index()]
    }

    pub fn has_conjugate(&self) -> bool {
        self.discs.len() > 1
    }

    /// The first angle at which a follower with mass is struck, so that the force has no bound.
    pub fn first_blow(&self) -> Option<f64> {
        let impact = self.programme.first_impact()?;
        self.dynamics.has_mass().then_some(impact.angle)
    }

    /// The lift, or one of its derivatives by time.
    pub fn motion_curve(&self, derivative: Derivative) -> Curve {
        let time_factor = derivative.time_factor(self.dynamics.speed);
        self.programme
            .curve(|lift| lift.get(derivative) * time_factor)
    }

    pub fn pitch_radius(&self, disc: &Disc) -> Curve {
        let contact_at = disc.contacts();
        self.programme.curve(|lift| contact_at(lift).reach)
    }

    pub fn pressure_angle(&self, disc: &Disc) -> Curve {
        let contact_at = disc.contacts();
        self.programme
            .curve(|lift| contact_at(lift).pressure_angle)
            .never_negative()
    }

    /// For a single cam it is negative where the follower would lift off. For a disc of a pair it
    /// is 0 there, as the other disc takes over.
    pub fn contact_force(&self, disc: &Disc) -> &Curve {
        let Self {
            dynamics,
            programme,
            ..
        } = self;
        self.caches[disc.side.index()]
            .contact_force
            .get_or_init(|| {
                if self.has_conjugate() {
                    dynamics
                        .curve(programme, dynamics.pressing_force(disc))
                        .never_negative()
                } else {
                    dynamics.curve(programme, dynamics.signed_force(disc))
                }
            })
    }

    /// The stress, or what to answer for an output that needs it.
    pub fn contact_stress(&self, block: CamBlock, disc: &Disc) -> Result<Curve, Reading> {
        let material = Material::named_by(block.material);
        let modulus = material.youngs_modulus().get()?;
        let poisson = material.poisson().get()?;
        let width = block.width_of(disc.side)?;
        if disc.follower.is_knife_edge() {
            return Err(Reading::Absent("it has no bound under a knife edge".into()));
        }

        let contact_at = disc.contacts();
        let force_at = self.dynamics.pressing_force(disc);
        let stress_at = |angle, lift| {
            let curvature = disc.curvature_sum(contact_at(lift));
            HERTZ.of([force_at(angle, lift), modulus, curvature, width, poisson])
        };
        Ok(self
            .dynamics
            .curve(&self.programme, stress_at)
            .never_negative())
    }

    /// By virtual work, a force on the follower times the lift's slope is a torque on the shaft.
    pub fn load_torque(&self) -> Curve {
        self.dynamics.curve(&self.programme, |angle, lift| {
            -self.dynamics.resistance(angle, lift) * lift.velocity
        })
    }

    pub fn drive_torque(&self) -> Curve {
        self.dynamics.curve(&self.programme, |angle, lift| {
            self.dynamics.demand(angle, lift) * lift.velocity
        })
    }

    pub fn reduced_inertia(&self) -> Curve {
        self.programme
            .curve(|lift| self.dynamics.mass * lift.velocity * lift.velocity)
            .never_negative()
    }

    /// The mass properties, or what to answer for an output that needs them.
    pub fn body(&self, block: CamBlock, disc: &Disc) -> Result<Body, Reading> {
        let density = Material::named_by(block.material).density().get()?;
        let mass_per_area = density * block.width_of(disc.side)?;

        let lamina = self.caches[disc.side.index()].lamina.get_or_init(|| {
            let tolerance = BODY_TOLERANCE * disc.base_radius;
            let profile = contour::profile(disc, &self.programme, tolerance);
            Lamina::of(&profile, block.bore().unwrap_or(0.0))
        });
        let eccentricity = lamina.first_moment.norm() / lamina.area;
        Ok(Body {
            mass: mass_per_area * lamina.area,
            inertia: mass_per_area * lamina.polar_moment,
            eccentricity: denoised(eccentricity, ECCENTRICITY_NOISE_SCALE * disc.base_radius),
        })
    }
}
