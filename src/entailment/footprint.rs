//! Sets of addresses, as lists of spans, and the formulas that compare them without a quantifier.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::short_cut::{ShortCut, taken};
use crate::budget::Budget;
use crate::heap::Relation::{Eq, Le, Lt, Ne};
use crate::heap::{Atom, Built, Logic, Pure, Written};
use crate::kernel::Chain;
use crate::presburger::{Assignment, Int, Linear, Var};

/// Up to this many spans, a proof by counting is quick.
const COUNTED_SPANS: usize = 4;

/// The same where the terms do not show that the sizes are equal, so that counting has a price.
const COUNTED_OPEN_SPANS: usize = 7;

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

    pub fn contains<L: Logic>(&self, logic: &mut L, address: &Linear) -> L::Formula {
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

/// That the pure part holds and each atom is satisfiable.
pub fn stands<'a, L: Logic>(
    logic: &mut L,
    pure: &[Pure],
    atoms: impl IntoIterator<Item = &'a Atom>,
) -> Built<L> {
    let pure = logic.all(pure, L::pure)?;
    if L::is(&pure, false) {
        return Ok(pure);
    }
    let atoms = logic.all(atoms, satisfiable)?;
    Ok(logic.and([pure, atoms]))
}

/// That `quotient` is the quotient, rounded down, unless the dividend is negative.
pub fn rounds_down(quotient: Var, dividend: &Linear, divisor: &Int, budget: &Budget) -> Pure {
    let (logic, multiple) = (&mut Written(budget), Linear::from(quotient).times(divisor));
    let rounds = [
        logic.compare(&multiple, Le, dividend),
        logic.compare(dividend, Lt, &multiple.plus(divisor.clone())),
    ];
    Pure::any([!logic.natural(dividend), Pure::all(rounds)])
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

/// Lists the spans in chains, in which each starts, by its very term, right after the one before.
pub fn chains(spans: &[Span]) -> Vec<Chain> {
    let mut chains: Vec<Chain> = (0..spans.len()).map(|place| smallvec![place]).collect();
    if spans.len() < 2 {
        return chains;
    }
    let by_first: FxHashMap<&Linear, usize> =
        spans.iter().enumerate().map(|(place, span)| (&span.first, place)).collect();
    for start in 0..spans.len() {
        while let Some(end) = chains[start].last()
            && let Some(&next) = by_first.get(&spans[*end].last.plus(1))
            && next != start
            && !chains[next].is_empty()
        {
            let follower = std::mem::take(&mut chains[next]);
            chains[start].extend(follower);
            taken(ShortCut::Joining);
        }
    }
    chains.retain(|chain| !chain.is_empty());
    chains
}

/// From the start of a chain to its end.
pub fn joined(spans: &[Span], chain: &Chain) -> Span {
    Span { first: spans[chain[0]].first.clone(), last: spans[chain[chain.len() - 1]].last.clone() }
}

/// A span for each chain. If none is empty, they have the same addresses, and are disjoint exactly when the spans are.
pub fn join_neighbours(spans: Vec<Span>) -> Vec<Span> {
    let chains = chains(&spans);
    if chains.len() == spans.len() {
        spans
    } else {
        chains.iter().map(|chain| joined(&spans, chain)).collect()
    }
}

/// What the terms alone tell of how many cells two lists of spans have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sizes {
    Differ,
    /// They may be equal, and with so many spans the solver has to be told to count.
    Counted,
    Open,
}

fn size(spans: &[Span]) -> Linear {
    let wide = spans.iter().filter(|span| !span.is_one_cell());
    wide.fold(Linear::from(spans.len() as i64), |sum, span| &sum + &(&span.last - &span.first))
}

pub fn sizes(left: &[Span], right: &[Span]) -> Sizes {
    let surplus = &size(left) - &size(right);
    let few = if surplus == Linear::default() { COUNTED_SPANS } else { COUNTED_OPEN_SPANS };
    if surplus.plus(-1).is_natural() || (-&surplus).plus(-1).is_natural() {
        Sizes::Differ
    } else if left.len() + right.len() > few {
        taken(ShortCut::Counting);
        Sizes::Counted
    } else {
        Sizes::Open
    }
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
    let sizes = sizes(&remaining, &right);
    if sizes == Sizes::Differ {
        return Ok(logic.or([]));
    }
    let one_size = if sizes == Sizes::Counted {
        logic.compare(&size(&remaining), Eq, &size(&right))
    } else {
        logic.and([])
    };
    // With one size, either inclusion implies the rest. Offering both spares the solver a proof by counting.
    if sizes == Sizes::Counted && right.iter().all(|span| is_fixed(&span.first) && is_fixed(&span.last)) {
        let fits = [subset(logic, &right, &remaining)?, disjoint(logic, &right)?];
        let either = [subset(logic, &remaining, &right)?, logic.and(fits)];
        let either = logic.or(either);
        return Ok(logic.and([one_size, either]));
    }
    let same = same_addresses(logic, &remaining, &right)?;
    if L::is(&same, false) {
        return Ok(same);
    }
    let apart = disjoint(logic, &right)?;
    Ok(logic.and([one_size, same, apart]))
}

/// A first guess at a store: the spans one after another, with a gap between them.
pub fn lay_out(spans: &[Span]) -> Assignment {
    let (mut store, mut placed) = (Assignment::default(), FxHashSet::default());
    let mut next = Int::ONE;
    for end in spans.iter().flat_map(|span| [(&span.first, 0), (&span.last, 2)]) {
        let (term, gap) = end;
        let unplaced = term.monomials().iter().find(|(var, c)| c.is_positive() && !placed.contains(var));
        let shortfall = &next - term.value(&store);
        if let Some((var, coefficient)) = unplaced.filter(|_| shortfall.is_positive()) {
            store.set(*var, shortfall.div_ceil(coefficient));
        }
        placed.extend(term.vars());
        next = next.max(term.value(&store) + Int::from(gap));
    }
    store
}
