//! Presburger arithmetic over the naturals: any alternation of quantifiers, divisibility, and integers of any
//! size. It knows nothing of heaps.
//!
//! [`Formulas`] builds formulas and simplifies them as it goes. [`satisfy`] and [`Solver`] find models, and
//! call on Cooper's elimination for what stands under a `∀`.

mod cooper;
mod eliminate;
mod euclid;
mod formula;
mod ground;
mod inspect;
mod int;
mod linear;
mod projection;
mod quotient;
mod refine;
mod scope;
mod search;
mod solver;
mod substitute;
#[cfg(test)]
mod tests;
mod witness;

pub use formula::{Formula, Formulas};
pub use inspect::{Literal, Shape};
pub use int::Int;
pub use linear::{Assignment, Linear, Var};
pub use quotient::Quotient;
use quotient::Quotients;
pub use solver::{Solver, satisfy};
pub use substitute::Substitution;
pub use witness::{Alternative, Witnesses};
