//! Scenes to SVG.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::fmt::Write;

use svg::node::element::{Group, Path, Rectangle, Text, Title};
use svg::{Document, Node};

use super::numbers::short;
use super::text::as_spelled;
use crate::drawing::{Align, Colour, Framed, Label, Pen, Scene, Shape, Stroke};
use crate::numeric::plane::{Vec2, direction, xy};
use crate::numeric::spaced;
use crate::phrase::Medium;

/// So many keep a cam's contour within its tolerance, also on a reduced drawing.
const SHEET_DECIMALS: usize = 5;

/// A hundredth of a millimetre is finer than print. Widths and sizes have as many on a sheet too.
const PRINT_DECIMALS: usize = 2;

/// The millimetres round a figure, so that its outermost lines keep their whole width.
const FIGURE_MARGIN: Vec2 = xy(0.5, 0.5);

/// An arc that passes whole quarter turns by this share of one does so only by rounding.
const QUARTER_NOISE: f64 = 1e-9;

/// A sheet at its true size on paper.
pub fn sheet(sheet: &Framed) -> String {
    let canvas = Canvas {
        low: Vec2::zeros(),
        high: sheet.paper,
        decimals: SHEET_DECIMALS,
    };
    let title = Title::new(fit_for_xml(&as_spelled(&sheet.part)));
    let paper = Rectangle::new()
        .set("width", "100%")
        .set("height", "100%")
        .set("fill", "white");
    canvas.draw(&sheet.scene, canvas.document().add(title).add(paper))
}

/// A chart or sketch, cut to what it shows.
pub fn figure(scene: &Scene) -> String {
    let (mut low, mut high) = scene.bounds();
    let has_a_size = (high - low).iter().all(|side| side.is_finite());
    if !has_a_size {
        low = Vec2::zeros();
        high = Vec2::zeros();
    }

    let canvas = Canvas {
        low: low - FIGURE_MARGIN,
        high: high + FIGURE_MARGIN,
        decimals: PRINT_DECIMALS,
    };
    canvas.draw(scene, canvas.document())
}

/// The part of a scene that a file shows, by its corners.
struct Canvas {
    low: Vec2,
    high: Vec2,
    decimals: usize,
}

impl Canvas {
    fn number(&self, value: f64) -> String {
        short(value, self.decimals)
    }

    /// SVG counts from the upper left corner, with y downward.
    fn coordinates(&self, point: Vec2) -> [String; 2] {
        [point.x - self.low.x, self.high.y - point.y].map(|coordinate| self.number(coordinate))
    }

    fn document(&self) -> Document {
        let size = self.high - self.low;
        let width = self.number(size.x);
        let height = self.number(size.y);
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
        let share_a_path = |a: &Stroke, b: &Stroke| a.pen == b.pen && a.pen.fill.is_none();
        for strokes in scene.strokes.chunk_by(share_a_path) {
            let mut commands = String::new();
            for stroke in strokes {
                self.trace(&stroke.shape, &mut commands);
            }
            lines.append(path(strokes[0].pen).set("d", commands));
        }

        let mut words = Group::new().set("font-family", scene.typeface.family());
        for label in &scene.labels {
            words.append(self.text(label));
        }
        document.add(lines).add(words).to_string() + "\n"
    }

    /// Adds the commands that draw a shape. `Z` closes it.
    fn trace(&self, shape: &Shape, commands: &mut String) {
        match *shape {
            Shape::Line(ref points) => self.trace_line(points, commands),
            Shape::Polygon(ref corners) => {
                self.trace_line(corners, commands);
                commands.push('Z');
            }
            Shape::Arc {
                center,
                radius,
                start,
                end,
            } => self.trace_arc(center, radius, [start, end], commands),
            Shape::Circle { center, radius } => {
                self.trace_arc(center, radius, [0.0, TAU], commands);
                commands.push('Z');
            }
        }
    }

