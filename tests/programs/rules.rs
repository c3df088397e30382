//! Each rule, at the places where it could go wrong.

use std::time::Duration;

use heapfold::{Method, Options, Verdict, verify};
use serde_json::json;

use crate::{report, reports};

/// Each triple is valid, or fails with the given kind.
#[track_caller]
pub fn expect(cases: &[(&str, &str)]) {
    for (expected, text) in cases {
        let report = report(text);
        let found = report["failure"]["kind"].as_str().or(report["verdict"].as_str());
        assert_eq!(found, Some(*expected), "\n{text}\n{report}");
    }
}

#[test]
fn the_sample_programs_get_their_verdicts() {
    for (text, count) in [
        (include_str!("triples.hoare"), 14),
        (include_str!("course.hoare"), 33),
        (include_str!("faults.hoare"), 3),
    ] {
        let expected: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("// RESULT:")).collect();
        assert_eq!(expected.len(), count);
        let found: Vec<_> =
            reports(text).iter().map(|report| json!([report["verdict"], report["checked"]])).collect();
        let answer = |word: &&str| json!([word.to_lowercase(), (*word == "Valid").then_some(true)]);
        assert_eq!(found, expected.iter().map(answer).collect::<Vec<_>>());
    }
}

#[test]
fn reads_follow_short_circuit_order() {
    expect(&[
        ("valid", "{ Arr2(a, n) } if (i < n && a[i] > 0) { x = 1; } { true }"),
        ("unallocated", "{ Arr2(a, n) } if (a[i] > 0 && i < n) { x = 1; } { true }"),
        ("valid", "{ Arr2(a, n) } if (i >= n || a[i] > 0) { x = 1; } { true }"),
        ("unallocated", "{ Arr2(a, n) } if (i < n || a[i] > 0) { x = 1; } { true }"),
        ("valid", "{ Arr2(a, n) } if (!(i >= n || !a[i])) { x = a[i] - 1; } { true }"),
        ("valid", "{ p = nil & emp | p -> _ } if (p && *p) { *p = *p - 1; } { true }"),
        ("valid", "{ emp } if (false && *p == 0) { free(p); } { emp }"),
        ("nil", "{ p = nil & emp } x = *p - *p; { true }"),
        ("nil", "{ p = nil & emp } x = 0 * *p; { true }"),
        ("valid", "{ p -> q * q -> 3 } x = **p + p[0][0]; { x = 6 }"),
    ]);
}

#[test]
fn values_are_naturals_and_subtraction_is_exact() {
    expect(&[
        ("negative", "{ emp } x = x - 1; { true }"),
        ("negative", "{ p -> _ } *p = *p - 1; { true }"),
        ("negative", "{ emp } p = malloc(n - 1); { true }"),
        ("negative", "{ emp } x = (y - 1) % 2; { true }"),
        ("valid", "{ x = 0 & emp } y = x - 1 + 2; { y = 1 }"),
        ("valid", "{ x = 0 & emp } if (x - 1 < 0) { y = 1; } else { y = 2; } { y = 1 }"),
        ("valid", "{ p -> x - 1 } *p = 0; { x > 0 }"),
        ("valid", "{ x = 7 & emp } q = x / 2; r = x % 2; { q = 3 & r = 1 }"),
        ("valid", "{ p -> 1 & i = 0 } p[i] += 2; i++; p[i - 1]--; { i = 1 & p -> 2 }"),
        ("valid", "{ p -> 0x10 } *p = *p * 100000000000000000000; { p -> 1600000000000000000000 }"),
    ]);
}

#[test]
fn a_cell_is_remembered_under_every_name() {
    expect(&[
        ("valid", "{ i < n & Arr2(a, n) } x = a[i]; y = a[i]; { x = y }"),
        ("valid", "{ i < n & j < n & Arr2(a, n) } x = a[i]; y = a[j]; { i = j => x = y }"),
        ("postcondition", "{ i < n & j < n & Arr2(a, n) } a[i] = 1; a[j] = 2; x = a[i]; { x = 1 }"),
        ("valid", "{ i < j < n & Arr2(a, n) } a[i] = 1; a[j] = 2; x = a[i]; { x = 1 }"),
        ("valid", "{ i < 2 & a -> 3 * a+1 -> 4 } x = a[i]; { x = 3 + i }"),
        ("valid", "{ Array(a, b) * Array(b+1, c) & a <= p <= c } *p = 0; { Array(a, c) }"),
        ("postcondition", "{ Array(p, p+1) } *p = 0; { p -> 0 * p+1 -> 0 }"),
        ("valid", "{ n = 0 & Arr2(a, n) } free(nil); { false }"),
    ]);
}

