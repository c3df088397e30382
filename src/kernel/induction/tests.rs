//! Proofs that the kernel has to refuse, each beside one like it that stands.

use std::time::Duration;

use super::*;
use crate::budget::Budget;
use crate::heap::predicate::Argument;
use crate::heap::{Pure, Relation};
use crate::presburger::Var;
use crate::testing::inductive;

/// Segments, which may pass through their ends.
const PATH: &str = "pred path(a, b) = a = b & emp | Ex c. a -> c * path(c, b);\n";

fn budget() -> Budget {
    Budget::new(Duration::MAX)
}

fn check(text: &str, proof: Proof) -> Result<(), Refusal> {
    Proved::check(&inductive(text), proof, &|_, _| Ok(None), &budget()).map(drop)
}

fn steps(steps: Vec<Rule>) -> Proof {
    Proof { steps, ..Proof::default() }
}

/// Uses a statement on these parts, with the variables of these numbers for its first ones.
fn apply(source: Source, values: &[u32], parts: &[usize]) -> Rule {
    let values = (0..).map(Var).zip(values.iter().map(|var| Argument::Number(Var(*var).into()))).collect();
    Rule::Apply { source, usage: Usage { values, parts: parts.to_vec(), frame: Vec::new() } }
}

fn take(left: usize, right: usize) -> Rule {
    Rule::Match { succedent: 0, left, right }
}

fn statement(text: &str) -> Statement {
    let entailment = inductive(text);
    Statement::of(&entailment, 0, &System::new(&entailment, &budget()).unwrap())
}

#[test]
fn a_hypothesis_serves_for_what_the_unfolding_has_left() {
    let text = &format!("{PATH}path(x, y) * path(y, z) |- path(x, z)");
    let proof = |parts: &[usize], start| {
        let (base, fold) = ([take(0, 0), Rule::Leaf], Rule::Fold { succedent: 0, part: 0, case: Some(1) });
        let step =
            [apply(Source::Hypothesis(0), &[start, 1, 2], parts), fold, take(0, 0), take(0, 0), Rule::Leaf];
        steps([&[Rule::Induct { part: 0 }], &base[..], &step].concat())
    };
    assert_eq!(check(text, proof(&[2, 0], 3)), Ok(()));
    assert!(check(text, proof(&[2, 0], 0)).is_err());
    assert_eq!(check(text, proof(&[2, 2], 3)), Err(Refusal::Malformed));
}

#[test]
fn a_cyclic_proof_with_no_progress_is_refused() {
    // The induction is on `e`, but the hypothesis would be used on the other `e`, which nothing has unfolded.
    let text = "pred e(x) = emp;\npred two(x) = e(x) * e(x);\ne(x) * two(x) |- false";
    let circle =
        vec![Rule::Induct { part: 0 }, Rule::Unfold { part: 0 }, apply(Source::Hypothesis(0), &[0], &[0, 1])];
    assert_eq!(check(text, steps(circle)), Err(Refusal::NoProgress));

    // A lemma folds again what the induction has unfolded, so the hypothesis would prove its own goal.
    let definition = "pred cell(x) = x -> 1;\n";
    let refold = Lemma {
        statement: statement(&format!("{definition}x -> 1 |- cell(x)")),
        steps: vec![Rule::Fold { succedent: 0, part: 0, case: Some(0) }, take(0, 0), Rule::Leaf],
    };
    let circle = vec![
        Rule::Induct { part: 0 },
        apply(Source::Lemma(0), &[0], &[0]),
        apply(Source::Hypothesis(0), &[0], &[0]),
    ];
    let proof = Proof { lemmas: vec![refold], ..steps(circle) };
    assert_eq!(check(&format!("{definition}cell(x) |- false"), proof), Err(Refusal::NoProgress));

    let unassumed = vec![apply(Source::Hypothesis(0), &[0], &[0])];
    assert_eq!(check(&format!("{definition}cell(x) |- false"), steps(unassumed)), Err(Refusal::Malformed));
}

#[test]
fn a_lemma_is_used_only_after_its_proof() {
    let text = &format!("{PATH}path(x, y) |- path(y, x)");
    let by = |lemma| vec![apply(Source::Lemma(lemma), &[0, 1], &[0]), take(0, 0), Rule::Leaf];
    let lemma = |steps| Lemma { statement: statement(text), steps };
    for (lemmas, refusal) in [
        (vec![lemma(by(0))], Refusal::Malformed),
        (vec![lemma(by(1)), lemma(by(0))], Refusal::Malformed),
        (vec![lemma(Vec::new())], Refusal::Unfinished),
        (vec![lemma(vec![Rule::Leaf])], Refusal::Unproved),
    ] {
        assert_eq!(check(text, Proof { lemmas, ..steps(by(0)) }), Err(refusal));
    }
    let text = &format!("{PATH}path(x, y) |- path(x, y)");
    let lemmas = vec![Lemma { statement: statement(text), steps: vec![take(0, 0), Rule::Leaf] }];
    assert_eq!(check(text, Proof { lemmas, ..steps(by(0)) }), Ok(()));
}

#[test]
fn a_summary_has_to_be_inductive() {
    let definition = "pred up(a, b) = a = b & emp | a -> 0 * up(a + 1, b);\n";
    for (sign, relation, outcome) in
        [("<=", Relation::Le, Ok(())), ("<", Relation::Lt, Err(Refusal::Unproved))]
    {
        let facts = vec![Pure::Compare(Var(0).into(), relation, Var(1).into())];
        let proof = Proof { summaries: vec![Summary { facts, owns: Vec::new() }], ..steps(vec![Rule::Leaf]) };
        assert_eq!(check(&format!("{definition}up(x, y) |- x {sign} y"), proof), outcome);
    }
}

#[test]
fn a_match_needs_equal_arguments_and_leaves_no_cell_over() {
    for text in ["path(x, y) |- path(x, z)", "path(x, y) * z -> 1 |- path(x, y)"] {
        let left = usize::from(text.contains("->"));
        assert_eq!(
            check(&format!("{PATH}{text}"), steps(vec![take(left, 0), Rule::Leaf])),
            Err(Refusal::Unproved)
        );
    }
}
