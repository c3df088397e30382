//! What one instruction does to one path.

use std::rc::Rc;

use super::access::{access, release};
use super::arrays::isolate;
use super::call::call;
use super::facts::{cell, compare, condition, star, substitute, verbatim};
use super::history::Event;
use super::outcome::Halt;
use super::path::Path;
use super::prover::{Mode, Prover};
use super::take::{Demand, Division, take};
use crate::budget::Stop;
use crate::heap::Relation::{Eq, Le, Lt};
use crate::heap::program::{Annotation, Claim, Op, Request};
use crate::heap::{Atom, Pure};
use crate::kernel::induction::Syntax;
use crate::presburger::{Linear, Var};

/// A block of at most this many cells is a record, whose cells are allocated and freed one by one.
const LONGEST_RECORD: i64 = 8;

/// Arrays are split for an assertion's cells only until there are this many paths.
const MOST_SPLIT: usize = 32;

/// The paths that go on from one path at the instruction `op`, each with its next instruction.
pub fn step(prover: &mut Prover, at: usize, op: &Op, path: Path) -> Result<Vec<(usize, Path)>, Halt> {
    let Op::Branch { condition: test, target } = op else {
        return Ok(onward(prover, at, op, path)?.into_iter().map(|path| (at + 1, path)).collect());
    };
    let mut paths = Vec::new();
    for (next, truth) in [(*target, true), (at + 1, false)] {
        let fact = condition(test, truth, &|term| path.value(term));
        paths.extend(prover.restrict(&path, fact)?.map(|path| (next, path)));
    }
    Ok(paths)
}

fn onward(prover: &mut Prover, at: usize, op: &Op, mut path: Path) -> Result<Vec<Path>, Halt> {
    match op {
        Op::Require(assertion) => return Ok(assume(prover, at, &path, assertion)?),
        Op::Loop { invariant, assigned, .. } => {
            assigned.iter().for_each(|var| drop(path.scramble(*var)));
            return Ok(assume(prover, at, &path, invariant)?);
        }
        Op::Load { from: pointer, .. } | Op::Store { to: pointer, .. } => {
            let address = path.value(&pointer.address);
            return access(prover, at, op, path, &address);
        }
        Op::Free { first, count } => {
            let (first, count) = (path.value(&first.address), path.value(count));
            return free(prover, at, op, path, &first, &count);
        }
        Op::Call { procedure, arguments, target } => {
            let contract = &prover.program.contracts[procedure];
            return call(prover, at, path, (contract, arguments), *target);
        }
        Op::Allocate { target, request } => return Ok(allocate(prover, path, *target, request)?),
        Op::Assign { target, value } => drop(path.store.insert(*target, path.value(value))),
        Op::Divide { quotient, remainder, dividend, divisor } => {
            let dividend = path.value(dividend);
            let multiple = match dividend.as_constant().filter(|_| prover.mode == Mode::Runs) {
                Some(number) => Linear::from(number.div_floor(divisor)),
                None => path.ghost(Some(*quotient)),
            };
            path.store.insert(*quotient, multiple.clone());
            let multiple = multiple.times(divisor);
            path.assume(compare(&multiple, Le, &dividend));
            path.assume(compare(&dividend, Lt, &multiple.plus(divisor.clone())));
            path.store.insert(*remainder, &dividend - &multiple);
        }
        Op::AtLeast(term, least) => {
            let (least, value) = (Linear::from(least.clone()), path.value(term));
            let fact = compare(&least, Le, &value);
            if prover.mode != Mode::Runs || fact != Pure::Bool(true) {
                prover.require_fact(at, &path, vec![verbatim(&least, Le, &value)])?;
            }
            if !path.callers.is_empty() {
                return Ok(Vec::from_iter(prover.restrict(&path, fact)?));
            }
        }
        Op::Check(claim, assertion) => {
            check(prover, at, &path, assertion)?;
            if matches!(claim, Claim::Kept | Claim::Postcondition) {
                return Ok(Vec::new());
            }
            if *claim == Claim::Assertion && !path.calls.is_empty() {
                learn(&mut path, assertion);
            }
        }
        Op::Repeat { .. } => return Ok(Vec::new()),
        Op::Branch { .. } | Op::Mark { .. } => {}
    }
    Ok(vec![path])
}

