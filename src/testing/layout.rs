//! No text touches a line or another text.

use super::{compile, examples_and_starters, report};
use crate::drawing::Scene;
use crate::phrase::Medium;
use crate::render::plot;
use crate::report::{Item, Report};

/// Each text that touches something, with where it is.
fn collisions(place: &str, scene: &Scene) -> Vec<String> {
    let labels = scene.collisions().into_iter();
    let texts = labels.map(|label| label.render(Medium::Paper));
    texts.map(|text| format!("{place}: {text}")).collect()
}

fn collisions_on_sheets(report: &Report) -> Vec<String> {
    let sheets = report.sheets.iter();
    sheets
        .flat_map(|sheet| collisions(&sheet.name, &sheet.scene))
        .collect()
}

fn collisions_in_figures(report: &Report) -> Vec<String> {
    let mut found = Vec::new();
    for item in &report.body {
        let (caption, scene) = match item {
            Item::Figure(caption, scene) => (caption, scene),
            Item::Chart(chart) => (&chart.caption, &plot::draw(chart)),
            _ => continue,
        };
        found.extend(collisions(&caption.render(Medium::Terminal), scene));
    }
    found
}

#[track_caller]
fn assert_clean_sheets(spec: &str) {
    let report = report(&compile(spec.as_bytes(), b""));
    assert!(!report.sheets.is_empty());
    assert_eq!(collisions_on_sheets(&report), [""; 0], "{spec}");
}

#[test]
fn the_examples_are_clean() {
    for spec in examples_and_starters() {
        let report = report(&spec);
        assert_eq!(collisions_on_sheets(&report), [""; 0]);
        assert_eq!(collisions_in_figures(&report), [""; 0]);
    }
}

#[test]
fn wheels_of_any_size_and_proportion_are_clean() {
    let bodies = [
        "rim_thickness = 0.1 * D, rim_width = 0.15 * D, web_thickness = 0.02 * D
         hub_diameter = 0.22 * D, hub_width = 0.08 * D, bore = 0.13 * D",
        "rim_thickness = 0.01 * D, rim_width = 0.012 * D, web_thickness = 0.002 * D
         hub_diameter = 0.04 * D, hub_width = 0.2 * D, bore = 0.01 * D",
        "rim_thickness = 0.3 * D, rim_width = 1.5 * D, web_thickness = 0.3 * D
         hub_diameter = 0.37 * D, hub_width = 0.9 * D, bore = 0.3 * D",
        "rim_thickness = 0.44 * D, rim_width = 0.03 * D, web_thickness = 0.01 * D
         hub_diameter = 0.1 * D, hub_width = 0.02 * D, bore = 0.05 * D",
        "rim_thickness = 0.5 * D, rim_width = 0.1 * D",
        "rim_thickness = 0.1 * D, rim_width = 0.1 * D",
        "rim_thickness = 0.1 * D, rim_width = 0.1 * D, web_thickness = 0.03 * D, bore = 0.1 * D",
    ];
    for diameter in [12, 100, 437, 1160, 5000] {
        for body in bodies {
            assert_clean_sheets(&format!(
                "let D = {diameter} mm
                 material m {{ density = 7800 kg/m^3 }}
                 flywheel f {{
                   speed = 300 rpm, torque = 0
                   wheel w {{ material = m, outer_diameter = D, {body} }}
                 }}"
            ));
        }
    }
}

#[test]
fn cams_with_any_follower_are_clean() {
    let followers_and_lifts = [
        ("roller_radius = 0.25 * R, offset = 0.1 * R", "0.4 * R"),
        ("roller_radius = 0.05 * R", "0.02 * R"),
        ("flat = true, offset = -0.2 * R", "0.2 * R"),
        (
            "motion = oscillating, roller_radius = 0.3 * R
             arm_length = 1.5 * R, pivot_distance = 2.2 * R",
            "15 deg",
        ),
        (
            "motion = oscillating, flat = true, offset = 0.2 * R, pivot_distance = 2.5 * R",
            "5 deg",
        ),
    ];
    for radius in [4, 45, 400] {
        for (follower, lift) in followers_and_lifts {
            assert_clean_sheets(&format!(
                "let R = {radius} mm
                 cam c {{
                   speed = 100 rpm, base_radius = R, width = 0.3 * R, bore = 0.5 * R
                   follower {{ {follower} }}
                   conjugate {{}}
                   segment rise {{ span = 150 deg, to = {lift}, law = cycloidal }}
                   segment top {{ span = 10 deg, law = dwell }}
                   segment fall {{ span = 140 deg, to = 0, law = poly345 }}
                   segment rest {{ span = 60 deg, law = dwell }}
                 }}"
            ));
        }
    }
}

#[test]
fn crankshafts_with_any_throws_are_clean() {
    let layouts: [&[u32]; 6] = [
        &[0],
        &[0, 180],
        &[0, 90, 270, 180],
        &[0, 180, 180, 0],
        &[0, 144, 216, 288, 72],
        &[0, 240, 120, 120, 240, 0],
    ];
    let scales_and_methods = [
        (0.1, "per_throw"),
        (1.0, "combined"),
        (1.7, "end_planes"),
        (10.0, "per_throw"),
    ];
    for (scale, method) in scales_and_methods {
        for angles in layouts {
            assert_clean_sheets(&crankshaft(scale, angles, method));
        }
    }
}

/// An inline engine with throws at these angles, in degrees, and this method of balancing.
fn crankshaft(scale: f64, angles: &[u32], method: &str) -> String {
    let throw = |(i, angle)| {
        format!(
            "throw t{i} {{ angle = {angle} deg, position = {i} * 90 * u, rotating_mass = m }}
             cylinder c{i} {{ throw = t{i} }}\n"
        )
    };
    let throws: String = angles.iter().enumerate().map(throw).collect();
    let count = angles.len();
    format!(
        "let u = {scale} mm
         let m = 0.6 kg * (u / 1 mm)^3
         material s {{ density = 7850 kg/m^3 }}
         engine e {{
           speed = 1000 rpm, bore = 80 * u, stroke = 84 * u, rod_length = 140 * u
           {throws}
         }}
         balance b {{
           engine = e, method = {method}, radius = 40 * u
           span = {count} * 90 * u - 40 * u, throw_weight = m / 4
         }}
         crankshaft k {{
           engine = e, material = s, balance = b
           main {{ diameter = 52 * u, bore = 20 * u, length = 26 * u }}
           pin {{ diameter = 45 * u, bore = 18 * u, length = 24 * u, oil_hole_angle = 40 deg }}
           web {{ thickness = 20 * u, width = 68 * u }}
         }}"
    )
}
