//! Deciding what was read: each direction by the procedure for its form.

use serde::Serialize;

use crate::budget::{Budget, Stop};
use crate::entailment::{self, Decision, Method, Strategy, general, induction};
use crate::heap::predicate::InductiveEntailment;
use crate::heap::{Entailment, Problem, Sequent};
use crate::kernel::induction::Model;
use crate::syntax::Reading;

/// One half of an equivalence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    /// The left side entails the right.
    LeftToRight,
    /// The right side entails the left.
    RightToLeft,
}

/// An entailment with its verdict.
#[derive(Clone, Debug)]
pub enum Decided<'a> {
    Symbolic(&'a Entailment, Decision),
    General(&'a Sequent, general::Verdict),
    Inductive(&'a InductiveEntailment, induction::Verdict),
    Mixed(&'a Sequent, induction::Verdict<induction::Reduction>),
}

impl<'a> Decided<'a> {
    pub fn new(problem: &'a Problem, strategy: Strategy, budget: &Budget) -> Decided<'a> {
        match problem {
            Problem::Symbolic(entailment) => {
                Decided::Symbolic(entailment, entailment::decide(entailment, strategy, budget))
            }
            Problem::General(sequent) => Decided::General(sequent, general::decide(sequent, budget)),
            Problem::Inductive(entailment) => {
                Decided::Inductive(entailment, induction::decide(entailment, budget))
            }
            Problem::Mixed(sequent) => Decided::Mixed(sequent, induction::decide_mixed(sequent, budget)),
        }
    }

    /// Whether it is valid, if that is known.
    pub fn is_valid(&self) -> Option<bool> {
        use entailment::Verdict::{Invalid, Valid};
        match self {
            Decided::Symbolic(_, Decision { verdict: Valid(_), .. })
            | Decided::General(_, general::Verdict::Valid(_))
            | Decided::Inductive(_, induction::Verdict::Valid(_))
            | Decided::Mixed(_, induction::Verdict::Valid(_)) => Some(true),
            Decided::Symbolic(_, Decision { verdict: Invalid(_), .. })
            | Decided::General(_, general::Verdict::Invalid(_)) => Some(false),
            _ => self.model().map(|_| false),
        }
    }

    /// The countermodel, where there are predicates.
    pub fn model(&self) -> Option<&Model> {
        match self {
            Decided::Inductive(_, induction::Verdict::Invalid(refuted))
            | Decided::Mixed(_, induction::Verdict::Invalid(refuted)) => Some(refuted.model()),
            _ => None,
        }
    }

    /// For `valid`, whether the kernel has checked a proof.
    pub fn checked(&self) -> Option<bool> {
        match self {
            Decided::Symbolic(_, decision) => decision.verdict.checked(),
            _ => self.is_valid().filter(|is_valid| *is_valid),
        }
    }

    pub fn method(&self) -> Method {
        match self {
            Decided::Symbolic(_, decision) => decision.method,
            Decided::General(..) => Method::General,
            Decided::Inductive(..) | Decided::Mixed(..) => Method::Inductive,
        }
    }

    fn ran_out_of_time(&self) -> bool {
        use entailment::{Reason::Stopped, Verdict::Unknown};
        matches!(
            self,
            Decided::Symbolic(_, Decision { verdict: Unknown(Stopped(Stop::Time)), .. })
                | Decided::General(_, general::Verdict::Unknown(general::Reason::Stopped(Stop::Time)))
                | Decided::Inductive(_, induction::Verdict::Unknown(induction::Reason::Stopped(Stop::Time)))
        )
    }
}

/// The verdicts on an entailment, or on the directions of an equivalence.
#[derive(Clone, Debug)]
pub struct Answer<'a> {
    pub forward: Decided<'a>,
    /// The other direction of an equivalence, unless the first is invalid.
    pub converse: Option<Decided<'a>>,
    pub is_equivalence: bool,
}

impl<'a> From<Decided<'a>> for Answer<'a> {
    fn from(forward: Decided<'a>) -> Answer<'a> {
        Answer { forward, converse: None, is_equivalence: false }
    }
}

impl<'a> Answer<'a> {
    /// Decides a reading. A hard first direction leaves time for a countermodel of the second.
    pub fn new(reading: &'a Reading, strategy: Strategy, budget: &Budget) -> Answer<'a> {
        let Some(converse) = &reading.converse else {
            return Decided::new(&reading.problem, strategy, budget).into();
        };
        let mut forward = Decided::new(&reading.problem, strategy, &budget.share(0.5));
        let converse = (forward.is_valid() != Some(false)).then(|| Decided::new(converse, strategy, budget));
        if forward.ran_out_of_time()
            && converse.as_ref().is_some_and(|converse| converse.is_valid() != Some(false))
        {
            forward = Decided::new(&reading.problem, strategy, budget);
        }
        Answer { forward, converse, is_equivalence: true }
    }

    /// The verdict of the whole: an invalid direction, else an unknown one, else the first. For an equivalence that is
    /// not valid, it also says which.
    pub fn decisive(&self) -> (&Decided<'a>, Option<Direction>) {
        let rank = |decided: &Decided| decided.is_valid().map_or(1, |is_valid| if is_valid { 2 } else { 0 });
        match &self.converse {
            Some(converse) if rank(converse) < rank(&self.forward) => {
                (converse, Some(Direction::RightToLeft))
            }
            _ => (
                &self.forward,
                (self.is_equivalence && rank(&self.forward) < 2).then_some(Direction::LeftToRight),
            ),
        }
    }

    /// For `valid`, whether the kernel has checked a proof of each direction.
    pub fn checked(&self) -> Option<bool> {
        Some(self.forward.checked()? & self.converse.as_ref().map_or(Some(true), Decided::checked)?)
    }
}
