//! The linkage's section of the report.

use super::drawing;
use super::dyad::Dyad;
use super::forces::Equilibrium;
use super::groups::{Group, Method};
use super::read::Parts;
use super::solve::Linkage;
use crate::diagnostic::listed;
use crate::drawing::degrees;
use crate::eval::{Block, Reading, Solved};
use crate::numeric::{Curve, formula, peak, spaced};
use crate::report::{Axis, Chart, Section, Size, Table, var};
use crate::units::Measure;
use crate::units::measure::*;

const ANGLE_TITLE: &str = "Crank angle φ";
/// Curves in one chart.
const LINES: usize = 5;

struct Writer<'a> {
    linkage: &'a Linkage,
    parts: &'a Parts<'a>,
    section: &'a mut Section,
}

pub fn write(linkage: &Linkage, parts: &Parts, section: &mut Section) {
    let mut writer = Writer {
        linkage,
        parts,
        section,
    };
    writer.structure();
    writer.motion();
    let mechanism = &linkage.kinematics.mechanism;
    let has_mass = mechanism
        .links
        .iter()
        .any(|link| link.mass + link.inertia > 0.0)
        || mechanism.sliders.iter().any(|slider| slider.mass > 0.0);
    if has_mass || mechanism.loads().next().is_some() {
        writer.torques();
        writer.forces();
    }
}

impl<'a> Writer<'a> {
    fn curve(&self, part: &Block, name: &str) -> Option<Curve> {
        if let Some(Reading::Curve(curve)) = self.linkage.output(self.parts.machine, part, name) {
            Some(curve)
        } else {
            None
        }
    }

