//! Where entailments and the definitions of predicates end.
//!
//! An entailment ends at `;`, and at a line end where one line could end a formula and the next could start one.
//! A broken one, which ends in an operator, is cut off where a later line brings a second `|-`.
//! One that is past the limit on size is only skimmed, up to where the next can start.

use super::scanner::{Kind, Passage, Scanner};
use crate::syntax::diagnostic::Span;
use crate::syntax::limits::MOST_BYTES;
use crate::syntax::text::clean::{Folded, MARKUP};
use crate::syntax::text::skim::before_next_turnstile;

/// Whether the text could have a definition. This is much faster than splitting it.
pub fn may_define(text: &str) -> bool {
    text.as_bytes().windows(4).any(|word| word[0] | 0x20 == b'p' && word.eq_ignore_ascii_case(b"pred"))
}

/// Whether `pred` and a name stand at the start of the line at `span`.
fn is_definition(text: &str, span: &Span) -> bool {
    if !matches!(text.as_bytes()[span.start], b'p' | b'P' | b'$' | b'\\' | b'{') {
        return false;
    }
    let mut chars =
        Folded::new(text, span.clone()).map(|(char, _)| char).filter(|char| !matches!(*char, '$' | MARKUP));
    "pred ".chars().all(|wanted| chars.next().is_some_and(|char| char.eq_ignore_ascii_case(&wanted)))
        && chars.find(|char| *char != ' ').is_some_and(|char| char.is_alphabetic() || char == '_')
        && may_define(&text[span.clone()])
}

/// Whether a line could be the last of its entailment.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    #[default]
    No,
    /// Only if a word such as `ex` or `arr` is a name, or its last `-` is any value.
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
    is_definition: bool,
    /// Or is a definition.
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
        '+' | '-' | '*' | '/' | '%' | '&' | '|' | '=' | '<' | '>' | ',' | '.' | ':' | '·' | '×' | '^' => {
            true
        }
        '⊤' | '⊥' | '∃' | '∀' => false,
        _ => matches!(char, '\u{2190}'..='\u{22FF}' | '\u{27F5}'..='\u{27FF}' | '\u{2A00}'..='\u{2AFF}'),
    }
}

struct Lines<'a> {
    text: &'a str,
    scanner: Scanner<'a>,
    words: Words,
    after_semicolon: bool,
    /// Up to here the text has been skimmed, and what is left of it must be read.
    skimmed: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str, from: usize, expected: Option<bool>) -> Self {
        let mut scanner = Scanner::new(text, from);
        scanner.gap.expected = expected;
        Lines { text, scanner, words: Words::default(), after_semicolon: false, skimmed: 0 }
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
            self.scanner.skip_to(ahead.start);
        }
        ahead.start > from
    }

    fn line(&mut self) -> Option<Line> {
        let mut line = Line { after_semicolon: self.after_semicolon, ..Line::default() };
        let (mut start, mut is_empty) = (None, true);
        // The last two characters, and how many have been seen since the first that is not space.
        let (mut last, mut seen) = ([' '; 2], 0usize);
        // Whether the bars that were just read follow a dash, as in `-||-`; and the last character that is not space.
        let (mut after_dash, mut previous) = (false, ' ');
        loop {
            let (char, source) = self.scanner.next().unwrap_or(('\n', 0..0));
            line.has_turnstile |= last[0] != '|' && last[1] == '|' && char == '=';
            line.has_turnstile |= last == ['|', '-'] && char != '>';
            line.has_turnstile |= after_dash && last == ['|', '|'] && char == '-';
            after_dash = if char == '|' { last[1] == '-' || last == ['-', '|'] } else { false };
            if seen == 1 {
                let is_arrow = last[1] == '-' && matches!(char, '>' | '*' | '∗' | '|');
                let is_operator = matches!((last[1], char), ('!' | '~', '=') | ('\\', '*' | '-'));
                if is_arrow || is_operator {
                    line.opening = Opening::No;
                } else if last[1] == '-' && char == '-' {
                    // Another language's comment is an error of its own, and no part of the line before.
                    line.opening = Opening::Yes;
                }
            }
            if seen == 2 && last == ['~', '~'] && char == '>' {
                line.opening = Opening::No;
            }
            seen += usize::from(seen > 0);
            // The minus of `||-1` is a sign.
            last = if last == ['|', '|'] && char == '-' { [' ', char] } else { [last[1], char] };
            match char {
                ' ' => self.words.end(),
                '\n' | ';' if is_empty => {
                    if source.is_empty() {
                        return None;
                    }
                    line.after_semicolon |= char == ';';
                    start = None;
                }
                '\n' | ';' => break self.after_semicolon = char == ';',
                '$' | MARKUP => {
                    start = start.or(Some(source.start));
                    line.span.end = source.end;
                }
                _ => {
                    if is_empty {
                        let gap = std::mem::take(&mut self.scanner.gap);
                        (line.expected, line.after_blank) = (gap.expected, gap.has_blank_line);
                        (is_empty, seen) = (false, 1);
                        line.span.start = start.unwrap_or(source.start);
                        line.opening = match char {
                            '-' => Opening::Perhaps,
                            ')' | ']' | '}' | '⌝' => Opening::No,
                            _ if is_operator(char) => Opening::No,
                            _ => Opening::Yes,
                        };
                    }
                    line.span.end = source.end;
                    line.has_turnstile |= matches!(char, '⊢' | '⊨' | '⟛');
                    line.ending = self.ending_after(char);
                    if char == '-'
                        && matches!(std::mem::replace(&mut previous, char), '>' | ',' | '↦' | '↪' | '→')
                    {
                        line.ending = Ending::Perhaps;
                    }
                    previous = char;
                    self.skips_after(&line.span);
                }
            }
        }
        self.words.end();
        line.is_definition = is_definition(self.text, &line.span);
        line.has_turnstile |= line.is_definition;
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
            '(' | '[' | '{' | '⌜' | '!' | '~' | '¬' | '∃' | '∀' => Ending::No,
            _ if is_operator(char) => Ending::No,
            _ => Ending::Yes,
        }
    }
}

#[inline]
fn is_symbol(char: char) -> bool {
    is_operator(char) || matches!(char, '⌜' | '⌝' | '⊤' | '⊥' | '∃' | '∀')
}

/// A line end where an entailment may have to be cut off.
struct Cut {
    /// The higher the likelier.
    rank: (Ending, bool),
    end: usize,
    next: usize,
}

/// The entailments and definitions of a text from an offset on, in order.
pub fn passages(text: &str, from: usize) -> impl Iterator<Item = Passage> {
    let mut lines = Lines::new(text, from, None);
    let mut ahead = None;
    std::iter::from_fn(move || {
        let mut whole = ahead.take().or_else(|| lines.line())?;
        let (mut cut, mut later): (Option<Cut>, _) = (None, None);
        while let Some(line) = lines.line() {
            let follows = line.is_definition || (whole.ending == Ending::Yes && line.opening == Opening::Yes);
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
                lines = Lines::new(text, cut.next, later);
                break;
            }
            whole.span.end = line.span.end;
            whole.ending = if lines.skips_after(&whole.span) { Ending::No } else { line.ending };
            whole.has_turnstile |= line.has_turnstile;
        }
        let kind = if whole.is_definition { Kind::Predicate } else { Kind::Entailment };
        Some(Passage { kind, span: whole.span, expected: whole.expected })
    })
}
