//! Joining paths whose heaps have the same addresses into one, whose pure part has a disjunction.
//!
//! Nothing is lost or gained, but what a predicate implied beyond its summary. Two paths may use one ghost for different things, since `∃` distributes over `∨`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::facts::{compare, depth, part, verbatim};
use super::history::Event;
use super::path::{Content, Path};
use crate::heap::Relation::{Eq, Le};
use crate::heap::{Atom, Normal, Pure};
use crate::presburger::{Linear, Var};

/// Joins stop at this nesting, which keeps every later recursion shallow.
const DEEPEST: usize = 40;

/// A joined value is compared with at most this many of the values that it may have.
const MOST_COMPARED: usize = 4;

/// The same states, in as few paths as their shapes allow.
pub fn join(paths: Vec<Path>) -> Vec<Path> {
    let mut places = FxHashMap::default();
    let mut groups: Vec<Vec<Path>> = Vec::new();
    for path in paths {
        let ends = path.atoms.iter().filter_map(Atom::ends).flat_map(|(first, last)| [first, last]);
        let addresses: Vec<Linear> = ends.map(|end| end.linear().clone()).collect();
        let fields: Vec<usize> = path.atoms.iter().map(|atom| atom.fields().len()).collect();
        let alone = path.pure.iter().any(|fact| depth(fact) > DEEPEST).then_some(groups.len());
        let sequences: Vec<usize> =
            (0..path.ghosts.len()).filter(|at| path.ghosts[*at].is_sequence).collect();
        let inductive = (path.calls.iter().map(part).collect::<Vec<_>>(), path.sequences.clone(), sequences);
        let shape = (addresses, fields, inductive, path.open, alone);
        let place = *places.entry(shape).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(path);
    }
    groups
        .into_iter()
        .map(|mut group| if group.len() == 1 { group.remove(0) } else { unite(&group) })
        .collect()
}

fn unite(group: &[Path]) -> Path {
    let mut united = group.iter().max_by_key(|path| path.ghosts.len()).expect("a group has paths").clone();
    let facts = common_prefix(group.iter().map(|path| &path.pure[..]), Pure::eq);
    united.pure.truncate(facts);
    let mut cases: Vec<Vec<Pure>> = group.iter().map(|path| path.pure[facts..].to_vec()).collect();
    let tacit = common_prefix(group.iter().map(|path| &path.tacit[..]), Pure::eq);
    united.tacit.truncate(tacit);
    cases.iter_mut().zip(group).for_each(|(case, path)| case.extend_from_slice(&path.tacit[tacit..]));
    united.freed.truncate(common_prefix(group.iter().map(|path| &path.freed[..]), Atom::eq));
    let (lost, freed) = (&mut united.lost, united.freed.len());
    lost.pasts.truncate(common_prefix(group.iter().map(|path| &path.lost.pasts[..]), Rc::eq));
    for path in group {
        lost.of_heap |=
            path.lost.of_heap || path.freed.len() > freed || path.lost.pasts.len() > lost.pasts.len();
        lost.of_facts |= path.lost.of_facts;
    }
    unite_contents(&mut united, group, &mut cases);
    for var in group[0].store.keys() {
        let values: Vec<&Linear> = group.iter().map(|path| &path.store[var]).collect();
        let value = choice(&mut united, Some(*var), &values, &mut cases);
        united.store.insert(*var, value);
    }
    for place in 0..united.atoms.len() {
        let values: Vec<&Linear> =
            group.iter().flat_map(|path| path.atoms[place].fields()).map(|field| field.linear()).collect();
        if !values.is_empty() {
            let content = choice(&mut united, None, &values, &mut cases);
            if let Atom::Cell { value, .. } = &mut united.atoms[place] {
                value[0] = content.into();
            }
        }
    }
    let cases: Vec<Pure> = cases.into_iter().map(Pure::all).collect();
    united.assume(Pure::any(cases.iter().cloned()));

    let events = common_prefix(group.iter().map(|path| &path.history[..]), Rc::ptr_eq);
    united.history.truncate(events);
    if group.iter().any(|path| path.history.len() > events) {
        let pasts = group.iter().map(|path| path.history[events..].to_vec());
        united.history.push(Rc::new(Event::Join(cases.into_iter().zip(pasts).collect())));
    }
    united
}

/// What only one path knows of its arrays holds in its case alone. The cases may overlap, so a ghost numbers them.
fn unite_contents(united: &mut Path, group: &[Path], cases: &mut [Vec<Pure>]) {
    let common = common_prefix(group.iter().map(|path| &path.contents[..]), Rc::ptr_eq);
    united.contents.truncate(common);
    if group.iter().all(|path| path.contents.len() == common) {
        return;
    }
    let selector = united.ghost_called("case");
    for ((number, path), case) in (0..).zip(group).zip(cases) {
        let is_chosen = verbatim(&selector, Eq, &number.into());
        for content in &path.contents[common..] {
            let guard = Pure::all([is_chosen.clone(), content.guard.clone()]);
            united.contents.push(Rc::new(Content { guard, ..Content::clone(content) }));
        }
        case.push(is_chosen);
    }
}

/// A term that has, in each case, that case's value.
fn choice(united: &mut Path, name: Option<Var>, values: &[&Linear], cases: &mut [Vec<Pure>]) -> Linear {
    if values.iter().all(|value| *value == values[0]) {
        return values[0].clone();
    }
    let ghost = united.ghost(name);
    for (case, value) in cases.iter_mut().zip(values) {
        case.push(verbatim(&ghost, Eq, value));
    }
    // These bounds follow from the cases. They spare the solver a search through every combination of joins.
    if values.iter().all(|value| value.monomials() == values[0].monomials()) {
        let by_size = |left: &&&Linear, right: &&&Linear| left.constant().cmp(right.constant());
        united.assume(Pure::all(values.iter().min_by(by_size).map(|least| compare(least, Le, &ghost))));
        united.assume(Pure::all(values.iter().max_by(by_size).map(|most| compare(&ghost, Le, most))));
        return ghost;
    }
    // So does a comparison with one of the values, if each case states it.
    for value in values.iter().take(MOST_COMPARED) {
        let is_at_most = |low: &Linear, high: &Linear, case: &[Pure]| {
            let excess = low - high;
            let states = |fact: &Pure| match fact {
                Pure::Compare(left, relation, right) => match Normal::new(left, *relation, right) {
                    Normal::AtMostZero(term) => (&term - &excess).is_natural(),
                    _ => false,
                },
                _ => false,
            };
            (-&excess).is_natural() || case.iter().any(states)
        };
        if values.iter().zip(&*cases).all(|(own, case)| is_at_most(value, own, case)) {
            united.assume(compare(value, Le, &ghost));
        }
        if values.iter().zip(&*cases).all(|(own, case)| is_at_most(own, value, case)) {
            united.assume(compare(&ghost, Le, value));
        }
    }
    ghost
}

/// How many items all the lists start with.
fn common_prefix<'a, T: 'a>(
    mut lists: impl Iterator<Item = &'a [T]>,
    same: impl Fn(&T, &T) -> bool,
) -> usize {
    let first = lists.next().unwrap_or_default();
    lists.fold(first.len(), |length, list| {
        first[..length].iter().zip(list).take_while(|(left, right)| same(left, right)).count()
    })
}
