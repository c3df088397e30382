//! From a text to its verdicts, as plain data. The library, the command's JSON and the npm package all give this.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use serde::{Serialize, Serializer};

use crate::answer::{Answer, Decided, Direction};
use crate::budget::{Budget, now};
use crate::entailment::{self, Method, Place, Reason, Strategy, general, induction};
use crate::heap::predicate::{Body, Predicate};
use crate::heap::{Entailment, Names, Sequent, State};
use crate::kernel::general::Refuted;
use crate::kernel::induction::Model;
use crate::syntax::{self, Diagnostic, Lines, Printer, Reading, Style};

const REFUSED: &str = "the kernel refused what the search found; please report this fault";

/// How to decide. Start from [`Options::default`], and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub method: Method,
    /// Whether to apply the frame rule F. The default is to.
    pub frame: bool,
    /// Whether the translation applies the pruning U. The default is to.
    pub prune: bool,
    /// The time limit for each entailment, reading it included: 10 s by default.
    pub timeout: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Options { method: Method::Auto, frame: true, prune: true, timeout: Duration::from_secs(10) }
    }
}

impl Options {
    /// The same, with the time that is left for an entry whose reading began at `start`.
    pub(crate) fn since(&self, start: f64) -> Options {
        let spent = Duration::try_from_secs_f64(now() - start).unwrap_or_default();
        Options { timeout: self.timeout.saturating_sub(spent), ..*self }
    }

    pub(crate) fn strategy(&self) -> Strategy {
        let method = if matches!(self.method, Method::General | Method::Inductive) {
            Method::Auto
        } else {
            self.method
        };
        Strategy { method, frame: self.frame, prune: self.prune }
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
    /// For an invalid equivalence, the direction that the countermodel refutes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Direction>,
    /// The method that was used, never [`Method::Auto`]. After an error there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    /// For a valid one, whether the kernel has confirmed its proof. It has not if the time ran out first, after a
    /// method that is complete for the entailment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub checked: Option<bool>,
    /// How the text was read, wherever its writer could have meant something else.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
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
    /// Each free sequence variable with its elements. These variables are not in the store.
    #[serde(serialize_with = "as_map", skip_serializing_if = "Vec::is_empty")]
    pub sequences: Vec<(String, Vec<String>)>,
    /// Each assertion variable with the text of its instance.
    #[serde(serialize_with = "as_map", skip_serializing_if = "Vec::is_empty")]
    pub assertions: Vec<(String, String)>,
}

/// The cells from `from` to `to`, both included, each of which holds the fields `value`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Run {
    pub from: String,
    pub to: String,
    pub value: Vec<String>,
}

fn as_map<S: Serializer>(pairs: &[(String, impl Serialize)], serializer: S) -> Result<S::Ok, S::Error> {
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
                .filter(|var| !names.is_sequence(*var))
                .map(|var| (names.name(var).to_owned(), state.store.get(var).to_string()))
                .collect(),
            heap: state.heap.iter().map(run).collect(),
            sequences: Vec::new(),
            assertions: Vec::new(),
        }
    }

    pub(crate) fn inductive(
        names: &Names,
        predicates: &[Predicate],
        width: usize,
        model: &Model,
    ) -> Countermodel {
        let sequence = |var| {
            let elements = model.sequences.get(&var).into_iter().flatten();
            (names.name(var).to_owned(), elements.map(ToString::to_string).collect())
        };
        Countermodel {
            sequences: names.free().filter(|var| names.is_sequence(*var)).map(sequence).collect(),
            assertions: instances(predicates, width, model),
            ..Countermodel::new(names, &model.state)
        }
    }

    pub(crate) fn general(sequent: &Sequent, refuted: &Refuted) -> Countermodel {
        let texts =
            refuted.instances().iter().map(|instance| Printer::of(sequent, Style::Ascii).assertion(instance));
        let assertions = sequent.variables.iter().cloned().zip(texts).collect();
        Countermodel { assertions, ..Countermodel::new(&sequent.names, refuted.state()) }
    }
}

/// The name of each assertion variable among the predicates, and the text of what it stands for.
pub fn instances(predicates: &[Predicate], width: usize, model: &Model) -> Vec<(String, String)> {
    let text = |place| match model.assertions.contains(&place) {
        true if width == 1 => "Ex a. a -> _".into(),
        true => format!("Ex a. a -> ({})", vec!["_"; width].join(", ")),
        false => "emp".into(),
    };
    let variables =
        predicates.iter().enumerate().filter(|(_, predicate)| matches!(predicate.body, Body::Unknown));
    variables.map(|(place, predicate)| (predicate.name.clone(), text(place))).collect()
}

