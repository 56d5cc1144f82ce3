//! The names of the functions that every spec has, and how many arguments they take.

/// Declares [`Builtin`] from a table of variants, names and counts of arguments.
macro_rules! builtins {
    ($($variant:ident $name:literal $arity:expr,)*) => {
        /// A function that every spec has.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Builtin { $($variant),* }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            /// How many arguments it takes. Without a count, it reduces any number of values to
            /// one.
            pub fn arity(self) -> Option<usize> {
                match self { $(Self::$variant => $arity),* }
            }
        }
    };
}

builtins! {
    Sqrt "sqrt" Some(1),
    Abs "abs" Some(1),
    Sign "sign" Some(1),
    Exp "exp" Some(1),
    Ln "ln" Some(1),
    Log10 "log10" Some(1),
    Sin "sin" Some(1),
    Cos "cos" Some(1),
    Tan "tan" Some(1),
    Asin "asin" Some(1),
    Acos "acos" Some(1),
    Atan "atan" Some(1),
    Sinh "sinh" Some(1),
    Cosh "cosh" Some(1),
    Tanh "tanh" Some(1),
    Floor "floor" Some(1),
    Ceil "ceil" Some(1),
    Round "round" Some(1),
    Atan2 "atan2" Some(2),
    Mod "mod" Some(2),
    Hypot "hypot" None,
    Min "min" None,
    Max "max" None,
    Sum "sum" None,
    Mean "mean" None,
    Rms "rms" None,
    Amplitude "amplitude" Some(2),
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|builtin| builtin.name() == name)
    }
}
