//! `heapfold check`.

use super::arguments::Reporting;
use super::batch::{Answer, Task};
use super::inputs::{ENTAILMENTS, Job, Language};
use super::render;
use super::tally::Status;
use crate::{Options, Report, syntax};

pub struct Check<'a> {
    pub options: Options,
    pub reporting: &'a Reporting,
}

impl Task for Check<'_> {
    const LANGUAGE: Language = ENTAILMENTS;

    fn answer(&self, job: &Job) -> Answer {
        let entailment = match job.parse(syntax::parse) {
            Ok(entailment) => entailment,
            Err(diagnostic) => return render::refusal(job, &diagnostic, self.reporting.json),
        };
        let report = Report::decide(&entailment, job.position.line, &self.options);
        let expected = job.expected().filter(|_| self.reporting.expect);
        let stdout = if self.reporting.json {
            render::json(job, &report, expected)
        } else {
            render::report(job, &report, expected)
        };
        Answer { status: Status::of(&report.verdict), stdout, stderr: String::new() }
    }
}
