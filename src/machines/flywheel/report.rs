//! The flywheel's section of the report.

use libm::pow;

use super::cycle::{INTERCEPT, REQUIRED, SPEED_MAX, SPEED_MIN, Tangents};
use super::solve::{Flywheel, is_solid};
use super::wheel::{self, Wheel};
use crate::eval::Block;
use crate::machines::material::Material;
use crate::numeric::{denoised, formula, spaced};
use crate::report::{Axis, Chart, Look, Math, Section, Size, Table, Var, var};
use crate::units::measure::*;

const ANGLE_TITLE: &str = "Shaft angle φ";

pub fn write(flywheel: &Flywheel, block: &Block, section: &mut Section) {
    let cycle = &flywheel.cycle;
    let [work, _] = flywheel.curves(block);
    section.heading("Work over the cycle");
    let omega = section.step(
        "Mean angular speed",
        "omega",
        ANGULAR_SPEED,
        formula!(|n| n),
        [&block.var("speed")],
    );
    let mean = section.result(
        "Mean torque",
        "M_m == mean(M)",
        TORQUE.of(cycle.mean_torque),
    );
    section.step(
        "Mean power",
        "P",
        POWER,
        formula!(|m, omega| m * omega),
        [&mean, &omega],
    );
    let torque = Chart::of_curve(
        "Torque on the shaft",
        ANGLE_TITLE,
        Axis::new("Torque M", TORQUE),
        &block.curve("torque"),
    );
    section.chart(torque.level("mean", cycle.mean_torque));
    section.chart(Chart::of_curve(
        "Work of the torque less its mean",
        ANGLE_TITLE,
        Axis::new("Work A", ENERGY),
        work,
    ));
    let [most, least] = [("max(A)", work.max()), ("min(A)", work.min())]
        .map(|(symbol, value)| var(symbol, ENERGY.of(value)));
    let swing = section.step(
        "Energy swing",
        "DeltaE",
        ENERGY,
        formula!(|most, least| most - least),
        [&most, &least],
    );

    if block.has("delta_target") {
        let required = required_inertia(flywheel, block, [&omega, &swing], section);
        sizing(flywheel, block, &required, section);
    } else {
        energy_loop(flywheel, block, flywheel.delta, section);
    }
    for (wheel, part) in flywheel.wheels.iter().zip(block.all("wheel")) {
        section.heading(format!("Wheel “{}”", part.name));
        body(
            wheel,
            part,
            flywheel.shares[part.index].map(|share| share * missing_inertia(flywheel, block)),
            section,
        );
    }
    let highest = achieved(flywheel, block, &omega, section);
    for (wheel, part) in flywheel.wheels.iter().zip(block.all("wheel")) {
        section.heading(format!("Rim of “{}” at the highest speed", part.name));
        strength(wheel, part, &highest, section);
        section.sheets.extend(
            wheel
                .rim
                .exists()
                .then(|| super::drawing::sheet(wheel, block, part, flywheel.max_speed())),
        );
    }
}

fn required_inertia(
    flywheel: &Flywheel,
    block: &Block,
    [omega, swing]: [&Var; 2],
    section: &mut Section,
) -> Var {
    section.heading("Required inertia");
    let target = block.var("delta_target");
    let highest = section.step(
        "Highest allowed speed",
        "omega_max",
        ANGULAR_SPEED,
        SPEED_MAX,
        [omega, &target],
    );
    let lowest = section.step(
        "Lowest allowed speed",
        "omega_min",
        ANGULAR_SPEED,
        SPEED_MIN,
        [omega, &target],
    );
    energy_loop(flywheel, block, target.quantity.value, section);
    let [upper, lower] = intercepts(
        flywheel,
        target.quantity.value,
        [("E_1", &highest), ("E_2", &lowest)],
        section,
    );
    let required = section.step(
        "Inertia to add to the machine's own",
        "J_req",
        INERTIA,
        REQUIRED,
        [&upper, &lower, omega, &target],
    );
    if required.quantity.value <= 0.0 {
        section
            .prose("The machine's own inertia is enough, so the required inertia is taken as 0.");
    }
    let estimate = formula!(|swing, omega, delta| swing / (pow(omega, 2.0) * delta));
    section.step(
        "For comparison, the whole inertia if it were constant",
        "J_const",
        INERTIA,
        estimate,
        [swing, omega, &target],
    );
    var("J_req", INERTIA.of(flywheel.required.unwrap_or(0.0)))
}

