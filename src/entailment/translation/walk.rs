//! Visiting every leaf of P: to find one that fails, or else the witnesses by which each holds.

use super::{Cursor, Order, Unfolding};
use crate::budget::{Budget, Stop};
use crate::entailment::draft::{Draft, Locals};
use crate::entailment::goal::Goal;
use crate::entailment::verdict::{Outcome, Reason};
use crate::heap::State;
use crate::presburger::Int;

/// A leaf whose formula is not valid.
pub struct FailingLeaf {
    /// The order of the antecedent in its sorted entailment.
    pub order: Vec<usize>,
    /// The cases that lead to it.
    pub path: Vec<Int>,
    pub state: State,
}

impl Unfolding {
    /// The first thing that `visit` finds at a live call, in the order of the sorted entailments and of their calls.
    fn find<T>(
        &mut self,
        mut visit: impl FnMut(&mut Unfolding, &[usize], &Cursor) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let mut orders = self.orders();
        while let Some(order) = self.next_order(&mut orders)? {
            let Order::Kept(order) = order else { continue };
            let sorted = self.sorted(&order)?;
            let mut cursor = Cursor::live(self.root(&sorted)?);
            loop {
                if let Some(found) = visit(self, &order, &cursor)? {
                    return Ok(Some(found));
                }
                if !cursor.advance(self)? {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// The first leaf that fails.
    pub fn failing_leaf(&mut self) -> Result<Option<FailingLeaf>, Stop> {
        self.find(|unfolding, order, cursor| {
            let state = unfolding.refute(cursor.node())?;
            Ok(state.map(|state| FailingLeaf { order: order.to_vec(), path: cursor.path(), state }))
        })
    }
}

pub fn decide(goal: &Goal, prune: bool, budget: &Budget) -> Result<Outcome, Stop> {
    if let Some(array) = goal.existential_sizes().next() {
        return Ok(Outcome::Unknown(Reason::SizeCondition(array)));
    }
    let leaf = Unfolding::new(goal.clone(), prune, budget)?.failing_leaf()?;
    Ok(leaf.map_or(Outcome::Valid, |leaf| Outcome::Invalid(leaf.state)))
}

/// Adds the instances by which the leaves of a valid goal hold.
pub fn prove(goal: &Goal, prune: bool, draft: &mut Draft, budget: &Budget) -> Result<(), Stop> {
    if draft.add_forced(budget)? {
        return Ok(());
    }
    Unfolding::new(goal.clone(), prune, budget)?.find(|unfolding, _, cursor| {
        let call = &cursor.node().call;
        let Some(found) = unfolding.witnesses(cursor.node())? else { return Ok(None::<()>) };
        let opened: Vec<_> = call.opened.iter().cloned().collect();
        for (place, terms) in &found.choices {
            let succedent = &goal.succedents[call.right[*place].succedent];
            draft.add(succedent, terms, Locals { contents: &opened, quotients: &found.quotients }, budget)?;
        }
        Ok(None)
    })?;
    Ok(())
}
