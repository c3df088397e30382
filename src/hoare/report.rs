//! From a text of triples and procedures to their verdicts.

use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::Serialize;

use super::execute::execute;
use super::failure::{Failure, Listing};
use super::notes::Notes;
use super::outcome::Outcome;
use crate::budget::{Budget, now};
use crate::syntax::program::{File, no_triple};
use crate::syntax::{Diagnostic, Lines};
use crate::{Method, Options, Report, Verdict};

/// The answer for one triple or procedure. It serialises as a line of `heapfold verify --json`, without `file`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// The countermodel of an invalid one is the state in which its run fails.
    #[serde(flatten)]
    pub report: Report,
    /// There is one exactly when it is invalid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
}

/// Verifies each triple and procedure of a text, in order. A bad one gets an error, and so do a bad definition and a
/// text without any. The time limit is for each.
///
/// ```
/// use heapfold::{FailureKind, Options, verify};
///
/// let answers = verify("{ emp } p = malloc(4); *p = 1; { true }", &Options::default());
/// assert_eq!(answers[0].failure.as_ref().unwrap().kind, FailureKind::Nil);
/// ```
pub fn verify(text: &str, options: &Options) -> Vec<Verification> {
    let (file, mut lines) = (File::new(text), Lines::new(text));
    let refuse = |diagnostic: &Diagnostic, lines: &mut Lines| Verification {
        report: Report::refuse(diagnostic, lines),
        failure: None,
    };
    let mut answers: Vec<Verification> = file
        .entries(text)
        .map(|entry| {
            let (start, position) = (now(), lines.locate(entry.span.start));
            match file.read(text, entry.span, position) {
                Ok(ready) => {
                    let listing = Listing { file: &file, text, ready: &ready, line: position.line };
                    Verification::new(&listing, &options.since(start))
                }
                Err(diagnostic) => refuse(&diagnostic, &mut lines),
            }
        })
        .collect();
    if answers.is_empty() {
        answers.push(refuse(&no_triple(), &mut lines));
    }
    answers
}

impl Verification {
    pub(crate) fn new(listing: &Listing, options: &Options) -> Verification {
        Verification::with_notes(listing, options, &mut Notes::default()).0
    }

    /// There is no outcome after a panic.
    pub(crate) fn with_notes(
        listing: &Listing,
        options: &Options,
        notes: &mut Notes,
    ) -> (Verification, Option<Outcome>) {
        let (start, bodies) = (now(), |place| listing.file.body(listing.text, place));
        let run =
            || execute(listing.program(), &bodies, options.strategy(), &Budget::new(options.timeout), notes);
        let outcome = catch_unwind(AssertUnwindSafe(run)).ok();
        let micros = ((now() - start) * 1e6).round() as u64;
        let unknown = |reason| (Verdict::Unknown { reason }, None);
        let (verdict, failure) = match &outcome {
            Some(Outcome::Valid) => (Verdict::Valid, None),
            Some(Outcome::Invalid(failed)) => {
                let countermodel = listing.state(&failed.replay, &failed.replay.last);
                (Verdict::Invalid { countermodel }, Some(listing.failure(failed)))
            }
            Some(Outcome::Undecided(obligation, doubt)) => unknown(listing.doubt(obligation, doubt)),
            Some(Outcome::Stopped(stop)) => unknown(stop.to_string()),
            None => unknown("the verifier has a fault that this program shows; please report it".into()),
        };
        let method = Some(match options.method {
            _ if notes.is_inductive => Method::Inductive,
            method if notes.is_translated || method == Method::Translation => Method::Translation,
            _ => Method::Direct,
        });
        let checked = (verdict == Verdict::Valid).then_some(!notes.is_unchecked);
        let notes = listing.ready.notes.iter().map(|note| note.message.clone()).collect();
        let report = Report { method, checked, notes, micros, ..Report::new(listing.line, verdict) };
        (Verification { report, failure }, outcome)
    }
}
