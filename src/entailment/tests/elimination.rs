//! Each line of Cooper's elimination follows from the one above, and the last says what the search does.

use std::collections::HashSet;
use std::mem::discriminant;

use fastrand::Rng;

use super::*;
use crate::entailment::translation::elimination::{Cut, Elimination, Step};
use crate::entailment::translation::{Cursor, Order, Unfolding};
use crate::heap::{Logic, Lowered, Pure};
use crate::presburger::{Assignment, Int, Linear, Var};
use crate::testing::rounds;

/// The elimination of each leaf of the first sorted entailment, and whether the search finds that leaf valid.
fn leaves(text: &str) -> Vec<(Elimination, bool)> {
    let goal = Goal::new(&parse(text), 0, true, &ample()).unwrap();
    if goal.existential_sizes().next().is_some() {
        return Vec::new();
    }
    let unfolding = &mut Unfolding::new(goal, true, &ample()).unwrap();
    let Some(Order::Kept(order)) = unfolding.next_order(&mut unfolding.orders()).unwrap() else {
        return Vec::new();
    };
    let sorted = unfolding.sorted(&order).unwrap();
    let (mut cursor, mut found) = (Cursor::new(unfolding.root(&sorted).unwrap()), Vec::new());
    loop {
        let node = cursor.node();
        if node.call.clause().is_leaf() {
            let is_valid = unfolding.refute(node).unwrap().is_none();
            found.push((Elimination::of(&node.call, &unfolding.goal, &ample()), is_valid));
        }
        if !cursor.advance(unfolding).unwrap() {
            return found;
        }
    }
}

fn is_satisfiable(pure: &Pure) -> bool {
    let logic = &mut Lowered::new(1000, &ample());
    let formula = logic.pure(pure).unwrap();
    logic.satisfy(formula, &Assignment::default()).unwrap().is_some()
}

fn are_equivalent(one: &Pure, other: &Pure) -> bool {
    // The formulas under a common `∃` are compared if they can be, as the last lines are all true or all false.
    if let (Pure::Exists(vars, one), Pure::Exists(others, other)) = (one, other)
        && vars == others
        && vars.len() > 1
    {
        return are_equivalent(one, other);
    }
    let differ = |holds: &Pure, fails: &Pure| is_satisfiable(&Pure::all([holds.clone(), !fails.clone()]));
    !differ(one, other) && !differ(other, one)
}

/// Coefficients, remainders and nested quantifiers, which the leaves of random heaps have few of.
fn arithmetic(rng: &mut Rng) -> String {
    fn fact(rng: &mut Rng, vars: &[&str]) -> String {
        let [a, b] = [(); 2]
            .map(|()| format!("{}{}", ["", "", "", "2", "3"][rng.usize(..5)], vars[rng.usize(..vars.len())]));
        let (last, constant, modulus) = (vars[vars.len() - 1], rng.u32(..4), [2, 3, 4, 20][rng.usize(..4)]);
        let relation = ["<", "<=", "=", "!=", ">"][rng.usize(..5)];
        match rng.u32(..10) {
            0 | 1 => format!("({a} + {last}) % {modulus} {} {}", ["=", "!="][rng.usize(..2)], constant % 2),
            2 => format!("({} | {})", fact(rng, vars), fact(rng, vars)),
            3 if last == "y" => format!("(All z. (x <= z | {}))", fact(rng, &["x", "y", "z"])),
            4 | 5 => format!("{a} {relation} {last} + {constant}"),
            _ => format!("{a} + {constant} {relation} {b}"),
        }
    }
    let [left, right] =
        [&["n", "x"][..], &["n", "x", "y"]].map(|vars| format!("{} & {}", fact(rng, vars), fact(rng, vars)));
    format!("{left} & emp |- Ex y. {right} & emp")
}

#[test]
fn each_line_follows_from_the_one_above() {
    let (mut steps, mut decided, mut cut, mut shortened) = (HashSet::new(), 0, 0, 0);
    for seed in 0..rounds(400) {
        let text = if seed % 2 == 0 {
            Generator::new(seed).entailment()
        } else {
            arithmetic(&mut Rng::with_seed(seed))
        };
        for (Elimination { rounds, outcome, .. }, is_valid) in leaves(&text) {
            let lines: Vec<_> = rounds.iter().flat_map(|round| &round.lines).collect();
            let mut whole = &lines[0].formula;
            for (above, line) in lines.iter().map(|line| &line.formula).zip(&lines[1..]) {
                let follows = match &line.step {
                    Step::Leaf => false,
                    Step::Negate => is_satisfiable(&!above.clone()) == is_satisfiable(&line.formula),
                    Step::Pick { .. } => {
                        whole = above;
                        format!("{above:?}").contains(&format!("{:?}", line.formula))
                    }
                    Step::PutBack => are_equivalent(whole, &line.formula),
                    Step::Points { points, left_out, .. } => {
                        shortened += u64::from(left_out.is_positive());
                        points.iter().all(|point| are_equivalent(&point.formula, &point.simplified))
                            && are_equivalent(above, &line.formula)
                    }
                    _ => are_equivalent(above, &line.formula),
                };
                assert!(follows, "seed {seed}: {text}\n{above:?}\n{:?}", line.formula);
                steps.insert(discriminant(&line.step));
            }
            match outcome {
                Ok(holds) => {
                    assert_eq!(
                        (holds, &lines[lines.len() - 1].formula),
                        (is_valid, &Pure::Bool(!is_valid)),
                        "seed {seed}: {text}"
                    );
                    decided += 1;
                }
                Err(_) => cut += 1,
            }
        }
    }
    assert_eq!(steps.len(), 10, "a kind of step never came up");
    assert!(
        decided > 200 && cut * 20 < decided && shortened > 0,
        "{decided} decided, {cut} cut, {shortened} shortened"
    );
}

#[test]
fn the_test_points_are_a_period_above_each_lower_bound() {
    let (elimination, _) = leaves("x+3 < z & emp |- Ex y. x < y & y < z & y % 3 = 0 & emp").remove(0);
    let values = elimination.rounds[1].lines.iter().find_map(|line| match &line.step {
        Step::Points { points, left_out, .. } if *left_out == Int::ZERO => {
            Some(points.iter().map(|point| point.value.clone()).collect::<Vec<_>>())
        }
        _ => None,
    });
    assert_eq!(values, Some((1..=3).map(|offset| Linear::from(Var(0)).plus(offset)).collect()));
    assert_eq!(elimination.outcome, Ok(true));
}

#[test]
fn the_lines_end_where_too_many_test_points_matter() {
    let (elimination, is_valid) = leaves("emp |- Ex y. (y+p) % 4096 = 0 & emp").remove(0);
    assert_eq!((elimination.outcome, is_valid), (Err(Cut::Points(4096.into())), true));
}
