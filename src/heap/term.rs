//! Terms as they were written, and the names of variables.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::Arc;

use crate::presburger::{Assignment, Int, Linear, Substitution, Var};

/// A linear term. One that was typed also remembers its spelling, which only printing reads.
/// A copy shares the original.
#[derive(Clone, Debug, Default)]
pub struct Term(Arc<(Linear, Option<Arc<[Token]>>)>);

/// One piece of a term's spelling.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Var(Var),
    Number(Int),
    Nil,
    Plus,
    Minus,
    Times,
    /// `/`, rounded down.
    Over,
    /// `%`.
    Modulo,
    /// `^`, with its exponent.
    Power(Int),
    Open,
    Close,
}

impl Term {
    /// A term whose `spelling` denotes `linear`.
    pub fn spelled(linear: Linear, spelling: impl Into<Arc<[Token]>>) -> Term {
        Term(Arc::new((linear, Some(spelling.into()))))
    }

    pub fn spelling(&self) -> Option<&[Token]> {
        self.0.1.as_deref()
    }

    /// Whether it was typed with a `/` or a `%`.
    pub fn is_divided(&self) -> bool {
        self.spelling().unwrap_or_default().iter().any(|token| matches!(token, Token::Over | Token::Modulo))
    }

    pub fn linear(&self) -> &Linear {
        &self.0.0
    }

    /// The term with the substitution applied. It keeps its spelling if that mentions no variable that is replaced.
    pub fn replace(&self, substitution: &Substitution) -> Term {
        let is_replaced = |var: Var| substitution.get(var).is_some();
        let spelled = self
            .spelling()
            .unwrap_or_default()
            .iter()
            .any(|token| matches!(token, Token::Var(var) if is_replaced(*var)));
        if spelled || self.vars().any(is_replaced) { substitution.apply(self).into() } else { self.clone() }
    }
}

impl Deref for Term {
    type Target = Linear;
    fn deref(&self) -> &Linear {
        &self.0.0
    }
}

impl<T: Into<Linear>> From<T> for Term {
    fn from(linear: T) -> Term {
        Term(Arc::new((linear.into(), None)))
    }
}

/// Terms are equal when they denote the same linear term, however they are spelled.
impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.linear() == other.linear()
    }
}

impl Eq for Term {}

impl std::hash::Hash for Term {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.linear().hash(state);
    }
}

/// How a variable came to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Free in the text: a countermodel's store gives its value.
    Free,
    /// Bound by a quantifier in the text.
    Bound,
    /// Written `_`.
    Anonymous,
    /// Stands for a quotient, which the other variables determine. No countermodel shows it.
    Quotient,
    /// Made by the verifier of programs.
    Fresh,
}

/// The variables of one entailment, numbered from 0, each with the name that it is shown by.
#[derive(Clone, Debug, Default)]
pub struct Names {
    variables: Vec<(Arc<str>, Origin)>,
    /// The quotients that no quantifier binds, each with its dividend and divisor, and after those that it needs.
    quotients: Vec<(Var, Linear, Int)>,
    sequences: BTreeSet<Var>,
}

impl Names {
    /// A new variable, whether or not the name is taken.
    pub fn add(&mut self, name: &str, origin: Origin) -> Var {
        self.variables.push((name.into(), origin));
        Var(self.count() - 1)
    }

    /// The first number that no variable has.
    pub fn count(&self) -> u32 {
        self.variables.len() as u32
    }

    pub fn name(&self, var: Var) -> &str {
        &self.variables[var.index()].0
    }

    pub fn origin(&self, var: Var) -> Origin {
        self.variables[var.index()].1
    }

    pub fn define_quotient(&mut self, var: Var, dividend: Linear, divisor: Int) {
        self.quotients.push((var, dividend, divisor));
    }

    /// The variables of a quantifier, without the quotients at their end.
    pub fn before_quotients<'a>(&self, vars: &'a [Var]) -> &'a [Var] {
        let is_quotient = |var: &Var| matches!(self.variables.get(var.index()), Some((_, Origin::Quotient)));
        &vars[..vars.iter().rposition(|var| !is_quotient(var)).map_or(0, |last| last + 1)]
    }

    /// Completes a store that has the [`Names::free`] variables.
    pub fn set_quotients(&self, store: &mut Assignment) {
        for (var, dividend, divisor) in &self.quotients {
            store.set(*var, dividend.value(store).div_floor(divisor));
        }
    }

    /// Makes the variable range over sequences.
    pub fn make_sequence(&mut self, var: Var) {
        self.sequences.insert(var);
    }

    pub fn is_sequence(&self, var: Var) -> bool {
        self.sequences.contains(&var)
    }

    /// The free variables, in order of first use.
    pub fn free(&self) -> impl Iterator<Item = Var> + '_ {
        (0..self.count()).map(Var).filter(|var| self.origin(*var) == Origin::Free)
    }
}

/// `number` in subscript digits.
pub fn lowered(number: &str) -> String {
    let lower = |sign: char| sign.to_digit(10).and_then(|digit| char::from_u32(0x2080 + digit));
    number.chars().map(|sign| lower(sign).unwrap_or(sign)).collect()
}

impl Names {
    /// The same variables, with `v₁`, `v₂`, … for the `_`s, since a formula in `_1` is hard to read.
    /// The letter is one that starts no other name; if there is none, the names stay.
    pub fn with_blanks_named(&self) -> Names {
        let vars = || (0..self.count()).map(Var);
        let letter = "vwuk".chars().find(|letter| !vars().any(|var| self.name(var).starts_with(*letter)));
        let mut renamed = self.clone();
        let blanks = renamed.variables.iter_mut().filter(|(_, origin)| *origin == Origin::Anonymous);
        for (count, ((name, _), letter)) in (1..).zip(blanks.zip(letter.into_iter().cycle())) {
            *name = format!("{letter}{}", lowered(&count.to_string())).into();
        }
        renamed
    }
}
