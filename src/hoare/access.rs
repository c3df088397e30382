//! Reading, writing and freeing the cell at a symbolic address.

use std::rc::Rc;

use super::facts::{compare, implied_by, inside, verbatim};
use super::history::Event;
use super::path::Path;
use super::program::{Op, Pointer};
use super::prover::{Halt, Prover};
use crate::budget::Stop;
use crate::heap::Relation::{Eq, Lt};
use crate::heap::{Atom, Pure};
use crate::presburger::Linear;

/// The paths after the [`Op::Load`], [`Op::Store`] or [`Op::Free`] at `at`: some for each atom that may own the cell.
pub fn access(prover: &mut Prover, at: usize, path: &Path, pointer: &Pointer) -> Result<Vec<Path>, Halt> {
    let op = &prover.program.code[at].op;
    let address = path.value(&pointer.address);
    let mut homes: Vec<(usize, Pure)> =
        path.atoms.iter().map(|atom| inside(&address, atom, compare)).enumerate().collect();
    if let Some(certain) = homes.iter().position(|(_, fact)| *fact == Pure::Bool(true)) {
        homes = vec![homes.swap_remove(certain)];
    }
    let cases = homes.iter().map(|(place, _)| inside(&address, &path.atoms[*place], verbatim));
    prover.require_fact(at, path, cases.collect())?;

    let mut results = Vec::new();
    for (place, fact) in homes {
        let Some(home) = prover.restrict(path, fact)? else { continue };
        let is_whole =
            matches!(path.atoms[place], Atom::Cell { .. }) || prover.coarse && !matches!(op, Op::Free(_));
        let found = if is_whole { vec![(home, place)] } else { split(prover, path, place, &address)? };
        for (mut path, place) in found {
            match (op, path.atoms[place].fields().first()) {
                (Op::Load { target, .. }, content) => {
                    let known = content.map(|content| content.linear().clone());
                    let content = known.unwrap_or_else(|| reveal(&mut path, &address));
                    path.store.insert(*target, content);
                }
                (Op::Store { value, .. }, _) => {
                    let content = path.value(value);
                    if let Atom::Cell { value, .. } = &mut path.atoms[place] {
                        value[0] = content.into();
                    }
                }
                _ => release(prover, &mut path, place)?,
            }
            results.push(path);
        }
    }
    Ok(results)
}

/// The cases in which the array at `place` has `address` as a cell of its own, each with the place of that cell.
/// No array is empty, so it matters whether there are cells before it, and whether there are cells after it.
fn split(
    prover: &mut Prover,
    path: &Path,
    place: usize,
    address: &Linear,
) -> Result<Vec<(Path, usize)>, Stop> {
    let (first, last) = path.atoms[place].ends().expect("an array has ends");
    let mut cases = Vec::new();
    for (before, after) in [(true, true), (false, true), (true, false), (false, false)] {
        let sides = [(first.linear(), before, address), (address, after, last.linear())];
        let facts = sides.map(|(left, apart, right)| compare(left, if apart { Lt } else { Eq }, right));
        if facts.contains(&Pure::Bool(false)) {
            continue;
        }
        let mut case = path.clone();
        // The arrays on either side say the inequalities.
        facts
            .into_iter()
            .zip([before, after])
            .filter(|(_, apart)| !apart)
            .for_each(|(fact, _)| case.assume(fact));
        let content = reveal(&mut case, address);
        let pieces = [
            before.then(|| Atom::Array { first: first.clone(), last: address.plus(-1).into() }),
            Some(Atom::Cell {
                address: address.clone().into(),
                value: [content.into()].into_iter().collect(),
            }),
            after.then(|| Atom::Array { first: address.plus(1).into(), last: last.clone() }),
        ];
        case.atoms.splice(place..=place, pieces.into_iter().flatten());
        if prover.is_possible(&case)? {
            cases.push((case, place + usize::from(before)));
        }
    }
    prover.has_split |= cases.len() > 1;
    Ok(cases)
}

/// A new ghost for the content of a cell of an array.
fn reveal(path: &mut Path, address: &Linear) -> Linear {
    let content = path.ghost(None);
    path.history.push(Rc::new(Event::Seen { address: address.clone(), content: content.clone() }));
    content
}

/// Removes a cell, and keeps that its address was not nil and not any other atom's.
fn release(prover: &mut Prover, path: &mut Path, place: usize) -> Result<(), Stop> {
    let cell = path.atoms.remove(place);
    let known = path.pure.len();
    for fact in implied_by(&cell, &path.atoms).collect::<Vec<Pure>>() {
        prover.budget.tick()?;
        path.assume(fact);
    }
    prover.tidy(path, known..path.pure.len())
}
