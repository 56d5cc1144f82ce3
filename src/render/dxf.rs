//! Sheets to DXF: the part at full size about its own origin, and the frame enlarged round it.

use dxf::entities::{Arc, Circle, Entity, EntityType, Line, LwPolyline, Solid, Text};
use dxf::enums::{AcadVersion, DrawingUnits, HorizontalTextJustification, Units};
use dxf::tables::{self, LineType, Style};
use dxf::{Color, Drawing, LwPolylineVertex, Point};

use crate::drawing::{Align, Framed, Label, Layer, Pen, Shape, Stroke};
use crate::numeric::plane::Vec2;
use crate::phrase::Medium;

/// The names that CAD programs have for the dashes of these pens.
const LINE_TYPES: [(&str, Pen); 3] = [
    ("CENTER", Pen::CENTRE),
    ("HIDDEN", Pen::HIDDEN),
    ("PHANTOM", Pen::PHANTOM),
];

/// In hundredths of a millimetre, from the series that the format allows.
const LINE_WEIGHTS: [i16; 10] = [13, 15, 18, 20, 25, 30, 35, 40, 50, HEAVIEST];
const HEAVIEST: i16 = 70;

/// A pen's width in millimetres times this is the least weight for it. It is just under 100, so
/// that rounding cannot lift a width of 0.35 mm past the weight 35.
const WEIGHT_PER_MILLIMETRE: f64 = 99.0;

/// The kinds of table that the format has.
const TABLES: u64 = 9;

/// The format's code for no transparency.
const OPAQUE: i32 = 0x0200_00ff;

const TEXT_STYLE: &str = "MECHC";

/// The first view shows this many times the height of the paper.
const VIEW_HEIGHT: f64 = 1.05;

/// Lengths are rounded to nanometres, which drops the noise of scaling there and back.
const NANOMETRES_IN_A_MILLIMETRE: f64 = 1e6;

pub fn write(sheet: &Framed) -> Vec<u8> {
    let enlargement = 1.0 / sheet.scale.factor();
    let mut drawing = Drawing::new();
    fill_header(&mut drawing, sheet, enlargement);
    declare_line_types(&mut drawing);
    declare_layers(&mut drawing);
    drawing.add_style(Style {
        name: TEXT_STYLE.into(),
        primary_font_file_name: "DejaVuSans.ttf".into(),
        ..Style::default()
    });
    for view in drawing.view_ports_mut() {
        view.view_center = point((sheet.paper / 2.0 - sheet.origin) * enlargement);
        view.view_height = VIEW_HEIGHT * sheet.paper.y * enlargement;
    }

    let offset = -sheet.origin * enlargement;
    let scene = sheet.scene.clone().transformed(enlargement, offset);
    let lines = scene.strokes.iter().map(stroke);
    for mut entity in lines.chain(scene.labels.iter().map(text)) {
        entity.common.transparency = OPAQUE;
        drawing.add_entity(entity);
    }
    saved(drawing)
}

fn fill_header(drawing: &mut Drawing, sheet: &Framed, enlargement: f64) {
    let header = &mut drawing.header;
    header.version = AcadVersion::R2010;
    header.default_drawing_units = Units::Millimeters;
    header.drawing_units = DrawingUnits::Metric;
    header.line_type_scale = enlargement;
    header.display_linewieght_in_model_and_layout_tab = true;
    header.minimum_drawing_extents = point(-sheet.origin * enlargement);
    header.maximum_drawing_extents = point((sheet.paper - sheet.origin) * enlargement);

    // The crate takes these from a random source and from the clock, so no two files would agree.
    header.fingerprint_guid = Default::default();
    header.version_guid = Default::default();
    header.creation_date = Default::default();
    header.update_date = Default::default();
    header.creation_date_universal = Default::default();
    header.update_date_universal = Default::default();
}

fn declare_line_types(drawing: &mut Drawing) {
    for (name, pen) in LINE_TYPES {
        // Dashes and gaps alternate, and the format counts a gap as negative.
        let mut lengths = pen.dashes.to_vec();
        for gap in lengths.iter_mut().skip(1).step_by(2) {
            *gap = -*gap;
        }
        drawing.add_line_type(LineType {
            name: name.into(),
            alignment_code: 'A' as i32,
            element_count: lengths.len() as i32,
            total_pattern_length: pen.dashes.iter().sum(),
            dash_dot_space_lengths: lengths,
            ..LineType::default()
        });
    }
}

fn declare_layers(drawing: &mut Drawing) {
    // The format's numbers for its standard colours.
    const RED: u8 = 1;
    const GREEN: u8 = 3;
    const CYAN: u8 = 4;
    const MAGENTA: u8 = 6;
    const BLACK_OR_WHITE: u8 = 7;
    const GREY: u8 = 8;

    for layer in Layer::ALL {
        let colour = match layer {
            Layer::Centre => RED,
            Layer::Dimension => GREEN,
            Layer::Hidden => CYAN,
            Layer::Construction => MAGENTA,
            Layer::Hatch => GREY,
            Layer::Profile | Layer::Outline | Layer::Text | Layer::Frame => BLACK_OR_WHITE,
        };
        drawing.add_layer(tables::Layer {
            name: layer.name(),
            color: Color::from_index(colour),
            ..tables::Layer::default()
        });
    }
}

