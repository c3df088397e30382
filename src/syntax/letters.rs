//! A bound name that is never used can be read as its letters, as in `∃xy(x ↦ y)`. Reading and printing share the cut.

use std::collections::HashSet;

use super::diagnostic::Span;
use super::text::clean::{Folded, MARKUP};

/// The name cut before each letter, if that gives several names and none of them twice.
pub fn letters(text: &str, name: &Span) -> Option<Vec<Span>> {
    let later = text[name.clone()].char_indices().skip(1).filter(|(_, char)| char.is_alphabetic());
    let cuts: Vec<usize> =
        [name.start].into_iter().chain(later.map(|(at, _)| name.start + at)).chain([name.end]).collect();
    let parts: Vec<Span> = cuts.windows(2).map(|ends| ends[0]..ends[1]).collect();
    let mut seen = HashSet::new();
    (parts.len() > 1 && parts.iter().all(|part| seen.insert(&text[part.clone()]))).then_some(parts)
}

/// The printed names of an entailment, as the parser will read them.
pub struct ReadNames {
    all: HashSet<String>,
    /// A name that is none of these, and cannot be cut.
    pub spare: String,
}

impl ReadNames {
    pub fn new(printed: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let all: HashSet<String> = printed.map(|name| read(name.as_ref())).collect();
        let spare = (0..=all.len()).map(|number| format!("_{number}")).find(|name| !all.contains(name));
        ReadNames { spare: spare.unwrap_or_default(), all }
    }

    /// Whether this name is several of the others in a row.
    pub fn is_compound(&self, printed: &str) -> bool {
        let name = read(printed);
        let parts = letters(&name, &(0..name.len()));
        parts.is_some_and(|parts| parts.into_iter().all(|part| self.all.contains(&name[part])))
    }
}

fn read(name: &str) -> String {
    let chars = Folded::new(name, 0..name.len()).map(|(char, _)| char);
    chars.filter(|char| ![MARKUP, ' '].contains(char)).collect()
}
