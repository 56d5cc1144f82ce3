//! The driveline's section of the report.

use super::read;
use super::response::Response;
use super::solve::{Critical, Driveline};
use super::system::Phasor;
use crate::eval::Block;
use crate::machines::material::Material;
use crate::machines::tube;
use crate::numeric::{Formula, denoised, formula};
use crate::report::{Axis, Chart, DataFile, Look, Section, Size, Table, Var, var};
use crate::units::measure::*;
use crate::units::{Measure, Quantity};

/// Modes that are drawn and listed.
const MODES: usize = 4;
/// Critical speeds that are listed, the strongest.
const CRITICALS: usize = 30;
const MILLIRADIANS: Measure = ANGLE.shown(&[(0.0, "mrad")]);

/// From the work of the excitation and of the damping in one cycle, with the mode shape scaled to 1 at its first disc.
const RESONANCE: Formula<3> = formula!(|torque, omega, damping| torque / (omega * damping));

pub fn write(line: &Driveline, block: &Block, section: &mut Section) {
    reduction(line, block, section);
    modes(line, block, section);
    vector_sums(line, block, section);
    let Some(range) = line.range else { return };
    section.heading("Critical speeds");
    section.chart(campbell(line, range));
    if line.excitation.orders().next().is_none() {
        return;
    }
    let response = Response::new(&line.system, &line.excitation);
    criticals(line, &response, section);
    if line.runaway.is_none() {
        section.heading("Forced vibration");
        vibration(line, block, &response, range, section);
    }
}

fn bore(shaft: &Block) -> Var {
    var("d", LENGTH.exactly(shaft.optional("bore").unwrap_or(0.0)))
}

fn reduction(line: &Driveline, block: &Block, section: &mut Section) {
    section.heading("The reduced system");
    for (part, modulus) in block
        .all("shaft")
        .filter(|part| !part.has("stiffness"))
        .filter_map(|part| {
            Some((
                part,
                Material::named_by(part.input("material")).var("shear_modulus")?,
            ))
        })
    {
        section.step(
            &format!("Stiffness of “{}”", part.name),
            "k",
            TORSIONAL_STIFFNESS,
            tube::TORSIONAL_STIFFNESS,
            [
                &modulus,
                &part.var("diameter"),
                &bore(part),
                &part.var("length"),
            ],
        );
    }
    let (discs, shafts) = (|| block.all("disc"), &line.system.shafts);
    let mut table = Table::new("The discs at the reference speed")
        .words("Disc", discs().map(|part| &*part.name))
        .numbers(
            "Own inertia",
            INERTIA,
            discs().map(|part| part.number("inertia")),
        );
    if discs().any(|part| part.has("throw")) {
        table = table.numbers(
            "Rods and pistons",
            INERTIA,
            discs().map(read::moving_inertia),
        );
    }
    let table = table
        .numbers("Speed ratio", NUMBER, discs().map(read::ratio))
        .numbers(
            "Reduced inertia",
            INERTIA,
            line.discs.iter().map(|disc| disc.inertia),
        );
    section.table(table.numbers(
        "Reduced damping",
        TORSIONAL_DAMPING,
        line.discs.iter().map(|disc| disc.damping),
    ));
    if block.all("shaft").any(|part| read::ratio(part) != 1.0) {
        let table = Table::new("The shafts at the reference speed")
            .words("Shaft", block.all("shaft").map(|part| &*part.name));
        let table = table
            .numbers("Speed ratio", NUMBER, block.all("shaft").map(read::ratio))
            .numbers(
                "Reduced stiffness",
                TORSIONAL_STIFFNESS,
                shafts.iter().map(|shaft| shaft.stiffness),
            );
        section.table(table.numbers(
            "Reduced damping",
            TORSIONAL_DAMPING,
            shafts.iter().map(|shaft| shaft.damping),
        ));
    }
}

