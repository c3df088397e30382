//! Reads formulas that share their variables, such as the assertions of one triple.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cases::Product;
use super::diagnostic::{Diagnostic, Note, Span};
use super::expression::tree::Expr;
use super::expression::{self, Context, Doubts, Flow, Parsed};
use super::library::{Library, Linked};
use super::limits::MOST_BYTES;
use super::lower::{Lowering, Vocabulary};
use super::signatures::Signatures;
use super::text::clean::Clean;
use crate::heap::predicate::InductiveHeap;
use crate::heap::{Names, SymbolicHeap};
use crate::presburger::Var;

/// The text at `span`, unless it is too long. `what` is its kind.
pub(super) fn clean(text: &str, span: Span, what: &str) -> Result<Clean, Diagnostic> {
    if span.len() > MOST_BYTES {
        let first = text[span.start..].chars().next().map_or(0, char::len_utf8);
        let message = format!("this is {} bytes long, past the limit of 1 MiB for one {what}", span.len());
        return Err(Diagnostic::new(&(span.start..span.start + first), message));
    }
    Ok(Clean::new(text, span))
}

/// Reads formulas that share their free variables, their predicates and the width of their cells. The default knows
/// no predicate.
#[derive(Default)]
pub struct Reader {
    pub(super) vocabulary: Vocabulary,
    /// The names that stand where only a number can, in any of the texts.
    numbers: FxHashSet<String>,
    flow: Flow,
    /// On all that has been read.
    pub notes: Vec<Note>,
}

impl Reader {
    pub(super) fn new(signatures: &Arc<Signatures>) -> Reader {
        let mut reader = Reader::default();
        reader.vocabulary.signatures = signatures.clone();
        reader
    }

    /// The free variable of this name.
    pub fn variable(&mut self, name: &str) -> Var {
        self.vocabulary.scope.find(name, name)
    }

    /// Makes the names the parameters of that predicate, and the only free variables.
    pub(super) fn parameters(&mut self, predicate: usize, names: &[String]) -> Vec<Var> {
        self.vocabulary.is_closed = true;
        let declare = |(place, name): (usize, &String)| {
            let var = self.variable(name);
            self.expect_number(name);
            let is_sequence = self.vocabulary.signatures.takes_sequence(predicate, place);
            self.flow.declare(name, is_sequence);
            if is_sequence {
                self.vocabulary.scope.make_sequence(var);
            }
            var
        };
        names.iter().enumerate().map(declare).collect()
    }

    /// Announces a name that is no assertion variable, wherever it will stand.
    pub(super) fn expect_number(&mut self, name: &str) {
        if expression::is_frame_name(name) {
            self.numbers.insert(name.to_owned());
        }
    }

    /// Announces the numbers of a cleaned formula.
    pub(super) fn expect_numbers_of(&mut self, formula: &str) {
        if formula.contains(|letter: char| expression::is_frame_name(letter.encode_utf8(&mut [0; 4]))) {
            let numbers = expression::numbers(formula, &self.vocabulary.signatures);
            numbers.into_iter().for_each(|name| self.expect_number(name));
        }
    }

