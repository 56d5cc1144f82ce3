//! A scalar formula that can be both computed and printed.

/// Made by [`formula!`] from one expression, so that the printed formula is the computed one.
#[derive(Clone, Copy)]
pub struct Formula<const N: usize> {
    pub parameters: [&'static str; N],
    /// The expression as it stands in the code, which a spec could hold too.
    pub text: &'static str,
    pub function: fn([f64; N]) -> f64,
}

impl<const N: usize> Formula<N> {
    /// The value for arguments in SI.
    pub fn of(self, arguments: [f64; N]) -> f64 {
        (self.function)(arguments)
    }

    /// How far the value can move if each argument is off by this share.
    pub fn spread(self, arguments: [f64; N], share: f64) -> f64 {
        let value = self.of(arguments);
        let change_by = |index: usize| {
            let mut moved = arguments;
            moved[index] *= 1.0 + share;
            (self.of(moved) - value).abs()
        };
        (0..N)
            .map(change_by)
            .filter(|change| change.is_finite())
            .sum()
    }
}

/// A [`Formula`] from a closure of arithmetic, `PI`, `pow` and the functions that specs have.
macro_rules! formula {
    (|$($parameter:ident),*| $body:expr) => {
        $crate::numeric::Formula {
            parameters: [$(stringify!($parameter)),*],
            text: stringify!($body),
            function: |[$($parameter),*]| $body,
        }
    };
}

pub(crate) use formula;
