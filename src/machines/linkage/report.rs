//! The linkage's section of the report.

use super::declaration::{LinkOutput, LinkageOutput, NodeOutput, SliderOutput};
use super::family::{CRANK_ANGLE, Family, Line};
use super::mechanics::dyad::Dyad;
use super::mechanics::equilibrium::Equilibrium;
use super::mechanics::groups::{Group, Method};
use super::mechanics::kinematics::Kinematics;
use super::mechanics::mechanism::{CRANK, MOBILITY, Mechanism};
use super::mechanics::reduction::reduce;
use super::outputs::Wanted;
use super::parts::Parts;
use super::solve::Linkage;
use super::{drawing, polygons};
use crate::drawing::degrees;
use crate::eval::{Block, Reading};
use crate::numeric::{Curve, formula, peak, spaced};
use crate::phrase::{Phrase, listed, phrase};
use crate::report::{Axis, Chart, Section, Size, Table, var};
use crate::units::measure::{
    ACCELERATION, ANGLE, ANGULAR_ACCELERATION, ANGULAR_SPEED, FORCE, INERTIA, LENGTH, NUMBER,
    POWER, TORQUE, VELOCITY,
};

/// The two ways to the drive torque are compared at this many steps. They start a little past 0,
/// to miss the round angles at which loads jump.
const CHECKED_STEPS: usize = 360;
const FIRST_CHECKED_ANGLE: f64 = 0.001;
/// The report calls this "one part in a million".
const AGREEMENT: f64 = 1e-6;
/// A smaller drive torque counts as this one, or its rounding would pass for a difference.
const LEAST_TORQUE: f64 = 1e-3;

pub fn write(linkage: &Linkage, parts: &Parts, section: &mut Section) {
    let mechanism = &linkage.kinematics().mechanism;
    let writer = Writer {
        linkage,
        kinematics: linkage.kinematics(),
        mechanism,
        parts,
    };
    writer.structure(section);
    writer.motion(section);

    let has_inertia = mechanism.crank().has_inertia() || mechanism.has_driven_inertia();
    if has_inertia || mechanism.loads().next().is_some() {
        writer.reduction(section);
        writer.joint_forces(section);
    }
}

struct Writer<'a> {
    linkage: &'a Linkage,
    kinematics: &'a Kinematics,
    mechanism: &'a Mechanism,
    parts: &'a Parts<'a>,
}

