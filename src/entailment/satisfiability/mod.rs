//! Whether an antecedent with calls has a model, outside those of pure succedents.
//!
//! It follows Brotherston, Fuhs, Gorogiannis and Navarro Pérez, *A Decision Procedure for Satisfiability in Separation
//! Logic with Inductive Predicates* (CSL-LICS 2014). A *base pair* of a predicate says which of its arguments one of its
//! models owns, and which must be equal or differ. There are finitely many, and with no arithmetic they decide the
//! question. Where there is arithmetic, each pair also gets bounds and congruences. Together they are an invariant, and
//! the ways in which the pairs arise guide an unfolding to a model.

mod aliases;
mod bounds;
mod model;
mod pairs;
mod rules;
mod search;
#[cfg(test)]
mod tests;

pub use search::{Found, search};