/// Decides each entailment of a text, in order. A bad one gets an error, and so does a text without any.
pub fn check(text: &str, options: &Options) -> Vec<Report> {
    let mut lines = Lines::new(text);
    let mut reports: Vec<Report> = syntax::entries(text)
        .map(|entry| {
            let (line, start) = (lines.locate(entry.span.start).line, now());
            match entry.read(text) {
                Ok(reading) => Report::decide(&reading, line, &options.since(start)),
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
    pub(crate) fn new(line: usize, verdict: Verdict) -> Report {
        Report { line, verdict, direction: None, method: None, checked: None, notes: Vec::new(), micros: 0 }
    }

    pub(crate) fn refuse(diagnostic: &Diagnostic, lines: &mut Lines) -> Report {
        let position = lines.locate(diagnostic.span.start);
        Report::new(
            position.line,
            Verdict::Error { message: diagnostic.message.clone(), column: position.column },
        )
    }

    pub(crate) fn decide(reading: &Reading, line: usize, options: &Options) -> Report {
        let report =
            Report::timed(line, || Answer::new(reading, options.strategy(), &Budget::new(options.timeout)));
        Report { notes: notes(reading), ..report }
    }

    pub(crate) fn timed<'a>(line: usize, decide: impl FnOnce() -> Answer<'a>) -> Report {
        let start = now();
        let answer = catch_unwind(AssertUnwindSafe(decide));
        let micros = ((now() - start) * 1e6).round() as u64;
        let fault = "the checker has a fault that this entailment shows; please report it";
        let report = match answer {
            Ok(answer) => Report::of(&answer, line),
            Err(_) => Report::new(line, Verdict::Unknown { reason: fault.into() }),
        };
        Report { micros, ..report }
    }

    pub(crate) fn of(answer: &Answer, line: usize) -> Report {
        let (decided, direction) = answer.decisive();
        let mut verdict = Verdict::of(decided);
        if let (Verdict::Unknown { reason }, Some(direction)) = (&mut verdict, direction) {
            *reason = format!("{}, {reason}", direction_in_words(direction));
        }
        let direction = direction.filter(|_| decided.is_valid() == Some(false));
        Report {
            direction,
            method: Some(decided.method()),
            checked: answer.checked(),
            ..Report::new(line, verdict)
        }
    }
}

impl Verdict {
    fn of(decided: &Decided) -> Verdict {
        match decided {
            Decided::Symbolic(entailment, decision) => match &decision.verdict {
                entailment::Verdict::Valid(_) => Verdict::Valid,
                entailment::Verdict::Invalid(refuted) => {
                    Verdict::Invalid { countermodel: Countermodel::new(&entailment.names, refuted.state()) }
                }
                entailment::Verdict::Unknown(reason) => {
                    Verdict::Unknown { reason: describe(reason, entailment) }
                }
            },
            Decided::General(sequent, verdict) => match verdict {
                general::Verdict::Valid(_) => Verdict::Valid,
                general::Verdict::Invalid(refuted) => {
                    Verdict::Invalid { countermodel: Countermodel::general(sequent, refuted) }
                }
                general::Verdict::Unknown(reason) => {
                    Verdict::Unknown { reason: describe_general(reason, sequent) }
                }
            },
            Decided::Inductive(of, verdict) => {
                Verdict::inductive(&of.names, &of.predicates, of.width, verdict)
            }
            Decided::Mixed(of, verdict) => Verdict::inductive(&of.names, &of.predicates, of.width, verdict),
        }
    }

    fn inductive<Proved>(
        names: &Names,
        predicates: &[Predicate],
        width: usize,
        verdict: &induction::Verdict<Proved>,
    ) -> Verdict {
        match verdict {
            induction::Verdict::Valid(_) => Verdict::Valid,
            induction::Verdict::Invalid(refuted) => Verdict::Invalid {
                countermodel: Countermodel::inductive(names, predicates, width, refuted.model()),
            },
            induction::Verdict::Unknown(reason) => Verdict::Unknown { reason: describe_inductive(*reason) },
        }
    }
}

pub fn notes(reading: &Reading) -> Vec<String> {
    reading.notes.iter().map(|note| note.message.clone()).collect()
}

pub fn direction_in_words(direction: Direction) -> &'static str {
    match direction {
        Direction::LeftToRight => "from left to right",
        Direction::RightToLeft => "from right to left",
    }
}

/// As [`describe`], for predicates.
pub fn describe_inductive(reason: induction::Reason) -> String {
    match reason {
        induction::Reason::Stopped(stop) => stop.to_string(),
        induction::Reason::NotFound => {
            "no procedure is complete for these predicates, and neither a proof by induction nor a small \
             countermodel was found".into()
        }
        induction::Reason::Connectives => {
            "no procedure is complete for predicates under these connectives, and neither a proof nor a small \
             countermodel was found".into()
        }
        induction::Reason::Fault => REFUSED.into(),
    }
}

/// As [`describe`], for what is not a symbolic heap.
pub fn describe_general(reason: &general::Reason, sequent: &Sequent) -> String {
    match reason {
        general::Reason::Stopped(stop) => stop.to_string(),
        general::Reason::BoundAddress(atom) => format!(
            "a bound variable is in an address of `{}`, on a heap whose cells are not all listed; no procedure is complete \
             for that, and neither a proof nor a small countermodel was found",
            Printer::of(sequent, Style::Ascii).within(200).atom(atom)
        ),
        general::Reason::Law => {
            "no procedure is complete for assertion variables, and neither a proof for all instances nor \
                                 a small instance that fails was found"
                .into()
        }
        general::Reason::Fault => REFUSED.into(),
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
        Reason::Unproved => "the kernel refused the proof that was found; please report this fault".into(),
        Reason::Unconfirmed => {
            "the evaluator refused the countermodel that was found; please report this fault".into()
        }
    }
}
