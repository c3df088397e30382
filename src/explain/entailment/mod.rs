//! The views of one entailment.

mod branches;
mod cases;
mod changes;
mod conditions;
mod elimination;
mod facts;
mod handover;
mod impossible;
mod leaf;
mod numbering;
mod orders;
mod overview;
mod refutation;
mod repairs;
mod sentences;
mod step;
mod strips;
#[cfg(test)]
mod tests;
mod tree;
mod verdict;
mod why;

pub use self::branches::{Branches, Conjuncts, branches, conjuncts, trail};
pub use self::conditions::{Direct, conditions};
pub use self::elimination::{Elimination, elimination};
pub use self::leaf::{Truth, truth};
pub use self::orders::{Orders, orders};
pub use self::overview::{Count, Framed, Overview, count, framed, overview};
pub use self::refutation::{HeapRun, Refutation, StoredVariable, culprit, drawn, failure_sentence};
pub use self::repairs::{Offers, repairs};
pub use self::step::{Selected, step};
pub use self::strips::{Block, Column, Strip, Strips};
pub use self::tree::{Move, Tree, go, print_path};
pub use self::verdict::{
    Answer, CORROBORATING_SECONDS, Finding, Query, Ruling, corroboration, finding, query, ruling,
};
pub use self::why::{Reasons, TELLING_SECONDS, why};
