//! Values and margins as the cells of a table.

use crate::eval::Value;
use crate::phrase::{Argument, Form, Phrase, phrase};
use crate::report::{Cell, Shown, Table, percentage, unit_of};
use crate::units::{Digits, Origin, Quantity};

/// Of a longer list, a table gives only the length.
const LONGEST_LIST: usize = 12;

/// A smaller margin would show as 0.0 %, and hide on which side of the limit the value lies.
const SMALLEST_ROUNDED_MARGIN: f64 = 5e-4;

/// A unit in which several quantities can all show. It is held as the largest of them, pinned to
/// the unit that suits it.
#[derive(Clone, Copy)]
pub struct SharedUnit(Quantity);

impl SharedUnit {
    /// Absent if there are no quantities, or if their dimensions differ.
    pub fn of(quantities: &[Quantity]) -> Option<Self> {
        // A bare zero has no unit to give, so it ranks below any other zero.
        let rank = |quantity: Quantity| (!quantity.fits_anything(), quantity.value.abs());
        let mut largest = *quantities.first()?;
        for &quantity in quantities {
            if rank(quantity) > rank(largest) {
                largest = quantity;
            }
        }

        let fits = |quantity: &Quantity| quantity.fits(largest.dimension).is_ok();
        quantities.iter().all(fits).then(|| Self(largest.pinned()))
    }

    fn symbol(self) -> Phrase {
        unit_of(self.0)
    }

    /// The same value, shown in this unit.
    fn convert(self, quantity: Quantity) -> Quantity {
        // In another unit, its digits are no longer those that the author wrote.
        let keeps_digits = quantity.unit_scale() == self.0.unit_scale() || quantity.value == 0.0;
        let origin = if keeps_digits {
            quantity.origin
        } else {
            Origin::Computed
        };
        Quantity {
            dimension: self.0.dimension,
            unit: self.0.unit,
            origin,
            ..quantity
        }
    }

    /// A value in this unit, without the unit's symbol.
    fn cell(self, value: &Value) -> Cell {
        if let Value::Number(quantity) = value {
            return Cell::number(self.convert(*quantity));
        }
        let number = |quantity| {
            let converted = self.convert(quantity);
            Phrase::figure(converted, Form::NumberAlone(converted.digits()))
        };
        value.phrase_with(&number).into()
    }
}

impl From<SharedUnit> for Shown {
    fn from(unit: SharedUnit) -> Self {
        Self::Like(unit.0)
    }
}

/// A value without its unit, and that unit.
struct ValueCell {
    cell: Cell,
    unit: Phrase,
}

/// Values side by side without their unit, and that unit. If they share none, it is empty and each
/// cell has its own.
pub struct Cells {
    pub cells: Vec<Cell>,
    pub unit: Phrase,
}

/// Adds the columns "Value" and "Unit", with a row for each value.
pub fn with_values<'a>(table: Table, values: impl IntoIterator<Item = &'a Value>) -> Table {
    let mut cells = Vec::new();
    let mut units = Vec::new();
    for value in values {
        let ValueCell { cell, unit } = ValueCell::of(value);
        cells.push(cell);
        units.push(unit);
    }
    table.words("Value", cells).words("Unit", units)
}

impl ValueCell {
    fn of(value: &Value) -> Self {
        match value {
            Value::Number(quantity) => Self {
                cell: Cell::number(*quantity),
                unit: unit_of(*quantity),
            },
            Value::Curve(signal) => Self {
                cell: "curve".into(),
                unit: unit_of(signal.peak()),
            },
            Value::List(items) if items.is_empty() => Self::without_unit("none".into()),
            Value::List(items) if items.len() > LONGEST_LIST => {
                Self::without_unit(phrase!("{count} values", count = items.len()))
            }
            _ => match value.quantities() {
                Some(quantities) => Self::of_several(value, SharedUnit::of(&quantities)),
                None => Self::without_unit(value.to_phrase()),
            },
        }
    }

    /// A list, a point or a range. A number that the author wrote keeps all its digits even if it
    /// is converted, whereas [`SharedUnit::cell`] then rounds it as a result.
    fn of_several(value: &Value, unit: Option<SharedUnit>) -> Self {
        let number = |quantity: Quantity| {
            let converted = unit.map_or(quantity, |unit| unit.convert(quantity));
            Phrase::figure(converted, Form::NumberAlone(quantity.digits()))
        };
        Self {
            cell: value.phrase_with(&number).into(),
            unit: unit.map(SharedUnit::symbol).unwrap_or_default(),
        }
    }

    fn without_unit(words: Phrase) -> Self {
        Self {
            cell: words.into(),
            unit: Phrase::default(),
        }
    }
}

impl Cells {
    /// An absent value shows as a dash.
    pub fn of(values: &[Option<&Value>]) -> Self {
        let mut quantities = Vec::new();
        for value in values.iter().flatten() {
            match value {
                Value::Curve(signal) => quantities.push(signal.peak()),
                _ => quantities.extend(value.numbers()),
            }
        }
        let unit = SharedUnit::of(&quantities);

        let cell = |value: &Option<&Value>| match (value, unit) {
            (None, _) => Cell::dash(),
            (Some(Value::Curve(_)), _) => "curve".into(),
            (Some(value), Some(unit)) => unit.cell(value),
            (Some(value), None) => value.to_phrase().into(),
        };
        Self {
            cells: values.iter().map(cell).collect(),
            unit: unit.map(SharedUnit::symbol).unwrap_or_default(),
        }
    }
}

/// A share of a limit, in per cent.
pub fn margin_cell(margin: Option<f64>) -> Cell {
    let Some(margin) = margin else {
        return Cell::dash();
    };
    let digits = if margin != 0.0 && margin.abs() < SMALLEST_ROUNDED_MARGIN {
        Digits::Significant(1)
    } else {
        Digits::Decimals(1)
    };
    Cell::rounded(percentage(margin), digits)
}
