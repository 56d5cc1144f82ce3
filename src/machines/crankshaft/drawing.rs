//! The sheet with the drawing of a crankshaft: its two views and its notes.

use super::declaration::CrankshaftBlock;
use super::layout::{Layout, Weight};
use super::loads::Model;
use super::solve::Crankshaft;
use super::{end_view, side_view};
use crate::drawing::{Scene, Sheet, degrees, radius};
use crate::machines::material::Material;
use crate::phrase::{Argument, Phrase, joined, phrase};
use crate::units::measure::MASS;

/// Without a density, the weights are drawn in steel.
const DENSITY_OF_STEEL: f64 = 7850.0;

/// Between the two views, on paper.
const VIEW_GAP: f64 = 6.0;

pub fn sheet(shaft: &Crankshaft, block: CrankshaftBlock, model: &Model) -> Sheet {
    let material = Material::named_by(block.material);
    let density = material.density().number().unwrap_or(DENSITY_OF_STEEL);
    let layout = Layout::new(model, block.balance.solution(), density);

    let file_name = block.name.to_string();
    let title = phrase!("Crankshaft “{name}”", name = block.name);
    let mut sheet = Sheet::new(file_name, title, layout.length(), |scale| {
        views(&layout, scale)
    });
    sheet.material = material.name().to_phrase();
    sheet.mass = shaft.mass(block, model.engine).ok();
    sheet.notes = notes(&layout);
    sheet
}

fn views(layout: &Layout, scale: f64) -> Scene {
    let side = side_view::draw(layout, scale).lettered();
    let end = end_view::draw(layout, scale).lettered();

    // A long shaft needs the whole width for itself.
    let is_too_wide = width(&side) + VIEW_GAP + width(&end) > Sheet::WIDTH;
    if is_too_wide && layout.throws.len() > 2 {
        side.above(end, VIEW_GAP)
    } else {
        side.beside(end, VIEW_GAP)
    }
}

fn width(view: &Scene) -> f64 {
    let (low, high) = view.bounds();
    high.x - low.x
}

fn notes(layout: &Layout) -> Vec<Phrase> {
    let mut notes = vec![
        Phrase::from(
            "The output is on the right, and the end view is from the left. An angle over a pin \
             says how far it trails the first.",
        ),
        Phrase::from(
            "The webs' outline is schematic, but for width and thickness. The oil hole's angle \
             counts from the outward direction.",
        ),
    ];

    if layout.weights().next().is_some() {
        notes.push(phrase!(
            "Counterweights: sectors as thick as a web, with their mass centred at {radius}. Any \
             such shape serves.",
            radius = radius(layout.weight_radius)
        ));
    }
    notes.extend(web_weights_note(&layout.web_weights));
    if !layout.end_weights.is_empty() {
        notes.push(phrase!(
            "In the end planes, in phantom lines: {weights}.",
            weights = joined(layout.end_weights.iter().map(description), "; ")
        ));
    }
    notes
}

fn web_weights_note(weights: &[Weight]) -> Option<Phrase> {
    let first = weights.first()?;
    if weights.iter().all(|weight| weight.mass == first.mass) {
        return Some(phrase!(
            "On each web: {mass} opposite the pin, over {arc}.",
            mass = MASS.of(first.mass),
            arc = degrees(2.0 * first.half_angle),
        ));
    }

    // The two weights of a throw are alike.
    let one_for_each_throw = weights.iter().step_by(2);
    Some(phrase!(
        "On each web: {weights}.",
        weights = joined(one_for_each_throw.map(description), "; ")
    ))
}

fn description(weight: &Weight) -> Phrase {
    phrase!(
        "{mass} at {angle} over {arc}",
        mass = MASS.of(weight.mass),
        angle = degrees(weight.placement.trailing_angle()),
        arc = degrees(2.0 * weight.half_angle),
    )
}
