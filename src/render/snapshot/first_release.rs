//! What a record of the first release leaves unsaid.
//!
//! A line that a record lacks is either a gain of the spec or an output that mechc did not offer
//! then. Later outputs tell the two apart by themselves, with a line that says `absent`. For those
//! of the first release these lists do, so they never change.

use crate::design::Declared;

/// The outputs of a part that had no line where they had no value.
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
fn silent_parts(machine: &str) -> &'static [&'static str] {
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

/// Whether every record would hold this output, if it had a value then.
pub fn offered_as_optional(output: Declared) -> bool {
    optional_outputs(output.machine, output.part).contains(&output.name)
}

/// Whether a record may have no line for the block of this output, although the spec had that
/// block.
pub fn block_may_be_silent(output: Declared) -> bool {
    silent_parts(output.machine).contains(&output.part)
}
