//! Test points with quotients: terms for the variables of `∃`, whose number does not grow with the moduli.
//!
//! Cooper's test points take a numeral for each remainder of a division. A term with a quotient serves for all of
//! them: `∃q, r. n = 1000q + r ∧ r < 1000` has the one point `q = n / 1000`. The terms are found from literals that
//! make the body true, over the integers, by three rules:
//!
//! 1. A congruence is an equation with one more variable. An equation is solved by Euclid's changes of variable.
//! 2. Two bounds that leave room for one multiple of the coefficients' common factor are an equation.
//! 3. Otherwise a model chooses: a variable slides to its nearest bound, and how near it gets is an equation.
//!
//! The first two follow from the literals. The third has finitely many outcomes, and one for each bound if the
//! variable's coefficient divides those of the other variables. No rule makes a literal false in the model.

use rustc_hash::FxHashMap;

use super::{Assignment, Formula, Formulas, Int, Linear, Literal, Quotients, Substitution, Var};
use crate::budget::Stop;

impl Formulas {
    /// Terms for the sorted `vars` at which `body`, which has no quantifier, is true in `model`, as it is at their
    /// values there. The terms mention the other variables and `quotients`, which get their values in `model`.
    pub(super) fn project(
        &mut self,
        vars: &[Var],
        body: Formula,
        model: &mut Assignment,
        quotients: &mut Quotients,
    ) -> Result<Substitution, Stop> {
        let literals = self.true_literals(vars, body, model);
        let mut projection = Projection::new(self, vars, literals, model, quotients)?;
        while projection.follow()? || projection.choose()? {}
        let terms = projection.terms();
        terms.extend(model);
        Ok(terms)
    }

    /// The only values of the sorted `vars` at which `body` can be true, if its conjuncts leave no choice.
    pub(super) fn forced(
        &mut self,
        vars: &[Var],
        body: Formula,
        quotients: &mut Quotients,
    ) -> Result<Option<Substitution>, Stop> {
        let literals: Vec<Literal> =
            self.conjuncts(body).iter().filter_map(|part| self.literal(*part)).collect();
        if !needs_division(vars, &literals) {
            return Ok(None);
        }
        let unread = &mut Assignment::default();
        let mut projection = Projection::new(self, vars, literals, unread, quotients)?;
        while projection.follow()? {}
        let is_settled = projection.terms.iter().all(|(_, term)| projection.open_part(term).next().is_none());
        Ok(is_settled.then(|| projection.terms()))
    }
}

/// Whether one of the sorted `vars` stands in a congruence, or has a coefficient other than ±1.
fn needs_division(vars: &[Var], literals: &[Literal]) -> bool {
    literals.iter().any(|literal| {
        let is_congruence = matches!(literal, Literal::Divides(..) | Literal::NotDivides(..));
        let mut monomials = literal.term().monomials().iter();
        monomials.any(|(var, c)| (is_congruence || !c.is_unit()) && vars.binary_search(var).is_ok())
    })
}

struct Projection<'a> {
    formulas: &'a mut Formulas,
    model: &'a mut Assignment,
    quotients: &'a mut Quotients,
    /// The variables that have no term yet, sorted. They range over the integers.
    open: Vec<Var>,
    /// Terms that are 0.
    equations: Vec<Linear>,
    /// Terms that are at most 0.
    bounds: Vec<Linear>,
    /// What each variable of the quantifier has become.
    terms: Vec<(Var, Linear)>,
}

