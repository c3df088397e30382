//! Single cases: what the kernel refuses, long runs, and other solvers' models.

use std::time::Duration;

use fastrand::Rng;

use super::generate::{Kind, sequent};
use crate::budget::{Budget, Stop};
use crate::entailment::general::{Reason, Verdict, decide, meaning};
use crate::heap::{Assertion, Atom, Run, Sequent, State};
use crate::kernel::general::{Check, Evaluator, Proof, Proved, Refusal, Refuted, Region, Step, Tableau};
use crate::presburger::{Int, Linear, Var};
use crate::syntax;
use crate::testing::rounds;

fn read(text: &str) -> Sequent {
    syntax::read_either(text, 0..text.len()).unwrap().sequent
}

fn ample() -> Budget {
    Budget::new(Duration::MAX)
}

fn steps(sequent: &Sequent) -> Vec<Step> {
    let Verdict::Valid(proved) = decide(sequent, &ample()) else { panic!("it is valid") };
    let Proof::Instances(steps) = proved.proof() else { panic!("it needs instances") };
    steps.clone()
}

fn is_confirmed(sequent: &Sequent, steps: Vec<Step>) -> bool {
    matches!(Proved::check(sequent, Proof::Instances(steps), &ample()), Ok(Check::Confirmed(_)))
}

fn state(store: &[i64], runs: &[(i64, i64, i64)]) -> State {
    let mut state = State::default();
    (0..).zip(store).for_each(|(var, value)| state.store.set(Var(var), (*value).into()));
    state.heap.extend(runs.iter().map(|&(from, to, value)| Run {
        from: from.into(),
        to: to.into(),
        value: vec![value.into()],
    }));
    state
}

#[test]
fn a_proof_serves_no_neighbour_that_is_invalid() {
    for (valid, invalid) in [
        ("P * (P -* Q) |- Q", "P * (Q -* P) |- Q"),
        ("P * Q |- Q * P", "P * Q |- Q * Q"),
        ("(P & Q) * R |- P * R & Q * R", "(P | Q) * R |- P * R & Q * R"),
        ("P * x -> y & Q * x -> y |- (P & Q) * x -> y", "P * x -> y & Q * y -> y |- (P & Q) * x -> y"),
        ("x -> 1 * true |- Ex a. a -> 1 * true", "x -> 1 * true |- Ex a. a + 2 -> 1 * true"),
    ] {
        let steps = steps(&read(valid));
        assert!(is_confirmed(&read(valid), steps.clone()), "{valid}");
        assert!(!is_confirmed(&read(valid), steps[..steps.len() / 2].to_vec()), "{valid}");
        assert!(!is_confirmed(&read(invalid), steps), "{invalid}");
    }
}

#[test]
fn a_step_that_breaks_a_side_condition_is_refused() {
    let sequent = read("P * (All a. (a -> 1 -* Q)) |- P * Q");
    let tableau = Tableau::new(&sequent, &[], &Budget::new(Duration::MAX)).map(|it| (it.facts, it.roots));
    let (facts, [holds, fails]) = tableau.unwrap();
    let place = |test: fn(&Assertion) -> bool| facts.iter().position(|fact| test(&fact.assertion)).unwrap();
    let (all, bound) = (place(|it| matches!(it, Assertion::Forall(..))), sequent.antecedent.binders()[0]);
    for step in [
        Step::Name(Region::Unknown),
        Step::Name(Region::Union(0, 99)),
        Step::Name(Region::Cell(1.into(), Vec::new())),
        Step::Read(0, bound.into()),
        Step::Split { fact: holds, heaps: vec![Some(0), None] },
        Step::Split { fact: fails, heaps: vec![None, None] },
        Step::Split { fact: fails, heaps: vec![Some(0), Some(0)] },
        Step::Split { fact: fails, heaps: vec![None] },
        Step::Extend { fact: fails, heap: 0 },
        Step::Extend { fact: 99, heap: 0 },
        Step::Values { fact: all, terms: Vec::new() },
        Step::Values { fact: all, terms: vec![bound.into()] },
        Step::Values { fact: all, terms: vec![Var(99).into()] },
        Step::Contrast { holds, fails },
        Step::Contrast { holds, fails: holds },
        Step::Contrast { holds: fails, fails },
    ] {
        let check = Proved::check(&sequent, Proof::Instances(vec![step.clone()]), &ample());
        assert_eq!(check.err(), Some(Refusal::Malformed), "{step:?}");
    }
}