fn modes(line: &Driveline, block: &Block, section: &mut Section) {
    section.heading("Natural frequencies and mode shapes");
    let system = &line.system;
    let names = || block.all("disc").map(|part| part.name.to_string());
    let mut chart = Chart::new(
        "Mode shapes, each scaled to its largest amplitude",
        Axis::new("Disc", NUMBER).named(names()),
        Axis::new("Amplitude", NUMBER).with_zero(),
    );
    let mut table = Table::new("Mode shapes at the reference speed").words("Disc", names());
    for (number, mode) in (1..).zip(system.elastic().take(MODES)) {
        let (shape, frequency) = (
            system.shape(mode),
            FREQUENCY.of(system.frequencies[mode]).print(),
        );
        let point = |disc: usize| {
            (
                disc as f64,
                shape[disc] / crate::numeric::peak(shape.iter().copied()),
            )
        };
        // A line stands for a shaft, so a branch does not join the disc before it.
        let lines = system.shafts.iter().flat_map(|shaft| {
            [
                point(shaft.from),
                point(shaft.to.unwrap_or(shaft.from)),
                (f64::NAN, f64::NAN),
            ]
        });
        chart = chart.series(format!("mode {number}, {frequency}"), Look::Dotted, lines);
        table = table.numbers(
            format!("Mode {number}, {frequency}"),
            NUMBER,
            shape.iter().copied(),
        );
    }
    section.chart(chart);
    section.table(table);
}

/// The damping of a mode whose shape is scaled to 1 at its first disc.
fn modal_damping(line: &Driveline, mode: usize) -> f64 {
    let unit = line.system.modes[(line.system.reference(mode), mode)];
    line.system.damping[(mode, mode)] / (unit * unit)
}

fn vector_sums(line: &Driveline, block: &Block, section: &mut Section) {
    let Some((engine, _)) = block.all("disc").find_map(read::throw) else {
        return;
    };
    section.heading("Vector sums of the orders");
    section.prose(
        "In a mode with the amplitudes `a_z` at the throws, the cylinders with the firing angles `phi_z` add up to `epsilon`. With one \
         cylinder's harmonic `M_nu` and the mode's damping `c`, the balance of work gives the classical amplitude of the first disc in resonance:",
    );
    section.prose("`epsilon == abs(total(a_z * exp(j * nu * phi_z), z))`");
    section.prose("`Phi == M_nu * epsilon / (omega * c)`");
    let harmonics = read::harmonics(&engine.cylinder_torque(), block.number("max_order"));
    let (orders, torques) = (
        harmonics.iter().map(|harmonic| harmonic.order),
        harmonics.iter().map(|harmonic| harmonic.amplitude()),
    );
    let caption = format!(
        "The orders, with the harmonics at {}",
        SPEED.of(engine.cylinder.omega).print()
    );
    let mut table = Table::new(caption)
        .numbers("Order", NUMBER, orders.clone())
        .numbers("Harmonic", TORQUE, torques.clone());
    let mut file = DataFile::new(format!("{}-orders", block.name))
        .numbers("order", NUMBER, orders.clone())
        .numbers("harmonic", TORQUE, torques.clone());
    let mut chart = Chart::new(
        "Vector sums",
        Axis::new("Order", NUMBER).between(0.0, block.number("max_order") + 0.5),
        Axis::new("Vector sum ε", NUMBER).with_zero(),
    );
    let ratio = block
        .all("disc")
        .find(|part| part.has("throw"))
        .map_or(1.0, read::ratio);
    for (number, mode) in (1..).zip(line.system.elastic().take(2)) {
        let (shape, frequency) = (line.system.shape(mode), line.system.frequencies[mode]);
        let sum = |order: f64| {
            let terms = block.all("disc").filter_map(|part| {
                read::throw(part).map(|(engine, throw)| {
                    read::phase_sum(engine, throw, order) * shape[part.index] * read::ratio(part)
                })
            });
            denoised(terms.sum::<Phasor>().norm_sqr().sqrt(), 1.0)
        };
        let (sums, speeds) = (
            orders.clone().map(sum),
            orders.clone().map(|order| frequency / (order * ratio)),
        );
        let amplitudes = sums.clone().zip(torques.clone()).map(|(sum, torque)| {
            Some(RESONANCE.of([torque * sum, frequency, modal_damping(line, mode)]))
                .filter(|amplitude| *amplitude < 1e3)
        });
        table = table
            .numbers(format!("Speed, mode {number}"), SPEED, speeds.clone())
            .fixed("ε", Quantity::plain(1.0), 3, sums.clone())
            .numbers("Φ", MILLIRADIANS, amplitudes.clone());
        file = file
            .numbers(&format!("speed_{number}"), SPEED, speeds)
            .numbers(&format!("vector_sum_{number}"), NUMBER, sums.clone())
            .numbers(&format!("amplitude_{number}"), MILLIRADIANS, amplitudes);
        chart = chart.series(
            format!("mode {number}"),
            Look::Bars,
            orders.clone().zip(sums),
        );
    }
    section.chart(chart);
    section.table(table);
    section.data.push(file);
}

