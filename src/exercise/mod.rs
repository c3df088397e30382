//! Marks the exercises of the course by what an answer means, so that any right answer passes.
//!
//! Invariant: an answer is right only on the word of the decision procedure or of the evaluator. A fault of the
//! student's is a [`Mark`]; a fault of the exercise, or a question that is not decided, is a [`Refusal`].
//! Mathematics inside a sentence stands between backquotes.

mod clause;
mod draft;
mod hole;
mod program;
mod state;
#[cfg(test)]
mod tests;

use serde::Serialize;
use tsify::Tsify;

pub use self::clause::{Prediction, predict};
pub use self::draft::Draft;
pub use self::hole::{Filling, fill};
pub use self::program::{judge_program, program_verdict};
pub use self::state::{Inspection, Puzzle, inspect};
use crate::explain::{Answer, Refusal, Refutation, Ruling, Subject, ruling};

/// Whether an answer is right, and what the student is told.
#[derive(Serialize, Tsify)]
pub struct Mark {
    pub right: bool,
    pub message: String,
    /// A state that shows what the message says.
    #[tsify(optional)]
    pub evidence: Option<Refutation>,
}

impl Mark {
    fn new(right: bool, message: impl Into<String>) -> Mark {
        Mark { right, message: message.into(), evidence: None }
    }
}

/// The countermodel of an invalid entailment, or `None` for a valid one.
fn refutation(subject: &Subject) -> Result<Option<Refutation>, Refusal> {
    match ruling(subject)? {
        Ruling { verdict: Answer::Unknown, reason, .. } => {
            Err(Refusal(format!("the checker cannot decide it: {}", reason.unwrap_or_default())))
        }
        decided => Ok(decided.countermodel),
    }
}

/// Marks the answer that the entailment is valid, or that it is not.
pub fn judge(subject: &Subject, valid: bool) -> Result<Mark, Refusal> {
    let evidence = refutation(subject)?;
    let right = valid == evidence.is_none();
    let message = match (&evidence, right) {
        (None, true) => "It is valid.",
        (None, false) => "It has no countermodel. Try to build one, and see what stops you.",
        (Some(_), _) => "It is invalid, as this state shows.",
    };
    Ok(Mark { right, message: message.into(), evidence })
}
