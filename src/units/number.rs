//! Numbers rounded for reading.

use std::fmt;
use std::ops::Range;

use super::spelling::superscript;

/// From this size on, fixed places would make a number too long, and it is rounded like a result.
const TOO_LARGE_FOR_PLACES: f64 = 1e12;

/// The powers of ten that are written out, for numbers from 0.0001 to below ten million.
const WRITTEN_OUT_POWERS: Range<i32> = -4..7;

/// A rounded number within this share of the value is that value, but for the noise of arithmetic.
const EXACT: f64 = 1e-11;

/// A whole part of up to this many digits is not grouped: 1450, but 14 500.
const LONGEST_UNGROUPED: usize = 4;

const RESULT_DIGITS: usize = 4;

/// How much of a number to show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Digits {
    /// This many significant digits, or fewer if they give the value exactly.
    Significant(usize),
    /// This many places after the point.
    Decimals(usize),
    /// As many places after the point, without the zeros at their end.
    AtMost(usize),
}

impl Digits {
    pub const RESULT: Self = Self::Significant(RESULT_DIGITS);
    /// Enough for all that an author writes, and too few for the noise of a unit conversion.
    pub const WRITTEN: Self = Self::Significant(12);
}

/// A rounded number, in parts.
#[derive(Debug, Clone, PartialEq)]
pub struct Number {
    pub negative: bool,
    /// The digits before the point.
    pub whole: String,
    /// The digits after the point.
    pub fraction: String,
    /// The power of ten, for very large and very small numbers.
    pub exponent: Option<i32>,
}

impl Number {
    pub fn new(value: f64, digits: Digits) -> Self {
        let size = value.abs();
        let mut number = match digits {
            Digits::Significant(count) => Self::significant(size, count),
            Digits::Decimals(places) => Self::with_places(size, places),
            Digits::AtMost(places) => Self::with_places(size, places).without_trailing_zeros(),
        };

        // What rounds to zero has no sign.
        number.negative = value < 0.0 && number.has_digit_above_zero();
        number
    }

    /// The sign and the digits before the point, for print.
    pub fn head(&self) -> String {
        let mut head = String::from(if self.negative { "−" } else { "" });
        let length = self.whole.len();
        for (index, digit) in self.whole.chars().enumerate() {
            let starts_group = index > 0 && (length - index).is_multiple_of(3);
            if starts_group && length > LONGEST_UNGROUPED {
                // A narrow space that does not break.
                head.push('\u{202f}');
            }
            head.push(digit);
        }
        head
    }

    /// The point and the digits after it.
    pub fn decimals(&self) -> String {
        if self.fraction.is_empty() {
            String::new()
        } else {
            format!(".{}", self.fraction)
        }
    }

    /// The point and all that follows, for print.
    pub fn tail(&self) -> String {
        match self.exponent {
            Some(exponent) => format!("{}×10{}", self.decimals(), superscript(exponent)),
            None => self.decimals(),
        }
    }

    /// For print, with a true minus sign and grouped digits.
    pub fn print(&self) -> String {
        self.head() + &self.tail()
    }

    /// Whether a reader takes the two for the same value, as with 1.000 and 1.
    pub fn reads_as(&self, other: &Self) -> bool {
        let value = |number: &Self| number.to_string().parse::<f64>().ok();
        value(self) == value(other)
    }

    /// From a text such as `12.50`.
    fn from_digits(text: &str, exponent: Option<i32>) -> Self {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        Self {
            negative: false,
            whole: whole.into(),
            fraction: fraction.into(),
            exponent,
        }
    }

    fn with_places(size: f64, places: usize) -> Self {
        if size < TOO_LARGE_FOR_PLACES {
            Self::from_digits(&format!("{size:.places$}"), None)
        } else {
            Self::significant(size, RESULT_DIGITS)
        }
    }

    fn significant(size: f64, count: usize) -> Self {
        if size == 0.0 || !size.is_finite() {
            return Self::from_digits(&size.to_string(), None);
        }

        // Rounding twice keeps noise in the last bits from deciding a tie.
        let cleaned: f64 = format!("{size:.12e}").parse().unwrap_or(size);
        let scientific = format!("{cleaned:.*e}", count - 1);
        let rounded: f64 = scientific.parse().unwrap_or(size);

        let (mantissa, power) = scientific.split_once('e').unwrap_or((&scientific, "0"));
        let power: i32 = power.parse().unwrap_or(0);
        let number = if WRITTEN_OUT_POWERS.contains(&power) {
            let places = (count as i32 - 1 - power).max(0) as usize;
            Self::from_digits(&format!("{rounded:.places$}"), None)
        } else {
            Self::from_digits(mantissa, Some(power))
        };

        // Zeros at the end show that a value was rounded: 30.00 is not exactly 30.
        if (rounded - size).abs() <= EXACT * size {
            number.without_trailing_zeros()
        } else {
            number
        }
    }

    fn without_trailing_zeros(mut self) -> Self {
        let length = self.fraction.trim_end_matches('0').len();
        self.fraction.truncate(length);
        self
    }

    fn has_digit_above_zero(&self) -> bool {
        let mut digits = self.whole.chars().chain(self.fraction.chars());
        digits.any(|digit| matches!(digit, '1'..='9'))
    }
}

/// As a spec would spell it.
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let sign = if self.negative { "-" } else { "" };
        write!(formatter, "{sign}{}{}", self.whole, self.decimals())?;
        if let Some(exponent) = self.exponent {
            write!(formatter, "e{exponent}")?;
        }
        Ok(())
    }
}
