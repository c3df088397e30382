//! The searches for assertions with every connective, and for laws. Nothing that they find counts until the kernel has
//! checked it.

mod decision;
mod heaps;
mod matcher;
mod matching;
mod meaning;
mod models;
mod reasons;
mod small;
mod terms;
#[cfg(test)]
mod tests;
mod tried;

pub use decision::{Reason, Verdict, confirm, decide};
pub use meaning::{Meaning, Part, meaning};
pub use models::{Models, models};
pub use reasons::{Argument, Because, Line, argument};
