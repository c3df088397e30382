//! Unfolds an antecedent to a model, from a store and a base pair for each of its calls.
//!
//! A call is unfolded by the first production of its pair that the numbers allow. An address that the production does
//! not equate with a parameter or nil is a new one, so addresses never clash. Numbers come from the solver, or from
//! going on as in the last two steps, which makes a long list cheap. There is no going back.

use rustc_hash::FxHashMap;

use super::aliases::NIL;
use super::bounds::Bounds;
use super::pairs::Pairs;
use super::rules::node;
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{InductiveEntailment, Predicate};
use crate::heap::{Atom, Logic, Lowered, Relation};
use crate::kernel::satisfiability::{Model, Unfolding, arguments};
use crate::presburger::{Assignment, Formula, Int, Var};

/// How many plans are kept for use again.
const MOST_PLANS: usize = 1024;

/// For each variable that is neither a parameter nor a number, a variable with its value: itself if that is a new
/// address, and none if it is nil.
type Plan = Vec<(Var, Option<Var>)>;

/// The last unfolding of a pair.
struct Step {
    production: usize,
    values: Vec<Int>,
    /// By how much each value had changed since the one before.
    change: Vec<Int>,
}

pub struct Builder<'a> {
    entailment: &'a InductiveEntailment,
    pairs: &'a Pairs<'a>,
    bounds: &'a Bounds<'a>,
    logic: Lowered,
    formulas: FxHashMap<(usize, usize), Formula>,
    steps: FxHashMap<usize, Step>,
    values: Assignment,
}

impl<'a> Builder<'a> {
    pub fn new(
        entailment: &'a InductiveEntailment,
        pairs: &'a Pairs<'a>,
        bounds: &'a Bounds<'a>,
        budget: &Budget,
    ) -> Builder<'a> {
        let count = entailment.predicates.iter().map(|predicate| predicate.names.count()).max().unwrap_or(0);
        let (logic, values) = (Lowered::new(count, budget), Assignment::default());
        Builder {
            entailment,
            pairs,
            bounds,
            logic,
            formulas: FxHashMap::default(),
            steps: FxHashMap::default(),
            values,
        }
    }

    pub fn build(
        mut self,
        antecedent: usize,
        store: Assignment,
        mut open: Vec<u32>,
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        let (entailment, pairs) = (self.entailment, self.pairs);
        let (mut last_address, stride) = self.addresses(antecedent, &store);
        let Some(mut unfolding) = Unfolding::start(entailment, antecedent, store, budget)? else {
            return Ok(None);
        };
        let mut plans = FxHashMap::default();
        while let Some(pair) = open.pop().map(|pair| pair as usize) {
            budget.tick()?;
            let predicate = &entailment.predicates[pairs.pairs[pair].predicate];
            for (var, value) in predicate.parameters.iter().zip(unfolding.arguments()) {
                self.values.set(*var, value.clone());
            }
            let Some(chosen) = self.choose(pair, predicate)? else { return Ok(None) };
            for (var, source) in &*plans.entry((pair, chosen)).or_insert_with(|| self.plan(pair, chosen)) {
                if *source == Some(*var) {
                    last_address += &stride;
                    self.values.set(*var, last_address.clone());
                } else {
                    self.values.set(*var, source.map_or(Int::ZERO, |source| self.values.get(source).clone()));
                }
            }
            if plans.len() > MOST_PLANS {
                plans.clear();
            }
            let production = &pairs.productions[pair][chosen];
            if !unfolding.unfold(pairs.rules[production.rule].case, &self.values) {
                return Ok(None);
            }
            open.extend(&production.premises);
        }
        Ok(unfolding.finish())
    }

    /// The greatest address that the antecedent names, and a distance that keeps records apart.
    fn addresses(&self, antecedent: usize, store: &Assignment) -> (Int, Int) {
        let heap = &self.entailment.antecedents[antecedent];
        let mut terms: Vec<_> = heap.calls.iter().flat_map(arguments).collect();
        terms.extend(heap.base.atoms().iter().filter_map(Atom::ends).map(|(_, last)| last.linear().clone()));
        let atoms = self.pairs.rules.iter().filter_map(|rule| rule.heap).flat_map(|heap| heap.base.atoms());
        let offsets = atoms.filter_map(Atom::ends).map(|(_, last)| last.constant().abs());
        (
            terms.iter().map(|term| term.value(store)).max().unwrap_or(Int::ZERO),
            offsets.max().unwrap_or(Int::ZERO) + Int::ONE,
        )
    }

    fn plan(&self, pair: usize, production: usize) -> Plan {
        let production = &self.pairs.productions[pair][production];
        let rule = &self.pairs.rules[production.rule];
        let (Some(aliases), Some(heap)) = (self.pairs.replay(production), rule.heap) else {
            return Plan::new();
        };
        let mut sources = vec![None; rule.nodes];
        for var in &self.entailment.predicates[rule.predicate].parameters {
            sources[aliases.class(node(*var)).same as usize] = Some(*var);
        }
        let source = |var: &Var| match aliases.class(node(*var)).same {
            NIL => (*var, None),
            class => (*var, Some(*sources[class as usize].get_or_insert(*var))),
        };
        heap.base
            .exists
            .iter()
            .filter(|var| !self.bounds.is_number(rule.predicate, **var))
            .map(source)
            .collect()
    }

    /// Picks a production for the values of the parameters, and sets the numbers among its other variables.
    fn choose(&mut self, pair: usize, predicate: &Predicate) -> Result<Option<usize>, Stop> {
        if !self.bounds.has_numbers() {
            return Ok(Some(0));
        }
        let others =
            || (0..predicate.names.count()).map(Var).filter(|var| !predicate.parameters.contains(var));
        if let Some(step) = self.steps.get_mut(&pair).filter(|step| !step.change.iter().all(Int::is_zero)) {
            let next: Vec<Int> =
                step.values.iter().zip(&step.change).map(|(value, change)| value + change).collect();
            others().zip(&next).for_each(|(var, value)| self.values.set(var, value.clone()));
            let formula = self.formulas[&(pair, step.production)];
            if !next.iter().any(Int::is_negative)
                && self.logic.formulas.is_plainly_true(formula, &self.values)
            {
                step.values = next;
                return Ok(Some(step.production));
            }
        }
        for (number, production) in self.pairs.productions[pair].iter().enumerate() {
            let formula = match self.formulas.get(&(pair, number)) {
                Some(formula) => *formula,
                None => self.bounds.formula(&mut self.logic, production)?,
            };
            self.formulas.insert((pair, number), formula);
            let given = self.logic.all(&predicate.parameters, |logic, var| {
                Ok(logic.compare(&(*var).into(), Relation::Eq, &self.values.get(*var).clone().into()))
            })?;
            let formula = self.logic.and([formula, given]);
            let Some(model) = self.logic.satisfy(formula, &Assignment::default())? else { continue };
            let values: Vec<Int> = others().map(|var| model.get(var).clone()).collect();
            others().zip(&values).for_each(|(var, value)| self.values.set(var, value.clone()));
            let last = self
                .steps
                .get(&pair)
                .filter(|step| step.production == number)
                .map_or(&values, |step| &step.values);
            let change = values.iter().zip(last).map(|(value, last)| value - last).collect();
            self.steps.insert(pair, Step { production: number, values, change });
            return Ok(Some(number));
        }
        Ok(None)
    }
}