#[test]
fn malloc_and_free() {
    expect(&[
        ("valid", "{ emp } p = malloc(0); { p = nil & emp }"),
        ("valid", "{ q -> 1 } p = malloc(n); { p != q }"),
        ("postcondition", "{ q -> 1 } free(q); p = malloc(1); { p != q }"),
        ("postcondition", "{ emp } p = malloc(1); { p = nil & emp | p -> 0 }"),
        ("valid", "{ p = 2 & emp } p = malloc(p); { p = nil & emp | Arr2(p, 2) }"),
        ("valid", "{ p -> _ } *p = malloc(1); { p -> nil | Ex q. p -> q * q -> _ }"),
        ("nil", "{ emp } p = malloc(4); p[3] = 1; { true }"),
        ("nil", "{ i = 1 & emp } p = malloc(4); *(i + p) = 1; { true }"),
        ("valid", "{ x -> 1 * y -> 2 } free(x); free(y); { x != y & x != nil & emp }"),
        ("valid", "{ Arr2(a, 3) } free(a + 1); { a -> _ * a+2 -> _ }"),
        ("leak", "{ Arr2(a, 2) } free(a); { emp }"),
        ("nil", "{ emp } free(nil); { true }"),
    ]);
}

#[test]
fn names_are_not_confused() {
    expect(&[
        ("postcondition", "{ x = y & emp } x = x + 1; { x = y }"),
        ("valid", "{ x = a & y = b & emp } t = x; x = y; y = t; { x = b & y = a }"),
        ("postcondition", "{ Ex x. x = 1 & p -> x } skip; { x = 1 }"),
        ("valid", "{ Ex y. p -> 2y } y = *p; { Ex x. y = 2x & p -> y }"),
        ("valid", "{ x' = x & v = 1 & Array(p, p) } x = x + *p; { x >= x' & v = 1 }"),
        ("valid", "{ (All y. y < x => y < 3) & emp } y = x; x = 9; { y <= 3 }"),
    ]);
}

#[test]
fn a_pure_assertion_holds_on_every_heap() {
    expect(&[
        ("valid", "{ true } x = 1; { x = 1 }"),
        ("leak", "{ true } x = 1; { emp }"),
        ("leak", "{ true } { emp | Ex a. a -> _ | Ex a. a -> _ * p -> _ & false }"),
        ("postcondition", "{ true } { Ex a, b. Array(a, b) | Ex a. a -> _ * a+1 -> _ }"),
        ("valid", "{ x = 1 } { x = 1 | emp }"),
        ("valid", "{ n > 0 } p = malloc(n); if (p) p[n-1] = 0; { true }"),
        ("unallocated", "{ p > 0 } x = *p; { true }"),
        ("valid", "{ p -> 1 } assert { p > 0 }; x = *p; { x = 1 & p -> 1 }"),
        ("assertion", "{ p -> 1 } assert { emp }; { true }"),
        ("leak", "{ emp } while (x > 0) invariant { true } { x--; } { emp }"),
        ("unallocated", "{ p -> 1 } while (x > 0) invariant { true } { x--; } *p = 0; { true }"),
    ]);
    let message = report("{ x > 0 } x = 1; { emp }")["failure"]["message"].to_string();
    assert!(message.contains("add `& emp`"), "{message}");
}

#[test]
fn a_loop_keeps_facts_about_what_it_does_not_assign() {
    expect(&[
        ("valid", "{ k > 5 & emp } while (i < n) invariant { emp } { i++; } { k > 5 & i >= n & emp }"),
        ("valid", "{ k < i & i < m & emp } while (i < n) invariant { emp } { i++; } { k + 1 < m }"),
        ("postcondition", "{ i = k & emp } while (i < n) invariant { emp } { i++; } { i = k }"),
        ("postcondition", "{ emp } k = i; while (i < n) invariant { emp } { i++; } { i = k }"),
        ("postcondition", "{ k = 0 & emp } while (n) invariant { emp } { if (n > 9) k = 1; n--; } { k = 0 }"),
        ("postcondition", "{ p = 0 } while (n) invariant { true } { p = malloc(1); n--; } { p = 0 }"),
        ("postcondition", "{ p -> 1 } while (n) invariant { p -> _ } { *p = 2; n--; } { p -> 1 }"),
        ("valid", "{ p -> 1 } x = *p; while (n) invariant { p -> _ } { *p = 2; n--; } { x = 1 }"),
        (
            "valid",
            "{ emp } if (c) k = 1; else k = 3; while (n) invariant { emp } n--; { k != 2 & (c = 0 => k = 3) }",
        ),
        ("valid", "{ x -> 1 * y -> 2 } while (n) invariant { true } { n--; } { x != y }"),
        ("valid", "{ emp } while (true) invariant { emp } { } { false }"),
        ("invariant", "{ i = 1 & emp } while (i < n) invariant { i = 0 & emp } { } { true }"),
        ("invariant", "{ emp } while (n) invariant { emp } { p = malloc(1); } { true }"),
        ("invariant", "{ p -> 0 } while (n) invariant { Ex k. p -> 2k } { *p += 1; } { true }"),
        ("valid", "{ p -> 0 } while (n) invariant { Ex k. p -> 2k } { *p += 2; } x = *p; { x % 2 = 0 }"),
    ]);
}

