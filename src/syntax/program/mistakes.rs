//! What is wrong with a text that is not a triple, a procedure or a struct.

use pest::iterators::Pair;

use super::grammar::Rule;
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::text::brackets::too_deep;

/// The first mistake that the grammar has noted.
pub fn first(whole: &Pair<Rule>) -> Option<Diagnostic> {
    whole.clone().into_inner().flatten().find_map(|pair| explain(&pair))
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
        Rule::no_statement if found().eq_ignore_ascii_case("fi") => here("this `fi` closes no `then`"),
        Rule::no_statement if found().eq_ignore_ascii_case("od") => here("this `od` closes no `do`"),
        Rule::no_statement if found() == "{" => {
            here("between statements, write an assertion as `assert { … };`")
        }
        Rule::no_statement => expected("a statement"),
        Rule::no_name => expected("a name"),
        Rule::no_comma => expected("`,` or `)`"),
        Rule::no_requires => expected("the precondition, as in `requires { emp }`"),
        Rule::no_ensures => expected("the postcondition, as in `ensures { emp }`"),
        Rule::after_body => here("the procedure has ended before this"),
        Rule::no_fi => expected("`fi`, which closes the `then`"),
        Rule::no_od => expected("`od`, which closes the `do`"),
        Rule::no_part => expected("`;`, as in `for (i = 0; i < n; i++)`"),
        Rule::no_field => expected("the name of a field"),
        Rule::too_deep => Some(too_deep(&token(text, start))),
        Rule::no_invariant if found().eq_ignore_ascii_case("do") => {
            behind("a loop needs an invariant: `while … invariant { … } do … od`")
        }
        Rule::no_invariant if is_in_for(text, start) => {
            behind("a loop needs an invariant: `for (…; …; …) invariant { … } { … }`")
        }
        Rule::no_invariant => behind("a loop needs an invariant: `while (…) invariant { … } { … }`"),
        Rule::early_end => here("this `;` ends the `if` or `while` too early; remove it"),
        Rule::no_assertion => expected("an assertion in braces"),
        Rule::no_assignment if found() == "==" => here("`==` compares; to assign, write `=`"),
        Rule::no_assignment => expected("`=`"),
        Rule::no_block => expected("statements in braces"),
        Rule::no_parenthesis if text[..start].trim_end().to_ascii_lowercase().ends_with("if") => {
            expected("`(`, or else `then` after the condition")
        }
        Rule::no_parenthesis => expected("`(`"),
        Rule::no_expression => expected("an expression"),
        Rule::no_operator => expected("an operator or a closing bracket"),
        Rule::no_semicolon if found() == "=" || stray(found()).is_some() => expected("`;`"),
        Rule::no_semicolon => behind("a `;` is missing after this statement"),
        Rule::foreign_word => here(match found() {
            "do" => "a loop starts with `while` or `for`, and has an invariant before its body",
            "switch" => "there is no `switch`; use `if` and `else if`",
            _ => "the only jump is `return`; put the test in a condition",
        }),
        Rule::ampersand => expected("an expression"),
        Rule::inner_malloc => here("`malloc` stands alone on the right of `=`, as in `p = malloc(n);`"),
        Rule::callee if found() == "sizeof" => here("there is no `sizeof`: `malloc(n)` counts cells"),
        _ => None,
    }
}

/// Whether the last loop to start before `at` is a `for`.
fn is_in_for(text: &str, at: usize) -> bool {
    let mut words = text[..at].rsplit(|character: char| !character.is_alphanumeric());
    words.find(|word| ["for", "while"].contains(word)) == Some("for")
}

/// The message for a piece of C, or of the assertion language, that programs do not have.
fn stray(token: &str) -> Option<&'static str> {
    Some(match token {
        "&" => "there is no `&`: only cells have addresses, and a condition is joined by `&&`",
        "|" => "there is no `|`: a condition is joined by `||`",
        "." => "a field is reached through its pointer: write `p->next`",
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
