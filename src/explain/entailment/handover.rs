//! Which method gives the page's verdict under Automatic.
//!
//! The page shows the steps of P, so P decides wherever it can. The fastest complete method takes over where P proves
//! nothing, or has used up its allowance of time before its proof is checked, and the reader is told why.

use crate::budget::{Budget, Stop};
use crate::entailment::{Decision, Goal, Method, Reason, Strategy, Verdict, decide, method_for};
use crate::explain::{ChosenMethod, Subject};
use crate::heap::Entailment;
use crate::transcript::Query;

/// How long P has, unless the subject says otherwise.
const ALLOWANCE_SECONDS: f64 = 0.2;

/// What P may do before another method has its turn.
enum Turn {
    /// The subject names its method, or has no use for P.
    None,
    ProvesNothing,
    Seconds(f64),
}

impl Turn {
    fn of(subject: &Subject, entailment: &Entailment, budget: &Budget) -> Turn {
        let seconds = subject.allowance.unwrap_or(ALLOWANCE_SECONDS).min(subject.seconds / 2.0);
        let is_outside = |goal: Goal| goal.existential_sizes().next().is_some();
        if subject.method != ChosenMethod::Auto || seconds <= 0.0 {
            Turn::None
        } else if !entailment.antecedents.is_empty()
            && Goal::new(entailment, 0, false, budget).is_ok_and(is_outside)
        {
            Turn::ProvesNothing
        } else {
            Turn::Seconds(seconds)
        }
    }

    /// Why the verdict is not P's, as a clause.
    fn excuse(&self, stop: Stop) -> Option<String> {
        match (self, stop) {
            (Turn::None, _) => None,
            (Turn::ProvesNothing, _) => {
                Some("P proves nothing here, as the size condition is not met".into())
            }
            (Turn::Seconds(_), Stop::Memory) => Some("P needed too much memory".into()),
            (Turn::Seconds(seconds), Stop::Time) => {
                Some(format!("P was not done after {}\u{a0}ms", (seconds * 1000.0).round() as u64))
            }
        }
    }
}

fn by_translation(subject: &Subject) -> Strategy {
    Strategy { method: Method::Translation, ..subject.strategy() }
}

/// The embedded solver's decision, and why it is not P's, if P has had to hand it over.
pub fn decision(subject: &Subject, entailment: &Entailment) -> (Decision, Option<String>) {
    let budget = subject.budget();
    let (turn, mut stop) = (Turn::of(subject, entailment, &budget), Stop::Time);
    let mut unchecked = None;
    if let Turn::Seconds(seconds) = turn {
        let decision = decide(entailment, by_translation(subject), &subject.budget_within(seconds));
        match &decision.verdict {
            Verdict::Unknown(Reason::Stopped(stopped)) => stop = *stopped,
            Verdict::Valid(proved) if !proved.is_checked() => unchecked = Some(decision),
            _ => return (decision, None),
        }
    }
    let decision = match (decide(entailment, subject.strategy(), &budget), unchecked) {
        (Decision { verdict: Verdict::Unknown(_), .. }, Some(unchecked)) => unchecked,
        (decision, _) => decision,
    };
    let excuse = turn.excuse(stop).filter(|_| decision.method != Method::Translation);
    (decision, excuse)
}

/// The first question for another solver.
pub struct Opening {
    pub query: Query,
    /// If the question is P's and the direct method can take over: how many seconds the solver has for it.
    pub allowance: Option<f64>,
    /// Why the verdict is not P's, should it be the direct method's.
    pub excuse: Option<String>,
}

pub fn opening(subject: &Subject, entailment: &Entailment) -> Result<Opening, Stop> {
    let budget = subject.budget();
    let (turn, mut stop) = (Turn::of(subject, entailment, &budget), Stop::Time);
    if let Turn::Seconds(seconds) = turn
        && method_for(entailment, subject.strategy(), &budget)? != Method::Translation
    {
        match Query::new(entailment, by_translation(subject), &subject.budget_within(seconds)) {
            Ok(query) => return Ok(Opening { query, allowance: Some(seconds), excuse: turn.excuse(stop) }),
            Err(stopped) => stop = stopped,
        }
    }
    let query = Query::new(entailment, subject.strategy(), &budget)?;
    let excuse = turn.excuse(stop).filter(|_| query.method != Method::Translation);
    Ok(Opening { query, allowance: None, excuse })
}
