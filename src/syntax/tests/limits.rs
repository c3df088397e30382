//! Just past each limit there is a refusal that names it. Just below it all works, on a test thread's small stack.

use super::*;
use crate::syntax::limits::*;
use crate::{Options, Verdict, check};

/// `text(most)` is valid, and larger texts are refused with `words`.
fn assert_limit(most: usize, words: &str, text: impl Fn(usize) -> String) {
    let below = text(most);
    let options = Options { timeout: std::time::Duration::from_secs(600), ..Options::default() };
    assert_eq!(check(&below, &options)[0].verdict, Verdict::Valid, "{below:.200}");
    assert!(!read(&below).is_empty());
    for size in [most + 1, most * 3] {
        let message = refusal(&text(size)).message;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn nesting() {
    let nested = |before: &'static str, core: &'static str, after: &'static str| {
        move |depth: usize| format!("x -> 1 |- {}{core}{}", before.repeat(depth), after.repeat(depth))
    };
    for text in [
        nested("(", "x -> 1", ")"),
        nested("!", "x > 0", ""),
        nested("!(", "x > 0", ")"),
        nested("Ex y. ", "x -> y", ""),
        nested("(All y. y >= 0 & ", "x > 0", ")"),
        nested("(x < 1 | x > 0 & ", "true", ")"),
        nested("(x > 0 => ", "true", ")"),
        nested("(emp * ", "x -> 1", ")"),
    ] {
        assert_limit(MOST_DEPTH, "limit of 200", text);
    }
    assert_limit(MOST_DEPTH, "limit of 200", |depth| {
        format!("true |- {}x{} > x", "2(1+".repeat(depth), ")".repeat(depth))
    });
    assert_limit(MOST_DEPTH, "limit of 200", |depth| format!("true |- {}x = x", "-".repeat(depth)));
}

#[test]
fn digits() {
    assert_limit(MOST_DIGITS, "1,000 digits", |digits| format!("x = {} |- x % 9 = 0", "9".repeat(digits)));
}

#[test]
fn atoms() {
    let cells =
        |range: std::ops::Range<usize>| range.map(|n| format!("p+{n} -> 0")).collect::<Vec<_>>().join(" * ");
    assert_limit(MOST_ATOMS, "1,000 atoms", |count| format!("{} |- Arr2(p, {count})", cells(0..count)));
    assert_limit(MOST_ATOMS, "1,000 atoms", |count| {
        format!("({}) * ({}) |- p > 0", cells(0..500), cells(500..count))
    });
}

#[test]
fn size() {
    for piece in [" & x<1", " | x<1", " => x<1", " + x", " <= x"] {
        let text = |bytes: usize| {
            let pieces = piece.repeat((bytes - 20) / piece.len());
            format!("(x<1{pieces}){} |- true", " ".repeat(bytes - 13 - pieces.len()))
        };
        assert_limit(MOST_BYTES, "1 MiB", text);
    }
    let reports = check(
        &format!("{}x < 1 |- true\nemp |- emp", "x < 1 &\n".repeat(MOST_BYTES / 4)),
        &Options::default(),
    );
    assert_eq!((reports.len(), &reports[1].verdict), (2, &Verdict::Valid));
}

#[test]
fn a_normal_form_that_explodes() {
    let choices = |count: usize| format!("{} |- true", vec!["(emp | emp)"; count].join(" * "));
    assert_limit(13, "10,000 symbolic heaps", choices);
    let wide = format!("({}) & {} |- true", ["emp"; 5000].join("|"), ["x < 1"; 5000].join("&"));
    let huge = format!("x = {} |- true", ["9"; 400_000].join("*"));
    for text in [wide, huge] {
        assert!(refusal(&text).message.contains("16 MiB"));
    }
}
