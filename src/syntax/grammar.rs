//! The parser that pest generates, and ways to pick from what it gives.

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};

use crate::diagnostic::{Failure, Fallible};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/mech.pest"]
struct Grammar;

/// A rule with the text that it took, and the pairs of the rules inside it.
pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Where the grammar gave up.
pub struct Stop {
    /// Where the unexpected text starts.
    pub offset: usize,
    /// What the grammar would have taken there. It is empty after a complete statement.
    pub expected: Vec<Rule>,
}

impl Stop {
    /// A stop at which nothing in particular is missing.
    pub fn at(offset: usize) -> Self {
        Self {
            offset,
            expected: Vec::new(),
        }
    }
}

/// Applies a rule to the text from `start` on.
///
/// The spans in the pair count from `start`, and the offset of a stop from the start of the text.
pub fn apply(rule: Rule, text: &str, start: usize) -> Result<Pair<'_>, Stop> {
    let error = match Grammar::parse(rule, &text[start..]) {
        Ok(mut pairs) => return pairs.next().ok_or(Stop::at(start)),
        Err(error) => error,
    };

    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let expected = match error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives,
        ErrorVariant::CustomError { .. } => Vec::new(),
    };
    Err(Stop {
        offset: start + offset,
        expected,
    })
}

/// The pairs of one rule that stand directly inside a pair.
pub fn parts<'a>(pair: &Pair<'a>, rule: Rule) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    let inner = pair.clone().into_inner();
    inner.filter(move |part| part.as_rule() == rule)
}

/// The first of those, for a part that may be left out.
pub fn optional_part<'a>(pair: &Pair<'a>, rule: Rule) -> Option<Pair<'a>> {
    parts(pair, rule).next()
}

/// The first of those, for a part that the grammar demands. So this has no error to report.
pub fn part<'a>(pair: &Pair<'a>, rule: Rule) -> Fallible<Pair<'a>> {
    optional_part(pair, rule).ok_or_else(Failure::upstream)
}

pub fn last_part<'a>(pair: &Pair<'a>) -> Option<Pair<'a>> {
    pair.clone().into_inner().next_back()
}

/// The failure for a pair that the grammar never gives in its place. All rules share one enum, so
/// a `match` on those of one place needs an arm for the rest.
pub fn out_of_place(pair: &Pair) -> Failure {
    debug_assert!(false, "the grammar gave {pair:?}");
    Failure::upstream()
}
