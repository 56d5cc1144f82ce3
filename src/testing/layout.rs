//! No text touches a line or another text.

use super::{compile, examples_and_starters, report};
use crate::report::{Item, Report};

/// Each text that touches something, with where it is.
fn collisions(report: &Report, with_figures: bool) -> Vec<String> {
    let sheets = report
        .sheets
        .iter()
        .map(|sheet| (sheet.name.clone(), sheet.scene.clone()));
    let figures = report
        .body
        .iter()
        .filter(|_| with_figures)
        .filter_map(|item| match item {
            Item::Figure(caption, scene) => Some((caption.to_string(), scene.clone())),
            Item::Chart(chart) => {
                Some((chart.caption.to_string(), crate::render::plot::draw(chart)))
            }
            _ => None,
        });
    sheets
        .chain(figures)
        .flat_map(|(name, scene)| {
            scene
                .collisions()
                .iter()
                .map(|text| format!("{name}: {text}"))
                .collect::<Vec<_>>()
        })
        .collect()
}

#[track_caller]
fn assert_clean(specs: impl IntoIterator<Item = String>) {
    let check = |spec: String| {
        let report = report(&compile(spec.as_bytes(), b""));
        assert!(!report.sheets.is_empty());
        Some(collisions(&report, false))
            .filter(|found| !found.is_empty())
            .map(|found| format!("{spec}\n{found:?}"))
    };
    let faults: Vec<String> = specs.into_iter().filter_map(check).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn the_examples_are_clean() {
    let found: Vec<String> = examples_and_starters()
        .flat_map(|spec| collisions(&report(&spec), true))
        .collect();
    assert_eq!(found, [""; 0]);
}

#[test]
fn wheels_of_any_size_and_proportion_are_clean() {
    let bodies = [
        "rim_thickness = 0.1 * D, rim_width = 0.15 * D, web_thickness = 0.02 * D, hub_diameter = 0.22 * D, hub_width = 0.08 * D, bore = 0.13 * D",
        "rim_thickness = 0.01 * D, rim_width = 0.012 * D, web_thickness = 0.002 * D, hub_diameter = 0.04 * D, hub_width = 0.2 * D, bore = 0.01 * D",
        "rim_thickness = 0.3 * D, rim_width = 1.5 * D, web_thickness = 0.3 * D, hub_diameter = 0.37 * D, hub_width = 0.9 * D, bore = 0.3 * D",
        "rim_thickness = 0.44 * D, rim_width = 0.03 * D, web_thickness = 0.01 * D, hub_diameter = 0.1 * D, hub_width = 0.02 * D, bore = 0.05 * D",
        "rim_thickness = 0.5 * D, rim_width = 0.1 * D",
        "rim_thickness = 0.1 * D, rim_width = 0.1 * D",
        "rim_thickness = 0.1 * D, rim_width = 0.1 * D, web_thickness = 0.03 * D, bore = 0.1 * D",
    ];
    let spec = |diameter: u32, body: &str| {
        format!(
            "let D = {diameter} mm\nmaterial m {{ density = 7800 kg/m^3 }}\nflywheel f {{ speed = 300 rpm, torque = 0\nwheel w {{ material = m, outer_diameter = D, {body} }} }}"
        )
    };
    assert_clean(
        [12, 100, 437, 1160, 5000]
            .into_iter()
            .flat_map(|diameter| bodies.map(|body| spec(diameter, body))),
    );
}

#[test]
fn cams_with_any_follower_are_clean() {
    let followers = [
        ("roller_radius = 0.25 * R, offset = 0.1 * R", "0.4 * R"),
        ("roller_radius = 0.05 * R", "0.02 * R"),
        ("flat = true, offset = -0.2 * R", "0.2 * R"),
        (
            "motion = oscillating, roller_radius = 0.3 * R, arm_length = 1.5 * R, pivot_distance = 2.2 * R",
            "15 deg",
        ),
        (
            "motion = oscillating, flat = true, offset = 0.2 * R, pivot_distance = 2.5 * R",
            "5 deg",
        ),
    ];
    let spec = |radius: u32, (follower, lift): (&str, &str)| {
        format!(
            "let R = {radius} mm\ncam c {{ speed = 100 rpm, base_radius = R, width = 0.3 * R, bore = 0.5 * R\nfollower {{ {follower} }}\nconjugate {{}}
             segment rise {{ span = 150 deg, to = {lift}, law = cycloidal }}\nsegment top {{ span = 10 deg, law = dwell }}
             segment fall {{ span = 140 deg, to = 0, law = poly345 }}\nsegment rest {{ span = 60 deg, law = dwell }} }}"
        )
    };
    assert_clean(
        [4, 45, 400]
            .into_iter()
            .flat_map(|radius| followers.map(|follower| spec(radius, follower))),
    );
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
    let spec = |size: f64, angles: &[u32], method: &str| {
        let throw = |(i, angle)| {
            format!(
                "throw t{i} {{ angle = {angle} deg, position = {i} * 90 * u, rotating_mass = m }}\ncylinder c{i} {{ throw = t{i} }}\n"
            )
        };
        format!(
            "let u = {size} mm\nlet m = 0.6 kg * (u / 1 mm)^3\nmaterial s {{ density = 7850 kg/m^3 }}
             engine e {{ speed = 1000 rpm, bore = 80 * u, stroke = 84 * u, rod_length = 140 * u\n{} }}
             balance b {{ engine = e, method = {method}, radius = 40 * u, span = {} * 90 * u - 40 * u, throw_weight = m / 4 }}
             crankshaft k {{ engine = e, material = s, balance = b\nmain {{ diameter = 52 * u, bore = 20 * u, length = 26 * u }}
             pin {{ diameter = 45 * u, bore = 18 * u, length = 24 * u, oil_hole_angle = 40 deg }}\nweb {{ thickness = 20 * u, width = 68 * u }} }}",
            angles.iter().enumerate().map(throw).collect::<String>(),
            angles.len(),
        )
    };
    let cases = [
        (0.1, "per_throw"),
        (1.0, "combined"),
        (1.7, "end_planes"),
        (10.0, "per_throw"),
    ];
    assert_clean(
        cases
            .into_iter()
            .flat_map(|(size, method)| layouts.map(|angles| spec(size, angles, method))),
    );
}
