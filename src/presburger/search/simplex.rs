//! Bounds on linear forms, solved over the rationals, with undo.
//!
//! The simplex method of Dutertre and de Moura, storing only what it needs. As many forms as there are variables
//! are *columns*, each with an integer value, and every variable is a row over them:
//! `denominator · x = Σ entry · column`. Any other form is worked out from its few variables when it is needed,
//! so thousands of bounds that hold cost no pivoting. The denominator is the determinant of the columns, which
//! makes each division in a pivot exact; for difference constraints it stays 1.
//!
//! Invariant: a form that breaks one of its bounds is among the suspects.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::clauses::{Conflict, Lit};
use crate::budget::{Budget, Stop, charge};
use crate::presburger::{Assignment, Int, Linear, Var};

/// After this many pivots in one check, Bland's rule takes over, which cannot cycle.
const FREE_PIVOTS: usize = 64;

/// Up to this many rows are added one by one, which is quadratic in their number.
const MERGED_ROWS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

#[derive(Clone, Debug)]
pub struct Bound {
    pub value: Int,
    pub reason: Lit,
}

/// A sum over the simplex's own variables, with its bounds.
pub(super) struct Sum {
    pub term: Linear,
    bounds: [Option<Bound>; 2],
    column: Option<Var>,
    suspect: bool,
}

impl Sum {
    #[inline]
    pub fn is_bounded(&self) -> bool {
        self.bounds.iter().any(Option::is_some)
    }

    #[inline]
    pub fn bound(&self, side: Side) -> Option<&Bound> {
        self.bounds[side as usize].as_ref()
    }
}

pub(super) struct Variable {
    /// Its variables are columns.
    pub row: Linear,
    /// The sum that is this variable alone.
    pub sum: usize,
    pub occurs_in: SmallVec<[u32; 4]>,
}

pub struct Simplex {
    pub(super) sums: Vec<Sum>,
    pub(super) variables: Vec<Variable>,
    /// The sum that each column is.
    pub(super) columns: Vec<usize>,
    column_values: Assignment,
    /// Each variable's value, times the denominator.
    pub(super) scaled: Assignment,
    pub(super) denominator: Int,
    suspects: BinaryHeap<Reverse<u32>>,
    undo: Vec<(usize, Side, Option<Bound>)>,
    /// The sums that were added only to be branched on.
    pub(super) directions: FxHashMap<Linear, usize>,
    /// The variables that moved, as one bit for each residue of their numbers, since this was last cleared.
    pub moved: u128,
}

impl Default for Simplex {
    fn default() -> Self {
        Simplex {
            sums: Vec::with_capacity(32),
            variables: Vec::with_capacity(16),
            columns: Vec::with_capacity(16),
            column_values: Assignment::default(),
            scaled: Assignment::default(),
            denominator: Int::ONE,
            suspects: BinaryHeap::new(),
            undo: Vec::with_capacity(32),
            directions: FxHashMap::default(),
            moved: 0,
        }
    }
}

impl Simplex {
    /// A new variable, at least 0, which starts at `value`.
    pub fn add_variable(&mut self, value: &Int) -> Var {
        let (var, sum) = (Var(self.variables.len() as u32), self.sums.len());
        let row = Linear::from(var).times(&self.denominator);
        self.variables.push(Variable { row, sum, occurs_in: SmallVec::from_slice(&[sum as u32]) });
        self.columns.push(sum);
        self.column_values.set(var, value.clone());
        self.scaled.set(var, value * &self.denominator);
        let natural = Bound { value: Int::ZERO, reason: Lit::TRUE };
        self.sums.push(Sum {
            term: var.into(),
            bounds: [Some(natural), None],
            column: Some(var),
            suspect: false,
        });
        var
    }

    /// The number of a new sum, or of the variable that it is.
    pub fn add_sum(&mut self, term: Linear) -> usize {
        if let Some(var) = term.as_var() {
            return self.variables[var.index()].sum;
        }
        let sum = self.sums.len();
        term.vars().for_each(|var| self.variables[var.index()].occurs_in.push(sum as u32));
        self.sums.push(Sum { term, bounds: [None, None], column: None, suspect: false });
        sum
    }

