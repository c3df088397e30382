//! Whether a symbolic heap with calls has a model. Invariants show that it has none, and an unfolding shows one.

mod invariants;
mod unfolding;

pub use invariants::{
    Alternative, Description, Fact, Invariant, Invariants, Proved, arguments, is_arithmetic,
    outside_succedents,
};
pub use unfolding::{Model, Unfolding};
