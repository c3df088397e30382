//! Whether an assertion holds in a concrete state, and the split, the added heap or the witness that decides it.
//!
//! With the store put in, the points are numbers, and the heap's flags and counts are too, however long its runs are.
//! Splits, added heaps and witnesses are left to the solver, so there is no bound on any. Only if a bound variable is in
//! an address must the cells be listed one by one.

use std::collections::BTreeMap;

use super::encode::{Encoder, Side};
use super::memory::{FAR, Gap, Heap, Layer, Memory};
use super::pieces::Scope;
use super::question::{added_cells, listed_cells};
use super::runs;
use super::survey::{Survey, binders_are_apart, opened};
use super::target::{Made, Refusal};
use crate::budget::Budget;
use crate::heap::{Assertion, Logic, Lowered, Names, Run, Sequent, State};
use crate::presburger::{Assignment, Formula, Int, Linear, Substitution, Var};

/// The most cells of a heap on which an assertion with a bound variable in an address is evaluated.
pub const MOST_LISTED: usize = 1000;

/// Evaluates assertions over the names of one sequent.
#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub sequent: &'a Sequent,
    pub budget: &'a Budget,
}

/// A concrete heap, as some assertions see it.
struct Layout {
    encoder: Encoder<Lowered>,
    heap: Heap<Formula>,
    /// The cells that each count stands for.
    counted: BTreeMap<usize, Vec<Run>>,
}

