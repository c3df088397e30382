//! The names that a quantifier binds. Papers run them together, as in `∃y₁y₂(…)`.

use std::collections::{HashMap, HashSet};

use super::{Lowered, Lowering};
use crate::syntax::tree::{Binder, Expr, Kind};
use crate::syntax::{Diagnostic, Span};

/// For each name, where the terms use it, in order.
pub type Uses<'a> = HashMap<&'a str, Vec<usize>>;

fn collect<'a>(text: &'a str, expr: &Expr, uses: &mut Uses<'a>) {
    if matches!(expr.kind, Kind::Name) {
        uses.entry(&text[expr.span.clone()]).or_default().push(expr.span.start);
    }
    expr.kind.operands().iter().for_each(|operand| collect(text, operand, uses));
}

/// The name cut before each letter.
fn letters(text: &str, name: &Span) -> Vec<Span> {
    let later = text[name.clone()].char_indices().skip(1).filter(|(_, char)| char.is_alphabetic());
    let cuts: Vec<usize> =
        [name.start].into_iter().chain(later.map(|(at, _)| name.start + at)).chain([name.end]).collect();
    cuts.windows(2).map(|ends| ends[0]..ends[1]).collect()
}

impl Lowering<'_> {
    /// A name that the body never uses, while it uses each of its letters, stands for those.
    pub(super) fn bound_names(&self, binder: &Binder, body: &Span) -> Lowered<Vec<Span>> {
        let text = &self.clean.text;
        let is_used = |name: &Span| {
            let uses = self.uses.get_or_init(|| {
                let mut uses = Uses::new();
                collect(text, self.whole, &mut uses);
                uses
            });
            let places = uses.get(&text[name.clone()]).map_or(&[][..], Vec::as_slice);
            places.get(places.partition_point(|at| *at < body.start)).is_some_and(|at| *at < body.end)
        };
        let mut names = Vec::new();
        for name in &binder.variables {
            let (parts, mut seen) = (letters(text, name), HashSet::new());
            let is_part = |part: &Span| is_used(part) && seen.insert(&text[part.clone()]);
            if parts.len() == 1 || is_used(name) || !parts.iter().all(is_part) {
                names.push(name.clone());
            } else if binder.far {
                let message = format!(
                    "{} is one name, which is never used; put commas between the variables",
                    self.quote(name)
                );
                return Err(Diagnostic::new(name, message));
            } else {
                names.extend(parts);
            }
        }
        Ok(names)
    }
}
