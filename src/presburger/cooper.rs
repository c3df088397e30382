//! Cooper's elimination of `∃`, guided by models.
//!
//! Cooper's theorem: if `φ(y)` has a solution, it has one within a period of one of the bounds on `y`, where
//! the period is the least common multiple of the moduli. So `∃y. φ` is the disjunction of `φ` at finitely many
//! *test points*. That disjunction is never written out. Given a model of `φ`, [`Formulas::test_point`] names
//! a point at which `φ` is still true, and only that disjunct is built. A search that excludes each disjunct
//! once it is built finds a new one every time, so it ends. A natural has the lower bound 0, so Cooper's
//! case for minus infinity does not arise.

use rustc_hash::FxHashMap;

use super::formula::{Node, Parts, signature};
use super::{Assignment, Formula, Formulas, Int, Linear, Literal, Solver, Substitution, Var};
use crate::budget::Stop;

/// Why a test point was tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Equation,
    LowerBound,
    UpperBound,
}

/// The value `(bound + offset) / denominator` for a variable.
#[derive(Clone, Debug)]
pub struct TestPoint {
    pub anchor: Anchor,
    pub bound: Linear,
    /// Less than `denominator · period` in size; never positive for an upper bound.
    pub offset: Int,
    pub denominator: Int,
    pub period: Int,
}

impl TestPoint {
    pub fn numerator(&self) -> Linear {
        self.bound.plus(self.offset.clone())
    }
}

impl Formulas {
    /// An equivalent formula without quantifiers, eliminated from the inside out.
    pub fn quantifier_free(&mut self, formula: Formula) -> Result<Formula, Stop> {
        self.eliminate_inside(formula, &mut FxHashMap::default())
    }

    fn eliminate_inside(
        &mut self,
        formula: Formula,
        done: &mut FxHashMap<Formula, Formula>,
    ) -> Result<Formula, Stop> {
        if !self.is_quantified(formula) {
            return Ok(formula);
        }
        let positive = formula.positive();
        let result = match (done.get(&positive), self.node(positive).clone()) {
            (Some(known), _) => *known,
            (None, Node::Exists(vars, body)) if self.is_quantified(body) => {
                let body = self.eliminate_inside(body, done)?;
                let narrowed = self.exists(&vars, body)?;
                self.eliminate_inside(narrowed, done)?
            }
            (None, Node::Exists(vars, body)) => {
                let mut disjuncts = Parts::new();
                self.cover(body, |formulas, model| {
                    let disjunct = formulas.disjunct(&vars, body, model, None)?;
                    disjuncts.push(disjunct);
                    Ok(disjunct)
                })?;
                self.or(disjuncts)
            }
            (None, _) => {
                let parts = self.conjuncts(positive);
                let parts = parts
                    .iter()
                    .map(|part| self.eliminate_inside(*part, done))
                    .collect::<Result<Parts, _>>()?;
                self.and(parts)
            }
        };
        done.insert(positive, result);
        Ok(result.negated_if(formula.is_negated()))
    }

    /// The disjuncts of `∃var. body` that its models call for, each with its test point. `body` has no quantifier.
    pub fn eliminate_one(&mut self, var: Var, body: Formula) -> Result<Vec<(TestPoint, Formula)>, Stop> {
        let mut disjuncts = Vec::new();
        self.cover(body, |formulas, model| {
            let point = Formulas::test_point(var, &formulas.true_literals(&[var], body, model), model);
            let disjunct = formulas.substitute_fraction(body, var, &point.numerator(), &point.denominator)?;
            disjuncts.push((point, disjunct));
            Ok(disjunct)
        })?;
        Ok(disjuncts)
    }

    /// Asks for a formula around each model of `body`, until those formulas cover all of its models.
    fn cover(
        &mut self,
        body: Formula,
        mut around: impl FnMut(&mut Formulas, &mut Assignment) -> Result<Formula, Stop>,
    ) -> Result<(), Stop> {
        let mut solver = Solver::with(self, body)?;
        while let Some(mut model) = solver.check(self, &[])? {
            let covered = around(self, &mut model)?;
            solver.assert(self, !covered)?;
        }
        Ok(())
    }

