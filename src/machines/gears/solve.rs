//! From a `gears` block to its solution.

use libm::tan;
use nalgebra::DMatrix;

use super::train::{self, Drive, Fault, Solution};
use crate::diagnostic::{Diagnostic, Failure, Fallible, counted, gather, quoted};
use crate::eval::{Block, Context, Reading, Solved};
use crate::numeric::{Formula, formula};
use crate::report::Section;

pub const OUTER_DISTANCE: Formula<3> = formula!(|m, a, b| m * (a + b) / 2.0);
pub const INNER_DISTANCE: Formula<3> = formula!(|m, ring, pinion| m * (ring - pinion) / 2.0);
/// From the torque that the mesh puts on one of its gears.
pub const TANGENTIAL_FORCE: Formula<3> = formula!(|torque, m, z| 2.0 * torque / (m * z));
pub const RADIAL_FORCE: Formula<2> = formula!(|force, alpha| force * tan(alpha));

/// A mesh or a belt.
pub struct Tie {
    pub bodies: [usize; 2],
    /// The teeth or the radii. A slide has none.
    pub sizes: [f64; 2],
    pub carrier: Option<usize>,
    /// Each body's coefficient in its equation.
    pub terms: Vec<(usize, f64)>,
}

pub struct Gears {
    /// The meshes, then the belts.
    pub ties: Vec<Tie>,
    pub solution: Solution,
    /// The body to which the inertia is reduced, and the speeds for its speed of 1.
    pub ratios: Option<(usize, Vec<f64>)>,
}

/// The members, then the slides.
pub fn bodies(block: &Block) -> Vec<&Block> {
    block.all("member").chain(block.all("slide")).collect()
}

pub fn tie_blocks(block: &Block) -> Vec<&Block> {
    block.all("mesh").chain(block.all("belt")).collect()
}

fn check_pair(part: &Block) -> Fallible<()> {
    match part.references("between").collect::<Vec<_>>()[..] {
        [a, b] if a.id != b.id => Ok(()),
        _ => Err(part
            .error(
                "between",
                format!("a {} joins two different bodies", part.kind.name),
            )
            .hint("write `between = [a, b]`")
            .into()),
    }
}

pub fn check_mesh(mesh: &Block) -> Fallible<()> {
    check_pair(mesh)?;
    let teeth = mesh.numbers("teeth");
    if teeth.len() != 2
        || teeth
            .iter()
            .any(|count| (count - count.round()).abs() > 1e-9)
    {
        Err(mesh
            .error("teeth", "expected two whole numbers of teeth")
            .hint("write them in the order of `between`, as in `teeth = [20, 40]`"))?;
    }
    match mesh
        .references("carrier")
        .next()
        .filter(|carrier| mesh.references("between").any(|gear| gear.id == carrier.id))
    {
        Some(carrier) => Err(mesh
            .error(
                "carrier",
                format!("`{}` cannot carry its own mesh", carrier.name),
            )
            .hint("name the member that holds both axes")
            .into()),
        None => Ok(()),
    }
}

pub fn check_belt(belt: &Block) -> Fallible<()> {
    check_pair(belt)?;
    let kinds: Vec<&str> = belt.references("between").map(|body| body.kind).collect();
    if kinds[0] == "slide" || (kinds[1] == "slide" && belt.has("carrier")) {
        Err(belt
            .error(
                "between",
                "a slide can only be the second body of a belt without a carrier",
            )
            .hint("write `between = [drum, slide]`"))?;
    }
    let (radii, pulleys) = (
        belt.numbers("radii"),
        if kinds[1] == "slide" { 1 } else { 2 },
    );
    if radii.len() != pulleys || radii[0] == 0.0 || (radii.contains(&0.0) && !belt.has("carrier")) {
        let message = format!(
            "expected {} not 0",
            if pulleys == 1 {
                "one radius that is"
            } else {
                "two radii that are"
            }
        );
        Err(belt
            .error("radii", message)
            .hint("give one for each pulley in `between`, as in `radii = [100, 250] mm`"))?;
    }
    Ok(())
}

fn tie(block: &Block, part: &Block) -> Fallible<Tie> {
    let all = bodies(block);
    let indices = |field| {
        Ok::<Vec<usize>, Failure>(
            block
                .parts_in(part, field)?
                .iter()
                .filter_map(|named| all.iter().position(|body| body.id == named.id))
                .collect(),
        )
    };
    let (pair, carrier, is_mesh) = (
        indices("between")?,
        indices("carrier")?.pop(),
        part.kind.name == "mesh",
    );
    let numbers = part.numbers(if is_mesh { "teeth" } else { "radii" });
    let sizes = [numbers[0], numbers.get(1).copied().unwrap_or(0.0)];
    let second = match () {
        _ if numbers.len() == 1 => -1.0,
        _ if is_mesh && !part.flag("internal") => sizes[1],
        _ => -sizes[1],
    };
    let carried = carrier.map(|carrier| (carrier, if is_mesh { -sizes[0] - second } else { -1.0 }));
    Ok(Tie {
        bodies: [pair[0], pair[1]],
        sizes,
        carrier,
        terms: [(pair[0], sizes[0]), (pair[1], second)]
            .into_iter()
            .chain(carried)
            .collect(),
    })
}

