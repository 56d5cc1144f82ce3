//! The vibratory torques and stresses against the speed, in the driveline's section of the report.

use super::declaration::{DrivelineBlock, ShaftBlock, ShaftOutput};
use super::response::Response;
use super::solve::Driveline;
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, DataFile, Section};
use crate::units::Measure;
use crate::units::measure::{SPEED, STRESS, TORQUE};

/// The steps of the even grid of speeds, enough for a smooth line across the page.
const INTERVALS: usize = 300;

/// More lines than this could not be told apart in a chart. Its caption names the number.
const CHARTED_SHAFTS: usize = 5;

/// One of the two things that are shown of each shaft.
struct Subject {
    caption: &'static str,
    axis_title: &'static str,
    /// The end of its columns' names in the data file.
    column: &'static str,
    measure: Measure,
    output: ShaftOutput,
    /// What a shaft's torque is divided by to give it, if that is known.
    divisor: fn(ShaftBlock) -> Option<f64>,
}

const SUBJECTS: [Subject; 2] = [
    Subject {
        caption: "Vibratory torque, with all orders summed by their phases",
        axis_title: "Torque",
        column: "torque",
        measure: TORQUE,
        output: ShaftOutput::MaxTorque,
        divisor: |_| Some(1.0),
    },
    Subject {
        caption: "Vibratory stress, with all orders summed by their phases",
        axis_title: "Stress",
        column: "stress",
        measure: STRESS,
        output: ShaftOutput::MaxStress,
        divisor: |shaft| shaft.torsion_modulus(),
    },
];

/// The torque or the stress in one shaft.
struct Trace<'a> {
    shaft: ShaftBlock<'a>,
    /// One for each speed.
    values: Vec<f64>,
    peak_speed: f64,
    peak_value: f64,
}

pub fn write(
    driveline: &Driveline,
    block: DrivelineBlock,
    response: &Response,
    range: [f64; 2],
    section: &mut Section,
) {
    let speeds = response.speeds(range, INTERVALS);
    let reduced_torques: Vec<Vec<f64>> = speeds
        .iter()
        .map(|&speed| response.torques(speed))
        .collect();

    let mut file = DataFile::new(&*block.name).numbers("speed", SPEED, speeds.iter().copied());
    for subject in &SUBJECTS {
        let traces = traces(subject, driveline, block, &reduced_torques);
        for trace in &traces {
            let column = format!("{}.{}", trace.shaft.name, subject.column);
            file = file.numbers(&column, subject.measure, trace.values.iter().copied());
        }
        if !traces.is_empty() {
            section.chart(chart(subject, range, &speeds, traces));
        }
    }
    section.data.push(file);
}

/// One for each shaft of which the subject is known. `reduced_torques` has a row for each speed.
fn traces<'a>(
    subject: &Subject,
    driveline: &Driveline,
    block: DrivelineBlock<'a>,
    reduced_torques: &[Vec<f64>],
) -> Vec<Trace<'a>> {
    let mut traces = Vec::new();
    for shaft in block.shafts() {
        if let Some(divisor) = (subject.divisor)(shaft)
            && let Ok(peak) = driveline.peak(block, shaft)
        {
            let value = |torques: &Vec<f64>| torques[shaft.index] / (shaft.ratio() * divisor);
            traces.push(Trace {
                shaft,
                values: reduced_torques.iter().map(value).collect(),
                peak_speed: peak.speed,
                peak_value: peak.torque / divisor,
            });
        }
    }
    traces
}

/// The traces with the highest peaks, of which there is at least one.
fn chart(
    subject: &Subject,
    [low, high]: [f64; 2],
    speeds: &[f64],
    mut traces: Vec<Trace>,
) -> Chart {
    let mut caption = Phrase::from(subject.caption);
    if traces.len() > CHARTED_SHAFTS {
        caption = phrase!("{caption}, in the five shafts where it is highest", caption);
    }

    traces.sort_by(|a, b| b.peak_value.total_cmp(&a.peak_value));
    let highest = (traces[0].peak_speed, traces[0].peak_value);
    traces.truncate(CHARTED_SHAFTS);
    traces.sort_by_key(|trace| trace.shaft.index);

    let speed_axis = Axis::new("Reference speed", SPEED).between(low, high);
    let value_axis = Axis::new(subject.axis_title, subject.measure).with_zero();
    let mut chart = Chart::new(caption, speed_axis, value_axis);
    for trace in traces {
        let name = Phrase::verbatim(&*trace.shaft.name);
        let points = speeds.iter().copied().zip(trace.values);
        chart = chart.line(name, points).of_part(trace.shaft.id.number());
    }
    chart.showing([subject.output]).mark(highest)
}
