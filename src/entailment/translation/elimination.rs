//! Cooper's elimination of a leaf's variables, one at a time, for a reader to follow.
//!
//! The leaf `∀x. Π → ⋁ ∃yᵢ. Πᵢ` is valid when its negation `∃x. Π ∧ ¬⋁ ∃yᵢ. Πᵢ` is false. The `yᵢ` go first, and
//! then the `x`, which leaves true or false. The decision uses the same test points, but seeks a model of the
//! outer block where this eliminates it.

use super::Call;
use crate::budget::{Budget, Stop};
use crate::entailment::Goal;
use crate::heap::{Logic, Lowered, Pure, Relation, Term};
use crate::presburger::{Formula, Formulas, Int, Linear, Literal, Shape, TestPoint, Var};

/// The formula at one test point.
pub struct Disjunct {
    pub point: TestPoint,
    pub formula: Pure,
}

/// `∃var. before` is equivalent to `after`, the disjunction of the `disjuncts`. The other test points of
/// Cooper's theorem add nothing to it.
pub struct Round {
    /// The number of the member of S whose existential this is; `None` for a variable of the outer block.
    pub member: Option<usize>,
    pub var: Var,
    pub before: Pure,
    pub disjuncts: Vec<Disjunct>,
    pub after: Pure,
}

pub struct Elimination {
    pub rounds: Vec<Round>,
    /// Whether the leaf is valid; or why the rounds end early.
    pub outcome: Result<bool, Stop>,
}

impl Elimination {
    /// The rounds for a leaf, as far as the budget reaches.
    pub fn of(leaf: &Call, goal: &Goal, budget: &Budget) -> Elimination {
        let mut elimination = Elimination { rounds: Vec::new(), outcome: Err(Stop::Time) };
        elimination.outcome = elimination.run(leaf, goal, &mut Lowered::new(leaf.next_fresh, budget));
        elimination
    }

    fn run(&mut self, leaf: &Call, goal: &Goal, logic: &mut Lowered) -> Result<bool, Stop> {
        let mut parts = vec![logic.pure(&leaf.left.conjunction())?];
        for member in &leaf.right {
            let body = logic.pure(&member.pair.conjunction())?;
            let vars = &goal.succedents[member.succedent].exists;
            parts.push(!self.eliminate(
                &mut logic.formulas,
                Some(member.number),
                |var| vars.contains(&var),
                body,
            )?);
        }
        let negation = logic.and(parts);
        Ok(self.eliminate(&mut logic.formulas, None, |_| true, negation)? == Formula::FALSE)
    }

    fn eliminate(
        &mut self,
        formulas: &mut Formulas,
        member: Option<usize>,
        wanted: impl Fn(Var) -> bool,
        body: Formula,
    ) -> Result<Formula, Stop> {
        let mut body = formulas.quantifier_free(body)?;
        while let Some(var) = formulas.variables(body).into_iter().rfind(|var| wanted(*var)) {
            let found = formulas.eliminate_one(var, body)?;
            let after = formulas.or(found.iter().map(|(_, formula)| *formula));
            let disjuncts = found
                .into_iter()
                .map(|(point, formula)| Ok(Disjunct { point, formula: written(formulas, formula)? }));
            let disjuncts = disjuncts.collect::<Result<_, Stop>>()?;
            self.rounds.push(Round {
                member,
                var,
                before: written(formulas, body)?,
                disjuncts,
                after: written(formulas, after)?,
            });
            body = after;
        }
        Ok(body)
    }
}

/// A formula of the solver as a reader would write it, with no subtraction.
fn written(formulas: &Formulas, formula: Formula) -> Result<Pure, Stop> {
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
