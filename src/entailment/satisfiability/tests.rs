//! Base pairs against the least fixed point over a few values, and the kernel against evidence that is damaged.

use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;

use crate::budget::Budget;
use crate::entailment::induction::{Verdict, settle};
use crate::heap::Relation;
use crate::kernel::satisfiability::{Alternative, Fact, Invariants, Unfolding};
use crate::presburger::{Assignment, Linear, Var};
use crate::testing::{inductive, rounds};

const EVEN: &str = "pred even(x, n) = x = nil & n = 0 & emp | Ex y, z. x -> y * y -> z * even(z, n - 2);\n";

fn budget() -> Budget {
    Budget::new(Duration::from_secs(600))
}

/// The number of cells of a countermodel, if it is invalid.
fn model_size(text: &str) -> Option<Option<usize>> {
    Some(match settle(&inductive(text), &budget()).unwrap()? {
        Verdict::Invalid(refuted) => Some(refuted.model().state.heap.len()),
        Verdict::Valid(_) => None,
        Verdict::Unknown(reason) => panic!("{reason:?}"),
    })
}

/// Its variables are nil, two parameters and an existential, in this order.
#[derive(Clone)]
struct Case {
    /// The last is the offset of the right side.
    pure: Vec<(usize, &'static str, usize, usize)>,
    cells: Vec<usize>,
    calls: Vec<(usize, [usize; 2])>,
}

const VALUES: usize = 4;

/// A predicate's arguments, and the addresses of a heap as bits.
type Facts = BTreeSet<([usize; 2], u8)>;

impl Case {
    fn random(rng: &mut Rng, calls: usize, has_arithmetic: bool) -> Case {
        let comparison = |rng: &mut Rng| {
            (
                rng.usize(1..4),
                ["=", "!="][rng.usize(..2)],
                rng.usize(..4),
                usize::from(has_arithmetic && rng.bool()),
            )
        };
        Case {
            pure: (0..rng.usize(..3)).map(|_| comparison(rng)).collect(),
            cells: (0..rng.usize(..2)).map(|_| rng.usize(1..4)).collect(),
            calls: (0..calls).map(|_| (rng.usize(..2), [rng.usize(1..4), rng.usize(..4)])).collect(),
        }
    }

    fn text(&self, names: [&str; 4], predicates: [&str; 2]) -> String {
        let pure = self
            .pure
            .iter()
            .map(|(a, sign, b, offset)| format!("{} {sign} {} + {offset} & ", names[*a], names[*b]));
        let cells = self.cells.iter().map(|address| format!(" * ({} -> nil)", names[*address]));
        let calls = self
            .calls
            .iter()
            .map(|(p, [a, b])| format!(" * {}({}, {})", predicates[*p], names[*a], names[*b]));
        format!(
            "(Ex {}. {}emp{})",
            names[3],
            pure.collect::<String>(),
            cells.chain(calls).collect::<String>()
        )
    }

