//! Where triples, procedures and the definitions among them end.
//!
//! `proc f(`, `pred p(` and `struct s {` start something new wherever they stand. A procedure ends with the first
//! braces that are not its specification, and a predicate as an entailment does.
//!
//! Outside all braces, a `{` opens a block or an assertion of the program if a keyword has announced it, and
//! otherwise the postcondition. A triple ends there, unless statements follow with no blank line between: then
//! that was an assertion without its `assert`. A `RESULT:` comment always starts a new triple, and so does a
//! blank line between `}` and `{`, unless these belong to one loop. That ends a triple that has left a brace open.
//! One that is far past the limit on size is not read on: it ends where a paragraph opens with `{` or a comment.

use std::iter::Peekable;

use super::entailments::passages;
use super::scanner::{Gap, Kind, Passage, Scanner};
use crate::syntax::diagnostic::Span;
use crate::syntax::limits::MOST_BYTES;
use crate::syntax::text::clean::MARKUP;
use crate::syntax::text::skim::next_braced_paragraph;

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
    let (mut scanner, mut ahead) = (Scanner::new(text, from), None);
    std::iter::from_fn(move || {
        let is_token = |(character, _): &(char, Span)| !matches!(*character, ' ' | '\n' | '$' | MARKUP);
        let (first, mut span) = ahead.take().filter(is_token).or_else(|| scanner.find(is_token))?;
        let Gap { expected, has_blank_line: after_blank } = std::mem::take(&mut scanner.gap);
        let mut text = String::from(first.to_ascii_lowercase());
        while is_letter(first) && span.len() <= MOST_READ {
            ahead = scanner.next();
            let Some((next, source)) = ahead.take_if(|(next, _)| is_letter(*next)) else { break };
            text.extend((text.len() <= "invariant".len()).then(|| next.to_ascii_lowercase()));
            span.end = source.end;
        }
        Some(Token { text, span, after_blank, expected })
    })
}

/// What starts at this token.
fn kind(text: &str, token: &Token) -> Kind {
    let (kind, bracket) = match token.text.as_str() {
        "proc" => (Kind::Procedure, "("),
        "pred" => (Kind::Predicate, "("),
        "struct" => (Kind::Structure, "{"),
        _ => return Kind::Triple,
    };
    let mut rest = tokens(text, token.span.end).map(|token| token.text);
    let is_name =
        |word: String| word.starts_with(is_letter) && !["invariant", "then"].contains(&word.as_str());
    if rest.next().is_some_and(is_name) && rest.next().as_deref() == Some(bracket) {
        kind
    } else {
        Kind::Triple
    }
}

/// The name of the procedure at `span`.
pub fn name(text: &str, span: &Span) -> Span {
    tokens(text, span.start).nth(1).map_or(span.clone(), |token| token.span)
}

/// The parts of a text, in order.
pub fn program_passages(text: &str) -> impl Iterator<Item = Passage> {
    let mut rest = tokens(text, 0).peekable();
    std::iter::from_fn(move || {
        let first = rest.find(|token| token.text != ";")?;
        let (start, expected, kind) = (first.span.start, first.expected, kind(text, &first));
        let end = match kind {
            Kind::Triple | Kind::Entailment => end_of_triple(text, first, &mut rest),
            Kind::Procedure | Kind::Structure => end_of_body(text, first, &mut rest),
            Kind::Predicate => Ok(end_of_predicate(text, first, &mut rest)),
        };
        let end = end.unwrap_or_else(|read| {
            let next = next_braced_paragraph(text, read);
            rest = tokens(text, next).peekable();
            text[..next].trim_end().len()
        });
        Some(Passage { kind, span: start..end, expected })
    })
}

/// Whether something new starts here, whatever has come before.
fn interrupts(text: &str, token: &Token) -> bool {
    token.expected.is_some() || kind(text, token) != Kind::Triple
}

fn end_of_predicate(text: &str, first: Token, tokens: &mut Peekable<impl Iterator<Item = Token>>) -> usize {
    let (start, mut end) = (first.span.start, first.span.end);
    let latest = passages(text, start).next().map_or(end, |passage| passage.span.end);
    let goes_on = |next: &Token| {
        next.span.end <= latest && !interrupts(text, next) && !(next.after_blank && next.text == "{")
    };
    while let Some(next) = tokens.next_if(goes_on) {
        end = next.span.end;
    }
    end
}

/// Or, if it is too long, how far it has been read.
fn end_of_body(
    text: &str,
    mut token: Token,
    tokens: &mut Peekable<impl Iterator<Item = Token>>,
) -> Result<usize, usize> {
    let (start, mut depth, mut is_specification) = (token.span.start, 0usize, false);
    loop {
        match token.text.as_str() {
            "{" => depth += 1,
            "}" if depth <= 1 && !is_specification => return Ok(token.span.end),
            "}" => {
                depth = depth.saturating_sub(1);
                is_specification &= depth > 0;
            }
            "requires" | "ensures" if depth == 0 => is_specification = true,
            _ => {}
        }
        let is_left_open =
            |next: &Token| depth > 0 && next.after_blank && next.text == "{" && token.text != ")";
        match tokens.next_if(|next| !interrupts(text, next) && !is_left_open(next)) {
            Some(next) if next.span.end - start > MOST_READ => return Err(next.span.end),
            Some(next) => token = next,
            None => return Ok(token.span.end),
        }
    }
}

/// Or, if the triple is too long, how far it has been read.
fn end_of_triple(
    text: &str,
    mut token: Token,
    tokens: &mut Peekable<impl Iterator<Item = Token>>,
) -> Result<usize, usize> {
    let start = token.span.start;
    // How many of the groups in braces that come next do not end the triple. The precondition is the first.
    let mut announced = usize::from(token.text == "{");
    let (mut depth, mut in_postcondition, mut parentheses, mut awaits_body) = (0usize, false, 0usize, false);
    // A stray `;` may part a keyword from its block. While the keyword lacks a body, braces around a `;` are that block.
    let (mut lacks_body, mut is_block) = (false, false);
    loop {
        awaits_body = token.text == "invariant" || awaits_body && ![";", "do"].contains(&token.text.as_str());
        match token.text.as_str() {
            "{" => {
                if depth == 0 {
                    (in_postcondition, is_block, parentheses) = (announced == 0, false, 0);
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
            "(" => parentheses += 1,
            ")" => parentheses = parentheses.saturating_sub(1),
            ";" if parentheses == 0 => announced = 0,
            "od" | "fi" if parentheses == 0 => (announced, in_postcondition, lacks_body) = (0, false, false),
            _ => (in_postcondition, lacks_body) = (false, lacks_body && parentheses > 0),
        }
        let is_complete = in_postcondition && depth == 0;
        let starts_another = |next: &Token| match next.text.as_str() {
            _ if interrupts(text, next) => true,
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
