//! The direct method's three conditions, as they are shown and exported.

use super::contents::Contents;
use super::incomplete::spell_out;
use crate::budget::{Budget, Stop};
use crate::entailment::footprint::{disjoint, same_addresses, spans, stands};
use crate::entailment::goal::Goal;
use crate::heap::{Pure, Written};
use crate::presburger::{Linear, Var};

/// The method's question about one goal, as it is shown and exported.
pub struct Encoding {
    pub contents: Contents,
    /// That the antecedent holds, and that equal addresses hold equal values.
    pub antecedent: Pure,
    /// One for each succedent of the goal.
    pub succedents: Vec<Conditions>,
}

/// What it takes for a succedent to hold.
pub struct Conditions {
    pub exists: Vec<Var>,
    /// Its pure part holds, and its atoms are satisfiable and pairwise disjoint.
    pub well_formed: Pure,
    /// Its addresses are exactly the antecedent's.
    pub addresses: Pure,
    /// Each of its cells holds what the heap holds there.
    pub values: Pure,
}

impl Encoding {
    /// The encoding before any solving. Where the cells are not simple, small arrays are spelled out.
    pub fn new(goal: &Goal, budget: &Budget) -> Result<Encoding, Stop> {
        let mut contents = Contents::new(goal);
        if !contents.is_exact() {
            spell_out(goal, &mut contents, budget)?;
        }
        let logic = &mut Written(budget);
        let left = spans(&goal.atoms, Linear::clone);
        let parts = [
            stands(logic, &goal.pure, goal.all_atoms())?,
            disjoint(logic, &spans(goal.all_atoms(), Linear::clone))?,
        ];
        let antecedent = Pure::all(parts.into_iter().chain([contents.consistent(logic, 0)?]));
        let conditions = goal.succedents.iter().zip(&contents.kinds).map(|(succedent, kinds)| {
            let right = spans(&succedent.atoms, Linear::clone);
            Ok(Conditions {
                exists: succedent.exists.clone(),
                well_formed: Pure::all([
                    stands(logic, &succedent.pure, &succedent.atoms)?,
                    disjoint(logic, &right)?,
                ]),
                addresses: same_addresses(logic, &left, &right)?,
                values: contents.values(logic, succedent, kinds)?,
            })
        });
        Ok(Encoding { antecedent, succedents: conditions.collect::<Result<_, Stop>>()?, contents })
    }

    /// The formula whose models are countermodels.
    pub fn formula(&self) -> Pure {
        let fails = self.succedents.iter().map(|conditions| {
            let parts = [&conditions.well_formed, &conditions.addresses, &conditions.values];
            !Pure::all(parts.map(Pure::clone)).closed_over(&conditions.exists)
        });
        Pure::all([self.antecedent.clone()].into_iter().chain(fails))
    }
}
