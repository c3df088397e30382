//! The verifier against the interpreter, on random triples.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::generator::{Generator, Style};
use crate::interpreter::{Fault, State, Stop};
use crate::language::Triple;
use crate::report;

fn number(json: &Value) -> i64 {
    json.as_str().and_then(|digits| digits.parse().ok()).expect("a small decimal")
}

fn state(json: &Value) -> State {
    let variables = json["store"].as_object().expect("a store").iter();
    let runs = json["heap"].as_array().expect("a heap").iter();
    let cells = |run: &Value| {
        let content = number(&run["value"][0]);
        (number(&run["from"])..=number(&run["to"])).map(move |address| (address, content))
    };
    State {
        store: variables.map(|(name, value)| (name.parse().expect("one letter"), number(value))).collect(),
        heap: runs.flat_map(cells).collect(),
    }
}

/// From the reported initial state, and with the blocks that the reported run got, the program fails as reported.
fn assert_replays(triple: &Triple, report: &Value) {
    let failure = &report["failure"];
    let mut current = state(&failure["initial"]);
    assert!(current.satisfies(&triple.pre), "the run starts outside the precondition:\n{triple}\n{report}");
    assert!(current.heap.iter().all(|(address, content)| *address > 0 && *content >= 0));
    let mut steps = failure["run"].as_array().expect("a run").iter();
    let outcome = current.run(triple, &mut |line, _, before| {
        let step = steps.find(|step| step["line"] == line);
        let step =
            step.unwrap_or_else(|| panic!("the run lacks the malloc of line {line}:\n{triple}\n{report}"));
        let mut cells: BTreeMap<i64, i64> = state(&step["state"]).heap;
        cells.retain(|address, _| !before.heap.contains_key(address));
        cells
    });
    let fault = match failure["kind"].as_str().expect("a kind") {
        "unallocated" | "nil" => Fault::Access,
        "negative" => Fault::Negative,
        "assertion" => Fault::Assertion,
        "invariant" => Fault::Invariant,
        _ => Fault::Postcondition,
    };
    let line = failure["line"].as_u64().expect("a line") as usize;
    assert_eq!(outcome, Err(Stop::Fault { line, fault }), "\n{triple}\n{report}");
    assert_eq!(current, state(&report["countermodel"]), "\n{triple}\n{report}");
}

fn assert_no_run_fails(triple: &Triple, generator: &mut Generator) {
    for _ in 0..1500 {
        let Some(start) = generator.state(&triple.pre) else { continue };
        let outcome = generator.run(triple, &mut start.clone());
        assert!(
            !matches!(outcome, Err(Stop::Fault { .. })),
            "called valid:\n{triple}\n{start:?}\n{outcome:?}"
        );
    }
}

fn agree(style: Style, quick: u64) {
    let rounds = crate::rounds(quick);
    let (mut valid, mut replayed) = (0, 0);
    for seed in 0..rounds {
        let mut generator = Generator(fastrand::Rng::with_seed(seed));
        let triple = generator.triple(style);
        let report = report(&triple.to_string());
        match report["verdict"].as_str() {
            Some("valid") => {
                assert_no_run_fails(&triple, &mut generator);
                valid += 1;
            }
            Some("invalid") => {
                if report["failure"]["after_loop"].is_null() {
                    assert_replays(&triple, &report);
                    replayed += 1;
                } else {
                    assert!(style == Style::Looping, "there is no loop:\n{triple}\n{report}");
                }
                let obligation = report["failure"]["obligation"].as_str().expect("an obligation");
                assert_eq!(crate::verdict_of_entailment(obligation), "invalid", "\n{triple}\n{report}");
            }
            _ => {
                let reason = report["reason"].as_str().unwrap_or_default();
                assert!(reason.contains("simple") || reason.contains("time limit"), "\n{triple}\n{report}");
            }
        }
    }
    println!("{rounds} triples: {valid} valid, {replayed} replayed");
    assert!(
        valid > rounds / 5 && replayed > rounds / 10,
        "{valid} valid and {replayed} replayed of {rounds}"
    );
}

#[test]
fn on_short_programs() {
    agree(Style::Straight, 1500);
}

#[test]
fn on_programs_with_many_paths() {
    agree(Style::Branching, 150);
}

#[test]
fn on_programs_with_loops() {
    agree(Style::Looping, 1000);
}