fn campbell(line: &Driveline, [low, high]: [f64; 2]) -> Chart {
    let mut orders: Vec<f64> = line.excitation.orders().map(|order| order.order).collect();
    if orders.is_empty() {
        orders = vec![1.0, 2.0, 3.0];
    }
    let frequencies = &line.system.frequencies[line.system.elastic()];
    let reach = crate::numeric::peak(orders.iter().copied()) * high;
    let top = 1.15
        * frequencies
            .iter()
            .copied()
            .take(6)
            .filter(|&frequency| frequency <= 1.6 * reach)
            .fold(frequencies[0].max(orders[0] * high), f64::max);
    let (x, y) = (
        Axis::new("Reference speed", SPEED).between(0.0, 1.05 * high),
        Axis::new("Frequency", FREQUENCY).between(0.0, top),
    );
    let mut chart = Chart::new(
        "Campbell diagram: the orders of the reference speed against the natural frequencies, and the speed range",
        x,
        y,
    )
    .sized(Size::Tall);
    // Where names crowd, the whole orders get theirs first.
    orders.truncate(60);
    orders.sort_by_key(|order| order.fract() != 0.0);
    for order in orders {
        let line = [0.0, 1.05 * high].map(|speed| (speed, order * speed));
        chart = chart.series(NUMBER.of(order).print(), Look::Guide, line);
    }
    for (number, &frequency) in (1..)
        .zip(frequencies)
        .take(6)
        .filter(|(_, frequency)| **frequency < top)
    {
        chart = chart.line(
            format!("mode {number}, {}", FREQUENCY.of(frequency).print()),
            [(0.0, frequency), (1.05 * high, frequency)],
        );
    }
    let crossings = line
        .criticals
        .iter()
        .take(200)
        .map(|critical| (critical.speed, line.system.frequencies[critical.mode]));
    crossings
        .fold(chart, |chart, at| chart.remark(at, ""))
        .upright("from", low)
        .upright("to", high)
}

fn criticals(line: &Driveline, response: &Response, section: &mut Section) {
    if line.criticals.is_empty() {
        return section.paragraph("No order excites a mode within the speed range.");
    }
    let system = &line.system;
    let classical = |critical: &Critical| {
        let unit = system.modes[(system.reference(critical.mode), critical.mode)].abs();
        RESONANCE.of([
            critical.torque / unit,
            system.frequencies[critical.mode],
            modal_damping(line, critical.mode),
        ])
    };
    let direct = |critical: &Critical| {
        let mut amplitudes = Vec::new();
        response.states(critical.speed, |state| {
            amplitudes.push(response.transfer.amplitude(
                system.reference(critical.mode),
                system.frequencies[critical.mode],
                state,
            ))
        });
        amplitudes[critical.order.0]
    };
    let mut listed = line.criticals.clone();
    listed.sort_by(|a, b| classical(b).total_cmp(&classical(a)));
    listed.truncate(CRITICALS);
    listed.sort_by(|a, b| a.speed.total_cmp(&b.speed));
    let mut table = Table::new(if listed.len() < line.criticals.len() {
        "The strongest critical speeds in the range"
    } else {
        "Critical speeds in the range"
    })
    .numbers("Speed", SPEED, listed.iter().map(|critical| critical.speed))
    .numbers(
        "Mode",
        NUMBER,
        listed
            .iter()
            .map(|critical| (critical.mode + 1 - system.elastic().start) as f64),
    )
    .numbers(
        "Order",
        NUMBER,
        listed.iter().map(|critical| critical.order.1),
    );
    if line.runaway.is_none() {
        table = table
            .numbers(
                "Classical amplitude",
                MILLIRADIANS,
                listed.iter().map(classical),
            )
            .numbers("Direct solution", MILLIRADIANS, listed.iter().map(direct));
        table = table.note("Amplitudes of the first disc in that order, with the harmonics at that speed. The classical one counts the resonant mode alone.");
    }
    section.table(table);
}

