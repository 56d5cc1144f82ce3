//! The macros with which a kind declares itself.

/// Declares a kind of block, top-level or nested.
///
/// ```text
/// kind! {
///     name: "flywheel",
///     summary: "Sizes a flywheel",
///     check: check_flywheel,
///     fields: FlywheelBlock {
///         speed: f64 = Field::quantity("n", SPEED, "Mean speed").positive(),
///     },
///     outputs: FlywheelOutput {
///         min_speed: MinSpeed = Output::number("n_min", SPEED, "Lowest speed"),
///     },
///     nested: FlywheelQuery {
///         wheels: Wheel = Named<WheelBlock>,
///     },
/// }
/// ```
///
/// - `check` may be left out. It compares the block's own fields with each other, and runs even if
///   another block of the machine is faulty. It sees no nested blocks.
/// - `fields` makes a [`View`](super::View). `flywheel.speed()` is the value of a field, in its
///   [`FieldType`](super::FieldType), and `flywheel.speed` is its [`Input`](super::Input).
///   `fields: CrankBlock like LinkBlock` takes the fields of another kind, and a crank then serves
///   as a link too.
/// - `outputs` makes an enum, and may be left out. `outputs: LinkOutput` takes the outputs of
///   another kind.
/// - `nested` may be left out. It makes a method such as `flywheel.wheels()` for each
///   [count](super::nested) of nested blocks. It also makes an enum of all that the machine can be
///   asked for: `FlywheelQuery::Own(output)` and `FlywheelQuery::Wheel(wheel, output)`.
macro_rules! kind {
    (
        name: $name:literal,
        summary: $summary:expr,
        $(check: $check:expr,)?
        fields: $View:ident $(like $Model:ident)? $({ $($fields:tt)* })?,
        $(outputs: $Output:ident $({ $($outputs:tt)* })?,)?
        $(nested: $Query:ident { $($parts:ident: $Part:ident = $Count:ident<$PartView:ident>,)* },)?
    ) => {
        $crate::eval::kind::kind!(@view $View $(like $Model)? $({ $($fields)* })?);
        $($crate::eval::kind::kind!(@outputs $Output $({ $($outputs)* })?);)?
        $($crate::eval::kind::kind!(@nested $View $Query { $($parts $Part $Count $PartView,)* });)?

        impl<'a> $crate::eval::kind::View<'a> for $View<'a> {
            type Output =
                $crate::eval::kind::kind!(@first $($Output,)? $crate::eval::kind::NoOutput,);
            type Query = $crate::eval::kind::kind!(@first $($Query<'a>,)? Self::Output,);

            const NAME: &'static str = $name;
            const KIND: &'static $crate::eval::schema::Kind = {
                use $crate::eval::kind::{DeclaredOutput, View};
                use $crate::eval::schema::Kind;

                static KIND: Kind = Kind {
                    name: $name,
                    summary: $summary,
                    fields: $View::FIELDS,
                    outputs: <<$View as View>::Output as DeclaredOutput>::ALL,
                    nested: &[$($(
                        $crate::eval::schema::Nested::of::<$PartView>(
                            $crate::eval::schema::Count::$Count,
                        ),
                    )*)?],
                    like: $View::MODEL,
                    check: |_block| {
                        $($check($View::new(_block))?;)?
                        Ok(())
                    },
                };
                &KIND
            };

            fn new(block: &'a $crate::eval::Block) -> Self {
                Self::view(block)
            }

            fn block(self) -> &'a $crate::eval::Block {
                self.block
            }

            fn query(part: &'a $crate::eval::Block, output: &str) -> Option<Self::Query> {
                $crate::eval::kind::kind!(@query part output $($Query)?)
            }
        }
    };

    (@first $First:ty, $($Other:ty,)?) => { $First };

    (@query $part:ident $output:ident $Query:ident) => { $Query::new($part, $output) };
    (@query $part:ident $output:ident) => {{
        _ = $part;
        $crate::eval::kind::DeclaredOutput::named($output)
    }};

    (@view $View:ident { $($field:ident: $Type:ty = $declaration:expr,)* }) => {
        #[derive(Clone, Copy)]
        #[allow(dead_code, reason = "a kind may need only the value of a field, or only its input")]
        pub struct $View<'a> {
            pub block: &'a $crate::eval::Block,
            $(pub $field: $crate::eval::kind::Input<'a>,)*
        }

        #[allow(dead_code, reason = "a kind may need only the value of a field, or only its input")]
        impl<'a> $View<'a> {
            const FIELDS: &'static [$crate::eval::schema::Field] =
                &[$($declaration.typed::<$Type>(stringify!($field))),*];
            const MODEL: Option<&'static $crate::eval::schema::Kind> = None;

            fn view(block: &'a $crate::eval::Block) -> Self {
                #[allow(non_camel_case_types)]
                enum Index { $($field),* }
                Self {
                    block,
                    $($field: $crate::eval::kind::Input::new(block, Index::$field as usize),)*
                }
            }

            $(pub fn $field(self) -> <$Type as $crate::eval::kind::FieldType>::Value<'a> {
                <$Type as $crate::eval::kind::FieldType>::of(self.$field)
            })*
        }

        impl std::ops::Deref for $View<'_> {
            type Target = $crate::eval::Block;

            fn deref(&self) -> &Self::Target {
                self.block
            }
        }
    };

    (@view $View:ident like $Model:ident) => {
        #[derive(Clone, Copy)]
        pub struct $View<'a>(pub $Model<'a>);

        impl<'a> $View<'a> {
            const FIELDS: &'static [$crate::eval::schema::Field] = $Model::FIELDS;
            const MODEL: Option<&'static $crate::eval::schema::Kind> =
                Some(<$Model as $crate::eval::kind::View>::KIND);

            fn view(block: &'a $crate::eval::Block) -> Self {
                Self($Model::view(block))
            }
        }

        impl<'a> std::ops::Deref for $View<'a> {
            type Target = $Model<'a>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }
    };

    (@outputs $Output:ident) => {};
    (@outputs $Output:ident { $($output:ident: $Variant:ident = $declaration:expr,)* }) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[allow(clippy::enum_variant_names, reason = "the variants are named as the outputs are")]
        pub enum $Output { $($Variant),* }

        impl $Output {
            pub const fn name(self) -> $crate::report::OutputName {
                match self {
                    $(Self::$Variant => $crate::report::OutputName::declared(stringify!($output)),)*
                }
            }
        }

        impl From<$Output> for $crate::report::OutputName {
            fn from(output: $Output) -> Self {
                output.name()
            }
        }

        impl $crate::eval::kind::DeclaredOutput for $Output {
            const ALL: &'static [$crate::eval::schema::Output] =
                &[$($declaration.named(stringify!($output))),*];

            fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($output) => Some(Self::$Variant),)*
                    _ => None,
                }
            }
        }
    };

    (
        @nested $View:ident $Query:ident
        { $($parts:ident $Part:ident $Count:ident $PartView:ident,)* }
    ) => {
        /// An output of the machine or of a block inside it. A `match` needs no arm for a kind that
        /// has no outputs.
        #[derive(Clone, Copy)]
        #[allow(dead_code, reason = "a block may have no outputs, and only a machine is asked")]
        #[allow(clippy::large_enum_variant, reason = "it lives only for one call")]
        pub enum $Query<'a> {
            Own(<$View<'a> as $crate::eval::kind::View<'a>>::Output),
            $($Part($PartView<'a>, <$PartView<'a> as $crate::eval::kind::View<'a>>::Output),)*
        }

        impl<'a> $Query<'a> {
            fn new(part: &'a $crate::eval::Block, output: &str) -> Option<Self> {
                use $crate::eval::kind::{DeclaredOutput, View};

                $(if part.is($PartView::KIND) {
                    let own = DeclaredOutput::named(output);
                    return own.map(|own| Self::$Part($PartView::new(part), own));
                })*
                DeclaredOutput::named(output).map(Self::Own)
            }
        }

        #[allow(dead_code, reason = "a kind may go through its parts in the order of the text")]
        impl<'a> $View<'a> {
            $(pub fn $parts(self) -> $crate::eval::kind::nested::$Count<'a, $PartView<'a>> {
                $crate::eval::kind::kind!(
                    @parts $Count $crate::eval::kind::nested::Parts::of(self.block)
                )
            })*
        }
    };

    (@parts One $parts:expr) => { $parts.only() };
    (@parts Optional $parts:expr) => { $parts.next() };
    (@parts $Count:ident $parts:expr) => { $parts };
}