impl<'a> Projection<'a> {
    fn new(
        formulas: &'a mut Formulas,
        vars: &[Var],
        literals: Vec<Literal>,
        model: &'a mut Assignment,
        quotients: &'a mut Quotients,
    ) -> Result<Self, Stop> {
        let terms: Vec<(Var, Linear)> = vars.iter().map(|var| (*var, (*var).into())).collect();
        let bounds = terms.iter().map(|(_, term)| -term).collect();
        let mut this = Projection {
            formulas,
            model,
            quotients,
            open: vars.to_vec(),
            equations: Vec::new(),
            bounds,
            terms,
        };
        for literal in literals {
            this.formulas.budget.tick()?;
            match literal {
                _ if this.open_part(literal.term()).next().is_none() => {}
                Literal::AtMostZero(term) => this.bounds.push(term),
                Literal::Zero(term) => this.equations.push(term),
                Literal::NotZero(_) => {}
                Literal::Divides(modulus, term) => {
                    let remainder = this.remainder(&term, &modulus);
                    this.equations.push(remainder);
                }
                Literal::NotDivides(modulus, term) => {
                    let remainder = this.remainder(&term, &modulus);
                    this.bounds.extend([(-&remainder).plus(1), remainder.plus(Int::ONE - modulus)]);
                }
            }
        }
        Ok(this)
    }

    /// `term − modulus · k` for a new open `k`, which makes it the remainder in the model.
    fn remainder(&mut self, term: &Linear, modulus: &Int) -> Linear {
        let term = term.map(|number| number - number.div_nearest(modulus) * modulus);
        let multiple = self.formulas.fresh();
        self.open.push(multiple);
        self.model.set(multiple, term.value(self.model).div_floor(modulus));
        term.plus_times(&-modulus, &multiple.into())
    }

    fn is_open(&self, var: Var) -> bool {
        self.open.binary_search(&var).is_ok()
    }

    fn open_part<'t>(&'t self, term: &'t Linear) -> impl Iterator<Item = &'t (Var, Int)> {
        term.monomials().iter().filter(|(var, _)| self.is_open(*var))
    }

    /// The greatest common factor of the open variables' coefficients.
    fn factor(&self, term: &Linear) -> Result<Int, Stop> {
        self.open_part(term).try_fold(Int::ZERO, |common, (_, c)| common.gcd(c, &self.formulas.budget))
    }

    /// The terms, with 0 for each variable that is still open.
    fn terms(self) -> Substitution {
        let mut substitution = Substitution::default();
        for (var, term) in &self.terms {
            let settled = term.monomials().iter().filter(|(var, _)| !self.is_open(*var)).cloned();
            substitution.define(*var, Linear::sum(settled, term.constant().clone()));
        }
        substitution
    }

    fn put(&mut self, var: Var, value: &Linear) -> Result<(), Stop> {
        let terms = self.terms.iter_mut().map(|(_, term)| term);
        for term in self.equations.iter_mut().chain(&mut self.bounds).chain(terms) {
            self.formulas.budget.tick()?;
            if term.coefficient(var).is_some() {
                *term = term.try_substitute(var, value, &self.formulas.budget)?;
            }
        }
        Ok(())
    }

    /// Applies one of the rules that need no model. Returns whether there was one.
    fn follow(&mut self) -> Result<bool, Stop> {
        let open = &self.open;
        let is_open = |term: &Linear| term.vars().any(|var| open.binary_search(&var).is_ok());
        self.equations.retain(is_open);
        self.bounds.retain(is_open);
        let smallest = |place: &usize| self.open_part(&self.equations[*place]).map(|(_, c)| c.abs()).min();
        let equation = if let Some(place) = (0..self.equations.len()).min_by_key(smallest) {
            self.equations.swap_remove(place)
        } else if let Some((place, _)) = self.narrowest_band()?.filter(|(_, cases)| *cases <= Int::ONE) {
            self.bounds[place].clone()
        } else {
            return Ok(false);
        };
        let equation = self.tighten(&equation)?;
        self.solve(equation)?;
        Ok(true)
    }

    /// `term / factor`, rounded up: it is at most 0 just when `term` is, and its open part has no common factor.
    fn tighten(&mut self, term: &Linear) -> Result<Linear, Stop> {
        let factor = self.factor(term)?;
        Ok(-&self.quotients.floor(self.formulas, &-term, &factor, self.model)?)
    }

