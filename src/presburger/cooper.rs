//! Cooper's elimination of `∃`, guided by models.
//!
//! Cooper's theorem: if `φ(y)` has a solution, it has one within a period of one of the bounds on `y`, where
//! the period is the least common multiple of the moduli. So `∃y. φ` is the disjunction of `φ` at finitely many
//! *test points*. That disjunction is never written out. Given a model of `φ`, `test_point` names
//! a point at which `φ` is still true, and only that disjunct is built. A search that excludes each disjunct
//! once it is built finds a new one every time, so it ends. A natural has the lower bound 0, so Cooper's
//! case for minus infinity does not arise.

use super::{Assignment, Formula, Formulas, Int, Linear, Literal, Substitution, Var};
use crate::budget::{Budget, Stop};

/// Why a test point was tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Anchor {
    Equation,
    LowerBound,
    UpperBound,
}

/// The value `(bound + offset) / denominator` for a variable.
#[derive(Clone, Debug)]
struct TestPoint {
    anchor: Anchor,
    bound: Linear,
    /// Less than `denominator · period` in size; never positive for an upper bound.
    offset: Int,
    denominator: Int,
    period: Int,
}

impl TestPoint {
    fn numerator(&self) -> Linear {
        self.bound.plus(self.offset.clone())
    }
}

impl Formulas {
    /// One of Cooper's disjuncts of `∃vars. body`, true in `model`, which satisfies `body`. `vars` is sorted.
    pub(super) fn disjunct(
        &mut self,
        vars: &[Var],
        mut body: Formula,
        model: &Assignment,
    ) -> Result<Formula, Stop> {
        loop {
            let vars = self.occurring(vars, body);
            if vars.is_empty() {
                return Ok(body);
            }
            let bound = |var: Var| vars.binary_search(&var).is_ok();
            let literals = self.true_literals(&vars, body, model);
            let mut substitution = Substitution::default();
            for literal in &literals {
                self.budget.tick()?;
                if let Literal::Zero(term) = literal {
                    substitution.solve(term, bound);
                }
            }
            if !substitution.is_empty() {
                body = self.substitute(body, &substitution)?;
                continue;
            }
            let points = vars
                .iter()
                .map(|var| Ok((*var, Formulas::test_point(*var, &literals, model, &self.budget)?)));
            let points = points.collect::<Result<Vec<_>, Stop>>()?.into_iter();
            let cost =
                |point: &TestPoint| (point.anchor != Anchor::Equation, &point.denominator * &point.period);
            let (var, point) = points.min_by_key(|(_, point)| cost(point)).expect("a variable remains");
            body = self.substitute_fraction(body, var, &point.numerator(), &point.denominator)?;
        }
    }

    /// A value for `var` at which the `literals`, true in `model`, are still true: by an equation if there is
    /// one, else by sliding in whole periods to the nearest bound, on the side with the fewer cases.
    fn test_point(
        var: Var,
        literals: &[Literal],
        model: &Assignment,
        budget: &Budget,
    ) -> Result<TestPoint, Stop> {
        let natural = -&Linear::from(var);
        let mut period = Int::ONE;
        let mut equation: Option<&Linear> = None;
        let (mut lower, mut upper) = (Side::default(), Side::default());
        lower.offer(&natural, var, model);
        for literal in literals {
            let Some(coefficient) = literal.term().coefficient(var) else { continue };
            budget.tick()?;
            match literal {
                Literal::Zero(term) => {
                    equation = equation.filter(|best| best[var].abs() <= coefficient.abs()).or(Some(term));
                }
                Literal::AtMostZero(term) if coefficient.is_negative() => lower.offer(term, var, model),
                Literal::AtMostZero(term) => upper.offer(term, var, model),
                Literal::Divides(modulus, _) | Literal::NotDivides(modulus, _) => {
                    period = period.lcm(&modulus.div_floor(&modulus.gcd(coefficient, budget)?), budget)?;
                }
                Literal::NotZero(_) => unreachable!("disequations have been sharpened"),
            }
        }
        let (anchor, term) = match equation {
            Some(term) => (Anchor::Equation, term),
            None => [(Anchor::LowerBound, lower), (Anchor::UpperBound, upper)]
                .into_iter()
                .filter_map(|(anchor, side)| {
                    side.nearest.map(|(term, slack)| (anchor, term, slack, side.count))
                })
                .min_by_key(|(_, term, slack, count)| (term[var].abs(), !slack.is_zero(), *count))
                .map(|(anchor, term, ..)| (anchor, term))
                .expect("0 is a lower bound"),
        };
        let denominator = term[var].abs();
        let rest = term.without(var);
        let distance = (-term.value(model)).modulo(&(&denominator * &period));
        let (bound, offset) = if term[var].is_negative() { (rest, distance) } else { (-&rest, -distance) };
        Ok(TestPoint { anchor, bound, offset, denominator, period })
    }
}

/// The bounds on one side of a variable: how many, and the nearest with its slack.
#[derive(Default)]
struct Side<'a> {
    nearest: Option<(&'a Linear, Int)>,
    count: usize,
}

impl<'a> Side<'a> {
    fn offer(&mut self, term: &'a Linear, var: Var, model: &Assignment) {
        self.count += 1;
        let slack = -term.value(model);
        // Of two bounds that are equally near, a constant is the likelier coincidence.
        let nearer = self.nearest.as_ref().is_none_or(|(best, best_slack)| {
            let (new, old) = (&slack * best[var].abs(), best_slack * term[var].abs());
            new < old || new == old && best.monomials().len() == 1
        });
        if nearer {
            self.nearest = Some((term, slack));
        }
    }
}
