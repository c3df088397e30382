//! The addresses that a formula can tell from others, and the quantifiers that need not be there.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::heap::{Assertion, Atom};
use crate::presburger::Linear;

#[derive(Clone, Debug)]
pub struct Point {
    pub address: Linear,
    /// Whether a cell has this address. At the end of an array, contents do not matter.
    pub is_read: bool,
}

/// The addresses of some assertions, as far as no quantifier inside them changes them.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// The addresses of cells and the ends of arrays, each term once.
    pub points: Vec<Point>,
    pub arrays: Vec<(Linear, Linear)>,
    /// The first atom that was left out, for a bound variable in an address.
    pub bound: Option<Atom>,
}

impl Survey {
    pub fn of(assertions: &[&Assertion]) -> Survey {
        let binders: FxHashSet<_> = assertions.iter().flat_map(|assertion| assertion.binders()).collect();
        let (mut survey, mut places) = (Survey::default(), FxHashMap::default());
        for part in assertions.iter().flat_map(|assertion| assertion.subformulas()) {
            let Assertion::Atom(atom) = part else { continue };
            let Some((first, last)) = atom.ends() else { continue };
            if first.vars().chain(last.vars()).any(|var| binders.contains(&var)) {
                survey.bound.get_or_insert_with(|| atom.clone());
                continue;
            }
            let (is_cell, ends) = (matches!(atom, Atom::Cell { .. }), (first.linear(), last.linear()));
            for address in [ends.0, ends.1] {
                let place = *places.entry(address).or_insert_with(|| {
                    survey.points.push(Point { address: address.clone(), is_read: false });
                    survey.points.len() - 1
                });
                survey.points[place].is_read |= is_cell;
            }
            if !is_cell {
                survey.arrays.push((ends.0.clone(), ends.1.clone()));
            }
        }
        survey
    }
}

/// The assertion without the quantifiers that only ask for a witness of its having the truth value `holds`. It has that
/// value in a state just if the result has it for some values of their variables.
pub fn opened(assertion: &Assertion, holds: bool) -> Assertion {
    use Assertion::*;
    let open = |part: &Assertion, holds| Box::new(opened(part, holds));
    let each = |parts: &[Assertion]| parts.iter().map(|part| opened(part, holds)).collect();
    match (assertion, holds) {
        (Exists(_, body), true) | (Forall(_, body), false) => opened(body, holds),
        (Not(body), _) => Not(open(body, !holds)),
        (And(parts), _) => And(each(parts)),
        (Or(parts), _) => Or(each(parts)),
        (Implies(left, right), _) => Implies(open(left, !holds), open(right, holds)),
        (Star(parts), true) => Star(each(parts)),
        (Wand(left, right), false) => Wand(open(left, true), open(right, false)),
        _ => assertion.clone(),
    }
}

/// Whether no variable is bound by two quantifiers over heap formulas. The encoding moves
/// quantifiers outwards, and relies on this.
pub fn binders_are_apart(assertions: &[&Assertion]) -> bool {
    let mut seen = FxHashSet::default();
    assertions.iter().flat_map(|assertion| assertion.subformulas()).all(|part| match part {
        Assertion::Exists(vars, _) | Assertion::Forall(vars, _) => vars.iter().all(|var| seen.insert(*var)),
        _ => true,
    })
}
