//! Splitting a file, and finding places in it.

use super::*;

fn split(text: &str) -> Vec<&str> {
    entries(text).map(|entry| &text[entry.span]).collect()
}

fn assert_splits(parts: &[&str]) {
    for line_end in ["\n", "\r\n", "\r", "\n\n", " // note; a |- b\n"] {
        assert_eq!(split(&parts.join(line_end)), parts, "{line_end:?}");
    }
}

#[test]
fn an_entailment_may_break_between_any_two_tokens() {
    let whole = "exists a b . Array ( a , b - 1 ) * x -> - 1 |- Ex y ( y != 2 * b & ! ( y < 1 ) & x |-> y ) , ∀ k . k = k";
    let broken = whole.replace(' ', "\n");
    assert_splits(&[&broken, &broken]);
    assert_eq!(read(&broken), read(whole));
}

#[test]
fn the_next_starts_on_a_new_line_or_after_a_semicolon() {
    assert_splits(&[
        "x -> 1 |- x -> y",
        "(a < b) & emp |- emp",
        "-1 < x |- true",
        "!(a < b) |- true",
        "∃y. y -> 1 |- emp",
    ]);
    assert_splits(&["x -> 1 |- x -> ex", "y -> 1 |- x -> arr", "(emp) |- emp.", "Ex v.\nx -> v |- emp"]);
    assert_splits(&["$a < b \\; \\vdash a < b$", "$\\top \\vdash \\top$"]);
    assert_eq!(split(";a |- b;; c |- d; // e |- f\n;"), ["a |- b", "c |- d"]);
}

#[test]
fn a_bad_entailment_spoils_no_other() {
    for bad in [
        "x -> 1",
        "x -> 1 |-",
        "Array(x, y |- emp",
        "emp |- x -> 1 *",
        "emp |- (",
        "A title?",
        "emp |- Ex y.",
    ] {
        assert_splits(&[bad, "x -> 1 *\ny -> 2 |- emp", bad]);
    }
}

#[test]
fn a_result_comment_belongs_to_the_next_entailment() {
    let text = "// RESULT:Valid\n// other\n\na |- b // result: INVALID.\nc |- d\ne |-\n//RESULT:Valid\nf |- g\n// RESULT:Validity\nh |- i";
    let expected: Vec<_> = entries(text).map(|entry| entry.expected).collect();
    assert_eq!(expected, [Some(true), Some(false), None, Some(true), None]);
}

#[test]
fn positions_count_characters_and_any_line_end() {
    let text = "\u{feff}a\r\n𝑥↦b\rc\n\nd";
    let mut lines = Lines::new(text);
    let places = ['a', 'b', 'd', 'c'].map(|char| lines.locate(text.find(char).unwrap()));
    assert_eq!(places.map(|place| (place.line, place.column)), [(1, 1), (2, 3), (5, 1), (3, 1)]);
}

#[test]
fn bytes_that_are_no_text_are_refused_and_damage_stays_in_place() {
    assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x10").unwrap_err().contains("not a text file"));
    assert_eq!(decode(b"// caf\xe9\nx \xe2\x86\xa6 1").unwrap(), "// caf\u{fffd}\nx ↦ 1");
    assert_eq!(decode(b"\xac(y\x92 < \xe9)").unwrap(), "¬(y’ < é)");
    assert_eq!(decode(b"\xff\xfex\0y").unwrap(), "x\u{fffd}");
}
