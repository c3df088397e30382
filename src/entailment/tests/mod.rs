//! Tests of the procedures: single cases, and seeded properties.

mod cases;
mod counting;
mod elimination;
mod families;
pub mod generate;
mod properties;
mod remainders;
mod semantics;
mod short_cuts;
pub mod small;

use std::time::Duration;

pub use self::families::Families;
pub use self::generate::Generator;
use super::*;
use crate::budget::{Budget, Stop};
use crate::heap::Entailment;
use crate::kernel::Refuted;

pub fn parse(text: &str) -> Entailment {
    crate::syntax::parse_one(text).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

pub fn ample() -> Budget {
    Budget::new(Duration::from_secs(300))
}

fn by(method: Method) -> Strategy {
    Strategy { method, ..Strategy::default() }
}

/// Asserts the verdict, and that it takes at most this much work.
fn assert_decided(is_valid: bool, text: &str, work: u64) {
    match decide(&parse(text), Strategy::default(), &ample().for_work(work)).verdict {
        Verdict::Valid(proof) => assert!(is_valid && proof.is_checked(), "{text}"),
        Verdict::Invalid(_) => assert!(!is_valid, "{text}"),
        Verdict::Unknown(reason) => panic!("{reason:?}: {text}"),
    }
}

/// Whether it is valid, or `None` if it is outside the method's class. Any other `unknown` is a fault.
fn answer(entailment: &Entailment, strategy: Strategy) -> Option<bool> {
    match decide(entailment, strategy, &ample()).verdict {
        Verdict::Valid(proved) => {
            assert!(proved.is_checked(), "unchecked by {strategy:?}: {entailment:?}");
            Some(true)
        }
        Verdict::Invalid { .. } => Some(false),
        Verdict::Unknown(Reason::SizeCondition(_) | Reason::CellNotSimple(_)) => None,
        Verdict::Unknown(fault) => panic!("{fault:?} by {strategy:?}: {entailment:?}"),
    }
}
