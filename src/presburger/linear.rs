//! Variables, linear terms, and assignments of numbers to variables.
//!
//! Invariant of a term: its variables are in increasing order, and no coefficient is zero.

use std::ops::{Add, Index, Neg, Sub};

use smallvec::SmallVec;

use super::Int;
use crate::budget::{Budget, Stop};

static ZERO: Int = Int::ZERO;

/// Up to this many monomials are searched one by one.
const SHORT: usize = 16;

/// A variable, which ranges over the natural numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The variables of a term with their coefficients.
pub type Monomials = SmallVec<[(Var, Int); 3]>;

/// `c₁x₁ + … + cₙxₙ + constant`, over the integers.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub(super) monomials: Monomials,
    pub(super) constant: Int,
}

impl Clone for Linear {
    #[inline]
    fn clone(&self) -> Self {
        let mut monomials = Monomials::with_capacity(self.monomials.len());
        for monomial in &self.monomials {
            monomials.push(monomial.clone());
        }
        Linear { monomials, constant: self.constant.clone() }
    }
}

impl Linear {
    /// The sum of monomials in any order, in which a variable may repeat.
    pub fn sum(monomials: impl IntoIterator<Item = (Var, Int)>, constant: Int) -> Linear {
        let mut sum = Linear { monomials: monomials.into_iter().collect(), constant };
        sum.normalise();
        sum
    }

    /// Restores the invariant.
    pub(super) fn normalise(&mut self) {
        let monomials = &mut self.monomials;
        if monomials.is_sorted_by(|a, b| a.0 < b.0) && monomials.iter().all(|(_, c)| !c.is_zero()) {
            return;
        }
        monomials.sort_unstable_by_key(|(var, _)| *var);
        monomials.dedup_by(|later, first| {
            let same = later.0 == first.0;
            if same {
                first.1 += &later.1;
            }
            same
        });
        monomials.retain(|(_, coefficient)| !coefficient.is_zero());
    }

    #[inline]
    pub fn monomials(&self) -> &[(Var, Int)] {
        &self.monomials
    }

