//! The size and the tooth forces of one mesh.

use libm::tan;

use super::declaration::MeshBlock;
use crate::numeric::{Formula, formula};
use crate::phrase::Phrase;

pub const OUTER_DISTANCE: Formula<3> = formula!(|m, a, b| m * (a + b) / 2.0);
pub const INNER_DISTANCE: Formula<3> = formula!(|m, ring, pinion| m * (ring - pinion) / 2.0);

/// From the torque that the mesh puts on one of its gears.
pub const TANGENTIAL_FORCE: Formula<3> = formula!(|torque, m, z| 2.0 * torque / (m * z));
pub const RADIAL_FORCE: Formula<2> = formula!(|force, alpha| force * tan(alpha));

impl MeshBlock<'_> {
    /// In the order of `between`. The check of the block has made sure that there are two, and that
    /// they are whole but for the rounding of a formula.
    pub fn tooth_counts(self) -> [f64; 2] {
        let teeth = self.teeth();
        [teeth[0].round(), teeth[1].round()]
    }

    /// This and the forces are absent without a module.
    pub fn center_distance(self) -> Option<f64> {
        let module = self.module()?;
        let [first, second] = self.tooth_counts();
        Some(if self.internal() {
            INNER_DISTANCE.of([module, first.max(second), first.min(second)])
        } else {
            OUTER_DISTANCE.of([module, first, second])
        })
    }

    /// With this torque on its first gear.
    pub fn tangential_force(self, torque: f64) -> Option<f64> {
        let [teeth, _] = self.tooth_counts();
        Some(TANGENTIAL_FORCE.of([torque, self.module()?, teeth]))
    }

    pub fn radial_force(self, torque: f64) -> Option<f64> {
        Some(RADIAL_FORCE.of([self.tangential_force(torque)?, self.pressure_angle()]))
    }
}

/// A number of teeth in a text. Like any count, it is neither rounded nor grouped.
pub fn count(teeth: f64) -> Phrase {
    Phrase::verbatim(teeth.to_string())
}
