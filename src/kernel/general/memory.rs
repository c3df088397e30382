//! Heaps as arithmetic: a flag and a value for each point, and a count for each gap.
//!
//! A formula can tell the cells at its points from one another. Of the other cells it can only count how many lie in
//! each *gap*, between neighbouring points of an array, and how many lie *far* from all arrays.
//!
//! Cells come in layers, one for each time that a heap is made. Invariants of a heap, under the conditions of its
//! making: cells of different layers have different addresses; cells of one layer with one address agree; every address
//! is positive and every value natural; no count exceeds its gap's width; no counted cell lies at a point.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::survey::Survey;
use super::target::{Refusal, Target};
use crate::budget::Stop;
use crate::heap::{Atom, Names, Relation};
use crate::presburger::{Linear, Var};

/// The place of the count of the cells that are in no gap.
pub const FAR: usize = usize::MAX;

pub struct Layer {
    /// Addresses with their fields. A cell that nothing reads may have no fields.
    pub cells: Vec<(Linear, Vec<Linear>)>,
    /// Whether counted cells came with it. These lie at none of its addresses, and may lie at any other.
    pub has_counts: bool,
}

/// A heap, or a selection from one: then the flags say which cells are taken, if they are there.
#[derive(Clone)]
pub struct Heap<F> {
    /// For some layers, whether each cell is there.
    pub flags: BTreeMap<usize, Vec<F>>,
    /// The counts that are not 0, by gap.
    pub counts: BTreeMap<usize, Linear>,
}

impl<F> Default for Heap<F> {
    fn default() -> Self {
        Heap { flags: BTreeMap::new(), counts: BTreeMap::new() }
    }
}

impl<F> Heap<F> {
    pub fn count(&self, gap: usize) -> Linear {
        self.counts.get(&gap).cloned().unwrap_or_default()
    }

    pub fn set_count(&mut self, gap: usize, count: Linear) {
        if count == Linear::default() {
            self.counts.remove(&gap)
        } else {
            self.counts.insert(gap, count)
        };
    }
}

/// The `width` addresses that follow the point `after`.
pub struct Gap {
    pub after: Linear,
    pub width: Linear,
}

pub struct Memory<L: Target> {
    pub logic: L,
    pub names: Names,
    /// The number of fields of a cell.
    pub width: usize,
    /// The addresses of the whole question.
    pub survey: Survey,
    pub layers: Vec<Layer>,
    /// They are defined when an array first meets counted cells.
    pub gaps: Option<Rc<[Gap]>>,
    /// What defines the widths and the shares. It holds for some values of those, whatever the others are.
    pub definitions: Vec<L::Formula>,
    shares: FxHashMap<(Linear, Linear, usize), Linear>,
}

impl<L: Target> Memory<L> {
    pub fn new(logic: L, names: Names, width: usize, survey: Survey) -> Self {
        let (layers, definitions, shares) = Default::default();
        Memory { logic, names, width, survey, layers, gaps: None, definitions, shares }
    }

    pub fn fresh(&mut self, name: &str) -> Var {
        self.logic.fresh(&mut self.names, name)
    }

    pub fn equal(&mut self, left: &Linear, right: &Linear) -> L::Formula {
        self.logic.compare(left, Relation::Eq, right)
    }

    /// Each term is at most the next.
    pub fn rising<const N: usize>(&mut self, terms: [&Linear; N]) -> L::Formula {
        let steps: Vec<_> =
            terms.windows(2).map(|two| self.logic.compare(two[0], Relation::Le, two[1])).collect();
        self.logic.and(steps)
    }

    /// The heap of a new layer.
    pub fn layer(&mut self, layer: Layer, flags: Vec<L::Formula>) -> Heap<L::Formula> {
        self.layers.push(layer);
        Heap { flags: [(self.layers.len() - 1, flags)].into(), counts: BTreeMap::new() }
    }

    /// The address and the flag of each listed cell that may be there.
    pub fn listed(&self, heap: &Heap<L::Formula>) -> Vec<(Linear, L::Formula)> {
        let cells = heap.flags.iter().flat_map(|(layer, flags)| self.layers[*layer].cells.iter().zip(flags));
        cells
            .filter(|(_, flag)| !L::is(flag, false))
            .map(|((address, _), flag)| (address.clone(), flag.clone()))
            .collect()
    }

