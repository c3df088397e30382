//! The heaps to try for the parts of a star that fails, and for the left of a wand that holds: first those on which other
//! facts have something like it hold.

use std::cmp::Reverse;
use std::mem::discriminant;

use rustc_hash::FxHashSet;

use super::matcher::{MOST_CANDIDATES, MOST_INSTANCES, Matcher};
use crate::heap::{Assertion, Atom};
use crate::kernel::general::{Fact, Label, Made, Precision, Region, Step, footprint, precision};

impl Matcher<'_, '_> {
    fn distinct(&mut self, mut heaps: Vec<Label>) -> Vec<Label> {
        let mut seen = FxHashSet::default();
        heaps.retain(|heap| seen.insert(self.sample(*heap)));
        heaps.truncate(MOST_CANDIDATES);
        heaps
    }

    fn single_cells(&mut self) -> Made<Vec<Label>> {
        self.addresses()
            .into_iter()
            .take(8)
            .map(|address| self.name(Region::Span(address.clone(), address)))
            .collect()
    }

    /// Heaps on which `assertion` may have the value `holds`, the likeliest first.
    fn matches(&mut self, assertion: &Assertion, holds: bool) -> Made<Vec<Label>> {
        use Assertion::*;
        self.tableau.budget.check()?;
        let nameless = assertion.nameless();
        let alike = |fact: &&Fact| match (&fact.assertion, assertion) {
            (Variable(_) | Atom(_) | Pure(_), _) => fact.assertion == *assertion,
            (other, _) => discriminant(other) == discriminant(assertion),
        };
        let mut alike: Vec<&Fact> =
            self.known.iter().filter(|fact| fact.holds == holds).filter(alike).collect();
        let own = assertion.free_variables();
        let shared =
            |fact: &Fact| fact.assertion.free_variables().iter().filter(|var| own.contains(var)).count();
        alike.sort_by_cached_key(|fact| (fact.assertion.nameless() != nameless, Reverse(shared(fact))));
        let (same, similar) =
            alike.split_at(alike.partition_point(|fact| fact.assertion.nameless() == nameless));
        let [mut found, similar] =
            [same, similar].map(|facts| facts.iter().map(|fact| fact.heap).collect::<Vec<_>>());
        match (assertion, holds) {
            (Atom(atom), true) => found.extend(self.matches_of_atom(atom)?),
            (Atom(crate::heap::Atom::Emp), false) => found.extend(self.single_cells()?),
            (Pure(_) | Atom(_), _) => found.push(self.name(Region::Empty)?),
            (Not(body), _) => found.extend(self.matches(body, !holds)?),
            (Implies(left, right), _) => {
                found.extend([self.matches(right, holds)?, self.matches(left, !holds)?].concat())
            }
            (Star(parts), true) => {
                let mut unions = vec![None];
                for part in parts {
                    let (pieces, before) = (self.candidates(part, true)?, std::mem::take(&mut unions));
                    for (union, piece) in before
                        .iter()
                        .flat_map(|union| pieces.iter().map(move |piece| (*union, *piece)))
                        .take(12)
                    {
                        unions.push(Some(
                            union.map_or(Ok(piece), |union| self.name(Region::Union(union, piece)))?,
                        ));
                    }
                }
                found.extend(unions.into_iter().flatten());
            }
            (And(parts), true) if precision(assertion) == Precision::Exact => {
                let exact = parts.iter().find(|part| precision(part) == Precision::Exact);
                found.extend(exact.map_or(Ok(Vec::new()), |part| self.matches(part, true))?);
            }
            (Star(_) | Wand(..), _) => {
                found.extend(similar.iter().copied().chain([self.name(Region::Empty)?]))
            }
            _ => {
                for part in assertion.operands() {
                    found.extend(self.matches(part, holds)?);
                }
            }
        }
        found.extend(similar);
        Ok(self.distinct(found))
    }

    fn matches_of_atom(&mut self, atom: &Atom) -> Made<Vec<Label>> {
        let Some((first, last)) = atom.ends() else { return Ok(vec![self.name(Region::Empty)?]) };
        let is_placed = self.is_closed(first) && self.is_closed(last);
        if let (Atom::Cell { value, .. }, true) = (atom, atom.terms().all(|term| self.is_closed(term))) {
            let fields = value.iter().map(|field| field.linear().clone()).collect();
            return Ok(vec![self.name(Region::Cell(first.linear().clone(), fields))?]);
        }
        let others = self
            .atoms(true)
            .filter(|(_, other)| other.ends().is_some_and(|ends| !is_placed || ends == (first, last)));
        let mut found: Vec<Label> = others.map(|(fact, _)| fact.heap).collect();
        if is_placed {
            found.push(self.name(Region::Span(first.linear().clone(), last.linear().clone()))?);
        } else {
            found.extend(self.single_cells()?);
        }
        Ok(found)
    }

