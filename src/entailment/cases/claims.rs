//! How an instance lies over the antecedent in one model, and what it takes to hold in that way.

use crate::budget::{Budget, Stop};
use crate::heap::Relation::{Eq, Le};
use crate::heap::{Atom, Logic, Pure, SymbolicHeap, Term, Tuple, Written};
use crate::kernel::{Chain, Layout};
use crate::presburger::{Assignment, Int};

/// What a claim is for. Atoms are named by their places in the succedent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum About {
    /// Its pure part.
    Fact,
    NotEmpty(usize),
    /// Two atoms start or end together, or one starts right after the other.
    Alignment,
    Value(usize),
    /// A witness is a natural.
    Witness,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub about: About,
    pub pure: Pure,
}

fn ends<'a>(atoms: &'a [Atom], chain: &Chain) -> (&'a Term, &'a Term) {
    let ends = |place: usize| atoms[place].ends().expect("a chain has no emp");
    (ends(chain[0]).0, ends(chain[chain.len() - 1]).1)
}

/// The chains that the layout matches, and the rest in the shortest chains that end together in the model. There
/// are none if one side has too few.
pub fn tiling(
    left: &[Atom],
    right: &[Atom],
    layout: &Layout,
    model: &Assignment,
) -> Option<Vec<(Chain, Chain)>> {
    let by_address = |atoms: &[Atom], chains: &[Chain]| {
        let mut placed: Vec<(Int, Chain)> =
            chains.iter().map(|chain| (ends(atoms, chain).1.value(model), chain.clone())).collect();
        placed.sort();
        placed.into_iter()
    };
    let (mut lefts, mut rights) = (by_address(left, &layout.left), by_address(right, &layout.right));
    let mut matched = layout.matched.clone();
    while let Some((mut left_end, mut left_chain)) = lefts.next() {
        let (mut right_end, mut right_chain) = rights.next()?;
        while left_end != right_end {
            let (end, chain, rest) = match left_end < right_end {
                true => (&mut left_end, &mut left_chain, &mut lefts),
                false => (&mut right_end, &mut right_chain, &mut rights),
            };
            let (next_end, next) = rest.next()?;
            *end = next_end;
            chain.extend(next);
        }
        matched.push((left_chain, right_chain));
    }
    matched.sort();
    rights.next().is_none().then_some(matched)
}

/// The claims under which the atoms of `right` hold with this tiling. `cells` are the addresses whose contents have
/// terms. There are none if the model puts a cell of `right` at no such address.
pub fn spatial_claims(
    (left, right): (&SymbolicHeap, &SymbolicHeap),
    tiling: &[(Chain, Chain)],
    cells: &[(Term, Tuple)],
    model: &Assignment,
    budget: &Budget,
) -> Result<Option<Vec<Claim>>, Stop> {
    let (logic, mut claims) = (&mut Written(budget), Vec::new());
    let (left, right) = (left.atoms(), right.atoms());
    let mut claim = |about, pure| claims.push(Claim { about, pure });
    for (left_chain, right_chain) in tiling {
        budget.tick()?;
        let ((first, last), (right_first, right_last)) = (ends(left, left_chain), ends(right, right_chain));
        claim(About::Alignment, logic.compare(right_first, Eq, first));
        if (first, right_first) != (last, right_last) {
            claim(About::Alignment, logic.compare(right_last, Eq, last));
        }
        for (atoms, chain) in [(left, left_chain), (right, right_chain)] {
            for pair in chain.windows(2) {
                let (end, start) = (ends(atoms, &pair[..1].into()).1, ends(atoms, &pair[1..].into()).0);
                claim(About::Alignment, logic.compare(start, Eq, &end.plus(1)));
            }
        }
        for place in right_chain {
            match &right[*place] {
                // An array that has a whole chain to itself is as little empty as the chain.
                Atom::Array { first, last } if right_chain.len() > 1 => {
                    claim(About::NotEmpty(*place), logic.compare(first, Le, last));
                }
                Atom::Cell { address, value } => {
                    let here = address.value(model);
                    let only = match &left[left_chain[0]] {
                        Atom::Cell { address, value } if left_chain.len() == 1 => Some((address, value)),
                        _ => None,
                    };
                    let known = || cells.iter().map(|(address, value)| (address, value));
                    let Some((at, held)) = (known().find(|(at, held)| *at == address && *held == value))
                        .or(only)
                        .or_else(|| known().find(|(at, _)| *at == address))
                        .or_else(|| known().find(|(at, _)| at.value(model) == here))
                    else {
                        return Ok(None);
                    };
                    if only.is_none() {
                        claim(About::Alignment, logic.compare(address, Eq, at));
                    }
                    for (field, held) in value.iter().zip(held) {
                        claim(About::Value(*place), logic.compare(held, Eq, field));
                    }
                }
                _ => {}
            }
        }
    }
    claims.retain(|claim| claim.pure != Pure::Bool(true));
    Ok(Some(claims))
}
