//! Splits a text into triples, without parsing them, so that a bad one spoils no other.
//!
//! Outside all braces, a `{` opens a block or an assertion of the program if a keyword has announced it, and
//! otherwise the postcondition. A triple ends there, unless statements follow with no blank line between: then
//! that was an assertion without its `assert`. A `RESULT:` comment always starts a new triple, and so does a
//! blank line between `}` and `{`, unless these belong to one loop. That ends a triple that has left a brace open.
//! One that is far past the limit on size is not read on: it ends where a paragraph opens with `{` or a comment.

use std::iter::Peekable;

use crate::syntax::limits::MOST_BYTES;
use crate::syntax::{COMMENT, Entry, Folded, MARKUP, Span, expectation, next_braced_paragraph};

/// How much of one triple is read, to find its end.
const MOST_READ: usize = 2 * MOST_BYTES;

/// A word, or any other character that is not space.
struct Token {
    /// For a word, its first letters in lower case.
    text: String,
    span: Span,
    /// Whether a blank line has come since the token before.
    after_blank: bool,
    expected: Option<bool>,
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

fn tokens(text: &str, from: usize) -> impl Iterator<Item = Token> {
    let mut characters = Folded::new(text, from..text.len()).peekable();
    std::iter::from_fn(move || {
        let (mut expected, mut after_blank, mut is_line_empty) = (None, false, false);
        loop {
            let (character, mut span) = characters.next()?;
            match character {
                ' ' | '$' | MARKUP => {}
                '\n' => after_blank |= std::mem::replace(&mut is_line_empty, true),
                COMMENT => (expected, is_line_empty) = (expectation(&text[span]).or(expected), false),
                _ => {
                    let mut text = String::from(character.to_ascii_lowercase());
                    while let Some((next, source)) = characters.next_if(|(next, _)| {
                        is_letter(character) && is_letter(*next) && span.len() <= MOST_READ
                    }) {
                        text.extend((text.len() <= "invariant".len()).then(|| next.to_ascii_lowercase()));
                        span.end = source.end;
                    }
                    return Some(Token { text, span, after_blank, expected });
                }
            }
        }
    })
}

/// The triples of a text, in order.
pub fn triples(text: &str) -> impl Iterator<Item = Entry> {
    let mut rest = tokens(text, 0).peekable();
    std::iter::from_fn(move || {
        let first = rest.find(|token| token.text != ";")?;
        let (start, expected) = (first.span.start, first.expected);
        let end = end_of_triple(first, &mut rest).unwrap_or_else(|read| {
            let next = next_braced_paragraph(text, read);
            rest = tokens(text, next).peekable();
            text[..next].trim_end().len()
        });
        Some(Entry { span: start..end, expected })
    })
}

/// Or, if the triple is too long, how far it has been read.
fn end_of_triple(
    mut token: Token,
    tokens: &mut Peekable<impl Iterator<Item = Token>>,
) -> Result<usize, usize> {
    let start = token.span.start;
    // How many of the groups in braces that come next do not end the triple. The precondition is the first.
    let mut announced = usize::from(token.text == "{");
    let (mut depth, mut in_postcondition, mut in_parentheses, mut awaits_body) =
        (0usize, false, false, false);
    // A stray `;` may part a keyword from its block. While the keyword lacks a body, braces around a `;` are that block.
    let (mut lacks_body, mut is_block) = (false, false);
    loop {
        awaits_body = token.text == "invariant" || awaits_body && token.text != ";";
        match token.text.as_str() {
            "{" => {
                if depth == 0 {
                    (in_postcondition, is_block) = (announced == 0, false);
                    lacks_body &= announced != 1;
                    announced = announced.saturating_sub(1);
                }
                depth += 1;
            }
            "}" => depth = depth.saturating_sub(1),
            ";" if depth > 0 => is_block |= std::mem::take(&mut lacks_body),
            _ if depth > 0 => {}
            "if" | "else" | "while" | "assert" | "for" | "do" | "switch" => {
                (announced, in_postcondition, lacks_body) = (1, false, true)
            }
            "invariant" => announced = 2,
            "(" | ")" => in_parentheses = token.text == "(",
            ";" if !in_parentheses => announced = 0,
            _ => (in_postcondition, lacks_body) = (false, lacks_body && in_parentheses),
        }
        let is_complete = in_postcondition && depth == 0;
        let starts_another = |next: &Token| match next.text.as_str() {
            _ if next.expected.is_some() => true,
            "{" if is_block && !next.after_blank => false,
            "{" => is_complete || depth > 0 && next.after_blank && token.text == "}" && !awaits_body,
            _ => is_complete && next.after_blank,
        };
        match tokens.next_if(|next| !starts_another(next)) {
            Some(next) if next.span.end - start > MOST_READ => return Err(next.span.end),
            Some(next) => token = next,
            None => return Ok(token.span.end),
        }
    }
}
