//! Eliminating quantifiers outright: disjuncts are collected until they cover every model.
//!
//! Neither kind of test point is always the better one here. Numerals take a disjunct for each remainder. Quotients
//! take few, but each is one more variable for the quantifier that binds its dividend. So the two take [`Turns`].

use rustc_hash::FxHashMap;

use super::formula::{Node, Parts};
use super::ground::Ground;
use super::{Formula, Formulas, Quotients, Var};
use crate::budget::Stop;

/// The work that the first turn may take, which is a few milliseconds.
const FIRST_TURN: u64 = 1 << 20;

/// The kind of test point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Points {
    #[default]
    Quotients,
    Numerals,
}

/// How many attempts have run out of their allowance. It doubles once both kinds of test point have had it.
#[derive(Default)]
pub(super) struct Turns(u32);

impl Turns {
    /// The result of the first attempt that ends within its allowance.
    pub fn take<T>(
        &mut self,
        formulas: &mut Formulas,
        mut attempt: impl FnMut(&mut Formulas, Points) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        loop {
            let allowance = formulas.budget.for_work(FIRST_TURN << (self.0 / 2).min(40));
            let whole = std::mem::replace(&mut formulas.budget, allowance);
            let result = attempt(formulas, [Points::Quotients, Points::Numerals][self.0 as usize % 2]);
            formulas.budget = whole;
            match result {
                Err(Stop::Time) => formulas.budget.check()?,
                settled => return settled,
            }
            self.0 += 1;
        }
    }
}

#[derive(Default)]
pub(super) struct Eliminator {
    pub points: Points,
    pub quotients: Quotients,
    done: FxHashMap<Formula, Formula>,
}

impl Eliminator {
    pub fn new(points: Points) -> Eliminator {
        Eliminator { points, ..Eliminator::default() }
    }

    /// A formula without quantifiers that is equivalent, given the quotients. It works from the inside out.
    pub fn eliminate(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<Formula, Stop> {
        if !formulas.is_quantified(formula) {
            return Ok(formula);
        }
        formulas.budget.tick()?;
        let positive = formula.positive();
        let result = match (self.done.get(&positive), formulas.node(positive).clone()) {
            (Some(known), _) => *known,
            (None, Node::Exists(vars, body)) if formulas.is_quantified(body) => {
                let flat = self.flatten(formulas, &vars, body)?;
                self.eliminate(formulas, flat)?
            }
            (None, Node::Exists(vars, body)) => match self.only_instance(formulas, &vars, body)? {
                Some(instance) => instance,
                None => self.cover(formulas, &vars, body)?,
            },
            (None, _) => {
                let parts = formulas.conjuncts(positive);
                let parts =
                    parts.iter().map(|part| self.eliminate(formulas, *part)).collect::<Result<Parts, _>>()?;
                formulas.and(parts)
            }
        };
        self.done.insert(positive, result);
        Ok(result.negated_if(formula.is_negated()))
    }

    /// `∃vars. body`, with no quantifier inside another.
    pub fn flatten(&mut self, formulas: &mut Formulas, vars: &[Var], body: Formula) -> Result<Formula, Stop> {
        let body = self.eliminate(formulas, body)?;
        let (more, body) = self.quotients.localise(formulas, vars, body)?;
        let vars: Vec<Var> = vars.iter().copied().chain(more.iter().map(|quotient| quotient.var)).collect();
        formulas.exists(&vars, body)
    }

    /// `∃vars. body` as the body at terms, if the variables are functions of the others, as a remainder is.
    pub fn only_instance(
        &mut self,
        formulas: &mut Formulas,
        vars: &[Var],
        body: Formula,
    ) -> Result<Option<Formula>, Stop> {
        if self.points == Points::Numerals {
            return Ok(None);
        }
        let terms = formulas.forced(vars, body, &mut self.quotients)?;
        terms.map(|terms| formulas.substitute(body, &terms)).transpose()
    }

    /// `∃vars. body` as a disjunction, with a disjunct for each model of `body` that the earlier ones leave out.
    fn cover(&mut self, formulas: &mut Formulas, vars: &[Var], body: Formula) -> Result<Formula, Stop> {
        let (mut solver, mut disjuncts, mut asserted) = (Ground::default(), Parts::new(), body);
        loop {
            solver.define(formulas, &self.quotients, asserted)?;
            solver.assert(formulas, asserted)?;
            let Some(mut model) = solver.check(formulas, &[])? else { return Ok(formulas.or(disjuncts)) };
            let disjunct = match self.points {
                Points::Numerals => formulas.disjunct(vars, body, &model)?,
                Points::Quotients => {
                    let terms = formulas.project(vars, body, &mut model, &mut self.quotients)?;
                    formulas.substitute(body, &terms)?
                }
            };
            debug_assert!(formulas.is_true(disjunct, &model));
            disjuncts.push(disjunct);
            asserted = !disjunct;
        }
    }
}

impl Formulas {
    /// An equivalent formula without quantifiers, in the same variables.
    pub fn quantifier_free(&mut self, formula: Formula) -> Result<Formula, Stop> {
        Eliminator::new(Points::Numerals).eliminate(self, formula)
    }
}