    fn trace_line(&self, points: &[Vec2], commands: &mut String) {
        let is_finite = |point: &&Vec2| point.x.is_finite() && point.y.is_finite();
        for (index, &point) in points.iter().filter(is_finite).enumerate() {
            let command = if index == 0 { "M" } else { "L" };
            self.go_to(point, command, commands);
        }
    }

    fn trace_arc(&self, center: Vec2, radius: f64, [start, end]: [f64; 2], commands: &mut String) {
        let point_at = |angle: f64| center + direction(angle) * radius;
        self.go_to(point_at(start), "M", commands);

        // Arcs of at most a quarter turn keep their centre when their ends are rounded.
        let quarters = (end - start) / FRAC_PI_2;
        let parts = (quarters - QUARTER_NOISE).ceil().clamp(1.0, 4.0) as usize;
        // After the radii come three zeros: no tilt, the shorter arc, and counter-clockwise.
        let short_arc = format!("A{0} {0} 0 0 0 ", self.number(radius));
        for angle in spaced(start, end, parts).skip(1) {
            self.go_to(point_at(angle), &short_arc, commands);
        }
    }

    /// Adds a command that ends at a point.
    fn go_to(&self, point: Vec2, command: &str, commands: &mut String) {
        let [x, y] = self.coordinates(point);
        _ = write!(commands, "{command}{x} {y}");
    }

    fn text(&self, label: &Label) -> Text {
        let [x, y] = self.coordinates(label.foot());
        let size = short(label.size, PRINT_DECIMALS);
        let letters = fit_for_xml(&label.render(Medium::Paper));
        let mut text = Text::new(letters).set("font-size", size);
        match label.align {
            Align::Left => {}
            Align::Centre => text.assign("text-anchor", "middle"),
            Align::Right => text.assign("text-anchor", "end"),
        }
        if label.angle != 0.0 {
            let clockwise = short(-label.angle.to_degrees(), PRINT_DECIMALS);
            text.assign("transform", format!("rotate({clockwise} {x} {y})"));
        }
        text.set("x", x).set("y", y)
    }
}

/// A path in the style of a pen, still without its commands.
fn path(pen: Pen) -> Path {
    let mut path = Path::new()
        .set("class", pen.layer.name().to_lowercase())
        .set("stroke", hex(pen.colour))
        .set("stroke-width", short(pen.width, PRINT_DECIMALS));
    if !pen.dashes.is_empty() {
        let write_length = |&length: &f64| short(length, PRINT_DECIMALS);
        let lengths: Vec<String> = pen.dashes.iter().map(write_length).collect();
        path.assign("stroke-dasharray", lengths.join(" "));
    }
    if let Some(fill) = pen.fill {
        path.assign("fill", hex(fill));
    }
    path
}

fn hex(colour: Colour) -> String {
    format!("#{:06x}", colour.0)
}

