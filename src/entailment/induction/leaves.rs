//! Whether a goal is a leaf, asked as cheaply as its shape allows.

use super::context::{Context, Weight};
use crate::budget::{Budget, Stop};
use crate::entailment::decision::decide;
use crate::entailment::verdict::{Strategy, Verdict};
use crate::heap::Entailment;
use crate::kernel::Proof;
use crate::kernel::induction::{Kind, Part, Statement, Theory, atoms, prove_leaf};

/// Proposes a proof for a leaf that compares cells.
pub fn leaf_prover(leaf: &Entailment, budget: &Budget) -> Result<Option<Proof>, Stop> {
    let verdict = decide(leaf, Strategy::default(), budget).verdict;
    budget.check()?;
    let Verdict::Valid(proved) = verdict else { return Ok(None) };
    Ok(proved.proofs().map(|proofs| proofs[0].clone()))
}

/// Whether the kernel accepts the goal as a leaf.
pub fn holds(goal: &Statement, theory: Theory, budget: &Budget) -> Result<bool, Stop> {
    Ok(prove_leaf(&theory.leaf(goal, budget)?, &leaf_prover, budget)?.is_some())
}

/// As [`holds`], but it leaves single cells to the steps that match them.
pub fn is_leaf(
    goal: &Statement,
    theory: Theory,
    context: &mut Context,
    budget: &Budget,
) -> Result<bool, Stop> {
    let has_array = |parts: &[Part]| parts.iter().any(|part| part.kind == Kind::Array);
    let mut is_candidate = false;
    for right in &goal.right {
        let is_pure = right.parts.iter().all(|part| part.kind == Kind::Any)
            && (goal.left.parts.is_empty() || !right.parts.is_empty());
        if is_pure && right.exists.is_empty() && matches!(context.weigh(&right.facts)?, Weight::Implied) {
            return Ok(true);
        }
        let is_hard = goal.right.len() > 1 || has_array(&goal.left.parts) || has_array(&right.parts);
        is_candidate |= is_pure && (is_hard || !right.exists.is_empty())
            || is_hard && atoms(&goal.left.parts).is_some() && atoms(&right.parts).is_some();
    }
    Ok(is_candidate && holds(goal, theory, budget)?)
}
