//! Reading, writing and freeing the cell at a symbolic address.

use super::arrays::{read, split, write};
use super::checker::Effort;
use super::facts::{anywhere, cell, compare, inside, star, verbatim};
use super::outcome::{Doubt, Halt};
use super::path::Path;
use super::prover::{Mode, Prover};
use super::unfold::expose;
use crate::budget::Stop;
use crate::heap::program::Op;
use crate::heap::{Atom, Pure};
use crate::presburger::Linear;

/// The paths after `op`, which is an [`Op::Load`], an [`Op::Store`] or an [`Op::Free`] of the one cell at `address`.
pub fn access(
    prover: &mut Prover,
    at: usize,
    op: &Op,
    path: Path,
    address: &Linear,
) -> Result<Vec<Path>, Halt> {
    let mut results = Vec::new();
    for path in expose(prover, path, address)? {
        let mut homes: Vec<(usize, Pure)> =
            path.atoms.iter().map(|atom| inside(address, atom, compare)).enumerate().collect();
        let certain = homes.iter().position(|(_, fact)| *fact == Pure::Bool(true));
        if let Some(certain) = certain {
            homes = vec![homes.swap_remove(certain)];
        }
        let cases = homes.iter().map(|(place, _)| inside(address, &path.atoms[*place], verbatim));
        if prover.mode == Mode::Runs && certain.is_some() {
            // No run fails here.
        } else if path.calls.is_empty() || prover.mode == Mode::Runs {
            prover.require_fact(at, &path, cases.collect())?;
        } else if !prover.establish(at, &path, &cases.map(anywhere).collect(), Effort::Quick)? {
            results.extend(inside_predicate(prover, at, op, path, address)?);
            continue;
        }
        for (place, fact) in homes {
            let Some(home) = prover.restrict(&path, fact)? else { continue };
            let is_whole = matches!(path.atoms[place], Atom::Cell { .. })
                || prover.keeps_arrays_whole() && !matches!(op, Op::Free { .. });
            let found = if is_whole { vec![(home, place)] } else { split(prover, &path, place, address)? };
            for (mut path, place) in found {
                perform(prover, op, &mut path, place, address)?;
                results.push(path);
            }
        }
    }
    Ok(results)
}

/// Where unfolding has not shown the cell, an induction may still show that it is there. That is enough to read it.
fn inside_predicate(
    prover: &mut Prover,
    at: usize,
    op: &Op,
    mut path: Path,
    address: &Linear,
) -> Result<Option<Path>, Halt> {
    let content = path.ghost(None);
    let mut wanted = star(vec![cell(address, content.clone())], vec![prover.program.any_heap()]);
    wanted.base.exists.extend(content.as_var());
    let Op::Load { target, .. } = op else {
        return prover.give_up(at, &path, vec![wanted], Doubt::NoCell).map(|()| None);
    };
    let is_proved = prover.require_assertion(at, &path, &vec![wanted])?;
    path.scramble(*target);
    path.lost.of_heap = true;
    Ok(is_proved.then_some(path))
}

fn perform(
    prover: &mut Prover,
    op: &Op,
    path: &mut Path,
    place: usize,
    address: &Linear,
) -> Result<(), Stop> {
    match (op, path.atoms[place].fields().first()) {
        (Op::Load { target, .. }, Some(content)) => {
            drop(path.store.insert(*target, content.linear().clone()))
        }
        (Op::Load { target, .. }, None) => {
            let content = read(path, address);
            write(path, address, content.clone());
            path.store.insert(*target, content);
        }
        (Op::Store { value, .. }, _) => {
            let content = path.value(value);
            match &mut path.atoms[place] {
                Atom::Cell { value, .. } => value[0] = content.into(),
                _ => write(path, address, content),
            }
        }
        _ => {
            let cell = path.atoms.remove(place);
            release(prover, path, vec![cell])?;
        }
    }
    Ok(())
}

/// Keeps of atoms that have been freed that their addresses were not nil, and not any other part's.
pub fn release(prover: &mut Prover, path: &mut Path, atoms: Vec<Atom>) -> Result<(), Stop> {
    let known = path.pure.len();
    prover.remember(path, &atoms, &[])?;
    if !path.calls.is_empty() {
        path.freed.extend(atoms);
    }
    prover.tidy(path, known..path.pure.len())
}
