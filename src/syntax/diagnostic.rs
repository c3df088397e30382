//! What is said about a text, and where in it.

use std::ops::Range;

/// A range of bytes.
pub type Span = Range<usize>;

/// What is wrong with a text, and where. In the message, code stands between backquotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Span,
}

impl Diagnostic {
    pub fn new(span: &Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { message: message.into(), span: span.clone() }
    }

    /// The complaint about a text without entailments.
    pub fn no_entailment() -> Diagnostic {
        Diagnostic::new(&(0..0), "the text holds no entailment; one looks like `x -> 1 |- Array(x, x)`")
    }
}

/// How a piece of text was read, where its writer could have meant something else. The message is a sentence, with
/// code between backquotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub message: String,
    pub span: Span,
}

/// The first few notes on a text, none of them twice.
#[derive(Default)]
pub struct Notes(pub Vec<Note>);

impl Notes {
    pub fn add(&mut self, span: &Span, message: impl FnOnce() -> String) {
        const MOST_NOTES: usize = 8;
        if self.0.len() < MOST_NOTES
            && let message = message()
            && self.0.iter().all(|note| note.message != message)
        {
            self.0.push(Note { message, span: span.clone() });
        }
    }
}

/// A piece of input for a message: on one line, short, and with no character that a terminal would obey.
pub fn excerpt(text: &str) -> String {
    const MOST_CHARS: usize = 48;
    let mut chars = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let visible =
        |char: char| if char.is_control() { format!("U+{:04X}", u32::from(char)) } else { char.into() };
    let mut shown: String = chars.by_ref().take(MOST_CHARS).map(visible).collect();
    shown.extend(chars.next().map(|_| '…'));
    shown
}

/// An [`excerpt`] between backquotes.
pub fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text))
}
