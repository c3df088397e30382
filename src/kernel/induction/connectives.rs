//! Assertions in which predicates stand under connectives, as far as a state can be judged by its symbolic heaps.

use super::formula::{Fact, Heap, Kind, Part};
use crate::budget::Stop;
use crate::heap::Assertion;

/// More disjuncts than this are not multiplied out.
const MOST_DISJUNCTS: usize = 64;

/// The assertion as a disjunction of symbolic heaps, if it plainly is one.
pub fn disjuncts(assertion: &Assertion) -> Option<Vec<Heap>> {
    let spatial = |parts| Some(vec![Heap { parts, ..Heap::default() }]);
    match assertion {
        Assertion::Pure(pure) => Some(vec![Heap::pure(Vec::new(), vec![Fact::Number(pure.clone())])]),
        Assertion::Sequences(fact) => Some(vec![Heap::pure(Vec::new(), vec![Fact::Sequence(fact.clone())])]),
        Assertion::Atom(atom) => spatial(Part::of_atom(atom).into_iter().collect()),
        Assertion::Call(call) => {
            spatial(vec![Part { kind: Kind::Call(call.predicate), arguments: call.arguments.clone() }])
        }
        Assertion::Or(parts) => Some(parts.iter().map(disjuncts).collect::<Option<Vec<_>>>()?.concat()),
        Assertion::Exists(vars, body) => {
            let mut heaps = disjuncts(body)?;
            heaps.iter_mut().for_each(|heap| heap.exists.extend(vars));
            Some(heaps)
        }
        Assertion::Star(parts) => product(parts, Heap::default(), |mut one, other| {
            one.join(other);
            Some(one)
        }),
        Assertion::And(parts) => product(parts, Heap::pure(Vec::new(), Vec::new()), |one, other| {
            let (pure, mut spatial) = if one.parts == [Part::ANY] { (one, other) } else { (other, one) };
            let is_pure = pure.parts == [Part::ANY];
            spatial.join(Heap { parts: Vec::new(), ..pure });
            is_pure.then_some(spatial)
        }),
        _ => None,
    }
}

fn product(
    factors: &[Assertion],
    unit: Heap,
    join: impl Fn(Heap, Heap) -> Option<Heap>,
) -> Option<Vec<Heap>> {
    factors.iter().try_fold(vec![unit], |heaps, factor| {
        let others = disjuncts(factor).filter(|others| heaps.len() * others.len() <= MOST_DISJUNCTS)?;
        heaps.iter().flat_map(|one| others.iter().map(|other| join(one.clone(), other.clone()))).collect()
    })
}

/// The truth of an assertion from that of its symbolic heaps, or `None` where they do not settle it.
pub fn truth(
    assertion: &Assertion,
    of_heap: &dyn Fn(&Heap) -> Result<Option<bool>, Stop>,
) -> Result<Option<bool>, Stop> {
    let any = |truths: Vec<Option<bool>>| match truths.contains(&Some(true)) {
        true => Some(true),
        false => (!truths.contains(&None)).then_some(false),
    };
    let not = |truth: Option<bool>| truth.map(|truth| !truth);
    let each =
        |parts: &[Assertion]| parts.iter().map(|part| truth(part, of_heap)).collect::<Result<Vec<_>, _>>();
    Ok(match assertion {
        Assertion::Not(body) => not(truth(body, of_heap)?),
        Assertion::Or(parts) => any(each(parts)?),
        Assertion::And(parts) => not(any(each(parts)?.into_iter().map(not).collect())),
        Assertion::Implies(premise, conclusion) => {
            any(vec![not(truth(premise, of_heap)?), truth(conclusion, of_heap)?])
        }
        Assertion::Iff(one, other) => {
            truth(one, of_heap)?.zip(truth(other, of_heap)?).map(|(one, other)| one == other)
        }
        _ => match disjuncts(assertion) {
            Some(heaps) => any(heaps.iter().map(of_heap).collect::<Result<_, _>>()?),
            None => None,
        },
    })
}

/// The conjuncts that are disjunctions of symbolic heaps. Those that say most of the cells come first.
pub fn conjuncts(assertion: &Assertion) -> Vec<Vec<Heap>> {
    let mut found = match (assertion, disjuncts(assertion)) {
        (Assertion::And(parts), None) => parts.iter().flat_map(conjuncts).collect(),
        (_, heaps) => Vec::from_iter(heaps),
    };
    found.sort_by_key(|heaps| {
        let parts = || heaps.iter().flat_map(|heap| &heap.parts);
        (
            parts().any(|part| part.kind == Kind::Any),
            std::cmp::Reverse(parts().filter(|part| **part != Part::ANY).count()),
        )
    });
    found
}
