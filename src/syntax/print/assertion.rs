//! Writes assertions with every connective.

use super::spelling::{in_call, in_term, spelling};
use super::writer::{AND, EXISTS, FOR_ALL, IMPLIES, NOT, OR, Out, Place, STAR};
use crate::heap::{Assertion, Atom, Pure, Token};
use crate::presburger::Var;
use crate::syntax::expression::is_frame_name;

const IFF: [&str; 3] = [" <=> ", " ⇔ ", " \\Leftrightarrow "];
const WAND: [&str; 3] = [" -* ", " −∗ ", " \\mathrel{-\\!\\!*} "];

impl Out<'_> {
    /// A whole side. Quotients are written as they were typed, without what defines them.
    pub fn side(&mut self, assertion: &Assertion) {
        self.writes_quotients = true;
        match assertion {
            // Without its brackets this would be several succedents.
            Assertion::Pure(pure @ Pure::Or(_)) => self.pure(pure, Place::InScope),
            _ => self.assertion(assertion, Place::Alone),
        }
    }

    /// The atom or call that only its own `_`s are bound in, and those; or else the assertion as it is.
    fn without_blanks<'b>(&self, assertion: &'b Assertion) -> (&'b Assertion, &'b [Var]) {
        let Assertion::Exists(vars, body) = assertion else { return (assertion, &[]) };
        let written = match &**body {
            Assertion::Atom(atom) => atom.terms().flat_map(in_term).collect(),
            Assertion::Call(call) => in_call(call),
            _ => return (assertion, &[]),
        };
        let blanks = written.iter().filter(|var| self.naming.is_blank(**var) && vars.contains(var));
        if blanks.eq(vars) { (body, vars) } else { (assertion, &[]) }
    }

    fn assertion(&mut self, assertion: &Assertion, place: Place) {
        if self.is_full() {
            return;
        }
        let (assertion, blanks) = self.without_blanks(assertion);
        self.blanks = blanks.iter().map(|var| (*var, 1)).collect();
        let loosest_place = match assertion {
            Assertion::Pure(pure) => return self.pure(pure, place),
            Assertion::And(parts) | Assertion::Or(parts) | Assertion::Star(parts) if parts.len() == 1 => {
                return self.assertion(&parts[0], place);
            }
            Assertion::Iff(..) | Assertion::Implies(..) | Assertion::Wand(..) => Place::Alone,
            Assertion::Or(_) if place == Place::InImplication => place,
            Assertion::Or(_) => Place::Alone,
            Assertion::Exists(..) | Assertion::Forall(..) => Place::InScope,
            Assertion::And(_) => Place::InOr,
            Assertion::Star(_) => Place::InAnd,
            Assertion::Sequences(_) => Place::InAnd,
            Assertion::Atom(Atom::Cell { .. }) => Place::InStar,
            Assertion::Atom(_) | Assertion::Call(_) | Assertion::Variable(_) | Assertion::Not(_) => {
                Place::InNot
            }
        };
        self.bracketed(place > loosest_place, |out| match assertion {
            Assertion::Atom(atom) => out.atom(atom),
            Assertion::Call(call) => out.call(call),
            Assertion::Sequences(fact) => out.sequence_fact(fact),
            Assertion::Variable(index) => out.text += &out.naming.assertion(*index),
            Assertion::Not(body) => {
                out.symbol(NOT);
                out.assertion(body, Place::InNot);
            }
            Assertion::And(parts) => out.operands(parts, AND, "true", Place::InAnd),
            Assertion::Or(parts) => out.operands(parts, OR, "false", Place::InOr),
            Assertion::Star(parts) if parts.is_empty() => out.word("emp"),
            Assertion::Star(parts) => out.list(0..parts.len(), STAR, |out, at| {
                out.bracketed(out.would_multiply(parts, at), |out| out.assertion(&parts[at], Place::InStar))
            }),
            Assertion::Implies(left, right) | Assertion::Iff(left, right) | Assertion::Wand(left, right) => {
                let symbol = match assertion {
                    Assertion::Implies(..) => IMPLIES,
                    Assertion::Iff(..) => IFF,
                    _ => WAND,
                };
                out.list([left, right], symbol, |out, part| out.assertion(part, Place::InImplication));
            }
            _ => {
                let Some((vars, body)) = assertion.written_binder(out.naming.names) else { return };
                let quantifier = if matches!(assertion, Assertion::Forall(..)) { FOR_ALL } else { EXISTS };
                out.binder(quantifier, vars, |out| out.assertion(body, Place::InScope));
            }
        });
    }

    fn operands(&mut self, parts: &[Assertion], between: [&str; 3], unit: &str, place: Place) {
        if parts.is_empty() {
            self.word(unit);
        }
        self.list(parts, between, |out, part| out.assertion(part, place));
    }

    /// Whether `parts[at]` is a cell whose term could be read as a product with an assertion variable beside it.
    fn would_multiply(&self, parts: &[Assertion], at: usize) -> bool {
        let (Assertion::Atom(Atom::Cell { address, value }), _) = self.without_blanks(&parts[at]) else {
            return false;
        };
        let variable = |at: Option<usize>| match parts.get(at?)? {
            Assertion::Variable(index) => Some(is_frame_name(&self.naming.assertion(*index))),
            _ => None,
        };
        let starts_with_name = matches!(spelling(address).first(), Some(Token::Var(_)));
        let is_simple = matches!(&value[..], [only] if spelling(only).len() == 1);
        variable(at.checked_sub(1))
            .is_some_and(|is_frame| !is_frame || !starts_with_name || address.is_divided())
            || variable(Some(at + 1)).is_some_and(|is_frame| !is_frame || !is_simple)
    }
}
