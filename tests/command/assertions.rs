//! Assertions with every connective: equivalences, laws, notes, models, and what the other commands say of them.

use serde_json::json;

use super::*;

fn report(text: &str) -> Value {
    run(&["check", "--json", "-e", text]).reports().remove(0)
}

#[test]
fn an_equivalence_names_the_direction_that_fails() {
    for (text, direction) in [
        ("x -> _ -||- x -> 1", json!("left-to-right")),
        ("x -> 1 -||- x -> _", json!("right-to-left")),
        ("x -> 1 -||- x -> 1 * true", json!("right-to-left")),
        ("P * Q -||- Q * P", Value::Null),
        ("x -> 1 |- emp", Value::Null),
    ] {
        assert_eq!(report(text)["direction"], direction, "{text}");
    }
    assert_eq!(report("P * Q -||- Q * P")["checked"], true);
    assert!(run(&["check", "-e", "x -> 1 -||- x -> _"]).stdout.contains("it fails from right to left\n"));
}

#[test]
fn the_instances_of_a_refuted_law_refute_it_when_they_are_put_in() {
    for law in ["P * Q |- P", "P |- P * P", "P * R & Q * R |- (P & Q) * R", "(P -* Q) |- (P => Q)"] {
        let found = report(law);
        assert_eq!(found["method"], "general");
        let instances = found["countermodel"]["assertions"].as_object().unwrap();
        let put = |text: String, (name, instance): (&String, &Value)| {
            text.replace(name, &format!("({})", instance.as_str().unwrap()))
        };
        let again = report(&instances.iter().fold(law.to_owned(), put));
        assert_eq!(
            (&again["verdict"], &again["countermodel"]["assertions"]),
            (&json!("invalid"), &Value::Null),
            "{law}"
        );
    }
    assert!(run(&["check", "-e", "P |- emp"]).stdout.contains("  with P := true\n"));
}

#[test]
fn notes_leave_the_exit_status_alone() {
    let ran = run(&["check", "-e", "x -> 1 * P |- P * x -> 1"]);
    assert_eq!(ran.status, 0);
    assert!(ran.stdout.contains("\n  note: "), "{}", ran.stdout);
    assert!(report("x -> 1 * P |- P * x -> 1")["notes"][0].as_str().unwrap().contains("`P`"));
    assert_eq!(report("x -> 1 |- x -> _")["notes"], Value::Null);
}

#[test]
fn outside_both_classes_unknown_names_the_cause() {
    // It is valid, since heaps are finite, and no instance shows that.
    let found = report("true |- Ex a. a > 0 & !(a -> _ * true)");
    assert_eq!(found["verdict"], "unknown");
    assert!(
        found["reason"].as_str().unwrap().contains("a bound variable is in an address of `a -> _"),
        "{found}"
    );
}

#[test]
fn models_differ_in_size_or_aliasing() {
    let ran = run(&["models", "--json", "-e", "x -> 1 * true & y -> 1 * true"]);
    let models = ran.reports()[0]["models"].as_array().unwrap().clone();
    let number = |value: &Value| value.as_str().unwrap().parse::<u64>().unwrap();
    let size = |model: &Value| {
        model["heap"]
            .as_array()
            .unwrap()
            .iter()
            .map(|run| number(&run["to"]) - number(&run["from"]) + 1)
            .sum::<u64>()
    };
    let kinds: Vec<_> =
        models.iter().map(|model| (size(model), model["store"]["x"] == model["store"]["y"])).collect();
    assert_eq!((ran.status, kinds), (0, vec![(1, true), (2, false), (2, true), (3, false), (3, true)]));
    assert_eq!(
        run(&["models", "--json", "-n", "2", "-e", "true"]).reports()[0]["models"].as_array().unwrap().len(),
        2
    );
    assert_eq!(run(&["models", "--json", "-e", "Array(1, 2^64)"]).verdicts(), ["satisfiable"]);
}

#[test]
fn models_says_when_there_is_none_and_refuses_an_entailment() {
    let ran = run(&["models", "-e", "x -> 1 * x -> 1"]);
    assert!(ran.status == 1 && ran.stdout.starts_with("-e:1: unsatisfiable"), "{}", ran.stdout);
    let ran = run_on(b"emp\nemp |- emp\nP & !P\n", &["models", "--json"]);
    assert_eq!(ran.verdicts(), ["satisfiable", "error", "unsatisfiable"]);
    assert_eq!((ran.status, run(&["check", "-e", "emp"]).status), (2, 2));
}

#[test]
fn steps_says_that_p_does_not_apply() {
    let ran = run(&["steps", "--method", "translation", "-e", "x -> 1 |- x -> 1 * true"]);
    assert!(
        ran.status == 0
            && ran.stdout.contains("P does not apply")
            && ran.stdout.contains("valid (general method")
    );
}

