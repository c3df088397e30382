//! From the text of triples and procedures to their instructions.
//!
//! The definitions of a text are gathered first (`context`). Each triple or procedure is
//! compiled by itself (`unit`), and then given the contracts of the procedures that it calls (`file`).

mod compiler;
mod context;
mod expression;
mod file;
mod grammar;
mod mistakes;
mod statement;
mod unit;

pub use self::file::{File, Ready, no_triple};
