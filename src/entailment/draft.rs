//! A proof as a search puts it together. Nothing here is trusted: the kernel checks the result.
//!
//! A search only has to choose the existentials that the heap does not force. The rest are read from the cells.

use rustc_hash::{FxHashMap, FxHashSet};

use super::footprint::{Sizes, lay_out, sizes, spans};
use super::goal::{Goal, Succedent};
use super::layout::{Blocks, layout};
use crate::budget::{Budget, Stop};
use crate::heap::{Atom, Entailment, Pure, Relation, Term, Tuple};
use crate::kernel::{Definition, Instance, Layout, Proof};
use crate::presburger::{Assignment, Linear, Quotient, Substitution, Var};

/// What the variables stand for that a search has made.
#[derive(Clone, Copy, Default)]
pub struct Locals<'a> {
    /// Addresses, each with the variables for what it holds.
    pub contents: &'a [(Term, Tuple)],
    pub quotients: &'a [Quotient],
}

pub struct Draft<'a> {
    entailment: &'a Entailment,
    goal: &'a Goal,
    /// The antecedent's equations, under which terms are compared.
    equations: Substitution,
    left: Blocks,
    proof: Proof,
    /// The first variable of each definition.
    named: FxHashMap<Definition, u32>,
    next_fresh: u32,
    seen: FxHashSet<(usize, Vec<(Var, Linear)>)>,
}

