//! What an execution writes down for a reader: the states between statements, and the obligations.

use std::collections::BTreeMap;

use super::path::Path;
use super::program::Program;
use super::prover::Obligation;
use crate::heap::{Entailment, Names, SymbolicHeap};

/// Notes by instruction. They count every case, and keep the first few.
#[derive(Default)]
pub struct Notes {
    /// How many cases are kept at one instruction.
    room: usize,
    /// Whether the translation P has decided an obligation.
    pub is_translated: bool,
    pub obligation_count: usize,
    pub states: BTreeMap<usize, Cases<Case>>,
    /// Each entailment with whether it is valid, if that is known. One that is not comes first.
    pub obligations: BTreeMap<usize, Cases<(Entailment, Option<bool>)>>,
}

pub struct Cases<T> {
    pub count: usize,
    pub kept: Vec<T>,
}

/// One disjunct of a symbolic state.
pub struct Case {
    pub names: Names,
    pub heap: SymbolicHeap,
    /// Whether the heap may have other cells too.
    pub open: bool,
}

/// Notes are taken at no more instructions than this.
const MOST_PLACES: usize = 1000;

impl Notes {
    pub fn with_room(room: usize) -> Notes {
        Notes { room, ..Notes::default() }
    }

    pub(super) fn clear(&mut self) {
        *self = Notes::with_room(self.room);
    }

    pub(super) fn state(&mut self, at: usize, program: &Program, paths: &[Path]) {
        let Some(cases) = place(&mut self.states, at, self.room) else { return };
        cases.count += paths.len();
        for path in paths.iter().take(self.room - cases.kept.len()) {
            let (mut heap, _) = path.describe(program);
            let names;
            (heap.exists, names) = path.name_ghosts(program, [&heap]);
            cases.kept.push(Case { names, heap, open: path.open });
        }
    }

    pub(super) fn obligation(&mut self, at: usize, valid: Option<bool>, shown: impl FnOnce() -> Obligation) {
        self.obligation_count += 1;
        let Some(cases) = place(&mut self.obligations, at, self.room) else { return };
        cases.count += 1;
        if valid != Some(true) {
            cases.kept.insert(0, (shown().entailment, valid));
            cases.kept.truncate(self.room);
        } else if cases.kept.len() < self.room {
            cases.kept.push((shown().entailment, valid));
        }
    }
}

fn place<T>(notes: &mut BTreeMap<usize, Cases<T>>, at: usize, room: usize) -> Option<&mut Cases<T>> {
    let fits = room > 0 && (notes.len() < MOST_PLACES || notes.contains_key(&at));
    fits.then(|| notes.entry(at).or_insert(Cases { count: 0, kept: Vec::new() }))
}
