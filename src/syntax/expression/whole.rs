//! The passes over one text, in order.

use rustc_hash::FxHashSet;

use super::doubts::Doubts;
use super::sorts::{Survey, Uses};
use super::tree::Expr;
use super::{fields, items, precedence};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::signatures::Signatures;

pub struct Parsed<'a> {
    pub whole: Expr,
    pub uses: Uses<'a>,
}

/// What is known of a text from outside it.
pub struct Context<'a> {
    pub signatures: &'a Signatures,
    /// The names that stand as numbers in related texts.
    pub numbers: &'a FxHashSet<String>,
}

/// The expression that a cleaned text is.
pub fn parse<'a>(text: &'a str, context: &Context, doubts: &mut Doubts) -> Result<Parsed<'a>, Diagnostic> {
    let mut row = items::read(text, context.signatures, doubts)?;
    fields::mark(text, &mut row, doubts);
    let (variables, uses) = Survey::of(text, &row, doubts).conclude(context.numbers)?;
    precedence::extend_binders(text, &mut row, &uses, &mut doubts.notes);
    Ok(Parsed { whole: precedence::Builder { text, variables, doubts }.row(row, true)?, uses })
}

/// The names that stand in a cleaned text where only a number can.
pub fn numbers<'a>(text: &'a str, signatures: &Signatures) -> Vec<&'a str> {
    let doubts = &mut Doubts::default();
    let Ok(mut row) = items::read(text, signatures, doubts) else { return Vec::new() };
    fields::mark(text, &mut row, doubts);
    Survey::of(text, &row, doubts).numbers()
}
