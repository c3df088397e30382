//! The facts of a call as a reader would write them.
//!
//! Invariant: whatever is shown is equivalent, over the naturals, to what P has. A comparison loses what its two sides
//! share. A fact is folded away if it always holds, repeats an earlier one, or is the sum of two earlier ones. No solver
//! is asked, so only what is plain is hidden, and a fact that is shown stays so in all the calls below.

use rustc_hash::FxHashSet;

use crate::entailment::Goal;
use crate::entailment::translation::{Call, Conjunct, List, Member, Pair};
use crate::heap::{Normal, Pure, is_never_positive, simplified};
use crate::presburger::Linear;

/// Sums are tried among this many facts, each with at most so many variables. Repeats are found among all.
const FACTS_IN_SUMS: usize = 40;
const VARIABLES_IN_SUMS: usize = 8;

/// The facts of one conjunction that have been read so far.
#[derive(Default)]
pub struct Facts {
    /// Whether every fact is shown, as P has it.
    exact: bool,
    count: usize,
    comparisons: FxHashSet<Normal>,
    others: Vec<Pure>,
    /// Terms that are known to be at most 0.
    bounds: Vec<Linear>,
}

impl Facts {
    pub fn new(exact: bool) -> Facts {
        Facts { exact, ..Facts::default() }
    }

    fn has(&self, fact: &Pure) -> bool {
        match fact {
            Pure::Compare(left, relation, right) => {
                self.comparisons.contains(&Normal::new(left, *relation, right))
            }
            other => self.others.contains(other),
        }
    }

    fn is_at_most_zero(&self, term: &Linear) -> bool {
        let related = |bound: &&Linear| bound.vars().any(|var| term.coefficient(var).is_some());
        is_never_positive(term)
            || self.bounds.iter().filter(related).map(|bound| term - bound).any(|rest| {
                is_never_positive(&rest)
                    || self.bounds.iter().any(|bound| is_never_positive(&(&rest - bound)))
            })
    }

    /// The next fact as it is shown; `None` if it is folded away.
    pub fn read(&mut self, fact: &Pure) -> Option<Pure> {
        if self.exact {
            return Some(fact.clone());
        }
        let fact = simplified(fact);
        if fact == Pure::Bool(true) || self.has(&fact) {
            return None;
        }
        self.count += 1;
        let is_early = self.count <= FACTS_IN_SUMS;
        let Pure::Compare(left, relation, right) = &fact else {
            self.others.extend(is_early.then(|| fact.clone()));
            return Some(fact);
        };
        let normal = Normal::new(left, *relation, right);
        self.comparisons.insert(normal.clone());
        if is_early && left.vars().chain(right.vars()).count() <= VARIABLES_IN_SUMS {
            if normal.follows(|term| self.is_at_most_zero(term)) {
                return None;
            }
            match normal {
                Normal::AtMostZero(term) => self.bounds.push(term),
                Normal::Zero(term) => self.bounds.extend([-&term, term]),
                Normal::NotZero(_) => {}
            }
        }
        Some(fact)
    }

    /// The conjuncts of a pair that are shown, the oldest first.
    pub fn read_all(&mut self, pair: &Pair) -> Vec<Conjunct> {
        let shown = |conjunct: &Conjunct| Some(Conjunct { pure: self.read(&conjunct.pure)?, ..*conjunct });
        pair.pure.oldest_first().into_iter().filter_map(shown).collect()
    }
}

/// A leaf with the facts that are shown, whose formula is equivalent to the leaf's own. A succedent also loses the facts
/// that the left side has, unless that would leave it none to show why it holds.
pub fn shown_leaf(leaf: &Call, goal: &Goal, exact: bool) -> Call {
    let with = |pair: &Pair, conjuncts| Pair { pure: List::default().prepend_all(conjuncts), ..pair.clone() };
    let mut given = Facts::new(exact);
    let left = with(&leaf.left, given.read_all(&leaf.left));
    let member = |member: &Member| {
        // Outside the size condition Π can mention an existential, which is another variable under the `∃`.
        let is_given = |conjunct: &Conjunct| {
            let mut is_free = true;
            conjunct
                .pure
                .for_each_term(&mut |term| is_free &= goal.succedents[member.succedent].is_fixed(term));
            is_free && given.has(&conjunct.pure)
        };
        let mut conjuncts = Facts::new(exact).read_all(&member.pair);
        if !conjuncts.iter().all(is_given) {
            conjuncts.retain(|conjunct| !is_given(conjunct));
        }
        Member { pair: with(&member.pair, conjuncts), ..*member }
    };
    Call { left, right: leaf.right.iter().map(member).collect(), opened: leaf.opened.clone(), ..*leaf }
}
