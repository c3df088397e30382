//! An entailment as a question to an SMT solver, and that solver's model as a countermodel.

use super::smtlib::{Printer, Smt, assignment};
use crate::budget::{Budget, Stop};
use crate::entailment::direct::{self, Encoding};
use crate::entailment::translation::{Conjunct, Cursor, Order, Unfolding};
use crate::entailment::{Goal, Method, Reason, Strategy, Verdict, method_for};
use crate::heap::{Entailment, Pure};
use crate::kernel::Refuted;
use crate::presburger::Int;

/// A script whose models stand for countermodels.
pub struct Query {
    pub script: Smt,
    /// The method whose formula it is.
    pub method: Method,
    /// Why `unsat` does not mean valid, if it does not.
    pub caveat: Option<Reason>,
}

impl Query {
    pub fn new(entailment: &Entailment, strategy: Strategy, budget: &Budget) -> Result<Query, Stop> {
        let method = method_for(entailment, strategy, budget)?;
        let (mut printer, mut caveat) = (Printer::new(&entailment.names, budget), None);
        let several = entailment.antecedents.len() != 1;
        printer.text += if several { "(or false" } else { "" };
        for antecedent in 0..entailment.antecedents.len() {
            let goal = Goal::new(entailment, antecedent, strategy.frame, budget)?;
            printer.text += if several { "\n" } else { "" };
            if method == Method::Translation {
                caveat = caveat.or(goal.existential_sizes().next().map(Reason::SizeCondition));
                negated_translation(&mut printer, Unfolding::new(goal, strategy.prune, budget)?)?;
            } else {
                let encoding = Encoding::new(&goal, budget)?;
                caveat = caveat.or(direct::obstacle(&goal, &encoding.contents).map(Reason::CellNotSimple));
                printer.pure(&encoding.formula())?;
            }
        }
        printer.text += if several { ")" } else { "" };
        Ok(Query { script: printer.finish(), method, caveat })
    }
}

/// Prints the negation of the conjunction of all leaves, nested as the calls are, so that each conjunct of Π
/// stands once. A pruned call stands as `¬Π`, which implies it, so the other solver checks that pruning too.
fn negated_translation(printer: &mut Printer, mut unfolding: Unfolding) -> Result<(), Stop> {
    let conjunction =
        |conjuncts: Vec<&Conjunct>| Pure::all(conjuncts.into_iter().map(|conjunct| conjunct.pure.clone()));
    printer.text += "(and ";
    printer.pure(&conjunction(unfolding.premises().oldest_first()))?;
    printer.text += " (or false";
    let mut orders = unfolding.orders();
    while let Some(order) = unfolding.next_order(&mut orders)? {
        let Order::Kept(order) = order else { continue };
        let sorted = unfolding.sorted(&order)?;
        let mut cursor = Cursor::new(unfolding.root(&sorted)?);
        // The depths of the calls whose brackets are still open.
        let mut open: Vec<usize> = Vec::new();
        loop {
            let (node, depth) = (cursor.node(), cursor.depth());
            while open.pop_if(|other| *other >= depth).is_some() {
                printer.text += "))";
            }
            let before = cursor.parent().map_or(unfolding.premises(), |parent| &parent.call.left.pure);
            let guard = conjunction(node.call.left.pure.since(before));
            if node.is_pruned() || node.call.clause().is_leaf() {
                let fails =
                    if node.is_pruned() { Pure::Bool(true) } else { !node.call.conclusion(&unfolding.goal) };
                printer.text += "\n ";
                printer.pure(&Pure::all([guard, fails]))?;
            } else if guard != Pure::Bool(true) {
                printer.text += "\n (and ";
                printer.pure(&guard)?;
                printer.text += " (or false";
                open.push(depth);
            }
            if !cursor.advance(&mut unfolding)? {
                break;
            }
        }
        printer.text += &"))".repeat(open.len());
    }
    printer.text += "))";
    Ok(())
}

/// The verdict that a model of [`Query::new`]'s script supports, given the value of each symbol. It is `invalid`
/// only if the evaluator confirms the countermodel.
pub fn countermodel<'a>(
    entailment: &Entailment,
    strategy: Strategy,
    model: impl IntoIterator<Item = (&'a str, Int)>,
    budget: &Budget,
) -> Result<Verdict, Stop> {
    let store = assignment(&entailment.names, model);
    let method = method_for(entailment, strategy, budget)?;
    for antecedent in 0..entailment.antecedents.len() {
        let goal = Goal::new(entailment, antecedent, strategy.frame, budget)?;
        let state = if method == Method::Translation {
            Unfolding::new(goal, strategy.prune, budget)?.state_at(&store)?
        } else {
            Some(Encoding::new(&goal, budget)?.contents.state(&goal, store.clone()))
        };
        if let Some(state) = state
            && let Some(refuted) = Refuted::confirm(entailment, antecedent, state, budget)?
        {
            return Ok(Verdict::Invalid(refuted));
        }
    }
    Ok(Verdict::Unknown(Reason::Unconfirmed))
}
