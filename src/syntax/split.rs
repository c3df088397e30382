//! Splits a text into entailments, without parsing them, so that a bad one spoils no other.
//!
//! An entailment ends at `;`, and at a line end where one line could end a formula and the next could start one.
//! A broken one, which ends in an operator, is cut off where a later line brings a second `|-`.
//! One that is past the limit on size is only skimmed, up to where the next can start.

use super::Span;
use super::clean::{COMMENT, Folded, MARKUP};
use super::limits::MOST_BYTES;
use super::skim::before_next_turnstile;

/// The place of one entailment, well-formed or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub span: Span,
    /// Whether the `RESULT:` comment before it says that it is valid.
    pub expected: Option<bool>,
}

/// Whether a line could be the last of its entailment.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    #[default]
    No,
    /// Only if a word such as `ex` or `arr` is a name.
    Perhaps,
    Yes,
}

/// Whether a line could be the first of its entailment.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Opening {
    #[default]
    No,
    /// Only if its minus is a sign.
    Perhaps,
    Yes,
}

/// What stands between two line ends or semicolons, if that is more than space.
#[derive(Default)]
struct Line {
    span: Span,
    opening: Opening,
    ending: Ending,
    has_turnstile: bool,
    after_blank: bool,
    after_semicolon: bool,
    /// The last `RESULT:` comment since the line before.
    expected: Option<bool>,
}

/// Follows words, to know when a quantifier still lists its variables or `Array` waits for its bracket.
#[derive(Default)]
struct Words {
    /// The last eight letters of the present word, in lower case.
    letters: u64,
    in_binder: bool,
    after_array: bool,
}

impl Words {
    const fn packed(word: &str) -> u64 {
        let (mut letters, mut at) = (0, 0);
        while at < word.len() {
            letters = letters << 8 | word.as_bytes()[at] as u64;
            at += 1;
        }
        letters
    }

    #[inline]
    fn end(&mut self) {
        const QUANTIFIERS: [u64; 4] =
            [Words::packed("ex"), Words::packed("exists"), Words::packed("all"), Words::packed("forall")];
        const ARRAYS: [u64; 3] = [Words::packed("arr"), Words::packed("arr2"), Words::packed("array")];
        if self.letters != 0 {
            self.in_binder |= QUANTIFIERS.contains(&self.letters);
            self.after_array = ARRAYS.contains(&self.letters);
            self.letters = 0;
        }
    }
}

#[inline]
fn is_operator(char: char) -> bool {
    match char {
        '+' | '-' | '*' | '/' | '%' | '&' | '|' | '=' | '<' | '>' | ',' | '.' | ':' | '·' | '×' => true,
        '⊤' | '⊥' | '∃' | '∀' => false,
        _ => matches!(char, '\u{2190}'..='\u{22FF}' | '\u{27F5}'..='\u{27FF}' | '\u{2A00}'..='\u{2AFF}'),
    }
}

