//! From the solver's formulas back to pure ones.

use super::pure::{Pure, Relation};
use super::term::Term;
use crate::budget::Stop;
use crate::presburger::{Formula, Formulas, Int, Linear, Literal, Shape};

/// A formula of the solver as a reader would write it, with no subtraction.
pub fn written(formulas: &Formulas, formula: Formula) -> Result<Pure, Stop> {
    formulas.budget.tick()?;
    let each =
        |parts: &[Formula]| parts.iter().map(|part| written(formulas, *part)).collect::<Result<Vec<_>, _>>();
    Ok(match formulas.shape(formula) {
        Shape::Constant(value) => Pure::Bool(value),
        Shape::And(parts) => Pure::And(each(&parts)?),
        Shape::Or(parts) => Pure::Or(each(&parts)?),
        Shape::Exists(vars, body) => Pure::Exists(vars, Box::new(written(formulas, body)?)),
        Shape::Forall(vars, body) => Pure::Forall(vars, Box::new(written(formulas, body)?)),
        Shape::Literal(Literal::AtMostZero(term)) if term.constant().is_positive() => {
            balance(&term.plus(-1), Relation::Lt)
        }
        Shape::Literal(Literal::AtMostZero(term)) => balance(&term, Relation::Le),
        Shape::Literal(Literal::Zero(term)) => balance(&term, Relation::Eq),
        Shape::Literal(Literal::NotZero(term)) => balance(&term, Relation::Ne),
        Shape::Literal(Literal::Divides(modulus, term)) => remainder(modulus, &term),
        Shape::Literal(Literal::NotDivides(modulus, term)) => !remainder(modulus, &term),
    })
}

/// `term relation 0`, with what is negative moved to the right.
fn balance(term: &Linear, relation: Relation) -> Pure {
    let positive = term.monomials().iter().filter(|(_, coefficient)| coefficient.is_positive()).cloned();
    let left = Linear::sum(positive, term.constant().clone().max(Int::ZERO));
    let right = &left - term;
    Pure::Compare(left.into(), relation, right.into())
}

fn remainder(modulus: Int, term: &Linear) -> Pure {
    let constant = -term.constant();
    let remainder = Term::from(constant.modulo(&modulus));
    Pure::Remainder(term.plus(constant).into(), modulus, remainder)
}
