//! The views of what P does not decide.

use tsify::Ts;
use wasm_bindgen::prelude::wasm_bindgen;

use super::explain::{Shown, show};
use crate::explain::assertion::*;
use crate::explain::{Finding, Subject};

#[wasm_bindgen]
pub fn assertion_judgement(subject: Ts<Subject>) -> Shown<Judgement> {
    show(subject, judgement)
}

#[wasm_bindgen]
pub fn assertion_questions(subject: Ts<Subject>) -> Shown<Questions> {
    show(subject, questions)
}

#[wasm_bindgen]
pub fn assertion_finding(subject: Ts<Subject>, place: usize, found: Ts<Finding>) -> Shown<Judgement> {
    let found = found.to_rust()?;
    show(subject, |subject| model_judgement(subject, place, &found))
}

#[wasm_bindgen]
pub fn assertion_confirmation(subject: Ts<Subject>) -> Shown<Judgement> {
    show(subject, confirmation)
}

#[wasm_bindgen]
pub fn assertion_argument(subject: Ts<Subject>) -> Shown<Argument> {
    show(subject, argument)
}

#[wasm_bindgen]
pub fn assertion_gallery(subject: Ts<Subject>) -> Shown<Gallery> {
    show(subject, gallery)
}

#[wasm_bindgen]
pub fn assertion_figures(subject: Ts<Subject>) -> Shown<Figures> {
    show(subject, figures)
}

#[wasm_bindgen]
pub fn assertion_evaluation(subject: Ts<Subject>, sketch: Ts<Sketch>) -> Shown<Evaluation> {
    let sketch = sketch.to_rust()?;
    show(subject, |subject| evaluation(subject, sketch))
}