    /// By how much the sum is above `value` now, times the denominator.
    #[inline]
    pub fn excess(&self, sum: usize, value: &Int) -> Int {
        self.scaled.sum(self.sums[sum].term.monomials()) - value * &self.denominator
    }

    /// The value of a variable, rounded down.
    pub fn value(&self, var: Var) -> Int {
        self.scaled.get(var).div_floor(&self.denominator)
    }

    /// Adds a bound. Returns whether it says anything new.
    pub fn tighten(&mut self, sum: usize, side: Side, bound: Bound) -> Result<bool, Conflict> {
        let (other, beyond): (_, fn(&Int, &Int) -> bool) =
            if side == Side::Lower { (Side::Upper, Int::gt) } else { (Side::Lower, Int::lt) };
        let entry = &mut self.sums[sum];
        if entry.bound(side).is_some_and(|old| !beyond(&bound.value, &old.value)) {
            return Ok(false);
        }
        if let Some(opposite) = entry.bound(other).filter(|opposite| beyond(&bound.value, &opposite.value)) {
            return Err(vec![bound.reason, opposite.reason]);
        }
        self.undo.push((sum, side, entry.bounds[side as usize].replace(bound)));
        self.suspect(sum);
        Ok(true)
    }

    /// A point in time that [`Simplex::restore`] returns to.
    pub fn mark(&self) -> usize {
        self.undo.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for (sum, side, old) in self.undo.drain(mark..).rev() {
            self.sums[sum].bounds[side as usize] = old;
        }
    }

    #[inline]
    fn suspect(&mut self, sum: usize) {
        let entry = &mut self.sums[sum];
        if !entry.suspect && entry.is_bounded() {
            entry.suspect = true;
            self.suspects.push(Reverse(sum as u32));
        }
    }

    fn broken_bound(&self, sum: usize) -> Option<(Side, Bound)> {
        let entry = &self.sums[sum];
        let value = self.scaled.sum(entry.term.monomials());
        let below = entry.bound(Side::Lower).filter(|lower| value < &lower.value * &self.denominator);
        let above = || entry.bound(Side::Upper).filter(|upper| value > &upper.value * &self.denominator);
        below
            .map(|bound| (Side::Lower, bound.clone()))
            .or_else(|| above().map(|bound| (Side::Upper, bound.clone())))
    }

    /// Moves to a point within all the bounds, or says which of them contradict one another.
    pub fn check(&mut self, budget: &Budget) -> Result<Result<(), Conflict>, Stop> {
        let mut pivots = 0;
        while let Some(Reverse(sum)) = self.suspects.pop() {
            let sum = sum as usize;
            self.sums[sum].suspect = false;
            let Some((side, bound)) = self.broken_bound(sum) else {
                if !self.denominator.is_one() {
                    budget.tick()?;
                }
                continue;
            };
            budget.tick()?;
            if let Some(column) = self.sums[sum].column {
                self.column_values.set(column, bound.value);
                charge(self.variables.len() as u64);
                for index in 0..self.variables.len() {
                    if self.variables[index].row.coefficient(column).is_some() {
                        self.refresh(Var(index as u32));
                    }
                }
                continue;
            }
            let row = self.row(sum, budget)?;
            pivots += 1;
            match self.entering_column(&row, side, pivots > FREE_PIVOTS) {
                Ok(column) => self.pivot(sum, &row, column, bound.value, budget)?,
                Err(mut conflict) => {
                    self.suspect(sum);
                    conflict.push(bound.reason);
                    return Ok(Err(conflict));
                }
            }
        }
        Ok(Ok(()))
    }

