//! What is wrong with a text that is not a triple.

use pest::iterators::Pair;

use super::Rule;
use crate::syntax::{Diagnostic, quoted};

/// The first mistake that the grammar has noted.
pub fn first(triple: &Pair<Rule>) -> Option<Diagnostic> {
    triple.clone().into_inner().flatten().find_map(|pair| explain(&pair))
}

fn explain(pair: &Pair<Rule>) -> Option<Diagnostic> {
    let (text, start) = (pair.get_input(), pair.as_span().start());
    let here = |message: &str| Some(Diagnostic { message: message.into(), span: token(text, start) });
    let found = || &text[token(text, start)];
    let expected = |what: &str| match stray(found()) {
        Some(message) => here(message),
        None if found().is_empty() => here(&format!("expected {what}, but the text ends")),
        None => here(&format!("expected {what}, but found {}", quoted(found()))),
    };
    let behind = |message: &str| {
        let (last, character) = text[..start].trim_end().char_indices().next_back().unwrap_or((0, ' '));
        Some(Diagnostic { message: message.into(), span: last..last + character.len_utf8() })
    };
    match pair.as_rule() {
        Rule::no_precondition if text.contains("|-") || text.contains('⊢') => {
            here("this is an entailment, not a triple: a triple is `{ pre } program { post }`")
        }
        Rule::no_precondition => here("a triple starts with its precondition in braces, such as `{ emp }`"),
        Rule::no_postcondition => {
            behind("the postcondition is missing; `{ true }` asks for memory safety alone")
        }
        Rule::after_postcondition if found() == "{" => here("a second triple starts here"),
        Rule::after_postcondition => {
            behind("the program goes on after its postcondition; between statements, write `assert { … };`")
        }
        Rule::no_statement if found().eq_ignore_ascii_case("else") => here("this `else` follows no `if`"),
        Rule::no_statement if found().eq_ignore_ascii_case("invariant") => {
            here("an invariant stands between the condition of a `while` and its body")
        }
        Rule::no_statement if found() == "{" => {
            here("between statements, write an assertion as `assert { … };`")
        }
        Rule::no_statement => expected("a statement"),
        Rule::no_invariant => behind("a loop needs an invariant: `while (…) invariant { … } { … }`"),
        Rule::early_end => here("this `;` ends the `if` or `while` too early; remove it"),
        Rule::no_assertion => expected("an assertion in braces"),
        Rule::no_assignment if found() == "==" => here("`==` compares; to assign, write `=`"),
        Rule::no_assignment => expected("`=`"),
        Rule::no_block => expected("statements in braces"),
        Rule::no_parenthesis => expected("`(`"),
        Rule::no_expression => expected("an expression"),
        Rule::no_operator if found() == "=" => here("`=` assigns; to compare, write `==`"),
        Rule::no_operator => expected("an operator or a closing bracket"),
        Rule::no_semicolon if found() == "=" || stray(found()).is_some() => expected("`;`"),
        Rule::no_semicolon => behind("a `;` is missing after this statement"),
        Rule::foreign_word => here(match found() {
            "for" | "do" => "the only loop is `while (…) invariant { … } { … }`",
            "switch" => "there is no `switch`; use `if` and `else if`",
            "break" | "continue" | "return" | "goto" => "there are no jumps; put the test in a condition",
            _ => "variables are not declared: each holds a natural number",
        }),
        Rule::ampersand => expected("an expression"),
        Rule::inner_malloc => here("`malloc` stands alone on the right of `=`, as in `p = malloc(n);`"),
        Rule::call if found() == "sizeof" => here("there is no `sizeof`: `malloc(n)` counts cells"),
        Rule::call => {
            here(&format!("there is no function {}; only `malloc` and `free` exist", quoted(found())))
        }
        _ => None,
    }
}

/// The message for a piece of C, or of the assertion language, that programs do not have.
fn stray(token: &str) -> Option<&'static str> {
    Some(match token {
        "&" => "there is no `&`: only cells have addresses, and a condition is joined by `&&`",
        "|" => "there is no `|`: a condition is joined by `||`",
        "->" | "." => "a cell has no fields: write `*p` or `p[i]`",
        "++" | "--" | "+=" | "-=" => "an increment is a statement of its own, such as `i++;`",
        _ => return None,
    })
}

/// The word or symbol that starts at `start`.
fn token(text: &str, start: usize) -> std::ops::Range<usize> {
    let rest = &text[start..];
    let word =
        rest.find(|character: char| !character.is_alphanumeric() && character != '_').unwrap_or(rest.len());
    let is_pair = ["->", "++", "--", "+=", "-=", "==", "&&", "||"].iter().any(|pair| rest.starts_with(pair));
    let symbol = if is_pair { 2 } else { rest.chars().next().map_or(0, char::len_utf8) };
    start..start + if word > 0 { word } else { symbol }
}
