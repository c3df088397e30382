//! From a rational solution of the bounds to an integer one.
//!
//! Branching on a fractional variable usually ends at once, but need not end at all. The Omega test always
//! ends, but can be slow. Branching on the directions in which the region is thin copes with large coefficients.
//! They take turns with a growing allowance, so together they are complete, and about as fast as the best one.

use super::clauses::{Conflict, Lit};
use super::fuel::{Failure, Fuel};
use super::omega::{Constraint, Omega};
use super::simplex::{Bound, Side, Simplex};
use crate::budget::{Budget, Stop};
use crate::presburger::{Assignment, Int, Var};

const FIRST_FUEL: usize = 6;
const MAX_BRANCH_DEPTH: usize = 100;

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
        let (mut left, mut thin) = (FIRST_FUEL, Vec::new());
        loop {
            let fuel = |times: usize| Fuel { left: left.saturating_mul(times), budget };
            let mut attempt = self.branch(&[], &mut fuel(1), 0);
            if matches!(attempt, Err(Failure::OutOfFuel)) {
                attempt = self.omega(fuel(100));
            }
            if matches!(attempt, Err(Failure::OutOfFuel)) {
                attempt = self
                    .find_thin(&mut thin, &mut fuel(400))
                    .and_then(|()| self.branch(&thin, &mut fuel(8), 0));
            }
            match attempt {
                Ok(()) => return Ok(Ok(())),
                Err(Failure::Conflict(conflict)) => return Ok(Err(conflict)),
                Err(Failure::Stopped(stop)) => return Err(stop),
                Err(Failure::OutOfFuel) => left = left.saturating_mul(4),
            }
        }
    }

    /// Adds the thin directions around each fractional variable that `thin` has none for.
    fn find_thin(&mut self, thin: &mut Vec<usize>, fuel: &mut Fuel) -> Result<(), Failure> {
        self.check(fuel.budget)?.map_err(Failure::Conflict)?;
        for var in self.fractional().collect::<Vec<_>>() {
            if thin.iter().any(|sum| self.sums[*sum].term.coefficient(var).is_some()) {
                continue;
            }
            for direction in self.thin_directions(var, fuel)? {
                let sum = self
                    .directions
                    .get(&direction)
                    .copied()
                    .unwrap_or_else(|| self.add_sum(direction.clone()));
                self.directions.insert(direction, sum);
                thin.push(sum);
            }
        }
        Ok(())
    }

    /// Branches on the first of the sums `preferred` that is fractional, or else on a variable.
    fn branch(&mut self, preferred: &[usize], fuel: &mut Fuel, depth: usize) -> Result<(), Failure> {
        self.check(fuel.budget)?.map_err(Failure::Conflict)?;
        let Some(var) = self.fractional().min_by_key(|var| self.scaled.get(*var)) else { return Ok(()) };
        if depth == MAX_BRANCH_DEPTH {
            return Err(Failure::OutOfFuel);
        }
        fuel.burn(1)?;
        let scaled = |sum: usize| self.excess(sum, &Int::ZERO);
        let sum = preferred.iter().copied().find(|sum| !self.denominator.divides(&scaled(*sum)));
        let sum = sum.unwrap_or(self.variables[var.index()].sum);
        let floor = scaled(sum).div_floor(&self.denominator);
        let mut conflict = Conflict::new();
        for (side, value) in [(Side::Upper, floor.clone()), (Side::Lower, floor + Int::ONE)] {
            let mark = self.mark();
            let outcome = match self.tighten(sum, side, Bound { value, reason: Lit::TRUE }) {
                Ok(_) => self.branch(preferred, fuel, depth + 1),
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
    fn omega(&mut self, fuel: Fuel) -> Result<(), Failure> {
        let mut start = Assignment::default();
        (0..self.variables.len() as u32).map(Var).for_each(|var| start.set(var, self.value(var)));
        let mut omega = Omega { fuel };
        let (mut point, mut constraints) = (start.clone(), Vec::new());
        loop {
            let before = constraints.len();
            for sum in &self.sums {
                omega.fuel.burn(0)?;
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
