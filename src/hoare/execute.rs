//! Forward symbolic execution, and what is tried when it fails.
//!
//! Paths wait at instructions, and the earliest instruction runs first. Jumps go forward, so the paths of both
//! arms of an `if` meet after it, and each instruction runs once, but for paths that were put off.

use std::collections::BTreeMap;

use super::garbage::Uses;
use super::join::join;
use super::notes::Notes;
use super::outcome::{Doubt, Failed, Halt, Outcome};
use super::path::Path;
use super::prover::{Mode, Prover};
use super::runs::failing_run;
use super::step::step;
use crate::budget::{Budget, Stop};
use crate::entailment::Strategy;
use crate::heap::program::{Bodies, Op, Program};
use crate::presburger::{Linear, Var};

/// Up to this many paths stay apart between statements, which makes the plainer outline.
const MOST_APART: usize = 8;

/// With more paths than this, or after more joins, the first attempt gives way to one that keeps them few.
const FEW_PATHS: usize = 24;
const FEW_JOINS: usize = 1;

/// At most this many paths take an instruction together. The others are put off, which bounds the memory.
const MOST_TOGETHER: usize = 128;

/// The rest are put off too once they have made this many, since an access makes several paths for each atom.
const MOST_MADE: usize = 2 * MOST_TOGETHER;

/// After a failure, other choices are tried at so many of the last calls, and so many at each.
const MOST_RECONSIDERED: usize = 12;
const MOST_CHOICES: usize = 4;

/// Verifies a triple or a procedure. The notes are those of the attempt that gave the outcome.
pub fn execute<'a>(
    program: &'a Program,
    bodies: Bodies<'a>,
    strategy: Strategy,
    budget: &Budget,
    notes: &mut Notes,
) -> Outcome {
    let prover = &mut Prover::new(program, bodies, strategy, budget, notes.blank());
    let outcome = prove(prover, budget);
    let (has_guessed, blank) = (prover.has_guessed, notes.blank());
    *notes = std::mem::replace(&mut prover.notes, blank);
    match outcome {
        Outcome::Invalid(failed) if failed.replay.start > 0 => {
            match failing_run(prover, failed.obligation.at, true, budget) {
                Some(real) if real.obligation.at == failed.obligation.at => {
                    Outcome::Invalid(Box::new(Failed { replay: real.replay, ..*failed }))
                }
                Some(real) => Outcome::Invalid(real),
                None => reconsider(prover, failed, has_guessed, budget, notes),
            }
        }
        // The proof may yet be right by the specifications of procedures whose code is wrong, so no call is entered.
        Outcome::Undecided(ref obligation, _)
            if program.code.iter().any(|it| matches!(it.op, Op::Loop { .. })) =>
        {
            failing_run(prover, obligation.at, false, budget).map_or(outcome, Outcome::Invalid)
        }
        outcome => outcome,
    }
}

/// A failure that no run from the precondition shows stands only if the other choices at the calls fail too.
fn reconsider(
    prover: &mut Prover,
    failed: Box<Failed>,
    has_guessed: bool,
    budget: &Budget,
    notes: &mut Notes,
) -> Outcome {
    let is_call = |at: &usize| matches!(prover.program.code[*at].op, Op::Call { .. });
    let calls: Vec<usize> = (0..failed.obligation.at).rev().filter(is_call).take(MOST_RECONSIDERED).collect();
    let mut ambiguous = Vec::new();
    let mut alternatives = |calls: &[usize]| {
        for choice in 1..=MOST_CHOICES {
            (prover.choices, prover.notes) = (calls.iter().map(|at| (*at, choice)).collect(), notes.blank());
            match attempts(prover, budget) {
                Ok(Outcome::Valid) => {
                    *notes = std::mem::take(&mut prover.notes);
                    return Err(Outcome::Valid);
                }
                Ok(stopped @ Outcome::Stopped(_)) => return Err(stopped),
                Ok(_) => {}
                Err(NoChoice) => return Ok(choice > 1),
            }
        }
        Ok(true)
    };
    for at in calls {
        match alternatives(&[at]) {
            Ok(is_ambiguous) => ambiguous.extend(is_ambiguous.then_some(at)),
            Err(outcome) => return outcome,
        }
    }
    match if ambiguous.len() > 1 { alternatives(&ambiguous) } else { Ok(false) } {
        Err(outcome) => outcome,
        Ok(_) if has_guessed => Outcome::Undecided(Box::new(failed.obligation), Doubt::Choice),
        Ok(_) => Outcome::Invalid(failed),
    }
}

