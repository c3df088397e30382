//! A proof that is under way: its goals, numbered in the order in which steps have made them.
//!
//! Invariant: a goal's number depends on the steps alone, and not on which goals close by themselves.

use std::cell::OnceCell;

use super::notation::{self, Wish};
use crate::budget::{Budget, Stop};
use crate::entailment::induction::{Prover, leaf_prover};
use crate::explain::{Refusal, Subject};
use crate::heap::predicate::{InductiveEntailment, InductiveHeap};
use crate::heap::{Problem, SymbolicHeap};
use crate::kernel::induction::{self as kernel, Goal, Lemma, Proof, Proved, Rule, Statement, System, goals};
use crate::syntax::Style;
use crate::transcript::Wording;

/// A proof with more goals than this is not shown.
const MOST_GOALS: usize = 3000;

pub struct Node {
    pub goal: Goal,
    /// The direction that it belongs to.
    pub half: usize,
    /// The lemma that it belongs to. It may use those before that one, or else all.
    pub lemma: Option<usize>,
    pub parent: Option<usize>,
    pub rule: Option<Rule>,
    pub premises: Vec<usize>,
    is_leaf: OnceCell<bool>,
}

pub struct Work {
    /// One, or the two directions of an equivalence. They have the same predicates.
    pub halves: Vec<InductiveEntailment>,
    pub prover: Prover,
    pub lemmas: Vec<Statement>,
    pub nodes: Vec<Node>,
    /// The steps that have been applied.
    pub steps: Vec<String>,
    /// Why the step after those was not.
    pub misfit: Option<String>,
    pub budget: Budget,
}

fn inductive(problem: &Problem) -> Result<InductiveEntailment, Refusal> {
    let lifted = |heaps: &[SymbolicHeap]| {
        heaps.iter().map(|base| InductiveHeap { base: base.clone(), ..InductiveHeap::default() }).collect()
    };
    match problem {
        Problem::Inductive(entailment) => Ok(entailment.clone()),
        Problem::Symbolic(entailment) => Ok(InductiveEntailment {
            names: entailment.names.clone(),
            width: entailment.width,
            predicates: Default::default(),
            antecedents: lifted(&entailment.antecedents),
            succedents: lifted(&entailment.succedents),
        }),
        Problem::General(_) | Problem::Mixed(_) => {
            Err(Refusal("the rules of induction take only symbolic heaps, and disjunctions of them".into()))
        }
    }
}

impl Work {
    /// Applies the steps, as far as they fit.
    pub fn new(subject: &Subject, steps: &[String]) -> Result<Work, Refusal> {
        let (reading, budget) = (subject.reading()?, subject.budget());
        let halves = [&reading.problem].into_iter().chain(&reading.converse).map(inductive);
        let halves = halves.collect::<Result<Vec<_>, _>>()?;
        let prover = Prover::new(&halves[0], &budget)?;
        let (lemmas, nodes, applied) = Default::default();
        let mut work = Work { halves, prover, lemmas, nodes, steps: applied, misfit: None, budget };
        for half in 0..work.halves.len() {
            for goal in goals(&work.halves[half], work.system(), &work.budget)? {
                work.add(goal, half, None, None);
            }
        }
        for (place, step) in steps.iter().enumerate() {
            let why = match work.take(step) {
                Ok(()) => continue,
                Err(kernel::Refusal::Stopped(stop)) => return Err(stop.into()),
                Err(kernel::Refusal::NoProgress) => "uses the hypothesis where nothing has become smaller",
                Err(kernel::Refusal::Unfinished) => "makes the proof too large to show",
                Err(_) => "does not fit this text",
            };
            work.misfit = Some(format!("Step {} {why}.", place + 1));
            break;
        }
        Ok(work)
    }

    pub fn system(&self) -> &System {
        self.prover.theory().system
    }

    pub fn wording(&self, statement: &Statement) -> Wording {
        Wording::new(&statement.names, self.system(), Style::Unicode)
    }

    fn add(&mut self, goal: Goal, half: usize, lemma: Option<usize>, parent: Option<usize>) -> usize {
        self.nodes.push(Node {
            goal,
            half,
            lemma,
            parent,
            rule: None,
            premises: Vec::new(),
            is_leaf: OnceCell::new(),
        });
        self.nodes.len() - 1
    }

    /// The lemmas that a goal may use.
    pub fn lemmas_at(&self, node: usize) -> &[Statement] {
        &self.lemmas[..self.nodes[node].lemma.unwrap_or(self.lemmas.len())]
    }

    pub fn premises(&self, node: usize, rule: &Rule) -> Result<Vec<Goal>, kernel::Refusal> {
        rule.premises(&self.nodes[node].goal, self.system(), self.lemmas_at(node), &self.budget)
    }

