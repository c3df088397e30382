//! `heapfold check`.

use serde::Serialize;

use super::arguments::Reporting;
use super::batch::Task;
use super::inputs::{ENTAILMENTS, Job, Language};
use super::render::Answer;
use super::tally::Status;
use super::{render, why};
use crate::budget::now;
use crate::syntax::Entry;
use crate::{Options, Report, Verdict};

pub struct Check<'a> {
    pub options: Options,
    pub reporting: &'a Reporting,
    pub why: bool,
}

#[derive(Serialize)]
struct Explained<'a> {
    #[serde(flatten)]
    report: &'a Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Vec<String>>,
}

impl Task for Check<'_> {
    const LANGUAGE: Language = ENTAILMENTS;

    fn answer(&self, job: &Job) -> Answer {
        let start = now();
        let reading = match job.read(Entry::read) {
            Ok(reading) => reading,
            Err(diagnostic) => return render::refusal(job, &diagnostic, self.reporting.json),
        };
        let report = Report::decide(&reading, job.position.line, &self.options.since(start));
        let expected = job.expected().filter(|_| self.reporting.expect);
        let why =
            (self.why && report.verdict == Verdict::Valid).then(|| why::sentences(&reading, &self.options));
        let stdout = if self.reporting.json {
            render::json(job, &Explained { report: &report, why }, expected)
        } else {
            why.iter()
                .flatten()
                .fold(render::report(job, &report, expected), |text, line| text + "  " + line + "\n")
        };
        Answer { status: Status::of(&report.verdict), stdout, stderr: String::new() }
    }
}
