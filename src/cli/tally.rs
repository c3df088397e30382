//! Counts answers, for the summary and the exit status.

use std::fmt;

use crate::Verdict;

pub const INVALID: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const UNKNOWN: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Valid,
    Invalid,
    Unknown,
    Error,
}

impl Status {
    pub fn of(verdict: &Verdict) -> Status {
        match verdict {
            Verdict::Valid => Status::Valid,
            Verdict::Invalid { .. } => Status::Invalid,
            Verdict::Unknown { .. } => Status::Unknown,
            Verdict::Error { .. } => Status::Error,
        }
    }

    pub fn expected(valid: bool) -> Status {
        if valid { Status::Valid } else { Status::Invalid }
    }

    pub fn word(self) -> &'static str {
        ["valid", "invalid", "unknown", "error"][self as usize]
    }
}

/// What a command's answers are about.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Vocabulary {
    #[default]
    Validity,
    /// An entailment is valid if its negation is `unsat`. Neither answer is a failure.
    Satisfiability,
}

impl Vocabulary {
    pub fn word(self, status: Status) -> &'static str {
        match (self, status) {
            (Vocabulary::Satisfiability, Status::Valid) => "unsat",
            (Vocabulary::Satisfiability, Status::Invalid) => "sat",
            _ => status.word(),
        }
    }
}

#[derive(Default)]
pub struct Tally {
    vocabulary: Vocabulary,
    /// Whether verdicts are compared with `RESULT:` comments.
    expects: bool,
    counts: [usize; 4],
    unexpected: usize,
    /// How many verdicts had no comment to be compared with.
    unlabelled: usize,
}

impl Tally {
    pub fn new(vocabulary: Vocabulary, expects: bool) -> Tally {
        Tally { vocabulary, expects, ..Tally::default() }
    }

    pub fn add(&mut self, status: Status, expected: Option<bool>) {
        self.counts[status as usize] += 1;
        if status != Status::Error {
            self.unexpected += usize::from(expected.is_some_and(|valid| status != Status::expected(valid)));
            self.unlabelled += usize::from(expected.is_none());
        }
    }

    pub fn total(&self) -> usize {
        self.counts.iter().sum()
    }

    pub fn exit_status(&self) -> u8 {
        let has = |status: Status| self.counts[status as usize] > 0;
        if has(Status::Error) {
            BAD_INPUT
        } else if self.expects {
            u8::from(self.unexpected > 0)
        } else if has(Status::Unknown) {
            UNKNOWN
        } else if has(Status::Invalid) && self.vocabulary == Vocabulary::Validity {
            INVALID
        } else {
            0
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [valid, invalid, unknown, errors] = self.counts;
        let [yes, no] = [Status::Valid, Status::Invalid].map(|status| self.vocabulary.word(status));
        write!(f, "{valid} {yes}, {invalid} {no}, {unknown} unknown")?;
        if errors > 0 {
            write!(f, ", {errors} refused")?;
        }
        if self.expects {
            write!(f, "; {} not as expected", self.unexpected)?;
        }
        if self.expects && self.unlabelled > 0 {
            let label = if self.vocabulary == Vocabulary::Validity { "RESULT comment" } else { ":status" };
            write!(f, ", {} without a {label}", self.unlabelled)?;
        }
        Ok(())
    }
}
