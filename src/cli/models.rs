//! `heapfold models`.

use std::fmt::Write;
use std::time::Duration;

use serde::Serialize;

use super::arguments::Inputs;
use super::render;
use super::tally::Status;
use super::transcribe::transcribe;
use crate::answer::Answer;
use crate::budget::{Budget, now};
use crate::entailment::general::{Models, models};
use crate::entailment::{Strategy, induction};
use crate::heap::Problem;
use crate::kernel::induction::Refuted;
use crate::report::{describe_general, notes};
use crate::syntax::{Entry, Reading};
use crate::{Countermodel, Report, Verdict};

#[derive(Serialize)]
struct Line {
    line: usize,
    verdict: &'static str,
    models: Vec<Countermodel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    micros: u64,
}

/// The models, of which there are none only if the kernel has confirmed that; or why nothing is known.
fn search(reading: &Reading, most: usize, budget: &Budget) -> Result<Vec<Countermodel>, String> {
    let sequent = &reading.sequent;
    if let Problem::Symbolic(_) | Problem::General(_) = reading.problem {
        return match models(sequent, most, budget) {
            Models::Some(found) => {
                Ok(found.iter().map(|model| Countermodel::general(sequent, model)).collect())
            }
            Models::None => Ok(Vec::new()),
            Models::Unknown(reason) => Err(describe_general(&reason, sequent)),
        };
    }
    let first = match Report::of(&Answer::new(reading, Strategy::default(), budget), 1).verdict {
        Verdict::Invalid { countermodel } => countermodel,
        Verdict::Unknown { reason } => return Err(reason),
        _ => return Ok(Vec::new()),
    };
    let shown = |found: Refuted| {
        Countermodel::inductive(&sequent.names, &sequent.predicates, sequent.width, found.model())
    };
    let found: Vec<_> = induction::models(sequent, most, budget).into_iter().map(shown).collect();
    Ok(if found.is_empty() { vec![first] } else { found })
}

/// Returns the exit status, in which a formula without a model counts as an invalid entailment does.
pub fn run(given: &Inputs, timeout: Duration, most: usize, as_json: bool) -> u8 {
    let refuse = |job: &_, diagnostic: &_| render::refusal(job, diagnostic, as_json);
    transcribe(given, Entry::read_formula, refuse, |job, reading, out| {
        let start = now();
        let (status, verdict, models, reason) = match search(reading, most, &Budget::new(timeout)) {
            Ok(found) if found.is_empty() => (Status::Invalid, "unsatisfiable", found, None),
            Ok(found) => (Status::Valid, "satisfiable", found, None),
            Err(reason) => (Status::Unknown, "unknown", Vec::new(), Some(reason)),
        };
        let micros = ((now() - start) * 1e6).round() as u64;
        let line = Line { line: job.position.line, verdict, models, reason, notes: notes(reading), micros };
        if as_json {
            return out.write_str(&render::json(job, &line, None)).map(|()| status);
        }
        writeln!(out, "{}: {verdict} ({})", render::place(job), render::duration(micros))?;
        out.write_str(&line.models.iter().map(render::state).collect::<Vec<_>>().join("\n"))?;
        line.reason.iter().try_for_each(|reason| writeln!(out, "  {reason}"))?;
        out.write_str(&render::notes(&line.notes)).map(|()| status)
    })
}
