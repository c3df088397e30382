//! An elimination as data: formulas, each with the step that leads to it.
//!
//! Invariant: a line is equivalent to the one above it, except where its step says what it is instead.

use super::isolated::Bound;
use crate::budget::Stop;
use crate::heap::Pure;
use crate::presburger::{Int, Linear, Var};

pub enum Step {
    /// The first line.
    Leaf,
    /// False just when the leaf is valid.
    Negate,
    /// Each `∀` is written `¬∃¬`.
    Dual,
    /// A part of the line above: a `∃` with no other inside. It stands in the member of S with this number, or in Π.
    Pick {
        member: Option<usize>,
    },
    /// The variable stands alone, and the conjuncts without it stand outside its quantifier.
    Normalise {
        says_natural: bool,
    },
    /// The variable has this coefficient everywhere.
    Scale {
        multiple: Int,
    },
    /// [`Elimination::renamed`] stands for that multiple of the variable.
    Rename {
        multiple: Int,
    },
    /// The formula is unchanged. Its test points are `bound + 1`, …, `bound + period`.
    Bounds {
        bounds: Vec<Bound>,
        moduli: Vec<Int>,
        period: Int,
    },
    /// The quantifier gives way to a disjunction. The test points that are left out add nothing to it.
    Points {
        points: Vec<Point>,
        is_equation: bool,
        left_out: Int,
    },
    Simplify,
    /// Equivalent to the line from which a part was last picked.
    PutBack,
}

pub struct Point {
    pub value: Linear,
    /// The body of the quantifier at that value.
    pub formula: Pure,
    pub simplified: Pure,
}

pub struct Line {
    pub step: Step,
    pub formula: Pure,
}

/// The lines that remove a variable, or that lead up to that.
#[derive(Default)]
pub struct Round {
    pub var: Option<Var>,
    pub lines: Vec<Line>,
}

/// Why the lines end before `true` or `false`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cut {
    Stopped(Stop),
    /// Too many of these test points matter.
    Points(Int),
    Length,
}

impl From<Stop> for Cut {
    fn from(stop: Stop) -> Cut {
        Cut::Stopped(stop)
    }
}

pub struct Elimination {
    pub rounds: Vec<Round>,
    /// The variable that a [`Step::Rename`] brings in. It is gone by the end of its round.
    pub renamed: Var,
    /// Whether the leaf is valid.
    pub outcome: Result<bool, Cut>,
}
