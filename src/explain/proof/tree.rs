//! The goals of a proof as rows, and where the whole stands.

use serde::Serialize;
use tsify::Tsify;

use super::work::Work;
use crate::budget::Stop;
use crate::explain::words::clipped;
use crate::explain::{Refusal, Subject, latex};
use crate::kernel::induction::{Model, Rule, Source, Truth};
use crate::syntax::Style;
use crate::transcript::{self, summaries};

/// The work that the search for a countermodel of one open goal may take.
const REFUTING_WORK: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Open,
    /// Of the whole proof, this says that the kernel has checked it.
    Proved,
    /// An open goal has a countermodel.
    False,
}

#[derive(Serialize, Tsify)]
pub struct ProofRow {
    /// The goal's number, from 0.
    pub node: usize,
    #[tsify(optional)]
    pub parent: Option<usize>,
    /// The number of case distinctions that it stands in.
    pub depth: usize,
    /// For a root or a case, which it is.
    #[tsify(optional)]
    pub heading: Option<String>,
    pub goal: String,
    pub rule: String,
    /// That of the subtree.
    pub standing: Standing,
    pub is_open: bool,
    /// Whether this goal is a hypothesis in its subtree.
    pub is_hypothesis: bool,
    /// The goal whose hypothesis is used here.
    #[tsify(optional)]
    pub uses: Option<usize>,
}

#[derive(Serialize, Tsify)]
pub struct ProofTree {
    pub rows: Vec<ProofRow>,
    pub status: Standing,
    /// How many goals are open.
    pub open: usize,
    /// How many of the steps have been applied, and why the next has not.
    pub applied: usize,
    #[tsify(optional)]
    pub misfit: Option<String>,
    /// What the leaves may take a call to imply, as sentences.
    pub summaries: Vec<String>,
}

/// A state in which the evaluator finds the goal's left side true, and each succedent false.
pub(super) fn countermodel(work: &Work, node: usize) -> Option<Model> {
    let (goal, budget) = (&work.nodes[node].goal, &work.budget.for_work(REFUTING_WORK));
    let model = (0..2).find_map(|round| work.prover.refute(goal, round, budget).ok()?)?;
    let truth = |heap| model.truth(work.system(), heap, &goal.names, &work.budget);
    let fails = goal.right.iter().all(|right| matches!(truth(right), Ok(Truth::False)));
    (fails && matches!(truth(&goal.left), Ok(Truth::True(_)))).then_some(model)
}

fn heading(work: &Work, node: usize) -> Option<String> {
    let own = &work.nodes[node];
    let Some(parent) = own.parent else {
        return Some(match own.lemma {
            Some(place) => format!("Lemma {}", place + 1),
            None if work.halves.len() > 1 => ["Left to right", "Right to left"][own.half].into(),
            None => "Goal".into(),
        });
    };
    let siblings = &work.nodes[parent].premises;
    let place = siblings.iter().position(|other| *other == node).filter(|_| siblings.len() > 1)?;
    Some(match &work.nodes[parent].rule {
        Some(Rule::Apply { source: Source::Cut(_), .. }) if place == 0 => "Claim".into(),
        Some(Rule::Apply { .. } | Rule::Choose { .. }) => format!("Part {}", place + 1),
        _ => format!("Case {}", place + 1),
    })
}

/// Whether the kernel accepts the steps as a whole proof. Unlike [`tree`], this looks for no countermodel.
pub fn is_proved(subject: &Subject, steps: &[String]) -> Result<bool, Refusal> {
    let work = Work::new(subject, steps)?;
    Ok(work.open()?.is_empty() && work.is_proved()?)
}

pub fn tree(subject: &Subject, steps: &[String]) -> Result<ProofTree, Refusal> {
    let work = Work::new(subject, steps)?;
    let (open, order) = (work.open()?, work.in_order());
    let (mut standings, mut depths) = (vec![Standing::Proved; work.nodes.len()], vec![0; work.nodes.len()]);
    for node in &open {
        let standing = countermodel(&work, *node).map_or(Standing::Open, |_| Standing::False);
        for above in std::iter::successors(Some(*node), |node| work.nodes[*node].parent) {
            if above == *node || standings[above] == Standing::Proved {
                standings[above] = if above == *node { standing } else { Standing::Open };
            }
        }
    }
    let row = |node: usize| -> Result<ProofRow, Stop> {
        let (own, rule) = (&work.nodes[node], work.rule(node)?);
        depths[node] = own.parent.map_or(0, |up| depths[up] + usize::from(work.nodes[up].premises.len() > 1));
        let wording = work.wording(&own.goal);
        Ok(ProofRow {
            node,
            parent: own.parent,
            depth: depths[node],
            heading: heading(&work, node),
            goal: clipped(wording.entailment(&own.goal)),
            rule: if standings[node] == Standing::False {
                "This goal is false.".into()
            } else {
                wording.rule(rule, &own.goal)
            },
            standing: standings[node],
            is_open: matches!(rule, Rule::Open),
            is_hypothesis: matches!(rule, Rule::Induct { .. }),
            uses: if let Rule::Apply { source: Source::Hypothesis(depth), .. } = rule {
                work.assumed_at(node, *depth)
            } else {
                None
            },
        })
    };
    let rows = order.into_iter().map(row).collect::<Result<_, _>>()?;
    let status = match open.is_empty() {
        true if work.is_proved()? => Standing::Proved,
        true => {
            return Err(Refusal(
                "the kernel refused a proof with no open goal; please report this fault".into(),
            ));
        }
        false if standings.contains(&Standing::False) => Standing::False,
        false => Standing::Open,
    };
    let summaries = summaries(&work.prover.blank(), work.system(), Style::Unicode);
    Ok(ProofTree {
        rows,
        status,
        open: open.len(),
        applied: work.steps.len(),
        misfit: work.misfit,
        summaries,
    })
}

/// The proof as a document, finished or not.
pub fn latex(subject: &Subject, steps: &[String]) -> Result<String, Refusal> {
    let (work, mut lines) = (Work::new(subject, steps)?, Vec::new());
    for (half, entailment) in work.halves.iter().enumerate() {
        lines.extend(transcript::told(entailment, &work.proof(half)?, Style::Latex, &work.budget));
    }
    Ok(latex::proof(&subject.reading()?, &lines))
}
