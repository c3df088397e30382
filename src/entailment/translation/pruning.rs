//! The orders of a goal's atoms that the pruning U keeps, and why it drops the others.

use super::decompose::{Sorted, leads};
use super::orders::{Order, Orders};
use super::unfolding::Unfolding;
use crate::budget::Stop;
use crate::heap::Logic;

/// What a dropped succedent cannot have in common with the sorted antecedent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    /// Its pure part contradicts the antecedent, or its atoms are unsatisfiable or overlap.
    Pure,
    /// It cannot have the same addresses.
    Addresses,
    /// One of its cells would have to hold two values.
    Values,
    /// Its atoms cannot come in this order.
    Order,
}

impl Unfolding {
    /// The start of the enumeration of the antecedent's orders.
    pub fn orders(&self) -> Orders {
        Orders::new(&self.goal.atoms)
    }

    /// The antecedent's next order, or the next prefix that U drops.
    pub fn next_order(&mut self, orders: &mut Orders) -> Result<Option<Order>, Stop> {
        orders.next(|prefix, rest| {
            self.oracle.logic.budget().tick()?;
            let Some(tests) = &self.tests else { return Ok(true) };
            let leads = leads(&mut self.oracle.logic, &self.goal.atoms, prefix, rest)?;
            Ok(self.oracle.model(&[tests.antecedent, leads])?.is_some())
        })
    }

    /// The sorted entailment for an order of the antecedent.
    pub fn sorted(&mut self, order: &[usize]) -> Result<Sorted, Stop> {
        let mut sorted = Sorted { order: order.to_vec(), kept: Vec::new(), dropped: Vec::new() };
        let left = leads(&mut self.oracle.logic, &self.goal.atoms, order, &[])?;
        for (index, succedent) in self.goal.succedents.iter().enumerate() {
            let mut possible = |prefix: &[usize], rest: &[usize]| {
                self.oracle.logic.budget().tick()?;
                let Some(tests) = &self.tests else { return Ok(true) };
                let right = leads(&mut self.oracle.logic, &succedent.atoms, prefix, rest)?;
                let [pure, addresses, values] = tests.succedents[index];
                Ok(self.oracle.model(&[tests.antecedent, left, pure, addresses, values, right])?.is_some())
            };
            let mut orders = Orders::new(&succedent.atoms);
            while let Some(order) = orders.next(&mut possible)? {
                match order {
                    Order::Kept(order) => sorted.kept.push((index, order)),
                    Order::Dropped(prefix) => sorted.dropped.push((index, prefix)),
                }
            }
        }
        Ok(sorted)
    }

    /// Why U dropped orders of a succedent from the sorted entailment for `order`.
    pub fn clash(&mut self, order: &[usize], succedent: usize) -> Result<Clash, Stop> {
        let Some(tests) = &self.tests else { return Ok(Clash::Order) };
        let mut together =
            vec![tests.antecedent, leads(&mut self.oracle.logic, &self.goal.atoms, order, &[])?];
        for (test, clash) in
            tests.succedents[succedent].into_iter().zip([Clash::Pure, Clash::Addresses, Clash::Values])
        {
            together.push(test);
            if self.oracle.model(&together)?.is_none() {
                return Ok(clash);
            }
        }
        Ok(Clash::Order)
    }
}
