//! The cam's section of the report.

mod charts;
mod forces;
mod geometry;
mod motion;
mod paths;

use super::declaration::{CamBlock, CamOutput};
use super::disc::{Disc, Side};
use super::drawing;
use super::dynamics::UNBALANCE_FORCE;
use super::solve::Cam;
use crate::numeric::formula;
use crate::phrase::phrase;
use crate::report::{Section, Var, var};
use crate::units::measure::{ANGULAR_SPEED, FORCE, LENGTH, MASS};

pub fn write(cam: &Cam, block: CamBlock, section: &mut Section) {
    section.heading("Motion");
    let speed = section.step(
        "Angular speed of the cam",
        "omega",
        ANGULAR_SPEED,
        formula!(|n| n),
        [&block.speed.var()],
    );
    motion::write(cam, block, section);

    section.heading("Geometry");
    geometry::write(cam, block, section);

    let contact_force = cam.contact_force(cam.disc(Side::First));
    if contact_force.peak() > 0.0 || cam.dynamics.load.peak() > 0.0 {
        section.heading("Forces");
        forces::write(cam, block, section);
    }

    for disc in &cam.discs {
        write_unbalance(cam, block, disc, &speed, section);

        let file_name = match disc.side {
            Side::First => block.name.to_string(),
            Side::Conjugate => format!("{}-conjugate", block.name),
        };
        section
            .data
            .extend(paths::data_files(cam, block, disc, &file_name));
        section
            .sheets
            .push(drawing::sheet(cam, block, disc, file_name));
    }
}

fn write_unbalance(cam: &Cam, block: CamBlock, disc: &Disc, speed: &Var, section: &mut Section) {
    let Ok(body) = cam.body(block, disc) else {
        return;
    };

    let label = phrase!(
        "Unbalance force of the {disc}, with the mass and its centre integrated over the profile",
        disc = disc.side.name()
    );
    let mass = var("m_d", MASS.of(body.mass));
    let eccentricity = var("e_d", LENGTH.of(body.eccentricity));
    section
        .showing(block.output_of(disc.side, CamOutput::Unbalance))
        .step(
            label,
            "F_u",
            FORCE,
            UNBALANCE_FORCE,
            [&mass, &eccentricity, speed],
        );
}
