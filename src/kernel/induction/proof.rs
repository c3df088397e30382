//! A proof by induction as plain data, and its check.

use serde::{Deserialize, Serialize};

use super::goal::{Goal, Statement};
use super::leaf::{Summary, Theory};
use super::rules::{Refusal, Rule, require};
use super::system::System;
use crate::budget::{Budget, Stop};
use crate::heap::Entailment;
use crate::heap::predicate::InductiveEntailment;
use crate::kernel::{self, Check, Instance, Layout, Ledger};
use crate::presburger::Assignment;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lemma {
    pub statement: Statement,
    pub steps: Vec<Rule>,
}

/// A list of steps is a tree in preorder: each rule is followed by the steps for its premises, one after another.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Proof {
    /// One for each predicate, or for the first few.
    pub summaries: Vec<Summary>,
    /// Each may use those before it.
    pub lemmas: Vec<Lemma>,
    /// The trees of the antecedents, one after another.
    pub steps: Vec<Rule>,
}

/// A step of a proof, with the goal that it is applied to.
pub struct Node<'a> {
    /// The lemma that it belongs to, if any.
    pub lemma: Option<usize>,
    pub goal: &'a Goal,
    pub rule: &'a Rule,
    pub premises: &'a [Goal],
}

/// Proposes a proof for a leaf that compares cells. It is not trusted.
pub type LeafProver<'a> = &'a dyn Fn(&Entailment, &Budget) -> Result<Option<kernel::Proof>, Stop>;

/// The goal of each antecedent.
pub fn goals(entailment: &InductiveEntailment, system: &System, budget: &Budget) -> Result<Vec<Goal>, Stop> {
    let goal = |antecedent| {
        let mut statement = Statement::of(entailment, antecedent, system);
        statement.simplify(budget).map(|()| statement.into())
    };
    (0..entailment.antecedents.len()).map(goal).collect()
}

impl Proof {
    /// Applies every rule, and shows each step to `visit`. Where the steps end early, the rule is [`Rule::Open`].
    pub fn replay(
        &self,
        entailment: &InductiveEntailment,
        system: &System,
        budget: &Budget,
        visit: &mut dyn FnMut(Node) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut walk = |lemma, roots: Vec<Goal>, steps: &[Rule], proved: &[Statement]| {
            let mut open: Vec<Goal> = roots.into_iter().rev().collect();
            let mut steps = steps.iter();
            while let Some(goal) = open.pop() {
                budget.tick()?;
                let rule = steps.next().unwrap_or(&Rule::Open);
                let premises = rule.premises(&goal, system, proved, budget)?;
                visit(Node { lemma, goal: &goal, rule, premises: &premises })?;
                open.extend(premises.into_iter().rev());
            }
            require(steps.next().is_none())
        };
        let mut proved = Vec::new();
        for (place, Lemma { statement, steps }) in self.lemmas.iter().enumerate() {
            require(statement.is_well_formed(system))?;
            walk(Some(place), vec![statement.clone().into()], steps, &proved)?;
            proved.push(statement.clone());
        }
        walk(None, goals(entailment, system, budget)?, &self.steps, &proved)
    }

    /// Shows `visit` every entailment without predicates that the proof rests on.
    pub fn leaves(
        &self,
        entailment: &InductiveEntailment,
        budget: &Budget,
        visit: &mut dyn FnMut(Entailment) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let system = &System::new(entailment, budget)?;
        let theory = Theory { system, summaries: &self.summaries };
        let obligations = (0..self.summaries.len()).map(|predicate| theory.obligations(predicate));
        for obligation in obligations.collect::<Result<Vec<_>, _>>()?.iter().flatten() {
            visit(theory.leaf(obligation, budget)?)?;
        }
        self.replay(entailment, system, budget, &mut |node| match node.rule {
            Rule::Open => Err(Refusal::Unfinished),
            Rule::Leaf => visit(theory.leaf(node.goal, budget)?),
            _ => Ok(()),
        })
    }
}

/// That an entailment with predicates is valid.
#[derive(Clone, Debug)]
pub struct Proved(Proof);

impl Proved {
    pub fn check(
        entailment: &InductiveEntailment,
        proof: Proof,
        prover: LeafProver,
        budget: &Budget,
    ) -> Result<Proved, Refusal> {
        let mut check = |leaf| prove_leaf(&leaf, prover, budget)?.map(drop).ok_or(Refusal::Unproved);
        proof.leaves(entailment, budget, &mut check)?;
        Ok(Proved(proof))
    }

    pub fn proof(&self) -> &Proof {
        &self.0
    }
}

/// The evidence for a leaf, if it has any. Where no cells are compared, its succedents are the instances.
pub fn prove_leaf(
    leaf: &Entailment,
    prover: LeafProver,
    budget: &Budget,
) -> Result<Option<kernel::Proved>, Stop> {
    let proof = if leaf.antecedents[0].spatial.is_some() {
        let Some(proof) = prover(leaf, budget)? else { return Ok(None) };
        proof
    } else {
        let instance = |succedent| Instance { succedent, witnesses: Vec::new(), layout: Layout::default() };
        kernel::Proof { instances: (0..leaf.succedents.len()).map(instance).collect(), ..Default::default() }
    };
    let mut ledger = Ledger::new(leaf);
    let check = ledger.check(0, proof, &Assignment::default(), budget)?;
    Ok(ledger.close().filter(|_| matches!(check, Check::Confirmed)))
}
