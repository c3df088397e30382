//! Takes turns between the search for a countermodel and the search for a proof, each with more effort than before,
//! and takes what they find to the kernel.

use super::fragments::settle;
use super::leaves::{holds, leaf_prover};
use super::lemmas::Lemmas;
use super::library::Library;
use super::offers::{applications, offers};
use super::refute::{Effort, Refuter, Trial};
use super::search::search;
use super::synonyms::without_synonyms;
use super::verdict::{Evidence, Reason, Verdict};
use crate::budget::{Budget, Stop};
use crate::heap::Term;
use crate::heap::predicate::{Body, InductiveEntailment};
use crate::kernel::induction::{
    Goal, Lemma, Model, Part, Proof, Proved, Refusal, Refuted, Rule, Statement, System, Theory, goals,
};

/// The rounds after which the search gives up. Each takes several times as long as the one before, and the first
/// settles most of what courses set.
pub const ROUNDS: usize = 6;

/// The shares of the time that is left which each search may take in one round.
const REFUTING_SHARE: f64 = 0.3;
const PROVING_SHARE: f64 = 0.7;

/// What the search for a countermodel may take in the first round.
const REFUTING_WORK: u64 = 500_000;

/// The work that a second proof, which is only to be shown, may take.
const QUICK_WORK: u64 = 100_000_000;

/// The searches over one set of definitions. It keeps what it has worked out and proved from one question to the next.
pub struct Prover {
    library: Library,
    lemmas: Lemmas,
}

pub fn decide(entailment: &InductiveEntailment, budget: &Budget) -> Verdict {
    let verdict = || match settle(entailment, budget)? {
        Some(verdict) => Ok(verdict),
        None => Prover::new(entailment, budget)?.take_turns(entailment, ROUNDS, budget),
    };
    verdict().unwrap_or_else(|stop: Stop| stop.into())
}

/// A proof by induction of an entailment for which there is `evidence`: that one, or one that is quickly found.
pub fn by_induction(
    entailment: &InductiveEntailment,
    evidence: &Evidence,
    budget: &Budget,
) -> Option<Proved> {
    if let Evidence::Induction(proved) = evidence {
        return Some(proved.clone());
    }
    let budget = &budget.share(0.5).for_work(QUICK_WORK);
    match Prover::new(entailment, budget).ok()?.take_turns(entailment, ROUNDS, budget) {
        Ok(Verdict::Valid(Evidence::Induction(proved))) => Some(proved),
        _ => None,
    }
}

impl Prover {
    /// For all entailments with the predicates and the width of this one.
    pub fn new(entailment: &InductiveEntailment, budget: &Budget) -> Result<Prover, Stop> {
        Ok(Prover {
            library: Library::new(System::new(entailment, budget)?, budget)?,
            lemmas: Lemmas::default(),
        })
    }

