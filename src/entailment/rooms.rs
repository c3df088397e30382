//! Finding the rooms that are worth counting: ranges of addresses to which the pure part confines many atoms.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::heap::{Atom, Pure, Relation};
use crate::kernel::Room;
use crate::presburger::{Assignment, Int, Linear, Var};

/// With fewer atoms than this, the solver counts as quickly by itself.
const FEWEST_ATOMS: usize = 5;

/// How many bounds are sought for an address, and how many kinds of bound are tried on each side.
const MOST_BOUNDS: usize = 6;
const MOST_KINDS: usize = 3;

/// For each variable, the terms that mention it and are known to be at most 0.
type Facts = FxHashMap<Var, Vec<Linear>>;

/// For each atom that has an upper bound of one kind, the least constant in it. A kind is a sum of variables.
type Bounds = FxHashMap<usize, Int>;

#[derive(Default)]
pub struct Rooms {
    pub rooms: Vec<Room>,
    /// A store that puts the confined atoms side by side, the one that has to end soonest first.
    pub crowding: Option<Assignment>,
}

pub fn rooms(pure: &[Pure], atoms: &[Atom], budget: &Budget) -> Result<Rooms, Stop> {
    let mut known = Vec::new();
    if atoms.len() >= FEWEST_ATOMS {
        pure.iter().for_each(|conjunct| inequalities(conjunct, true, &mut known));
    }
    if known.len() < FEWEST_ATOMS {
        return Ok(Rooms::default());
    }
    let mut facts = Facts::default();
    for term in known {
        budget.tick()?;
        term.vars().for_each(|var| facts.entry(var).or_default().push(term.clone()));
    }
    let ends = || atoms.iter().enumerate().filter_map(|(place, atom)| Some((place, atom.ends()?)));
    let above = commonest(ends().map(|(place, (_, last))| (place, upper_bounds(last, &facts))), budget)?;
    if above.is_empty() {
        return Ok(Rooms::default());
    }
    let negated = ends().map(|(place, (first, _))| {
        (place, [upper_bounds(&-first.linear(), &facts), vec![(-1).into()]].concat())
    });
    let (below, mut rooms) = (commonest(negated, budget)?, Vec::new());
    for (below, above) in below.iter().flat_map(|below| above.iter().map(move |above| (below, above))) {
        rooms.extend(tightest(atoms, below, above, budget)?);
    }
    let (kind, bounds) = &above[0];
    let mut order: Vec<usize> = bounds.keys().copied().collect();
    order.sort_unstable_by_key(|place| (&bounds[place], *place));
    Ok(Rooms { rooms, crowding: Some(crowd(kind, order.into_iter().map(|place| &atoms[place]))) })
}

/// A store that puts the atoms side by side from the least address, with 1 for each variable of their `bound`.
fn crowd<'a>(bound: &Linear, atoms: impl Iterator<Item = &'a Atom>) -> Assignment {
    let (mut store, mut next) = (Assignment::default(), Int::ONE);
    bound.vars().for_each(|var| store.set(var, Int::ONE));
    for (first, last) in atoms.filter_map(Atom::ends) {
        let own = first.monomials().iter().find(|(var, c)| c.is_one() && bound.coefficient(*var).is_none());
        let shortfall = &next - first.value(&store);
        if let Some((var, _)) = own.filter(|_| shortfall.is_positive()) {
            store.set(*var, store.get(*var) + shortfall);
        }
        next = next.max(last.value(&store)) + Int::ONE;
    }
    store
}

/// Adds terms that are at most 0 if the formula has this truth value.
fn inequalities(pure: &Pure, truth: bool, found: &mut Vec<Linear>) {
    match (pure, truth) {
        (Pure::Not(body), _) => inequalities(body, !truth, found),
        (Pure::And(parts), true) | (Pure::Or(parts), false) => {
            parts.iter().for_each(|part| inequalities(part, truth, found));
        }
        (Pure::Compare(left, relation, right), _) => {
            let allows = |ordering| Relation::admits(*relation, ordering) == truth;
            let gap = i64::from(!allows(std::cmp::Ordering::Equal));
            let sides = [(std::cmp::Ordering::Greater, left, right), (std::cmp::Ordering::Less, right, left)];
            let ruled_out = sides.into_iter().filter(|(ordering, ..)| !allows(*ordering));
            found.extend(ruled_out.map(|(_, lower, higher)| (lower.linear() - higher.linear()).plus(gap)));
        }
        _ => {}
    }
}

