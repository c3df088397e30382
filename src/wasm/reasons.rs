//! What the page asks for once it has a verdict: why it holds, or how to repair it.

use tsify::Ts;
use wasm_bindgen::prelude::wasm_bindgen;

use super::explain::{Shown, show};
use crate::explain::{Offers, Reasons, Subject, repairs, why};

#[wasm_bindgen]
pub fn reason_why(subject: Ts<Subject>) -> Shown<Reasons> {
    show(subject, why)
}

#[wasm_bindgen]
pub fn reason_repairs(subject: Ts<Subject>) -> Shown<Offers> {
    show(subject, repairs)
}
