//! Exercises in which each `?` of an entailment is to be filled so that it becomes valid, and not vacuously.

use super::mark::Mark;
use super::template::{Filling, cleaned, filled, turnstile};
use super::verdict::Referee;
use crate::explain::{Refusal, Subject};
use crate::heap::Assertion;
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
    if let Err(problem) = read(text, 0..text.len()) {
        return Ok(Mark::unreadable(&problem.message));
    }
    let start = entries(text).next().map_or(0, |entry| entry.span.start);
    let (definitions, entailment) = text.split_at(start);
    let sign = turnstile(entailment).ok_or_else(|| Refusal("it needs a `|-`".into()))?;
    let (left, right) =
        (&entailment[..sign.start], entailment[sign.end..].trim_end_matches([';', ' ', '\n']));
    let referee = Referee::new(subject);
    let between = |left: &str, right: &str| format!("{definitions}{} |- {right}", left.trim_end());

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
        let alone = format!("{definitions}{answer}");
        let Ok(reading) = read_formula(&alone, 0..alone.len()) else { continue };
        if lists_its_cells(&reading.sequent.antecedent)
            || matches!(reading.sequent.antecedent, Assertion::Variable(_))
        {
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
        let message = "That makes it valid, but says less than is known: it also allows this state.";
        return Ok(Mark::wrong(message, Some(state.alone())));
    }
    Ok(Mark::new(true, "The entailment is now valid."))
}
