//! Checks that a beam is elastic, slender, light, bent only a little, and loaded slowly.

use libm::pow;

use super::bending::Bending;
use super::declaration::{BeamBlock, FORCE_PER_LENGTH};
use super::effect::{Effect, Place, Plane};
use super::read;
use super::sections::CrossSection;
use super::solve::Beam;
use super::statics::{Action, Statics};
use crate::diagnostic::{Diagnostic, Topic};
use crate::eval::kind::Input;
use crate::machines::material::Material;
use crate::numeric::{GAUSS, Harmonic, peak, polynomial};
use crate::phrase::{Phrase, listed, phrase};
use crate::units::Digits;
use crate::units::measure::{ANGLE, FORCE, FREQUENCY, LENGTH, NUMBER, PERCENT, TORQUE};

/// The share from which an effect that is left out matters.
const NOTICEABLE: f64 = 0.2;
/// At this slope, in radians, the curvature is out by 6 %.
const STEEPEST: f64 = 0.2;
/// E / (κ G), with E / G = 2.6 for a metal, and the share κ = 0.85 of a solid section that carries
/// the shear.
const SHEAR_COMPLIANCE: f64 = 2.6 / 0.85;

const GRAVITY: f64 = 9.80665;
/// A spread load of more than this share of the beam's own weight is taken to include it.
const INCLUDES_WEIGHT: f64 = 0.5;
/// A force within this share of a carried weight is taken to be that weight, rounded.
const MATCHES_WEIGHT: f64 = 0.1;
/// A force this many metres from a mass is off it only by rounding.
const AT_THE_MASS: f64 = 1e-9;
/// The intervals of each segment at which the moment of the weights is sampled.
const WEIGHT_INTERVALS: usize = 8;

/// The harmonics of a load that are compared with the first natural frequency.
const HARMONICS: usize = 24;
/// So much damping is assumed, which bounds the magnification at a resonance.
const DAMPING_RATIO: f64 = 0.02;

pub fn warnings(block: BeamBlock, beam: &Beam) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    warnings.extend(overloaded(block, beam));
    warnings.extend(steep(block, beam));
    warnings.extend(stubby(block, beam));
    warnings.extend(heavy(block, beam));
    warnings.extend(
        block
            .load_sizes()
            .find_map(|load| fast_load(block, beam, load)),
    );
    warnings
}

fn overloaded(block: BeamBlock, beam: &Beam) -> Option<Diagnostic> {
    let stress = beam.largest(block, Effect::Stress).ok()?.value;
    let hint = "the beam is taken to stay elastic; make it stronger";
    Material::named_by(block.material).overload(stress, &block, hint)
}

fn steep(block: BeamBlock, beam: &Beam) -> Option<Diagnostic> {
    let worst = beam.largest(block, Effect::Deflection).ok()?;
    let bending = Bending::at(beam, worst.angle);
    let slopes = gauss_points(beam).map(|(place, _)| bending.resultant(Effect::Slope, place));
    let slope = peak(slopes);
    if slope <= STEEPEST {
        return None;
    }

    let message = phrase!(
        "`{name}` bends to a slope of {slope}, but its method holds only for small deflections",
        name = block.name,
        slope = ANGLE.of(slope),
    );
    let hint = "check the units of its loads and its section, or make it stiffer";
    Some(Diagnostic::warning(block.span, message).hint(hint))
}

/// A warning if shear would add much to the deflection. That is judged by the work of the shear
/// forces beside that of the moments.
fn stubby(block: BeamBlock, beam: &Beam) -> Option<Diagnostic> {
    let worst = beam.largest_if_any(block, Effect::Deflection)?;
    let bending = Bending::at(beam, worst.angle);

    // Both leave out the factor 1 / (2 E), which cancels in their ratio.
    let mut bending_work = 0.0;
    let mut shear_work = 0.0;
    for (place, length) in gauss_points(beam) {
        let section = beam.section_at(place)?;
        let second_moments = section.second_moments.as_ref().ok()?;
        let [in_xy, in_xz] = Plane::BOTH.map(|plane| {
            let moment = bending.component(Effect::Moment, plane, place);
            moment * moment / second_moments[plane.index()]
        });
        bending_work += length * (in_xy + in_xz);

        let shear = bending.resultant(Effect::Shear, place);
        shear_work += length * SHEAR_COMPLIANCE * pow(shear, 2.0) / section.area?;
    }

    (shear_work > NOTICEABLE * bending_work).then(|| {
        let share = PERCENT.of(shear_work / bending_work);
        let message = phrase!(
            "`{name}` is so short that shear, which is left out, adds about {share} to its \
             deflection",
            name = block.name,
            share = Phrase::rounded(share, Digits::Decimals(0)),
        );
        let hint = "allow for that in its deflection and its frequencies; if only its stresses \
                    matter, give it no `youngs_modulus`";
        Diagnostic::warning(block.span, message).hint(hint)
    })
}

/// Gauss's points along the beam, each with the length that it stands for.
fn gauss_points(beam: &Beam) -> impl Iterator<Item = (Place, f64)> {
    beam.widths().enumerate().flat_map(|(segment, width)| {
        GAUSS.map(|(node, weight)| {
            let offset = node * width;
            (Place { segment, offset }, weight * width)
        })
    })
}

