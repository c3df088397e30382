//! What a refusal says, and where it points.

use fastrand::Rng;

use super::*;
use crate::testing::rounds;

/// The text, the part of it that is underlined, and words of the message.
const CASES: &[(&str, &str, &str)] = &[
    ("x -> 1", "x -> 1", "there is no `|-`"),
    ("x -> 1 |-", "|-", "nothing follows `|-`"),
    ("⊢ emp", "⊢", "nothing stands before `⊢`"),
    ("x -> 1 |- x -> 1 |= emp", "|=", "a second `|-`"),
    ("(emp |- emp) & emp", "|-", "cannot be inside"),
    ("Array(x, y |- emp", "(", "opened after `Array` is not closed"),
    ("x -> (1] |- emp", "]", "closed by `)`"),
    ("x -> 1) |- emp", ")", "closes no bracket"),
    ("Array(x) |- emp", "Array(x)", "a first and a last address"),
    ("Arr2(x, 1, 2) |- emp", "Arr2(x, 1, 2)", "a number of cells"),
    ("x -> 1 y -> 2 |- emp", "y", "a `*` is missing"),
    ("x -> 2 n |- emp", "n", "an operator is missing"),
    ("x < 1 and y < 2 |- true", "and", "write `&`"),
    ("x -> 1 \\land y -> 2 |- emp", "\\land", "write `*`"),
    ("x -> 1 |- x -> 1 * true", "true", "any heap"),
    ("x -> 1 |- (x = 1) * x -> 1", "(x = 1)", "join it with `&`"),
    ("x -> 1 |- x = 1 * x -> 1", "x = 1", "join it with `&`"),
    ("x -> 1 |- (x = 1 | emp) * x -> 1", "(x = 1 | emp)", "join it with `&`"),
    ("x = 1 |- x -> 1", "x = 1", "add `& emp`"),
    ("x = 1 | emp |- x -> 1", "x = 1 | emp", "one case of the antecedent"),
    ("ls(x, y) |- emp", "ls(x, y)", "no predicates"),
    ("a[i] = 1 |- true", "a", "`a+i -> v`"),
    ("emp |- x -> 1 −∗ x -> 1", "−∗", "magic wand"),
    ("x -> 1 |- !(x -> 2)", "!(x -> 2)", "negated"),
    ("x -> 1 => emp |- emp", "=>", "only pure formulas"),
    ("emp |- All k. k -> 1", "All k. k -> 1", "only in a pure formula"),
    ("Array(p, p + n*m) |- emp", "n*m", "not linear"),
    ("x -> n² |- emp", "²", "not linear"),
    ("x -> n / m |- emp", "m", "a numeral"),
    ("p % 0 = 0 |- true", "0", "at least 1"),
    ("p % k = 0 |- true", "k", "a numeral"),
    ("x -> (1, 2) |- x -> _", "_", "different widths"),
    ("x -> ((1, 2), 3) |- emp", "1, 2", "a tuple can stand only"),
    ("x -> 1.5 |- emp", "1.5", "natural numbers"),
    ("x -> 0b101 |- emp", "0b101", "no numeral"),
    ("x -> 0x1G |- emp", "0x1G", "no numeral"),
    ("x -> 1 + - |- emp", "-", "any value"),
    ("x -> y -> z |- emp", "->", "does not chain"),
    ("x -> emp |- emp", "emp", "a term such as"),
    ("x + 1 |- emp", "x + 1", "a formula is needed"),
    ("_ < 1 |- true", "_", "name the value"),
    ("emp, emp |- emp", ",", "only succedents"),
    ("emp |- Ex y x -> y", "Ex y x ", "then a dot"),
    ("emp |- ∃. emp", "∃", "then a dot"),
    ("emp |- Ex nil. emp", "nil", "cannot be a bound variable"),
    ("x ↦ * 𝑥 ↦ 1 |- emp", "*", "missing between `↦` and `*`"),
    ("x₁ ↦ 1 ? |- emp", "?", "save it as UTF-8"),
    ("x \\foo 1 |- emp", "\\foo", "LaTeX command `\\foo`"),
    ("x -> \u{1b}[31m] |- emp", "\u{1b}", "U+001B"),
    ("\u{1b}[31mx -> 1 |- emp\u{1b}[0m", "\u{1b}", "colour code"),
    ("x -> \u{202e}1 |- emp", "\u{202e}", "U+202E"),
    ("x < 1 <=> y < 1 <-> z < 1 |- true", "<->", "does not chain"),
    ("x -> v * 2 * y -> 3 |- emp", "* 2 *", "either `*`"),
    ("x = 2**3 |- true", "**", "a power"),
    ("emp |- Ex xy. x -> y", "xy", "put commas"),
    ("true |- All k. 0 < 2 => 0 = 0 | k = 1", "k", "put brackets"),
    ("x -> 1 |- x -> 1 -- trivial", "--", "starts with `//`"),
    ("– x ↦ 1 ⊢ x ↦ 2", "–", "bullet"),
    ("x = 5 |- x = 2 \\mod 3", "\\mod", "congruence"),
    ("x 6= 0 |- true", "6=", "write `!=`"),
    ("x -> ⟨1, 2⟩ |- emp", "⟨", "round brackets"),
    ("x_{i+1} -> 1 |- emp", "{i+1}", "cannot be computed"),
    ("true |- (k < 2) -> (k < 3)", "->", "write `=>`"),
    ("// only a comment\n", "", "holds no entailment"),
];

#[test]
fn a_refusal_names_the_cause_and_points_at_it() {
    for (text, underlined, words) in CASES {
        let Diagnostic { message, span } = refusal(text);
        assert!(message.contains(words), "{text}: {message}");
        assert_eq!(&text[span], *underlined, "{text}: {message}");
    }
}

#[test]
fn damaged_text_is_read_or_refused_in_place() {
    let pieces: Vec<&str> =
        "( ) { } [ \\ / $ ^ _ . , ; \n \r - * |- -> Ex ∃ 0x % \u{200b} 𝑥 \\mathrm{ {\\rm \\begin{ ' ~"
            .split(' ')
            .collect();
    let mut outcomes = [0; 2];
    for seed in 0..rounds(20_000) {
        let rng = &mut Rng::with_seed(seed);
        let mut text =
            if rng.bool() { round_trip::sample(rng) } else { CASES[rng.usize(..CASES.len())].0.to_owned() };
        for _ in 0..rng.usize(1..4) {
            let mut boundary =
                || (0..=rng.usize(..=text.len())).rfind(|at| text.is_char_boundary(*at)).unwrap();
            let (from, to) = (boundary(), boundary());
            let to = if (from..from + 8).contains(&to) { to } else { from };
            text.replace_range(from..to, pieces[rng.usize(..pieces.len())]);
        }
        for Entry { span, .. } in entries(&text) {
            let parsed = parse(&text, span.clone());
            outcomes[usize::from(parsed.is_ok())] += 1;
            if let Err(error) = parsed {
                assert!(
                    text.get(error.span.clone()).is_some() && span.start <= error.span.start,
                    "{text}: {error:?}"
                );
                assert!(
                    !error.message.contains("cannot be read") && !error.message.contains(char::is_control),
                    "{text}"
                );
            }
        }
    }
    assert!(outcomes.iter().all(|count| *count > 200), "a lopsided sample: {outcomes:?}");
}
