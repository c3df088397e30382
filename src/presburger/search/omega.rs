//! Pugh's Omega test: whether a conjunction of linear constraints has an integer solution.
//!
//! An equation is solved, after changes of variable that shrink its coefficients as Euclid's algorithm does.
//! Otherwise a variable is removed by comparing its lower with its upper bounds. Where that is not exact, there
//! is a solution either with room between the bounds (the *dark shadow*) or close to a lower one (a *splinter*,
//! which is one of Cooper's disjuncts). Every case has one variable less, so the test ends.

use rustc_hash::FxHashMap;

use super::clauses::{Conflict, Lit};
use super::fuel::{Failure, Fuel};
use crate::presburger::{Assignment, Int, Linear, Var};

/// `0 ≤ term`, with the literals that it follows from. An equation is two of these.
#[derive(Clone)]
pub struct Constraint {
    term: Linear,
    reasons: Conflict,
}

impl Constraint {
    pub fn new(term: Linear, reason: Lit) -> Constraint {
        Constraint { term, reasons: vec![reason] }
    }
}

fn union(first: &[Lit], second: &[Lit]) -> Conflict {
    let mut all = [first, second].concat();
    all.sort_unstable();
    all.dedup();
    all
}

/// `0 ≤ term ≤ width`.
struct Band {
    low: Constraint,
    width: Int,
}

/// How to get a variable's value once the later ones have theirs.
enum Undo {
    Assign(Var, Linear),
    Choose(Var, Vec<Constraint>),
}

pub struct Omega<'a> {
    /// How many more constraints may be handled.
    pub fuel: Fuel<'a>,
}

impl Omega<'_> {
    /// Changes `point` into a solution, keeping its values where that is easy.
    pub fn solve(&mut self, mut constraints: Vec<Constraint>, point: &mut Assignment) -> Result<(), Failure> {
        let mut undo = Vec::new();
        loop {
            let band;
            (constraints, band) = self.normalise(constraints)?;
            if let Some(Band { low, .. }) = band.as_ref().filter(|band| band.width.is_zero()) {
                self.use_equation(low.clone(), &mut constraints, &mut undo)?;
                continue;
            }
            let Some((var, exact)) = easiest_variable(&constraints) else { break };
            let (bounds, rest): (Vec<_>, Vec<_>) =
                constraints.into_iter().partition(|c| !c.term[var].is_zero());
            if !exact {
                self.split(var, bounds, rest, band, point)?;
                break;
            }
            constraints = self.shadow(var, &bounds, rest, false)?;
            undo.push(Undo::Choose(var, bounds));
        }
        for step in undo.into_iter().rev() {
            self.fuel.budget.tick()?;
            match step {
                Undo::Assign(var, value) => point.set(var, value.value(point)),
                Undo::Choose(var, bounds) => choose(var, &bounds, point),
            }
        }
        Ok(())
    }

    /// Divides by common factors, keeps the tightest of parallel constraints, and finds the narrowest band.
    fn normalise(
        &mut self,
        constraints: Vec<Constraint>,
    ) -> Result<(Vec<Constraint>, Option<Band>), Failure> {
        let mut kept: Vec<Constraint> = Vec::new();
        let mut places = FxHashMap::default();
        for mut constraint in constraints {
            self.fuel.burn(1)?;
            let Linear { monomials, constant } = &constraint.term;
            let factor =
                monomials.iter().try_fold(Int::ZERO, |factor, (_, c)| factor.gcd(c, self.fuel.budget))?;
            if factor.is_zero() {
                if constant.is_negative() {
                    return Err(Failure::Conflict(constraint.reasons));
                }
                continue;
            }
            if !factor.is_one() {
                constraint.term =
                    constraint.term.try_map(self.fuel.budget, |number| number.div_floor(&factor))?;
            }
            let place = *places.entry(constraint.term.monomials.clone()).or_insert(kept.len());
            match kept.get_mut(place) {
                None => kept.push(constraint),
                Some(old) if constraint.term.constant < old.term.constant => *old = constraint,
                Some(_) => {}
            }
        }
        let bands = kept.iter().filter_map(|low| {
            let high = &kept[*places.get(&(-&low.term).monomials)?];
            Some((&low.term.constant + &high.term.constant, low, high))
        });
        let smallest = |low: &Constraint| low.term.monomials.iter().map(|(_, c)| c.abs()).min();
        let band =
            bands.min_by_key(|(width, low, _)| (width.clone(), smallest(low))).map(|(width, low, high)| {
                Band {
                    low: Constraint { term: low.term.clone(), reasons: union(&low.reasons, &high.reasons) },
                    width,
                }
            });
        match band {
            Some(band) if band.width.is_negative() => Err(Failure::Conflict(band.low.reasons)),
            band => Ok((kept, band)),
        }
    }

    /// Removes a variable by `equation.term = 0`, whose coefficients have no common factor.
    fn use_equation(
        &mut self,
        mut equation: Constraint,
        constraints: &mut [Constraint],
        undo: &mut Vec<Undo>,
    ) -> Result<(), Failure> {
        loop {
            self.fuel.burn(1)?;
            let smallest = equation.term.monomials.iter().min_by_key(|(_, coefficient)| coefficient.abs());
            let var = smallest.expect("an equation has a variable").0;
            let solved = equation.term.solve_for(var);
            let is_solved = solved.is_some();
            let value = solved.unwrap_or_else(|| equation.term.shear(var, |_| true));
            for constraint in constraints.iter_mut().filter(|constraint| !constraint.term[var].is_zero()) {
                self.fuel.budget.tick()?;
                constraint.term = constraint.term.try_substitute(var, &value, self.fuel.budget)?;
                if is_solved {
                    constraint.reasons = union(&constraint.reasons, &equation.reasons);
                }
            }
            equation.term = equation.term.try_substitute(var, &value, self.fuel.budget)?;
            undo.push(Undo::Assign(var, value));
            if is_solved {
                return Ok(());
            }
        }
    }

    /// Adds to `rest` that each lower bound on `var` is below each upper one: if `dark`, by enough for an integer.
    fn shadow(
        &mut self,
        var: Var,
        bounds: &[Constraint],
        mut rest: Vec<Constraint>,
        dark: bool,
    ) -> Result<Vec<Constraint>, Failure> {
        let budget = self.fuel.budget;
        for lower in bounds.iter().filter(|bound| bound.term[var].is_positive()) {
            budget.tick()?;
            for upper in bounds.iter().filter(|bound| bound.term[var].is_negative()) {
                self.fuel.burn(1)?;
                let (a, b) = (&lower.term[var], -&upper.term[var]);
                let mut term = lower.term.try_times(&b, budget)?.try_plus_times(a, &upper.term, budget)?;
                if dark {
                    term.constant -= &((a - Int::ONE) * (b - Int::ONE));
                }
                rest.push(Constraint { term, reasons: union(&lower.reasons, &upper.reasons) });
            }
        }
        Ok(rest)
    }

    /// Solves by cases where removing `var` is not exact.
    fn split(
        &mut self,
        var: Var,
        bounds: Vec<Constraint>,
        rest: Vec<Constraint>,
        band: Option<Band>,
        point: &mut Assignment,
    ) -> Result<(), Failure> {
        let dark = self.shadow(var, &bounds, rest.clone(), true)?;
        let mut conflict = match self.solve(dark, point) {
            Ok(()) => {
                choose(var, &bounds, point);
                return Ok(());
            }
            Err(Failure::Conflict(conflict)) => conflict,
            Err(other) => return Err(other),
        };
        let real = self.shadow(var, &bounds, rest.clone(), false)?;
        self.solve(real, &mut point.clone())?;
        let count =
            |cases: &Vec<Band>| cases.iter().fold(Int::ZERO, |sum, case| sum + &case.width + Int::ONE);
        let [below, above] = [true, false].map(|lower| splinters(var, &bounds, lower));
        let mut cases = std::cmp::min_by_key(below, above, count);
        conflict =
            union(&conflict, &bounds.iter().flat_map(|bound| bound.reasons.clone()).collect::<Vec<_>>());
        if let Some(band) = band.filter(|band| band.width < count(&cases)) {
            conflict = band.low.reasons.clone();
            cases = vec![band];
        }
        for Band { low, width } in cases {
            let mut offset = Int::ZERO;
            while offset <= width {
                let term = low.term.plus(-&offset);
                let equation = [-&term, term].map(|term| Constraint::new(term, Lit::TRUE));
                match self.solve([&bounds[..], &rest, &equation].concat(), point) {
                    Err(Failure::Conflict(part)) => conflict = union(&conflict, &part),
                    other => return other,
                }
                offset += &Int::ONE;
            }
        }
        Err(Failure::Conflict(conflict))
    }
}

