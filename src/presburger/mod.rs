//! Presburger arithmetic over the naturals. It knows nothing of heaps.

mod int;
mod linear;

pub use int::Int;
pub use linear::{Assignment, Linear, Var};
