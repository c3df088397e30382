//! Reads the characters of a file, and notes the comments and blank lines between them.

use crate::syntax::diagnostic::Span;
use crate::syntax::text::clean::{COMMENT, Folded, MARKUP};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Entailment,
    Triple,
    Procedure,
    Predicate,
    Structure,
}

/// The place of one entry or definition, well-formed or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Passage {
    pub kind: Kind,
    pub span: Span,
    /// Whether the `RESULT:` comment before it says that it is valid.
    pub expected: Option<bool>,
}

/// What has been passed over since it was last taken.
#[derive(Default)]
pub struct Gap {
    /// The verdict of the last `RESULT:` comment.
    pub expected: Option<bool>,
    pub has_blank_line: bool,
}

/// Gives the folded characters outside comments, each with its place in the text.
pub struct Scanner<'a> {
    text: &'a str,
    chars: Folded<'a>,
    is_line_empty: bool,
    pub gap: Gap,
}

/// The verdict that a comment names.
fn expectation(comment: &str) -> Option<bool> {
    let letters =
        Folded::new(comment, comment.find(char::is_alphabetic)?..comment.len()).map(|(char, _)| char);
    let letters: String = letters.take(40).collect::<String>().to_ascii_lowercase();
    let verdict = letters.strip_prefix("result")?.trim_start().strip_prefix(':')?.trim_start();
    match verdict.split(|char: char| !char.is_alphabetic()).next()? {
        "valid" => Some(true),
        "invalid" => Some(false),
        _ => None,
    }
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, from: usize) -> Self {
        Scanner {
            text,
            chars: Folded::new(text, from..text.len()),
            is_line_empty: false,
            gap: Gap::default(),
        }
    }

    pub fn skip_to(&mut self, offset: usize) {
        self.chars = Folded::new(self.text, offset..self.text.len());
    }
}

impl Iterator for Scanner<'_> {
    type Item = (char, Span);

    #[inline]
    fn next(&mut self) -> Option<(char, Span)> {
        loop {
            let (char, span) = self.chars.next()?;
            match char {
                ' ' | '$' | MARKUP => {}
                '\n' => self.gap.has_blank_line |= std::mem::replace(&mut self.is_line_empty, true),
                COMMENT => {
                    self.gap.expected = expectation(&self.text[span]).or(self.gap.expected);
                    self.is_line_empty = false;
                    continue;
                }
                _ => self.is_line_empty = false,
            }
            return Some((char, span));
        }
    }
}
