//! The profile and the curves parallel to it, as polygons within a tolerance.

use super::geometry::{Contact, Disc};
use super::programme::Programme;
use crate::numeric::plane::{Vec2, cross, direction, segment_distance, turned};
use crate::numeric::spaced;

/// Halvings of one degree.
const DEPTH: u32 = 14;

/// A point in the cam's own axes, with the cam angle at which it is touched.
pub type Vertex = (f64, Vec2);

/// What a disc of unit width and density has.
#[derive(Debug, Clone, Copy)]
pub struct Lamina {
    pub area: f64,
    pub first_moment: Vec2,
    pub polar_moment: f64,
}

/// The closed curve at `distance` outside the profile.
pub fn trace(disc: &Disc, programme: &Programme, distance: f64, tolerance: f64) -> Vec<Vertex> {
    let (contact, beyond) = (disc.contacts(), distance - disc.follower.radius());
    let place = |Contact { pitch, normal, .. }: Contact, angle: f64| {
        disc.on_cam(pitch + normal * beyond, angle)
    };
    let corners: Vec<_> = programme.jumps(1).collect();
    let mut vertices = Vec::new();
    for &span in &programme.spans {
        if let Some(seam) = corners.iter().find(|seam| seam.angle == span.start) {
            let (before, after) = (contact(seam.before), contact(seam.after));
            let sweep = libm::atan2(
                cross(before.normal, after.normal),
                before.normal.dot(&after.normal),
            );
            let steps = (sweep.abs() * (beyond.abs() / (4.0 * tolerance)).sqrt())
                .ceil()
                .clamp(1.0, 1e4) as usize;
            let round = spaced(0.0, sweep, steps).take(steps).map(|turn| Contact {
                normal: turned(before.normal, direction(turn)),
                ..before
            });
            vertices.extend(round.map(|contact| (seam.angle, place(contact, seam.angle))));
        }
        let vertex = |angle: f64| (angle, place(contact(programme.within(span, angle)), angle));
        let degrees = ((span.start.to_degrees() + 1e-6).ceil() as i32
            ..=(span.end.to_degrees() - 1e-6).floor() as i32)
            .map(|whole| f64::from(whole).to_radians());
        let grid: Vec<Vertex> = [span.start]
            .into_iter()
            .chain(degrees)
            .chain([span.end])
            .map(vertex)
            .collect();
        grid.windows(2).for_each(|pair| {
            refine(
                &vertex,
                [pair[0], pair[1]],
                tolerance / 2.0,
                DEPTH,
                &mut vertices,
            )
        });
    }
    vertices.dedup_by(|a, b| (a.1 - b.1).norm() < 1e-4 * tolerance);
    if corners.is_empty() {
        vertices
    } else {
        without_loops(vertices)
    }
}

/// Adds the vertices from the first end up to, but without, the second.
fn refine(
    vertex: &impl Fn(f64) -> Vertex,
    [a, b]: [Vertex; 2],
    allowed: f64,
    depth: u32,
    vertices: &mut Vec<Vertex>,
) {
    let inner = [0.25, 0.5, 0.75].map(|share| vertex(a.0 + (b.0 - a.0) * share));
    if depth > 0
        && inner
            .iter()
            .any(|(_, point)| segment_distance(*point, a.1, b.1) > allowed)
    {
        [[a, inner[1]], [inner[1], b]]
            .into_iter()
            .for_each(|half| refine(vertex, half, allowed, depth - 1, vertices));
    } else {
        vertices.push(a);
    }
}

/// At a sharp edge the curve crosses itself, and a tool cuts the loop away.
fn without_loops(mut vertices: Vec<Vertex>) -> Vec<Vertex> {
    let mut index = 0;
    while index < vertices.len() {
        let count = vertices.len();
        let at = |offset: usize| vertices[(index + offset) % count];
        let (a, along) = (at(0).1, at(1).1 - at(0).1);
        let is_close =
            |&offset: &usize| (at(offset).0 - at(0).0).rem_euclid(std::f64::consts::TAU) < 2.0;
        let crossing = (2..count - 1).take_while(is_close).filter_map(|offset| {
            let (start, other) = (at(offset).1 - a, at(offset + 1).1 - at(offset).1);
            let [own, theirs] = [other, along].map(|side| cross(start, side) / cross(along, other));
            ((0.0..1.0).contains(&own) && (0.0..1.0).contains(&theirs))
                .then_some((offset, a + along * own))
        });
        if let Some((offset, point)) = crossing.last() {
            vertices[(index + 1) % count].1 = point;
            let wrapped = (index + offset + 1).saturating_sub(count);
            vertices.drain((index + 2).min(count)..(index + offset + 1).min(count));
            let kept = usize::from(index + 1 == count);
            vertices.drain(kept..wrapped.max(kept));
        }
        index += 1;
    }
    vertices
}

impl Lamina {
    pub fn of(outline: &[Vertex], bore: f64) -> Self {
        let mut sum = Self {
            area: 0.0,
            first_moment: Vec2::zeros(),
            polar_moment: 0.0,
        };
        for (&(_, a), &(_, b)) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let area = cross(a, b) / 2.0;
            sum.area += area;
            sum.first_moment += (a + b) * (area / 3.0);
            sum.polar_moment += (a.norm_squared() + a.dot(&b) + b.norm_squared()) * area / 6.0;
        }
        let hole = std::f64::consts::FRAC_PI_4 * bore * bore;
        Self {
            area: sum.area.abs() - hole,
            first_moment: sum.first_moment * sum.area.signum(),
            polar_moment: sum.polar_moment.abs() - hole * bore * bore / 8.0,
        }
    }
}
