//! Exercises in which each `?` of an entailment is to be filled so that it becomes valid, and not vacuously.

use std::ops::Range;

use super::mark::Mark;
use super::template::{Filling, cleaned, filled, turnstile};
use super::verdict::{ILLUSTRATING_SECONDS, Referee};
use crate::explain::{Refusal, Subject};
use crate::heap::{Assertion, Problem};
use crate::syntax::{entries, read, read_formula};

pub fn fill(subject: &Subject, filling: &Filling) -> Result<Mark, Refusal> {
    mark(subject, filling, false)
}

/// As [`fill`], where an answer has to say which cells are left over.
pub fn frame(subject: &Subject, filling: &Filling) -> Result<Mark, Refusal> {
    mark(subject, filling, true)
}

/// Whether its form alone shows that it lists its cells.
fn lists_its_cells(assertion: &Assertion) -> bool {
    match assertion {
        Assertion::Atom(_) | Assertion::Call(_) => true,
        Assertion::And(parts) => parts.iter().any(lists_its_cells),
        Assertion::Star(parts) | Assertion::Or(parts) => parts.iter().all(lists_its_cells),
        Assertion::Exists(_, body) => lists_its_cells(body),
        _ => false,
    }
}

fn mark(subject: &Subject, filling: &Filling, is_frame: bool) -> Result<Mark, Refusal> {
    let whole = match filled(&cleaned(&subject.text), &filling.answers) {
        Ok(whole) => whole,
        Err(flaw) => return Ok(Mark::malformed(flaw)),
    };
    let text = &whole.text;
    let problem = match read(text, 0..text.len()) {
        Ok(reading) => reading.problem,
        Err(mistake) => return Ok(Mark::unreadable(&mistake.message)),
    };
    let start = entries(text).next().map_or(0, |entry| entry.span.start);
    let (definitions, entailment) = text.split_at(start);
    let sign = turnstile(entailment).ok_or_else(|| Refusal("it needs a `|-`".into()))?;
    let (left, right) =
        (&entailment[..sign.start], entailment[sign.end..].trim_end_matches([';', ' ', '\n']));
    let referee = Referee::new(subject);
    let between = |left: &str, right: &str| format!("{definitions}{} |- {right}", left.trim_end());
    let alone = |span: &Range<usize>| {
        let alone = format!("{definitions}{}", &text[span.clone()]);
        read_formula(&alone, 0..alone.len()).map(|reading| reading.sequent.antecedent)
    };

    if filling.pure && whole.answers.iter().any(|span| alone(span).is_ok_and(|it| it.speaks_of_heap())) {
        return Ok(Mark::malformed("A pure fact is wanted here, which says nothing of the heap."));
    }
    if referee.is_valid(&between(left, "false"))? {
        return Ok(Mark::new(
            false,
            "No state fits the left side now, so it entails anything. Find an answer that keeps it satisfiable.",
        ));
    }
    if let Some(state) = referee.countermodel(text)? {
        return Ok(Mark::wrong(
            "With that answer the entailment is invalid, as this state shows.",
            Some(state),
        ));
    }
    for span in whole.answers.iter().filter(|span| span.start >= start + sign.end) {
        let answer = &text[span.clone()];
        let Ok(formula) = alone(span) else {
            let is_name = |sign: char| sign.is_alphanumeric() || "_'".contains(sign);
            if answer.contains('?') || answer.split(|sign| !is_name(sign)).any(|word| word == "_") {
                return Ok(Mark::new(false, "That leaves the choice to the checker. Say which value it is."));
            }
            continue;
        };
        if lists_its_cells(&formula) || matches!(formula, Assertion::Variable(_)) {
            continue;
        }
        if is_frame && !referee.is_valid(&between(&format!("{answer} & ({answer} * !emp)"), "false"))? {
            return Ok(Mark::new(
                false,
                "A frame says exactly which cells are left over, and that answer does not.",
            ));
        }
        if referee.is_valid(&between("true", answer))? && referee.is_valid(&between("true", right))? {
            return Ok(Mark::new(
                false,
                "With that answer the right side holds in every state, so it says nothing.",
            ));
        }
    }
    if let Some(allows) = &filling.allows
        && let Some(state) = referee.countermodel(&between(&cleaned(allows), left))?
    {
        let message = "That makes it valid, but asks for more than is needed: it rules out this state.";
        return Ok(Mark::wrong(message, Some(state.alone())));
    }
    if let Some(entails) = &filling.entails
        && let Some(state) = referee.countermodel(&between(right, &cleaned(entails)))?
    {
        let message = "That makes it valid, but the right side then says less than is known: it also holds in this state.";
        return Ok(Mark::wrong(message, Some(state.alone())));
    }
    if let ([span], true, None) = (&whole.answers[..], is_frame, &filling.entails)
        && let Some(place) = span.start.checked_sub(start + sign.end)
    {
        // Wherever the left side can hold, each heap of the frame has to be one that is left over.
        let taken = format!("{}emp{}", &right[..place], right.get(place + span.len()..).unwrap_or_default());
        let possible = format!("(emp & !(({left}) -* false)) * {}", &text[span.clone()]);
        let brief = Subject { seconds: ILLUSTRATING_SECONDS, ..subject.clone() };
        let question = between(&possible, &format!("!(({taken}) -* !({left}))"));
        if matches!(problem, Problem::Symbolic(_))
            && let Ok(Some(state)) = Referee::new(&brief).countermodel(&question)
        {
            let message = "That makes it valid, but says less than is known of the cells that are left over: it also allows this state.";
            return Ok(Mark::wrong(message, Some(state.alone())));
        }
    }
    Ok(Mark::new(true, "The entailment is now valid."))
}