/// The obligation that an assertion holds. What is known of the cells that it names is first taken out of the arrays.
pub fn check(prover: &mut Prover, at: usize, path: &Path, assertion: &Annotation) -> Result<(), Halt> {
    if path.contents.is_empty() {
        return prover.require_assertion(at, path, assertion).map(drop);
    }
    let mut addresses: Vec<Linear> = Vec::new();
    for disjunct in assertion {
        let cells =
            disjunct.base.atoms().iter().filter(|atom| !atom.fields().is_empty()).filter_map(Atom::ends);
        let known = cells.filter(|(address, _)| !address.mentions(|var| disjunct.base.exists.contains(&var)));
        addresses.extend(known.map(|(address, _)| path.value(address)));
    }
    if assertion.iter().flat_map(|disjunct| &disjunct.calls).any(|call| !call.arguments.is_empty()) {
        addresses.extend(path.contents.iter().filter(|it| it.value.is_some()).map(|it| it.first.clone()));
    }
    let mut cases = vec![path.clone()];
    for (place, address) in addresses.iter().enumerate() {
        if cases.len() < MOST_SPLIT && !addresses[..place].contains(address) {
            let split = cases.iter().map(|case| isolate(prover, case, address));
            cases = split.collect::<Result<Vec<_>, _>>()?.concat();
        }
    }
    cases.iter().try_for_each(|case| prover.require_assertion(at, case, assertion).map(drop))
}

/// Adds the facts of an assertion that holds, since a predicate may be all that implies them, and may go.
fn learn(path: &mut Path, assertion: &Annotation) {
    let [only] = &assertion[..] else { return };
    let mut known = only.clone();
    substitute(&mut known, |var| path.store.get(&var).cloned());
    let is_plain = |fact: &Pure| !fact.mentions(|var| only.binders().contains(&var));
    known.base.pure.into_iter().filter(is_plain).for_each(|fact| path.assume_tacitly(fact));
}

/// The paths that start at `at`, one for each disjunct of the assertion that is possible.
fn assume(prover: &mut Prover, at: usize, frame: &Path, assertion: &Annotation) -> Result<Vec<Path>, Stop> {
    let mut paths = Vec::new();
    for disjunct in assertion {
        let mut path = frame.clone();
        path.start(prover.program, at, disjunct);
        if prover.is_possible(&path)? {
            prover.tidy(&mut path, 0..frame.pure.len())?;
            paths.push(path);
        }
    }
    Ok(paths)
}

fn record_length(count: &Linear) -> Option<i64> {
    count.as_constant()?.to_i64().filter(|count| (0..=LONGEST_RECORD).contains(count))
}

fn free(
    prover: &mut Prover,
    at: usize,
    op: &Op,
    path: Path,
    first: &Linear,
    count: &Linear,
) -> Result<Vec<Path>, Halt> {
    if let Some(count) = record_length(count) {
        return (0..count).try_fold(vec![path], |paths, offset| {
            let freed = paths.into_iter().map(|path| access(prover, at, op, path, &first.plus(offset)));
            Ok(freed.collect::<Result<Vec<_>, Halt>>()?.concat())
        });
    }
    let mut paths = Vec::from_iter(prover.restrict(&path, compare(count, Eq, &Linear::default()))?);
    let Some(path) = prover.restrict(&path, compare(&Linear::default(), Lt, count))? else {
        return Ok(paths);
    };
    let block = Atom::Array { first: first.clone().into(), last: (first + count).plus(-1).into() };
    let demand = Demand { disjuncts: vec![star(vec![block.clone()], Vec::new())], logicals: Vec::new() };
    for Division { mut frame, atoms, calls, .. } in take(prover, at, path, &demand)? {
        if !calls.is_empty() {
            frame.lose(prover.program, &atoms, &calls);
        }
        prover.remember(&mut frame, &[], &calls)?;
        release(prover, &mut frame, if calls.is_empty() { atoms } else { vec![block.clone()] })?;
        paths.push(frame);
    }
    Ok(paths)
}

/// A new block lies apart from the heap. `malloc` may give nil instead, and does if the size is 0.
fn allocate(prover: &mut Prover, mut path: Path, target: Var, request: &Request) -> Result<Vec<Path>, Stop> {
    let (size, may_fail) = (path.value(&request.size()), matches!(request, Request::Malloc(_)));
    let mut granted = path.clone();
    let first = granted.scramble(target);
    let block = Atom::Array { last: (&first + &size).plus(-1).into(), first: first.clone().into() };
    granted.history.push(Rc::new(Event::Allocated(Some(block.clone()))));
    match (request, record_length(&size)) {
        (Request::Cons(values), _) => (0..)
            .zip(values)
            .for_each(|(offset, value)| granted.atoms.push(cell(&first.plus(offset), path.value(value)))),
        (_, Some(count @ 1..)) if !(may_fail && prover.program.is_plain()) => {
            for address in (0..count).map(|offset| first.plus(offset)) {
                let content = granted.ghost(None);
                granted.atoms.push(cell(&address, content.clone()));
                granted.history.push(Rc::new(Event::Seen { address, content }));
            }
        }
        _ => {
            // The block says so too, but may be forgotten.
            granted.assume_tacitly(compare(&Linear::default(), Lt, &size));
            granted.own(block);
        }
    }
    path.store.insert(target, Linear::default());
    path.history.push(Rc::new(Event::Allocated(None)));
    let is_possible =
        compare(&Linear::default(), Lt, &size) == Pure::Bool(true) || prover.is_possible(&granted)?;
    Ok(is_possible.then_some(granted).into_iter().chain(may_fail.then_some(path)).collect())
}
