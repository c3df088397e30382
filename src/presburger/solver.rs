//! Satisfiability of any Presburger formula, with a model.
//!
//! A [`Refiner`] does the work. Where a quantifier stands inside another, it has a choice of test points for
//! eliminating the inner one, and is started afresh with each kind in turn until one is done within its allowance.

use super::eliminate::{Points, Turns};
use super::ground::after_equations;
use super::refine::Refiner;
use super::{Assignment, Formula, Formulas};
use crate::budget::Stop;

/// An incremental solver. All of its formulas come from one [`Formulas`]. One that was stopped is not used again.
pub struct Solver {
    refiner: Refiner,
    hint: Assignment,
    asserted: Vec<Formula>,
    /// How many of those the refiner has been given.
    given: usize,
    is_nested: bool,
    turns: Turns,
}

impl Default for Solver {
    fn default() -> Self {
        Solver::starting_at(&Assignment::default())
    }
}

/// A model of `formula`, if it has one. The search starts from `hint`.
pub fn satisfy(
    formulas: &mut Formulas,
    formula: Formula,
    hint: &Assignment,
) -> Result<Option<Assignment>, Stop> {
    after_equations(formulas, formula, hint, |formulas, formula| {
        let mut solver = Solver::starting_at(hint);
        solver.assert(formulas, formula)?;
        solver.check(formulas, &[])
    })
}

impl Solver {
    /// A solver whose search starts from `hint`.
    pub fn starting_at(hint: &Assignment) -> Solver {
        Solver {
            refiner: Refiner::new(hint, Points::default()),
            hint: hint.clone(),
            asserted: Vec::new(),
            given: 0,
            is_nested: false,
            turns: Turns::default(),
        }
    }

    /// A solver in which `formula` is asserted.
    pub fn with(formulas: &mut Formulas, formula: Formula) -> Result<Solver, Stop> {
        let mut solver = Solver::default();
        solver.assert(formulas, formula)?;
        Ok(solver)
    }

    /// Adds a formula that every later model satisfies.
    pub fn assert(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<(), Stop> {
        self.is_nested |= formulas.is_nested(formula);
        self.asserted.push(formula);
        formulas.budget.tick()
    }

    /// A model of what was asserted and of the `assumptions`, which hold for this call alone.
    pub fn check(
        &mut self,
        formulas: &mut Formulas,
        assumptions: &[Formula],
    ) -> Result<Option<Assignment>, Stop> {
        self.is_nested |= assumptions.iter().any(|formula| formulas.is_nested(*formula));
        let mut attempt = |formulas: &mut Formulas, points| {
            if self.refiner.points() != points {
                (self.refiner, self.given) = (Refiner::new(&self.hint, points), 0);
            }
            for formula in &self.asserted[self.given..] {
                self.refiner.assert(formulas, *formula)?;
            }
            self.given = self.asserted.len();
            self.refiner.check(formulas, assumptions)
        };
        if self.is_nested { self.turns.take(formulas, attempt) } else { attempt(formulas, Points::default()) }
    }
}
