//! The entailments of a text, and what is wrong with each. Positions count UTF-16 code units, as the editor does.

use std::ops::Range;

use serde::Serialize;
use tsify::Tsify;

use super::entailment::Answer;
use crate::heap;
use crate::syntax::{self, Diagnostic, Reading, entries};

#[derive(Debug, PartialEq, Serialize, Tsify)]
pub struct Problem {
    pub from: usize,
    pub to: usize,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    Entailment,
    Equivalence,
    Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Fragment {
    Symbolic,
    General,
    Law,
    Predicates,
}

/// What an entry asks, and of which formulas. The page chooses its views by this.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
pub struct Form {
    pub question: Question,
    pub logic: Fragment,
}

impl Form {
    fn of(reading: &Reading) -> Form {
        let question = match reading.converse {
            Some(_) => Question::Equivalence,
            None if reading.is_formula => Question::Formula,
            None => Question::Entailment,
        };
        let logic = match (&reading.problem, &reading.converse) {
            (heap::Problem::Symbolic(_), None | Some(heap::Problem::Symbolic(_))) => Fragment::Symbolic,
            (heap::Problem::Symbolic(_) | heap::Problem::General(_), _) => {
                if reading.sequent.variables.is_empty() { Fragment::General } else { Fragment::Law }
            }
            _ => Fragment::Predicates,
        };
        Form { question, logic }
    }
}

#[derive(Default, Serialize, Tsify)]
pub struct Entry {
    pub from: usize,
    pub to: usize,
    /// What its RESULT comment says.
    pub expected: Option<Answer>,
    pub problem: Option<Problem>,
    /// A triple has none, nor has an entry with a problem.
    #[tsify(optional)]
    pub form: Option<Form>,
    /// How it was read, wherever its writer could have meant something else.
    pub notes: Vec<String>,
    /// The definitions that it needs. Its subject's text is these, and then its own.
    #[tsify(optional)]
    pub preamble: Option<String>,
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
    outline_of(text, entries(text), |entry| {
        let reading = entry.read_either(text)?;
        let form = Some(Form::of(&reading));
        Ok(Entry {
            form,
            preamble: Some(entry.preamble(text)).filter(|preamble| !preamble.is_empty()),
            notes: reading.notes.into_iter().map(|note| note.message).collect(),
            ..Entry::default()
        })
    })
}

/// The same for any language, given its entries and what it makes of one.
pub fn outline_of(
    text: &str,
    entries: impl Iterator<Item = syntax::Entry>,
    read: impl Fn(&syntax::Entry) -> Result<Entry, Diagnostic>,
) -> Outline {
    let mut units = Units::new(text);
    let entries = entries.map(|entry| {
        let (from, to) = units.span(&entry.span);
        let read = read(&entry).unwrap_or_else(|diagnostic| {
            let (from, to) = units.span(&diagnostic.span);
            Entry { problem: Some(Problem { from, to, message: diagnostic.message }), ..Entry::default() }
        });
        let expected = entry.expected.map(|valid| if valid { Answer::Valid } else { Answer::Invalid });
        Entry { from, to, expected, ..read }
    });
    Outline { entries: entries.collect() }
}
