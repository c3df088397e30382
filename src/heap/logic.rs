//! Two targets for a formula that is written once: [`Written`] to show and export it, [`Lowered`] to solve it.

use std::ops::Not;

use smallvec::SmallVec;

use super::{Pure, Relation};
use crate::budget::{Budget, Stop};
use crate::presburger::{Assignment, Formula, Formulas, Int, Linear, Substitution, Var, satisfy};

pub type Built<L> = Result<<L as Logic>::Formula, Stop>;

/// A way to build formulas of Presburger arithmetic.
pub trait Logic: Sized {
    type Formula: Clone + Not<Output = Self::Formula>;

    fn budget(&self) -> &Budget;
    fn compare(&mut self, left: &Linear, relation: Relation, right: &Linear) -> Self::Formula;
    fn pure(&mut self, pure: &Pure) -> Built<Self>;
    fn and(&mut self, parts: impl IntoIterator<Item = Self::Formula>) -> Self::Formula;
    fn or(&mut self, parts: impl IntoIterator<Item = Self::Formula>) -> Self::Formula;
    fn exists(&mut self, vars: &[Var], body: Self::Formula) -> Built<Self>;
    /// Whether the formula is the constant `value`.
    fn is(formula: &Self::Formula, value: bool) -> bool;

    fn implies(&mut self, premise: Self::Formula, conclusion: Self::Formula) -> Self::Formula {
        self.or([!premise, conclusion])
    }

    /// The conjunction over `items`, which stops building at the first false one.
    fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        build: impl FnMut(&mut Self, T) -> Built<Self>,
    ) -> Built<Self> {
        let parts = build_until(self, false, items, build)?;
        Ok(self.and(parts))
    }

    /// The disjunction over `items`, which stops building at the first true one.
    fn any<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        build: impl FnMut(&mut Self, T) -> Built<Self>,
    ) -> Built<Self> {
        let parts = build_until(self, true, items, build)?;
        Ok(self.or(parts))
    }

    /// `0 ≤ term`.
    fn natural(&mut self, term: &Linear) -> Self::Formula {
        if term.is_natural() { self.and([]) } else { self.compare(&Linear::default(), Relation::Le, term) }
    }
}

fn build_until<L: Logic, T>(
    logic: &mut L,
    decisive: bool,
    items: impl IntoIterator<Item = T>,
    mut build: impl FnMut(&mut L, T) -> Built<L>,
) -> Result<SmallVec<[L::Formula; 8]>, Stop> {
    let mut parts = SmallVec::new();
    for item in items {
        logic.budget().tick()?;
        let part = build(logic, item)?;
        if L::is(&part, decisive) {
            return Ok([part].into_iter().collect());
        }
        if !L::is(&part, !decisive) {
            parts.push(part);
        }
    }
    Ok(parts)
}

/// Builds formulas as a reader would write them. It settles only comparisons such as `x < x + 1`.
pub struct Written<'a>(pub &'a Budget);

impl Logic for Written<'_> {
    type Formula = Pure;

    fn budget(&self) -> &Budget {
        self.0
    }

    fn compare(&mut self, left: &Linear, relation: Relation, right: &Linear) -> Pure {
        if left.monomials() == right.monomials() {
            return Pure::Bool(relation.admits(left.constant().cmp(right.constant())));
        }
        Pure::Compare(left.clone().into(), relation, right.clone().into())
    }

    fn pure(&mut self, pure: &Pure) -> Built<Self> {
        Ok(pure.clone())
    }

    fn and(&mut self, parts: impl IntoIterator<Item = Pure>) -> Pure {
        Pure::all(parts)
    }

    fn or(&mut self, parts: impl IntoIterator<Item = Pure>) -> Pure {
        Pure::any(parts)
    }

    fn implies(&mut self, premise: Pure, conclusion: Pure) -> Pure {
        match (&premise, &conclusion) {
            (Pure::Bool(_), _) | (_, Pure::Bool(_)) => Pure::any([!premise, conclusion]),
            _ => Pure::Implies(Box::new(premise), Box::new(conclusion)),
        }
    }

    fn exists(&mut self, vars: &[Var], body: Pure) -> Built<Self> {
        Ok(body.closed_over(vars))
    }

    fn is(formula: &Pure, value: bool) -> bool {
        matches!(formula, Pure::Bool(constant) if *constant == value)
    }
}