pub fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    let (bodies, ties) = (
        bodies(block),
        gather(tie_blocks(block).into_iter().map(|part| tie(block, part)))?,
    );
    if bodies.is_empty() {
        Err(
            Diagnostic::error(block.span, format!("`{}` has no members", block.name))
                .hint("`mechc new gears` prints an example"),
        )?;
    }
    let matrix = DMatrix::from_fn(ties.len(), bodies.len(), |row, body| {
        ties[row]
            .terms
            .iter()
            .filter(|term| term.0 == body)
            .map(|term| term.1)
            .sum()
    });
    let drive = |body: &&Block| {
        let [speed, load] = if body.kind.name == "member" {
            ["speed", "torque"]
        } else {
            ["velocity", "force"]
        };
        body.optional(speed).map_or(
            Drive::Load(body.optional(load).unwrap_or(0.0)),
            Drive::Speed,
        )
    };
    let drives: Vec<Drive> = bodies.iter().map(drive).collect();
    let solution =
        train::solve(&matrix, &drives).map_err(|fault| explain(&fault, block, &drives))?;

    let driven =
        || (0..block.all("member").count()).filter(|&body| matches!(drives[body], Drive::Speed(_)));
    let ratios = match driven().find(|&body| solution.speeds[body] != 0.0) {
        Some(first) => Some((
            first,
            solution
                .speeds
                .iter()
                .map(|speed| speed / solution.speeds[first])
                .collect(),
        )),
        // A train at rest is given a virtual motion.
        None => driven()
            .next()
            .filter(|_| solution.speeds.iter().all(|&speed| speed == 0.0))
            .and_then(|first| {
                let nudged: Vec<Drive> = drives
                    .iter()
                    .enumerate()
                    .map(|(body, &drive)| {
                        if body == first {
                            Drive::Speed(1.0)
                        } else {
                            drive
                        }
                    })
                    .collect();
                Some((first, train::solve(&matrix, &nudged).ok()?.speeds))
            }),
    };
    let gears = Gears {
        ties,
        solution,
        ratios,
    };
    context
        .warnings
        .extend(super::assumptions::check(&gears, block)?);
    Ok(Box::new(gears))
}

pub fn agree(distances: &[f64]) -> bool {
    distances
        .iter()
        .all(|distance| (distance - distances[0]).abs() <= 1e-9 * distance)
}

fn explain(fault: &Fault, block: &Block, drives: &[Drive]) -> Diagnostic {
    let bodies = bodies(block);
    let driven: Vec<&str> = bodies
        .iter()
        .zip(drives)
        .filter(|(_, drive)| matches!(drive, Drive::Speed(_)))
        .map(|(body, _)| &*body.name)
        .collect();
    let (message, hint) = match fault {
        Fault::Count { mobility: 0 } => (
            format!(
                "`{}` is locked: its meshes and belts allow no motion",
                block.name
            ),
            "check the teeth and the carriers of each closed loop".into(),
        ),
        &Fault::Count { mobility } => {
            let has = if driven.is_empty() {
                "none".into()
            } else {
                format!("{}: {}", driven.len(), quoted(&driven, "and"))
            };
            let hint = match mobility.checked_sub(driven.len()) {
                Some(lacking) => format!(
                    "give {} more a `speed`; `speed = 0` holds a member",
                    lacking
                ),
                None => {
                    format!(
                        "remove {}, or give a `torque` in its place",
                        counted(driven.len() - mobility, "speed")
                    )
                }
            };
            (
                format!(
                    "`{}` needs {}, one for each degree of freedom, but has {has}",
                    block.name,
                    counted(mobility, "prescribed speed")
                ),
                hint,
            )
        }
        Fault::Undetermined(loose) => (
            format!(
                "the prescribed speeds depend on each other, and leave {} free",
                quoted(loose.iter().map(|&body| &bodies[body].name), "and")
            ),
            format!(
                "move the `speed` of one of {} to a member that is still free",
                quoted(&driven, "and")
            ),
        ),
    };
    Diagnostic::error(block.span, message).hint(hint)
}

