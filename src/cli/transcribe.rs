//! `heapfold steps` and `heapfold smt`. Their output can be long, so it is written as it is made.

use std::fmt::{self, Write as _};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::ops::ControlFlow;
use std::time::Duration;

use super::arguments::Inputs;
use super::inputs::{self, ENTAILMENTS, Job};
use super::render;
use super::render::Answer;
use super::tally::{Status, Tally};
use crate::budget::{Budget, now};
use crate::syntax::{Diagnostic, Entry, Reading};
use crate::transcript::{self, Interrupted, Script};
use crate::{Options, Report};

/// Standard output, which keeps its first failure.
pub struct Output {
    stream: BufWriter<StdoutLock<'static>>,
    failure: Option<io::Error>,
    /// When the reading began of the entry that is being answered.
    start: f64,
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

/// Answers one entry after another. Returns the exit status.
pub fn transcribe(
    given: &Inputs,
    read: fn(&Entry, &str) -> Result<Reading, Diagnostic>,
    refuse: impl Fn(&Job, &Diagnostic) -> Answer,
    write: impl Fn(&Job, &Reading, &mut Output) -> Result<Status, fmt::Error>,
) -> u8 {
    let mut out = Output { stream: BufWriter::new(io::stdout().lock()), failure: None, start: now() };
    let mut tally = Tally::default();
    inputs::for_each_job(inputs::gather(given, &ENTAILMENTS), &ENTAILMENTS, |job| {
        out.start = now();
        let status = match job.read(read) {
            Ok(reading) => write(&job, &reading, &mut out),
            Err(diagnostic) => {
                let answer = refuse(&job, &diagnostic);
                let _ = io::stderr().write_all(answer.stderr.as_bytes());
                out.write_str(&answer.stdout).map(|()| answer.status)
            }
        };
        status.into_iter().for_each(|status| tally.add(status, None));
        let flushed = out.stream.flush();
        out.note(flushed).map_or(ControlFlow::Break(()), ControlFlow::Continue)
    });
    out.failure.map_or(tally.exit_status(), |error| render::output_failed(&error, tally.exit_status()))
}

/// The steps get the time that the verdict leaves, and at least this much.
const TIME_FOR_FIRST_STEPS: Duration = Duration::from_millis(200);

pub fn steps(given: &Inputs, options: &Options) -> u8 {
    let refuse = |job: &_, diagnostic: &_| render::refusal(job, diagnostic, false);
    transcribe(given, Entry::read, refuse, |job, reading, out| {
        write!(out, "{}: ", render::place(job))?;
        let report = Report::decide(reading, job.position.line, &options.since(out.start));
        let time = options.since(out.start).timeout.max(options.timeout.min(TIME_FOR_FIRST_STEPS));
        match transcript::steps_of(reading, options.strategy(), &Budget::new(time), out) {
            Ok(()) => {}
            Err(Interrupted::Stopped(stop)) => writeln!(out, "\nThe steps are cut off here: {stop}.")?,
            Err(Interrupted::Output) => return Err(fmt::Error),
        }
        writeln!(out, "\n{}", render::report(job, &report, None))?;
        Ok(Status::of(&report.verdict))
    })
}

/// Every entry gets one line of answer from the solver, so that the answers can be matched with the entries.
pub fn smt(given: &Inputs, options: &Options, of_proof: bool) -> u8 {
    let refuse = |job: &_, diagnostic: &_| Answer {
        stdout: transcript::echo("error") + "\n",
        ..render::refusal(job, diagnostic, false)
    };
    transcribe(given, Entry::read, refuse, |job, reading, out| {
        writeln!(out, "; {}", render::place(job))?;
        let (word, status, reason) = match transcript::script(
            reading,
            of_proof,
            options.strategy(),
            &Budget::new(options.since(out.start).timeout),
        ) {
            Script::Question(question) => {
                writeln!(out, "{question}(check-sat)\n(reset)")?;
                return Ok(Status::Valid);
            }
            Script::Refuted => ("invalid", Status::Invalid, "the entailment is invalid".into()),
            Script::Unknown(reason) => ("unknown", Status::Unknown, reason),
        };
        writeln!(out, "{}", transcript::echo(word))?;
        let _ = writeln!(io::stderr(), "{}: no formula: {reason}", render::place(job));
        Ok(status)
    })
}
