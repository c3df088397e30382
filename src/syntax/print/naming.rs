//! The name that each variable is printed by.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::heap::predicate::{Body, Predicate};
use crate::heap::{Names, Origin};
use crate::presburger::Var;
use crate::syntax::letters::ReadNames;
use crate::syntax::text::latex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// ASCII symbols. Names stay as they are.
    Ascii,
    Unicode,
    /// For math mode, with no package.
    Latex,
}

pub struct Naming<'a> {
    pub names: &'a Names,
    pub style: Style,
    /// Whether a cell with several fields stands for a record.
    pub has_records: bool,
    assertions: &'a [String],
    pub predicates: &'a [Predicate],
    /// Those of `names`, and then those of `assertions`.
    latex_names: Vec<String>,
    /// A variable that a procedure made is this and a number.
    fresh_stem: String,
    read_names: OnceCell<ReadNames>,
}

impl<'a> Naming<'a> {
    pub fn new(names: &'a Names, assertions: &'a [String], style: Style) -> Self {
        let all = || {
            (0..names.count()).map(|var| names.name(Var(var))).chain(assertions.iter().map(String::as_str))
        };
        let is_numbered = |name: &&str| name.ends_with(|char: char| char.is_numeric());
        let stems =
            all().filter(is_numbered).map(|name| name.bytes().take_while(|byte| *byte == b'z').count());
        let taken: Vec<usize> = stems.filter(|length| *length > 0).collect();
        let length = (1..).find(|length| !taken.contains(length)).unwrap_or(1);
        let latex_names = if style == Style::Latex { latex::spell_names(all()) } else { Vec::new() };
        let fresh_stem = "z".repeat(length);
        Naming {
            names,
            style,
            has_records: false,
            assertions,
            predicates: &[],
            latex_names,
            fresh_stem,
            read_names: OnceCell::new(),
        }
    }

    /// Whether it was written `_`.
    pub fn is_blank(&self, var: Var) -> bool {
        var.0 < self.names.count() && self.names.origin(var) == Origin::Anonymous
    }

    /// The name and the body of a predicate.
    pub fn predicate(&self, index: usize) -> (String, Option<&'a Body>) {
        let Some(Predicate { name, body, .. }) = self.predicates.get(index) else {
            return (format!("p{index}"), None);
        };
        (if self.style == Style::Latex { latex::spell(name) } else { name.clone() }, Some(body))
    }

    /// The name of an assertion variable.
    pub fn assertion(&self, index: usize) -> String {
        let spelled = self.latex_names.get(self.names.count() as usize + index);
        spelled.or(self.assertions.get(index)).cloned().unwrap_or_else(|| format!("P{index}"))
    }

    pub fn name_of(&self, var: Var) -> Cow<'_, str> {
        let Some(number) = (var.0 + 1).checked_sub(self.names.count()).filter(|number| *number > 0) else {
            let spelled = self.latex_names.get(var.index());
            return spelled.map_or(self.names.name(var), String::as_str).into();
        };
        let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
        let name =
            || self.fresh_stem.clone() + &number.to_string().chars().filter_map(lowered).collect::<String>();
        match self.style {
            Style::Ascii => format!("{}{number}", self.fresh_stem).into(),
            Style::Unicode => name().into(),
            Style::Latex => latex::spell(&name()).into(),
        }
    }

    /// The name for a bound variable that is never used. The parser refuses `Ex xy. x -> y`, so `xy` gives way.
    pub fn unused_name(&self, var: Var) -> Cow<'_, str> {
        let assertions = (0..self.assertions.len()).map(|index| self.assertion(index).into());
        let all =
            || ReadNames::new((0..self.names.count()).map(|var| self.name_of(Var(var))).chain(assertions));
        let (name, read) = (self.name_of(var), self.read_names.get_or_init(all));
        match self.style {
            _ if !read.is_compound(&name) => name,
            Style::Latex => latex::spell(&read.spare).into(),
            _ => read.spare.as_str().into(),
        }
    }
}
