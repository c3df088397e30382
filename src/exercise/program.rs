//! Examples and exercises that are programs: their verdict, and the assertions that they lack.
//!
//! A text is valid when each of its triples and procedures is. Its structs and predicates come first.

use std::ops::Range;
use std::time::Duration;

use super::mark::{Evidence, Mark};
use super::template::{Filling, filled};
use super::verdict::{Referee, undecided};
use crate::explain::assertion::Scene;
use crate::explain::{Answer, HeapRun, Refusal, StoredVariable, Subject};
use crate::{Countermodel, Failure, Options, Run, Verdict, verify};

enum Outcome {
    Valid,
    Invalid { entry: usize, failure: Box<Failure>, state: Countermodel },
    Unknown(String),
    Unreadable(String),
}

fn outcome(subject: &Subject) -> Outcome {
    let timeout = Duration::try_from_secs_f64(subject.seconds).unwrap_or_default();
    let mut whole = Outcome::Valid;
    for (entry, answer) in
        verify(&subject.text, &Options { timeout, ..Options::default() }).into_iter().enumerate()
    {
        whole = match (whole, answer.report.verdict, answer.failure) {
            (_, Verdict::Error { message, .. }, _) => return Outcome::Unreadable(message),
            (first @ Outcome::Invalid { .. }, ..) => first,
            (_, Verdict::Invalid { countermodel }, Some(failure)) => {
                Outcome::Invalid { entry, failure: failure.into(), state: countermodel }
            }
            (before, Verdict::Valid, _) => before,
            (_, Verdict::Unknown { reason }, _) => Outcome::Unknown(reason),
            (_, Verdict::Invalid { .. }, None) => Outcome::Unknown("its failure has no run".into()),
        };
    }
    whole
}

fn failed(text: &str, entry: usize, failure: &Failure) -> Mark {
    let message = format!("It fails on line {}: {}.", failure.line, failure.message);
    Mark::wrong(message, Some(Evidence::Run { text: text.into(), entry }))
}

pub fn program_verdict(subject: &Subject) -> Result<Answer, Refusal> {
    match outcome(subject) {
        Outcome::Valid => Ok(Answer::Valid),
        Outcome::Invalid { .. } => Ok(Answer::Invalid),
        Outcome::Unknown(_) => Ok(Answer::Unknown),
        Outcome::Unreadable(problem) => Err(Refusal(problem)),
    }
}

/// Marks the answer that the program is valid, or that it is not.
pub fn judge_program(subject: &Subject, valid: bool) -> Result<Mark, Refusal> {
    match outcome(subject) {
        Outcome::Valid if valid => Ok(Mark::new(true, "It is valid.")),
        Outcome::Valid => {
            Ok(Mark::new(false, "No run goes wrong. Follow one from the precondition, a line at a time."))
        }
        Outcome::Invalid { entry, failure, .. } => {
            Ok(Mark { right: !valid, ..failed(&subject.text, entry, &failure) })
        }
        Outcome::Unknown(reason) => Err(undecided(&reason)),
        Outcome::Unreadable(problem) => Err(Refusal(problem)),
    }
}

/// The triples of an outline: one from each line that is an assertion alone, at the margin, to the next. Each is
/// a whole text, with what precedes the outline, in which the lines keep their numbers.
fn steps(text: &str) -> Result<Vec<String>, Refusal> {
    let lines: Vec<&str> = text.lines().map(str::trim_end).collect();
    let is_assertion = |line: &str| {
        let inner = line.strip_prefix('{').and_then(|line| line.strip_suffix('}'));
        inner.is_some_and(|inner| !inner.contains(['{', '}', ';']))
    };
    let places: Vec<usize> = (0..lines.len()).filter(|at| is_assertion(lines[*at])).collect();
    if places.len() < 2 || places.last() != Some(&(lines.len() - 1)) {
        return Err(Refusal("an outline starts and ends with an assertion on a line of its own".into()));
    }
    let step = |ends: &[usize]| {
        let has_code = lines[ends[0] + 1..ends[1]].iter().any(|line| !line.is_empty());
        let line = |(at, line): (usize, &&str)| match at {
            _ if at == ends[0] && !has_code => format!("{line} skip;\n"),
            _ if at < places[0] || at >= ends[0] => format!("{line}\n"),
            _ => "\n".into(),
        };
        lines[..=ends[1]].iter().enumerate().map(line).collect()
    };
    Ok(places.windows(2).map(step).collect())
}

/// How an assertion could make a proof vacuous.
#[derive(PartialEq)]
enum Role {
    Assumed,
    Promised,
    /// It is both shown and relied on, so it cannot.
    Inner,
}

