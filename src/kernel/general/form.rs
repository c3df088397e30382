//! What the form of an assertion shows of the heaps on which it holds.

use crate::heap::{Assertion, Atom};
use crate::presburger::Linear;

/// How much an assertion says of which cells it has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Exact,
    Partial,
    Loose,
}

pub fn precision(assertion: &Assertion) -> Precision {
    use Precision::*;
    match assertion {
        Assertion::Atom(_) => Exact,
        Assertion::Exists(_, body) => precision(body),
        Assertion::And(parts) => parts.iter().map(precision).min().unwrap_or(Loose),
        Assertion::Or(parts) if !parts.is_empty() && parts.iter().all(|part| precision(part) == Exact) => {
            Exact
        }
        Assertion::Star(parts) => {
            parts.iter().map(precision).reduce(|a, b| if a == b { a } else { Partial }).unwrap_or(Exact)
        }
        _ => Loose,
    }
}

/// Whether its form shows that it stays true when cells are added.
pub fn is_monotone(assertion: &Assertion) -> bool {
    match assertion {
        Assertion::Pure(_) => true,
        Assertion::Not(body) => matches!(**body, Assertion::Atom(Atom::Emp) | Assertion::Pure(_)),
        Assertion::And(parts) | Assertion::Or(parts) => parts.iter().all(is_monotone),
        Assertion::Exists(_, body) | Assertion::Forall(_, body) => is_monotone(body),
        Assertion::Star(parts) => parts.iter().any(is_monotone),
        _ => false,
    }
}

/// The operands of a star and of the stars among them, the most precise first.
pub fn factors<'a>(parts: impl IntoIterator<Item = &'a Assertion>) -> Vec<&'a Assertion> {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Assertion::Star(inner) => flat.extend(factors(inner)),
            _ => flat.push(part),
        }
    }
    flat.sort_by_cached_key(|part| precision(part));
    flat
}

/// Addresses at which every heap has a cell on which the assertion has the value `holds`.
pub fn needed(assertion: &Assertion, holds: bool) -> Vec<&Linear> {
    use Assertion::*;
    match (assertion, holds) {
        (Atom(atom), true) => {
            atom.ends().into_iter().flat_map(|(first, last)| [first.linear(), last.linear()]).collect()
        }
        (Not(body), _) => needed(body, !holds),
        (And(parts) | Star(parts), true) | (Or(parts), false) => {
            parts.iter().flat_map(|part| needed(part, holds)).collect()
        }
        (Implies(left, right), false) => [needed(left, true), needed(right, false)].concat(),
        (Exists(vars, body), true) | (Forall(vars, body), false) => {
            let is_fixed = |address: &&Linear| !address.vars().any(|var| vars.contains(&var));
            needed(body, holds).into_iter().filter(is_fixed).collect()
        }
        _ => Vec::new(),
    }
}

/// How many of its own bound variables stand in addresses.
pub fn bound_addresses(assertion: &Assertion) -> usize {
    let ends = assertion
        .subformulas()
        .filter_map(|part| if let Assertion::Atom(atom) = part { atom.ends() } else { None });
    let in_addresses: Vec<_> = ends.flat_map(|(first, last)| first.vars().chain(last.vars())).collect();
    assertion.binders().iter().filter(|var| in_addresses.contains(var)).count()
}