/// Where the upper and the lower tangent cut the energy axis. Each has a symbol and its speed.
fn intercepts(
    flywheel: &Flywheel,
    delta: f64,
    names: [(&str, &Var); 2],
    section: &mut Section,
) -> [Var; 2] {
    let Tangents { upper, lower } = flywheel.cycle.tangents(flywheel.omega, delta);
    [("upper", upper, names[0]), ("lower", lower, names[1])].map(
        |(side, touch, (symbol, speed))| {
            let (work, inertia) = flywheel.cycle.at(touch.angle);
            let work = var(
                "A",
                ENERGY.of(denoised(work, flywheel.cycle.energy_swing())),
            );
            let label = format!(
                "Intercept of the {side} tangent, which touches at {}",
                ANGLE.of(touch.angle).print()
            );
            section.step(
                &label,
                symbol,
                ENERGY,
                INTERCEPT,
                [&work, speed, &var("J_m", INERTIA.of(inertia))],
            )
        },
    )
}

fn energy_loop(flywheel: &Flywheel, block: &Block, delta: f64, section: &mut Section) {
    let (cycle, own) = (&flywheel.cycle, block.curve("machine_inertia"));
    if own.as_constant().is_some() {
        return section.paragraph(
            "The machine's inertia is constant, so the loop is a straight line, and the tangents touch its ends.",
        );
    }
    let Tangents { upper, lower } = cycle.tangents(flywheel.omega, delta);
    let points = spaced(0.0, cycle.period, 1440)
        .chain([0.0])
        .map(|angle| cycle.at(angle))
        .map(|(work, inertia)| (inertia, work));
    let end = 1.05 * own.max();
    let caption = "Wittenbauer's loop of work against inertia, with its tangents";
    let mut chart = Chart::new(
        caption,
        Axis::new("The machine's inertia", INERTIA),
        Axis::new("Work A", ENERGY),
    )
    .sized(Size::Tall)
    .line("loop", points);
    for (name, intercept, formula, touch) in [
        ("highest", "E₁", SPEED_MAX, upper),
        ("lowest", "E₂", SPEED_MIN, lower),
    ] {
        let slope = pow(formula.of([flywheel.omega, delta]), 2.0) / 2.0;
        let (work, inertia) = cycle.at(touch.angle);
        chart = chart.series(
            format!("tangent at the {name} speed"),
            Look::Line,
            [0.0, end].map(|j| (j, touch.value + slope * j)),
        );
        chart = chart.remark((0.0, touch.value), intercept).remark(
            (inertia, work),
            format!("φ = {}", ANGLE.of(touch.angle).print()),
        );
    }
    section.chart(chart);
}

fn given_inertia(flywheel: &Flywheel) -> f64 {
    flywheel
        .wheels
        .iter()
        .zip(&flywheel.shares)
        .filter(|(_, share)| share.is_none())
        .map(|(wheel, _)| wheel.inertia())
        .sum()
}

fn missing_inertia(flywheel: &Flywheel, block: &Block) -> f64 {
    flywheel.required.unwrap_or(0.0) - block.number("installed_inertia") - given_inertia(flywheel)
}

