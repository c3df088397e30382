//! Seeded comparisons with brute force, and problems whose answer is known by construction.

use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::budget::{Budget, Stop};
use crate::testing::rounds;

const VARS: usize = 6;
/// Every variable of a random formula is bounded by this, so that brute force is exact.
const MAX: i64 = 4;

#[derive(Clone, Debug)]
struct Sum([i64; VARS], i64);

#[derive(Clone, Debug)]
enum Tree {
    AtMostZero(Sum),
    Zero(Sum),
    Divides(i64, Sum),
    Not(Box<Tree>),
    And(Vec<Tree>),
    Exists(usize, Box<Tree>),
}

impl Sum {
    fn random(rng: &mut Rng, scope: usize, size: i64) -> Sum {
        let mut coefficients = [0; VARS];
        for _ in 0..rng.usize(1..=3) {
            coefficients[rng.usize(..scope)] = rng.i64(-size..=size);
        }
        Sum(coefficients, rng.i64(-2 * size - 2..=2 * size + 2))
    }

    fn value(&self, values: &[i64; VARS]) -> i64 {
        self.0.iter().zip(values).map(|(c, x)| c * x).sum::<i64>() + self.1
    }

    fn linear(&self) -> Linear {
        Linear::sum((0..).map(Var).zip(self.0.map(Int::from)), self.1.into())
    }
}

impl Tree {
    fn random(rng: &mut Rng, scope: usize, depth: u32, size: i64) -> Tree {
        let tree = match if depth == 0 { rng.u32(..6) } else { rng.u32(4..16) } {
            0..=2 => Tree::AtMostZero(Sum::random(rng, scope, size)),
            3 | 4 => Tree::Zero(Sum::random(rng, scope, size)),
            5 => Tree::Divides(rng.i64(1..=5), Sum::random(rng, scope, size)),
            6..=9 if scope < VARS => {
                Tree::Exists(scope, Box::new(Tree::random(rng, scope + 1, depth - 1, size)))
            }
            _ => {
                Tree::And((0..rng.usize(2..=3)).map(|_| Tree::random(rng, scope, depth - 1, size)).collect())
            }
        };
        if rng.bool() { Tree::Not(Box::new(tree)) } else { tree }
    }

    fn holds(&self, mut values: [i64; VARS]) -> bool {
        match self {
            Tree::AtMostZero(sum) => sum.value(&values) <= 0,
            Tree::Zero(sum) => sum.value(&values) == 0,
            Tree::Divides(modulus, sum) => sum.value(&values) % modulus == 0,
            Tree::Not(body) => !body.holds(values),
            Tree::And(parts) => parts.iter().all(|part| part.holds(values)),
            Tree::Exists(var, body) => (0..=MAX).any(|value| {
                values[*var] = value;
                body.holds(values)
            }),
        }
    }

    fn build(&self, f: &mut Formulas) -> Formula {
        match self {
            Tree::AtMostZero(sum) => f.le(&sum.linear(), &0.into()),
            Tree::Zero(sum) => f.eq(&sum.linear(), &0.into()),
            Tree::Divides(modulus, sum) => f.divides(&(*modulus).into(), &sum.linear()),
            Tree::Not(body) => !body.build(f),
            Tree::And(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| part.build(f)).collect();
                f.and(parts)
            }
            Tree::Exists(var, body) => {
                let body = body.build(f);
                let body = bounded(f, *var..*var + 1, body);
                f.exists(&[Var(*var as u32)], body).unwrap()
            }
        }
    }
}

fn arena() -> Formulas {
    Formulas::new(100, &Budget::new(Duration::from_secs(600)))
}

fn var(index: u32) -> Linear {
    Var(index).into()
}

fn bounded(f: &mut Formulas, vars: std::ops::Range<usize>, body: Formula) -> Formula {
    let bounds: Vec<_> = vars.map(|index| f.le(&var(index as u32), &MAX.into())).collect();
    f.and(bounds.into_iter().chain([body]))
}

fn points(free: usize) -> impl Iterator<Item = [i64; VARS]> {
    (0..(MAX + 1).pow(free as u32))
        .map(|code| std::array::from_fn(|i| code / (MAX + 1).pow(i as u32) % (MAX + 1)))
}

fn values(model: &Assignment) -> [i64; VARS] {
    std::array::from_fn(|index| model.get(Var(index as u32)).to_i64().unwrap())
}

fn solve(f: &mut Formulas, formula: Formula) -> Option<Assignment> {
    satisfy(f, formula, &Assignment::default()).unwrap()
}

#[test]
fn satisfiability_agrees_with_brute_force() {
    let mut satisfiable = 0;
    for seed in 0..rounds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.i64(1..=4);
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
    for seed in 0..rounds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.i64(1..=3);
        let tree = Tree::Exists(2, Box::new(Tree::random(rng, 3, 3, size)));
        let f = &mut arena();
        let formula = tree.build(f);
        let eliminated = f.quantifier_free(formula).unwrap();
        for point in points(2) {
            let mut assignment = Assignment::default();
            (0..2).for_each(|index| assignment.set(Var(index), point[index as usize].into()));
            assert_eq!(
                f.is_true(eliminated, &assignment),
                tree.holds(point),
                "seed {seed} at {point:?}: {tree:?}"
            );
        }
    }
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
fn a_spent_budget_stops_the_search() {
    let f = &mut arena();
    let formula = pigeons(f, 40, 39);
    f.budget = Budget::new(Duration::from_millis(20));
    assert_eq!(satisfy(f, formula, &Assignment::default()).err(), Some(Stop::Time));
}
