//! Tests of the procedures: single cases, and seeded properties.

mod cases;
mod generate;
mod properties;
mod small;

use std::time::Duration;

use super::*;

fn parse(text: &str) -> Entailment {
    crate::syntax::parse_one(text).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

fn ample() -> Budget {
    Budget::new(Duration::from_secs(300))
}

fn by(method: Method) -> Strategy {
    Strategy { method, ..Strategy::default() }
}

/// Whether it is valid, or `None` if it is outside the method's class. Any other `unknown` is a fault.
fn answer(entailment: &Entailment, strategy: Strategy) -> Option<bool> {
    match decide(entailment, strategy, &ample()).verdict {
        Verdict::Valid => Some(true),
        Verdict::Invalid { .. } => Some(false),
        Verdict::Unknown(Reason::SizeCondition(_) | Reason::CellNotSimple(_)) => None,
        Verdict::Unknown(fault) => panic!("{fault:?} by {strategy:?}: {entailment:?}"),
    }
}
