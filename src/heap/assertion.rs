//! Assertions with every connective, of which symbolic heaps are a special case.
//!
//! Invariant: binders are apart, as in symbolic heaps.

use super::predicate::{Call, InductiveEntailment, Predicate, SequenceFact};
use std::sync::Arc;

use super::{Atom, Entailment, Names, Pure};
use crate::presburger::Var;

/// A formula of separation logic. Quantifiers range over the naturals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assertion {
    /// It holds on any heap.
    Pure(Pure),
    Atom(Atom),
    /// An assertion variable, by its place in [`Sequent::variables`].
    Variable(usize),
    /// By its place in [`Sequent::predicates`].
    Call(Call),
    /// It holds on any heap.
    Sequences(SequenceFact),
    Not(Box<Assertion>),
    And(Vec<Assertion>),
    Or(Vec<Assertion>),
    Implies(Box<Assertion>, Box<Assertion>),
    Iff(Box<Assertion>, Box<Assertion>),
    Star(Vec<Assertion>),
    Wand(Box<Assertion>, Box<Assertion>),
    Exists(Vec<Var>, Box<Assertion>),
    Forall(Vec<Var>, Box<Assertion>),
}

impl Assertion {
    pub fn speaks_of_heap(&self) -> bool {
        use Assertion::{Atom, Call, Star, Variable, Wand};
        self.subformulas().any(|part| matches!(part, Atom(_) | Call(_) | Variable(_) | Star(_) | Wand(..)))
    }

    /// The variables and the body of a quantifier as they were written. One that also binds quotients has the form
    /// `∃(bounds ∧ body)` or `∀(bounds ⇒ body)`.
    pub fn written_binder(&self, names: &Names) -> Option<(&[Var], &Assertion)> {
        let (Assertion::Exists(vars, body) | Assertion::Forall(vars, body)) = self else { return None };
        let written = names.before_quotients(vars);
        Some(match &**body {
            Assertion::And(parts) if written.len() < vars.len() && parts.len() == 2 => (written, &parts[1]),
            Assertion::Implies(_, body) if written.len() < vars.len() => (written, body),
            body => (vars, body),
        })
    }
}

/// `antecedent ⊢ succedent`, for any two assertions.
#[derive(Clone, Debug)]
pub struct Sequent {
    pub names: Names,
    /// The number of fields of every cell: 1 if there is no cell.
    pub width: usize,
    /// The names of the assertion variables.
    pub variables: Vec<String>,
    /// Those that it calls, directly or not.
    pub predicates: Arc<[Predicate]>,
    /// What defines the variables that stand for quotients and remainders of free terms. Any values of the other
    /// variables satisfy it in some way.
    pub definitions: Vec<Pure>,
    pub antecedent: Assertion,
    pub succedent: Assertion,
}

impl Sequent {
    /// The entailment from right to left.
    pub fn converse(&self) -> Sequent {
        let mut converse = self.clone();
        std::mem::swap(&mut converse.antecedent, &mut converse.succedent);
        converse
    }
}

/// An entailment, in the narrowest form that it fits.
#[derive(Clone, Debug)]
pub enum Problem {
    Symbolic(Entailment),
    /// It has no call and no sequence.
    General(Sequent),
    Inductive(InductiveEntailment),
    /// It has calls or sequences, under connectives that cannot be multiplied out.
    Mixed(Sequent),
}
