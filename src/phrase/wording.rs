//! The words for what `units` has to say.

use super::{Argument, Form, Phrase, did_you_mean, phrase};
use crate::units::{Quantity, Unit, Wording};

impl Argument for Wording {
    fn to_phrase(&self) -> Phrase {
        match self {
            Self::Fixed(words) => Phrase::from(*words),
            Self::QuantityIn(dimension) => {
                let unit = Phrase::figure(Quantity::computed(1.0, *dimension), Form::UnitAlone);
                phrase!("a quantity in {unit}", unit)
            }
            Self::UnknownUnit(name) => phrase!("`{name}` is not a unit", name),
            Self::MalformedUnit(text) => phrase!("`{text}` is not a well-formed unit", text),
            Self::Respelling(spelling) => phrase!("did you mean `{spelling}`?", spelling),
            Self::Respellings(first, second) => {
                phrase!("did you mean `{first}` or `{second}`?", first, second)
            }
            Self::ClosestUnit(name) => {
                let known_names = Unit::catalogue().map(|(spellings, _)| spellings[0]);
                did_you_mean(name, known_names)
                    .unwrap_or_else(|| "`mechc explain units` lists the units".into())
            }
        }
    }
}

impl From<Wording> for Phrase {
    fn from(wording: Wording) -> Self {
        wording.to_phrase()
    }
}
