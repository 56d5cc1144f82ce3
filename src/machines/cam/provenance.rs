//! What the curves of a cam pass on: whether they hold at one speed only, and what they leave out.

use super::declaration::{CamBlock, CamOutput};
use super::disc::Side;
use super::lift::Derivative;
use super::notes;
use super::programme::in_each_turn;
use super::solve::Cam;
use crate::eval::{Impulse, Omission, Provenance};

pub fn of_disc(cam: &Cam, block: CamBlock, side: Side, output: CamOutput) -> Provenance {
    let at_this_speed = || Provenance::at(block.speed, true);
    let at_any_speed = || Provenance::at(block.speed, false);
    let impact = || impulse(cam, block, Derivative::Velocity);

    // Only through the follower's mass do the forces depend on the speed, or feel an impact.
    let has_mass = cam.dynamics.has_mass();
    match output {
        CamOutput::Velocity => at_this_speed(),
        CamOutput::Acceleration => at_this_speed().with_impulse(impact()),
        CamOutput::Jerk => {
            let jump = impact().or_else(|| impulse(cam, block, Derivative::Acceleration));
            at_this_speed().with_impulse(jump)
        }
        CamOutput::ContactForce | CamOutput::DriveTorque | CamOutput::ContactStress if has_mass => {
            at_this_speed().with_impulse(impact())
        }
        // On an edge, even a steady force gives a stress without bound.
        CamOutput::ContactStress if cam.disc(side).first_edge(&cam.programme).is_some() => {
            at_any_speed().with_impulse(impact())
        }
        CamOutput::LoadTorque if has_mass => at_any_speed().omitting(Some(Omission::Inertia)),
        CamOutput::Lift
        | CamOutput::PitchRadius
        | CamOutput::PressureAngle
        | CamOutput::ContactForce
        | CamOutput::ContactStress
        | CamOutput::LoadTorque
        | CamOutput::DriveTorque
        | CamOutput::ReducedInertia => at_any_speed(),
        // These are no curves.
        CamOutput::BaseRadius
        | CamOutput::MaxPressureAngle
        | CamOutput::MinCurvatureRadius
        | CamOutput::MinHollowRadius
        | CamOutput::MinContactForce
        | CamOutput::MaxContactForce
        | CamOutput::SeparationSpeed
        | CamOutput::MaxContactStress
        | CamOutput::FaceWidth
        | CamOutput::Mass
        | CamOutput::Inertia
        | CamOutput::Eccentricity
        | CamOutput::Unbalance => Provenance::default(),
    }
}

/// Where this derivative jumps, the next one has a peak without bound, which a curve cannot hold.
/// Absent if it jumps nowhere.
fn impulse(cam: &Cam, block: CamBlock, derivative: Derivative) -> Option<Impulse> {
    let angles: Vec<f64> = cam
        .programme
        .jumps(derivative)
        .map(|seam| seam.angle)
        .collect();
    let first_angle = *angles.first()?;

    let cure = "use a law that starts and ends without a jump, such as `cycloidal` or `poly345`";
    Some(Impulse {
        angles: in_each_turn(angles.iter().copied(), cam.dynamics.period).collect(),
        cancels_in_the_mean: true,
        cause: notes::jumps(block, derivative, [first_angle]),
        cure: cure.into(),
    })
}
