//! The syntax of triples: what is read, how a text is split, and what a mistake is told.

use serde_json::json;

use crate::{report, reports};

/// The mistake is where the `§` stands, and its message has the given words.
#[track_caller]
pub fn refused(marked: &str, words: &str) {
    let report = report(&marked.replace('§', ""));
    assert!(report["message"].as_str().is_some_and(|message| message.contains(words)), "{marked}\n{report}");
    let before = marked.split('§').next().unwrap();
    let place = (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
    assert_eq!(json!([report["line"], report["column"]]), json!(place), "{marked}\n{report}");
}

#[test]
fn a_mistake_has_its_place_and_its_remedy() {
    for (marked, words) in [
        ("§", "holds no triple"),
        ("§x = 1; { true }", "starts with its precondition"),
        ("§x -> 1 |- emp", "is an entailment"),
        ("{ emp } x = 1§;", "postcondition is missing"),
        ("{ emp }\nx = §1\ny = 2;\n{ true }", "`;` is missing"),
        ("{ emp } x = 1; { x = 1 §} y = 2; { true }", "assert"),
        ("{ emp } if (x) { §{ x > 0 } } { true }", "assert"),
        ("{ emp } while (x§) { x--; } { true }", "needs an invariant"),
        ("{ emp } x §== 1; { true }", "write `=`"),
        ("{ emp } x = *§\u{81}; { true }", "U+0081"),
        ("{ emp } if §x { } { true }", "expected `(`"),
        ("{ emp } if (§0 < x < 5) { } { true }", "do not chain"),
        ("{ emp } if (x > 0 §& y > 0) { } { true }", "`&&`"),
        ("{ emp } §else { } { true }", "follows no `if`"),
        ("{ emp } if (x)§; { x = 1; } { true }", "too early"),
        ("{ emp } if (x)§; { if (y) { x = 1; } y = 1; } { true }", "too early"),
        ("{ emp } if (x) { x = 1; }§; else { x = 2; } { true }", "too early"),
        ("{ emp } if (x) { } else§; { x = 2; } { true }", "too early"),
        ("{ emp } while (x)§; invariant { emp } { x--; } { true }", "too early"),
        ("{ emp } while (x) invariant { emp }§; { x--; } { true }", "too early"),
        ("{ emp } for (i = 0; i < n; i++§) { } { true }", "needs an invariant"),
        ("{ emp } §/* note */ { true }", "comment starts with"),
        ("{ emp } x = 1; §/* don't (yet */ { true }", "comment starts with"),
        ("{ p -> 1 } *p§++; { p -> 2 }", "moves the pointer"),
        ("{ emp } x = §; { true }", "expected an expression"),
        ("{ emp } x = §y * z; { true }", "not linear"),
        ("{ emp } x = y / §0; { true }", "above 0"),
        ("{ emp } x = §1.5; { true }", "natural"),
        ("{ emp } x = §2n; { true }", "`2*n`"),
        ("{ emp } x = §y < z; { true }", "not a number"),
        ("{ emp } x = §&y; { true }", "no `&`"),
        ("{ emp } x = p->§next; { true }", "no struct has a field `next`"),
        ("{ emp } x = a[i§++]; { true }", "statement of its own"),
        ("{ emp } x = §f(y); { true }", "no function `f`"),
        ("{ emp } x = 1 + §malloc(1); { true }", "stands alone"),
        ("{ emp } §5 = x; { true }", "can be assigned to"),
        ("{ emp } §emp = 1; { true }", "cannot be a variable"),
        ("{ emp } x = §(1; y = 2;", "not closed"),
        ("§{ } { true }", "assertion is empty"),
        ("§{ p -> (1, 2) } { true }", "one number"),
        ("{ emp } λ = 1;\n  assert { §tail(λ, 0) }; { true }", "predicate"),
    ] {
        refused(marked, words);
    }
}

#[test]
fn other_spellings_are_read() {
    for text in [
        "{emp}{emp}",
        "{ emp } if (x); else x = 1; if (x); { x > 0 };",
        "{ i = 1 & p -> 1 } ++i; --*p; (*p)++; p[0]++; ++p[0]; { i = 2 & p -> 3 }",
        "｛ p ↦ _ ｝ ∗p ＝ ５； ｛ p ↦ 5 ｝",
        "\\{ p \\mapsto \\_ \\} *p = 5; \\{ \\exists v. p \\mapsto v \\}",
        "{ emp } // { a comment\r\nif (x ≤ 1 ∧ ¬(x ≠ 1)) { y := 1; } else if (x) y = 1; else { y = 1; }; { y = 1 };",
        "{ emp } größe' = NULL; x₁ = größe' + 1; iffy = x₁; { iffy = 1 }",
        "{ emp } WHILE (n > 0) INVARIANT { emp }\n\n{ n -= 1; }; { n = 0 }",
        "{ emp } do = 1; int = do; skip = int; { skip = 1 }",
    ] {
        assert_eq!(report(text)["verdict"], "valid", "{text}\n{}", report(text));
    }
}

#[test]
fn a_bad_triple_spoils_no_other() {
    let good = "{ emp } x = 1; { x = 1 }";
    for bad in [
        "{ emp } x = ; { true }",
        "{ emp } if (x) { x = 1; { true }",
        "x = 1; { true }",
        "{ emp } } { emp }",
        "{ emp } if (x); { x = 1; } { true }",
        "{ emp } if (x) x = 1; { x = 1; }",
    ] {
        let found: Vec<_> = reports(&format!("{good} {good}\n\n{bad}\n\n{good}"));
        let found: Vec<_> = found.iter().map(|report| &report["verdict"]).collect();
        assert_eq!(found, ["valid", "valid", "error", "valid"], "{bad}");
    }
    assert_eq!(reports(&format!("{{ emp }} x = 1;\n// RESULT:Valid\n{good}"))[1]["line"], 3);
}

#[test]
fn a_stray_semicolon_spoils_no_triple_on_the_next_line() {
    for bad in [
        "if (x); { x = 1; } { true }",
        "if (x) { } else; { x = 1; } { true }",
        "while (x) invariant { emp }; { x--; } { true }",
        "if (x) x = 1; { x = 1; }",
        "if (x) free(p); { x = 1; }",
        "if (x) { } { x = 1; }",
        "assert { emp }; { x = 1; }",
    ] {
        let found = reports(&format!("{{ emp }} {bad}\n{{ emp }} {{ emp }}"));
        let found: Vec<_> = found.iter().map(|report| &report["verdict"]).collect();
        assert_eq!(found, ["error", "valid"], "{bad}");
    }
}

#[test]
fn the_limits_are_named() {
    let run = || {
        let nested =
            |open: &str, middle: &str, close: &str, depth| open.repeat(depth) + middle + &close.repeat(depth);
        let triple = |body: String| report(&format!("{{ p -> 0 }} {body} {{ true }}"));
        for (depth, verdict) in [(199, "valid"), (201, "error"), (100_000, "error")] {
            assert_eq!(triple(format!("x = {};", nested("p[", "0", "]", depth)))["verdict"], verdict);
            assert_eq!(triple(nested("if(x){", "", "}", depth))["verdict"], verdict);
            assert_eq!(
                triple(format!("if ({}) {{}}", nested("*p||!(", "x", ")", depth)))["verdict"],
                verdict
            );
        }
        assert_eq!(triple(format!("if ({}x) {{}}", "!".repeat(100_000)))["verdict"], "valid");
        assert_eq!(triple("if (0) {} else ".repeat(3000) + "{}")["verdict"], "valid");
        for (body, limit) in [
            (nested("(", "", ")", 201), "200"),
            (format!("x = {}0;", "- ".repeat(201)), "200"),
            (format!("x = {};", "9".repeat(1001)), "1000 digits"),
            (format!("x = 1{};", " * 999999999".repeat(1000)), "1000 digits"),
            ("x = 1;".repeat(200_000), "1 MiB"),
        ] {
            assert!(triple(body)["message"].as_str().unwrap().contains(limit), "{limit}");
        }
    };
    std::thread::Builder::new().stack_size(16 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn the_triple_after_one_far_past_the_limit_is_verified() {
    for body in ["if (x) { x = 1; }\n".repeat(200_000), "é".repeat(2_000_000)] {
        let reports = reports(&format!("{{ emp }} {body} {{ emp }}\n\n{{ emp }} x = *p; {{ emp }}"));
        assert!(reports[0]["message"].as_str().unwrap().contains("1 MiB"));
        assert_eq!((reports.len(), reports[1]["verdict"].as_str()), (2, Some("invalid")));
    }
}

#[test]
fn no_damage_to_a_triple_is_a_crash() {
    let pieces = [
        "{", "}", "(", ")", "[", "]", ";", "*", "!", "-", "=", "else", "if", "while", "\\", "é", "//", "$",
        "",
    ];
    let triples: Vec<Vec<char>> =
        include_str!("triples.hoare").split("\n\n").map(|text| text.chars().collect()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let mut text = random.choice(&triples).unwrap().clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len());
            text.splice(at..text.len().min(at + random.usize(..4)), random.choice(pieces).unwrap().chars());
        }
        let text: String = text.into_iter().collect();
        for report in reports(&text) {
            let complaint = format!("{}{}", report["message"], report["reason"]);
            assert!(
                !complaint.contains("report") && !complaint.contains("this is not a triple"),
                "{text}\n{report}"
            );
        }
    }
}