    /// One output of several parts.
    fn chart(
        &mut self,
        caption: &str,
        (title, measure): (&str, Measure),
        parts: &[&Block],
        name: &'static [&'static str; 1],
        size: Size,
    ) {
        let is_split = parts.len() > LINES;
        for parts in parts.chunks(LINES) {
            let names = listed(parts.iter().map(|part| part.name.to_string()), "and");
            let caption = if is_split {
                format!("{caption}: {names}")
            } else {
                caption.into()
            };
            let curves: Vec<(&Block, Curve)> = parts
                .iter()
                .filter_map(|&part| Some((part, self.curve(part, name[0])?)))
                .collect();
            let Some((_, first)) = curves.first() else {
                continue;
            };
            let chart = Chart::cycle(
                caption,
                ANGLE_TITLE,
                first.period(),
                Axis::new(title, measure),
            )
            .sized(size)
            .old_showing(name)
            .extremes_among(curves.iter().map(|(_, curve)| curve));
            self.section
                .chart(curves.iter().fold(chart, |chart, (part, curve)| {
                    chart.curve(&*part.name, curve)
                }));
        }
    }

    fn structure(&mut self) {
        let (kinematics, section) = (&self.linkage.kinematics, &mut *self.section);
        let mechanism = &kinematics.mechanism;
        section.heading("Structure");
        let counts = [
            ("N", mechanism.links.len() + mechanism.sliders.len()),
            ("p", mechanism.pins()),
            ("s", mechanism.sliders.len()),
        ];
        let [members, pins, guides] =
            counts.map(|(symbol, count)| var(symbol, NUMBER.exactly(count as f64)));
        let label = "Mobility of `N` moving members with `p` pin joints and `s` guides";
        section.step(
            label,
            "n_f",
            NUMBER,
            formula!(|members, pins, guides| 3.0 * members - 2.0 * (pins + guides)),
            [&members, &pins, &guides],
        );
        let kind = |group: &Group| match group.method {
            Method::Crank => "The driving crank",
            Method::Dyad(Dyad::Pinned(..)) => "Two links and three pins, in closed form",
            Method::Dyad(Dyad::Sliding(..)) => "A link with a slider at its end, in closed form",
            Method::Dyad(Dyad::Slotted(..)) => "A slotted link with its slider, in closed form",
            Method::Dyad(Dyad::Crossed(_)) => "Two sliders on one pin, in closed form",
            Method::Newton(_) => "A group that cannot be split, by Newton's method",
        };
        let members = |group| {
            listed(
                self.parts.members(group).into_iter().map(String::from),
                "and",
            )
        };
        let table = Table::new("The groups, in the order in which they are placed")
            .words("Members", kinematics.groups.iter().map(members));
        section.table(
            table
                .words("Kind", kinematics.groups.iter().map(kind))
                .wide(),
        );
        if !kinematics.change_points.is_empty() {
            let angles = listed(
                kinematics
                    .change_points
                    .iter()
                    .map(|&(angle, _)| degrees(angle).to_string()),
                "and",
            );
            section.paragraph(format!(
                "At a crank angle of {angles} the mechanism passes a change point, where its links alone do not decide how it goes on. \
                 It is taken to go on smoothly, which its inertia or a second drive must ensure. Its motion repeats after {}.",
                degrees(kinematics.period)
            ));
        }
        section.figure(
            "The mechanism at every 45° of the crank, with the paths of its joints and points",
            drawing::positions(kinematics, self.parts),
        );
        let angles = self.linkage.transmission_angles();
        if let Some((_, first)) = angles.first() {
            let chart = Chart::cycle(
                "Transmission angle, which is best at 90°",
                ANGLE_TITLE,
                first.period(),
                Axis::new("Transmission angle μ", ANGLE),
            );
            section.chart(angles.iter().fold(chart, |chart, (group, curve)| {
                chart
                    .curve(members(&kinematics.groups[*group]), curve)
                    .extremes(curve)
            }));
        }
    }

    fn motion(&mut self) {
        let (kinematics, parts) = (&self.linkage.kinematics, self.parts);
        let omega = kinematics.mechanism.omega;
        self.section.heading("Motion");
        self.section.step(
            "Angular speed of the crank",
            "omega",
            ANGULAR_SPEED,
            formula!(|n| n),
            [&parts.machine.var("speed")],
        );
        if omega > 0.0 {
            let (angle, moving): (f64, Vec<&Block>) = (
                drawing::clearest_angle(kinematics),
                parts
                    .nodes
                    .iter()
                    .copied()
                    .filter(|part| part.kind.name != "pivot")
                    .collect(),
            );
            let caption = format!(
                "Polygons of the velocities and of the accelerations at a crank angle of {}",
                degrees(angle)
            );
            self.section
                .figure(caption, drawing::polygons(kinematics, parts, angle));
            let at = |name: &'static str| {
                moving
                    .iter()
                    .map(|part| self.curve(part, name).map(|curve| curve.at(angle)))
                    .collect::<Vec<_>>()
            };
            let most = |name: &'static str| {
                moving
                    .iter()
                    .map(|part| self.curve(part, name).map(|curve| curve.peak()))
                    .collect::<Vec<_>>()
            };
            let table = Table::new(format!(
                "Joints and points at {}, and their largest values in the cycle",
                degrees(angle)
            ))
            .words("", moving.iter().map(|part| &*part.name))
            .numbers("x", LENGTH, at("x"))
            .numbers("y", LENGTH, at("y"))
            .numbers("Speed", VELOCITY, at("speed"))
            .numbers("Acceleration", ACCELERATION, at("acceleration"))
            .numbers("Top speed", VELOCITY, most("speed"))
            .numbers("Top acceleration", ACCELERATION, most("acceleration"));
            self.section.table(table);
            self.chart(
                "Speed of the joints and points",
                ("Speed", VELOCITY),
                &moving,
                &["speed"],
                Size::Half,
            );
            self.chart(
                "Their acceleration",
                ("Acceleration", ACCELERATION),
                &moving,
                &["acceleration"],
                Size::Half,
            );
            self.chart(
                "Angular speed of the links",
                ("Angular speed", ANGULAR_SPEED),
                &parts.links[1..],
                &["angular_speed"],
                Size::Half,
            );
            self.chart(
                "Their angular acceleration",
                ("Angular acceleration", ANGULAR_ACCELERATION),
                &parts.links[1..],
                &["angular_acceleration"],
                Size::Half,
            );
        }
        self.chart(
            "Position of the sliders on their guides",
            ("Position", LENGTH),
            &parts.sliders,
            &["position"],
            Size::Full,
        );
        self.chart(
            "Velocity along the guides",
            ("Velocity", VELOCITY),
            &parts.sliders,
            &["velocity"],
            Size::Half,
        );
        self.chart(
            "Acceleration along the guides",
            ("Acceleration", ACCELERATION),
            &parts.sliders,
            &["acceleration"],
            Size::Half,
        );
    }

    fn torques(&mut self) {
        let curves = [
            "reduced_inertia",
            "load_torque",
            "drive_torque",
            "shaking_force",
        ]
        .map(|name| self.curve(self.parts.machine, name));
        let [Some(inertia), Some(load), Some(drive), Some(shaking)] = curves else {
            return;
        };
        let (section, kinematics) = (&mut *self.section, &self.linkage.kinematics);
        section.heading("Reduction to the crank");
        if inertia.peak() > 0.0 && !self.parts.machine.has("gravity") {
            section.paragraph("No gravity is given, so the weight of the members is left out.");
        }
        if inertia.peak() > 0.0 {
            section.chart(
                Chart::of_curve(
                    "Reduced inertia",
                    ANGLE_TITLE,
                    Axis::new("Inertia J", INERTIA),
                    &inertia,
                )
                .sized(Size::Half),
            );
            section.chart(
                Chart::of_curve(
                    "Shaking force on the frame",
                    ANGLE_TITLE,
                    Axis::new("Force", FORCE),
                    &shaking,
                )
                .sized(Size::Half),
            );
        }
        let chart = Chart::cycle(
            "Torques at the crank",
            ANGLE_TITLE,
            drive.period(),
            Axis::new("Torque", TORQUE),
        );
        section.chart(
            chart
                .old_showing(&["drive_torque"])
                .curve("drive torque", &drive)
                .extremes(&drive)
                .curve("load torque", &load),
        );
        let mean = section.result(
            "Mean drive torque",
            "M_m == mean(M_D)",
            TORQUE.of(drive.mean()),
        );
        section.step(
            "Mean drive power",
            "P",
            POWER,
            formula!(|m, omega| m * omega),
            [
                &mean,
                &var("omega", ANGULAR_SPEED.of(kinematics.mechanism.omega)),
            ],
        );
        let mut forces = Equilibrium::new(&kinematics.mechanism, &kinematics.groups);
        let gaps = spaced(0.001, drive.period(), 360)
            .filter(|&angle| kinematics.window(angle).is_none())
            .map(|angle| {
                let state = kinematics.state(angle);
                forces.solve(angle, &state);
                forces.drive_torque - kinematics.mechanism.reduced(angle, &state).drive_torque
            });
        let gap = peak(gaps);
        let words = if gap <= 1e-6 * drive.peak().max(1e-3) {
            "one part in a million".into()
        } else {
            TORQUE.of(gap).print()
        };
        section.paragraph(format!(
            "As a check, the drive torque from the joint forces agrees with that from virtual power to within {words}."
        ));
    }

    fn forces(&mut self) {
        let (parts, mechanism) = (self.parts, &self.linkage.kinematics.mechanism);
        let is_joined = |&node: &usize| {
            parts.nodes[node].kind.name != "point"
                || mechanism.carriers(node).count() > 1
                || mechanism.sliders.iter().any(|slider| slider.node == node)
        };
        let joints: Vec<&Block> = (0..parts.nodes.len())
            .filter(is_joined)
            .map(|node| parts.nodes[node])
            .chain(parts.sliders.iter().copied())
            .collect();
        self.section.heading("Joint forces");
        self.chart(
            "Forces in the pins, and across the guides",
            ("Force", FORCE),
            &joints,
            &["reaction"],
            Size::Full,
        );
        let curves: Vec<Option<Curve>> = joints
            .iter()
            .map(|part| self.curve(part, "reaction"))
            .collect();
        let each =
            |value: fn(&Curve) -> f64| curves.iter().map(move |curve| curve.as_ref().map(value));
        let table = Table::new("Joint forces over the cycle")
            .words("Joint", joints.iter().map(|part| &*part.name))
            .numbers("Largest", FORCE, each(Curve::max))
            .numbers("At crank angle", ANGLE, each(|curve| curve.worst().angle))
            .numbers("Smallest", FORCE, each(Curve::min))
            .numbers("Mean", FORCE, each(Curve::mean));
        let has_gaps = curves.iter().any(Option::is_none);
        self.section.table(table.note(if has_gaps {
            "– With rigid links, this force grows without bound at a change point."
        } else {
            ""
        }));
    }
}