/// A warning if the weights that the spec does not give as loads would bend the beam noticeably.
fn heavy(block: BeamBlock, beam: &Beam) -> Option<Diagnostic> {
    let from_loads = beam.largest_if_any(block, Effect::Moment)?.value;
    let weights = weights_left_out(block, beam);
    let from_weights = largest_moment(beam, &weights);

    (from_weights > NOTICEABLE * from_loads).then(|| {
        let message = phrase!(
            "the weight of `{name}` and of what it carries is left out, but bends it with \
             {from_weights}, beside {from_loads} from its loads",
            name = block.name,
            from_weights = TORQUE.of(from_weights),
            from_loads = TORQUE.of(from_loads),
        );
        let hint = phrase!(
            "give each as a `load` of its own: {weights}; if the beam stands upright, give them \
             as 0",
            weights = listed(weights.iter().map(Weight::describe), "and"),
        );
        Diagnostic::warning(block.span, message).hint(hint)
    })
}

#[derive(Clone, Copy)]
enum Weight<'a> {
    /// That of the beam itself, per length.
    Own {
        section: &'a CrossSection,
        size: f64,
    },
    Carried {
        at: f64,
        size: f64,
    },
}

impl Weight<'_> {
    fn as_load(&self) -> (Action, f64) {
        match *self {
            Self::Own { section, size } => {
                let CrossSection { from, to, .. } = *section;
                (Action::Spread { from, to }, size)
            }
            Self::Carried { at, size } => (Action::Force(at), size),
        }
    }

    /// Whether a constant load of this magnitude is meant to be this weight. A load of 0 is how a
    /// spec says that the beam is upright, so that the weight does not bend it.
    fn is_given_by(&self, action: Action, load: f64) -> bool {
        match (*self, action) {
            // A spread load may hold the beam's own weight among others.
            (Self::Own { section, size }, Action::Spread { from, to }) => {
                let overlaps = from < section.to && to > section.from;
                overlaps && (load == 0.0 || load > INCLUDES_WEIGHT * size)
            }
            // A gear or a pulley has its working force at the same place, so the weight must be a
            // load of its own.
            (Self::Carried { at, size }, Action::Force(place)) => {
                let is_there = (place - at).abs() < AT_THE_MASS;
                is_there && (load == 0.0 || (load / size - 1.0).abs() < MATCHES_WEIGHT)
            }
            _ => false,
        }
    }

    /// How to give it as a load.
    fn describe(&self) -> Phrase {
        match *self {
            Self::Own { section, size } => phrase!(
                "{size} from {from} to {to}",
                size = FORCE_PER_LENGTH.of(size),
                from = LENGTH.of(section.from),
                to = LENGTH.of(section.to),
            ),
            Self::Carried { at, size } => {
                phrase!("{size} at {at}", size = FORCE.of(size), at = LENGTH.of(at))
            }
        }
    }
}

/// The weights of the sections and of the carried masses, but for those that a load gives.
fn weights_left_out<'a>(block: BeamBlock, beam: &'a Beam) -> Vec<Weight<'a>> {
    let mut weights = Vec::new();
    let masses_per_length = beam.sections.masses_per_length(block).unwrap_or_default();
    for (section, mass) in beam.sections.all().iter().zip(masses_per_length) {
        let size = GRAVITY * mass;
        weights.push(Weight::Own { section, size });
    }
    weights.extend(block.points_with_mass().map(|point| Weight::Carried {
        at: point.at(),
        size: GRAVITY * point.mass(),
    }));

    for load in read::loads(block) {
        if let Some(size) = load.size.as_constant() {
            weights.retain(|weight| !weight.is_given_by(load.action, size.abs()));
        }
    }
    weights
}

/// The largest bending moment from the weights alone, with gravity along y.
fn largest_moment(beam: &Beam, weights: &[Weight]) -> f64 {
    let second_moment = |x| beam.sections.second_moment_or_one(Plane::Xy, x);
    let statics = Statics::new(beam.stations.clone(), &beam.supports, second_moment);
    let loads: Vec<(Action, f64)> = weights.iter().map(Weight::as_load).collect();
    let segments = statics.respond(&loads).segments;

    let moment_at = |place: Place| polynomial::value(&segments[place.segment].moment, place.offset);
    peak(beam.places(WEIGHT_INTERVALS).map(moment_at))
}

/// A warning if the beam's inertia would magnify a harmonic of a load. Only a load that comes from
/// a machine says how fast it varies.
fn fast_load(block: BeamBlock, beam: &Beam, load: Input) -> Option<Diagnostic> {
    let signal = load.signal()?;
    let pace = signal.provenance.paces().first()?;
    let natural_frequency = *beam.frequencies(block).as_ref().ok()?.first()?;

    // The magnification of one mass on a spring is 1 + r² / (1 − r²), where r is the frequency of
    // the load over the natural one.
    let added_by = |harmonic: &Harmonic| {
        let ratio_squared = pow(harmonic.order * pace.speed / natural_frequency, 2.0);
        let detuning = (1.0 - ratio_squared).abs().max(2.0 * DAMPING_RATIO);
        harmonic.amplitude() * (ratio_squared / detuning)
    };
    let harmonics = signal.curve.harmonics(HARMONICS).into_iter();
    let strongest = harmonics
        .max_by(|a, b| added_by(a).total_cmp(&added_by(b)))
        .filter(|harmonic| added_by(harmonic) > NOTICEABLE * signal.curve.peak())?;

    let message = phrase!(
        "this load does not vary slowly: its order {order} from `{source}` has {frequency}, and \
         `{name}` has a natural frequency of {natural_frequency}",
        order = NUMBER.of(strongest.order),
        source = pace.machine,
        frequency = FREQUENCY.of(strongest.order * pace.speed),
        name = block.name,
        natural_frequency = FREQUENCY.of(natural_frequency),
    );
    let hint = "make the beam stiffer, or find the magnified load with an `oscillator`";
    Some(load.warning(message).hint(hint).about(Topic::MarkedText))
}
