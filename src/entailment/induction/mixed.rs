//! Predicates under other connectives. A proof is sought for the kernel's two reductions. For a countermodel, the
//! unfoldings of one conjunct of the antecedent are fitted to its other conjuncts, and handed to the evaluator.

use super::prover::decide;
use super::refute::{Effort, Refuter};
use super::unfoldings::{Unfolding, Unfoldings};
use super::verdict::{Reason, Reduction, Verdict};
use crate::budget::{Budget, Stop};
use crate::entailment::general;
use crate::heap::Sequent;
use crate::heap::predicate::Argument;
use crate::kernel::induction::{
    Fact, Heap, Part, Refuted, Syntax, System, Truth, conjuncts, entailments, law,
};
use crate::presburger::Var;

const EFFORT: Effort = Effort { unfoldings: 300, steps: 5000, models: 1, work: u64::MAX };

/// The work that a law may take, before the predicates are looked into.
const LAW_WORK: u64 = 10_000_000;

pub fn decide_mixed(sequent: &Sequent, budget: &Budget) -> Verdict<Reduction> {
    let mut found = Vec::new();
    if let Some(reduction) = as_law(sequent, &budget.share(0.2).for_work(LAW_WORK))
        .or_else(|| in_parts(sequent, &budget.share(0.6)))
    {
        return Verdict::Valid(reduction);
    }
    match countermodels(sequent, 1, &mut found, budget) {
        Ok(()) => found.pop().map_or(Verdict::Unknown(Reason::Connectives), Verdict::Invalid),
        Err(stop) => Verdict::Unknown(Reason::Stopped(stop)),
    }
}

fn as_law(sequent: &Sequent, budget: &Budget) -> Option<Reduction> {
    let (law, hidden) = law(sequent)?;
    let general::Verdict::Valid(proved) = general::decide(&law, budget) else { return None };
    Some(Reduction::Law(Box::new(law), hidden, proved))
}

fn in_parts(sequent: &Sequent, budget: &Budget) -> Option<Reduction> {
    let proved = |entailment| match decide(&entailment, budget) {
        Verdict::Valid(evidence) => Some((entailment, evidence)),
        _ => None,
    };
    let system = &System::of(sequent.width, &sequent.predicates, budget).ok()?;
    entailments(sequent, system)?.into_iter().map(proved).collect::<Option<_>>().map(Reduction::Parts)
}

/// At most `most` countermodels, each from another unfolding and the smallest first. The time may run out before.
pub fn models(sequent: &Sequent, most: usize, budget: &Budget) -> Vec<Refuted> {
    let mut found = Vec::new();
    let _ = countermodels(sequent, most, &mut found, budget);
    found.sort_by_key(|refuted| refuted.model().state.heap.len());
    found
}

fn countermodels(
    sequent: &Sequent,
    most: usize,
    found: &mut Vec<Refuted>,
    budget: &Budget,
) -> Result<(), Stop> {
    let system = &System::of(sequent.width, &sequent.predicates, budget)?.with(&Default::default());
    let refuter = Refuter { system, sizes: &system.least_sizes(budget)?, summaries: &[], budget };
    let mut others = conjuncts(&system.with_calls(&sequent.antecedent, &sequent.variables));
    others.push(vec![Heap::pure(Vec::new(), Vec::new())]);
    let free: Vec<Var> = sequent.names.free().collect();
    for mut heap in others.remove(0) {
        heap.facts.extend(sequent.definitions.iter().cloned().map(Fact::Number));
        let vars = [free.clone(), sequent.definitions.variables()].concat();
        let tracked = vars.iter().map(|var| Argument::of(*var, &sequent.names)).collect();
        let mut unfoldings =
            Unfoldings::new((system, refuter.sizes), &sequent.names, &heap, tracked, EFFORT.steps);
        for _ in 0..EFFORT.unfoldings {
            let Some(mut unfolding) = unfoldings.next(budget)? else { break };
            let binding: Vec<_> = vars.iter().copied().zip(unfolding.tracked.clone()).collect();
            for heaps in &others {
                fit(refuter, &mut unfolding, heaps.bound(&binding))?;
            }
            if let Some(sample) = refuter.sample(&unfolding, &[], &[])? {
                let model = sample.counterexample(&vars, &unfolding).model();
                found.extend(Refuted::confirm_sequent(sequent, model, budget)?);
                if found.len() >= most {
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

/// Adds facts under which one of `heaps` holds on the unfolding too, if it does for some values of the variables that
/// no cell mentions.
fn fit(refuter: Refuter, unfolding: &mut Unfolding, heaps: Vec<Heap>) -> Result<(), Stop> {
    for mut heap in heaps {
        if heap.parts == [Part::ANY] {
            unfolding.heap.facts.extend(heap.facts);
            break;
        }
        let Some(sample) = refuter.sample(unfolding, &[], &[])? else { break };
        let (placed, binders) = (unfolding.heap.parts.variables(), heap.binders());
        let loose: Vec<Var> = heap
            .variables()
            .into_iter()
            .filter(|var| !placed.contains(var) && !binders.contains(var))
            .collect();
        heap.exists.extend(&loose);
        if let Truth::True(derivation) = refuter.truth(unfolding, &sample, &heap, EFFORT)? {
            heap.exists.retain(|var| !loose.contains(var));
            let condition = refuter.condition(unfolding, &sample, &heap, &derivation, &mut Vec::new())?;
            unfolding.heap.facts.extend(condition.facts);
            break;
        }
    }
    Ok(())
}
