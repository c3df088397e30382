//! The procedures for fragments of the logic with predicates, which go before the search for a proof by induction.

use super::verdict::{Evidence, Verdict};
use crate::budget::{Budget, Stop};
use crate::entailment::{satisfiability, segments};
use crate::heap::predicate::InductiveEntailment;
use crate::kernel;
use crate::kernel::induction::{Model, Refuted};
use crate::kernel::satisfiability::is_arithmetic;

/// The share of the time that base pairs may take. What they do not settle in it, induction may.
const SATISFIABILITY_SHARE: f64 = 0.9;

/// After at most this many steps of unfolding, the evaluator is asked too, as it says which cells belong to which call.
const FEW_STEPS: usize = 100;
const EVALUATING_SHARE: f64 = 0.02;

/// There is no answer if the entailment is in neither fragment, or its arithmetic is beyond the invariants.
pub fn settle(entailment: &InductiveEntailment, budget: &Budget) -> Result<Option<Verdict>, Stop> {
    match segments::search(entailment, budget)? {
        Some(segments::Found::Proof(proof)) => {
            Ok(kernel::segments::Proved::check(entailment, proof, budget)?
                .map(Evidence::Segments)
                .map(Verdict::Valid))
        }
        Some(segments::Found::Countermodel(antecedent, state)) => {
            let model = Model { state, ..Model::default() };
            Ok(Refuted::confirm(entailment, antecedent, model, budget)?.map(Verdict::Invalid))
        }
        None if entailment.succedents.iter().all(|heap| is_arithmetic(&entailment.predicates, heap)) => {
            Ok(by_base_pairs(entailment, &budget.share(SATISFIABILITY_SHARE)).unwrap_or_default())
        }
        None => Ok(None),
    }
}

fn by_base_pairs(entailment: &InductiveEntailment, budget: &Budget) -> Result<Option<Verdict>, Stop> {
    Ok(match satisfiability::search(entailment, budget)? {
        None => None,
        Some(satisfiability::Found::Invariants(invariants)) => {
            invariants.prove(entailment, budget)?.map(Evidence::Invariants).map(Verdict::Valid)
        }
        Some(satisfiability::Found::Model(unfolded)) => {
            let mut refuted = None;
            if unfolded.steps() <= FEW_STEPS {
                let model = Model { state: unfolded.state().clone(), ..Model::default() };
                refuted = Refuted::confirm(
                    entailment,
                    unfolded.antecedent(),
                    model,
                    &budget.share(EVALUATING_SHARE),
                )
                .unwrap_or_default();
            }
            Some(Verdict::Invalid(refuted.unwrap_or_else(|| unfolded.into())))
        }
    })
}
