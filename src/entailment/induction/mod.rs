//! The searches for proofs by induction and for countermodels, for entailments with predicates and sequences.
//! `docs/predicates.md` describes them.

mod conjecture;
mod context;
mod conversion;
mod fragments;
mod leaves;
mod left;
mod lemmas;
mod library;
mod mixed;
mod offers;
mod profile;
mod prover;
mod refute;
mod right;
mod search;
mod summaries;
mod synonyms;
#[cfg(test)]
mod tests;
mod unfoldings;
mod usages;
mod verdict;

pub use context::{Context, Weight};
#[cfg(test)]
pub use fragments::settle;
pub use leaves::leaf_prover;
pub use mixed::{decide_mixed, models};
pub use prover::{Prover, ROUNDS, by_induction, decide};
pub use synonyms::{synonym, without_synonyms};
pub use verdict::{Evidence, Reason, Reduction, Verdict};
