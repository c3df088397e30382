//! A failed obligation and its run, in words and plain data.

use serde::Serialize;

use super::judge::Objection;
use super::outcome::{Doubt, Failed, Obligation};
use super::replay::{self, Effect, Fault, Replay};
use crate::Countermodel;
use crate::heap::program::{Claim, Op, Program};
use crate::heap::{Names, State};
use crate::kernel::Failure::{Leftover, Pure, Value};
use crate::presburger::Var;
use crate::report::{describe, describe_inductive, instances};
use crate::syntax::program::{File, Ready};
use crate::syntax::{Printer, Style, quoted};

/// Why a triple or a procedure is invalid.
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
    /// With neither this nor `after_call`, the run starts in a state of the precondition.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after_loop: Option<usize>,
    /// The line of the call in whose `ensures` the run starts. That may be too weak too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after_call: Option<usize>,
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
    /// A value that has to be natural is below 0, or the size of an `alloc` is 0.
    Negative,
    /// The postcondition leaves out a cell that is still allocated.
    Leak,
    /// An invariant does not hold on entry, or is not kept.
    Invariant,
    Assertion,
    Postcondition,
    /// What a procedure requires does not hold at a call.
    Precondition,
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

/// A program in its file.
pub struct Listing<'a> {
    pub file: &'a File,
    pub text: &'a str,
    pub ready: &'a Ready,
    /// Where it starts.
    pub line: usize,
}

