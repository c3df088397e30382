//! The reader of SMT-LIB with SL-COMP's separation logic.
//!
//! A script is read as S-expressions, and its sorts are checked as its commands are carried out. Each `check-sat` then
//! gives an entailment of our logic, which is valid exactly if the answer is `unsat`. The values of a declared sort
//! become naturals, with 0 for `nil`, and integers become naturals or differences of two.

mod cases;
mod naturals;
mod question;
mod script;
mod sexp;
mod signature;
mod signs;
mod terms;
#[cfg(test)]
mod tests;
mod text;
mod unit;

pub use self::script::{CheckSat, Script, no_question, read, status};
pub use self::text::as_text;