/// Steps are drawn at random, and kept if they are well formed.
#[test]
fn no_steps_prove_what_is_invalid() {
    let (budget, mut tried) = (&ample(), 0);
    for (seed, kind) in
        (0..rounds(40)).flat_map(|seed| [(seed, Kind::Laws), (seed, Kind::Beyond), (seed, Kind::Arrays)])
    {
        let (sequent, mut rng) = (sequent(seed, kind), Rng::with_seed(seed));
        let Verdict::Invalid(_) = decide(&sequent, &budget.for_work(100_000_000)) else { continue };
        let mut tableau = Tableau::new(&sequent, &[], budget).unwrap();
        for _ in 0..300 {
            let [fact, other] = [0; 2].map(|_| rng.usize(..tableau.facts.len()));
            let [a, b] = [0; 2].map(|_| rng.usize(..tableau.regions.len()));
            let term = Linear::from(Var(rng.u32(..tableau.names.count()))).plus(rng.i64(-1..2));
            let step = match rng.u8(..24) {
                0 => Step::Name(
                    [Region::Within(a, b), Region::Without(a, b), Region::Union(a, b)][rng.usize(..3)]
                        .clone(),
                ),
                1 if rng.bool() => Step::Name(Region::Cell(term.clone(), vec![term.plus(-1); sequent.width])),
                2 if rng.u8(..4) == 0 => Step::Read(a, term),
                3..6 => Step::Split { fact, heaps: vec![Some(a), None] },
                6..8 => Step::Extend { fact, heap: a },
                8..10 => Step::Values { fact, terms: vec![term] },
                _ => Step::Contrast { holds: fact, fails: other },
            };
            tried += usize::from(tableau.facts.len() < 60 && tableau.apply(step).is_ok());
        }
        let check = Proved::check(&sequent, Proof::Instances(tableau.steps), &budget.for_work(100_000_000));
        assert!(!matches!(check, Ok(Check::Confirmed(_))), "{kind:?} {seed}: {}", super::text(&sequent));
    }
    assert!(tried > 500, "{tried}");
}

#[test]
fn a_countermodel_has_to_be_a_state_and_to_refute() {
    let sequent = read("x -> 1 * P |- x -> 1");
    let confirm = |state, instance: Assertion| {
        Refuted::confirm(&sequent, state, vec![instance], &ample()).unwrap().is_some()
    };
    let (emp, two_cells) = (Assertion::Atom(Atom::Emp), || state(&[1], &[(1, 2, 1)]));
    let some = || Assertion::Not(emp.clone().into());
    assert!(confirm(two_cells(), some()));
    assert!(!confirm(two_cells(), emp.clone()));
    assert!(!confirm(two_cells(), Assertion::Variable(0)));
    for runs in [&[(0, 1, 1)][..], &[(1, 1, 1), (1, 2, 1)], &[(1, 1, 1), (2, 2, -1)], &[(1, 1, 1), (3, 2, 0)]]
    {
        assert!(!confirm(state(&[1], runs), some()), "{runs:?}");
    }
}

#[test]
fn long_runs_are_evaluated_and_split() {
    let far = 1 << 60;
    let long = state(&[], &[(1, far, 7), (far + 2, far + 2, 8)]);
    for (text, holds) in [
        ("5 -> 7 * Array(6, 2^60) * !emp * !emp", true),
        ("Array(1, 2^60 + 1) * true", false),
        ("(2^60 + 1 -> _ -* Array(1, 2^60 + 2))", true),
        ("(!emp -* Array(1, 2^60 + 2) * true)", false),
        ("Ex v. 9 -> v * 2^60 + 2 -> v + 1 * true", true),
    ] {
        let (sequent, budget) = (&read(text), &ample());
        let found = meaning(Evaluator { sequent, budget }, &sequent.antecedent, &long).unwrap();
        assert_eq!(found.holds, holds, "{text}");
        assert_eq!(found.parts.last().unwrap().holds, holds || text.ends_with("* true"), "{text}");
    }
    let (sequent, budget) = (&read("All a. !(a -> 9 * true)"), &ample());
    assert!(matches!(
        Evaluator { sequent, budget }.holds(&sequent.antecedent, &long),
        Err(Refusal::BoundAddress(_))
    ));
}

