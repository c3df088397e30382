//! Sets of addresses, as lists of spans, and the formulas that compare them without a quantifier.

use rustc_hash::FxHashMap;

use crate::heap::Relation::{Eq, Le, Lt, Ne};
use crate::heap::{Atom, Built, Logic};
use crate::presburger::Linear;

/// Up to this many spans, a proof by counting is quick.
const COUNTED_SPANS: usize = 4;

/// The addresses from `first` to `last`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub first: Linear,
    pub last: Linear,
}

impl Span {
    fn is_one_cell(&self) -> bool {
        self.first == self.last
    }

    fn contains<L: Logic>(&self, logic: &mut L, address: &Linear) -> L::Formula {
        if self.is_one_cell() {
            return logic.compare(address, Eq, &self.first);
        }
        let sides = [logic.compare(&self.first, Le, address), logic.compare(address, Le, &self.last)];
        logic.and(sides)
    }

    pub fn is_apart_from<L: Logic>(&self, logic: &mut L, other: &Span) -> L::Formula {
        if self.is_one_cell() && other.is_one_cell() {
            return logic.compare(&self.first, Ne, &other.first);
        }
        let orders =
            [logic.compare(&self.last, Lt, &other.first), logic.compare(&other.last, Lt, &self.first)];
        logic.or(orders)
    }
}

/// The span of each atom but `emp`, with `map` applied to its ends.
pub fn spans<'a>(atoms: impl IntoIterator<Item = &'a Atom>, map: impl Fn(&Linear) -> Linear) -> Vec<Span> {
    atoms
        .into_iter()
        .filter_map(Atom::ends)
        .map(|(first, last)| Span { first: map(first), last: map(last) })
        .collect()
}

/// That some heap satisfies the atom: it starts above 0, does not end before it starts, and holds naturals.
pub fn satisfiable<L: Logic>(logic: &mut L, atom: &Atom) -> Built<L> {
    let Some((first, last)) = atom.ends() else { return Ok(logic.and([])) };
    let parts = [
        logic.compare(&Linear::default(), Lt, first),
        logic.compare(first, Le, last),
        logic.all(atom.fields(), |logic, field| Ok(logic.natural(field)))?,
    ];
    Ok(logic.and(parts))
}

/// That the spans, none of them empty, share no address.
pub fn disjoint<L: Logic>(logic: &mut L, spans: &[Span]) -> Built<L> {
    let pairs = spans
        .iter()
        .enumerate()
        .flat_map(|(index, later)| spans[..index].iter().map(move |first| (first, later)));
    logic.all(pairs, |logic, (first, later)| Ok(first.is_apart_from(logic, later)))
}

fn member<'a, L: Logic>(
    logic: &mut L,
    address: &Linear,
    spans: impl IntoIterator<Item = &'a Span>,
) -> Built<L> {
    logic.any(spans, |logic, span| Ok(span.contains(logic, address)))
}

/// `inner ⊆ outer`. The least address of `inner` outside `outer`, if there were one, would start a span of
/// `inner`, or else come right after a span of `outer`, in a span of `inner` that is longer than one cell.
fn subset<L: Logic>(logic: &mut L, inner: &[Span], outer: &[Span]) -> Built<L> {
    let starts = logic.all(inner, |logic, span| member(logic, &span.first, outer))?;
    if L::is(&starts, false) || inner.iter().all(Span::is_one_cell) {
        return Ok(starts);
    }
    let continues = logic.all(outer, |logic, span| {
        let next = span.last.plus(1);
        let in_outer = member(logic, &next, outer)?;
        if L::is(&in_outer, true) {
            return Ok(in_outer);
        }
        let in_inner = member(logic, &next, inner.iter().filter(|span| !span.is_one_cell()))?;
        Ok(logic.implies(in_inner, in_outer))
    })?;
    Ok(logic.and([starts, continues]))
}

/// That two lists of spans, none of them empty, cover the same addresses.
pub fn same_addresses<L: Logic>(logic: &mut L, left: &[Span], right: &[Span]) -> Built<L> {
    if let ([left], [right]) = (left, right) {
        let ends = [logic.compare(&right.first, Eq, &left.first), logic.compare(&right.last, Eq, &left.last)];
        return Ok(if left.is_one_cell() && right.is_one_cell() { ends[0].clone() } else { logic.and(ends) });
    }
    logic.all([(right, left), (left, right)], |logic, (inner, outer)| subset(logic, inner, outer))
}

/// Joins spans of which one starts, by its very term, right after another. If none is empty, the result has the
/// same addresses, and is disjoint exactly when the spans are.
pub fn join_neighbours(spans: Vec<Span>) -> Vec<Span> {
    let mut by_first: FxHashMap<&Linear, usize> = FxHashMap::default();
    if spans.len() > 1 {
        by_first.extend(spans.iter().enumerate().map(|(index, span)| (&span.first, index)));
    }
    let next: Vec<Option<usize>> =
        spans.iter().map(|span| by_first.get(&span.last.plus(1)).copied()).collect();
    if next.iter().all(Option::is_none) {
        return spans;
    }
    // For each span that still starts a chain, the span that ends the chain.
    let mut ends: Vec<Option<usize>> = (0..spans.len()).map(Some).collect();
    for start in 0..spans.len() {
        while let Some(follower) = ends[start].and_then(|end| next[end]).filter(|follower| *follower != start)
            && let Some(end) = ends[follower].take()
        {
            ends[start] = Some(end);
        }
    }
    let chains = spans.iter().zip(ends).filter_map(|(span, end)| Some((span, &spans[end?])));
    chains.map(|(start, end)| Span { first: start.first.clone(), last: end.last.clone() }).collect()
}

/// That `right`, whose spans are not empty, is disjoint and has the addresses of `left`, which is disjoint.
/// A span on both sides is an independent block, and is left out; what remains must be of one size.
/// `is_fixed` tells the terms that will not be quantified.
pub fn tiles<L: Logic>(
    logic: &mut L,
    left: &[Span],
    right: Vec<Span>,
    is_fixed: impl Fn(&Linear) -> bool,
) -> Built<L> {
    let mut right = join_neighbours(right);
    let mut remaining = Vec::new();
    for span in left {
        logic.budget().tick()?;
        match right.iter().position(|other| other == span) {
            Some(place) => drop(right.swap_remove(place)),
            None => remaining.push(span.clone()),
        }
    }
    let size = |spans: &[Span]| {
        let wide = spans.iter().filter(|span| !span.is_one_cell());
        wide.fold(Linear::from(spans.len() as i64), |sum, span| &sum + &(&span.last - &span.first))
    };
    let surplus = &size(&remaining) - &size(&right);
    if surplus.plus(-1).is_natural() || (-&surplus).plus(-1).is_natural() {
        return Ok(logic.or([]));
    }
    // With one size, either inclusion implies the rest. Offering both spares the solver a proof by counting.
    if surplus == Linear::default()
        && remaining.len() + right.len() > COUNTED_SPANS
        && right.iter().all(|span| is_fixed(&span.first) && is_fixed(&span.last))
    {
        let fits = [subset(logic, &right, &remaining)?, disjoint(logic, &right)?];
        let either = [subset(logic, &remaining, &right)?, logic.and(fits)];
        return Ok(logic.or(either));
    }
    let same = same_addresses(logic, &remaining, &right)?;
    if L::is(&same, false) {
        return Ok(same);
    }
    let apart = disjoint(logic, &right)?;
    Ok(logic.and([same, apart]))
}
