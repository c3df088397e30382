//! From a text to its verdicts, as plain data. The library, the command's JSON and the npm package all give this.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use serde::{Serialize, Serializer};

use crate::budget::{Budget, now};
use crate::entailment::{self, Method, Place, Reason, Strategy};
use crate::heap::{Entailment, Names, State};
use crate::syntax::{self, Diagnostic, Entry, Lines, Printer, Style};

/// How to decide. Start from [`Options::default`], and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub method: Method,
    /// Whether to apply the frame rule F. The default is to.
    pub frame: bool,
    /// Whether the translation applies the pruning U. The default is to.
    pub prune: bool,
    /// The time limit for each entailment: 10 s by default.
    pub timeout: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Options { method: Method::Auto, frame: true, prune: true, timeout: Duration::from_secs(10) }
    }
}

impl Options {
    pub(crate) fn strategy(&self) -> Strategy {
        Strategy { method: self.method, frame: self.frame, prune: self.prune }
    }
}

/// The answer for one entailment. It serialises as a line of `heapfold check --json`, without `file`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Where the entailment starts, or where the error is, from 1.
    pub line: usize,
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The method that was used, never [`Method::Auto`]. After an error there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    /// The microseconds that deciding took, parsing aside.
    pub micros: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    Valid,
    #[non_exhaustive]
    Invalid {
        countermodel: Countermodel,
    },
    #[non_exhaustive]
    Unknown {
        reason: String,
    },
    /// The text is not an entailment of this logic. The column counts characters, from 1.
    #[non_exhaustive]
    Error {
        message: String,
        column: usize,
    },
}

/// A state in which the antecedent holds and no succedent does. Numbers are decimal, and of any size.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Countermodel {
    /// Each free variable with its value, in order of first use.
    #[serde(serialize_with = "as_map")]
    pub store: Vec<(String, String)>,
    /// Disjoint runs, by increasing address.
    pub heap: Vec<Run>,
}

/// The cells from `from` to `to`, both included, each of which holds the fields `value`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Run {
    pub from: String,
    pub to: String,
    pub value: Vec<String>,
}

fn as_map<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

impl Countermodel {
    pub(crate) fn new(names: &Names, state: &State) -> Countermodel {
        let run = |run: &crate::heap::Run| Run {
            from: run.from.to_string(),
            to: run.to.to_string(),
            value: run.value.iter().map(ToString::to_string).collect(),
        };
        Countermodel {
            store: names
                .free()
                .map(|var| (names.name(var).to_owned(), state.store.get(var).to_string()))
                .collect(),
            heap: state.heap.iter().map(run).collect(),
        }
    }
}

/// Decides each entailment of a text, in order. A bad one gets an error, and so does a text without any.
pub fn check(text: &str, options: &Options) -> Vec<Report> {
    let mut lines = Lines::new(text);
    let mut reports: Vec<Report> = syntax::entries(text)
        .map(|Entry { span, .. }| {
            let line = lines.locate(span.start).line;
            match syntax::parse(text, span) {
                Ok(entailment) => Report::decide(&entailment, line, options),
                Err(diagnostic) => Report::refuse(&diagnostic, &mut lines),
            }
        })
        .collect();
    if reports.is_empty() {
        reports.push(Report::refuse(&Diagnostic::no_entailment(), &mut lines));
    }
    reports
}

impl Report {
    pub(crate) fn refuse(diagnostic: &Diagnostic, lines: &mut Lines) -> Report {
        let position = lines.locate(diagnostic.span.start);
        let verdict = Verdict::Error { message: diagnostic.message.clone(), column: position.column };
        Report { line: position.line, verdict, method: None, micros: 0 }
    }

    pub(crate) fn decide(entailment: &Entailment, line: usize, options: &Options) -> Report {
        let start = now();
        let decide = || entailment::decide(entailment, options.strategy(), &Budget::new(options.timeout));
        let decision = catch_unwind(AssertUnwindSafe(decide)).ok();
        let micros = ((now() - start) * 1e6).round() as u64;
        let method = decision.as_ref().map(|decision| decision.method);
        let verdict = match decision.map(|decision| decision.verdict) {
            Some(entailment::Verdict::Valid) => Verdict::Valid,
            Some(entailment::Verdict::Invalid { state, .. }) => {
                Verdict::Invalid { countermodel: Countermodel::new(&entailment.names, &state) }
            }
            Some(entailment::Verdict::Unknown(reason)) => {
                Verdict::Unknown { reason: describe(&reason, entailment) }
            }
            None => Verdict::Unknown {
                reason: "the checker has a fault that this entailment shows; please report it".into(),
            },
        };
        Report { line, verdict, method, micros }
    }
}

/// Why there is no verdict, as a clause. Formulas stand between backquotes.
pub fn describe(reason: &Reason, entailment: &Entailment) -> String {
    let atom = |place: &Place| {
        let printer = Printer::new(&entailment.names, Style::Ascii).within(200);
        let atom = printer.atom(&entailment.succedents[place.succedent].atoms()[place.atom]);
        match entailment.succedents.len() {
            1 => format!("`{atom}` on the right"),
            _ => format!("`{atom}` in succedent {}", place.succedent + 1),
        }
    };
    match reason {
        Reason::Stopped(stop) => stop.to_string(),
        Reason::SizeCondition(array) => format!(
            "the size of the array {} depends on an existential, so the size condition fails and the translation P \
             proves nothing",
            atom(array)
        ),
        Reason::CellNotSimple(cell) => format!(
            "the cell {} is not simple: its address and all that it holds depend on existentials, and it may lie in \
             an array",
            atom(cell)
        ),
        Reason::Unconfirmed => {
            "the evaluator refused the countermodel that was found; please report this fault".into()
        }
    }
}
