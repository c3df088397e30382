//! Finds and reads what the command is given, and cuts it into jobs.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::arguments::Inputs;
use crate::syntax::{self, Diagnostic, Entry, Lines, Position, program};

/// A file is read whole, so its size has a bound.
const MOST_FILE_BYTES: u64 = 256 << 20;

/// What a command reads.
pub struct Language {
    /// Of the files that are taken from a folder.
    pub extension: &'static str,
    pub entries: fn(&Source) -> Box<dyn Iterator<Item = Entry> + '_>,
    /// The complaint about a text without entries.
    pub empty: fn() -> Diagnostic,
}

pub const ENTAILMENTS: Language = Language {
    extension: "sli",
    entries: |source| Box::new(syntax::entries(&source.text)),
    empty: Diagnostic::no_entailment,
};

pub struct Source {
    /// The path as it was given, `-` for standard input, or `-e`.
    pub name: String,
    pub text: String,
    programs: OnceLock<program::File>,
}

impl Source {
    /// Its definitions and procedures, if it is read as programs.
    pub fn programs(&self) -> &program::File {
        self.programs.get_or_init(|| program::File::new(&self.text))
    }
}

/// One entry of a source, or the reason that a source has none.
pub struct Job {
    pub source: Arc<Source>,
    pub entry: Result<Entry, Diagnostic>,
    /// Of the start of the entry.
    pub position: Position,
    /// How many of the inputs are done once this job is.
    pub progress: f64,
}

impl Job {
    /// Finds positions from the start of the entry on.
    pub fn lines(&self) -> Lines<'_> {
        Lines::resume(
            &self.source.text,
            self.entry.as_ref().map_or(0, |entry| entry.span.start),
            self.position,
        )
    }

    /// What `parse` makes of the entry.
    pub fn parse<T>(&self, parse: fn(&str, syntax::Span) -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        parse(&self.source.text, self.entry.clone()?.span)
    }

    /// What `read` makes of the entry, with the definitions of its file.
    pub fn read<T>(&self, read: fn(&Entry, &str) -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        read(self.entry.as_ref().map_err(Clone::clone)?, &self.source.text)
    }

    pub fn expected(&self) -> Option<bool> {
        self.entry.as_ref().ok()?.expected
    }
}

pub enum Input {
    Text(String),
    Stdin,
    File(PathBuf),
    Unreadable(PathBuf, String),
}

/// The inputs in order, with each folder replaced by its files.
pub fn gather(given: &Inputs, language: &Language) -> Vec<Input> {
    let mut inputs = Vec::new();
    let mut texts = given.texts.iter().zip(&given.paths_before).peekable();
    for (place, path) in given.paths.iter().enumerate() {
        while let Some((text, _)) = texts.next_if(|(_, before)| **before == place) {
            inputs.push(Input::Text(text.clone()));
        }
        let before = inputs.len();
        if path.as_os_str() == "-" {
            inputs.push(Input::Stdin);
        } else if path.is_dir() {
            search(path, language.extension, &mut inputs);
        } else {
            inputs.push(Input::File(path.clone()));
        }
        if inputs.len() == before {
            inputs.push(Input::Unreadable(
                path.clone(),
                format!("this folder holds no .{} file", language.extension),
            ));
        }
    }
    inputs.extend(texts.map(|(text, _)| Input::Text(text.clone())));
    if inputs.is_empty() {
        let usage = || {
            Input::Unreadable(
                "-".into(),
                "there is no input; name a file or a folder, or give `-e TEXT`".into(),
            )
        };
        inputs.push(if io::stdin().is_terminal() { usage() } else { Input::Stdin });
    }
    inputs
}

fn search(folder: &Path, extension: &str, inputs: &mut Vec<Input>) {
    let is_hidden = |entry: &walkdir::DirEntry| {
        entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name();
    for entry in walk.into_iter().filter_entry(|entry| !is_hidden(entry)) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                if entry.path().extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
                    inputs.push(Input::File(entry.into_path()));
                }
            }
            Ok(_) => {}
            // A link back to a folder above holds nothing new.
            Err(error) => inputs.extend(error.io_error().map(|cause| {
                Input::Unreadable(error.path().unwrap_or(folder).to_owned(), unreadable(cause))
            })),
        }
    }
}

fn unreadable(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        _ => format!("it cannot be read: {error}"),
    }
}

fn read(from: io::Result<impl Read>) -> Result<String, String> {
    let mut bytes = Vec::new();
    from.and_then(|from| from.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| unreadable(&error))?;
    if bytes.len() as u64 > MOST_FILE_BYTES {
        return Err("it is past the limit of 256 MiB for one file".into());
    }
    syntax::decode(&bytes)
}

/// Reads the inputs one by one, and hands over their jobs in order.
pub fn for_each_job(inputs: Vec<Input>, language: &Language, mut take: impl FnMut(Job) -> ControlFlow<()>) {
    let _ = inputs.into_iter().enumerate().try_for_each(|(index, input)| {
        let (name, text) = match input {
            Input::Text(text) => ("-e".into(), Ok(text)),
            Input::Stdin => ("-".into(), read(Ok(io::stdin()))),
            Input::File(path) => (path.display().to_string(), read(File::open(&path))),
            Input::Unreadable(path, why) => (path.display().to_string(), Err(why)),
        };
        let refusal = text.as_ref().map_or_else(|why| Diagnostic::new(&(0..0), why), |_| (language.empty)());
        let source = Arc::new(Source { name, text: text.unwrap_or_default(), programs: OnceLock::new() });
        let mut lines = Lines::new(&source.text);
        let mut entries = (language.entries)(&source).peekable();
        let job = |entry, position, share| Job {
            source: source.clone(),
            entry,
            position,
            progress: index as f64 + share,
        };
        if entries.peek().is_none() {
            return take(job(Err(refusal), lines.locate(0), 1.0));
        }
        entries.try_for_each(|entry| {
            let (position, share) =
                (lines.locate(entry.span.start), entry.span.end as f64 / source.text.len() as f64);
            take(job(Ok(entry), position, share))
        })
    });
}