/// The bytes of the file. The `dxf` crate writes its tables without handles, which a strict reader
/// then has to repair. So a handle is reserved for each table, and inserted into the written text.
fn saved(mut drawing: Drawing) -> Vec<u8> {
    const TABLE_START: &str = "\r\n  0\r\nTABLE\r\n  2\r\n";

    let first_handle = drawing.header.next_available_handle.0;
    drawing.header.next_available_handle.0 += TABLES;

    // Writing into memory cannot fail.
    let mut bytes = Vec::new();
    _ = drawing.save(&mut bytes);

    let written = String::from_utf8_lossy(&bytes);
    let mut tables = written.split(TABLE_START);
    let mut mended = tables.next().unwrap_or_default().to_owned();
    for (table, handle) in tables.zip(first_handle..) {
        // A handle has the group code 5, and follows the line with the table's name.
        mended += TABLE_START;
        mended += &table.replacen("\r\n", &format!("\r\n  5\r\n{handle:X}\r\n"), 1);
    }
    mended.into_bytes()
}

/// Adding 0 turns −0 into 0.
fn rounded(length: f64) -> f64 {
    (length * NANOMETRES_IN_A_MILLIMETRE).round() / NANOMETRES_IN_A_MILLIMETRE + 0.0
}

fn point(point: Vec2) -> Point {
    Point::new(rounded(point.x), rounded(point.y), 0.0)
}

fn stroke(Stroke { shape, pen }: &Stroke) -> Entity {
    let mut entity = Entity::new(geometry(shape, pen));
    entity.common.layer = pen.layer.name();

    let is_heavy_enough = |&weight: &i16| f64::from(weight) >= pen.width * WEIGHT_PER_MILLIMETRE;
    let weight = LINE_WEIGHTS.into_iter().find(is_heavy_enough);
    entity.common.lineweight_enum_value = weight.unwrap_or(HEAVIEST);

    let has_same_dashes = |(_, standard): &&(&str, Pen)| standard.dashes == pen.dashes;
    let line_type = LINE_TYPES.iter().find(has_same_dashes);
    if let Some(&(name, _)) = line_type {
        entity.common.line_type_name = name.into();
    }
    entity
}

fn geometry(shape: &Shape, pen: &Pen) -> EntityType {
    match *shape {
        Shape::Circle { center, radius } => {
            EntityType::Circle(Circle::new(point(center), rounded(radius)))
        }
        Shape::Arc {
            center,
            radius,
            start,
            end,
        } => {
            let degrees = |angle: f64| rounded(angle.to_degrees().rem_euclid(360.0));
            let arc = Arc::new(point(center), rounded(radius), degrees(start), degrees(end));
            EntityType::Arc(arc)
        }
        Shape::Line(ref points) => match points[..] {
            [start, end] => EntityType::Line(Line::new(point(start), point(end))),
            _ => EntityType::LwPolyline(polyline(points)),
        },
        Shape::Polygon(ref corners) => match corners[..] {
            // An arrowhead. A solid has four corners, so its last is given twice.
            [a, b, c] if pen.is_solid() => {
                EntityType::Solid(Solid::new(point(a), point(b), point(c), point(c)))
            }
            _ => {
                let mut outline = polyline(corners);
                outline.set_is_closed(true);
                EntityType::LwPolyline(outline)
            }
        },
    }
}

fn polyline(points: &[Vec2]) -> LwPolyline {
    let vertex = |point: &Vec2| LwPolylineVertex {
        x: rounded(point.x),
        y: rounded(point.y),
        ..LwPolylineVertex::default()
    };
    LwPolyline {
        vertices: points.iter().map(vertex).collect(),
        ..LwPolyline::default()
    }
}

fn text(label: &Label) -> Entity {
    let mut entity = Entity::new(EntityType::Text(Text {
        value: for_cad(&without_codes(&label.render(Medium::Paper))),
        location: point(label.foot()),
        second_alignment_point: point(label.foot()),
        text_height: rounded(label.size * Label::CAPITALS),
        rotation: rounded(label.angle.to_degrees()),
        text_style_name: TEXT_STYLE.into(),
        horizontal_text_justification: match label.align {
            Align::Left => HorizontalTextJustification::Left,
            Align::Centre => HorizontalTextJustification::Center,
            Align::Right => HorizontalTextJustification::Right,
        },
        ..Text::default()
    }));
    entity.common.layer = Layer::Text.name();
    entity
}

/// The text with each sequence that CAD programs take as a code spelled so that it stays text.
fn without_codes(text: &str) -> String {
    let mut text = text.to_owned();
    if text.contains("%%") || text.contains("%<") {
        text = text.replace('%', "%%%");
    }

    // A backslash that would start a character's code is itself given by its code.
    for start in ["U+", "u+", "M+", "m+"] {
        text = text.replace(&format!("\\{start}"), &format!("\\U+005C{start}"));
    }
    text
}

/// With the code for the diameter sign, and with the plain space and minus that every font has.
fn for_cad(text: &str) -> String {
    text.replace('⌀', "%%c")
        .replace(['\u{a0}', '\u{202f}'], " ")
        .replace('−', "-")
}
