//! What the search contributes: a whole proof, or the next step of one.

use serde::Serialize;
use tsify::Tsify;

use super::notation::json;
use super::work::Work;
use crate::entailment::induction::ROUNDS;
use crate::explain::{Refusal, Subject};
use crate::kernel::induction::{Lemma, Rule, Source};

#[derive(Serialize, Tsify)]
pub struct ProofScript {
    pub steps: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct Hint {
    pub sentence: String,
    pub step: String,
}

/// The steps of a proof of one goal, and the lemmas that they need. Those count on from the proof's own.
fn search(work: &mut Work, node: usize) -> Result<(Vec<Rule>, Vec<Lemma>), Refusal> {
    let lemma = |statement: &_| Lemma { statement: Clone::clone(statement), steps: Vec::new() };
    let mut lemmas: Vec<Lemma> = work.lemmas.iter().map(lemma).collect();
    for round in 0..ROUNDS {
        let budget = &work.budget.share(0.6);
        if let Ok(Some(steps)) = work.prover.prove(&work.nodes[node].goal, &mut lemmas, round, budget) {
            return Ok((steps, lemmas.split_off(work.lemmas.len())));
        }
    }
    Err(Refusal("the search finds no proof of this goal by unfolding and induction".into()))
}

/// Applies the rules of a tree in preorder.
fn follow(work: &mut Work, root: usize, rules: &[Rule]) -> Result<(), Refusal> {
    let mut pending = vec![root];
    for rule in rules {
        let Some(node) = pending.pop().filter(|_| !matches!(rule, Rule::Leaf)) else { continue };
        take(work, &work.step(node, rule))?;
        pending.extend(work.nodes[node].premises.iter().rev());
    }
    Ok(())
}

fn take(work: &mut Work, step: &str) -> Result<(), Refusal> {
    let taken = work.take(step);
    work.budget.check()?;
    taken.map_err(|_| Refusal("the proof is too large to show".into()))
}

/// The steps of the search's own proof.
pub fn found(subject: &Subject) -> Result<ProofScript, Refusal> {
    let mut work = Work::new(subject, &[])?;
    for root in 0..work.nodes.len() {
        let (steps, lemmas) = search(&mut work, root)?;
        for Lemma { statement, steps } in lemmas {
            take(&mut work, &format!("lemma {}", json(&statement)))?;
            let node = work.nodes.len() - 1;
            follow(&mut work, node, &steps)?;
        }
        follow(&mut work, root, &steps)?;
    }
    Ok(ProofScript { steps: work.steps })
}

/// The search's first step at an open goal. A lemma that it needs becomes a goal in its place.
pub fn hint(subject: &Subject, steps: &[String], node: usize) -> Result<Hint, Refusal> {
    let mut work = Work::new(subject, steps)?;
    if !work.open()?.contains(&node) {
        return Err(Refusal("this goal is not open".into()));
    }
    let (mut rules, lemmas) = search(&mut work, node)?;
    let mut rule = rules.swap_remove(0);
    let mut needed = String::new();
    if let Rule::Apply { source, .. } = &mut rule {
        if let Source::Lemma(place) = source {
            *source = Source::Cut(lemmas[*place - work.lemmas.len()].statement.clone());
        }
        if let Source::Cut(statement) = source {
            needed = format!(" That is {}.", work.wording(statement).statement(statement));
        }
    }
    let goal = &work.nodes[node].goal;
    Ok(Hint { sentence: work.wording(goal).rule(&rule, goal) + &needed, step: work.step(node, &rule) })
}
