//! From a `crankshaft` block to the stress cycles of its parts.

use std::sync::OnceLock;

use super::loads::{Inner, Model, Range};
use super::shape::{Journal, Shape, WEB_BENDING, WEB_TORSION};
use crate::diagnostic::{Diagnostic, Failure, Fallible};
use crate::eval::{Block, Context, Reading, Solved};
use crate::machines::balance::Balance;
use crate::machines::engine::Engine;
use crate::machines::fatigue::strength::{self, Cycle, Mode};
use crate::machines::material::Material;
use crate::machines::tube;
use crate::numeric::plane::direction;
use crate::numeric::{peak, spaced};
use crate::report::Section;
use crate::units::measure::LENGTH;

pub const PARTS: [&str; 3] = ["main", "pin", "web"];
/// Fibres round a main journal's fillet at which its bending is followed.
const FIBRES: usize = 24;

/// A place that is checked for fatigue.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spot {
    /// A journal from 0 at the free end; and a fillet beside it with the angle of a fibre, if it is bent.
    Main(usize, Option<(usize, f64)>),
    /// Of a throw, counted from the free end.
    Pin(usize),
    /// Of a throw: its side, and its face toward the pin (−1) or toward the journal (1).
    Web(usize, usize, f64),
}

pub struct Check {
    pub spot: Spot,
    /// The stress in bending, if it is checked, and in torsion.
    pub bending: Option<Range>,
    pub torsion: Range,
}

pub struct Survey {
    pub checks: Vec<Check>,
    pub bearings: Vec<Range>,
}

pub struct Crankshaft {
    pub shape: Shape,
    /// For each of the parts, the factors in bending and in torsion.
    factors: Result<[[Option<Cycle>; 2]; 3], Reading>,
    survey: OnceLock<Survey>,
}

impl Spot {
    pub fn part(self) -> usize {
        match self {
            Self::Main(..) => 0,
            Self::Pin(_) => 1,
            Self::Web(..) => 2,
        }
    }

    /// The bending moment that stretches it, the tension, and the torque.
    pub fn loads(self, moduli: &Moduli, inners: &[Inner]) -> [f64; 3] {
        match self {
            Self::Main(index, fillet) => [
                fillet.map_or(0.0, |(side, fibre)| {
                    inners[index - side].fillets[side].dot(&direction(fibre))
                }),
                0.0,
                index
                    .checked_sub(1)
                    .map_or(0.0, |before| inners[before].torque),
            ],
            Self::Pin(place) => [
                inners[place].pin_moment.dot(&moduli.oil_hole),
                0.0,
                inners[place].pin_torque,
            ],
            Self::Web(place, side, face) => {
                let (moment, tension) = inners[place].webs[side];
                [face * moment.x, tension, moment.y]
            }
        }
    }

    /// The nominal stresses in bending and in torsion.
    pub fn stresses(self, moduli: &Moduli, inners: &[Inner]) -> [f64; 2] {
        let ([moment, tension, torque], [bending, torsion]) =
            (self.loads(moduli, inners), moduli.parts[self.part()]);
        [
            moment / bending + tension / moduli.web_area,
            torque / torsion,
        ]
    }
}

pub struct Moduli {
    /// For each of the [`PARTS`], in bending and in torsion.
    pub parts: [[f64; 2]; 3],
    web_area: f64,
    oil_hole: crate::numeric::plane::Vec2,
}

impl Moduli {
    pub fn of(shape: &Shape) -> Self {
        let [main, pin] = [shape.main, shape.pin].map(|journal| {
            [tube::BENDING_MODULUS, tube::TORSION_MODULUS].map(|modulus| modulus.of(journal.ring()))
        });
        let web =
            [WEB_BENDING, WEB_TORSION].map(|modulus| modulus.of([shape.width, shape.thickness]));
        Self {
            parts: [main, pin, web],
            web_area: shape.width * shape.thickness,
            oil_hole: direction(shape.oil_hole),
        }
    }
}

