//! A concrete heap, as runs of equal cells, so that a block of any size costs the same.

use std::collections::BTreeMap;

use crate::heap::Run;
use crate::presburger::Int;

/// For the first address of each run, its last address and its content.
#[derive(Clone, Default)]
pub struct Memory(BTreeMap<Int, (Int, Int)>);

impl Memory {
    pub fn get(&self, address: &Int) -> Option<&Int> {
        let (_, (last, content)) = self.0.range(..=address).next_back()?;
        (address <= last).then_some(content)
    }

    /// Whether any address from `first` to `last` is allocated.
    pub fn meets(&self, first: &Int, last: &Int) -> bool {
        self.0.range(..=last).next_back().is_some_and(|(_, (end, _))| first <= end)
    }

    /// The first address from `first` to `last` that is not allocated.
    pub fn first_missing(&self, first: &Int, last: &Int) -> Option<Int> {
        let mut next = first.clone();
        while next <= *last {
            match self.0.range(..=&next).next_back() {
                Some((_, (end, _))) if next <= *end => next = end + Int::ONE,
                _ => return Some(next),
            }
        }
        None
    }

    /// Makes every address from `first` to `last` hold `content`.
    pub fn fill(&mut self, first: &Int, last: &Int, content: Int) {
        if first <= last {
            self.release(first, last);
            self.0.insert(first.clone(), (last.clone(), content));
        }
    }

    pub fn release(&mut self, first: &Int, last: &Int) {
        while first <= last
            && let Some((from, (to, content))) = self.0.range(..=last).next_back()
            && first <= to
        {
            let (from, to, content) = (from.clone(), to.clone(), content.clone());
            self.0.remove(&from);
            if *last < to {
                self.0.insert(last + Int::ONE, (to, content.clone()));
            }
            if from < *first {
                self.0.insert(from, (first - Int::ONE, content));
            }
        }
    }

    /// Takes over the cells of `other`.
    pub fn absorb(&mut self, other: &Memory) {
        other.0.iter().for_each(|(first, (last, content))| self.fill(first, last, content.clone()));
    }

    /// The lowest and the highest address.
    pub fn ends(&self) -> Option<(&Int, &Int)> {
        Some((self.0.first_key_value()?.0, &self.0.last_key_value()?.1.0))
    }

    pub fn runs(&self) -> Vec<Run> {
        let run = |(from, (to, content)): (&Int, &(Int, Int))| Run {
            from: from.clone(),
            to: to.clone(),
            value: vec![content.clone()],
        };
        self.0.iter().map(run).collect()
    }
}

#[test]
fn a_range_that_ends_before_it_starts_has_no_cells() {
    let mut memory = Memory::default();
    memory.fill(&7.into(), &6.into(), Int::ZERO);
    assert!(memory.ends().is_none());
    memory.fill(&1.into(), &9.into(), Int::ZERO);
    memory.release(&7.into(), &5.into());
    assert_eq!(memory.runs().len(), 1);
}
