//! The verdict on any reading, from the embedded solver or with another's help.
//!
//! A lone formula counts as valid if some state satisfies it, and as invalid if none does.

use std::time::Duration;

use serde::Serialize;
use tsify::Tsify;

use super::figure::{DRAWING_SECONDS, Figure};
use super::scene::Scene;
use crate::answer::{self, Decided, Direction};
use crate::budget::{Budget, now};
use crate::entailment::{self, Decision, general};
use crate::explain::{Answer, CORROBORATING_SECONDS, Finding, Refusal, Ruling, Subject};
use crate::heap::Problem;
use crate::report::{self, Report};
use crate::syntax::Reading;
use crate::transcript::{self, Script, script};

#[derive(Serialize, Tsify)]
pub struct Judgement {
    /// Its countermodel is left to the fields below.
    pub ruling: Ruling,
    /// For an invalid equivalence, whether it is from right to left that it fails.
    #[tsify(optional)]
    pub backwards: Option<bool>,
    /// The countermodel, or a state that satisfies the lone formula.
    #[tsify(optional)]
    pub scene: Option<Scene>,
    /// The same, where there are predicates.
    #[tsify(optional)]
    pub figure: Option<Figure>,
}

impl Judgement {
    fn new(reading: &Reading, answer: &answer::Answer) -> Judgement {
        let Report { verdict, direction, checked, .. } = Report::of(answer, 1);
        let (verdict, reason) = match verdict {
            report::Verdict::Unknown { reason } => (Answer::Unknown, Some(reason)),
            verdict if (verdict == report::Verdict::Valid) != reading.is_formula => (Answer::Valid, None),
            _ => (Answer::Invalid, None),
        };
        let scene = match answer.decisive().0 {
            Decided::Symbolic(_, Decision { verdict: entailment::Verdict::Invalid(refuted), .. }) => {
                Some(Scene::new(&reading.sequent, refuted.state(), &[]))
            }
            Decided::General(_, general::Verdict::Invalid(refuted)) => {
                Some(Scene::new(&reading.sequent, refuted.state(), refuted.instances()))
            }
            decided => decided.model().map(|model| Scene::of_model(&reading.sequent, model)),
        };
        let ruling = Ruling {
            verdict,
            checked,
            reason,
            countermodel: None,
            method: None,
            handover: None,
            millis: None,
        };
        let backwards = direction.map(|direction| direction == Direction::RightToLeft);
        let figure = answer.decisive().0.model().and_then(|model| {
            let sequent =
                if backwards == Some(true) { &reading.sequent.converse() } else { &reading.sequent };
            Figure::of(sequent, model, &Budget::new(Duration::from_secs_f64(DRAWING_SECONDS))).ok()
        });
        Judgement { ruling, backwards, scene, figure }
    }
}

/// The embedded solver's verdict.
pub fn judgement(subject: &Subject) -> Result<Judgement, Refusal> {
    let (reading, start) = (subject.reading()?, now());
    let answer = answer::Answer::new(&reading, subject.strategy(), &subject.budget());
    let millis = Some((now() - start) * 1000.0);
    let mut judgement = Judgement::new(&reading, &answer);
    judgement.ruling.millis = millis;
    Ok(judgement)
}

/// What another solver is asked. The reading is valid if no script is satisfiable.
#[derive(Serialize, Tsify)]
pub struct Questions {
    /// One for each direction, or none if the other solver has no part in the verdict.
    pub scripts: Vec<String>,
    /// Whether they ask about a proof that the embedded search has found, since no formula says what the text does.
    pub of_proof: bool,
}

pub fn questions(subject: &Subject) -> Result<Questions, Refusal> {
    let (reading, budget) = (subject.reading()?, subject.budget());
    let ask = |of_proof| {
        let directions = [&reading.problem].into_iter().chain(&reading.converse);
        let scripts = directions.map(|problem| {
            let half = Reading { problem: problem.clone(), converse: None, ..reading.clone() };
            let Script::Question(script) = script(&half, of_proof, subject.strategy(), &budget) else {
                return None;
            };
            Some(format!("{script}(check-sat)\n"))
        });
        Some(Questions { scripts: scripts.collect::<Option<_>>()?, of_proof })
    };
    let has_proofs = !matches!(reading.problem, Problem::Inductive(_) | Problem::Mixed(_));
    let asked = ask(false).or_else(|| has_proofs.then(|| ask(true))?);
    Ok(asked.unwrap_or(Questions { scripts: Vec::new(), of_proof: false }))
}

/// The verdict from a model of the script at `place`: one of the evaluator's, or else `unknown`.
pub fn model_judgement(subject: &Subject, place: usize, found: &Finding) -> Result<Judgement, Refusal> {
    let (reading, budget) = (subject.reading()?, &subject.budget());
    let decided = match reading.converse.as_ref().filter(|_| place > 0).unwrap_or(&reading.problem) {
        Problem::Symbolic(entailment) => {
            let verdict = transcript::countermodel(entailment, subject.strategy(), found.values(), budget)?;
            Decided::Symbolic(entailment, Decision { verdict, method: entailment::Method::Auto })
        }
        Problem::General(sequent) => {
            let verdict = transcript::general::countermodel(sequent, found.values(), budget);
            Decided::General(
                sequent,
                verdict.unwrap_or_else(|refusal| general::Verdict::Unknown(refusal.into())),
            )
        }
        Problem::Inductive(_) | Problem::Mixed(_) => {
            return Err(Refusal("predicates have no encoding in arithmetic".into()));
        }
    };
    let backwards = (reading.converse.is_some() && decided.is_valid() == Some(false)).then_some(place > 0);
    Ok(Judgement { backwards, ..Judgement::new(&reading, &decided.into()) })
}

/// The verdict after another solver has found no model of any script. The kernel's word comes first, if it has one in time.
pub fn confirmation(subject: &Subject) -> Result<Judgement, Refusal> {
    let reading = subject.reading()?;
    let answer =
        answer::Answer::new(&reading, subject.strategy(), &subject.budget_within(CORROBORATING_SECONDS));
    let mut judgement = Judgement::new(&reading, &answer);
    if judgement.ruling.verdict == Answer::Unknown {
        let verdict = if reading.is_formula { Answer::Invalid } else { Answer::Valid };
        judgement.ruling = Ruling { verdict, checked: Some(false), reason: None, ..judgement.ruling };
    }
    Ok(judgement)
}