pub fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let (engine, source) = (
        Engine::timed(block, "engine")?,
        block.other("engine").ok_or_else(Failure::upstream)?,
    );
    if block
        .solution::<Balance>("balance")
        .is_some_and(|balance| balance.engine != source.id)
    {
        Err(block
            .error(
                "balance",
                format!(
                    "these counterweights are for another engine than `{}`",
                    source.name
                ),
            )
            .hint("name the same engine in both blocks"))?;
    }
    let [Some(main), Some(pin), Some(web)] = PARTS.map(|kind| block.one(kind)) else {
        return Err(Failure::upstream());
    };
    let journal = |part: &Block| Journal {
        diameter: part.number("diameter"),
        bore: part.number("bore"),
        length: part.number("length"),
    };
    let shape = Shape {
        main: journal(main),
        pin: journal(pin),
        thickness: web.number("thickness"),
        width: web.number("width"),
        radius: engine.cylinder.radius,
        oil_hole: pin.number("oil_hole_angle"),
    };
    if let Some(cylinder) = source
        .all("cylinder")
        .find(|cylinder| cylinder.number("offset").abs() >= shape.pin.length / 2.0)
    {
        let message = format!(
            "the rod of `{}` lies {} from the middle, which is off this pin",
            cylinder.name,
            LENGTH.of(cylinder.number("offset").abs())
        );
        Err(pin
            .error("length", message)
            .hint("lengthen the pin, or reduce the cylinder's `offset`"))?;
    }
    if shape.width <= shape.main.bore.max(shape.pin.bore) {
        Err(web
            .error(
                "width",
                "the web is no wider than the bore that runs through it",
            )
            .hint("`width` runs across the throw, and `thickness` along the shaft"))?;
    }
    if shape.stiffness(1.0) <= 0.0 {
        Err(Diagnostic::error(
            web.span,
            "journal and pin overlap too far for Ker Wilson's formula",
        )
        .hint("check their diameters against the stroke"))?;
    }
    let order = Model::new(engine, shape, None).order;
    let pitches = order
        .windows(2)
        .map(|pair| (engine.throws[pair[1]].position - engine.throws[pair[0]].position).abs());
    if let Some(pitch) = pitches
        .filter(|pitch| (pitch / shape.span() - 1.0).abs() > 0.005)
        .reduce(f64::min)
    {
        let message = format!(
            "the engine's throws are {} apart, but a journal, two webs and a pin make {}",
            LENGTH.of(pitch),
            LENGTH.of(shape.span())
        );
        let remark = Diagnostic::warning(block.span, message).hint(
            "each throw is checked over the latter; change the lengths, or the throws' `position`",
        );
        if pitch <= shape.span() - shape.main.length {
            Err(Diagnostic::error(block.span, remark.message.clone()).hint(
                "that leaves no room for the main journal that each throw needs; change the lengths or the positions",
            ))?;
        }
        context.warnings.push(remark);
    }
    let material = Material::named_by(block.input("material"));
    let factors = ["bending_endurance", "torsion_endurance"]
        .into_iter()
        .try_for_each(|property| material.get(property).map(drop))
        .map(|()| {
            let cycle = |part: &Block, mode: Mode| {
                Cycle::unloaded(mode, part.one(mode.name()), material).ok()
            };
            [main, pin, web].map(|part| [cycle(part, Mode::Bending), cycle(part, Mode::Torsion)])
        });
    Ok(Box::new(Crankshaft {
        shape,
        factors,
        survey: OnceLock::new(),
    }))
}

