//! Rewrites units over the integers into units over the naturals that mean the same.
//!
//! An integer variable that is not known to be natural becomes a difference `x_pos − x_neg`, and a parameter becomes two.
//! A field stays one: it holds `2n` for a natural `n`, and `2n − 1` for `−n`. That is a bijection, so the cells that a
//! wand adds range over exactly the integers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::signature::Layout;
use super::signs::{Slot, integer_fields};
use super::unit::Unit;
use crate::heap::{Assertion, Atom, Origin, Pure, Relation, Term};
use crate::presburger::{Int, Linear, Substitution, Var};

pub fn rewrite(units: &mut [Unit], layout: &Layout, naturals: &FxHashSet<Slot>) {
    let is_split = |number, unit: &Unit, var| {
        unit.integers.contains(&var) && !naturals.contains(&Slot::Variable(number, var))
    };
    let split_parameters: Vec<Vec<bool>> = (units.iter().enumerate())
        .map(|(number, unit)| unit.parameters.iter().map(|var| is_split(number, unit, *var)).collect())
        .collect();
    for (number, unit) in units.iter_mut().enumerate() {
        let (mut pairs, mut differences) = (FxHashMap::default(), Substitution::default());
        for var in (0..unit.names.count()).map(Var) {
            if is_split(number, unit, var) {
                let [positive, negative] = ["pos", "neg"].map(|sign| {
                    unit.add(&format!("{}_{sign}", unit.names.name(var)), unit.names.origin(var))
                });
                pairs.insert(var, vec![positive, negative]);
                differences.define(var, &Linear::from(positive) - &negative.into());
            }
        }
        for (callee, arguments) in &mut unit.calls {
            let given = arguments.iter().map(|argument| argument.replace(&differences));
            let parts =
                |(term, is_split): (Term, &bool)| if *is_split { halves(&term).into() } else { vec![term] };
            *arguments = given.zip(&split_parameters[*callee]).flat_map(parts).collect();
        }
        let mut formulas = std::mem::take(&mut unit.formulas);
        let mut rewriter = Rewriter { unit, layout, naturals, pairs };
        for (formula, _) in &mut formulas {
            formula.substitute(&differences);
            rewriter.formula(formula);
        }
        unit.parameters = rewriter.split(&rewriter.unit.parameters);
        unit.formulas = formulas;
    }
}

/// Two natural terms whose difference is this one.
fn halves(term: &Linear) -> [Term; 2] {
    let positive = term.monomials().iter().filter(|(_, factor)| factor.is_positive()).cloned();
    let positive = Linear::sum(positive, term.constant().clone().max(Int::ZERO));
    [positive.clone().into(), (&positive - term).into()]
}

struct Rewriter<'a> {
    unit: &'a mut Unit,
    layout: &'a Layout,
    naturals: &'a FxHashSet<Slot>,
    pairs: FxHashMap<Var, Vec<Var>>,
}

impl Rewriter<'_> {
    fn split(&self, vars: &[Var]) -> Vec<Var> {
        vars.iter().flat_map(|var| self.pairs.get(var).cloned().unwrap_or_else(|| vec![*var])).collect()
    }

    fn formula(&mut self, formula: &mut Assertion) {
        formula.operands_mut().into_iter().for_each(|operand| self.formula(operand));
        match formula {
            Assertion::Pure(pure) => self.pure(pure),
            Assertion::Exists(vars, _) | Assertion::Forall(vars, _) => *vars = self.split(vars),
            Assertion::Atom(Atom::Cell { value, .. }) => {
                let (mut codes, mut facts) = (Vec::new(), Vec::new());
                let fields = integer_fields(self.layout, value);
                for (_, field) in fields.into_iter().filter(|(slot, _)| !self.naturals.contains(slot)) {
                    let even = value[field].times(&2.into());
                    let odd = (-&even).plus(-1);
                    value[field] = if even.is_natural() {
                        even.into()
                    } else if odd.is_natural() {
                        odd.into()
                    } else {
                        let code = self.unit.add("code", Origin::Bound);
                        codes.push(code);
                        facts.push(Pure::any(
                            [even, odd].map(|term| Pure::Compare(code.into(), Relation::Eq, term.into())),
                        ));
                        code.into()
                    };
                }
                if !codes.is_empty() {
                    let parts = vec![Assertion::Pure(Pure::all(facts)), formula.clone()];
                    *formula = Assertion::Exists(codes, Box::new(Assertion::And(parts)));
                }
            }
            _ => {}
        }
    }

    fn pure(&self, pure: &mut Pure) {
        match pure {
            Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => {}
            Pure::Not(body) => self.pure(body),
            Pure::And(parts) | Pure::Or(parts) => parts.iter_mut().for_each(|part| self.pure(part)),
            Pure::Implies(left, right) => [left, right].into_iter().for_each(|part| self.pure(part)),
            Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
                *vars = self.split(vars);
                self.pure(body);
            }
        }
    }
}
