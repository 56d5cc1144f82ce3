//! The files with the coordinates from which a disc is cut.

use std::f64::consts::TAU;

use crate::machines::cam::contour::{self, Vertex};
use crate::machines::cam::declaration::CamBlock;
use crate::machines::cam::disc::Disc;
use crate::machines::cam::solve::Cam;
use crate::numeric::plane::angle;
use crate::report::DataFile;
use crate::units::measure::{ANGLE, LENGTH};

/// The profile, and the paths of the roller's and the cutter's centre where there are such.
pub fn data_files(cam: &Cam, block: CamBlock, disc: &Disc, file_name: &str) -> Vec<DataFile> {
    let path = |suffix: &str, distance: f64| {
        let vertices = contour::trace(disc, &cam.programme, distance, block.tolerance());
        coordinates(format!("{file_name}-{suffix}"), &vertices)
    };

    let mut files = vec![path("profile", 0.0)];
    if let Some(roller_radius) = disc.follower.roller_radius {
        files.push(path("pitch", roller_radius));
    }
    if let Some(cutter_radius) = block.cutter_radius() {
        files.push(path("cutter", cutter_radius));
    }
    files
}

fn coordinates(file_name: String, vertices: &[Vertex]) -> DataFile {
    let millimetres = LENGTH.shown(&[(0.0, "mm")]);
    let points = || vertices.iter().map(|vertex| vertex.point);
    DataFile::new(file_name)
        .numbers(
            "cam_angle",
            ANGLE,
            vertices.iter().map(|vertex| vertex.angle),
        )
        .numbers("x", millimetres, points().map(|point| point.x))
        .numbers("y", millimetres, points().map(|point| point.y))
        .numbers("radius", millimetres, points().map(|point| point.norm()))
        .numbers(
            "polar_angle",
            ANGLE,
            points().map(|point| angle(point).rem_euclid(TAU)),
        )
}
