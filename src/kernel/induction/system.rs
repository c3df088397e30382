//! The definitions of one entailment, and what it is to unfold a part.
//!
//! An array and `true` unfold like predicates, by definitions that say what they mean:
//!
//! ```text
//! Array(a, b) = a = b & a -> _  |  a < b & a -> _ * Array(a + 1, b)
//! true        = emp  |  Ex a. a -> _ * true
//! ```

use std::sync::Arc;

use super::formula::{Fact, Heap, Kind, Part, Syntax};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, Body, Call, InductiveEntailment, InductiveHeap, Predicate};
use crate::heap::{Assertion, Names, Origin, Relation, Term};
use crate::presburger::Var;

#[derive(Clone, Debug)]
pub struct Definition {
    pub names: Names,
    pub parameters: Vec<Var>,
    /// `None` for an assertion variable.
    pub cases: Option<Vec<Heap>>,
}

#[derive(Clone, Debug)]
pub struct System {
    pub width: usize,
    pub predicates: Arc<[Predicate]>,
    /// One for each predicate, then the array's, and that of `true`.
    pub(super) definitions: Vec<Definition>,
}

impl System {
    pub fn new(entailment: &InductiveEntailment, budget: &Budget) -> Result<System, Stop> {
        System::of(entailment.width, &entailment.predicates, budget)
    }

    pub fn of(width: usize, predicates: &Arc<[Predicate]>, budget: &Budget) -> Result<System, Stop> {
        let mut system = System { width, predicates: predicates.clone(), definitions: Vec::new() };
        for Predicate { names, parameters, body, .. } in predicates.iter() {
            let mut cases = match body {
                Body::Cases(cases) => Some(cases.iter().map(|case| system.heap(case)).collect()),
                Body::AnyHeap => Some(vec![Heap::pure(Vec::new(), Vec::new())]),
                Body::Unknown => None,
            };
            cases.iter_mut().flatten().try_for_each(|case| case.simplify(names, budget))?;
            system.definitions.push(Definition {
                names: names.clone(),
                parameters: parameters.clone(),
                cases,
            });
        }
        system.definitions.extend(built_in(width));
        Ok(system)
    }

    pub fn heap(&self, heap: &InductiveHeap) -> Heap {
        let calls = heap.calls.iter().map(|call| match self.predicates[call.predicate].body {
            Body::AnyHeap if call.arguments.is_empty() => Part::ANY,
            _ => Part { kind: Kind::Call(call.predicate), arguments: call.arguments.clone() },
        });
        let is_pure = heap.base.spatial.is_none() && heap.calls.is_empty();
        let numbers = heap.base.pure.iter().cloned().map(Fact::Number);
        Heap {
            exists: heap.base.exists.clone(),
            facts: numbers.chain(heap.sequence_facts.iter().cloned().map(Fact::Sequence)).collect(),
            parts: heap
                .base
                .atoms()
                .iter()
                .filter_map(Part::of_atom)
                .chain(calls)
                .chain(is_pure.then_some(Part::ANY))
                .collect(),
        }
    }

    /// The assertion with a call in place of each of its `variables`. One that has no predicate stays, and no rule reads it.
    pub fn with_calls(&self, assertion: &Assertion, variables: &[String]) -> Assertion {
        let (mut copy, is_unknown) =
            (assertion.clone(), |predicate: &Predicate| matches!(predicate.body, Body::Unknown));
        let call = |(number, name): (usize, &String)| {
            let place =
                self.predicates.iter().position(|predicate| is_unknown(predicate) && predicate.name == *name);
            place.map_or(Assertion::Variable(number), |predicate| {
                Assertion::Call(Call { predicate, arguments: Vec::new() })
            })
        };
        copy.instantiate(&variables.iter().enumerate().map(call).collect::<Vec<_>>());
        copy
    }

    /// A cell has none.
    pub fn definition(&self, kind: Kind) -> Option<&Definition> {
        let count = self.predicates.len();
        match kind {
            Kind::Cell => None,
            Kind::Call(predicate) => self.definitions[..count].get(predicate),
            Kind::Array => self.definitions.get(count),
            Kind::Any => self.definitions.get(count + 1),
        }
    }

    /// A cell and an assertion variable have none.
    pub fn cases(&self, kind: Kind) -> Option<&[Heap]> {
        self.definition(kind)?.cases.as_deref()
    }

