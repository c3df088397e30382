//! Choosing a method for each antecedent, and taking what it proposes to the kernel.

use super::direct::{self, Contents};
use super::draft::Draft;
use super::goal::Goal;
use super::short_cut::{ShortCut, taken};
use super::verdict::{Decision, Method, Outcome, Reason, Strategy, Verdict};
use super::{countermodel, translation};
use crate::budget::{Budget, Stop};
use crate::heap::{Atom, Entailment, State, Term};
use crate::kernel::{Check, Ledger, Refuted};
use crate::presburger::Int;

/// The share of the time that is left, which a complete method's proof may take to be drafted and checked.
const CHECKING_SHARE: f64 = 0.5;

/// The work that an attempt with fewer succedents may take: about a millisecond's.
const NARROWED_WORK: u64 = 200_000;

/// Decides an entailment, one antecedent at a time.
pub fn decide(entailment: &Entailment, strategy: Strategy, budget: &Budget) -> Decision {
    let first = if strategy.method == Method::Translation { Method::Translation } else { Method::Direct };
    let (mut ledger, mut proved_by, mut unknown) = (Ledger::new(entailment), first, None);
    for antecedent in 0..entailment.antecedents.len() {
        let mut method = first;
        let objection = decide_goal(entailment, antecedent, strategy, &mut ledger, &mut method, budget)
            .unwrap_or_else(|stop| Some(Verdict::Unknown(Reason::Stopped(stop))));
        match objection {
            Some(verdict @ Verdict::Invalid(_)) => return Decision { verdict, method },
            Some(verdict) => drop(unknown.get_or_insert(Decision { verdict, method })),
            None if method != first => proved_by = method,
            None => {}
        }
    }
    unknown.unwrap_or_else(|| Decision {
        verdict: ledger.close().map_or(Verdict::Unknown(Reason::Unproved), Verdict::Valid),
        method: proved_by,
    })
}

/// The verdict after another solver has found no model of a complete method's formula. Its word is taken only if
/// the budget runs out before the kernel has a proof or a countermodel.
pub fn corroborate(entailment: &Entailment, strategy: Strategy, budget: &Budget) -> Verdict {
    let verdict = decide(entailment, Strategy { method: Method::Auto, ..strategy }, budget).verdict;
    let Verdict::Unknown(Reason::Stopped(stop)) = verdict else { return verdict };
    let mut ledger = Ledger::new(entailment);
    (0..entailment.antecedents.len()).for_each(|antecedent| ledger.trust(antecedent, stop));
    ledger.close().map_or(verdict, Verdict::Valid)
}

/// Enters the antecedent in the ledger, or else returns a verdict that is not `valid`. Sets `method` to the one that
/// was used last.
fn decide_goal(
    entailment: &Entailment,
    antecedent: usize,
    strategy: Strategy,
    ledger: &mut Ledger,
    method: &mut Method,
    budget: &Budget,
) -> Result<Option<Verdict>, Stop> {
    if strategy.method != Method::Translation {
        let budget = &budget.for_work(NARROWED_WORK);
        if let Ok(settled @ (None | Some(Verdict::Invalid(_)))) =
            decide_narrowed(entailment, antecedent, strategy, ledger, budget)
        {
            return Ok(settled);
        }
    }
    let goal = Goal::new(entailment, antecedent, strategy.frame, budget)?;
    let (contents, mut draft) = (Contents::new(&goal), Draft::new(entailment, &goal, budget)?);
    let mut settle = |outcome, mut draft, method, budget: &Budget| match outcome {
        Outcome::Unknown(reason) => Ok(Some(Verdict::Unknown(reason))),
        Outcome::Invalid(state) => {
            Ok(Some(refute(entailment, antecedent, state, Reason::Unconfirmed, budget)))
        }
        Outcome::Drafted => submit(entailment, &goal, draft, ledger, budget),
        Outcome::Valid => {
            let budget = &budget.share(CHECKING_SHARE);
            let drafted = match method {
                Method::Translation => translation::prove(&goal, strategy.prune, &mut draft, budget),
                _ => direct::prove(&goal, &contents, &[], &mut draft, budget).map(drop),
            };
            drafted.and_then(|()| submit(entailment, &goal, draft, ledger, budget)).or_else(|stop| {
                ledger.trust(antecedent, stop);
                Ok(None)
            })
        }
    };
    if strategy.method == Method::Auto && prefers_translation(&goal, &contents) {
        // P is the complete method here, but it takes n! steps, so with many atoms it goes second.
        let mut sides = goal.succedents.iter().map(|succedent| &succedent.atoms).chain([&goal.atoms]);
        if sides.any(|atoms| atoms.len() > FEW_ATOMS) {
            let (budget, mut draft) = (&budget.share(0.3), Draft::new(entailment, &goal, budget)?);
            let attempt = direct::decide(&goal, &contents, &mut draft, budget)
                .and_then(|outcome| settle(outcome, draft, Method::Direct, budget));
            if let Ok(settled @ (None | Some(Verdict::Invalid(_)))) = attempt {
                return Ok(settled);
            }
        }
        *method = Method::Translation;
    }
    let outcome = match method {
        Method::Translation => translation::decide(&goal, strategy.prune, budget)?,
        _ => direct::decide(&goal, &contents, &mut draft, budget)?,
    };
    settle(outcome, draft, *method, budget)
}

