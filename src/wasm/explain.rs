//! The page's exports: one for each view of [`crate::explain`]. A refusal is thrown, with its message.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::explain::*;

pub(super) type Shown<View> = Result<Ts<View>, JsError>;

pub(super) fn thrown(Refusal(message): Refusal) -> JsError {
    JsError::new(&message)
}

pub(super) fn show<View: Tsify + Serialize>(
    subject: Ts<Subject>,
    view: impl FnOnce(&Subject) -> Result<View, Refusal>,
) -> Shown<View> {
    Ok(view(&subject.to_rust()?).map_err(thrown)?.into_ts()?)
}

#[wasm_bindgen]
pub fn explain_outline(text: &str) -> Shown<Outline> {
    Ok(outline(text).into_ts()?)
}

#[wasm_bindgen]
pub fn explain_ruling(subject: Ts<Subject>) -> Shown<Ruling> {
    show(subject, ruling)
}

#[wasm_bindgen]
pub fn explain_query(subject: Ts<Subject>) -> Shown<Query> {
    show(subject, query)
}

#[wasm_bindgen]
pub fn explain_finding(subject: Ts<Subject>, found: Ts<Finding>) -> Shown<Ruling> {
    let found = found.to_rust()?;
    show(subject, |subject| finding(subject, &found))
}

#[wasm_bindgen]
pub fn explain_corroboration(subject: Ts<Subject>) -> Shown<Ruling> {
    show(subject, corroboration)
}

#[wasm_bindgen]
pub fn explain_overview(subject: Ts<Subject>) -> Shown<Overview> {
    show(subject, overview)
}

#[wasm_bindgen]
pub fn explain_framed(subject: Ts<Subject>, disjunct: usize) -> Shown<Framed> {
    show(subject, |subject| framed(subject, disjunct))
}

#[wasm_bindgen]
pub fn explain_count(subject: Ts<Subject>) -> Shown<Count> {
    show(subject, count)
}

#[wasm_bindgen]
pub fn explain_orders(subject: Ts<Subject>, path: &str, from: usize) -> Shown<Orders> {
    show(subject, |subject| orders(subject, path, from))
}

#[wasm_bindgen]
pub fn explain_branches(subject: Ts<Subject>, path: &str, place: usize, reach: usize) -> Shown<Branches> {
    show(subject, |subject| branches(subject, path, place, reach))
}

#[wasm_bindgen]
pub fn explain_trail(subject: Ts<Subject>, path: &str, known: usize) -> Shown<Branches> {
    show(subject, |subject| trail(subject, path, known))
}

#[wasm_bindgen]
pub fn explain_step(
    subject: Ts<Subject>,
    path: &str,
    members_from: usize,
    cases_from: usize,
) -> Shown<Selected> {
    show(subject, |subject| step(subject, path, members_from, cases_from))
}

#[wasm_bindgen]
pub fn explain_move(
    subject: Ts<Subject>,
    path: &str,
    direction: Ts<Move>,
) -> Result<Option<String>, JsError> {
    go(&subject.to_rust()?, path, direction.to_rust()?).map_err(thrown)
}

#[wasm_bindgen]
pub fn explain_conjuncts(subject: Ts<Subject>, path: &str, place: usize) -> Shown<Conjuncts> {
    show(subject, |subject| conjuncts(subject, path, place))
}

#[wasm_bindgen]
pub fn explain_truth(subject: Ts<Subject>, path: &str) -> Shown<Truth> {
    show(subject, |subject| truth(subject, path))
}

#[wasm_bindgen]
pub fn cooper_steps(subject: Ts<Subject>, path: &str) -> Shown<Elimination> {
    show(subject, |subject| elimination(subject, path))
}

#[wasm_bindgen]
pub fn explain_conditions(subject: Ts<Subject>, disjunct: usize, from: usize) -> Shown<Direct> {
    show(subject, |subject| conditions(subject, disjunct, from))
}
