//! The cells of arrays: splitting an array around one, or else keeping track of what the whole holds.

use std::rc::Rc;

use super::facts::{cell, compare, inside, verbatim};
use super::history::Event;
use super::path::{Content, Path};
use super::prover::Prover;
use crate::budget::{Stop, charge};
use crate::heap::Relation::{Eq, Le, Lt};
use crate::heap::{Atom, Pure};
use crate::presburger::Linear;

/// A read is compared with no more earlier reads and writes than this.
const MOST_RECALLED: usize = 100;

/// Notes what the cell of an array at `address` holds from now on.
pub fn write(path: &mut Path, address: &Linear, value: Linear) {
    // An obligation is not told of the contents.
    path.lost.of_heap = true;
    let (guard, first, last) = (Pure::Bool(true), address.clone(), address.clone());
    path.contents.push(Rc::new(Content { guard, first, last, value: Some(value) }));
}

/// What the cell of an array at `address` holds: that of the last entry that hits it, as in McCarthy's theory of arrays.
pub fn read(path: &mut Path, address: &Linear) -> Linear {
    charge(path.contents.len() as u64);
    let mut hits: Vec<(Pure, Option<Linear>)> = Vec::new();
    for Content { guard, first, last, value } in path.contents.iter().rev().map(Rc::as_ref) {
        let is_there = match first == last {
            true => compare(address, Eq, first),
            false => Pure::all([compare(first, Le, address), compare(address, Le, last)]),
        };
        let hit = Pure::all([guard.clone(), is_there]);
        let is_certain = hit == Pure::Bool(true);
        hits.extend((hit != Pure::Bool(false)).then(|| (hit, value.clone())));
        path.lost.of_facts |= hits.len() == MOST_RECALLED;
        if is_certain || hits.len() == MOST_RECALLED {
            break;
        }
    }
    if let [(Pure::Bool(true), Some(value))] = &hits[..] {
        return value.clone();
    }
    let content = path.ghost(None);
    for (place, (hit, value)) in hits.iter().enumerate() {
        let Some(value) = value else { continue };
        let later = hits[..place].iter().map(|(later, _)| later.clone());
        path.assume(Pure::any(later.chain([!hit.clone(), verbatim(&content, Eq, value)])));
    }
    path.history.push(Rc::new(Event::Seen { address: address.clone(), content: content.clone() }));
    content
}

/// The cases in which the array at `place` has `address` as a cell of its own, each with the place of that cell.
/// No array is empty, so it matters whether there are cells before it, and whether there are cells after it.
pub fn split(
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
        let equations = facts.into_iter().zip([before, after]).filter(|(_, apart)| !apart);
        equations.for_each(|(fact, _)| case.assume(fact));
        let pieces = [
            before.then(|| Atom::Array { first: first.clone(), last: address.plus(-1).into() }),
            Some(cell(address, read(&mut case, address))),
            after.then(|| Atom::Array { first: address.plus(1).into(), last: last.clone() }),
        ];
        case.atoms.splice(place..=place, pieces.into_iter().flatten());
        if prover.is_possible(&case)? {
            cases.push((case, place + usize::from(before)));
        }
    }
    Ok(cases)
}

/// Cases that cover the path, in each of which no array has `address`, and a cell either has it or does not.
pub fn isolate(prover: &mut Prover, path: &Path, address: &Linear) -> Result<Vec<Path>, Stop> {
    let (mut cases, mut homes) = (Vec::new(), Vec::new());
    for (place, atom) in path.atoms.iter().enumerate() {
        let is_inside = inside(address, atom, compare);
        let Some(home) = prover.restrict(path, is_inside.clone())? else { continue };
        homes.push(is_inside);
        match atom {
            Atom::Array { .. } => {
                cases.extend(split(prover, path, place, address)?.into_iter().map(|it| it.0))
            }
            _ => cases.push(home),
        }
    }
    cases.extend(prover.restrict(path, !Pure::any(homes))?);
    Ok(cases)
}

/// Cases that cover the path, in each of which the array at `place` does not have both `address` and the one before it.
pub fn cut(prover: &mut Prover, path: &Path, place: usize, address: &Linear) -> Result<Vec<Path>, Stop> {
    let Atom::Array { first, last } = &path.atoms[place] else { return Ok(vec![path.clone()]) };
    let mut halved = path.clone();
    let halves = [(first.clone(), address.plus(-1).into()), (address.clone().into(), last.clone())];
    halved.atoms.splice(place..=place, halves.map(|(first, last)| Atom::Array { first, last }));
    let mut cases = Vec::from_iter(prover.is_possible(&halved)?.then_some(halved));
    for outside in [compare(address, Le, first), compare(last, Lt, address)] {
        cases.extend(prover.restrict(path, outside)?);
    }
    Ok(cases)
}
