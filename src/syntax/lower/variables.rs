//! The variable that a name, a `?v` or a `_` stands for.

use super::state::{Lowered, Lowering, Sequel};
use crate::heap::Origin;
use crate::presburger::Var;
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::expression::tree::{Expr, Kind};

impl Lowering<'_> {
    pub(super) fn variable(&mut self, expr: &Expr) -> Lowered<Var> {
        match expr.kind {
            Kind::Name => self.name(&expr.span),
            Kind::Pattern => self.pattern(&expr.span),
            _ => self.blank(&expr.span),
        }
    }

    /// The complaint about a free name in a definition.
    pub(super) fn no_parameter(&self, span: &Span) -> Diagnostic {
        let advice = match self.cut_off.contains_key(self.text(span)) {
            true => "the scope of its quantifier has ended, so repeat that in this case",
            false => "a definition has no other free names, so add it to the parameters or bind it with `Ex`",
        };
        Diagnostic::new(span, format!("{} is not a parameter; {advice}", self.quote(span)))
    }

    fn name(&mut self, span: &Span) -> Lowered<Var> {
        let (name, shown) = (self.text(span), self.shown(span));
        if self.vocabulary.scope.bound(name).is_none() {
            if self.vocabulary.is_closed && !self.vocabulary.scope.is_free(name) {
                return Err(self.no_parameter(span));
            }
            if self.vocabulary.ended.contains(name) && !self.vocabulary.scope.is_free(name) {
                let message = format!(
                    "the `?` before {} reaches only over the `*`s and `&`s around it; bind the name with `Ex` instead",
                    self.quote(span)
                );
                return Err(Diagnostic::new(span, message));
            }
            match self.cut_off.get(name) {
                Some(true) => {
                    let message = format!(
                        "an or has ended the scope of the `All` that binds {}; put brackets around the quantifier \
                         and all that it covers",
                        self.quote(span)
                    );
                    return Err(Diagnostic::new(span, message));
                }
                Some(false) => self.note(span, |name| {
                    format!(
                        "This `{name}` is free, since the scope of the quantifier that binds `{name}` has ended before \
                         it. To bind it too, write `(Ex {name}. …)` or `(All {name}. …)` around all that is meant."
                    )
                }),
                None => {}
            }
        }
        Ok(self.vocabulary.scope.find(name, shown))
    }

    /// `?v`, which the innermost frame binds where it first stands.
    fn pattern(&mut self, whole: &Span) -> Lowered<Var> {
        let span = whole.start + 1..whole.end;
        let (name, shown, depth) = (self.text(&span), self.shown(&span), self.frames.len() - 1);
        if self.vocabulary.scope.bound(name).is_some()
            || (self.sequel.is_some() && self.shared.contains(name))
        {
            return Ok(self.vocabulary.scope.find(name, shown));
        }
        // An existential at the top of an antecedent means what a free variable does.
        let is_shared = match self.sequel.as_ref().filter(|_| depth == 1) {
            Some(Sequel::Succedent(succedent)) => self.uses.within(name, succedent),
            Some(Sequel::Program) => true,
            None => false,
        };
        let start = if is_shared { 0 } else { self.frames[depth].start };
        if self.uses.within(name, &(start..whole.start)) {
            let message =
                format!("{} has stood before this; the `?` belongs where it first stands", self.quote(&span));
            return Err(Diagnostic::new(whole, message));
        }
        if is_shared {
            self.shared.insert(name);
            let is_named_again = matches!(&self.sequel, Some(Sequel::Succedent(right)) if self.text(right).contains(self.text(whole)));
            self.note(&span, |name| match is_named_again {
                true => format!("`?{name}` on the right names a new `{name}`. For the one on the left, leave that `?` out."),
                false => format!("The `{name}` that `?{name}` names is the same on the right. To bind it on the left alone, write `Ex {name}.`"),
            });
            return Ok(self.vocabulary.scope.find(name, shown));
        }
        Ok(self.bind(&span))
    }

    /// A new variable of the innermost frame, with the name at `span`.
    pub(super) fn bind(&mut self, span: &Span) -> Var {
        let (name, shown, depth) = (self.text(span), self.shown(span), self.frames.len() - 1);
        let var = self.vocabulary.scope.bind(name, shown);
        self.frames[depth].vars.push(var);
        self.frames[depth].names.push(name);
        self.depths.insert(var, depth);
        var
    }

    fn blank(&mut self, span: &Span) -> Lowered<Var> {
        let Some(blanks) = &mut self.blanks else {
            let message = format!(
                "{} can stand only in a cell, an array or a call, and not beside `/` or `%`; here name the value, as in \
                 `Ex v. v < 3`",
                self.quote(span)
            );
            return Err(Diagnostic::new(span, message));
        };
        let var = self.vocabulary.scope.add("_", Origin::Anonymous);
        blanks.push(var);
        Ok(var)
    }
}
