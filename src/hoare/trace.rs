//! Where the values of a run have gone. A picture tells pointers from numbers by this, as types are inferred.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::presburger::{Int, Linear, Var};

/// A longer run adds nothing.
const MOST_LINKS: usize = 10_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Place {
    /// The program's own code is call 0. A temporary has a new version each time that it is set.
    Variable {
        call: usize,
        var: Var,
        version: usize,
    },
    Cell(Int),
}

#[derive(Default)]
pub struct Trace {
    /// The call that is running.
    pub call: usize,
    /// The first and the last address of each block that was allocated.
    pub blocks: Vec<(Int, Int)>,
    links: Vec<(Place, Place)>,
    pointers: Vec<Place>,
    versions: FxHashMap<(usize, Var), usize>,
}

impl Place {
    pub fn own(var: Var) -> Place {
        Place::Variable { call: 0, var, version: 0 }
    }
}

impl Trace {
    /// The variable that a term is, give or take a constant.
    pub fn source(&self, term: &Linear) -> Option<Place> {
        let var = term.plus(-term.constant()).as_var()?;
        let version = self.versions.get(&(self.call, var)).copied().unwrap_or_default();
        Some(Place::Variable { call: self.call, var, version })
    }

    /// A variable that is about to be set.
    pub fn target(&mut self, var: Var, is_temporary: bool) -> Option<Place> {
        *self.versions.entry((self.call, var)).or_default() += usize::from(is_temporary);
        self.source(&var.into())
    }

    pub fn link(&mut self, one: Option<Place>, other: Option<Place>) {
        self.links.extend(one.zip(other).filter(|_| self.links.len() < MOST_LINKS));
    }

    pub fn point(&mut self, pointer: Option<Place>) {
        self.pointers.extend(pointer.filter(|_| self.pointers.len() < MOST_LINKS));
    }

    /// The places that hold pointers, given that the `known` ones do, and that each of the `alike` pairs agrees.
    pub fn pointers(&self, mut known: Vec<Place>, alike: &[(Place, Place)]) -> FxHashSet<Place> {
        let mut neighbours: FxHashMap<&Place, Vec<&Place>> = FxHashMap::default();
        for (one, other) in self.links.iter().chain(alike) {
            neighbours.entry(one).or_default().push(other);
            neighbours.entry(other).or_default().push(one);
        }
        known.extend_from_slice(&self.pointers);
        let mut found = FxHashSet::default();
        while let Some(place) = known.pop() {
            known.extend(neighbours.remove(&place).into_iter().flatten().cloned());
            found.insert(place);
        }
        found
    }
}