#[test]
fn a_failure_has_its_place_and_its_run() {
    let report = report("{ p -> 7 }\nq = p;\nif (*q > 0)\n  free(p);\n x = 1 + *q;\n{ true }");
    let failure = &report["failure"];
    assert_eq!((&failure["line"], &failure["column"]), (&json!(5), &json!(10)));
    assert!(failure["message"].as_str().unwrap().ends_with("it was freed on line 4"), "{failure}");
    let steps: Vec<_> = failure["run"].as_array().unwrap().iter().map(|step| &step["code"]).collect();
    assert_eq!(steps, ["q = p;", "*q > 0", "free(p);"]);
    assert_eq!(failure["initial"]["heap"][0]["value"], json!(["7"]));
    assert_eq!(report["countermodel"]["heap"], json!([]));
}

#[test]
fn after_a_loop_the_invariant_may_be_too_weak() {
    let failure = &report("{ emp } i = 0;\nwhile (i < n)\ninvariant { emp } { i++; }\n{ i = n }")["failure"];
    assert_eq!((&failure["line"], &failure["after_loop"]), (&json!(4), &json!(3)));
    assert!(failure["message"].as_str().unwrap().contains("may be too weak"));
}

#[test]
fn a_huge_block_costs_no_more_than_a_small_one() {
    let report = report("{ emp } p = malloc(1000000000000000000000); if (p) { p[5] = 1; free(p); } { emp }");
    assert_eq!(report["failure"]["kind"], "leak");
    assert!(report["countermodel"]["heap"].as_array().unwrap().len() <= 3);
}

#[test]
fn many_paths_are_joined_or_left_unsplit() {
    let repeat =
        |statement: &str| (0..20).map(|k| statement.replace('#', &k.to_string())).collect::<String>();
    let (counts, writes) = (repeat("if (x# > 0) s++;"), repeat("if (i# < n) a[i#] = #;"));
    expect(&[
        ("valid", &format!("{{ s = 0 & emp }} {counts} {{ s <= 20 }}")),
        ("postcondition", &format!("{{ s = 0 & emp }} {counts} {{ s < 20 }}")),
        ("valid", &format!("{{ Arr2(a, n) }} {writes} {{ Arr2(a, n) }}")),
        ("unallocated", &format!("{{ Arr2(a, n) }} {writes} a[n] = 0; {{ true }}")),
        ("valid", &format!("{{ emp }} {} {{ emp }}", repeat("p# = malloc(1); if (p#) free(p#);"))),
        (
            "valid",
            &format!(
                "{{ x = 1 & emp }} q = malloc(n); if (q) x = n; {} {{ x > 0 }}",
                repeat("p# = malloc(1);")
            ),
        ),
    ]);
    let four =
        "{ i < n & j < n & k < n & l < n & Arr2(a, n) } a[i] = 1; a[j] = 1; a[k] = 1; a[l] = 1; x = a[i];";
    expect(&[("valid", &format!("{four} {{ x = 1 }}")), ("postcondition", &format!("{four} {{ x = 0 }}"))]);
}

#[test]
fn an_open_obligation_makes_the_triple_unknown_unless_another_fails() {
    let mut options = Options::default();
    options.method = Method::Translation;
    let start = "{ Array(1, 5) } assert { Ex y. Array(1, 1+y) * Array(2+y, 5) };";
    let verdict =
        |rest, options: &Options| verify(&format!("{start} {rest}"), options).remove(0).report.verdict;
    let Verdict::Unknown { reason, .. } = verdict("{ true }", &options) else { panic!("it is not unknown") };
    assert!(reason.contains("line 1") && reason.contains("size condition"), "{reason}");
    assert!(matches!(verdict("{ emp }", &options), Verdict::Invalid { .. }));
    options.timeout = Duration::ZERO;
    assert!(
        matches!(verdict("{ emp }", &options), Verdict::Unknown { reason, .. } if reason.contains("time limit"))
    );
}