/// Terms that are at least `term`, each made from an earlier one by bounding a variable.
fn upper_bounds(term: &Linear, facts: &Facts) -> Vec<Linear> {
    let (mut bounds, mut next) = (vec![term.clone()], 0);
    while let Some(bound) = bounds.get(next).cloned() {
        for (var, coefficient) in bound.monomials() {
            let natural = -&Linear::from(*var);
            for fact in facts.get(var).into_iter().flatten().take(MOST_BOUNDS).chain([&natural]) {
                let own = fact
                    .coefficient(*var)
                    .filter(|own| own.is_unit() && own.is_positive() == coefficient.is_positive());
                let higher = own.map(|_| bound.plus_times(&-coefficient.abs(), fact));
                bounds
                    .extend(higher.filter(|higher| bounds.len() <= MOST_BOUNDS && !bounds.contains(higher)));
            }
        }
        next += 1;
    }
    bounds
}

/// The kinds of bound that the most atoms have.
fn commonest(
    atoms: impl Iterator<Item = (usize, Vec<Linear>)>,
    budget: &Budget,
) -> Result<Vec<(Linear, Bounds)>, Stop> {
    let mut kinds: FxHashMap<Linear, Bounds> = FxHashMap::default();
    for (place, bounds) in atoms {
        budget.tick()?;
        for bound in bounds {
            let constant = bound.constant();
            let least =
                kinds.entry(bound.plus(-constant)).or_default().entry(place).or_insert(constant.clone());
            *least = constant.min(least).clone();
        }
    }
    let mut kinds: Vec<_> = kinds.into_iter().filter(|(_, bounds)| bounds.len() >= FEWEST_ATOMS).collect();
    kinds.sort_by_key(|(_, bounds)| std::cmp::Reverse(bounds.len()));
    kinds.truncate(MOST_KINDS);
    Ok(kinds)
}

/// The most crowded room with ends of these kinds, unless it is plainly large enough. `below` is negated.
fn tightest(
    atoms: &[Atom],
    (low, below): &(Linear, Bounds),
    (high, above): &(Linear, Bounds),
    budget: &Budget,
) -> Result<Option<Room>, Stop> {
    let mut confined: Vec<(&Int, &Int, usize)> =
        above.iter().filter_map(|(place, last)| Some((last, below.get(place)?, *place))).collect();
    confined.sort_unstable();
    let least_size = |place: usize| {
        let size = atoms[place].ends().map(|(first, last)| (last.linear() - first.linear()).plus(1));
        size.and_then(|size| size.as_constant().cloned()).unwrap_or(Int::ONE)
    };
    let (mut firsts, mut best) = (confined.iter().map(|(_, first, _)| *first).collect::<Vec<_>>(), None);
    firsts.sort_unstable();
    firsts.dedup();
    for first in firsts {
        let mut needed = Int::ZERO;
        for (before, (last, _, place)) in confined.iter().filter(|(_, own, _)| *own <= first).enumerate() {
            budget.tick()?;
            needed += &least_size(*place);
            if before + 1 >= FEWEST_ATOMS {
                best = best.max(Some((&needed - *last - first, first, *last)));
            }
        }
    }
    let room = best.map(|(_, first, last)| {
        let inside =
            confined.iter().filter(|(own_last, own_first, _)| *own_first <= first && *own_last <= last);
        let mut places: Vec<usize> = inside.map(|(.., place)| *place).collect();
        places.sort_unstable();
        Room { atoms: places, first: -&low.plus(first.clone()), last: high.plus(last.clone()) }
    });
    Ok(room.filter(|room| !(&(&room.last - &room.first).plus(1) - &room.needed(atoms)).is_natural()))
}
