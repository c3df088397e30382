//! The procedure, the evaluator and its explanations against enumeration.

use std::time::Duration;

use fastrand::Rng;

use super::brute::{Cell, Heap, World, listed};
use super::generate::{KINDS, Kind, sequent};
use crate::budget::Budget;
use crate::entailment::general::small::instantiated;
use crate::entailment::general::{Verdict, decide, meaning};
use crate::heap::{Assertion, Atom, Pure, Run, Sequent, State};
use crate::kernel::general::{Evaluator, runs};
use crate::presburger::{Assignment, Var};
use crate::testing::rounds;

/// The steps of enumeration for one state, past which it is given up.
const FUEL: i64 = 60_000;

fn budget() -> Budget {
    Budget::new(Duration::MAX).for_work(300_000_000)
}

fn world(sequent: &Sequent, kind: Kind, store: &[i64], heap: &Heap) -> World {
    let sides = [&sequent.antecedent, &sequent.succedent];
    let is_named = |var: &Var| sequent.names.origin(*var) == crate::heap::Origin::Bound;
    let compares = kind != Kind::Cells && sides.iter().any(|side| side.binders().iter().any(is_named));
    let mut store = store.to_vec();
    store.resize(sequent.names.count() as usize, 0);
    let mut world = World::new(&sides, sequent.width, store, heap, if compares { 4 } else { 1 });
    world.fuel = FUEL;
    world
}

fn refutes(world: &mut World, sequent: &Sequent, heap: &Heap) -> bool {
    world.holds(&sequent.antecedent, heap) && !world.holds(&sequent.succedent, heap)
}

fn random_heap(rng: &mut Rng, width: usize) -> Heap {
    let cell = |rng: &mut Rng| (rng.i64(1..6), [rng.i64(0..4), rng.i64(0..4) * i64::from(width > 1)]);
    let mut heap: Heap = (0..rng.usize(..4)).map(|_| cell(rng)).collect();
    heap.sort_unstable();
    heap.dedup_by_key(|cell| cell.0);
    heap
}

/// A small countermodel, as far as the fuel lasts for each store.
fn small_countermodel(sequent: &Sequent, kind: Kind, rng: &mut Rng) -> Option<([i64; 2], Heap)> {
    for store in [[1, 1], [1, 2], [2, 1], [0, 1], [1, 0], [0, 0], [1, 3], [3, 1], [2, 2], [2, 4], [4, 2]] {
        // Cells far away would be out of the quantifiers' range, so there the heaps are drawn at random.
        let mut found = None;
        if kind != Kind::Beyond && kind != Kind::Listed {
            let mut world = world(sequent, kind, &store, &Heap::new());
            world.fuel = FUEL / 4;
            world.some_heap(&Heap::new(), &mut |world, heap| {
                found = (refutes(world, sequent, heap) && world.fuel >= 0).then(|| heap.clone());
                found.is_some()
            });
        }
        let drawn: Vec<Heap> =
            (0..if found.is_none() { 12 } else { 0 }).map(|_| random_heap(rng, sequent.width)).collect();
        let is_countermodel = |heap: &Heap| {
            let mut world = world(sequent, kind, &store, heap);
            world.fuel = FUEL / 20;
            refutes(&mut world, sequent, heap) && world.fuel >= 0
        };
        if let Some(heap) = found.or_else(|| drawn.into_iter().find(is_countermodel)) {
            return Some((store, heap));
        }
    }
    None
}

fn small_instances(width: usize, rng: &mut Rng) -> Vec<Assertion> {
    let cell = |address: i64| {
        Assertion::Atom(Atom::Cell { address: address.into(), value: vec![0.into(); width].into() })
    };
    let emp = Assertion::Atom(Atom::Emp);
    let pool = [
        Assertion::Pure(Pure::Bool(true)),
        Assertion::Pure(Pure::Bool(false)),
        Assertion::Not(emp.clone().into()),
        Assertion::Or(vec![emp.clone(), cell(1)]),
        Assertion::Or(vec![cell(2), cell(1)]),
        cell(1),
        cell(2),
        emp,
    ];
    (0..2).map(|_| pool[rng.usize(..pool.len())].clone()).collect()
}

#[derive(Clone, Copy)]
enum Outcome {
    Valid,
    Invalid,
    Unknown,
    /// The countermodel is too large to enumerate.
    TooLarge,
}

