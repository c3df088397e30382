//! Symbolic heaps, concrete states, and the evaluator that relates the two.

mod model;
mod pure;
mod symbolic;
mod term;

pub use model::{Run, State};
pub use pure::{Pure, Relation};
pub use symbolic::{Atom, Entailment, SymbolicHeap, Tuple};
pub use term::{Names, Origin, Term, Token};