    fn facts(&self, known: &[Facts; 2]) -> Facts {
        let mut facts = Facts::new();
        for code in 0..VALUES.pow(3) {
            let store = [0, code % VALUES, code / VALUES % VALUES, code / VALUES / VALUES];
            let holds = self
                .pure
                .iter()
                .all(|(a, sign, b, offset)| (store[*a] == store[*b] + offset) == (*sign == "="));
            let cells = self.cells.iter().map(|address| vec![1 << store[*address]]);
            let calls = self.calls.iter().map(|(p, [a, b])| {
                known[*p].iter().filter(|fact| fact.0 == [store[*a], store[*b]]).map(|fact| fact.1).collect()
            });
            // The bit of nil is taken from the start.
            let heaps =
                cells.chain(calls).fold(Vec::from_iter(holds.then_some(1)), |heaps, parts: Vec<u8>| {
                    let apart = |heap: u8| {
                        parts.iter().filter(move |part| heap & **part == 0).map(move |part| heap | part)
                    };
                    heaps.into_iter().flat_map(apart).collect()
                });
            facts.extend(heaps.into_iter().map(|heap| ([store[1], store[2]], heap - 1)));
        }
        facts
    }
}

#[test]
fn answers_agree_with_small_fixed_points_however_they_are_written() {
    let mut unsatisfiable = 0;
    for seed in 0..rounds(300) {
        let (rng, has_arithmetic) = (&mut Rng::with_seed(seed), seed % 3 == 0);
        let mut definitions = [0, 1].map(|_| [0, 1, 2].map(|calls| Case::random(rng, calls, has_arithmetic)));
        let mut goal = Case::random(rng, 2, has_arithmetic);
        let mut known = [Facts::new(), Facts::new()];
        loop {
            let next = definitions
                .each_ref()
                .map(|cases| cases.iter().flat_map(|case| case.facts(&known)).collect());
            if std::mem::replace(&mut known, next) == known {
                break;
            }
        }
        let mut answers = Vec::new();
        for (names, predicates) in
            [(["nil", "x", "y", "z"], ["p", "q"]), (["nil", "z", "a", "x"], ["ls", "p"])]
        {
            let mut lines = [0, 1].map(|p| {
                let cases = definitions[p].each_ref().map(|case| case.text(names, predicates)).join(" | ");
                format!("pred {}({}, {}) = {cases};\n", predicates[p], names[1], names[2])
            });
            rng.shuffle(&mut lines);
            let text = format!("{}{} |- false", lines.concat(), goal.text(names, predicates));
            let answer =
                settle(&inductive(&text), &Budget::overrun(1 << 22, Budget::clone).0).unwrap_or_default();
            let is_unsatisfiable = answer.map(|answer| !matches!(answer, Verdict::Invalid(_)));
            assert!(has_arithmetic || is_unsatisfiable.is_some(), "{text}");
            assert!(is_unsatisfiable != Some(true) || goal.facts(&known).is_empty(), "{text}");
            answers.extend(is_unsatisfiable);
            definitions.iter_mut().for_each(|cases| rng.shuffle(cases));
            definitions.iter_mut().flatten().chain([&mut goal]).for_each(|case| rng.shuffle(&mut case.calls));
        }
        assert!(answers.windows(2).all(|pair| pair[0] == pair[1]), "{seed}");
        unsatisfiable += u64::from(answers.contains(&true));
    }
    assert!((rounds(30)..rounds(270)).contains(&unsatisfiable), "{unsatisfiable} have no model");
}

#[test]
fn invariants_have_bounds_congruences_and_lengths() {
    for text in [
        format!("{EVEN}even(x, 2k + 1) |- false"),
        format!("{EVEN}even(x, n) * even(x, m) |- n + m = 0"),
        "list(s, x) & x = nil |- len(s) = 0".into(),
        "tree(x) * x -> 1 |- false".into(),
        "pred never(x) = Ex y. x -> y * never(y);\nnever(x) |- false".into(),
    ] {
        assert_eq!(model_size(&text), Some(None), "{text}");
    }
}

#[test]
fn a_model_may_be_large() {
    assert_eq!(model_size(&format!("{EVEN}even(x, 20000) |- false")), Some(Some(20000)));
    let sized = "pred t(x, n) = x = nil & n = 0 & emp | Ex l, r, a, b. n = a + b + 1 & x -> l, r * t(l, a) * t(r, b);\n";
    assert_eq!(model_size(&format!("{sized}t(x, 200) |- false")), Some(Some(400)));
}

#[test]
fn an_invariant_that_is_not_inductive_is_refused() {
    let entailment = inductive(&format!("{EVEN}even(x, n) |- n % 2 = 0"));
    let (x, n) = (Linear::from(Var(0)), Linear::from(Var(1)));
    let check = |owned: &[usize], facts: &[Fact]| {
        let invariant = vec![Alternative { owned: owned.into(), facts: facts.into() }];
        Invariants::check(&entailment.predicates, vec![invariant], &budget()).unwrap()
    };
    let proves = |invariants: Invariants| invariants.prove(&entailment, &budget()).unwrap().is_some();
    assert_eq!(check(&[], &[Fact::Divides(2.into(), n.clone())]).map(proves), Some(true));
    assert_eq!(check(&[], &[]).map(proves), Some(false));
    assert!(check(&[], &[Fact::Divides(4.into(), n.clone())]).is_none());
    assert!(check(&[], &[Fact::Divides(0.into(), n)]).is_none());
    assert!(check(&[], &[Fact::Compare(x, Relation::Eq)]).is_none());
    assert!(check(&[0], &[]).is_none() && check(&[2], &[]).is_none());
    assert!(Invariants::check(&entailment.predicates, vec![Vec::new()], &budget()).unwrap().is_none());
}

#[test]
fn a_damaged_unfolding_gives_no_model() {
    let unfolds = |succedent: &str, steps: &[(usize, [i64; 4])]| {
        let entailment = inductive(&format!("{EVEN}even(5, 2) |- {succedent}"));
        let names = &entailment.predicates[0].names;
        let mut unfolding = Unfolding::start(&entailment, 0, Assignment::default(), &budget()).unwrap()?;
        for (case, given) in steps {
            let mut values = Assignment::default();
            for var in (0..names.count()).map(Var) {
                values.set(var, given["xnyz".find(names.name(var)).unwrap()].into());
            }
            unfolding.unfold(*case, &values);
        }
        unfolding.finish()
    };
    let (step, end) = ((1, [5, 2, 6, 0]), (0, [0; 4]));
    assert!(unfolds("false", &[step, end]).is_some());
    assert!(unfolds("0 = 0", &[step, end]).is_none() && unfolds("even(5, 2)", &[step, end]).is_none());
    for steps in [
        &[step][..],
        &[step, end, end],
        &[(0, [5, 2, 0, 0])],
        &[(2, [5, 2, 6, 0]), end],
        &[(1, [4, 2, 6, 0]), end],
        &[(1, [5, 2, 5, 0]), end],
        &[(1, [5, 2, 0, 0]), end],
        &[(1, [5, 2, 6, 7]), (0, [7, 0, 0, 0])],
    ] {
        assert!(unfolds("false", steps).is_none(), "{steps:?}");
    }
}
