//! Examples and exercises that are Hoare triples.

use super::Mark;
use crate::explain::{Answer, Refusal};
use crate::{Options, Verdict, Verification, verify};

fn only_triple(text: &str) -> Result<Verification, Refusal> {
    let only: Result<[Verification; 1], _> = verify(text, &Options::default()).try_into();
    let [only] = only.map_err(|_| Refusal("a block holds one triple".into()))?;
    match only.report.verdict {
        Verdict::Error { message, .. } => Err(Refusal(message)),
        _ => Ok(only),
    }
}

pub fn program_verdict(text: &str) -> Result<Answer, Refusal> {
    Ok(match only_triple(text)?.report.verdict {
        Verdict::Valid => Answer::Valid,
        Verdict::Invalid { .. } => Answer::Invalid,
        _ => Answer::Unknown,
    })
}

/// Marks the answer that the triple is valid, or that it is not.
pub fn judge_program(text: &str, valid: bool) -> Result<Mark, Refusal> {
    let Verification { report, failure } = only_triple(text)?;
    if let Verdict::Unknown { reason } = report.verdict {
        return Err(Refusal(format!("the checker cannot decide it: {reason}")));
    }
    Ok(match failure {
        Some(failure) => {
            Mark::new(!valid, format!("It fails on line {}: {}.", failure.line, failure.message))
        }
        None if valid => Mark::new(true, "It is valid."),
        None => Mark::new(false, "No run goes wrong. Follow one from the precondition, a line at a time."),
    })
}
