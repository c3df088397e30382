//! What the unit tests share.

use crate::heap::Problem;
use crate::heap::predicate::InductiveEntailment;
use crate::syntax;

/// The one entailment of a text, which calls a predicate.
pub fn inductive(text: &str) -> InductiveEntailment {
    match syntax::entries(text).next().expect(text).read(text).expect(text).problem {
        Problem::Inductive(entailment) => entailment,
        _ => panic!("{text} is not between symbolic heaps with calls"),
    }
}

/// How many seeds a property test tries: `HEAPFOLD_ROUNDS` multiplies the quick default.
pub fn rounds(quick: u64) -> u64 {
    quick * std::env::var("HEAPFOLD_ROUNDS").map_or(1, |factor| factor.parse().expect("a whole number"))
}
