//! What a lowering keeps track of.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Scope;
use crate::heap::Pure;
use crate::presburger::{Int, Linear, Var};
use crate::syntax::diagnostic::{Diagnostic, Span, excerpt, quoted};
use crate::syntax::expression::{Doubts, Uses};
use crate::syntax::limits::{MOST_GROWTH, PAST_GROWTH};
use crate::syntax::signatures::{Callee, Callees, Signatures};
use crate::syntax::text::clean::Clean;
use crate::syntax::text::fonts::upright;

pub type Lowered<T> = Result<T, Diagnostic>;

/// What the formulas of one entailment or triple share.
#[derive(Default)]
pub struct Vocabulary {
    pub scope: Scope,
    pub signatures: Arc<Signatures>,
    /// The predicates that have been called, and where in the source each was first.
    pub callees: Callees,
    pub first_calls: FxHashMap<Callee, Span>,
    /// Whether there has been a call or a sequence.
    pub is_inductive: bool,
    /// Whether no new name may be free, as in a definition.
    pub is_closed: bool,
    /// The number of fields of the first cell, and that cell's text.
    pub width: Option<(usize, String)>,
    /// The bytes that multiplying out has added.
    pub growth: usize,
    /// The names of the `?v`s whose scope has ended.
    pub(super) ended: FxHashSet<String>,
}

/// The scope of a quantifier, or of the `?v`s of one chain of `*` and `&`.
#[derive(Default)]
pub(super) struct Frame<'a> {
    pub start: usize,
    pub vars: Vec<Var>,
    pub names: Vec<&'a str>,
    /// The quotients whose dividends have no variable of a later frame, and what defines them.
    pub quotients: Vec<Var>,
    pub bounds: Vec<Pure>,
}

/// The lowering of one text. Its spans are those of the cleaned text.
pub struct Lowering<'a> {
    pub(super) vocabulary: &'a mut Vocabulary,
    pub(super) source: &'a str,
    pub(super) clean: &'a Clean,
    pub(super) uses: &'a Uses<'a>,
    /// The places of the names that stand for sequences.
    pub(super) sequences: FxHashSet<usize>,
    pub(super) has_record: bool,
    pub(super) doubts: &'a mut Doubts,
    /// The open scopes, from the outermost in. The first is that of the free variables.
    pub(super) frames: Vec<Frame<'a>>,
    /// For each bound variable and quotient, its place in `frames`.
    pub(super) depths: FxHashMap<Var, usize>,
    pub(super) quotients: FxHashMap<(Linear, Int), Var>,
    /// The names of the quantifiers whose scope has ended with no bracket, in the present side, and whether they are
    /// universal and were ended by an or.
    pub(super) cut_off: FxHashMap<&'a str, bool>,
    /// In an antecedent or a precondition, the text in which its `?v`s can still be mentioned.
    pub(super) sequel: Option<Sequel>,
    /// The names of the `?v`s that the sequel mentions.
    pub(super) shared: FxHashSet<&'a str>,
    /// Inside a spatial atom, the variables of its `_`s.
    pub(super) blanks: Option<Vec<Var>>,
    /// The variables of all comparisons; and the values of cells that may be negative, with their variables.
    pub(super) compared: FxHashSet<Var>,
    pub(super) signed: Vec<(Span, Vec<Var>)>,
    /// The first reason why the text is no disjunction of symbolic heaps.
    pub obstacle: Option<Diagnostic>,
}

pub(super) enum Sequel {
    Succedent(Span),
    Program,
}

impl<'a> Lowering<'a> {
    pub fn new(
        vocabulary: &'a mut Vocabulary,
        source: &'a str,
        clean: &'a Clean,
        uses: &'a Uses<'a>,
        sequences: FxHashSet<usize>,
        doubts: &'a mut Doubts,
    ) -> Self {
        Lowering {
            vocabulary,
            source,
            clean,
            uses,
            sequences,
            has_record: false,
            doubts,
            frames: vec![Frame::default()],
            depths: FxHashMap::default(),
            quotients: FxHashMap::default(),
            cut_off: FxHashMap::default(),
            sequel: None,
            shared: FxHashSet::default(),
            blanks: None,
            compared: FxHashSet::default(),
            signed: Vec::new(),
            obstacle: None,
        }
    }

    pub(super) fn text(&self, span: &Span) -> &'a str {
        &self.clean.text[span.clone()]
    }

    /// What was typed at `span`.
    pub(super) fn typed(&self, span: &Span) -> &'a str {
        &self.source[self.clean.source(span.clone())]
    }

    /// The name at `span` as it is shown: mathematical italics stay as they were typed.
    pub(super) fn shown(&self, span: &Span) -> &'a str {
        let (name, typed) = (self.text(span), self.typed(span));
        if typed.chars().map(upright).eq(name.chars()) { typed } else { name }
    }

    pub(super) fn quote(&self, span: &Span) -> String {
        quoted(self.text(span))
    }

    /// Adds a note, which is made from the text at `span`.
    pub(super) fn note(&mut self, span: &Span, message: impl FnOnce(String) -> String) {
        let text = self.text(span);
        self.doubts.notes.add(span, || message(excerpt(text)));
    }

    /// Records that what stands at `span` has no place in a symbolic heap.
    pub(super) fn obstruct(&mut self, span: &Span, message: &str) {
        self.obstacle.get_or_insert_with(|| Diagnostic::new(span, message));
    }

    /// Accounts for bytes that multiplying out adds.
    pub(super) fn grow(&mut self, bytes: usize, span: &Span) -> Lowered<()> {
        self.vocabulary.growth = self.vocabulary.growth.saturating_add(bytes);
        if self.vocabulary.growth > MOST_GROWTH {
            return Err(Diagnostic::new(span, PAST_GROWTH));
        }
        Ok(())
    }
}