    fn parse<'a>(&self, clean: &'a Clean, doubts: &mut Doubts) -> Result<Parsed<'a>, Diagnostic> {
        let context = Context { signatures: &self.vocabulary.signatures, numbers: &self.numbers };
        expression::parse(&clean.text, &context, doubts)
    }

    /// Tells `flow` what the formula at `span` says of sequences, if it can be read.
    pub(super) fn infer(&self, text: &str, span: Span, flow: &mut Flow) {
        if let Ok(clean) = clean(text, span, "formula")
            && let Ok(parsed) = self.parse(&clean, &mut Doubts::default())
        {
            flow.sequences(&clean.text, &parsed.whole, &self.vocabulary.signatures);
        }
    }

    /// Announces what the formula at `span` says of sequences, so that earlier formulas are read with that in mind.
    pub(super) fn expect_sequences_of(&mut self, text: &str, span: Span) {
        let mut flow = std::mem::take(&mut self.flow);
        // With no node, a formula such as `s = t` would be passed over.
        flow.declare("", false);
        self.infer(text, span, &mut flow);
        self.flow = flow;
    }

    /// The disjuncts of the formula at `span`, with any calls. Later formulas can mention the `?v`s of a precondition.
    pub(super) fn inductive(
        &mut self,
        text: &str,
        span: Span,
        is_precondition: bool,
    ) -> Result<Vec<InductiveHeap>, Diagnostic> {
        self.disjuncts(text, span, is_precondition, false)
    }

    /// The disjuncts of the formula at `span`, which has to come out as symbolic heaps.
    pub fn assertion(&mut self, text: &str, span: Span) -> Result<Vec<SymbolicHeap>, Diagnostic> {
        let cases = self.disjuncts(text, span, false, true)?;
        Ok(cases.into_iter().map(|case| case.base).collect())
    }

    /// The cases of a definition whose body stands at `span`.
    pub(super) fn cases(&mut self, text: &str, span: Span) -> Result<Vec<InductiveHeap>, Diagnostic> {
        let mut cases = self.inductive(text, span.clone(), false)?;
        if cases.iter().any(|case| case.base.spatial.is_none()) {
            let message =
                "A case says nothing of the heap, so it holds on every heap. For the empty one, add `& emp`.";
            self.notes.push(Note { message: message.into(), span });
        }
        cases.iter_mut().for_each(|case| self.product().make_spatial(case));
        Ok(cases)
    }

    fn product(&mut self) -> Product<'_> {
        Product { growth: &mut self.vocabulary.growth, callees: &mut self.vocabulary.callees }
    }

    fn disjuncts(
        &mut self,
        text: &str,
        span: Span,
        is_first: bool,
        is_symbolic: bool,
    ) -> Result<Vec<InductiveHeap>, Diagnostic> {
        let clean = clean(text, span, "formula")?;
        let lower = |lowering: &mut Lowering, whole: &Expr| {
            Ok((lowering.assertion(whole, is_first)?, whole.span.clone()))
        };
        match self.lower(text, &clean, &mut Doubts::default(), lower)? {
            (_, Some(obstacle)) if is_symbolic => Err(obstacle),
            ((assertion, span), _) => {
                self.product().disjuncts(&[], &assertion).map_err(|unfit| unfit.at(&clean.source(span)))
            }
        }
    }

    /// Ends the reading with the predicates that have been called, directly or not.
    pub(super) fn link(&mut self, library: &Library) -> Result<Linked, Diagnostic> {
        let vocabulary = &mut self.vocabulary;
        let (callees, width) =
            (std::mem::take(&mut vocabulary.callees), vocabulary.width.as_ref().map(|it| it.0));
        let place = |callee| vocabulary.first_calls.get(&callee).cloned().unwrap_or_default();
        library.link(callees, place, width, &vocabulary.scope.assertions())
    }

    /// Ends the reading with the variables, each with a name of its own, and the number of fields of a cell if there
    /// was one.
    pub fn finish(&mut self) -> (Names, Option<usize>) {
        (
            std::mem::take(&mut self.vocabulary.scope).into_names(),
            self.vocabulary.width.take().map(|(width, _)| width),
        )
    }

    /// What `lower` makes of a text, and the first reason why that is no disjunction of symbolic heaps.
    pub(super) fn lower<T>(
        &mut self,
        text: &str,
        clean: &Clean,
        doubts: &mut Doubts,
        lower: impl FnOnce(&mut Lowering, &Expr) -> Result<T, Diagnostic>,
    ) -> Result<(T, Option<Diagnostic>), Diagnostic> {
        let in_source = |Diagnostic { message, span }| Diagnostic { message, span: clean.source(span) };
        let Parsed { whole, uses } = self.parse(clean, doubts).map_err(in_source)?;
        let sequences = self.flow.sequences(&clean.text, &whole, &self.vocabulary.signatures);
        let mut lowering = Lowering::new(&mut self.vocabulary, text, clean, &uses, sequences, doubts);
        let lowered = lower(&mut lowering, &whole).map_err(in_source)?;
        let obstacle = lowering.obstacle.map(in_source);
        let mut notes = std::mem::take(&mut doubts.notes.0);
        notes.sort_by_key(|note| note.span.start);
        self.notes.extend(
            notes.into_iter().map(|Note { message, span }| Note { message, span: clean.source(span) }),
        );
        Ok((lowered, obstacle))
    }
}
