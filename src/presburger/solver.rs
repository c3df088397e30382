//! Satisfiability of any Presburger formula, with a model.
//!
//! The outermost block of quantifiers needs one model, not elimination. A `∃` becomes new variables. A `∀`
//! becomes a switch that the [`Search`] may turn on. When a model relies on a switch, the `∀` is checked at
//! that model; if it fails there, the disjunct of Cooper's that explains the failure is excluded, and the search
//! goes on. Deeper quantifiers are eliminated outright. Each `∀` has finitely many disjuncts, so this ends.

use rustc_hash::FxHashMap;

use super::formula::{Form, Node, Parts, signature};
use super::search::Search;
use super::{Assignment, Formula, Formulas, Int, Linear, Substitution, Var};
use crate::budget::Stop;

/// `¬∃vars. body`, which must hold when the variable `switch` is 0.
struct Universal {
    switch: Var,
    is_on: Formula,
    vars: Box<[Var]>,
    body: Formula,
}

/// An incremental solver. All of its formulas come from one [`Formulas`]. One that was stopped is not used again.
#[derive(Default)]
pub struct Solver {
    search: Search,
    /// The formulas that the search takes, for those that it does not.
    grounded: FxHashMap<Formula, Formula>,
    /// A term for the remainder of each form by each modulus.
    remainders: FxHashMap<(Form, Int), Linear>,
    universals: Vec<Universal>,
    /// The asserted formulas that had quantifiers, as the search has them.
    roots: Vec<Formula>,
}

/// A model of `formula`, if it has one. The search starts from `hint`.
pub fn satisfy(
    formulas: &mut Formulas,
    mut formula: Formula,
    hint: &Assignment,
) -> Result<Option<Assignment>, Stop> {
    let mut substitution = Substitution::default();
    for equation in formulas.equations(&formulas.conjuncts(formula)) {
        formulas.budget.tick()?;
        substitution.solve(&equation, |_| true);
    }
    if !substitution.is_empty() {
        formula = formulas.substitute(formula, &substitution)?;
    }
    let mut model = if formula == Formula::FALSE {
        None
    } else if formulas.is_plainly_true(formula, hint) {
        Some(hint.clone())
    } else {
        let mut solver = Solver { search: Search::starting_at(hint), ..Solver::default() };
        solver.assert(formulas, formula)?;
        solver.check(formulas, &[])?
    };
    if let Some(model) = &mut model {
        substitution.extend(model);
    }
    Ok(model)
}

impl Solver {
    /// A solver in which `formula` is asserted.
    pub fn with(formulas: &mut Formulas, formula: Formula) -> Result<Solver, Stop> {
        let mut solver = Solver::default();
        solver.assert(formulas, formula)?;
        Ok(solver)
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
                if let Some(lemma) = self.universals[index].refute(formulas, &mut model)? {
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

    /// A formula of bounds and equations alone that implies `formula`, given the definitions and the
    /// universals, and that every model of `formula` can be extended to satisfy.
    fn ground(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<Formula, Stop> {
        if !formulas.is_quantified(formula) && !formulas.has_congruence(formula) {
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
            Node::Congruent(form, class) => {
                let remainder = self.remainder(formulas, form, &class.1)?;
                formulas.eq(&remainder, &class.0.into()).negated_if(negated)
            }
            Node::Exists(vars, body) if negated => {
                let body = formulas.quantifier_free(body)?;
                let switch = formulas.fresh();
                let is_on = formulas.zero(switch.into());
                self.universals.push(Universal { switch, is_on, vars, body });
                is_on
            }
            Node::Exists(vars, body) => {
                let mut renaming = Substitution::default();
                vars.iter().for_each(|var| renaming.define(*var, formulas.fresh().into()));
                let body = formulas.substitute(body, &renaming)?;
                self.ground(formulas, body)?
            }
            Node::True | Node::AtMost(..) | Node::Equal(..) => formula,
        };
        self.grounded.insert(formula, ground);
        Ok(ground)
    }

    /// `form − modulus · q` for a new `q`, asserted to lie in `0..modulus`. The form is never negative.
    fn remainder(&mut self, formulas: &mut Formulas, form: Form, modulus: &Int) -> Result<Linear, Stop> {
        let key = (form, modulus.clone());
        if let Some(known) = self.remainders.get(&key) {
            return Ok(known.clone());
        }
        let quotient = Linear::from(formulas.fresh());
        let remainder = formulas.difference(form, &Int::ZERO).plus_times(&-modulus, &quotient);
        for bound in [formulas.natural(&remainder), formulas.lt(&remainder, &modulus.clone().into())] {
            self.search.assert(formulas, bound)?;
        }
        self.remainders.insert(key, remainder.clone());
        Ok(remainder)
    }
}

impl Universal {
    /// If the universal is false in `model`, a consequence of it that is false there too.
    fn refute(&self, formulas: &mut Formulas, model: &mut Assignment) -> Result<Option<Formula>, Stop> {
        let mut values = Substitution::default();
        for var in formulas.variables(self.body) {
            if self.vars.binary_search(&var).is_err() {
                values.define(var, model.get(var).clone().into());
            }
        }
        let instance = formulas.substitute(self.body, &values)?;
        let Some(witness) = satisfy(formulas, instance, &Assignment::default())? else { return Ok(None) };
        for var in &self.vars {
            model.set(*var, witness.get(*var).clone());
        }
        let mut lemma = Vec::new();
        let disjunct = formulas.disjunct(&self.vars, self.body, model, Some(&mut lemma))?;
        debug_assert!(formulas.is_true(disjunct, model));
        lemma.push(!formulas.and([self.is_on, disjunct]));
        Ok(Some(formulas.and(lemma)))
    }
}
