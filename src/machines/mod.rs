//! The kinds of block. Each is one folder, and one line in the registry.

mod balance;
mod beam;
mod cam;
mod checks;
mod crankshaft;
mod curve;
mod document;
mod driveline;
mod engine;
mod fatigue;
mod flywheel;
mod gears;
mod linkage;
mod literature;
mod material;
mod oscillator;
mod pace;
mod tube;

use crate::eval::schema::Machine;

pub static ALL: &[&Machine] = &[
    &document::MACHINE,
    &material::MACHINE,
    &curve::MACHINE,
    &flywheel::MACHINE,
    &linkage::MACHINE,
    &gears::MACHINE,
    &cam::MACHINE,
    &driveline::MACHINE,
    &oscillator::MACHINE,
    &beam::MACHINE,
    &engine::MACHINE,
    &balance::MACHINE,
    &fatigue::MACHINE,
    &crankshaft::MACHINE,
];
