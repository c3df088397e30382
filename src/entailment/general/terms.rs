//! The terms to try for a bound variable: first those that stand in its place in other facts, and what a cell holds.

use rustc_hash::FxHashSet;

use super::matcher::{MOST_CANDIDATES, MOST_INSTANCES, Matcher};
use crate::heap::{Assertion, Atom, Origin};
use crate::kernel::general::{Label, Made, Region, Step, footprint};
use crate::presburger::{Linear, Substitution, Var};

impl Matcher<'_, '_> {
    /// Chooses terms for one variable after another, for those in addresses first.
    pub fn values(&mut self, fact: usize, vars: &[Var], body: &Assertion, heap: Label) -> Made<()> {
        let is_in_address = |var: &Var| {
            let ends = atoms_of(body).filter_map(Atom::ends);
            ends.into_iter().any(|(first, last)| first.vars().chain(last.vars()).any(|other| other == *var))
        };
        let mut order = vars.to_vec();
        order.sort_by_cached_key(|var| !is_in_address(var));
        let mut partial = vec![(0, Substitution::default())];
        for var in order {
            let mut longer = Vec::new();
            for (rank, values) in &partial {
                self.tableau.budget.check()?;
                let mut body = body.clone();
                body.substitute(values);
                for (place, term) in self.terms(var, &body, heap)?.into_iter().enumerate() {
                    let mut values = values.clone();
                    values.define(var, term);
                    longer.push((rank + place, values));
                }
            }
            longer.sort_by_key(|(rank, _)| *rank);
            longer.truncate(MOST_CANDIDATES);
            partial = longer;
        }
        let tried = &mut self.tried.terms;
        let all = partial
            .iter()
            .map(|(_, values)| vars.iter().filter_map(|var| values.get(*var).cloned()).collect::<Vec<_>>());
        let new: Vec<_> = all
            .filter(|terms| tried.insert((fact, terms.clone())))
            .take(MOST_INSTANCES[self.reach])
            .collect();
        new.into_iter().try_for_each(|terms| self.tableau.apply(Step::Values { fact, terms }))
    }

    fn terms(&mut self, var: Var, body: &Assertion, heap: Label) -> Made<Vec<Linear>> {
        let (mut equations, addresses): (Vec<Linear>, _) = (Vec::new(), self.addresses());
        let mentions = |term: &Linear| term.coefficient(var).is_some();
        for atom in atoms_of(body) {
            let Some((first, last)) = atom.ends() else { continue };
            for (field, term) in atom.fields().iter().enumerate().filter(|(_, term)| mentions(term)) {
                if self.is_closed(first) {
                    let read = Linear::from(self.read(heap, first)?[field]);
                    equations
                        .extend((0..=i64::from(self.reach > 0)).map(|by| term.linear() - &read.plus(by)));
                }
                if footprint(body) == Region::Unknown || !self.is_closed(first) {
                    let others = self.atoms(true).filter_map(|(_, other)| other.fields().get(field));
                    equations.extend(others.map(|other| term.linear() - other.linear()));
                }
            }
            for end in [first, last].into_iter().filter(|end| mentions(end)) {
                let offsets = if first == last { &[0][..] } else { &[0, -1, 1] };
                equations.extend(
                    offsets
                        .iter()
                        .flat_map(|by| addresses.iter().map(|other| end.linear() - &other.plus(*by))),
                );
            }
        }
        for part in body.subformulas() {
            let Assertion::Pure(_) = part else { continue };
            for sides in part.terms().chunks_exact(2) {
                let offsets = if self.reach == 0 { &[0][..] } else { &[0, -1, 1] };
                equations.extend(offsets.iter().map(|by| sides[0].linear() - &sides[1].plus(*by)));
            }
        }
        let names = &self.tableau.names;
        let mut in_facts: Vec<Var> =
            self.known.iter().flat_map(|fact| fact.assertion.free_variables()).collect();
        in_facts.sort_unstable();
        in_facts.dedup();
        // A witness of the same name is likely to be the one that is meant.
        let is_namesake =
            |other: &&Var| names.origin(**other) == Origin::Fresh && names.name(**other) == names.name(var);
        let is_anonymous = names.origin(var) == Origin::Anonymous;
        let mut terms: Vec<Linear> =
            in_facts.iter().filter(is_namesake).filter(|_| !is_anonymous).map(|var| (*var).into()).collect();
        terms.extend(
            equations
                .iter()
                .filter_map(|equation| equation.solve_for(var))
                .filter(|term| self.is_closed(term)),
        );
        if terms.is_empty() || self.reach > 0 && !is_anonymous {
            terms.push(Linear::default());
            terms.extend(in_facts.into_iter().map(Linear::from).filter(|_| self.reach > 0));
        }
        let mut seen = FxHashSet::default();
        terms.retain(|term| seen.insert(term.clone()));
        Ok(terms)
    }

    /// The variables for what the heap holds at the address.
    fn read(&mut self, heap: Label, address: &Linear) -> Made<Vec<Var>> {
        let known = self.tableau.reads.iter().position(|(other, at, _)| (*other, at) == (heap, address));
        if known.is_none() {
            self.tableau.apply(Step::Read(heap, address.clone()))?;
        }
        Ok(self.tableau.reads[known.unwrap_or(self.tableau.reads.len() - 1)].2.clone())
    }
}

fn atoms_of(assertion: &Assertion) -> impl Iterator<Item = &Atom> {
    assertion
        .subformulas()
        .filter_map(|part| if let Assertion::Atom(atom) = part { Some(atom) } else { None })
}
