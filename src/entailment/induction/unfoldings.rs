//! The complete unfoldings of a symbolic heap, smallest first. Each has cells only, and no sequence variable.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stop};
use crate::heap::Names;
use crate::heap::predicate::Argument;
use crate::kernel::induction::{Heap, Kind, Part, Sizes, Syntax, System, sequence_cases};
use crate::presburger::Var;

#[derive(Clone)]
pub struct Unfolding {
    pub names: Names,
    pub heap: Heap,
    /// What some arguments have become.
    pub tracked: Vec<Argument>,
    /// The steps that made it longer without adding a cell. Counting them keeps the order fair.
    idle: usize,
}

pub struct Unfoldings<'a> {
    system: &'a System,
    sizes: &'a Sizes,
    /// By the least size of a completion, and then the newest first.
    queue: BTreeMap<(usize, Reverse<usize>), Unfolding>,
    made: usize,
    /// How many more steps may be taken.
    pub steps: usize,
}

impl<'a> Unfoldings<'a> {
    pub fn new(
        (system, sizes): (&'a System, &'a Sizes),
        names: &Names,
        heap: &Heap,
        tracked: Vec<Argument>,
        steps: usize,
    ) -> Unfoldings<'a> {
        let mut unfoldings = Unfoldings { system, sizes, queue: BTreeMap::new(), made: 0, steps };
        unfoldings.push(Unfolding { names: names.clone(), heap: heap.clone(), tracked, idle: 0 });
        unfoldings
    }

    /// Whether there is no other unfolding.
    pub fn is_exhausted(&self) -> bool {
        self.queue.is_empty()
    }

    fn push(&mut self, unfolding: Unfolding) {
        if let Some(least) = self.sizes.of_all(&unfolding.heap.parts) {
            self.made += 1;
            self.queue.insert((least.saturating_add(unfolding.idle), Reverse(self.made)), unfolding);
        }
    }

    /// The next one, unless there is none or the steps have run out.
    pub fn next(&mut self, budget: &Budget) -> Result<Option<Unfolding>, Stop> {
        while self.steps > 0
            && let Some((_, mut next)) = self.queue.pop_first()
        {
            self.steps -= 1;
            budget.tick()?;
            let Unfolding { names, heap, tracked, .. } = &mut next;
            heap.solve(names, &|_| true, &mut |binding| tracked.try_bind(binding), budget)?;
            if heap.is_false() || clashes(&heap.parts) {
                continue;
            }
            if let Some(place) = heap.parts.iter().position(|part| part.kind != Kind::Cell) {
                self.unfold(next, place, budget)?;
            } else if let Some(var) = first_sequence(&next) {
                let values = sequence_cases(var, false, &mut next.names);
                for (idle, value) in (next.idle..).zip(values) {
                    let binding = &[(var, value)];
                    let (heap, tracked) = (next.heap.bound(binding), next.tracked.bound(binding));
                    self.push(Unfolding { names: next.names.clone(), heap, tracked, idle });
                }
            } else {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    fn unfold(&mut self, mut unfolding: Unfolding, place: usize, budget: &Budget) -> Result<(), Stop> {
        let part = unfolding.heap.parts.remove(place);
        let count = self.system.cases(part.kind).map_or(0, <[Heap]>::len);
        for (case, mut next) in std::iter::repeat_n(unfolding, count).enumerate() {
            budget.tick()?;
            let Some(case) = self.system.unfold(&part, case, &mut next.names) else { continue };
            let has_cell = case.parts.iter().any(|part| part.kind == Kind::Cell);
            next.idle += usize::from(!has_cell && !case.parts.is_empty());
            next.heap.facts.extend(case.facts);
            next.heap.parts.splice(place..place, case.parts);
            self.push(next);
        }
        Ok(())
    }
}

fn first_sequence(unfolding: &Unfolding) -> Option<Var> {
    let mut first = None;
    let mut note = |var| first = first.or(unfolding.names.is_sequence(var).then_some(var));
    unfolding.heap.visit(&mut note);
    unfolding.tracked.visit(&mut note);
    first
}

/// Whether a cell is at nil, or two are written with one address.
pub fn clashes<'a>(parts: impl IntoIterator<Item = &'a Part>) -> bool {
    let mut seen = FxHashSet::default();
    let mut addresses = parts.into_iter().filter_map(|part| Some(part.ends()?.0));
    addresses
        .any(|address| address.as_constant().is_some_and(|at| !at.is_positive()) || !seen.insert(address))
}
