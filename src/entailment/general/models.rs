//! Several small states that satisfy an assertion, and differ in their number of cells or in which variables are equal.
//!
//! Each is a countermodel of `assertion ∧ wish ⊢ false`, so the evaluator has confirmed it. The wishes are a size, from 0
//! up, and a pattern of aliasing that has not been seen at that size.

use super::decision::{Reason, Verdict, decide};
use super::small::{instantiated, with_cells};
use crate::budget::Budget;
use crate::heap::{Assertion, Pure, Relation, Sequent, State, Term};
use crate::kernel::general::{Refuted, runs};
use crate::presburger::Int;

/// Sizes are asked for up to this many cells.
const MOST_CELLS: i64 = 6;

/// Aliasing is varied among this many variables.
const MOST_VARIABLES: usize = 12;

/// The work that one more model may take: a tenth of a second or so.
const ALLOWANCE: u64 = 100_000_000;

#[derive(Clone, Debug)]
pub enum Models {
    /// At least one, the smallest first. All have the same instances of the assertion variables.
    Some(Vec<Refuted>),
    /// The kernel has confirmed that there is none.
    None,
    Unknown(Reason),
}

/// At most `most` models of the antecedent. The succedent is `false`.
pub fn models(sequent: &Sequent, most: usize, budget: &Budget) -> Models {
    let first = match decide(sequent, budget) {
        Verdict::Valid(_) => return Models::None,
        Verdict::Unknown(reason) => return Models::Unknown(reason),
        Verdict::Invalid(refuted) => refuted,
    };
    let instance = instantiated(sequent, first.instances());
    let find = |size: Option<i64>, wish: Pure| {
        let mut wished = instance.clone();
        wished.antecedent = Assertion::And(vec![wished.antecedent, Assertion::Pure(wish)]);
        let wished = size.map_or(wished.clone(), |size| with_cells(&wished, size as usize, false));
        let budget = &budget.for_work(ALLOWANCE);
        let Verdict::Invalid(found) = decide(&wished, budget) else { return None };
        Refuted::confirm(sequent, found.state().clone(), first.instances().to_vec(), budget).ok()?
    };
    let terms: Vec<Term> =
        sequent.names.free().take(MOST_VARIABLES).map(Term::from).chain([0.into()]).collect();
    let pairs: Vec<_> = (0..terms.len()).flat_map(|a| (0..a).map(move |b| (b, a))).collect();
    let pattern = |is_equal: &dyn Fn(&Term, &Term) -> bool| {
        Pure::all(pairs.iter().map(|&(a, b)| {
            let relation = if is_equal(&terms[a], &terms[b]) { Relation::Eq } else { Relation::Ne };
            Pure::Compare(terms[a].clone(), relation, terms[b].clone())
        }))
    };
    let pattern_of = |state: &State| pattern(&|a, b| a.value(&state.store) == b.value(&state.store));
    let plainest = |size| find(size, pattern(&|_, _| false)).or_else(|| find(size, Pure::Bool(true)));

    // One group of models for each of the three smallest sizes, which then grow in turn.
    let sized = (0..=MOST_CELLS).filter_map(|size| Some((Some(size), vec![plainest(Some(size))?])));
    let mut groups: Vec<_> = sized.take(most.min(3)).collect();
    if groups.is_empty() {
        groups.push((None, vec![plainest(None).unwrap_or_else(|| first.clone())]));
    }
    let (mut count, mut growing) = (groups.len(), (0..groups.len()).collect::<Vec<_>>());
    while count < most && !growing.is_empty() {
        growing.retain(|group| {
            let (size, found) = &mut groups[*group];
            let unseen = Pure::all(found.iter().map(|model| !pattern_of(model.state())));
            let next = if count < most { find(*size, unseen) } else { None };
            count += usize::from(next.is_some());
            next.map(|model| found.push(model)).is_some()
        });
    }
    let mut found: Vec<Refuted> = groups.into_iter().flat_map(|(_, found)| found).collect();
    found.sort_by_cached_key::<Int, _>(|model| runs::size(&model.state().heap));
    Models::Some(found)
}
