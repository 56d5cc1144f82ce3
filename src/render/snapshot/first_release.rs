//! What a record of the first release leaves unsaid.
//!
//! An output may have a value now and no line in the stored record, for two reasons. Either the
//! spec has changed, and the comparison must fail. Or the mechc that wrote the record did not have
//! that output yet, and the comparison must pass.
//!
//! An output that came after the first release gets a line even without a value: `path = absent`.
//! So if its line is missing, the record is older than the output. The first release wrote no such
//! lines. These lists say what it had, and so they never change.

use crate::design::DeclaredOutput;

/// The outputs of the first release that may lack a value, and then have no line.
fn optional_outputs(machine: &str, part: &str) -> &'static [&'static str] {
    match (machine, part) {
        ("flywheel", "flywheel") => &["required_inertia"],
        ("flywheel", "wheel") => &["safety"],
        ("linkage", "linkage") => &["min_transmission_angle"],
        ("gears", "gears") => &["reduced_inertia"],
        ("gears", "mesh") => &["center_distance", "tangential_force", "radial_force"],
        ("cam", "cam" | "conjugate") => OPTIONAL_OF_A_DISC,
        ("cam", "segment") => &["coefficients"],
        ("driveline", "driveline") => &["critical_speeds"],
        ("driveline", "shaft") => &["max_torque", "max_stress", "worst_speed"],
        ("oscillator", "oscillator") => &["resonance_margin", "amplitude"],
        ("beam", "beam") => &["max_stress", "max_deflection", "frequencies"],
        ("beam", "support") => &["y", "z", "moment_y", "moment_z"],
        ("beam", "point") => &["stress", "deflection", "slope"],
        ("engine", "engine") => &["imep", "indicated_power", "firing_angles"],
        ("balance", "balance") => &["end_angle", "shaft_weight"],
        ("fatigue", "fatigue") => &["bending_safety", "torsion_safety", "safety", "yield_safety"],
        ("crankshaft", "crankshaft") => &["safety", "throw_stiffness", "mass"],
        ("crankshaft", "main" | "pin" | "web") => &["safety"],
        _ => &[],
    }
}

const OPTIONAL_OF_A_DISC: &[&str] = &[
    "min_hollow_radius",
    "min_contact_force",
    "max_contact_force",
    "separation_speed",
    "max_contact_stress",
    "face_width",
    "mass",
    "inertia",
    "eccentricity",
    "unbalance",
];

/// The parts of a machine that could have no line at all.
fn parts_without_lines(machine: &str) -> &'static [&'static str] {
    match machine {
        "document" => &["document"],
        "material" => &["material"],
        "curve" => &["curve"],
        "linkage" => &[
            "linkage", "pivot", "joint", "crank", "link", "point", "slider", "force", "torque",
        ],
        "cam" => &["follower", "start", "end"],
        "beam" => &["section", "load"],
        "engine" => &["throw", "cylinder"],
        "fatigue" => &["fatigue", "bending", "torsion"],
        "crankshaft" => &["web", "bending", "torsion"],
        _ => &[],
    }
}

/// Whether the first release had this output, and left its line out when it had no value.
pub fn had_as_optional(output: DeclaredOutput) -> bool {
    optional_outputs(output.machine, output.part).contains(&output.name)
}

/// Whether a record may have no line for the block of this output, although the spec had that
/// block.
pub fn block_may_have_no_line(output: DeclaredOutput) -> bool {
    parts_without_lines(output.machine).contains(&output.part)
}
