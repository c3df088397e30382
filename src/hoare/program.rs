//! A triple as a list of instructions.
//!
//! Invariant: every jump goes forward. A loop is cut at its invariant, so the end of its body jumps nowhere.
//! No term has an effect: each read and each division is an instruction of its own that sets a temporary.

use std::ops::Range;

use crate::heap::{Names, Pure, SymbolicHeap};
use crate::presburger::{Int, Linear, Var};

/// A disjunction of symbolic heaps.
pub type Assertion = Vec<SymbolicHeap>;

pub struct Program {
    pub names: Names,
    /// The variables that the text names, in order of first use.
    pub variables: Vec<Var>,
    /// The variables that hold a value within one statement.
    pub temporaries: Vec<Var>,
    /// Starts with [`Op::Require`] and ends with the postcondition.
    pub code: Vec<Instruction>,
}

pub struct Instruction {
    pub op: Op,
    /// The text that it stands for.
    pub span: Range<usize>,
}

/// The cell that an instruction touches.
#[derive(Clone)]
pub struct Pointer {
    pub address: Linear,
    /// The `a` of `a[i]`. A failed access is through nil if this is 0.
    pub base: Linear,
}

pub enum Op {
    /// The precondition.
    Require(Assertion),
    Assign {
        target: Var,
        value: Linear,
    },
    Divide {
        quotient: Var,
        remainder: Var,
        dividend: Linear,
        divisor: Int,
    },
    Allocate {
        target: Var,
        size: Linear,
    },
    Load {
        target: Var,
        from: Pointer,
    },
    Store {
        to: Pointer,
        value: Linear,
    },
    Free(Pointer),
    /// Fails if the term is below 0.
    Natural(Linear),
    /// Goes to `target` if the condition, which has no quantifier, is true.
    Branch {
        condition: Pure,
        target: usize,
    },
    /// Fails unless the assertion holds. Nothing follows [`Claim::Kept`] and [`Claim::Postcondition`].
    Check(Claim, Assertion),
    /// The head of a loop: all that is known of the heap, and of the variables it assigns, is the invariant.
    Loop {
        invariant: Assertion,
        assigned: Vec<Var>,
    },
    /// A place between statements, where the outline shows the state at `offset` and a run takes a `step`.
    Mark {
        offset: Option<usize>,
        step: Option<Passed>,
    },
}

/// Why an assertion has to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Entry,
    Kept,
    Assertion,
    Postcondition,
}

/// What a run has just left behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passed {
    Statement,
    Condition(bool),
}

impl Op {
    /// The variable that a statement of this kind sets.
    pub fn target(&self) -> Option<Var> {
        match self {
            Op::Assign { target, .. } | Op::Allocate { target, .. } => Some(*target),
            _ => None,
        }
    }
}

impl Program {
    /// The named variables that some instruction sets, in increasing order.
    pub fn assigned(&self) -> Vec<Var> {
        assigned(&self.code, &self.temporaries)
    }
}

/// The variables that `code` sets, but for the temporaries, in increasing order.
pub fn assigned(code: &[Instruction], temporaries: &[Var]) -> Vec<Var> {
    let mut vars: Vec<Var> = code.iter().filter_map(|instruction| instruction.op.target()).collect();
    vars.sort_unstable();
    vars.dedup();
    vars.retain(|var| temporaries.binary_search(var).is_err());
    vars
}