    /// The matches, and then what else is within reach. An assertion variable need hold nowhere else.
    fn candidates(&mut self, assertion: &Assertion, holds: bool) -> Made<Vec<Label>> {
        let mut found = self.matches(assertion, holds)?;
        if self.reach == 0
            || footprint(assertion) != Region::Unknown
            || matches!(assertion, Assertion::Variable(_)) && self.reach == 1
        {
            return Ok(found);
        }
        let mut pool = vec![self.name(Region::Empty)?];
        pool.extend(self.known.iter().map(|fact| fact.heap));
        let pool = self.distinct(pool);
        found.extend(&pool);
        found.extend(self.single_cells()?);
        for (later, a) in pool.iter().enumerate().take(if self.reach > 1 { 8 } else { 0 }).skip(1) {
            for b in &pool[1..later] {
                for region in [Region::Union(*b, *a), Region::Without(*b, *a), Region::Without(*a, *b)] {
                    found.push(self.name(region)?);
                }
            }
        }
        Ok(self.distinct(found))
    }

    pub fn splits(&mut self, fact: usize, parts: &[Assertion], heap: Label) -> Made<()> {
        let mut lists = Vec::new();
        for part in parts {
            lists.push(match footprint(part) {
                Region::Unknown => self.candidates(part, true)?,
                region => vec![self.name(region)?],
            });
        }
        let vagueness = |place: &usize| {
            let part = &parts[*place];
            (
                precision(part),
                matches!(part, Assertion::Pure(_)),
                !matches!(part, Assertion::Variable(_)),
                lists[*place].is_empty(),
            )
        };
        let mut rests: Vec<usize> = (0..parts.len()).collect();
        rests.sort_by_key(vagueness);
        rests.retain(|place| {
            vagueness(place).0 > Precision::Exact || footprint(&parts[*place]) == Region::Unknown
        });
        let rests = if rests.is_empty() { vec![parts.len() - 1] } else { rests };
        // Each way: how many of its heaps overlap or stick out, the heaps, and the cells that are left.
        let mut ways = Vec::new();
        for rest in rests.into_iter().rev().take(3) {
            let mut partial = vec![(0, Vec::new(), Vec::new(), self.sample(heap).0)];
            for (place, list) in lists.iter().enumerate() {
                let options: Vec<_> =
                    if place == rest { vec![None] } else { list.iter().copied().map(Some).collect() };
                self.tableau.budget.check()?;
                let mut longer = Vec::new();
                for (misfits, heaps, taken, left) in &partial {
                    for option in &options {
                        let cells = option.map_or(0, |heap| self.sample(heap).0);
                        let (heaps, taken) =
                            ([&heaps[..], &[*option]].concat(), [&taken[..], &[(cells & left, 0)]].concat());
                        longer.push((misfits + usize::from(cells & !left != 0), heaps, taken, left & !cells));
                    }
                }
                longer.sort_by_key(|way| way.0);
                longer.truncate(4 * MOST_CANDIDATES);
                partial = longer;
            }
            partial.iter_mut().for_each(|(_, _, taken, left)| taken[rest].0 = *left);
            ways.extend(partial);
        }
        ways.sort_by_key(|way| way.0);
        let tried = &mut self.tried.heaps;
        let new = ways.into_iter().filter(|(_, _, taken, _)| tried.insert((fact, taken.clone())));
        let steps: Vec<_> =
            new.take(MOST_INSTANCES[self.reach]).map(|(_, heaps, ..)| Step::Split { fact, heaps }).collect();
        steps.into_iter().try_for_each(|step| self.tableau.apply(step))
    }

    /// A wand is also tried on what would make the heap one where its right side fails.
    pub fn extensions(&mut self, fact: usize, left: &Assertion, right: &Assertion, heap: Label) -> Made<()> {
        let mut found = self.candidates(left, true)?;
        if footprint(left) == Region::Unknown && (self.reach > 0 || !matches!(left, Assertion::Variable(_))) {
            found.extend(self.matches(right, false)?);
        }
        let (own, mut count) = (self.sample(heap).0, 0);
        found.sort_by_cached_key(|added| self.sample(*added).0 & own != 0);
        for added in found {
            let (cells, contents) = self.sample(added);
            if count < MOST_INSTANCES[self.reach]
                && self.tried.heaps.insert((fact, vec![(cells & !own, contents & !own)]))
            {
                self.tableau.apply(Step::Extend { fact, heap: added })?;
                count += 1;
            }
        }
        Ok(())
    }
}
