//! A triple or a procedure as a list of instructions.
//!
//! Invariant: every jump but [`Op::Repeat`] goes forward, and a proof does not take that one.
//! No term has an effect: each read, division, allocation and call is an instruction of its own that sets a temporary.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use crate::heap::predicate::{Body, Call, InductiveHeap, Predicate};
use crate::heap::{Names, Pure};
use crate::presburger::{Int, Linear, Var};

/// A disjunction of symbolic heaps.
pub type Annotation = Vec<InductiveHeap>;

#[derive(Clone)]
pub struct Program {
    pub names: Names,
    /// The variables that the text names, in order of first use.
    pub variables: Vec<Var>,
    /// The variables that hold a value within one statement, in increasing order.
    pub temporaries: Vec<Var>,
    /// Those that its assertions and its `contracts` call.
    pub predicates: Arc<[Predicate]>,
    /// Starts with [`Op::Require`], and every way through it ends with the postcondition.
    pub code: Vec<Instruction>,
    /// A triple has none.
    pub signature: Option<Signature>,
    /// Those of the procedures that it calls, by their places in the file.
    pub contracts: BTreeMap<usize, Contract>,
}

/// Finds the code of a procedure by its place in the file, to run it. One with an error has none.
pub type Bodies<'a> = &'a (dyn Fn(usize) -> Option<&'a Program> + 'a);

#[derive(Clone)]
pub struct Signature {
    pub name: String,
    pub parameters: Vec<Var>,
    /// The variable that `return` sets, unless no value is returned.
    pub result: Option<Var>,
}

/// All that a caller knows of a procedure.
#[derive(Clone)]
pub struct Contract {
    pub signature: Signature,
    /// Its variables, which are numbered apart from the caller's.
    pub names: Names,
    /// The free variables of `requires` that are not parameters.
    pub logicals: Vec<Var>,
    pub requires: Annotation,
    pub ensures: Annotation,
    /// Whether `requires` has an assertion variable that does not just come back, so that it matters what that takes.
    pub keeps_any_heap: bool,
}

#[derive(Clone)]
pub struct Instruction {
    pub op: Op,
    /// The text that it stands for, and where that starts.
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
}

/// The cell that an instruction touches.
#[derive(Clone)]
pub struct Pointer {
    pub address: Linear,
    /// The `a` of `a[i]` or of `a->next`. A failed access is through nil if this is 0.
    pub base: Linear,
}

/// The cells that an allocation asks for.
#[derive(Clone)]
pub enum Request {
    /// So many with any contents, or else nil.
    Malloc(Linear),
    /// So many with any contents.
    Alloc(Linear),
    /// One for each value.
    Cons(Vec<Linear>),
}

#[derive(Clone)]
pub enum Op {
    /// The precondition.
    Require(Annotation),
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
        request: Request,
    },
    Load {
        target: Var,
        from: Pointer,
    },
    Store {
        to: Pointer,
        value: Linear,
    },
    Free {
        first: Pointer,
        count: Linear,
    },
    /// The target is a temporary that no argument mentions. There is none if the result is not used.
    Call {
        procedure: usize,
        arguments: Vec<Linear>,
        target: Option<Var>,
    },
    /// Fails if the term is below the bound, which is 0 or 1.
    AtLeast(Linear, Int),
    /// Goes to `target` if the condition, which has no quantifier, is true.
    Branch {
        condition: Pure,
        target: usize,
    },
    /// Fails unless the assertion holds. After [`Claim::Postcondition`] the program returns.
    Check(Claim, Annotation),
    /// The head of a loop: all that is known of the heap, and of the variables it assigns, is the invariant.
    Loop {
        invariant: Annotation,
        assigned: Vec<Var>,
        /// The place of its [`Op::Repeat`].
        end: usize,
    },
    /// The end of a loop's body, from which a run goes back to the head.
    Repeat {
        head: usize,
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

impl Request {
    pub fn size(&self) -> Linear {
        match self {
            Request::Malloc(size) | Request::Alloc(size) => size.clone(),
            Request::Cons(values) => (values.len() as i64).into(),
        }
    }
}

impl Op {
    /// The variable that a statement of this kind sets.
    pub fn target(&self) -> Option<Var> {
        match self {
            Op::Assign { target, .. } | Op::Allocate { target, .. } => Some(*target),
            _ => None,
        }
    }

    pub fn annotation(&self) -> Option<&Annotation> {
        match self {
            Op::Require(assertion) | Op::Check(_, assertion) | Op::Loop { invariant: assertion, .. } => {
                Some(assertion)
            }
            _ => None,
        }
    }
}

impl Program {
    /// Whether it has neither predicates nor calls.
    pub fn is_plain(&self) -> bool {
        self.contracts.is_empty() && self.predicates.iter().all(|it| matches!(it.body, Body::AnyHeap))
    }

    /// The call that `true` under a star is.
    pub fn any_heap(&self) -> Call {
        let place = self.predicates.iter().position(|predicate| matches!(predicate.body, Body::AnyHeap));
        Call { predicate: place.expect("a program's predicates have `true`"), arguments: Vec::new() }
    }

    /// Whether a disjunct allows cells that it does not describe.
    pub fn is_open(&self, disjunct: &InductiveHeap) -> bool {
        disjunct.base.spatial.is_none() || disjunct.calls.contains(&self.any_heap())
    }

    /// The named variables that some instruction sets, in increasing order.
    pub fn assigned(&self) -> Vec<Var> {
        assigned(&self.code, &self.temporaries)
    }

    pub fn is_temporary(&self, var: Var) -> bool {
        self.temporaries.binary_search(&var).is_ok()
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
