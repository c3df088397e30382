//! What a path has known and no longer says.
//!
//! A run from the precondition is checked whole. One that starts at an invariant or after a call blames that
//! assertion, which is right only if its first state also agrees with all that was known before.

use super::checker::{Answer, Effort, Question};
use super::facts::star;
use super::path::Path;
use super::prover::Prover;
use crate::budget::Stop;
use crate::entailment::Strategy;
use crate::heap::predicate::{Argument, Call, Piece, Sequence};
use crate::heap::{State, Term};
use crate::kernel::induction::{Kind, Model, Part, Syntax};
use crate::presburger::{Int, Var};

#[derive(Clone, Default)]
pub struct Lost {
    /// The predicates that calls have taken, and the cells that were freed before a call, beside one that stayed.
    pub parts: Vec<Part>,
    /// Whether there is more than these.
    pub is_more: bool,
}

impl Lost {
    pub fn add(&mut self, part: Part) {
        if !self.parts.contains(&part) {
            self.parts.push(part);
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| part.ends().is_some())
    }
}

/// Whether a model of the path, with `first` as the state in which it starts, agrees with what the path has lost.
pub fn agrees(prover: &mut Prover, path: &Path, model: &Model, first: &State) -> Result<bool, Stop> {
    let value = |term: &Term| term.value(&model.state.store);
    let is_back = |(from, to)| first.heap.iter().any(|run| value(from) <= run.to && run.from <= value(to));
    if path.lost.is_more || path.lost.cells().filter_map(Part::ends).any(is_back) {
        return Ok(false);
    }
    let names = path.names(prover.program);
    let argument = |var: Var| {
        // Where only its length has mattered, the model has no more of a sequence.
        if !names.is_sequence(var) || model.sequences.contains_key(&var) {
            return (var, model.value(var, &names));
        }
        let length = model.state.store.get(var).to_i64().map_or(0, |length| length.min(1 << 16) as usize);
        (var, Argument::Sequence(Sequence(vec![Piece::Element(Int::ZERO.into()); length])))
    };
    for part in &path.lost.parts {
        let Kind::Call(predicate) = part.kind else { continue };
        let arguments = part.arguments.bound(&Vec::from_iter(part.variables().into_iter().map(argument)));
        let left = star(Vec::new(), vec![Call { predicate, arguments }]);
        let (question, how) =
            (Question { left, right: Vec::new() }, (Strategy::default(), Effort::Refute(&[])));
        let answer = prover.checker.decide(path, &question, how, &mut prover.notes, &prover.budget)?;
        if !matches!(answer, Answer::Invalid(_)) {
            return Ok(false);
        }
    }
    Ok(true)
}
