//! The verifier against an interpreter, on random procedures with records, calls, recursion, lists and trees.

mod generator;
mod machine;

use serde_json::Value as Json;

use self::generator::Generator;
use self::machine::{Heap, Machine, Stop, Store, Value, braced, holds, locals, procedure};
use crate::{reports, rounds};

const LIBRARY: &str = include_str!("library.hoare");

/// So many procedures share a file, and so one verification of the library.
const BATCH: u64 = 100;

fn number(json: &Json) -> i64 {
    json.as_str().and_then(|digits| digits.parse().ok()).expect("a small decimal")
}

fn heap(state: &Json) -> Heap {
    let cells = |run: &Json| {
        let content = number(&run["value"][0]);
        (number(&run["from"])..=number(&run["to"])).map(move |address| (address, content))
    };
    state["heap"].as_array().into_iter().flatten().flat_map(cells).collect()
}

fn store(state: &Json) -> Store {
    let entries = |field: &str| state[field].as_object().into_iter().flatten();
    let value = |json: &Json| match json.as_array() {
        Some(elements) => Value::Sequence(elements.iter().map(number).collect()),
        None => Value::Number(number(json)),
    };
    entries("store").chain(entries("sequences")).map(|(name, json)| (name.clone(), value(json))).collect()
}

/// From the reported initial state, and with the records that the reported run got, the procedure fails as reported.
fn replays(file: &[&str], code: &[&str], report: &Json) -> Result<(), String> {
    let failure = &report["failure"];
    let (mut store, initial) = (store(&failure["initial"]), heap(&failure["initial"]));
    locals(code).for_each(|name| _ = store.entry(name).or_insert(Value::Number(0)));
    if !holds(braced(code[1]), &store, &initial) {
        return Err("the run starts outside the precondition".into());
    }
    let allocator = &mut |step: usize, before: &Heap| {
        let is_free = |at: &i64| before.range(*at..at + 2).next().is_none();
        heap(&failure["run"][step]["state"])
            .into_keys()
            .chain(1000..)
            .find(is_free)
            .expect("the heap is finite")
    };
    let outcome =
        Machine { file, heap: initial, steps: 0, allocator, fuel: 100_000 }.run(code, &mut store, true);
    let kind = match failure["kind"].as_str().expect("a kind") {
        "unallocated" | "nil" => "access",
        "leak" => "postcondition",
        kind => kind,
    };
    let line =
        failure["line"].as_u64().zip(report["line"].as_u64()).map(|(line, first)| (line - first) as usize);
    match outcome {
        Err(Stop::Fault(at, found)) if (Some(at), found) == (line, kind) => Ok(()),
        other => Err(format!("the interpreter gives {other:?}")),
    }
}

fn no_run_fails(file: &[&str], code: &[&str], generator: &mut Generator) -> Result<(), String> {
    for _ in 0..200 {
        let Some(start) = generator.state(code) else { continue };
        if let Err(fault @ Stop::Fault(..)) = generator.run(file, code, &mut start.clone()) {
            return Err(format!("it is called valid, and gives {fault:?} from {start:?}"));
        }
    }
    Ok(())
}

#[test]
fn on_lists_and_trees() {
    let (batches, mut counts) = (rounds(2), std::collections::BTreeMap::new());
    for seed in 0..batches {
        let generator = &mut Generator(fastrand::Rng::with_seed(seed));
        let cases: Vec<String> =
            (0..BATCH).map(|case| generator.procedure(LIBRARY, &format!("case{case}"))).collect();
        let text = format!("{LIBRARY}\n{}\n", cases.join("\n\n"));
        let (file, found) = (&text.lines().collect::<Vec<_>>(), reports(&text));
        let (library, found) = found.split_at(LIBRARY.matches("proc ").count());
        assert!(
            library.iter().all(|report| report["checked"] == true) && found.len() == cases.len(),
            "{library:?}"
        );
        for ((case, text), report) in (0..).zip(&cases).zip(found) {
            let (code, failure) = (procedure(file, &format!("case{case}")), &report["failure"]);
            let is_real = failure["after_loop"].is_null() && failure["after_call"].is_null();
            let (kind, outcome) = match report["verdict"].as_str() {
                Some("valid") => ("valid", no_run_fails(file, code, generator)),
                Some("invalid") if is_real => ("replayed", replays(file, code, report)),
                Some("invalid") => ("too weak", Ok(())),
                _ if report["reason"].as_str().is_some_and(|reason| !reason.contains("fault")) => {
                    println!("{text}\n{}", report["reason"]);
                    ("unknown", Ok(()))
                }
                _ => ("", Err("it gets no answer".into())),
            };
            outcome.unwrap_or_else(|why| panic!("{why}:\n{text}\n{report}"));
            *counts.entry(kind).or_insert(0) += 1;
        }
    }
    let (total, count) = (batches * BATCH, |kind| counts.get(kind).copied().unwrap_or(0));
    println!("{total} procedures: {counts:?}");
    assert!(
        count("valid") > total / 5 && count("replayed") > total / 5 && count("unknown") <= total / 50,
        "{counts:?}"
    );
}