#[test]
fn smt_has_one_answer_for_each_entry() {
    let text = b"x -> 1 -||- x -> 1 * true\nP * Q |- Q * P\nP |- emp\n";
    let answers = |arguments: &[&str]| {
        let ran = run_on(text, arguments);
        ran.stdout
            .lines()
            .filter(|line| line.starts_with("(check-sat") || line.starts_with("(echo"))
            .collect::<String>()
    };
    assert_eq!(answers(&["smt"]), r#"(check-sat)(echo "unknown")(echo "unknown")"#);
    assert_eq!(answers(&["smt", "--proof"]), r#"(echo "invalid")(check-sat)(echo "invalid")"#);
}

#[test]
fn why_tells_the_proof_of_a_law() {
    let told = run(&["check", "--why", "-e", "P * (P -* Q) |- Q"]).stdout;
    assert!(told.contains("either `P` fails on `h1`, or `Q` holds on `h`."), "{told}");
    assert!(told.contains("`Q` cannot both hold and fail on `h`."), "{told}");
}

#[test]
fn a_type_or_a_repeated_question_mark_changes_no_meaning() {
    for (text, verdict) in [
        ("x -> v |- forall v : val, x -> v", "invalid"),
        ("x -> 1 |- exists v : loc, x -> v", "valid"),
        ("x -> 1 |- forall v : int, v >= 0", "error"),
        ("x -> 1 |- ∃ v : ℤ. x -> v", "error"),
        ("x -> 1 |- Ex v : emp, Ex val : val > 0 & x -> val", "valid"),
        ("x -> 1 * y -> 2 |- x -> ?v * (y -> ?v | y -> 0)", "invalid"),
        ("x -> 1 * y -> 2 |- x -> ?v * (Ex k. y -> ?v)", "invalid"),
        ("x -> 1 * y -> 2 |- x -> ?v * !(y -> ?v)", "valid"),
        ("x -> ?v * (y -> ?v | false) |- x -> v * y -> v", "valid"),
    ] {
        assert_eq!(report(text)["verdict"], verdict, "{text}");
    }
}

#[test]
fn what_is_outside_the_logic_is_named() {
    for (text, words) in [
        ("x ↦{1/2} v ⊢ emp", "fractional permissions"),
        ("x ↦{q} v ⊢ emp", "fractional permissions"),
        ("▷ P ⊢ P", "modality"),
        ("f(x) = 1 |- true", "functions"),
    ] {
        let message = report(text)["message"].to_string();
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn another_reading_is_noted() {
    for (text, words) in [
        ("x ↦ 0 ⊢ ∀F. x ↦ 0 ∗ F", "quantifiers range over numbers only"),
        ("x ↦ 1 ⊢ x ↦ 1, 2 ∗ y = 0", "a second succedent"),
        ("x ↦ 1 ⊢ x ↦ 1, 2* y ↦ 5", "a second succedent"),
        ("emp |- -7 % 2 = -1", "never negative"),
        ("a -> -x % 3 |- a -> _", "never negative"),
        ("a -> ?v * b -> v+1 |- b -> ?v * a -> v-1", "names a new `v`"),
        ("a ↦ 0 ∗ (R) ⊢ a ↦ 0", "`0 ∗ (R)`"),
    ] {
        let notes = report(text)["notes"].to_string();
        assert!(notes.contains(words), "{text}: {notes}");
    }
}

#[test]
fn beside_a_predicate_an_assertion_variable_stands_for_every_assertion() {
    for text in [
        "tree(x) |- P -* tree(x)",
        "ls(x,x) |- P -* Q",
        "ls(x,x) |- All y. P",
        "ls(x,x) |- P <=> Q",
        "ls(x,y) |- ls(y,nil) -* ls(x,nil) * P",
        "s = [] & emp |- All y. P",
        "ls(x,x) & (P -* false) |- false",
    ] {
        assert_ne!(report(text)["verdict"], "valid", "{text}");
    }
    assert_eq!(report("ls(x,y) |- P * ls(y,nil) -* ls(x,nil) * P")["verdict"], "valid");
    assert_eq!(report("ls(x,x) |- !P")["countermodel"]["assertions"]["P"], "emp");
}

#[test]
fn a_part_that_cannot_be_evaluated_does_not_hide_a_countermodel() {
    for text in [
        "Ex n. Array(x,x+n) | Array(y,y+1000) |- x ↪ _",
        "(Ex a. a -> 1 * (Array(z,z+1) -* true)) | y -> 2 |- !(y -> 2)",
        "Array(y,y+2000) |- (All a. !(a -> 1)) & emp",
    ] {
        assert_eq!(report(text)["verdict"], "invalid", "{text}");
    }
}

#[test]
fn a_quantifier_over_addresses_is_taken_at_the_cell_that_is_wanted() {
    assert_eq!(report("(All i. (i < n => a+i ↪ 0)) & n > 2 |- a+1 ↪ 0")["verdict"], "valid");
    assert_ne!(report("(All i. (i < n => a+i ↪ 0)) & n > 2 |- a+3 ↪ 0")["verdict"], "valid");
}

#[test]
fn an_or_that_ends_a_quantifier_inside_a_wand_gets_a_note() {
    let notes = |text| report(text)["notes"].to_string();
    assert!(notes("emp |- All v. x -> v -* false | emp").contains("The or ends"));
    assert_eq!(notes("emp |- All v. x -> v -* (false | emp)"), "null");
}