    /// The cells, as layer and place, of which one is at `address` if any cell of the heap is.
    fn candidates(&self, heap: &Heap<L::Formula>, address: &Linear) -> Result<Vec<(usize, usize)>, Refusal> {
        let (mut found, mut may_be_counted) = (Vec::new(), false);
        for (&layer, flags) in &heap.flags {
            self.logic.budget().tick()?;
            match self.layers[layer].cells.iter().position(|(other, _)| other == address) {
                Some(place) if L::is(&flags[place], true) => return Ok(vec![(layer, place)]),
                Some(place) => found.push((layer, place)),
                None => {
                    may_be_counted |= self.layers[layer].has_counts && !heap.counts.is_empty();
                    let places = (0..flags.len()).filter(|place| !L::is(&flags[*place], false));
                    found.extend(places.map(|place| (layer, place)));
                }
            }
        }
        if may_be_counted { Err(self.beyond()) } else { Ok(found) }
    }

    fn beyond(&self) -> Refusal {
        self.survey.bound.clone().map_or(Refusal::Malformed, Refusal::BoundAddress)
    }

    /// The heap has a cell at `address`, which holds `fields`, if any are given.
    pub fn has(
        &mut self,
        heap: &Heap<L::Formula>,
        address: &Linear,
        fields: &[Linear],
    ) -> Result<L::Formula, Refusal> {
        let mut cases = Vec::new();
        for (layer, place) in self.candidates(heap, address)? {
            self.logic.budget().tick()?;
            let (other, value) = &self.layers[layer].cells[place];
            if value.len() < fields.len() {
                return Err(Refusal::Malformed);
            }
            let pairs = [(other, address)].into_iter().chain(value.iter().zip(fields));
            let same = self.logic.all(pairs, |logic, (a, b)| Ok(logic.compare(a, Relation::Eq, b)))?;
            cases.push(self.logic.and([heap.flags[&layer][place].clone(), same]));
        }
        Ok(self.logic.or(cases))
    }

    /// Selects the listed cells from `first` to `last`.
    pub fn between(
        &mut self,
        heap: &Heap<L::Formula>,
        first: &Linear,
        last: &Linear,
    ) -> Result<Heap<L::Formula>, Refusal> {
        let certain = if first == last { self.candidates(heap, first)? } else { Vec::new() };
        let mut selection = Heap::default();
        for (&layer, flags) in &heap.flags {
            if matches!(certain[..], [(only, place)] if only != layer && L::is(&heap.flags[&only][place], true))
            {
                continue;
            }
            let mut inside = Vec::new();
            for place in 0..flags.len() {
                self.logic.budget().tick()?;
                let address = &self.layers[layer].cells[place].0.clone();
                inside.push(if first == last {
                    self.equal(address, first)
                } else {
                    self.rising([first, address, last])
                });
            }
            selection.flags.insert(layer, inside);
        }
        Ok(selection)
    }

    pub fn is_empty(&mut self, heap: &Heap<L::Formula>) -> L::Formula {
        let mut parts: Vec<_> = heap.flags.values().flatten().map(|flag| !flag.clone()).collect();
        parts.extend(
            heap.counts.values().map(|count| self.logic.compare(count, Relation::Le, &Linear::default())),
        );
        self.logic.and(parts)
    }

    /// Two disjoint heaps as one, or two selections as one.
    pub fn union(&mut self, mut heap: Heap<L::Formula>, other: &Heap<L::Formula>) -> Heap<L::Formula> {
        for (layer, added) in &other.flags {
            let flags = match heap.flags.remove(layer) {
                Some(own) => own.into_iter().zip(added).map(|(a, b)| self.logic.or([a, b.clone()])).collect(),
                None => added.clone(),
            };
            heap.flags.insert(*layer, flags);
        }
        other.counts.iter().for_each(|(gap, count)| heap.set_count(*gap, &heap.count(*gap) + count));
        heap
    }

    /// What `selection` takes from `heap`.
    pub fn only(&mut self, heap: &Heap<L::Formula>, selection: &Heap<L::Formula>) -> Heap<L::Formula> {
        let mut part = Heap { flags: BTreeMap::new(), counts: selection.counts.clone() };
        for (layer, flags) in &heap.flags {
            let taken = selection.flags.get(layer);
            let flags = flags.iter().enumerate().map(|(place, flag)| match taken {
                Some(taken) => self.logic.and([flag.clone(), taken[place].clone()]),
                None => self.logic.or([]),
            });
            part.flags.insert(*layer, flags.collect());
        }
        part
    }

