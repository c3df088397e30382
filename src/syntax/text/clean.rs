//! Folds away how a text was typed: comments, LaTeX, full-width forms, kinds of space, dash and prime.
//!
//! Invariant: folding never changes what a reader of the typeset text would understand, and each character that
//! comes out knows the bytes that it came from.

use super::compose::compositions;
use super::fonts::{shifted, upright};
use super::latex::{Command, Setting, command};
use super::skim::line_end;
use crate::syntax::diagnostic::Span;

/// Stands for a whole comment in [`Folded`].
pub const COMMENT: char = '\u{FDD0}';

/// Stands in [`Folded`] for LaTeX that only sets type, such as `\mathrm{` and its `}`.
pub const MARKUP: char = '\u{FDD1}';

pub fn is_line_end(char: char) -> bool {
    matches!(char, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The plain form of a character, or nothing for an invisible one.
#[inline]
fn plain(char: char) -> Option<char> {
    Some(match char {
        ' '..='~' => char,
        '\u{AD}'
        | '\u{200B}'..='\u{200F}'
        | '\u{2060}'..='\u{2064}'
        | '\u{FE00}'..='\u{FE0F}'
        | '\u{FEFF}' => {
            return None;
        }
        '！'..='～' => shifted(char, '！', '!'),
        '‐'..='―' | '−' | '﹣' => '-',
        '’' | '‘' | '′' | 'ʹ' | 'ʼ' | '´' => '\'',
        '∣' | '│' | '￨' => '|',
        '⋆' | '﹡' | '⁎' | '✱' => '∗',
        '⋅' | '∙' => '·',
        '￢' => '¬',
        '、' => ',',
        '。' => '.',
        COMMENT | MARKUP => char::REPLACEMENT_CHARACTER,
        _ if is_line_end(char) => '\n',
        _ if char.is_whitespace() || char == '\u{1A}' => ' ',
        _ => upright(char),
    })
}

/// The folded characters of a text, each with its source.
pub struct Folded<'a> {
    text: &'a str,
    at: usize,
    /// What is left of the last replacement, and where that began.
    pending: std::str::Chars<'static>,
    origin: usize,
    /// The place of the brace that closes the group whose opening brace was dropped.
    dropped: usize,
    /// The place of the `]` that closes the last `\[φ]`.
    fact_end: usize,
}

impl<'a> Folded<'a> {
    pub fn new(text: &'a str, span: Span) -> Self {
        Folded {
            text: &text[..span.end],
            at: span.start,
            pending: "".chars(),
            origin: 0,
            dropped: usize::MAX,
            fact_end: usize::MAX,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Takes the next visible character if its plain form is `wanted`.
    fn take(&mut self, wanted: char) -> bool {
        let next =
            self.rest().char_indices().find_map(|(at, char)| Some((at + char.len_utf8(), plain(char)?)));
        next.is_some_and(|(width, char)| char == wanted && self.skip_bytes(width))
    }

    fn take_text(&mut self, wanted: &str) -> bool {
        self.rest().starts_with(wanted) && self.skip_bytes(wanted.len())
    }

    fn skip_bytes(&mut self, count: usize) -> bool {
        self.at += count;
        true
    }

    /// The length of the word that stands between here and a closing brace, if only a word does.
    fn word_before_brace(&self) -> Option<usize> {
        let mut chars = self.rest().char_indices();
        while let Some((at, char)) = chars.next() {
            match char {
                '}' => return Some(at),
                '\\' if matches!(chars.next(), Some((_, '_' | ' '))) => {}
                '_' | '\'' | ' ' | ':' | '*' => {}
                _ if char.is_alphanumeric() => {}
                _ => break,
            }
        }
        None
    }

    /// Drops the braces of `{word}`, if that comes next. Around anything else they stay, as brackets.
    fn unwrap_word(&mut self) {
        if self.dropped == usize::MAX && self.take_text("{") {
            match self.word_before_brace() {
                Some(length) if !self.rest()[..length].contains('*') || length == 1 => {
                    self.dropped = self.at + length
                }
                _ => self.at -= 1,
            }
        }
    }

    /// After `{`: whether it only sets type, as in `{\rm emp}` and `{=}`.
    fn drops_brace(&mut self) -> bool {
        let start = self.at;
        let is_font =
            ["\\rm ", "\\it ", "\\sf ", "\\tt ", "\\bf "].iter().any(|switch| self.take_text(switch));
        let length = match self.rest().as_bytes() {
            _ if is_font => self.word_before_brace().filter(|length| !self.rest()[..*length].contains('*')),
            [b'*' | b'+' | b'-' | b'=' | b'<' | b'>', b'}', ..] => Some(1),
            _ => ["\\mapsto}", "\\ast}"]
                .iter()
                .find(|text| self.rest().starts_with(**text))
                .map(|text| text.len() - 1),
        };
        let length = length.filter(|_| self.dropped == usize::MAX);
        match length {
            Some(length) => self.dropped = self.at + length,
            None => self.at = start,
        }
        length.is_some()
    }

    /// Before `[`, after `\`: whether this is a fact `\[φ]`, and not LaTeX's display `\[ … \]`.
    fn opens_fact(&mut self) -> bool {
        let (bytes, mut at, mut depth) = (self.text.as_bytes(), self.at + 1, 0usize);
        loop {
            match &bytes[at..] {
                [] | [b'\\', b'[' | b']', ..] => return false,
                [b']', ..] if depth == 0 => break,
                [b']', ..] => depth -= 1,
                [b'[', ..] => depth += 1,
                [b'/', b'/', ..] => at = line_end(self.text, at) - 1,
                _ => {}
            }
            at += 1;
        }
        self.fact_end = at;
        true
    }

    /// After `\`: the text of the command, unless it is unknown.
    fn command(&mut self) -> Option<&'static str> {
        let rest = self.rest();
        let name = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        if name.is_empty() {
            let text = match rest.bytes().next()? {
                b',' | b';' | b':' | b'!' | b' ' | b'\\' => " ",
                b'[' if self.opens_fact() => "⌜",
                b'(' | b')' | b'[' | b']' => "$",
                b'_' => "_",
                b'&' => "&",
                b'%' => "%",
                b'#' => "#",
                b'{' => "{",
                b'}' => "}",
                b'\n' | b'\r' => return Some(" "),
                _ => return None,
            };
            self.at += 1;
            return Some(text);
        }
        if self.take_text("not=") || self.take_text("not =") {
            return Some("≠");
        }
        if self.take_text("mathrel{-\\!\\!*}") {
            return Some("-*");
        }
        if self.take_text("mathbin{+\\!\\!+}") {
            return Some("++");
        }
        let command = command(name)?;
        self.at += name.len();
        self.take_text("{}");
        match command {
            Command::Symbol(text) => return Some(text),
            Command::Font => self.unwrap_word(),
            Command::Layout => {
                if self.take_text("{") {
                    self.at = self.word_before_brace().map_or(self.at - 1, |length| self.at + length + 1);
                }
            }
        }
        Some("")
    }

    /// After `^`: the primes that are raised.
    fn primes(&mut self) -> Option<&'static str> {
        let forms =
            [("\\prime", "'"), ("{\\prime}", "'"), ("{'}", "'"), ("{\\prime\\prime}", "''"), ("{''}", "''")];
        forms.into_iter().find(|(form, _)| self.take_text(form)).map(|(_, primes)| primes)
    }

    #[inline(never)]
    fn next_unusual(&mut self) -> Option<(char, Span)> {
        loop {
            if let Some(char) = self.pending.next() {
                return Some((char, self.origin..self.at));
            }
            self.origin = self.at;
            let char = self.rest().chars().next()?;
            self.at += char.len_utf8();
            let Some(char) = plain(char) else { continue };
            let replacement = match char {
                '/' if self.take('/') => {
                    self.at = line_end(self.text, self.at);
                    return Some((COMMENT, self.origin..self.at));
                }
                '/' if self.take('\\') => Some("∧"),
                '\\' if self.take('/') => Some("∨"),
                '\\' => self.command(),
                '^' => self.primes(),
                '″' | '”' => Some("''"),
                '‴' => Some("'''"),
                'ﬀ'..='ﬄ' => Some(["ff", "fi", "fl", "ffi", "ffl"][char as usize - 'ﬀ' as usize]),
                '{' if self.drops_brace() => Some(""),
                '}' if self.origin == self.dropped => {
                    self.dropped = usize::MAX;
                    Some("")
                }
                ']' if self.origin == self.fact_end => Some("⌝"),
                '_' => {
                    self.unwrap_word();
                    None
                }
                '\n' if self.text.as_bytes()[self.origin] == b'\r' && self.take_text("\n") => None,
                _ => None,
            };
            match replacement {
                Some("") => return Some((MARKUP, self.origin..self.at)),
                Some(text) => self.pending = text.chars(),
                None => return Some((char, self.origin..self.at)),
            }
        }
    }
}

impl Iterator for Folded<'_> {
    type Item = (char, Span);

    #[inline]
    fn next(&mut self) -> Option<(char, Span)> {
        match self.text.as_bytes().get(self.at) {
            Some(byte @ (b'\n' | b' '..=b'.' | b'0'..=b'[' | b'a'..=b'z' | b'|'))
                if self.pending.as_str().is_empty() =>
            {
                self.at += 1;
                Some((char::from(*byte), self.at - 1..self.at))
            }
            _ => self.next_unusual(),
        }
    }
}

