//! Writes a product of powers of units.

/// The raised digits from 0 to 9, and the raised minus sign.
pub const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

/// What each of [`SUPERSCRIPTS`] stands for.
const LOWERED: [char; 11] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '-'];

/// An exponent such as a third is written with four decimals.
const EXPONENT_STEPS: f64 = 1e4;

/// A whole number in raised digits.
pub fn superscript(number: i32) -> String {
    translate(&number.to_string(), LOWERED, SUPERSCRIPTS)
}

/// Raised digits as ordinary ones.
pub fn lowered(raised: &str) -> String {
    translate(raised, SUPERSCRIPTS, LOWERED)
}

fn translate(text: &str, from: [char; 11], to: [char; 11]) -> String {
    text.chars()
        .filter_map(|character| from.iter().position(|&known| known == character))
        .map(|index| to[index])
        .collect()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// As a spec spells it: `kg*m^2`.
    Code,
    /// As a report prints it: `kg·m²`.
    Print,
}

impl Notation {
    /// Writes the names of units, each with its exponent, as a fraction.
    pub fn spell(self, factors: impl Iterator<Item = (&'static str, f64)>) -> String {
        let mut factors: Vec<_> = factors.collect();

        // The sign stands only alone, as in `30°` but `deg/s`.
        if let (Self::Print, [(name @ "deg", _)]) = (self, &mut factors[..]) {
            *name = "°";
        }

        let mut above = Vec::new();
        let mut below = Vec::new();
        for &(name, exponent) in &factors {
            if exponent > 0.0 {
                above.push((name, exponent));
            } else {
                below.push((name, -exponent));
            }
        }

        // Without a numerator the exponents stay negative, as in `min^-1`.
        if above.is_empty() || below.is_empty() {
            return self.product(&factors);
        }
        let numerator = self.product(&above);
        let denominator = self.product(&below);
        if below.len() == 1 {
            format!("{numerator}/{denominator}")
        } else {
            format!("{numerator}/({denominator})")
        }
    }

    fn product(self, factors: &[(&str, f64)]) -> String {
        let powers: Vec<String> = factors
            .iter()
            .map(|&(name, exponent)| self.power(name, exponent))
            .collect();
        powers.join(match self {
            Self::Code => "*",
            Self::Print => "·",
        })
    }

    fn power(self, name: &str, exponent: f64) -> String {
        if exponent == 1.0 {
            return match (self, name) {
                (Self::Print, "Nm" | "Nmm" | "mNm" | "kNm" | "MNm") => name.replace('N', "N·"),
                _ => name.to_owned(),
            };
        }
        if self == Self::Print && exponent.fract() == 0.0 {
            return format!("{name}{}", superscript(exponent as i32));
        }

        let rounded = (exponent * EXPONENT_STEPS).round() / EXPONENT_STEPS;
        format!("{name}^{rounded}")
    }
}
