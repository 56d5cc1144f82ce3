//! What the user says about a table.

/// A column or a sheet.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Selector {
    Name(String),
    /// From 1.
    Number(usize),
}

impl std::fmt::Display for Selector {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Name(name) => write!(f, "`{name}`"),
            Self::Number(number) => write!(f, "{number}"),
        }
    }
}

/// What is not given is found out.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Request {
    pub x: Option<Selector>,
    pub y: Option<Selector>,
    pub x_unit: Option<String>,
    pub y_unit: Option<String>,
    pub sheet: Option<Selector>,
    pub encoding: Option<String>,
    pub separator: Option<char>,
    pub decimal: Option<char>,
    pub first_row: Option<u32>,
    pub last_row: Option<u32>,
    /// Whether the values are known to be evenly spaced, so that a column of text beside them is no angle.
    pub is_evenly_spaced: bool,
}

impl Request {
    pub(super) fn has_row(&self, number: u32) -> bool {
        (self.first_row.unwrap_or(1)..=self.last_row.unwrap_or(u32::MAX)).contains(&number)
    }
}
