//! The formulas of a proof outline, as text.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::explain::Binding;
use crate::explain::diagram::Label;
use crate::heap::predicate::{Argument, InductiveEntailment, InductiveHeap};
use crate::heap::program::{Contract, Program};
use crate::heap::{Atom, Names};
use crate::hoare::notes::{Case, Handover};
use crate::syntax::{Printer, Style};

/// A longer formula ends in `…`.
const MOST_BYTES: usize = 20_000;

#[derive(Serialize, Tsify)]
pub struct Sides {
    pub left: String,
    pub right: String,
}

/// A symbolic heap to draw.
#[derive(Serialize, Deserialize, Tsify)]
pub struct Drawable {
    /// It can be read back after the program's definitions, and leaves out the cells of which nothing is known.
    pub text: String,
    /// Whether there may be such cells.
    pub open: bool,
    /// At a call, for each atom and then each predicate, whether it is in the frame.
    pub framed: Vec<bool>,
    /// At a call, what the other parts are.
    #[tsify(optional)]
    pub rest: Option<String>,
    /// After a call, the heap before it. Its picture has the same frame, and the same values.
    #[tsify(optional)]
    pub earlier: Option<Box<Drawable>>,
}

#[derive(Serialize, Tsify)]
pub struct StateCase {
    pub formula: Label,
    pub scene: Drawable,
}

/// The frame rule at one call, in one case.
#[derive(Serialize, Tsify)]
pub struct CallCase {
    pub taken: Label,
    pub frame: Label,
    pub returned: Label,
    /// Those of the callee's logical variables.
    pub values: Vec<Binding>,
    pub before: Drawable,
    /// In the first case of what comes back, if it has any.
    #[tsify(optional)]
    pub after: Option<Drawable>,
}

pub fn sides(entailment: &InductiveEntailment) -> Sides {
    let printer = Printer::new(&entailment.names, Style::Unicode).with_predicates(&entailment.predicates);
    let text = printer.inductive(entailment);
    let (left, right) = text.split_once(" ⊢ ").unwrap_or_default();
    Sides { left: left.into(), right: right.into() }
}

pub fn printer<'a>(program: &'a Program, names: &'a Names, style: Style) -> Printer<'a> {
    Printer::new(names, style).with_predicates(&program.predicates).within(MOST_BYTES)
}

/// The heap with each row of neighbouring cells as one atom, for [`Printer::with_records`].
fn with_records(heap: &InductiveHeap) -> InductiveHeap {
    let mut heap = heap.clone();
    if let Some(atoms) = &mut heap.base.spatial {
        atoms.dedup_by(|next, record| match (next, record) {
            (Atom::Cell { address, value }, Atom::Cell { address: first, value: fields })
                if *address.linear() == first.plus(fields.len() as i64) =>
            {
                fields.extend(value.drain(..));
                true
            }
            _ => false,
        });
    }
    heap
}

/// A disjunction, for a reader. Without predicates or calls, each cell is written by itself.
pub fn formula(program: &Program, names: &Names, heaps: &[InductiveHeap]) -> Label {
    let heaps: Vec<InductiveHeap> =
        if program.is_plain() { heaps.to_vec() } else { heaps.iter().map(with_records).collect() };
    Label::new(|style| printer(program, names, style).with_records().inductive_disjunction(&heaps))
}

fn scene(program: &Program, names: &Names, mut heap: InductiveHeap) -> Drawable {
    let open = program.is_open(&heap);
    heap.calls.retain(|call| *call != program.any_heap());
    heap.base.spatial.get_or_insert_default();
    heap.base.exists.clear();
    Drawable {
        text: printer(program, names, Style::Unicode).inductive_heap(&heap),
        open,
        framed: Vec::new(),
        rest: None,
        earlier: None,
    }
}

impl StateCase {
    pub fn new(program: &Program, Case { names, heap }: &Case) -> StateCase {
        let formula = formula(program, names, std::slice::from_ref(heap));
        StateCase { formula, scene: scene(program, names, heap.clone()) }
    }
}

impl CallCase {
    pub fn new(program: &Program, contract: &Contract, handover: &Handover) -> CallCase {
        let Handover { names, taken, frame, returned, values } = handover;
        let beside = |part: &InductiveHeap, rest: &str| {
            let mut whole = taken.clone();
            whole.base.pure.extend_from_slice(if std::ptr::eq(part, taken) { &[] } else { &part.base.pure });
            whole.sequence_facts.extend_from_slice(if std::ptr::eq(part, taken) {
                &[]
            } else {
                &part.sequence_facts
            });
            let atoms = |heap: &InductiveHeap| {
                Vec::from_iter(heap.base.atoms().iter().filter(|it| it.ends().is_some()).cloned())
            };
            let calls =
                |heap: &InductiveHeap| heap.calls.iter().filter(|it| **it != program.any_heap()).count();
            let counts = [
                (atoms(part).len(), false),
                (atoms(frame).len(), true),
                (calls(part), false),
                (calls(frame), true),
            ];
            whole.base.spatial = Some([atoms(part), atoms(frame)].concat());
            whole.calls = [&part.calls[..], &frame.calls].concat();
            whole.calls.extend(part.base.spatial.is_none().then(|| program.any_heap()));
            let framed = counts.into_iter().flat_map(|(count, is_framed)| vec![is_framed; count]).collect();
            Drawable { framed, rest: Some(rest.into()), ..scene(program, names, whole) }
        };
        let printer = printer(program, names, Style::Unicode);
        let value = |(var, value): (&_, &Argument)| Binding {
            name: contract.names.name(*var).into(),
            value: match value {
                Argument::Number(term) => printer.term(term),
                Argument::Sequence(sequence) => printer.sequence(sequence),
            },
        };
        let mut parts = InductiveHeap { calls: taken.calls.clone(), ..InductiveHeap::default() };
        parts.base.spatial.clone_from(&taken.base.spatial);
        CallCase {
            taken: formula(program, names, &[parts]),
            frame: formula(program, names, std::slice::from_ref(frame)),
            returned: formula(program, names, returned),
            values: contract.logicals.iter().zip(values).map(value).collect(),
            before: beside(taken, "taken"),
            after: returned.first().map(|part| Drawable {
                earlier: Some(beside(taken, "taken").into()),
                ..beside(part, "returned")
            }),
        }
    }
}
