//! Lists, points and ranges: making them, and getting at their items.

use std::sync::Arc;

use super::number;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::eval::mismatch::{Meeting, expected, expected_but_found};
use crate::eval::noise::is_whole;
use crate::eval::program::Code;
use crate::eval::value::Value;
use crate::phrase::{Argument, counted, phrase};
use crate::units::Quantity;

/// The two numbers of a point or a range.
pub fn pair(first: &Value, second: &Value, codes: &[Code; 2]) -> Fallible<Arc<[Quantity; 2]>> {
    let first = number(first, codes[0].span)?;
    let second = number(second, codes[1].span)?;
    let kind = Meeting::Pair.common_kind(first, second, codes.each_ref())?;
    Ok(Arc::new([adopting(first, kind), adopting(second, kind)]))
}

/// A list, whose items are all of one type and dimension.
pub fn list(mut items: Vec<Value>, codes: &[Code]) -> Fallible<Value> {
    // The first item that is no bare 0 says what the others must be.
    let is_bare_zero = |item: &Value| item.as_quantity().is_some_and(Quantity::fits_anything);
    let Some(model_index) = items.iter().position(|item| !is_bare_zero(item)) else {
        return Ok(Value::List(items.into()));
    };
    let model = items[model_index].clone();
    let model_code = &codes[model_index];

    for (item, code) in items.iter_mut().zip(codes) {
        match (&model, &*item) {
            (&Value::Number(model), &Value::Number(number)) => {
                let kind = Meeting::List.common_kind(model, number, [model_code, code])?;
                *item = adopting(number, kind).into();
            }
            (_, Value::List(_)) => {
                let error = Diagnostic::error(code.span, "a list cannot hold lists");
                return Err(error.hint("give each list a name, or use points").into());
            }
            _ if item.has_type_of(&model) => {}
            _ => {
                let error = expected(model.describe(), item, code.span);
                return Err(error.hint("the items of a list are all of one kind").into());
            }
        }
    }
    Ok(Value::List(items.into()))
}

/// A bare 0 with the dimension and unit of `kind`, and any other number as it is.
fn adopting(number: Quantity, kind: Quantity) -> Quantity {
    if number.fits_anything() {
        Quantity { value: 0.0, ..kind }
    } else {
        number
    }
}

/// `list[index]`.
pub fn item(list: &Value, index: &Value, [list_code, index_code]: &[Code; 2]) -> Fallible<Value> {
    const HOW_TO_COUNT: &str = "items count from 1";

    let items: &[Value] = match list {
        Value::List(items) => items,
        Value::Point(pair) => &pair.map(Value::Number),
        Value::Curve(_) | Value::Function(_) => {
            let error = expected("a list", list, list_code.span);
            return Err(error.hint("call it with round brackets").into());
        }
        _ => return Err(expected("a list", list, list_code.span).into()),
    };

    let position = match index {
        Value::Number(number) if number.dimension.is_plain() && is_whole(number.value) => number,
        _ => {
            let error = expected_but_found("a whole number", index.to_phrase(), index_code.span);
            return Err(error.hint(HOW_TO_COUNT).into());
        }
    };

    let offset = (position.value.round() as usize).checked_sub(1);
    let Some(item) = offset.and_then(|offset| items.get(offset)) else {
        let message = phrase!(
            "there is no item {position}: the list has {count}",
            position,
            count = counted(items.len(), "item")
        );
        let error = Diagnostic::error(index_code.span, message);
        return Err(error.hint(HOW_TO_COUNT).into());
    };
    Ok(item.clone())
}

/// Changes a number, or each number of a list, a point or a range.
pub fn map_numbers(
    value: &Value,
    span: Span,
    change: &dyn Fn(Quantity) -> Fallible<Quantity>,
) -> Fallible<Value> {
    let change_both = |&[first, second]: &[Quantity; 2]| -> Fallible<_> {
        Ok(Arc::new([change(first)?, change(second)?]))
    };
    match value {
        Value::Number(number) => change(*number).map(Value::Number),
        Value::List(items) => {
            let items = items.iter().map(|item| map_numbers(item, span, change));
            items.collect::<Fallible<_>>().map(Value::List)
        }
        Value::Point(pair) => change_both(pair).map(Value::Point),
        Value::Range(ends) => change_both(ends).map(Value::Range),
        other => Err(expected("a number", other, span).into()),
    }
}