    /// The sum over the columns, times the denominator.
    fn row(&self, sum: usize, budget: &Budget) -> Result<Linear, Stop> {
        let row_of = |var: &Var| &self.variables[var.index()].row;
        let monomials = self.sums[sum].term.monomials();
        if monomials.len() <= MERGED_ROWS {
            let add = |row: Linear, (var, c): &(Var, Int)| row.try_plus_times(c, row_of(var), budget);
            return monomials.iter().try_fold(Linear::default(), add);
        }
        let mut entries = Vec::new();
        for (var, coefficient) in monomials {
            budget.tick()?;
            entries.extend(row_of(var).try_times(coefficient, budget)?.monomials);
        }
        Ok(Linear::sum(entries, Int::ZERO))
    }

    /// A column that can move so as to mend the broken `side` of `row`; else the bounds that stop them all.
    fn entering_column(&self, row: &Linear, side: Side, bland: bool) -> Result<Var, Conflict> {
        let obstacle = |(column, entry): &(Var, Int)| {
            let rises = entry.is_positive() == (side == Side::Lower);
            let limit = self.sums[self.columns[column.index()]].bound(if rises {
                Side::Upper
            } else {
                Side::Lower
            })?;
            let value = self.column_values.get(*column);
            (if rises { *value >= limit.value } else { *value <= limit.value }).then_some(limit.reason)
        };
        let cost = |(column, entry): &&(Var, Int)| {
            let sum = self.columns[column.index()];
            let constrained = self.sums[sum].bounds.iter().flatten().any(|bound| bound.reason != Lit::TRUE);
            let falls = entry.is_positive() != (side == Side::Lower);
            (if bland { [false; 3] } else { [entry.abs() != self.denominator, constrained, falls] }, sum)
        };
        let free = row.monomials().iter().filter(|entry| obstacle(entry).is_none());
        free.min_by_key(cost)
            .map(|(column, _)| *column)
            .ok_or_else(|| row.monomials().iter().filter_map(obstacle).collect())
    }

    /// Makes `sum`, whose row is `row`, the column in place of `column`, and gives it `value`.
    fn pivot(
        &mut self,
        sum: usize,
        row: &Linear,
        column: Var,
        value: Int,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let pivot = row[column].clone();
        let old = std::mem::replace(&mut self.denominator, pivot.abs());
        let rescale = old != self.denominator;
        // `pivot · (old column) = old · (new column) − the rest of the row`.
        let mut change = Linear::from(column).times(&old).plus_times(&Int::MINUS_ONE, row);
        if pivot.is_negative() {
            change = -&change;
        }
        self.sums[self.columns[column.index()]].column = None;
        self.sums[sum].column = Some(column);
        self.columns[column.index()] = sum;
        self.column_values.set(column, value);
        for index in 0..self.variables.len() {
            let own = &self.variables[index].row;
            let entry = &own[column];
            if entry.is_zero() && !rescale {
                continue;
            }
            budget.tick()?;
            let mut next = match self.denominator.is_one() {
                true => own.try_plus_times(entry, &change, budget)?,
                false => own.try_times(&self.denominator, budget)?.try_plus_times(entry, &change, budget)?,
            };
            if !old.is_one() {
                next = next.try_map(budget, |entry| entry.div_floor(&old))?;
            }
            self.variables[index].row = next;
            self.refresh(Var(index as u32));
        }
        if rescale {
            self.moved = !0;
            (0..self.sums.len()).for_each(|sum| self.suspect(sum));
        }
        charge(self.variables.len() as u64);
        Ok(())
    }

    /// Works out a variable's value from the columns.
    fn refresh(&mut self, var: Var) {
        let value = self.column_values.sum(self.variables[var.index()].row.monomials());
        if value != *self.scaled.get(var) {
            self.scaled.set(var, value);
            self.moved |= 1 << (var.0 % u128::BITS);
            for place in 0..self.variables[var.index()].occurs_in.len() {
                self.suspect(self.variables[var.index()].occurs_in[place] as usize);
            }
        }
    }

    /// Jumps to an integer point.
    pub(super) fn move_to(&mut self, point: &Assignment) {
        for (column, sum) in self.columns.iter().enumerate() {
            self.column_values.set(Var(column as u32), self.sums[*sum].term.value(point));
        }
        (0..self.variables.len()).for_each(|index| self.refresh(Var(index as u32)));
    }
}
