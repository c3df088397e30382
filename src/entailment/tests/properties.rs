//! Seeded comparisons of the two methods with each other and with the semantics on small heaps.

use super::generate::Generator;
use super::*;
use crate::entailment::translation::{Cursor, Order, Unfolding};
use crate::kernel::holds;
use crate::testing::rounds;

fn sample(count: u64) -> impl Iterator<Item = (u64, String, Entailment)> {
    (0..rounds(count)).map(|seed| {
        let text = Generator::new(seed).entailment();
        let entailment = parse(&text);
        (seed, text, entailment)
    })
}

#[test]
fn the_methods_agree_with_each_other_and_with_small_heaps() {
    let (mut both, mut valid, mut open, mut searched) = (0, 0, 0, 0);
    for (seed, text, entailment) in sample(1500) {
        let [translation, direct] =
            [Method::Translation, Method::Direct].map(|method| answer(&entailment, by(method)));
        if let (Some(translation), Some(direct)) = (translation, direct) {
            assert_eq!(translation, direct, "seed {seed}: {text}");
            both += 1;
            valid += u64::from(direct);
        }
        open += u64::from(translation.or(direct).is_none());
        for state in translation
            .or(direct)
            .filter(|valid| *valid)
            .into_iter()
            .flat_map(|_| small::states(&entailment, seed, 40))
        {
            let holds = |right| holds(&entailment, right, &state, &ample()).unwrap();
            assert!(entailment.succedents.iter().any(holds), "seed {seed}: {text} fails in {state:?}");
            searched += 1;
        }
    }
    println!(
        "{} entailments: {both} decided by both, {valid} of them valid; {open} by neither; {searched} small heaps",
        rounds(1500)
    );
    assert!(
        both > rounds(1000) && valid > both / 5 && valid < both * 4 / 5 && searched > valid,
        "a lopsided sample"
    );
}

#[test]
fn switching_f_and_u_changes_no_verdict() {
    for (seed, text, entailment) in sample(300) {
        let expected = answer(&entailment, by(Method::Translation));
        for (frame, prune) in [(true, false), (false, true), (false, false)] {
            let largest = entailment.succedents.iter().map(|right| right.atoms().len()).max();
            if prune || largest <= Some(3) {
                let strategy = Strategy { method: Method::Translation, frame, prune };
                assert_eq!(answer(&entailment, strategy), expected, "seed {seed}, {strategy:?}: {text}");
            }
        }
        let unframed = answer(&entailment, Strategy { frame: false, ..by(Method::Auto) });
        assert!(expected.is_none() || unframed == expected, "seed {seed}: {text}");
    }
}

#[test]
fn the_evaluator_agrees_with_trying_every_witness() {
    let mut outcomes = [0; 2];
    for (seed, text, entailment) in sample(300) {
        for state in small::states(&entailment, seed, 4) {
            for right in &entailment.succedents {
                let expected = small::holds(right, &state);
                let failure = crate::kernel::failure(&entailment, right, &state, &ample()).unwrap();
                assert_eq!(
                    holds(&entailment, right, &state, &ample()),
                    Ok(expected),
                    "seed {seed}: {text} in {state:?}"
                );
                assert_eq!(failure.is_none(), expected, "seed {seed}: {text} in {state:?}");
                outcomes[usize::from(expected)] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|count| *count > 50), "a lopsided sample: {outcomes:?}");
}

/// The formula that is shown and exported is not the one that the decision builds, so it is solved here too.
#[test]
fn the_written_encoding_has_a_model_exactly_when_the_entailment_is_invalid() {
    use crate::heap::{Logic, Lowered};
    for (seed, text, entailment) in sample(500).filter(|(.., entailment)| entailment.antecedents.len() == 1) {
        let goal = Goal::new(&entailment, 0, seed % 2 == 0, &ample()).unwrap();
        let encoding = direct::Encoding::new(&goal, &ample()).unwrap();
        let mut logic = Lowered::new(encoding.contents.next_fresh(), &ample());
        let formula = logic.pure(&encoding.formula()).unwrap();
        match logic.satisfy(formula, &Default::default()).unwrap() {
            Some(model) => {
                let state = encoding.contents.state(&goal, model);
                assert!(
                    Refuted::confirm(&entailment, 0, state, &ample()).unwrap().is_some(),
                    "seed {seed}: {text}"
                );
            }
            None if encoding.contents.is_exact() => {
                assert_eq!(answer(&entailment, by(Method::Auto)), Some(true), "seed {seed}: {text}")
            }
            None => {}
        }
    }
}

#[test]
fn the_cursor_goes_back_the_way_it_came() {
    let mut leaves = 0;
    for (seed, text, entailment) in sample(120) {
        let goal = Goal::new(&entailment, 0, true, &ample()).unwrap();
        if goal.existential_sizes().next().is_some() {
            continue;
        }
        let unfolding = &mut Unfolding::new(goal, true, &ample()).unwrap();
        let Some(Order::Kept(order)) = unfolding.next_order(&mut unfolding.orders()).unwrap() else {
            continue;
        };
        let sorted = unfolding.sorted(&order).unwrap();
        let mut cursor = Cursor::new(unfolding.root(&sorted).unwrap());
        let mut paths = vec![cursor.path()];
        while cursor.advance(unfolding).unwrap() {
            paths.push(cursor.path());
            leaves += usize::from(cursor.node().call.clause().is_leaf());
        }
        assert!(paths.is_sorted(), "seed {seed}: {text}");
        for path in paths.iter().rev() {
            assert_eq!(cursor.path(), *path, "seed {seed}: {text}");
            assert_eq!(cursor.retreat(unfolding), Ok(!path.is_empty()));
        }
        assert_eq!(cursor.go_to(&paths[paths.len() / 2], unfolding), Ok(true));
        assert_eq!(cursor.path(), paths[paths.len() / 2]);
    }
    assert!(leaves > 30, "only {leaves} leaves");
}
