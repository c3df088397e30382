//! The decomposition of a goal into sorted entailments, and the pruning U.
//!
//! There is one sorted entailment for each order of the antecedent's atoms, and its succedents are all the orders
//! of all the succedents. U drops an order of the antecedent that is unsatisfiable, and an order of a succedent
//! that no heap satisfies together with the sorted antecedent.

use super::{Call, Conjunct, List, Member, Order, Orders, Pair, Source, Unfolding};
use crate::budget::{Budget, Stop};
use crate::entailment::Goal;
use crate::entailment::direct::{agree, stands};
use crate::entailment::footprint::{disjoint, same_addresses, satisfiable, spans};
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

/// What a dropped succedent cannot have in common with the sorted antecedent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    /// Its pure part contradicts the antecedent, or its atoms are unsatisfiable or overlap.
    Pure,
    /// It cannot have the same addresses.
    Addresses,
    /// One of its cells would have to hold two values.
    Values,
    /// Its atoms cannot come in this order.
    Order,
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

fn given(pure: &[Pure]) -> List<Conjunct> {
    List::default()
        .prepend_all(pure.iter().map(|pure| Conjunct { pure: pure.clone(), source: Source::Given }))
}

/// That the atoms of `prefix` come in that order, and before those of `rest`.
fn leads(logic: &mut Lowered, atoms: &[Atom], prefix: &[usize], rest: &[usize]) -> Result<Formula, Stop> {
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
    antecedent: Formula,
    /// For each succedent, what rules out each of the first three kinds of [`Clash`].
    succedents: Vec<[Formula; 3]>,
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

impl Unfolding {
    /// The start of the enumeration of the antecedent's orders.
    pub fn orders(&self) -> Orders {
        Orders::new(&self.goal.atoms)
    }

    /// The antecedent's next order, or the next prefix that U drops.
    pub fn next_order(&mut self, orders: &mut Orders) -> Result<Option<Order>, Stop> {
        orders.next(|prefix, rest| {
            self.oracle.logic.budget().tick()?;
            let Some(tests) = &self.tests else { return Ok(true) };
            let leads = leads(&mut self.oracle.logic, &self.goal.atoms, prefix, rest)?;
            Ok(self.oracle.model(&[tests.antecedent, leads])?.is_some())
        })
    }

    /// The sorted entailment for an order of the antecedent.
    pub fn sorted(&mut self, order: &[usize]) -> Result<Sorted, Stop> {
        let mut sorted = Sorted { order: order.to_vec(), kept: Vec::new(), dropped: Vec::new() };
        let left = leads(&mut self.oracle.logic, &self.goal.atoms, order, &[])?;
        for (index, succedent) in self.goal.succedents.iter().enumerate() {
            let mut possible = |prefix: &[usize], rest: &[usize]| {
                self.oracle.logic.budget().tick()?;
                let Some(tests) = &self.tests else { return Ok(true) };
                let right = leads(&mut self.oracle.logic, &succedent.atoms, prefix, rest)?;
                let [pure, addresses, values] = tests.succedents[index];
                Ok(self.oracle.model(&[tests.antecedent, left, pure, addresses, values, right])?.is_some())
            };
            let mut orders = Orders::new(&succedent.atoms);
            while let Some(order) = orders.next(&mut possible)? {
                match order {
                    Order::Kept(order) => sorted.kept.push((index, order)),
                    Order::Dropped(prefix) => sorted.dropped.push((index, prefix)),
                }
            }
        }
        Ok(sorted)
    }

    /// Why U dropped orders of a succedent from the sorted entailment for `order`.
    pub fn clash(&mut self, order: &[usize], succedent: usize) -> Result<Clash, Stop> {
        let Some(tests) = &self.tests else { return Ok(Clash::Order) };
        let mut together =
            vec![tests.antecedent, leads(&mut self.oracle.logic, &self.goal.atoms, order, &[])?];
        for (test, clash) in
            tests.succedents[succedent].into_iter().zip([Clash::Pure, Clash::Addresses, Clash::Values])
        {
            together.push(test);
            if self.oracle.model(&together)?.is_none() {
                return Ok(clash);
            }
        }
        Ok(Clash::Order)
    }

    /// The first call of P for a sorted entailment.
    pub(super) fn first_call(&self, sorted: &Sorted) -> Result<Call, Stop> {
        let goal = &self.goal;
        let pure: Vec<_> = goal.succedents.iter().map(|succedent| given(&succedent.pure)).collect();
        let members = sorted.kept.iter().enumerate().map(|(number, (succedent, order))| {
            self.oracle.logic.budget().tick()?;
            let pair = Pair::sorted(&pure[*succedent], &goal.succedents[*succedent].atoms, order);
            Ok(Member { pair, number, succedent: *succedent })
        });
        Ok(Call {
            left: Pair::sorted(&self.premises, &goal.atoms, &sorted.order),
            right: members.collect::<Result<_, Stop>>()?,
            opened: List::default(),
            next_fresh: goal.first_fresh,
            width: goal.width,
        })
    }
}
