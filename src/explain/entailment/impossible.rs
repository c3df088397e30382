//! Why a call cannot happen: the few facts of its Π that clash.

use super::facts::Facts;
use crate::budget::Budget;
use crate::entailment::translation::Call;
use crate::explain::words::{Words, clipped};
use crate::heap::{Pure, simplified, unsat_core};

/// The clashes of one view are given up after this long.
pub const CLASH_SECONDS: f64 = 1.0;
/// Of the calls that are gathered in one line, this many have their clash named.
pub const CLASHES_IN_A_LINE: usize = 6;
/// A clash of more facts ends in a count of the rest.
const FACTS_IN_A_CLASH: usize = 5;

/// Facts of a pruned call that cannot hold together, of which none can be left out. Those that it has added to `parent`
/// come first. There are none if the budget runs out.
pub fn clash(call: &Call, parent: Option<&Call>, budget: &Budget) -> Option<Vec<Pure>> {
    budget.check().ok()?;
    let earlier = &parent.unwrap_or(call).left;
    let added = call.left.pure.since(&earlier.pure).into_iter().map(|conjunct| simplified(&conjunct.pure));
    let known = Facts::new(false).read_all(earlier).into_iter().map(|conjunct| conjunct.pure);
    let facts: Vec<Pure> = added.chain(known).collect();
    let core = unsat_core(&Pure::Bool(true), &facts, call.next_fresh, budget).ok()??;
    Some(core.into_iter().map(|place| facts[place].clone()).collect())
}

/// The clash as a clause: "`b < m` clashes with `a ≤ b` and `m < a`".
pub fn clash_in_words(words: &Words, call: &Call, parent: Option<&Call>, budget: &Budget) -> Option<String> {
    let facts = clash(call, parent, budget)?;
    let mut quoted = facts.iter().map(|fact| format!("`{}`", clipped(words.pure(fact))));
    let first = quoted.next()?;
    let mut others: Vec<String> = quoted.take(FACTS_IN_A_CLASH - 1).collect();
    others
        .extend((facts.len() > FACTS_IN_A_CLASH).then(|| format!("{} more", facts.len() - FACTS_IN_A_CLASH)));
    Some(match others.pop() {
        None => format!("{first} is never true"),
        Some(last) if others.is_empty() => format!("{first} clashes with {last}"),
        Some(last) => format!("{first} clashes with {} and {last}", others.join(", ")),
    })
}
