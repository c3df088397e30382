//! Which disjunction to split next, and which of its parts to try.
//!
//! Only one that is false at the current point is a candidate. The choice is the one most recently in a
//! conflict, then the one that shares most variables with the decisions made so far, then the newest. That
//! keeps the search on the few atoms that a refutation is about.

use std::cmp::Reverse;
use std::ops::Range;

use super::clauses::Lit;
use super::state::{Disjunction, Meaning, Search};
use crate::budget::{Budget, Stop, charge};
use crate::presburger::Int;

impl Search {
    /// The literal to decide next, unless every disjunction holds at the current point.
    pub(super) fn choose_split(&mut self, budget: &Budget) -> Result<Option<Lit>, Stop> {
        let moved = std::mem::take(&mut self.simplex.moved);
        self.point += u32::from(moved != 0);
        charge(self.disjunctions.len() as u64);
        let mut best = None;
        for index in (0..self.disjunctions.len()).rev() {
            let Disjunction { literal, signature, holds } = self.disjunctions[index];
            if holds && signature & moved == 0 {
                continue;
            }
            self.disjunctions[index].holds = false;
            let Some(recency) = self.recency(literal) else { continue };
            let overlap = (signature & self.touched).count_ones() * 64 / signature.count_ones().max(1);
            if best.is_some_and(|(key, _)| key >= (recency, overlap)) {
                continue;
            }
            budget.tick()?;
            if self.holds_now(literal) {
                self.disjunctions[index].holds = true;
            } else {
                best = Some(((recency, overlap), literal));
            }
        }
        Ok(best.map(|(_, literal)| self.most_promising_part(literal)))
    }

    fn span(&self, literal: Lit) -> Range<usize> {
        match &self.propositions[literal.proposition()].meaning {
            Meaning::And(span) => span.clone(),
            Meaning::AtMost { .. } => 0..0,
        }
    }

    /// The last unsettled conflict that the disjunction took part in, or `None` if a part of it is on the trail.
    fn recency(&self, disjunction: Lit) -> Option<u32> {
        let mut last = self.clauses.last_conflict(disjunction);
        for part in &self.parts[self.span(disjunction)] {
            if self.clauses.is_true(!*part) {
                return None;
            }
            last = last.max(self.clauses.last_conflict(*part));
        }
        Some(last.saturating_sub(self.settled_conflicts))
    }

    /// The open part that was in the latest conflict, or else the one that is nearest to holding.
    fn most_promising_part(&self, disjunction: Lit) -> Lit {
        let parts = self.parts[self.span(disjunction)].iter().map(|part| !*part);
        let cost = |part: &Lit| {
            let distance = match &self.propositions[part.proposition()].meaning {
                Meaning::AtMost { sum, bound } => self.simplex.excess(*sum, bound).abs(),
                Meaning::And(span) => Int::from(span.len() as i64),
            };
            (Reverse(self.clauses.last_conflict(*part).saturating_sub(self.settled_conflicts)), distance)
        };
        parts
            .filter(|part| self.clauses.is_open(*part))
            .min_by_key(cost)
            .expect("propagation left an open part")
    }

    fn holds_now(&mut self, literal: Lit) -> bool {
        let proposition = &self.propositions[literal.proposition()];
        let truth = match &proposition.meaning {
            _ if proposition.truth.0 == self.point => proposition.truth.1,
            Meaning::AtMost { sum, bound } => !self.simplex.excess(*sum, bound).is_positive(),
            Meaning::And(span) => span.clone().all(|place| self.holds_now(self.parts[place])),
        };
        self.propositions[literal.proposition()].truth = (self.point, truth);
        truth != literal.is_negated()
    }
}
