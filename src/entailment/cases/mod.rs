//! A checked proof, taken apart into the cases that a reader follows.
//!
//! A case is an instance of the proof with one way in which its atoms lie over the antecedent's. What that takes is a
//! list of claims. The few that the antecedent leaves open are the case's condition, and each of the others follows
//! from it and some premises.

mod claims;
mod premises;
mod split;
#[cfg(test)]
mod tests;

pub use claims::{About, Claim};
pub use premises::Premise;
pub use split::{Case, Cases};
