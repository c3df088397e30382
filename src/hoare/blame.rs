//! What comes of a failure whose run starts at an invariant or after a call.
//!
//! A run from the precondition is shown in its place, if one is found. Otherwise it stands only if the path has lost
//! nothing that excludes it, and the other choices at the calls fail too.

use std::collections::VecDeque;

use super::choices::Choices;
use super::execute::attempts;
use super::notes::Notes;
use super::outcome::{Doubt, Failed, Outcome};
use super::prover::{Mode, Prover};
use super::runs::failing_run;
use crate::budget::Budget;
use crate::heap::program::Op;

/// At most so many ways of choosing are tried.
const MOST_PLANS: usize = 200;

/// The work for those, once a run has failed. That run may owe its failure to a procedure whose code is wrong.
const WORK_AFTER_RUN: u64 = 4_000_000;

enum Alternatives {
    OneWorks,
    AllFail,
    Open,
}

pub fn blame(prover: &mut Prover, failed: Box<Failed>, budget: &Budget, notes: &mut Notes) -> Outcome {
    let (mode, at) = (prover.mode, failed.obligation.at);
    if let Some(real) = failing_run(prover, at, true, budget) {
        return match reconsider(prover, mode, at, &budget.for_work(WORK_AFTER_RUN), notes) {
            Alternatives::OneWorks => Outcome::Valid,
            _ if real.obligation.at == at => {
                Outcome::Invalid(Box::new(Failed { obligation: failed.obligation, ..*real }))
            }
            _ => Outcome::Invalid(real),
        };
    }
    if failed.is_doubtful && mode == Mode::Merged {
        return match attempts(prover, Mode::All, budget, notes) {
            Outcome::Invalid(failed) if failed.replay.start > 0 => blame(prover, failed, budget, notes),
            outcome => outcome,
        };
    }
    match reconsider(prover, mode, at, budget, notes) {
        Alternatives::OneWorks => Outcome::Valid,
        _ if failed.is_doubtful => Outcome::Undecided(Box::new(failed.obligation), Doubt::NoRun),
        Alternatives::AllFail => Outcome::Invalid(failed),
        Alternatives::Open => Outcome::Undecided(Box::new(failed.obligation), Doubt::Choice),
    }
}

/// Tries each way of choosing at the calls, those with the fewest changes first. One that works leaves its notes.
fn reconsider(
    prover: &mut Prover,
    mode: Mode,
    at: usize,
    budget: &Budget,
    notes: &mut Notes,
) -> Alternatives {
    if !prover.program.code[..at].iter().any(|instruction| matches!(instruction.op, Op::Call { .. })) {
        return Alternatives::AllFail;
    }
    let (mut plans, mut all_fail) = (VecDeque::from([Vec::new()]), true);
    for _ in 0..MOST_PLANS {
        let Some(plan) = plans.pop_front() else { break };
        prover.choices = Choices::planned(plan);
        let mut own = notes.blank();
        match attempts(prover, mode, budget, &mut own) {
            Outcome::Valid => {
                *notes = own;
                return Alternatives::OneWorks;
            }
            Outcome::Stopped(_) => return Alternatives::Open,
            // Another mode makes other divisions, of which the plans say nothing.
            Outcome::Invalid(failed) => all_fail &= !failed.is_doubtful && prover.mode == mode,
            Outcome::Undecided(..) => all_fail = false,
        }
        all_fail &= !prover.choices.has_guessed;
        plans.extend(prover.choices.successors().take(MOST_PLANS.saturating_sub(plans.len()).max(1)));
    }
    if all_fail && plans.is_empty() { Alternatives::AllFail } else { Alternatives::Open }
}
