//! Scripts with known answers, each also as the text that it is printed as; and scripts that must be refused.

use std::time::Duration;

use super::{as_text, read};
use crate::answer::Decided;
use crate::budget::Budget;
use crate::syntax::Diagnostic;
use crate::{Options, Verdict, check};

const CELLS: &str = "(declare-sort L 0) (declare-heap (L L))
    (declare-const x L) (declare-const y L) (declare-const z L)";

const NODES: &str =
    "(declare-sort L 0) (declare-datatypes ((N 0)) (((node (next L) (data Int))))) (declare-heap (L N))
    (declare-const x L) (declare-const y L) (declare-const m Int) (declare-const n Int)";

/// A list of length `n`, and one whose `n` goes down from 0.
const COUNTED: &str = "
    (define-fun-rec up ((x L) (n Int)) Bool (or (and (= x (as nil L)) (= n 0) (_ emp L N))
        (exists ((u L) (d Int)) (sep (pto x (node u d)) (up u (- n 1))))))
    (define-fun-rec down ((x L) (n Int)) Bool (or (and (= x (as nil L)) (= n 0) (_ emp L N))
        (exists ((u L) (d Int)) (sep (pto x (node u d)) (down u (+ n 1))))))";

fn budget() -> Budget {
    Budget::new(Duration::from_secs(600))
}

fn is_sat(script: &str) -> Result<bool, Diagnostic> {
    let read = read(script)?;
    let problem = read.question(read.checks.last().unwrap(), &budget())?.unwrap();
    let is_valid = Decided::new(&problem, Options::default().strategy(), &budget()).is_valid().expect(script);
    let text = as_text(script, &budget())?;
    let reports = check(&text, &Options { timeout: Duration::from_secs(600), ..Options::default() });
    match (&reports[..], is_valid) {
        ([report], true) if report.verdict == Verdict::Valid => {}
        ([report], false) if matches!(report.verdict, Verdict::Invalid { .. }) => {}
        _ => panic!("{text}: {reports:?}"),
    }
    Ok(!is_valid)
}

#[track_caller]
fn assert_answers(prelude: &str, cases: &[(&str, bool)]) {
    for (commands, sat) in cases {
        assert_eq!(is_sat(&format!("{prelude} {commands} (check-sat)")), Ok(*sat), "{commands}");
    }
}

#[test]
fn the_connectives_mean_what_they_do_there() {
    assert_answers(
        CELLS,
        &[
            ("", true),
            ("(assert (pto (as nil L) x))", false),
            ("(assert (sep (pto x y) (pto x y)))", false),
            ("(assert (pto x y)) (assert (pto x z)) (assert (distinct y z))", false),
            ("(assert (distinct x y z)) (assert (or (= x z) (= y z)))", false),
            ("(assert (sep (pto x y) (= y z))) (assert (not (pto x z)))", true),
            ("(assert (sep (pto x y) (= y z))) (assert (not (sep (pto x z) true)))", false),
            ("(assert (= x y)) (assert (not (_ emp L L)))", true),
            ("(assert (_ emp L L)) (assert (not (wand (pto x y) (pto x y))))", false),
            ("(assert (let ((p (exists ((v L)) (pto x v))) (x y)) (and p (not p))))", false),
            (
                "(define-fun at ((x L) (p Bool)) Bool (sep (pto x z) p)) (assert (at y (pto x x))) (assert (= x y))",
                false,
            ),
            (
                "(declare-const b Bool) (assert (ite b (pto x y) (_ emp L L))) (assert (xor b (pto x y)))",
                false,
            ),
        ],
    );
}

#[test]
fn integers_are_signed() {
    assert_answers(
        NODES,
        &[
            ("(assert (< n 0))", true),
            ("(assert (forall ((k Int)) (<= n k)))", false),
            ("(assert (and (pto x (node y n)) (< n (- 5))))", true),
            ("(assert (pto x (node y (- 1)))) (assert (pto x (node y 1)))", false),
            (
                "(assert (pto x (node y n))) (assert (not (exists ((k Int)) (and (pto x (node y k)) (<= 0 k)))))",
                true,
            ),
            (
                "(assert (pto x (node y n))) (assert (not (exists ((k Int)) (and (pto x (node y n)) (< k n)))))",
                false,
            ),
            (
                "(assert (pto x (node y (- n 1)))) (assert (not (exists ((k Int)) (pto x (node y (+ k 1))))))",
                false,
            ),
        ],
    );
    assert_answers(
        &format!("{NODES} {COUNTED}"),
        &[
            ("(assert (and (up x n) (< n 0)))", false),
            ("(assert (and (down x n) (< n (- 2))))", true),
            ("(assert (and (down x n) (> n 0)))", false),
            ("(assert (and (up x (- n m)) (< n 0) (< m n)))", true),
        ],
    );
}