    /// One case of a part's definition at its arguments, with new variables. The part is the disjunction of these.
    pub fn unfold(&self, part: &Part, case: usize, names: &mut Names) -> Option<Heap> {
        let definition = self.definition(part.kind)?;
        let case = definition.cases.as_ref()?.get(case)?;
        let mut binding = definition.binding(part);
        binding.extend(renaming(&case.binders(), &definition.names, names));
        let mut unfolded = case.bound(&binding);
        unfolded.facts.extend(part.naturals());
        Some(unfolded)
    }

    /// Whether the part has as many arguments as its kind takes, of the right sorts.
    pub fn fits(&self, part: &Part) -> bool {
        let sorts = part.arguments.iter().map(|argument| argument.as_number().is_none());
        match self.definition(part.kind) {
            Some(Definition { names, parameters, .. }) => {
                sorts.eq(parameters.iter().map(|var| names.is_sequence(*var)))
            }
            None => part.kind == Kind::Cell && sorts.eq(std::iter::repeat_n(false, 1 + self.width)),
        }
    }

    /// The fewest cells of any heap on which a part of each kind holds, or fewer. `None` if its recursion never ends.
    pub fn least_sizes(&self, budget: &Budget) -> Result<Sizes, Stop> {
        let mut sizes = Sizes(vec![None; self.predicates.len()]);
        loop {
            let before = sizes.0.clone();
            for predicate in (0..before.len()).chain((0..before.len()).rev()) {
                budget.tick()?;
                sizes.0[predicate] = match self.cases(Kind::Call(predicate)) {
                    Some(cases) => cases.iter().filter_map(|case| sizes.of_all(&case.parts)).min(),
                    None => Some(0),
                };
            }
            if before == sizes.0 {
                return Ok(sizes);
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Sizes(Vec<Option<usize>>);

impl Sizes {
    pub fn of(&self, kind: Kind) -> Option<usize> {
        match kind {
            Kind::Cell | Kind::Array => Some(1),
            Kind::Call(predicate) => self.0[predicate],
            Kind::Any => Some(0),
        }
    }

    pub fn of_all(&self, parts: &[Part]) -> Option<usize> {
        parts.iter().try_fold(0, |sum: usize, part| Some(sum.saturating_add(self.of(part.kind)?)))
    }
}

impl Definition {
    /// The parameters, with a part's arguments as their values.
    pub fn binding(&self, part: &Part) -> Vec<(Var, Argument)> {
        self.parameters.iter().copied().zip(part.arguments.iter().cloned()).collect()
    }

    /// The part whose arguments are the parameters.
    pub fn head(&self, kind: Kind) -> Part {
        Part { kind, arguments: self.parameters.iter().map(|var| Argument::of(*var, &self.names)).collect() }
    }
}

/// For each of `vars`, which `from` names, a new variable of `names` with its name and sort.
pub fn renaming(vars: &[Var], from: &Names, names: &mut Names) -> Vec<(Var, Argument)> {
    let copy = |var: &Var| {
        let origin = if from.origin(*var) == Origin::Anonymous { Origin::Anonymous } else { Origin::Bound };
        let copy = names.add(from.name(*var), origin);
        if from.is_sequence(*var) {
            names.make_sequence(copy);
        }
        (*var, Argument::of(copy, names))
    };
    vars.iter().map(copy).collect()
}

fn built_in(width: usize) -> [Definition; 2] {
    let mut names = Names::default();
    let [first, last] = ["a", "b"].map(|name| names.add(name, Origin::Bound));
    let fields: Vec<Var> = (0..width).map(|_| names.add("v", Origin::Bound)).collect();
    let cell = Part::of_numbers(Kind::Cell, [&first].into_iter().chain(&fields).map(|var| Term::from(*var)));
    let rest = Part::of_numbers(Kind::Array, [Term::from(first).plus(1).into(), last.into()]);
    let case = |relation, parts| Heap {
        exists: fields.clone(),
        facts: vec![Fact::compare(first, relation, last)],
        parts,
    };
    let array = vec![case(Relation::Eq, vec![cell.clone()]), case(Relation::Lt, vec![cell.clone(), rest])];
    let more =
        Heap { exists: [&[first], &fields[..]].concat(), facts: Vec::new(), parts: vec![cell, Part::ANY] };
    [
        Definition { names: names.clone(), parameters: vec![first, last], cases: Some(array) },
        Definition { names, parameters: Vec::new(), cases: Some(vec![Heap::default(), more]) },
    ]
}
