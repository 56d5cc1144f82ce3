//! The types that a field may be declared with. The type decides what the spec may write, and what
//! the kind gets.

use super::input::Input;
use crate::eval::block::Reference;
use crate::eval::schema::{Absent, Field, Shape};
use crate::eval::value::Value;
use crate::numeric::Curve;
use crate::numeric::plane::{Vec2, xy};

/// The type of a field. All numbers are in SI. A field is required unless it is an `Option` or has
/// a default.
pub trait FieldType {
    /// What the kind gets.
    type Value<'a>;

    const SHAPE: Shape;
    const IS_OPTIONAL: bool = false;

    /// Nothing, if the value has another shape.
    fn read(value: &Value) -> Option<Self::Value<'_>>;

    fn of(input: Input<'_>) -> Self::Value<'_> {
        let value = input.value().and_then(Self::read);
        value.expect("a block reaches its kind only when its fields agree with their declaration")
    }
}

/// A string in quotes. The kind gets a `&str`.
pub enum Text {}

/// `low .. high`. The kind gets `[low, high]`.
pub enum Range {}

/// The name of a block, of the kinds that [`Field::naming`] lists. Its [`Input`] leads to that
/// block.
pub enum Name {}

/// A list of such names.
pub enum Names {}

/// Any value, as [`Field::custom`] describes it. The kind checks it itself.
pub enum Custom {}

impl Field {
    /// For [`kind!`](super::kind): the field with its name, and with what its type says.
    pub const fn typed<T: FieldType>(self, name: &'static str) -> Self {
        let shape = match (T::SHAPE, self.shape) {
            (Shape::Reference(_), Shape::Reference(kinds)) => Shape::Reference(kinds),
            (Shape::References(_), Shape::Reference(kinds)) => Shape::References(kinds),
            (Shape::Reference(_) | Shape::References(_), _) | (_, Shape::Reference(_)) => {
                panic!("`Field::naming` and the types `Name` and `Names` go together")
            }
            (Shape::Custom(_), Shape::Custom(description)) => Shape::Custom(description),
            (Shape::Custom(_), _) | (_, Shape::Custom(_)) => {
                panic!("`Field::custom` and the type `Custom` go together")
            }
            (shape, _) => shape,
        };

        let absent = match (self.absent, shape) {
            (Absent::Error, _) if T::IS_OPTIONAL => Absent::Allowed,
            _ if T::IS_OPTIONAL => panic!("a field with a default is no `Option`"),
            (Absent::Error, _)
            | (Absent::Number(_), Shape::Scalar | Shape::Whole | Shape::Curve)
            | (Absent::Bool(_), Shape::Bool)
            | (Absent::Choice(_), Shape::Choice(_)) => self.absent,
            _ => panic!("the default does not suit the field's type"),
        };
        Self {
            name,
            shape,
            absent,
            ..self
        }
    }
}

impl<T: FieldType> FieldType for Option<T> {
    type Value<'a> = Option<T::Value<'a>>;

    const SHAPE: Shape = T::SHAPE;
    const IS_OPTIONAL: bool = true;

    fn read(value: &Value) -> Option<Self::Value<'_>> {
        Some(T::read(value))
    }

    fn of(input: Input<'_>) -> Self::Value<'_> {
        input.value().and_then(T::read)
    }
}

impl FieldType for f64 {
    type Value<'a> = Self;

    const SHAPE: Shape = Shape::Scalar;

    fn read(value: &Value) -> Option<Self> {
        Some(value.as_quantity()?.value)
    }
}

impl FieldType for usize {
    type Value<'a> = Self;

    const SHAPE: Shape = Shape::Whole;

    fn read(value: &Value) -> Option<Self> {
        Some(f64::read(value)? as usize)
    }
}

impl FieldType for bool {
    type Value<'a> = Self;

    const SHAPE: Shape = Shape::Bool;

    fn read(value: &Value) -> Option<Self> {
        match value {
            Value::Bool(truth) => Some(*truth),
            _ => None,
        }
    }
}

/// The spec may give a curve, a function of the angle, or a constant.
impl FieldType for Curve {
    type Value<'a> = Self;

    const SHAPE: Shape = Shape::Curve;

    fn read(value: &Value) -> Option<Self> {
        Some(value.to_signal()?.curve)
    }
}

impl FieldType for Vec2 {
    type Value<'a> = Self;

    const SHAPE: Shape = Shape::Point;

    fn read(value: &Value) -> Option<Self> {
        match value {
            Value::Point(pair) => Some(xy(pair[0].value, pair[1].value)),
            _ => None,
        }
    }
}

impl FieldType for Vec<f64> {
    type Value<'a> = Self;

    const SHAPE: Shape = Shape::List;

    fn read(value: &Value) -> Option<Self> {
        let quantities = value.quantities()?;
        Some(quantities.iter().map(|quantity| quantity.value).collect())
    }
}

impl FieldType for Range {
    type Value<'a> = [f64; 2];

    const SHAPE: Shape = Shape::Range;

    fn read(value: &Value) -> Option<[f64; 2]> {
        match value {
            Value::Range(ends) => Some(ends.map(|end| end.value)),
            _ => None,
        }
    }
}

impl FieldType for Text {
    type Value<'a> = &'a str;

    const SHAPE: Shape = Shape::Text;

    fn read(value: &Value) -> Option<&str> {
        match value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }
}

impl FieldType for Name {
    type Value<'a> = &'a Reference;

    const SHAPE: Shape = Shape::Reference(&[]);

    fn read(value: &Value) -> Option<&Reference> {
        match value {
            Value::Block(reference) => Some(reference),
            _ => None,
        }
    }
}

impl FieldType for Names {
    type Value<'a> = Vec<&'a Reference>;

    const SHAPE: Shape = Shape::References(&[]);

    fn read(value: &Value) -> Option<Vec<&Reference>> {
        match value {
            Value::List(items) => items.iter().map(Name::read).collect(),
            _ => None,
        }
    }
}

impl FieldType for Custom {
    type Value<'a> = &'a Value;

    const SHAPE: Shape = Shape::Custom("");

    fn read(value: &Value) -> Option<&Value> {
        Some(value)
    }
}
