//! Symbolic heaps and entailments.
//!
//! Invariant: binders are apart. A bound variable is free nowhere in its entailment, and is not bound again
//! inside its own scope. Disjuncts that come from one `∃x(A ∨ B)` each bind the same `x`.

use smallvec::SmallVec;

use super::{Names, Pure, Term};
use crate::presburger::{Substitution, Var};

/// What a cell holds: one term for each field.
pub type Tuple = SmallVec<[Term; 2]>;

/// A spatial atom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    /// An `emp` that was written under a `*`. A lone `emp` is the empty list of atoms.
    Emp,
    /// `address ↦ value`.
    Cell { address: Term, value: Tuple },
    /// `Array(first, last)`, both ends included.
    Array { first: Term, last: Term },
}

impl Atom {
    /// The first and the last address, unless this is `emp`.
    pub fn ends(&self) -> Option<(&Term, &Term)> {
        match self {
            Atom::Emp => None,
            Atom::Cell { address, .. } => Some((address, address)),
            Atom::Array { first, last } => Some((first, last)),
        }
    }

    /// The fields of a cell; other atoms have none.
    pub fn fields(&self) -> &[Term] {
        match self {
            Atom::Cell { value, .. } => value,
            _ => &[],
        }
    }

    /// Every term, once for each place where it stands.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let addresses = match self {
            Atom::Emp => [None, None],
            Atom::Cell { address, .. } => [Some(address), None],
            Atom::Array { first, last } => [Some(first), Some(last)],
        };
        addresses.into_iter().flatten().chain(self.fields())
    }

    /// Puts terms in place of variables.
    pub fn replace(&mut self, substitution: &Substitution) {
        let replace = |term: &mut Term| *term = term.replace(substitution);
        match self {
            Atom::Emp => {}
            Atom::Cell { address, value } => std::iter::once(address).chain(value).for_each(replace),
            Atom::Array { first, last } => [first, last].into_iter().for_each(replace),
        }
    }
}

/// `∃exists. pure ∧ spatial`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SymbolicHeap {
    pub exists: Vec<Var>,
    /// The conjuncts of the pure part. None of them is itself a conjunction.
    pub pure: Vec<Pure>,
    /// The atoms joined by `*`, or `None` for a pure formula, which holds on every heap.
    pub spatial: Option<Vec<Atom>>,
}

impl SymbolicHeap {
    /// The spatial atoms; a pure formula has none.
    pub fn atoms(&self) -> &[Atom] {
        self.spatial.as_deref().unwrap_or_default()
    }
}

/// `⋁ antecedents ⊢ ⋁ succedents`. If an antecedent is pure, so is every succedent.
#[derive(Clone, Debug)]
pub struct Entailment {
    pub names: Names,
    /// The number of fields of every cell: 1 if there is no cell.
    pub width: usize,
    pub antecedents: Vec<SymbolicHeap>,
    pub succedents: Vec<SymbolicHeap>,
}
