//! Scenes to SVG.

use std::f64::consts::PI;
use std::fmt::Write;

use svg::node::element::{Group, Path, Rectangle, Text, Title};
use svg::{Document, Node};

use super::short;
use crate::drawing::{Align, Colour, Framed, Label, Pen, Scene, Shape};
use crate::numeric::plane::{Vec2, direction, xy};

/// A sheet at its true size on paper.
pub fn sheet(sheet: &Framed) -> String {
    // Five decimals keep a cam's contour within its tolerance, also on a reduced drawing.
    let canvas = Canvas {
        low: Vec2::zeros(),
        high: sheet.paper,
        decimals: 5,
    };
    let paper = Rectangle::new()
        .set("width", "100%")
        .set("height", "100%")
        .set("fill", "white");
    let title = Title::new(sheet.part.to_string().replace(is_forbidden, " "));
    canvas.draw(&sheet.scene, canvas.document().add(title).add(paper))
}

/// A chart or sketch, cut to what it shows.
pub fn figure(scene: &Scene) -> String {
    let (low, high) = scene.bounds();
    let (low, high) = if (high - low).iter().all(|side| side.is_finite()) {
        (low, high)
    } else {
        Default::default()
    };
    let canvas = Canvas {
        low: low - xy(0.5, 0.5),
        high: high + xy(0.5, 0.5),
        decimals: 2,
    };
    canvas.draw(scene, canvas.document())
}

/// Whether XML has no place for the character.
fn is_forbidden(character: char) -> bool {
    character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}')
}

fn hex(colour: Colour) -> String {
    format!("#{:06x}", colour.0)
}

struct Canvas {
    low: Vec2,
    high: Vec2,
    decimals: usize,
}

impl Canvas {
    fn number(&self, value: f64) -> String {
        short(value, self.decimals)
    }

    fn place(&self, point: Vec2) -> [String; 2] {
        [point.x - self.low.x, self.high.y - point.y].map(|coordinate| self.number(coordinate))
    }

    fn document(&self) -> Document {
        let [width, height] = self.place(xy(self.high.x, self.low.y));
        Document::new()
            .set("viewBox", format!("0 0 {width} {height}"))
            .set("width", width + "mm")
            .set("height", height + "mm")
    }

    fn draw(&self, scene: &Scene, document: Document) -> String {
        let mut lines = Group::new()
            .set("fill", "none")
            .set("stroke-linejoin", "round");
        // Filled shapes hide one another, so each keeps its own path.
        for run in scene
            .strokes
            .chunk_by(|a, b| a.pen == b.pen && a.pen.fill.is_none())
        {
            let mut data = String::new();
            run.iter()
                .for_each(|stroke| self.trace(&stroke.shape, &mut data));
            lines.append(path(run[0].pen).set("d", data));
        }
        let mut words = Group::new().set("font-family", scene.typeface.family());
        scene
            .labels
            .iter()
            .for_each(|label| words.append(self.text(label)));
        document.add(lines).add(words).to_string() + "\n"
    }

    fn trace(&self, shape: &Shape, data: &mut String) {
        let mut command = |letter: &str, point: Vec2| {
            let [x, y] = self.place(point);
            _ = write!(data, "{letter}{x} {y}");
        };
        let mut arc = |center: Vec2, radius: f64, start: f64, end: f64| {
            command("M", center + direction(start) * radius);
            // Arcs of at most a quarter turn keep their centre when their ends are rounded.
            let parts = ((end - start) / (PI / 2.0) - 1e-9).ceil().clamp(1.0, 4.0) as usize;
            let letter = format!("A{0} {0} 0 0 0 ", self.number(radius));
            crate::numeric::spaced(start, end, parts)
                .skip(1)
                .for_each(|angle| command(&letter, center + direction(angle) * radius));
        };
        match *shape {
            Shape::Circle { center, radius } => arc(center, radius, 0.0, 2.0 * PI),
            Shape::Arc {
                center,
                radius,
                start,
                end,
            } => arc(center, radius, start, end),
            Shape::Line(ref points) | Shape::Polygon(ref points) => {
                let finite = points
                    .iter()
                    .filter(|point| point.x.is_finite() && point.y.is_finite());
                finite
                    .enumerate()
                    .for_each(|(i, &point)| command(if i == 0 { "M" } else { "L" }, point));
            }
        }
        if matches!(shape, Shape::Polygon(_) | Shape::Circle { .. }) {
            data.push('Z');
        }
    }

    fn text(&self, label: &Label) -> Text {
        let [x, y] = self.place(label.foot());
        let mut text =
            Text::new(label.text.replace(is_forbidden, " ")).set("font-size", short(label.size, 2));
        match label.align {
            Align::Left => {}
            Align::Centre => text.assign("text-anchor", "middle"),
            Align::Right => text.assign("text-anchor", "end"),
        }
        if label.angle != 0.0 {
            text.assign(
                "transform",
                format!("rotate({} {x} {y})", short(-label.angle.to_degrees(), 2)),
            );
        }
        text.set("x", x).set("y", y)
    }
}

fn path(pen: Pen) -> Path {
    let mut path = Path::new()
        .set("class", pen.layer.name().to_lowercase())
        .set("stroke", hex(pen.colour))
        .set("stroke-width", short(pen.width, 2));
    if !pen.dashes.is_empty() {
        path.assign(
            "stroke-dasharray",
            pen.dashes
                .iter()
                .map(|&length| short(length, 2))
                .collect::<Vec<_>>()
                .join(" "),
        );
    }
    if let Some(fill) = pen.fill {
        path.assign("fill", hex(fill));
    }
    path
}
