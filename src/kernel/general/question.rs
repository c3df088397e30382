//! A sequent by points and gaps: `A ⊢ B` fails just if `A -* B` fails on the empty heap.

use super::encode::Encoder;
use super::memory::{FAR, Heap, Memory};
use super::pieces::Scope;
use super::runs;
use super::survey::{Survey, binders_are_apart, opened};
use super::target::{Made, Refusal, Target};
use crate::heap::{Run, Sequent, State};
use crate::presburger::{Assignment, Int};

/// A formula whose models are the countermodels of a sequent.
pub struct Question<L: Target> {
    pub formula: L::Formula,
    pub encoder: Encoder<L>,
    heap: Heap<L::Formula>,
}

impl<L: Target> Question<L> {
    pub fn new(sequent: &Sequent, logic: L) -> Made<Self> {
        if !binders_are_apart(&[&sequent.antecedent, &sequent.succedent]) {
            return Err(Refusal::Malformed);
        }
        let (left, right) = (opened(&sequent.antecedent, true), opened(&sequent.succedent, false));
        let memory = Memory::new(logic, sequent.names.clone(), sequent.width, Survey::of(&[&left, &right]));
        let (mut encoder, mut scope) = (Encoder { memory }, Scope::default());
        let heap = encoder.breach(&left, &right, &Heap::default(), &mut scope)?;
        scope.conditions.push(encoder.memory.logic.all(&sequent.definitions, L::pure)?);
        scope.conditions.append(&mut encoder.memory.definitions);
        Ok(Question { formula: encoder.memory.logic.and(scope.conditions), encoder, heap })
    }

    /// The state that a model of the formula stands for.
    pub fn state(&self, model: Assignment) -> Made<State> {
        Ok(State { heap: added_cells(&self.encoder, &self.heap, &model, &[])?, store: model })
    }
}

/// The listed cells of `heap` in a model.
pub fn listed_cells<L: Target>(
    encoder: &Encoder<L>,
    heap: &Heap<L::Formula>,
    model: &Assignment,
) -> Made<Vec<Run>> {
    let mut cells = Vec::new();
    for (layer, flags) in &heap.flags {
        for ((address, fields), flag) in encoder.memory.layers[*layer].cells.iter().zip(flags) {
            if encoder.memory.logic.is_true(flag, model)? {
                let value = fields.iter().map(|field| field.value(model)).collect();
                cells.push(Run { from: address.value(model), to: address.value(model), value });
            }
        }
    }
    cells.sort_by(|a, b| (&a.from, b.value.len()).cmp(&(&b.from, a.value.len())));
    cells.dedup_by(|a, b| a.from == b.from);
    cells.iter_mut().for_each(|cell| cell.value.resize(encoder.memory.width, Int::ZERO));
    Ok(cells)
}

/// The cells of a heap that was made beside the cells `taken`. Counted ones hold 0, and come first in their gaps.
pub fn added_cells<L: Target>(
    encoder: &Encoder<L>,
    heap: &Heap<L::Formula>,
    model: &Assignment,
    taken: &[Run],
) -> Made<Vec<Run>> {
    let (memory, mut cells) = (&encoder.memory, listed_cells(encoder, heap, model)?);
    let points = memory.survey.points.iter().map(|point| point.address.value(model));
    let highest = points.chain(cells.iter().chain(taken).map(|run| run.to.clone())).fold(Int::ZERO, Int::max);
    for (place, count) in &heap.counts {
        let count = count.value(model);
        let (after, width) = match &memory.gaps {
            Some(gaps) if *place != FAR => (gaps[*place].after.value(model), gaps[*place].width.value(model)),
            _ => (highest.clone(), count.clone()),
        };
        if count.is_positive() {
            let gap =
                Run { from: &after + Int::ONE, to: after + width, value: vec![Int::ZERO; memory.width] };
            cells.extend(runs::first(&runs::minus(&[gap], taken), count));
        }
    }
    Ok(runs::join(cells))
}
