//! A decision as text: the steps for a reader, and the formula for another solver.

mod argument;
pub mod general;
mod induction;
mod query;
mod script;
mod segments;
mod sentences;
mod smtlib;
mod steps;
mod why;

pub use argument::argument;
pub use induction::{Wording, proof_of, reduction_of, summaries, told};
pub use query::{Query, countermodel};
pub use script::{Script, script};
pub use sentences::Told;
pub use smtlib::echo;
pub use steps::steps_of;
pub use why::{Part, Why};

use std::fmt;

use crate::budget::Stop;

/// Why a transcript ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupted {
    Stopped(Stop),
    /// The output refused more text.
    Output,
}

impl From<Stop> for Interrupted {
    fn from(stop: Stop) -> Self {
        Interrupted::Stopped(stop)
    }
}

impl From<fmt::Error> for Interrupted {
    fn from(_: fmt::Error) -> Self {
        Interrupted::Output
    }
}
