//! What a verdict on assertions with every connective rests on.
//!
//! `encode` is the semantics, over the heaps of `memory` and their `pieces`. `question` asks it of a whole sequent, and `evaluate` of a
//! concrete state. Where it does not apply, `tableau` draws facts by the steps of a proof, and `ground` asks whether they
//! can all be so. `monotone` compares two sides of one shape. Only `evidence` makes a verdict.

mod encode;
mod evaluate;
mod evidence;
mod form;
mod ground;
mod memory;
mod monotone;
mod pieces;
mod question;
pub mod runs;
mod survey;
mod tableau;
mod target;

pub use evaluate::{Evaluator, MOST_LISTED};
pub use evidence::{Check, Proof, Proved, Refuted};
pub use form::{Precision, precision};
pub use ground::Ground;
pub use question::Question;
pub use survey::{Survey, opened};
pub use tableau::{Fact, Label, Region, Step, Tableau, footprint};
pub use target::{Made, Refusal};
