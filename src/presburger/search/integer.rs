//! From a rational solution of the bounds to an integer one.
//!
//! Branching on a fractional variable usually ends at once, but need not end at all. The Omega test always
//! ends, but can be slow. They take turns with a growing allowance, so the pair is complete, and about as fast
//! as the better one.

use super::clauses::{Conflict, Lit};
use super::omega::{Constraint, Omega};
use super::simplex::{Bound, Side, Simplex};
use crate::budget::{Budget, Stop};
use crate::presburger::{Assignment, Int, Var};

const MAX_BRANCH_DEPTH: usize = 100;

/// Why an attempt found no integer point.
pub enum Failure {
    Conflict(Conflict),
    OutOfFuel,
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Failure::Stopped(stop)
    }
}

impl Simplex {
    fn fractional(&self) -> impl Iterator<Item = Var> + '_ {
        let count = if self.denominator.is_one() { 0 } else { self.variables.len() as u32 };
        (0..count).map(Var).filter(|var| !self.denominator.divides(self.scaled.get(*var)))
    }

    pub fn is_integral(&self) -> bool {
        self.fractional().next().is_none()
    }

    /// Moves from a rational point within the bounds to an integer one, or says which bounds allow none.
    pub fn make_integral(&mut self, budget: &Budget) -> Result<Result<(), Conflict>, Stop> {
        let mut fuel: usize = 6;
        loop {
            let attempt = match self.branch(&mut { fuel }, 0, budget) {
                Err(Failure::OutOfFuel) => self.omega(fuel.saturating_mul(100), budget),
                settled => settled,
            };
            match attempt {
                Ok(()) => return Ok(Ok(())),
                Err(Failure::Conflict(conflict)) => return Ok(Err(conflict)),
                Err(Failure::Stopped(stop)) => return Err(stop),
                Err(Failure::OutOfFuel) => fuel = fuel.saturating_mul(4),
            }
        }
    }

    fn branch(&mut self, fuel: &mut usize, depth: usize, budget: &Budget) -> Result<(), Failure> {
        self.check(budget)?.map_err(Failure::Conflict)?;
        let Some(var) = self.fractional().min_by_key(|var| self.scaled.get(*var)) else { return Ok(()) };
        *fuel = fuel.checked_sub(1).filter(|_| depth < MAX_BRANCH_DEPTH).ok_or(Failure::OutOfFuel)?;
        let (sum, floor) = (self.variables[var.index()].sum, self.value(var));
        let mut conflict = Conflict::new();
        for (side, value) in [(Side::Upper, floor.clone()), (Side::Lower, floor + Int::ONE)] {
            let mark = self.mark();
            let outcome = match self.tighten(sum, side, Bound { value, reason: Lit::TRUE }) {
                Ok(_) => self.branch(fuel, depth + 1, budget),
                Err(conflict) => Err(Failure::Conflict(conflict)),
            };
            self.restore(mark);
            match outcome {
                Err(Failure::Conflict(part)) => conflict.extend(part),
                other => return other,
            }
        }
        conflict.sort_unstable();
        conflict.dedup();
        Err(Failure::Conflict(conflict))
    }

    /// Runs the Omega test on the bounds that the rounded point breaks, adding more until none is broken.
    fn omega(&mut self, fuel: usize, budget: &Budget) -> Result<(), Failure> {
        let mut start = Assignment::default();
        (0..self.variables.len() as u32).map(Var).for_each(|var| start.set(var, self.value(var)));
        let mut omega = Omega { fuel, budget };
        let (mut point, mut constraints) = (start.clone(), Vec::new());
        loop {
            let before = constraints.len();
            for sum in &self.sums {
                let (lower, upper) = (sum.bound(Side::Lower), sum.bound(Side::Upper));
                let value = sum.term.value(&point);
                if lower.is_some_and(|bound| value < bound.value)
                    || upper.is_some_and(|bound| value > bound.value)
                {
                    constraints.extend(lower.map(|b| Constraint::new(sum.term.plus(-&b.value), b.reason)));
                    constraints
                        .extend(upper.map(|b| Constraint::new((-&sum.term).plus(b.value.clone()), b.reason)));
                }
            }
            if constraints.len() == before {
                self.move_to(&point);
                return Ok(());
            }
            point = start.clone();
            omega.solve(constraints.clone(), &mut point)?;
        }
    }
}
