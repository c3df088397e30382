//! What the Programs view shows, as plain data, in the manner of [`crate::explain`].
//!
//! Positions count UTF-16 code units from the start of the triple's or the procedure's own text.

mod boxes;
mod formulas;
mod memory;
mod proof;
mod run;
mod sample;

pub use self::formulas::Drawable;
pub use self::memory::{Layout, layout};
pub use self::proof::{Proof, proof, triples};
