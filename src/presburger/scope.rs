//! Building `∃`: the eliminations that cost nothing, and the narrowest scope for what remains.
//!
//! In order: a quantifier goes through a disjunction; an equation defines its variable; a variable with a fixed
//! remainder gives way to its quotient; conjuncts that share no bound variable become independent blocks; and a
//! variable with plain bounds alone is replaced by comparing them. Each step is an equivalence, and removes a
//! variable or a congruence, or shrinks a scope.

use super::formula::{Node, Parts, signature};
use super::{Formula, Formulas, Int, Linear, Literal, Substitution, Var};
use crate::budget::{Stop, charge};

impl Formulas {
    /// The formula with the terms put in, and the conditions that those terms are natural.
    pub fn substitute(&mut self, formula: Formula, substitution: &Substitution) -> Result<Formula, Stop> {
        self.put_terms(formula, substitution, Formulas::exists)
    }

    /// The formula at `var = numerator / denominator`, and the conditions that this is a natural number.
    pub(super) fn substitute_fraction(
        &mut self,
        formula: Formula,
        var: Var,
        numerator: &Linear,
        denominator: &Int,
    ) -> Result<Formula, Stop> {
        self.put_fraction(formula, var, numerator, denominator, Formulas::exists)
    }

    pub fn forall(&mut self, vars: &[Var], body: Formula) -> Result<Formula, Stop> {
        Ok(!self.exists(vars, !body)?)
    }

    pub fn exists(&mut self, vars: &[Var], mut body: Formula) -> Result<Formula, Stop> {
        let mut vars = vars.to_vec();
        vars.sort_unstable();
        loop {
            self.budget.tick()?;
            vars = self.occurring(&vars, body);
            if vars.is_empty() {
                return Ok(body);
            }
            if let (Node::And(parts), true) = (self.node(body), body.is_negated()) {
                let parts = parts.clone();
                let parts =
                    parts.iter().map(|part| self.exists(&vars, !*part)).collect::<Result<Parts, _>>()?;
                return Ok(self.or(parts));
            }
            let conjuncts = self.conjuncts(body);
            if let Some(simpler) = self.use_equations(&vars, body, &conjuncts)? {
                body = simpler;
                continue;
            }
            if let Some((var, coefficient, remainder, modulus)) =
                conjuncts.iter().find_map(|part| self.class(&vars, *part))
                && let Some(inverse) = coefficient.inverse(&modulus, &self.budget)?
            {
                let least = (remainder * inverse).modulo(&modulus);
                let (quotient, mut substitution) = (self.fresh(), Substitution::default());
                substitution.define(var, Linear::from(quotient).times(&modulus).plus(least));
                body = self.substitute(body, &substitution)?;
                vars.push(quotient);
                continue;
            }
            let mentions =
                conjuncts.iter().map(|part| self.budget.tick().map(|()| self.occurring(&vars, *part)));
            let mentions = mentions.collect::<Result<Vec<_>, Stop>>()?;
            if let Some(split) = self.split_into_blocks(&vars, &conjuncts, &mentions)? {
                return Ok(split);
            }
            match self.compare_bounds(&vars, &conjuncts, &mentions)? {
                Some(simpler) => body = simpler,
                None => return Ok(self.intern(Node::Exists(vars.into(), body))),
            }
        }
    }

    /// Those of the sorted `vars` that occur in `formula`.
    pub(super) fn occurring(&self, vars: &[Var], formula: Formula) -> Vec<Var> {
        let among = if vars.len() > 64 { !0 } else { signature(vars.iter().copied()) };
        let mut found = self.variables_among(formula, among);
        found.retain(|var| vars.binary_search(var).is_ok());
        found
    }

    /// The terms that the given conjuncts say are zero.
    pub(super) fn equations<'a>(&'a self, conjuncts: &'a [Formula]) -> impl Iterator<Item = Linear> + 'a {
        conjuncts.iter().filter_map(|part| match self.node(*part) {
            Node::Equal(form, value) if !part.is_negated() => Some(self.difference(*form, value)),
            _ => None,
        })
    }

    /// The variable, its coefficient, the remainder and the modulus, if `conjunct` fixes the remainder of one of `vars`.
    fn class(&self, vars: &[Var], conjunct: Formula) -> Option<(Var, Int, Int, Int)> {
        let (Node::Congruent(form, class), false) = (self.node(conjunct), conjunct.is_negated()) else {
            return None;
        };
        let ([(var, coefficient)], (remainder, modulus)) = (self.form(*form), &**class) else { return None };
        vars.binary_search(var).ok()?;
        Some((*var, coefficient.clone(), remainder.clone(), modulus.clone()))
    }

