//! The report on the shape of the discs: base circle, pressure angle and curvature.

use std::f64::consts::TAU;

use super::charts::{self, ANGLE_TITLE};
use crate::drawing::degrees;
use crate::eval::kind::View;
use crate::machines::cam::contact::{ARM_ANGLE, FACE_ANGLE, ROLLER_HEIGHT};
use crate::machines::cam::declaration::{CamBlock, CamOutput};
use crate::machines::cam::disc::{Disc, Side};
use crate::machines::cam::notes;
use crate::machines::cam::programme::Programme;
use crate::machines::cam::solve::Cam;
use crate::numeric::Curve;
use crate::phrase::{Phrase, joined, listed, phrase};
use crate::report::{Axis, Chart, Section, var};
use crate::units::measure::{ANGLE, LENGTH};

/// A curvature is cut off at this, so that it can be fitted where a radius is 0.
const LARGEST_CURVATURE: f64 = 1e9;

pub fn write(cam: &Cam, block: CamBlock, section: &mut Section) {
    if !block.base_radius.is_given() {
        section.showing(block.output(CamOutput::BaseRadius)).result(
            "Smallest base circle that meets the limits, found numerically",
            "r_0",
            LENGTH.of(cam.disc(Side::First).base_radius),
        );
    }
    for disc in &cam.discs {
        write_base_position(disc, section);
    }
    if let Some(spread) = notes::follower_spread(cam) {
        section.paragraph(spread);
    }

    if let Some(chart) = pressure_angle_chart(cam, block) {
        section.chart(chart);
    }
    section.chart(curvature_chart(cam));
    for disc in &cam.discs {
        let edges = sentence_on_edges(disc, &cam.programme);
        let hollows = sentence_on_hollows(block, disc, &cam.programme);
        section.paragraph(joined([edges, hollows], " "));
    }
}

/// Where the follower is when it rests on the base circle.
fn write_base_position(disc: &Disc, section: &mut Section) {
    let follower = disc.follower;
    let base = var("r_0", LENGTH.of(disc.base_radius));
    let roller = var("r_r", LENGTH.of(follower.radius()));
    let offset = var("e", LENGTH.of(follower.offset));

    // A translating flat face simply lies at the base radius.
    let Some(pivot_distance) = follower.pivot_distance else {
        if !follower.is_flat() {
            let label = phrase!(
                "Height of the roller's centre on the base circle of the {disc}",
                disc = disc.side.name()
            );
            section.step(
                label,
                "y_0",
                LENGTH,
                ROLLER_HEIGHT,
                [&base, &roller, &offset],
            );
        }
        return;
    };

    let pivot = var("l_0", LENGTH.of(pivot_distance));
    let label = phrase!(
        "Angle of the arm from the line of centres, on the base circle of the {disc}",
        disc = disc.side.name()
    );
    if follower.is_flat() {
        section.step(label, "psi_0", ANGLE, FACE_ANGLE, [&base, &offset, &pivot]);
    } else {
        let arm = var("l", LENGTH.of(follower.arm_length));
        section.step(
            label,
            "psi_0",
            ANGLE,
            ARM_ANGLE,
            [&pivot, &arm, &base, &roller],
        );
    }
}

/// Absent if the first disc has no pressure angle, as under most flat faces.
fn pressure_angle_chart(cam: &Cam, block: CamBlock) -> Option<Chart> {
    let curves: Vec<Curve> = cam
        .discs
        .iter()
        .map(|disc| cam.pressure_angle(disc))
        .collect();
    let has_pressure_angle = curves[Side::First.index()].peak() > 0.0;
    if !has_pressure_angle {
        return None;
    }

    let axis = Axis::new("Pressure angle α", ANGLE);
    let chart = charts::of_discs(block, "Pressure angle", axis, &curves)
        .showing([CamOutput::PressureAngle, CamOutput::MaxPressureAngle]);
    Some(match block.pressure_angle_limit() {
        Some(limit) => chart.level("limit", limit),
        None => chart,
    })
}

/// It shows the curvature, since the radius is infinite where a hollow begins.
fn curvature_chart(cam: &Cam) -> Chart {
    let mut chart = Chart::cycle(
        "Curvature of the profile, which is positive where it is convex",
        ANGLE_TITLE,
        TAU,
        Axis::new("Curvature 1/ρ", charts::curvature_unit()),
    );
    for disc in &cam.discs {
        let contact_at = disc.contacts();
        let curvature = cam.programme.curve(|lift| {
            let radius = disc.curvature_radius(contact_at(lift));
            (1.0 / radius).clamp(-LARGEST_CURVATURE, LARGEST_CURVATURE)
        });

        let sharpest = disc.sharpest(&cam.programme);
        let remark = phrase!(
            "ρ = {radius} at {angle}",
            radius = LENGTH.of(sharpest.value),
            angle = degrees(sharpest.angle),
        );
        chart = chart
            .curve(charts::legend(disc.side, cam.discs.len()), &curvature)
            .remark((sharpest.angle, 1.0 / sharpest.value), remark);
    }
    chart
}

fn sentence_on_edges(disc: &Disc, programme: &Programme) -> Phrase {
    let name = disc.side.name();
    let edges: Vec<Phrase> = disc.edges(programme).map(degrees).collect();
    if edges.is_empty() {
        return phrase!("The profile of the {name} is not undercut.", name);
    }
    phrase!(
        "The profile of the {name} has sharp edges at {edges}, near which the follower cannot \
         follow its law.",
        name,
        edges = listed(edges, "and"),
    )
}

fn sentence_on_hollows(block: CamBlock, disc: &Disc, programme: &Programme) -> Phrase {
    let Some(hollow) = disc.tightest_hollow(programme) else {
        return "It is convex throughout.".into();
    };

    let radius = LENGTH.of(hollow.value);
    let angle = degrees(hollow.angle);
    if block.cutter_radius.is_given() {
        phrase!(
            "Its tightest hollow has a radius of {radius} at {angle}, which the cutter fits.",
            radius,
            angle
        )
    } else {
        phrase!(
            "Its tightest hollow has a radius of {radius} at {angle}.",
            radius,
            angle
        )
    }
}
