//! The definitions of one file, and the part of them that one entailment needs.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::diagnostic::{Diagnostic, Note, Span, quoted};
use super::signatures::{Callee, Callees, Signatures};
use crate::heap::Names;
use crate::heap::predicate::{Body, Predicate};

/// A definition that has been read. Its calls are numbered by `callees`.
pub struct Meaning {
    pub predicate: Predicate,
    /// The number of fields of its cells, if it has any.
    pub width: Option<usize>,
    pub notes: Vec<Note>,
}

#[derive(Clone)]
pub struct Definition {
    /// Where it stands; nowhere, if it is built in.
    pub span: Option<Span>,
    pub callees: Vec<Callee>,
    pub meaning: Result<Arc<Meaning>, Diagnostic>,
}

/// The built-in definitions and those of a file, in the order of their signatures.
#[derive(Clone, Default)]
pub struct Library {
    pub signatures: Arc<Signatures>,
    pub definitions: Vec<Definition>,
}

/// The predicates that an entailment calls, directly or not.
pub struct Linked {
    pub predicates: Arc<[Predicate]>,
    /// What each of them is in the file.
    pub callees: Vec<Callee>,
    pub width: Option<usize>,
    pub notes: Vec<Note>,
}

impl Library {
    /// Adds what the callees call, and so on. Returns for each the first callee that leads to it.
    pub fn close(&self, callees: &mut Callees) -> Vec<usize> {
        let mut roots: Vec<usize> = (0..callees.all.len()).collect();
        let mut next = 0;
        while let Some(callee) = callees.all.get(next).copied() {
            if let Callee::Defined(number) = callee {
                self.definitions[number].callees.iter().for_each(|inner| _ = callees.number(*inner));
                roots.resize(callees.all.len(), roots[next]);
            }
            next += 1;
        }
        roots
    }

    /// `place` finds the first call of a callee. `width` is that of the entailment's own cells, and `variables` are
    /// its assertion variables.
    pub fn link(
        &self,
        mut callees: Callees,
        place: impl Fn(Callee) -> Span,
        mut width: Option<usize>,
        variables: &[String],
    ) -> Result<Linked, Diagnostic> {
        let roots = self.close(&mut callees);
        let (mut predicates, mut notes, mut taken) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (at, root) in roots.into_iter().enumerate() {
            let plain = |name: &str, body| Predicate {
                name: name.into(),
                names: Names::default(),
                parameters: Vec::new(),
                body,
            };
            let number = match callees.all[at] {
                Callee::Defined(number) => number,
                Callee::AnyHeap => {
                    predicates.push(Predicate::any());
                    continue;
                }
                Callee::Unknown(variable) => {
                    predicates.push(plain(&variables[variable], Body::Unknown));
                    continue;
                }
            };
            let (definition, name) = (&self.definitions[number], &self.signatures.all[number].name);
            let refuse = |message| Diagnostic::new(&place(callees.all[root]), message);
            let meaning = definition.meaning.as_ref().map_err(|mistake| {
                refuse(format!(
                    "this needs {}, whose definition has an error: {}",
                    quoted(name),
                    mistake.message
                ))
            })?;
            if let Some((own, other)) = meaning.width.zip(width).filter(|(own, other)| own != other) {
                return Err(refuse(format!(
                    "cells of different widths cannot be mixed: `x -> (a, b)` is one cell of width 2, and the record \
                     `x -> a, b` is two of width 1; {} is made of cells of width {own}, and others here have {other}",
                    quoted(name)
                )));
            }
            width = width.or(meaning.width);
            notes.extend_from_slice(&meaning.notes);
            let mut predicate = meaning.predicate.clone();
            if let Body::Cases(cases) = &mut predicate.body {
                for call in cases.iter_mut().flat_map(|case| &mut case.calls) {
                    call.predicate = callees.number(definition.callees[call.predicate]);
                }
            }
            // A built-in that the file hides is still called by the other built-ins, and needs a name to be shown by.
            let arity = predicate.parameters.len();
            let is_other =
                |name: &str| self.signatures.find(name, arity).is_some_and(|found| found != number);
            while is_other(&predicate.name) || !taken.insert((predicate.name.clone(), arity)) {
                predicate.name.push('\'');
            }
            predicates.push(predicate);
        }
        Ok(Linked { predicates: predicates.into(), callees: callees.all, width, notes })
    }
}