#[test]
fn an_integer_is_a_natural_where_that_changes_nothing() {
    let text = |commands| as_text(&format!("{NODES} {COUNTED} {commands} (check-sat)"), &budget()).unwrap();
    assert!(!text("(assert (up x n)) (assert (not (exists ((k Int)) (up x k))))").contains("_neg"));
    assert!(
        !text("(assert (and (pto x (node y n)) (< m n))) (assert (not (pto x (node y m))))").contains("_neg")
    );
    assert!(text("(assert (down x n))").contains("down(x, n_pos, n_neg)"));
}

#[test]
fn cells_of_different_kinds_differ() {
    let prelude = "(declare-sort A 0) (declare-sort B 0)
        (declare-datatypes ((S 0) (T 0)) (((s (a A))) ((t (b B) (c A)) (u (d B))))) (declare-heap (A S) (B T))
        (declare-const x A) (declare-const y B)";
    assert_answers(
        prelude,
        &[
            ("(assert (sep (pto x (s x)) (pto y (t y x))))", true),
            ("(assert (pto x (s x))) (assert (not (exists ((v B) (w B) (z A)) (pto v (t w z)))))", true),
            ("(assert (pto y (t y (as nil A)))) (assert (not (pto y (u y))))", true),
            ("(assert (pto y (u y))) (assert (not (exists ((v B)) (pto v (u v)))))", false),
        ],
    );
}

#[test]
fn a_predicate_is_known_by_its_definition() {
    let segment = |guard| {
        format!(
            "{CELLS} (define-fun-rec ls ((a L) (b L)) Bool (or (and (= a b) (_ emp L L))
            (exists ((c L)) (and {guard} (sep (pto a c) (ls c b))))))"
        )
    };
    let cycle = "(assert (ls x x)) (assert (not (_ emp L L)))";
    assert_answers(&segment("(distinct a b)"), &[(cycle, false)]);
    assert_answers(&segment("true"), &[(cycle, true)]);
}

#[test]
fn any_symbol_becomes_a_name_of_its_own() {
    let names = ["|a b|", "a_b", "a.b", "emp0", "Ex", "null", "|1|", "||", "|é|", "_x", "pred", "P"];
    let declared = names.map(|name| format!("(declare-const {name} L)")).concat();
    assert_answers(
        &format!("{CELLS} {declared}"),
        &[(&format!("(assert (distinct {}))", names.join(" ")), true)],
    );
}

#[test]
fn a_refusal_names_its_cause_at_its_place() {
    let rec = "(define-fun-rec p ((a L)) Bool (pto a a))";
    for (commands, at, cause) in [
        ("(push 1)", "push", "`push` is not supported"),
        ("(declare-const r Real)", "Real", "`Real` is not supported"),
        ("(declare-fun f (L) L)", "(L)", "uninterpreted functions"),
        ("(assert (= (mod 3 2) 1))", "mod", "`mod` is not supported"),
        ("(declare-const n Int) (assert (= (* n n) 1))", "(* n n)", "product of variables"),
        ("(assert (< x y))", "x", "has the sort `L`, and `Int` is wanted"),
        ("(assert (pto x w))", "w", "`w` is not declared"),
        ("(assert (pto x))", "pto", "number of arguments"),
        ("(declare-const x L)", "x", "declared already"),
        ("(declare-const nil L)", "nil", "built in"),
        ("(assert true", "(", "never closed"),
        ("(define-fun-rec q ((a L)) Bool (pto a x))", "x", "make `x` a parameter"),
        (
            &format!("{rec} (assert (wand (p x) false))"),
            "(wand (p x) false)",
            "`wand` is not supported together",
        ),
    ] {
        let script = format!("{CELLS} {commands} (check-sat)");
        let error = is_sat(&script).unwrap_err();
        assert!(&script[error.span.clone()] == at && error.message.contains(cause), "{commands}: {error:?}");
    }
}

#[test]
fn a_cell_without_fields_is_not_taken_for_one_that_could_hold_something_else() {
    let heap =
        "(declare-sort L 0) (declare-datatypes ((U 0)) (((u)))) (declare-heap (L U)) (declare-const x L)";
    assert_answers(heap, &[("(assert (pto x u))", true), ("(assert (sep (pto x u) (pto x u)))", false)]);
    let error = is_sat(&format!("{heap} (assert (wand (pto x u) false)) (check-sat)")).unwrap_err();
    assert!(error.message.contains("without fields"), "{error:?}");
}

#[test]
fn each_limit_is_named() {
    let doubling: String =
        (0..40).map(|n| format!("(define-fun m{} () Bool (and m{n} m{n}))", n + 1)).collect();
    for (commands, limit) in [
        (" ".repeat(4 << 20), "4 MiB"),
        (format!("(assert {}true{})", "(not ".repeat(200), ")".repeat(200)), "limit of 200"),
        (format!("(assert (< 0 {}))", "9".repeat(1001)), "1000 digits"),
        (format!("(define-fun m0 () Bool true) {doubling}"), "2000000 terms"),
        ("(check-sat)".repeat(1000), "1000 questions"),
    ] {
        let error = is_sat(&format!("{CELLS} {commands} (check-sat)")).unwrap_err();
        assert!(error.message.contains(limit), "{limit}: {error:?}");
    }
}
