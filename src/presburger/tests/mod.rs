//! Seeded comparisons with brute force, and problems whose answer is known by construction.

mod trees;

use std::time::Duration;

use fastrand::Rng;

use self::trees::*;
use super::eliminate::{Eliminator, Points};
use super::*;
use crate::budget::{Budget, Stop};
use crate::testing::rounds;

fn solve(f: &mut Formulas, formula: Formula) -> Option<Assignment> {
    satisfy(f, formula, &Assignment::default()).unwrap()
}

/// Half of the sizes are small, and the others reach 2⁵⁰.
fn any_size(rng: &mut Rng) -> i64 {
    let power = LARGE << rng.u32(..47);
    if rng.bool() { rng.i64(1..=4) } else { power + rng.i64(0..2) * rng.i64(0..power) }
}

#[test]
fn satisfiability_agrees_with_brute_force() {
    let mut satisfiable = 0;
    for seed in 0..rounds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let size = any_size(rng);
        let tree = Tree::And((0..3).map(|_| Tree::random(rng, 3, 3, size)).collect());
        let f = &mut arena();
        let formula = tree.build(f);
        let formula = bounded(f, 0..3, formula);
        match solve(f, formula) {
            Some(model) => {
                satisfiable += 1;
                assert!(tree.holds(values(&model)), "seed {seed}: not a model of {tree:?}");
                assert!(values(&model)[..3].iter().all(|value| (0..=MAX).contains(value)), "seed {seed}");
            }
            None => {
                assert!(!points(3).any(|point| tree.holds(point)), "seed {seed}: missed a model of {tree:?}")
            }
        }
    }
    assert!(
        (rounds(3000) / 5..rounds(3000) * 4 / 5).contains(&satisfiable),
        "a lopsided sample: {satisfiable}"
    );
}

#[test]
fn elimination_agrees_with_brute_force() {
    for seed in 0..rounds(2000) {
        let rng = &mut Rng::with_seed(seed);
        let (kind, size) =
            if rng.bool() { (Points::Numerals, rng.i64(1..=3)) } else { (Points::Quotients, any_size(rng)) };
        let tree = Tree::Exists(2, Box::new(Tree::random(rng, 3, if size < LARGE { 3 } else { 2 }, size)));
        let (f, mut eliminator) = (&mut arena(), Eliminator::new(kind));
        let formula = tree.build(f);
        let eliminated = eliminator.eliminate(f, formula).unwrap();
        for point in points(2) {
            let mut assignment = Assignment::default();
            (0..2).for_each(|index| assignment.set(Var(index), point[index as usize].into()));
            eliminator
                .quotients
                .within(f, eliminated)
                .iter()
                .for_each(|quotient| quotient.evaluate(&mut assignment));
            assert_eq!(
                f.is_true(eliminated, &assignment),
                tree.holds(point),
                "seed {seed} at {point:?}: {tree:?}"
            );
        }
    }
}

#[test]
fn some_choice_of_witnesses_serves_wherever_there_is_a_witness() {
    let mut covered = 0;
    for seed in 0..rounds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let size = any_size(rng);
        let (tree, f) = (Tree::random(rng, 4, 2, size), &mut arena());
        let body = tree.build(f);
        let alternative = Alternative { vars: vec![Var(2), Var(3)], body: bounded(f, 2..4, body) };
        let premise = bounded(f, 0..2, Formula::TRUE);
        let found = f.cover_by_witnesses(premise, &[alternative], &Assignment::default()).unwrap();
        let has_witness = |at: [i64; VARS]| points(4).any(|point| point[..2] == at[..2] && tree.holds(point));
        assert_eq!(found.is_some(), points(2).all(has_witness), "seed {seed}");
        let Some(Witnesses { choices, quotients }) = found else { continue };
        covered += 1;
        for point in points(2) {
            let mut model = Assignment::default();
            (0..2).for_each(|index| model.set(Var(index), point[index as usize].into()));
            quotients.iter().for_each(|quotient| quotient.evaluate(&mut model));
            let mut serves = |terms: &Substitution| {
                terms.extend(&mut model);
                (2..4).all(|index| (Int::ZERO..=MAX.into()).contains(model.get(Var(index))))
                    && tree.holds(values(&model))
            };
            assert!(choices.iter().any(|(_, terms)| serves(terms)), "seed {seed} at {point:?}");
        }
    }
    assert!(covered > rounds(1000) / 5, "a lopsided sample: {covered}");
}

#[test]
fn assumptions_hold_for_one_check() {
    for seed in 0..rounds(300) {
        let rng = &mut Rng::with_seed(seed);
        let (f, mut solver) = (&mut arena(), Solver::default());
        let mut asserted = vec![];
        let inside = bounded(f, 0..3, Formula::TRUE);
        solver.assert(f, inside).unwrap();
        let pool: Vec<Tree> = (0..6).map(|_| Tree::random(rng, 3, 2, 2)).collect();
        for round in 0..12 {
            let mut pick = || match pool[rng.usize(..6)].clone() {
                tree if rng.bool() => Tree::Not(Box::new(tree)),
                tree => tree,
            };
            let assumed = [pick(), pick()];
            let assumptions = assumed.each_ref().map(|tree| tree.build(f));
            let holds = |point| asserted.iter().chain(&assumed).all(|tree: &Tree| tree.holds(point));
            match solver.check(f, &assumptions).unwrap() {
                Some(model) => assert!(holds(values(&model)), "seed {seed}"),
                None => assert!(!points(3).any(holds), "seed {seed}"),
            }
            if round % 5 == 4 {
                solver.assert(f, assumptions[0]).unwrap();
                asserted.push(assumed[0].clone());
            }
        }
    }
}

