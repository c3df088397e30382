//! What a verdict rests on. A search proposes a proof or a countermodel, as plain data, and only this module can
//! turn one into evidence. It shares nothing with a search but the data and the solver.

mod counting;
mod eval;
mod evidence;
pub mod general;
pub mod induction;
mod proof;
mod question;
pub mod satisfiability;
pub mod segments;
#[cfg(test)]
mod tests;

pub use counting::{Room, symmetric_order};
pub use eval::{Failure, failure, holds};
pub use evidence::{Check, Ledger, Proved, Refuted};
pub use proof::{Chain, Definition, Flaw, Instance, Layout, Proof};
pub use question::Question;
