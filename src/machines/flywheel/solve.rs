//! From a `flywheel` block to its solution.

use std::sync::OnceLock;

use super::cycle::{Cycle, SPEED_MAX, SPEED_MIN};
use super::wheel::{self, Ring, Wheel};
use crate::diagnostic::{Diagnostic, Fallible, gather};
use crate::eval::{Block, Context, Provenance, Reading, Solved};
use crate::machines::material::Material;
use crate::machines::{below, cycle};
use crate::numeric::{Curve, Sampler};
use crate::report::Section;
use crate::units::measure::{INERTIA, LENGTH, NUMBER};

pub struct Flywheel {
    pub cycle: Cycle,
    pub omega: f64,
    /// Absent without a target.
    pub required: Option<f64>,
    pub wheels: Vec<Wheel>,
    /// For each wheel that was sized, its share of the missing inertia.
    pub shares: Vec<Option<f64>>,
    pub inertia: f64,
    pub delta: f64,
    curves: OnceLock<[Curve; 2]>,
}

pub fn check_wheel(block: &Block) -> Fallible<()> {
    let (outer, thickness) = (
        block.number("outer_diameter"),
        block.number("rim_thickness"),
    );
    if thickness > outer / 2.0 * (1.0 + 1e-9) {
        let message = format!(
            "the rim is {} thick, which is more than the wheel's radius of {}",
            block.shown("rim_thickness"),
            LENGTH.of(outer / 2.0)
        );
        Err(block
            .error("rim_thickness", message)
            .hint("`rim_thickness` is radial: half the difference of the rim's two diameters"))?;
    }
    if is_solid(block) && !block.has("hub_diameter") && !block.has("hub_width") {
        return below(block.input("bore"), outer, "the outer diameter");
    }
    let inside = (outer - 2.0 * thickness).max(0.0) * (1.0 + 1e-9);
    below(
        block.input("hub_diameter"),
        inside,
        "the rim's inner diameter",
    )?;
    match block.optional("hub_diameter") {
        Some(_) if !block.has("hub_width") && !block.has("web_thickness") => {
            Err(block.missing("hub_width", "for its hub").into())
        }
        Some(hub) => below(block.input("bore"), hub, "the hub's diameter"),
        None if block.has("hub_width") => Err(block.missing("hub_diameter", "for its hub").into()),
        None => below(
            block.input("bore"),
            inside.next_up(),
            "the rim's inner diameter",
        )
        .map_err(|failure| {
            failure.map(|error| {
                error.hint("for a plain disc with a bore, make `rim_thickness` half the diameter")
            })
        }),
    }
}

/// Whether a wheel's rim reaches to its axis, or to its bore if it has one.
pub fn is_solid(wheel: &Block) -> bool {
    wheel.number("rim_thickness") >= wheel.number("outer_diameter") / 2.0 * (1.0 - 1e-9)
}

fn wheel(block: &Block) -> Fallible<Wheel> {
    let material = Material::named_by(block.input("material"));
    let size = |field| block.optional(field).unwrap_or(0.0);
    let (outer, bore, web) = (size("outer_diameter"), size("bore"), size("web_thickness"));
    let inner = if is_solid(block) {
        bore
    } else {
        wheel::INNER_DIAMETER.of([outer, size("rim_thickness")])
    };
    let hub = block.optional("hub_diameter").unwrap_or(bore);
    let hub = if (hub - inner).abs() <= 1e-9 * outer {
        inner
    } else {
        hub
    };
    Ok(Wheel {
        density: material.need("density", "for the mass of a wheel")?,
        poisson: material.get("poisson").unwrap_or(wheel::USUAL_POISSON),
        rim: Ring {
            outer,
            inner,
            width: size("rim_width"),
        },
        web: Ring {
            outer: inner,
            inner: hub,
            width: web,
        },
        hub: Ring {
            outer: hub,
            inner: if block.has("hub_diameter") { bore } else { hub },
            width: block.optional("hub_width").unwrap_or(web),
        },
    })
}

/// Shares that are all given count in proportion. Otherwise the wheels without one divide what is left of 1.
fn shares(block: &Block) -> Fallible<Vec<Option<f64>>> {
    let sized = || block.all("wheel").filter(|wheel| !wheel.has("rim_width"));
    let (given, open) = (
        sized()
            .filter_map(|wheel| wheel.optional("share"))
            .sum::<f64>(),
        sized().filter(|wheel| !wheel.has("share")).count(),
    );
    if let Some(wheel) = sized()
        .find(|wheel| !wheel.has("share"))
        .filter(|_| given >= 1.0 - 1e-9)
    {
        let message = format!(
            "the other shares add up to {}, which leaves nothing for `{}`",
            NUMBER.of(given),
            wheel.name
        );
        Err(Diagnostic::error(wheel.span, message)
            .hint("give every sized wheel a `share`, and they count in proportion"))?;
    }
    let share = |wheel: &Block| {
        wheel
            .optional("share")
            .map_or((1.0 - given) / open as f64, |share| {
                if open == 0 { share / given } else { share }
            })
    };
    Ok(block
        .all("wheel")
        .map(|wheel| (!wheel.has("rim_width")).then(|| share(wheel)))
        .collect())
}