impl<'a> Draft<'a> {
    /// A draft with the pure succedents, whose existentials are left to the solver.
    pub fn new(entailment: &'a Entailment, goal: &'a Goal, budget: &Budget) -> Result<Draft<'a>, Stop> {
        let antecedent = &entailment.antecedents[goal.antecedent];
        let mut equations = Substitution::default();
        for conjunct in antecedent.pure.iter().filter(|_| !goal.succedents.is_empty()) {
            budget.tick()?;
            if let Pure::Compare(left, Relation::Eq, right) = conjunct {
                equations.equate(left, right, |_| true);
            }
        }
        let pure = entailment.succedents.iter().enumerate().filter(|(_, right)| right.spatial.is_none());
        let instances = pure.map(|(succedent, _)| Instance {
            succedent,
            witnesses: Vec::new(),
            layout: Layout::default(),
        });
        Ok(Draft {
            entailment,
            goal,
            left: Blocks::new(antecedent.atoms(), |term| equations.apply(term)),
            equations,
            proof: Proof {
                definitions: Vec::new(),
                instances: instances.collect(),
                rooms: goal.rooms.iter().map(|(room, _)| room.clone()).collect(),
            },
            named: FxHashMap::default(),
            next_fresh: goal.first_fresh,
            seen: FxHashSet::default(),
        })
    }

    /// The proof, and a store from which to look for a state that it misses.
    pub fn finish(self) -> (Proof, Assignment) {
        (self.proof, self.goal.crowding.clone().unwrap_or_else(|| lay_out(&self.left.spans)))
    }

    /// Adds each succedent as its one instance, if the heap forces the witnesses of them all. Then the proof stands
    /// exactly if the goal is valid. Otherwise nothing is added.
    pub fn add_forced(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let (goal, instances) = (self.goal, self.proof.instances.len());
        for succedent in &goal.succedents {
            if !self.add_instance(succedent, None, budget)? {
                self.proof.instances.truncate(instances);
                self.proof.definitions.clear();
                self.named.clear();
                self.seen.clear();
                self.next_fresh = goal.first_fresh;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The goal's succedent of which `partial` is an instance.
    pub fn original(&self, partial: &Succedent) -> &'a Succedent {
        let succedents = &self.goal.succedents;
        &succedents[succedents.partition_point(|succedent| succedent.index < partial.index)]
    }

    /// Adds the instance that `partial` becomes with `terms`, which complete the existentials of the original's atoms.
    pub fn add(
        &mut self,
        partial: &Succedent,
        terms: &Substitution,
        locals: Locals,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let original = self.original(partial);
        let mut chosen = Substitution::default();
        for (var, term) in partial.defined[original.defined.len()..].iter().chain(terms.definitions()) {
            budget.tick()?;
            chosen.define(*var, term.clone());
        }
        self.add_instance(original, Some((&chosen, locals)), budget).map(drop)
    }

    /// Returns false if a witness is neither forced nor chosen.
    fn add_instance(
        &mut self,
        succedent: &Succedent,
        chosen: Option<(&Substitution, Locals)>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        budget.tick()?;
        let atoms = self.entailment.succedents[succedent.index].atoms();
        if sizes(&self.left.spans, &spans(atoms, |term| self.equations.apply(term))) == Sizes::Differ {
            return Ok(true);
        }
        let mut witnesses = Substitution::default();
        for addresses_only in [true, false].into_iter().filter(|_| !succedent.exists.is_empty()) {
            succedent.read(&mut witnesses, |address| self.contents(address), budget)?;
            let terms = succedent.atoms.iter().flat_map(|atom| {
                atom.terms().take(atom.terms().count() - if addresses_only { atom.fields().len() } else { 0 })
            });
            for var in succedent.bound_in(terms.map(|term| witnesses.apply(term))) {
                let Some((chosen, locals)) = chosen else { return Ok(false) };
                let term = self.import(chosen.get(var).unwrap_or(&Linear::default()), locals, budget)?;
                witnesses.define(var, term);
            }
        }
        for (var, term) in &succedent.defined {
            budget.tick()?;
            witnesses.define(*var, witnesses.apply(term));
        }
        let mut listed = witnesses.definitions().to_vec();
        listed.sort_unstable_by_key(|(var, _)| *var);
        if chosen.is_some() && !self.seen.insert((succedent.index, listed.clone())) {
            return Ok(true);
        }
        let right = Blocks::new(atoms, |term| self.equations.apply(&witnesses.apply(term)));
        let Some(layout) = layout(self.left.clone(), right) else { return Ok(true) };
        if self.goal.arrays().next().is_some() {
            for atom in &succedent.atoms {
                budget.tick()?;
                if let Atom::Cell { address, .. } = atom {
                    self.contents(&witnesses.apply(address));
                }
            }
        }
        self.proof.instances.push(Instance { succedent: succedent.index, witnesses: listed, layout });
        Ok(true)
    }

    /// Terms for what the heap holds at an address.
    fn contents(&mut self, address: &Linear) -> Tuple {
        let plain = self.equations.apply(address);
        let atoms = self.entailment.antecedents[self.goal.antecedent].atoms();
        let placed = atoms.iter().filter(|atom| **atom != Atom::Emp).zip(&self.left.spans);
        if let Some((cell, _)) =
            placed.into_iter().find(|(atom, span)| !atom.fields().is_empty() && span.first == plain)
        {
            return cell.fields().into();
        }
        let first = self.name(Definition::Contents { address: address.clone() }, self.goal.width as u32);
        (first..).take(self.goal.width).map(|var| Var(var).into()).collect()
    }

    fn name(&mut self, definition: Definition, count: u32) -> u32 {
        *self.named.entry(definition).or_insert_with_key(|definition| {
            self.proof.definitions.push(definition.clone());
            self.next_fresh += count;
            self.next_fresh - count
        })
    }

    /// A search's term, in the variables of the proof.
    fn import(&mut self, term: &Linear, locals: Locals, budget: &Budget) -> Result<Linear, Stop> {
        let mut sum = Linear::from(term.constant().clone());
        for (var, coefficient) in term.monomials() {
            budget.tick()?;
            let field = |value: &Tuple| value.iter().position(|field| field.as_var() == Some(*var));
            let value = if var.0 < self.goal.first_fresh {
                Linear::from(*var)
            } else if let Some((address, field)) =
                locals.contents.iter().find_map(|(address, value)| Some((address, field(value)?)))
            {
                let address = self.import(address, locals, budget)?;
                self.contents(&address)[field].linear().clone()
            } else if let Some(quotient) = locals.quotients.iter().find(|quotient| quotient.var == *var) {
                let dividend = self.import(&quotient.dividend, locals, budget)?;
                Var(self.name(Definition::Quotient { dividend, divisor: quotient.divisor.clone() }, 1)).into()
            } else {
                Linear::default()
            };
            sum = sum.plus_times(coefficient, &value);
        }
        Ok(sum)
    }
}
