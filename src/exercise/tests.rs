use super::state::Claim;
use super::*;
use crate::explain::ChosenMethod;

fn subject(text: &str) -> Subject {
    Subject { text: text.into(), method: ChosenMethod::Auto, frame: false, prune: true, seconds: 60.0 }
}

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|text| text.to_string()).collect()
}

fn refusal<T>(result: Result<T, Refusal>) -> String {
    result.err().expect("a refusal").0
}

#[track_caller]
fn assert_wrong(mark: &Mark, words: &str) {
    assert!(!mark.right && mark.message.contains(words), "{}", mark.message);
}

fn filled(text: &str, answers: &[&str], allows: Option<&str>) -> Mark {
    fill(&subject(text), &Filling { answers: strings(answers), allows: allows.map(Into::into) }).unwrap()
}

fn draft(store: &[(&str, &str)], heap: &[(&str, &str)]) -> Draft {
    let owned = |pairs: &[(&str, &str)]| pairs.iter().map(|(a, b)| (a.to_string(), b.to_string())).collect();
    Draft { store: owned(store), heap: owned(heap) }
}

fn refuting(text: &str, store: &[(&str, &str)], heap: &[(&str, &str)]) -> Inspection {
    inspect(&Puzzle::Countermodel(text.into()), &draft(store, heap)).unwrap()
}

#[test]
fn a_verdict_is_marked_by_the_checker() {
    let (valid, invalid) = (subject("x -> 1 |- Array(x, x)"), subject("Array(x, x) |- x -> 1"));
    assert!(judge(&valid, true).unwrap().right && judge(&invalid, false).unwrap().right);
    assert!(!judge(&valid, false).unwrap().right);
    let mark = judge(&invalid, true).unwrap();
    assert!(!mark.right && mark.evidence.is_some());
}

#[test]
fn what_is_not_decided_is_not_marked() {
    let text = "Array(1, 5) |- Ex y. Array(1, y) * Array(y+1, 5)";
    let outside = Subject { method: ChosenMethod::Translation, ..subject(text) };
    for valid in [true, false] {
        assert!(refusal(judge(&outside, valid)).contains("cannot decide"));
    }
}

#[test]
fn a_program_is_marked_by_the_verifier() {
    let (safe, unsafe_) = ("{ p -> 0 } *p = 1; { p -> 1 }", "{ emp } *p = 1; { true }");
    assert!(judge_program(safe, true).unwrap().right && judge_program(unsafe_, false).unwrap().right);
    assert!(!judge_program(safe, false).unwrap().right);
    assert_wrong(&judge_program(unsafe_, true).unwrap(), "line 1");
    assert_eq!(program_verdict(unsafe_).unwrap(), Answer::Invalid);
    assert!(program_verdict("{ emp } *p = ; { emp }").is_err());
    assert!(refusal(program_verdict(&format!("{safe}\n{unsafe_}"))).contains("one triple"));
}

#[test]
fn any_countermodel_passes() {
    let text = "Array(a, b) |- a -> 0 | a < b & Array(a, b)";
    let large = "1".repeat(40);
    for (address, value) in [("1", "1"), ("0x10", " 7 "), (&large, &large)] {
        assert!(refuting(text, &[("a", address), ("b", address)], &[(address, value)]).mark.right);
    }
    assert!(refuting("Array(1, 1000000000000) |- emp", &[], &[("1..1000000000000", "nil")]).mark.right);
    assert!(refuting("Ex y. x -> (y, y) |- x -> (0, 0)", &[("x", "1")], &[("1", "(2, 2)")]).mark.right);
    assert!(refuting("emp | x -> 1 |- emp", &[("x", "1")], &[("1", "1")]).mark.right);
}

#[test]
fn a_state_that_is_no_countermodel_is_told_which_side_it_fails() {
    let text = "Array(a, b) |- a -> 0 | a < b & Array(a, b)";
    let leak = refuting(text, &[("a", "1"), ("b", "1")], &[("2", "0"), ("1", "5")]);
    assert_wrong(&leak.mark, "The left side must be true in this state, and is false. The cell at address 2");
    assert_eq!(leak.marked, ["2"]);
    assert_wrong(&refuting(text, &[("a", "1"), ("b", "2")], &[("1..2", "0")]).mark, "Succedent 2 is true");
    assert_wrong(&refuting("emp |- emp", &[], &[]).mark, "The right side is true");
}

#[test]
fn a_draft_that_is_no_state_says_why() {
    let text = "x -> 1 |- emp";
    for (x, heap, words) in [
        ("", &[][..], "`x` is missing"),
        ("-1", &[], "natural number"),
        ("+1", &[], "natural number"),
        ("0x", &[], "natural number"),
        (&"9".repeat(1001), &[], "limit"),
        ("1", &[("0", "1")], "address 0"),
        ("1", &[("3..2", "1")], "ends before"),
        ("1", &[("1", "1, 2")], "one number"),
        ("1", &[("1..5", "1"), ("4", "1")], "Address 4 is used twice"),
    ] {
        let inspection = refuting(text, &[("x", x)], heap);
        assert_wrong(&inspection.mark, words);
        assert!(!inspection.sound && inspection.store.len() == 1);
    }
    assert_wrong(&refuting(text, &[("y", "1")], &[]).mark, "variable `y`");
}

