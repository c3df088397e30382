//! The states of a run as boxes and arrows. Its records are those of the predicates that it starts in, and its blocks.

use std::collections::BTreeMap;

use crate::budget::{Budget, Stop};
use crate::explain::diagram::{Diagram, Label, Role, Shape, Value};
use crate::heap::State;
use crate::heap::program::{Op, Program, Request};
use crate::hoare::replay::Replay;
use crate::hoare::trace::Place;
use crate::kernel::induction::{Heap, Part, Syntax, System, Truth, renaming};
use crate::presburger::Int;
use crate::syntax::Printer;

/// A longer block is no record.
const LONGEST_RECORD: i64 = 8;

pub struct Boxes<'a> {
    program: &'a Program,
    replay: &'a Replay,
    shape: Shape,
}

/// What the assertion in which a run starts says of its first heap.
fn initial_shape(program: &Program, replay: &Replay, budget: &Budget) -> Result<Shape, Stop> {
    let (system, mut names) = (&System::of(1, &program.predicates, budget)?, program.names.clone());
    let annotations = program.code.iter().filter_map(|instruction| instruction.op.annotation());
    let others: Vec<Heap> = annotations.flatten().map(|heap| system.heap(heap)).collect();
    let start = &program.code[replay.start].op;
    let mut assumed: Vec<Heap> =
        start.annotation().into_iter().flatten().map(|heap| system.heap(heap)).collect();
    if let Op::Call { procedure, .. } = start {
        let contract = &program.contracts[procedure];
        for mut heap in contract.ensures.iter().map(|heap| system.heap(heap)) {
            heap.exists = heap.variables();
            heap.parts.push(Part::ANY);
            assumed.push(heap.bound(&renaming(&heap.exists, &contract.names, &mut names)));
        }
    }
    for heap in &assumed {
        if let Truth::True(derivation) = replay.initial.truth(system, heap, &names, budget)? {
            return Ok(Shape::of(
                &system.with(&replay.initial.assertions),
                heap,
                &derivation,
                &others,
                |_| None,
            ));
        }
    }
    Ok(Shape::default())
}

impl<'a> Boxes<'a> {
    /// There are none for a program with neither predicates nor records, whose heap is better seen by its addresses.
    pub fn new(program: &'a Program, replay: &'a Replay, budget: &Budget) -> Option<Boxes<'a>> {
        let makes_record = |op: &Op| matches!(op, Op::Allocate { request: Request::Cons(_), .. });
        if program.predicates.len() == 1
            && !program.code.iter().any(|instruction| makes_record(&instruction.op))
        {
            return None;
        }
        let mut shape = initial_shape(program, replay, budget).unwrap_or_default();
        for (first, last) in &replay.trace.blocks {
            for offset in 0..=(last - first).to_i64().filter(|last| *last < LONGEST_RECORD).unwrap_or(-1) {
                let role = Role { continues: offset > 0, ..Role::default() };
                shape.roles.entry(first + Int::from(offset)).or_insert(role);
            }
        }
        // Records of one length are taken to have one type.
        let (addresses, mut firsts, mut alike) =
            (Vec::from_iter(shape.roles.iter()), BTreeMap::new(), Vec::new());
        for record in addresses.chunk_by(|_, (_, role)| role.continues).filter(|record| record.len() > 1) {
            let first: &[_] = firsts.entry(record.len()).or_insert(record);
            let fields = first.iter().zip(record).skip(1);
            alike.extend(
                fields.map(|(one, other)| (Place::Cell(one.0.clone()), Place::Cell(other.0.clone()))),
            );
        }
        let cells = shape.roles.iter().filter(|(_, role)| !role.pointers.is_empty());
        let known = cells
            .map(|(address, _)| Place::Cell(address.clone()))
            .chain(shape.pointers.iter().copied().map(Place::own));
        let pointers = replay.trace.pointers(known.collect(), &alike);
        for (address, role) in &mut shape.roles {
            role.pointers = Vec::from_iter(pointers.contains(&Place::Cell(address.clone())).then_some(0));
        }
        shape.pointers =
            program.variables.iter().copied().filter(|var| pointers.contains(&Place::own(*var))).collect();
        Some(Boxes { program, replay, shape })
    }

    pub fn diagram(&self, state: &State, marked: &[Int]) -> Diagram {
        let (names, mut shape) = (&self.program.names, self.shape.clone());
        marked.iter().for_each(|address| shape.roles.entry(address.clone()).or_default().marked = true);
        let variables = self.program.variables.iter().map(|var| {
            let value = match state.store.get(*var).clone() {
                _ if names.is_sequence(*var) => {
                    Value::Sequence(self.replay.initial.sequences.get(var).cloned().unwrap_or_default())
                }
                address if shape.pointers.contains(var) => Value::Pointer(address),
                number => Value::Number(number),
            };
            (Label::new(|style| Printer::new(names, style).name(*var)), value)
        });
        Diagram::new(variables.collect(), &state.heap, &shape)
    }
}
