//! The entailments of a text, and what is wrong with each. Positions count UTF-16 code units, as the editor does.

use std::ops::Range;

use serde::Serialize;
use tsify::Tsify;

use super::ruling::Answer;
use crate::syntax::{self, Diagnostic, entries, parse};

#[derive(Debug, PartialEq, Serialize, Tsify)]
pub struct Problem {
    pub from: usize,
    pub to: usize,
    pub message: String,
}

#[derive(Serialize, Tsify)]
pub struct Entry {
    pub from: usize,
    pub to: usize,
    /// What its RESULT comment says.
    pub expected: Option<Answer>,
    pub problem: Option<Problem>,
}

#[derive(Serialize, Tsify)]
pub struct Outline {
    pub entries: Vec<Entry>,
}

/// Turns offsets in bytes into offsets in code units, in time that grows with the distance from the last one.
pub struct Units<'a> {
    text: &'a str,
    bytes: usize,
    units: usize,
}

impl<'a> Units<'a> {
    pub fn new(text: &'a str) -> Units<'a> {
        Units { text, bytes: 0, units: 0 }
    }

    pub fn at(&mut self, bytes: usize) -> usize {
        if bytes < self.bytes {
            self.units -= self.text[bytes..self.bytes].encode_utf16().count();
        } else {
            self.units += self.text[self.bytes..bytes].encode_utf16().count();
        }
        self.bytes = bytes;
        self.units
    }

    pub fn span(&mut self, span: &Range<usize>) -> (usize, usize) {
        (self.at(span.start), self.at(span.end))
    }
}

pub fn outline(text: &str) -> Outline {
    outline_of(text, entries(text), |span| parse(text, span).err())
}

/// The same for any language, given its entries and what it finds wrong with one.
pub fn outline_of(
    text: &str,
    entries: impl Iterator<Item = syntax::Entry>,
    problem: impl Fn(Range<usize>) -> Option<Diagnostic>,
) -> Outline {
    let mut units = Units::new(text);
    let entries = entries.map(|entry| {
        let (from, to) = units.span(&entry.span);
        let problem = problem(entry.span).map(|diagnostic| {
            let (from, to) = units.span(&diagnostic.span);
            Problem { from, to, message: diagnostic.message }
        });
        let expected = entry.expected.map(|valid| if valid { Answer::Valid } else { Answer::Invalid });
        Entry { from, to, expected, problem }
    });
    Outline { entries: entries.collect() }
}
