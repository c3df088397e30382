//! Looks for a run from the precondition that fails, by executing loops and procedures as they are written.
//!
//! Paths with fewer repetitions and calls go first, so the run that is found is a short one.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::call::demand;
use super::notes::Notes;
use super::outcome::{Failed, Halt};
use super::path::{Caller, Path};
use super::prover::{Mode, Prover};
use super::step::{check, step};
use crate::budget::Budget;
use crate::heap::program::{Claim, Op, Program};
use crate::presburger::{Linear, Var};

/// The work of one search: some tens of milliseconds.
const WORK: u64 = 12_000_000;

/// Once paths have forked, none goes on beyond this many turns after that.
const MOST_TURNS: usize = 8;

/// The proof has failed at the instruction `open`, so the obligations before it hold on any run that gets there.
pub fn failing_run(
    prover: &mut Prover,
    open: usize,
    enters_calls: bool,
    budget: &Budget,
) -> Option<Box<Failed>> {
    prover.restart(Mode::Runs, budget.share(0.5).for_work(WORK), Notes::default());
    if let Err(Halt::Failed(failed)) = search(prover, open, enters_calls) { Some(failed) } else { None }
}

fn search(prover: &mut Prover, open: usize, enters_calls: bool) -> Result<(), Halt> {
    // By the turns so far, and then the newest first. Each has the number of turns in which it has forked.
    let mut waiting = BTreeMap::from([((0, 0), (0, Path::new(prover.program), (0, None)))]);
    let mut made: isize = 0;
    while let Some((_, (at, path, (mut forks, mut forked_in)))) = waiting.pop_first() {
        prover.budget.tick()?;
        let turns = path.turns;
        let onward = match advance(prover, at, path, open, enters_calls) {
            // What the specifications prove can fail only by the fault of a procedure, which has its own answer.
            Err(Halt::Failed(_)) if at < open && !prover.program.contracts.is_empty() => continue,
            onward => onward?,
        };
        if onward.len() > 1 && forked_in.replace(turns) != Some(turns) {
            forks += 1;
        }
        for (next, path) in onward.into_iter().rev().filter(|_| forks <= MOST_TURNS) {
            made -= 1;
            waiting.insert((path.turns, made), (next, path, (forks, forked_in)));
        }
    }
    Ok(())
}

fn running<'a>(prover: &Prover<'a>, path: &Path) -> Option<&'a Program> {
    path.callers.last().map_or(Some(prover.program), |caller| (prover.bodies)(caller.procedure))
}

fn advance(
    prover: &mut Prover,
    at: usize,
    mut path: Path,
    open: usize,
    enters_calls: bool,
) -> Result<Vec<(usize, Path)>, Halt> {
    let Some(program) = running(prover, &path) else { return Ok(Vec::new()) };
    let is_unproved = path.callers.is_empty() && at >= open;
    let next = match &program.code[at].op {
        Op::Loop { .. } => at + 1,
        Op::Repeat { head } => {
            path.turns += 1;
            *head
        }
        Op::Check(claim, assertion) => {
            if is_unproved {
                check(prover, at, &path, assertion)?;
            }
            if *claim == Claim::Postcondition {
                return Ok(Vec::from_iter(leave(prover, program, path)));
            }
            at + 1
        }
        Op::Call { procedure, arguments, .. } => {
            if is_unproved {
                let mut asked = path.clone();
                let demand = demand(program, &mut asked, &program.contracts[procedure], arguments);
                prover.refute(at, &asked, demand.closed())?;
            }
            let body = (prover.bodies)(*procedure).filter(|_| enters_calls);
            let Some(store) = body.and_then(|body| entry(body, &path, arguments)) else {
                return Ok(Vec::new());
            };
            let store = std::mem::replace(&mut path.store, store);
            path.callers.push(Rc::new(Caller { at, procedure: *procedure, store }));
            path.turns += 1;
            1
        }
        op => return step(prover, at, op, path),
    };
    Ok(vec![(next, path)])
}

/// The store in which a procedure starts. Its local variables are 0.
fn entry(body: &Program, path: &Path, arguments: &[Linear]) -> Option<BTreeMap<Var, Linear>> {
    let parameters = &body.signature.as_ref()?.parameters;
    let locals = body.variables.iter().map(|var| (*var, Linear::default()));
    let given = parameters.iter().copied().zip(arguments.iter().map(|argument| path.value(argument)));
    (parameters.len() == arguments.len()).then(|| locals.chain(given).collect())
}

/// Returns from the procedure `body` to its caller, if it has one.
fn leave(prover: &Prover, body: &Program, mut path: Path) -> Option<(usize, Path)> {
    let caller = path.callers.pop()?;
    let result = body.signature.as_ref()?.result.map(|result| path.value(&result.into()));
    path.store.clone_from(&caller.store);
    if let Op::Call { target: Some(target), .. } = running(prover, &path)?.code[caller.at].op {
        path.store.insert(target, result?);
    }
    Some((caller.at + 1, path))
}
