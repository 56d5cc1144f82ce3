//! The engine's section of the report.

use libm::pow;

use super::charts::{self, Force, Orders};
use super::cylinder::{
    CRANK_RADIUS, PISTON_AREA, RECIPROCATING_MASS, ROD_RATIO, ROTATING_MASS, SECOND_ORDER,
};
use super::declaration::{EngineBlock, EngineOutput};
use super::train::{Engine, INDICATED_POWER, MEAN_PISTON_SPEED, MEAN_PRESSURE};
use crate::eval::kind::View;
use crate::numeric::{Curve, Extreme, formula, peak};
use crate::phrase::Phrase;
use crate::report::{Section, Table, Var, var};
use crate::units::Measure;
use crate::units::measure::{
    ANGLE, ANGULAR_SPEED, AREA, ENERGY, FORCE, MASS, NUMBER, POWER, STRESS, VELOCITY, VOLUME,
};

const RADIANS: Measure = ANGLE.shown(&[(0.0, "rad")]);

/// What the first steps work out, and later ones use.
struct Basics {
    cylinder_count: Var,
    omega: Var,
    crank_radius: Var,
    piston_area: Var,
}

pub fn write(engine: &Engine, block: EngineBlock, section: &mut Section) {
    section.heading("Dimensions and masses");
    let basics = dimensions(engine, block, section);
    let reciprocating_mass = masses(engine, block, section);

    section.heading("Motion of the piston");
    section.chart(charts::travel(&engine.cylinder));
    section.chart(charts::velocity(&engine.cylinder));
    section.chart(charts::acceleration(&engine.cylinder));

    if let Some(pressure) = block.pressure() {
        section.heading("Pressure and work");
        section.chart(charts::pressure_by_angle(engine, &pressure));
        section.chart(charts::pressure_by_volume(
            engine,
            &pressure,
            block.compression_ratio(),
        ));
        indicated_work(engine, block, &basics, section);
    }

    section.heading("Forces in one cylinder");
    forces(engine, section);

    section.heading("Torque");
    torque(engine, section);

    section.heading("Free forces and moments");
    free_forces(engine, &basics, &reciprocating_mass, section);
}

fn dimensions(engine: &Engine, block: EngineBlock, section: &mut Section) -> Basics {
    let stroke = block.stroke.var();
    let cylinder_count = var("i", NUMBER.exactly(engine.stations.len() as f64));

    // A speed is held in rad/s already, so this step only shows it in that unit.
    let omega = section.step(
        "Angular speed",
        "omega",
        ANGULAR_SPEED,
        formula!(|n| n),
        [&block.speed.var()],
    );
    let crank_radius = section.step(
        "Crank radius",
        "r",
        stroke.quantity,
        CRANK_RADIUS,
        [&stroke],
    );
    section.step(
        "Rod ratio",
        "lambda",
        NUMBER,
        ROD_RATIO,
        [&crank_radius, &block.rod_length.var()],
    );

    let bore = block.bore.var();
    let piston_area = section.step("Area of the piston", "A", AREA, PISTON_AREA, [&bore]);
    section
        .showing(block.output(EngineOutput::Displacement))
        .step(
            "Displacement of the `i` cylinders",
            "V_d",
            VOLUME,
            formula!(|count, area, stroke| count * area * stroke),
            [&cylinder_count, &piston_area, &stroke],
        );
    section
        .showing(block.output(EngineOutput::MeanPistonSpeed))
        .step(
            "Mean piston speed",
            "c_m",
            VELOCITY,
            MEAN_PISTON_SPEED,
            [&stroke, &omega],
        );

    Basics {
        cylinder_count,
        omega,
        crank_radius,
        piston_area,
    }
}

/// Shows how the rod's mass is split, if it is, and returns the reciprocating mass.
fn masses(engine: &Engine, block: EngineBlock, section: &mut Section) -> Var {
    if !block.rod_center.is_given() {
        return var("m_rec", MASS.of(engine.cylinder.reciprocating_mass));
    }

    let rod_mass = block.rod_mass.var();
    let rod_center = block.rod_center.var();
    let rod_length = block.rod_length.var();
    let reciprocating_mass = section.step(
        "Reciprocating mass",
        "m_rec",
        MASS,
        RECIPROCATING_MASS,
        [
            &block.piston_mass.var(),
            &rod_mass,
            &rod_center,
            &rod_length,
        ],
    );
    section.step(
        "Rotating mass of a rod",
        "m_rot",
        MASS,
        ROTATING_MASS,
        [&rod_mass, &rod_center, &rod_length],
    );
    reciprocating_mass
}

