//! The decomposition of a goal into sorted entailments, and the pruning U.
//!
//! There is one sorted entailment for each order of the antecedent's atoms, and its succedents are all the orders
//! of all the succedents. U drops an order of the antecedent that is unsatisfiable, and an order of a succedent
//! that no heap satisfies together with the sorted antecedent.

use super::{Conjunct, List, Source};
use crate::budget::{Budget, Stop};
use crate::entailment::Goal;
use crate::entailment::direct::agree;
use crate::entailment::footprint::{disjoint, same_addresses, satisfiable, spans, stands};
use crate::heap::{Atom, Logic, Lowered, Pure, Relation, Written};
use crate::presburger::{Formula, Linear};

/// A sorted entailment, as orders of the goal's atoms.
#[derive(Clone, Debug)]
pub struct Sorted {
    pub order: Vec<usize>,
    /// The members of S: a succedent of the goal, and an order of its atoms.
    pub kept: Vec<(usize, Vec<usize>)>,
    /// What U dropped: a succedent of the goal, and a prefix of its orders.
    pub dropped: Vec<(usize, Vec<usize>)>,
}

/// Π before `Sorted` is added: the pure part, what F leaves behind, and that stored values are natural.
pub(super) fn premises(goal: &Goal, budget: &Budget) -> Result<List<Conjunct>, Stop> {
    let logic = &mut Written(budget);
    let (frame, rest) = (spans(&goal.frame, Linear::clone), spans(&goal.atoms, Linear::clone));
    let mut premises = given(&goal.pure);
    let mut add = |pure: Pure, source| {
        let parts = if let Pure::And(parts) = pure { parts } else { vec![pure] };
        let parts = parts.into_iter().filter(|part| *part != Pure::Bool(true));
        premises = premises.prepend_all(parts.map(|pure| Conjunct { pure, source }));
    };
    for (index, (atom, span)) in goal.frame.iter().zip(&frame).enumerate() {
        add(satisfiable(logic, atom)?, Source::Frame);
        let others = frame[index + 1..].iter().chain(&rest);
        add(logic.all(others, |logic, other| Ok(span.is_apart_from(logic, other)))?, Source::Frame);
    }
    for field in goal.atoms.iter().flat_map(Atom::fields) {
        add(logic.natural(field), Source::Natural);
    }
    Ok(premises)
}

pub(super) fn given(pure: &[Pure]) -> List<Conjunct> {
    List::default()
        .prepend_all(pure.iter().map(|pure| Conjunct { pure: pure.clone(), source: Source::Given }))
}

/// That the atoms of `prefix` come in that order, and before those of `rest`.
pub(super) fn leads(
    logic: &mut Lowered,
    atoms: &[Atom],
    prefix: &[usize],
    rest: &[usize],
) -> Result<Formula, Stop> {
    let ends = |places: &[usize]| places.iter().filter_map(|place| atoms[*place].ends()).collect::<Vec<_>>();
    let (prefix, rest) = (ends(prefix), ends(rest));
    let chain = prefix.windows(2).map(|pair| (pair[0], pair[1]));
    let fan = prefix.last().into_iter().flat_map(|last| rest.iter().map(|later| (*last, *later)));
    logic.all(chain.chain(fan), |logic, ((_, last), (first, _))| Ok(logic.compare(last, Relation::Lt, first)))
}

/// That the atoms are satisfiable and pairwise disjoint, and `pure` holds.
fn well_formed(logic: &mut Lowered, pure: &[Pure], atoms: &[Atom]) -> Result<Formula, Stop> {
    let parts = [stands(logic, pure, atoms)?, disjoint(logic, &spans(atoms, Linear::clone))?];
    Ok(logic.and(parts))
}

/// What U tests, built once for a goal.
pub(super) struct Tests {
    pub antecedent: Formula,
    /// For each succedent, what rules out each of the first three kinds of [`super::Clash`].
    pub succedents: Vec<[Formula; 3]>,
}

impl Tests {
    pub(super) fn new(logic: &mut Lowered, goal: &Goal) -> Result<Tests, Stop> {
        let cells = |atoms: &'_ [Atom]| {
            atoms.iter().filter(|atom| matches!(atom, Atom::Cell { .. })).cloned().collect::<Vec<_>>()
        };
        let (left, left_cells) = (spans(&goal.atoms, Linear::clone), cells(&goal.atoms));
        let mut succedents = Vec::new();
        for succedent in &goal.succedents {
            let values = logic.all(&cells(&succedent.atoms), |logic, cell| {
                logic.all(&left_cells, |logic, other| match (cell, other) {
                    (Atom::Cell { address, value }, Atom::Cell { address: at, value: held }) => {
                        agree(logic, (address, value), (at, held))
                    }
                    _ => Ok(Formula::TRUE),
                })
            })?;
            let addresses = same_addresses(logic, &left, &spans(&succedent.atoms, Linear::clone))?;
            succedents.push([well_formed(logic, &succedent.pure, &succedent.atoms)?, addresses, values]);
        }
        Ok(Tests { antecedent: well_formed(logic, &[], &goal.atoms)?, succedents })
    }
}
