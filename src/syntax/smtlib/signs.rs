//! Finds the integers that may be read as naturals with no change of answer.
//!
//! Two arguments are used. Integers that are only compared with one another, as the values of a sorted list are, can
//! all be *shifted* by one amount, so if there is a model there is one in which those in the store and the heap are
//! natural. And a variable is natural if it *follows* from the symbolic heap where it stands that it is, as for the
//! length of a list. What a call says of signs is found first, by dropping candidates until the rest are inductive.
//! So in a state with those naturals, each unfolding that shows a formula true over the integers does so over the
//! naturals too.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::Case;
use super::signature::{Layout, Sort};
use super::unit::Unit;
use crate::budget::{Budget, Stop};
use crate::heap::{Assertion, Atom, Logic, Lowered, Pure, Term};
use crate::presburger::{Assignment, Formula, Int, Linear, Var};

/// Where an integer is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// A variable of the unit at this place.
    Variable(usize, Var),
    /// A kind of cell, and one of its fields.
    Field(usize, usize),
}

/// The fields of a cell that hold integers, with their places.
pub fn integer_fields(layout: &Layout, value: &[Term]) -> Vec<(Slot, usize)> {
    let tag = value.last().filter(|_| layout.is_tagged()).and_then(|tag| tag.constant().to_i64());
    let kind = tag.unwrap_or(0) as usize;
    let fields = layout.kinds[kind].2.iter().enumerate().filter(|(_, sort)| **sort == Sort::Int);
    fields.map(|(field, _)| (Slot::Field(kind, field), field)).collect()
}

/// An entailment over the integers. The last unit is its own, and its first cases are the antecedents.
pub struct Signed<'a> {
    pub layout: &'a Layout,
    pub units: &'a [Unit],
    pub cases: &'a [Vec<Case>],
    pub antecedents: usize,
}

/// That a parameter is natural, or that it is if another is. Both are given by their places.
type Sign = (usize, Option<usize>);

impl Signed<'_> {
    pub fn naturals(&self, budget: &Budget) -> Result<FxHashSet<Slot>, Stop> {
        let shifted = self.shifted(budget)?;
        let signs = self.signs(&shifted, budget)?;
        let top = self.units.len() - 1;
        let mut naturals: FxHashSet<Slot> =
            shifted.iter().copied().filter(|slot| matches!(slot, Slot::Field(..))).collect();
        let store = self.units[top]
            .names
            .free()
            .chain(self.cases[top][..self.antecedents].iter().flat_map(|case| case.exists.clone()));
        let store: Vec<Var> = store.filter(|var| shifted.contains(&Slot::Variable(top, *var))).collect();
        for (number, (unit, cases)) in self.units.iter().zip(self.cases).enumerate() {
            let vars = unit.names.free().chain(cases.iter().flat_map(|case| case.exists.clone()));
            naturals.extend(
                vars.filter(|var| unit.integers.contains(var)).map(|var| Slot::Variable(number, var)),
            );
        }
        loop {
            let count = naturals.len();
            for (number, (unit, cases)) in self.units.iter().zip(self.cases).enumerate() {
                for (place, case) in cases.iter().enumerate() {
                    let is_antecedent = number == top && place < self.antecedents;
                    let is_natural = |var: &Var| naturals.contains(&Slot::Variable(number, *var));
                    let inputs: Vec<Var> = unit.names.free().filter(is_natural).collect();
                    let mut facts = Facts::new(self, number, case, &shifted, &signs, budget)?;
                    facts.assume(if is_antecedent { &store } else { &inputs });
                    let own = case.exists.iter().chain(inputs.iter().filter(|_| is_antecedent));
                    let mut duties: Vec<(Slot, Term)> =
                        own.map(|var| (Slot::Variable(number, *var), (*var).into())).collect();
                    for (callee, arguments) in case.calls.iter().map(|call| &unit.calls[*call]) {
                        let slots =
                            self.units[*callee].parameters.iter().map(|var| Slot::Variable(*callee, *var));
                        duties.extend(slots.zip(arguments.iter().cloned()));
                    }
                    for (slot, term) in duties {
                        if naturals.contains(&slot) && !facts.imply(&term, None)? {
                            naturals.remove(&slot);
                        }
                    }
                }
            }
            if naturals.len() == count {
                return Ok(naturals);
            }
        }
    }

    /// The slots whose integers can be shifted together with all that they meet.
    fn shifted(&self, budget: &Budget) -> Result<FxHashSet<Slot>, Stop> {
        let (mut neighbours, mut fixed) = (FxHashMap::<Slot, Vec<Slot>>::default(), Vec::new());
        for (number, (unit, cases)) in self.units.iter().zip(self.cases).enumerate() {
            for var in &unit.integers {
                neighbours.entry(Slot::Variable(number, *var)).or_default();
            }
            // The term is compared with the slot, or else with 0.
            let mut meet = |term: &Linear, slot: Option<Slot>| {
                let own = term.vars().filter(|var| unit.integers.contains(var));
                let slots: Vec<Slot> = own.map(|var| Slot::Variable(number, var)).chain(slot).collect();
                for (one, other) in slots.iter().zip(slots.iter().cycle().skip(1)) {
                    neighbours.entry(*one).or_default().push(*other);
                }
                let sum = term.monomials().iter().fold(Int::ZERO, |sum, (_, factor)| sum + factor);
                fixed.extend(slots.first().filter(|_| sum != Int::from(i64::from(slot.is_some()))));
            };
            for case in cases {
                budget.tick()?;
                for pure in &case.pure {
                    let mut sides = Vec::new();
                    pure.for_each_term(&mut |term| sides.push(term.clone()));
                    sides.chunks(2).for_each(|sides| meet(&(sides[0].linear() - sides[1].linear()), None));
                }
                for value in case.cells.iter().map(Atom::fields) {
                    for (slot, field) in integer_fields(self.layout, value) {
                        meet(&value[field], Some(slot));
                    }
                }
                for (callee, arguments) in case.calls.iter().map(|call| &unit.calls[*call]) {
                    for (parameter, argument) in self.units[*callee].parameters.iter().zip(arguments) {
                        if self.units[*callee].integers.contains(parameter) {
                            meet(argument, Some(Slot::Variable(*callee, *parameter)));
                        }
                    }
                }
            }
        }
        while let Some(slot) = fixed.pop() {
            fixed.extend(neighbours.remove(&slot).unwrap_or_default());
        }
        Ok(neighbours.into_keys().collect())
    }

    /// What holds of each predicate's arguments, on a heap whose shifted fields are natural.
    fn signs(&self, shifted: &FxHashSet<Slot>, budget: &Budget) -> Result<Vec<Vec<Sign>>, Stop> {
        let predicates = &self.units[..self.units.len() - 1];
        let mut signs = Vec::new();
        for unit in predicates {
            let places =
                (0..unit.parameters.len()).filter(|place| unit.integers.contains(&unit.parameters[*place]));
            let mut candidates = Vec::new();
            for place in places.clone() {
                budget.tick()?;
                let premises = places.clone().filter(|other| *other != place).map(Some).chain([None]);
                candidates.extend(premises.map(|premise| (place, premise)));
            }
            signs.push(candidates);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (number, unit) in predicates.iter().enumerate() {
                for case in &self.cases[number] {
                    let mut facts = Facts::new(self, number, case, shifted, &signs, budget)?;
                    for (place, premise) in std::mem::take(&mut signs[number]) {
                        if facts.imply(
                            &unit.parameters[place].into(),
                            premise.map(|other| unit.parameters[other]),
                        )? {
                            signs[number].push((place, premise));
                        } else {
                            changed = true;
                        }
                    }
                }
            }
        }
        Ok(signs)
    }
}