/// As [`decide_goal`], by the direct method and without the succedents that are unlikely to hold. A proof from the
/// others is a proof, and the evaluator looks at them all. What else it answers means nothing.
fn decide_narrowed(
    entailment: &Entailment,
    antecedent: usize,
    strategy: Strategy,
    ledger: &mut Ledger,
    budget: &Budget,
) -> Result<Option<Verdict>, Stop> {
    let (omitted, unsettled) = (unrelated(entailment, antecedent, budget)?, Reason::Unproved);
    if omitted.is_empty() {
        return Ok(Some(Verdict::Unknown(unsettled)));
    }
    taken(ShortCut::Narrowing);
    let goal = Goal::without(&omitted, entailment, antecedent, strategy.frame, budget)?;
    let (contents, mut draft) = (Contents::new(&goal), Draft::new(entailment, &goal, budget)?);
    match direct::decide(&goal, &contents, &mut draft, budget)? {
        Outcome::Unknown(reason) => return Ok(Some(Verdict::Unknown(reason))),
        Outcome::Invalid(state) => return Ok(Some(refute(entailment, antecedent, state, unsettled, budget))),
        Outcome::Valid => drop(direct::prove(&goal, &contents, &[], &mut draft, budget)?),
        Outcome::Drafted => {}
    }
    submit(entailment, &goal, draft, ledger, budget)
}

/// Among several succedents, the places of those that have an address of which the antecedent says nothing.
fn unrelated(entailment: &Entailment, antecedent: usize, budget: &Budget) -> Result<Vec<usize>, Stop> {
    let (left, mut places) = (&entailment.antecedents[antecedent], Vec::new());
    if entailment.succedents.len() < 2 {
        return Ok(places);
    }
    let mut is_known = vec![false; entailment.names.count() as usize];
    let mut learn = |term: &Term| term.vars().for_each(|var| is_known[var.index()] = true);
    left.atoms().iter().flat_map(Atom::terms).for_each(&mut learn);
    left.pure.iter().for_each(|conjunct| conjunct.for_each_term(&mut learn));
    for (place, right) in entailment.succedents.iter().enumerate() {
        budget.tick()?;
        right.exists.iter().for_each(|var| is_known[var.index()] = true);
        let mut firsts = right.atoms().iter().filter_map(Atom::ends).flat_map(|(first, _)| first.vars());
        places.extend(firsts.any(|var| !is_known[var.index()]).then_some(place));
    }
    Ok(places)
}

/// Has the kernel check a draft. A state that it misses may be a countermodel.
fn submit(
    entailment: &Entailment,
    goal: &Goal,
    draft: Draft,
    ledger: &mut Ledger,
    budget: &Budget,
) -> Result<Option<Verdict>, Stop> {
    let (proof, hint) = draft.finish();
    match ledger.check(goal.antecedent, proof, &hint, budget)? {
        Check::Confirmed => Ok(None),
        Check::Malformed => Ok(Some(Verdict::Unknown(Reason::Unproved))),
        Check::Model(store, contents) => {
            let contents = contents.iter().map(|(address, value)| (address, &value[..]));
            let state = countermodel::state(goal, store, contents, &vec![Int::ZERO; goal.width]);
            Ok(Some(refute(entailment, goal.antecedent, state, Reason::Unproved, budget)))
        }
    }
}

fn refute(
    entailment: &Entailment,
    antecedent: usize,
    state: State,
    otherwise: Reason,
    budget: &Budget,
) -> Verdict {
    match Refuted::confirm(entailment, antecedent, state, budget) {
        Ok(confirmed) => confirmed.map_or(Verdict::Unknown(otherwise), Verdict::Invalid),
        Err(stop) => Verdict::Unknown(Reason::Stopped(stop)),
    }
}

/// With at most this many atoms in each symbolic heap, P is quick.
const FEW_ATOMS: usize = 3;

/// Whether P is complete for the goal and the direct method is not. Where both are, the direct one is faster.
fn prefers_translation(goal: &Goal, contents: &Contents) -> bool {
    !contents.is_exact() && goal.existential_sizes().next().is_none()
}

/// The method whose formula stands for the entailment: under [`Method::Auto`], the direct one unless only P is
/// complete for it.
pub fn method_for(entailment: &Entailment, strategy: Strategy, budget: &Budget) -> Result<Method, Stop> {
    if strategy.method != Method::Auto {
        return Ok(strategy.method);
    }
    for antecedent in 0..entailment.antecedents.len() {
        let goal = Goal::new(entailment, antecedent, strategy.frame, budget)?;
        if prefers_translation(&goal, &Contents::new(&goal)) {
            return Ok(Method::Translation);
        }
    }
    Ok(Method::Direct)
}
