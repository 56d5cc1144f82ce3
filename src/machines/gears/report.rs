//! The gear train's section of the report.

use super::declaration::{GearsBlock, GearsOutput, MeshBlock, MeshOutput};
use super::equilibrium::Equilibrium;
use super::mesh::{INNER_DISTANCE, OUTER_DISTANCE, RADIAL_FORCE, TANGENTIAL_FORCE};
use super::planets::{Planet, agree};
use super::solve::{Gears, Reduction};
use super::train::{Body, Term, Tie, Train};
use crate::eval::Block;
use crate::eval::kind::View;
use crate::numeric::{denoised, formula, peak};
use crate::phrase::{Phrase, listed, phrase};
use crate::report::{Math, Section, Table, var};
use crate::units::measure::{FORCE, INERTIA, LENGTH, NUMBER, POWER, TORQUE};

pub fn write(gears: &Gears, block: GearsBlock, train: &Train, section: &mut Section) {
    section.heading("Constraints");
    for tie in &train.ties {
        constraint(train, tie, section);
    }
    mobility(&gears.equilibrium, block, section);

    section.heading("Power balance");
    power_balance(&gears.equilibrium, section);
    if let Some(reduction) = &gears.reduction
        && reduction.inertias.iter().any(|&inertia| inertia > 0.0)
    {
        section.table(inertia_table(train, reduction));
    }

    for mesh in block.meshes().filter(|mesh| mesh.module.is_given()) {
        let title = title(&mesh);
        section.heading(phrase!("{title}: centre distance and tooth forces", title));
        mesh_steps(mesh, gears.mesh_torque(mesh), section);
    }
    for planet in train.planets() {
        compare_distances(train, &planet, section);
    }
}

/// What the report calls a mesh or a belt.
fn title(tie: &Block) -> Phrase {
    // One without a name goes by its kind and its number, as in "mesh 2". No name in a spec has a
    // space.
    let title = if tie.name.contains(' ') {
        Phrase::verbatim(&*tie.name)
    } else {
        phrase!("{kind} “{name}”", kind = tie.kind.name, name = tie.name)
    };
    title.capitalised()
}

fn speed_symbol(body: Body) -> Math {
    let letter = if body.is_slide() { "v" } else { "omega" };
    let subscript = body.name.replace('_', " ");
    Math::Symbol(format!("{letter}_{subscript}"))
}

fn constraint(train: &Train, tie: &Tie, section: &mut Section) {
    let product = |term: &Term| {
        let body = train.bodies[term.body];
        let is_radius = !tie.is_mesh() && !body.is_slide();
        let measure = if is_radius { LENGTH } else { NUMBER };
        (measure.exactly(term.coefficient), Some(speed_symbol(body)))
    };
    let sum = Math::sum(tie.terms.iter().map(product));

    let label = phrase!(
        "{title}, between {first} and {second}",
        title = title(&tie.block),
        first = train.name(tie.bodies[0]),
        second = train.name(tie.bodies[1]),
    );
    section.equation(label, vec![sum, Math::Number(NUMBER.of(0.0))]);
}

fn mobility(equilibrium: &Equilibrium, block: GearsBlock, section: &mut Section) {
    let body_count = equilibrium.speeds.len();
    let rank = body_count - equilibrium.mobility;
    section.showing(block.output(GearsOutput::Mobility)).step(
        "Degrees of freedom of `N` bodies under `c` independent constraints",
        "n_f",
        NUMBER,
        formula!(|count, rank| count - rank),
        [
            &var("N", NUMBER.exactly(body_count as f64)),
            &var("c", NUMBER.exactly(rank as f64)),
        ],
    );
}

fn power_balance(equilibrium: &Equilibrium, section: &mut Section) {
    let powers = || (0..equilibrium.speeds.len()).map(|body| equilibrium.power(body));
    let total = denoised(powers().sum(), peak(powers()));
    let sides = vec![
        Math::parse("total(P_i, i)"),
        Math::sum(powers().map(|power| (POWER.of(power), None))),
        Math::Number(POWER.of(total)),
    ];
    let label = "The powers put into the train, from the solved speeds and loads";
    section.equation(label, sides);
}

fn inertia_table(train: &Train, reduction: &Reduction) -> Table {
    let caption = phrase!(
        "Inertia reduced to “{name}”: each inertia or mass times the square of its speed ratio",
        name = train.name(reduction.reference)
    );

    // A slide's velocity over an angular speed is a length.
    let ratio = |(body, &ratio): (&Body, &f64)| {
        let measure = if body.is_slide() { LENGTH } else { NUMBER };
        measure.of(ratio)
    };
    let bodies = || train.bodies.iter();
    let names = bodies().map(|body| Phrase::verbatim(&*body.name));
    let inertias = reduction.inertias.iter().copied();
    let inertias = inertias.chain([reduction.total_inertia()]);
    Table::new(caption)
        .words("Body", names.chain(["Sum".into()]))
        .words("Speed ratio", bodies().zip(&reduction.ratios).map(ratio))
        .wide()
        .numbers("Reduced inertia", INERTIA, inertias)
}

/// `torque` is that of the mesh on its first gear.
fn mesh_steps(mesh: MeshBlock, torque: f64, section: &mut Section) {
    let module = mesh.module.var();
    let [first_teeth, second_teeth] = mesh.tooth_counts();
    let first = var("z_a", NUMBER.exactly(first_teeth));
    let second = var("z_b", NUMBER.exactly(second_teeth));

    // The formula of an internal mesh takes the ring first.
    let (formula, arguments) = if !mesh.internal() {
        (OUTER_DISTANCE, [&module, &first, &second])
    } else if first_teeth > second_teeth {
        (INNER_DISTANCE, [&module, &first, &second])
    } else {
        (INNER_DISTANCE, [&module, &second, &first])
    };
    section
        .showing(mesh.output(MeshOutput::CenterDistance))
        .step("Centre distance", "a", module.quantity, formula, arguments);

    let tangential_force = section
        .showing(mesh.output(MeshOutput::TangentialForce))
        .step(
            "Tangential force, from the torque of the mesh on its first gear",
            "F_t",
            FORCE,
            TANGENTIAL_FORCE,
            [&var("M_a", TORQUE.of(torque)), &module, &first],
        );
    section.showing(mesh.output(MeshOutput::RadialForce)).step(
        "Radial force",
        "F_r",
        FORCE,
        RADIAL_FORCE,
        [&tangential_force, &mesh.pressure_angle.var()],
    );
}

/// Says whether a planet's distances from the central gears agree, if it has several.
fn compare_distances(train: &Train, planet: &Planet, section: &mut Section) {
    let distances = planet.center_distances();
    if distances.len() < 2 {
        return;
    }

    let verdict = if agree(&distances) {
        "They agree."
    } else {
        "They do not agree, so the gears do not fit as they are."
    };
    let distances = distances.iter().map(|&distance| LENGTH.of(distance));
    section.paragraph(phrase!(
        "The centre distances of the planet “{name}” are {distances}. {verdict}",
        name = train.name(planet.body),
        distances = listed(distances, "and"),
        verdict = Phrase::from(verdict),
    ));
}
