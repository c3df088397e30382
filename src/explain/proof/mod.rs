//! A proof by induction as a tree, whether a student makes it or the search has found it.
//!
//! Either is a list of steps in the notation of `docs/predicates.md`, which every view replays by the kernel's rules.

mod goal;
mod notation;
mod search;
mod sketch;
#[cfg(test)]
mod tests;
mod tree;
mod work;

pub use self::goal::{GoalView, goal};
pub use self::search::{Hint, ProofScript, found, hint};
pub use self::tree::{ProofTree, is_proved, latex, tree};