impl Crankshaft {
    pub fn model<'a>(&self, block: &'a Block) -> Option<Model<'a>> {
        Some(Model::new(
            block.solution("engine")?,
            self.shape,
            block.solution("balance"),
        ))
    }

    pub fn survey(&self, block: &Block, model: &Model) -> &Survey {
        self.survey.get_or_init(|| {
            let (count, moduli) = (model.order.len(), Moduli::of(&self.shape));
            let is_bent = block
                .one("main")
                .is_some_and(|main| main.one("bending").is_some());
            let fillets = |index: usize| {
                let sides =
                    (0..2).filter(move |&side| is_bent && (side..count + side).contains(&index));
                sides
                    .flat_map(|side| {
                        spaced(0.0, std::f64::consts::TAU, FIBRES)
                            .skip(1)
                            .map(move |fibre| Some((side, fibre)))
                    })
                    .chain((!is_bent).then_some(None))
            };
            let mains = (0..=count)
                .flat_map(|index| fillets(index).map(move |fillet| Spot::Main(index, fillet)));
            let webs = (0..count).flat_map(|place| {
                [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)]
                    .map(|(side, face)| Spot::Web(place, side, face))
            });
            let check = |spot: Spot| Check {
                spot,
                bending: (!matches!(spot, Spot::Main(_, None))).then_some(Range::EMPTY),
                torsion: Range::EMPTY,
            };
            let mut survey = Survey {
                checks: mains
                    .chain((0..count).map(Spot::Pin))
                    .chain(webs)
                    .map(check)
                    .collect(),
                bearings: vec![Range::EMPTY; count + 1],
            };
            for angle in model.angles() {
                let inners = model.at(angle);
                for check in &mut survey.checks {
                    let [bending, torsion] = check.spot.stresses(&moduli, &inners);
                    check
                        .bending
                        .iter_mut()
                        .for_each(|range| range.include(angle, bending));
                    check.torsion.include(angle, torsion);
                }
                survey
                    .bearings
                    .iter_mut()
                    .enumerate()
                    .for_each(|(index, range)| {
                        range.include(angle, model.bearing(&inners, index).norm())
                    });
            }
            survey
        })
    }

    /// Empty if the material lacks its endurance limits.
    pub fn cycles(&self, check: &Check) -> Vec<Cycle> {
        let factors = self
            .factors
            .as_ref()
            .map_or([None; 2], |factors| factors[check.spot.part()]);
        factors
            .into_iter()
            .zip([check.bending, Some(check.torsion)])
            .filter_map(|(cycle, range)| Some(cycle?.between(range?.low.value, range?.high.value)))
            .collect()
    }

    pub fn safety(&self, check: &Check) -> f64 {
        strength::combined(&self.cycles(check))
    }

    /// The check with the least safety.
    pub fn worst<'a>(&self, checks: impl Iterator<Item = &'a Check>) -> Option<&'a Check> {
        checks.reduce(|a, b| {
            if self.safety(b) < self.safety(a) * (1.0 - 1e-9) {
                b
            } else {
                a
            }
        })
    }

    pub fn mass(&self, block: &Block) -> Result<f64, Reading> {
        let (density, engine) = (
            Material::named_by(block.input("material")).get("density")?,
            block
                .solution::<Engine>("engine")
                .ok_or_else(|| block.lacks("engine"))?,
        );
        let ((low, high), count) = (
            crate::numeric::extent(engine.throws.iter().map(|throw| throw.position)),
            engine.throws.len(),
        );
        let journals = high - low + self.shape.span() + self.shape.main.length
            - count as f64 * (self.shape.span() - self.shape.main.length);
        let weights = |balance: &Balance| {
            2.0 * balance.throw_weights.iter().sum::<f64>()
                + balance
                    .end_weights
                    .iter()
                    .map(|weight| weight.mass)
                    .sum::<f64>()
        };
        Ok(density * self.shape.volume(count, journals)
            + block.solution("balance").map_or(0.0, weights))
    }
}

impl Solved for Crankshaft {
    fn output(&self, block: &Block, part: &Block, name: &str) -> Option<Reading> {
        let model = self.model(block)?;
        let survey = || self.survey(block, &model);
        let checks = || {
            survey()
                .checks
                .iter()
                .filter(|check| part.id == block.id || PARTS[check.spot.part()] == part.kind.name)
        };
        let bearings = || survey().bearings.iter().map(|range| range.high.value);
        Some(match (name, &self.factors) {
            ("safety", Err(absent)) => absent.clone(),
            ("safety", _) => strength::reading(self.safety(self.worst(checks())?)),
            ("torque_range", _) => {
                let moduli = Moduli::of(&self.shape).parts;
                peak(checks().map(|check| check.torsion.width() * moduli[check.spot.part()][1]))
                    .into()
            }
            ("bearing_load", _) => peak(bearings()).into(),
            ("bearing_loads", _) => Reading::List(bearings().collect()),
            ("throw_stiffness", _) => Material::named_by(block.input("material"))
                .get("shear_modulus")
                .map(|modulus| self.shape.stiffness(modulus))
                .into(),
            ("mass", _) => self.mass(block).into(),
            _ => return None,
        })
    }

    fn doubts(&self, block: &Block) -> Vec<Diagnostic> {
        let Some(model) = self.model(block) else {
            return Vec::new();
        };
        let checks = &self.survey(block, &model).checks;
        let of_part = |(index, kind): (usize, &str)| {
            let worst = self.worst(checks.iter().filter(|check| check.spot.part() == index))?;
            Some(strength::warnings(
                &self.cycles(worst),
                Material::named_by(block.input("material")),
                block.one(kind)?,
            ))
        };
        PARTS
            .into_iter()
            .enumerate()
            .filter_map(of_part)
            .flatten()
            .collect()
    }

    fn sketch(&self, _: &Block, section: &mut Section) {
        section.figure(
            "One throw as a beam on two bearings, to scale; lengths in mm",
            super::drawing::throw(&self.shape),
        );
    }

    fn report(&self, block: &Block, section: &mut Section) {
        if let Some((model, source)) = self.model(block).zip(block.other("engine")) {
            super::report::write(self, block, &model, source, section);
            section
                .sheets
                .extend(super::drawing::sheet(self, block, &model));
        }
    }
}
