//! Simplifying as one would by hand. No solver is asked: a fact is worked out if it is about numbers alone, and is
//! compared with the facts around it that bound the same sum of variables.

use crate::budget::Stop;
use crate::heap::{Logic, Lowered, Pure};
use crate::presburger::{Formula, Formulas, Shape};

/// A pass can bring facts together that the next one then compares.
const MOST_PASSES: usize = 4;

/// An equivalent of a formula without quantifiers.
pub fn simplified(logic: &mut Lowered, pure: &Pure) -> Result<Formula, Stop> {
    let mut formula = logic.pure(pure)?;
    for _ in 0..MOST_PASSES {
        let simpler = given(&mut logic.formulas, Formula::TRUE, formula)?;
        if std::mem::replace(&mut formula, simpler) == simpler {
            break;
        }
    }
    Ok(formula)
}

/// A formula that is equivalent to `formula` wherever the conjunction of literals `known` holds.
fn given(formulas: &mut Formulas, known: Formula, formula: Formula) -> Result<Formula, Stop> {
    formulas.budget.tick()?;
    Ok(match formulas.shape(formula) {
        Shape::Or(_) => !given(formulas, known, !formula)?,
        Shape::And(parts) => {
            let (mut literals, mut others): (Vec<_>, Vec<_>) =
                parts.into_iter().partition(|part| matches!(formulas.shape(*part), Shape::Literal(_)));
            let inside = formulas.and(literals.iter().copied().chain([known]));
            if inside == Formula::FALSE {
                return Ok(inside);
            }
            for (parts, known) in [(&mut literals, known), (&mut others, inside)] {
                for part in parts {
                    *part = given(formulas, known, *part)?;
                }
            }
            formulas.and(literals.into_iter().chain(others))
        }
        _ if formulas.and([known, formula]) == Formula::FALSE => Formula::FALSE,
        _ if formulas.and([known, !formula]) == Formula::FALSE => Formula::TRUE,
        _ => formula,
    })
}
