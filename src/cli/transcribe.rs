//! `heapfold steps` and `heapfold smt`. Their output can be long, so it is written as it is made.

use std::fmt::{self, Write as _};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::ops::ControlFlow;

use super::arguments::Inputs;
use super::inputs::{self, ENTAILMENTS, Job};
use super::render;
use super::tally::{Status, Tally};
use crate::budget::Budget;
use crate::heap::Entailment;
use crate::report::describe;
use crate::transcript::{self, Interrupted};
use crate::{Options, Report, syntax};

/// Standard output, which keeps its first failure.
struct Output {
    stream: BufWriter<StdoutLock<'static>>,
    failure: Option<io::Error>,
}

impl Output {
    fn note(&mut self, result: io::Result<()>) -> fmt::Result {
        self.failure = self.failure.take().or(result.err());
        if self.failure.is_some() { Err(fmt::Error) } else { Ok(()) }
    }
}

impl fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let result = self.stream.write_all(text.as_bytes());
        self.note(result)
    }
}

/// `in_place_of_refused` is written for bad input. Returns the exit status.
fn transcribe(
    given: &Inputs,
    in_place_of_refused: &str,
    write: impl Fn(&Job, &Entailment, &mut Output) -> Result<Status, fmt::Error>,
) -> u8 {
    let mut out = Output { stream: BufWriter::new(io::stdout().lock()), failure: None };
    let mut tally = Tally::default();
    inputs::for_each_job(inputs::gather(given, &ENTAILMENTS), &ENTAILMENTS, |job| {
        let status = match job.parse(syntax::parse) {
            Ok(entailment) => write(&job, &entailment, &mut out),
            Err(diagnostic) => {
                let _ = io::stderr().write_all(render::refusal(&job, &diagnostic, false).stderr.as_bytes());
                out.write_str(in_place_of_refused).map(|()| Status::Error)
            }
        };
        status.into_iter().for_each(|status| tally.add(status, None));
        let flushed = out.stream.flush();
        out.note(flushed).map_or(ControlFlow::Break(()), ControlFlow::Continue)
    });
    out.failure.map_or(tally.exit_status(), |error| render::output_failed(&error, tally.exit_status()))
}

pub fn steps(given: &Inputs, options: &Options) -> u8 {
    transcribe(given, "", |job, entailment, out| {
        write!(out, "{}: ", render::place(job))?;
        match transcript::steps(entailment, options.strategy(), &Budget::new(options.timeout), out) {
            Ok(()) => {}
            Err(Interrupted::Stopped(stop)) => writeln!(out, "\nThe steps are cut off here: {stop}.")?,
            Err(Interrupted::Output) => return Err(fmt::Error),
        }
        let report = Report::decide(entailment, job.position.line, options);
        writeln!(out, "\n{}", render::report(job, &report, None))?;
        Ok(Status::of(&report.verdict))
    })
}

/// Every entry gets one line of answer from the solver, so that the answers can be matched with the entries.
pub fn smt(given: &Inputs, options: &Options) -> u8 {
    transcribe(given, "(echo \"error\")\n", |job, entailment, out| {
        writeln!(out, "; {}", render::place(job))?;
        let budget = Budget::new(options.timeout);
        let Some(reason) = transcript::smt(entailment, options.strategy(), &budget, out)? else {
            return Ok(Status::Valid);
        };
        let _ =
            writeln!(io::stderr(), "{}: no formula: {}", render::place(job), describe(&reason, entailment));
        Ok(Status::Unknown)
    })
}
