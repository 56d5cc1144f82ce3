//! From a `flywheel` block to its wheels and the fluctuation that they achieve.

use std::sync::OnceLock;

use super::cycle::{Cycle, SPEED_MAX, SPEED_MIN, STOPPING_FLUCTUATION};
use super::declaration::{FlywheelBlock, SAME_SIZE, WheelBlock};
use super::sizing::Sizing;
use super::wheel::{INNER_DIAMETER, Ring, Wheel};
use crate::diagnostic::{Diagnostic, Fallible, gather};
use crate::machines::checks;
use crate::machines::material::Material;
use crate::numeric::{Curve, Formula, Sampler, formula};
use crate::phrase::phrase;
use crate::units::measure::INERTIA;

pub const MEAN_POWER: Formula<2> = formula!(|m, omega| m * omega);

/// Taken where the material gives none.
const USUAL_POISSON: f64 = 0.3;

/// The work is fitted as if it were at least this share of what the mean torque does in a radian,
/// so that the fit does not chase the rounding of a nearly constant torque.
const LEAST_WORK: f64 = 1e-6;

pub struct Flywheel {
    pub cycle: Cycle,
    pub mean_speed: f64,
    /// Absent without a target.
    pub required_inertia: Option<f64>,
    pub sizing: Sizing,
    pub wheels: Vec<Wheel>,
    /// All that is added to the machine's own.
    pub inertia: f64,
    /// What is achieved with it.
    pub fluctuation: f64,
    /// Whether the spec fits nothing though some inertia is required. The inertia is then the
    /// required one, and the fluctuation is the target.
    pub is_still_to_fit: bool,
    curves: OnceLock<Curves>,
}

pub struct Curves {
    pub work: Curve,
    pub speed: Curve,
}

/// It adds to `warnings` as it goes, so that those about sized rims are shown even if it then fails
/// because the machine comes to a stop.
pub fn flywheel(block: FlywheelBlock, warnings: &mut Vec<Diagnostic>) -> Fallible<Flywheel> {
    let cycle = cycle(block)?;
    let mean_speed = block.speed();
    let target = block.delta_target();
    let required_inertia = target.map(|target| cycle.required_inertia(mean_speed, target));

    // The rims that are left open make up what is missing.
    let mut wheels = gather(block.wheels().map(wheel))?;
    let sizing = Sizing::new(block, &wheels, required_inertia.unwrap_or(0.0))?;
    let is_open = leaves_inertia_open(block);
    if sizing.has_sized_wheels() || (is_open && !has_own_inertia(block)) {
        block.delta_target.need("to size the inertia")?;
    }
    for (part, wheel) in block.wheels().zip(&mut wheels) {
        warnings.extend(sizing.size_rim(part, wheel));
    }

    // An inertia that is left open is exactly the required one, and so meets the target exactly.
    let inertia = if is_open {
        required_inertia.unwrap_or(0.0)
    } else {
        block.installed_inertia() + wheels.iter().map(Wheel::inertia).sum::<f64>()
    };
    let is_still_to_fit = is_open && inertia > 0.0;
    let fluctuation = match target {
        Some(target) if is_still_to_fit => target,
        _ => cycle
            .fluctuation(mean_speed, inertia)
            .ok_or_else(|| comes_to_a_stop(block, &cycle, inertia))?,
    };

    Ok(Flywheel {
        cycle,
        mean_speed,
        required_inertia,
        sizing,
        wheels,
        inertia,
        fluctuation,
        is_still_to_fit,
        curves: OnceLock::new(),
    })
}

fn cycle(block: FlywheelBlock) -> Fallible<Cycle> {
    let torque = block.torque();
    let own_inertia = block.machine_inertia();

    // A constant torque fits any period.
    let first_period = match torque.as_constant() {
        Some(_) => own_inertia.period(),
        None => torque.period(),
    };
    let period = checks::cycle(&block, first_period, [&own_inertia])?;
    Ok(Cycle::new(&torque, &own_inertia, period))
}

