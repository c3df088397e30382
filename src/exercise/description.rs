//! Exercises whose answer is an assertion, or the body of a predicate, that is true in some states and false in others.

use serde::Deserialize;
use tsify::Tsify;

use super::mark::{Evidence, Mark};
use super::template::{cleaned, filled};
use super::truth::evaluated;
use super::verdict::Referee;
use crate::explain::{Draft, Refusal, Subject};
use crate::syntax::read_formula;

#[derive(Deserialize, Tsify)]
pub struct Picture {
    /// What a sentence calls it.
    pub name: String,
    pub state: Draft,
    pub fits: bool,
}

#[derive(Deserialize, Tsify)]
pub struct Description {
    pub answers: Vec<String>,
    /// What is evaluated: `?`, or a call of the predicate that has the hole.
    pub formula: String,
    pub pictures: Vec<Picture>,
    /// An assertion to which it must be equivalent, after any definitions of its own.
    #[tsify(optional)]
    pub means: Option<String>,
}

fn unbound(name: &str) -> Mark {
    Mark::malformed(format!("The pictures give `{name}` no value. Bind it with `Ex`."))
}

/// The subject's text holds the definitions.
pub fn describe(subject: &Subject, description: &Description) -> Result<Mark, Refusal> {
    let template = format!("{};\n{}", cleaned(&subject.text), cleaned(&description.formula));
    let text = match filled(template.trim_start_matches([';', ' ', '\n']), &description.answers) {
        Ok(whole) => whole.text,
        Err(flaw) => return Ok(Mark::malformed(flaw)),
    };
    let sequent = match read_formula(&text, 0..text.len()) {
        Ok(reading) => reading.sequent,
        Err(problem) => return Ok(Mark::unreadable(&problem.message)),
    };
    if let Some(name) = sequent.variables.first() {
        return Ok(Mark::malformed(format!("`{name}` stands where a formula must, and is none.")));
    }
    if sequent.width != 1 {
        return Ok(Mark::malformed(
            "A cell holds one number here. Write a record without brackets: `x -> a, b`.",
        ));
    }
    if let Some(var) = sequent.names.free().find(|var| sequent.names.is_sequence(*var)) {
        return Ok(unbound(sequent.names.name(var)));
    }
    let referee = Referee::new(subject);
    for Picture { name, state, fits } in &description.pictures {
        let evaluation = evaluated(&referee.subject(&text), state)?;
        let is_given = |variable: &str| state.store.iter().any(|(given, _)| given == variable);
        if let Some(stray) = evaluation.scene.store.iter().find(|variable| !is_given(&variable.name)) {
            return Ok(unbound(&stray.name));
        }
        let Some(side) = evaluation.sides.first() else {
            return Err(Refusal(format!(
                "picture {name} is no state. {}",
                evaluation.problem.unwrap_or_default()
            )));
        };
        if side.holds != *fits {
            let message =
                format!("Your answer is {} in picture {name}, and must be {fits} there.", side.holds);
            let scene = Evidence::Scene { scene: evaluation.scene, about: Some(text) };
            return Ok(Mark::wrong(
                message,
                Some(evaluation.figure.map_or(scene, |figure| Evidence::Figure { figure })),
            ));
        }
    }
    let Some(means) = &description.means else {
        return Ok(Mark::new(true, "It fits the pictures as asked."));
    };
    let (text, means) = (format!(";{text}"), format!(";{}", cleaned(means)));
    let [(ours, answer), (theirs, meant)] = [&text, &means].map(|it| it.rsplit_once(';').unwrap_or_default());
    let (definitions, mut open) = (format!("{ours}{theirs};\n"), None);
    for (left, right, fault) in [(answer, meant, "also allows"), (meant, answer, "rules out")] {
        let entailment = format!("{definitions}{} |- {}", left.trim(), right.trim());
        match referee.countermodel(entailment.trim_start_matches([';', ' ', '\n'])) {
            Ok(None) => {}
            Ok(Some(state)) => {
                let message = format!("It fits the pictures, but not the question: it {fault} this state.");
                return Ok(Mark::wrong(message, Some(state.alone())));
            }
            Err(refusal) => open = Some(refusal),
        }
    }
    open.map_or(Ok(Mark::new(true, "It says exactly what was asked.")), Err)
}
