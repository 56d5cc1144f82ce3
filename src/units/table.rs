//! The units that a spec may use.

use std::f64::consts::{PI, TAU};

use super::dimension::Flavour;
use super::measure::{
    ANGLE, ENERGY, FORCE, LENGTH, MASS, NUMBER, POWER, SPEED, STRESS, TEMPERATURE, TIME, TORQUE,
    VOLUME,
};
use super::{Count, Dimension, Measure};

pub struct Entry {
    /// The spellings. The first is the one that results are written with.
    pub names: &'static [&'static str],
    /// The size in coherent SI.
    pub scale: f64,
    pub dimension: Dimension,
    /// What it counts, if it is the unit of a speed or an angle.
    pub count: Count,
    is_watts: bool,
}

impl Entry {
    const fn counting(self, count: Count) -> Self {
        Self { count, ..self }
    }

    /// Whether it is made of joules or watts, and so tells an energy from a torque.
    pub fn is_of_energy(&self) -> bool {
        self.dimension.flavour == Flavour::Energy || self.is_watts
    }
}

const fn unit(names: &'static [&'static str], scale: f64, measure: Measure) -> Entry {
    Entry {
        names,
        scale,
        dimension: measure.dimension,
        count: Count::Radians,
        is_watts: false,
    }
}

const fn watts(names: &'static [&'static str], scale: f64) -> Entry {
    Entry {
        is_watts: true,
        ..unit(names, scale, POWER)
    }
}

/// The place in [`TABLE`] of the unit that goes by this name.
pub fn index_of(name: &str) -> Option<u8> {
    let index = TABLE.iter().position(|entry| entry.names.contains(&name))?;
    Some(index as u8)
}

// These sizes are exact, by the definitions of the units.
const GRAVITY: f64 = 9.80665;
const INCH: f64 = 0.0254;
const POUND: f64 = 0.45359237;
const POUND_FORCE: f64 = POUND * GRAVITY;

/// Units of one dimension stand together, which is how `mechc explain units` groups them.
pub static TABLE: &[Entry] = &[
    unit(&["m"], 1.0, LENGTH),
    unit(&["km"], 1e3, LENGTH),
    unit(&["dm"], 1e-1, LENGTH),
    unit(&["cm"], 1e-2, LENGTH),
    unit(&["mm"], 1e-3, LENGTH),
    unit(&["µm", "μm", "um"], 1e-6, LENGTH),
    unit(&["nm"], 1e-9, LENGTH),
    unit(&["in", "inch"], INCH, LENGTH),
    unit(&["ft"], 12.0 * INCH, LENGTH),
    unit(&["kg"], 1.0, MASS),
    unit(&["g"], 1e-3, MASS),
    unit(&["mg"], 1e-6, MASS),
    unit(&["t", "Mg"], 1e3, MASS),
    unit(&["lb", "lbm"], POUND, MASS),
    unit(&["oz"], POUND / 16.0, MASS),
    unit(&["slug"], POUND_FORCE / (12.0 * INCH), MASS),
    unit(&["s"], 1.0, TIME),
    unit(&["ms"], 1e-3, TIME),
    unit(&["µs", "μs", "us"], 1e-6, TIME),
    unit(&["ns"], 1e-9, TIME),
    unit(&["min"], 60.0, TIME),
    unit(&["h"], 3600.0, TIME),
    unit(&["K"], 1.0, TEMPERATURE),
    unit(&["rad"], 1.0, ANGLE),
    unit(&["mrad"], 1e-3, ANGLE),
    unit(&["µrad", "μrad", "urad"], 1e-6, ANGLE),
    unit(&["deg", "°", "º"], PI / 180.0, ANGLE),
    unit(&["rev"], TAU, ANGLE).counting(Count::Revolutions),
    unit(&["rpm"], TAU / 60.0, SPEED).counting(Count::Revolutions),
    unit(&["Hz"], TAU, SPEED).counting(Count::Cycles),
    unit(&["kHz"], TAU * 1e3, SPEED).counting(Count::Cycles),
    unit(&["MHz"], TAU * 1e6, SPEED).counting(Count::Cycles),
    unit(&["%"], 1e-2, NUMBER),
    unit(&["N"], 1.0, FORCE),
    unit(&["mN"], 1e-3, FORCE),
    unit(&["cN"], 1e-2, FORCE),
    unit(&["daN"], 10.0, FORCE),
    unit(&["kN"], 1e3, FORCE),
    unit(&["MN"], 1e6, FORCE),
    unit(&["GN"], 1e9, FORCE),
    unit(&["kp"], GRAVITY, FORCE),
    unit(&["Mp"], GRAVITY * 1e3, FORCE),
    unit(&["kgf"], GRAVITY, FORCE),
    unit(&["gf"], GRAVITY * 1e-3, FORCE),
    unit(&["tf"], GRAVITY * 1e3, FORCE),
    unit(&["lbf"], POUND_FORCE, FORCE),
    unit(&["kip"], POUND_FORCE * 1e3, FORCE),
    unit(&["Nm"], 1.0, TORQUE),
    unit(&["Nmm"], 1e-3, TORQUE),
    unit(&["Ncm"], 1e-2, TORQUE),
    unit(&["daNm"], 10.0, TORQUE),
    unit(&["mNm"], 1e-3, TORQUE),
    unit(&["kNm"], 1e3, TORQUE),
    unit(&["MNm"], 1e6, TORQUE),
    unit(&["kpm"], GRAVITY, TORQUE),
    unit(&["J"], 1.0, ENERGY),
    unit(&["mJ"], 1e-3, ENERGY),
    unit(&["kJ"], 1e3, ENERGY),
    unit(&["MJ"], 1e6, ENERGY),
    unit(&["GJ"], 1e9, ENERGY),
    unit(&["Wh"], 3.6e3, ENERGY),
    unit(&["kWh"], 3.6e6, ENERGY),
    watts(&["W"], 1.0),
    watts(&["mW"], 1e-3),
    watts(&["kW"], 1e3),
    watts(&["MW"], 1e6),
    watts(&["GW"], 1e9),
    unit(&["hp"], 550.0 * 12.0 * INCH * POUND_FORCE, POWER),
    unit(&["PS"], 75.0 * GRAVITY, POWER),
    unit(&["Pa"], 1.0, STRESS),
    unit(&["mPa"], 1e-3, STRESS),
    unit(&["hPa"], 1e2, STRESS),
    unit(&["kPa"], 1e3, STRESS),
    unit(&["MPa"], 1e6, STRESS),
    unit(&["GPa"], 1e9, STRESS),
    unit(&["bar"], 1e5, STRESS),
    unit(&["mbar"], 1e2, STRESS),
    unit(&["atm"], 101_325.0, STRESS),
    unit(&["psi"], POUND_FORCE / (INCH * INCH), STRESS),
    unit(&["ksi"], 1e3 * POUND_FORCE / (INCH * INCH), STRESS),
    unit(&["L", "l"], 1e-3, VOLUME),
    unit(&["mL", "ml"], 1e-6, VOLUME),
];
