//! Calls, and equations between sequences.

use super::state::{Lowered, Lowering};
use crate::heap::predicate::{Argument, Call, SequenceFact};
use crate::heap::{Assertion, Relation};
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::expression::tree::{Expr, Operator};
use crate::syntax::signatures::Callee;

impl Lowering<'_> {
    pub(super) fn call(&mut self, whole: &Span, name: &Span, operands: &[Expr]) -> Lowered<Assertion> {
        let exprs = Expr::arguments(operands, &self.clean.text);
        let Some(number) = self.vocabulary.signatures.find(self.text(name), exprs.len()) else {
            return Err(self.unknown_predicate(name, exprs.len()));
        };
        let callee = Callee::Defined(number);
        let predicate = self.vocabulary.callees.number(callee);
        self.vocabulary.first_calls.entry(callee).or_insert_with(|| self.clean.source(whole.clone()));
        self.vocabulary.is_inductive = true;
        self.obstruct(whole, "a symbolic heap has no predicates, only `emp`, `t -> u` and `Array(t, u)`");
        if self.vocabulary.signatures.all[number].parameters.is_none() {
            // Linking says what is wrong with the definition.
            return Ok(Assertion::Call(Call { predicate, arguments: Vec::new() }));
        }
        self.blanks = Some(Vec::new());
        let mut arguments = Vec::new();
        for (place, expr) in exprs.into_iter().enumerate() {
            arguments.push(match self.vocabulary.signatures.takes_sequence(number, place) {
                true => Argument::Sequence(self.sequence(expr)?),
                false if self.is_sequence(expr) => {
                    let (argument, name) = (self.quote(&expr.span), self.quote(name));
                    let message = format!(
                        "{argument} is a sequence, and {name} takes a number here; a parameter is a sequence only if \
                         its definition uses it as one, so for a sequence of one element write `v :: []` there"
                    );
                    return Err(Diagnostic::new(&expr.span, message));
                }
                false => Argument::Number(self.term(expr)?),
            });
        }
        let call = Assertion::Call(Call { predicate, arguments });
        Ok(match self.blanks.take().unwrap_or_default() {
            blanks if blanks.is_empty() => call,
            blanks => Assertion::Exists(blanks, Box::new(call)),
        })
    }

    fn unknown_predicate(&self, name: &Span, given: usize) -> Diagnostic {
        let arities: Vec<_> = self
            .vocabulary
            .signatures
            .arities(self.text(name))
            .iter()
            .take(5)
            .map(usize::to_string)
            .collect();
        let shown = self.quote(name);
        let message = match &arities[..] {
            [] => format!(
                "{shown} is not known: define it with `pred`, as in `pred two(x) = x -> _, _`; the predicates `ls`, \
                 `lseg`, `list` and `tree` are built in, and an assertion variable takes no arguments"
            ),
            [only] if only == "1" => format!("{shown} takes 1 argument, and has {given} here"),
            _ => format!("{shown} takes {} arguments, and has {given} here", arities.join(" or ")),
        };
        Diagnostic::new(name, message)
    }

    /// Notes a text that has the built-in `ls`, whose nodes are single cells, beside nodes that are records.
    pub(super) fn note_kinds_of_list(&mut self, whole: &Span) {
        let built_in = |callee: &Callee| match callee {
            Callee::Defined(number) => {
                Some(&self.vocabulary.signatures.all[*number]).filter(|it| it.is_built_in)
            }
            _ => None,
        };
        let names: Vec<&str> =
            self.vocabulary.callees.all.iter().filter_map(built_in).map(|it| &*it.name).collect();
        if names.contains(&"ls")
            && (self.has_record || names.iter().any(|name| ["list", "lseg"].contains(name)))
        {
            self.note(whole, |_| {
                "A node of `ls` is one cell, which holds the next address. A node of `list` and `lseg` is a record of \
                 two, `x -> value, next`. For a segment of such records, write `lseg(x, y)`."
                    .into()
            });
        }
    }

    /// `s = t`, `s != t`, or a chain of those.
    pub(super) fn sequence_facts(
        &mut self,
        span: &Span,
        sides: &[Expr],
        operators: &[(Operator, Span)],
    ) -> Lowered<Assertion> {
        if let Some((_, place)) = operators.iter().find(|(operator, _)| !operator.is_equation()) {
            let message =
                "sequences are compared with `=` and `!=`; to compare their lengths, write `len(s)`";
            return Err(Diagnostic::new(place, message));
        }
        self.obstruct(span, "a symbolic heap has no sequences");
        let sides = sides.iter().map(|side| self.sequence(side)).collect::<Lowered<Vec<_>>>()?;
        let fact = |(pair, (operator, _)): (&[_], &(Operator, Span))| {
            let [left, right] = [&pair[0], &pair[1]].map(Clone::clone);
            Assertion::Sequences(SequenceFact {
                left,
                equal: *operator == Operator::Compare(Relation::Eq),
                right,
            })
        };
        let mut facts: Vec<Assertion> = sides.windows(2).zip(operators).map(fact).collect();
        Ok(if facts.len() == 1 { facts.remove(0) } else { Assertion::And(facts) })
    }
}
