//! All that an antecedent says in arithmetic, as single facts that can be named.

use crate::budget::{Budget, Stop};
use crate::entailment::footprint::Span;
use crate::heap::Relation::{Le, Lt};
use crate::heap::{Atom, Logic, Pure, SymbolicHeap, Written};
use crate::kernel::Room;
use crate::presburger::Linear;

/// Conjuncts and atoms are named by their places in the antecedent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Premise {
    Given(usize),
    NotEmpty(usize),
    /// The atom starts at an address, and so above 0.
    Positive(usize),
    /// The cell holds naturals.
    Natural(usize),
    /// The proof's room at this place is large enough.
    Room(usize),
    Apart(usize, usize),
}

/// The plainer ones come first.
pub fn premises(left: &SymbolicHeap, rooms: &[Room], budget: &Budget) -> Result<Vec<(Premise, Pure)>, Stop> {
    let logic = &mut Written(budget);
    let mut premises: Vec<_> =
        left.pure.iter().enumerate().map(|(place, fact)| (Premise::Given(place), fact.clone())).collect();
    let span = |atom: &Atom| {
        atom.ends().map(|(first, last)| Span { first: first.linear().clone(), last: last.linear().clone() })
    };
    let spans: Vec<_> =
        left.atoms().iter().enumerate().filter_map(|(place, atom)| Some((place, span(atom)?))).collect();
    for (earlier, (place, span)) in spans.iter().enumerate() {
        let natural = logic.all(left.atoms()[*place].fields(), |logic, field| Ok(logic.natural(field)))?;
        premises.extend([
            (Premise::NotEmpty(*place), logic.compare(&span.first, Le, &span.last)),
            (Premise::Positive(*place), logic.compare(&Linear::default(), Lt, &span.first)),
            (Premise::Natural(*place), natural),
        ]);
        for (other, other_span) in &spans[..earlier] {
            budget.tick()?;
            premises.push((Premise::Apart(*other, *place), other_span.is_apart_from(logic, span)));
        }
    }
    for (place, room) in rooms.iter().enumerate() {
        premises.push((Premise::Room(place), room.suffices(logic, left.atoms())?));
    }
    premises.retain(|(_, fact)| *fact != Pure::Bool(true));
    premises.sort_by_key(|(premise, _)| *premise);
    Ok(premises)
}
