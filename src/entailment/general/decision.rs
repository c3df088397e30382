//! Deciding a sequent: several attempts take turns, each with an allowance of work that grows.
//!
//! The encoding is complete for its two classes, and has the first turn and the greatest allowance. Proofs by instances
//! and small countermodels serve outside them, and inside where they happen to be quicker. Work is counted, not timed,
//! so the proof or the countermodel does not depend on the machine's speed.

use super::matching::{self, Effort, Found};
use super::small::Guesses;
use crate::budget::{Budget, Stop};
use crate::heap::{Assertion, Atom, Sequent, State};
use crate::kernel::general::{Check, Made, Proof, Proved, Refusal, Refuted};

/// The work of each attempt's first turn: about half a millisecond.
const FIRST_ALLOWANCE: u64 = 160_000;

#[derive(Clone, Debug)]
pub enum Verdict {
    Valid(Proved),
    Invalid(Refuted),
    Unknown(Reason),
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Stopped(Stop),
    /// A bound variable is in an address of this atom, outside both classes, and no search succeeded.
    BoundAddress(Atom),
    /// There are assertion variables, and no search succeeded.
    Law,
    /// The kernel refused what a search found: a fault, reported in place of a wrong verdict.
    Fault,
}

impl From<Refusal> for Reason {
    fn from(refusal: Refusal) -> Reason {
        match refusal {
            Refusal::Stopped(stop) => Reason::Stopped(stop),
            Refusal::BoundAddress(atom) => Reason::BoundAddress(atom),
            Refusal::Variable => Reason::Law,
            Refusal::Malformed => Reason::Fault,
        }
    }
}

enum Attempt {
    Encoding,
    Matching(Effort),
    Guessing(Guesses),
    Weakening,
}

pub fn decide(sequent: &Sequent, budget: &Budget) -> Verdict {
    let is_law = !sequent.variables.is_empty();
    let mut attempts = vec![
        Attempt::Matching(Effort::Quick),
        Attempt::Guessing(Guesses::default()),
        Attempt::Matching(Effort::Thorough),
    ];
    if !is_law {
        attempts.insert(0, Attempt::Encoding);
    }
    let (mut allowance, mut reason) = (FIRST_ALLOWANCE, Reason::Law);
    while !attempts.is_empty() {
        let (is_alone, mut unfinished) = (attempts.len() == 1, Vec::new());
        for mut attempt in attempts {
            let is_encoding = matches!(attempt, Attempt::Encoding);
            let work =
                if is_alone { u64::MAX } else { allowance.saturating_mul(if is_encoding { 4 } else { 1 }) };
            match attempt.run(sequent, &budget.for_work(work)) {
                Ok(Some(verdict)) => return verdict,
                Err(Refusal::Stopped(Stop::Time)) => {
                    // What is too large for the encoding's first turn may be large on both sides alike.
                    unfinished
                        .extend((is_encoding && allowance == FIRST_ALLOWANCE).then_some(Attempt::Weakening));
                    unfinished.push(attempt);
                }
                Err(refusal) if is_encoding => reason = refusal.into(),
                Ok(None) | Err(_) => {}
            }
            if let Err(stop) = budget.check() {
                return Verdict::Unknown(Reason::Stopped(stop));
            }
        }
        (attempts, allowance) = (unfinished, allowance.saturating_mul(6));
    }
    Verdict::Unknown(reason)
}

impl Attempt {
    fn run(&mut self, sequent: &Sequent, budget: &Budget) -> Made<Option<Verdict>> {
        let proof = match self {
            Attempt::Encoding => Proof::Encoding,
            Attempt::Weakening => Proof::Weakening,
            Attempt::Guessing(guesses) => return Ok(guesses.refute(sequent, budget)?.map(Verdict::Invalid)),
            Attempt::Matching(effort) => match matching::search(sequent, *effort, budget)? {
                Found::Proof(steps) => Proof::Instances(steps),
                Found::Refutation(refuted) => return Ok(Some(Verdict::Invalid(refuted))),
                Found::Nothing => return Ok(None),
            },
        };
        Ok(Some(match Proved::check(sequent, proof, budget)? {
            Check::Confirmed(proved) => Verdict::Valid(proved),
            Check::Model(state) => confirm(sequent, state, Vec::new(), budget)?,
            Check::Open if matches!(self, Attempt::Weakening) => return Ok(None),
            Check::Open => Verdict::Unknown(Reason::Fault),
        }))
    }
}

/// The verdict on a state that has to be a countermodel.
pub fn confirm(sequent: &Sequent, state: State, instances: Vec<Assertion>, budget: &Budget) -> Made<Verdict> {
    Ok(Refuted::confirm(sequent, state, instances, budget)?
        .map_or(Verdict::Unknown(Reason::Fault), Verdict::Invalid))
}
