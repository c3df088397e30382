//! A failing run, as a series of pictures.

use rustc_hash::FxHashSet;
use serde::Serialize;
use tsify::Tsify;

use super::{Sides, sides};
use crate::explain::{HeapRun, StoredVariable, Units, failure_sentence};
use crate::heap::{self, Atom, SymbolicHeap};
use crate::hoare::program::{Op, Program};
use crate::hoare::prover::Obligation;
use crate::hoare::replay::{Fault, Replay};
use crate::hoare::{Failure, Listing};
use crate::presburger::{Linear, Var};
use crate::syntax::{Printer, Style};
use crate::{Countermodel, Run};

/// Of a longer run, only this many steps are listed: the last ones.
const MOST_STEPS: usize = 100;

#[derive(Serialize, Tsify)]
pub struct Snapshot {
    pub store: Vec<StoredVariable>,
    pub heap: Vec<HeapRun>,
}

#[derive(Serialize, Tsify)]
pub struct RunStep {
    pub line: usize,
    pub code: String,
    pub effect: String,
    #[tsify(optional)]
    pub state: Option<Snapshot>,
}

/// Why a disjunct of an assertion is false.
#[derive(Serialize, Tsify)]
pub struct Objection {
    pub disjunct: String,
    pub reason: String,
}

#[derive(Serialize, Tsify)]
pub struct FailedRun {
    pub from: usize,
    pub to: usize,
    pub line: usize,
    /// What goes wrong, without the advice.
    pub fault: String,
    pub message: String,
    pub obligation: Sides,
    #[tsify(optional)]
    pub after_loop: Option<usize>,
    pub initial: Snapshot,
    /// How many steps come before those listed.
    pub skipped: usize,
    pub steps: Vec<RunStep>,
    pub last: Snapshot,
    pub objections: Vec<Objection>,
    /// The addresses of the last state that the objections speak of.
    pub marked: Vec<String>,
}

fn atoms(program: &Program) -> impl Iterator<Item = &Atom> {
    let assertions = program.code.iter().filter_map(|instruction| match &instruction.op {
        Op::Require(assertion) | Op::Check(_, assertion) => Some(assertion),
        _ => None,
    });
    assertions.flatten().flat_map(SymbolicHeap::atoms)
}

/// The variables that the triple uses as addresses, give or take a constant.
fn pointers(program: &Program) -> FxHashSet<Var> {
    let sole = |term: &Linear| term.plus(-term.constant()).as_var();
    let mut pointers: FxHashSet<Var> = atoms(program).filter_map(|atom| sole(atom.ends()?.0)).collect();
    for instruction in &program.code {
        pointers.extend(match &instruction.op {
            Op::Load { from: pointer, .. } | Op::Store { to: pointer, .. } | Op::Free(pointer) => {
                sole(&pointer.base)
            }
            Op::Allocate { target, .. } => Some(*target),
            _ => None,
        });
    }
    pointers
}

impl FailedRun {
    pub fn new(
        listing: &Listing,
        failure: Failure,
        (obligation, replay): &(Obligation, Replay),
        units: &mut Units,
    ) -> FailedRun {
        let (program, instruction) = (listing.program, &listing.program.code[obligation.at]);
        let pointers = pointers(program);
        let mut contents = atoms(program).flat_map(Atom::fields).flat_map(|field| field.vars());
        let is_linked = contents.any(|var| pointers.contains(&var));
        let run = |Run { from, to, value }| HeapRun {
            from,
            to,
            pointers: if is_linked { value.clone() } else { Vec::new() },
            value,
        };
        let snapshot = |Countermodel { store, heap }| Snapshot {
            store: Iterator::zip(store.into_iter(), &program.variables)
                .map(|((name, value), var)| StoredVariable { name, value, pointer: pointers.contains(var) })
                .collect(),
            heap: heap.into_iter().map(run).collect(),
        };
        let skipped = failure.run.len().saturating_sub(MOST_STEPS);
        let steps = failure.run.into_iter().skip(skipped).map(|step| RunStep {
            line: step.line,
            code: step.code,
            effect: step.effect,
            state: step.state.map(snapshot),
        });
        let (disjuncts, reasons) = match (&instruction.op, &replay.fault) {
            (Op::Check(_, assertion), Fault::Unmet(_, reasons)) => (&assertion[..], &reasons[..]),
            _ => Default::default(),
        };
        let printer = Printer::new(&program.names, Style::Unicode).within(super::MOST_BYTES);
        let objections = disjuncts.iter().zip(reasons).map(|(disjunct, why)| Objection {
            disjunct: printer.heap(disjunct),
            reason: failure_sentence(&program.names, disjunct, &replay.last, why),
        });
        let marked = reasons.iter().filter_map(|why| match why {
            heap::Failure::Value { address, .. } | heap::Failure::Leftover { address } => {
                Some(address.to_string())
            }
            _ => None,
        });
        let (from, to) = units.span(&instruction.span);
        FailedRun {
            from,
            to,
            line: failure.line,
            fault: listing.fault(obligation.at, &replay.fault).1,
            message: failure.message,
            obligation: sides(&obligation.entailment),
            after_loop: failure.after_loop,
            initial: snapshot(failure.initial),
            skipped,
            steps: steps.collect(),
            last: snapshot(listing.state(&replay.last)),
            objections: objections.collect(),
            marked: marked.collect(),
        }
    }
}