impl Evaluator<'_> {
    pub fn holds(self, assertion: &Assertion, state: &State) -> Made<bool> {
        self.budget.tick()?;
        let holds = |part: &Assertion| self.holds(part, state);
        match assertion {
            Assertion::Not(body) => Ok(!holds(body)?),
            Assertion::And(parts) => Ok(!self.some(parts.iter().map(|part| (part, false)), state)?),
            Assertion::Or(parts) => self.some(parts.iter().map(|part| (part, true)), state),
            Assertion::Implies(left, right) => self.some([(&**left, false), (&**right, true)], state),
            Assertion::Iff(left, right) => Ok(holds(left)? == holds(right)?),
            _ => {
                // A countermodel's store has witnesses, and with them the cells need not be listed.
                for value in [true, false].into_iter().filter(|_| Survey::of(&[assertion]).bound.is_some()) {
                    let open = opened(assertion, value);
                    if open != *assertion && self.solve(&open, state) == Ok(value) {
                        return Ok(value);
                    }
                }
                self.solve(assertion, state)
            }
        }
    }

    /// Whether some part has the truth value beside it. One that cannot be evaluated matters only if no other has.
    fn some<'b>(self, parts: impl IntoIterator<Item = (&'b Assertion, bool)>, state: &State) -> Made<bool> {
        let mut otherwise = Ok(false);
        for (part, wanted) in parts {
            match self.holds(part, state) {
                Ok(truth) if truth == wanted => return Ok(true),
                Ok(_) => {}
                Err(refusal @ Refusal::BoundAddress(_)) => otherwise = Err(refusal),
                Err(refusal) => return Err(refusal),
            }
        }
        otherwise
    }

    fn solve(self, assertion: &Assertion, state: &State) -> Made<bool> {
        let assertion = closed(assertion, &state.store);
        let mut layout = self.lay_out(&assertion, &state.heap)?;
        let formula = layout.encoder.holds(&assertion, &layout.heap)?;
        Ok(layout.model(vec![formula])?.is_some())
    }

    /// Some cells of the heap on which `part` holds, and that leave cells on which `rest` holds.
    pub fn split(self, part: &Assertion, rest: &Assertion, state: &State) -> Made<Option<Vec<Run>>> {
        let both = closed(&Assertion::Star(vec![part.clone(), rest.clone()]), &state.store);
        let (mut layout, mut scope, parts) =
            (self.lay_out(&both, &state.heap)?, Scope::default(), both.operands());
        let Layout { encoder, heap, .. } = &mut layout;
        let piece = encoder.piece(parts[0], heap, Side::Inside, &mut scope)?;
        let (taken, left) = (encoder.memory.only(heap, &piece), encoder.memory.without(heap.clone(), &piece));
        scope.conditions.push(encoder.holds(parts[1], &left)?);
        let Some(model) = layout.model(scope.conditions)? else { return Ok(None) };
        let counted = layout
            .counted
            .iter()
            .flat_map(|(gap, cells)| runs::first(cells, taken.count(*gap).value(&model)));
        Ok(Some(runs::join(counted.chain(listed_cells(&layout.encoder, &taken, &model)?))))
    }

    /// Cells apart from the heap on which `left` holds, and with which `right` does not.
    pub fn breach(self, left: &Assertion, right: &Assertion, state: &State) -> Made<Option<Vec<Run>>> {
        let wand = closed(&Assertion::Wand(left.clone().into(), right.clone().into()), &state.store);
        let (mut layout, mut scope, parts) =
            (self.lay_out(&wand, &state.heap)?, Scope::default(), wand.operands());
        let added = layout.encoder.breach(parts[0], parts[1], &layout.heap, &mut scope)?;
        let model = layout.model(scope.conditions)?;
        model.map(|model| added_cells(&layout.encoder, &added, &model, &state.heap)).transpose()
    }

    /// The store with values for `vars` at which `body` holds.
    pub fn witness(self, vars: &[Var], body: &Assertion, state: &State) -> Made<Option<Assignment>> {
        let whole = closed(&Assertion::Exists(vars.to_vec(), body.clone().into()), &state.store);
        let mut layout = self.lay_out(&whole, &state.heap)?;
        let formula = layout.encoder.holds(whole.operands()[0], &layout.heap)?;
        Ok(layout.model(vec![formula])?.map(|model| {
            let mut store = state.store.clone();
            vars.iter().for_each(|var| store.set(*var, model.get(*var).clone()));
            store
        }))
    }

    fn lay_out(self, assertion: &Assertion, heap: &[Run]) -> Made<Layout> {
        if !binders_are_apart(&[assertion]) {
            return Err(Refusal::Malformed);
        }
        let (survey, width) = (Survey::of(&[assertion]), self.sequent.width);
        let mut points: Vec<Int> =
            survey.points.iter().map(|point| point.address.constant().clone()).collect();
        if let Some(atom) = &survey.bound {
            if runs::size(heap) > Int::from(MOST_LISTED as i64) {
                return Err(Refusal::BoundAddress(atom.clone()));
            }
            let addresses = |run: &Run| {
                let to = run.to.clone();
                std::iter::successors(Some(run.from.clone()), move |at| (*at < to).then(|| at + Int::ONE))
            };
            points = heap.iter().flat_map(addresses).collect();
        }
        points.sort_unstable();
        let (mut cells, mut flags, mut named) = (Vec::new(), Vec::new(), Vec::new());
        for point in &points {
            let found = runs::clip(heap, point, point).pop();
            let value = found.as_ref().map_or(vec![Int::ZERO; width], |cell| cell.value.clone());
            cells.push((point.clone().into(), value.into_iter().map(Into::into).collect()));
            flags.push(found.is_some().into());
            named.extend(found);
        }
        let (mut gaps, mut counted) = (Vec::new(), BTreeMap::new());
        for pair in points.windows(2) {
            self.budget.tick()?;
            let (from, to) = (&pair[0] + Int::ONE, &pair[1] - Int::ONE);
            let is_inside = |(first, last): &(Linear, Linear)| {
                first.constant().is_positive() && *first.constant() < from && to < *last.constant()
            };
            if from <= to && survey.arrays.iter().any(is_inside) {
                counted.insert(gaps.len(), runs::clip(heap, &from, &to));
                gaps.push(Gap { after: pair[0].clone().into(), width: (to - &pair[0]).into() });
            }
        }
        counted.insert(FAR, runs::minus(heap, &runs::join(counted.values().flatten().cloned().chain(named))));
        let logic = Lowered::new(self.sequent.names.count(), self.budget);
        let has_counts = survey.bound.is_none();
        let mut memory = Memory::new(logic, Names::default(), width, survey);
        memory.gaps = Some(gaps.into());
        let mut heap = memory.layer(Layer { cells, has_counts }, flags);
        counted.iter().for_each(|(gap, cells)| heap.set_count(*gap, runs::size(cells).into()));
        Ok(Layout { encoder: Encoder { memory }, heap, counted })
    }
}

impl Layout {
    fn model(&mut self, conditions: Vec<Formula>) -> Made<Option<Assignment>> {
        let memory = &mut self.encoder.memory;
        let formula = memory.logic.and(conditions.into_iter().chain(memory.definitions.iter().copied()));
        Ok(memory.logic.satisfy(formula, &Assignment::default())?)
    }
}

/// The assertion with the store's values in place of its free variables.
fn closed(assertion: &Assertion, store: &Assignment) -> Assertion {
    let (mut closed, mut values) = (assertion.clone(), Substitution::default());
    assertion.free_variables().into_iter().for_each(|var| values.define(var, store.get(var).clone().into()));
    closed.substitute(&values);
    closed
}