fn sizing(flywheel: &Flywheel, block: &Block, required: &Var, section: &mut Section) {
    if flywheel.shares.iter().all(Option::is_none) {
        return;
    }
    let (installed, given) = (
        block.var("installed_inertia"),
        var("J_given", INERTIA.of(given_inertia(flywheel))),
    );
    let missing = if installed.quantity.value + given.quantity.value > 0.0 {
        let label = "Still missing, after what is installed and the wheels of given width";
        section.step(
            label,
            "J_miss",
            INERTIA,
            formula!(|required, installed, given| required - installed - given),
            [required, &installed, &given],
        )
    } else {
        required.clone()
    };
    for (part, share) in block
        .all("wheel")
        .zip(&flywheel.shares)
        .filter_map(|(part, share)| Some((part, (*share)?)))
    {
        let label = format!("Share of the wheel “{}”", part.name);
        section.step(
            &label,
            "J_s",
            INERTIA,
            formula!(|share, missing| share * missing),
            [&var("s", NUMBER.of(share)), &missing],
        );
    }
}

/// `wanted` is the inertia that it was sized for.
fn body(wheel: &Wheel, part: &Block, wanted: Option<f64>, section: &mut Section) {
    let (density, outer) = (
        Material::named_by(part.input("material"))
            .var("density")
            .unwrap_or_else(|| var("rho", DENSITY.of(wheel.density))),
        part.var("outer_diameter"),
    );
    let inner = if is_solid(part) {
        section.result(
            "Inner diameter of the disc",
            "d",
            outer.quantity.with(wheel.rim.inner),
        )
    } else {
        section.step(
            "Inner diameter of the rim",
            "d",
            outer.quantity,
            wheel::INNER_DIAMETER,
            [&outer, &part.var("rim_thickness")],
        )
    };
    let length = |symbol: &str, value: f64| var(symbol, outer.quantity.with(value));
    if let Some(wanted) = wanted {
        let core = var("J_w + J_h", INERTIA.of(wheel.core_inertia()));
        let arguments = [
            &var("J_s", INERTIA.of(wanted)),
            &core,
            &density,
            &outer,
            &inner,
        ];
        let exact = section.step(
            "Width of the rim, with the web and hub of the table below",
            "b_req",
            outer.quantity,
            wheel::WIDTH,
            arguments,
        );
        if (exact.quantity.value - wheel.rim.width).abs() > 1e-9 * wheel.rim.width {
            let label = if exact.quantity.value < wheel.web.width {
                "Width chosen, which is no less than the web's"
            } else {
                "Width chosen, rounded up"
            };
            section.result(label, "b", outer.quantity.with(wheel.rim.width));
        }
    }
    let width = length("b", wheel.rim.width);
    section.step(
        "Mass of the rim",
        "m_r",
        MASS,
        wheel::MASS,
        [&density, &width, &outer, &inner],
    );
    section.step(
        "Inertia of the rim",
        "J_r",
        INERTIA,
        wheel::INERTIA,
        [&density, &width, &outer, &inner],
    );
    let rings: Vec<_> = [("Rim", wheel.rim), ("Web", wheel.web), ("Hub", wheel.hub)]
        .into_iter()
        .filter(|(_, ring)| ring.exists())
        .collect();
    let sizes = |size: fn(wheel::Ring) -> f64| {
        rings
            .iter()
            .map(move |&(_, ring)| Some(size(ring)))
            .chain([None])
    };
    let shares = |formula: crate::numeric::Formula<4>| {
        rings
            .iter()
            .map(move |(_, ring)| formula.of([wheel.density, ring.width, ring.outer, ring.inner]))
    };
    section.table(
        Table::new(format!(
            "The rings of “{}”, each by the formulas of the rim",
            part.name
        ))
        .words("Part", rings.iter().map(|(name, _)| *name).chain(["Wheel"]))
        .numbers("Outer diameter", outer.quantity, sizes(|ring| ring.outer))
        .numbers("Inner diameter", outer.quantity, sizes(|ring| ring.inner))
        .numbers("Width", outer.quantity, sizes(|ring| ring.width))
        .numbers("Mass", MASS, shares(wheel::MASS).chain([wheel.mass()]))
        .numbers(
            "Inertia",
            INERTIA,
            shares(wheel::INERTIA).chain([wheel.inertia()]),
        ),
    );
}

