//! The parser that pest generates.

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/mech.pest"]
pub struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;
