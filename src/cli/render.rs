//! Answers as text for a terminal, and as JSON.
//!
//! Invariant: no control character of a file or of its name reaches the terminal.

use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde::Serialize;

use super::inputs::Job;
use super::tally::{BAD_INPUT, Status};
use crate::report::direction_in_words;
use crate::syntax::Diagnostic;
use crate::{Countermodel, Method, Report, Verdict};

/// How many characters of its line are shown on either side of an error.
const REACH: usize = 60;

pub struct Answer {
    pub status: Status,
    pub stdout: String,
    pub stderr: String,
}

fn is_coloured(stream: impl IsTerminal) -> bool {
    let var = |name| std::env::var_os(name).unwrap_or_default();
    stream.is_terminal() && var("NO_COLOR").is_empty() && var("TERM") != "dumb"
}

static COLOURED_OUT: LazyLock<bool> = LazyLock::new(|| is_coloured(io::stdout()));
static COLOURED_ERR: LazyLock<bool> = LazyLock::new(|| is_coloured(io::stderr()));

/// Whether a character could move the cursor, or reorder or break the line.
fn is_active(char: char) -> bool {
    char.is_control() || matches!(char, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The text on one line, with nothing in it that a terminal would act on.
pub fn inert(text: &str) -> String {
    let shown = |char| match char {
        '\t' => ' ',
        _ if is_active(char) => char::REPLACEMENT_CHARACTER,
        _ => char,
    };
    text.chars().map(shown).collect()
}

/// `file:line`.
pub fn place(job: &Job) -> String {
    format!("{}:{}", inert(&job.source.name), job.position.line)
}

/// One line: the fields of `answer`, after `file`.
pub fn json(job: &Job, answer: &impl Serialize, expected: Option<bool>) -> String {
    #[derive(Serialize)]
    struct Line<'a, T> {
        file: &'a str,
        #[serde(flatten)]
        answer: &'a T,
        #[serde(skip_serializing_if = "Option::is_none")]
        expected: Option<&'static str>,
    }
    let expected = expected.map(|valid| Status::expected(valid).word());
    let line = serde_json::to_string(&Line { file: &job.source.name, answer, expected });
    let mut escaped = String::new();
    for char in line.expect("an answer is plain data").chars() {
        let _ = if is_active(char) {
            write!(escaped, "\\u{:04x}", u32::from(char))
        } else {
            escaped.write_char(char)
        };
    }
    escaped + "\n"
}

/// The first line of an answer, without its end: the place, the verdict, and whether that is a surprise.
pub fn heading(job: &Job, status: Status, expected: Option<bool>) -> String {
    let colour = match status {
        Status::Valid => AnsiColor::Green,
        Status::Unknown => AnsiColor::Yellow,
        Status::Invalid | Status::Error => AnsiColor::Red,
    };
    let style = if *COLOURED_OUT { colour.on_default().bold() } else { Style::new() };
    let heading = format!("{}: {style}{}{style:#}", place(job), status.word());
    match expected.map(Status::expected).filter(|expected| *expected != status) {
        Some(expected) => format!("{heading}, but {} was expected", expected.word()),
        None => heading,
    }
}

pub fn duration(micros: u64) -> String {
    match micros {
        0..1_000 => format!("{micros} µs"),
        1_000..1_000_000 => format!("{:.1} ms", micros as f64 / 1e3),
        _ => format!("{:.1} s", micros as f64 / 1e6),
    }
}

/// The time taken, and whether a proof has gone unchecked.
pub fn effort(report: &Report) -> String {
    duration(report.micros) + if report.checked == Some(false) { ", not checked by the kernel" } else { "" }
}

pub fn report(job: &Job, report: &Report, expected: Option<bool>) -> String {
    let method = match report.method {
        Some(Method::Translation) => "translation",
        Some(Method::General) => "general method",
        Some(Method::Inductive) => "inductive method",
        _ => "direct method",
    };
    let direction =
        report.direction.map_or(String::new(), |way| format!("  it fails {}\n", direction_in_words(way)));
    let detail = match &report.verdict {
        Verdict::Invalid { countermodel } => state(countermodel),
        Verdict::Unknown { reason } => format!("  {reason}\n"),
        _ => String::new(),
    };
    format!(
        "{} ({method}, {})\n{direction}{detail}{}",
        heading(job, Status::of(&report.verdict), expected),
        effort(report),
        notes(&report.notes)
    )
}

pub fn notes(notes: &[String]) -> String {
    notes.iter().map(|note| format!("  note: {}\n", inert(note))).collect()
}

/// Indented lines: the instances of any assertion variables, the store and the heap.
pub fn state(state: &Countermodel) -> String {
    let listed = |items: Vec<String>| if items.is_empty() { "empty".into() } else { items.join(", ") };
    let store = state.store.iter().map(|(name, value)| format!("{name} = {value}"));
    let store =
        store.chain(state.sequences.iter().map(|(name, all)| format!("{name} = [{}]", all.join(", "))));
    let heap = state.heap.iter().map(|run| {
        let value =
            if run.value.len() == 1 { run.value[0].clone() } else { format!("({})", run.value.join(", ")) };
        if run.from == run.to {
            format!("{} -> {value}", run.from)
        } else {
            format!("{}..{} -> {value}", run.from, run.to)
        }
    });
    let instances: String =
        state.assertions.iter().map(|(name, text)| format!("  with {name} := {text}\n")).collect();
    format!("{instances}  store: {}\n  heap:  {}\n", listed(store.collect()), listed(heap.collect()))
}

/// The answer to bad input.
pub fn refusal(job: &Job, diagnostic: &Diagnostic, as_json: bool) -> Answer {
    let (stdout, stderr) = if as_json {
        (json(job, &Report::refuse(diagnostic, &mut job.lines()), None), String::new())
    } else {
        (String::new(), underlined(job, diagnostic))
    };
    Answer { status: Status::Error, stdout, stderr }
}

fn underlined(job: &Job, Diagnostic { message, span }: &Diagnostic) -> String {
    let (name, text) = (inert(&job.source.name), &job.source.text);
    let title = |place: String| Level::ERROR.primary_title(format!("{place}: {}", inert(message)));
    let group = if job.entry.is_err() {
        Group::with_title(title(name))
    } else {
        let mut lines = job.lines();
        let (position, line) = (lines.locate(span.start), lines.around(span.start, REACH));
        let end = span.end.min(line.end);
        let [before, marked, after] =
            [line.start..span.start, span.start..end, end..line.end].map(|part| inert(&text[part]));
        let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
        let snippet = Snippet::source(before + &marked + &after).line_start(position.line).annotation(mark);
        title(format!("{name}:{}:{}", position.line, position.column)).element(snippet)
    };
    let renderer = if *COLOURED_ERR { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}

/// The exit status after output has failed. A reader that has seen enough is no fault, and gets no message.
pub fn output_failed(error: &io::Error, status: u8) -> u8 {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return status;
    }
    let _ = writeln!(io::stderr(), "error: the output cannot be written: {error}");
    BAD_INPUT
}
