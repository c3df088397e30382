//! Deciding entailments. It knows nothing of text or JavaScript.

mod countermodel;
pub mod direct;
mod footprint;
mod goal;
#[cfg(test)]
mod tests;
pub mod translation;
mod verdict;

pub use goal::{Goal, Succedent};
pub use verdict::{Decision, Method, Place, Reason, Strategy, Verdict};

use self::direct::Contents;
use crate::budget::{Budget, Stop};
use crate::heap::{Entailment, State, refutes};

/// What a method says of one goal, before the evaluator has seen it.
enum Outcome {
    Valid,
    Invalid(State),
    Unknown(Reason),
}

/// Decides an entailment, one antecedent at a time. A countermodel has been confirmed by the evaluator.
pub fn decide(entailment: &Entailment, strategy: Strategy, budget: &Budget) -> Decision {
    let first = if strategy.method == Method::Translation { Method::Translation } else { Method::Direct };
    let mut decision = Decision { verdict: Verdict::Valid, method: first };
    for antecedent in 0..entailment.antecedents.len() {
        let mut method = first;
        let verdict = decide_goal(entailment, antecedent, strategy, budget, &mut method)
            .unwrap_or_else(|stop| Verdict::Unknown(Reason::Stopped(stop)));
        match (&verdict, &decision.verdict) {
            (Verdict::Invalid { .. }, _) => return Decision { verdict, method },
            (Verdict::Unknown(_), Verdict::Valid) => decision = Decision { verdict, method },
            (Verdict::Valid, Verdict::Valid) if method != first => decision.method = method,
            _ => {}
        }
    }
    decision
}

/// Sets `method` to the one that was used last.
fn decide_goal(
    entailment: &Entailment,
    antecedent: usize,
    strategy: Strategy,
    budget: &Budget,
    method: &mut Method,
) -> Result<Verdict, Stop> {
    let goal = Goal::new(entailment, antecedent, strategy.frame, budget)?;
    let outcome = if strategy.method == Method::Translation {
        translation::decide(goal, strategy.prune, budget)?
    } else {
        let contents = Contents::new(&goal);
        if strategy.method == Method::Direct || !prefers_translation(&goal, &contents) {
            direct::decide(&goal, contents, budget)?
        } else {
            // P is the complete method here, but it takes n! steps, so with many atoms it goes second.
            let is_large = goal
                .succedents
                .iter()
                .map(|succedent| &succedent.atoms)
                .chain([&goal.atoms])
                .any(|atoms| atoms.len() > FEW_ATOMS);
            match is_large.then(|| direct::decide(&goal, contents, &budget.share(0.3))) {
                Some(Ok(settled @ (Outcome::Valid | Outcome::Invalid(_)))) => settled,
                _ => {
                    *method = Method::Translation;
                    translation::decide(goal, strategy.prune, budget)?
                }
            }
        }
    };
    Ok(match outcome {
        Outcome::Valid => Verdict::Valid,
        Outcome::Unknown(reason) => Verdict::Unknown(reason),
        Outcome::Invalid(state) if refutes(entailment, antecedent, &state, budget)? => {
            Verdict::Invalid { antecedent, state }
        }
        Outcome::Invalid(_) => Verdict::Unknown(Reason::Unconfirmed),
    })
}

/// With at most this many atoms in each symbolic heap, P is quick.
const FEW_ATOMS: usize = 3;

/// Whether P is complete for the goal and the direct method is not. Where both are, the direct one is faster.
fn prefers_translation(goal: &Goal, contents: &Contents) -> bool {
    !contents.is_exact() && goal.existential_sizes().next().is_none()
}

/// The method whose formula stands for the entailment: under [`Method::Auto`], the direct one unless only P is
/// complete for it.
pub fn method_for(entailment: &Entailment, strategy: Strategy, budget: &Budget) -> Result<Method, Stop> {
    if strategy.method != Method::Auto {
        return Ok(strategy.method);
    }
    for antecedent in 0..entailment.antecedents.len() {
        let goal = Goal::new(entailment, antecedent, strategy.frame, budget)?;
        if prefers_translation(&goal, &Contents::new(&goal)) {
            return Ok(Method::Translation);
        }
    }
    Ok(Method::Direct)
}
