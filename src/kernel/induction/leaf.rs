//! A leaf, as an entailment without predicates or sequences that implies it.
//!
//! Of a call it keeps only the summary of its predicate, and of a sequence only its length.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::formula::{Fact, Heap, Kind, Part, Syntax};
use super::goal::{Scope, Statement};
use super::rules::{Refusal, require};
use super::system::System;
use crate::budget::{Budget, Stop};
use crate::heap::Relation::{Le, Lt, Ne};
use crate::heap::{Atom, Built, Entailment, Logic, Pure, SymbolicHeap, Term, Written};
use crate::presburger::{Linear, Var};

/// What follows from a call, in terms of its predicate's parameters.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Summary {
    pub facts: Vec<Pure>,
    /// Addresses that are among its cells, each under a condition.
    pub owns: Vec<(Pure, Term)>,
}

/// The definitions, with a summary for the first few or all of the predicates.
#[derive(Clone, Copy)]
pub struct Theory<'a> {
    pub system: &'a System,
    pub summaries: &'a [Summary],
}

/// Addresses from one to another that a part has, if the condition holds.
type Span = (Pure, Term, Term);

impl Theory<'_> {
    /// The summary at a part's arguments.
    pub fn summary(&self, part: &Part) -> Summary {
        let Kind::Call(predicate) = part.kind else { return Summary::default() };
        let Some(Summary { facts, owns }) = self.summaries.get(predicate) else { return Summary::default() };
        let binding = &self.system.definitions[predicate].binding(part);
        let owns = owns.iter().map(|(condition, address)| (condition.bound(binding), address.bound(binding)));
        Summary { facts: facts.bound(binding), owns: owns.collect() }
    }

    /// What a part says of its arguments, and the addresses that it has.
    fn abstraction(&self, part: &Part) -> (Vec<Pure>, Vec<Span>) {
        let Summary { mut facts, owns } = self.summary(part);
        let mut spans: Vec<Span> = owns.into_iter().map(|(when, at)| (when, at.clone(), at)).collect();
        spans.extend(part.ends().map(|(first, last)| (Pure::Bool(true), first.clone(), last.clone())));
        facts.extend(part.naturals().map(|fact| fact.necessary()));
        (facts, spans)
    }

    /// Arithmetic that follows from some facts and some disjoint parts.
    pub fn known<'p, L: Logic>(
        &self,
        facts: &[Fact],
        parts: impl IntoIterator<Item = &'p Part>,
        logic: &mut L,
    ) -> Built<L> {
        let mut known = vec![logic.all(facts, |logic, fact| logic.pure(&fact.necessary()))?];
        let mut earlier: Vec<(L::Formula, Term, Term)> = Vec::new();
        for part in parts {
            let (facts, spans) = self.abstraction(part);
            known.push(logic.all(&facts, L::pure)?);
            let others = earlier.len();
            for (condition, first, last) in spans {
                let apart = logic.all(&earlier[..others], |logic, (condition, from, to)| {
                    let apart = if first == last && from == to {
                        logic.compare(from, Ne, &first)
                    } else {
                        let orders = [logic.compare(to, Lt, &first), logic.compare(&last, Lt, from)];
                        logic.or(orders)
                    };
                    Ok(logic.implies(condition.clone(), apart))
                })?;
                let proper =
                    [logic.compare(&Linear::default(), Lt, &first), logic.compare(&first, Le, &last), apart];
                let (condition, proper) = (logic.pure(&condition)?, logic.and(proper));
                known.push(logic.implies(condition.clone(), proper));
                earlier.push((condition, first, last));
            }
        }
        Ok(logic.and(known))
    }

    /// That one of the parts has the address.
    pub fn owned(&self, parts: &[Part], address: &Term) -> Pure {
        let spans = parts.iter().flat_map(|part| self.abstraction(part).1);
        Pure::any(spans.map(|(condition, first, last)| {
            Pure::all([
                condition,
                Pure::Compare(first, Le, address.clone()),
                Pure::Compare(address.clone(), Le, last),
            ])
        }))
    }

    /// An entailment that implies the statement. Its antecedent is pure unless cells have to be compared.
    pub fn leaf(&self, statement: &Statement, budget: &Budget) -> Result<Entailment, Stop> {
        let Statement { names, left, frame, right } = statement;
        let known = self.known(&left.facts, left.parts.iter().chain(frame), &mut Written(budget))?;
        let left_atoms = atoms(&left.parts);
        let succedent = |right: &Heap| {
            let spatial = match (&left_atoms, atoms(&right.parts)) {
                (Some(left), Some(right)) if left.is_empty() && right.is_empty() => None,
                (Some(left), Some(right)) if !left.is_empty() && !right.is_empty() => Some(right),
                _ if !right.parts.is_empty() && right.parts.iter().all(|part| part.kind == Kind::Any) => None,
                _ => return None,
            };
            let pure = conjuncts(Pure::all(right.facts.iter().map(Fact::sufficient)));
            Some(SymbolicHeap { exists: right.exists.clone(), pure, spatial })
        };
        let succedents: Vec<SymbolicHeap> = right.iter().filter_map(succedent).collect();
        let spatial = left_atoms.filter(|_| succedents.iter().any(|right| right.spatial.is_some()));
        Ok(Entailment {
            names: (**names).clone(),
            width: self.system.width,
            antecedents: vec![SymbolicHeap { exists: Vec::new(), pure: conjuncts(known), spatial }],
            succedents,
        })
    }

    /// For each case of a predicate, that its summary follows from those of its calls. If these hold for all
    /// predicates, every summary does, by induction on derivations.
    pub fn obligations(&self, predicate: usize) -> Result<Vec<Statement>, Refusal> {
        let definition = self.system.definition(Kind::Call(predicate)).ok_or(Refusal::Malformed)?;
        let Summary { facts, owns } = &self.summaries[predicate];
        if facts.is_empty() && owns.is_empty() {
            return Ok(Vec::new());
        }
        let names = Arc::new(definition.names.clone());
        let hidden = (0..names.count()).map(Var).filter(|var| !definition.parameters.contains(var)).collect();
        let scope = Scope { names: &names, hidden };
        require(facts.iter().chain(owns.iter().map(|owned| &owned.0)).all(|pure| scope.admits_pure(pure)))?;
        require(owns.iter().all(|(_, address)| address.vars().all(|var| scope.has(var))))?;
        let obligation = |case: &Heap| {
            let owns = owns.iter().map(|(when, at)| Pure::any([!when.clone(), self.owned(&case.parts, at)]));
            let summary =
                Heap::pure(Vec::new(), facts.iter().cloned().chain(owns).map(Fact::Number).collect());
            let left = Heap { exists: Vec::new(), ..case.clone() };
            Statement { names: names.clone(), left, frame: Vec::new(), right: vec![summary] }
        };
        Ok(definition.cases.as_ref().ok_or(Refusal::Malformed)?.iter().map(obligation).collect())
    }
}

/// The parts as atoms, if all are cells and arrays.
pub fn atoms(parts: &[Part]) -> Option<Vec<Atom>> {
    let atom = |part: &Part| {
        let (first, last) = part.ends()?;
        let value = part.arguments[1..].iter().filter_map(|field| field.as_number().cloned()).collect();
        Some(match part.kind {
            Kind::Cell => Atom::Cell { address: first.clone(), value },
            _ => Atom::Array { first: first.clone(), last: last.clone() },
        })
    };
    parts.iter().map(atom).collect()
}

fn conjuncts(pure: Pure) -> Vec<Pure> {
    match pure {
        Pure::And(parts) => parts,
        Pure::Bool(true) => Vec::new(),
        other => vec![other],
    }
}
