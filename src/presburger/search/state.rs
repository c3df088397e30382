//! What the search keeps: a proposition for each formula, the trail's levels, and the disjunctions that must hold.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::clauses::{Clauses, Lit};
use super::simplex::Simplex;
use crate::presburger::formula::{Form, Signature};
use crate::presburger::{Assignment, Formula, Int, Var};

/// What a proposition stands for.
pub enum Meaning {
    /// `sum ≤ bound`.
    AtMost { sum: usize, bound: Int },
    /// The conjunction of these entries of `Search::parts`.
    And(Range<usize>),
}

pub struct Proposition {
    pub(super) meaning: Meaning,
    /// The variables of the simplex that it depends on.
    pub(super) signature: Signature,
    /// Whether its clauses have been added: for the proposition, and for its negation.
    pub(super) defined: [bool; 2],
    /// Its truth at the point with this number.
    pub(super) truth: (u32, bool),
}

/// A disjunction that has to hold.
pub struct Disjunction {
    pub(super) literal: Lit,
    pub(super) signature: Signature,
    /// Whether it was true when it was last looked at, and none of its variables has moved since.
    pub(super) holds: bool,
}

impl Disjunction {
    pub(super) fn new(literal: Lit, propositions: &[Proposition]) -> Disjunction {
        Disjunction { literal, signature: propositions[literal.proposition()].signature, holds: false }
    }
}

/// What to return to when a decision level is left.
pub struct Level {
    pub(super) bounds: usize,
    pub(super) disjunctions: usize,
    pub(super) touched: Signature,
}

pub struct Search {
    pub(super) clauses: Clauses,
    pub(super) simplex: Simplex,
    pub(super) propositions: Vec<Proposition>,
    pub(super) parts: Vec<Lit>,
    pub(super) literals: FxHashMap<Formula, Lit>,
    pub(super) sums: FxHashMap<Form, usize>,
    /// The propositions that bound each sum.
    pub(super) atoms: Vec<SmallVec<[Lit; 4]>>,
    pub(super) variables: FxHashMap<Var, Var>,
    pub(super) hint: Assignment,
    /// How much of the trail the simplex and `disjunctions` have seen.
    pub(super) seen: usize,
    pub(super) levels: Vec<Level>,
    /// The disjunctions that are true on the trail.
    pub(super) disjunctions: Vec<Disjunction>,
    /// The variables of the bounds that were added above level 0.
    pub(super) touched: Signature,
    /// Numbers the points that the simplex has been at.
    pub(super) point: u32,
    /// Conflicts up to this one led to a fact at level 0, and say nothing of where to look next.
    pub(super) settled_conflicts: u32,
}