/// The verdict that a comment names.
pub fn expectation(comment: &str) -> Option<bool> {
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

struct Scanner<'a> {
    text: &'a str,
    chars: Folded<'a>,
    words: Words,
    /// What is known of the next line.
    next: Line,
    /// Up to here the text has been skimmed, and what is left of it must be read.
    skimmed: usize,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, from: usize, expected: Option<bool>) -> Self {
        let next = Line { expected, ..Line::default() };
        Scanner {
            text,
            chars: Folded::new(text, from..text.len()),
            words: Words::default(),
            next,
            skimmed: 0,
        }
    }

    /// Skips ahead if `read`, the part of an entailment up to here, is too long already. Says whether it has.
    #[inline]
    fn skips_after(&mut self, read: &Span) -> bool {
        read.end - read.start > MOST_BYTES && read.end > self.skimmed && self.skip(read.end)
    }

    #[cold]
    fn skip(&mut self, from: usize) -> bool {
        let ahead = before_next_turnstile(self.text, from);
        self.skimmed = ahead.end;
        if ahead.start > from {
            self.chars = Folded::new(self.text, ahead.start..self.text.len());
        }
        ahead.start > from
    }

    fn line(&mut self) -> Option<Line> {
        let mut line = std::mem::take(&mut self.next);
        let (mut start, mut is_empty, mut has_comment) = (None, true, false);
        // The last two characters, and how many have been seen since the first that is not space.
        let (mut last, mut seen) = ([' '; 2], 0usize);
        loop {
            let (char, source) = self.chars.next().unwrap_or(('\n', 0..0));
            line.has_turnstile |= last[0] != '|' && last[1] == '|' && char == '=';
            line.has_turnstile |= last == ['|', '-'] && char != '>';
            if seen == 1 {
                let is_arrow = last[1] == '-' && matches!(char, '>' | '*');
                if is_arrow || (matches!(last[1], '!' | '~') && char == '=') {
                    line.opening = Opening::No;
                } else if last[1] == '-' && char == '-' {
                    // Another language's comment is an error of its own, and no part of the line before.
                    line.opening = Opening::Yes;
                }
            }
            seen += usize::from(seen > 0);
            // The minus of `||-1` is a sign.
            last = if last == ['|', '|'] && char == '-' { [' ', char] } else { [last[1], char] };
            match char {
                ' ' => self.words.end(),
                COMMENT => {
                    let holder = if is_empty { &mut line } else { &mut self.next };
                    holder.expected = expectation(&self.text[source]).or(holder.expected);
                    has_comment = true;
                }
                '\n' | ';' if is_empty => {
                    if source.is_empty() {
                        return None;
                    }
                    line.after_semicolon |= char == ';';
                    line.after_blank |= !has_comment;
                    (start, has_comment) = (None, false);
                }
                '\n' | ';' => break self.next.after_semicolon = char == ';',
                '$' | MARKUP => {
                    start = start.or(Some(source.start));
                    line.span.end = source.end;
                }
                _ => {
                    if is_empty {
                        (is_empty, seen) = (false, 1);
                        line.span.start = start.unwrap_or(source.start);
                        line.opening = match char {
                            '-' => Opening::Perhaps,
                            ')' | ']' | '}' => Opening::No,
                            _ if is_operator(char) => Opening::No,
                            _ => Opening::Yes,
                        };
                    }
                    line.span.end = source.end;
                    line.has_turnstile |= matches!(char, '⊢' | '⊨');
                    line.ending = self.ending_after(char);
                    self.skips_after(&line.span);
                }
            }
        }
        self.words.end();
        if self.words.in_binder || self.words.after_array {
            line.ending = line.ending.min(Ending::Perhaps);
        }
        Some(line)
    }

    #[inline]
    fn ending_after(&mut self, char: char) -> Ending {
        let words = &mut self.words;
        if char.is_ascii_alphanumeric() || matches!(char, '_' | '\'') || (char > '×' && !is_symbol(char)) {
            let letter = if char.is_ascii() { char.to_ascii_lowercase() as u8 } else { 0xFF };
            words.letters = words.letters << 8 | u64::from(letter);
            return Ending::Yes;
        }
        words.end();
        let was_in_binder = words.in_binder;
        words.in_binder = matches!(char, '∃' | '∀') || (char == ',' && was_in_binder);
        words.after_array = false;
        match char {
            '.' if !was_in_binder => Ending::Yes,
            '(' | '[' | '{' | '!' | '~' | '¬' | '∃' | '∀' => Ending::No,
            _ if is_operator(char) => Ending::No,
            _ => Ending::Yes,
        }
    }
}

#[inline]
fn is_symbol(char: char) -> bool {
    is_operator(char) || matches!(char, '⊤' | '⊥' | '∃' | '∀')
}

/// A line end where an entailment may have to be cut off.
struct Cut {
    /// The higher the likelier.
    rank: (Ending, bool),
    end: usize,
    next: usize,
}

/// The entailments of a text, in order.
pub fn entries(text: &str) -> impl Iterator<Item = Entry> {
    let mut scanner = Scanner::new(text, 0, None);
    let mut ahead = None;
    std::iter::from_fn(move || {
        let mut whole = ahead.take().or_else(|| scanner.line())?;
        let (mut cut, mut later): (Option<Cut>, _) = (None, None);
        while let Some(line) = scanner.line() {
            let follows = whole.ending == Ending::Yes && line.opening == Opening::Yes;
            if line.after_semicolon || follows || (line.expected.is_some() && line.opening != Opening::No) {
                ahead = Some(Line { expected: line.expected.or(later), ..line });
                break;
            }
            later = line.expected.or(later);
            if whole.has_turnstile && line.opening != Opening::No {
                let rank = (whole.ending.min(Ending::Perhaps), line.after_blank);
                if cut
                    .as_ref()
                    .is_none_or(|cut| rank > cut.rank || (rank == cut.rank && rank.0 != Ending::No))
                {
                    cut = Some(Cut { rank, end: whole.span.end, next: line.span.start });
                }
            }
            if let Some(cut) = cut.take_if(|_| line.has_turnstile) {
                whole.span.end = cut.end;
                scanner = Scanner::new(text, cut.next, later);
                break;
            }
            whole.span.end = line.span.end;
            whole.ending = if scanner.skips_after(&whole.span) { Ending::No } else { line.ending };
            whole.has_turnstile |= line.has_turnstile;
        }
        Some(Entry { span: whole.span, expected: whole.expected })
    })
}
