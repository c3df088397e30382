//! The names that a quantifier binds. Papers run them together, as in `∃y₁y₂(…)`.

use std::collections::HashMap;

use super::{Lowered, Lowering};
use crate::syntax::letters::letters;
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
            match letters(text, name).filter(|parts| !is_used(name) && parts.iter().all(is_used)) {
                None => names.push(name.clone()),
                Some(_) if binder.far => {
                    let message = format!(
                        "{} is one name, which is never used; put commas between the variables",
                        self.quote(name)
                    );
                    return Err(Diagnostic::new(name, message));
                }
                Some(parts) => names.extend(parts),
            }
        }
        Ok(names)
    }
}
