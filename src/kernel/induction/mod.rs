//! What a verdict on predicates rests on: the rules and the check of a proof, and the evaluator for a countermodel.
//! `docs/predicates.md` has the argument for soundness.

mod connectives;
mod encoding;
mod eval;
mod formula;
mod goal;
mod leaf;
mod model;
mod proof;
mod reduction;
mod rules;
mod simplify;
mod system;
#[cfg(test)]
mod tests;
mod written;

pub use connectives::{conjuncts, disjuncts};
pub use eval::{Choice, Derivation, Evaluator, Truth};
pub use formula::{Fact, Heap, Kind, Part, Syntax, lookup};
pub use goal::{Goal, Statement};
pub use leaf::{Summary, Theory, atoms};
pub use model::{Model, Refuted};
pub use proof::{Lemma, Node, Proof, Proved, goals, prove_leaf};
pub use reduction::{entailments, law};
pub use rules::{Refusal, Rule, Source, Usage, sequence_cases};
pub use system::{Definition, Sizes, System, renaming};