/// Narrow bands with large coefficients and no upper bounds: branching alone would not end on these.
#[test]
fn unbounded_bands_are_decided() {
    for seed in 0..rounds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let bands: Vec<(Sum, i64)> =
            (0..rng.usize(2..=4)).map(|_| (Sum::random(rng, 4, 13), rng.i64(0..4))).collect();
        let f = &mut arena();
        let parts: Vec<_> = (bands.iter())
            .flat_map(|(sum, width)| [f.natural(&sum.linear()), f.le(&sum.linear(), &(*width).into())])
            .collect();
        let formula = f.and(parts);
        let holds =
            |point: [i64; VARS]| bands.iter().all(|(sum, width)| (0..=*width).contains(&sum.value(&point)));
        match solve(f, formula) {
            Some(model) => {
                assert!(holds(values(&model)) && values(&model).iter().all(|x| *x >= 0), "seed {seed}")
            }
            None => assert!(!points(4).any(holds), "seed {seed}"),
        }
    }
}

#[test]
fn the_largest_amount_that_two_coins_cannot_pay_is_sylvesters() {
    for (a, b) in [(3, 5), (7, 11), (23, 29), (101, 103)] {
        let f = &mut arena();
        let paid = f.eq(&var(0), &(&var(1).times(&a.into()) + &var(2).times(&b.into())));
        let unpayable = !f.exists(&[Var(1), Var(2)], paid).unwrap();
        let mut unpayable_from = |least: i64| {
            let parts = [f.le(&least.into(), &var(0)), unpayable];
            let formula = f.and(parts);
            solve(f, formula).map(|model| values(&model)[0])
        };
        assert_eq!(unpayable_from(a * b - a - b), Some(a * b - a - b));
        assert_eq!(unpayable_from(a * b - a - b + 1), None);
    }
}

#[test]
fn every_address_lies_in_a_page_however_large() {
    let size = Int::parse("1000000000000000000000000000057", 10).unwrap();
    for (length, covered) in [(size.clone(), true), (&size - Int::ONE, false)] {
        let f = &mut arena();
        let start = var(1).times(&size);
        let parts = [f.le(&start, &var(0)), f.lt(&var(0), &start.plus(length))];
        let inside = f.and(parts);
        let outside = !f.exists(&[Var(1)], inside).unwrap();
        assert_eq!(solve(f, outside).is_none(), covered);
    }
}

fn pigeons(f: &mut Formulas, count: u32, holes: i64) -> Formula {
    let mut parts: Vec<_> = (0..count).map(|i| f.lt(&var(i), &holes.into())).collect();
    parts.extend((0..count).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| !f.eq(&var(i), &var(j))));
    f.and(parts)
}

#[test]
fn pigeons_need_a_hole_each() {
    let f = &mut arena();
    let (crowded, fitting) = (pigeons(f, 8, 7), pigeons(f, 8, 8));
    assert!(solve(f, crowded).is_none());
    assert!(solve(f, fitting).is_some_and(|model| f.is_true(fitting, &model)));
}

#[test]
fn huge_moduli_do_not_keep_the_solver_past_its_deadline() {
    for allowed in [100_000, 1_000_000, 5_000_000] {
        let (answer, overrun) = Budget::overrun(allowed, |budget| {
            let (f, rng) = (&mut Formulas::new(2, budget), &mut Rng::with_seed(allowed));
            let modulus = |_| Int::from_bits([true].into_iter().chain((0..3300).map(|_| rng.bool())));
            let parts: Vec<_> = (0..150).map(modulus).map(|m| f.divides(&m, &(&var(0) + &var(1)))).collect();
            let body = f.and(parts);
            let never = !f.exists(&[Var(1)], body)?;
            satisfy(f, never, &Assignment::default())
        });
        assert_eq!(answer.err(), Some(Stop::Time));
        assert!(overrun < 2_000_000, "{overrun} past {allowed}");
    }
}

#[test]
fn one_step_on_many_huge_coefficients_does_not_keep_the_solver_past_its_deadline() {
    // A product of two of these numbers is 31,000 units of work.
    for (allowed, is_equation) in (1..=12).flat_map(|step| [true, false].map(|kind| (step * 700_000, kind))) {
        let (_, overrun) = Budget::overrun(allowed, |budget| {
            let (f, rng) = (&mut Formulas::new(62, budget), &mut Rng::with_seed(1));
            let [a, b, c] = [(); 3].map(|()| Int::from_bits((0..32_000).map(|_| rng.bool())));
            let sum = Linear::sum((1..61).map(|i| (Var(i), &a * Int::from(i64::from(i) + 1))), Int::ONE);
            let sides = [(&sum + &var(0), var(61).times(&b)), (var(1).times(&c).plus(1), var(0).times(&b))];
            let parts = sides
                .map(|(left, right)| if is_equation { f.eq(&left, &right) } else { f.le(&left, &right) });
            let formula = f.and(parts);
            satisfy(f, formula, &Assignment::default())
        });
        assert!(overrun < 500_000, "{overrun} past {allowed}");
    }
}

#[test]
fn a_spent_budget_stops_the_search() {
    let f = &mut arena();
    let formula = pigeons(f, 40, 39);
    f.budget = Budget::new(Duration::from_millis(20));
    assert_eq!(satisfy(f, formula, &Assignment::default()).err(), Some(Stop::Time));
}
