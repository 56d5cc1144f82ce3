//! The profile and the curves parallel to it, as polygons within a tolerance.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::contact::Contact;
use super::disc::Disc;
use super::lift::Derivative;
use super::programme::{Piece, Programme, Seam};
use crate::numeric::plane::{Vec2, cross, direction, segment_distance, turned};
use crate::numeric::spaced;

/// How often a step of one degree may be halved, which bounds the count of vertices.
const MOST_HALVINGS: u32 = 14;

/// The most sides of the arc round a corner, which bounds the count of vertices too.
const MOST_ARC_SIDES: f64 = 1e4;

/// A whole degree within this many degrees of a piece's end is that end.
const SAME_DEGREE: f64 = 1e-6;

/// Vertices that are closer than this share of the tolerance are one.
const SAME_VERTEX: f64 = 1e-4;

/// The cam angle over which a loop is sought. It stays well below half a turn, so that the rest of
/// the contour is not taken for the loop.
const LONGEST_LOOP: f64 = 2.0;

#[derive(Debug, Clone, Copy)]
pub struct Vertex {
    /// The cam angle at which it is touched.
    pub angle: f64,
    /// In the cam's own axes.
    pub point: Vec2,
}

/// The closed curve at `distance` outside the profile.
pub fn trace(disc: &Disc, programme: &Programme, distance: f64, tolerance: f64) -> Vec<Vertex> {
    let mut tracer = Tracer {
        disc,
        beyond_pitch: distance - disc.follower.radius(),
        tolerance,
        vertices: Vec::new(),
    };
    let corners: Vec<Seam> = programme.jumps(Derivative::Velocity).collect();
    for &piece in &programme.pieces {
        if let Some(corner) = corners.iter().find(|corner| corner.angle == piece.start) {
            tracer.round_corner(corner);
        }
        tracer.follow_piece(programme, piece);
    }

    let mut vertices = tracer.vertices;
    vertices.dedup_by(|a, b| (a.point - b.point).norm() < SAME_VERTEX * tolerance);
    if !corners.is_empty() {
        cut_loops(&mut vertices);
    }
    vertices
}

/// As [`trace`], without the cam angles.
pub fn outline(disc: &Disc, programme: &Programme, distance: f64, tolerance: f64) -> Vec<Vec2> {
    let vertices = trace(disc, programme, distance, tolerance);
    vertices.into_iter().map(|vertex| vertex.point).collect()
}

/// The outline of the disc itself.
pub fn profile(disc: &Disc, programme: &Programme, tolerance: f64) -> Vec<Vec2> {
    outline(disc, programme, 0.0, tolerance)
}

/// Gathers the vertices of a curve. Each side or arc leaves out its last vertex, which is the first
/// of the next.
struct Tracer<'a> {
    disc: &'a Disc,
    /// How far the curve lies outside the pitch curve.
    beyond_pitch: f64,
    tolerance: f64,
    vertices: Vec<Vertex>,
}

impl Tracer<'_> {
    fn vertex(&self, contact: Contact, angle: f64) -> Vertex {
        let in_frame = contact.pitch + contact.normal * self.beyond_pitch;
        Vertex {
            angle,
            point: self.disc.on_cam(in_frame, angle),
        }
    }

    /// At a corner of the pitch curve the normal swings round, and a parallel curve is an arc.
    fn round_corner(&mut self, corner: &Seam) {
        let contact_at = self.disc.contacts();
        let before = contact_at(corner.before);
        let after = contact_at(corner.after);
        let sweep = libm::atan2(
            cross(before.normal, after.normal),
            before.normal.dot(&after.normal),
        );

        // A chord over the angle θ strays by r·θ²/8, which is held to half the tolerance.
        let sides_per_radian = (self.beyond_pitch.abs() / (4.0 * self.tolerance)).sqrt();
        let sides = (sweep.abs() * sides_per_radian)
            .ceil()
            .clamp(1.0, MOST_ARC_SIDES) as usize;
        for turn in spaced(0.0, sweep, sides).take(sides) {
            let normal = turned(before.normal, direction(turn));
            let vertex = self.vertex(Contact { normal, ..before }, corner.angle);
            self.vertices.push(vertex);
        }
    }

    /// Adds a vertex at each whole degree of a piece, and more where the tolerance needs them.
    fn follow_piece(&mut self, programme: &Programme, piece: Piece) {
        let contact_at = self.disc.contacts();
        let contact_in_piece = |angle| contact_at(programme.within(piece, angle));

        let first_degree = (piece.start.to_degrees() + SAME_DEGREE).ceil() as i32;
        let last_degree = (piece.end.to_degrees() - SAME_DEGREE).floor() as i32;
        let whole_degrees = (first_degree..=last_degree).map(|whole| f64::from(whole).to_radians());

        let mut start = self.vertex(contact_in_piece(piece.start), piece.start);
        for angle in whole_degrees.chain([piece.end]) {
            let end = self.vertex(contact_in_piece(angle), angle);
            self.add_side(&contact_in_piece, start, end, MOST_HALVINGS);
            start = end;
        }
    }

    /// Adds the side between two vertices, halved until it keeps to the curve.
    fn add_side(
        &mut self,
        contact_at: &impl Fn(f64) -> Contact,
        start: Vertex,
        end: Vertex,
        halvings_left: u32,
    ) {
        let probes = [0.25, 0.5, 0.75].map(|share| {
            let angle = start.angle + (end.angle - start.angle) * share;
            self.vertex(contact_at(angle), angle)
        });

        // The curve may stray further between the probes, so they get only half the tolerance.
        let strays = |probe: &Vertex| {
            segment_distance(probe.point, start.point, end.point) > self.tolerance / 2.0
        };
        if halvings_left > 0 && probes.iter().any(strays) {
            let [_, middle, _] = probes;
            self.add_side(contact_at, start, middle, halvings_left - 1);
            self.add_side(contact_at, middle, end, halvings_left - 1);
        } else {
            self.vertices.push(start);
        }
    }
}

