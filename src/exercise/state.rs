//! Exercises whose answer is a state: the evaluator says which formulas are true in it, and why the others are not.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::mark::Mark;
use super::truth::evaluated;
use super::verdict::Referee;
use crate::budget::Budget;
use crate::explain::assertion::{Evaluation, Figure, Subformula};
use crate::explain::{
    Draft, HeapRun, Refusal, StoredVariable, Subject, Words, culprit, drawn, failure_sentence,
};
use crate::heap::{Atom, Entailment, State, SymbolicHeap};
use crate::kernel::failure;
use crate::syntax::{Reader, parse_one};

/// A formula, and the truth value that it should have.
#[derive(Deserialize, Tsify)]
pub struct Claim {
    pub text: String,
    pub holds: bool,
}

/// What a state is wanted for.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Puzzle {
    Claims(Vec<Claim>),
    /// To refute this entailment.
    Countermodel(String),
}

/// How one formula fares in the state.
#[derive(Serialize, Tsify)]
pub struct Reading {
    pub formula: String,
    pub holds: bool,
    pub wanted: bool,
    /// Why it is false; empty if it is true.
    pub reason: String,
    /// How its parts fare, where no one sentence gives the reason.
    #[tsify(optional)]
    pub tree: Option<Subformula>,
}

#[derive(Serialize, Tsify)]
pub struct Inspection {
    /// Every free variable, even if the draft is no state.
    pub store: Vec<StoredVariable>,
    pub heap: Vec<HeapRun>,
    /// The same as boxes and arrows, where there are predicates.
    #[tsify(optional)]
    pub figure: Option<Figure>,
    /// The number of fields of a cell.
    pub width: usize,
    /// The addresses to blame for a formula that should be true and is not.
    pub marked: Vec<String>,
    /// Whether the draft is a state. If not, there are no readings, and the mark says what is wrong.
    pub sound: bool,
    pub readings: Vec<Reading>,
    pub mark: Mark,
}

/// A disjunction, the truth value that it should have, and what a sentence calls it.
struct Target {
    disjuncts: Vec<SymbolicHeap>,
    wanted: bool,
    title: Option<String>,
}

impl Puzzle {
    /// The targets, and an entailment that has their names and all their symbolic heaps.
    fn read(&self) -> Result<(Vec<Target>, Entailment), Refusal> {
        match self {
            Puzzle::Countermodel(text) => {
                let entailment = parse_one(text).map_err(|problem| Refusal(problem.message))?;
                let left = Target {
                    disjuncts: entailment.antecedents.clone(),
                    wanted: true,
                    title: Some("The left side".into()),
                };
                let right = entailment.succedents.iter().enumerate().map(|(index, succedent)| {
                    let title = match entailment.succedents.len() {
                        1 => "The right side".into(),
                        _ => format!("Succedent {}", index + 1),
                    };
                    Target { disjuncts: vec![succedent.clone()], wanted: false, title: Some(title) }
                });
                Ok(([left].into_iter().chain(right).collect(), entailment))
            }
            Puzzle::Claims(claims) => {
                let mut reader = Reader::default();
                let mut targets = Vec::new();
                for Claim { text, holds } in claims {
                    let disjuncts =
                        reader.assertion(text, 0..text.len()).map_err(|problem| Refusal(problem.message))?;
                    targets.push(Target { disjuncts, wanted: *holds, title: None });
                }
                let (names, width) = reader.finish();
                let antecedents = targets.iter().flat_map(|target| target.disjuncts.clone()).collect();
                Ok((
                    targets,
                    Entailment { names, width: width.unwrap_or(1), antecedents, succedents: Vec::new() },
                ))
            }
        }
    }
}

impl Target {
    /// Adds to `marked` the cells that keep it from being true when it should be.
    fn read(
        &self,
        entailment: &Entailment,
        state: &State,
        budget: &Budget,
        marked: &mut Vec<String>,
    ) -> Result<Reading, Refusal> {
        let formula = Words::new(&entailment.names).disjunction(&self.disjuncts);
        let (mut reasons, mut culprits) = (Vec::new(), Vec::new());
        for disjunct in &self.disjuncts {
            let Some(found) = failure(entailment, disjunct, state, budget)? else {
                return Ok(Reading {
                    formula,
                    holds: true,
                    wanted: self.wanted,
                    reason: String::new(),
                    tree: None,
                });
            };
            reasons.push(failure_sentence(&entailment.names, disjunct, state, &found));
            culprits.extend(culprit(found).filter(|_| self.wanted));
        }
        marked.extend(culprits);
        Ok(Reading { formula, holds: false, wanted: self.wanted, reason: reasons.join(" "), tree: None })
    }
}