impl Writer<'_> {
    fn structure(&self, section: &mut Section) {
        section.heading("Structure");
        let count = |symbol, count: usize| var(symbol, NUMBER.exactly(count as f64));
        let members = count("N", self.mechanism.member_count());
        let pins = count("p", self.mechanism.pin_count());
        let guides = count("s", self.mechanism.sliders.len());
        section.step(
            "Mobility of `N` moving members with `p` pin joints and `s` guides",
            "n_f",
            NUMBER,
            MOBILITY,
            [&members, &pins, &guides],
        );

        let groups = &self.kinematics.groups;
        let table = Table::new("The groups, in the order in which they are placed")
            .words("Members", groups.iter().map(|group| self.members(group)))
            .words("Kind", groups.iter().map(description))
            .wide();
        section.table(table);

        self.change_points(section);
        section.figure(
            "The mechanism at every 45° of the crank, with the paths of its joints and points",
            drawing::positions(self.kinematics, self.parts),
        );
        self.transmission_angles(section);
    }

    fn change_points(&self, section: &mut Section) {
        let points = &self.kinematics.change_points;
        if points.is_empty() {
            return;
        }

        section.paragraph(phrase!(
            "At a crank angle of {angles} the mechanism passes a change point, where its links \
             alone do not decide how it goes on. It is taken to go on smoothly, which its inertia \
             or a second drive must ensure. Its motion repeats after {period}.",
            angles = listed(points.iter().map(|point| degrees(point.angle)), "and"),
            period = degrees(self.kinematics.period),
        ));
    }

    fn transmission_angles(&self, section: &mut Section) {
        let transmissions = self.linkage.curves.transmissions();
        let Some(first) = transmissions.first() else {
            return;
        };

        let mut chart = Chart::cycle(
            "Transmission angle, which is best at 90°",
            CRANK_ANGLE,
            first.angle.period(),
            Axis::new("Transmission angle μ", ANGLE),
        );
        for transmission in &transmissions {
            let members = self.members(&self.kinematics.groups[transmission.group]);
            chart = chart
                .curve(members, &transmission.angle)
                .extremes(&transmission.angle);
        }
        section.chart(chart);
    }

    fn motion(&self, section: &mut Section) {
        section.heading("Motion");
        section.step(
            "Angular speed of the crank",
            "omega",
            ANGULAR_SPEED,
            formula!(|n| n),
            [&self.parts.machine.speed.var()],
        );

        if self.mechanism.speed > 0.0 {
            self.node_motion(section);
            self.link_motion(section);
        }
        self.slider_motion(section);
    }

    fn node_motion(&self, section: &mut Section) {
        let angle = drawing::clearest_angle(self.kinematics);
        let caption = phrase!(
            "Polygons of the velocities and of the accelerations at a crank angle of {angle}",
            angle = degrees(angle)
        );
        section.figure(caption, polygons::draw(self.kinematics, self.parts, angle));

        let moving = |output| self.of_nodes(self.mechanism.moving_nodes(), output);
        let x = moving(NodeOutput::X);
        let y = moving(NodeOutput::Y);
        let speed = moving(NodeOutput::Speed);
        let acceleration = moving(NodeOutput::Acceleration);

        let caption = phrase!(
            "Joints and points at {angle}, and their largest values in the cycle",
            angle = degrees(angle)
        );
        let there = |curve: &Curve| curve.at(angle);
        let top_acceleration = acceleration.each(Curve::peak);
        let table = Table::new(caption)
            .words("", x.names())
            .numbers("x", LENGTH, x.each(there))
            .numbers("y", LENGTH, y.each(there))
            .numbers("Speed", VELOCITY, speed.each(there))
            .numbers("Acceleration", ACCELERATION, acceleration.each(there))
            .numbers("Top speed", VELOCITY, speed.each(Curve::peak))
            .numbers("Top acceleration", ACCELERATION, top_acceleration);
        section.table(table);

        let axis = Axis::new("Speed", VELOCITY);
        speed.chart(section, "Speed of the joints and points", axis, Size::Half);
        let axis = Axis::new("Acceleration", ACCELERATION);
        acceleration.chart(section, "Their acceleration", axis, Size::Half);
    }

    fn link_motion(&self, section: &mut Section) {
        let speed = self.of_driven_links(LinkOutput::AngularSpeed);
        let axis = Axis::new("Angular speed", ANGULAR_SPEED);
        speed.chart(section, "Angular speed of the links", axis, Size::Half);

        let acceleration = self.of_driven_links(LinkOutput::AngularAcceleration);
        let axis = Axis::new("Angular acceleration", ANGULAR_ACCELERATION);
        acceleration.chart(section, "Their angular acceleration", axis, Size::Half);
    }

    fn slider_motion(&self, section: &mut Section) {
        let position = self.of_sliders(SliderOutput::Position);
        let caption = "Position of the sliders on their guides";
        position.chart(section, caption, Axis::new("Position", LENGTH), Size::Full);

        let velocity = self.of_sliders(SliderOutput::Velocity);
        let axis = Axis::new("Velocity", VELOCITY);
        velocity.chart(section, "Velocity along the guides", axis, Size::Half);

        let acceleration = self.of_sliders(SliderOutput::Acceleration);
        let axis = Axis::new("Acceleration", ACCELERATION);
        acceleration.chart(section, "Acceleration along the guides", axis, Size::Half);
    }

    fn reduction(&self, section: &mut Section) {
        let outputs = [
            LinkageOutput::ReducedInertia,
            LinkageOutput::ShakingForce,
            LinkageOutput::LoadTorque,
            LinkageOutput::DriveTorque,
        ];
        let curves = outputs.map(|output| self.curve(Wanted::Own(output)));
        let [Some(inertia), Some(shaking), Some(load), Some(drive)] = curves else {
            return;
        };

        section.heading("Reduction to the crank");
        if inertia.peak() > 0.0 {
            if !self.parts.machine.gravity.is_given() {
                section.paragraph("No gravity is given, so the weight of the members is left out.");
            }
            let mut chart = |caption: &'static str, axis, curve| {
                section.chart(Chart::of_curve(caption, CRANK_ANGLE, axis, curve).sized(Size::Half));
            };
            chart("Reduced inertia", Axis::new("Inertia J", INERTIA), &inertia);
            let axis = Axis::new("Force", FORCE);
            chart("Shaking force on the frame", axis, &shaking);
        }

        let axis = Axis::new("Torque", TORQUE);
        let chart = Chart::cycle("Torques at the crank", CRANK_ANGLE, drive.period(), axis)
            .showing([LinkageOutput::DriveTorque])
            .curve("drive torque", &drive)
            .extremes(&drive)
            .curve("load torque", &load);
        section.chart(chart);

        self.drive_power(section, &drive);
        section.paragraph(phrase!(
            "As a check, the drive torque from the joint forces agrees with that from virtual \
             power to within {difference}.",
            difference = self.difference_of_the_methods(&drive)
        ));
    }

    fn drive_power(&self, section: &mut Section, drive_torque: &Curve) {
        let mean = TORQUE.of(drive_torque.mean());
        let mean = section.result("Mean drive torque", "M_m == mean(M_D)", mean);
        let speed = var("omega", ANGULAR_SPEED.of(self.mechanism.speed));
        section.step(
            "Mean drive power",
            "P",
            POWER,
            formula!(|torque, speed| torque * speed),
            [&mean, &speed],
        );
    }

    /// How far the drive torque from the joint forces is from the one by virtual power.
    fn difference_of_the_methods(&self, drive_torque: &Curve) -> Phrase {
        let mut equilibrium = Equilibrium::new(self.kinematics);
        let difference_at = |angle: f64| {
            let state = self.kinematics.state(angle);
            equilibrium.solve(angle, &state);
            equilibrium.drive_torque - reduce(self.mechanism, angle, &state).drive_torque
        };

        // Close to a change point, the joint forces may have no bound.
        let angles = spaced(FIRST_CHECKED_ANGLE, drive_torque.period(), CHECKED_STEPS)
            .filter(|&angle| self.kinematics.window(angle).is_none());
        let difference = peak(angles.map(difference_at));

        if difference <= AGREEMENT * drive_torque.peak().max(LEAST_TORQUE) {
            "one part in a million".into()
        } else {
            TORQUE.of(difference).into()
        }
    }

    fn joint_forces(&self, section: &mut Section) {
        let mechanism = self.mechanism;
        let has_pin = |&node: &usize| {
            !mechanism.is_lone_point(node) || mechanism.sliders_at(node).next().is_some()
        };
        let pins = (0..mechanism.nodes.len()).filter(has_pin);

        // Pins and guides have one name for this output, so they can share a chart.
        let mut forces = self.of_nodes(pins, NodeOutput::Reaction);
        let across_guides = self.of_sliders(SliderOutput::Reaction);
        forces.lines.extend(across_guides.lines);

        section.heading("Joint forces");
        let caption = "Forces in the pins, and across the guides";
        forces.chart(section, caption, Axis::new("Force", FORCE), Size::Full);

        let worst_angles = forces.each(|curve| curve.worst().angle);
        let mut table = Table::new("Joint forces over the cycle")
            .words("Joint", forces.names())
            .numbers("Largest", FORCE, forces.each(Curve::max))
            .numbers("At crank angle", ANGLE, worst_angles)
            .numbers("Smallest", FORCE, forces.each(Curve::min))
            .numbers("Mean", FORCE, forces.each(Curve::mean));
        if forces.lines.iter().any(|line| line.curve.is_none()) {
            let note = "– With rigid links, this force grows without bound at a change point.";
            table = table.note(note);
        }
        section.table(table);
    }

    fn members(&self, group: &Group) -> Phrase {
        listed(self.parts.names(&group.members), "and")
    }

    fn curve(&self, wanted: Wanted) -> Option<Curve> {
        match self.linkage.reading(wanted) {
            Reading::Curve(curve) => Some(curve),
            _ => None,
        }
    }

    fn line(&self, part: &Block, wanted: Wanted) -> Line {
        Line {
            part: part.id,
            name: Phrase::verbatim(&*part.name),
            curve: self.curve(wanted),
        }
    }

    fn of_nodes(&self, nodes: impl Iterator<Item = usize>, output: NodeOutput) -> Family {
        let parts = &self.parts.nodes;
        let line = |node: usize| self.line(parts[node].block(), Wanted::Node(node, output));
        Family::new(output, nodes.map(line))
    }

    /// Of all links but the crank.
    fn of_driven_links(&self, output: LinkOutput) -> Family {
        let parts = &self.parts.links;
        let line = |link: usize| self.line(parts[link].block, Wanted::Link(link, output));
        Family::new(output, (CRANK + 1..parts.len()).map(line))
    }

    fn of_sliders(&self, output: SliderOutput) -> Family {
        let parts = &self.parts.sliders;
        let line = |slider: usize| self.line(parts[slider].block, Wanted::Slider(slider, output));
        Family::new(output, (0..parts.len()).map(line))
    }
}

fn description(group: &Group) -> &'static str {
    match group.method {
        Method::Crank => "The driving crank",
        Method::Dyad(Dyad::Pinned { .. }) => "Two links and three pins, in closed form",
        Method::Dyad(Dyad::Sliding { .. }) => "A link with a slider at its end, in closed form",
        Method::Dyad(Dyad::Slotted { .. }) => "A slotted link with its slider, in closed form",
        Method::Dyad(Dyad::Crossed { .. }) => "Two sliders on one pin, in closed form",
        Method::Newton(_) => "A group that cannot be split, by Newton's method",
    }
}
