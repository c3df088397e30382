//! Finds base pairs until an antecedent has a model, or there are no more.

use super::bounds::Bounds;
use super::model::Builder;
use super::pairs::Pairs;
use super::rules::{numbers, rules};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::InductiveEntailment;
use crate::heap::{Logic, Lowered};
use crate::kernel::satisfiability::{Description, Invariant, Invariants, Model, outside_succedents};
use crate::presburger::{Assignment, Linear, Var};

pub enum Found {
    /// They leave no model to any antecedent, outside the pure succedents.
    Invariants(Invariants),
    Model(Model),
}

pub fn search(entailment: &InductiveEntailment, budget: &Budget) -> Result<Option<Found>, Stop> {
    let predicates = &entailment.predicates;
    let rules = rules(predicates, budget)?;
    let numbers = numbers(predicates, &rules, budget)?;
    let mut pairs = Pairs::new(&rules, predicates.len(), !numbers.is_empty(), budget)?;
    let mut is_called = vec![false; predicates.len()];
    entailment
        .antecedents
        .iter()
        .flat_map(|heap| &heap.calls)
        .for_each(|call| is_called[call.predicate] = true);
    let called: Vec<usize> = (0..predicates.len()).filter(|predicate| is_called[*predicate]).collect();
    // Without numbers, a model is looked for whenever the called predicates have twice as many pairs.
    let mut tried = 0;
    loop {
        let count = called.iter().map(|predicate| pairs.by_predicate[*predicate].len()).sum();
        if pairs.is_complete() || numbers.is_empty() && count > 2 * tried {
            tried = count;
            let bounds = Bounds::new(predicates, &pairs, &numbers, budget)?;
            let (invariants, sources) = summarise(&pairs, &bounds, |predicate| is_called[predicate], budget)?;
            let mut is_possible = false;
            for (antecedent, heap) in entailment.antecedents.iter().enumerate() {
                let logic = &mut Lowered::new(entailment.names.count(), budget);
                logic.assume_equations(&heap.base.pure)?;
                let Description { formula, choices, .. } = Description::new(logic, &invariants, heap)?;
                let parts = [formula, outside_succedents(logic, entailment)?];
                let formula = logic.and(parts);
                let Some(store) = logic.satisfy(formula, &spread(entailment))? else { continue };
                let choice = |choice: &Linear| choice.value(&store).to_i64().unwrap_or(0) as usize;
                let open = heap
                    .calls
                    .iter()
                    .zip(&choices)
                    .map(|(call, chosen)| sources[call.predicate][choice(chosen)])
                    .collect();
                match Builder::new(entailment, &pairs, &bounds, budget)
                    .build(antecedent, store, open, budget)?
                {
                    Some(model) => return Ok(Some(Found::Model(model))),
                    None => is_possible = true,
                }
            }
            if is_possible {
                return Ok(None);
            }
            if pairs.is_complete() {
                let (invariants, _) = summarise(&pairs, &bounds, |_| true, budget)?;
                return Ok(Invariants::check(predicates, invariants, budget)?.map(Found::Invariants));
            }
        }
        pairs.advance(budget)?;
    }
}

/// An invariant for each predicate that is wanted, and the pair that each alternative comes from.
fn summarise(
    pairs: &Pairs,
    bounds: &Bounds,
    is_wanted: impl Fn(usize) -> bool,
    budget: &Budget,
) -> Result<(Vec<Invariant>, Vec<Vec<u32>>), Stop> {
    let count = pairs.by_predicate.len();
    let (mut invariants, mut sources) = (vec![Invariant::new(); count], vec![Vec::new(); count]);
    for predicate in (0..count).filter(|predicate| is_wanted(*predicate)) {
        for pair in &pairs.by_predicate[predicate] {
            budget.tick()?;
            let Some(facts) = bounds.facts(*pair as usize) else { continue };
            let mut alternative = pairs.pairs[*pair as usize].alternative();
            alternative.facts.extend(facts);
            invariants[predicate].push(alternative);
            sources[predicate].push(*pair);
        }
    }
    Ok((invariants, sources))
}

/// A store without aliases.
fn spread(entailment: &InductiveEntailment) -> Assignment {
    let mut store = Assignment::default();
    (0..entailment.names.count()).for_each(|var| store.set(Var(var), (i64::from(var) + 1).into()));
    store
}
