//! Splits a text into its entries and definitions, without parsing them, so that a bad one spoils no other.
//!
//! One `scanner` reads every kind of file. Where a passage ends is a matter of lines for `entailments`, and of braces
//! for `programs`.

mod entailments;
mod programs;
mod scanner;

pub use self::entailments::{may_define, passages};
pub use self::programs::{name, program_passages};
pub use self::scanner::{Kind, Passage};
