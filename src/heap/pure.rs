//! Pure formulas: Presburger arithmetic in the shape in which it was written.

use super::Term;
use crate::presburger::{Int, Linear, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// A formula that says nothing of the heap. Quantifiers range over the naturals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pure {
    Bool(bool),
    Compare(Term, Relation, Term),
    /// `t % k = r` for a positive `k`: `0 ≤ r < k`, and `k` divides `t − r`.
    Remainder(Term, Int, Term),
    Not(Box<Pure>),
    And(Vec<Pure>),
    Or(Vec<Pure>),
    Implies(Box<Pure>, Box<Pure>),
    Exists(Vec<Var>, Box<Pure>),
    Forall(Vec<Var>, Box<Pure>),
}

impl Pure {
    /// Calls `visit` on every term, those under quantifiers too.
    pub fn for_each_term(&self, visit: &mut impl FnMut(&Term)) {
        match self {
            Pure::Bool(_) => {}
            Pure::Compare(left, _, right) | Pure::Remainder(left, _, right) => {
                visit(left);
                visit(right);
            }
            Pure::Not(body) | Pure::Exists(_, body) | Pure::Forall(_, body) => body.for_each_term(visit),
            Pure::And(parts) | Pure::Or(parts) => parts.iter().for_each(|part| part.for_each_term(visit)),
            Pure::Implies(premise, conclusion) => {
                premise.for_each_term(visit);
                conclusion.for_each_term(visit);
            }
        }
    }

    /// Puts `value` in place of the free variable `var`. Nothing is captured, as binders are apart.
    pub fn replace(&mut self, var: Var, value: &Linear) {
        match self {
            Pure::Bool(_) => {}
            Pure::Compare(left, _, right) | Pure::Remainder(left, _, right) => {
                *left = left.replace(var, value);
                *right = right.replace(var, value);
            }
            Pure::Not(body) | Pure::Exists(_, body) | Pure::Forall(_, body) => body.replace(var, value),
            Pure::And(parts) | Pure::Or(parts) => parts.iter_mut().for_each(|part| part.replace(var, value)),
            Pure::Implies(premise, conclusion) => {
                premise.replace(var, value);
                conclusion.replace(var, value);
            }
        }
    }
}
