//! Pure facts, written the way a reader of the proof outline would write them.

use std::cmp::Ordering;

use crate::heap::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use crate::heap::predicate::{Argument, Call, InductiveHeap};
use crate::heap::{Atom, Pure, SymbolicHeap};
use crate::kernel::induction::{Kind, Part, Syntax};
use crate::presburger::{Int, Linear, Substitution, Var};

/// The comparison with nothing on both sides and nothing subtracted, or its truth where the signs settle it.
pub fn compare(left: &Linear, relation: Relation, right: &Linear) -> Pure {
    let difference = left - right;
    let opposite = -&difference;
    let possible = [
        (!difference.is_natural(), Ordering::Less),
        (!difference.plus(-1).is_natural() && !opposite.plus(-1).is_natural(), Ordering::Equal),
        (!opposite.is_natural(), Ordering::Greater),
    ];
    let mut truths = possible.iter().filter(|(can, _)| *can).map(|(_, ordering)| relation.admits(*ordering));
    let first = truths.next().expect("two numbers compare in some way");
    if truths.all(|truth| truth == first) {
        return Pure::Bool(first);
    }
    let (mut left, mut right) = (positive_part(&difference), positive_part(&opposite));
    if matches!(relation, Eq | Ne) && left.as_constant().is_some() {
        std::mem::swap(&mut left, &mut right);
    }
    Pure::Compare(left.into(), relation, right.into())
}

fn positive_part(term: &Linear) -> Linear {
    let monomials = term.monomials().iter().filter(|(_, coefficient)| coefficient.is_positive());
    Linear::sum(monomials.cloned(), term.constant().clone().max(Int::ZERO))
}

/// A condition of a program, or its negation, with `value` applied to each term and no `¬` left.
pub fn condition(pure: &Pure, truth: bool, value: &impl Fn(&Linear) -> Linear) -> Pure {
    match pure {
        Pure::Bool(constant) => Pure::Bool(*constant == truth),
        Pure::Compare(left, relation, right) => {
            compare(&value(left), if truth { *relation } else { opposite(*relation) }, &value(right))
        }
        Pure::Not(body) => condition(body, !truth, value),
        Pure::And(parts) | Pure::Or(parts) => {
            let parts = parts.iter().map(|part| condition(part, truth, value));
            if matches!(pure, Pure::And(_)) == truth { Pure::all(parts) } else { Pure::any(parts) }
        }
        _ => unreachable!("a condition has only comparisons and connectives"),
    }
}

fn opposite(relation: Relation) -> Relation {
    match relation {
        Eq => Ne,
        Ne => Eq,
        Lt => Ge,
        Le => Gt,
        Gt => Le,
        Ge => Lt,
    }
}

/// That `address` is one of the atom's, with each comparison made by `compare`.
pub fn inside(address: &Linear, atom: &Atom, compare: impl Fn(&Linear, Relation, &Linear) -> Pure) -> Pure {
    match atom {
        Atom::Emp => Pure::Bool(false),
        Atom::Cell { address: own, .. } => compare(address, Eq, own),
        Atom::Array { first, last } => Pure::all([compare(first, Le, address), compare(address, Le, last)]),
    }
}

/// The comparison just as it is given.
pub fn verbatim(left: &Linear, relation: Relation, right: &Linear) -> Pure {
    Pure::Compare(left.clone().into(), relation, right.clone().into())
}

/// What `atom * others` says of the addresses of `atom`, and would be lost with it.
pub fn implied_by<'a>(atom: &'a Atom, others: &'a [Atom]) -> impl Iterator<Item = Pure> + 'a {
    atom.ends().into_iter().flat_map(move |(first, last)| {
        let apart = others.iter().filter_map(Atom::ends).map(move |(other_first, other_last)| {
            if first == last && other_first == other_last {
                return compare(first, Ne, other_first);
            }
            Pure::any([compare(last, Lt, other_first), compare(other_last, Lt, first)])
        });
        [compare(first, Gt, &Linear::default()), compare(first, Le, last)].into_iter().chain(apart)
    })
}

/// Replaces each number variable for which `value` has a term. No such term may mention a variable that has one.
pub fn substitute(heap: &mut InductiveHeap, value: impl Fn(Var) -> Option<Linear>) {
    let mut values = Substitution::default();
    for (var, term) in heap.variables().into_iter().filter_map(|var| Some((var, value(var)?))) {
        values.define(var, term);
    }
    heap.base.pure.iter_mut().for_each(|fact| fact.replace(&values));
    heap.base.spatial.iter_mut().flatten().for_each(|atom| atom.replace(&values));
    if !(heap.calls.is_empty() && heap.sequence_facts.is_empty()) {
        let value = |(var, term): &(Var, Linear)| (*var, Argument::Number(term.clone().into()));
        let binding: Vec<(Var, Argument)> = values.definitions().iter().map(value).collect();
        heap.calls.bind(&binding);
        heap.sequence_facts.bind(&binding);
    }
}

/// The formula that holds on any heap where the fact does.
pub fn anywhere(fact: Pure) -> InductiveHeap {
    let pure = match fact {
        Pure::And(parts) => parts,
        fact => vec![fact],
    };
    InductiveHeap { base: SymbolicHeap { pure, ..SymbolicHeap::default() }, ..InductiveHeap::default() }
}

/// The formula that has these parts and no fact.
pub fn star(atoms: Vec<Atom>, calls: Vec<Call>) -> InductiveHeap {
    let base = SymbolicHeap { spatial: Some(atoms), ..SymbolicHeap::default() };
    InductiveHeap { base, calls, sequence_facts: Vec::new() }
}

pub fn cell(address: &Linear, content: Linear) -> Atom {
    Atom::Cell { address: address.clone().into(), value: [content.into()].into_iter().collect() }
}

pub fn part(call: &Call) -> Part {
    Part { kind: Kind::Call(call.predicate), arguments: call.arguments.clone() }
}

/// How deep the connectives nest.
pub fn depth(pure: &Pure) -> usize {
    match pure {
        Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => 0,
        Pure::Not(body) | Pure::Exists(_, body) | Pure::Forall(_, body) => 1 + depth(body),
        Pure::And(parts) | Pure::Or(parts) => 1 + parts.iter().map(depth).max().unwrap_or(0),
        Pure::Implies(premise, conclusion) => 1 + depth(premise).max(depth(conclusion)),
    }
}
