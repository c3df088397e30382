//! Inductive predicates, sequences, and the symbolic heaps that mention them.
//!
//! Invariant: a sequence variable is a [`Var`] like any other, and in arithmetic it stands for its length.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::symbolic::SymbolicHeap;
use super::term::{Names, Term};
use crate::presburger::{Int, Linear, Var};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Piece {
    Element(Term),
    Whole(Var),
    Reversed(Var),
}

/// The pieces, one after another.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Sequence(pub Vec<Piece>);

/// That two sequences are equal, or that they differ.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SequenceFact {
    pub left: Sequence,
    pub equal: bool,
    pub right: Sequence,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Argument {
    Number(Term),
    Sequence(Sequence),
}

/// It is false if an argument, or an element of one, is negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// Its place among the entailment's predicates.
    pub predicate: usize,
    pub arguments: Vec<Argument>,
}

/// A symbolic heap, with more conjuncts in its pure part and more atoms under its star. Its existentials bind in those
/// too. If it has a call, it is not pure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InductiveHeap {
    pub base: SymbolicHeap,
    pub sequence_facts: Vec<SequenceFact>,
    pub calls: Vec<Call>,
}

/// What a predicate means.
#[derive(Clone, Debug)]
pub enum Body {
    /// The least fixed point of this disjunction.
    Cases(Vec<InductiveHeap>),
    /// `true` under a star: it holds on every heap.
    AnyHeap,
    /// An assertion variable: a verdict has to hold whatever it stands for.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: String,
    /// The variables of its definition, which are numbered apart from any entailment's.
    pub names: Names,
    pub parameters: Vec<Var>,
    pub body: Body,
}

/// `⋁ antecedents ⊢ ⋁ succedents`, with predicates or sequences.
#[derive(Clone, Debug)]
pub struct InductiveEntailment {
    pub names: Names,
    /// The number of fields of every cell, also in the definitions: 1 if there is no cell.
    pub width: usize,
    /// Those that it calls, directly or not.
    pub predicates: Arc<[Predicate]>,
    pub antecedents: Vec<InductiveHeap>,
    pub succedents: Vec<InductiveHeap>,
}

impl Predicate {
    /// `true` under a star.
    pub fn any() -> Predicate {
        Predicate {
            name: "true".into(),
            names: Names::default(),
            parameters: Vec::new(),
            body: Body::AnyHeap,
        }
    }
}

impl Piece {
    /// The sequence variable, unless this is an element.
    pub fn var(&self) -> Option<Var> {
        match self {
            Piece::Element(_) => None,
            Piece::Whole(var) | Piece::Reversed(var) => Some(*var),
        }
    }
}

impl Sequence {
    pub fn reversed(&self) -> Sequence {
        let reverse = |piece: &Piece| match piece {
            Piece::Element(_) => piece.clone(),
            Piece::Whole(var) => Piece::Reversed(*var),
            Piece::Reversed(var) => Piece::Whole(*var),
        };
        Sequence(self.0.iter().rev().map(reverse).collect())
    }

    pub fn length(&self) -> Linear {
        let elements = self.0.iter().filter(|piece| piece.var().is_none()).count();
        Linear::sum(self.0.iter().filter_map(Piece::var).map(|var| (var, Int::ONE)), (elements as i64).into())
    }
}

impl Argument {
    /// The variable, in its own sort.
    pub fn of(var: Var, names: &Names) -> Argument {
        match names.is_sequence(var) {
            true => Argument::Sequence(Sequence(vec![Piece::Whole(var)])),
            false => Argument::Number(var.into()),
        }
    }

    pub fn as_number(&self) -> Option<&Term> {
        if let Argument::Number(term) = self { Some(term) } else { None }
    }

    /// The variable, if it is nothing else. The number `len(s)` gives `s`.
    pub fn as_var(&self) -> Option<Var> {
        match self {
            Argument::Number(term) => term.as_var(),
            Argument::Sequence(Sequence(pieces)) => match pieces[..] {
                [Piece::Whole(var)] => Some(var),
                _ => None,
            },
        }
    }

    /// What it stands for in arithmetic: the number, or the length.
    pub fn magnitude(&self) -> Linear {
        match self {
            Argument::Number(term) => term.linear().clone(),
            Argument::Sequence(sequence) => sequence.length(),
        }
    }

    /// The number, or the elements that are written out.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let pieces = if let Argument::Sequence(sequence) = self { &sequence.0[..] } else { &[] };
        let elements = pieces
            .iter()
            .filter_map(|piece| if let Piece::Element(term) = piece { Some(term) } else { None });
        self.as_number().into_iter().chain(elements)
    }
}