/// The assertion in which an answer stands, without its braces.
fn assertion<'a>(text: &'a str, answer: &Range<usize>, is_outline: bool) -> Result<(&'a str, Role), Refusal> {
    let braces = Option::zip(text[..answer.start].rfind('{'), text[answer.end..].find('}'));
    let inside = braces.map(|(open, close)| (open, answer.end + close));
    let inside = inside.filter(|(open, close)| !text[open + 1..*close].contains(['{', '}', ';']));
    let (open, close) = inside.ok_or_else(|| Refusal("a `?` of a program stands in an assertion".into()))?;
    let (before, after) = (text[..open].trim_end(), text[close + 1..].trim());
    let role = match () {
        _ if before.ends_with("requires") => Role::Assumed,
        _ if before.ends_with("ensures") => Role::Promised,
        _ if before.ends_with("invariant") || before.ends_with("assert") => Role::Inner,
        _ if after.is_empty() => Role::Promised,
        _ if is_outline
            && before.lines().any(|line| line.starts_with('{') && line.trim_end().ends_with('}')) =>
        {
            Role::Inner
        }
        _ => Role::Assumed,
    };
    Ok((&text[open + 1..close], role))
}

fn drawn(state: Countermodel) -> Option<Evidence> {
    let variable = |(name, value)| StoredVariable { name, value, pointer: true };
    let run = |Run { from, to, value }| HeapRun { from, to, value, pointers: Vec::new() };
    let sequence = |(name, elements): (String, Vec<String>)| StoredVariable {
        name,
        value: format!("[{}]", elements.join(", ")),
        pointer: false,
    };
    let store =
        state.store.into_iter().map(variable).chain(state.sequences.into_iter().map(sequence)).collect();
    let heap = state.heap.into_iter().map(run).collect();
    Some(Evidence::Scene { scene: Scene { store, heap, instances: Vec::new() }, about: None })
}

/// Marks what fills the holes in the assertions of a program, or of a proof outline.
pub fn complete(subject: &Subject, filling: &Filling, is_outline: bool) -> Result<Mark, Refusal> {
    let code: Vec<&str> = subject.text.lines().map(|line| line.split("//").next().unwrap_or(line)).collect();
    let whole = match filled(code.join("\n").trim_end(), &filling.answers) {
        Ok(whole) => whole,
        Err(flaw) => return Ok(Mark::malformed(flaw)),
    };
    let (text, referee) = (&whole.text, Referee::new(subject));
    let assertions = whole.answers.iter().map(|answer| assertion(text, answer, is_outline));
    let assertions: Vec<(&str, Role)> = assertions.collect::<Result<_, _>>()?;

    let (mut wrong, mut open) = (None, None);
    for step in if is_outline { steps(text)? } else { vec![text.clone()] } {
        match outcome(&referee.subject(&step)) {
            Outcome::Valid => {}
            Outcome::Unreadable(problem) => return Ok(Mark::unreadable(&problem)),
            Outcome::Unknown(reason) => open = Some(undecided(&reason)),
            Outcome::Invalid { entry, failure, .. } => wrong = wrong.or(Some(failed(&step, entry, &failure))),
        }
    }
    if let Some(mut mark) = wrong {
        if is_outline {
            let message = mark.message.replace("the postcondition", "the assertion there");
            mark.message = message.replace("the precondition", "the assertion before");
        }
        return Ok(mark);
    }

    let is_definition = |line: &&str| !line.starts_with('{') && !line.starts_with("proc ");
    let definitions: String = text.split_inclusive('\n').take_while(is_definition).collect();
    let countermodel = |left: &str, right: &str| match outcome(
        &referee.subject(&format!("{definitions}{{ {left} }} skip; {{ {right} }}")),
    ) {
        Outcome::Valid => Ok(None),
        Outcome::Invalid { state, .. } => Ok(Some(state)),
        Outcome::Unknown(reason) | Outcome::Unreadable(reason) => Err(undecided(&reason)),
    };
    for (assertion, role) in assertions {
        if role == Role::Assumed {
            if countermodel(assertion, "false")?.is_none() {
                let message =
                    "No state fits that precondition, so it promises nothing. Find one that can be met.";
                return Ok(Mark::new(false, message));
            }
            if let Some(allows) = &filling.allows
                && let Some(state) = countermodel(allows, assertion)?
            {
                let message = "That is enough, but asks for more than is needed: it rules out this state.";
                return Ok(Mark::wrong(message, drawn(state)));
            }
        } else if role == Role::Promised {
            if countermodel("true", assertion)?.is_none() {
                return Ok(Mark::new(false, "That postcondition holds in every state, so it says nothing."));
            }
            if let Some(entails) = &filling.entails
                && let Some(state) = countermodel(assertion, entails)?
            {
                let message =
                    "That is true at the end, but says less than is known: it also allows this state.";
                return Ok(Mark::wrong(message, drawn(state)));
            }
        }
    }
    open.map_or(Ok(Mark::new(true, "The proof is now complete.")), Err)
}
