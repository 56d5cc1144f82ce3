//! Sheets to DXF: the part at full size about its own origin, and the frame enlarged round it.

use dxf::entities::{Arc, Circle, Entity, EntityType, Line, LwPolyline, Solid, Text};
use dxf::enums::{AcadVersion, DrawingUnits, HorizontalTextJustification, Units};
use dxf::tables::{self, LineType, Style};
use dxf::{Color, Drawing, LwPolylineVertex, Point};

use crate::drawing::{Align, Framed, Label, Layer, Pen, Shape, Stroke};
use crate::numeric::plane::Vec2;

const LINE_TYPES: [(&str, Pen); 3] = [
    ("CENTER", Pen::CENTRE),
    ("HIDDEN", Pen::HIDDEN),
    ("PHANTOM", Pen::PHANTOM),
];

/// The kinds of table that the format has.
const TABLES: u64 = 9;
const OPAQUE: i32 = 0x0200_00ff;

pub fn write(sheet: &Framed) -> Vec<u8> {
    let factor = 1.0 / sheet.scale.factor();
    let scene = sheet
        .scene
        .clone()
        .transformed(factor, -sheet.origin * factor);
    let mut drawing = Drawing::new();
    let header = &mut drawing.header;
    header.version = AcadVersion::R2010;
    (header.default_drawing_units, header.drawing_units) =
        (Units::Millimeters, DrawingUnits::Metric);
    (
        header.line_type_scale,
        header.display_linewieght_in_model_and_layout_tab,
    ) = (factor, true);
    (
        header.minimum_drawing_extents,
        header.maximum_drawing_extents,
    ) = (
        point(-sheet.origin * factor),
        point((sheet.paper - sheet.origin) * factor),
    );
    // The defaults come from the clock and from a random source.
    (header.fingerprint_guid, header.version_guid) = Default::default();
    (
        header.creation_date,
        header.update_date,
        header.creation_date_universal,
        header.update_date_universal,
    ) = Default::default();
    declare_tables(&mut drawing);
    for view in drawing.view_ports_mut() {
        (view.view_center, view.view_height) = (
            point((sheet.paper / 2.0 - sheet.origin) * factor),
            1.05 * sheet.paper.y * factor,
        );
    }
    for mut entity in scene
        .strokes
        .iter()
        .map(stroke)
        .chain(scene.labels.iter().map(text))
    {
        entity.common.transparency = OPAQUE;
        drawing.add_entity(entity);
    }
    let spare = drawing.header.next_available_handle.0;
    drawing.header.next_available_handle.0 += TABLES;
    let mut bytes = Vec::new();
    // Writing into memory cannot fail.
    _ = drawing.save(&mut bytes);
    with_table_handles(&String::from_utf8_lossy(&bytes), spare).into_bytes()
}

/// The crate gives its tables no handles, which strict readers have to mend.
fn with_table_handles(text: &str, first: u64) -> String {
    const START: &str = "\r\n  0\r\nTABLE\r\n  2\r\n";
    let mut tables = text.split(START);
    let head = tables.next().unwrap_or_default().to_owned();
    tables.zip(first..).fold(head, |whole, (table, handle)| {
        whole + START + &table.replacen("\r\n", &format!("\r\n  5\r\n{handle:X}\r\n"), 1)
    })
}

fn declare_tables(drawing: &mut Drawing) {
    for (name, pen) in LINE_TYPES {
        let lengths: Vec<f64> = pen
            .dashes
            .iter()
            .zip([1.0, -1.0].iter().cycle())
            .map(|(length, sign)| length * sign)
            .collect();
        drawing.add_line_type(LineType {
            name: name.into(),
            alignment_code: 'A' as i32,
            element_count: lengths.len() as i32,
            total_pattern_length: pen.dashes.iter().sum(),
            dash_dot_space_lengths: lengths,
            ..LineType::default()
        });
    }
    for layer in Layer::ALL {
        let colour = match layer {
            Layer::Centre => 1,
            Layer::Dimension => 3,
            Layer::Hidden => 4,
            Layer::Construction => 6,
            Layer::Hatch => 8,
            Layer::Profile | Layer::Outline | Layer::Text | Layer::Frame => 7,
        };
        drawing.add_layer(tables::Layer {
            name: layer.name(),
            color: Color::from_index(colour),
            ..tables::Layer::default()
        });
    }
    drawing.add_style(Style {
        name: "MECHC".into(),
        primary_font_file_name: "DejaVuSans.ttf".into(),
        ..Style::default()
    });
}

