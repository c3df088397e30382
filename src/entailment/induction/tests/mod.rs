//! The searches against small heaps, and on definitions that are meant to keep them from ending.

mod small;

use std::time::Duration;

use fastrand::Rng;

use self::small::{NAMES, Question};
use super::{Prover, Reason, Verdict, decide};
use crate::budget::Budget;
use crate::presburger::Int;
use crate::testing::{inductive, rounds};

/// The verdict after so much work.
fn verdict(text: &str, work: u64) -> Option<bool> {
    match decide(&inductive(text), &Budget::new(Duration::MAX).for_work(work)) {
        Verdict::Valid(_) => Some(true),
        Verdict::Invalid(_) => Some(false),
        Verdict::Unknown(reason) => {
            assert_ne!(reason, Reason::Fault, "{text}");
            None
        }
    }
}

#[test]
fn verdicts_over_random_definitions_agree_with_small_heaps() {
    let (mut valid, mut invalid) = (0, 0);
    for seed in 0..rounds(200) {
        let question = Question::random(&mut Rng::with_seed(seed));
        let (text, number) = (question.text(), |value: &Int| value.to_i64().unwrap());
        let (entailment, budget) = (&inductive(&text), &Budget::new(Duration::MAX).for_work(1_000_000));
        match Prover::new(entailment, budget)
            .map_or_else(Verdict::from, |mut prover| prover.decide(entailment, 2, budget))
        {
            Verdict::Valid(_) => {
                assert!(!question.has_small_countermodel(), "{text}");
                valid += 1;
            }
            Verdict::Invalid(refuted) => {
                let (state, names) = (&refuted.model().state, &entailment.names);
                let var = |name| names.free().find(|var| names.name(*var) == name);
                let store = NAMES.map(|name| var(name).map_or(0, |var| number(state.store.get(var))));
                let heap: Vec<_> =
                    state.heap.iter().map(|run| (number(&run.from), number(&run.value[0]))).collect();
                assert!(question.is_refuted_by(&store, &heap), "{text}: {state:?}");
                invalid += 1;
            }
            Verdict::Unknown(reason) => assert_ne!(reason, Reason::Fault, "{text}"),
        }
    }
    println!("{valid} valid, {invalid} invalid");
    assert!(valid > rounds(50) && valid + invalid > rounds(180), "{valid} valid, {invalid} invalid");
}

#[test]
fn a_definition_with_no_base_case_holds_nowhere() {
    for body in ["p(x)", "Ex y. x -> y * p(y)", "p(x + 1) * p(x + 2)"] {
        assert_eq!(
            verdict(&format!("pred p(x) = {body};\np(x) |- x -> 1"), 10_000_000),
            Some(true),
            "{body}"
        );
        assert_ne!(
            verdict(&format!("pred p(x) = {body};\nx -> x |- p(x)"), 10_000_000),
            Some(true),
            "{body}"
        );
    }
}

#[test]
fn a_definition_that_grows_without_end_stops_with_its_budget() {
    let definitions =
        "pred p(x) = x = 1 & emp | p(2x) * p(3x + 1);\npred q(s) = len(s) = 7 & emp | q(s ++ s ++ [1]);";
    for (text, is_valid) in [("emp |- p(5)", false), ("p(x) |- emp", true), ("emp |- q([1, 2])", false)] {
        let entailment = inductive(&format!("{definitions}\n{text}"));
        let (verdict, overrun) = Budget::overrun(2_000_000, |budget| decide(&entailment, budget));
        assert!(overrun < 1_000_000, "{text}: {overrun}");
        assert!(
            !matches!((verdict, is_valid), (Verdict::Valid(_), false) | (Verdict::Invalid(_), true)),
            "{text}"
        );
    }
}

#[test]
fn a_thousand_definitions_are_decided() {
    let definition =
        |place| format!("pred p{place}(x) = x = nil & emp | Ex y. x -> y * p{}(y);\n", (place + 1) % 1000);
    let definitions: String = (0..1000).map(definition).collect();
    for (text, is_valid) in [("x -> y * p1(y) |- p0(x)", true), ("p0(x) |- emp", false)] {
        assert_eq!(verdict(&(definitions.clone() + text), u64::MAX), Some(is_valid), "{text}");
    }
}

#[test]
fn sequences_that_multiply_run_out_of_their_budget_and_not_of_memory() {
    let doubling: String = (0..40).map(|n| format!("s{} = s{n} ++ s{n} & ", n + 1)).collect();
    let many = |name: &str| vec![name; 1000].join(" ++ ");
    let [a, b, c, d] = ["a", "b", "c", "d"].map(many);
    for text in [
        format!("{doubling} list(s40, x) |- x = nil"),
        format!("d = {c} & c = {b} & b = {a} & emp |- list({d}, x)"),
        format!("pred p(a) = len(a) = 7 & emp | p({a});\nemp |- p([1, 2, 3])"),
    ] {
        assert_ne!(verdict(&text, 50_000_000), Some(true));
    }
}
