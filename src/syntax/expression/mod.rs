//! From a cleaned text to an expression, in which terms, formulas and entailments are not yet told apart.
//!
//! The grammar gives a row of operands and operators for each bracket (`items`). Then it is settled which commas
//! start a field of a record (`fields`), which names are assertion variables (`sorts`), and which `*`s multiply
//! (`stars`); and precedence makes a tree of each row (`precedence`).

mod calls;
mod doubts;
mod fields;
mod flow;
mod items;
mod mistakes;
mod precedence;
mod sorts;
mod stars;
pub mod tree;
mod whole;

pub use self::doubts::Doubts;
pub use self::flow::{Flow, is_epsilon};
pub use self::items::head;
pub use self::sorts::{Uses, is_frame_name};
pub use self::whole::{Context, Parsed, numbers, parse};
