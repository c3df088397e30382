//! Formulas, programs and concrete states, as data.

mod assertion;
mod logic;
mod model;
pub mod predicate;
pub mod program;
mod pure;
mod simplify;
mod symbolic;
mod term;
mod unsat_core;
mod walk;
mod written;

pub use assertion::{Assertion, Problem, Sequent};
pub use logic::{Built, Logic, Lowered, Written};
pub use model::{Run, State};
pub use pure::{Pure, Relation};
pub use simplify::{Normal, is_never_positive, simplified};
pub use symbolic::{Atom, Entailment, SymbolicHeap, Tuple};
pub use term::{Names, Origin, Term, Token, lowered};
pub use unsat_core::unsat_core;
pub use written::written;
