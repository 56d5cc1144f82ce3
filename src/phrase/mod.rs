//! Words for the user, which hold their quantities as data until they are rendered.
//!
//! Every message, caption and label is a [`Phrase`]. It keeps its template apart from its
//! arguments, so that the units and the language can be chosen when it is rendered. It offers no
//! way to search its text: what logic needs to know belongs in a type.

mod figure;
mod lists;
mod template;
mod wording;

use std::sync::Arc;

pub use figure::{Form, Medium};
pub use lists::{counted, did_you_mean, joined, listed, quoted};
pub use template::has_plain_names;

use crate::units::{Digits, Quantity};

/// Made by [`phrase!`], from a string literal, or by [`Phrase::verbatim`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Phrase(Content);

#[derive(Debug, Clone, Default, PartialEq)]
enum Content {
    #[default]
    Empty,
    /// The compiler's own words.
    Words(&'static str),
    /// The user's words, or a name.
    Verbatim(String),
    Figure(Box<Quantity>, Form),
    Template(&'static str, Box<[(&'static str, Phrase)]>),
    Sequence(Vec<Phrase>),
    Capitalised(Box<Phrase>),
}

impl Phrase {
    /// Text that stays as it is in every language: a name, a path, code, or the user's own words.
    pub fn verbatim(text: impl Into<String>) -> Self {
        let text = text.into();
        if text.is_empty() {
            Self::default()
        } else {
            Self(Content::Verbatim(text))
        }
    }

    /// A quantity, or a part of one, in a form other than the usual.
    pub fn figure(quantity: Quantity, form: Form) -> Self {
        Self(Content::Figure(Box::new(quantity), form))
    }

    /// A quantity with its unit, and with other digits than the usual.
    pub fn rounded(quantity: Quantity, digits: Digits) -> Self {
        Self::figure(quantity, Form::WithUnit(digits))
    }

    /// For [`phrase!`], which checks the arguments against the template.
    pub fn from_template(template: &'static str, arguments: Box<[(&'static str, Self)]>) -> Self {
        Self(Content::Template(template, arguments))
    }

    /// With a capital first letter.
    pub fn capitalised(self) -> Self {
        if self.is_empty() {
            self
        } else {
            Self(Content::Capitalised(Box::new(self)))
        }
    }

    /// Whether it was made of nothing, as by `""` or by joining no phrases.
    pub fn is_empty(&self) -> bool {
        self.0 == Content::Empty
    }

    /// Its text. Only what writes the output calls this.
    pub fn render(&self, medium: Medium) -> String {
        match &self.0 {
            Content::Empty => String::new(),
            Content::Words(words) => (*words).to_owned(),
            Content::Verbatim(text) => text.clone(),
            Content::Figure(quantity, form) => form.render(**quantity, medium),
            Content::Template(text, arguments) => template::fill(text, |name| {
                let (_, argument) = arguments.iter().find(|(own, _)| *own == name)?;
                Some(argument.render(medium))
            }),
            Content::Sequence(parts) => parts.iter().map(|part| part.render(medium)).collect(),
            Content::Capitalised(phrase) => {
                let text = phrase.render(medium);
                let mut characters = text.chars();
                let first = characters.next().into_iter().flat_map(char::to_uppercase);
                first.chain(characters).collect()
            }
        }
    }
}

impl From<&'static str> for Phrase {
    fn from(words: &'static str) -> Self {
        if words.is_empty() {
            Self::default()
        } else {
            Self(Content::Words(words))
        }
    }
}

/// The name of a block.
impl From<&Arc<str>> for Phrase {
    fn from(name: &Arc<str>) -> Self {
        Self::verbatim(&**name)
    }
}

impl From<&Phrase> for Phrase {
    fn from(phrase: &Phrase) -> Self {
        phrase.clone()
    }
}

/// With its unit, and with all the digits of an input or four of a result.
impl From<Quantity> for Phrase {
    fn from(quantity: Quantity) -> Self {
        Self::rounded(quantity, quantity.digits())
    }
}

/// One after the other, with nothing between them.
impl FromIterator<Phrase> for Phrase {
    fn from_iter<I: IntoIterator<Item = Phrase>>(parts: I) -> Self {
        let parts: Vec<Self> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        if parts.is_empty() {
            Self::default()
        } else {
            Self(Content::Sequence(parts))
        }
    }
}

/// What may stand for a name in a template. A bare `f64` may not: give it its measure, as in
/// `NUMBER.of(ratio)`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand in a phrase",
    note = "give a number its measure, as in `LENGTH.of(width)` or `NUMBER.of(ratio)`"
)]
pub trait Argument {
    fn to_phrase(&self) -> Phrase;
}

impl Argument for Phrase {
    fn to_phrase(&self) -> Phrase {
        self.clone()
    }
}

impl Argument for Quantity {
    fn to_phrase(&self) -> Phrase {
        (*self).into()
    }
}

/// Nothing, if it is absent.
impl<T: Argument> Argument for Option<T> {
    fn to_phrase(&self) -> Phrase {
        self.as_ref().map(T::to_phrase).unwrap_or_default()
    }
}

impl<T: Argument + ?Sized> Argument for &T {
    fn to_phrase(&self) -> Phrase {
        T::to_phrase(self)
    }
}

macro_rules! verbatim_arguments {
    ($($type:ty),*) => {$(
        impl Argument for $type {
            fn to_phrase(&self) -> Phrase {
                Phrase::verbatim(self.to_string())
            }
        }
    )*};
}

verbatim_arguments!(str, String, Arc<str>, char, usize, u32, u64, i32, i64);

/// A [`Phrase`] from a template and its named arguments, which are borrowed.
///
/// `phrase!("`{name}` is {width} wide", name = block.name, width)`. An argument that is missing or
/// unused does not compile.
macro_rules! phrase {
    ($template:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        const {
            let is_plain = $crate::phrase::has_plain_names($template);
            assert!(is_plain, "a template holds only `{{name}}`");
        };
        // Through `concat!`, the template cannot capture a variable that is not listed.
        _ = format_args!(concat!($template) $(, $name = "")*);
        $crate::phrase::Phrase::from_template(
            $template,
            Box::new([$(
                (stringify!($name), $crate::phrase::phrase!(@argument $name $($value)?)),
            )*]),
        )
    }};
    (@argument $name:ident) => { $crate::phrase::Argument::to_phrase(&$name) };
    (@argument $name:ident $value:expr) => { $crate::phrase::Argument::to_phrase(&$value) };
}

pub(crate) use phrase;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::measure::{ANGLE, TORQUE};

    #[test]
    fn one_phrase_is_rendered_for_each_medium() {
        let torque = TORQUE.of(-12345.6);
        let phrase = phrase!(
            "`{name}` {{ has }} {torque} at {angle}",
            name = "{a}",
            torque,
            angle = ANGLE.of(0.0)
        );
        assert_eq!(
            phrase.render(Medium::Terminal),
            "`{a}` { has } -12350 N·m at 0°"
        );
        assert_eq!(
            phrase.render(Medium::Paper),
            "`{a}` { has } −12\u{202f}350\u{a0}N·m at 0°"
        );
    }

    #[test]
    fn a_template_cannot_round_a_number_itself() {
        assert!(has_plain_names("a: {b} {{c: d}}"));
        assert!(!has_plain_names("{b:.1}"));
    }
}