/// Builds formulas for the solver.
pub struct Lowered {
    pub formulas: Formulas,
    /// Equations that are assumed throughout, and so are substituted as each atom is built.
    known: Substitution,
}

impl Lowered {
    pub fn new(first_fresh: u32, budget: &Budget) -> Lowered {
        Lowered { formulas: Formulas::new(first_fresh, budget), known: Substitution::default() }
    }

    /// Assumes the equations among `conjuncts` in all that is built from now on, and in [`Lowered::satisfy`].
    pub fn assume_equations(&mut self, conjuncts: &[Pure]) -> Result<(), Stop> {
        for conjunct in conjuncts {
            self.formulas.budget.tick()?;
            if let Pure::Compare(left, Relation::Eq, right) = conjunct {
                self.known.equate(left, right, |_| true);
            }
        }
        Ok(())
    }

    /// The term under the assumed equations.
    pub fn simplify(&self, term: &Linear) -> Linear {
        self.known.apply(term)
    }

    /// The formula, and what the assumed equations say of the variables that they leave.
    pub fn with_equations(&mut self, formula: Formula) -> Formula {
        self.formulas.with_side_conditions(formula, &self.known)
    }

    /// A model of `given` and of as many of the wishes as can be granted, in their order.
    pub fn grant(&mut self, mut given: Formula, wishes: &[Formula]) -> Result<Option<Assignment>, Stop> {
        let Some(mut model) = self.satisfy(given, &Assignment::default())? else { return Ok(None) };
        for wish in wishes {
            let both = self.and([given, *wish]);
            if let Some(better) = self.satisfy(both, &model)? {
                (given, model) = (both, better);
            }
        }
        Ok(Some(model))
    }

    /// A model of the formula and of the assumed equations.
    pub fn satisfy(&mut self, formula: Formula, hint: &Assignment) -> Result<Option<Assignment>, Stop> {
        let formula = self.with_equations(formula);
        let mut model = satisfy(&mut self.formulas, formula, hint)?;
        if let Some(model) = &mut model {
            self.known.extend(model);
        }
        Ok(model)
    }
}

impl Logic for Lowered {
    type Formula = Formula;

    fn budget(&self) -> &Budget {
        &self.formulas.budget
    }

    fn compare(&mut self, left: &Linear, relation: Relation, right: &Linear) -> Formula {
        if left.monomials() == right.monomials() {
            return relation.admits(left.constant().cmp(right.constant())).into();
        }
        let (smaller, larger) =
            if matches!(relation, Relation::Ge | Relation::Lt) { (right, left) } else { (left, right) };
        let difference = self.known.difference(smaller, larger);
        match relation {
            Relation::Eq => self.formulas.zero(difference),
            Relation::Ne => !self.formulas.zero(difference),
            Relation::Le | Relation::Ge => self.formulas.at_most_zero(difference),
            Relation::Lt | Relation::Gt => !self.formulas.at_most_zero(difference),
        }
    }

    fn pure(&mut self, pure: &Pure) -> Built<Self> {
        match pure {
            Pure::Bool(value) => Ok((*value).into()),
            Pure::Compare(left, relation, right) => Ok(self.compare(left, *relation, right)),
            Pure::Remainder(term, modulus, remainder) => {
                let parts = [
                    self.formulas.divides(modulus, &self.known.difference(term, remainder)),
                    self.natural(remainder),
                    self.compare(remainder, Relation::Lt, &Int::clone(modulus).into()),
                ];
                Ok(self.and(parts))
            }
            Pure::Not(body) => Ok(!self.pure(body)?),
            Pure::And(parts) => self.all(parts, Self::pure),
            Pure::Or(parts) => self.any(parts, Self::pure),
            Pure::Implies(premise, conclusion) => {
                let (premise, conclusion) = (self.pure(premise)?, self.pure(conclusion)?);
                Ok(self.implies(premise, conclusion))
            }
            Pure::Exists(vars, body) => self.pure(body).and_then(|body| self.formulas.exists(vars, body)),
            Pure::Forall(vars, body) => self.pure(body).and_then(|body| self.formulas.forall(vars, body)),
        }
    }

    fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        self.formulas.and(parts)
    }

    fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        self.formulas.or(parts)
    }

    fn exists(&mut self, vars: &[Var], body: Formula) -> Built<Self> {
        if vars.is_empty() { Ok(body) } else { self.formulas.exists(vars, body) }
    }

    fn is(formula: &Formula, value: bool) -> bool {
        *formula == value.into()
    }
}
