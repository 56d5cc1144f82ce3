//! Numbers rounded for reading.

use super::unit::superscript;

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
    pub const RESULT: Self = Self::Significant(4);
    /// Enough for all that an author writes, and too few for the noise of a unit conversion.
    pub const WRITTEN: Self = Self::Significant(12);
}

/// A rounded number, in parts.
#[derive(Debug, Clone, PartialEq)]
pub struct Number {
    pub negative: bool,
    pub whole: String,
    /// The digits after the point.
    pub fraction: String,
    /// The power of ten, for very large and very small numbers.
    pub exponent: Option<i32>,
}

impl Number {
    pub fn new(value: f64, digits: Digits) -> Self {
        let (text, exponent) = match digits {
            Digits::AtMost(places) => {
                let mut number = Self::new(value, Digits::Decimals(places));
                number
                    .fraction
                    .truncate(number.fraction.trim_end_matches('0').len());
                return number;
            }
            Digits::Decimals(places) if value.abs() < 1e12 => {
                (format!("{:.places$}", value.abs()), None)
            }
            Digits::Decimals(_) => significant(value.abs(), 4),
            Digits::Significant(count) => significant(value.abs(), count),
        };
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let negative = value < 0.0 && text.contains(|c| ('1'..='9').contains(&c));
        Self {
            negative,
            whole: whole.into(),
            fraction: fraction.into(),
            exponent,
        }
    }

    /// The sign and the digits before the point, for print.
    pub fn head(&self) -> String {
        let mut head = String::from(if self.negative { "−" } else { "" });
        for (i, digit) in self.whole.chars().enumerate() {
            if i > 0 && self.whole.len() > 4 && (self.whole.len() - i).is_multiple_of(3) {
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
        self.decimals()
            + &self
                .exponent
                .map_or_else(String::new, |power| format!("×10{}", superscript(power)))
    }

    /// For print, with a true minus sign and grouped digits.
    pub fn print(&self) -> String {
        self.head() + &self.tail()
    }
}

/// As a spec would spell it.
impl std::fmt::Display for Number {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{}{}{}",
            if self.negative { "-" } else { "" },
            self.whole,
            self.decimals()
        )?;
        self.exponent.map_or(Ok(()), |power| write!(f, "e{power}"))
    }
}

fn significant(size: f64, count: usize) -> (String, Option<i32>) {
    if size == 0.0 || !size.is_finite() {
        return (size.to_string(), None);
    }
    // Rounding twice keeps noise in the last bits from deciding a tie.
    let cleaned: f64 = format!("{size:.12e}").parse().unwrap_or(size);
    let scientific = format!("{cleaned:.*e}", count - 1);
    let rounded: f64 = scientific.parse().unwrap_or(size);
    let (mantissa, power) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let power: i32 = power.parse().unwrap_or(0);
    let (text, exponent) = if (-4..7).contains(&power) {
        (
            format!("{rounded:.*}", (count as i32 - 1 - power).max(0) as usize),
            None,
        )
    } else {
        (mantissa.to_owned(), Some(power))
    };
    let is_exact = (rounded - size).abs() <= 1e-11 * size;
    if is_exact && text.contains('.') {
        (
            text.trim_end_matches('0').trim_end_matches('.').into(),
            exponent,
        )
    } else {
        (text, exponent)
    }
}
