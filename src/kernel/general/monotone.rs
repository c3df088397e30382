//! Every connective is monotone, or else antitone, in each operand. So two assertions of one shape can be compared part
//! by part, with no arithmetic.

use crate::budget::{Budget, Stop};
use crate::heap::{Assertion, Pure, Relation, Sequent};
use crate::presburger::Substitution;

/// Whether the succedent is the antecedent with some parts weakened, once the antecedent's equations are put in.
pub fn is_weakening(sequent: &Sequent, budget: &Budget) -> Result<bool, Stop> {
    let (mut equations, mut facts) = (Substitution::default(), Vec::new());
    let mut pending = vec![&sequent.antecedent];
    while let Some(conjunct) = pending.pop() {
        budget.tick()?;
        match conjunct {
            Assertion::And(parts) => pending.extend(parts),
            Assertion::Pure(fact) => facts.push(fact),
            _ => {}
        }
    }
    while let Some(fact) = facts.pop() {
        budget.tick()?;
        match fact {
            Pure::And(parts) => facts.extend(parts),
            Pure::Compare(left, Relation::Eq, right) => _ = equations.equate(left, right, |_| true),
            _ => {}
        }
    }
    let mut sides = [sequent.antecedent.clone(), sequent.succedent.clone()];
    sides.iter_mut().for_each(|side| side.substitute(&equations));
    implies(&sides[0], &sides[1], budget)
}

/// True only if `right` holds in each state in which `left` does.
fn implies(left: &Assertion, right: &Assertion, budget: &Budget) -> Result<bool, Stop> {
    use Assertion::{And, Implies, Not, Or, Star, Wand};
    budget.tick()?;
    // Whether the answer for some pair is `wanted`.
    let some = |wanted: bool, pairs: &mut dyn Iterator<Item = (&Assertion, &Assertion)>| {
        for (left, right) in pairs {
            if implies(left, right, budget)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    };
    Ok(match (left, right) {
        (_, Assertion::Pure(Pure::Bool(true))) | (Assertion::Pure(Pure::Bool(false)), _) => true,
        (Or(parts), _) => !some(false, &mut parts.iter().map(|part| (part, right)))?,
        (_, And(parts)) => !some(false, &mut parts.iter().map(|part| (left, part)))?,
        (_, Or(parts)) if some(true, &mut parts.iter().map(|part| (left, part)))? => true,
        (And(parts), _) => some(true, &mut parts.iter().map(|part| (part, right)))?,
        (Star(own), Star(others)) => own.len() == others.len() && !some(false, &mut own.iter().zip(others))?,
        (Not(own), Not(other)) => implies(other, own, budget)?,
        (Wand(given, got), Wand(other_given, other_got))
        | (Implies(given, got), Implies(other_given, other_got)) => {
            implies(other_given, given, budget)? && implies(got, other_got, budget)?
        }
        _ => left == right,
    })
}
