//! The cam's section of the report.

use std::f64::consts::TAU;

use libm::{acos, asin, cos, pow, sqrt};

use super::contour::{self, Vertex};
use super::dynamics::{HERTZ, UNBALANCE_FORCE, curvature_sum};
use super::geometry::Disc;
use super::outputs::{Cam, width};
use super::programme::Segment;
use super::read::{DERIVATIVES, measure};
use crate::diagnostic::{capitalised, listed};
use crate::drawing::degrees;
use crate::eval::Block;
use crate::machines::material::Material;
use crate::numeric::plane::angle;
use crate::numeric::{Curve, denoised, formula, spaced};
use crate::report::{Axis, Chart, DataFile, Item, Math, Section, Size, Table, Var, var};
use crate::syntax::tree::Operator;
use crate::units::measure::*;
use crate::units::{Measure, Quantity, Unit};

const ANGLE_TITLE: &str = "Cam angle φ";
const NAMES: [&str; 2] = ["cam", "conjugate"];

pub fn write(cam: &Cam, block: &Block, section: &mut Section) {
    section.heading("Motion");
    let omega = section.step(
        "Angular speed of the cam",
        "omega",
        ANGULAR_SPEED,
        formula!(|n| n),
        [&block.var("speed")],
    );
    for (segment, part) in cam
        .programme
        .segments
        .iter()
        .zip(block.all("segment"))
        .filter(|(segment, _)| !segment.conditions.is_empty())
    {
        polynomial(segment, part, section);
    }
    diagrams(cam, block, section);
    section.heading("Geometry");
    geometry(cam, block, section);
    if cam.contact_force(0).peak() > 0.0 || cam.dynamics.load.peak() > 0.0 {
        section.heading("Forces");
        forces(cam, block, section);
    }
    for (index, disc) in cam.discs.iter().enumerate() {
        if let Ok(body) = cam.body(block, index) {
            let label = format!(
                "Unbalance force of the {}, with the mass and its centre integrated over the profile",
                NAMES[index]
            );
            section.step(
                &label,
                "F_u",
                FORCE,
                UNBALANCE_FORCE,
                [
                    &var("m_d", MASS.of(body.mass)),
                    &var("e_d", LENGTH.of(body.eccentricity)),
                    &omega,
                ],
            );
        }
        let name = if index == 0 {
            block.name.to_string()
        } else {
            format!("{}-conjugate", block.name)
        };
        let trace = |distance: f64| {
            contour::trace(disc, &cam.programme, distance, block.number("tolerance"))
        };
        let paths = [
            ("profile", Some(0.0)),
            ("pitch", disc.follower.roller),
            ("cutter", block.optional("cutter_radius")),
        ];
        section
            .data
            .extend(paths.into_iter().filter_map(|(path, distance)| {
                Some(coordinates(format!("{name}-{path}"), &trace(distance?)))
            }));
        section
            .sheets
            .push(super::drawing::sheet(cam, block, index, name));
    }
}

fn coordinates(name: String, vertices: &[Vertex]) -> DataFile {
    let (points, millimetres) = (|| vertices.iter().map(|vertex| vertex.1), LENGTH.of(0.1));
    DataFile::new(name)
        .numbers("cam_angle", ANGLE, vertices.iter().map(|vertex| vertex.0))
        .numbers("x", millimetres, points().map(|point| point.x))
        .numbers("y", millimetres, points().map(|point| point.y))
        .numbers("radius", millimetres, points().map(|point| point.norm()))
        .numbers(
            "polar_angle",
            ANGLE,
            points().map(|point| angle(point).rem_euclid(TAU)),
        )
}

