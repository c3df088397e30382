//! The exports of the course: the marking of exercises, and LaTeX. A refusal is thrown, with its message.

use tsify::Ts;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::explain::{Shown, show, thrown};
use crate::exercise::{
    Description, Filling, Inspection, Mark, Prediction, Puzzle, complete, describe, fill, frame, inspect,
    judge, judge_program, predict, program_verdict, refute, variables,
};
use crate::explain::{Answer, Draft, Subject};
use crate::explain::{latex, proof};

#[wasm_bindgen]
pub fn course_judge(subject: Ts<Subject>, valid: bool) -> Shown<Mark> {
    show(subject, |subject| judge(subject, valid))
}

#[wasm_bindgen]
pub fn course_judge_program(subject: Ts<Subject>, valid: bool) -> Shown<Mark> {
    show(subject, |subject| judge_program(subject, valid))
}

#[wasm_bindgen]
pub fn course_program_verdict(subject: Ts<Subject>) -> Shown<Answer> {
    show(subject, program_verdict)
}

#[wasm_bindgen]
pub fn course_inspect(subject: Ts<Subject>, puzzle: Ts<Puzzle>, draft: Ts<Draft>) -> Shown<Inspection> {
    let (puzzle, draft) = (puzzle.to_rust()?, draft.to_rust()?);
    show(subject, |subject| inspect(subject, &puzzle, &draft))
}

#[wasm_bindgen]
pub fn course_predict(subject: Ts<Subject>, guesses: Vec<String>) -> Shown<Prediction> {
    show(subject, |subject| predict(subject, &guesses))
}

#[wasm_bindgen]
pub fn course_fill(subject: Ts<Subject>, filling: Ts<Filling>) -> Shown<Mark> {
    let filling = filling.to_rust()?;
    show(subject, |subject| fill(subject, &filling))
}

#[wasm_bindgen]
pub fn course_frame(subject: Ts<Subject>, filling: Ts<Filling>) -> Shown<Mark> {
    let filling = filling.to_rust()?;
    show(subject, |subject| frame(subject, &filling))
}

#[wasm_bindgen]
pub fn course_complete(subject: Ts<Subject>, filling: Ts<Filling>, is_outline: bool) -> Shown<Mark> {
    let filling = filling.to_rust()?;
    show(subject, |subject| complete(subject, &filling, is_outline))
}

#[wasm_bindgen]
pub fn course_describe(subject: Ts<Subject>, description: Ts<Description>) -> Shown<Mark> {
    let description = description.to_rust()?;
    show(subject, |subject| describe(subject, &description))
}

#[wasm_bindgen]
pub fn course_variables(subject: Ts<Subject>) -> Result<Vec<String>, JsError> {
    variables(&subject.to_rust()?).map_err(thrown)
}

#[wasm_bindgen]
pub fn course_refute(subject: Ts<Subject>, names: Vec<String>, instances: Vec<String>) -> Shown<Mark> {
    show(subject, |subject| refute(subject, &Vec::from_iter(names.into_iter().zip(instances))))
}

#[wasm_bindgen]
pub fn course_is_proved(subject: Ts<Subject>, steps: Vec<String>) -> Result<bool, JsError> {
    proof::is_proved(&subject.to_rust()?, &steps).map_err(thrown)
}

#[wasm_bindgen]
pub fn latex_entailment(subject: Ts<Subject>) -> Result<String, JsError> {
    latex::entailment(&subject.to_rust()?).map_err(thrown)
}

#[wasm_bindgen]
pub fn latex_derivation(subject: Ts<Subject>) -> Result<String, JsError> {
    latex::derivation(&subject.to_rust()?).map_err(thrown)
}