    fn use_equations(
        &mut self,
        vars: &[Var],
        body: Formula,
        conjuncts: &[Formula],
    ) -> Result<Option<Formula>, Stop> {
        let bound = |var: Var| vars.binary_search(&var).is_ok();
        let mut substitution = Substitution::default();
        for equation in self.equations(conjuncts) {
            self.budget.tick()?;
            substitution.solve(&equation, bound);
        }
        if !substitution.is_empty() {
            return self.substitute(body, &substitution).map(Some);
        }
        let candidates = self.equations(conjuncts).filter_map(|equation| {
            let smallest =
                equation.monomials().iter().filter(|(var, _)| bound(*var)).min_by_key(|(_, c)| c.abs());
            smallest.cloned().map(|(var, coefficient)| (var, coefficient, equation))
        });
        let Some((var, coefficient, equation)) = candidates.min_by_key(|(_, c, _)| c.abs()) else {
            return Ok(None);
        };
        let rest = equation.without(var);
        let numerator = if coefficient.is_negative() { rest } else { -&rest };
        self.substitute_fraction(body, var, &numerator, &coefficient.abs()).map(Some)
    }

    /// Quantifies each connected group of conjuncts on its own, unless they all form one group.
    fn split_into_blocks(
        &mut self,
        vars: &[Var],
        conjuncts: &[Formula],
        mentions: &[Vec<Var>],
    ) -> Result<Option<Formula>, Stop> {
        let place = |var: &Var| vars.binary_search(var).expect("a mention is of a bound variable");
        let mut leaders: Vec<usize> = (0..vars.len()).collect();
        for pair in mentions.iter().flat_map(|mentioned| mentioned.windows(2)) {
            let (first, second) =
                (leader(&mut leaders, place(&pair[0])), leader(&mut leaders, place(&pair[1])));
            leaders[first] = second;
        }
        let mut keyed: Vec<(Option<usize>, Formula)> = (mentions.iter().zip(conjuncts))
            .map(|(mentioned, part)| (mentioned.first().map(|var| leader(&mut leaders, place(var))), *part))
            .collect();
        if keyed.iter().all(|(block, _)| *block == keyed[0].0) {
            return Ok(None);
        }
        keyed.sort_unstable();
        let mut blocks = Parts::new();
        for block in keyed.chunk_by(|a, b| a.0 == b.0) {
            self.budget.tick()?;
            let body = self.and(block.iter().map(|(_, part)| *part));
            blocks.push(if block[0].0.is_some() { self.exists(vars, body)? } else { body });
        }
        Ok(Some(self.and(blocks)))
    }

    /// Removes a variable that occurs only in bounds, by saying that each lower one is below each upper one.
    /// That is exact over the integers when one of each pair has coefficient 1.
    fn compare_bounds(
        &mut self,
        vars: &[Var],
        conjuncts: &[Formula],
        mentions: &[Vec<Var>],
    ) -> Result<Option<Formula>, Stop> {
        'vars: for var in vars {
            charge(conjuncts.len() as u64);
            self.budget.tick()?;
            let (mut lower, mut upper, mut rest) = (vec![-&Linear::from(*var)], Vec::new(), Parts::new());
            let mut avoids_a_value = false;
            for (part, mentioned) in conjuncts.iter().zip(mentions) {
                if mentioned.binary_search(var).is_err() {
                    rest.push(*part);
                    continue;
                }
                match self.literal(*part) {
                    Some(Literal::AtMostZero(term)) if term[*var].is_negative() => lower.push(term),
                    Some(Literal::AtMostZero(term)) => upper.push(term),
                    Some(Literal::NotZero(_)) => avoids_a_value = true,
                    _ => continue 'vars,
                }
            }
            let all_units = |terms: &[Linear]| terms.iter().all(|term| term[*var].is_unit());
            let exact = upper.is_empty() || !avoids_a_value && (all_units(&lower) || all_units(&upper));
            if !exact || lower.len() * upper.len() > 2 * (lower.len() + upper.len()) {
                continue;
            }
            for (below, above) in lower.iter().flat_map(|below| upper.iter().map(move |above| (below, above)))
            {
                self.budget.tick()?;
                let sum = below.try_times(&above[*var], &self.budget)?.try_plus_times(
                    &-&below[*var],
                    above,
                    &self.budget,
                )?;
                rest.push(self.at_most_zero(sum));
            }
            return Ok(Some(self.and(rest)));
        }
        Ok(None)
    }
}

fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}
