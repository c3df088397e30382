//! Just past each limit there is a refusal that names it. Just below it all works, on a test thread's small stack.

use super::*;
use crate::syntax::limits::*;
use crate::syntax::text::skim::before_next_turnstile;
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
fn what_follows_a_text_far_past_the_limit_is_read_whole() {
    let long = |piece: &str| piece.repeat(5 * MOST_BYTES / piece.len());
    let too_long = [
        format!("x<1{} |- true", long(" & x<1")),
        format!("x<1{}", long(" &\n𝑥≤1")),
        format!("true |- x<1{}\n& x<1", long("\r\n\\land x<1 // ; emp |- emp")),
        format!("x<{} // {}; emp |- emp\n|- true", "é".repeat(MOST_BYTES), long("née ")),
    ];
    // Without its first line, this would be valid.
    let next = format!("y -> 2 *\n{}x -> 1 |- x -> 1", " ".repeat(MOST_BYTES - 30));
    for first in too_long {
        let text = format!("{first}\n// RESULT:Invalid\n{next}\nemp |- emp");
        let found: Vec<_> = entries(&text).map(|entry| (&text[entry.span], entry.expected)).collect();
        assert!(found == [(&*first, None), (&*next, Some(false)), ("emp |- emp", None)], "{first:.30}");
    }
}

#[test]
fn no_turnstile_is_skimmed_over() {
    let space = " ".repeat(3 * MOST_BYTES);
    let commands = ["vdash", "Vdash", "vDash", "models", "entails"].map(|name| format!("\\{name}"));
    for turnstile in ["|-", "|=", "|−", "｜－", "⊢", "⊨"].into_iter().chain(commands.iter().map(|it| &**it))
    {
        let text = format!("x |-> 1 // |-\n{space}{turnstile}{space}");
        let stretch = before_next_turnstile(&text, 0);
        assert!(text[stretch.end..].starts_with(turnstile), "{turnstile}");
        assert!(stretch.start > 0 && stretch.len() > MOST_BYTES);
    }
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