impl Gears {
    pub fn center_distance(&self, mesh: &Block) -> Option<f64> {
        let ([a, b], module) = (self.ties[mesh.index].sizes, mesh.optional("module")?);
        Some(if mesh.flag("internal") {
            INNER_DISTANCE.of([module, a.max(b), a.min(b)])
        } else {
            OUTER_DISTANCE.of([module, a, b])
        })
    }

    /// The torque that a mesh puts on its first gear.
    pub fn mesh_torque(&self, mesh: &Block) -> f64 {
        (self.solution.multipliers[mesh.index] * self.ties[mesh.index].sizes[0]).abs()
    }

    /// Whether a body idles, and meshes only on one moving carrier and more than once.
    pub fn is_planet(&self, block: &Block, body: usize) -> bool {
        let own: Vec<&Tie> = self
            .ties
            .iter()
            .filter(|tie| tie.bodies.contains(&body) || tie.carrier == Some(body))
            .collect();
        let idles = block
            .all("member")
            .nth(body)
            .is_some_and(|member| !member.has("speed") && !member.has("torque"));
        idles
            && own.len() > 1
            && own.iter().all(|tie| {
                tie.carrier == own[0].carrier
                    && tie.carrier.is_some_and(|carrier| {
                        carrier != body && carrier < block.all("member").count()
                    })
            })
    }

    /// Each planet with its distances from the central gears, where it has several.
    pub fn planets(&self, block: &Block) -> Vec<(usize, Vec<f64>)> {
        let planets: Vec<usize> = (0..self.solution.speeds.len())
            .filter(|&body| self.is_planet(block, body))
            .collect();
        let distances = |&planet: &usize| {
            let is_central = |mesh: &&Block| {
                self.ties[mesh.index]
                    .bodies
                    .iter()
                    .filter(|body| planets.contains(body))
                    .eq([&planet])
            };
            (
                planet,
                block
                    .all("mesh")
                    .filter(is_central)
                    .filter_map(|mesh| self.center_distance(mesh))
                    .collect::<Vec<f64>>(),
            )
        };
        planets
            .iter()
            .map(distances)
            .filter(|(_, distances)| distances.len() > 1)
            .collect()
    }

    /// Each body's inertia or mass times the square of its ratio.
    pub fn reduced_terms(&self, block: &Block) -> Option<Vec<f64>> {
        let own = |body: &Block| {
            body.number(if body.kind.name == "member" {
                "inertia"
            } else {
                "mass"
            })
        };
        Some(
            bodies(block)
                .into_iter()
                .zip(&self.ratios.as_ref()?.1)
                .map(|(body, ratio)| own(body) * ratio * ratio)
                .collect(),
        )
    }
}

impl Solved for Gears {
    fn output(&self, block: &Block, part: &Block, name: &str) -> Option<Reading> {
        let Solution {
            mobility,
            speeds,
            loads,
            multipliers,
        } = &self.solution;
        let body = part.index
            + if part.kind.name == "slide" {
                block.all("member").count()
            } else {
                0
            };
        let tangential = || {
            let module = part
                .optional("module")
                .ok_or_else(|| part.lacks("module"))?;
            Ok(TANGENTIAL_FORCE.of([
                self.mesh_torque(part),
                module,
                self.ties[part.index].sizes[0],
            ]))
        };
        Some(match name {
            "mobility" => (*mobility as f64).into(),
            "reduced_inertia" => self
                .reduced_terms(block)
                .map(|terms| terms.iter().sum())
                .ok_or_else(|| Reading::Needs("a `member` with a `speed` other than 0".into()))
                .into(),
            "speed" | "velocity" => speeds[body].into(),
            "torque" if part.kind.name == "mesh" => self.mesh_torque(part).abs().into(),
            "torque" | "force" => loads[body].into(),
            "power" => (speeds[body] * loads[body]).into(),
            "center_distance" => self
                .center_distance(part)
                .ok_or_else(|| part.lacks("module"))
                .into(),
            "tangential_force" => tangential().into(),
            "radial_force" => tangential()
                .map(|force| RADIAL_FORCE.of([force, part.number("pressure_angle")]))
                .into(),
            "pull" => multipliers[block.all("mesh").count() + part.index]
                .abs()
                .into(),
            _ => return None,
        })
    }

    fn sketch(&self, block: &Block, section: &mut Section) {
        if !self.ties.is_empty() {
            let caption = format!(
                "The train “{}” seen along its axes, with pitch circles and senses of motion; counter-clockwise is positive",
                block.name
            );
            section.figure(caption, super::drawing::train(self, block));
        }
    }

    fn report(&self, block: &Block, section: &mut Section) {
        super::report::write(self, block, section);
    }
}
