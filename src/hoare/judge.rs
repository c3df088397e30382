//! Whether an assertion holds in a concrete state, by the kernel's evaluators, and if not, why.

use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, InductiveHeap};
use crate::heap::program::{Annotation, Contract, Program};
use crate::heap::{Entailment, Names, Origin};
use crate::kernel::induction::{Heap, Model, Part, System, Truth};
use crate::kernel::{self, Failure};
use crate::presburger::Int;

/// Why a disjunct is false.
pub enum Objection {
    /// As for a symbolic heap. With predicates, this is only ever a cell that is left over.
    Plain(Failure),
    /// Its parts describe the heap, but not in a way that makes its facts true.
    Facts,
    /// Its parts would describe the heap, with other sequences.
    Sequences,
    /// Whatever its facts and sequences were, its parts would leave out this cell.
    Astray(Int),
    /// The part at this place, among its atoms and then its calls, holds nowhere in the heap.
    Part(usize),
    /// Each part holds somewhere, but not all of them side by side.
    Together,
}

pub enum Judgement {
    Holds,
    /// With an objection to each disjunct.
    Fails(Vec<Objection>),
    Unsure,
}

pub struct Judge<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
}

impl Judge<'_> {
    /// An assertion of the program.
    pub fn assertion(&self, assertion: &Annotation, model: &Model) -> Result<Judgement, Stop> {
        self.disjunction(assertion, &self.program.names, model)
    }

    /// An assertion of a contract, on some part of the heap and for some values of the logical variables. Without a
    /// `result`, that may be anything too.
    pub fn contract(
        &self,
        (contract, assertion): (&Contract, &Annotation),
        (arguments, result): (Vec<Int>, Option<Int>),
        model: &Model,
    ) -> Result<Judgement, Stop> {
        let (mut model, mut assertion, signature) = (model.clone(), assertion.clone(), &contract.signature);
        for disjunct in &mut assertion {
            disjunct
                .base
                .exists
                .extend(contract.logicals.iter().chain(signature.result.iter().filter(|_| result.is_none())));
            disjunct.calls.extend((!self.program.is_open(disjunct)).then(|| self.program.any_heap()));
        }
        let given = signature.parameters.iter().copied().zip(arguments).chain(signature.result.zip(result));
        model.state.store = Default::default();
        given.for_each(|(var, value)| model.state.store.set(var, value));
        self.disjunction(&assertion, &contract.names, &model)
    }

    fn disjunction(
        &self,
        disjuncts: &[InductiveHeap],
        names: &Names,
        model: &Model,
    ) -> Result<Judgement, Stop> {
        let (mut objections, mut is_sure) = (Vec::new(), true);
        let context =
            Entailment { names: names.clone(), width: 1, antecedents: Vec::new(), succedents: Vec::new() };
        for disjunct in disjuncts {
            if disjunct.calls.is_empty() && disjunct.sequence_facts.is_empty() {
                match kernel::failure(&context, &disjunct.base, &model.state, self.budget)? {
                    Some(failure) => objections.push(Objection::Plain(failure)),
                    None => return Ok(Judgement::Holds),
                }
                continue;
            }
            let system = &System::of(1, &self.program.predicates, self.budget)?;
            let heap = system.heap(disjunct);
            match model.truth(system, &heap, names, self.budget)? {
                Truth::True(_) => return Ok(Judgement::Holds),
                Truth::Unsure => is_sure = false,
                Truth::False => objections.push(self.objection(system, heap, names, model)?),
            }
        }
        Ok(if is_sure { Judgement::Fails(objections) } else { Judgement::Unsure })
    }

    /// Weakens a false formula in one way after another, until it is true.
    fn objection(
        &self,
        system: &System,
        mut heap: Heap,
        names: &Names,
        model: &Model,
    ) -> Result<Objection, Stop> {
        let mut names = names.clone();
        let truth = |heap: &Heap, names: &Names| model.truth(system, heap, names, self.budget);
        let framed =
            |parts: &[Part], heap: &Heap| Heap { parts: [parts, &[Part::ANY]].concat(), ..heap.clone() };
        let left_over = |heap: &Heap, names: &Names| {
            if heap.parts.contains(&Part::ANY) {
                return Ok(None);
            }
            let Truth::True(derivation) = truth(&framed(&heap.parts, heap), names)? else { return Ok(None) };
            Ok(derivation.cells(heap.parts.len() + 1).pop().into_iter().flatten().min())
        };
        if let Some(address) = left_over(&heap, &names)? {
            return Ok(Objection::Plain(Failure::Leftover { address }));
        }
        if !std::mem::take(&mut heap.facts).is_empty() && matches!(truth(&heap, &names)?, Truth::True(_)) {
            return Ok(Objection::Facts);
        }
        let mut loose = heap.clone();
        let arguments = loose.parts.iter_mut().flat_map(|part| &mut part.arguments);
        for argument in arguments.filter(|argument| argument.as_number().is_none()) {
            let any = names.add("", Origin::Bound);
            names.make_sequence(any);
            loose.exists.push(any);
            *argument = Argument::of(any, &names);
        }
        if loose != heap && matches!(truth(&loose, &names)?, Truth::True(_)) {
            return Ok(Objection::Sequences);
        }
        if let Some(address) = left_over(&loose, &names)? {
            return Ok(Objection::Astray(address));
        }
        for (place, part) in heap.parts.chunks(1).enumerate() {
            if matches!(truth(&framed(part, &heap), &names)?, Truth::False) {
                return Ok(Objection::Part(place));
            }
        }
        Ok(Objection::Together)
    }
}
