//! What all the code of a file shares: its fields, its predicates and the names of its procedures.

use std::collections::HashMap;
use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pair;

use super::grammar::{Grammar, Rule, parts};
use super::mistakes;
use crate::syntax::diagnostic::{Diagnostic, Span, quoted};
use crate::syntax::library::Library;
use crate::syntax::reader::clean;
use crate::syntax::text::{brackets, clean::Clean};

pub struct Context {
    pub library: Arc<Library>,
    /// Each with its place among those of the file.
    pub procedures: HashMap<String, usize>,
}

impl Context {
    pub fn offset(&self, field: &str) -> Result<usize, String> {
        self.library.signatures.fields.get(field).copied().ok_or_else(|| {
            format!(
                "no struct has a field {}; declare it as in `struct node {{ val; next; }}`",
                quoted(field)
            )
        })
    }
}

/// The tree of the first `length` bytes of a text, or their first mistake.
pub fn parse(clean: &Clean, length: usize, rule: Rule) -> Result<Pair<'_, Rule>, Diagnostic> {
    let text = &clean.text[..length];
    let checked = || {
        if let Some(at) = text.find("/*") {
            let message = "a comment starts with `//` and runs to the end of its line";
            return Err(Diagnostic::new(&(at..at + 2), message));
        }
        brackets::check(text)?;
        let whole = Grammar::parse(rule, text).ok().and_then(|mut pairs| pairs.next());
        let whole =
            whole.ok_or_else(|| Diagnostic::new(&(0..1), "this is not a triple, a procedure or a struct"))?;
        mistakes::first(&whole).map_or(Ok(whole), Err)
    };
    checked().map_err(|mistake| Diagnostic { span: clean.source(mistake.span), ..mistake })
}

/// Adds the fields of the `struct` at `span`. One that has another offset already keeps it.
pub fn add_fields(text: &str, span: Span, fields: &mut HashMap<String, usize>) -> Result<(), Diagnostic> {
    let clean = clean(text, span, "struct")?;
    let mut clash = None;
    for (offset, field) in parts(parse(&clean, clean.text.len(), Rule::structure)?).skip(1).enumerate() {
        let earlier = *fields.entry(field.as_str().to_owned()).or_insert(offset);
        if earlier != offset {
            let message = format!(
                "{} names the offset {earlier} already, in the whole file, and here it would name {offset}; \
                 give this field another name",
                quoted(field.as_str())
            );
            let span = clean.source(field.as_span().start()..field.as_span().end());
            clash.get_or_insert(Diagnostic { message, span });
        }
    }
    clash.map_or(Ok(()), Err)
}