    /// One of Cooper's disjuncts of `∃vars. body`, true in `model`, which satisfies `body`. `vars` is sorted.
    ///
    /// A caller that can take new variables passes `definitions`. A rounded quotient then gets a variable,
    /// defined there, and one disjunct stands for all the remainders of the division.
    pub(super) fn disjunct(
        &mut self,
        vars: &[Var],
        mut body: Formula,
        model: &mut Assignment,
        mut definitions: Option<&mut Vec<Formula>>,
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
            self.budget.check()?;
            let points = vars.iter().map(|var| (*var, Formulas::test_point(*var, &literals, model)));
            let cost =
                |point: &TestPoint| (point.anchor != Anchor::Equation, &point.denominator * &point.period);
            let (var, mut point) = points.min_by_key(|(_, point)| cost(point)).expect("a variable remains");
            if let Some(definitions) = definitions.as_deref_mut()
                && point.anchor != Anchor::Equation
                && !point.denominator.is_one()
                && point.period.is_one()
                && !point.bound.vars().any(bound)
            {
                point = self.name_quotient(&point, model, definitions);
            }
            body = self.substitute_fraction(body, var, &point.numerator(), &point.denominator)?;
        }
    }

    /// The same point as a new variable: the bound divided by the denominator, and rounded inwards.
    fn name_quotient(
        &mut self,
        point: &TestPoint,
        model: &mut Assignment,
        definitions: &mut Vec<Formula>,
    ) -> TestPoint {
        let quotient = self.fresh();
        model.set(quotient, point.numerator().value(model).div_floor(&point.denominator));
        let slack = &point.denominator - Int::ONE;
        let dividend = if point.anchor == Anchor::LowerBound {
            point.bound.plus(slack.clone())
        } else {
            point.bound.clone()
        };
        let multiple = Linear::from(quotient).times(&point.denominator);
        let floor = [self.le(&multiple, &dividend), self.le(&dividend, &multiple.plus(slack))];
        let cases = [!self.natural(&dividend), self.and(floor)];
        definitions.push(self.or(cases));
        TestPoint { bound: quotient.into(), offset: Int::ZERO, denominator: Int::ONE, ..point.clone() }
    }

    /// Literals on `vars` that keep `body` true, with each `≠` sharpened to the `<` that holds in the model.
    fn true_literals(&self, vars: &[Var], body: Formula, model: &Assignment) -> Vec<Literal> {
        let implicant = self.implicant(body, model, signature(vars.iter().copied()));
        let sharpen = |literal| match literal {
            Literal::NotZero(term) if term.value(model).is_negative() => Literal::AtMostZero(term.plus(1)),
            Literal::NotZero(term) => Literal::AtMostZero((-&term).plus(1)),
            other => other,
        };
        implicant.into_iter().filter_map(|atom| self.literal(atom)).map(sharpen).collect()
    }

    /// A value for `var` at which the `literals`, true in `model`, are still true: by an equation if there is
    /// one, else by sliding in whole periods to the nearest bound, on the side with the fewer cases.
    fn test_point(var: Var, literals: &[Literal], model: &Assignment) -> TestPoint {
        let natural = -&Linear::from(var);
        let mut period = Int::ONE;
        let mut equation: Option<&Linear> = None;
        let (mut lower, mut upper) = (Side::default(), Side::default());
        lower.offer(&natural, var, model);
        for literal in literals {
            let Some(coefficient) = literal.term().coefficient(var) else { continue };
            match literal {
                Literal::Zero(term) => {
                    equation = equation.filter(|best| best[var].abs() <= coefficient.abs()).or(Some(term));
                }
                Literal::AtMostZero(term) if coefficient.is_negative() => lower.offer(term, var, model),
                Literal::AtMostZero(term) => upper.offer(term, var, model),
                Literal::Divides(modulus, _) | Literal::NotDivides(modulus, _) => {
                    period = period.lcm(&modulus.div_floor(&modulus.gcd(coefficient)));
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
        TestPoint { anchor, bound, offset, denominator, period }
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