/// Declares the words that a field may hold, as an enum that serves as the field's type.
///
/// ```text
/// choice! {
///     pub enum Rotation {
///         CounterClockwise = "ccw",
///         Clockwise = "cw",
///     }
/// }
/// ```
macro_rules! choice {
    (
        $(#[$attribute:meta])*
        pub enum $Choice:ident {
            $($(#[$variant_attribute:meta])* $Variant:ident = $word:literal,)*
        }
    ) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $Choice { $($(#[$variant_attribute])* $Variant),* }

        impl $Choice {
            /// As a spec spells it.
            #[allow(dead_code, reason = "only a default or a message needs it")]
            pub const fn word(self) -> &'static str {
                match self { $(Self::$Variant => $word,)* }
            }
        }

        impl $crate::eval::kind::FieldType for $Choice {
            type Value<'a> = Self;

            const SHAPE: $crate::eval::schema::Shape =
                $crate::eval::schema::Shape::Choice(&[$($word),*]);

            fn read(value: &$crate::eval::Value) -> Option<Self> {
                match <$crate::eval::kind::Text as $crate::eval::kind::FieldType>::read(value)? {
                    $($word => Some(Self::$Variant),)*
                    _ => None,
                }
            }
        }
    };
}

pub(crate) use {choice, kind};