fn polynomial(segment: &Segment, part: &Block, section: &mut Section) {
    let Some(coefficients) = segment.law[0].as_polynomial() else {
        return;
    };
    let scaling = if segment.from == segment.to {
        "in SI"
    } else {
        "over its stroke"
    };
    section.prose(&format!(
        "In the segment “{}”, `f` is the lift above its lower end, {scaling}, and `u` runs from 0 to 1. Its {} conditions fix a polynomial \
         of degree {} with the coefficients `c_0` to `c_{}`:",
        part.name,
        coefficients.len(),
        coefficients.len() - 1,
        coefficients.len() - 1
    ));
    let number = |value: f64| {
        if (value * 1e4).fract() == 0.0 {
            NUMBER.exactly(value)
        } else {
            NUMBER.exactly(format!("{value:.6e}").parse().unwrap_or(value))
        }
    };
    let derivative =
        |order: usize| ["f", "prime(f)", "prime(f, 2)", "prime(f, 3)", "prime(f, 4)"][order];
    let equation = |condition: &super::law::Condition| {
        let terms = (0..coefficients.len()).map(|power| {
            (
                number(condition.factor(power)),
                Some(Math::Symbol(format!("c_{power}"))),
            )
        });
        Math::equal(Math::sum(terms), Math::Number(number(condition.value)))
    };
    let name = |condition: &super::law::Condition| {
        Math::parse(&format!("{}({})", derivative(condition.order), condition.u))
    };
    section.table(
        Table::default()
            .words("Condition", segment.conditions.iter().map(name))
            .words("Equation", segment.conditions.iter().map(equation))
            .wide(),
    );
    let power = |power: usize| match power {
        0 => None,
        1 => Some(Math::parse("u")),
        _ => Some(Math::binary(
            Operator::Power,
            Math::parse("u"),
            Math::Number(number(power as f64)),
        )),
    };
    section.equation(
        "",
        vec![
            Math::parse("f(u)"),
            Math::sum(
                coefficients
                    .iter()
                    .enumerate()
                    .map(|(index, &value)| (number(value), power(index))),
            ),
        ],
    );
}

fn diagrams(cam: &Cam, block: &Block, section: &mut Section) {
    let segments = &cam.programme.segments;
    let lift = measure(0, cam.oscillates());
    section.table(
        Table::new("The motion programme")
            .words("Segment", block.all("segment").map(|part| &*part.name))
            .words(
                "Law",
                block
                    .all("segment")
                    .map(|part| part.text("law").unwrap_or_default().replace('_', " ")),
            )
            .numbers(
                "Starts at",
                ANGLE,
                segments.iter().map(|segment| segment.start),
            )
            .numbers(
                "Ends at",
                ANGLE,
                segments.iter().map(|segment| segment.start + segment.span),
            )
            .numbers(
                "Lift from",
                lift,
                segments.iter().map(|segment| segment.from),
            )
            .numbers("Lift to", lift, segments.iter().map(|segment| segment.to)),
    );
    for (order, name) in ["lift"].into_iter().chain(DERIVATIVES).take(4).enumerate() {
        let (curve, rate) = (cam.motion(order), pow(cam.dynamics.omega, order as f64));
        let chart = Chart::of_curve(
            format!("{} of the follower", capitalised(name)),
            ANGLE_TITLE,
            Axis::new(capitalised(name), measure(order, cam.oscillates())),
            &curve,
        );
        let chart = segments
            .iter()
            .skip(1)
            .fold(chart, |chart, segment| chart.upright("", segment.start));
        let jumps = cam
            .programme
            .jumps(order)
            .take(if order == 0 { 0 } else { 8 });
        section.chart(
            jumps
                .fold(chart, |chart, seam| {
                    chart.remark(
                        (
                            seam.angle,
                            rate * seam.before[order].midpoint(seam.after[order]),
                        ),
                        "jump",
                    )
                })
                .sized(Size::Half),
        );
    }
}

