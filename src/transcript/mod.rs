//! A decision as text: the steps for a reader, and the formula for another solver.

mod query;
mod smtlib;
mod steps;

pub use query::{Query, countermodel, smt};
pub use steps::steps;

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
