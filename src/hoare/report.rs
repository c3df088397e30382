//! From a text of triples to their verdicts.

use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::Serialize;

use super::execute::{Outcome, execute};
use super::failure::{Failure, Listing};
use super::notes::Notes;
use super::syntax::{no_triple, parse, triples};
use crate::budget::{Budget, now};
use crate::report::describe;
use crate::syntax::{Diagnostic, Lines};
use crate::{Method, Options, Report, Verdict};

/// The answer for one triple. It serialises as a line of `heapfold verify --json`, without `file`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// The countermodel of an invalid triple is the state in which its run fails.
    #[serde(flatten)]
    pub report: Report,
    /// There is one exactly when the triple is invalid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
}

/// Verifies each triple of a text, in order. A bad one gets an error, and so does a text without any.
/// The time limit is for each triple.
///
/// ```
/// use heapfold::{FailureKind, Options, verify};
///
/// let answers = verify("{ emp } p = malloc(4); *p = 1; { true }", &Options::default());
/// assert_eq!(answers[0].failure.as_ref().unwrap().kind, FailureKind::Nil);
/// ```
pub fn verify(text: &str, options: &Options) -> Vec<Verification> {
    let mut lines = Lines::new(text);
    let refuse = |diagnostic: &Diagnostic, lines: &mut Lines| Verification {
        report: Report::refuse(diagnostic, lines),
        failure: None,
    };
    let mut answers: Vec<Verification> = triples(text)
        .map(|entry| match parse(text, entry.span) {
            Ok(program) => Verification::new(&Listing::new(&program, text, &mut lines), options),
            Err(diagnostic) => refuse(&diagnostic, &mut lines),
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
    pub(super) fn with_notes(
        listing: &Listing,
        options: &Options,
        notes: &mut Notes,
    ) -> (Verification, Option<Outcome>) {
        let start = now();
        let run = || execute(listing.program, options.strategy(), &Budget::new(options.timeout), notes);
        let outcome = catch_unwind(AssertUnwindSafe(run)).ok();
        let micros = ((now() - start) * 1e6).round() as u64;
        let unknown = |reason| (Verdict::Unknown { reason }, None);
        let (verdict, failure) = match &outcome {
            Some(Outcome::Valid) => (Verdict::Valid, None),
            Some(Outcome::Invalid(failed)) => {
                let (obligation, replay) = &**failed;
                let countermodel = listing.state(&replay.last);
                (Verdict::Invalid { countermodel }, Some(listing.failure(obligation, replay)))
            }
            Some(Outcome::Undecided(obligation, reason)) => unknown(format!(
                "it is open whether, on line {}, {}: {}",
                listing.line(obligation.at),
                listing.claim(obligation.at),
                describe(reason, &obligation.entailment)
            )),
            Some(Outcome::Stopped(stop)) => unknown(stop.to_string()),
            None => unknown("the verifier has a fault that this triple shows; please report it".into()),
        };
        let is_translated = notes.is_translated || options.method == Method::Translation;
        let method = Some(if is_translated { Method::Translation } else { Method::Direct });
        (Verification { report: Report { line: listing.line(0), verdict, method, micros }, failure }, outcome)
    }
}
