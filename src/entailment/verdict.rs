//! What is asked of a decision, and what it answers.

use crate::budget::Stop;
use crate::heap::State;
use crate::kernel::{Proved, Refuted};

/// A decision procedure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// A method that is complete for the entailment, and the faster one if both are.
    #[default]
    Auto,
    /// Kimura and Tatsuta's translation P, which is complete inside the size condition.
    Translation,
    /// The direct method, which is complete for simple cells.
    Direct,
    /// The procedure for all that is not a symbolic heap and has no predicate, which gets it whatever is asked for. As an option it means `Auto`.
    General,
    /// The procedures for predicates and sequences, which get them whatever is asked for. As an option it means `Auto`.
    Inductive,
}

/// How to decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strategy {
    pub method: Method,
    /// Whether to apply the frame rule F.
    pub frame: bool,
    /// Whether to apply the pruning U.
    pub prune: bool,
}

impl Default for Strategy {
    fn default() -> Self {
        Strategy { method: Method::Auto, frame: true, prune: true }
    }
}

/// An atom of a succedent, by its place in the entailment as it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub succedent: usize,
    pub atom: usize,
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Stopped(Stop),
    /// The size of this array mentions an existential, so P proves nothing.
    SizeCondition(Place),
    /// This cell is not simple, and none of the sound techniques settled the entailment.
    CellNotSimple(Place),
    /// The evaluator refused a countermodel: a fault of the checker, reported in place of a wrong verdict.
    Unconfirmed,
    /// The kernel refused a proof: a fault too.
    Unproved,
}

/// What a method proposes for one goal, before the kernel has seen it.
pub enum Outcome {
    /// A method that is complete for the goal has found no countermodel, and can draft a proof.
    Valid,
    /// The draft holds a proof, or so the method hopes.
    Drafted,
    Invalid(State),
    Unknown(Reason),
}

/// Only the kernel makes the evidence.
#[derive(Clone, Debug)]
pub enum Verdict {
    Valid(Proved),
    Invalid(Refuted),
    Unknown(Reason),
}

impl Verdict {
    /// For `valid`, whether the kernel has checked a proof.
    pub fn checked(&self) -> Option<bool> {
        if let Verdict::Valid(proved) = self { Some(proved.is_checked()) } else { None }
    }
}

/// A verdict, and the method that gave it, which is never [`Method::Auto`].
#[derive(Clone, Debug)]
pub struct Decision {
    pub verdict: Verdict,
    pub method: Method,
}
