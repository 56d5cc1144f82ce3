//! `flywheel`: the inertia that holds the speed fluctuation to a target, and the wheels that carry
//! it.

mod assumptions;
mod cycle;
mod declaration;
mod drawing;
mod report;
mod sizing;
mod solve;
mod wheel;

use super::literature;
use super::material::Material;
use crate::diagnostic::Fallible;
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Provenance, Reading};
use crate::phrase::phrase;
use crate::report::Section;
use declaration::{FlywheelBlock, FlywheelOutput, FlywheelQuery, WheelBlock, WheelOutput};
use solve::Flywheel;
use wheel::SAFETY;

pub static MACHINE: Machine = Machine {
    kind: FlywheelBlock::KIND,
    method: &[
        "Wittenbauer's method, evaluated exactly. A constant torque balances the mean `M_m` of \
         the torque, and the rest does the work",
        "`A(phi) == integral(M - M_m, phi, 0, phi)`",
        "Over a cycle, the point `(J_m(phi), A(phi))` runs round a closed loop. Its tangents with \
         the slopes `omega_max^2 / 2` and `omega_min^2 / 2` cut the energy axis at `E_1` and \
         `E_2`, whose distance gives the inertia to add:",
        "`J_req == (max(A - omega_max^2 / 2 * J_m) - min(A - omega_min^2 / 2 * J_m)) / (omega^2 * \
         delta_t)`",
        "The same relation, solved for `delta` with the inertia that is fitted, gives the \
         achieved fluctuation. Integrating the equation of motion checks it.",
    ],
    assumptions: "Speed, torque and inertias belong to the shaft whose angle the curves follow. A \
        wheel that is geared to turn `i` times as fast needs `1 / i^2` of the inertia found \
        there. The machine runs steadily, its parts are rigid, and the torque depends on the \
        angle alone, so a motor's slip does not help. Wheels are bodies of revolution without \
        fillets or holes. The stress is that of the rim as a free rotating ring; web, hub, key \
        and belt pull are not checked.",
    literature: &[literature::HORKY],
    starter: include_str!("starter.mech"),
    solve: solver::<Flywheel>,
};

impl Solution for Flywheel {
    type Block<'a> = FlywheelBlock<'a>;

    fn solve(block: FlywheelBlock, context: &mut Context) -> Fallible<Self> {
        let flywheel = solve::flywheel(block, &mut context.warnings)?;
        context
            .warnings
            .extend(assumptions::warnings(block, &flywheel));
        Ok(flywheel)
    }

    fn output<'a>(&self, block: FlywheelBlock<'a>, query: FlywheelQuery<'a>) -> Reading {
        match query {
            FlywheelQuery::Own(output) => own_output(self, block, output),
            FlywheelQuery::Wheel(part, output) => wheel_output(self, part, output),
        }
    }

    fn provenance<'a>(&self, block: FlywheelBlock<'a>, query: FlywheelQuery<'a>) -> Provenance {
        let is_binding = matches!(query, FlywheelQuery::Own(FlywheelOutput::SpeedCurve));
        Provenance::at(block.speed, is_binding)
    }

    fn sketch(&self, block: FlywheelBlock, section: &mut Section) {
        let caption = phrase!("The inertias on the shaft of “{name}”", name = block.name);
        section.figure(caption, drawing::sketch(block, &self.wheels));
    }

    fn report(&self, block: FlywheelBlock, section: &mut Section) {
        report::write(self, block, section);
    }
}

fn own_output(flywheel: &Flywheel, block: FlywheelBlock, output: FlywheelOutput) -> Reading {
    match output {
        FlywheelOutput::MeanTorque => flywheel.cycle.mean_torque.into(),
        FlywheelOutput::Power => flywheel.power().into(),
        FlywheelOutput::EnergySwing => flywheel.cycle.energy_swing().into(),
        FlywheelOutput::RequiredInertia => match flywheel.required_inertia {
            Some(inertia) => inertia.into(),
            None => block.delta_target.lacks(),
        },
        FlywheelOutput::Inertia => flywheel.inertia.into(),
        FlywheelOutput::Delta => flywheel.fluctuation.into(),
        FlywheelOutput::MinSpeed => flywheel.min_speed().into(),
        FlywheelOutput::MaxSpeed => flywheel.max_speed().into(),
        FlywheelOutput::Work => (&flywheel.curves(block).work).into(),
        FlywheelOutput::SpeedCurve => (&flywheel.curves(block).speed).into(),
    }
}

fn wheel_output(flywheel: &Flywheel, part: WheelBlock, output: WheelOutput) -> Reading {
    let wheel = &flywheel.wheels[part.index];
    let speed = flywheel.max_speed();
    match output {
        WheelOutput::RimWidth => wheel.rim.width.into(),
        WheelOutput::Mass => wheel.mass().into(),
        WheelOutput::Inertia => wheel.inertia().into(),
        WheelOutput::RimSpeed => wheel.rim_speed(speed).into(),
        WheelOutput::Stress => wheel.stress(speed).into(),
        WheelOutput::Safety => match Material::named_by(part.material).yield_strength().get() {
            Ok(strength) => SAFETY.of([strength, wheel.stress(speed)]).into(),
            Err(absence) => absence,
        },
    }
}