struct NoChoice;

fn prove(prover: &mut Prover, budget: &Budget) -> Outcome {
    attempts(prover, budget).unwrap_or_else(|NoChoice| unreachable!("no choice is passed over"))
}

fn attempts(prover: &mut Prover, budget: &Budget) -> Result<Outcome, NoChoice> {
    let mut mode = Mode::Few;
    loop {
        prover.restart(mode, budget.share(if mode == Mode::Merged { 0.5 } else { 1.0 }));
        mode = match (run(prover), prover.undecided.take()) {
            (Ok(()), None) => return Ok(Outcome::Valid),
            (Ok(()), Some((obligation, doubt))) => {
                return Ok(Outcome::Undecided(Box::new(obligation), doubt));
            }
            (Err(Halt::Failed(failed)), _) => return Ok(Outcome::Invalid(failed)),
            (Err(Halt::Stopped(stop)), _) if mode != Mode::Merged => return Ok(Outcome::Stopped(stop)),
            (Err(Halt::NoChoice), _) => return Err(NoChoice),
            (Err(Halt::Crowded), _) => Mode::Merged,
            (Err(Halt::Stopped(_) | Halt::TooCoarse), _) => Mode::All,
        };
    }
}

fn run(prover: &mut Prover) -> Result<(), Halt> {
    let (program, mode) = (prover.program, prover.mode);
    let uses = (mode == Mode::Merged).then(|| Uses::new(program));
    let mut waiting = BTreeMap::from([(0, vec![Path::new(program)])]);
    let (mut put_off, mut joins) = (Vec::new(), 0);
    while let Some((at, mut paths)) = waiting.pop_first().or_else(|| put_off.pop()) {
        prover.budget.tick()?;
        let op = &program.code[at].op;
        match op {
            Op::Mark { .. } => {
                for path in &mut paths {
                    program.temporaries.iter().for_each(|temporary| drop(path.store.remove(temporary)));
                    uses.iter().for_each(|uses| uses.forget(at, path));
                }
                if paths.len() > if mode == Mode::Merged { 1 } else { MOST_APART } {
                    let count = paths.len();
                    paths = join(paths);
                    joins += usize::from(paths.len() < count);
                }
            }
            Op::Loop { assigned, .. } => paths = frames(prover, paths, assigned)?,
            _ => {}
        }
        if mode == Mode::Few && (paths.len() > FEW_PATHS || joins > FEW_JOINS) {
            return Err(Halt::Crowded);
        }
        if paths.len() > MOST_TOGETHER {
            put_off.push((at, paths.split_off(MOST_TOGETHER / 2)));
        }
        if let Op::Mark { offset: Some(_), .. } = op {
            prover.notes.state(at, program, &paths);
        }
        let (mut paths, mut made) = (paths.into_iter(), 0);
        while let Some(path) = paths.next() {
            prover.budget.tick()?;
            for (next, path) in step(prover, at, op, path)? {
                waiting.entry(next).or_default().push(path);
                made += 1;
            }
            if mode == Mode::Few && made > 2 * FEW_PATHS {
                return Err(Halt::Crowded);
            }
            if made > MOST_MADE && paths.len() > 0 {
                put_off.push((at, paths.collect()));
                break;
            }
        }
    }
    Ok(())
}

/// What a loop keeps of the paths that reach it: all that they say of the variables that it does not assign.
fn frames(prover: &mut Prover, mut paths: Vec<Path>, assigned: &[Var]) -> Result<Vec<Path>, Stop> {
    for path in &mut paths {
        let (atoms, calls) = (std::mem::take(&mut path.atoms), std::mem::take(&mut path.calls));
        prover.remember(path, &atoms, &calls)?;
        path.store.extend(assigned.iter().map(|var| (*var, Linear::default())));
        path.give_up_heap();
        path.drop_unrelated(&prover.budget)?;
    }
    Ok(join(paths))
}
