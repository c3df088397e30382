//! A failing run, as a series of pictures.

use std::time::Duration;

use rustc_hash::FxHashSet;
use serde::Serialize;
use tsify::Tsify;

use super::boxes::Boxes;
use super::formulas::{Sides, formula, printer, sides};
use crate::budget::Budget;
use crate::explain::diagram::Diagram;
use crate::explain::{Binding, HeapRun, StoredVariable, failure_sentence};
use crate::heap::predicate::InductiveHeap;
use crate::heap::program::{Op, Program};
use crate::heap::{Atom, Names, State};
use crate::hoare::judge::Objection as Why;
use crate::hoare::outcome::Failed;
use crate::hoare::replay::{Effect, Fault};
use crate::hoare::{Failure, Listing};
use crate::kernel::Failure::{Leftover, Value};
use crate::presburger::{Int, Linear, Var};
use crate::syntax::Style;
use crate::{Countermodel, Run};

/// After this long the pictures do without the records that a run starts with.
const PATIENCE: Duration = Duration::from_secs(1);

/// Of a longer run, only this many steps are listed: the last ones.
const MOST_STEPS: usize = 100;

#[derive(Serialize, Tsify)]
pub struct Snapshot {
    pub store: Vec<StoredVariable>,
    pub heap: Vec<HeapRun>,
    /// The better picture, where there are records.
    #[tsify(optional)]
    pub diagram: Option<Diagram>,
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
    #[tsify(optional)]
    pub after_call: Option<usize>,
    /// What the assertion variables stand for, and the parameters of a call that fails.
    pub given: Vec<Binding>,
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
    assertions.flatten().flat_map(|disjunct| disjunct.base.atoms())
}

/// The variables that the triple uses as addresses, give or take a constant.
fn pointers(program: &Program) -> FxHashSet<Var> {
    let sole = |term: &Linear| term.plus(-term.constant()).as_var();
    let mut pointers: FxHashSet<Var> = atoms(program).filter_map(|atom| sole(atom.ends()?.0)).collect();
    for instruction in &program.code {
        pointers.extend(match &instruction.op {
            Op::Load { from: pointer, .. }
            | Op::Store { to: pointer, .. }
            | Op::Free { first: pointer, .. } => sole(&pointer.base),
            Op::Allocate { target, .. } => Some(*target),
            _ => None,
        });
    }
    pointers
}

fn reason(program: &Program, names: &Names, disjunct: &InductiveHeap, state: &State, why: &Why) -> String {
    let (printer, atoms) = (printer(program, names, Style::Unicode), disjunct.base.atoms());
    match why {
        Why::Plain(failure) => failure_sentence(names, &disjunct.base, state, failure),
        Why::Facts => "The heap has this shape, but the facts beside it do not hold.".into(),
        Why::Sequences => {
            "The heap has this shape, but it holds other values, or the same in another order.".into()
        }
        Why::Part(place) => {
            let atoms = atoms.iter().filter(|atom| atom.ends().is_some()).map(|atom| printer.atom(atom));
            let mut parts = atoms.chain(disjunct.calls.iter().map(|call| printer.call(call)));
            format!("`{}` holds on no part of this heap.", parts.nth(*place).unwrap_or_default())
        }
        Why::Astray(address) => format!("The cell at address {address} is in none of its parts."),
        Why::Together => {
            "Each of its parts holds somewhere, but they do not divide the heap between them.".into()
        }
    }
}

impl FailedRun {
    /// `at` turns an offset in the text into a position.
    pub fn new(
        listing: &Listing,
        failure: Failure,
        failed: &Failed,
        at: &mut dyn FnMut(usize) -> usize,
    ) -> FailedRun {
        let (Failed { obligation, replay, .. }, program) = (failed, listing.program());
        let instruction = &program.code[obligation.at];
        let (pointers, boxes) = (pointers(program), Boxes::new(program, replay, &Budget::new(PATIENCE)));
        let mut contents = atoms(program).flat_map(Atom::fields).flat_map(|field| field.vars());
        let is_linked = contents.any(|var| pointers.contains(&var));
        let run = |Run { from, to, value }| HeapRun {
            from,
            to,
            pointers: if is_linked { value.clone() } else { Vec::new() },
            value,
        };
        let snapshot = |state: &State, marked: &[Int]| {
            let Countermodel { store, heap, .. } = listing.state(replay, state);
            let numbers = program.variables.iter().filter(|var| !program.names.is_sequence(**var));
            let variable =
                |((name, value), var)| StoredVariable { name, value, pointer: pointers.contains(var) };
            Snapshot {
                store: store.into_iter().zip(numbers).map(variable).collect(),
                heap: heap.into_iter().map(run).collect(),
                diagram: boxes.as_ref().map(|boxes| boxes.diagram(state, marked)),
            }
        };
        let skipped = failure.run.len().saturating_sub(MOST_STEPS);
        let steps = failure.run.into_iter().zip(&replay.steps).skip(skipped).map(|(step, own)| RunStep {
            line: step.line,
            code: step.code,
            effect: step.effect,
            state: own.state.as_ref().map(|state| match &own.effect {
                Effect::Stored { address, .. } => snapshot(state, std::slice::from_ref(address)),
                _ => snapshot(state, &[]),
            }),
        });
        let mut given = Vec::from_iter(
            failure.initial.assertions.into_iter().map(|(name, value)| Binding { name, value }),
        );
        let mut state = replay.last.clone();
        let (names, disjuncts, reasons) = match (&instruction.op, &replay.fault) {
            (Op::Check(_, assertion), Fault::Unmet(_, reasons)) => {
                (&program.names, &assertion[..], &reasons[..])
            }
            (Op::Call { procedure, .. }, Fault::Precondition(values, reasons)) => {
                let contract = &program.contracts[procedure];
                for (var, value) in contract.signature.parameters.iter().zip(values) {
                    state.store.set(*var, value.clone());
                    given.push(Binding { name: contract.names.name(*var).into(), value: value.to_string() });
                }
                (&contract.names, &contract.requires[..], &reasons[..])
            }
            _ => (&program.names, &[][..], &[][..]),
        };
        let objections = disjuncts.iter().zip(reasons).map(|(disjunct, why)| Objection {
            disjunct: formula(program, names, std::slice::from_ref(disjunct)).text,
            reason: reason(program, names, disjunct, &state, why),
        });
        let blamed = |why: &Why| match why {
            Why::Plain(Value { address, .. } | Leftover { address }) | Why::Astray(address) => {
                Some(address.clone())
            }
            _ => None,
        };
        let marked: Vec<Int> = reasons.iter().filter_map(blamed).collect();
        FailedRun {
            from: at(instruction.span.start),
            to: at(instruction.span.end),
            line: failure.line,
            fault: listing.fault(obligation.at, &replay.fault).1,
            message: failure.message,
            obligation: sides(&obligation.entailment),
            after_loop: failure.after_loop,
            after_call: failure.after_call,
            given,
            initial: snapshot(&replay.initial.state, &[]),
            skipped,
            steps: steps.collect(),
            last: snapshot(&replay.last, &marked),
            objections: objections.collect(),
            marked: marked.iter().map(Int::to_string).collect(),
        }
    }
}
