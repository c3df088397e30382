//! From the text of an entailment, an equivalence or a lone formula to what it asks.

use std::sync::Arc;

use super::cases::{Product, Unfit};
use super::diagnostic::{Diagnostic, Note, Span};
use super::expression::Doubts;
use super::library::Library;
use super::lower::{Form, Sides};
use super::reader::{Reader, clean};
use super::signatures::{Callee, Callees};
use super::text::clean::Clean;
use crate::heap::predicate::{InductiveEntailment, InductiveHeap};
use crate::heap::{Entailment, Problem, Sequent};

/// What a text asks, and how it was read.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The text as it was written. A lone formula is the antecedent of `false`.
    pub sequent: Sequent,
    /// The same, in the narrowest form that it fits.
    pub problem: Problem,
    /// For an equivalence, the entailment from right to left.
    pub converse: Option<Problem>,
    /// Whether the text is a lone formula.
    pub is_formula: bool,
    pub notes: Vec<Note>,
}

/// A text that has been lowered, and not multiplied out.
pub struct Draft {
    library: Arc<Library>,
    reader: Reader,
    sides: Sides,
    /// The first reason why it is no entailment between symbolic heaps.
    obstacle: Option<Diagnostic>,
}

/// The antecedents and the succedents of one direction, if it can be multiplied out.
type Disjuncts = Option<[Vec<InductiveHeap>; 2]>;

impl Draft {
    /// `form` is the one that is wanted, if any.
    pub fn of(
        text: &str,
        span: Span,
        form: Option<Form>,
        library: &Arc<Library>,
    ) -> Result<Draft, Diagnostic> {
        let (clean, mut doubts) = (clean(text, span, "entailment")?, Doubts::default());
        let attempt = |doubts: &mut Doubts| Draft::attempt(text, &clean, form, library, doubts);
        let first = attempt(&mut doubts);
        if !doubts.has_arisen || (!doubts.is_bookish && first.as_ref().is_ok_and(|it| it.obstacle.is_none()))
        {
            return first;
        }
        attempt(&mut Doubts { favours_books: true, ..Doubts::default() }).or(first)
    }

    fn attempt(
        text: &str,
        clean: &Clean,
        form: Option<Form>,
        library: &Arc<Library>,
        doubts: &mut Doubts,
    ) -> Result<Draft, Diagnostic> {
        let mut reader = Reader::new(&library.signatures);
        let (mut sides, obstacle) =
            reader.lower(text, clean, doubts, |lowering, whole| lowering.sides(whole, form))?;
        for (_, span) in [&mut sides.antecedent, &mut sides.succedent] {
            *span = clean.source(span.clone());
        }
        Ok(Draft { library: library.clone(), reader, sides, obstacle })
    }

    /// The predicates that it calls.
    pub fn into_callees(self) -> Callees {
        self.reader.vocabulary.callees
    }

    pub fn into_entailment(self) -> Result<Entailment, Diagnostic> {
        if let Some(obstacle) = self.obstacle {
            return Err(obstacle);
        }
        let span = self.sides.antecedent.1.start..self.sides.succedent.1.end;
        match self.into_reading()? {
            Reading { problem: Problem::Symbolic(entailment), converse: None, .. } => Ok(entailment),
            _ => Err(Diagnostic::new(
                &span,
                "one entailment is wanted here, and an equivalence is two; write `|-`",
            )),
        }
    }

    fn multiplied_out(&mut self, is_converse: bool) -> Result<Disjuncts, Diagnostic> {
        let (vocabulary, sides) = (&mut self.reader.vocabulary, &self.sides);
        if self.obstacle.is_some() && !vocabulary.is_inductive {
            return Ok(None);
        }
        let [left, right] = if is_converse {
            [&sides.succedent, &sides.antecedent]
        } else {
            [&sides.antecedent, &sides.succedent]
        };
        let mut growth = vocabulary.growth;
        let mut product = Product { growth: &mut growth, callees: &mut vocabulary.callees };
        let cases = [
            (product.disjuncts(&sides.definitions, &left.0), left),
            (product.disjuncts(&[], &right.0), right),
        ];
        if cases.iter().any(|(cases, _)| matches!(cases, Err(Unfit::Shape(_)))) {
            return Ok(None);
        }
        let [antecedents, succedents] = cases.map(|(cases, (_, span))| cases.map_err(|unfit| unfit.at(span)));
        let (mut antecedents, succedents) = (antecedents?, succedents?);
        if succedents.iter().any(|succedent| succedent.base.spatial.is_some()) {
            antecedents.iter_mut().for_each(|antecedent| product.make_spatial(antecedent));
        }
        let fits = vocabulary.is_inductive
            || antecedents.iter().chain(&succedents).all(|heap| heap.calls.is_empty());
        Ok(fits.then_some([antecedents, succedents]))
    }

    pub fn into_reading(mut self) -> Result<Reading, Diagnostic> {
        let forwards = self.multiplied_out(false)?;
        let backwards =
            (self.sides.form == Form::Equivalence).then(|| self.multiplied_out(true)).transpose()?;
        let Draft { library, mut reader, sides, .. } = self;
        let (variables, is_inductive) =
            (reader.vocabulary.scope.assertions(), reader.vocabulary.is_inductive);
        // Multiplying out does not look under every connective.
        for number in (0..variables.len()).filter(|_| is_inductive) {
            reader.vocabulary.callees.number(Callee::Unknown(number));
        }
        let linked = reader.link(&library)?;
        let (mut names, _) = reader.finish();
        sides
            .quotients
            .into_iter()
            .for_each(|(var, dividend, divisor)| names.define_quotient(var, dividend, divisor));
        let sequent = Sequent {
            names,
            width: linked.width.unwrap_or(1),
            variables,
            predicates: linked.predicates,
            definitions: sides.definitions,
            antecedent: sides.antecedent.0,
            succedent: sides.succedent.0,
        };
        reader.notes.extend(linked.notes.into_iter().take(MOST_BORROWED_NOTES));
        Ok(Reading {
            problem: narrowest(&sequent, forwards, is_inductive),
            converse: backwards.map(|backwards| narrowest(&sequent.converse(), backwards, is_inductive)),
            sequent,
            is_formula: sides.form == Form::Formula,
            notes: reader.notes,
        })
    }
}

/// Of the notes on the definitions that an entailment needs.
const MOST_BORROWED_NOTES: usize = 4;

fn narrowest(sequent: &Sequent, disjuncts: Disjuncts, is_inductive: bool) -> Problem {
    let Some([antecedents, succedents]) = disjuncts else {
        return if is_inductive {
            Problem::Mixed(sequent.clone())
        } else {
            Problem::General(sequent.clone())
        };
    };
    let (names, width) = (sequent.names.clone(), sequent.width);
    if is_inductive {
        let predicates = sequent.predicates.clone();
        return Problem::Inductive(InductiveEntailment { names, width, predicates, antecedents, succedents });
    }
    let bases = |heaps: Vec<InductiveHeap>| heaps.into_iter().map(|heap| heap.base).collect();
    Problem::Symbolic(Entailment {
        names,
        width,
        antecedents: bases(antecedents),
        succedents: bases(succedents),
    })
}
