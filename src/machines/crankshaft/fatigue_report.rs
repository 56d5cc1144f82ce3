//! The stresses and the safeties in the crankshaft's section of the report.

use super::declaration::{CrankshaftBlock, JournalOutput, WebOutput};
use super::history::History;
use super::solve::Crankshaft;
use super::spots::{Part, SpotLoads};
use super::survey::{Check, Range, Survey};
use crate::drawing::degrees;
use crate::eval::kind::View;
use crate::machines::engine::over_the_cycle;
use crate::machines::fatigue::{self, Mode, NOMINAL_STRESS, SafetyOutputs};
use crate::machines::material::Material;
use crate::numeric::Extreme;
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, OutputId, Section, Table, Text};
use crate::units::measure::{ANGLE, FORCE, NUMBER, TORQUE, VOLUME};

pub fn write(
    shaft: &Crankshaft,
    block: CrankshaftBlock,
    history: &History,
    survey: &Survey,
    section: &mut Section,
) {
    section.table(members_table(shaft, history, survey));

    // Without endurance limits, or without a stress that varies, there is no safety to work out.
    let worst = shaft.worst(&survey.checks);
    let Some(governing) = worst.filter(|check| shaft.safety(check).is_finite()) else {
        return;
    };
    section.paragraph(verdict(shaft, history, governing));
    section.chart(stress_chart(history, survey, governing));

    for part in Part::ALL {
        let Some(check) = shaft.worst(survey.checks_of(part)) else {
            continue;
        };
        let name = history.name(check.spot.member());
        section.heading(phrase!("The worst of its kind: {name}", name));
        section.table(extreme_loads_table(history, survey, check));

        let cycles = shaft.cycles(check);
        let outputs = SafetyOutputs {
            by_mode: None,
            combined: safety_output(block, part),
        };
        fatigue::safety_steps(&cycles, &outputs, section);
        if check.spot == governing.spot {
            fatigue::haigh_diagrams(&cycles, Material::named_by(block.material), section);
        }
    }
}

fn safety_output(block: CrankshaftBlock, part: Part) -> OutputId {
    match part {
        Part::Main => block.main().output(JournalOutput::Safety),
        Part::Pin => block.pin().output(JournalOutput::Safety),
        Part::Web => block.web().output(WebOutput::Safety),
    }
}

/// One row for each journal, pin and web.
fn members_table(shaft: &Crankshaft, history: &History, survey: &Survey) -> Table {
    let by_member = survey
        .checks
        .chunk_by(|a, b| a.spot.member() == b.spot.member());
    let worst: Vec<&Check> = by_member.filter_map(|checks| shaft.worst(checks)).collect();

    let rows = || worst.iter();
    let names = rows().map(|check| history.name(check.spot.member()).capitalised());
    let highest_normal = rows().map(|check| Some(check.bending?.high.value));
    let lowest_normal = rows().map(|check| Some(check.bending?.low.value));
    let highest_shear = rows().map(|check| check.torsion.high.value);
    let lowest_shear = rows().map(|check| check.torsion.low.value);
    Table::new("Nominal stresses and safety of every part, each at its worse face or fibre")
        .words("Part", names)
        .numbers("Highest σ", NOMINAL_STRESS, highest_normal)
        .numbers("Lowest σ", NOMINAL_STRESS, lowest_normal)
        .numbers("Highest τ", NOMINAL_STRESS, highest_shear)
        .numbers("Lowest τ", NOMINAL_STRESS, lowest_shear)
        .numbers("Safety", NUMBER, rows().map(|check| shaft.safety(check)))
}

/// Which member governs, and when its stresses peak.
fn verdict(shaft: &Crankshaft, history: &History, governing: &Check) -> Phrase {
    let peaks = |stress: &'static str, range: Range| {
        phrase!(
            "Its {stress} is highest at {highest} and lowest at {lowest}.",
            stress = Phrase::from(stress),
            highest = degrees(range.high.angle),
            lowest = degrees(range.low.angle),
        )
    };
    phrase!(
        "The {member} governs, with a safety of {safety}. {bending} {torsion}",
        member = history.name(governing.spot.member()),
        safety = NUMBER.of(shaft.safety(governing)),
        bending = governing.bending.map(|range| peaks("normal stress", range)),
        torsion = peaks("shear stress", governing.torsion),
    )
}

fn stress_chart(history: &History, survey: &Survey, check: &Check) -> Chart {
    let name = history.name(check.spot.member());
    let caption = phrase!("Nominal stresses in the {name}", name);
    let axis = Axis::new("Stress", NOMINAL_STRESS);
    let mut chart = over_the_cycle(history.model.engine, caption, axis);

    for (mode, _) in check.ranges() {
        let name = match mode {
            Mode::Bending => "normal σ",
            Mode::Torsion => "shear τ",
        };
        let line = history.line(|throws| survey.sections.stresses_at(check.spot, throws)[mode]);
        chart = chart.line(name, line);
    }

    let Range { low, high } = check.bending.unwrap_or(check.torsion);
    chart
        .mark((high.angle, high.value))
        .mark((low.angle, low.value))
}

/// One extreme of a stress, with the loads that cause it.
struct Row {
    name: &'static str,
    mode: Mode,
    stress: Extreme,
    loads: SpotLoads,
}

/// The way from the loads on a spot to the extremes of its stresses.
fn extreme_loads_table(history: &History, survey: &Survey, check: &Check) -> Table {
    let mut rows = Vec::new();
    for (mode, range) in check.ranges() {
        let extremes = match mode {
            Mode::Bending => [("Highest σ", range.high), ("Lowest σ", range.low)],
            Mode::Torsion => [("Highest τ", range.high), ("Lowest τ", range.low)],
        };
        for (name, stress) in extremes {
            let throws = history.model.at(stress.angle);
            let loads = survey.sections.loads_at(check.spot, &throws);
            rows.push(Row {
                name,
                mode,
                stress,
                loads,
            });
        }
    }

    let moduli = survey.sections.moduli[check.spot.part()];
    let rows = || rows.iter();
    let in_degrees = ANGLE.of(1.0);
    let decimals = 1;
    let mut table = Table::default()
        .words("", rows().map(|row| row.name))
        .fixed(
            "Crank angle",
            in_degrees,
            decimals,
            rows().map(|row| row.stress.angle),
        )
        .numbers(
            "Moment",
            TORQUE,
            rows().map(|row| row.loads.moments[row.mode]),
        )
        .numbers("Modulus", VOLUME, rows().map(|row| moduli[row.mode]));

    // A web is pulled as well, which adds to its normal stress.
    let mut note = "Each stress is its moment over its modulus.";
    if check.spot.part() == Part::Web {
        let tensions = rows().map(|row| (row.mode == Mode::Bending).then_some(row.loads.tension));
        table = table.numbers("Tension", FORCE, tensions);
        note = "Each stress is its moment over its modulus, plus the tension over the area \
                `b * t`.";
    }
    table
        .numbers("Stress", NOMINAL_STRESS, rows().map(|row| row.stress.value))
        .note(Text::prose(note))
}
