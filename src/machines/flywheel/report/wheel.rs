//! The report on one wheel: its body and the strength of its rim.

use crate::eval::kind::View;
use crate::machines::flywheel::declaration::{SAME_SIZE, WheelBlock, WheelOutput};
use crate::machines::flywheel::wheel::{
    INNER_DIAMETER, RIM_SPEED, RIM_WIDTH, RING_INERTIA, RING_MASS, RING_STRESS, Ring, SAFETY, Wheel,
};
use crate::machines::material::Material;
use crate::phrase::phrase;
use crate::report::{Section, Table, Var, var};
use crate::units::Quantity;
use crate::units::measure::{DENSITY, INERTIA, MASS, NUMBER, STRESS, VELOCITY};

/// The sizes, the mass and the inertia. `wanted_inertia` is absent unless the wheel was sized.
pub fn write_body(
    wheel: &Wheel,
    part: WheelBlock,
    wanted_inertia: Option<f64>,
    section: &mut Section,
) {
    let inner = write_inner_diameter(wheel, part, section);
    if let Some(wanted_inertia) = wanted_inertia {
        write_width(wheel, part, wanted_inertia, &inner, section);
    }

    let density = density(wheel, part);
    let width = var("b", length(part, wheel.rim.width));
    let rim = [&density, &width, &part.outer_diameter.var(), &inner];
    section.step("Mass of the rim", "m_r", MASS, RING_MASS, rim);
    section.step("Inertia of the rim", "J_r", INERTIA, RING_INERTIA, rim);
    section.table(table_of_rings(wheel, part));
}

/// All the lengths of a wheel show in the unit of its outer diameter.
fn length(part: WheelBlock, value: f64) -> Quantity {
    part.outer_diameter.var().quantity.with(value)
}

/// In the unit that the spec wrote it in.
fn density(wheel: &Wheel, part: WheelBlock) -> Var {
    let written = Material::named_by(part.material).density().var();
    written.unwrap_or_else(|| var("rho", DENSITY.of(wheel.density)))
}

fn write_inner_diameter(wheel: &Wheel, part: WheelBlock, section: &mut Section) -> Var {
    if part.is_solid() {
        let bore = length(part, wheel.rim.inner_diameter);
        return section.result("Inner diameter of the disc", "d", bore);
    }

    let outer = part.outer_diameter.var();
    section.step(
        "Inner diameter of the rim",
        "d",
        outer.quantity,
        INNER_DIAMETER,
        [&outer, &part.rim_thickness.var()],
    )
}

/// The width that the formula gives, and the one chosen if that is another.
fn write_width(
    wheel: &Wheel,
    part: WheelBlock,
    wanted_inertia: f64,
    inner: &Var,
    section: &mut Section,
) {
    let output = part.output(WheelOutput::RimWidth);
    let exact_width = wheel.width_for(wanted_inertia);
    let is_adjusted = (exact_width - wheel.rim.width).abs() > SAME_SIZE * wheel.rim.width;

    let wanted = var("J_s", INERTIA.of(wanted_inertia));
    let core = var("J_w + J_h", INERTIA.of(wheel.core_inertia()));
    let outer = part.outer_diameter.var();
    section.showing((!is_adjusted).then_some(output)).step(
        "Width of the rim, with the web and hub of the table below",
        "b_req",
        outer.quantity,
        RIM_WIDTH,
        [&wanted, &core, &density(wheel, part), &outer, inner],
    );

    if is_adjusted {
        let label = if exact_width < wheel.web.width {
            "Width chosen, which is no less than the web's"
        } else {
            "Width chosen, rounded up"
        };
        section
            .showing(output)
            .result(label, "b", length(part, wheel.rim.width));
    }
}

/// A row for each ring that the wheel has, and one for the whole.
fn table_of_rings(wheel: &Wheel, part: WheelBlock) -> Table {
    let mut rows = vec![("Rim", wheel.rim), ("Web", wheel.web), ("Hub", wheel.hub)];
    rows.retain(|(_, ring)| ring.exists());
    let rings = || rows.iter().map(|&(_, ring)| ring);

    let names = rows.iter().map(|&(name, _)| name).chain(["Wheel"]);
    let sizes = |size: fn(Ring) -> f64| rings().map(size).map(Some).chain([None]);
    let masses = rings().map(|ring| ring.mass(wheel.density));
    let inertias = rings().map(|ring| ring.inertia(wheel.density));

    let caption = phrase!(
        "The rings of “{name}”, each by the formulas of the rim",
        name = part.name
    );
    let unit = part.outer_diameter.var().quantity;
    Table::new(caption)
        .words("Part", names)
        .numbers("Outer diameter", unit, sizes(|ring| ring.outer_diameter))
        .numbers("Inner diameter", unit, sizes(|ring| ring.inner_diameter))
        .numbers("Width", unit, sizes(|ring| ring.width))
        .numbers("Mass", MASS, masses.chain([wheel.mass()]))
        .numbers("Inertia", INERTIA, inertias.chain([wheel.inertia()]))
}

pub fn write_strength(wheel: &Wheel, part: WheelBlock, max_speed: &Var, section: &mut Section) {
    let material = Material::named_by(part.material);
    let outer = part.outer_diameter.var();
    section.showing(part.output(WheelOutput::RimSpeed)).step(
        "Rim speed",
        "v",
        VELOCITY,
        RIM_SPEED,
        [max_speed, &outer],
    );

    let label = match material.poisson().var() {
        Some(_) => "Hoop stress at the inside of the rim",
        None => "Hoop stress at the inside of the rim, with an assumed Poisson's ratio",
    };
    let poisson = var("nu", NUMBER.exactly(wheel.poisson));
    let inner = var("d", length(part, wheel.rim.inner_diameter));
    let stress = section.showing(part.output(WheelOutput::Stress)).step(
        label,
        "sigma",
        STRESS,
        RING_STRESS,
        [&density(wheel, part), max_speed, &poisson, &outer, &inner],
    );

    if let Some(strength) = material.yield_strength().var() {
        section.showing(part.output(WheelOutput::Safety)).step(
            "Safety against yield",
            "k",
            NUMBER,
            SAFETY,
            [&strength, &stress],
        );
    }
}
