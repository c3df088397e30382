//! The allowance of one attempt to find an integer point.

use super::clauses::Conflict;
use crate::budget::{Budget, Stop};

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

pub struct Fuel<'a> {
    pub left: usize,
    pub budget: &'a Budget,
}

impl Fuel<'_> {
    /// Takes from the allowance, and ticks the budget.
    pub fn burn(&mut self, amount: usize) -> Result<(), Failure> {
        self.left = self.left.checked_sub(amount).ok_or(Failure::OutOfFuel)?;
        Ok(self.budget.tick()?)
    }
}
