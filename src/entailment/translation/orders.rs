//! The orders of a list of atoms, one at a time.
//!
//! An order grows one atom at a time, and a prefix that is impossible is dropped with all that extends it.
//! An `emp` has no address, and keeps its place.

use crate::budget::Stop;
use crate::heap::Atom;

/// Places in a list of atoms, from the lowest address up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    /// An order of all the atoms.
    Kept(Vec<usize>),
    /// No order that starts with these atoms is possible. With no atoms: none at all is.
    Dropped(Vec<usize>),
}

/// A position in the enumeration, which is lexicographic.
#[derive(Clone, Debug)]
pub struct Orders {
    /// The places of the atoms that have addresses. The first `depth` are the prefix; the rest are sorted.
    places: Vec<usize>,
    depth: usize,
    emps: Vec<usize>,
    finished: bool,
}

impl Orders {
    pub fn new(atoms: &[Atom]) -> Orders {
        let (emps, places) = (0..atoms.len()).partition(|place| atoms[*place] == Atom::Emp);
        Orders { places, depth: 0, emps, finished: false }
    }

    /// The next order, or dropped prefix. `possible` is given a prefix and the remaining atoms.
    pub(super) fn next(
        &mut self,
        mut possible: impl FnMut(&[usize], &[usize]) -> Result<bool, Stop>,
    ) -> Result<Option<Order>, Stop> {
        if self.finished {
            return Ok(None);
        }
        let order = loop {
            let (prefix, rest) = self.places.split_at(self.depth);
            if !possible(prefix, rest)? {
                break Order::Dropped(prefix.to_vec());
            }
            if rest.len() <= 1 {
                let mut order = self.places.clone();
                self.emps.iter().for_each(|place| order.insert(*place, *place));
                break Order::Kept(order);
            }
            self.depth += 1;
        };
        self.step_aside();
        Ok(Some(order))
    }

    /// Moves to the next prefix that does not extend this one.
    fn step_aside(&mut self) {
        while let Some(last) = self.depth.checked_sub(1) {
            let current = self.places[last];
            if let Some(larger) = (self.depth..self.places.len()).find(|place| self.places[*place] > current)
            {
                self.places.swap(last, larger);
                return;
            }
            self.places[last..].rotate_left(1);
            self.depth = last;
        }
        self.finished = true;
    }
}
