//! A complete procedure for symbolic heaps of cells and acyclic segments, with no existential on the right.
//!
//! It follows Navarro Pérez and Rybalchenko, *Separation Logic Modulo Theories* (APLAS 2013). The solver gives a store
//! for the antecedent, each atom of a succedent is walked along the antecedent's edges under that store, and the stores
//! in which those paths work are excluded. Paths are learnt for each atom apart, so independent parts of a heap add up
//! where whole matchings would multiply. If a path works only as long as its end does not lie inside one of its
//! segments, the search splits on that. A store under which every succedent fails gives a countermodel.

mod search;
#[cfg(test)]
mod tests;
mod walk;

pub use search::{Found, search};
