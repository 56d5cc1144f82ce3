//! Follows each group through the cycle, so that the mechanism can be placed at any crank angle.

use super::fault::MotionFault;
use super::groups::{Group, Members, Method};
use super::kinematics::{Course, Kinematics};
use super::mechanism::Mechanism;
use super::{dyad_course, newton_course};

/// The first group that cannot follow the crank.
#[derive(Debug)]
pub struct FaultyGroup {
    pub members: Members,
    pub fault: MotionFault,
}

pub fn follow(mechanism: Mechanism, groups: Vec<Group>) -> Result<Kinematics, FaultyGroup> {
    let mut kinematics = Kinematics::new(mechanism, groups);
    for group in 0..kinematics.groups.len() {
        if let Err(fault) = add_course(&mut kinematics, group) {
            let members = kinematics.groups[group].members.clone();
            return Err(FaultyGroup { members, fault });
        }
    }
    Ok(kinematics)
}

/// All groups before this one have their course.
fn add_course(kinematics: &mut Kinematics, group: usize) -> Result<(), MotionFault> {
    match &kinematics.groups[group].method {
        Method::Crank => kinematics.courses.push(Course::new(kinematics.period)),
        &Method::Dyad(dyad) => dyad_course::add(kinematics, group, dyad)?,
        Method::Newton(loops) => {
            let course = newton_course::find(kinematics, group, loops)?;
            kinematics.repeat_until(course.period);
            kinematics.courses.push(course);
        }
    }
    Ok(())
}
