//! One case of a symbolic state as boxes and arrows.
//!
//! The picture is of one model, chosen to be telling: each predicate has a few records, where it can.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::formulas::Drawable;
use crate::budget::{Budget, Stop};
use crate::entailment::induction::Prover;
use crate::explain::diagram::{Diagram, Label, Shape, Value};
use crate::heap::predicate::{Argument, InductiveEntailment};
use crate::heap::{Names, Origin};
use crate::hoare::facts::cell;
use crate::kernel::induction::{Derivation, Fact, Heap, Kind, Model, Part, Statement, System, Truth};
use crate::presburger::{Int, Var};
use crate::syntax::Style;
use crate::transcript::Wording;

/// A predicate is unfolded until it has this many records, or so often, and no further once the heap has so many cells.
const RECORDS: usize = 2;
const MOST_UNFOLDINGS: usize = 8;
const MOST_CELLS: usize = 24;

fn cells(heap: &Heap) -> usize {
    heap.parts.iter().filter(|part| part.ends().is_some()).count()
}

fn model(prover: &Prover, names: &Names, heap: &Heap, budget: &Budget) -> Result<Option<Model>, Stop> {
    let left = Heap { exists: Vec::new(), ..heap.clone() };
    prover.refute(&Statement { names: Arc::new(names.clone()), left, ..Statement::default() }, 1, budget)
}

/// Puts better models in place of `best`, by taking the largest possible case of each call a few times.
fn grow(
    prover: &Prover,
    mut names: Names,
    mut heap: Heap,
    best: &mut Model,
    budget: &Budget,
) -> Result<(), Stop> {
    let system = prover.theory().system;
    for call in heap.parts.clone().into_iter().filter(|part| part.kind != Kind::Cell) {
        let (mut pending, mut records) = (std::collections::VecDeque::from([call]), 0);
        for _ in 0..MOST_UNFOLDINGS {
            let Some(call) = pending.pop_front().filter(|_| records < RECORDS && cells(&heap) < MOST_CELLS)
            else {
                break;
            };
            let count = system.cases(call.kind).map_or(0, <[Heap]>::len);
            let mut cases: Vec<Heap> =
                (0..count).filter_map(|case| system.unfold(&call, case, &mut names)).collect();
            cases.sort_by_key(|case| std::cmp::Reverse(case.parts.len()));
            for case in cases {
                let mut larger = heap.clone();
                larger.parts.iter().position(|part| *part == call).map(|place| larger.parts.remove(place));
                larger.join(case.clone());
                if let Some(model) = model(prover, &names, &larger, budget)? {
                    let is_recursive = case.parts.iter().any(|part| part.kind == call.kind);
                    (heap, *best, records) =
                        (larger, model, records + usize::from(is_recursive && cells(&case) > 0));
                    pending.extend(case.parts.into_iter().filter(|part| part.kind != Kind::Cell));
                    break;
                }
            }
        }
    }
    Ok(())
}

/// A model of one scene.
pub struct Sample {
    prover: Prover,
    names: Names,
    heap: Heap,
    model: Model,
    derivation: Derivation,
    /// The addresses of the frame.
    framed: BTreeSet<Int>,
}

impl Sample {
    /// Of the one antecedent, unless no model of it is found. It agrees with the `earlier` one if it can.
    pub fn new(
        entailment: InductiveEntailment,
        scene: &Drawable,
        earlier: Option<&Sample>,
        budget: &Budget,
    ) -> Result<Option<Sample>, Stop> {
        let prover = Prover::new(&entailment, budget)?;
        let (system, names) = (prover.theory().system, entailment.names);
        let heap = Heap { exists: Vec::new(), ..system.heap(&entailment.antecedents[0]) };
        let agreeing = earlier.map(|earlier| earlier.imposed_on(&heap, &names, &scene.framed));
        for wanted in agreeing.into_iter().chain([heap.clone()]) {
            let Some(mut model) = model(&prover, &names, &wanted, budget)? else { continue };
            grow(&prover, names.clone(), wanted, &mut model, &budget.share(0.6)).unwrap_or_default();
            let Truth::True(derivation) = model.truth(system, &heap, &names, budget)? else { continue };
            let owners = derivation.cells(heap.parts.len()).into_iter().zip(&scene.framed);
            let framed = owners.filter(|(_, is_framed)| **is_framed).flat_map(|(cells, _)| cells).collect();
            return Ok(Some(Sample { prover, names, heap, model, derivation, framed }));
        }
        Ok(None)
    }

    /// A later heap, with the cells of this model for its frame, and with this model's values.
    fn imposed_on(&self, later: &Heap, names: &Names, framed: &[bool]) -> Heap {
        let (mut heap, mut framed) = (later.clone(), framed.iter());
        heap.parts.retain(|_| framed.next() != Some(&true));
        for address in &self.framed {
            let run = self.model.state.heap.iter().find(|run| run.from <= *address && *address <= run.to);
            let atom = run.map(|run| cell(&address.clone().into(), run.value[0].clone().into()));
            heap.parts.extend(atom.as_ref().and_then(Part::of_atom));
        }
        for var in named(names) {
            let own = named(&self.names).find(|own| self.names.name(*own) == names.name(var));
            let value = own.filter(|own| self.names.is_sequence(*own) == names.is_sequence(var));
            let value = value.map(|own| self.model.value(own, &self.names));
            heap.facts.extend(value.map(|value| Fact::equation(&Argument::of(var, names), &value)));
        }
        heap
    }

    pub fn diagram(&self, scene: &Drawable) -> Diagram {
        let (Sample { names, heap, model, derivation, framed, .. }, system) =
            (self, self.prover.theory().system);
        let label = |part: &Part| (part.kind != Kind::Cell).then(|| part_label(names, system, part));
        let mut shape = Shape::of(&system.with(&model.assertions), heap, derivation, &[], label);
        if let Some(rest) = &scene.rest {
            let word = |word: &str| Label { text: word.into(), latex: format!("\\mbox{{{word}}}") };
            shape.groups = vec![word(rest), word("frame")];
            let mut before = None;
            for at in derivation.cells(heap.parts.len()).into_iter().flatten() {
                let group = usize::from(framed.contains(&at));
                shape.roles.entry(at).or_default().group = Some(group);
            }
            // A record that the call divides is drawn in two.
            shape
                .roles
                .values_mut()
                .for_each(|role| role.continues &= std::mem::replace(&mut before, role.group) == role.group);
        }
        let variable = |var| {
            let number = model.state.store.get(var).clone();
            let value = match names.is_sequence(var) {
                true => Value::Sequence(model.sequences.get(&var).cloned().unwrap_or_default()),
                false if shape.pointers.contains(&var) => Value::Pointer(number),
                false => Value::Number(number),
            };
            (Label::new(|style| Wording::new(names, system, style).printer().name(var)), value)
        };
        Diagram::new(named(names).map(variable).collect(), &model.state.heap, &shape)
    }
}

fn named(names: &Names) -> impl Iterator<Item = Var> {
    names.free().filter(|var| names.origin(*var) == Origin::Free)
}

fn part_label(names: &Names, system: &System, part: &Part) -> Label {
    Label::new(|style: Style| Wording::new(names, system, style).parts(std::slice::from_ref(part)))
}
