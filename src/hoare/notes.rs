//! What an execution writes down for a reader: the states between statements, the obligations, and the frames.

use std::collections::BTreeMap;

use super::outcome::Obligation;
use super::path::Path;
use crate::heap::Names;
use crate::heap::predicate::{Argument, InductiveEntailment, InductiveHeap};
use crate::heap::program::Program;

/// Notes by instruction. They count every case, and keep the first few.
#[derive(Default)]
pub struct Notes {
    /// How many cases are kept at one instruction.
    room: usize,
    /// Whether the translation P has decided an obligation.
    pub is_translated: bool,
    /// Whether the procedures for predicates have.
    pub is_inductive: bool,
    /// Whether the proof rests on an entailment for which the kernel has checked no proof.
    pub is_unchecked: bool,
    pub obligation_count: usize,
    pub states: BTreeMap<usize, Cases<Case>>,
    /// Each entailment with whether it is valid, if that is known. One that is not comes first.
    pub obligations: BTreeMap<usize, Cases<(InductiveEntailment, Option<bool>)>>,
    pub calls: BTreeMap<usize, Cases<Handover>>,
}

pub struct Cases<T> {
    pub count: usize,
    pub kept: Vec<T>,
}

/// One disjunct of a symbolic state.
pub struct Case {
    pub names: Names,
    pub heap: InductiveHeap,
}

/// The frame rule at one call, in one case.
pub struct Handover {
    pub names: Names,
    /// What the callee takes, with the facts of the case.
    pub taken: InductiveHeap,
    pub frame: InductiveHeap,
    /// What it gives back.
    pub returned: Vec<InductiveHeap>,
    /// A value for each of its logical variables.
    pub values: Vec<Argument>,
}

/// Notes are taken at no more instructions than this.
const MOST_PLACES: usize = 1000;

impl Notes {
    pub fn with_room(room: usize) -> Notes {
        Notes { room, ..Notes::default() }
    }

    /// Empty notes with the same room.
    pub(super) fn blank(&self) -> Notes {
        Notes::with_room(self.room)
    }

    pub(super) fn state(&mut self, at: usize, program: &Program, paths: &[Path]) {
        let Some(cases) = place(&mut self.states, at, self.room) else { return };
        cases.count += paths.len();
        for path in paths.iter().take(self.room - cases.kept.len()) {
            let (mut heap, _) = path.describe(program, false);
            if path.open && heap.calls.is_empty() && heap.base.atoms().is_empty() {
                heap.base.spatial = None;
            } else if path.open {
                heap.calls.push(program.any_heap());
            }
            let names;
            (heap.base.exists, names) = path.name_ghosts(program, [&heap]);
            cases.kept.push(Case { names, heap });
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

    pub(super) fn call(&mut self, at: usize, shown: impl FnOnce() -> Handover) {
        let Some(cases) = place(&mut self.calls, at, self.room) else { return };
        cases.count += 1;
        cases.kept.extend((cases.kept.len() < self.room).then(shown));
    }
}

fn place<T>(notes: &mut BTreeMap<usize, Cases<T>>, at: usize, room: usize) -> Option<&mut Cases<T>> {
    let fits = room > 0 && (notes.len() < MOST_PLACES || notes.contains_key(&at));
    fits.then(|| notes.entry(at).or_insert(Cases { count: 0, kept: Vec::new() }))
}