    /// What `selection` leaves of `heap`.
    pub fn without(&mut self, mut heap: Heap<L::Formula>, selection: &Heap<L::Formula>) -> Heap<L::Formula> {
        for (layer, taken) in &selection.flags {
            for (flag, taken) in heap.flags.get_mut(layer).into_iter().flatten().zip(taken) {
                *flag = self.logic.and([flag.clone(), !taken.clone()]);
            }
        }
        selection.counts.iter().for_each(|(gap, count)| heap.set_count(*gap, &heap.count(*gap) - count));
        heap
    }

    /// One gap after each point, up to the next point. It is empty unless it lies in an array, and unless its point is
    /// the first of those that are equal to it.
    pub fn gaps(&mut self) -> Result<Rc<[Gap]>, Refusal> {
        if self.survey.bound.is_some() {
            return Err(self.beyond());
        }
        if self.gaps.is_none() {
            let Survey { points, arrays, .. } = self.survey.clone();
            let points: Vec<Linear> = points.into_iter().map(|point| point.address).collect();
            let gaps = (0..points.len()).map(|place| self.gap(&points, place, &arrays));
            self.gaps = Some(gaps.filter_map(Result::transpose).collect::<Result<_, _>>()?);
        }
        Ok(self.gaps.clone().unwrap_or_default())
    }

    fn gap(
        &mut self,
        points: &[Linear],
        place: usize,
        arrays: &[(Linear, Linear)],
    ) -> Result<Option<Gap>, Stop> {
        self.logic.budget().check()?;
        let (after, start) = (&points[place], &points[place].plus(1));
        let homes: Vec<_> = arrays.iter().map(|(first, last)| self.covers(first, last, after)).collect();
        let mut conditions: Vec<_> = points[..place].iter().map(|other| !self.equal(other, after)).collect();
        conditions.push(self.logic.or(homes));
        let is_open = self.logic.and(conditions);
        if L::is(&is_open, false) || points.contains(start) {
            return Ok(None);
        }
        let width = Linear::from(self.fresh("width"));
        let (next, mut ends, mut parts) = (&(start + &width), Vec::new(), Vec::new());
        for other in points {
            ends.push(self.rising([start, other, next]));
            let sides = [self.rising([other, after]), self.rising([next, other])];
            parts.push(self.logic.or(sides));
        }
        parts.push(self.logic.or(ends));
        let (reaches_next, is_zero) = (self.logic.and(parts), self.rising([&width, &Linear::default()]));
        self.define(is_open, reaches_next, is_zero);
        Ok(Some(Gap { after: after.clone(), width }))
    }

    fn define(&mut self, condition: L::Formula, then: L::Formula, otherwise: L::Formula) {
        let cases = [self.logic.or([!condition.clone(), then]), self.logic.or([condition, otherwise])];
        self.definitions.extend(cases);
    }

    /// The array from `first` to `last` has the gap after the point `after`.
    fn covers(&mut self, first: &Linear, last: &Linear, after: &Linear) -> L::Formula {
        self.rising([&1.into(), first, after, &last.plus(-1)])
    }

    /// How many cells of each gap the array has: all of them, or none.
    pub fn shares(&mut self, array: &Atom) -> Result<BTreeMap<usize, Linear>, Refusal> {
        let (first, last) = array.ends().ok_or(Refusal::Malformed)?;
        let mut shares = BTreeMap::new();
        for (place, Gap { after, width }) in self.gaps()?.iter().enumerate() {
            self.logic.budget().tick()?;
            let (inside, key) =
                (self.covers(first, last, after), (first.linear().clone(), last.linear().clone(), place));
            if L::is(&inside, true) {
                shares.insert(place, width.clone());
            } else if let Some(known) = self.shares.get(&key) {
                shares.insert(place, known.clone());
            } else if !L::is(&inside, false) {
                let share = Linear::from(self.fresh("share"));
                let (all, none) = (self.equal(&share, width), self.rising([&share, &Linear::default()]));
                self.define(inside, all, none);
                self.shares.insert(key, share.clone());
                shares.insert(place, share);
            }
        }
        Ok(shares)
    }
}
