//! What a step of P has changed, found by comparing a call with one above it.

use crate::entailment::translation::{Call, Conjunct, Member, Pair};

/// The conjuncts that `pair` has and `before` has not.
pub fn added<'a>(pair: &'a Pair, before: &Pair) -> impl Iterator<Item = &'a Conjunct> + use<'a> {
    pair.pure.since(&before.pure).into_iter()
}

/// How many atoms at the head of `pair` were put in place of the head of `before`; `None` if that was left alone.
pub fn replaced(pair: &Pair, before: Option<&Pair>) -> Option<usize> {
    let before = before?;
    let head = |pair: &Pair| pair.atoms.head().map(std::ptr::from_ref);
    (head(pair) != head(before)).then(|| pair.atoms.since(before.atoms.tail()).len())
}

/// What `member` was in the call before. Members keep their order.
pub fn earlier<'a>(member: &Member, before: Option<&'a Call>) -> Option<&'a Pair> {
    let members = &before?.right;
    Some(&members[members.binary_search_by_key(&member.number, |other| other.number).ok()?].pair)
}