fn vibration(
    line: &Driveline,
    block: &Block,
    response: &Response,
    range: [f64; 2],
    section: &mut Section,
) {
    let (speeds, shafts): (_, Vec<&Block>) =
        (response.speeds(range, 300), block.all("shaft").collect());
    let rows: Vec<Vec<f64>> = speeds
        .iter()
        .map(|&speed| response.torques(speed, 0..shafts.len()))
        .collect();
    let mut file = DataFile::new(&*block.name).numbers("speed", SPEED, speeds.iter().copied());
    for (name, measure) in [("torque", TORQUE), ("stress", STRESS)] {
        let divisor = |part: &Block| {
            if name == "torque" {
                Some(1.0)
            } else {
                read::section_modulus(part)
            }
        };
        let mut shown: Vec<_> = shafts
            .iter()
            .filter_map(|part| Some((part, divisor(part)?, line.peak(block, part).ok()?)))
            .collect();
        let values = |part: &Block, divisor: f64| {
            rows.iter()
                .map(|row| row[part.index] / (read::ratio(part) * divisor))
                .collect::<Vec<_>>()
        };
        file = shown.iter().fold(file, |file, (part, divisor, _)| {
            file.numbers(
                &format!("{}.{name}", part.name),
                measure,
                values(part, *divisor),
            )
        });
        shown.sort_by(|a, b| (b.2.y / b.1).total_cmp(&(a.2.y / a.1)));
        let Some(&(_, divisor, worst)) = shown.first() else {
            continue;
        };
        let (x, y) = (
            Axis::new("Reference speed", SPEED).between(range[0], range[1]),
            Axis::new(crate::diagnostic::capitalised(name), measure).with_zero(),
        );
        let more = if shown.len() > 5 {
            ", in the five shafts where it is highest"
        } else {
            ""
        };
        let chart = Chart::new(
            format!("Vibratory {name}, with all orders summed by their phases{more}"),
            x,
            y,
        )
        .old_showing(if name == "torque" {
            &["max_torque"]
        } else {
            &["max_stress"]
        })
        .mark((worst.x, worst.y / divisor));
        shown.truncate(5);
        shown.sort_by_key(|(part, ..)| part.index);
        section.chart(shown.iter().fold(chart, |chart, (part, divisor, _)| {
            chart.line(
                &*part.name,
                speeds.iter().copied().zip(values(part, *divisor)),
            )
        }));
    }
    section.data.push(file);
    for (part, modulus, peak) in shafts.iter().filter_map(|part| {
        Some((
            part,
            read::section_modulus(part)?,
            line.peak(block, part).ok()?,
        ))
    }) {
        if !part.has("section_modulus") {
            let label = format!("Section modulus of “{}”", part.name);
            section.step(
                &label,
                "W_t",
                VOLUME,
                tube::TORSION_MODULUS,
                [&part.var("diameter"), &bore(part)],
            );
        }
        let label = format!(
            "Vibratory stress in “{}” at {}",
            part.name,
            SPEED.of(peak.x).print()
        );
        section.step(
            &label,
            "tau_v",
            STRESS,
            formula!(|torque, modulus| torque / modulus),
            [
                &var("M_v", TORQUE.of(peak.y)),
                &var("W_t", VOLUME.of(modulus)),
            ],
        );
    }
}