/// One curve for each disc.
fn pair_chart(caption: &str, title: &str, measure: Measure, curves: &[Curve]) -> Chart {
    let chart = Chart::cycle(
        caption,
        ANGLE_TITLE,
        curves[0].period(),
        Axis::new(title, measure),
    );
    curves
        .iter()
        .zip(NAMES)
        .fold(chart, |chart, (curve, name)| {
            chart
                .curve(if curves.len() > 1 { name } else { "" }, curve)
                .extremes(curve)
        })
}

fn start(disc: &Disc, name: &str, section: &mut Section) {
    let length = |symbol: &str, value: f64| var(symbol, LENGTH.of(value));
    let follower = disc.follower;
    let [base, roller, offset, arm] = [
        ("r_0", disc.base),
        ("r_r", follower.radius()),
        ("e", follower.offset),
        ("l", follower.arm),
    ]
    .map(|(symbol, value)| length(symbol, value));
    let angle_label =
        format!("Angle of the arm from the line of centres, on the base circle of the {name}");
    match (
        follower.roller,
        follower.pivot.map(|pivot| length("l_0", pivot)),
    ) {
        (Some(_), None) => {
            let height = formula!(|base, roller, e| sqrt(pow(base + roller, 2.0) - pow(e, 2.0)));
            section.step(
                &format!("Height of the roller's centre on the base circle of the {name}"),
                "y_0",
                LENGTH,
                height,
                [&base, &roller, &offset],
            );
        }
        (Some(_), Some(pivot)) => {
            let angle = formula!(|a, l, base, roller| acos(
                (pow(a, 2.0) + pow(l, 2.0) - pow(base + roller, 2.0)) / (2.0 * a * l)
            ));
            section.step(
                &angle_label,
                "psi_0",
                ANGLE,
                angle,
                [&pivot, &arm, &base, &roller],
            );
        }
        (None, Some(pivot)) => {
            _ = section.step(
                &angle_label,
                "psi_0",
                ANGLE,
                formula!(|base, e, a| asin((base + e) / a)),
                [&base, &offset, &pivot],
            )
        }
        (None, None) => {}
    }
}

fn geometry(cam: &Cam, block: &Block, section: &mut Section) {
    let programme = &cam.programme;
    if !block.has("base_radius") {
        section.result(
            "Smallest base circle that meets the limits, found numerically",
            "r_0",
            LENGTH.of(cam.discs[0].base),
        );
    }
    cam.discs
        .iter()
        .zip(NAMES)
        .for_each(|(disc, name)| start(disc, name, section));
    section.items.extend(
        cam.follower_spread()
            .map(|spread| Item::Paragraph(spread.into())),
    );
    let angles: Vec<Curve> = (0..cam.discs.len())
        .map(|index| cam.pressure_angle(index))
        .collect();
    if angles[0].peak() > 0.0 {
        let chart = pair_chart("Pressure angle", "Pressure angle α", ANGLE, &angles)
            .old_showing(&["pressure_angle", "max_pressure_angle"]);
        section.chart(
            block
                .optional("pressure_angle_limit")
                .into_iter()
                .fold(chart, |chart, limit| chart.level("limit", limit)),
        );
    }
    // The curvature stays finite where the radius does not.
    let per_metre = Quantity::written(1.0, Some(Unit::known("m^-1")));
    let mut chart = Chart::cycle(
        "Curvature of the profile, which is positive where it is convex",
        ANGLE_TITLE,
        TAU,
        Axis::new("Curvature 1/ρ", per_metre),
    );
    for (disc, name) in cam.discs.iter().zip(NAMES) {
        let (contact, sharpest) = (disc.contacts(), disc.sharpest(programme));
        chart = chart.curve(
            if cam.discs.len() > 1 { name } else { "" },
            &programme.curve(|lift| (1.0 / disc.curvature_radius(contact(lift))).clamp(-1e9, 1e9)),
        );
        chart = chart.remark(
            (sharpest.angle, 1.0 / sharpest.value),
            format!(
                "ρ = {} at {}",
                LENGTH.of(sharpest.value).print(),
                degrees(sharpest.angle)
            ),
        );
    }
    section.chart(chart);
    for (disc, name) in cam.discs.iter().zip(NAMES) {
        let edges = listed(
            disc.edges(programme).map(|at| degrees(at).to_string()),
            "and",
        );
        let shape = if edges.is_empty() {
            "is not undercut".into()
        } else {
            format!("has sharp edges at {edges}, near which the follower cannot follow its law")
        };
        let cutter = if block.has("cutter_radius") {
            ", which the cutter fits"
        } else {
            ""
        };
        let hollow = disc.deepest_hollow(programme).map(|hollow| {
            format!(
                "Its tightest hollow has a radius of {} at {}{cutter}.",
                LENGTH.of(hollow.value).print(),
                degrees(hollow.angle)
            )
        });
        section.paragraph(format!(
            "The profile of the {name} {shape}. {}",
            hollow.as_deref().unwrap_or("It is convex throughout.")
        ));
    }
}

