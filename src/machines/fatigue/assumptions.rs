//! Checks for what a safety against fatigue leaves out, and for factors that seem mistaken.

use super::declaration::{GivenFactors, mode_keyword};
use super::part::StressedPart;
use super::strength::{Cycle, equivalent_stress};
use crate::diagnostic::Diagnostic;
use crate::machines::material::Material;
use crate::phrase::{Phrase, phrase};
use crate::units::Digits;
use crate::units::measure::{NUMBER, STRESS};

/// A mean stress below this share of the endurance limit hardly matters. On Goodman's line, with a
/// slope of about 0.5, it lowers a safety of 4 by less than 10 %.
const NOTICEABLE_MEAN_OF_ENDURANCE: f64 = 0.05;

/// A mean stress below this share of the amplitude hardly changes any safety.
const NOTICEABLE_MEAN_OF_AMPLITUDE: f64 = 0.2;

/// Even a very thin part is not much stronger than a test bar.
const LARGEST_SIZE_FACTOR: f64 = 1.15;

/// Only a hardened or rolled surface adds much strength, and none adds more than this.
const LARGEST_SURFACE_FACTOR: f64 = 3.0;

pub fn warnings(part: &StressedPart, cycles: &[Cycle]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let hint = "the fatigue safety does not cover yielding; lower the stress";
    warnings.extend(
        part.material
            .overload(equivalent_stress(cycles), part.block, hint),
    );

    for cycle in cycles {
        warnings.extend(ignored_mean(part, cycle));
        warnings.extend(part.given_factors[cycle.mode].and_then(inverted_factor));
    }
    warnings
}

/// A warning for a size or surface factor that is too large to be meant. Some handbooks give their
/// reciprocals, or percentages.
fn inverted_factor(given: GivenFactors) -> Option<Diagnostic> {
    let factor = if given.values.size > LARGEST_SIZE_FACTOR {
        given.size
    } else if given.values.surface > LARGEST_SURFACE_FACTOR {
        given.surface
    } else {
        return None;
    };

    let message = phrase!(
        "`{field}` is {factor}, which makes the part that many times as strong as a test bar",
        field = factor.name(),
        factor,
    );
    let hint = "a factor that weakens the part is below 1, as in 0.85";
    Some(factor.warning(message).hint(hint))
}

/// A warning for a noticeable mean stress for which no sensitivity is given.
fn ignored_mean(part: &StressedPart, cycle: &Cycle) -> Option<Diagnostic> {
    let given = part.given_factors[cycle.mode];
    let has_sensitivity = given.is_some_and(|given| given.mean_sensitivity.is_given());
    let is_noticeable = cycle.mean() > NOTICEABLE_MEAN_OF_ENDURANCE * cycle.endurance
        && cycle.mean() > NOTICEABLE_MEAN_OF_AMPLITUDE * cycle.amplitude();
    if has_sensitivity || !is_noticeable {
        return None;
    }

    let message = phrase!(
        "the mean stress of {mean} in {mode} counts for nothing in `{name}`, because \
         `mean_sensitivity` is 0 by default",
        mean = STRESS.of(cycle.mean()),
        mode = cycle.mode.noun(),
        name = part.block.name,
    );
    let hint = phrase!(
        "give `mean_sensitivity` in `{kind}`{suggestion}, and 0 confirms that it does not count",
        kind = mode_keyword(cycle.mode),
        suggestion = suggested_sensitivity(part.material, cycle),
    );
    let span = given.map_or(part.block.span, |given| given.span);
    Some(Diagnostic::warning(span, message).hint(hint))
}

/// The slope of a classical line in the Haigh diagram, which runs from the endurance limit to a
/// static strength of the material.
fn suggested_sensitivity(material: Material, cycle: &Cycle) -> Option<Phrase> {
    let slope_to = |strength: f64| {
        let slope = cycle.mode.von_mises_factor() * cycle.endurance / strength;
        Phrase::rounded(NUMBER.of(slope.min(1.0)), Digits::Decimals(2))
    };

    if let Some(strength) = material.tensile_strength().number() {
        return Some(phrase!(
            "; Goodman's line has {slope}",
            slope = slope_to(strength)
        ));
    }
    let strength = material.yield_strength().number()?;
    Some(phrase!(
        "; Soderberg's line has {slope}",
        slope = slope_to(strength)
    ))
}
