//! Putting entailments to the checker, and exercises whose answer is a verdict.

use super::mark::{Evidence, Mark};
use crate::budget::now;
use crate::explain::assertion::{Judgement, figures, gallery, judgement};
use crate::explain::{Answer, Refusal, Ruling, Subject, ruling};
use crate::heap::Problem;

/// How long a state that only illustrates a mark is searched for.
pub const ILLUSTRATING_SECONDS: f64 = 1.0;

pub fn undecided(reason: &str) -> Refusal {
    Refusal(format!("the checker cannot decide it: {reason}"))
}

/// Asks the questions that one answer raises, all within the one time limit.
pub struct Referee<'a> {
    subject: &'a Subject,
    start: f64,
}

impl Referee<'_> {
    pub fn new(subject: &Subject) -> Referee<'_> {
        Referee { subject, start: now() }
    }

    /// The text, with the time that is left.
    pub fn subject(&self, text: &str) -> Subject {
        let seconds = (self.subject.seconds - (now() - self.start)).max(0.0);
        Subject { text: text.into(), seconds, ..self.subject.clone() }
    }

    /// The countermodel of an invalid entailment or equivalence, or `None` for a valid one.
    pub fn countermodel(&self, text: &str) -> Result<Option<Evidence>, Refusal> {
        let subject = &self.subject(text);
        let (Ruling { verdict, reason, .. }, evidence) = if subject.entailment().is_ok() {
            let mut ruling = ruling(subject)?;
            let evidence =
                ruling.countermodel.take().map(|countermodel| Evidence::Countermodel { countermodel });
            (ruling, evidence)
        } else if subject.reading()?.is_formula {
            return Err(Refusal("an entailment is wanted here, and this is a lone formula".into()));
        } else {
            let Judgement { ruling, scene, figure, .. } = judgement(subject)?;
            let scene = scene.map(|scene| Evidence::Scene { scene, about: Some(text.into()) });
            (ruling, figure.map(|figure| Evidence::Figure { figure }).or(scene))
        };
        match (verdict, evidence) {
            (Answer::Valid, _) => Ok(None),
            (Answer::Invalid, Some(evidence)) => Ok(Some(evidence)),
            _ => Err(undecided(reason.as_deref().unwrap_or("its countermodel could not be drawn"))),
        }
    }

    pub fn is_valid(&self, text: &str) -> Result<bool, Refusal> {
        Ok(self.countermodel(text)?.is_none())
    }
}

/// A state that fits the left side, if one is found soon.
fn example(subject: &Subject) -> Result<Option<Evidence>, Refusal> {
    let brief = &Subject { seconds: ILLUSTRATING_SECONDS, ..subject.clone() };
    Ok(if matches!(subject.reading()?.problem, Problem::Inductive(_) | Problem::Mixed(_)) {
        figures(brief)
            .ok()
            .and_then(|mut found| found.figures.pop())
            .map(|figure| Evidence::Figure { figure })
    } else {
        let scene = gallery(brief)?.scenes.into_iter().next();
        scene.map(|scene| Evidence::Scene { scene, about: Some(subject.text.clone()) })
    })
}

/// Marks the answer that the entailment is valid, or that it is not.
pub fn judge(subject: &Subject, valid: bool) -> Result<Mark, Refusal> {
    Ok(match (Referee::new(subject).countermodel(&subject.text)?, valid) {
        (None, true) => Mark::new(true, "It is valid."),
        (None, false) => {
            let example = example(subject)?;
            let advice = match example {
                Some(_) => "Here is a state that fits the left side. See why it fits the right side too.",
                None => "Try to build one, and see what stops you.",
            };
            Mark::wrong(format!("It has no countermodel. {advice}"), example)
        }
        (evidence, _) => Mark { evidence, ..Mark::new(!valid, "It is invalid, as this state shows.") },
    })
}
