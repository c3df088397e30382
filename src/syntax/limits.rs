//! Past one of these, input is refused.

/// Of one entailment.
pub const MOST_BYTES: usize = 1 << 20;
/// Of brackets inside one another; and, counted apart, of quantifiers, negations and signs; and of all the
/// connectives of a formula that is no symbolic heap.
pub const MOST_DEPTH: usize = 200;
/// Of wands inside one another, on either side.
pub const MOST_WANDS: usize = 16;
/// Of stars inside one another, in a formula that is no symbolic heap. `A * B * C` is one level.
pub const MOST_STARS: usize = 32;
pub const MOST_DIGITS: usize = 1000;
/// Of one symbolic heap, and of the operands of one star.
pub const MOST_ATOMS: usize = 1000;
/// Of symbolic heaps that come of multiplying disjunctions out.
pub const MOST_CASES: usize = 10_000;
/// Of bytes that multiplying out may add, in disjunctions and in products.
pub const MOST_GROWTH: usize = 16 << 20;

pub const PAST_ATOMS: &str = "this formula is past the limit of 1,000 atoms";
pub const PAST_GROWTH: &str = "multiplied out, this is past the limit of 16 MiB for a formula's normal form";
