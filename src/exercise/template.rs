//! A text with holes, and what goes into them.
//!
//! Invariant: an answer is put in between brackets that it cannot close, so it stays one term or formula and cannot
//! rewrite what surrounds it.

use std::ops::Range;

use serde::Deserialize;
use tsify::Tsify;

use crate::syntax::Clean;

#[derive(Deserialize, Tsify)]
pub struct Filling {
    /// One for each hole, in order.
    pub answers: Vec<String>,
    /// An assertion, each state of which the filled left side or precondition must keep.
    #[tsify(optional)]
    pub allows: Option<String>,
    /// An assertion that the filled right side or postcondition must entail.
    #[tsify(optional)]
    pub entails: Option<String>,
    /// Whether each answer has to be a pure formula.
    #[serde(default)]
    #[tsify(optional)]
    pub pure: bool,
}

pub struct Filled {
    pub text: String,
    /// Where each answer stands, with its brackets.
    pub answers: Vec<Range<usize>>,
}

/// The text without comments, and with each symbol in a spelling of the grammar.
pub fn cleaned(text: &str) -> String {
    Clean::new(text, 0..text.len()).text
}

/// The turnstile of a cleaned entailment or equivalence.
pub fn turnstile(text: &str) -> Option<Range<usize>> {
    const SPELLINGS: [&str; 9] = ["-||-", "⊣⊢", "⊣ ⊢", "⟛", "|--", "|-", "|=", "⊢", "⊨"];
    text.char_indices().filter(|(at, _)| !text[*at..].starts_with("|->")).find_map(|(at, _)| {
        SPELLINGS.iter().find(|it| text[at..].starts_with(**it)).map(|spelling| at..at + spelling.len())
    })
}

/// Why a cleaned answer cannot stand between brackets.
fn flaw(answer: &str) -> Option<&'static str> {
    let mut open = Vec::new();
    let is_nested = answer.chars().all(|sign| match sign {
        '(' | '[' | '⌜' => {
            open.push(sign);
            true
        }
        ')' | ']' | '⌝' => {
            matches!((open.pop(), sign), (Some('('), ')') | (Some('['), ']') | (Some('⌜'), '⌝'))
        }
        _ => true,
    });
    if answer.trim().is_empty() {
        Some("Fill in every hole first.")
    } else if !is_nested || !open.is_empty() {
        Some("The brackets in your answer do not match.")
    } else if answer.contains(['{', '}']) {
        Some("Write your answer without braces.")
    } else if [";", "//", "/*", "*/"].iter().any(|it| answer.contains(it)) || turnstile(answer).is_some() {
        Some("A hole takes one term or formula, and not an entailment.")
    } else if cleaned(answer).trim() != answer.trim() {
        Some("Your answer has a backslash that starts no known command.")
    } else {
        None
    }
}

/// Puts an answer in place of each `?`, or says why the answers do not fit. A `?v` is no hole.
pub fn filled(template: &str, answers: &[String]) -> Result<Filled, String> {
    let is_hole = |at: &usize| !template[at + 1..].starts_with(char::is_alphabetic);
    let holes: Vec<usize> = template.match_indices('?').map(|(at, _)| at).filter(is_hole).collect();
    if holes.len() != answers.len() {
        let (holes, given) = (holes.len(), answers.len());
        return Err(format!("It takes {holes} answers, one for each `?`, and not {given}."));
    }
    let (mut whole, mut done) = (Filled { text: String::new(), answers: Vec::new() }, 0);
    for (hole, answer) in holes.into_iter().zip(answers) {
        let answer = cleaned(answer).trim_end().trim_end_matches(';').replace('\n', " ");
        if let Some(flaw) = flaw(&answer) {
            return Err(flaw.into());
        }
        whole.text += &template[done..hole];
        let start = whole.text.len();
        whole.text += &format!("({} )", answer.trim());
        whole.answers.push(start..whole.text.len());
        done = hole + 1;
    }
    whole.text += &template[done..];
    Ok(whole)
}
