//! The crankshaft's section of the report.

use super::declaration::{CrankshaftBlock, CrankshaftOutput};
use super::history::History;
use super::loads::Model;
use super::shape::{
    JOURNAL_LENGTH, SPAN, STIFFNESS, Shape, WEB_BENDING_MODULUS, WEB_LENGTH, WEB_TORSION_MODULUS,
};
use super::solve::Crankshaft;
use super::{fatigue_report, load_report};
use crate::eval::kind::View;
use crate::machines::material::Material;
use crate::machines::tube;
use crate::report::{Section, Var, var};
use crate::units::measure::{LENGTH, TORSIONAL_STIFFNESS, VOLUME};

pub fn write(shaft: &Crankshaft, block: CrankshaftBlock, model: &Model, section: &mut Section) {
    let dimensions = Dimensions::of(&shaft.shape);
    let history = History::of(model);
    let survey = shaft.survey(block, model.engine);

    section.heading("Sections");
    section_steps(&dimensions, section);

    section.heading("Torques and bearing loads");
    load_report::write(block, &history, survey, section);

    section.heading("Fatigue");
    fatigue_report::write(shaft, block, &history, survey, section);

    if let Some(shear_modulus) = Material::named_by(block.material).shear_modulus().var() {
        section.heading("Torsional stiffness of a throw");
        stiffness_steps(block, &dimensions, &shear_modulus, section);
    }
}

/// The dimensions with their symbols, all in one unit whatever the spec writes.
struct Dimensions {
    main_diameter: Var,
    main_bore: Var,
    main_length: Var,
    pin_diameter: Var,
    pin_bore: Var,
    pin_length: Var,
    web_width: Var,
    web_thickness: Var,
    crank_radius: Var,
}

impl Dimensions {
    fn of(shape: &Shape) -> Self {
        let length = |symbol: &str, value: f64| var(symbol, LENGTH.exactly(value));
        Self {
            main_diameter: length("D_j", shape.main.diameter),
            main_bore: length("d_j", shape.main.bore),
            main_length: length("l_j", shape.main.length),
            pin_diameter: length("D_p", shape.pin.diameter),
            pin_bore: length("d_p", shape.pin.bore),
            pin_length: length("l_p", shape.pin.length),
            web_width: length("b", shape.web_width),
            web_thickness: length("t", shape.web_thickness),
            crank_radius: length("r", shape.crank_radius),
        }
    }
}

fn section_steps(sizes: &Dimensions, section: &mut Section) {
    let lengths = [&sizes.main_length, &sizes.web_thickness, &sizes.pin_length];
    section.step("Span of a throw", "L", LENGTH, SPAN, lengths);

    section.step(
        "Main journal in torsion",
        "W_t_j",
        VOLUME,
        tube::TORSION_MODULUS,
        [&sizes.main_diameter, &sizes.main_bore],
    );
    section.step(
        "Pin in bending; in torsion it has twice as much",
        "W_b_p",
        VOLUME,
        tube::BENDING_MODULUS,
        [&sizes.pin_diameter, &sizes.pin_bore],
    );

    let web = [&sizes.web_width, &sizes.web_thickness];
    section.step("Web in bending", "W_b_w", VOLUME, WEB_BENDING_MODULUS, web);
    section.step("Web in torsion", "W_t_w", VOLUME, WEB_TORSION_MODULUS, web);
}

fn stiffness_steps(
    block: CrankshaftBlock,
    sizes: &Dimensions,
    shear_modulus: &Var,
    section: &mut Section,
) {
    section.prose(
        "By Ker Wilson's formula, each part twists like a length of solid shaft with the diameter \
         of the main journal.",
    );

    let diameter = &sizes.main_diameter;
    let main = section.step(
        "The main journal",
        "L_j",
        LENGTH,
        JOURNAL_LENGTH,
        [
            diameter,
            &sizes.main_length,
            &sizes.main_diameter,
            &sizes.main_bore,
        ],
    );
    let pin = section.step(
        "The pin",
        "L_p",
        LENGTH,
        JOURNAL_LENGTH,
        [
            diameter,
            &sizes.pin_length,
            &sizes.pin_diameter,
            &sizes.pin_bore,
        ],
    );
    let web_sizes = [
        diameter,
        &sizes.crank_radius,
        &sizes.main_diameter,
        &sizes.pin_diameter,
        &sizes.web_thickness,
        &sizes.web_width,
    ];
    let webs = section.step("The two webs", "L_w", LENGTH, WEB_LENGTH, web_sizes);

    section
        .showing(block.output(CrankshaftOutput::ThrowStiffness))
        .step(
            "Stiffness",
            "c",
            TORSIONAL_STIFFNESS,
            STIFFNESS,
            [shear_modulus, diameter, &main, &pin, &webs],
        );
}