fn has_own_inertia(block: FlywheelBlock) -> bool {
    block.machine_inertia().max() != 0.0
}

/// Whether the spec fits nothing, so that the required inertia is taken in its place.
fn leaves_inertia_open(block: FlywheelBlock) -> bool {
    if block.wheels().next().is_some() || block.installed_inertia() != 0.0 {
        return false;
    }

    // Writing `installed_inertia = 0` asks how the machine runs without a flywheel. That has an
    // answer only if it has some inertia of its own.
    let runs_on_its_own = block.installed_inertia.is_given() && has_own_inertia(block);
    !runs_on_its_own
}

/// The three rings of a wheel. A rim that is to be sized has a width of 0 for now.
fn wheel(part: WheelBlock) -> Fallible<Wheel> {
    let outer_diameter = part.outer_diameter();
    let bore = part.bore().unwrap_or(0.0);
    let web_thickness = part.web_thickness().unwrap_or(0.0);
    let inside_of_rim = if part.is_solid() {
        bore
    } else {
        INNER_DIAMETER.of([outer_diameter, part.rim_thickness()])
    };

    // Without a hub, the web runs down to the bore. Rounding must leave no sliver of a web.
    let mut inside_of_web = part.hub_diameter().unwrap_or(bore);
    if (inside_of_web - inside_of_rim).abs() <= SAME_SIZE * outer_diameter {
        inside_of_web = inside_of_rim;
    }
    let inside_of_hub = if part.hub_diameter.is_given() {
        bore
    } else {
        inside_of_web
    };

    let material = Material::named_by(part.material);
    Ok(Wheel {
        density: material.density().need("for the mass of a wheel")?,
        poisson: material.poisson().number().unwrap_or(USUAL_POISSON),
        rim: Ring {
            outer_diameter,
            inner_diameter: inside_of_rim,
            width: part.rim_width().unwrap_or(0.0),
        },
        web: Ring {
            outer_diameter: inside_of_rim,
            inner_diameter: inside_of_web,
            width: web_thickness,
        },
        hub: Ring {
            outer_diameter: inside_of_web,
            inner_diameter: inside_of_hub,
            width: part.hub_width().unwrap_or(web_thickness),
        },
    })
}

fn comes_to_a_stop(block: FlywheelBlock, cycle: &Cycle, inertia: f64) -> Diagnostic {
    let message = phrase!(
        "with {inertia} fitted, `{name}` comes to a stop in each cycle",
        inertia = INERTIA.of(inertia),
        name = block.name,
    );
    let hint = phrase!(
        "it needs more than {least} to run at all; add inertia, or leave out a `rim_width` to \
         have it sized",
        least = INERTIA.of(cycle.required_inertia(block.speed(), STOPPING_FLUCTUATION)),
    );
    Diagnostic::error(block.span, message).hint(hint)
}

impl Flywheel {
    pub fn power(&self) -> f64 {
        MEAN_POWER.of([self.cycle.mean_torque, self.mean_speed])
    }

    pub fn min_speed(&self) -> f64 {
        SPEED_MIN.of([self.mean_speed, self.fluctuation])
    }

    pub fn max_speed(&self) -> f64 {
        SPEED_MAX.of([self.mean_speed, self.fluctuation])
    }

    /// They are fitted together, when the first is read.
    pub fn curves(&self, block: FlywheelBlock) -> &Curves {
        self.curves.get_or_init(|| {
            let cycle = &self.cycle;
            let speed_at = cycle.speed_by_angle(self.mean_speed, self.fluctuation, self.inertia);
            let work_and_speed = |angle| [cycle.at(angle).work, speed_at(angle)];

            let work_floor = LEAST_WORK * cycle.mean_torque.abs();
            let speed_floor = 0.0;
            let [work, speed] = Sampler::new(cycle.period)
                .reading([&block.torque(), &block.machine_inertia()])
                .fit_all([work_floor, speed_floor], work_and_speed);
            Curves { work, speed }
        })
    }
}
