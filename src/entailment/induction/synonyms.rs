//! Predicates that are only other names for a call, as `list(s, x)` is for `lseg(s, x, nil)`.

use crate::budget::{Budget, Stop};
use crate::kernel::induction::{Definition, Goal, Heap, Kind, Part, Refusal, Rule, System};

/// At most so many calls of a goal are replaced.
const MOST_REPLACED: usize = 64;

/// The one call that a predicate stands for, if it is a synonym.
pub fn synonym(definition: &Definition) -> Option<&Part> {
    let [Heap { facts, parts, .. }] = definition.cases.as_deref()? else { return None };
    let [only @ Part { kind: Kind::Call(_), .. }] = &parts[..] else { return None };
    facts.is_empty().then_some(only)
}

/// The goal with each synonym replaced by what it stands for, and the steps that lead there.
pub fn without_synonyms(mut goal: Goal, system: &System, budget: &Budget) -> Result<(Vec<Rule>, Goal), Stop> {
    let is_synonym = |part: &Part| system.definition(part.kind).and_then(synonym).is_some();
    let mut steps = Vec::new();
    while steps.len() < MOST_REPLACED {
        let on_the_right = goal.right.iter().enumerate().find_map(|(succedent, right)| {
            Some(Rule::Fold { succedent, part: right.parts.iter().position(is_synonym)?, case: None })
        });
        let on_the_left = goal.left.parts.iter().position(is_synonym).map(|part| Rule::Unfold { part });
        let Some(rule) = on_the_left.or(on_the_right) else { break };
        let premises = Refusal::filter(rule.premises(&goal, system, &[], budget))?;
        let Some(premise) = premises.into_iter().flatten().next() else { break };
        goal = premise;
        steps.push(rule);
    }
    Ok((steps, goal))
}