pub fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let (torque, own) = (block.curve("torque"), block.curve("machine_inertia"));
    let first_period = if torque.as_constant().is_some() {
        own.period()
    } else {
        torque.period()
    };
    let (cycle, omega) = (
        Cycle::new(&torque, &own, cycle(block, first_period, [&own])?),
        block.number("speed"),
    );
    let (mut wheels, shares) = (gather(block.all("wheel").map(wheel))?, shares(block)?);
    let required = block
        .optional("delta_target")
        .map(|delta| cycle.required_inertia(omega, delta).max(0.0));
    let installed = block.number("installed_inertia");
    // An inertia of 0 that is written asks how the machine runs on its own, which it can only with some.
    let has_nothing = wheels.is_empty()
        && installed == 0.0
        && (!block.has("installed_inertia") || own.max() == 0.0);
    if required.is_none()
        && (shares.iter().any(Option::is_some) || (has_nothing && own.max() == 0.0))
    {
        Err(block.missing("delta_target", "to size the inertia"))?;
    }
    let fixed: f64 = wheels
        .iter()
        .zip(&shares)
        .filter(|(_, share)| share.is_none())
        .map(|(wheel, _)| wheel.inertia())
        .sum();
    let missing = required.unwrap_or(0.0) - installed - fixed;
    for ((wheel, part), share) in wheels.iter_mut().zip(block.all("wheel")).zip(&shares) {
        let Some(share) = share else { continue };
        let (exact, least) = (wheel.width_for(share * missing), wheel.web.width);
        if exact <= least {
            let message = format!(
                "`{}` needs no rim{}: its share of the missing inertia is {}",
                part.name,
                if least > 0.0 { " beyond its web" } else { "" },
                INERTIA.of(share * missing.max(0.0))
            );
            context.warnings.push(
                Diagnostic::warning(part.span, message)
                    .hint("make it smaller, give it a `rim_width`, or leave it out"),
            );
        }
        wheel.rim.width = rounded_up(
            (exact * (1.0 + 1e-13)).max(least),
            part.optional("round_to"),
        );
    }
    let inertia = if has_nothing {
        required.unwrap_or(0.0)
    } else {
        installed + wheels.iter().map(Wheel::inertia).sum::<f64>()
    };
    let delta = match block.optional("delta_target") {
        Some(target) if has_nothing && inertia > 0.0 => target,
        _ => cycle.fluctuation(omega, inertia).ok_or_else(|| {
            let message =
                format!("with {} fitted, `{}` comes to a stop in each cycle", INERTIA.of(inertia), block.name);
            let least = INERTIA.of(cycle.required_inertia(omega, 2.0).max(0.0));
            Diagnostic::error(block.span, message).hint(format!(
                "it needs more than {least} to run at all; add inertia, or leave out a `rim_width` to have it sized"
            ))
        })?,
    };
    context
        .warnings
        .extend(super::assumptions::warnings(block, &wheels, delta));
    Ok(Box::new(Flywheel {
        cycle,
        omega,
        required,
        wheels,
        shares,
        inertia,
        delta,
        curves: OnceLock::new(),
    }))
}

fn rounded_up(width: f64, step: Option<f64>) -> f64 {
    step.map_or(width, |step| (width / step * (1.0 - 1e-12)).ceil() * step)
}

impl Flywheel {
    pub fn max_speed(&self) -> f64 {
        SPEED_MAX.of([self.omega, self.delta])
    }

    /// The work and the speed.
    pub fn curves(&self, block: &Block) -> &[Curve; 2] {
        self.curves.get_or_init(|| {
            let speed = self.cycle.speed(self.omega, self.delta, self.inertia);
            let sampler = Sampler::new(self.cycle.period)
                .reading([&block.curve("torque"), &block.curve("machine_inertia")]);
            sampler.fit_all([1e-6 * self.cycle.mean_torque.abs(), 0.0], |angle| {
                [self.cycle.at(angle).0, speed(angle)]
            })
        })
    }

    fn wheel_output(&self, part: &Block, name: &str) -> Option<Reading> {
        let wheel = &self.wheels[part.index];
        Some(match name {
            "rim_width" => wheel.rim.width.into(),
            "mass" => wheel.mass().into(),
            "inertia" => wheel.inertia().into(),
            "rim_speed" => wheel::RIM_SPEED
                .of([self.max_speed(), wheel.rim.outer])
                .into(),
            "stress" => wheel.stress(self.max_speed()).into(),
            "safety" => Material::named_by(part.input("material"))
                .get("yield_strength")
                .map(|strength| strength / wheel.stress(self.max_speed()))
                .into(),
            _ => return None,
        })
    }
}

impl Solved for Flywheel {
    fn output(&self, block: &Block, part: &Block, name: &str) -> Option<Reading> {
        if part.id != block.id {
            return self.wheel_output(part, name);
        }
        Some(match name {
            "mean_torque" => self.cycle.mean_torque.into(),
            "power" => (self.cycle.mean_torque * self.omega).into(),
            "energy_swing" => self.cycle.energy_swing().into(),
            "required_inertia" => self
                .required
                .ok_or_else(|| block.lacks("delta_target"))
                .into(),
            "inertia" => self.inertia.into(),
            "delta" => self.delta.into(),
            "min_speed" => SPEED_MIN.of([self.omega, self.delta]).into(),
            "max_speed" => self.max_speed().into(),
            "work" => (&self.curves(block)[0]).into(),
            "speed_curve" => (&self.curves(block)[1]).into(),
            _ => return None,
        })
    }

    fn provenance(&self, block: &Block, _: &Block, name: &str) -> Provenance {
        Provenance::at(block.input("speed"), name == "speed_curve")
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        section.figure(
            format!("The inertias on the shaft of “{}”", block.name),
            super::drawing::shaft(block, &self.wheels),
        );
    }

    fn report(&self, block: &Block, section: &mut Section) {
        super::report::write(self, block, section);
    }
}
