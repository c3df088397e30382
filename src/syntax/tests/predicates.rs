//! Definitions, calls and sequences.

use super::*;
use crate::testing::inductive;

fn understood(text: &str) -> String {
    let entailment = inductive(text);
    Printer::new(&entailment.names, Style::Ascii)
        .with_predicates(&entailment.predicates)
        .inductive(&entailment)
}

/// For each entry, the text that its error points at with the message, if it has one.
fn mistakes(text: &str) -> Vec<Option<(&str, String)>> {
    entries(text)
        .map(|entry| entry.read(text).err().map(|error| (&text[error.span], error.message)))
        .collect()
}

#[test]
fn the_books_spellings_mean_the_same() {
    for (plain, bookish) in [
        ("list(s, x) |- lseg(s, x, nil)", "list s x |- lseg s (x, nil)"),
        ("list([], x) |- list(rev(s), x)", "list(ε, x) |- list(s†, x)"),
        ("list(s, x) |- len(s) > 0", "list(s, x) |- #s > 0"),
        ("list(a + 1 :: s ++ t, x) |- false", "list([a + 1] ++ (s ++ t), x) |- false"),
        ("list(rev(t) ++ rev(s) ++ [a], x) |- false", "list(rev(a :: s ++ t), x) |- false"),
    ] {
        assert_eq!(understood(plain), understood(bookish));
    }
}

#[test]
fn what_is_printed_reads_back() {
    for text in include_str!("../../../tests/corpus/lemmas.sli").lines().filter(|line| line.contains("|-")) {
        let definitions =
            include_str!("../../../tests/corpus/lemmas.sli").lines().filter(|line| line.starts_with("pred"));
        let whole = definitions.chain([text]).collect::<Vec<_>>().join("\n");
        let printed = Printer::definitions(&inductive(&whole).predicates, Style::Ascii) + &understood(&whole);
        assert_eq!(understood(&printed), understood(&whole), "{printed}");
    }
}

#[test]
fn new_words_stay_names_of_variables() {
    assert_eq!(read("list -> len * pred -> tree |- rev < ls"), "list -> len * pred -> tree |- rev < ls");
}

#[test]
fn a_definition_holds_in_the_whole_file_and_hides_a_built_in() {
    let entailment = inductive("ls(x, y) * lseg(x, y) |- false\npred ls(a, b) := a -> b");
    assert!(Printer::definitions(&entailment.predicates, Style::Ascii).contains("pred ls(a, b) = a -> b;"));
}

#[test]
fn a_bad_definition_stops_only_what_uses_it() {
    for (definition, place) in [
        ("pred p(x) = x -> y", "y"),
        ("pred p(x) = q(x)", "q"),
        ("pred p(x) = x -> 1;\npred p(y) = y -> 2", "p"),
        ("pred p(x) = list(x, x)", "x"),
    ] {
        let text = format!("{definition};\np(a) |- emp\nlist(a) |- list(a)");
        let [Some((found, _)), Some((_, message)), None] = &mistakes(&text)[..] else {
            panic!("{:?}", mistakes(&text))
        };
        assert_eq!(*found, place, "{text}");
        assert!(message.contains("whose definition has an error"), "{message}");
    }
}

#[test]
fn a_call_needs_its_number_and_sorts_of_arguments() {
    for text in
        ["ls(x) |- emp", "tree([1, 2]) |- emp", "list(s, x) |- s -> 1", "ls(x, y) * y -> (1, 2) |- emp"]
    {
        assert!(mistakes(text)[0].is_some(), "{text}");
    }
}

#[test]
fn a_call_of_a_refused_array_is_not_read_as_the_built_in() {
    let found = mistakes("pred array(x, n) = emp;\narray(x, 0) |- false\nArray(x, 0) |- false");
    assert!(matches!(&found[..], [Some(_), Some(("array(x, 0)", _)), None]), "{found:?}");
}
