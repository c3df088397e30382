//! A fact as a reader would write it. It is equivalent over the naturals, and no solver is asked.

use super::pure::{Pure, Relation};
use super::term::Term;
use crate::presburger::{Int, Linear};

/// A comparison, in the one form that all its spellings share.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Normal {
    AtMostZero(Linear),
    Zero(Linear),
    NotZero(Linear),
}

impl Normal {
    pub fn new(left: &Linear, relation: Relation, right: &Linear) -> Normal {
        let difference = left - right;
        let unsigned = || match difference.monomials().first() {
            Some((_, coefficient)) if coefficient.is_negative() => -&difference,
            _ => difference.clone(),
        };
        match relation {
            Relation::Eq => Normal::Zero(unsigned()),
            Relation::Ne => Normal::NotZero(unsigned()),
            Relation::Le => Normal::AtMostZero(difference),
            Relation::Lt => Normal::AtMostZero(difference.plus(1)),
            Relation::Ge => Normal::AtMostZero(-&difference),
            Relation::Gt => Normal::AtMostZero((-&difference).plus(1)),
        }
    }

    /// Whether it holds, given a test for terms that are at most 0.
    pub fn follows(&self, at_most_zero: impl Fn(&Linear) -> bool) -> bool {
        match self {
            Normal::AtMostZero(term) => at_most_zero(term),
            Normal::Zero(term) => at_most_zero(term) && at_most_zero(&-term),
            Normal::NotZero(term) => at_most_zero(&term.plus(1)) || at_most_zero(&(-term).plus(1)),
        }
    }
}

pub fn is_never_positive(term: &Linear) -> bool {
    !term.constant().is_positive() && term.monomials().iter().all(|(_, factor)| factor.is_negative())
}

fn opposite(relation: Relation) -> Relation {
    match relation {
        Relation::Eq => Relation::Ne,
        Relation::Ne => Relation::Eq,
        Relation::Lt => Relation::Ge,
        Relation::Le => Relation::Gt,
        Relation::Gt => Relation::Le,
        Relation::Ge => Relation::Lt,
    }
}

/// The summands of a term that are positive.
fn positive_part(term: &Linear) -> Linear {
    let monomials = term.monomials().iter().filter(|(_, factor)| factor.is_positive()).cloned();
    Linear::sum(monomials, term.constant().clone().max(Int::ZERO))
}

/// The comparison with nothing subtracted and nothing on both sides. `m + 1 ≤ b` becomes `m < b`.
fn balanced(left: &Term, relation: Relation, right: &Term) -> Pure {
    let always = |relation| Normal::new(left, relation, right).follows(is_never_positive);
    if always(relation) || always(opposite(relation)) {
        return Pure::Bool(always(relation));
    }
    let difference = left.linear() - right.linear();
    let signs = || difference.monomials().iter().map(|(_, factor)| factor.is_positive());
    let is_between_variables = signs().any(|sign| sign) && signs().any(|sign| !sign);
    let (relation, difference) = match (relation, difference.constant().to_i64()) {
        _ if !is_between_variables => (relation, difference),
        (Relation::Le, Some(1)) => (Relation::Lt, difference.plus(-1)),
        (Relation::Lt, Some(-1)) => (Relation::Le, difference.plus(1)),
        (Relation::Ge, Some(-1)) => (Relation::Gt, difference.plus(1)),
        (Relation::Gt, Some(1)) => (Relation::Ge, difference.plus(-1)),
        _ => (relation, difference),
    };
    let spelled =
        |side: Linear, given: &Term| if side == *given.linear() { given.clone() } else { side.into() };
    let (above, below) = (positive_part(&difference), positive_part(&-&difference));
    Pure::Compare(spelled(above, left), relation, spelled(below, right))
}

fn reduced(pure: &Pure) -> Pure {
    match pure {
        Pure::Compare(left, relation, right) => balanced(left, *relation, right),
        Pure::Bool(_) | Pure::Remainder(..) => pure.clone(),
        Pure::Not(body) => match reduced(body) {
            Pure::Compare(left, relation, right) => Pure::Compare(left, opposite(relation), right),
            other => !other,
        },
        Pure::And(parts) => Pure::all(parts.iter().map(reduced)),
        Pure::Or(parts) => Pure::any(parts.iter().map(reduced)),
        Pure::Implies(premise, conclusion) => match (reduced(premise), reduced(conclusion)) {
            (premise @ Pure::Bool(_), conclusion) | (premise, conclusion @ Pure::Bool(_)) => {
                Pure::any([!premise, conclusion])
            }
            (premise, conclusion) => Pure::Implies(Box::new(premise), Box::new(conclusion)),
        },
        Pure::Exists(vars, body) => reduced(body).closed_over(vars),
        Pure::Forall(vars, body) => match reduced(body) {
            constant @ Pure::Bool(_) => constant,
            body => Pure::Forall(vars.clone(), Box::new(body)),
        },
    }
}

/// One fact on its own. A false one stays as it is, since `1 = 5` says more than `false`.
pub fn simplified(pure: &Pure) -> Pure {
    match reduced(pure) {
        Pure::Bool(false) => pure.clone(),
        other => other,
    }
}
