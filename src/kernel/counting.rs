//! Two steps that spare the solver a proof by counting, which takes it a case for each permutation.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::heap::Relation::Le;
use crate::heap::{Atom, Built, Logic, Pure};
use crate::presburger::{Linear, Substitution, Var};

/// Some atoms of the antecedent, by their increasing places, and the addresses from `first` to `last`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Room {
    pub atoms: Vec<usize>,
    pub first: Linear,
    pub last: Linear,
}

impl Room {
    /// Whether it has an atom, has none twice, and each has addresses.
    pub(super) fn is_proper(&self, atoms: &[Atom]) -> bool {
        let has_addresses = |place: &usize| atoms.get(*place).and_then(Atom::ends).is_some();
        !self.atoms.is_empty()
            && self.atoms.is_sorted_by(|a, b| a < b)
            && self.atoms.iter().all(has_addresses)
    }

    /// The sum of the atoms' sizes.
    pub fn needed(&self, atoms: &[Atom]) -> Linear {
        let ends = self.atoms.iter().filter_map(|place| atoms[*place].ends());
        ends.fold(Linear::default(), |sum, (first, last)| (&(&sum + last) - first).plus(1))
    }

    /// What holds of disjoint atoms: if they lie in the room, it has at least as many cells as they have.
    pub fn suffices<L: Logic>(&self, logic: &mut L, atoms: &[Atom]) -> Built<L> {
        let inside = logic.all(
            self.atoms.iter().filter_map(|place| atoms[*place].ends()),
            |logic, (first, last)| {
                let sides = [logic.compare(&self.first, Le, first), logic.compare(last, Le, &self.last)];
                Ok(logic.and(sides))
            },
        )?;
        let enough = logic.compare(&self.needed(atoms), Le, &(&self.last - &self.first).plus(1));
        Ok(logic.implies(inside, enough))
    }
}

/// Pairs of atoms of `∃bound. pure ∧ atoms`, by their first addresses, that may be taken to lie in this order.
///
/// An existential is an atom's *own* if no other atom has it. Two atoms are alike if they, and the conjuncts about
/// their own existentials, differ only in the names of those. Exchanging the names then exchanges the two atoms and
/// leaves the formula as it is, so witnesses can be sorted within each class of alike atoms.
pub fn symmetric_order<'a>(
    bound: &[Var],
    pure: &[&Pure],
    atoms: &'a [Atom],
    budget: &Budget,
) -> Result<Vec<(&'a Linear, &'a Linear)>, Stop> {
    if atoms.len() < 3 || bound.len() < 3 {
        return Ok(Vec::new());
    }
    let mut users: FxHashMap<Var, Vec<usize>> = bound.iter().map(|var| (*var, Vec::new())).collect();
    for (place, atom) in atoms.iter().enumerate() {
        for var in atom.terms().flat_map(|term| term.vars()) {
            users
                .entry(var)
                .and_modify(|users| users.extend((users.last() != Some(&place)).then_some(place)));
        }
    }
    let owner = |var: Var| users.get(&var).filter(|users| users.len() == 1).map(|users| users[0]);
    // There is no list for an atom that a conjunct relates to another.
    let mut about: Vec<Option<Vec<Pure>>> = vec![Some(Vec::new()); atoms.len()];
    for conjunct in pure {
        budget.tick()?;
        let mut owners = Vec::new();
        conjunct.for_each_term(&mut |term| owners.extend(term.vars().filter_map(owner)));
        match owners.first() {
            Some(only) if owners.iter().all(|other| other == only) => {
                about[*only].iter_mut().for_each(|list| list.push((*conjunct).clone()));
            }
            _ => owners.into_iter().for_each(|place| about[place] = None),
        }
    }
    let (mut classes, mut order) = (Vec::<((Atom, Vec<Pure>), &Linear)>::new(), Vec::new());
    for (atom, about) in atoms.iter().zip(about) {
        budget.check()?;
        let (Some((first, _)), Some(mut about)) = (atom.ends(), about) else { continue };
        let mut renaming = Substitution::default();
        for var in atom.terms().flat_map(|term| term.vars()).filter(|var| owner(*var).is_some()) {
            if renaming.get(var).is_none() {
                renaming.define(var, Var(u32::MAX - renaming.definitions().len() as u32).into());
            }
        }
        let mut shape = atom.clone();
        shape.replace(&renaming);
        about.iter_mut().for_each(|conjunct| conjunct.replace(&renaming));
        let shape = (shape, about);
        match classes.iter_mut().find(|(other, _)| *other == shape) {
            Some((_, latest)) => order.push((std::mem::replace(latest, first), first.linear())),
            None => classes.push((shape, first)),
        }
    }
    Ok(order)
}
