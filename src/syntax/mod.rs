//! Text to logic, and back.
//!
//! Bytes are decoded ([`decode`]), a text is split into entailments ([`entries`]), and each one is folded to plain
//! symbols ([`Clean`]), read as an expression (`expression`), and lowered to assertions (`lower`). Those that fit are
//! multiplied out into symbolic heaps (`cases`). The grammar accepts far more than the logic does, so that a
//! refusal can speak of the logic.

mod cases;
mod definitions;
mod diagnostic;
mod expression;
mod file;
mod letters;
mod library;
pub mod limits;
mod lower;
mod print;
pub mod program;
mod reader;
mod reading;
mod signatures;
pub mod smtlib;
#[cfg(test)]
mod tests;
mod text;

pub use self::diagnostic::{Diagnostic, Span, quoted};
pub use self::file::{Entry, entries, parse, parse_one, read, read_either, read_formula};
pub use self::print::{Printer, Style};
pub use self::reader::Reader;
pub use self::reading::Reading;
pub use self::text::clean::Clean;
pub use self::text::decode::decode;
pub use self::text::position::{Lines, Position};