/// With a space for each character that XML has no place for.
fn fit_for_xml(text: &str) -> String {
    let is_forbidden =
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, " ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::Sheet;

    /// The value of an attribute on each element of one name.
    fn attributes(svg: &str, element: &str, attribute: &str) -> Vec<String> {
        let document = roxmltree::Document::parse(svg).unwrap();
        let nodes = document.descendants();
        let elements = nodes.filter(|node| node.has_tag_name(element));
        elements
            .map(|node| node.attribute(attribute).unwrap_or_default().to_owned())
            .collect()
    }

    #[test]
    fn a_figure_is_cut_to_its_lines_and_counts_y_downward() {
        let mut scene = Scene::sketch();
        scene.line(Pen::HIDDEN, [xy(10.0, 20.0), xy(14.0, 22.123)]);

        let svg = figure(&scene);
        assert_eq!(attributes(&svg, "svg", "viewBox"), ["0 0 5 3.12"]);
        assert_eq!(attributes(&svg, "svg", "width"), ["5mm"]);
        assert_eq!(attributes(&svg, "svg", "height"), ["3.12mm"]);
        assert_eq!(attributes(&svg, "path", "d"), ["M0.5 2.62L4.5 0.5"]);
        assert_eq!(attributes(&svg, "path", "class"), ["hidden"]);
        assert_eq!(attributes(&svg, "path", "stroke"), ["#000000"]);
        assert_eq!(attributes(&svg, "path", "stroke-width"), ["0.25"]);
        assert_eq!(attributes(&svg, "path", "stroke-dasharray"), ["3 1"]);
    }

    #[test]
    fn an_empty_figure_still_has_a_size() {
        let svg = figure(&Scene::sketch());
        assert_eq!(attributes(&svg, "svg", "viewBox"), ["0 0 1 1"]);
    }

    #[test]
    fn lines_of_one_pen_share_a_path_but_filled_shapes_do_not() {
        let mut scene = Scene::sketch();
        for pen in [Pen::THIN, Pen::BODY] {
            scene.line(pen, [xy(0.0, 0.0), xy(1.0, 0.0)]);
            scene.polygon(pen, [xy(0.0, 0.0), xy(1.0, 1.0), xy(0.0, 1.0)]);
        }
        let line = "M0.5 1.5L1.5 1.5";
        let triangle = "M0.5 1.5L1.5 0.5L0.5 0.5Z";
        let both = format!("{line}{triangle}");

        let svg = figure(&scene);
        assert_eq!(attributes(&svg, "path", "d"), [&both, line, triangle]);
        assert_eq!(attributes(&svg, "path", "fill"), ["", "#e9ecef", "#e9ecef"]);
    }

    #[test]
    fn a_circle_is_four_arcs_counter_clockwise() {
        let mut scene = Scene::sketch();
        scene.circle(Pen::THIN, Vec2::zeros(), 2.0);
        let ends = ["M4.5 2.5", "2.5 0.5", "0.5 2.5", "2.5 4.5", "4.5 2.5Z"];
        let expected = ends.join("A2 2 0 0 0 ");
        assert_eq!(attributes(&figure(&scene), "path", "d"), [expected]);
    }

    #[test]
    fn a_label_stands_on_its_baseline_and_stays_text() {
        let mut scene = Scene::sketch();
        let label = scene.label("<a> & \u{ffff}b", xy(4.0, 3.0)).sized(2.0);
        scene.labels.push(label.clone().aligned(Align::Left));
        scene.labels.push(label.turned(FRAC_PI_2));
        let canvas = Canvas {
            low: Vec2::zeros(),
            high: xy(10.0, 10.0),
            decimals: PRINT_DECIMALS,
        };

        let svg = canvas.draw(&scene, canvas.document());
        assert!(svg.contains("&lt;a&gt; &amp;  b"), "{svg}");
        assert_eq!(attributes(&svg, "text", "x"), ["4", "4.7"]);
        assert_eq!(attributes(&svg, "text", "y"), ["7.7", "7"]);
        assert_eq!(attributes(&svg, "text", "font-size"), ["2", "2"]);
        assert_eq!(attributes(&svg, "text", "text-anchor"), ["", "middle"]);
        assert_eq!(
            attributes(&svg, "text", "transform"),
            ["", "rotate(-90 4.7 7)"]
        );
    }

    #[test]
    fn a_sheet_is_a3_and_white() {
        let draw = |scale: f64| {
            let mut view = Scene::view();
            view.circle(Pen::OUTLINE, Vec2::zeros(), 0.05 * scale);
            view
        };
        let framed = Sheet::new("disc".into(), "Disc", 0.1, draw).framed(&Default::default(), 1);

        let svg = sheet(&framed);
        assert_eq!(attributes(&svg, "svg", "width"), ["420mm"]);
        assert_eq!(attributes(&svg, "svg", "viewBox"), ["0 0 420 297"]);
        assert_eq!(attributes(&svg, "rect", "fill"), ["white"]);
        assert!(svg.contains("<title>Disc</title>"), "{svg}");
    }
}
