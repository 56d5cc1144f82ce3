//! What the user says about a table.

use crate::phrase::{Argument, Phrase, phrase};

/// A column or a sheet.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Selector {
    Name(String),
    /// From 1.
    Number(usize),
}

impl Argument for Selector {
    fn to_phrase(&self) -> Phrase {
        match self {
            Self::Name(name) => phrase!("`{name}`", name),
            Self::Number(number) => number.to_phrase(),
        }
    }
}

/// What is not given is found out.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Request {
    /// The column of the angles.
    pub x: Option<Selector>,
    /// The column of the values.
    pub y: Option<Selector>,
    pub x_unit: Option<String>,
    pub y_unit: Option<String>,
    pub sheet: Option<Selector>,
    pub encoding: Option<String>,
    pub separator: Option<char>,
    pub decimal: Option<char>,
    pub first_row: Option<u32>,
    pub last_row: Option<u32>,
    /// Whether the values are known to be evenly spaced, so that a column of text beside them is
    /// no angle.
    pub is_evenly_spaced: bool,
}

/// A part of a request that can be at fault.
#[derive(Debug, Clone, Copy)]
pub enum Setting {
    XColumn,
    YColumn,
    XUnit,
    YUnit,
    Sheet,
    Encoding,
}

/// The field of the `curve` that gives it.
impl Argument for Setting {
    fn to_phrase(&self) -> Phrase {
        Phrase::verbatim(match self {
            Self::XColumn => "x_column",
            Self::YColumn => "y_column",
            Self::XUnit => "x_unit",
            Self::YUnit => "y_unit",
            Self::Sheet => "sheet",
            Self::Encoding => "encoding",
        })
    }
}

/// What the user says about one of the two columns, with the fields of the `curve` that say it.
#[derive(Clone, Copy)]
pub struct ColumnRequest<'a> {
    pub selector: Option<&'a Selector>,
    pub selector_field: Setting,
    pub unit: Option<&'a str>,
    pub unit_field: Setting,
}

impl Request {
    pub(super) fn angles(&self) -> ColumnRequest<'_> {
        ColumnRequest {
            selector: self.x.as_ref(),
            selector_field: Setting::XColumn,
            unit: self.x_unit.as_deref(),
            unit_field: Setting::XUnit,
        }
    }

    pub(super) fn values(&self) -> ColumnRequest<'_> {
        ColumnRequest {
            selector: self.y.as_ref(),
            selector_field: Setting::YColumn,
            unit: self.y_unit.as_deref(),
            unit_field: Setting::YUnit,
        }
    }

    /// Whether the row of this number is to be read.
    pub(super) fn has_row(&self, number: u32) -> bool {
        let first = self.first_row.unwrap_or(1);
        let last = self.last_row.unwrap_or(u32::MAX);
        (first..=last).contains(&number)
    }
}

impl ColumnRequest<'_> {
    /// The column's number, if it is given by one.
    pub fn number(self) -> Option<usize> {
        match self.selector? {
            Selector::Number(number) => Some(*number),
            Selector::Name(_) => None,
        }
    }
}