/// The bands along the bounds of one side, in one of which lies every solution outside the dark shadow.
fn splinters(var: Var, bounds: &[Constraint], lower: bool) -> Vec<Band> {
    let (own, opposite): (Vec<_>, Vec<_>) =
        bounds.iter().partition(|bound| bound.term[var].is_positive() == lower);
    let largest = opposite.iter().map(|bound| bound.term[var].abs()).max().unwrap_or(Int::ONE);
    let band = |bound: &Constraint| {
        let a = bound.term[var].abs();
        Band { low: bound.clone(), width: (&a * &largest - &a - &largest).div_floor(&largest) }
    };
    own.into_iter().map(band).filter(|band| !band.width.is_negative()).collect()
}

/// The variable whose removal adds the fewest constraints, an exact one first, and whether it is exact.
fn easiest_variable(constraints: &[Constraint]) -> Option<(Var, bool)> {
    let mut sides: FxHashMap<Var, [(usize, Int); 2]> = FxHashMap::default();
    for (var, coefficient) in constraints.iter().flat_map(|constraint| constraint.term.monomials()) {
        let (count, largest) = &mut sides.entry(*var).or_default()[usize::from(coefficient.is_negative())];
        *count += 1;
        *largest = coefficient.abs().max(largest.clone());
    }
    let costs =
        sides.into_iter().map(|(var, [(lower, a), (upper, b)])| (a.min(b).max(Int::ONE), lower * upper, var));
    costs.min().map(|(coefficient, _, var)| (var, coefficient.is_one()))
}

/// Moves `var` the least that brings it within its bounds.
fn choose(var: Var, bounds: &[Constraint], point: &mut Assignment) {
    for bound in bounds {
        let (value, coefficient) = (bound.term.value(point), &bound.term[var]);
        if value.is_negative() {
            let steps = (-value).div_ceil(&coefficient.abs());
            point.set(
                var,
                if coefficient.is_positive() { point.get(var) + steps } else { point.get(var) - steps },
            );
        }
    }
}
