//! The procedure against small heaps, and the kernel against proofs that are damaged.

mod small;

use std::time::Duration;

use fastrand::Rng;

use self::small::{Question, VARIABLES};
use super::{Found, search};
use crate::budget::Budget;
use crate::entailment::induction::{Evidence, Verdict, settle};
use crate::heap::State;
use crate::heap::predicate::InductiveEntailment;
use crate::kernel::segments::{Proof, Proved, Step};
use crate::presburger::Int;
use crate::testing::{inductive, rounds};

const NAMES: [&str; VARIABLES] = ["x", "y", "z", "w"];

/// Neither succedent follows alone.
const BY_CASES: &str = "ls(x,y) * y -> a |- ls(x,a), ls(x,a) * ls(a,y) * y -> a";

fn budget() -> Budget {
    Budget::new(Duration::MAX)
}

fn plain(question: &Question) -> String {
    question.text(NAMES, |from, to| format!("({from} -> {to})"), |from, to| format!("ls({from}, {to})"))
}

fn countermodel(entailment: &InductiveEntailment) -> Option<State> {
    match settle(entailment, &budget()).unwrap() {
        Some(Verdict::Valid(Evidence::Segments(_))) => None,
        Some(Verdict::Invalid(refuted)) => Some(refuted.model().state.clone()),
        other => panic!("{other:?}"),
    }
}

fn proof(entailment: &InductiveEntailment) -> Option<Proof> {
    if let Some(Found::Proof(proof)) = search(entailment, &budget()).unwrap() { Some(proof) } else { None }
}

fn stands(entailment: &InductiveEntailment, proof: Proof) -> bool {
    Proved::check(entailment, proof, &budget()).unwrap().is_some()
}

#[test]
fn verdicts_agree_with_small_heaps() {
    let mut valid = 0;
    for seed in 0..rounds(500) {
        let question = Question::random(&mut Rng::with_seed(seed));
        let (text, number) = (plain(&question), |value: &Int| value.to_i64().unwrap());
        let entailment = inductive(&text);
        let Some(state) = countermodel(&entailment) else {
            assert_eq!(question.small_countermodel(), None, "{text}");
            valid += 1;
            continue;
        };
        let var = |name| entailment.names.free().find(|var| entailment.names.name(*var) == name);
        let store = NAMES.map(|name| var(name).map_or(0, |var| number(state.store.get(var))));
        let heap = state.heap.iter().map(|run| (number(&run.from), number(&run.value[0]))).collect();
        assert!(question.is_refuted_by(&store, &heap), "{text}: {state:?}");
    }
    assert!((rounds(100)..rounds(400)).contains(&valid), "{valid} are valid");
}

#[test]
fn names_order_and_width_change_no_verdict() {
    let definition = "pred tree(e, s) = (Ex d, n. !(s = e) & s > 0 & tree(e, n) * s -> (d, n, 7)) | s <= e & e <= s & emp;";
    for seed in 0..rounds(150) {
        let rng = &mut Rng::with_seed(seed);
        let mut question = Question::random(rng);
        let is_valid = countermodel(&inductive(&plain(&question))).is_none();
        question.shuffle(rng);
        let cell = |from, to| format!("({from} -> (3, {to}, 7))");
        let text = question.text(["n", "ls", "x", "e"], cell, |from, to| format!("tree({to}, {from})"));
        assert_eq!(countermodel(&inductive(&format!("{definition}\n{text}"))).is_none(), is_valid, "{text}");
    }
}

#[test]
fn other_definitions_are_not_taken_for_the_segment() {
    for body in [
        "x = y & emp | Ex z. x -> (z, 0) * p(z, y)",
        "x = y & emp | Ex z. x < y & x -> (z, 0) * p(z, y)",
        "x = y & emp | Ex z. x != y & z != x & x -> (z, 0) * p(z, y)",
        "x = y & emp | Ex z. x != y & x -> (z, z) * p(z, y)",
        "x = y & emp | Ex z. x != y & x -> (z, y) * p(z, y)",
        "x = y & emp | Ex z. x != y & x -> (z, 0) * p(y, z)",
        "x = y & emp | Ex z. x != y & x -> (z, 0) * p(z, x)",
        "x = y & emp | Ex z, v. x != y & x -> (v, 0) * p(z, y)",
        "x = y & emp | Ex z, v. x != y & v < 3 & x -> (z, v) * p(z, y)",
        "x = y & x != nil & emp | Ex z. x != y & x -> (z, 0) * p(z, y)",
        "x = y & true * emp | Ex z. x != y & x -> (z, 0) * p(z, y)",
    ] {
        let entailment = inductive(&format!("pred p(x, y) = {body};\np(a, b) |- p(a, b)"));
        assert!(search(&entailment, &budget()).unwrap().is_none(), "{body}");
    }
}

#[test]
fn cases_may_turn_on_where_an_address_lies() {
    let entailment = inductive(BY_CASES);
    assert!(matches!(proof(&entailment).unwrap()[0], Step::Split { .. }));
    assert!(countermodel(&entailment).is_none());
    assert_eq!(countermodel(&inductive("x != y & ls(x,y) |- x -> y")).unwrap().heap.len(), 2);
}

#[test]
fn independent_parts_and_chains_need_few_paths() {
    let joined = |part: fn(usize) -> String| (0..20).map(part).collect::<Vec<_>>().join(" * ");
    let copies = format!(
        "{} |- {}",
        joined(|n| format!("ls(a{n},b{n}) * ls(b{n},nil)")),
        joined(|n| format!("ls(a{n},nil)"))
    );
    let chain = format!("{} * ls(a20,nil) |- ls(a0,nil)", joined(|n| format!("ls(a{n},a{})", n + 1)));
    for text in [copies, chain] {
        let [Step::Match(paths)] = &proof(&inductive(&text)).unwrap()[..] else { panic!("{text}") };
        assert!(paths[0].iter().all(|paths| paths.len() <= 2), "{paths:?}");
    }
}

#[test]
fn a_damaged_proof_is_refused() {
    let entailment = inductive(BY_CASES);
    let whole = proof(&entailment).unwrap();
    assert!(stands(&entailment, whole.clone()));
    let last = whole.len() - 1;
    let damages: [&dyn Fn(&mut Proof); 6] = [
        &|proof| drop(proof.pop()),
        &|proof| proof.push(proof[last].clone()),
        &|proof| *proof = vec![proof[last].clone()],
        &|proof| proof[last] = Step::Match(Vec::new()),
        &|proof| proof[last] = Step::Match(vec![vec![vec![vec![9]]]]),
        &|proof| proof[0] = Step::Split { segment: 0, address: 1.into() },
    ];
    for (number, damage) in damages.iter().enumerate() {
        let mut damaged = whole.clone();
        damage(&mut damaged);
        assert!(!stands(&entailment, damaged), "{number}");
    }
}

#[test]
fn no_paths_prove_what_is_invalid() {
    for seed in 0..rounds(200) {
        let entailment = inductive(&plain(&Question::random(&mut Rng::with_seed(seed))));
        if countermodel(&entailment).is_none() {
            continue;
        }
        let left = &entailment.antecedents[0];
        let edges = 0..left.base.atoms().iter().filter_map(|atom| atom.ends()).count() + left.calls.len();
        let pairs = edges.clone().flat_map(|one| edges.clone().map(move |other| vec![one, other]));
        let paths: Vec<_> = pairs.chain(edges.clone().map(|edge| vec![edge])).chain([Vec::new()]).collect();
        assert!(!stands(&entailment, vec![Step::Match(vec![vec![paths; 6]; 3])]), "{seed}");
    }
}
