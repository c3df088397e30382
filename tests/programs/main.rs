//! The verifier of Hoare triples, through the public interface.

mod generator;
mod interpreter;
mod language;
mod lists;
mod procedures;
mod random;
mod reading;
mod rules;

use heapfold::Options;
use serde_json::{Value, json};

fn reports(text: &str) -> Vec<Value> {
    let mut options = Options::default();
    options.timeout = std::time::Duration::from_secs(120);
    heapfold::verify(text, &options).iter().map(|answer| json!(answer)).collect()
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

/// How many cases a property is tried on. `HEAPFOLD_ROUNDS` multiplies the number.
fn rounds(quick: u64) -> u64 {
    quick * std::env::var("HEAPFOLD_ROUNDS").map_or(1, |factor| factor.parse().expect("a number"))
}