impl<'a> Listing<'a> {
    pub fn program(&self) -> &'a Program {
        &self.ready.program
    }

    fn op(&self, at: usize) -> &'a Op {
        &self.program().code[at].op
    }

    pub fn line(&self, at: usize) -> usize {
        self.program().code[at].line
    }

    /// The text of an instruction, between backquotes.
    pub fn code(&self, at: usize) -> String {
        quoted(&self.text[self.program().code[at].span.clone()])
    }

    /// The name of the procedure that an instruction calls, between backquotes.
    fn callee(&self, at: usize) -> String {
        let Op::Call { procedure, .. } = self.op(at) else { return String::new() };
        quoted(&self.program().contracts[procedure].signature.name)
    }

    /// What the obligations of an instruction claim, as a clause.
    pub fn claim(&self, at: usize) -> String {
        let code = self.code(at);
        match self.op(at) {
            Op::Load { .. } => format!("{code} reads an allocated cell"),
            Op::Store { .. } => format!("{code} writes to an allocated cell"),
            Op::Free { count, .. } if *count == 1.into() => format!("{code} frees an allocated cell"),
            Op::Free { .. } => format!("{code} frees allocated cells"),
            Op::Call { .. } => format!("{code} gets what it requires"),
            Op::Check(Claim::Entry, _) => "the invariant holds on entry".into(),
            Op::Check(Claim::Kept, _) => "the body keeps the invariant".into(),
            Op::Check(Claim::Assertion, _) => "the assertion follows".into(),
            Op::Check(Claim::Postcondition, _) => "the postcondition follows".into(),
            Op::AtLeast(_, least) if least.is_positive() => format!("{code} asks for at least one cell"),
            _ => format!("{code} stays at 0 or above"),
        }
    }

    /// Why there is no verdict, as a clause.
    pub fn doubt(&self, obligation: &Obligation, doubt: &Doubt) -> String {
        let reason = match doubt {
            Doubt::Symbolic(reason) => describe(reason, &obligation.symbolic()),
            Doubt::Inductive(reason) => describe_inductive(*reason),
            Doubt::NoRun => {
                "it does not follow from what the proof knows there, but no run that fails was found".into()
            }
            Doubt::NoCell => "it does, but unfolding the predicates does not show which cell that is".into(),
            Doubt::NoFrame => {
                "some part of the heap will do, but it was not found which, nor what the frame is".into()
            }
            Doubt::Choice => {
                "it does not after the choices that were tried at the calls before it, but there are others"
                    .into()
            }
        };
        format!(
            "it is open whether, on line {}, {}: {reason}",
            self.line(obligation.at),
            self.claim(obligation.at)
        )
    }

    /// A state of the run.
    pub fn state(&self, replay: &Replay, state: &State) -> Countermodel {
        let Program { names, variables, predicates, .. } = self.program();
        let (sequences, numbers): (Vec<Var>, Vec<Var>) =
            variables.iter().partition(|var| names.is_sequence(**var));
        let number = |var: Var| (names.name(var).to_owned(), state.store.get(var).to_string());
        let sequence = |var: Var| {
            let elements = replay.initial.sequences.get(&var).into_iter().flatten();
            (names.name(var).to_owned(), elements.map(ToString::to_string).collect())
        };
        Countermodel {
            store: numbers.into_iter().map(number).collect(),
            sequences: sequences.into_iter().map(sequence).collect(),
            assertions: instances(predicates, 1, &replay.initial),
            ..Countermodel::new(&Names::default(), state)
        }
    }

    pub fn failure(
        &self,
        Failed { obligation: Obligation { at, entailment }, replay, .. }: &Failed,
    ) -> Failure {
        let (kind, mut message) = self.fault(*at, &replay.fault);
        let (start, line) = (self.op(replay.start), self.line(replay.start));
        let after_loop = matches!(start, Op::Loop { .. }).then_some(line);
        let after_call = matches!(start, Op::Call { .. }).then_some(line);
        if replay.start > 0 {
            let culprit = match after_call {
                Some(_) => format!("what {} ensures after line {line}", self.callee(replay.start)),
                None => format!("the invariant on line {line}"),
            };
            message += &format!(
                "; no failing run from the precondition was found, but {culprit} allows this, and may be too weak"
            );
        }
        let is_spatial = match &replay.fault {
            Fault::Unmet(_, reasons) | Fault::Precondition(_, reasons) => {
                reasons.iter().any(|why| !matches!(why, Objection::Plain(Pure { .. }) | Objection::Facts))
            }
            fault => matches!(fault, Fault::Nil | Fault::Unallocated { .. }),
        };
        let assumed = match start {
            Op::Call { procedure, .. } => Some(&self.program().contracts[procedure].ensures),
            _ => start.annotation(),
        };
        if is_spatial && assumed.into_iter().flatten().all(|disjunct| disjunct.base.spatial.is_none()) {
            let subject = if replay.start > 0 { "it" } else { "the precondition" };
            message += &format!("; {subject} says nothing of the heap, so list the cells there");
            if matches!(replay.fault, Fault::Unmet(..)) {
                message += ", or add `& emp`";
            }
        }
        let printer = Printer::new(&entailment.names, Style::Ascii).with_predicates(&entailment.predicates);
        Failure {
            kind,
            line: self.line(*at),
            column: self.program().code[*at].column,
            message,
            obligation: self.ready.definitions_for(entailment, Style::Ascii) + &printer.inductive(entailment),
            after_loop,
            after_call,
            initial: self.state(replay, &replay.initial.state),
            run: replay.steps.iter().map(|step| self.step(replay, step)).collect(),
        }
    }

    pub fn fault(&self, at: usize, fault: &Fault) -> (FailureKind, String) {
        let code = self.code(at);
        let verb = match self.op(at) {
            Op::Load { .. } => "reads",
            Op::Store { .. } => "writes to",
            _ => "frees",
        };
        match fault {
            Fault::Nil if verb == "frees" => (FailureKind::Nil, format!("{code} frees nil")),
            Fault::Nil => (FailureKind::Nil, format!("{code} {} through nil", verb.trim_end_matches(" to"))),
            Fault::Unallocated { address, freed_at } => {
                let why = freed_at.map_or("is out of bounds or unallocated".into(), |at| {
                    let by = if matches!(self.op(at), Op::Call { .. }) { " by the call" } else { "" };
                    format!("is unallocated: it was freed{by} on line {}", self.line(at))
                });
                (FailureKind::Unallocated, format!("{code} {verb} address {address}, which {why}"))
            }
            Fault::Negative(value) if value.is_zero() => {
                (FailureKind::Negative, format!("{code} asks for 0 cells, and a block has at least one"))
            }
            Fault::Negative(value) => (
                FailureKind::Negative,
                format!("{code} meets the negative value {value}, and values are naturals"),
            ),
            Fault::Precondition(..) => {
                (FailureKind::Precondition, format!("{code} does not get what {} requires", self.callee(at)))
            }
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
                let is_wrong_value = reasons.iter().any(|why| matches!(why, Objection::Plain(Value { .. })));
                match reasons.iter().find(|why| matches!(why, Objection::Plain(Leftover { .. }))) {
                    Some(Objection::Plain(Leftover { address })) if !is_wrong_value => (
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

    fn step(&self, replay: &Replay, step: &replay::Step) -> Step {
        let program = self.program();
        let is_result = |var: &Var| program.signature.as_ref().is_some_and(|it| it.result == Some(*var));
        let is_last = matches!(self.op(step.at + 1), Op::Check(Claim::Postcondition, _));
        let effect = match &step.effect {
            Effect::Held => "holds".into(),
            Effect::Returned => "returns".into(),
            Effect::Condition(truth) => format!("is {truth}"),
            Effect::Assigned(var, value) if is_result(var) && is_last || program.is_temporary(*var) => {
                format!("gives {value}")
            }
            Effect::Assigned(var, value) => format!("sets {} to {value}", program.names.name(*var)),
            Effect::Stored { address, content } => format!("stores {content} at address {address}"),
            Effect::Freed { first, last } if first == last => format!("frees address {first}"),
            Effect::Freed { first, last } => format!("frees the addresses {first} to {last}"),
            Effect::None => "changes nothing".into(),
        };
        Step {
            line: self.line(step.at),
            code: self.code(step.at).trim_matches('`').into(),
            effect,
            state: step.state.as_ref().map(|state| self.state(replay, state)),
        }
    }
}
