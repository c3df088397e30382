use super::tree::{Holding, Subformula};
use super::*;
use crate::explain::{Answer, Draft, Subject};

type Pairs<'a> = &'a [(&'a str, &'a str)];

fn evaluate(text: &str, store: Pairs, heap: Pairs, instances: Pairs) -> Evaluation {
    let owned =
        |pairs: Pairs| pairs.iter().map(|(one, other)| (one.to_string(), other.to_string())).collect();
    let draft = Draft { store: owned(store), heap: owned(heap) };
    evaluation(&Subject::of(text), Sketch { draft, instances: owned(instances) }).unwrap()
}

/// Whether it holds, and the first address of each of its runs, with a `+` if a wand has added it.
fn told(part: &Subformula) -> String {
    let cells = part.cells.iter().filter(|run| run.holding != Holding::Other);
    let cells =
        cells.map(|run| format!(" {}{}", if run.holding == Holding::Added { "+" } else { "" }, run.from));
    part.holds.to_string() + &cells.collect::<String>()
}

fn parts(part: &Subformula) -> Vec<String> {
    part.parts.iter().map(told).collect()
}

#[test]
fn a_star_shows_its_split_or_a_near_miss() {
    let found = evaluate("x -> 1 * true |- x -> 1 * x+1 -> 0", &[("x", "3")], &[("3", "1"), ("4", "2")], &[]);
    assert_eq!(parts(&found.sides[0]), ["true 3", "true 4"]);
    assert_eq!(parts(&found.sides[1]), ["true 3", "false 4"]);
    assert_eq!(found.sides[1].parts[1].reason, "The cell at 4 holds 2, which does not fit.");
}

#[test]
fn a_wand_adds_cells_even_where_another_part_has_its_own() {
    let found = evaluate("1 -> 0 * (1 -> 5 -* 1 -> 6 * 2 -> 0)", &[], &[("1", "0"), ("2", "0")], &[]);
    let wand = &found.sides[0].parts[1];
    assert_eq!((told(wand), parts(wand)), ("false 2".into(), vec!["true +1".into(), "false +1 2".into()]));
}

#[test]
fn a_quantifier_shows_its_witness_or_a_try_that_fits_its_first_cell() {
    let text = "Ex v. 1 -> v * true |- Ex w. 1 -> w * 2 -> w / 2";
    let found = evaluate(text, &[], &[("1", "7"), ("2", "4")], &[]);
    assert_eq!(found.sides[0].reason, "The witness is `v = 7`:");
    assert_eq!(found.sides[1].reason, "There is no witness. One try is `w = 7`:");
    assert_eq!(parts(&found.sides[1].parts[0]), ["true 1", "false 2"]);
}

#[test]
fn an_instance_may_bind_variables_and_bring_free_ones() {
    let found =
        evaluate("P & x < 9 |- P * P", &[("y", "2"), ("gone", "1")], &[("3", "5")], &[("P", "x+y+1 -> _")]);
    assert_eq!(found.sides.iter().map(told).collect::<Vec<_>>(), ["true 3", "false 3"]);
    assert_eq!(found.sides[1].parts[0].parts[0].formula, "x+y+1 ↦ _");
    assert_eq!(found.scene.store.iter().map(|var| var.name.as_str()).collect::<Vec<_>>(), ["x", "y"]);
}

#[test]
fn a_sketch_that_is_no_state_says_why() {
    for (heap, instance, cause) in [
        ("0", "emp", "address 0"),
        ("1", "Q", "variable"),
        ("1", "", "Type"),
        ("1", "1 -> (2, 3)", "number of values"),
    ] {
        let found = evaluate("P |- P * x -> 1", &[], &[(heap, "1")], &[("P", instance)]);
        assert!(
            found.sides.is_empty() && found.problem.as_ref().unwrap().contains(cause),
            "{:?}",
            found.problem
        );
    }
}

#[test]
fn an_equivalence_names_its_direction_and_a_lone_formula_counts_as_valid_if_satisfiable() {
    let judge = |text| {
        judgement(&Subject::of(text)).map(|it| (it.ruling.verdict, it.backwards, it.scene.is_some())).unwrap()
    };
    assert_eq!(judge("x -> 1 -||- x -> _"), (Answer::Invalid, Some(true), true));
    assert_eq!(judge("P * true -||- P"), (Answer::Invalid, Some(false), true));
    assert_eq!(judge("x -> 1 * true"), (Answer::Valid, None, true));
    assert_eq!(judge("x -> 1 * x -> 1"), (Answer::Invalid, None, false));
}

#[test]
fn another_solver_gets_each_direction_or_else_the_proof() {
    let asked = |text| questions(&Subject::of(text)).map(|it| (it.scripts.len(), it.of_proof)).unwrap();
    assert_eq!(asked("x -> 1 * true -||- !emp"), (2, false));
    assert_eq!(asked("P * Q |- Q * P"), (1, true));
    assert_eq!(asked("P * Q |- P"), (0, false));
}
