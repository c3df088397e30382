//! A countermodel of an entailment with predicates, and the evidence that the evaluator has confirmed one.

use std::collections::{BTreeMap, BTreeSet};

use super::connectives;
use super::eval::{Evaluator, Truth};
use super::formula::{Fact, Heap, Kind, Part, Syntax};
use super::system::System;
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, InductiveEntailment, Piece, Sequence};
use crate::heap::{Assertion, Names, Pure, Sequent, State};
use crate::kernel::satisfiability;
use crate::presburger::{Int, Var};

/// The most cells of a state that is evaluated.
const MOST_CELLS: usize = 1 << 16;

/// A state, with what the sequence variables and the assertion variables stand for.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Its store says nothing of sequence variables.
    pub state: State,
    /// One that is missing is empty.
    pub sequences: BTreeMap<Var, Vec<Int>>,
    /// The places of the assertion variables that stand for any one cell. The others stand for `emp`.
    pub assertions: BTreeSet<usize>,
}

impl System {
    /// The system in which each assertion variable has a definition.
    pub fn with(&self, assertions: &BTreeSet<usize>) -> System {
        let mut system = self.clone();
        for (place, definition) in
            system.definitions.iter_mut().enumerate().filter(|(_, d)| d.cases.is_none())
        {
            let mut case = Heap::default();
            if assertions.contains(&place) {
                case = self.unfold(&Part::ANY, 1, &mut definition.names).expect("true has two cases");
                case.parts.retain(|part| part.kind == Kind::Cell);
            }
            definition.cases = Some(vec![case]);
        }
        system
    }
}

impl Model {
    /// The cells one by one, if this is a state at all and has no more than the evaluator takes.
    fn cells(&self, width: usize) -> Option<Vec<(Int, Vec<Int>)>> {
        let mut cells: Vec<(Int, Vec<Int>)> = Vec::new();
        for run in &self.state.heap {
            let count = usize::try_from((&run.to - &run.from).to_i64()?).ok()?;
            let is_next = run.from > cells.last().map_or(Int::ZERO, |(last, _)| last.clone());
            let is_tuple = run.value.len() == width && !run.value.iter().any(Int::is_negative);
            if !is_next || !is_tuple || count >= MOST_CELLS - cells.len() {
                return None;
            }
            cells.extend((0..=count as i64).map(|offset| (&run.from + Int::from(offset), run.value.clone())));
        }
        Some(cells)
    }

    pub fn value(&self, var: Var, names: &Names) -> Argument {
        if !names.is_sequence(var) {
            return Argument::Number(self.state.store.get(var).clone().into());
        }
        let elements = self.sequences.get(&var).into_iter().flatten();
        Argument::Sequence(Sequence(elements.map(|element| Piece::Element(element.clone().into())).collect()))
    }

    /// The truth of an assertion of the sequent, unless its symbolic heaps do not settle it.
    pub fn satisfies(
        &self,
        system: &System,
        sequent: &Sequent,
        assertion: &Assertion,
        budget: &Budget,
    ) -> Result<Option<bool>, Stop> {
        let of_heap = |heap: &Heap| {
            Ok(match self.truth(system, heap, &sequent.names, budget)? {
                Truth::Unsure => None,
                truth => Some(matches!(truth, Truth::True(_))),
            })
        };
        connectives::truth(&system.with_calls(assertion, &sequent.variables), &of_heap)
    }

    /// The truth of a formula over the entailment's variables, such as [`System::heap`] makes.
    pub fn truth(&self, system: &System, heap: &Heap, names: &Names, budget: &Budget) -> Result<Truth, Stop> {
        let (system, binders) = (&system.with(&self.assertions), heap.binders());
        let free = heap.variables().into_iter().filter(|var| !binders.contains(var));
        let values: Vec<(Var, Argument)> = free.map(|var| (var, self.value(var, names))).collect();
        let is_natural = values.iter().all(|(_, value)| Fact::naturals(value).next().is_none());
        let Some(cells) = &self.cells(system.width).filter(|_| is_natural) else { return Ok(Truth::Unsure) };
        let sizes = &system.least_sizes(budget)?;
        Evaluator { system, sizes, cells, steps: usize::MAX, budget }.truth(heap, names, &values)
    }
}

/// A countermodel that the evaluator has confirmed.
#[derive(Clone, Debug)]
pub struct Refuted {
    model: Model,
}

/// An unfolding too long to be searched for has shown that the antecedent holds.
impl From<satisfiability::Model> for Refuted {
    fn from(unfolded: satisfiability::Model) -> Refuted {
        Refuted { model: Model { state: unfolded.into_state(), ..Model::default() } }
    }
}

impl Refuted {
    /// There is one if `model` satisfies the antecedent at this place, and no succedent.
    pub fn confirm(
        entailment: &InductiveEntailment,
        antecedent: usize,
        model: Model,
        budget: &Budget,
    ) -> Result<Option<Refuted>, Stop> {
        let system = &System::new(entailment, budget)?;
        let truth = |heap| model.truth(system, &system.heap(heap), &entailment.names, budget);
        let Truth::True(_) = truth(&entailment.antecedents[antecedent])? else { return Ok(None) };
        for succedent in &entailment.succedents {
            if !matches!(truth(succedent)?, Truth::False) {
                return Ok(None);
            }
        }
        Ok(Some(Refuted { model }))
    }

    /// As [`Refuted::confirm`], where predicates stand under other connectives.
    pub fn confirm_sequent(
        sequent: &Sequent,
        model: Model,
        budget: &Budget,
    ) -> Result<Option<Refuted>, Stop> {
        let system = &System::of(sequent.width, &sequent.predicates, budget)?;
        let definitions = Assertion::Pure(Pure::all(sequent.definitions.iter().cloned()));
        for (assertion, wanted) in
            [(&definitions, true), (&sequent.antecedent, true), (&sequent.succedent, false)]
        {
            if model.satisfies(system, sequent, assertion, budget)? != Some(wanted) {
                return Ok(None);
            }
        }
        Ok(Some(Refuted { model }))
    }

    pub fn model(&self) -> &Model {
        &self.model
    }
}
