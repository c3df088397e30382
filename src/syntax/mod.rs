//! Text to entailments, and back.
//!
//! Bytes are decoded ([`decode`]), a text is split into entailments ([`entries`]), and each one is folded to plain
//! symbols ([`Clean`]), read by one grammar for general formulas, and lowered to symbolic heaps. The grammar accepts
//! far more than the logic does, so that a refusal can speak of the logic.

mod brackets;
mod clean;
mod decode;
mod items;
mod latex;
mod letters;
mod lower;
mod position;
mod print;
mod skim;
mod spelling;
mod split;
mod stars;
mod stray;
#[cfg(test)]
mod tests;
mod tree;

use std::ops::Range;

pub use self::brackets::check as check_brackets;
pub use self::clean::{COMMENT, Clean, Folded, MARKUP};
pub use self::decode::decode;
pub use self::lower::Reader;
pub use self::position::{Lines, Position};
pub use self::print::{Printer, Style};
pub use self::skim::next_braced_paragraph;
pub use self::split::{Entry, entries, expectation};
use crate::heap::Entailment;

/// Past one of these, input is refused.
pub mod limits {
    /// Of one entailment.
    pub const MOST_BYTES: usize = 1 << 20;
    /// Of brackets inside one another; and, counted apart, of quantifiers, negations and signs.
    pub const MOST_DEPTH: usize = 200;
    pub const MOST_DIGITS: usize = 1000;
    /// Of one symbolic heap.
    pub const MOST_ATOMS: usize = 1000;
    /// Of symbolic heaps that come of multiplying disjunctions out.
    pub const MOST_CASES: usize = 10_000;
    /// Of bytes that multiplying out may add, in disjunctions and in products.
    pub const MOST_GROWTH: usize = 16 << 20;
}

/// A range of bytes.
pub type Span = Range<usize>;

/// What is wrong with a text, and where. In the message, code stands between backquotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Span,
}

impl Diagnostic {
    pub fn new(span: &Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { message: message.into(), span: span.clone() }
    }

    /// The complaint about a text without [`entries`].
    pub fn no_entailment() -> Diagnostic {
        Diagnostic::new(&(0..0), "the text holds no entailment; one looks like `x -> 1 |- Array(x, x)`")
    }
}

/// The entailment that stands at `span`.
pub fn parse(text: &str, span: Span) -> Result<Entailment, Diagnostic> {
    Reader::default().entailment(text, span)
}

/// The entailment of a text that holds exactly one.
pub fn parse_one(text: &str) -> Result<Entailment, Diagnostic> {
    let mut entries = entries(text);
    let entailment = parse(text, entries.next().ok_or_else(Diagnostic::no_entailment)?.span)?;
    match entries.next() {
        Some(second) => {
            Err(Diagnostic::new(&second.span, "one entailment is wanted here, and this is a second"))
        }
        None => Ok(entailment),
    }
}

/// A piece of input for a message: on one line, short, and between backquotes.
pub fn quoted(text: &str) -> String {
    const MOST_CHARS: usize = 48;
    let mut chars = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let shown: String = chars.by_ref().take(MOST_CHARS).collect();
    format!("`{shown}{}`", if chars.next().is_some() { "…" } else { "" })
}
