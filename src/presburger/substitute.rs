//! Putting terms in place of variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::{Node, Parts, Signature, signature};
use super::{Assignment, Formula, Formulas, Int, Linear, Literal, Var};
use crate::budget::{Budget, Stop, charge};

const FEW: usize = 32;

/// An equation with more in its coefficients is not solved, since putting in a term is not interrupted.
const MOST_BYTES: usize = 8 << 10;

/// Terms for some variables. Invariant: no term mentions a variable that has one.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    definitions: Vec<(Var, Linear)>,
    /// For each variable, one more than its place in `definitions`, or 0.
    places: Vec<u32>,
    defined: Signature,
    used: Signature,
    /// A superset of the variables in the terms after the first few, which are too many for a signature.
    used_later: FxHashSet<Var>,
}

impl Substitution {
    pub fn is_empty(&self) -> bool {
        self.definitions.is_empty()
    }

    pub fn definitions(&self) -> &[(Var, Linear)] {
        &self.definitions
    }

    #[inline]
    pub fn get(&self, var: Var) -> Option<&Linear> {
        let place = self.places.get(var.index())?.checked_sub(1)?;
        Some(&self.definitions[place as usize].1)
    }

    /// Adds `var := value`, where neither `var` nor a variable of `value` has a term yet.
    pub fn define(&mut self, var: Var, value: Linear) {
        if self.used & signature([var]) != 0 {
            let reach = if self.used_later.contains(&var) { self.definitions.len() } else { FEW };
            charge(reach as u64);
            for (_, earlier) in self.definitions.iter_mut().take(reach) {
                if earlier.coefficient(var).is_some() {
                    *earlier = earlier.substitute(var, &value);
                }
            }
        }
        self.defined |= signature([var]);
        self.used |= signature(value.vars());
        if self.definitions.len() >= FEW {
            self.used_later.extend(value.vars());
        }
        self.definitions.reserve(if self.is_empty() { 16 } else { 0 });
        self.definitions.push((var, value));
        if self.places.len() <= var.index() {
            self.places.resize((var.index() + 1).next_multiple_of(32), 0);
        }
        self.places[var.index()] = self.definitions.len() as u32;
    }

    /// Solves `term = 0` for a variable that is `eligible` and has coefficient ±1. Returns whether it could.
    pub fn solve(&mut self, term: &Linear, eligible: impl Fn(Var) -> bool) -> bool {
        self.equate(term, &Linear::default(), eligible)
    }

    /// The same for `left = right`.
    pub fn equate(&mut self, left: &Linear, right: &Linear, eligible: impl Fn(Var) -> bool) -> bool {
        let term = self.difference(left, right);
        if term.monomials().iter().map(|(_, c)| c.extra_bytes()).sum::<usize>() > MOST_BYTES {
            return false;
        }
        let mut best = None;
        for (var, unit) in term.monomials().iter().rev().filter(|(var, c)| c.is_unit() && eligible(*var)) {
            // A solution that is natural by its shape leaves no side condition behind.
            let opposes = |other: &Int| other.is_zero() || other.is_negative() != unit.is_negative();
            let natural = opposes(&term.constant)
                && term.monomials().iter().all(|(other, c)| other == var || opposes(c));
            if natural || best.is_none() {
                best = Some(*var);
            }
            if natural || term.monomials().len() > 8 {
                break;
            }
        }
        best.map(|var| self.define(var, term.into_solution(var))).is_some()
    }

    pub fn apply(&self, term: &Linear) -> Linear {
        if self.touches(term) { self.difference(term, &Linear::default()) } else { term.clone() }
    }

    #[inline]
    fn touches(&self, term: &Linear) -> bool {
        term.vars().any(|var| self.get(var).is_some())
    }

    /// `left − right`, with the terms put in.
    pub fn difference(&self, left: &Linear, right: &Linear) -> Linear {
        if !self.touches(left) && !self.touches(right) {
            return left - right;
        }
        let mut sum = Linear::from(&left.constant - &right.constant);
        let negated = right.monomials.iter().map(|(var, coefficient)| (*var, -coefficient));
        for (var, coefficient) in left.monomials.iter().cloned().chain(negated) {
            match self.get(var) {
                Some(value) => {
                    sum.constant += &(&coefficient * &value.constant);
                    value
                        .monomials
                        .iter()
                        .for_each(|(var, inner)| sum.monomials.push((*var, &coefficient * inner)));
                }
                None => sum.monomials.push((var, coefficient)),
            }
        }
        sum.normalise();
        sum
    }

