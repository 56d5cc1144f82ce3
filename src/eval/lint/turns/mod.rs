//! Formulas that count a turn once too often or too seldom.
//!
//! A handbook takes a speed as a number of turns, and adds the 2π and the 60 itself. Here the speed
//! already holds both. So each product is split into its factors, and the turn is followed through
//! them. Where it is miscounted, the hint gives the product as it should be written.
//!
//! 1. `walk` finds each product, and what its place asks for.
//! 2. `split` takes it apart into `factor`s, each with the `role` that its name suggests.
//! 3. `conversions` finds the constants of the `handbook` among them.
//! 4. The `rules` look at the `formula`, and may find a `fault`.
//! 5. `rewrite` puts it right, and `warning` says so.
//!
//! "The line" is that of the product written as one fraction. A factor's `side` of it is the sign
//! of its power.
//!
//! In the examples, `n` is a speed in rpm, `f` one in hertz and `omega` one in rad/s. `r` is a
//! radius, `d` a diameter and `z` a number of teeth. The other letters are the usual ones: `v` a
//! velocity, `F` a force, `M` a torque, `P` a power, `p` a pressure and `V` a volume.

mod conversions;
mod factor;
mod fault;
mod formula;
mod frame;
mod handbook;
mod product;
mod rewrite;
mod role;
mod rules;
mod side;
mod split;
mod walk;
mod warning;

pub use walk::warnings;