/// To a nanometre, which drops the noise of scaling there and back.
fn rounded(length: f64) -> f64 {
    (length * 1e6).round() / 1e6 + 0.0
}

fn point(point: Vec2) -> Point {
    Point::new(rounded(point.x), rounded(point.y), 0.0)
}

fn stroke(Stroke { shape, pen }: &Stroke) -> Entity {
    let mut entity = Entity::new(match *shape {
        Shape::Circle { center, radius } => {
            EntityType::Circle(Circle::new(point(center), rounded(radius)))
        }
        Shape::Arc {
            center,
            radius,
            start,
            end,
        } => {
            let [start, end] =
                [start, end].map(|angle| rounded(angle.to_degrees().rem_euclid(360.0)));
            EntityType::Arc(Arc::new(point(center), rounded(radius), start, end))
        }
        Shape::Line(ref ends) if ends.len() == 2 => {
            EntityType::Line(Line::new(point(ends[0]), point(ends[1])))
        }
        Shape::Polygon(ref corners) if corners.len() == 3 && pen.fill == Some(pen.colour) => {
            EntityType::Solid(Solid::new(
                point(corners[0]),
                point(corners[1]),
                point(corners[2]),
                point(corners[2]),
            ))
        }
        Shape::Line(ref points) | Shape::Polygon(ref points) => {
            let vertex = |point: &Vec2| LwPolylineVertex {
                x: rounded(point.x),
                y: rounded(point.y),
                ..LwPolylineVertex::default()
            };
            let mut polyline = LwPolyline {
                vertices: points.iter().map(vertex).collect(),
                ..LwPolyline::default()
            };
            polyline.set_is_closed(matches!(shape, Shape::Polygon(_)));
            EntityType::LwPolyline(polyline)
        }
    });
    entity.common.layer = pen.layer.name();
    // In hundredths of a millimetre, from the series that the format allows.
    let weights = [13, 15, 18, 20, 25, 30, 35, 40, 50, 70];
    entity.common.lineweight_enum_value = weights
        .into_iter()
        .find(|&weight| f64::from(weight) >= pen.width * 99.0)
        .unwrap_or(70);
    if let Some((name, _)) = LINE_TYPES
        .iter()
        .find(|(_, typical)| typical.dashes == pen.dashes)
    {
        entity.common.line_type_name = (*name).into();
    }
    entity
}

fn text(label: &Label) -> Entity {
    let mut entity = Entity::new(EntityType::Text(Text {
        value: inert(&label.text),
        location: point(label.foot()),
        second_alignment_point: point(label.foot()),
        text_height: rounded(label.size * Label::CAPITALS),
        rotation: rounded(label.angle.to_degrees()),
        text_style_name: "MECHC".into(),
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

/// The text without the sequences that CAD programs take as codes, and with their code for the diameter sign.
fn inert(text: &str) -> String {
    let has_code = text.contains("%%") || text.contains("%<");
    let text = if has_code {
        text.replace('%', "%%%")
    } else {
        text.into()
    };
    let text = ["\\U+", "\\u+", "\\M+", "\\m+"]
        .iter()
        .fold(text, |text, code| {
            text.replace(code, &format!("\\U+005C{}", &code[1..]))
        });
    text.replace('⌀', "%%c")
        .replace(['\u{a0}', '\u{202f}'], " ")
        .replace('−', "-")
}
