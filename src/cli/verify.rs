//! `heapfold verify`.

use super::arguments::Reporting;
use super::batch::{Answer, Task};
use super::inputs::{Job, Language};
use super::render::{self, inert};
use super::tally::Status;
use crate::hoare::{Listing, syntax};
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
        entries: |text| Box::new(syntax::triples(text)),
        empty: syntax::no_triple,
    };

    fn answer(&self, job: &Job) -> Answer {
        let program = match job.parse(syntax::parse) {
            Ok(program) => program,
            Err(diagnostic) => return render::refusal(job, &diagnostic, self.reporting.json),
        };
        let answer =
            Verification::new(&Listing::new(&program, &job.source.text, &mut job.lines()), &self.options);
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
                format!("{heading} ({})\n{detail}", render::duration(answer.report.micros))
            }
        };
        Answer { status, stdout, stderr: String::new() }
    }
}

fn explain(failure: &Failure, last: &Countermodel) -> String {
    let indented = |state| render::state(state).lines().map(|line| format!("  {line}\n")).collect::<String>();
    let origin =
        failure.after_loop.map_or("the precondition".into(), |line| format!("the invariant on line {line}"));
    let mut text = format!("  line {}: {}\n", failure.line, inert(&failure.message));
    text += &format!("  failed obligation: {}\n", failure.obligation);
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
