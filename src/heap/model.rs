//! Concrete states: a store and a heap.

use crate::presburger::{Assignment, Int};

/// The cells from `from` to `to`, both included, each of which holds `value`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub from: Int,
    pub to: Int,
    pub value: Vec<Int>,
}

/// A store and a heap.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub store: Assignment,
    /// Disjoint runs, in increasing order of address.
    pub heap: Vec<Run>,
}
