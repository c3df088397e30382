//! `heapfold verify`.

use super::arguments::Reporting;
use super::batch::Task;
use super::inputs::{Job, Language};
use super::render::Answer;
use super::render::{self, inert};
use super::tally::Status;
use crate::budget::now;
use crate::hoare::Listing;
use crate::syntax::program as syntax;
use crate::{Countermodel, Failure, Options, Verdict, Verification};

/// Of a longer run, only this many steps are printed: the last ones.
const MOST_STEPS: usize = 40;

pub struct Verify<'a> {
    pub options: Options,
    pub reporting: &'a Reporting,
}

impl Task for Verify<'_> {
    const LANGUAGE: Language = Language {
        extension: "hoare",
        entries: |source| Box::new(source.programs().entries(&source.text)),
        empty: syntax::no_triple,
    };

    fn answer(&self, job: &Job) -> Answer {
        let start = now();
        let (file, text) = (job.source.programs(), &job.source.text);
        let ready = match job.entry.clone().and_then(|entry| file.read(text, entry.span, job.position)) {
            Ok(ready) => ready,
            Err(diagnostic) => return render::refusal(job, &diagnostic, self.reporting.json),
        };
        let listing = Listing { file, text, ready: &ready, line: job.position.line };
        let answer = Verification::new(&listing, &self.options.since(start));
        let (status, expected) =
            (Status::of(&answer.report.verdict), job.expected().filter(|_| self.reporting.expect));
        let stdout = match (&answer.report.verdict, &answer.failure) {
            _ if self.reporting.json => render::json(job, &answer, expected),
            (verdict, failure) => {
                let detail = match (verdict, failure) {
                    (Verdict::Invalid { countermodel }, Some(failure)) => explain(failure, countermodel),
                    (Verdict::Unknown { reason }, _) => format!("  {}\n", inert(reason)),
                    _ => String::new(),
                };
                let heading = render::heading(job, status, expected);
                let notes = render::notes(&answer.report.notes);
                format!("{heading} ({})\n{detail}{notes}", render::effort(&answer.report))
            }
        };
        Answer { status, stdout, stderr: String::new() }
    }
}

fn explain(failure: &Failure, last: &Countermodel) -> String {
    let indented = |state| render::state(state).lines().map(|line| format!("  {line}\n")).collect::<String>();
    let origin = match (failure.after_loop, failure.after_call) {
        (Some(line), _) => format!("the invariant on line {line}"),
        (_, Some(line)) => format!("the end of the call on line {line}"),
        _ => "the precondition".into(),
    };
    let mut text = format!("  line {}: {}\n", failure.line, inert(&failure.message));
    text += &format!("  failed obligation: {}\n", failure.obligation.replace('\n', " "));
    text += &format!("  a run from {origin} starts with\n{}", indented(&failure.initial));
    let skipped = failure.run.len().saturating_sub(MOST_STEPS);
    if skipped > 0 {
        text += &format!("  … {skipped} steps, which --json lists\n");
    }
    for step in &failure.run[skipped..] {
        text += &format!("  line {}: `{}` {}\n", step.line, inert(&step.code), step.effect);
    }
    if failure.run.is_empty() {
        return text + "  and fails at once\n";
    }
    text + &format!("  and fails on line {} with\n{}", failure.line, indented(last))
}
