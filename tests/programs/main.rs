//! The verifier of Hoare triples, through the public interface.

mod generator;
mod interpreter;
mod language;
mod random;
mod reading;
mod rules;

use heapfold::Options;
use serde_json::{Value, json};

fn reports(text: &str) -> Vec<Value> {
    heapfold::verify(text, &Options::default()).iter().map(|answer| json!(answer)).collect()
}

/// The answer for a text with one triple.
fn report(text: &str) -> Value {
    let mut reports = reports(text);
    assert_eq!(reports.len(), 1, "{text}\n{reports:?}");
    reports.remove(0)
}

fn verdict_of_entailment(text: &str) -> Value {
    json!(heapfold::check(text, &Options::default()))[0]["verdict"].take()
}
