//! Forward symbolic execution.
//!
//! Paths wait at instructions, and the earliest instruction runs first. Jumps go forward, so the paths of both
//! arms of an `if` meet after it, and each instruction runs once, but for paths that were put off.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::access::access;
use super::facts::{compare, condition, implied_by, verbatim};
use super::history::Event;
use super::join::join;
use super::notes::Notes;
use super::path::Path;
use super::program::{Assertion, Claim, Op, Program};
use super::prover::{Halt, Obligation, Prover};
use super::replay::Replay;
use crate::budget::{Budget, Stop};
use crate::entailment::{Reason, Strategy};
use crate::heap::Relation::{Le, Lt};
use crate::heap::{Atom, Pure};
use crate::presburger::{Linear, Var};

/// Up to this many paths stay apart between statements, which makes the plainer outline.
const MOST_APART: usize = 8;

/// At most this many paths take an instruction together. The others are put off, which bounds the memory.
const MOST_TOGETHER: usize = 128;

/// The rest are put off too once they have made this many, since an access makes several paths for each atom.
const MOST_MADE: usize = 2 * MOST_TOGETHER;

pub enum Outcome {
    Valid,
    Invalid(Box<(Obligation, Replay)>),
    Undecided(Box<Obligation>, Reason),
    Stopped(Stop),
}

/// What an execution does about the paths that come from splitting arrays.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Attempt {
    /// Follows them, while they are few.
    Few,
    /// Makes none, and forgets what arrays hold. That only adds states, so what it proves is true.
    Coarse,
    /// Follows them all.
    All,
}

/// Verifies a triple. The notes are those of the attempt that gave the outcome.
pub fn execute(program: &Program, strategy: Strategy, budget: &Budget, notes: &mut Notes) -> Outcome {
    let mut attempt = Attempt::Few;
    loop {
        notes.clear();
        let budget = budget.share(if attempt == Attempt::Coarse { 0.5 } else { 1.0 });
        let mut prover = Prover::new(program, strategy, &budget, notes);
        prover.coarse = attempt == Attempt::Coarse;
        attempt = match (run(&mut prover, attempt), prover.undecided) {
            (Ok(()), None) => return Outcome::Valid,
            (Ok(()), Some((obligation, reason))) => return Outcome::Undecided(Box::new(obligation), reason),
            (Err(Halt::Failed(failure)), _) => return Outcome::Invalid(failure),
            (Err(Halt::Stopped(stop)), _) if attempt != Attempt::Coarse => return Outcome::Stopped(stop),
            (Err(Halt::Crowded), _) => Attempt::Coarse,
            (Err(Halt::Stopped(_) | Halt::TooCoarse), _) => Attempt::All,
        };
    }
}

fn run(prover: &mut Prover, attempt: Attempt) -> Result<(), Halt> {
    let program = prover.program;
    let mut waiting = BTreeMap::from([(0, vec![Path::new(program)])]);
    let mut put_off = Vec::new();
    while let Some((at, mut paths)) = waiting.pop_first().or_else(|| put_off.pop()) {
        prover.budget.tick()?;
        let op = &program.code[at].op;
        match op {
            Op::Mark { .. } => paths = gather(program, paths),
            Op::Loop { assigned, .. } => paths = frames(prover, paths, assigned)?,
            _ => {}
        }
        if paths.len() > MOST_TOGETHER {
            if attempt == Attempt::Few && prover.has_split {
                return Err(Halt::Crowded);
            }
            put_off.push((at, paths.split_off(MOST_TOGETHER / 2)));
        }
        if let Op::Mark { offset: Some(_), .. } = op {
            prover.notes.state(at, program, &paths);
        }
        let (mut paths, mut made) = (paths.into_iter(), 0);
        while let Some(path) = paths.next() {
            prover.budget.tick()?;
            let mut onward = path.into();
            if let (Op::Branch { condition: test, target }, Some(path)) = (op, &onward) {
                let [taken, passed] =
                    [true, false].map(|truth| condition(test, truth, &|term| Path::value(path, term)));
                if let Some(path) = prover.restrict(path, taken)? {
                    waiting.entry(*target).or_default().push(path);
                }
                onward = prover.restrict(path, passed)?;
            }
            for path in onward.map_or(Ok(Vec::new()), |path| step(prover, at, path))? {
                waiting.entry(at + 1).or_default().push(path);
                made += 1;
            }
            if made > MOST_MADE && paths.len() > 0 {
                put_off.push((at, paths.collect()));
                break;
            }
        }
    }
    Ok(())
}

