//! The few facts that clash: a minimal unsatisfiable core.
//!
//! The last fact of the shortest unsatisfiable prefix is in a core of that prefix. It is set aside as known, and the
//! search goes on among the facts before it. A core of `k` among `n` facts takes about `k·log n` questions.

use super::logic::{Logic, Lowered};
use super::pure::Pure;
use crate::budget::{Budget, Stop};
use crate::presburger::{Assignment, Formula};

/// The places, in order, of some `facts` that are unsatisfiable together with `known`, and of which none can be left
/// out. Earlier facts are preferred. `None` if all can hold at once. No variable's number reaches `first_fresh`.
pub fn unsat_core<'a>(
    known: &Pure,
    facts: impl IntoIterator<Item = &'a Pure>,
    first_fresh: u32,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    let logic = &mut Lowered::new(first_fresh, budget);
    let mut known = logic.pure(known)?;
    let mut facts: Vec<Formula> = facts.into_iter().map(|fact| logic.pure(fact)).collect::<Result<_, _>>()?;
    if !clash(logic, known, &facts)? {
        return Ok(None);
    }
    let mut core = Vec::new();
    while !clash(logic, known, &[])? {
        let (mut holds, mut clashes) = (0, facts.len());
        while clashes - holds > 1 {
            let middle = holds.midpoint(clashes);
            *(if clash(logic, known, &facts[..middle])? { &mut clashes } else { &mut holds }) = middle;
        }
        core.insert(0, holds);
        known = logic.and([known, facts[holds]]);
        facts.truncate(holds);
    }
    Ok(Some(core))
}

fn clash(logic: &mut Lowered, known: Formula, facts: &[Formula]) -> Result<bool, Stop> {
    logic.budget().check()?;
    let all = logic.and(facts.iter().copied().chain([known]));
    Ok(logic.satisfy(all, &Assignment::default())?.is_none())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn core_of(facts: &str) -> Option<Vec<usize>> {
        let entailment = crate::syntax::parse_one(&format!("{facts} & emp |- emp")).unwrap();
        let (facts, budget) = (&entailment.antecedents[0].pure, Budget::new(Duration::MAX));
        unsat_core(&Pure::Bool(true), facts, entailment.names.count(), &budget).unwrap()
    }

    #[test]
    fn a_core_is_minimal_and_prefers_earlier_facts() {
        assert_eq!(core_of("a < b & x = 1 & b < c & y < x & c < a"), Some(vec![0, 2, 4]));
        assert_eq!(core_of("a < b & b < a & b = a & x < 0"), Some(vec![0, 1]));
        assert_eq!(core_of("a < b & x < 0"), Some(vec![1]));
        assert_eq!(core_of("a < b & b < c"), None);
    }
}
