//! What the unit tests share.

/// How many seeds a property test tries: `HEAPFOLD_ROUNDS` multiplies the quick default.
pub fn rounds(quick: u64) -> u64 {
    quick * std::env::var("HEAPFOLD_ROUNDS").map_or(1, |factor| factor.parse().expect("a whole number"))
}
