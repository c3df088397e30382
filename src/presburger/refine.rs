//! Quantifiers, checked at the models that rely on them.
//!
//! The outermost block of quantifiers needs one model, not elimination. A `∃` becomes new variables. A `∀`
//! becomes a switch that the search may turn on. When a model relies on a switch, the `∀` is checked at
//! that model; if it fails there, its instance at the test point that explains the failure is asserted, and the
//! search goes on. Deeper quantifiers are eliminated outright. Each `∀` has finitely many test points, so this ends.

use rustc_hash::FxHashMap;

use super::eliminate::{Eliminator, Points};
use super::formula::{Node, Parts, signature};
use super::ground::{Ground, after_equations};
use super::{Assignment, Formula, Formulas, Quotients, Substitution, Var};
use crate::budget::Stop;

/// `¬∃vars. body`, which must hold when the variable `switch` is 0.
struct Universal {
    switch: Var,
    is_on: Formula,
    vars: Box<[Var]>,
    body: Formula,
}

pub(super) struct Refiner {
    search: Ground,
    eliminator: Eliminator,
    /// The formulas that the search takes, for those that it does not.
    grounded: FxHashMap<Formula, Formula>,
    universals: Vec<Universal>,
    /// The asserted formulas that had quantifiers, as the search has them.
    roots: Vec<Formula>,
}

impl Refiner {
    pub fn new(hint: &Assignment, points: Points) -> Refiner {
        Refiner {
            search: Ground::starting_at(hint),
            eliminator: Eliminator::new(points),
            grounded: FxHashMap::default(),
            universals: Vec::new(),
            roots: Vec::new(),
        }
    }

    pub fn points(&self) -> Points {
        self.eliminator.points
    }

    /// Adds a formula that every later model satisfies.
    pub fn assert(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<(), Stop> {
        let ground = self.ground(formulas, formula)?;
        if formulas.is_quantified(formula) {
            self.roots.push(ground);
        }
        self.search.assert(formulas, ground)
    }

    /// A model of what was asserted and of the `assumptions`, which hold for this call alone.
    pub fn check(
        &mut self,
        formulas: &mut Formulas,
        assumptions: &[Formula],
    ) -> Result<Option<Assignment>, Stop> {
        let assumptions =
            assumptions.iter().map(|f| self.ground(formulas, *f)).collect::<Result<Parts, _>>()?;
        'search: while let Some(mut model) = self.search.check(formulas, &assumptions)? {
            for index in self.universals_relied_on(formulas, &assumptions, &model) {
                let quotients = &mut self.eliminator.quotients;
                if let Some(lemma) = self.universals[index].refute(formulas, &mut model, quotients)? {
                    self.search.define(formulas, quotients, lemma)?;
                    self.assert(formulas, lemma)?;
                    continue 'search;
                }
            }
            return Ok(Some(model));
        }
        Ok(None)
    }

    fn universals_relied_on(
        &self,
        formulas: &Formulas,
        assumptions: &[Formula],
        model: &Assignment,
    ) -> Vec<usize> {
        if self.universals.is_empty() {
            return Vec::new();
        }
        let switches = signature(self.universals.iter().map(|universal| universal.switch));
        let roots = self.roots.iter().chain(assumptions);
        let mut literals: Vec<Formula> =
            roots.flat_map(|root| formulas.implicant(*root, model, switches)).collect();
        literals.sort_unstable();
        (0..self.universals.len())
            .filter(|i| literals.binary_search(&self.universals[*i].is_on).is_ok())
            .collect()
    }

    /// A formula without quantifiers that implies `formula`, given the universals, and that every model of
    /// `formula` can be extended to satisfy.
    fn ground(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<Formula, Stop> {
        if !formulas.is_quantified(formula) {
            return Ok(formula);
        }
        if let Some(known) = self.grounded.get(&formula) {
            return Ok(*known);
        }
        formulas.budget.tick()?;
        let negated = formula.is_negated();
        let ground = match formulas.node(formula).clone() {
            Node::And(mut parts) => {
                for part in &mut parts {
                    *part = self.ground(formulas, part.negated_if(negated))?.negated_if(negated);
                }
                formulas.and(parts).negated_if(negated)
            }
            Node::Exists(vars, body) if negated => {
                let simpler = match formulas.is_quantified(body) {
                    true => Some(self.eliminator.flatten(formulas, &vars, body)?),
                    false => self.eliminator.only_instance(formulas, &vars, body)?,
                };
                if let Some(simpler) = simpler {
                    self.search.define(formulas, &self.eliminator.quotients, simpler)?;
                    self.ground(formulas, !simpler)?
                } else {
                    let switch = formulas.fresh();
                    let is_on = formulas.zero(switch.into());
                    self.universals.push(Universal { switch, is_on, vars, body });
                    is_on
                }
            }
            Node::Exists(vars, body) => {
                let mut renaming = Substitution::default();
                vars.iter().for_each(|var| renaming.define(*var, formulas.fresh().into()));
                let body = formulas.substitute(body, &renaming)?;
                self.ground(formulas, body)?
            }
            Node::True | Node::AtMost(..) | Node::Equal(..) | Node::Congruent(..) => formula,
        };
        self.grounded.insert(formula, ground);
        Ok(ground)
    }
}

impl Universal {
    /// If the universal is false in `model`, a consequence of it that is false there too.
    fn refute(
        &self,
        formulas: &mut Formulas,
        model: &mut Assignment,
        quotients: &mut Quotients,
    ) -> Result<Option<Formula>, Stop> {
        let mut values = Substitution::default();
        for var in formulas.variables(self.body) {
            if self.vars.binary_search(&var).is_err() {
                values.define(var, model.get(var).clone().into());
            }
        }
        let instance = formulas.substitute(self.body, &values)?;
        let witness = after_equations(formulas, instance, &Assignment::default(), |formulas, rest| {
            let mut search = Ground::default();
            search.assert(formulas, rest)?;
            search.check(formulas, &[])
        })?;
        let Some(witness) = witness else { return Ok(None) };
        for var in &self.vars {
            model.set(*var, witness.get(*var).clone());
        }
        let terms = formulas.project(&self.vars, self.body, model, quotients)?;
        let instance = formulas.substitute(self.body, &terms)?;
        debug_assert!(formulas.is_true(instance, model));
        Ok(Some(!formulas.and([self.is_on, instance])))
    }
}