#[test]
fn another_solver_s_model_counts_only_if_the_evaluator_confirms_it() {
    let sequent = read("x -> 1 * y -> 2 |- !(x -> _ * true) | x < y");
    let verdict = |x: i64, y: i64| {
        crate::transcript::general::countermodel(
            &sequent,
            [("?x", Int::from(x)), ("?y", Int::from(y))],
            &ample(),
        )
        .unwrap()
    };
    let Verdict::Invalid(refuted) = verdict(5, 3) else { panic!("it is a countermodel") };
    assert_eq!(refuted.state().heap, state(&[], &[(3, 3, 2), (5, 5, 1)]).heap);
    assert!(matches!(
        [verdict(3, 5), verdict(3, 3), verdict(3, -1)],
        [Verdict::Unknown(_), Verdict::Unknown(_), Verdict::Unknown(_)]
    ));
}

/// The work past the allowance is what a time limit would be overrun by.
#[test]
fn deep_and_wide_formulas_stop_when_told() {
    let nest = |depth: usize, core: &str, around: fn(String, usize) -> String| {
        (0..depth).fold(core.to_owned(), around)
    };
    let cells = (0..900).map(|k| format!("x{k} -> {k}")).collect::<Vec<_>>().join(" * ");
    for text in [
        nest(16, "x -> 1", |inner, k| format!("({inner} -* y{k} -> _ * !emp)")) + " |- x -> 2",
        nest(16, "P", |inner, k| format!("({inner} -* Q{k} * !P)")) + " |- !P * Q0",
        nest(16, "Array(a, b)", |inner, k| format!("(Array(a{k}, b{k}) -* !{inner})")) + " |- emp",
        nest(32, "x -> 1", |inner, k| format!("!(!{inner} * !(y{k} -> 1))")) + " |- x -> 1 * !emp",
        nest(60, "x -> 1", |inner, k| format!("({inner} <=> y{k} -> 1 * P)")) + " |- P",
        nest(30, "x -> 1", |inner, k| format!("(All a{k}. !({inner} * a{k} -> _))")) + " |- x -> 1",
        format!("{cells} * true |- !({cells}) * !emp * Array(a, b)"),
        format!("{cells} * P |- P * (Ex a, b. a -> b * b -> a) * true"),
    ] {
        let sequent = read(&text);
        let (verdict, overrun) =
            Budget::overrun(crate::testing::rounds(2_000_000), |budget| decide(&sequent, budget));
        assert!(overrun < 3_000_000, "{overrun}: {text:.80}");
        let is_fault = matches!(verdict, Verdict::Unknown(reason) if reason != Reason::Stopped(Stop::Time));
        assert!(!is_fault, "{text:.80}");
    }
}

#[test]
fn a_weakening_has_no_countermodel() {
    let mut confirmed = 0;
    for (seed, kind) in (0..rounds(600)).flat_map(|seed| [(seed, Kind::Arrays), (seed, Kind::Laws)]) {
        let sequent = sequent(seed, kind);
        if let Ok(Check::Confirmed(_)) = Proved::check(&sequent, Proof::Weakening, &ample()) {
            assert!(!matches!(decide(&sequent, &ample()), Verdict::Invalid(_)), "{kind:?} {seed}");
            confirmed += 1;
        }
    }
    assert!(confirmed > rounds(30), "{confirmed}");
    for (is_weakening, text) in [
        (true, "x = y & (P | x -> 1 -* Q & R) * !(P | Q) |- (y -> 1 -* Q) * !P"),
        (true, "(x = y & z = 2) & (P -* x -> z) |- (P -* y -> 2)"),
        (false, "(x -> 1 -* Q) |- (P | x -> 1 -* Q)"),
        (false, "!P |- !(P | Q)"),
        (false, "(P -* Q) |- (P => Q)"),
        (false, "P * Q * R |- P * Q"),
        (false, "(x = y | P) & x -> 1 |- y -> 1"),
    ] {
        let check = Proved::check(&read(text), Proof::Weakening, &ample());
        assert_eq!(matches!(check, Ok(Check::Confirmed(_))), is_weakening, "{text}");
    }
}

#[test]
fn a_large_assertion_entails_itself_with_a_fact_left_out() {
    fn tree(root: &str, depth: usize, fact: &str) -> String {
        let [left, right] = ["l", "r"].map(|side| format!("{root}{side}"));
        let below = |child| if depth == 0 { "emp".into() } else { tree(child, depth - 1, fact) };
        let fact = fact.replace('@', root);
        format!(
            "({root} = 0 & emp | {fact} {root} -> ({left}, {right}) * {} * {})",
            below(&left),
            below(&right)
        )
    }
    let sequent = read(&format!("{} & !emp |- {}", tree("x", 3, "@l != @r &"), tree("x", 3, "")));
    assert!(matches!(decide(&sequent, &ample().for_work(20_000_000)), Verdict::Valid(_)));
}
