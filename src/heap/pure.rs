//! Pure formulas: Presburger arithmetic in the shape in which it was written.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Not;

use serde::{Deserialize, Serialize};

use super::Term;
use crate::presburger::{Int, Substitution, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// A formula that says nothing of the heap. Quantifiers range over the naturals.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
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

impl Relation {
    /// Whether it holds of two numbers that compare in this way.
    pub fn admits(self, ordering: Ordering) -> bool {
        match self {
            Relation::Eq => ordering.is_eq(),
            Relation::Ne => ordering.is_ne(),
            Relation::Lt => ordering.is_lt(),
            Relation::Le => ordering.is_le(),
            Relation::Gt => ordering.is_gt(),
            Relation::Ge => ordering.is_ge(),
        }
    }
}

impl Pure {
    /// The conjunction, with no needless nesting.
    pub fn all(parts: impl IntoIterator<Item = Pure>) -> Pure {
        Pure::join(parts, true)
    }

    /// The disjunction, with no needless nesting.
    pub fn any(parts: impl IntoIterator<Item = Pure>) -> Pure {
        Pure::join(parts, false)
    }

    fn join(parts: impl IntoIterator<Item = Pure>, conjunction: bool) -> Pure {
        let mut flat = Vec::new();
        for part in parts {
            match (part, conjunction) {
                (Pure::And(inner), true) | (Pure::Or(inner), false) => flat.extend(inner),
                (Pure::Bool(value), _) if value == conjunction => {}
                (decisive @ Pure::Bool(_), _) => return decisive,
                (other, _) => flat.push(other),
            }
        }
        match flat.len() {
            0 | 1 => flat.pop().unwrap_or(Pure::Bool(conjunction)),
            _ if conjunction => Pure::And(flat),
            _ => Pure::Or(flat),
        }
    }

    /// `∃vars. self`, or just `self` if there are none.
    pub fn closed_over(self, vars: &[Var]) -> Pure {
        if vars.is_empty() || matches!(self, Pure::Bool(_)) {
            self
        } else {
            Pure::Exists(vars.to_vec(), Box::new(self))
        }
    }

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

    /// Calls `visit` on every variable that a quantifier binds.
    pub fn for_each_binder(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => {}
            Pure::Not(body) => body.for_each_binder(visit),
            Pure::And(parts) | Pure::Or(parts) => parts.iter().for_each(|part| part.for_each_binder(visit)),
            Pure::Implies(premise, conclusion) => {
                [premise, conclusion].iter().for_each(|part| part.for_each_binder(visit))
            }
            Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
                vars.iter().for_each(|var| visit(*var));
                body.for_each_binder(visit);
            }
        }
    }

    /// Puts terms in place of free variables. Nothing is captured, as binders are apart.
    pub fn replace(&mut self, substitution: &Substitution) {
        match self {
            Pure::Bool(_) => {}
            Pure::Compare(left, _, right) | Pure::Remainder(left, _, right) => {
                *left = left.replace(substitution);
                *right = right.replace(substitution);
            }
            Pure::Not(body) | Pure::Exists(_, body) | Pure::Forall(_, body) => body.replace(substitution),
            Pure::And(parts) | Pure::Or(parts) => {
                parts.iter_mut().for_each(|part| part.replace(substitution))
            }
            Pure::Implies(premise, conclusion) => {
                premise.replace(substitution);
                conclusion.replace(substitution);
            }
        }
    }
}

impl Not for Pure {
    type Output = Pure;
    fn not(self) -> Pure {
        match self {
            Pure::Bool(value) => Pure::Bool(!value),
            Pure::Not(body) => *body,
            Pure::Compare(left, Relation::Eq, right) => Pure::Compare(left, Relation::Ne, right),
            other => Pure::Not(Box::new(other)),
        }
    }
}

impl Pure {
    /// Binders are apart, so a variable is free exactly when nothing binds it.
    pub fn free_variables(&self) -> BTreeSet<Var> {
        let mut vars = BTreeSet::new();
        self.for_each_term(&mut |term| vars.extend(term.vars()));
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            match next {
                Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => {}
                Pure::Not(body) => pending.push(body),
                Pure::And(parts) | Pure::Or(parts) => pending.extend(parts),
                Pure::Implies(premise, conclusion) => pending.extend([&**premise, &**conclusion]),
                Pure::Exists(bound, body) | Pure::Forall(bound, body) => {
                    for var in bound {
                        vars.remove(var);
                    }
                    pending.push(body);
                }
            }
        }
        vars
    }
}
