//! Checks brackets before the grammar runs, which would neither explain them nor bound its own depth.

use crate::syntax::diagnostic::{Diagnostic, Span, quoted};
use crate::syntax::limits::MOST_DEPTH;

pub fn check(text: &str) -> Result<(), Diagnostic> {
    let mut open: Vec<usize> = Vec::new();
    let partner = |at: usize| match text.as_bytes()[at] {
        b'(' => ')',
        b'[' => ']',
        b'{' => '}',
        _ => '⌝',
    };
    for (at, char) in text.char_indices() {
        let span = at..at + char.len_utf8();
        let refuse = |message: String| Err(Diagnostic::new(&span, message));
        match char {
            // The bracket in such a code would be blamed otherwise.
            '\u{1b}' => return refuse("U+001B starts a colour code of a terminal; delete the code".into()),
            '(' | '[' | '{' | '⌜' if open.len() == MOST_DEPTH => return Err(too_deep(&span)),
            '(' | '[' | '{' | '⌜' => open.push(at),
            ')' | ']' | '}' | '⌝' => match (open.pop().map(partner), char) {
                (None, found) => {
                    return refuse(format!("this `{found}` closes no bracket; remove it, or open one"));
                }
                (Some(wanted), found) if wanted != found => {
                    return refuse(format!("the open bracket is closed by `{wanted}`, not by `{found}`"));
                }
                _ => {}
            },
            _ => {}
        }
    }
    let Some(at) = open.pop() else { return Ok(()) };
    let before = text[..at].trim_end();
    let word = &before[before.trim_end_matches(char::is_alphanumeric).len()..];
    let which = if word.is_empty() {
        "this bracket".into()
    } else {
        format!("the bracket opened after {}", quoted(word))
    };
    let width = text[at..].chars().next().map_or(0, char::len_utf8);
    Err(Diagnostic::new(&(at..at + width), format!("{which} is not closed; a `{}` is missing", partner(at))))
}

pub fn too_deep(span: &Span) -> Diagnostic {
    Diagnostic::new(span, format!("the nesting here is past the limit of {MOST_DEPTH} levels deep"))
}
