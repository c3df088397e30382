//! Terms for existentials: Cooper's test points, kept as evidence that `premise → ⋁ ∃vars. body` is valid.
//!
//! A model of the premise in which no choice made so far serves gets values for the variables of some alternative.
//! The test points at those values are the next choice. There are finitely many, so this ends.

use rustc_hash::FxHashSet;

use super::eliminate::{Eliminator, Points, Turns};
use super::formula::Node;
use super::{Assignment, Formula, Formulas, Quotient, Solver, Substitution, Var, satisfy};
use crate::budget::Stop;

/// `∃vars. body`, where `vars` is sorted.
pub struct Alternative {
    pub vars: Vec<Var>,
    pub body: Formula,
}

/// Choices of which one serves in every model of the premise.
#[derive(Default)]
pub struct Witnesses {
    /// The place of an alternative, and a term for each of its variables.
    pub choices: Vec<(usize, Substitution)>,
    /// The quotients that the terms mention. Each mentions only earlier ones.
    pub quotients: Vec<Quotient>,
}

impl Formulas {
    /// There are none if the premise has a model in which no alternative holds. The search starts from `hint`.
    pub fn cover_by_witnesses(
        &mut self,
        premise: Formula,
        alternatives: &[Alternative],
        hint: &Assignment,
    ) -> Result<Option<Witnesses>, Stop> {
        let attempt =
            |formulas: &mut Formulas, points| formulas.collect_choices(premise, alternatives, hint, points);
        if alternatives.iter().any(|Alternative { vars, body }| !vars.is_empty() && self.is_quantified(*body))
        {
            Turns::default().take(self, attempt)
        } else {
            attempt(self, Points::default())
        }
    }

    fn collect_choices(
        &mut self,
        premise: Formula,
        alternatives: &[Alternative],
        hint: &Assignment,
        points: Points,
    ) -> Result<Option<Witnesses>, Stop> {
        let (mut found, mut eliminator) = (Witnesses::default(), Eliminator::new(points));
        let mut solver = Solver::starting_at(hint);
        solver.assert(self, premise)?;
        'models: while let Some(mut model) = solver.check(self, &[])? {
            for (place, Alternative { vars, body }) in alternatives.iter().enumerate() {
                self.budget.tick()?;
                if !self.choose_values(vars, *body, &mut model)? {
                    continue;
                }
                let terms = self.terms_at(vars, *body, &mut model, &mut eliminator)?;
                let mentioned = terms.definitions().iter().flat_map(|(_, term)| term.vars());
                for quotient in eliminator.quotients.behind(mentioned) {
                    if found.quotients.iter().all(|known| known.var != quotient.var) {
                        let definition = self.definition(quotient);
                        solver.assert(self, definition)?;
                        found.quotients.push(quotient.clone());
                    }
                }
                let serves = self.substitute(*body, &terms)?;
                solver.assert(self, !serves)?;
                found.choices.push((place, terms));
                continue 'models;
            }
            return Ok(None);
        }
        found.quotients.sort_unstable_by_key(|quotient| quotient.var);
        Ok(Some(found))
    }

    /// The variables of the formula that no quantifier in it binds.
    fn free_variables(&self, formula: Formula) -> Vec<Var> {
        let (mut bound, mut seen, mut pending) = (FxHashSet::default(), FxHashSet::default(), vec![formula]);
        while let Some(next) = pending.pop() {
            match self.node(next) {
                _ if !self.is_quantified(next) || !seen.insert(next.positive()) => {}
                Node::Exists(vars, body) => {
                    bound.extend(vars.iter().copied());
                    pending.push(*body);
                }
                Node::And(parts) => pending.extend_from_slice(parts),
                _ => {}
            }
        }
        self.variables(formula).into_iter().filter(|var| !bound.contains(var)).collect()
    }

    /// Changes `vars` in the model so that `body` is true, if that can be done.
    fn choose_values(&mut self, vars: &[Var], body: Formula, model: &mut Assignment) -> Result<bool, Stop> {
        let mut values = Substitution::default();
        for var in self.free_variables(body).into_iter().filter(|var| vars.binary_search(var).is_err()) {
            values.define(var, model.get(var).clone().into());
        }
        let instance = self.substitute(body, &values)?;
        let Some(witness) = satisfy(self, instance, &Assignment::default())? else { return Ok(false) };
        vars.iter().for_each(|var| model.set(*var, witness.get(*var).clone()));
        Ok(true)
    }

    /// Terms for `vars` at which `body` is true in `model`, as it is at their values there.
    fn terms_at(
        &mut self,
        vars: &[Var],
        body: Formula,
        model: &mut Assignment,
        eliminator: &mut Eliminator,
    ) -> Result<Substitution, Stop> {
        let mut relevant = self.conjuncts(body);
        relevant.retain(|part| !self.is_quantified(*part) || !self.occurring(vars, *part).is_empty());
        let relevant = self.and(relevant);
        let body = eliminator.eliminate(self, relevant)?;
        let quotients = &mut eliminator.quotients;
        let (local, body) = quotients.localise(self, vars, body)?;
        quotients.within(self, body).into_iter().chain(&local).for_each(|quotient| quotient.evaluate(model));
        let all: Vec<Var> = vars.iter().copied().chain(local.iter().map(|quotient| quotient.var)).collect();
        let mut terms = Substitution::default();
        for (var, term) in &self.project(&all, body, model, quotients)?.definitions()[..vars.len()] {
            terms.define(*var, term.clone());
        }
        Ok(terms)
    }
}
