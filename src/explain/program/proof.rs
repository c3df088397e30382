//! The verdict on a triple or a procedure, and its proof outline.

use std::time::Duration;

use serde::Serialize;
use tsify::Tsify;

use super::formulas::{CallCase, Sides, StateCase, sides};
use super::run::FailedRun;
use crate::entailment::Strategy;
use crate::explain::outline::Entry;
use crate::explain::{Answer, ChosenMethod, Outline, Refusal, Subject, Units, outline_of};
use crate::heap::program::{Claim, Op};
use crate::hoare::notes::{Cases, Notes};
use crate::hoare::outcome::Outcome;
use crate::hoare::{Listing, Verification};
use crate::syntax::program::{File, no_triple};
use crate::syntax::{Position, Style};
use crate::{Method, Options, Verdict};

/// How many cases of one state or obligation are listed.
const MOST_CASES: usize = 16;
/// The outline ends after this many items.
const MOST_ITEMS: usize = 400;
#[derive(Serialize, Tsify)]
pub struct Proof {
    pub verdict: Answer,
    /// For `valid`, whether the kernel has confirmed a proof of every obligation.
    #[tsify(optional)]
    pub checked: Option<bool>,
    #[tsify(optional)]
    pub reason: Option<String>,
    /// It is `auto` where there were predicates.
    pub method: ChosenMethod,
    pub millis: f64,
    /// How many entailments were obligations.
    pub obligations: usize,
    /// Where its own text starts in the subject's, after what it needs of its file.
    pub start: usize,
    /// What a formula of the outline needs before it, to be read by itself.
    pub definitions: String,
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
    /// The text of the call starts at `from`.
    Call { at: usize, from: usize, line: usize, count: usize, cases: Vec<CallCase> },
}

/// The triples and procedures of a text, and what is wrong with each.
pub fn triples(text: &str) -> Outline {
    let file = File::new(text);
    outline_of(text, file.entries(text), |entry| {
        let ready = file.read(text, entry.span.clone(), Position { line: 1, column: 1 })?;
        let preamble = Some(file.preamble(text, &entry.span, &ready)).filter(|preamble| !preamble.is_empty());
        Ok(Entry {
            preamble,
            notes: ready.notes.into_iter().map(|note| note.message).collect(),
            ..Entry::default()
        })
    })
}

/// The proof of the subject's last triple or procedure, which starts on `line`.
pub fn proof(subject: &Subject, line: usize) -> Result<Proof, Refusal> {
    let (text, file) = (&subject.text, &File::new(&subject.text));
    let span = file.entries(text).last().ok_or_else(|| Refusal(no_triple().message))?.span;
    let ready =
        file.read(text, span.clone(), Position { line, column: 1 }).map_err(|why| Refusal(why.message))?;
    let listing = Listing { file, text, ready: &ready, line };
    let Strategy { method, frame, prune } = subject.strategy();
    let timeout = Duration::try_from_secs_f64(subject.seconds).unwrap_or_default();
    let mut notes = Notes::with_room(MOST_CASES);
    let (Verification { report, failure }, outcome) =
        Verification::with_notes(&listing, &Options { method, frame, prune, timeout }, &mut notes);

    let mut units = Units::new(text);
    let start = units.at(span.start);
    let at = &mut |offset: usize| units.at(offset) - start;
    let is_finished = matches!(outcome, Some(Outcome::Valid | Outcome::Undecided(..)));
    let mut items = items(&listing, &notes, is_finished, at);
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
            Some(FailedRun::new(&listing, failure, &failed, at))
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
        checked: report.checked,
        reason,
        method: match report.method {
            Some(Method::Translation) => ChosenMethod::Translation,
            Some(Method::Direct) => ChosenMethod::Direct,
            _ => ChosenMethod::Auto,
        },
        millis: report.micros as f64 / 1000.0,
        obligations: notes.obligation_count,
        start,
        definitions: ready.definitions(Style::Unicode),
        items,
        ending,
        failure,
    })
}

/// One more than [`MOST_ITEMS`] at most. Unless the execution has finished, a place without notes may be reachable.
fn items(
    listing: &Listing,
    notes: &Notes,
    is_finished: bool,
    at: &mut dyn FnMut(usize) -> usize,
) -> Vec<Item> {
    let (program, mut last_mark, mut items) = (listing.program(), 0, Vec::new());
    for (place, instruction) in program.code.iter().enumerate() {
        if items.len() > MOST_ITEMS {
            break;
        }
        if let Op::Mark { offset: Some(offset), .. } = instruction.op {
            last_mark = offset;
            let none = Cases { count: 0, kept: Vec::new() };
            items.extend(notes.states.get(&place).or(is_finished.then_some(&none)).map(
                |Cases { count, kept }| {
                    let cases = kept.iter().map(|case| StateCase::new(program, case)).collect();
                    Item::State { at: at(offset), count: *count, cases }
                },
            ));
        }
        let Some(Cases { count, kept }) = notes.obligations.get(&place) else { continue };
        // What a loop's body or a procedure has to end in is written before it.
        let end = match instruction.op {
            Op::Check(Claim::Kept | Claim::Postcondition, _) => last_mark.max(instruction.span.end),
            _ => instruction.span.end,
        };
        let line = instruction.line;
        items.push(Item::Obligation {
            at: at(end),
            line,
            claim: listing.claim(place),
            verdict: kept[0]
                .1
                .map_or(Answer::Unknown, |valid| if valid { Answer::Valid } else { Answer::Invalid }),
            count: *count,
            cases: kept.iter().map(|(entailment, _)| sides(entailment)).collect(),
        });
        if let (Op::Call { procedure, .. }, Some(Cases { count, kept })) =
            (&instruction.op, notes.calls.get(&place))
        {
            let cases =
                kept.iter().map(|case| CallCase::new(program, &program.contracts[procedure], case)).collect();
            items.push(Item::Call {
                from: at(instruction.span.start),
                at: at(end),
                line,
                count: *count,
                cases,
            });
        }
    }
    items
}