    /// Gives each variable that has a term the value of that term.
    pub fn extend(&self, assignment: &mut Assignment) {
        for (var, value) in &self.definitions {
            assignment.set(*var, value.value(assignment));
        }
    }
}

/// Builds `∃` again around a body that has changed.
pub(super) type Rebind = fn(&mut Formulas, &[Var], Formula) -> Result<Formula, Stop>;

/// The new term of an atom, if it changes.
type Change<'a> = &'a dyn Fn(&Linear, &Budget) -> Result<Option<Linear>, Stop>;

impl Formulas {
    pub(super) fn put_terms(
        &mut self,
        formula: Formula,
        substitution: &Substitution,
        rebind: Rebind,
    ) -> Result<Formula, Stop> {
        let replaced = self.map_terms(formula, substitution.defined, &Int::ONE, rebind, &|term, _| {
            Ok(substitution.touches(term).then(|| substitution.apply(term)))
        })?;
        Ok(self.with_side_conditions(replaced, substitution))
    }

    /// The formula, and the conditions that the terms of the substitution are natural.
    pub fn with_side_conditions(&mut self, formula: Formula, substitution: &Substitution) -> Formula {
        let mut parts: Parts =
            substitution.definitions.iter().map(|(_, value)| self.natural(value)).collect();
        parts.retain(|part| *part != Formula::TRUE);
        if parts.is_empty() { formula } else { self.and(parts.into_iter().chain([formula])) }
    }

    pub(super) fn put_fraction(
        &mut self,
        formula: Formula,
        var: Var,
        numerator: &Linear,
        denominator: &Int,
        rebind: Rebind,
    ) -> Result<Formula, Stop> {
        let replaced = self.map_terms(formula, signature([var]), denominator, rebind, &|term, budget| {
            let Some(coefficient) = term.coefficient(var) else { return Ok(None) };
            term.without(var)
                .try_times(denominator, budget)?
                .try_plus_times(coefficient, numerator, budget)
                .map(Some)
        })?;
        let parts = [replaced, self.natural(numerator), self.divides(denominator, numerator)];
        Ok(self.and(parts))
    }

    /// Rebuilds the atoms for which `map` gives a new term, which stands for `scale` times the old one.
    fn map_terms(
        &mut self,
        formula: Formula,
        among: Signature,
        scale: &Int,
        rebind: Rebind,
        map: Change,
    ) -> Result<Formula, Stop> {
        TermMap { among, scale, rebind, map, done: FxHashMap::default() }.apply(self, formula)
    }
}

struct TermMap<'a> {
    among: Signature,
    scale: &'a Int,
    rebind: Rebind,
    map: Change<'a>,
    done: FxHashMap<Formula, Formula>,
}

impl TermMap<'_> {
    fn apply(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<Formula, Stop> {
        if formulas.signature(formula) & self.among == 0 {
            return Ok(formula);
        }
        let positive = formula.positive();
        let result = match self.done.get(&positive) {
            Some(known) => *known,
            None => {
                formulas.budget.tick()?;
                let result = self.rebuild(formulas, positive)?;
                self.done.insert(positive, result);
                result
            }
        };
        Ok(result.negated_if(formula.is_negated()))
    }

    fn rebuild(&mut self, formulas: &mut Formulas, positive: Formula) -> Result<Formula, Stop> {
        match formulas.node(positive) {
            Node::And(parts) => {
                let mut parts = Parts::from_slice(parts);
                for part in &mut parts {
                    *part = self.apply(formulas, *part)?;
                    if *part == Formula::FALSE {
                        return Ok(Formula::FALSE);
                    }
                }
                Ok(formulas.and(parts))
            }
            Node::Exists(vars, body) => {
                let (vars, body) = (vars.clone(), *body);
                assert!(
                    vars.iter()
                        .all(|var| !matches!((self.map)(&Linear::from(*var), &formulas.budget), Ok(Some(_)))),
                    "binders are apart"
                );
                let mapped = self.apply(formulas, body)?;
                if mapped == body { Ok(positive) } else { (self.rebind)(formulas, &vars, mapped) }
            }
            _ => {
                let Some(literal) = formulas.literal(positive) else { return Ok(positive) };
                let Some(term) = (self.map)(literal.term(), &formulas.budget)? else { return Ok(positive) };
                Ok(match literal {
                    Literal::AtMostZero(_) => formulas.at_most_zero(term),
                    Literal::Zero(_) => formulas.zero(term),
                    Literal::Divides(modulus, _) => formulas.divides(&(modulus * self.scale), &term),
                    Literal::NotZero(_) | Literal::NotDivides(..) => unreachable!("the handle is positive"),
                })
            }
        }
    }
}
