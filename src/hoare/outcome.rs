//! What verifying comes to.

use super::replay::Replay;
use crate::budget::Stop;
use crate::entailment::{self, induction};
use crate::heap::Entailment;
use crate::heap::predicate::{InductiveEntailment, InductiveHeap};

/// An entailment that the proof needs at an instruction.
#[derive(Clone)]
pub struct Obligation {
    pub at: usize,
    pub entailment: InductiveEntailment,
}

impl Obligation {
    /// The entailment without its predicates and sequences.
    pub fn symbolic(&self) -> Entailment {
        let InductiveEntailment { names, antecedents, succedents, .. } = &self.entailment;
        let bases = |heaps: &[InductiveHeap]| heaps.iter().map(|heap| heap.base.clone()).collect();
        Entailment {
            names: names.clone(),
            width: 1,
            antecedents: bases(antecedents),
            succedents: bases(succedents),
        }
    }
}

/// Why an obligation is neither proved nor refuted by a run.
#[derive(Clone, Debug)]
pub enum Doubt {
    Symbolic(entailment::Reason),
    Inductive(induction::Reason),
    /// No run that fails was made of its countermodel.
    NoRun,
    /// It holds, but a predicate could not be unfolded so far that the cell shows.
    NoCell,
    /// It holds, but no frame was found.
    NoFrame,
    /// It fails after a call whose logical variables or frame might have been chosen better.
    Choice,
}

/// An obligation that is invalid, and a run that fails there.
pub struct Failed {
    pub obligation: Obligation,
    pub replay: Replay,
    /// Whether the run starts late, in a state that what the path has lost may exclude.
    pub is_doubtful: bool,
}

pub enum Outcome {
    Valid,
    Invalid(Box<Failed>),
    Undecided(Box<Obligation>, Doubt),
    Stopped(Stop),
}

/// Why an execution ends before the program does.
pub enum Halt {
    Failed(Box<Failed>),
    Stopped(Stop),
    /// There are more paths than this attempt takes.
    Crowded,
    /// An attempt that may forget something has met an obligation that it cannot prove.
    TooCoarse,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}
