//! The step between values that come without angles.

use super::source::Data;
use crate::data::Problem;
use crate::phrase::phrase;

/// A step is round if it is a whole number of these parts of a degree.
const PARTS_OF_A_DEGREE: f64 = 1000.0;

/// How far rounding may take that number from a whole one.
const PART_ROUNDING: f64 = 1e-6;

/// From this many steps on, a power of two or a multiple of 100 is round too, as the count of an
/// encoder is.
const FEWEST_ENCODER_STEPS: usize = 64;

/// The step depends on whether the last value starts the next period. Where that is in doubt, a
/// warning says how it was taken.
pub fn even_step(data: &Data, period: f64, warnings: &mut Vec<Problem>) -> f64 {
    let repeats_first = data
        .repeats_first
        .unwrap_or_else(|| seems_to_repeat_first(data, period, warnings));
    let step_count = data.values.len() - usize::from(repeats_first);
    period / step_count.max(1) as f64
}

/// Guesses from two signs: whether the steps come out round, and whether the ends agree. Over 360°,
/// 37 values that end as they start give steps of 10° only if the last repeats the first.
fn seems_to_repeat_first(data: &Data, period: f64, warnings: &mut Vec<Problem>) -> bool {
    let count = data.values.len();
    let is_round_if_repeated = has_round_steps(period, count - 1);
    let is_round_otherwise = has_round_steps(period, count);
    if is_round_otherwise && !is_round_if_repeated {
        return false;
    }

    let first = data.values[0];
    let last = data.values[count - 1];
    let steps_say_so = is_round_if_repeated && !is_round_otherwise;
    let values_say_so = count > 2 && data.ends_agree(first, last);
    if steps_say_so && values_say_so {
        return true;
    }

    // One sign alone leaves a doubt, and then only the very same value counts as a repeat.
    let repeats_first = count > 2 && first == last;
    if steps_say_so || values_say_so {
        let message = if repeats_first {
            phrase!(
                "the last of the {count} values is taken to repeat the first",
                count
            )
        } else {
            phrase!(
                "the last of the {count} values is taken to be a point of its own",
                count
            )
        };
        let hint = "settle it with `repeats_first = true` or `repeats_first = false`";
        warnings.push(Problem::new(message, hint));
    }
    repeats_first
}

fn has_round_steps(period: f64, step_count: usize) -> bool {
    let parts = period.to_degrees() * PARTS_OF_A_DEGREE / step_count as f64;
    let is_round_in_degrees = (parts - parts.round()).abs() < PART_ROUNDING;
    let is_round_count = step_count.is_power_of_two() || step_count.is_multiple_of(100);
    is_round_in_degrees || (step_count >= FEWEST_ENCODER_STEPS && is_round_count)
}
