//! The exports about programs: the package's `verify`, and the views of [`crate::explain::program`].

use js_sys::JsString;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::{JsError, JsValue, wasm_bindgen};

use super::explain::{Shown, show, thrown};
use super::package::{copy, options};
use crate::explain::program::{self, Drawable, Layout, Proof};
use crate::explain::{Outline, Subject};

/// The answers of [`crate::verify`].
#[wasm_bindgen]
pub fn verify(text: &JsString, given: JsValue) -> Result<JsValue, JsError> {
    Ok(serde_wasm_bindgen::to_value(&crate::verify(&copy(text)?, &options(given)?))?)
}

#[wasm_bindgen]
pub fn program_triples(text: &str) -> Shown<Outline> {
    Ok(program::triples(text).into_ts()?)
}

#[wasm_bindgen]
pub fn program_proof(subject: Ts<Subject>, line: usize) -> Shown<Proof> {
    show(subject, |subject| program::proof(subject, line))
}

#[wasm_bindgen]
pub fn program_layout(definitions: &str, scene: Ts<Drawable>) -> Shown<Layout> {
    Ok(program::layout(definitions, &scene.to_rust()?).map_err(thrown)?.into_ts()?)
}
