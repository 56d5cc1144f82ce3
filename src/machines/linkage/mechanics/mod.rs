//! The mechanics of a linkage, on plain numbers. All rates count per radian of the crank.
//!
//! A [`mechanism`] is split into [`groups`]. Each is a [`dyad`] with a closed form, or is left to
//! [`newton`]. [`follow`] takes them through the cycle, and the resulting [`kinematics`] give the
//! state at any crank angle. From a state come the [`reduction`] to the crank and the
//! [`equilibrium`] of the joints.

pub mod body;
pub mod dyad;
mod dyad_course;
pub mod equilibrium;
pub mod fault;
pub mod follow;
pub mod groups;
mod jam;
pub mod kinematics;
pub mod mechanism;
mod newton;
mod newton_course;
pub mod reduction;
#[cfg(test)]
mod tests;