/// The error says what enumeration found instead.
fn compare(sequent: &Sequent, kind: Kind, rng: &mut Rng) -> Result<Outcome, String> {
    let is_decidable = !matches!(kind, Kind::Beyond | Kind::Laws);
    match decide(sequent, &budget().for_work(if is_decidable { u64::MAX } else { 20_000_000 })) {
        Verdict::Valid(_) => {
            for _ in 0..if kind == Kind::Laws { 4 } else { 1 } {
                let instance = instantiated(sequent, &small_instances(sequent.width, rng));
                if let Some(state) = small_countermodel(&instance, kind, rng) {
                    return Err(format!("{state:?} refutes {}", super::text(&instance)));
                }
            }
            Ok(Outcome::Valid)
        }
        Verdict::Invalid(refuted) => {
            let (instance, state) = (instantiated(sequent, refuted.instances()), refuted.state());
            let store = [0, 1].map(|var| state.store.get(Var(var)).to_i64().unwrap());
            let Some(heap) = listed(state) else { return Ok(Outcome::TooLarge) };
            let mut world = world(&instance, kind, &store, &heap);
            match refutes(&mut world, &instance, &heap) {
                _ if world.fuel < 0 => Ok(Outcome::TooLarge),
                true => Ok(Outcome::Invalid),
                false => Err(format!("{store:?} {heap:?} does not refute {}", super::text(&instance))),
            }
        }
        Verdict::Unknown(reason) if is_decidable => Err(format!("{reason:?} for {}", super::text(sequent))),
        Verdict::Unknown(_) => Ok(Outcome::Unknown),
    }
}

#[test]
fn verdicts_agree_with_enumeration() {
    let (mut counts, mut disagreements) = ([[0; 4]; KINDS.len()], 0);
    for seed in 0..rounds(170) {
        for (kind, counts) in KINDS.into_iter().zip(&mut counts) {
            match compare(&sequent(seed, kind), kind, &mut Rng::with_seed(seed)) {
                Ok(outcome) => counts[outcome as usize] += 1,
                Err(found) => {
                    println!("{kind:?} {seed}: {found}");
                    disagreements += 1;
                }
            }
        }
        if seed % 170 == 169 {
            println!("valid, invalid, unknown and too large, of {KINDS:?}: {counts:?}");
        }
    }
    assert_eq!(disagreements, 0);
    for [valid, invalid, unknown, too_large] in counts {
        assert!(valid * 4 > invalid && invalid * 4 > valid && (unknown + too_large) * 10 < valid + invalid);
    }
}

/// Opens the whole tree, and has enumeration confirm each part.
fn check_meaning(sequent: &Sequent, kind: Kind, assertion: &Assertion, state: &State) {
    let budget = &budget();
    let context = || format!("{kind:?}: {assertion:?} of {} in {state:?}", super::text(sequent));
    let found = meaning(Evaluator { sequent, budget }, assertion, state)
        .unwrap_or_else(|why| panic!("{}: {why:?}", context()));
    let store: Vec<i64> =
        (0..sequent.names.count()).map(|var| state.store.get(Var(var)).to_i64().unwrap()).collect();
    if let Some(heap) = listed(state) {
        let mut world = world(sequent, kind, &store, &heap);
        assert!(world.holds(assertion, &heap) == found.holds || world.fuel < 0, "{}", context());
    }
    let (heaps, truths): (Vec<_>, Vec<_>) =
        found.parts.iter().map(|part| (part.state.heap.clone(), part.holds)).unzip();
    match assertion {
        Assertion::Star(_) => {
            assert_eq!(found.is_decisive, found.holds);
            assert_eq!(runs::join(heaps.concat()), runs::join(state.heap.clone()), "{}", context());
            assert_eq!(truths.iter().all(|holds| *holds), found.holds, "{}", context());
        }
        Assertion::Wand(..) if !heaps.is_empty() => {
            assert_eq!(runs::minus(&heaps[0], &state.heap), heaps[0], "{}", context());
            assert_eq!(truths, [true, found.holds], "{}", context());
        }
        Assertion::Wand(..) => assert!(found.holds, "{}", context()),
        Assertion::Exists(..) | Assertion::Forall(..) => assert_eq!(truths, [found.holds], "{}", context()),
        _ => {}
    }
    for (operand, part) in assertion.operands().into_iter().zip(&found.parts) {
        check_meaning(sequent, kind, operand, &part.state);
    }
}

#[test]
fn meanings_agree_with_enumeration() {
    for (seed, kind) in (0..rounds(60)).flat_map(|seed| KINDS[..5].iter().map(move |kind| (seed, *kind))) {
        let (sequent, mut rng, mut store) =
            (sequent(seed, kind), Rng::with_seed(seed), Assignment::default());
        (0..2).for_each(|var| store.set(Var(var), rng.i64(0..5).into()));
        let run = |(address, fields): Cell| {
            let value = fields[..sequent.width].iter().map(|field| (*field).into()).collect();
            Run { from: address.into(), to: address.into(), value }
        };
        let state =
            State { store, heap: runs::join(random_heap(&mut rng, sequent.width).into_iter().map(run)) };
        [&sequent.antecedent, &sequent.succedent]
            .into_iter()
            .for_each(|side| check_meaning(&sequent, kind, side, &state));
    }
}