    /// Removes a variable by `equation = 0`, whose open part has no common factor.
    fn solve(&mut self, mut equation: Linear) -> Result<(), Stop> {
        loop {
            let smallest =
                self.open_part(&equation).min_by_key(|(var, c)| (c.abs(), std::cmp::Reverse(*var)));
            let var = smallest.expect("the equation has an open variable").0;
            if let Some(value) = equation.solve_for(var) {
                self.open.retain(|other| *other != var);
                return self.put(var, &value);
            }
            let value = equation.shear(var, |other| self.is_open(other));
            self.model.set(var, self.model.get(var) - value.without(var).value(self.model));
            equation = equation.try_substitute(var, &value, &self.formulas.budget)?;
            self.put(var, &value)?;
        }
    }

    /// Of the bounds that have an opposite at a constant distance, the one whose open part can take the fewest
    /// values between the two, and how many at most.
    fn narrowest_band(&self) -> Result<Option<(usize, Int)>, Stop> {
        let mut tightest: FxHashMap<&[(Var, Int)], &Int> = FxHashMap::default();
        for bound in &self.bounds {
            let constant = tightest.entry(bound.monomials()).or_insert(bound.constant());
            *constant = bound.constant().max(constant);
        }
        let mut best: Option<(usize, Int)> = None;
        for (place, bound) in self.bounds.iter().enumerate() {
            self.formulas.budget.tick()?;
            let Some(opposite) = tightest.get((-bound).monomials()) else { continue };
            let cases = (-(bound.constant() + *opposite)).div_floor(&self.factor(bound)?) + Int::ONE;
            // Of the two bounds of a band, the one with the smaller constant makes the plainer quotient.
            let offset = |place: usize| self.bounds[place].constant().abs();
            if best.as_ref().is_none_or(|(other, fewest)| (&cases, offset(place)) < (fewest, offset(*other)))
            {
                best = Some((place, cases));
            }
        }
        Ok(best)
    }

    /// Makes an equation of the bound that has the fewest cases. Returns whether any bound was left.
    fn choose(&mut self) -> Result<bool, Stop> {
        // For each variable and side: the place of the nearest bound, its slack, and the number of bounds.
        let mut sides: FxHashMap<(Var, bool), (usize, Int, usize)> = FxHashMap::default();
        for (place, bound) in self.bounds.iter().enumerate() {
            let slack = -bound.value(self.model);
            for (var, coefficient) in self.open_part(bound) {
                self.formulas.budget.tick()?;
                let side =
                    sides.entry((*var, coefficient.is_positive())).or_insert((place, slack.clone(), 0));
                let best = &self.bounds[side.0];
                let (new, old) = (slack.div_floor(&coefficient.abs()), side.1.div_floor(&best[*var].abs()));
                // Of two bounds that are equally near, a constant is the likelier coincidence.
                if new < old || new == old && best.monomials().len() == 1 {
                    (side.0, side.1) = (place, slack.clone());
                }
                side.2 += 1;
            }
        }
        let mut choices = Vec::new();
        for ((var, is_upper), (place, slack, count)) in sides {
            let size = self.bounds[place][var].abs();
            let cases = size.div_floor(&self.factor(&self.bounds[place])?);
            choices.push((cases, size, !slack.is_zero(), count, var, is_upper, place));
        }
        let Some((cases, .., var, _, place)) = choices.into_iter().min() else { return Ok(false) };
        let band = self.narrowest_band()?.filter(|(_, fewer)| *fewer < cases);
        let bound = self.bounds[band.as_ref().map_or(place, |(place, _)| *place)].clone();
        let bound = self.tighten(&bound)?;
        if band.is_none() {
            let steps = (-bound.value(self.model)).div_floor(&cases);
            let steps = if bound[var].is_positive() { steps } else { -steps };
            self.model.set(var, self.model.get(var) + steps);
        }
        self.solve(bound.plus(-bound.value(self.model)))?;
        Ok(true)
    }
}