fn indicated_work(engine: &Engine, block: EngineBlock, basics: &Basics, section: &mut Section) {
    let work = section.result(
        "Indicated work of one cylinder",
        "W_i == integral(p, V)",
        ENERGY.of(engine.indicated_work()),
    );
    section.showing(block.output(EngineOutput::Imep)).step(
        "Indicated mean effective pressure",
        "p_i",
        STRESS,
        MEAN_PRESSURE,
        [&work, &basics.piston_area, &block.stroke.var()],
    );

    let cycle = var("Phi", RADIANS.of(engine.period));
    section
        .showing(block.output(EngineOutput::IndicatedPower))
        .step(
            "Indicated power, with the cycle's angle `Phi`",
            "P_i",
            POWER,
            INDICATED_POWER,
            [&basics.cylinder_count, &work, &basics.omega, &cycle],
        );
}

fn forces(engine: &Engine, section: &mut Section) {
    let on_piston = [
        Force::new(engine, "sum F", |at| at.gas_force + at.inertia_force),
        Force::new(engine, "gas", |at| at.gas_force),
        Force::new(engine, "inertia", |at| at.inertia_force),
    ];
    let caption = "Forces along the cylinder's axis";
    section.chart(charts::forces(engine, caption, &on_piston));

    let through_rod = [
        Force::new(engine, "rod", |at| at.rod_force),
        Force::new(engine, "side", |at| at.side_force),
        Force::new(engine, "tangential", |at| at.tangential_force),
        Force::new(engine, "radial", |at| at.radial_force),
    ];
    let caption = "Forces in the rod, on the wall and on the pin";
    section.chart(charts::forces(engine, caption, &through_rod));

    let all: Vec<&Force> = on_piston.iter().chain(&through_rod).collect();
    section.table(extremes_table(&all));
    section.chart(charts::pin_load(engine));
}

fn extremes_table(forces: &[&Force]) -> Table {
    let curves = || forces.iter().map(|force| &force.curve);
    let (smallest, largest): (Vec<Extreme>, Vec<Extreme>) = curves().map(Curve::extremes).unzip();

    // Both columns of forces take the unit that suits the greatest.
    let greatest = FORCE.of(peak(curves().map(Curve::peak)));
    let degrees = ANGLE.of(1.0);
    let decimals = 1;
    Table::new("Extremes of the forces")
        .words("Force", forces.iter().map(|force| force.name))
        .numbers(
            "Largest",
            greatest,
            largest.iter().map(|extreme| extreme.value),
        )
        .fixed(
            "At",
            degrees,
            decimals,
            largest.iter().map(|extreme| extreme.angle),
        )
        .numbers(
            "Smallest",
            greatest,
            smallest.iter().map(|extreme| extreme.value),
        )
        .fixed(
            "At",
            degrees,
            decimals,
            smallest.iter().map(|extreme| extreme.angle),
        )
}

fn torque(engine: &Engine, section: &mut Section) {
    if charts::shows_the_sum(engine) {
        section.table(firing_table(engine));
    }

    let cylinder_torque = engine.cylinder_torque();
    section.chart(charts::torque(engine, &cylinder_torque));

    let orders = Orders::of(engine, &cylinder_torque);
    section.chart(orders.chart());
    section.table(orders.table());
}

fn firing_table(engine: &Engine) -> Table {
    let names = engine
        .stations
        .iter()
        .map(|station| Phrase::verbatim(&*station.name));
    Table::new("Firing angles after the first cylinder")
        .words("Cylinder", names)
        .numbers("Fires at", ANGLE, engine.firing_angles())
        .folded(4)
}

fn free_forces(engine: &Engine, basics: &Basics, reciprocating_mass: &Var, section: &mut Section) {
    let first_order = section.step(
        "Inertia force of order 1 in one cylinder",
        "F_I",
        FORCE,
        formula!(|m, r, omega| m * r * pow(omega, 2.0)),
        [reciprocating_mass, &basics.crank_radius, &basics.omega],
    );
    let share = var("A_2", NUMBER.of(engine.cylinder.second_order_share()));
    section.step(
        "Of order 2, with the exact Fourier coefficient `A_2`, which is a little above `lambda`",
        "F_II",
        FORCE,
        SECOND_ORDER,
        [&share, &first_order],
    );

    let rows = [
        "Rotating masses",
        "Reciprocating, order 1",
        "Reciprocating, order 2",
    ];
    let table = Table::new("Peak magnitudes of the vector sums, without counterweights");
    section.table(
        engine
            .free()
            .add_columns(table.words("", rows), "Force", "Moment"),
    );
}
