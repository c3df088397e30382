//! The exports of the course: the marking of exercises, and LaTeX. A refusal is thrown, with its message.

use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::explain::{Shown, show, thrown};
use crate::exercise::{
    Draft, Filling, Inspection, Mark, Prediction, Puzzle, fill, inspect, judge, judge_program, predict,
    program_verdict,
};
use crate::explain::{Answer, Subject};
use crate::export;

#[wasm_bindgen]
pub fn course_judge(subject: Ts<Subject>, valid: bool) -> Shown<Mark> {
    show(subject, |subject| judge(subject, valid))
}

#[wasm_bindgen]
pub fn course_judge_program(subject: Ts<Subject>, valid: bool) -> Shown<Mark> {
    show(subject, |subject| judge_program(&subject.text, valid))
}

#[wasm_bindgen]
pub fn course_program_verdict(subject: Ts<Subject>) -> Shown<Answer> {
    show(subject, |subject| program_verdict(&subject.text))
}

#[wasm_bindgen]
pub fn course_inspect(puzzle: Ts<Puzzle>, draft: Ts<Draft>) -> Shown<Inspection> {
    Ok(inspect(&puzzle.to_rust()?, &draft.to_rust()?).map_err(thrown)?.into_ts()?)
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
pub fn latex_entailment(subject: Ts<Subject>) -> Result<String, JsError> {
    export::entailment(&subject.to_rust()?).map_err(thrown)
}

#[wasm_bindgen]
pub fn latex_derivation(subject: Ts<Subject>) -> Result<String, JsError> {
    export::derivation(&subject.to_rust()?).map_err(thrown)
}
