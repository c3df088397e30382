//! The views of a proof by induction.

use tsify::Ts;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::explain::{Shown, show, thrown};
use crate::explain::Subject;
use crate::explain::proof::*;

#[wasm_bindgen]
pub fn proof_found(subject: Ts<Subject>) -> Shown<ProofScript> {
    show(subject, found)
}

#[wasm_bindgen]
pub fn proof_tree(subject: Ts<Subject>, steps: Vec<String>) -> Shown<ProofTree> {
    show(subject, |subject| tree(subject, &steps))
}

#[wasm_bindgen]
pub fn proof_goal(subject: Ts<Subject>, steps: Vec<String>, node: usize) -> Shown<GoalView> {
    show(subject, |subject| goal(subject, &steps, node))
}

#[wasm_bindgen]
pub fn proof_hint(subject: Ts<Subject>, steps: Vec<String>, node: usize) -> Shown<Hint> {
    show(subject, |subject| hint(subject, &steps, node))
}

#[wasm_bindgen]
pub fn proof_latex(subject: Ts<Subject>, steps: Vec<String>) -> Result<String, JsError> {
    latex(&subject.to_rust()?, &steps).map_err(thrown)
}