/// The paths that go on from one path to the next instruction.
fn step(prover: &mut Prover, at: usize, mut path: Path) -> Result<Vec<Path>, Halt> {
    match &prover.program.code[at].op {
        Op::Require(assertion) => return Ok(assume(prover, at, &path, assertion)?),
        Op::Loop { invariant, assigned } => {
            assigned.iter().for_each(|var| drop(path.scramble(*var)));
            return Ok(assume(prover, at, &path, invariant)?);
        }
        Op::Load { from: pointer, .. } | Op::Store { to: pointer, .. } | Op::Free(pointer) => {
            return access(prover, at, &path, pointer);
        }
        Op::Allocate { target, size } => return Ok(allocate(prover, path, *target, size)?),
        Op::Assign { target, value } => drop(path.store.insert(*target, path.value(value))),
        Op::Divide { quotient, remainder, dividend, divisor } => {
            let dividend = path.value(dividend);
            let multiple = path.scramble(*quotient).times(divisor);
            path.assume(compare(&multiple, Le, &dividend));
            path.assume(compare(&dividend, Lt, &multiple.plus(divisor.clone())));
            path.store.insert(*remainder, &dividend - &multiple);
        }
        Op::Natural(term) => {
            let fact = verbatim(&Linear::default(), Le, &path.value(term));
            prover.require_fact(at, &path, vec![fact])?;
        }
        Op::Check(claim, assertion) => {
            prover.require_assertion(at, &path, assertion)?;
            if matches!(claim, Claim::Kept | Claim::Postcondition) {
                return Ok(Vec::new());
            }
        }
        Op::Branch { .. } | Op::Mark { .. } => {}
    }
    Ok(vec![path])
}

/// The paths between two statements: without their temporaries, and joined if they are many.
fn gather(program: &Program, mut paths: Vec<Path>) -> Vec<Path> {
    for path in &mut paths {
        program.temporaries.iter().for_each(|temporary| drop(path.store.remove(temporary)));
    }
    if paths.len() > MOST_APART { join(paths) } else { paths }
}

/// What a loop keeps of the paths that reach it: all that they say of the variables that it does not assign.
fn frames(prover: &Prover, mut paths: Vec<Path>, assigned: &[Var]) -> Result<Vec<Path>, Stop> {
    for path in &mut paths {
        let atoms = std::mem::take(&mut path.atoms);
        for (place, atom) in atoms.iter().enumerate() {
            for fact in implied_by(atom, &atoms[..place]) {
                prover.budget.tick()?;
                path.assume(fact);
            }
        }
        path.store.extend(assigned.iter().map(|var| (*var, Linear::default())));
        path.open = true;
        path.history.clear();
        path.drop_unrelated(prover.budget)?;
    }
    Ok(join(paths))
}

/// The paths that start at `at`, one for each disjunct of the assertion that is possible.
fn assume(prover: &mut Prover, at: usize, frame: &Path, assertion: &Assertion) -> Result<Vec<Path>, Stop> {
    let mut paths = Vec::new();
    for disjunct in assertion {
        let mut path = frame.clone();
        path.start(at, disjunct);
        if prover.is_possible(&path)? {
            prover.tidy(&mut path, 0..frame.pure.len())?;
            paths.push(path);
        }
    }
    Ok(paths)
}

/// `malloc` gives a block apart from the heap, unless its size is 0, or else nil.
fn allocate(prover: &mut Prover, mut path: Path, target: Var, size: &Linear) -> Result<Vec<Path>, Stop> {
    let size = path.value(size);
    let mut granted = path.clone();
    let first = granted.scramble(target);
    let block = Atom::Array { last: (&first + &size).plus(-1).into(), first: first.into() };
    granted.atoms.push(block.clone());
    granted.history.push(Rc::new(Event::Allocated(Some(block))));
    path.store.insert(target, Linear::default());
    path.history.push(Rc::new(Event::Allocated(None)));
    let is_possible =
        compare(&Linear::default(), Lt, &size) == Pure::Bool(true) || prover.is_possible(&granted)?;
    Ok(if is_possible { vec![granted, path] } else { vec![path] })
}
