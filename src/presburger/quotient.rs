//! Quotients by numerals, as variables.
//!
//! Invariant: a dividend has positive coefficients and no negative constant, so its quotient is a natural whatever
//! the other variables are, and a definition can be added to any formula. It mentions only earlier quotients.
//! The variable of a quotient is short for that term: it is never bound.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Assignment, Formula, Formulas, Int, Linear, Substitution, Var};
use crate::budget::Stop;

/// `var` is the quotient, rounded down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quotient {
    pub var: Var,
    pub dividend: Linear,
    pub divisor: Int,
}

impl Quotient {
    /// Gives the variable its value.
    pub(super) fn evaluate(&self, model: &mut Assignment) {
        model.set(self.var, self.dividend.value(model).div_floor(&self.divisor));
    }
}

/// The quotients that have been named, each once, in increasing order of their variables.
#[derive(Default)]
pub(super) struct Quotients {
    list: Vec<Quotient>,
    by_term: FxHashMap<(Linear, Int), Var>,
}

impl Quotients {
    fn get(&self, var: Var) -> Option<&Quotient> {
        self.list.binary_search_by_key(&var, |quotient| quotient.var).ok().map(|place| &self.list[place])
    }

    /// A term for `dividend / divisor`, rounded down, for any term and a positive divisor. A quotient that it
    /// mentions gets its value in `model`.
    pub(super) fn floor(
        &mut self,
        formulas: &mut Formulas,
        dividend: &Linear,
        divisor: &Int,
        model: &mut Assignment,
    ) -> Result<Linear, Stop> {
        if divisor.is_one() {
            return Ok(dividend.clone());
        }
        let whole = dividend.try_map(&formulas.budget, |number| number.div_floor(divisor))?;
        let rest = dividend.try_plus_times(&-divisor, &whole, &formulas.budget)?;
        let Some((_, leading)) = rest.monomials().first() else { return Ok(whole) };
        if leading + leading > *divisor {
            let opposite = (-dividend).plus(divisor - Int::ONE);
            return Ok(-&self.floor(formulas, &opposite, divisor, model)?);
        }
        let common = rest
            .monomials()
            .iter()
            .try_fold(divisor.clone(), |common, (_, c)| common.gcd(c, &formulas.budget))?;
        let (dividend, divisor) = (rest.map(|number| number.div_floor(&common)), divisor.div_floor(&common));
        let value = dividend.value(model).div_floor(&divisor);
        let var = *self.by_term.entry((dividend, divisor)).or_insert_with_key(|(dividend, divisor)| {
            let var = formulas.fresh();
            self.list.push(Quotient { var, dividend: dividend.clone(), divisor: divisor.clone() });
            var
        });
        model.set(var, value);
        Ok(&whole + &var.into())
    }

    /// The quotients among `vars`, and those that they mention, the earlier first.
    pub(super) fn behind(&self, vars: impl IntoIterator<Item = Var>) -> Vec<&Quotient> {
        let (mut pending, mut found) = (BinaryHeap::from_iter(vars), Vec::<&Quotient>::new());
        while let Some(var) = pending.pop() {
            if let Some(quotient) = self.get(var).filter(|_| found.last().is_none_or(|last| last.var != var))
            {
                pending.extend(quotient.dividend.vars());
                found.push(quotient);
            }
        }
        found.reverse();
        found
    }

    /// The quotients that `formula` depends on, the earlier first.
    pub(super) fn within(&self, formulas: &Formulas, formula: Formula) -> Vec<&Quotient> {
        if self.list.is_empty() { Vec::new() } else { self.behind(formulas.variables(formula)) }
    }

    /// Makes `body` ready for the sorted `vars` to be bound. Each quotient that depends on them gives way to a new
    /// variable, to be bound with them. Returns those, in increasing order, and the body with their definitions.
    pub(super) fn localise(
        &self,
        formulas: &mut Formulas,
        vars: &[Var],
        body: Formula,
    ) -> Result<(Vec<Quotient>, Formula), Stop> {
        let (mut local, mut renaming, mut parts) = (Vec::new(), Substitution::default(), Vec::new());
        for Quotient { var, dividend, divisor } in self.within(formulas, body) {
            formulas.budget.tick()?;
            if dividend.vars().any(|var| vars.binary_search(&var).is_ok() || renaming.get(var).is_some()) {
                let copy = Quotient {
                    var: formulas.fresh(),
                    dividend: renaming.apply(dividend),
                    divisor: divisor.clone(),
                };
                renaming.define(*var, copy.var.into());
                parts.push(formulas.definition(&copy));
                local.push(copy);
            }
        }
        parts.push(formulas.substitute(body, &renaming)?);
        Ok((local, formulas.and(parts)))
    }
}

impl Formulas {
    /// That the variable is the quotient.
    pub(super) fn definition(&mut self, Quotient { var, dividend, divisor }: &Quotient) -> Formula {
        let remainder = dividend.plus_times(&-divisor, &(*var).into());
        let sides = [self.natural(&remainder), self.lt(&remainder, &divisor.clone().into())];
        self.and(sides)
    }
}
