//! A train as the spec writes it: bodies, and the meshes and belts that tie their speeds.

use std::ops::Deref;

use super::declaration::{BeltBlock, GearsBlock, MemberBlock, MeshBlock, SlideBlock};
use crate::diagnostic::{Fallible, gather};
use crate::eval::Block;
use crate::eval::kind::Input;

/// All else refers to a body or a tie by its index here.
pub struct Train<'a> {
    /// The members, then the slides.
    pub bodies: Vec<Body<'a>>,
    /// The meshes, then the belts.
    pub ties: Vec<Tie<'a>>,
}

impl<'a> Train<'a> {
    pub fn of(block: GearsBlock<'a>) -> Fallible<Self> {
        let members = block.members().map(Body::Member);
        let slides = block.slides().map(Body::Slide);
        let bodies: Vec<Body> = members.chain(slides).collect();

        let meshes = block.meshes().map(TieBlock::Mesh);
        let belts = block.belts().map(TieBlock::Belt);
        let ties = gather(meshes.chain(belts).map(|tie| Tie::of(tie, block, &bodies)))?;
        Ok(Self { bodies, ties })
    }

    pub fn name(&self, body: usize) -> &str {
        &self.bodies[body].name
    }
}

pub fn index_of_slide(block: GearsBlock, slide: SlideBlock) -> usize {
    block.members().count() + slide.index
}

pub fn index_of_belt(block: GearsBlock, belt: BeltBlock) -> usize {
    block.meshes().count() + belt.index
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    Member(MemberBlock<'a>),
    Slide(SlideBlock<'a>),
}

impl<'a> Body<'a> {
    pub fn is_slide(self) -> bool {
        matches!(self, Self::Slide(_))
    }

    /// Its prescribed speed or velocity.
    pub fn speed(self) -> Option<f64> {
        match self {
            Self::Member(member) => member.speed(),
            Self::Slide(slide) => slide.velocity(),
        }
    }

    /// Its torque or force from outside.
    pub fn load(self) -> Input<'a> {
        match self {
            Self::Member(member) => member.torque,
            Self::Slide(slide) => slide.force,
        }
    }

    /// Its inertia or mass.
    pub fn inertia(self) -> f64 {
        match self {
            Self::Member(member) => member.inertia(),
            Self::Slide(slide) => slide.mass(),
        }
    }

    pub fn is_meant_to_drive(self) -> bool {
        let drives = match self {
            Self::Member(member) => member.drives(),
            Self::Slide(slide) => slide.drives(),
        };
        drives == Some(true)
    }

    /// Whether the spec gives it neither a speed nor a load.
    pub fn idles(self) -> bool {
        self.speed().is_none() && !self.load().is_given()
    }
}

impl Deref for Body<'_> {
    type Target = Block;

    fn deref(&self) -> &Block {
        match self {
            Self::Member(member) => member.block,
            Self::Slide(slide) => slide.block,
        }
    }
}

#[derive(Clone, Copy)]
pub enum TieBlock<'a> {
    Mesh(MeshBlock<'a>),
    Belt(BeltBlock<'a>),
}

impl Deref for TieBlock<'_> {
    type Target = Block;

    fn deref(&self) -> &Block {
        match self {
            Self::Mesh(mesh) => mesh.block,
            Self::Belt(belt) => belt.block,
        }
    }
}

/// A mesh or a belt.
pub struct Tie<'a> {
    pub block: TieBlock<'a>,
    pub bodies: [usize; 2],
    /// The teeth or the radii. A slide has 0.
    pub sizes: [f64; 2],
    /// The member that holds both axes of a mesh, or the slide that holds the second pulley of a
    /// belt. Absent if the frame does.
    pub carrier: Option<usize>,
    /// The speeds of its bodies and its carrier, times these coefficients, add up to 0.
    pub terms: Vec<Term>,
}

#[derive(Debug, Clone, Copy)]
pub struct Term {
    pub body: usize,
    pub coefficient: f64,
}

impl<'a> Tie<'a> {
    fn of(block: TieBlock<'a>, train: GearsBlock<'a>, bodies: &[Body]) -> Fallible<Self> {
        let named_by = |field: Input<'a>| -> Fallible<Vec<usize>> {
            let index = |part: &Block| bodies.iter().position(|body| body.id == part.id);
            let parts = field.parts_of(train.block)?;
            Ok(parts.into_iter().filter_map(index).collect())
        };
        let (between, carrier, sizes) = match block {
            TieBlock::Mesh(mesh) => (mesh.between, mesh.carrier, mesh.tooth_counts().to_vec()),
            TieBlock::Belt(belt) => (belt.between, belt.carrier, belt.radii()),
        };
        let pair = named_by(between)?;
        let carrier = named_by(carrier)?.pop();

        let term = |body: usize, coefficient: f64| Term { body, coefficient };
        let [of_first, of_second, of_carrier] = coefficients(block, &sizes);
        let mut terms = vec![term(pair[0], of_first), term(pair[1], of_second)];
        terms.extend(carrier.map(|carrier| term(carrier, of_carrier)));

        Ok(Self {
            block,
            bodies: [pair[0], pair[1]],
            sizes: [sizes[0], sizes.get(1).copied().unwrap_or(0.0)],
            carrier,
            terms,
        })
    }

    pub fn mesh(&self) -> Option<MeshBlock<'a>> {
        match self.block {
            TieBlock::Mesh(mesh) => Some(mesh),
            TieBlock::Belt(_) => None,
        }
    }

    pub fn is_mesh(&self) -> bool {
        self.mesh().is_some()
    }

    pub fn joins(&self, body: usize) -> bool {
        self.bodies.contains(&body)
    }

    /// The second body of a belt, which is the one that its carrier holds. Absent for a mesh.
    pub fn end_of_belt(&self) -> Option<usize> {
        let [_, second] = self.bodies;
        (!self.is_mesh()).then_some(second)
    }

    /// The teeth or the radius of one of its two bodies.
    pub fn size_of(&self, body: usize) -> f64 {
        let [_, second] = self.bodies;
        let [first_size, second_size] = self.sizes;
        if body == second {
            second_size
        } else {
            first_size
        }
    }

    /// The coefficient of a body's speed in its equation.
    pub fn coefficient_of(&self, body: usize) -> f64 {
        let own = self.terms.iter().filter(|term| term.body == body);
        own.map(|term| term.coefficient).sum()
    }
}

/// Of the first body, the second body and the carrier, in the equation of a tie.
fn coefficients(block: TieBlock, sizes: &[f64]) -> [f64; 3] {
    let first = sizes[0];
    match block {
        // Only the speeds relative to the carrier roll on each other.
        TieBlock::Mesh(mesh) => {
            let second = if mesh.internal() { -sizes[1] } else { sizes[1] };
            [first, second, -first - second]
        }
        // A slide has no radius. It takes up rope at its own velocity, as a carrier does.
        TieBlock::Belt(_) => [first, sizes.get(1).map_or(-1.0, |radius| -radius), -1.0],
    }
}