fn forces(cam: &Cam, block: &Block, section: &mut Section) {
    let (programme, dynamics) = (&cam.programme, &cam.dynamics);
    let forces: Vec<Curve> = (0..cam.discs.len())
        .map(|index| cam.contact_force(index).clone())
        .collect();
    section.chart(
        pair_chart("Contact force", "Force N", FORCE, &forces).old_showing(&[
            "contact_force",
            "min_contact_force",
            "max_contact_force",
        ]),
    );
    if cam.discs.len() > 1 {
        let stretches = forces.iter().zip(NAMES).map(|(force, name)| {
            format!("The {name} carries the load {}.", loaded_stretches(force)).into()
        });
        section.items.push(Item::List(stretches.collect()));
    } else if let Some(speed) = dynamics.separation_speed(programme) {
        let label = "Speed at which the follower starts to lift off, from the worst of the angles where it slows down. The primes are derivatives by the cam angle";
        section.result(
            label,
            "n_s == min(sqrt((F_L + F_0 + c * s) / (-m * prime(s, 2))))",
            SPEED.of(speed),
        );
    }
    let stresses: Vec<Curve> = (0..cam.discs.len())
        .filter_map(|index| cam.contact_stress(block, index).ok())
        .collect();
    for (index, force) in forces.iter().enumerate() {
        let worst = stresses.get(index).unwrap_or(force).extremes().1;
        if worst.value > 0.0 {
            worst_contact(cam, block, index, worst.angle, section);
        }
    }
    if !stresses.is_empty() {
        section.chart(
            pair_chart("Contact stress", "Stress p", STRESS, &stresses)
                .old_showing(&["contact_stress", "max_contact_stress"]),
        );
    }
    section.chart(Chart::of_curve(
        "Torque that drives the camshaft",
        ANGLE_TITLE,
        Axis::new("Torque", TORQUE),
        &cam.drive_torque(),
    ));
}

fn loaded_stretches(force: &Curve) -> String {
    let (steps, least) = (
        (force.period().to_degrees() * 10.0).round() as usize,
        1e-9 * force.peak(),
    );
    let step = force.period() / steps as f64;
    let loaded: Vec<(f64, bool)> = spaced(0.0, force.period(), steps)
        .take(steps)
        .map(|angle| (angle, force.at(angle + step / 2.0) > least))
        .collect();
    let runs = loaded.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
    let text = listed(
        runs.map(|run| {
            format!(
                "from {} to {}",
                degrees(run[0].0),
                degrees(run[run.len() - 1].0 + step)
            )
        }),
        "and",
    );
    if text.is_empty() {
        "nowhere".into()
    } else {
        text
    }
}

