//! Two ways to questions that have a procedure, from a sequent in which predicates stand under other connectives.
//! If the questions are valid, so is the sequent. It may be valid though they are not.

use super::connectives::{conjuncts, disjuncts};
use super::formula::{Fact, Heap, Part, Syntax};
use super::system::System;
use crate::heap::predicate::{InductiveEntailment, Predicate};
use crate::heap::{Assertion, Pure, Sequent};

/// No more entailments than this are made, and none has more antecedents.
const MOST: usize = 64;

/// Takes the right side apart, moving to the left what an implication or a wand assumes. Of the left's conjuncts it keeps
/// the facts, and one that speaks of cells.
pub fn entailments(sequent: &Sequent, system: &System) -> Option<Vec<InductiveEntailment>> {
    let [antecedent, succedent] =
        [&sequent.antecedent, &sequent.succedent].map(|side| system.with_calls(side, &sequent.variables));
    let definitions = Heap::pure(Vec::new(), sequent.definitions.iter().cloned().map(Fact::Number).collect());
    let mut goals = Vec::new();
    introduce(assume(vec![definitions], &antecedent)?, &succedent, &mut goals)?;
    let predicates: std::sync::Arc<[Predicate]> =
        sequent.predicates.iter().cloned().chain([Predicate::any()]).collect();
    let written =
        |heaps: Vec<Heap>| heaps.iter().map(|heap| heap.written(sequent.predicates.len())).collect();
    let entailment = |(left, right)| InductiveEntailment {
        names: sequent.names.clone(),
        width: sequent.width,
        predicates: predicates.clone(),
        antecedents: written(left),
        succedents: written(right),
    };
    Some(goals.into_iter().map(entailment).collect())
}

fn pairs(left: &[Heap], others: &[Heap], join: impl Fn(Heap, Heap) -> Heap) -> Option<Vec<Heap>> {
    let joined = left.iter().flat_map(|one| others.iter().map(|other| join(one.clone(), other.clone())));
    (left.len() * others.len() <= MOST).then(|| joined.collect())
}

/// What follows from `left ∧ assertion`.
fn assume(left: Vec<Heap>, assertion: &Assertion) -> Option<Vec<Heap>> {
    conjuncts(assertion).iter().try_fold(left, |left, others| {
        pairs(&left, others, |one, other| {
            let (mut kept, rest) = if one.parts == [Part::ANY] { (other, one) } else { (one, other) };
            kept.join(Heap { parts: Vec::new(), ..rest });
            kept
        })
    })
}

fn introduce(left: Vec<Heap>, right: &Assertion, goals: &mut Vec<(Vec<Heap>, Vec<Heap>)>) -> Option<()> {
    match (disjuncts(right), right) {
        (Some(right), _) => goals.push((left, right)),
        (_, Assertion::And(parts)) => {
            parts.iter().try_for_each(|part| introduce(left.clone(), part, goals))?
        }
        (_, Assertion::Or(parts)) => {
            goals.push((left, parts.iter().filter_map(disjuncts).flatten().collect()))
        }
        (_, Assertion::Forall(_, body)) => introduce(left, body, goals)?,
        (_, Assertion::Not(body)) => {
            introduce(assume(left, body)?, &Assertion::Pure(Pure::Bool(false)), goals)?
        }
        (_, Assertion::Implies(premise, conclusion)) => introduce(assume(left, premise)?, conclusion, goals)?,
        (_, Assertion::Iff(one, other)) => {
            introduce(assume(left.clone(), one)?, other, goals)?;
            introduce(assume(left, other)?, one, goals)?
        }
        (_, Assertion::Wand(added, conclusion)) => {
            let star = |mut one: Heap, other| {
                one.join(other);
                one
            };
            introduce(pairs(&left, &disjuncts(added)?, star)?, conclusion, goals)?
        }
        _ => return None,
    }
    (goals.len() <= MOST).then_some(())
}

/// The sequent as a law: each call and each fact about sequences is an assertion variable, after the sequent's own. This
/// also gives what they stand for. None of them may mention a bound variable.
pub fn law(sequent: &Sequent) -> Option<(Sequent, Vec<Assertion>)> {
    fn hide(assertion: &mut Assertion, first: usize, hidden: &mut Vec<Assertion>) {
        if !matches!(assertion, Assertion::Call(_) | Assertion::Sequences(_)) {
            return assertion.operands_mut().into_iter().for_each(|part| hide(part, first, hidden));
        }
        let place = hidden.iter().position(|other| other == assertion).unwrap_or(hidden.len());
        let old = std::mem::replace(assertion, Assertion::Variable(first + place));
        hidden.extend((place == hidden.len()).then_some(old));
    }
    let (mut law, mut hidden) = (sequent.clone(), Vec::new());
    let binders = [law.antecedent.binders(), law.succedent.binders()].concat();
    [&mut law.antecedent, &mut law.succedent]
        .into_iter()
        .for_each(|side| hide(side, sequent.variables.len(), &mut hidden));
    law.variables.extend((0..hidden.len()).map(|place| format!("call{place}")));
    let is_bound = |hidden: &Assertion| match hidden {
        Assertion::Call(call) => call.mentions(|var| binders.contains(&var)),
        Assertion::Sequences(fact) => fact.mentions(|var| binders.contains(&var)),
        _ => false,
    };
    (hidden.len() <= MOST && !hidden.iter().any(is_bound)).then_some((law, hidden))
}
