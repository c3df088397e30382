//! One goal in full: its atoms, the hypotheses at hand, its pictures, and if it is open, the steps on offer.

use serde::Serialize;
use tsify::Tsify;

use super::sketch::{Illustration, illustrations};
use super::tree::countermodel;
use super::work::Work;
use crate::explain::assertion::{Figure, Sitter};
use crate::explain::{Refusal, Subject};
use crate::kernel::induction::{self as kernel, Heap, Rule, Source, Statement, Syntax};
use crate::transcript::Wording;

/// Of the steps that apply, only so many are offered.
const MOST_OFFERS: usize = 400;

#[derive(Serialize, Tsify)]
pub struct HeapPieces {
    pub exists: Vec<String>,
    pub facts: Vec<String>,
    pub parts: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct Opening {
    /// What the step does, with formulas between backquotes.
    pub label: String,
    pub step: String,
    /// The atoms that it works on, each by its side and its place. Side 0 is the left, and then come the succedents.
    pub atoms: Vec<(usize, usize)>,
    /// Why the kernel does not allow it.
    #[tsify(optional)]
    pub objection: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Assumption {
    /// The goal at which the induction began.
    pub node: usize,
    pub sentence: String,
    pub is_used: bool,
}

#[derive(Serialize, Tsify)]
pub struct GoalView {
    pub node: usize,
    /// The left side, and then each succedent.
    pub sides: Vec<HeapPieces>,
    /// What has been matched, if anything.
    #[tsify(optional)]
    pub frame: Option<String>,
    /// The rule that has been applied, and the atoms that it has worked on.
    pub rule: String,
    pub touched: Vec<(usize, usize)>,
    /// The lemma that it uses.
    #[tsify(optional)]
    pub lemma: Option<String>,
    pub hypotheses: Vec<Assumption>,
    pub illustrations: Vec<Illustration>,
    pub offers: Vec<Opening>,
    #[tsify(optional)]
    pub countermodel: Option<Figure>,
}

fn atoms(rule: &Rule) -> Vec<(usize, usize)> {
    match rule {
        Rule::Unfold { part } | Rule::Induct { part } => vec![(0, *part)],
        Rule::Fold { succedent, part, .. } => vec![(succedent + 1, *part)],
        Rule::Match { succedent, left, right } => vec![(0, *left), (succedent + 1, *right)],
        Rule::Apply { usage, .. } => usage.parts.iter().map(|part| (0, *part)).collect(),
        _ => Vec::new(),
    }
}

/// An offer says what it leads to, where its atoms do not.
fn label(work: &Work, node: usize, rule: &Rule, wording: &Wording) -> String {
    let goal = &work.nodes[node].goal;
    let shown =
        |heap: &Heap, names: &_| Wording::new(names, work.system(), crate::syntax::Style::Unicode).heap(heap);
    let mut names = (*goal.names).clone();
    match rule {
        Rule::Unfold { .. } => "Unfold it".into(),
        Rule::Induct { .. } => "Start an induction on it".into(),
        Rule::Fold { case: None, .. } => "Keep all of its cases, as succedents".into(),
        Rule::Fold { succedent, part, case: Some(case) } => {
            let folded = work.system().unfold(&goal.right[*succedent].parts[*part], *case, &mut names);
            format!("Fold it from `{}`", shown(&folded.unwrap_or_default(), &names))
        }
        Rule::Apply { source, usage } => {
            let statement: &Statement = match source {
                Source::Hypothesis(depth) => &goal.hypotheses[goal.hypotheses.len() - 1 - depth].statement,
                Source::Lemma(place) => &work.lemmas[*place],
                Source::Cut(statement) => statement,
            };
            let mut binding = kernel::renaming(&statement.binders(), &statement.names, &mut names);
            binding.extend(usage.values.iter().cloned());
            let gains: Vec<String> =
                statement.right.iter().map(|right| shown(&right.bound(&binding), &names)).collect();
            let gains = if gains.is_empty() { "false".into() } else { gains.join(" ∨ ") };
            format!("{}, to get `{gains}`", wording.rule(rule, goal).trim_end_matches('.'))
        }
        _ => wording.rule(rule, goal).trim_end_matches('.').into(),
    }
}

fn offers(work: &Work, node: usize, wording: &Wording) -> Result<Vec<Opening>, Refusal> {
    let mut offers = Vec::new();
    let rules = work.prover.offers(&work.nodes[node].goal, work.lemmas_at(node), &work.budget)?;
    for rule in rules.iter().take(MOST_OFFERS) {
        let objection = match work.premises(node, rule) {
            Ok(_) => None,
            Err(kernel::Refusal::NoProgress) => {
                Some("Nothing has become smaller yet, so that would be circular.".into())
            }
            Err(kernel::Refusal::Stopped(stop)) => return Err(stop.into()),
            Err(_) => continue,
        };
        offers.push(Opening {
            label: label(work, node, rule, wording),
            step: work.step(node, rule),
            atoms: atoms(rule),
            objection,
        });
    }
    Ok(offers)
}

pub fn goal(subject: &Subject, steps: &[String], node: usize) -> Result<GoalView, Refusal> {
    let work = &Work::new(subject, steps)?;
    let goal = &work.nodes.get(node).ok_or_else(|| Refusal("the proof has no such goal".into()))?.goal;
    let (rule, wording) = (work.rule(node)?, &work.wording(goal));
    let pieces = |heap: &Heap| HeapPieces {
        exists: heap.exists.iter().map(|var| wording.printer().name(*var)).collect(),
        facts: heap.facts.iter().map(|fact| wording.conjunct(fact)).collect(),
        parts: heap.parts.chunks(1).map(|part| wording.parts(part)).collect(),
    };
    let stated = |statement: &Statement| work.wording(statement).statement(statement);
    let hypotheses = goal.hypotheses.iter().rev().enumerate().filter_map(|(depth, hypothesis)| {
        let is_used = matches!(rule, Rule::Apply { source: Source::Hypothesis(used), .. } if *used == depth);
        Some(Assumption {
            node: work.assumed_at(node, depth)?,
            sentence: stated(&hypothesis.statement),
            is_used,
        })
    });
    let is_open = matches!(rule, Rule::Open);
    let figure = |model| {
        let sitter =
            Sitter { system: work.system(), names: &goal.names, model: &model, budget: &work.budget };
        let shown = Statement { frame: Vec::new(), ..goal.statement.clone() };
        sitter.figure(&shown.free_variables(), std::slice::from_ref(&goal.left), &goal.right)
    };
    Ok(GoalView {
        node,
        sides: [&goal.left].into_iter().chain(&goal.right).map(pieces).collect(),
        frame: (!goal.frame.is_empty()).then(|| wording.parts(&goal.frame)),
        rule: wording.rule(rule, goal),
        touched: atoms(rule),
        lemma: if let Rule::Apply { source: Source::Lemma(place), .. } = rule {
            Some(stated(&work.lemmas[*place]))
        } else {
            None
        },
        hypotheses: hypotheses.collect(),
        illustrations: illustrations(work, node, rule),
        offers: if is_open { offers(work, node, wording)? } else { Vec::new() },
        countermodel: is_open.then(|| countermodel(work, node)).flatten().map(figure),
    })
}
