//! Opening and closing scopes, and the names that a quantifier binds. Papers run those together, as in `∃y₁y₂(…)`.

use super::state::{Frame, Lowered, Lowering};
use crate::heap::{Assertion, Pure};
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::expression::tree::{Binder, Reach};
use crate::syntax::letters::letters;

impl Lowering<'_> {
    /// A name that the body never uses, while it uses each of its letters, stands for those.
    pub(super) fn bound_names(&self, binder: &Binder, body: &Span) -> Lowered<Vec<Span>> {
        let is_used = |name: &Span| self.uses.within(self.text(name), body);
        let mut names = Vec::new();
        for name in &binder.variables {
            match letters(&self.clean.text, name).filter(|parts| !is_used(name) && parts.iter().all(is_used))
            {
                None => names.push(name.clone()),
                Some(_) if binder.reach != Reach::Operand => {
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

    pub(super) fn open(&mut self, span: &Span) {
        self.frames.push(Frame { start: span.start, ..Frame::default() });
    }

    /// Ends the innermost frame, and binds its variables and quotients in `body`.
    pub(super) fn close(&mut self, universal: bool, body: Assertion) -> Assertion {
        let Frame { mut vars, names, quotients, bounds, .. } = self.frames.pop().expect("a frame is open");
        names.iter().for_each(|name| self.vocabulary.scope.unbind(name));
        vars.extend(quotients);
        let bounds = (!bounds.is_empty()).then(|| Pure::And(bounds));
        match body {
            body if vars.is_empty() => body,
            Assertion::Pure(body) => {
                let body = Box::new(match bounds {
                    None => body,
                    Some(bounds) if universal => Pure::Implies(Box::new(bounds), Box::new(body)),
                    Some(bounds) => Pure::And(vec![bounds, body]),
                });
                Assertion::Pure(if universal { Pure::Forall(vars, body) } else { Pure::Exists(vars, body) })
            }
            body => {
                let body = Box::new(match bounds.map(Assertion::Pure) {
                    None => body,
                    Some(bounds) if universal => Assertion::Implies(Box::new(bounds), Box::new(body)),
                    Some(bounds) => Assertion::And(vec![bounds, body]),
                });
                if universal { Assertion::Forall(vars, body) } else { Assertion::Exists(vars, body) }
            }
        }
    }
}
