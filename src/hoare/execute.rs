//! Forward symbolic execution.
//!
//! Paths wait at instructions, and the earliest instruction runs first. Jumps go forward, so the paths of both
//! arms of an `if` meet after it, and each instruction runs once, but for paths that were put off.

use std::collections::BTreeMap;

use super::blame::blame;
use super::garbage::Uses;
use super::join::join;
use super::notes::Notes;
use super::outcome::{Halt, Outcome};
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

/// Verifies a triple or a procedure. The notes are those of the attempt that gave the outcome.
pub fn execute<'a>(
    program: &'a Program,
    bodies: Bodies<'a>,
    strategy: Strategy,
    budget: &Budget,
    notes: &mut Notes,
) -> Outcome {
    let prover = &mut Prover::new(program, bodies, strategy, budget);
    let outcome = attempts(prover, Mode::Few, budget, notes);
    match outcome {
        Outcome::Invalid(failed) if failed.replay.start > 0 => blame(prover, failed, budget, notes),
        // The proof may yet be right by the specifications of procedures whose code is wrong, so no call is entered.
        Outcome::Undecided(ref obligation, _)
            if program.code.iter().any(|it| matches!(it.op, Op::Loop { .. })) =>
        {
            failing_run(prover, obligation.at, false, budget).map_or(outcome, Outcome::Invalid)
        }
        outcome => outcome,
    }
}

/// Executes in this mode, and in those that it gives way to.
pub fn attempts(prover: &mut Prover, mut mode: Mode, budget: &Budget, notes: &mut Notes) -> Outcome {
    let outcome = loop {
        prover.restart(mode, budget.share(if mode == Mode::Merged { 0.5 } else { 1.0 }), notes.blank());
        mode = match (run(prover), prover.undecided.take()) {
            (Ok(()), None) => break Outcome::Valid,
            (Ok(()), Some((obligation, doubt))) => break Outcome::Undecided(Box::new(obligation), doubt),
            (Err(Halt::Failed(failed)), _) => break Outcome::Invalid(failed),
            (Err(Halt::Stopped(stop)), _) if mode != Mode::Merged => break Outcome::Stopped(stop),
            (Err(Halt::Crowded), _) => Mode::Merged,
            (Err(Halt::Stopped(_) | Halt::TooCoarse), _) => Mode::All,
        };
    };
    *notes = std::mem::take(&mut prover.notes);
    outcome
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
        path.lost.enter_loop();
        path.drop_unrelated(&prover.budget)?;
    }
    Ok(join(paths))
}
