//! A file as a whole: its entries, each of which is read with the file's definitions.

use std::sync::Arc;

use super::definitions::{built_in, library};
use super::diagnostic::{Diagnostic, Span};
use super::library::Library;
use super::lower::Form;
use super::reading::{self, Reading};
use super::signatures::Callee;
use super::text::split::{Kind, Passage, may_define, passages};
use crate::heap::Entailment;

/// The place of one entailment or triple, well-formed or not, or of a definition that has an error.
#[derive(Clone)]
pub struct Entry {
    pub span: Span,
    /// Whether the `RESULT:` comment before it says that it is valid.
    pub expected: Option<bool>,
    library: Arc<Library>,
    /// If it is a definition, what is wrong with it.
    mistake: Option<Diagnostic>,
}

/// The entailments of a text, in order, and among them the definitions that have an error.
pub fn entries(text: &str) -> impl Iterator<Item = Entry> {
    entries_from(text, 0)
}

fn entries_from(text: &str, from: usize) -> impl Iterator<Item = Entry> {
    let scanned = may_define(&text[from..]).then(|| passages(text, from)).into_iter().flatten();
    let spans: Vec<Span> =
        scanned.filter(|passage| passage.kind == Kind::Predicate).map(|passage| passage.span).collect();
    let library = library(text, &spans, Default::default());
    let (mut next, mut waiting) = (library.definitions.len() - spans.len(), None);
    passages(text, from).filter_map(move |Passage { span, expected, kind }| {
        waiting = expected.or(waiting);
        if kind != Kind::Predicate {
            return Some(Entry { span, expected: waiting.take(), library: library.clone(), mistake: None });
        }
        next += 1;
        let mistake = library.definitions[next - 1].meaning.as_ref().err()?.clone();
        Some(Entry { span, expected: None, library: library.clone(), mistake: Some(mistake) })
    })
}

impl Entry {
    /// An entry of a text without definitions.
    pub fn new(span: Span, expected: Option<bool>) -> Entry {
        Entry { span, expected, library: built_in(), mistake: None }
    }

    /// The one entry at `span`, which has the definitions that it needs with it.
    fn alone(text: &str, span: Span) -> Result<Entry, Diagnostic> {
        let text = &text[..span.end];
        if !may_define(&text[span.start..])
            || !passages(text, span.start).any(|passage| passage.kind == Kind::Predicate)
        {
            return Ok(Entry::new(span, None));
        }
        let (mistaken, entries): (Vec<_>, Vec<_>) =
            entries_from(text, span.start).partition(|it| it.mistake.is_some());
        only(if entries.is_empty() { mistaken } else { entries })
    }

    fn draft(&self, text: &str, form: Option<Form>) -> Result<reading::Draft, Diagnostic> {
        self.mistake.clone().map_or(Ok(()), Err)?;
        reading::Draft::of(text, self.span.clone(), form, &self.library)
    }

    /// As an entailment or an equivalence.
    pub fn read(&self, text: &str) -> Result<Reading, Diagnostic> {
        self.draft(text, Some(Form::Entailment))?.into_reading()
    }

    /// As a lone formula.
    pub fn read_formula(&self, text: &str) -> Result<Reading, Diagnostic> {
        self.draft(text, Some(Form::Formula))?.into_reading()
    }

    /// As an entailment, an equivalence or a lone formula.
    pub fn read_either(&self, text: &str) -> Result<Reading, Diagnostic> {
        self.draft(text, None)?.into_reading()
    }

    /// As an entailment between symbolic heaps.
    pub fn parse(&self, text: &str) -> Result<Entailment, Diagnostic> {
        self.draft(text, Some(Form::Entailment))?.into_entailment()
    }

    /// The definitions that it needs, each with a `;` and a line end. With the entry's own text after it, this means
    /// what the entry means in its file.
    pub fn preamble(&self, text: &str) -> String {
        let has_own = self.library.definitions.last().is_some_and(|last| last.span.is_some());
        let Some(Ok(draft)) = has_own.then(|| self.draft(text, None)) else { return String::new() };
        let mut callees = draft.into_callees();
        self.library.close(&mut callees);
        let span = |callee: &Callee| match callee {
            Callee::Defined(number) => self.library.definitions[*number].span.clone(),
            _ => None,
        };
        let mut spans: Vec<Span> = callees.all.iter().filter_map(span).collect();
        spans.sort_unstable_by_key(|span| span.start);
        spans.into_iter().flat_map(|span| [&text[span], ";\n"]).collect()
    }
}

fn only(entries: impl IntoIterator<Item = Entry>) -> Result<Entry, Diagnostic> {
    let mut entries = entries.into_iter();
    let first = entries.next().ok_or_else(Diagnostic::no_entailment)?;
    match entries.next().filter(|_| first.mistake.is_none()) {
        Some(second) => {
            Err(Diagnostic::new(&second.span, "one entailment is wanted here, and this is a second"))
        }
        None => Ok(first),
    }
}

/// The entailment or equivalence that stands at `span`, with any definitions that stand there too.
pub fn read(text: &str, span: Span) -> Result<Reading, Diagnostic> {
    Entry::alone(text, span)?.read(text)
}

/// As [`read`], for a lone formula.
pub fn read_formula(text: &str, span: Span) -> Result<Reading, Diagnostic> {
    Entry::alone(text, span)?.read_formula(text)
}

/// As [`read`], for an entailment, an equivalence or a lone formula.
pub fn read_either(text: &str, span: Span) -> Result<Reading, Diagnostic> {
    Entry::alone(text, span)?.read_either(text)
}

/// As [`read`], for an entailment between symbolic heaps.
pub fn parse(text: &str, span: Span) -> Result<Entailment, Diagnostic> {
    Entry::alone(text, span)?.parse(text)
}

/// The entailment between symbolic heaps of a text that holds exactly one.
pub fn parse_one(text: &str) -> Result<Entailment, Diagnostic> {
    entries(text)
        .next()
        .ok_or_else(Diagnostic::no_entailment)?
        .parse(text)
        .and_then(|first| only(entries(text)).map(|_| first))
}