/// What a case says of its integers. The solver knows naturals alone, so each is a natural less one common bias.
struct Facts<'a> {
    unit: &'a Unit,
    logic: Lowered,
    known: Vec<Formula>,
}

impl<'a> Facts<'a> {
    fn new(
        signed: &Signed<'a>,
        number: usize,
        case: &Case,
        shifted: &FxHashSet<Slot>,
        signs: &[Vec<Sign>],
        budget: &Budget,
    ) -> Result<Facts<'a>, Stop> {
        budget.tick()?;
        let unit = &signed.units[number];
        let mut facts =
            Facts { unit, logic: Lowered::new(unit.names.count() + 1, budget), known: Vec::new() };
        for pure in case.pure.iter().filter(|pure| Assertion::Pure(Pure::clone(pure)).binders().is_empty()) {
            let formula = facts.formula(pure)?;
            facts.known.push(formula);
        }
        for value in case.cells.iter().map(Atom::fields) {
            for (_, field) in
                integer_fields(signed.layout, value).iter().filter(|(slot, _)| shifted.contains(slot))
            {
                let natural = facts.natural(&value[*field]);
                facts.known.push(natural);
            }
        }
        for (callee, arguments) in case.calls.iter().map(|call| &unit.calls[*call]) {
            for (place, premise) in &signs[*callee] {
                budget.tick()?;
                let premise = premise.map_or(Formula::TRUE, |other| facts.natural(&arguments[other]));
                let conclusion = facts.natural(&arguments[*place]);
                facts.known.push(facts.logic.implies(premise, conclusion));
            }
        }
        Ok(facts)
    }

    fn biased(&self, term: &Linear) -> Linear {
        let integers = term.monomials().iter().filter(|(var, _)| self.unit.integers.contains(var));
        let sum = integers.fold(Int::ZERO, |sum, (_, factor)| sum + factor);
        term.plus_times(&-sum, &Var(self.unit.names.count()).into())
    }

    fn formula(&mut self, pure: &Pure) -> Result<Formula, Stop> {
        Ok(match pure {
            Pure::Bool(value) => (*value).into(),
            Pure::Compare(left, relation, right) => {
                self.logic.compare(&self.biased(left), *relation, &self.biased(right))
            }
            Pure::Not(body) => !self.formula(body)?,
            Pure::And(parts) | Pure::Or(parts) => {
                self.logic.budget().tick()?;
                let parts = parts.iter().map(|part| self.formula(part)).collect::<Result<Vec<_>, _>>()?;
                if matches!(pure, Pure::And(_)) { self.logic.and(parts) } else { self.logic.or(parts) }
            }
            _ => unreachable!("the reader makes no other formula without a quantifier"),
        })
    }

    fn natural(&mut self, term: &Linear) -> Formula {
        self.logic.natural(&self.biased(term))
    }

    fn assume(&mut self, naturals: &[Var]) {
        for var in naturals {
            let natural = self.natural(&(*var).into());
            self.known.push(natural);
        }
    }

    /// Whether the term is natural wherever the premise is.
    fn imply(&mut self, term: &Term, premise: Option<Var>) -> Result<bool, Stop> {
        let parts = [!self.natural(term), premise.map_or(Formula::TRUE, |var| self.natural(&var.into()))];
        let fails = self.logic.and(self.known.iter().copied().chain(parts));
        self.logic.budget().tick()?;
        Ok(self.logic.satisfy(fails, &Assignment::default())?.is_none())
    }
}
