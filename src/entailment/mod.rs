//! The searches for proofs and countermodels of entailments. They know nothing of text or JavaScript, and nothing that
//! they say counts until the kernel has checked it.

pub mod cases;
mod countermodel;
mod decision;
pub mod direct;
mod draft;
mod footprint;
pub mod general;
mod goal;
pub mod induction;
mod layout;
pub mod repair;
mod rooms;
pub mod satisfiability;
mod segments;
mod short_cut;
#[cfg(test)]
pub mod tests;
pub mod translation;
mod verdict;

pub use decision::{corroborate, decide, method_for};
pub use goal::{Goal, Succedent};
pub use verdict::{Decision, Method, Place, Reason, Strategy, Verdict};
