//! Values and margins as the cells of a table.

use crate::eval::Value;
use crate::phrase::{Argument, Form, Phrase, phrase};
use crate::report::{Cell, Table, percentage, unit_of};
use crate::units::{Digits, Origin, Quantity};

/// Of a longer list, a table gives only the length.
const LONGEST_LIST: usize = 12;

/// A smaller margin would show as 0.0 %, and hide on which side of the limit the value lies.
const SMALLEST_ROUNDED_MARGIN: f64 = 5e-4;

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
                Some(quantities) => Self::of_several(value, common_unit(&quantities)),
                None => Self::without_unit(value.to_phrase()),
            },
        }
    }

    /// A list, a point or a range. Each number keeps its own digits.
    fn of_several(value: &Value, like: Option<Quantity>) -> Self {
        let number = |quantity: Quantity| {
            let shown = like.map_or(quantity, |like| in_unit_of(like, quantity));
            Phrase::figure(shown, Form::NumberAlone(quantity.digits()))
        };
        Self {
            cell: value.phrase_with(&number).into(),
            unit: like.map(unit_of).unwrap_or_default(),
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
    pub fn of(values: &[Option<&Value>]) -> Self {
        let mut quantities = Vec::new();
        for value in values.iter().flatten() {
            match value {
                Value::Curve(signal) => quantities.push(signal.peak()),
                _ => quantities.extend(value.numbers()),
            }
        }
        let like = common_unit(&quantities);

        let cell = |value: &Option<&Value>| match (value, like) {
            (None, _) => Cell::dash(),
            (Some(Value::Curve(_)), _) => "curve".into(),
            (Some(value), Some(like)) => cell_in_unit_of(like, value),
            (Some(value), None) => value.to_phrase().into(),
        };
        Self {
            cells: values.iter().map(cell).collect(),
            unit: like.map(unit_of).unwrap_or_default(),
        }
    }
}

fn cell_in_unit_of(like: Quantity, value: &Value) -> Cell {
    if let Value::Number(quantity) = value {
        return Cell::number(in_unit_of(like, *quantity));
    }
    let number = |quantity| {
        let shown = in_unit_of(like, quantity);
        Phrase::figure(shown, Form::NumberAlone(shown.digits()))
    };
    value.phrase_with(&number).into()
}

/// The largest of the quantities with its unit fixed, if all can show in that unit.
pub fn common_unit(quantities: &[Quantity]) -> Option<Quantity> {
    // A bare zero has no unit to give, so it ranks below any other zero.
    let rank = |quantity: Quantity| (!quantity.fits_anything(), quantity.value.abs());
    let mut largest = *quantities.first()?;
    for &quantity in quantities {
        if rank(quantity) > rank(largest) {
            largest = quantity;
        }
    }

    let fits = |quantity: &Quantity| quantity.fits(largest.dimension).is_ok();
    quantities.iter().all(fits).then(|| largest.pinned())
}

fn in_unit_of(like: Quantity, quantity: Quantity) -> Quantity {
    // In another unit, its digits are no longer those that the author wrote.
    let keeps_digits = quantity.unit_scale() == like.unit_scale() || quantity.value == 0.0;
    let origin = if keeps_digits {
        quantity.origin
    } else {
        Origin::Computed
    };
    Quantity {
        dimension: like.dimension,
        unit: like.unit,
        origin,
        ..quantity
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
