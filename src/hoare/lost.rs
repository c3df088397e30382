//! What a path has known and no longer says.
//!
//! A run from the precondition is checked whole. One that starts at an invariant or after a call blames that
//! assertion, which is right only if its first state also agrees with all that was known before.

use std::collections::VecDeque;
use std::rc::Rc;

use super::checker::{Answer, Effort, Question};
use super::facts::{implied_by, star};
use super::path::Path;
use super::prover::Prover;
use super::unfold::unfold;
use crate::budget::Stop;
use crate::entailment::Strategy;
use crate::heap::Atom;
use crate::heap::predicate::{Argument, Body, Call, Piece, Sequence};
use crate::heap::program::Program;
use crate::kernel::induction::{Model, Syntax};
use crate::presburger::{Int, Var};

const MOST_PASTS: usize = 32;

/// The parts of a heap before a call. A summary keeps only some of what they say of the symbols.
#[derive(Clone, PartialEq)]
pub struct Past {
    atoms: Vec<Atom>,
    calls: Vec<Call>,
}

#[derive(Clone, Default)]
pub struct Lost {
    pub pasts: Vec<Rc<Past>>,
    /// Whether more of the heap has been forgotten than these say.
    pub of_heap: bool,
    /// Whether facts about the symbols have, which a loop would keep.
    pub of_facts: bool,
}

/// Whether a model of a path agrees with what the path has lost.
#[derive(Clone, Copy, PartialEq)]
pub enum Agreement {
    Whole,
    /// It was not seen to agree with the pasts, but another may.
    Unseen,
    Unknown,
}

fn has_cases(program: &Program, call: &Call) -> bool {
    matches!(program.predicates[call.predicate].body, Body::Cases(_))
}

impl Lost {
    pub fn add(&mut self, program: &Program, atoms: Vec<Atom>, mut calls: Vec<Call>) {
        calls.retain(|call| has_cases(program, call));
        let past = Rc::new(Past { atoms, calls });
        if self.pasts.len() == MOST_PASTS {
            self.of_heap = true;
        } else if !past.calls.is_empty() && !self.pasts.contains(&past) {
            self.pasts.push(past);
        }
    }

    /// A call that has stayed since then has turned out to have these parts.
    pub fn unfold(&mut self, call: &Call, atoms: &[Atom], calls: &[Call]) {
        for past in &mut self.pasts {
            if let Some(place) = past.calls.iter().position(|other| other == call) {
                let past = Rc::make_mut(past);
                past.calls.splice(place..=place, calls.iter().cloned());
                past.atoms.extend_from_slice(atoms);
            }
        }
    }

    /// An invariant says all that is known of the heap, and of a predicate a loop is only meant to keep the summary.
    pub fn enter_loop(&mut self) {
        (self.pasts, self.of_heap) = (Vec::new(), false);
    }
}

pub fn agreement(prover: &mut Prover, path: &Path, model: &Model) -> Result<Agreement, Stop> {
    if path.lost.of_heap || path.lost.of_facts {
        return Ok(Agreement::Unknown);
    }
    let Some(past) = path.lost.pasts.first() else { return Ok(Agreement::Whole) };
    // A call has to have the same cells wherever it stands, which a question about one past cannot say.
    if path.lost.pasts.len() > 1 || past.calls.iter().any(|call| path.calls.contains(call)) {
        return Ok(Agreement::Unseen);
    }
    let (names, now) = (path.names(prover.program), path.describe(prover.program, true).0.variables());
    let is_held = |var: Var| path.store.values().any(|value| value.coefficient(var).is_some());
    let is_settled = |var: &Var| path.ghost_of(*var).is_none() || now.contains(var) || is_held(*var);
    let value = |var: Var| {
        // Where only its length has mattered, the model has no more of a sequence.
        if !names.is_sequence(var) || model.sequences.contains_key(&var) {
            return (var, model.value(var, &names));
        }
        let length = model.state.store.get(var).to_i64().map_or(0, |length| length.min(1 << 16) as usize);
        (var, Argument::Sequence(Sequence(vec![Piece::Element(Int::ZERO.into()); length])))
    };
    let mut left = star(past.atoms.clone(), past.calls.clone());
    left.bind(&Vec::from_iter(left.variables().into_iter().filter(is_settled).map(value)));
    let (question, how) = (Question { left, right: Vec::new() }, (Strategy::default(), Effort::Refute(&[])));
    let answer = prover.checker.decide(path, &question, how, &mut prover.notes, &prover.budget)?;
    Ok(if matches!(answer, Answer::Invalid(_)) { Agreement::Whole } else { Agreement::Unseen })
}

/// The cases of a path in each of which its first past had certain cells, so that facts say all that it did. The smallest
/// come first.
pub struct Recollections(VecDeque<Path>);

impl Recollections {
    pub fn new(path: &Path) -> Self {
        Recollections([path.clone()].into())
    }

    pub fn next(&mut self, prover: &mut Prover) -> Result<Option<Path>, Stop> {
        while let Some(mut now) = self.0.pop_front() {
            let Past { atoms, calls } = Past::clone(&now.lost.pasts[0]);
            let Some(place) = calls.iter().position(|call| has_cases(prover.program, call)) else {
                for (place, atom) in atoms.iter().enumerate() {
                    prover.budget.check()?;
                    now.tacit.extend(implied_by(atom, &atoms[..place]));
                }
                now.lost.pasts.remove(0);
                return Ok(Some(now));
            };
            if let Some(place) = now.calls.iter().position(|call| *call == calls[place]) {
                self.0.extend(unfold(prover, &now, place, true)?);
                continue;
            }
            let mut then = now.clone();
            (then.atoms, then.calls, then.freed) = (atoms, calls, Vec::new());
            for case in unfold(prover, &then, place, true)? {
                let mut now = now.clone();
                (now.pure, now.tacit, now.sequences, now.ghosts, now.lost) =
                    (case.pure, case.tacit, case.sequences, case.ghosts, case.lost);
                self.0.push_back(now);
            }
        }
        Ok(None)
    }
}
