//! A failed obligation and its run, in words and plain data.

use serde::Serialize;

use super::program::{Claim, Op, Program};
use super::prover::Obligation;
use super::replay::{self, Effect, Fault, Replay};
use crate::Countermodel;
use crate::heap::{self, State};
use crate::syntax::{Lines, Position, Printer, Style, quoted};

/// Why a triple is invalid.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Failure {
    pub kind: FailureKind,
    /// Where the access, the value or the assertion stands, from 1.
    pub line: usize,
    pub column: usize,
    pub message: String,
    /// The invalid entailment, as a text that [`crate::check`] reads.
    pub obligation: String,
    /// The line of the invariant at which the run starts. That may be too weak, and the program right.
    /// Without one, the run starts in a state of the precondition.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after_loop: Option<usize>,
    /// The state in which the run starts. It ends in the countermodel.
    pub initial: Countermodel,
    pub run: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FailureKind {
    /// A read, write or `free` is out of bounds, or of a cell that is not allocated.
    Unallocated,
    /// A read, write or `free` goes through nil.
    Nil,
    /// A value that has to be natural is below 0.
    Negative,
    /// The postcondition leaves out a cell that is still allocated.
    Leak,
    /// An invariant does not hold on entry, or is not kept.
    Invariant,
    Assertion,
    Postcondition,
}

/// A statement or a condition that a run has passed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    pub line: usize,
    /// Its text, shortened if it is long.
    pub code: String,
    /// What it did, for a reader.
    pub effect: String,
    /// The state after it. In a very long run the later steps have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<Countermodel>,
}

/// A program with its text, and the position of each instruction there.
pub struct Listing<'a> {
    pub program: &'a Program,
    text: &'a str,
    positions: Vec<Position>,
}

impl<'a> Listing<'a> {
    /// `lines` has not passed the start of the triple.
    pub fn new(program: &'a Program, text: &'a str, lines: &mut Lines) -> Self {
        let start = |at: usize| program.code[at].span.start;
        let mut order: Vec<usize> = (0..program.code.len()).collect();
        order.sort_by_key(|at| start(*at));
        let mut positions = vec![Position { line: 0, column: 0 }; order.len()];
        order.into_iter().for_each(|at| positions[at] = lines.locate(start(at)));
        Listing { program, text, positions }
    }

    pub fn line(&self, at: usize) -> usize {
        self.positions[at].line
    }

    /// The text of an instruction, between backquotes.
    fn code(&self, at: usize) -> String {
        quoted(&self.text[self.program.code[at].span.clone()])
    }

    /// What the obligations of an instruction claim, as a clause.
    pub fn claim(&self, at: usize) -> String {
        let code = self.code(at);
        match self.program.code[at].op {
            Op::Load { .. } => format!("{code} reads an allocated cell"),
            Op::Store { .. } => format!("{code} writes to an allocated cell"),
            Op::Free(_) => format!("{code} frees an allocated cell"),
            Op::Check(Claim::Entry, _) => "the invariant holds on entry".into(),
            Op::Check(Claim::Kept, _) => "the body keeps the invariant".into(),
            Op::Check(Claim::Assertion, _) => "the assertion follows".into(),
            Op::Check(Claim::Postcondition, _) => "the postcondition follows".into(),
            _ => format!("{code} stays at 0 or above"),
        }
    }

    pub fn state(&self, state: &State) -> Countermodel {
        let Program { names, variables, .. } = self.program;
        let store =
            variables.iter().map(|var| (names.name(*var).to_owned(), state.store.get(*var).to_string()));
        Countermodel { store: store.collect(), ..Countermodel::new(&heap::Names::default(), state) }
    }

    pub fn failure(&self, Obligation { at, entailment }: &Obligation, replay: &Replay) -> Failure {
        let (kind, mut message) = self.fault(*at, &replay.fault);
        let after_loop = (replay.start > 0).then(|| self.line(replay.start));
        if let Some(line) = after_loop {
            message += &format!("; the invariant on line {line} allows this, and may be too weak");
        }
        let is_spatial = match &replay.fault {
            Fault::Unmet(_, reasons) => reasons.iter().any(|why| !matches!(why, heap::Failure::Pure { .. })),
            fault => matches!(fault, Fault::Nil | Fault::Unallocated { .. }),
        };
        if let Op::Require(assumed) | Op::Loop { invariant: assumed, .. } =
            &self.program.code[replay.start].op
            && assumed.iter().all(|disjunct| disjunct.spatial.is_none())
            && is_spatial
        {
            let subject = if after_loop.is_some() { "it" } else { "the precondition" };
            message +=
                &format!("; {subject} says nothing of the heap, so list the cells there, or add `& emp`");
        }
        let Position { line, column } = self.positions[*at];
        Failure {
            kind,
            line,
            column,
            message,
            obligation: Printer::new(&entailment.names, Style::Ascii).entailment(entailment),
            after_loop,
            initial: self.state(&replay.initial),
            run: replay.steps.iter().map(|step| self.step(step)).collect(),
        }
    }

    pub fn fault(&self, at: usize, fault: &Fault) -> (FailureKind, String) {
        let code = self.code(at);
        let verb = match self.program.code[at].op {
            Op::Load { .. } => "reads",
            Op::Store { .. } => "writes to",
            _ => "frees",
        };
        match fault {
            Fault::Nil if verb == "frees" => (FailureKind::Nil, format!("{code} frees nil")),
            Fault::Nil => (FailureKind::Nil, format!("{code} {} through nil", verb.trim_end_matches(" to"))),
            Fault::Unallocated { address, freed_at } => {
                let why = freed_at.map_or("is out of bounds or unallocated".into(), |at| {
                    format!("is unallocated: it was freed on line {}", self.line(at))
                });
                (FailureKind::Unallocated, format!("{code} {verb} address {address}, which {why}"))
            }
            Fault::Negative(value) => (
                FailureKind::Negative,
                format!("{code} meets the negative value {value}, and values are naturals"),
            ),
            Fault::Unmet(Claim::Entry, _) => {
                (FailureKind::Invariant, "the invariant does not hold on entry".into())
            }
            Fault::Unmet(Claim::Kept, _) => {
                (FailureKind::Invariant, "the body does not keep the invariant".into())
            }
            Fault::Unmet(Claim::Assertion, _) => {
                (FailureKind::Assertion, "the assertion does not hold".into())
            }
            Fault::Unmet(Claim::Postcondition, reasons) => {
                let is_wrong_value = reasons.iter().any(|why| matches!(why, heap::Failure::Value { .. }));
                match reasons.iter().find(|why| matches!(why, heap::Failure::Leftover { .. })) {
                    Some(heap::Failure::Leftover { address }) if !is_wrong_value => (
                        FailureKind::Leak,
                        format!(
                            "the cell at address {address} leaks: it is still allocated, and the postcondition leaves it out"
                        ),
                    ),
                    _ => (FailureKind::Postcondition, "the postcondition does not hold".into()),
                }
            }
        }
    }

    fn step(&self, step: &replay::Step) -> Step {
        let effect = match &step.effect {
            Effect::None => "holds".into(),
            Effect::Condition(truth) => format!("is {truth}"),
            Effect::Assigned(var, value) => format!("sets {} to {value}", self.program.names.name(*var)),
            Effect::Stored { address, content } => format!("stores {content} at address {address}"),
            Effect::Freed(address) => format!("frees address {address}"),
        };
        Step {
            line: self.line(step.at),
            code: self.code(step.at).trim_matches('`').into(),
            effect,
            state: step.state.as_ref().map(|state| self.state(state)),
        }
    }
}
