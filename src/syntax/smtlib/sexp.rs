//! A text as S-expressions, each with its place.

use pest::Parser;

use crate::syntax::limits::MOST_DEPTH;
use crate::syntax::{Diagnostic, Span, quoted};

/// Of one script.
pub const MOST_BYTES: usize = 4 << 20;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/smtlib/grammar.pest"]
struct Tokens;

pub enum Shape<'a> {
    /// Also a keyword. The bars of a quoted one are gone.
    Symbol(&'a str),
    Numeral(&'a str),
    /// A string, a decimal, or a bit vector.
    Literal,
    List(Vec<Sexp<'a>>),
}

pub struct Sexp<'a> {
    pub shape: Shape<'a>,
    pub span: Span,
}

impl<'a> Sexp<'a> {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&self.span, message)
    }

    pub fn is(&self, word: &str) -> bool {
        matches!(self.shape, Shape::Symbol(symbol) if symbol == word)
    }

    pub fn symbol(&self) -> Result<&'a str, Diagnostic> {
        match self.shape {
            Shape::Symbol(symbol) => Ok(symbol),
            _ => Err(self.error("a name is wanted here")),
        }
    }

    pub fn list(&self) -> Result<&[Sexp<'a>], Diagnostic> {
        match &self.shape {
            Shape::List(items) => Ok(items),
            _ => Err(self.error("a list in brackets is wanted here")),
        }
    }

    /// The items of a list of this length, which looks like `example`.
    pub fn items<const N: usize>(&self, example: &str) -> Result<&[Sexp<'a>; N], Diagnostic> {
        let items = self.list().ok().and_then(|items| items.try_into().ok());
        items.ok_or_else(|| self.error(format!("this should look like `{example}`")))
    }
}

pub fn parse(text: &str) -> Result<Vec<Sexp<'_>>, Diagnostic> {
    if text.len() > MOST_BYTES {
        let message = format!("the script is past the limit of {} MiB", MOST_BYTES >> 20);
        return Err(Diagnostic::new(&(0..0), message));
    }
    let tokens =
        Tokens::parse(Rule::script, text).map_err(|_| Diagnostic::new(&(0..0), "this is not SMT-LIB"))?;
    let (mut items, mut enclosing) = (Vec::new(), Vec::new());
    for token in tokens {
        let (word, mut span) = (token.as_str(), token.as_span().start()..token.as_span().end());
        let refuse = |message: String| Err(Diagnostic::new(&span, message));
        let shape = match token.as_rule() {
            Rule::open if enclosing.len() == MOST_DEPTH => {
                return refuse(format!("brackets are nested past the limit of {MOST_DEPTH}"));
            }
            Rule::open => {
                enclosing.push((span.start, std::mem::take(&mut items)));
                continue;
            }
            Rule::close => {
                let Some((start, outer)) = enclosing.pop() else {
                    return refuse("this `)` closes nothing".into());
                };
                span.start = start;
                Shape::List(std::mem::replace(&mut items, outer))
            }
            Rule::word if word.bytes().all(|byte| byte.is_ascii_digit()) => Shape::Numeral(word),
            Rule::word if !word.starts_with(|first: char| first.is_ascii_digit() || first == '#') => {
                Shape::Symbol(word)
            }
            Rule::word | Rule::string => Shape::Literal,
            Rule::quoted => Shape::Symbol(&word[1..word.len() - 1]),
            Rule::stray if matches!(word, "|" | "\"") => {
                return refuse(format!("this `{word}` is never closed"));
            }
            Rule::stray => return refuse(format!("{} is no character of SMT-LIB", quoted(word))),
            _ => continue,
        };
        items.push(Sexp { shape, span });
    }
    match enclosing.first() {
        Some((start, _)) => Err(Diagnostic::new(&(*start..start + 1), "this `(` is never closed")),
        None => Ok(items),
    }
}
