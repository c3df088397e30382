//! What the Programs view shows, as plain data, in the manner of [`crate::explain`].
//!
//! Positions count UTF-16 code units from the start of the triple's text.

mod memory;
mod run;

use std::time::Duration;

use serde::Serialize;
use tsify::Tsify;

pub use self::memory::{Layout, layout};
use self::run::FailedRun;
use super::execute::Outcome;
use super::notes::{Case, Cases, Notes};
use super::program::{Claim, Op};
use super::{Listing, Verification, syntax};
use crate::entailment::Strategy;
use crate::explain::{Answer, Outline, Refusal, Subject, Units, outline_of};
use crate::heap::{Entailment, SymbolicHeap};
use crate::syntax::{Lines, Position, Printer, Style};
use crate::{Method, Options, Verdict};

/// How many cases of one state or obligation are listed.
const MOST_CASES: usize = 16;
/// The outline ends after this many items.
const MOST_ITEMS: usize = 400;
/// A longer formula ends in `…`.
const MOST_BYTES: usize = 20_000;

#[derive(Serialize, Tsify)]
pub struct Proof {
    pub verdict: Answer,
    #[tsify(optional)]
    pub reason: Option<String>,
    pub translated: bool,
    pub millis: f64,
    /// How many entailments were obligations.
    pub obligations: usize,
    /// In the order of the text.
    pub items: Vec<Item>,
    /// Why the items end before the text does.
    #[tsify(optional)]
    pub ending: Option<String>,
    #[tsify(optional)]
    pub failure: Option<FailedRun>,
}

/// A line of the proof outline, which stands after the text up to `at`. Only the first of `count` cases are listed.
#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Item {
    /// With no case, the place cannot be reached.
    State { at: usize, count: usize, cases: Vec<StateCase> },
    /// The first case is one that is not valid, if there is such.
    Obligation { at: usize, line: usize, claim: String, verdict: Answer, count: usize, cases: Vec<Sides> },
}

#[derive(Serialize, Tsify)]
pub struct StateCase {
    pub text: String,
    /// The same without the cells of which nothing is known, as [`layout`] takes it.
    pub known: String,
}

#[derive(Serialize, Tsify)]
pub struct Sides {
    pub left: String,
    pub right: String,
}

/// The triples of a text, and what is wrong with each.
pub fn triples(text: &str) -> Outline {
    outline_of(text, syntax::triples(text), |span| syntax::parse(text, span).err())
}

/// The proof of the subject, a triple that starts on `line`.
pub fn proof(subject: &Subject, line: usize) -> Result<Proof, Refusal> {
    let text = &subject.text;
    let program = syntax::parse(text, 0..text.len()).map_err(|diagnostic| Refusal(diagnostic.message))?;
    let listing = Listing::new(&program, text, &mut Lines::resume(text, 0, Position { line, column: 1 }));
    let Strategy { method, frame, prune } = subject.strategy();
    let timeout = Duration::try_from_secs_f64(subject.seconds).unwrap_or_default();
    let mut notes = Notes::with_room(MOST_CASES);
    let (Verification { report, failure }, outcome) =
        Verification::with_notes(&listing, &Options { method, frame, prune, timeout }, &mut notes);

    let mut units = Units::new(text);
    let is_finished = matches!(outcome, Some(Outcome::Valid | Outcome::Undecided(..)));
    let mut items = items(&listing, &notes, is_finished, &mut units);
    let ending = match &outcome {
        _ if items.len() > MOST_ITEMS => {
            Some(format!("the outline ends after {MOST_ITEMS} states and obligations"))
        }
        Some(Outcome::Invalid(_)) => Some("the proof ends at the first obligation that fails".into()),
        _ => (!is_finished).then(|| "the proof was cut short, so a state may lack some of its cases".into()),
    };
    items.truncate(MOST_ITEMS);
    let failure = match (failure, outcome) {
        (Some(failure), Some(Outcome::Invalid(failed))) => {
            Some(FailedRun::new(&listing, failure, &failed, &mut units))
        }
        _ => None,
    };
    let (verdict, reason) = match report.verdict {
        Verdict::Valid => (Answer::Valid, None),
        Verdict::Invalid { .. } => (Answer::Invalid, None),
        Verdict::Unknown { reason } | Verdict::Error { message: reason, .. } => {
            (Answer::Unknown, Some(reason))
        }
    };
    Ok(Proof {
        verdict,
        reason,
        translated: report.method == Some(Method::Translation),
        millis: report.micros as f64 / 1000.0,
        obligations: notes.obligation_count,
        items,
        ending,
        failure,
    })
}

/// One more than [`MOST_ITEMS`] at most. Unless the execution has finished, a place without notes may be reachable.
fn items(listing: &Listing, notes: &Notes, is_finished: bool, units: &mut Units) -> Vec<Item> {
    let mut last_mark = 0;
    let items = listing.program.code.iter().enumerate().filter_map(|(place, instruction)| {
        if let Op::Mark { offset: Some(offset), .. } = instruction.op {
            last_mark = offset;
            let none = Cases { count: 0, kept: Vec::new() };
            let Cases { count, kept } = notes.states.get(&place).or(is_finished.then_some(&none))?;
            return Some(Item::State {
                at: units.at(offset),
                count: *count,
                cases: kept.iter().map(state).collect(),
            });
        }
        let Cases { count, kept } = notes.obligations.get(&place)?;
        let is_kept = matches!(instruction.op, Op::Check(Claim::Kept, _));
        Some(Item::Obligation {
            at: units.at(if is_kept { last_mark } else { instruction.span.end }),
            line: listing.line(place),
            claim: listing.claim(place),
            verdict: kept[0]
                .1
                .map_or(Answer::Unknown, |valid| if valid { Answer::Valid } else { Answer::Invalid }),
            count: *count,
            cases: kept.iter().map(|(entailment, _)| sides(entailment)).collect(),
        })
    });
    items.take(MOST_ITEMS + 1).collect()
}

fn state(Case { names, heap, open }: &Case) -> StateCase {
    let printer = Printer::new(names, Style::Unicode).within(MOST_BYTES);
    let known = printer.heap(heap);
    let text = match (open, heap.atoms()) {
        (false, _) => known.clone(),
        (true, []) => printer.heap(&SymbolicHeap { spatial: None, ..heap.clone() }),
        (true, _) => format!("{known} ∗ true"),
    };
    StateCase { text, known }
}

fn sides(entailment: &Entailment) -> Sides {
    let printer = Printer::new(&entailment.names, Style::Unicode);
    Sides {
        left: printer.disjunction(&entailment.antecedents),
        right: printer.disjunction(&entailment.succedents),
    }
}
