//! Recognises the acyclic segment, `p(x, y) = x = y ∧ emp ∨ ∃z. x ≠ y ∧ x ↦ (…, z, …) ∗ p(z, y)`, by its definition.

use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, Body, Call, InductiveHeap, Predicate};
use crate::heap::{Atom, Logic, Lowered, Relation, Term};
use crate::presburger::{Assignment, Int};

/// What each cell of a segment holds in one field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Field {
    Next,
    Any,
    Constant(Int),
}

pub struct Segment {
    /// Which of the two parameters is the start.
    pub start: usize,
    pub fields: Vec<Field>,
}

impl Segment {
    /// The start and the end of a call.
    pub fn ends<'a>(&self, call: &'a Call) -> Option<(&'a Term, &'a Term)> {
        let [Argument::Number(first), Argument::Number(second)] = &call.arguments[..] else { return None };
        Some(if self.start == 0 { (first, second) } else { (second, first) })
    }

    /// The predicate with this number as a segment, if it is one.
    pub fn recognise(predicate: &Predicate, number: usize, budget: &Budget) -> Result<Option<Segment>, Stop> {
        let (Body::Cases(cases), &[x, y]) = (&predicate.body, &predicate.parameters[..]) else {
            return Ok(None);
        };
        let [one, other] = &cases[..] else { return Ok(None) };
        let (empty, step) = if one.calls.is_empty() { (one, other) } else { (other, one) };
        let is_emp = empty.calls.is_empty() && cells(empty).is_some_and(|cells| cells.is_empty());
        let Some(segment) = Segment::of_step(predicate, number, step).filter(|_| is_emp && x != y) else {
            return Ok(None);
        };
        let logic = &mut Lowered::new(predicate.names.count(), budget);
        let same = logic.compare(&x.into(), Relation::Eq, &y.into());
        let is_nil = logic.compare(&predicate.parameters[segment.start].into(), Relation::Eq, &0.into());
        let (ends, goes_on) =
            (logic.all(&empty.base.pure, Logic::pure)?, logic.all(&step.base.pure, Logic::pure)?);
        for parts in
            [[ends, !same, !same], [!ends, same, same], [goes_on, same, !is_nil], [!goes_on, !same, !is_nil]]
        {
            let differs = logic.and(parts);
            if logic.satisfy(differs, &Assignment::default())?.is_some() {
                return Ok(None);
            }
        }
        Ok(Some(segment))
    }

    /// Reads the spatial part of the case that is not empty.
    fn of_step(predicate: &Predicate, number: usize, step: &InductiveHeap) -> Option<Segment> {
        let ([Atom::Cell { address, value }], [call]) = (&cells(step)?[..], &step.calls[..]) else {
            return None;
        };
        let start = predicate.parameters.iter().position(|var| address.as_var() == Some(*var))?;
        let mut segment = Segment { start, fields: Vec::new() };
        let (next, end) = segment.ends(call)?;
        for field in value {
            let is_own = field.as_var().is_some_and(|var| step.base.exists.contains(&var))
                && value.iter().filter(|other| *other == field).count() == 1;
            segment.fields.push(match field.as_constant() {
                Some(constant) if !constant.is_negative() => Field::Constant(constant.clone()),
                _ if !is_own => return None,
                _ if field == next => Field::Next,
                _ => Field::Any,
            });
        }
        let recurs = call.predicate == number && end.as_var() == Some(predicate.parameters[1 - start]);
        (recurs && segment.fields.contains(&Field::Next)).then_some(segment)
    }
}

/// The atoms other than `emp`, unless the heap is pure or speaks of sequences.
fn cells(heap: &InductiveHeap) -> Option<Vec<Atom>> {
    let atoms = heap.base.spatial.as_ref().filter(|_| heap.sequence_facts.is_empty())?;
    Some(atoms.iter().filter(|atom| **atom != Atom::Emp).cloned().collect())
}