#[test]
fn claims_share_their_variables() {
    let claim = |text: &str, holds| Claim { text: text.into(), holds };
    let puzzle = Puzzle::Claims(vec![claim("x -> v", true), claim("v = 0 | v = 1", false)]);
    let with = |v| inspect(&puzzle, &draft(&[("x", "1"), ("v", v)], &[("1", v)])).unwrap().mark;
    assert!(with("2").right);
    assert_wrong(&with("1"), "must be false");
}

#[test]
fn any_filling_that_makes_it_valid_passes() {
    for answer in
        ["a = b", "b ≤ a ∧ a ≤ b", r"a \le b \land b \le a", "a = 3 & b = 3 | a + b = 0", "a = b // why not"]
    {
        assert!(filled("? & x -> a |- x -> b", &[answer], None).right, "{answer}");
    }
    assert!(filled("Array(1, 4) ⊢ Array(1, ?) * ? // which?", &["1+1", "4 |-> _ * 3 -> _"], None).right);
    assert!(filled("? & x -> a |- x -> b", &["a < b"], None).evidence.is_some());
}

#[test]
fn a_filling_may_not_make_the_left_side_unsatisfiable() {
    for answer in ["false", "0 = 1", "x = y", "x = nil"] {
        assert_wrong(&filled("? & x -> a * y -> b |- a = b", &[answer], None), "No state fits");
    }
    assert_wrong(&filled("x -> 1 * ? |- emp", &["x -> 2"], None), "No state fits");
    assert_wrong(&filled("? |- 8 < n", &["n < n"], None), "No state fits");
}

#[test]
fn a_filling_stays_inside_its_hole() {
    for answer in [
        "0 | true",
        "0) | (true",
        "0） | （true",
        "0 //",
        "0} | {true",
        "0] | [true",
        "0; emp |- emp",
        "",
        "?",
    ] {
        assert!(!filled("x -> 1 |- x -> ?", &[answer], None).right, "{answer}");
    }
    assert!(!filled("x -> 1 |- ? & x -> 2", &["true | true"], None).right);
    assert!(!filled("x -> 2 |- x -> 2 * ?", &["0 + 2"], None).right);
    assert!(
        refusal(fill(&subject("? |- ?"), &Filling { answers: vec![], allows: None })).contains("2 answers")
    );
}

#[test]
fn a_filling_keeps_the_states_that_are_allowed() {
    let with = |answer| filled("? <= n |- Ex a, b. n = 3a + 5b", &[answer], Some("8 <= n"));
    assert!(with("8").right);
    assert_wrong(&with("9"), "more than is needed");
    assert_wrong(&with("7"), "invalid");
}

#[test]
fn clauses_are_named_down_the_first_live_branch() {
    let after =
        |guesses: &[&str]| predict(&subject("3 -> 10 * 4 -> 11 |- Array(3, 4)"), &strings(guesses)).unwrap();
    assert_eq!(after(&[]).paths.len(), 5);
    assert!(after(&["↦Arr", "->->"]).mark.is_none());
    assert!(after(&["(↦Arr)", "↦↦", "->arr", "↦↦", "EmpEmp"]).mark.unwrap().right);
    let mistaken = after(&["↦Arr", "Arr↦", "↦Arr"]);
    assert_eq!(mistaken.named, ["↦Arr"]);
    assert_wrong(&mistaken.mark.unwrap(), "starts with an array, and this one starts with a cell");
}

#[test]
fn an_order_that_is_impossible_is_passed_over() {
    let unpruned = Subject { prune: false, ..subject("2 -> 0 * Array(1, 1) |- Array(1, 2)") };
    assert_eq!(predict(&unpruned, &strings(&["ArrArr"])).unwrap().named, ["ArrArr"]);
}

#[test]
fn a_clause_that_fits_later_in_the_figure_is_told_so() {
    let unpruned = Subject { prune: false, ..subject("x -> 1 |- Array(x, x) | emp") };
    assert_wrong(&predict(&unpruned, &strings(&["↦Arr"])).unwrap().mark.unwrap(), "an earlier clause");
}

#[test]
fn a_faulty_exercise_on_clauses_is_refused() {
    assert!(refusal(predict(&subject("0 -> 1 |- emp"), &[])).contains("no state"));
    assert!(refusal(predict(&subject("emp |- emp"), &strings(&["Cut"]))).contains("no clause"));
    assert!(refusal(predict(&subject("emp |- emp"), &strings(&["EmpEmp", "EmpEmp"]))).contains("1 steps"));
}