    pub fn theory(&self) -> Theory<'_> {
        self.library.theory()
    }

    /// A proof with no step yet, and the summaries that this prover's leaves rely on.
    pub fn blank(&self) -> Proof {
        Proof { summaries: self.library.summaries.clone(), ..Proof::default() }
    }

    /// Whether [`Rule::Leaf`] closes the goal.
    pub fn is_leaf(&self, goal: &Statement, budget: &Budget) -> Result<bool, Stop> {
        holds(goal, self.theory(), budget)
    }

    /// The address at which a part starts, if it has one.
    pub fn root<'a>(&'a self, part: &'a Part) -> Option<&'a Term> {
        self.library.profiles.roots(part).next()
    }

    /// The rules that apply to a goal, or would if something had become smaller.
    pub fn offers(&self, goal: &Goal, lemmas: &[Statement], budget: &Budget) -> Result<Vec<Rule>, Stop> {
        offers(&self.library, goal, lemmas, budget)
    }

    /// Those of the offers that use a hypothesis or a lemma.
    pub fn applications(
        &self,
        goal: &Goal,
        lemmas: &[Statement],
        budget: &Budget,
    ) -> Result<Vec<Rule>, Stop> {
        applications(&self.library, goal, lemmas, budget)
    }

    /// The steps of a proof of one goal, in this round. The lemmas that they need are appended to `lemmas`.
    pub fn prove(
        &mut self,
        goal: &Goal,
        lemmas: &mut Vec<Lemma>,
        round: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Rule>>, Stop> {
        let mut steps = self.search(goal, round, budget)?;
        steps.iter_mut().for_each(|steps| self.lemmas.export(steps, lemmas));
        Ok(steps)
    }

    pub fn decide(&mut self, entailment: &InductiveEntailment, rounds: usize, budget: &Budget) -> Verdict {
        let settled = settle(entailment, budget).transpose();
        settled.unwrap_or_else(|| self.take_turns(entailment, rounds, budget)).unwrap_or_else(Verdict::from)
    }

    fn take_turns(
        &mut self,
        entailment: &InductiveEntailment,
        rounds: usize,
        budget: &Budget,
    ) -> Result<Verdict, Stop> {
        let goals = goals(entailment, &self.library.system, budget)?;
        let (mut trees, mut stopped) = (vec![None; goals.len()], None);
        for round in 0..rounds {
            for (antecedent, tree) in trees.iter_mut().enumerate().filter(|(_, tree)| tree.is_none()) {
                let statement = Statement::of(entailment, antecedent, &self.library.system);
                match self.refute(&statement, round, &budget.share(REFUTING_SHARE)) {
                    Ok(Some(model)) => {
                        let refuted = Refuted::confirm(entailment, antecedent, model, budget)?;
                        return Ok(refuted.map_or(Verdict::Unknown(Reason::Fault), Verdict::Invalid));
                    }
                    outcome => stopped = outcome.err().or(stopped),
                }
                match self.search(&goals[antecedent], round, &budget.share(PROVING_SHARE)) {
                    Ok(steps) => *tree = steps,
                    Err(stop) => stopped = Some(stop),
                }
                budget.check()?;
            }
            if trees.iter().all(Option::is_some) {
                let mut proof =
                    Proof { steps: trees.into_iter().flatten().flatten().collect(), ..self.blank() };
                self.lemmas.export(&mut proof.steps, &mut proof.lemmas);
                let proved = Refusal::filter(Proved::check(entailment, proof, &leaf_prover, budget))?;
                return Ok(proved
                    .map(Evidence::Induction)
                    .map_or(Verdict::Unknown(Reason::Fault), Verdict::Valid));
            }
        }
        Ok(Verdict::Unknown(stopped.map_or(Reason::NotFound, Reason::Stopped)))
    }

    /// An induction goes better with the synonyms replaced, and any other proof is plainer with them as they are written.
    fn search(&mut self, goal: &Goal, round: usize, budget: &Budget) -> Result<Option<Vec<Rule>>, Stop> {
        let (first, plain) = match goal.hypotheses.is_empty() {
            true => without_synonyms(goal.clone(), &self.library.system, budget)?,
            false => (Vec::new(), goal.clone()),
        };
        let mut search =
            |goal, budget: &Budget| search(goal, &self.library, &mut self.lemmas, round + 1, budget);
        if first.is_empty() {
            return search(goal, budget);
        }
        let replaced = search(&plain, &budget.share(0.5)).map(|rest| Some([first, rest?].concat()));
        let is_inductive = |rule: &Rule| matches!(rule, Rule::Induct { .. } | Rule::Apply { .. });
        if matches!(&replaced, Ok(Some(steps)) if steps.iter().any(is_inductive)) {
            return replaced;
        }
        match (search(goal, budget), replaced) {
            (Ok(Some(steps)), Ok(Some(other))) if steps.iter().any(is_inductive) => Ok(Some(other)),
            (Ok(Some(steps)), _) | (_, Ok(Some(steps))) => Ok(Some(steps)),
            (written, replaced) => written.and(replaced),
        }
    }

    /// A state in which a statement fails, if the effort of this round finds one. It has the cells of the left side only.
    pub fn refute(
        &self,
        statement: &Statement,
        round: usize,
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        let library = &self.library;
        let predicates = library.system.predicates.iter().enumerate();
        let unknown: Vec<usize> =
            predicates.filter(|(_, p)| matches!(p.body, Body::Unknown)).map(|(place, _)| place).collect();
        let mut cells: Vec<&[usize]> = [&[][..]].into_iter().chain(unknown.chunks(1)).collect();
        cells.extend((unknown.len() > 1).then_some(&unknown[..]));
        let scale = 1 << (3 * round).min(24);
        let effort = Effort {
            unfoldings: 12 * scale,
            steps: 400 * scale,
            models: 8 << round.min(16),
            work: REFUTING_WORK * scale as u64,
        };
        for cells in cells {
            let assertions = cells.iter().copied().collect();
            let system = &library.system.with(&assertions);
            let refuter = Refuter {
                system,
                sizes: &system.least_sizes(budget)?,
                summaries: &library.summaries,
                budget,
            };
            if let Trial::Refuted(counterexample) = refuter.trial(statement, effort)? {
                return Ok(Some(Model { assertions, ..counterexample.model() }));
            }
        }
        Ok(None)
    }
}
