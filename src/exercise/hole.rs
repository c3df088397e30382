//! Exercises in which each `?` of an entailment is to be filled so that it becomes valid.
//!
//! An answer is put in between brackets, so it stays one term or formula and cannot rewrite what surrounds it.

use serde::Deserialize;
use tsify::Tsify;

use super::{Mark, refutation};
use crate::explain::{Refusal, Subject};
use crate::syntax::{Clean, parse_one};

#[derive(Deserialize, Tsify)]
pub struct Filling {
    /// One for each hole, in order.
    pub answers: Vec<String>,
    /// An assertion, each state of which the filled left side must keep.
    #[tsify(optional)]
    pub allows: Option<String>,
}

/// The text without comments, and with each symbol in a spelling of the grammar.
fn cleaned(text: &str) -> String {
    Clean::new(text, 0..text.len()).text
}

/// Where the turnstile of a cleaned text starts.
fn turnstile(text: &str) -> Option<usize> {
    text.char_indices().map(|(at, _)| at).find(|at| {
        let rest = &text[*at..];
        ["|-", "|=", "⊢", "⊨"].iter().any(|spelling| rest.starts_with(spelling)) && !rest.starts_with("|->")
    })
}

/// Why a cleaned answer cannot stand between brackets.
fn flaw(answer: &str) -> Option<&'static str> {
    let depth = answer.chars().try_fold(0usize, |depth, sign| match sign {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    if answer.trim().is_empty() {
        Some("Fill in every hole first.")
    } else if depth != Some(0) {
        Some("The brackets in your answer do not match.")
    } else if answer.contains(';') || answer.contains("//") || turnstile(answer).is_some() {
        Some("A hole takes one term or formula, and not an entailment.")
    } else {
        None
    }
}

pub fn fill(subject: &Subject, filling: &Filling) -> Result<Mark, Refusal> {
    let template = cleaned(&subject.text);
    let (holes, given) = (template.matches('?').count(), filling.answers.len());
    if holes != given {
        return Err(Refusal(format!(
            "the entailment takes {holes} answers, one for each `?`, and not {given}"
        )));
    }
    let answers: Vec<String> = filling.answers.iter().map(|answer| cleaned(answer)).collect();
    if let Some(flaw) = answers.iter().find_map(|answer| flaw(answer)) {
        return Ok(Mark::new(false, flaw));
    }
    let bracketed = answers.iter().map(|answer| format!("({answer})")).chain([String::new()]);
    let filled: String =
        template.split('?').zip(bracketed).map(|(before, answer)| format!("{before}{answer}")).collect();
    if let Err(problem) = parse_one(&filled) {
        return Ok(Mark::new(
            false,
            format!("With that answer the entailment cannot be read: {}.", problem.message),
        ));
    }
    let left = &filled[..turnstile(&filled).expect("it has been read as an entailment")];
    let refute = |text: String| refutation(&Subject { text, ..subject.clone() });
    let wrong = |message: &str, evidence| Ok(Mark { right: false, message: message.into(), evidence });

    if refute(format!("{left} |- false"))?.is_none() {
        return wrong(
            "No state fits the left side now, so it entails anything. Find an answer that keeps it satisfiable.",
            None,
        );
    }
    if let Some(state) = refute(filled.clone())? {
        return wrong("With that answer the entailment is invalid, as this state shows.", Some(state));
    }
    if let Some(allows) = &filling.allows
        && let Some(state) = refute(format!("{} |- {left}", cleaned(allows)))?
    {
        return wrong(
            "That makes it valid, but asks for more than is needed: it rules out this state.",
            Some(state),
        );
    }
    Ok(Mark::new(true, "The entailment is now valid."))
}