/// The working at one angle, on whichever side of it the force is larger.
fn worst_contact(cam: &Cam, block: &Block, index: usize, angle: f64, section: &mut Section) {
    let (disc, dynamics, swings) = (&cam.discs[index], &cam.dynamics, cam.oscillates());
    let force_at = |angle: f64| dynamics.contact_force(disc, true)(angle, cam.programme.at(angle));
    let side = if force_at(angle - 1e-9) > force_at(angle) * (1.0 + 1e-6) {
        angle - 1e-9
    } else {
        angle
    };
    let (lift, [force_measure, mass_measure]) = (
        cam.programme.at(side),
        if swings {
            [TORQUE, INERTIA]
        } else {
            [FORCE, MASS]
        },
    );
    let contact = disc.contacts()(lift);
    let mass = var(
        if swings { "J" } else { "m" },
        mass_measure.of(dynamics.mass),
    );
    let acceleration = var(
        "ddot(s)",
        measure(2, swings).of(denoised(
            lift[2] * pow(dynamics.omega, 2.0),
            1e4 * cam.motion(2).scale(),
        )),
    );
    let [load, preload] = [("F_L", dynamics.load.at(side)), ("F_0", dynamics.preload)]
        .map(|(symbol, force)| var(symbol, force_measure.of(force)));
    let (rate, travel) = if swings {
        (TORSIONAL_STIFFNESS, ANGLE.shown(&[(0.0, "rad")]))
    } else {
        (STIFFNESS, LENGTH)
    };
    let travel = travel.of(denoised(
        lift[0] - dynamics.lowest,
        1e4 * cam.motion(0).scale(),
    ));
    let (rate, travel) = (var("c", rate.of(dynamics.spring_rate)), var("s", travel));
    let label = format!(
        "What the follower needs at {}, the worst angle of the {}",
        degrees(angle),
        NAMES[index]
    );
    let demand = section.step(
        &label,
        "Q",
        force_measure,
        formula!(|m, a, load, preload, c, s| m * a + load + preload + c * s),
        [&mass, &acceleration, &load, &preload, &rate, &travel],
    );
    let (demand, alpha) = (
        var("abs(Q)", demand.quantity.with(demand.quantity.value.abs())),
        var("alpha", ANGLE.of(contact.pressure_angle)),
    );
    let force: Var = if swings {
        let arm = var("l", LENGTH.of(contact.lever / cos(contact.pressure_angle)));
        section.step(
            "Contact force there",
            "N",
            FORCE,
            formula!(|q, l, alpha| q / (l * cos(alpha))),
            [&demand, &arm, &alpha],
        )
    } else {
        section.step(
            "Contact force there",
            "N",
            FORCE,
            formula!(|q, alpha| q / cos(alpha)),
            [&demand, &alpha],
        )
    };
    let material = Material::named_by(block.input("material"));
    let (Some(modulus), Some(poisson), Ok(width), false) = (
        material.var("youngs_modulus"),
        material.var("poisson"),
        width(block, index),
        disc.follower.roller == Some(0.0),
    ) else {
        return;
    };
    let radius = disc.curvature_radius(contact);
    let inverse = |var: Var| {
        Math::binary(
            Operator::Divide,
            Math::Number(NUMBER.exactly(1.0)),
            (&var).into(),
        )
    };
    let curvatures = disc
        .follower
        .roller
        .into_iter()
        .fold(inverse(var("rho", LENGTH.of(radius))), |sum, roller| {
            Math::binary(Operator::Add, sum, inverse(var("r_r", LENGTH.of(roller))))
        });
    let sum = var(
        "kappa",
        Quantity::written(1.0, Some(Unit::known("m^-1"))).with(curvature_sum(disc, radius)),
    );
    section.equation(
        "Sum of the curvatures there",
        vec![
            Math::parse("kappa"),
            curvatures.in_symbols(),
            curvatures.in_numbers(),
            Math::Number(sum.quantity),
        ],
    );
    section.step(
        "Contact stress there",
        "p",
        STRESS.shown(&[(0.0, "MPa")]),
        HERTZ,
        [
            &force,
            &modulus,
            &sum,
            &var("b", LENGTH.of(width)),
            &poisson,
        ],
    );
}