/// Where a side of a polygon is crossed by a later one.
struct Crossing {
    /// How many sides later.
    sides_ahead: usize,
    point: Vec2,
}

/// At a sharp edge the curve crosses itself, and a tool cuts the loop away.
fn cut_loops(vertices: &mut Vec<Vertex>) {
    let mut side = 0;
    while side < vertices.len() {
        if let Some(crossing) = last_crossing(vertices, side) {
            cut_loop(vertices, side, &crossing);
        }
        side += 1;
    }
}

/// The last of the nearby sides that cross the one which starts at the vertex `side`.
fn last_crossing(vertices: &[Vertex], side: usize) -> Option<Crossing> {
    let ahead = |steps: usize| vertices[(side + steps) % vertices.len()];
    let start = ahead(0);
    let own_side = ahead(1).point - start.point;

    // Its two neighbours only meet it at its ends.
    let mut last = None;
    for sides_ahead in 2..vertices.len() - 1 {
        let other_start = ahead(sides_ahead);
        if (other_start.angle - start.angle).rem_euclid(TAU) >= LONGEST_LOOP {
            break;
        }

        // The shares of the two sides at which their lines meet.
        let other_side = ahead(sides_ahead + 1).point - other_start.point;
        let gap = other_start.point - start.point;
        let own_share = cross(gap, other_side) / cross(own_side, other_side);
        let other_share = cross(gap, own_side) / cross(own_side, other_side);
        if (0.0..1.0).contains(&own_share) && (0.0..1.0).contains(&other_share) {
            let point = start.point + own_side * own_share;
            last = Some(Crossing { sides_ahead, point });
        }
    }
    last
}

/// Ends a side at its crossing, and removes the other vertices of the loop.
fn cut_loop(vertices: &mut Vec<Vertex>, side: usize, crossing: &Crossing) {
    let count = vertices.len();
    vertices[(side + 1) % count].point = crossing.point;

    let loop_start = side + 2;
    let loop_end = side + crossing.sides_ahead + 1;
    vertices.drain(loop_start.min(count)..loop_end.min(count));

    // The loop may run past the last vertex and go on with the first.
    vertices.drain(loop_start.saturating_sub(count)..loop_end.saturating_sub(count));
}

/// The area of a disc's face, and its moments about the axis. Times the width and the density, they
/// are those of the mass.
#[derive(Debug, Clone, Copy)]
pub struct Lamina {
    pub area: f64,
    pub first_moment: Vec2,
    pub polar_moment: f64,
}

impl Lamina {
    /// `bore` is a diameter.
    pub fn of(outline: &[Vec2], bore: f64) -> Self {
        // Each side makes a triangle with the axis, whose sign is the sense of the outline.
        let mut area = 0.0;
        let mut first_moment = Vec2::zeros();
        let mut polar_moment = 0.0;
        for (&a, &b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let triangle = cross(a, b) / 2.0;
            area += triangle;
            first_moment += (a + b) * (triangle / 3.0);
            polar_moment += (a.norm_squared() + a.dot(&b) + b.norm_squared()) * triangle / 6.0;
        }

        let bore_area = FRAC_PI_4 * bore * bore;
        Self {
            area: f64::abs(area) - bore_area,
            first_moment: first_moment * f64::signum(area),
            polar_moment: f64::abs(polar_moment) - bore_area * bore * bore / 8.0,
        }
    }
}