    fn first_use(&self, node: usize, parts: &[usize]) -> Result<Option<Rule>, Stop> {
        let mut rules =
            self.prover.applications(&self.nodes[node].goal, self.lemmas_at(node), &self.budget)?;
        rules.retain(|rule| matches!(rule, Rule::Apply { usage, .. } if usage.parts == parts));
        rules.sort_by_cached_key(|rule| self.premises(node, rule).is_err());
        Ok(rules.into_iter().next())
    }

    /// The step that applies a rule to a goal.
    pub fn step(&self, node: usize, rule: &Rule) -> String {
        let is_first = |parts: &[usize]| matches!(self.first_use(node, parts), Ok(Some(first)) if notation::json(&first) == notation::json(rule));
        format!("{}: {}", node + 1, notation::write(rule, is_first))
    }

    pub fn take(&mut self, step: &str) -> Result<(), kernel::Refusal> {
        use kernel::Refusal::{Malformed, Unfinished};
        self.budget.tick()?;
        if self.nodes.len() >= MOST_GOALS {
            return Err(Unfinished);
        }
        if let Some(statement) = step.trim().strip_prefix("lemma ") {
            let statement = serde_json::from_str(statement).ok();
            let statement: Statement =
                statement.filter(|it: &Statement| it.is_well_formed(self.system())).ok_or(Malformed)?;
            self.add(statement.clone().into(), 0, Some(self.lemmas.len()), None);
            self.lemmas.push(statement);
        } else {
            let (node, line) = match step
                .split_once(':')
                .and_then(|(number, line)| Some((notation::place(number)?, line)))
            {
                Some(numbered) => numbered,
                None => (*self.open()?.first().ok_or(Malformed)?, step),
            };
            let Some(&Node { rule: None, half, lemma, .. }) = self.nodes.get(node) else {
                return Err(Malformed);
            };
            let rule = match notation::read(line).ok_or(Malformed)? {
                Wish::Rule(rule) => rule,
                Wish::Use(parts) => self.first_use(node, &parts)?.ok_or(Malformed)?,
            };
            let premises = self.premises(node, &rule)?.into_iter();
            self.nodes[node].premises =
                premises.map(|goal| self.add(goal, half, lemma, Some(node))).collect();
            self.nodes[node].rule = Some(rule);
        }
        self.steps.push(step.into());
        Ok(())
    }

    /// The goals in preorder, those of the lemmas first.
    pub fn in_order(&self) -> Vec<usize> {
        let mut pending: Vec<usize> =
            (0..self.nodes.len()).filter(|node| self.nodes[*node].parent.is_none()).collect();
        pending.sort_by_key(|node| self.nodes[*node].lemma.is_none());
        pending.reverse();
        std::iter::from_fn(|| {
            let node = pending.pop()?;
            pending.extend(self.nodes[node].premises.iter().rev());
            Some(node)
        })
        .collect()
    }

    /// The rule that has been applied to a goal. Without one it is a leaf, or else open.
    pub fn rule(&self, node: usize) -> Result<&Rule, Stop> {
        let Node { goal, rule, is_leaf, .. } = &self.nodes[node];
        if rule.is_none() && is_leaf.get().is_none() {
            let _ = is_leaf.set(self.prover.is_leaf(goal, &self.budget)?);
        }
        Ok(rule.as_ref().unwrap_or(if is_leaf.get() == Some(&true) { &Rule::Leaf } else { &Rule::Open }))
    }

    pub fn open(&self) -> Result<Vec<usize>, Stop> {
        let open = |node| self.rule(node).map(|rule| matches!(rule, Rule::Open).then_some(node)).transpose();
        self.in_order().into_iter().filter_map(open).collect()
    }

    /// The goal at which the hypothesis at this depth of another goal was assumed.
    pub fn assumed_at(&self, node: usize, depth: usize) -> Option<usize> {
        let ancestors = std::iter::successors(self.nodes[node].parent, |node| self.nodes[*node].parent);
        ancestors.filter(|node| matches!(self.nodes[*node].rule, Some(Rule::Induct { .. }))).nth(depth)
    }

    /// One direction's proof as the kernel takes it.
    pub fn proof(&self, half: usize) -> Result<Proof, Stop> {
        let lemma = |statement: &Statement| Lemma { statement: statement.clone(), steps: Vec::new() };
        let mut proof = Proof { lemmas: self.lemmas.iter().map(lemma).collect(), ..self.prover.blank() };
        for node in self.in_order() {
            match self.nodes[node].lemma {
                Some(place) => proof.lemmas[place].steps.push(self.rule(node)?.clone()),
                None if self.nodes[node].half == half => proof.steps.push(self.rule(node)?.clone()),
                None => {}
            }
        }
        Ok(proof)
    }

    /// Whether the kernel accepts the proof of each direction.
    pub fn is_proved(&self) -> Result<bool, Stop> {
        for (half, entailment) in self.halves.iter().enumerate() {
            let checked = Proved::check(entailment, self.proof(half)?, &leaf_prover, &self.budget);
            if kernel::Refusal::filter(checked)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
