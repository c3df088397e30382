//! Builds a model of an antecedent by unfolding its calls, one at a time, with numbers for all variables.
//!
//! It keeps only the calls that are open and the cells so far, so an unfolding may have millions of steps.
//!
//! Invariant: the antecedent holds of those cells together with any heap of the open calls that is apart from them.

use super::invariants::{is_arithmetic, outside_succedents};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, Body, InductiveEntailment, InductiveHeap};
use crate::heap::{Assertion, Atom, Logic, Lowered, Pure, Relation, Run, State};
use crate::presburger::{Assignment, Formula, Int, Var};

pub struct Unfolding<'a> {
    entailment: &'a InductiveEntailment,
    antecedent: usize,
    state: State,
    logic: Lowered,
    /// The pure part of each case of each predicate.
    pure: Vec<Vec<Formula>>,
    /// The predicate of each open call, and the arguments of them all.
    open: Vec<usize>,
    arguments: Vec<Int>,
    /// Whether no step has been refused.
    is_sound: bool,
    steps: usize,
}

/// A state that satisfies an antecedent, and no succedent. Only [`Unfolding::finish`] makes one.
pub struct Model {
    antecedent: usize,
    state: State,
    steps: usize,
}

impl Model {
    pub fn antecedent(&self) -> usize {
        self.antecedent
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn into_state(self) -> State {
        self.state
    }

    /// How many calls were unfolded.
    pub fn steps(&self) -> usize {
        self.steps
    }
}

impl<'a> Unfolding<'a> {
    /// The store also has values for the antecedent's existentials. The succedents must be pure, and false in it.
    pub fn start(
        entailment: &'a InductiveEntailment,
        antecedent: usize,
        store: Assignment,
        budget: &Budget,
    ) -> Result<Option<Unfolding<'a>>, Stop> {
        let counts = entailment.predicates.iter().map(|predicate| predicate.names.count());
        let mut logic = Lowered::new(counts.fold(entailment.names.count(), u32::max), budget);
        let mut pure = Vec::new();
        for predicate in entailment.predicates.iter() {
            let cases = if let Body::Cases(cases) = &predicate.body { &cases[..] } else { &[] };
            pure.push(
                cases.iter().map(|case| logic.all(&case.base.pure, Logic::pure)).collect::<Result<_, _>>()?,
            );
        }
        let mut free = vec![true; entailment.names.count() as usize];
        for heap in &entailment.succedents {
            let inner = Assertion::Pure(Pure::And(heap.base.pure.clone())).binders();
            heap.base.exists.iter().chain(&inner).for_each(|var| free[var.index()] = false);
        }
        let given = logic
            .all((0..entailment.names.count()).map(Var).filter(|var| free[var.index()]), |logic, var| {
                Ok(logic.compare(&var.into(), Relation::Eq, &store.get(var).clone().into()))
            })?;
        let parts = [given, outside_succedents(&mut logic, entailment)?];
        let (all_fail, is_pure) = (logic.and(parts), |heap| is_arithmetic(&entailment.predicates, heap));
        let has_sequences = (0..entailment.names.count()).any(|var| entailment.names.is_sequence(Var(var)));
        if has_sequences
            || !entailment.succedents.iter().all(is_pure)
            || logic.satisfy(all_fail, &store)?.is_none()
        {
            return Ok(None);
        }
        let heap = &entailment.antecedents[antecedent];
        let (facts, state) =
            (logic.all(&heap.base.pure, Logic::pure)?, State { store: store.clone(), heap: Vec::new() });
        let (open, arguments) = (Vec::new(), Vec::new());
        let mut unfolding = Unfolding {
            entailment,
            antecedent,
            state,
            logic,
            pure,
            open,
            arguments,
            is_sound: true,
            steps: 0,
        };
        Ok(unfolding.add(heap, facts, entailment.names.count(), &store).then_some(unfolding))
    }

    /// The arguments of the last open call.
    pub fn arguments(&self) -> &[Int] {
        let count =
            self.open.last().map_or(0, |predicate| self.entailment.predicates[*predicate].parameters.len());
        &self.arguments[self.arguments.len().saturating_sub(count)..]
    }

    /// Puts one of its cases in place of the last open call, with these values for the predicate's variables. The case's
    /// calls become open, in their order. After a step that is refused, there is no model.
    pub fn unfold(&mut self, case: usize, values: &Assignment) -> bool {
        self.is_sound = self.is_sound && self.step(case, values).is_some();
        self.is_sound
    }

    fn step(&mut self, case: usize, values: &Assignment) -> Option<()> {
        let number = *self.open.last()?;
        let predicate = &self.entailment.predicates[number];
        predicate.parameters.iter().map(|var| values.get(*var)).eq(self.arguments()).then_some(())?;
        self.arguments.truncate(self.arguments.len() - predicate.parameters.len());
        self.open.pop();
        self.steps += 1;
        match &predicate.body {
            Body::Cases(cases) => {
                let facts = *self.pure[number].get(case)?;
                self.add(&cases[case], facts, predicate.names.count(), values).then_some(())
            }
            Body::AnyHeap => Some(()),
            Body::Unknown => None,
        }
    }

    fn add(&mut self, heap: &InductiveHeap, facts: Formula, count: u32, values: &Assignment) -> bool {
        for atom in heap.base.atoms() {
            let Some((first, last)) = atom.ends() else { continue };
            let value = match atom {
                Atom::Cell { value, .. } => value.iter().map(|field| field.value(values)).collect(),
                _ => vec![Int::ZERO; self.entailment.width],
            };
            self.state.heap.push(Run { from: first.value(values), to: last.value(values), value });
        }
        for call in &heap.calls {
            self.open.push(call.predicate);
            for argument in &call.arguments {
                let Argument::Number(term) = argument else { return false };
                self.arguments.push(term.value(values));
                if self.arguments.last().is_some_and(Int::is_negative) {
                    return false;
                }
            }
        }
        heap.sequence_facts.is_empty()
            && (0..count).all(|var| !values.get(Var(var)).is_negative())
            && self.logic.formulas.is_plainly_true(facts, values)
    }

    pub fn finish(self) -> Option<Model> {
        let Unfolding { antecedent, mut state, open, is_sound, steps, .. } = self;
        state.heap.sort_unstable_by(|one, other| one.from.cmp(&other.from));
        let is_run = |run: &Run| {
            run.from.is_positive() && run.from <= run.to && !run.value.iter().any(Int::is_negative)
        };
        let is_heap =
            state.heap.iter().all(is_run) && state.heap.windows(2).all(|pair| pair[0].to < pair[1].from);
        (is_sound && is_heap && open.is_empty()).then_some(Model { antecedent, state, steps })
    }
}
