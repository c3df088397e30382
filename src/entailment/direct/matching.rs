//! A guess at a succedent's witnesses, by matching its atoms with the antecedent's.
//!
//! Left to itself the solver tries one arrangement of the atoms after another, of which there are `n!`. The
//! arrangement that was meant usually shows in the terms. A guess is only ever an extra disjunct beside the
//! succedent that it is an instance of, so a bad one costs time and nothing else.

use crate::budget::{Budget, Stop};
use crate::entailment::goal::Succedent;
use crate::heap::Atom;
use crate::presburger::{Linear, Substitution};

/// With fewer atoms to place than this, the solver is quicker on its own.
const WORTH_GUESSING: usize = 3;

/// Terms for some of the succedent's existentials, if it has enough atoms with existential addresses.
pub fn guess(left: &[Atom], succedent: &Succedent, budget: &Budget) -> Result<Option<Substitution>, Stop> {
    let is_placed = |atom: &Atom| {
        atom.ends().is_none_or(|(first, last)| succedent.is_fixed(first) && succedent.is_fixed(last))
    };
    if succedent.atoms.iter().filter(|atom| !is_placed(atom)).count() < WORTH_GUESSING {
        return Ok(None);
    }
    let mut witnesses = Substitution::default();
    let mut free: Vec<&Atom> = left.iter().collect();
    let mut waiting: Vec<&Atom> = succedent.atoms.iter().collect();
    // A match needs some term that already agrees, until no atom has such a match.
    let mut needed = 1;
    loop {
        let count = waiting.len();
        for atom in std::mem::take(&mut waiting) {
            budget.check()?;
            let scores = free.iter().enumerate().rev().filter_map(|(place, other)| {
                Some((
                    unify(equations(atom, other, &witnesses)?, succedent, &mut Substitution::default())?,
                    place,
                ))
            });
            match scores.max_by_key(|(agreeing, _)| *agreeing).filter(|(agreeing, _)| *agreeing >= needed) {
                Some((_, place)) => {
                    let equations =
                        equations(atom, free.remove(place), &witnesses).expect("they have matched");
                    unify(equations, succedent, &mut witnesses);
                }
                None => waiting.push(atom),
            }
        }
        match (waiting.len() < count, needed) {
            (true, _) => {}
            (false, 1) => needed = 0,
            (false, _) => break,
        }
    }
    pack(&waiting, &free, succedent, &mut witnesses);
    Ok((!witnesses.is_empty()).then_some(witnesses))
}

/// Lays the atoms that matched none side by side, over the antecedent's that are left.
fn pack(waiting: &[&Atom], free: &[&Atom], succedent: &Succedent, witnesses: &mut Substitution) {
    let mut places = free.iter().filter_map(|atom| atom.ends());
    let mut place = places.next().map(|(first, last)| (first.linear().clone(), last));
    let mut packed = witnesses.clone();
    for (first, last) in waiting.iter().filter_map(|atom| atom.ends()) {
        let Some((next, end)) = place else { return };
        let mut equate =
            |term: &Linear, other: &Linear| packed.equate(term, other, |var| succedent.binds(var));
        if !equate(first, &next) {
            return;
        }
        equate(&(last.linear() - first.linear()), &(end.linear() - &next));
        let last = packed.apply(last);
        place = match last == *end.linear() {
            true => places.next().map(|(first, last)| (first.linear().clone(), last)),
            false => Some((last.plus(1), end)),
        };
    }
    *witnesses = packed;
}

/// The terms that are zero when `atom` describes the same cells as `other`.
fn equations(atom: &Atom, other: &Atom, witnesses: &Substitution) -> Option<Vec<Linear>> {
    let ((first, last), (other_first, other_last)) = (atom.ends()?, other.ends()?);
    let ends = [(first, other_first), (last, other_last)];
    let distinct = if first == last && other_first == other_last { &ends[..1] } else { &ends[..] };
    let pairs = distinct.iter().copied().chain(atom.fields().iter().zip(other.fields()));
    Some(pairs.map(|(term, other)| witnesses.difference(term, other)).collect())
}

/// Solves the equations for existentials. Returns how many needed no solving, or `None` if one has no solution.
fn unify(equations: Vec<Linear>, succedent: &Succedent, witnesses: &mut Substitution) -> Option<usize> {
    let zero = Linear::default();
    if equations.iter().any(|equation| *equation != zero && succedent.is_fixed(equation)) {
        return None;
    }
    equations.iter().try_fold(0, |agreeing, equation| match witnesses.apply(equation) == zero {
        true => Some(agreeing + 1),
        false => witnesses.solve(equation, |var| succedent.binds(var)).then_some(agreeing),
    })
}