impl Reading {
    fn complaint(&self, title: Option<&str>) -> String {
        let title = title.map_or_else(|| format!("`{}`", self.formula), Into::into);
        if self.holds {
            format!("{title} is true in this state, and must be false.")
        } else {
            let why = if self.reason == format!("{title} is false.") { "" } else { &self.reason };
            format!("{title} must be true in this state, and is false. {why}").trim_end().into()
        }
    }
}

impl Puzzle {
    /// `title` gives what a sentence calls a reading, by its place, if not its formula.
    fn mark<'a>(&self, readings: &[Reading], title: impl Fn(usize) -> Option<&'a str>) -> Mark {
        match (readings.iter().position(|reading| reading.holds != reading.wanted), self) {
            (Some(at), _) => Mark::new(false, readings[at].complaint(title(at))),
            (None, Puzzle::Claims(_)) => Mark::new(true, "This state is as asked."),
            (None, Puzzle::Countermodel(_)) => {
                Mark::new(true, "The left side is true here and the right side is false.")
            }
        }
    }
}

/// As [`inspect`], for formulas with any connectives and predicates.
fn inspect_assertions(subject: &Subject, puzzle: &Puzzle, draft: &Draft) -> Result<Inspection, Refusal> {
    let (texts, titles): (Vec<(&str, bool)>, &[&str]) = match puzzle {
        Puzzle::Claims(claims) => (claims.iter().map(|claim| (&claim.text[..], claim.holds)).collect(), &[]),
        Puzzle::Countermodel(text) => (vec![(text, true)], &["The left side", "The right side"]),
    };
    let referee = Referee::new(subject);
    let mut store: Vec<StoredVariable> = Vec::new();
    let (mut heap, mut width, mut readings, mut flaw) = (Vec::new(), 1, Vec::new(), None);
    let mut first_figure = None;
    for (text, wanted) in texts {
        let subject = &referee.subject(text);
        let reading = subject.reading()?;
        if reading.is_formula != titles.is_empty() || reading.converse.is_some() {
            let kind = if titles.is_empty() { "a formula" } else { "one entailment" };
            return Err(Refusal(format!("{kind} is wanted here")));
        }
        let Evaluation { scene, width: its_width, sides, problem, figure } = evaluated(subject, draft)?;
        first_figure = first_figure.or(figure);
        for variable in scene.store {
            match store.iter_mut().find(|known| known.name == variable.name) {
                Some(known) => known.pointer |= variable.pointer,
                None => store.push(variable),
            }
        }
        if heap.iter().all(|run: &HeapRun| run.pointers.is_empty()) {
            heap = scene.heap;
        }
        (width, flaw) = (width.max(its_width), flaw.or(problem));
        readings.extend(sides.into_iter().zip([wanted, false]).map(|(side, wanted)| Reading {
            formula: side.formula.clone(),
            holds: side.holds,
            wanted,
            reason: if side.holds || !side.parts.is_empty() { String::new() } else { side.reason.clone() },
            tree: (!side.parts.is_empty()).then_some(side),
        }));
    }
    let sound = flaw.is_none();
    readings.retain(|_| sound);
    let mark = flaw.map_or_else(|| puzzle.mark(&readings, |at| titles.get(at).copied()), Mark::malformed);
    Ok(Inspection { store, heap, figure: first_figure, width, marked: Vec::new(), sound, readings, mark })
}

/// Evaluates the puzzle's formulas in the draft, and marks it. The subject gives the time limit.
pub fn inspect(subject: &Subject, puzzle: &Puzzle, draft: &Draft) -> Result<Inspection, Refusal> {
    let Ok((targets, entailment)) = puzzle.read() else { return inspect_assertions(subject, puzzle, draft) };
    let (names, budget) = (&entailment.names, subject.budget());
    let (mut readings, mut marked) = (Vec::new(), Vec::new());
    let (state, sound, mark) = match draft.state(names, entailment.width) {
        Err(problem) => (State::default(), false, Mark::malformed(problem)),
        Ok(state) => {
            for target in &targets {
                readings.push(target.read(&entailment, &state, &budget, &mut marked)?);
            }
            (state, true, puzzle.mark(&readings, |at| targets[at].title.as_deref()))
        }
    };
    let atoms: Vec<Atom> = entailment.antecedents.iter().flat_map(SymbolicHeap::atoms).cloned().collect();
    let (store, heap) = drawn(&entailment, &atoms, names.free(), &state);
    Ok(Inspection { store, heap, figure: None, width: entailment.width, marked, sound, readings, mark })
}
