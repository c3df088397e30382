use super::description::Picture;
use super::mark::Evidence;
use super::state::Claim;
use super::*;
use crate::explain::{Answer, ChosenMethod, Draft, Refusal, Subject};

fn subject(text: &str) -> Subject {
    Subject { frame: false, ..Subject::of(text) }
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
    fill(&subject(text), &Filling { allows: allows.map(Into::into), ..filling(answers) }).unwrap()
}

fn filling(answers: &[&str]) -> Filling {
    Filling { answers: strings(answers), allows: None, entails: None, pure: false }
}

fn draft(store: &[(&str, &str)], heap: &[(&str, &str)]) -> Draft {
    let owned = |pairs: &[(&str, &str)]| pairs.iter().map(|(a, b)| (a.to_string(), b.to_string())).collect();
    Draft { store: owned(store), heap: owned(heap) }
}

fn refuting(text: &str, store: &[(&str, &str)], heap: &[(&str, &str)]) -> Inspection {
    inspect(&subject(""), &Puzzle::Countermodel(text.into()), &draft(store, heap)).unwrap()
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
    let (safe, unsafe_) = (&subject("{ p -> 0 } *p = 1; { p -> 1 }"), &subject("{ emp } *p = 1; { true }"));
    assert!(judge_program(safe, true).unwrap().right && judge_program(unsafe_, false).unwrap().right);
    assert!(!judge_program(safe, false).unwrap().right);
    assert_wrong(&judge_program(unsafe_, true).unwrap(), "line 1");
    assert_eq!(program_verdict(unsafe_).unwrap(), Answer::Invalid);
    assert!(program_verdict(&subject("{ emp } *p = ; { emp }")).is_err());
    let both = subject(&format!("{}\n{}", safe.text, unsafe_.text));
    assert!(matches!(judge_program(&both, true).unwrap().evidence, Some(Evidence::Run { entry: 1, .. })));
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
    let with = |v| inspect(&subject(""), &puzzle, &draft(&[("x", "1"), ("v", v)], &[("1", v)])).unwrap().mark;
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
fn a_term_is_not_left_to_the_checker() {
    for answer in ["_", "?w"] {
        assert!(!filled("x -> 4 |- x -> ?", &[answer], None).right, "{answer}");
    }
    assert!(filled("x -> 4 |- x -> ?", &["2 + 2;"], None).right);
}

#[test]
fn a_hole_for_a_fact_takes_no_heap() {
    let text = &subject("? & x -> a * y -> b |- x -> b * y -> a");
    let marked = |answer| fill(text, &Filling { pure: true, ..filling(&[answer]) }).unwrap();
    assert!(marked("a = b").right && marked("Ex k. a = k & b = k").right);
    for answer in ["x -> b * y -> a", "!emp", "a = b & x -> _ * true"] {
        assert_wrong(&marked(answer), "A pure fact is wanted");
    }
}

#[test]
fn a_frame_says_all_that_is_known_of_its_cells() {
    let marked = |answer| frame(&subject("x -> 1 * y -> 2 |- x -> 1 * ?"), &filling(&[answer])).unwrap();
    assert!(marked("y -> 2").right);
    assert_wrong(&marked("y -> _"), "says less than is known");
}

#[test]
fn a_false_predicate_says_why_and_is_drawn_as_nodes() {
    let puzzle = Puzzle::Claims(vec![Claim { text: "list(x)".into(), holds: true }]);
    let with = |heap| inspect(&subject(""), &puzzle, &draft(&[("x", "1")], heap)).unwrap();
    assert_wrong(&with(&[("1", "7"), ("2", "0"), ("9", "0")]).mark, "leaves one cell over");
    let ring = with(&[("1", "7"), ("2", "1")]);
    assert_wrong(&ring.mark, "holds on no part of this heap");
    assert_eq!(ring.figure.unwrap().diagram.records.len(), 1);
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
        "0 ＼( ) | ( true ＼)",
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
    assert_wrong(&filled("? |- ?", &[], None), "2 answers");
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
fn a_faulty_exercise_on_clauses_is_refused_and_a_faulty_answer_is_wrong() {
    assert!(refusal(predict(&subject("0 -> 1 |- emp"), &[])).contains("no state"));
    let after = |guesses| predict(&subject("emp |- emp"), &strings(guesses)).unwrap().mark.unwrap();
    assert_wrong(&after(&["Cut"]), "no clause");
    assert_wrong(&after(&["EmpEmp", "EmpEmp"]), "1 steps");
}

#[test]
fn any_connective_can_be_judged_filled_and_refuted() {
    assert!(judge(&subject("P * (P -* Q) |- Q"), true).unwrap().right);
    assert!(judge(&subject("P * Q |- P"), true).unwrap().evidence.is_some());
    assert!(filled("x -> 1 * y -> 2 |- x -> 1 * ?", &["true"], None).right);
    assert!(filled("x -> 1 & y -> 1 -||- ? & x -> 1", &["y = x"], None).right);
    let text = "x -> 1 * true |- x -> 1";
    assert!(refuting(text, &[("x", "1")], &[("1..2", "1")]).mark.right);
    assert_wrong(&refuting(text, &[("x", "1")], &[("1", "1")]).mark, "The right side is true");
    assert!(refuting(text, &[("x", "1")], &[("0", "1")]).mark.malformed);
}

#[test]
fn a_right_side_or_a_frame_has_to_say_something() {
    for answer in ["true", "x = x", "emp | !emp"] {
        assert_wrong(&filled("x -> 1 |- ?", &[answer], None), "says nothing");
    }
    let text = &subject("x -> 1 * y -> 2 |- x -> 1 * ?");
    let entails = Some("x -> 1 * y -> 2".to_owned());
    let with = |answer| frame(text, &Filling { entails: entails.clone(), ..filling(&[answer]) }).unwrap();
    assert!(with("y -> 1 + 1").right && with("!!(y -> 2)").right);
    for answer in ["true", "!emp", "y -> 2 * true", "!(1 -> 7)", "y > 0"] {
        assert_wrong(&with(answer), "exactly which cells");
    }
    assert_wrong(&with("y -> _"), "less than is known");
}

#[test]
fn a_missing_assertion_may_not_be_vacuous() {
    let (allows, entails) = (Some("x -> _".to_owned()), Some("x -> 1".to_owned()));
    let with = |text: &str, answer| {
        let filling = Filling { allows: allows.clone(), entails: entails.clone(), ..filling(&[answer]) };
        complete(&subject(text), &filling, false).unwrap()
    };
    let (before, after) = ("{ ? } *x = 1; { x -> 1 }", "{ x -> _ } *x = 1; { ? } // what?");
    assert!(with(before, "Array(x, x)").right && with(after, "Ex v. v = 1 & x -> v").right);
    for answer in ["false", "x -> 1 * x -> 2", "x = nil & x -> _"] {
        assert_wrong(&with(before, answer), "No state fits");
    }
    for answer in ["true", "x = 0 | x > 0"] {
        assert_wrong(&with(after, answer), "says nothing");
    }
    assert_wrong(&with(before, "x -> 0"), "more than is needed");
    assert_wrong(&with(after, "x -> _"), "less than is known");
    assert!(matches!(with(before, "emp").evidence, Some(Evidence::Run { .. })));
    assert!(with(before, "x -> _ } skip; { true } { x -> _").malformed);
    assert!(complete(&subject("{ emp } x = ?; { emp }"), &filling(&["1"]), false).is_err());
}

#[test]
fn each_step_of_an_outline_starts_from_its_own_assertion_alone() {
    let outline = &subject("{ x -> a }\nt = *x;\n{ ? }\n{ ? }\n*x = t + 1;\n{ x -> a + 1 }");
    let with = |answers: &[&str]| complete(outline, &filling(answers), true).unwrap();
    assert!(with(&["t = a & x -> a", "t = a & x -> _"]).right);
    assert_wrong(&with(&["x -> a", "t = a & x -> _"]), "line 4");
    assert_wrong(&with(&["false", "false"]), "line 3");
    assert_wrong(&with(&["true", "true"]), "line 5");
}

#[test]
fn a_law_is_refuted_by_any_instances_that_make_it_fail() {
    let with = |law, instance: &str| refute(&subject(law), &[("P".into(), instance.into())]).unwrap();
    assert!(with("P |- P * P", "x -> 1").right && with("P |- P * P", "!emp").right);
    assert!(with("P * true -||- P", "emp").right && with("P -||- P * true", "emp").right);
    assert_wrong(&with("P |- P * P", "false"), "No state fits");
    assert!(with("P |- P * P", "emp").evidence.is_some() && !with("P |- P * P", "emp").right);
    // The instance's `x` is not the one that the law binds.
    assert!(!with("Ex x. P |- P", "x -> 1").right);
    assert!(with("P |- P * P", "Q").malformed && with("P |- P * P", "").malformed);
}

#[test]
fn a_description_is_true_in_some_pictures_and_false_in_the_others() {
    let with = |answer, means: Option<&str>| {
        let picture = |name: &str, value, fits| Picture {
            name: name.into(),
            state: draft(&[("x", "3")], &[("3", value)]),
            fits,
        };
        let pictures = vec![picture("A", "2", true), picture("B", "5", false)];
        let (answers, means) = (strings(&[answer]), means.map(Into::into));
        describe(&subject(""), &Description { answers, formula: "?".into(), pictures, means }).unwrap()
    };
    let even = Some("Ex k. x -> 2k");
    assert!(with("x -> 2", None).right && with("Ex v. v % 2 = 0 & x -> v", even).right);
    assert_wrong(&with("true", None), "true in picture B");
    assert_wrong(&with("false", None), "false in picture A");
    assert_wrong(&with("x -> 2", even), "rules out this state");
    assert_wrong(&with("!(x -> 5)", even), "also allows this state");
    for answer in ["x -> y + 2", "P", "x -> (1, 2)", "x ->"] {
        assert!(with(answer, None).malformed, "{answer}");
    }
}

#[test]
fn a_predicate_is_marked_by_its_pictures_and_its_meaning() {
    let with = |answer, means: Option<&str>| {
        let picture =
            |name: &str, x, heap, fits| Picture { name: name.into(), state: draft(&[("x", x)], heap), fits };
        let pictures = vec![
            picture("A", "0", &[], true),
            picture("B", "5", &[("5", "0")], true),
            picture("C", "5", &[("5", "5")], false),
        ];
        let (answers, means) = (strings(&[answer]), means.map(Into::into));
        let description = Description { answers, formula: "chain(x)".into(), pictures, means };
        describe(&subject("pred chain(x) = ?"), &description).unwrap()
    };
    let means = Some("pred meant(x) = x = nil & emp | Ex y. x -> y * meant(y); meant(x)");
    assert!(with("(Ex n. chain(n) * x -> n) | emp & x = 0", means).right);
    assert_wrong(&with("x = nil & emp | x -> nil", means), "rules out this state");
    assert_wrong(&with("chain(x)", None), "false in picture A");
    assert_wrong(&with("true", None), "true in picture C");
    assert!(with("x -> y", None).malformed);
}

#[test]
fn a_state_is_built_for_predicates() {
    let text = "list(x) |- x = nil";
    assert!(refuting(text, &[("x", "4")], &[("4", "7"), ("5", "0")]).mark.right);
    assert_wrong(&refuting(text, &[("x", "4")], &[("4", "7"), ("5", "4")]).mark, "left side must be true");
    assert_wrong(&refuting(text, &[], &[]).mark, "right side is true");
}
