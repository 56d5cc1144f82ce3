//! The gear train's section of the report.

use super::solve::{
    self, Gears, INNER_DISTANCE, OUTER_DISTANCE, RADIAL_FORCE, TANGENTIAL_FORCE, agree, bodies,
    tie_blocks,
};
use crate::diagnostic::{capitalised, listed};
use crate::eval::Block;
use crate::numeric::{denoised, formula, peak};
use crate::report::{Item, Math, Section, Step, Table, var};
use crate::units::measure::*;

fn speed_symbol(body: &Block) -> Math {
    Math::Symbol(format!(
        "{}_{}",
        if body.kind.name == "member" {
            "omega"
        } else {
            "v"
        },
        body.name.replace('_', " ")
    ))
}

pub fn write(gears: &Gears, block: &Block, section: &mut Section) {
    let (bodies, solution) = (bodies(block), &gears.solution);
    section.heading("Constraints");
    for (tie, part) in gears.ties.iter().zip(tie_blocks(block)) {
        let term = |&(body, factor): &(usize, f64)| {
            let is_radius = part.kind.name == "belt" && bodies[body].kind.name == "member";
            (
                if is_radius { LENGTH } else { NUMBER }.exactly(factor),
                Some(speed_symbol(bodies[body])),
            )
        };
        let [a, b] = tie.bodies.map(|body| &bodies[body].name);
        let label = format!("{}, between {a} and {b}", title(part));
        section.equation(
            label,
            vec![
                Math::sum(tie.terms.iter().map(term)),
                Math::Number(NUMBER.of(0.0)),
            ],
        );
    }
    let [count, rank] = [("N", bodies.len()), ("c", bodies.len() - solution.mobility)]
        .map(|(symbol, count)| var(symbol, NUMBER.exactly(count as f64)));
    section.step(
        "Degrees of freedom of `N` bodies under `c` independent constraints",
        "n_f",
        NUMBER,
        formula!(|count, rank| count - rank),
        [&count, &rank],
    );

    section.heading("Power balance");
    let powers: Vec<f64> = solution
        .speeds
        .iter()
        .zip(&solution.loads)
        .map(|(speed, load)| speed * load)
        .collect();
    let sum = POWER.of(denoised(powers.iter().sum(), peak(powers.iter().copied())));
    let sides = vec![
        Math::parse("total(P_i, i)"),
        Math::sum(powers.iter().map(|&power| (POWER.of(power), None))),
        Math::Number(sum),
    ];
    section.items.push(Item::Step(Step {
        label: "The powers put into the train, from the solved speeds and loads".into(),
        sides,
        verdict: None,
        claim: None,
    }));
    if let (Some(terms), Some((first, ratios))) = (
        gears
            .reduced_terms(block)
            .filter(|terms| terms.iter().any(|&term| term > 0.0)),
        &gears.ratios,
    ) {
        let ratio = |(body, ratio): (&&Block, &f64)| {
            if body.kind.name == "member" {
                NUMBER
            } else {
                LENGTH
            }
            .of(*ratio)
            .print()
        };
        let table = Table::new(format!(
            "Inertia reduced to “{}”: each inertia or mass times the square of its speed ratio",
            bodies[*first].name
        ))
        .words("Body", bodies.iter().map(|body| &*body.name).chain(["Sum"]))
        .words("Speed ratio", bodies.iter().zip(ratios).map(ratio))
        .wide();
        section.table(table.numbers(
            "Reduced inertia",
            INERTIA,
            terms.iter().copied().chain([terms.iter().sum()]),
        ));
    }
    for (mesh, tie) in block
        .all("mesh")
        .zip(&gears.ties)
        .filter(|(mesh, _)| mesh.has("module"))
    {
        section.heading(format!("{}: centre distance and tooth forces", title(mesh)));
        teeth(gears, mesh, tie, section);
    }
    for (planet, distances) in gears.planets(block) {
        let verdict = if agree(&distances) {
            "They agree."
        } else {
            "They do not agree, so the gears do not fit as they are."
        };
        let distances = listed(
            distances
                .iter()
                .map(|&distance| LENGTH.of(distance).print()),
            "and",
        );
        section.paragraph(format!(
            "The centre distances of the planet “{}” are {distances}. {verdict}",
            bodies[planet].name
        ));
    }
}

fn title(part: &Block) -> String {
    if part.name.contains(' ') {
        capitalised(&part.name)
    } else {
        format!("{} “{}”", capitalised(part.kind.name), part.name)
    }
}

fn teeth(gears: &Gears, mesh: &Block, tie: &solve::Tie, section: &mut Section) {
    let (module, [first, second]) = (
        mesh.var("module"),
        [("z_a", 0), ("z_b", 1)].map(|(symbol, side)| var(symbol, NUMBER.exactly(tie.sizes[side]))),
    );
    let (larger, smaller) = if tie.sizes[0] > tie.sizes[1] {
        (&first, &second)
    } else {
        (&second, &first)
    };
    let (formula, teeth) = if mesh.flag("internal") {
        (INNER_DISTANCE, [larger, smaller])
    } else {
        (OUTER_DISTANCE, [&first, &second])
    };
    section.step(
        "Centre distance",
        "a",
        module.quantity,
        formula,
        [&module, teeth[0], teeth[1]],
    );
    let torque = var("M_a", TORQUE.of(gears.mesh_torque(mesh)));
    let force = section.step(
        "Tangential force, from the torque of the mesh on its first gear",
        "F_t",
        FORCE,
        TANGENTIAL_FORCE,
        [&torque, &module, &first],
    );
    section.step(
        "Radial force",
        "F_r",
        FORCE,
        RADIAL_FORCE,
        [&force, &mesh.var("pressure_angle")],
    );
}
