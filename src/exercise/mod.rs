//! Marks the exercises of the course by what an answer means, so that any right answer passes.
//!
//! Invariant: an answer is right only on the word of the decision procedure or of the evaluator. A fault of the
//! student's is a [`Mark`]; a fault of the exercise, or a question that is not decided, is a [`Refusal`](crate::explain::Refusal).
//! Mathematics inside a sentence stands between backquotes.

mod clause;
mod description;
mod hole;
mod law;
mod mark;
mod program;
mod state;
mod template;
#[cfg(test)]
mod tests;
mod truth;
mod verdict;

pub use self::clause::{Prediction, predict};
pub use self::description::{Description, describe};
pub use self::hole::{fill, frame};
pub use self::law::{refute, variables};
pub use self::mark::Mark;
pub use self::program::{complete, judge_program, program_verdict};
pub use self::state::{Inspection, Puzzle, inspect};
pub use self::template::Filling;
pub use self::verdict::judge;