    #[inline]
    pub fn constant(&self) -> &Int {
        &self.constant
    }

    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + '_ {
        self.monomials.iter().map(|(var, _)| *var)
    }

    /// The value of a term without variables.
    pub fn as_constant(&self) -> Option<&Int> {
        self.monomials.is_empty().then_some(&self.constant)
    }

    /// The variable, if the term is nothing else.
    pub fn as_var(&self) -> Option<Var> {
        match self.monomials() {
            [(var, coefficient)] if coefficient.is_one() && self.constant.is_zero() => Some(*var),
            _ => None,
        }
    }

    /// The coefficient of `var`, if it occurs.
    #[inline]
    pub fn coefficient(&self, var: Var) -> Option<&Int> {
        let monomials = self.monomials();
        let start =
            if monomials.len() > SHORT { monomials.partition_point(|(other, _)| *other < var) } else { 0 };
        monomials[start..]
            .iter()
            .take(SHORT)
            .find(|(other, _)| *other == var)
            .map(|(_, coefficient)| coefficient)
    }

    /// The term with the monomial of `var` left out.
    pub fn without(&self, var: Var) -> Linear {
        let mut rest = self.clone();
        rest.monomials.retain(|(other, _)| *other != var);
        rest
    }

    /// `self + offset`.
    pub fn plus(&self, offset: impl Into<Int>) -> Linear {
        let mut sum = self.clone();
        sum.constant += &offset.into();
        sum
    }

    /// The term with `change` applied to each coefficient and to the constant.
    pub fn map(&self, change: impl Fn(&Int) -> Int) -> Linear {
        Linear::sum(self.monomials.iter().map(|(var, c)| (*var, change(c))), change(&self.constant))
    }

    /// `factor · self`.
    pub fn times(&self, factor: &Int) -> Linear {
        Linear::default().plus_times(factor, self)
    }

    /// `self + factor · other`.
    pub fn plus_times(&self, factor: &Int, other: &Linear) -> Linear {
        let mut monomials = Monomials::new();
        let mut left = self.monomials.iter().peekable();
        for (var, coefficient) in &other.monomials {
            while let Some(smaller) = left.next_if(|(first, _)| first < var) {
                monomials.push(smaller.clone());
            }
            let mut sum = factor * coefficient;
            if let Some((_, own)) = left.next_if(|(first, _)| first == var) {
                sum += own;
            }
            if !sum.is_zero() {
                monomials.push((*var, sum));
            }
        }
        for larger in left {
            monomials.push(larger.clone());
        }
        Linear { monomials, constant: &self.constant + factor * &other.constant }
    }

    /// As [`Linear::map`], for a `change` that may take long on big numbers.
    pub(super) fn try_map(&self, budget: &Budget, change: impl Fn(&Int) -> Int) -> Result<Linear, Stop> {
        let monomials = self.monomials.iter().map(|(var, c)| budget.tick().map(|()| (*var, change(c))));
        let mut mapped =
            Linear { monomials: monomials.collect::<Result<_, _>>()?, constant: change(&self.constant) };
        mapped.normalise();
        Ok(mapped)
    }

    /// As [`Linear::plus_times`], for a factor that may be big.
    #[inline]
    pub(super) fn try_plus_times(
        &self,
        factor: &Int,
        other: &Linear,
        budget: &Budget,
    ) -> Result<Linear, Stop> {
        match factor.to_i64() {
            Some(_) => Ok(self.plus_times(factor, other)),
            None => Ok(self + &other.try_map(budget, |number| factor * number)?),
        }
    }

    /// As [`Linear::times`], likewise.
    pub(super) fn try_times(&self, factor: &Int, budget: &Budget) -> Result<Linear, Stop> {
        Linear::default().try_plus_times(factor, self, budget)
    }

    /// As [`Linear::substitute`], where the coefficient may be big.
    pub(super) fn try_substitute(&self, var: Var, value: &Linear, budget: &Budget) -> Result<Linear, Stop> {
        self.without(var).try_plus_times(&self[var], value, budget)
    }

    /// The term with `value` in place of `var`.
    pub fn substitute(&self, var: Var, value: &Linear) -> Linear {
        match self.coefficient(var) {
            Some(coefficient) => self.without(var).plus_times(coefficient, value),
            None => self.clone(),
        }
    }

    /// The term that `self = 0` makes `var` equal to, if the coefficient of `var` is 1 or -1.
    pub fn solve_for(&self, var: Var) -> Option<Linear> {
        self[var].is_unit().then(|| self.clone().into_solution(var))
    }

    /// The same, where it is known to be.
    #[inline]
    pub(super) fn into_solution(mut self, var: Var) -> Linear {
        let place = self.monomials.partition_point(|(other, _)| *other < var);
        if self.monomials.remove(place).1.is_one() {
            let numbers = self.monomials.iter_mut().map(|(_, coefficient)| coefficient);
            numbers.chain([&mut self.constant]).for_each(|number| *number = -&*number);
        }
        self
    }

    /// A step of Euclid's on the `eligible` coefficients: the term to put for `var`, which mentions `var` itself,
    /// so that the others become their remainders by that of `var`. It maps the integers onto themselves.
    pub(super) fn shear(&self, var: Var, eligible: impl Fn(Var) -> bool) -> Linear {
        let others = self.monomials.iter().filter(|(other, _)| *other != var && eligible(*other));
        let quotients = others.map(|(other, c)| (*other, -c.div_nearest(&self[var])));
        Linear::sum(quotients.chain([(var, Int::ONE)]), Int::ZERO)
    }

    /// Whether the term is at least 0 for all naturals.
    pub fn is_natural(&self) -> bool {
        !self.constant.is_negative()
            && self.monomials.iter().all(|(_, coefficient)| coefficient.is_positive())
    }

    pub fn value(&self, assignment: &Assignment) -> Int {
        assignment.sum(&self.monomials) + &self.constant
    }
}

impl From<Var> for Linear {
    fn from(var: Var) -> Linear {
        let mut term = Linear::default();
        term.monomials.push((var, Int::ONE));
        term
    }
}

impl From<Int> for Linear {
    fn from(constant: Int) -> Linear {
        Linear { monomials: Monomials::new(), constant }
    }
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Linear {
        Int::from(constant).into()
    }
}

/// The coefficient of a variable, which is 0 if it does not occur.
impl Index<Var> for Linear {
    type Output = Int;
    fn index(&self, var: Var) -> &Int {
        self.coefficient(var).unwrap_or(&ZERO)
    }
}

impl Add for &Linear {
    type Output = Linear;
    fn add(self, other: &Linear) -> Linear {
        self.plus_times(&Int::ONE, other)
    }
}

impl Sub for &Linear {
    type Output = Linear;
    fn sub(self, other: &Linear) -> Linear {
        self.plus_times(&Int::MINUS_ONE, other)
    }
}

impl Neg for &Linear {
    type Output = Linear;
    fn neg(self) -> Linear {
        self.times(&Int::MINUS_ONE)
    }
}

/// A number for every variable: 0 for one that was never set.
#[derive(Clone, Debug, Default)]
pub struct Assignment(Vec<Int>);

impl Assignment {
    #[inline]
    pub fn get(&self, var: Var) -> &Int {
        self.0.get(var.index()).unwrap_or(&ZERO)
    }

    #[inline]
    pub fn set(&mut self, var: Var, value: Int) {
        if self.0.len() <= var.index() {
            self.0.resize(var.index() + 1, Int::ZERO);
        }
        self.0[var.index()] = value;
    }

    #[inline]
    pub(super) fn sum(&self, monomials: &[(Var, Int)]) -> Int {
        let mut sum = Int::ZERO;
        for (var, coefficient) in monomials {
            sum += &(coefficient * self.get(*var));
        }
        sum
    }
}
