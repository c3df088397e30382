//! What a decision on predicates answers.

use crate::budget::Stop;
use crate::heap::predicate::InductiveEntailment;
use crate::heap::{Assertion, Sequent};
use crate::kernel::induction::Refuted;
use crate::kernel::{general, induction, satisfiability, segments};

/// Only the kernel makes the evidence.
#[derive(Clone, Debug)]
pub enum Verdict<Proved = Evidence> {
    Valid(Proved),
    Invalid(Refuted),
    Unknown(Reason),
}

#[derive(Clone, Debug)]
pub enum Evidence {
    /// Paths of cells and segments.
    Segments(segments::Proved),
    /// The invariants of the predicates contradict each antecedent, or imply a pure succedent.
    Invariants(satisfiability::Proved),
    Induction(induction::Proved),
}

/// The evidence for a sequent with other connectives: that for all that the kernel reduces it to.
#[derive(Clone, Debug)]
pub enum Reduction {
    /// A law, and what its last assertion variables stand for.
    Law(Box<Sequent>, Vec<Assertion>, general::Proved),
    Parts(Vec<(InductiveEntailment, Evidence)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Stopped(Stop),
    /// The rounds have ended with neither a proof nor a countermodel.
    NotFound,
    /// Predicates stand under connectives that could not be reduced to a proof, and no countermodel was found.
    Connectives,
    /// The kernel refused what a search found.
    Fault,
}

impl From<Stop> for Verdict {
    fn from(stop: Stop) -> Verdict {
        Verdict::Unknown(Reason::Stopped(stop))
    }
}
