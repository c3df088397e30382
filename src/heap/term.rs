//! Terms as they were written, and the names of variables.

use std::ops::Deref;
use std::sync::Arc;

use crate::presburger::{Int, Linear, Substitution, Var};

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

/// How a variable came to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Free in the text: a countermodel's store gives its value.
    Free,
    /// Bound by a quantifier in the text.
    Bound,
    /// Written `_`.
    Anonymous,
    /// Made by the verifier of programs.
    Fresh,
}

/// The variables of one entailment, numbered from 0, each with the name that it is shown by.
#[derive(Clone, Debug, Default)]
pub struct Names(Vec<(Arc<str>, Origin)>);

impl Names {
    /// A new variable, whether or not the name is taken.
    pub fn add(&mut self, name: &str, origin: Origin) -> Var {
        self.0.push((name.into(), origin));
        Var(self.count() - 1)
    }

    /// The first number that no variable has.
    pub fn count(&self) -> u32 {
        self.0.len() as u32
    }

    pub fn name(&self, var: Var) -> &str {
        &self.0[var.index()].0
    }

    pub fn origin(&self, var: Var) -> Origin {
        self.0[var.index()].1
    }

    /// The free variables, in order of first use.
    pub fn free(&self) -> impl Iterator<Item = Var> + '_ {
        (0..self.count()).map(Var).filter(|var| self.origin(*var) == Origin::Free)
    }
}
