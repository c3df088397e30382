//! Kimura and Tatsuta's procedure: a goal is decomposed into sorted entailments, P translates each into Presburger
//! arithmetic, and the solver decides the result leaf by leaf. It is correct inside the size condition.

mod call;
mod cursor;
mod decompose;
mod elimination;
mod list;
mod orders;
mod step;
mod unfolding;

pub use call::{Call, Conjunct, Member, Pair, Source};
pub use cursor::Cursor;
pub use decompose::{Clash, Sorted};
pub use elimination::{Disjunct, Elimination, Round};
pub use list::List;
pub use orders::{Order, Orders};
pub use step::{Clause, Family, Shortest};
pub use unfolding::{Branches, Node, Unfolding};

use super::{Goal, Outcome, Reason};
use crate::budget::{Budget, Stop};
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
    /// The first leaf that fails, in the order of the sorted entailments and of their calls.
    pub fn failing_leaf(&mut self) -> Result<Option<FailingLeaf>, Stop> {
        let mut orders = self.orders();
        while let Some(order) = self.next_order(&mut orders)? {
            let Order::Kept(order) = order else { continue };
            let sorted = self.sorted(&order)?;
            let mut cursor = Cursor::live(self.root(&sorted)?);
            loop {
                if let Some(state) = self.refute(cursor.node())? {
                    return Ok(Some(FailingLeaf { order, path: cursor.path(), state }));
                }
                if !cursor.advance(self)? {
                    break;
                }
            }
        }
        Ok(None)
    }
}

pub(super) fn decide(goal: Goal, prune: bool, budget: &Budget) -> Result<Outcome, Stop> {
    if let Some(array) = goal.existential_sizes().next() {
        return Ok(Outcome::Unknown(Reason::SizeCondition(array)));
    }
    let leaf = Unfolding::new(goal, prune, budget)?.failing_leaf()?;
    Ok(leaf.map_or(Outcome::Valid, |leaf| Outcome::Invalid(leaf.state)))
}
