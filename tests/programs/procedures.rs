//! Records, procedures, frames and predicates, at the places where each could go wrong.

use serde_json::{Value, json};

use crate::reading::refused;
use crate::rules::expect;
use crate::{report, reports, verdict_of_entailment};

/// The kind of a failure, with where its run starts unless that is the precondition; or else the verdict.
fn outcome(report: &Value) -> String {
    let failure = &report["failure"];
    let start = ["after_loop", "after_call"].into_iter().find(|field| !failure[field].is_null());
    let kind = failure["kind"].as_str().or(report["verdict"].as_str()).unwrap_or_default();
    start.map_or(kind.into(), |start| format!("{kind} {start}"))
}

/// Each text has the outcome, in a file that starts with `library`, whose procedures are valid.
#[track_caller]
fn expect_after(library: &str, cases: &[(&str, &str)]) {
    let texts: Vec<&str> = cases.iter().map(|(_, text)| *text).collect();
    let found = reports(&format!("struct node {{ val; next; }}\n{library}\n\n{}", texts.join("\n\n")));
    assert_eq!(found.len(), library.matches("proc ").count() + cases.len(), "{found:?}");
    let (own, found) = found.split_at(found.len() - cases.len());
    assert!(own.iter().all(|report| report["verdict"] == "valid"), "{own:?}");
    let mut wrong = String::new();
    for ((expected, text), report) in cases.iter().zip(found) {
        let obligation = report["failure"]["obligation"].as_str();
        if outcome(report) != *expected || obligation.is_some_and(|it| verdict_of_entailment(it) != "invalid")
        {
            wrong += &format!("\n{text}\nis {}, not {expected}: {report}\n", outcome(report));
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn the_classics_fail_for_their_reasons() {
    let found = reports(include_str!("classics.hoare"));
    let (valid, others): (Vec<_>, Vec<_>) = found.iter().partition(|report| report["checked"] == true);
    assert_eq!(valid.len(), 15);
    let failures = others.iter().map(|report| format!("{} {}", report["failure"]["line"], outcome(report)));
    assert_eq!(
        failures.collect::<Vec<_>>().join(", "),
        "34 postcondition after_loop, 62 nil, 105 unallocated, 126 leak, 149 precondition, 168 leak, \
         193 postcondition, 228 precondition, 245 unallocated, 268 unallocated"
    );
}

#[test]
fn records_are_allocated_and_freed() {
    expect(&[
        ("valid", "{ x -> 5 } x = cons(x, *x); { Ex y. x -> y, 5 * y -> 5 }"),
        ("valid", "{ n > 0 & emp } p = alloc(n); { p != nil & Arr2(p, n) }"),
        ("negative", "{ emp } p = alloc(n); { true }"),
        ("postcondition", "{ emp } p = alloc(2); { p -> 0, _ }"),
        ("valid", "{ Arr2(a, n) } free(a, n); { emp }"),
        ("valid", "{ emp } free(a, 0); { emp }"),
        ("valid", "{ k < n & Arr2(a, n) } a[0] = 1; free(a, k); { Array(a+k, a+n-1) }"),
        ("valid", "{ Arr2(a, 100) } free(a + 10, 80); { Arr2(a, 10) * Arr2(a + 90, 10) }"),
        ("unallocated", "{ Arr2(a, n) } free(a, n + 1); { true }"),
        ("unallocated", "{ Arr2(a, 20) } free(a + 1, 20); { true }"),
        ("leak", "{ n > 1 & Arr2(a, n) } free(a, n - 1); { emp }"),
        ("valid", "{ x -> 1 * true } *x = 2; { x -> 2 * true }"),
        ("leak", "{ x -> 1 * true } *x = 2; { x -> 2 }"),
        ("valid", "{ x -> 1 * P } *x = 2; { P * x -> 2 }"),
        ("leak", "{ x -> 1 * P } free(x); { emp }"),
        ("valid", "{ a -> 3 } x = 7 -*a; { x = 4 }"),
    ]);
}

#[test]
fn a_call_takes_its_part_and_keeps_the_frame() {
    expect_after(
        "proc bump(p) requires { p -> n } ensures { p -> n+1 } { *p += 1; }
         proc blur(p) requires { p -> _ } ensures { p -> _ } { }
         proc drop(p) requires { p = nil & emp | p -> _ } ensures { emp } { if (p) free(p); }
         proc zero(a, n) requires { Arr2(a, n) } ensures { Arr2(a, n) } { a[0] = 0; }
         proc keep(a) requires { Arr2(a, n) } ensures { Arr2(a, n) } { }
         proc half(p) requires { p -> 2k } ensures { p -> k } { *p = *p / 2; }
         proc succ(n) requires { emp } ensures { result = n + 1 & emp } { n++; return n; }
         proc some(p, q) requires { p -> n | q -> n } ensures { p -> n | q -> n } { }
         proc lose(p) requires { p -> n | Ex m. p -> n * p+1 -> m } ensures { true } { }
         proc pick(p) requires { r -> p } ensures { r -> p & result > 0 } { return 1; }",
        &[
            ("valid", "{ a -> 1 * b -> 2 } bump(b); bump(a); bump(b); { a -> 2 * b -> 4 }"),
            ("valid", "{ a -> 1 * b -> 1 & (c = a | c = b) } bump(c); x = *a + *b; { x = 3 }"),
            ("valid", "{ i < n & Arr2(a, n) } x = a[i]; bump(a + i); y = a[i]; { y = x + 1 }"),
            ("precondition", "{ i <= n & Arr2(a, n) } bump(a + i); { true }"),
            ("precondition", "{ a -> 1 } drop(a); bump(a); { true }"),
            ("postcondition after_call", "{ a -> 1 } blur(a); { a -> 1 }"),
            ("valid", "{ a -> 1 * b -> 2 } blur(a); { a -> _ * b -> 2 }"),
            ("valid", "{ emp } p = malloc(1); drop(p); { emp }"),
            ("valid", "{ a -> 1 * b -> 2 } drop(a); { a != b & a != nil & b -> 2 }"),
            ("unallocated", "{ a -> 1 } drop(a); x = *a; { true }"),
            (
                "valid",
                "{ 0 < k < n & Arr2(a, n) } a[0] = 7; zero(a + k, n - k); x = a[0]; { x = 7 & Arr2(a, n) }",
            ),
            ("precondition", "{ Arr2(a, n) } zero(a + 1, n); { true }"),
            ("valid", "{ Arr2(a, m) } keep(a); { Arr2(a, m) }"),
            ("valid", "{ a -> 1, 2 } keep(a); { a -> _, 2 }"),
            ("valid", "{ a -> 6 } half(a); { a -> 3 }"),
            ("precondition", "{ a -> 7 } half(a); { true }"),
            ("valid", "{ emp } x = succ(succ(y)) + succ(0); { x = y + 3 & emp }"),
            ("negative", "{ emp } x = succ(y - 1); { true }"),
            ("valid", "{ a -> 0 } if (false && succ(*b)) { } { a -> 0 }"),
            ("valid", "{ a -> 1 * b -> 2 } some(a, b); x = *a; { x = 1 }"),
            ("valid", "{ a -> 1, 2 } lose(a); { a+1 -> 2 * true }"),
            ("valid", "{ a -> 1 * b -> 2 } x = pick(2); { a -> 1 * b -> 2 & x > 0 }"),
        ],
    );
}

#[test]
fn predicates_are_unfolded_and_folded() {
    expect_after(
        "pred chain(n, x, y) = n = 0 & x = y & emp | Ex m, z. n = m + 1 & x -> _, z * chain(m, z, y);
         pred zeros(a, n) = n = 0 & emp | Ex m. n = m + 1 & zeros(a, m) * a+m -> 0;
         proc size(x) requires { list(s, x) } ensures { list(s, x) & result = len(s) } {
           if (x == nil) return 0;
           return 1 + size(x->next);
         }
         proc head(x) requires { list(v :: s, x) } ensures { list(v :: s, x) & result = v } { return x->val; }
         proc look(x) requires { chain(n, x, nil) } ensures { chain(n, x, nil) } { }",
        &[
            ("valid", "{ list([7, 8], a) * b -> 1 } k = size(a); { list([7, 8], a) * b -> 1 & k = 2 }"),
            ("valid", "{ emp } a = cons(1, cons(2, nil)); k = size(a); { list([1, 2], a) & k = 2 }"),
            ("valid", "{ emp } k = size(nil); { k = 0 & emp }"),
            ("valid", "{ list(a) } k = size(a); { list(a) }"),
            (
                "valid",
                "{ lseg(p, a, b) * list(q, b) } k = size(a); { list(p ++ q, a) & k = len(p) + len(q) }",
            ),
            ("valid", "{ chain(i, a, b) * chain(j, b, nil) } look(a); { chain(i + j, a, nil) }"),
            ("valid", "{ list(s, a) & a != nil } k = head(a); { Ex t. s = k :: t & list(s, a) }"),
            ("valid", "{ list(s, a) & len(s) > 1 } k = head(a->next); { list(s, a) }"),
            ("precondition", "{ list(s, a) } k = head(a); { true }"),
            ("precondition", "{ a -> 1, a } k = size(a); { true }"),
            ("nil", "{ list(s, a) & a != nil } k = a->next->val; { true }"),
            ("valid", "{ list(a) & a != nil } b = a->next; free(a, 2); { a != b & list(b) }"),
            ("valid", "{ list(1 :: s, a) } while (n) invariant { true } n--; { a != nil }"),
            ("valid", "{ s = t & list(s, a) } while (n) invariant { list(s, a) } n--; { list(t, a) }"),
            ("valid", "{ zeros(a, 5) } x = a[0]; { x = 0 & zeros(a, 5) }"),
            ("valid", "{ n > 0 & zeros(a, n) } free(a, n); { emp }"),
            ("postcondition", "{ list([1, 2], a) } a->val = 2; a->next->val = 1; { list([1, 2], a) }"),
        ],
    );
}

#[test]
fn the_specification_speaks_of_the_values_at_entry() {
    expect_after(
        "",
        &[
            ("valid", "proc a(x) requires { emp } ensures { result = x & emp } { y = x; x = 0; return y; }"),
            ("postcondition", "proc b(x) requires { emp } ensures { x = 0 } { x = 0; }"),
            ("postcondition", "proc c(p) requires { p -> n } ensures { p -> n } { n = 3; *p = n; }"),
            ("postcondition", "proc d(p) requires { p -> n } ensures { result = n } { return n; }"),
            (
                "valid",
                "proc e(n) requires { emp } ensures { result > n } { for (;;) invariant { emp } { if (i > n) return i; i++; } }",
            ),
            ("postcondition", "proc f() requires { emp } ensures { result = 1 & emp } { return 2; }"),
            ("valid", "{ emp } x = f(); { x = 1 & emp }"),
        ],
    );
}

#[test]
fn a_run_from_the_precondition_is_shown_if_there_is_one() {
    expect_after(
        "proc get(p) requires { p -> _ } ensures { p -> _ } { return *p; }",
        &[
            (
                "unallocated",
                "{ Arr2(a, n) } for (i = 0; i <= n; i++) invariant { Arr2(a, n) } a[i] = 0; { true }",
            ),
            (
                "unallocated",
                "{ Arr2(a, 100) } for (i = 0; i <= 100; i++) invariant { Arr2(a, 100) } a[i] = 0; { true }",
            ),
            ("postcondition", "{ p -> 3 } x = get(p); { x = 4 }"),
            ("postcondition after_call", "{ p -> 3 } x = get(p); { x = 3 }"),
            ("postcondition after_loop", "{ emp } for (i = 0; i < 5; i++) invariant { emp } { } { i = 5 }"),
        ],
    );
    let failure = &report("{ list(s, a) & len(s) = 1 }\nfree(a);\n{ emp }")["failure"];
    assert_eq!(failure["initial"]["sequences"]["s"].as_array().map(Vec::len), Some(1));
}

#[test]
fn a_mistake_in_a_procedure_has_its_place_and_spoils_no_other() {
    let good = "proc g(x) requires { emp } ensures { emp } { }";
    for (marked, words) in [
        ("proc f() requires { emp } ensures { emp } { §g(1, 2); }", "takes 1 argument"),
        ("proc f() requires { emp } ensures { emp } { x = §g(1); }", "returns no value"),
        ("proc f(p) requires { emp } ensures { emp } { x = p->§tail; }", "no struct has a field"),
        ("proc f(x) requires { emp } ensures { result = 1 } { if (x) return 1; §}", "`return` is missing"),
        ("proc f(x) requires { emp } ensures { emp } { while (x§) { x--; } }", "needs an invariant"),
        ("proc f(x) requires { emp } ensures { x -> §n } { }", "`requires` does not mention"),
        ("proc f(x, §x) requires { emp } ensures { emp } { }", "two parameters"),
        ("proc f(x) §{ }", "requires"),
        ("proc §g(x) requires { emp } ensures { emp } { }", "already"),
    ] {
        let found = reports(&format!("{good}\n{}\n{{ emp }} g(1); {{ emp }}", marked.replace('§', "")));
        let column = marked.chars().position(|sign| sign == '§').map(|before| before + 1);
        assert_eq!(
            json!(found.iter().map(outcome).collect::<Vec<_>>()),
            json!(["valid", "error", "valid"]),
            "{marked}"
        );
        assert_eq!(
            json!([found[1]["line"], found[1]["column"]]),
            json!([2, column]),
            "{marked}\n{}",
            found[1]
        );
        assert!(found[1]["message"].to_string().contains(words), "{marked}\n{}", found[1]);
    }
    refused("{ emp } §return 1; { true }", "only a procedure");
    refused("{ list(s, x) } §s = 1; { true }", "is a sequence");
}

#[test]
fn a_doubtful_reading_gets_a_note() {
    for (text, words) in
        [("{ a -> 5 } a := 6 { true }", "[a] := 6"), ("{ emp } if (x = 1) { } { emp }", "compares")]
    {
        assert!(report(text)["notes"].to_string().contains(words), "{text}");
    }
}

#[test]
fn writes_at_unknown_indices_make_no_cases() {
    let repeat =
        |statement: &str| (0..20).map(|k| statement.replace('#', &k.to_string())).collect::<String>();
    let start = format!("{{ j < n & Arr2(a, n) }} a[j] = 1; {}", repeat("if (i# < n) a[i#] = 1;"));
    expect(&[
        ("valid", &format!("{start} x = a[j]; {{ x = 1 }}")),
        ("postcondition", &format!("{start} if (k < n) a[k] = 2; x = a[j]; {{ x = 1 }}")),
        ("valid", &format!("{start} {{ a+j -> 1 * true }}")),
        ("valid", &format!("{{ emp }} {} {{ true }}", repeat("p# = malloc(1); if (p#) *p# = 1;"))),
        ("valid", &format!("{{ emp }} {} {{ m >= x0 & m >= x19 }}", repeat("if (x# > m) m = x#;"))),
    ]);
}

#[test]
fn an_assertion_is_not_blamed_for_what_the_proof_has_forgotten() {
    let branches = "bcdefghk".chars().map(|name| format!("if ({name}) s++; ")).collect::<String>();
    expect_after(
        "pred even(x, n) = x = nil & n = 0 & emp | Ex y. x -> y * even(y, n - 2);
         pred last(x, y) = x = y & x -> 0 | Ex z. x -> z * last(z, y);
         proc nop() requires { emp } ensures { emp } { }
         proc id(x) requires { emp } ensures { emp & result = x } { return x; }
         proc two(x, y) requires { x -> 5 * y -> 6 } ensures { x -> 5 * y -> 6 } { }
         proc del(x) requires { even(x, n) } ensures { emp } { if (x != nil) { y = *x; free(x); del(y); } }
         pred positive(s, x) = s = [] & x = nil & emp | Ex v, t, z. s = v :: t & v > 0 & x -> v, z * positive(t, z);
         pred avoid(a, b) = a = nil & emp | Ex z. a != b & a -> z * avoid(z, b);
         pred either(a, b) = a -> _ | b -> _;
         pred pairs(p, n) = n = 2 & p -> _, _ | Ex m. n = m+2 & p -> _, _ * pairs(p+2, m);
         proc one(a, b) requires { either(a, b) * either(a, b) } ensures { either(a, b) * true } { }
         proc rel(p) requires { p -> _ } ensures { emp } { free(p); }
         proc lose(x) requires { list(x) } ensures { true } { if (x) { y = x->next; free(x, 2); lose(y); } }
         proc blur(x) requires { list(s, x) } ensures { list(x) } { }",
        &[
            (
                "valid",
                "{ Array(a, a+n) & i != j & i <= n & j <= n & k <= n }
                 a[k] = 0; a[i] = 5; a[j] = 6; nop(); two(a + i, a + j); { true }",
            ),
            (
                "valid",
                &format!("{{ Arr2(a, n) & i < n }} {branches} a[i] = 5; nop(); {{ Ex y. y -> 5 * true }}"),
            ),
            ("valid", &format!("{{ emp }} p = cons(1); q = id(p); {branches} nop(); *q = 2; {{ true }}")),
            (
                "valid",
                "{ p -> n-1 } while (k) invariant { p -> n-1 } k--;
                 *p = 0; while (j) invariant { p -> 0 } j--; { p -> 0 & n >= 1 }",
            ),
            ("valid", "{ even(x, n) } assert { n != 3 }; while (k) invariant { true } k--; { n != 3 }"),
            ("unknown", "{ last(x, y) } v = *y; nop(); { last(x, y) & v = 0 }"),
            ("unknown", "{ p -> _ * list(x) & x != nil } free(p); nop(); y = x->next; { list(x) & y != p }"),
            ("unknown", "{ ls(a, nil) * b -> 0 } rel(b); { avoid(a, b) }"),
            ("unknown", "{ either(a, b) * p -> _ * q -> _ } free(p); nop(); free(q); nop(); { p != a | q != b }"),
            ("unknown", "{ pairs(p, n) } free(p, n); nop(); { n % 2 = 0 }"),
            ("unknown", "{ either(a, b) * either(a, b) } one(a, b); { a != b }"),
            ("unknown", "{ even(x, n) } del(x); { emp & n % 2 = 0 }"),
            ("unknown", "{ ls(a, nil) * b -> 0 & a != nil } rel(b); c = *a; if (c == b) *c = 1; { ls(a, nil) }"),
            ("unknown", "{ list(a) * list(b) & a != nil & b != nil } lose(a); c = b->next; { c != a }"),
            ("postcondition after_call", "{ list(s, x) } blur(x); { list(s, x) }"),
            ("postcondition after_call", "{ positive(s, x) & x != nil } blur(x); { list(s, x) }"),
            ("leak after_call", "{ list(a) * list(b) * c -> 0 } free(c); lose(a); lose(b); { emp }"),
            (
                "postcondition after_loop",
                "{ last(x, y) } v = *y; for (i = 0; i < 3; i++) invariant { last(x, y) } { } { i = 3 }",
            ),
            (
                "postcondition after_call",
                "{ p -> _ * list(s, x) * list(y) } free(p); blur(x); { list(s, x) * list(y) }",
            ),
            (
                "postcondition after_loop",
                &format!(
                    "{{ Arr2(a, 3) }} {branches} a[1] = 5; for (i = 0; i < 3; i++) invariant {{ true }} {{ }} {{ i = 3 }}"
                ),
            ),
        ],
    );
}

#[test]
fn one_way_of_choosing_at_the_calls_is_enough() {
    let idle = "nop(); ".repeat(20);
    expect_after(
        "proc nop() requires { emp } ensures { emp } { }
         proc any(a, b) requires { a -> _ | b -> _ } ensures { true } { }",
        &[
            (
                "valid",
                "{ a -> 1 * b -> 2 } if (k) { x = a; y = b; } else { x = b; y = a; } any(x, y); { a -> 1 * true }",
            ),
            (
                "valid",
                "{ a -> 1 * b -> 2 * c -> 3 * d -> 4 * e -> 5 * f -> 6 }
                 any(a, b); any(c, d); any(e, f); { a -> 1 * c -> 3 * f -> 6 * true }",
            ),
            ("valid", &format!("{{ a -> 1 * b -> 2 }} any(a, b); {idle} {{ a -> 1 * true }}")),
            (
                "postcondition after_call",
                &format!("{{ a -> 1 * b -> 2 }} any(a, b); {idle} {{ a -> 1 * b -> 2 * true }}"),
            ),
        ],
    );
}

#[test]
fn a_caller_does_not_answer_for_the_code_of_a_procedure() {
    let last = |text: &str| reports(text).pop().unwrap();
    let either = "proc g(a, b) requires { a -> _ | b -> _ } ensures { emp } { free(a); }";
    assert_eq!(outcome(&last(&format!("{either}\n{{ a -> 1 * b -> 2 }} g(a, b); {{ a -> 1 }}"))), "valid");
    let swallow = "proc g() requires { P } ensures { emp } { }\n{ emp } g(); { emp }";
    assert_eq!(outcome(&last(swallow)), "valid");
    let wrong = "proc new() requires { emp } ensures { result -> _ } { return 0; }";
    let caller = last(&format!("{wrong}\n{{ emp }} p = new(); *p = 1; q = new(); {{ p -> 1 * q -> 0 }}"));
    assert_eq!(outcome(&caller), "postcondition after_call");
}

#[test]
fn a_declaration_never_makes_a_second_variable_of_a_name() {
    refused("{ x = 1 & emp } if (b) { int §x = 2; } { true }", "outside this block");
    refused(
        "{ emp } i = 7; for (int §i = 0; i < 3; i++) invariant { emp } { } { true }",
        "outside this block",
    );
    expect(&[
        ("postcondition", "{ emp } if (true) { int t = 1; } if (true) { int t; y = t; } { y = 1 }"),
        ("postcondition", "{ emp } if (true) { int t = 1; } if (true) { int t = t; y = t; } { y = 1 }"),
        ("valid", "{ emp } if (b) { int t; t = 1; y = t; } else { int t; t = 2; y = t; } { y > 0 }"),
    ]);
    let count = "for (int i = 0; i < 3; i++) invariant { emp } { int t = i; }";
    expect(&[
        ("valid", &format!("{{ emp }} {count} {count} {{ emp }}")),
        ("valid", "{ x = 1 } int x = 2; { x = 2 }"),
    ]);
}

#[test]
fn a_body_reads_as_its_writer_would_expect() {
    let down = "proc f(n) requires { emp } ensures { emp & result = n }
                { r = 0; while (n) invariant { emp & r + n = n₀ } { n--; r++; } return r; }";
    expect_after(
        "proc zero(p) requires { p -> _ } ensures { p -> 0 & result = 1 } { *p = 0; return 1; }",
        &[
            ("valid", down),
            ("valid", "{ p -> 5 } *p += zero(p); { p -> 6 }"),
            (
                "valid",
                "proc g(n) requires { emp } ensures { result = 0 } { while (1) invariant { emp } { if (!n) return n; n--; } }",
            ),
        ],
    );
}
