//! Walking over the parts, terms and binders of an assertion.

use super::{Assertion, Pure, Term};
use crate::presburger::{Substitution, Var};

impl Assertion {
    /// The operands, from left to right.
    pub fn operands(&self) -> Vec<&Assertion> {
        use Assertion::*;
        match self {
            Pure(_) | Atom(_) | Variable(_) | Call(_) | Sequences(_) => Vec::new(),
            Not(body) | Exists(_, body) | Forall(_, body) => vec![body],
            And(parts) | Or(parts) | Star(parts) => parts.iter().collect(),
            Implies(left, right) | Iff(left, right) | Wand(left, right) => vec![left, right],
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Assertion> {
        use Assertion::*;
        match self {
            Pure(_) | Atom(_) | Variable(_) | Call(_) | Sequences(_) => Vec::new(),
            Not(body) | Exists(_, body) | Forall(_, body) => vec![body],
            And(parts) | Or(parts) | Star(parts) => parts.iter_mut().collect(),
            Implies(left, right) | Iff(left, right) | Wand(left, right) => vec![left, right],
        }
    }

    /// The assertion and all that is in it, each before its operands.
    pub fn subformulas(&self) -> impl Iterator<Item = &Assertion> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.operands().into_iter().rev());
            Some(next)
        })
    }

    /// Every term, once for each place where it stands.
    pub fn terms(&self) -> Vec<Term> {
        let mut terms = Vec::new();
        for part in self.subformulas() {
            match part {
                Assertion::Pure(pure) => pure.for_each_term(&mut |term| terms.push(term.clone())),
                Assertion::Atom(atom) => terms.extend(atom.terms().cloned()),
                _ => {}
            }
        }
        terms
    }

    /// The variables of every quantifier, those of pure formulas too.
    pub fn binders(&self) -> Vec<Var> {
        let mut binders = Vec::new();
        for part in self.subformulas() {
            match part {
                Assertion::Pure(pure) => pure_binders(pure, &mut binders),
                Assertion::Exists(vars, _) | Assertion::Forall(vars, _) => binders.extend(vars),
                _ => {}
            }
        }
        binders
    }

    /// The variables that it mentions and does not bind, in order of their numbers.
    pub fn free_variables(&self) -> Vec<Var> {
        let mut binders = self.binders();
        binders.sort_unstable();
        let terms = self.terms();
        let mut free: Vec<Var> = terms.iter().flat_map(|term| term.vars()).collect();
        free.sort_unstable();
        free.dedup();
        free.retain(|var| binders.binary_search(var).is_err());
        free
    }

    /// Puts terms in place of free variables. Nothing is captured, as binders are apart.
    pub fn substitute(&mut self, substitution: &Substitution) {
        match self {
            Assertion::Pure(pure) => pure.replace(substitution),
            Assertion::Atom(atom) => atom.replace(substitution),
            _ => self.operands_mut().into_iter().for_each(|part| part.substitute(substitution)),
        }
    }

    /// The assertion with its bound variables numbered in order, far from all others. Two assertions that differ only in
    /// the names of those have the same.
    pub fn nameless(&self) -> Assertion {
        let (mut copy, mut renaming) = (self.clone(), Substitution::default());
        for (place, var) in self.binders().into_iter().enumerate() {
            if renaming.get(var).is_none() {
                renaming.define(var, Var(u32::MAX - place as u32).into());
            }
        }
        copy.rename(&renaming);
        copy
    }

    /// Puts variables in place of variables, bound ones too.
    pub fn rename(&mut self, renaming: &Substitution) {
        self.substitute(renaming);
        self.rename_binders(renaming);
    }

    fn rename_binders(&mut self, renaming: &Substitution) {
        match self {
            Assertion::Pure(pure) => rename_pure_binders(pure, renaming),
            Assertion::Exists(vars, _) | Assertion::Forall(vars, _) => rename(vars, renaming),
            _ => {}
        }
        self.operands_mut().into_iter().for_each(|part| part.rename_binders(renaming));
    }

    /// Puts each of the `instances` in place of the assertion variable with its number.
    pub fn instantiate(&mut self, instances: &[Assertion]) {
        match self {
            Assertion::Variable(number) if *number < instances.len() => *self = instances[*number].clone(),
            _ => self.operands_mut().into_iter().for_each(|part| part.instantiate(instances)),
        }
    }
}

fn rename(vars: &mut [Var], renaming: &Substitution) {
    vars.iter_mut().for_each(|var| *var = renaming.get(*var).and_then(|new| new.as_var()).unwrap_or(*var));
}

fn rename_pure_binders(pure: &mut Pure, renaming: &Substitution) {
    match pure {
        Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => {}
        Pure::Not(body) => rename_pure_binders(body, renaming),
        Pure::And(parts) | Pure::Or(parts) => {
            parts.iter_mut().for_each(|part| rename_pure_binders(part, renaming))
        }
        Pure::Implies(left, right) => {
            [left, right].into_iter().for_each(|part| rename_pure_binders(part, renaming))
        }
        Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
            rename(vars, renaming);
            rename_pure_binders(body, renaming);
        }
    }
}

fn pure_binders(pure: &Pure, binders: &mut Vec<Var>) {
    match pure {
        Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => {}
        Pure::Not(body) => pure_binders(body, binders),
        Pure::And(parts) | Pure::Or(parts) => parts.iter().for_each(|part| pure_binders(part, binders)),
        Pure::Implies(left, right) => [left, right].into_iter().for_each(|part| pure_binders(part, binders)),
        Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
            binders.extend(vars);
            pure_binders(body, binders);
        }
    }
}
