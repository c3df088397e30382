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
    /// It was not seen to agree with the past at this place.
    NotWith(usize),
    Unknown,
}

impl Lost {
    pub fn add(&mut self, program: &Program, atoms: Vec<Atom>, mut calls: Vec<Call>) {
        calls.retain(|call| matches!(program.predicates[call.predicate].body, Body::Cases(_)));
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
    for (place, past) in path.lost.pasts.iter().enumerate() {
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
        let (question, how) =
            (Question { left, right: Vec::new() }, (Strategy::default(), Effort::Refute(&[])));
        let answer = prover.checker.decide(path, &question, how, &mut prover.notes, &prover.budget)?;
        if !matches!(answer, Answer::Invalid(_)) {
            return Ok(Agreement::NotWith(place));
        }
    }
    Ok(Agreement::Whole)
}

/// The cases of a path in each of which one past had certain cells, so that facts say all that it did. The smallest come first.
pub struct Recollections<'a> {
    path: &'a Path,
    place: usize,
    waiting: VecDeque<Path>,
}

impl<'a> Recollections<'a> {
    pub fn new(path: &'a Path, place: usize) -> Self {
        let (Past { atoms, calls }, mut then) = (Past::clone(&path.lost.pasts[place]), path.clone());
        (then.atoms, then.calls, then.freed, then.lost) = (atoms, calls, Vec::new(), Lost::default());
        Recollections { path, place, waiting: [then].into() }
    }

    pub fn next(&mut self, prover: &mut Prover) -> Result<Option<Path>, Stop> {
        while let Some(mut then) = self.waiting.pop_front() {
            then.calls
                .retain(|call| matches!(prover.program.predicates[call.predicate].body, Body::Cases(_)));
            if !then.calls.is_empty() {
                let cases = unfold(prover, &then, 0, true)?;
                self.waiting.extend(cases);
                continue;
            }
            let mut now = self.path.clone();
            (now.pure, now.tacit, now.sequences, now.ghosts) =
                (then.pure, then.tacit, then.sequences, then.ghosts);
            for (place, atom) in then.atoms.iter().enumerate() {
                prover.budget.check()?;
                now.tacit.extend(implied_by(atom, &then.atoms[..place]));
            }
            now.lost.pasts.remove(self.place);
            return Ok(Some(now));
        }
        Ok(None)
    }
}