/// A folded text without its comments. Its only kinds of space are ` ` and `\n`, and its names are composed.
pub struct Clean {
    pub text: String,
    /// For each byte of `text`, the source of its character, counted from the start of `span`.
    sources: Vec<(u32, u32)>,
    span: Span,
}

impl Clean {
    /// The span must be shorter than 4 GiB.
    pub fn new(text: &str, span: Span) -> Clean {
        let mut clean =
            Clean { text: String::with_capacity(span.len()), sources: Vec::with_capacity(span.len()), span };
        let mut setting = Setting::default();
        for (char, source) in Folded::new(text, clean.span.clone()) {
            let is_space = setting.makes_space(char, &text[..clean.span.end], &source);
            if char == MARKUP {
                continue;
            }
            clean.text.push(if is_space || char == COMMENT { ' ' } else { char });
            let relative = |offset: usize| (offset - clean.span.start) as u32;
            clean.sources.resize(clean.text.len(), (relative(source.start), relative(source.end)));
        }
        if !clean.text.is_ascii() {
            clean.compose();
        }
        clean
    }

    fn compose(&mut self) {
        let (text, sources) = (std::mem::take(&mut self.text), std::mem::take(&mut self.sources));
        let mut copied = 0;
        for (piece, normal) in compositions(&text) {
            self.text.extend([&text[copied..piece.start], &normal]);
            self.sources.extend_from_slice(&sources[copied..piece.start]);
            self.sources.resize(self.text.len(), (sources[piece.start].0, sources[piece.end - 1].1));
            copied = piece.end;
        }
        self.text.push_str(&text[copied..]);
        self.sources.extend_from_slice(&sources[copied..]);
    }

    /// Where a range of `self.text` came from.
    pub fn source(&self, range: Span) -> Span {
        let at = |relative: u32| self.span.start + relative as usize;
        let start = self.sources.get(range.start).map_or(self.span.end, |source| at(source.0));
        start..if range.is_empty() { start } else { at(self.sources[range.end - 1].1) }
    }
}
