//! Exercises whose answer is a state: the evaluator says which formulas are true in it, and why the others are not.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::{Draft, Mark};
use crate::budget::Budget;
use crate::explain::{HeapRun, Refusal, StoredVariable, Words, culprit, drawn, failure_sentence};
use crate::heap::{Atom, Entailment, State, SymbolicHeap, failure};
use crate::syntax::{Reader, parse_one};

const TIME_LIMIT: Duration = Duration::from_secs(5);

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
}

#[derive(Serialize, Tsify)]
pub struct Inspection {
    /// Every free variable, even if the draft is no state.
    pub store: Vec<StoredVariable>,
    pub heap: Vec<HeapRun>,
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
                return Ok(Reading { formula, holds: true, wanted: self.wanted, reason: String::new() });
            };
            reasons.push(failure_sentence(&entailment.names, disjunct, state, &found));
            culprits.extend(culprit(found).filter(|_| self.wanted));
        }
        marked.extend(culprits);
        Ok(Reading { formula, holds: false, wanted: self.wanted, reason: reasons.join(" ") })
    }

    fn complaint(&self, reading: &Reading) -> String {
        let title = self.title.clone().unwrap_or_else(|| format!("`{}`", reading.formula));
        if reading.holds {
            format!("{title} is true in this state, and must be false.")
        } else {
            let why = if reading.reason == format!("{title} is false.") { "" } else { &reading.reason };
            format!("{title} must be true in this state, and is false. {why}").trim_end().into()
        }
    }
}

/// Evaluates the puzzle's formulas in the draft, and marks it.
pub fn inspect(puzzle: &Puzzle, draft: &Draft) -> Result<Inspection, Refusal> {
    let (targets, entailment) = puzzle.read()?;
    let (names, budget) = (&entailment.names, Budget::new(TIME_LIMIT));
    let (mut readings, mut marked) = (Vec::new(), Vec::new());
    let (state, sound, mark) = match draft.state(names, entailment.width) {
        Err(problem) => (State::default(), false, Mark::new(false, problem)),
        Ok(state) => {
            for target in &targets {
                readings.push(target.read(&entailment, &state, &budget, &mut marked)?);
            }
            let missed = targets.iter().zip(&readings).find(|(_, reading)| reading.holds != reading.wanted);
            let mark = match (missed, puzzle) {
                (Some((target, reading)), _) => Mark::new(false, target.complaint(reading)),
                (None, Puzzle::Claims(_)) => Mark::new(true, "This state is as asked."),
                (None, Puzzle::Countermodel(_)) => {
                    Mark::new(true, "The left side is true here and the right side is false.")
                }
            };
            (state, true, mark)
        }
    };
    let atoms: Vec<Atom> = entailment.antecedents.iter().flat_map(SymbolicHeap::atoms).cloned().collect();
    let (store, heap) = drawn(&entailment, &atoms, names.free(), &state);
    Ok(Inspection { store, heap, width: entailment.width, marked, sound, readings, mark })
}
