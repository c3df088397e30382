//! Symbolic heaps, concrete states, and the evaluator that relates the two.

mod eval;
mod logic;
mod model;
mod pure;
mod symbolic;
mod term;

pub use eval::{Failure, failure, holds, refutes};
pub use logic::{Built, Logic, Lowered, Written};
pub use model::{Run, State};
pub use pure::{Pure, Relation};
pub use symbolic::{Atom, Entailment, SymbolicHeap, Tuple};
pub use term::{Names, Origin, Term, Token};