/// Gives the highest speed.
fn achieved(flywheel: &Flywheel, block: &Block, omega: &Var, section: &mut Section) -> Var {
    section.heading("Achieved fluctuation");
    let parts = flywheel
        .wheels
        .iter()
        .map(Wheel::inertia)
        .chain([block.number("installed_inertia")])
        .map(|inertia| (INERTIA.of(inertia), None));
    let sum = if flywheel.wheels.is_empty() {
        Math::Number(INERTIA.of(flywheel.inertia))
    } else {
        Math::sum(parts)
    };
    let is_open =
        flywheel.wheels.is_empty() && flywheel.inertia != block.number("installed_inertia");
    section.equation(
        if is_open {
            "Inertia to fit, taken as exactly the required one"
        } else {
            "Inertia fitted"
        },
        vec![
            Math::parse("J_f"),
            sum,
            Math::Number(INERTIA.of(flywheel.inertia)),
        ],
    );
    let delta = section.result(
        "Fluctuation for which Wittenbauer's relation gives `J_f`, found numerically and checked below",
        "delta",
        NUMBER.of(flywheel.delta),
    );
    let highest = section.step(
        "Highest speed",
        "omega_1",
        ANGULAR_SPEED,
        SPEED_MAX,
        [omega, &delta],
    );
    let [_, speed] = flywheel.curves(block);
    let chart = Chart::of_curve(
        "Speed of the shaft",
        ANGLE_TITLE,
        Axis::new("Speed n", block.var("speed").quantity),
        speed,
    );
    let limits = block
        .optional("delta_target")
        .into_iter()
        .flat_map(|target| [SPEED_MAX, SPEED_MIN].map(|limit| limit.of([flywheel.omega, target])));
    section.chart(limits.fold(chart, |chart, limit| chart.level("allowed", limit)));
    if flywheel.inertia + block.curve("machine_inertia").min() > 0.0 {
        section.prose("As a check, the equation of motion is integrated over one cycle from the speed at 0°, with `J == J_m + J_f`:");
        section.prose("`J * ddot(phi) + 1 / 2 * diff(J, phi) * dot(phi)^2 == M - M_m`");
        let (low, high) = flywheel.cycle.simulate(speed.at(0.0), flywheel.inertia);
        let [high, low] = [("max(dot(phi))", high), ("min(dot(phi))", low)]
            .map(|(symbol, value)| var(symbol, ANGULAR_SPEED.of(value)));
        section.step(
            "Fluctuation of the integrated motion",
            "delta_check",
            NUMBER,
            formula!(|high, low, omega| (high - low) / omega),
            [&high, &low, omega],
        );
    }
    highest
}

fn strength(wheel: &Wheel, part: &Block, omega: &Var, section: &mut Section) {
    let (material, outer) = (
        Material::named_by(part.input("material")),
        part.var("outer_diameter"),
    );
    section.step(
        "Rim speed",
        "v",
        VELOCITY,
        wheel::RIM_SPEED,
        [omega, &outer],
    );
    let label = match material.var("poisson") {
        Some(_) => "Hoop stress at the inside of the rim",
        None => "Hoop stress at the inside of the rim, with an assumed Poisson's ratio",
    };
    let (density, poisson) = (
        material
            .var("density")
            .unwrap_or_else(|| var("rho", DENSITY.of(wheel.density))),
        var("nu", NUMBER.exactly(wheel.poisson)),
    );
    let stress = section.step(
        label,
        "sigma",
        STRESS,
        wheel::RING_STRESS,
        [
            &density,
            omega,
            &poisson,
            &outer,
            &var("d", outer.quantity.with(wheel.rim.inner)),
        ],
    );
    if let Some(strength) = material.var("yield_strength") {
        section.step(
            "Safety against yield",
            "k",
            NUMBER,
            formula!(|strength, stress| strength / stress),
            [&strength, &stress],
        );
    }
}
