//! The short cuts by which the kernel is to compare the addresses of an instance with the antecedent's.
//!
//! They follow from the terms alone, so an instance holds with its layout wherever it holds at all.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::footprint::{Sizes, Span, chains, joined, sizes};
use crate::heap::Atom;
use crate::kernel::{Chain, Layout};
use crate::presburger::Linear;

/// Spans, each with the places of the atoms that make it.
#[derive(Clone, Default)]
pub struct Blocks {
    pub spans: Vec<Span>,
    chains: Vec<Chain>,
}

impl Blocks {
    /// A block for each atom but `emp`, with `map` applied to its ends.
    pub fn new(atoms: &[Atom], map: impl Fn(&Linear) -> Linear) -> Blocks {
        let mut blocks = Blocks::default();
        for (place, atom) in atoms.iter().enumerate() {
            if let Some((first, last)) = atom.ends() {
                blocks.spans.push(Span { first: map(first), last: map(last) });
                blocks.chains.push(smallvec![place]);
            }
        }
        blocks
    }

    fn join_neighbours(&mut self) {
        let links = chains(&self.spans);
        if links.len() < self.spans.len() {
            let places = |link: &Chain| link.iter().flat_map(|block| &self.chains[*block]).copied().collect();
            self.chains = links.iter().map(places).collect();
            self.spans = links.iter().map(|link| joined(&self.spans, link)).collect();
        }
    }

    /// Drops the blocks whose chains have been taken.
    fn compact(&mut self) {
        let mut kept = self.chains.iter().map(|chain| !chain.is_empty());
        self.spans.retain(|_| kept.next() == Some(true));
        self.chains.retain(|chain| !chain.is_empty());
    }
}

/// Moves the blocks that stand on both sides to `matched`.
fn match_equal(left: &mut Blocks, right: &mut Blocks, matched: &mut Vec<(Chain, Chain)>) {
    let mut places: FxHashMap<&Span, usize> =
        right.spans.iter().enumerate().map(|(place, span)| (span, place)).collect();
    for (span, chain) in left.spans.iter().zip(&mut left.chains) {
        if let Some(place) = places.remove(span) {
            matched.push((std::mem::take(chain), std::mem::take(&mut right.chains[place])));
        }
    }
    left.compact();
    right.compact();
}

/// There is none if the two sides cannot have as many cells.
pub fn layout(mut left: Blocks, mut right: Blocks) -> Option<Layout> {
    let mut matched = Vec::new();
    match_equal(&mut left, &mut right, &mut matched);
    let count = left.spans.len() + right.spans.len();
    left.join_neighbours();
    right.join_neighbours();
    if left.spans.len() + right.spans.len() < count {
        match_equal(&mut left, &mut right, &mut matched);
    }
    let sizes = sizes(&left.spans, &right.spans);
    let (mut left, mut right) = (left.chains, right.chains);
    if left.len() == 1 && right.len() == 1 {
        matched.extend(left.pop().zip(right.pop()));
    }
    (sizes != Sizes::Differ).then_some(Layout { matched, left, right, counted: sizes == Sizes::Counted })
}
