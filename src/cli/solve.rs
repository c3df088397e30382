//! `heapfold solve`. The standard output holds the answers alone, as a solver's does.

use std::fmt::Write;
use std::time::Duration;

use serde::Serialize;

use super::batch::Task;
use super::inputs::{Job, Language};
use super::render;
use super::render::Answer;
use super::tally::{Status, Vocabulary};
use crate::answer::Decided;
use crate::budget::{Budget, now};
use crate::syntax::smtlib::{self, CheckSat, Script};
use crate::syntax::{Diagnostic, Entry};
use crate::{Options, Report, Verdict};

pub struct Solve {
    pub timeout: Duration,
    pub json: bool,
    pub expect: bool,
}

/// The fields of a line of JSON, after `file`.
#[derive(Default, Serialize)]
struct Line {
    answer: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    micros: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<&'static str>,
}

impl Task for Solve {
    const LANGUAGE: Language = Language {
        extension: "smt2",
        entries: |source| {
            let text = &source.text;
            let whole = || Entry::new(0..text.len(), smtlib::status(text).map(|sat| !sat));
            Box::new((!text.is_empty()).then(whole).into_iter())
        },
        empty: smtlib::no_question,
    };
    const VOCABULARY: Vocabulary = Vocabulary::Satisfiability;

    fn answer(&self, job: &Job) -> Answer {
        let start = now();
        let word = |status| Self::VOCABULARY.word(status);
        let expected = job.expected().filter(|_| self.expect).map(Status::expected);
        let mut answer = Answer { status: Status::Error, stdout: String::new(), stderr: String::new() };
        let mut line = Line { expected: expected.map(word), ..Line::default() };
        let answered = job.parse(|text, _| smtlib::read(text)).and_then(|script| {
            // JSON is about the last question alone.
            for check in &script.checks[if self.json { script.checks.len() - 1 } else { 0 }..] {
                (answer.status, line.reason, line.checked) = self.decide(&script, check)?;
                let _ = writeln!(answer.stdout, "{}", word(answer.status));
                let place = || {
                    format!(
                        "{}:{}",
                        render::inert(&job.source.name),
                        job.lines().locate(check.span.start).line
                    )
                };
                if let Some(reason) = &line.reason {
                    let _ = writeln!(answer.stderr, "{}: unknown: {}", place(), render::inert(reason));
                }
            }
            Ok(())
        });
        if let Err(diagnostic) = answered {
            let position = job.lines().locate(diagnostic.span.start);
            answer.status = Status::Error;
            answer.stderr += &render::refusal(job, &diagnostic, false).stderr;
            let (message, column) = (Some(diagnostic.message), Some(position.column));
            line = Line { message, line: Some(position.line), column, ..Line::default() };
        } else if let Some(expected) = expected.filter(|expected| *expected != answer.status) {
            let (name, found) = (render::inert(&job.source.name), word(answer.status));
            let _ = writeln!(answer.stderr, "{name}: {found}, but {} was expected", word(expected));
        }
        if self.json {
            (line.answer, line.micros) = (word(answer.status), ((now() - start) * 1e6).round() as u64);
            (answer.stdout, answer.stderr) = (render::json(job, &line, None), String::new());
        }
        answer
    }
}

impl Solve {
    /// The answer, the reason if it is unknown, and whether a proof was checked.
    fn decide(
        &self,
        script: &Script,
        check: &CheckSat,
    ) -> Result<(Status, Option<String>, Option<bool>), Diagnostic> {
        let start = now();
        let problem = match script.question(check, &Budget::new(self.timeout))? {
            Ok(problem) => problem,
            Err(stop) => return Ok((Status::Unknown, Some(stop.to_string()), None)),
        };
        let budget = Budget::new(self.timeout.saturating_sub(Duration::from_secs_f64(now() - start)));
        let report =
            Report::timed(1, || Decided::new(&problem, Options::default().strategy(), &budget).into());
        let status = Status::of(&report.verdict);
        let reason = if let Verdict::Unknown { reason } = report.verdict { Some(reason) } else { None };
        Ok((status, reason, report.checked))
    }
}
