//! Countermodels among small heaps, and small instances of assertion variables.
//!
//! A guess makes a sequent of the two classes: it puts instances in, and says how many cells the heap has. The encoding
//! then finds addresses, values and a store. Simple guesses come first, so that the countermodel is simple too.

use std::collections::VecDeque;

use crate::budget::{Budget, Stop};
use crate::heap::{Assertion, Atom, Origin, Pure, Relation, Sequent, State, Term};
use crate::kernel::general::{Check, Made, Precision, Proof, Proved, Refusal, Refuted, opened, precision};
use crate::presburger::Linear;

/// The most cells that a guess adds to those which the antecedent names: without assertion variables, and with.
const MOST_CELLS: [usize; 2] = [8, 3];

/// The most ways to instantiate the assertion variables that are tried.
const MOST_INSTANCES: usize = 3000;

/// An array of a fixed length up to this is laid out as cells.
const LONGEST_ARRAY: i64 = 256;

struct Guess {
    /// For each assertion variable, its place in the [`pool`].
    choice: Vec<usize>,
    /// How many cells are added, unless the heap is left open.
    cells: Option<usize>,
}

/// The guesses that are left. One that runs out of work goes to the back.
#[derive(Default)]
pub struct Guesses(Option<(Vec<Assertion>, VecDeque<Guess>)>);

impl Guesses {
    pub fn refute(&mut self, sequent: &Sequent, budget: &Budget) -> Made<Option<Refuted>> {
        let is_law = !sequent.variables.is_empty();
        let sized = |choice: Vec<usize>| {
            (0..=MOST_CELLS[usize::from(is_law)])
                .map(move |cells| Guess { choice: choice.clone(), cells: Some(cells) })
        };
        let (pool, queue) = self.0.get_or_insert_with(|| {
            let pool = pool(sequent);
            let open = choices(pool.len(), sequent.variables.len())
                .into_iter()
                .map(|choice| Guess { choice, cells: None });
            (pool, if is_law { open.collect() } else { sized(Vec::new()).collect() })
        });
        while let Some(guess) = queue.pop_front() {
            let instances: Vec<_> = guess.choice.iter().map(|place| pool[*place].clone()).collect();
            let mut instance = instantiated(sequent, &instances);
            if let Some(cells) = guess.cells {
                instance = with_cells(&instance, cells, true);
            }
            let found = countermodel(&instance, budget).and_then(|state| match state {
                Some(state) => Refuted::confirm(sequent, state, instances, budget),
                None => Ok(None),
            });
            match found {
                Ok(Some(refuted)) => return Ok(Some(refuted)),
                Err(stopped @ Refusal::Stopped(Stop::Time)) => {
                    queue.push_back(guess);
                    return Err(stopped);
                }
                Err(Refusal::BoundAddress(_)) if guess.cells.is_none() => {
                    sized(guess.choice).rev().for_each(|guess| queue.push_front(guess));
                }
                Ok(None) | Err(_) => budget.check()?,
            }
        }
        Ok(None)
    }
}

/// A model of the encoding, which the evaluator has yet to see.
fn countermodel(sequent: &Sequent, budget: &Budget) -> Made<Option<State>> {
    Ok(match Proved::check(sequent, Proof::Encoding, budget)? {
        Check::Model(state) => Some(state),
        _ => None,
    })
}

pub fn instantiated(sequent: &Sequent, instances: &[Assertion]) -> Sequent {
    let mut instance = Sequent { variables: Vec::new(), ..sequent.clone() };
    [&mut instance.antecedent, &mut instance.succedent]
        .into_iter()
        .for_each(|side| side.instantiate(instances));
    instance
}

/// The sequent for heaps of `count` cells. These come on top of those that the antecedent names, if `besides`.
pub fn with_cells(sequent: &Sequent, count: usize, besides: bool) -> Sequent {
    let (mut names, left) = (sequent.names.clone(), opened(&sequent.antecedent, true));
    let (mut addresses, mut order) = (Vec::new(), Vec::new());
    if besides {
        named_addresses(&left, &mut addresses);
    }
    for place in 0..count {
        let address = Linear::from(names.add("a", Origin::Fresh));
        if let Some(before) = addresses.last().filter(|_| place > 0) {
            order.push(Pure::Compare(before.clone().into(), Relation::Lt, address.clone().into()));
        }
        addresses.push(address);
    }
    let cells = addresses.into_iter().map(|address| {
        let value = (0..sequent.width).map(|_| names.add("v", Origin::Fresh).into()).collect();
        Assertion::Atom(Atom::Cell { address: address.into(), value })
    });
    let heap = Assertion::Star(cells.chain([Assertion::Atom(Atom::Emp)]).collect());
    Sequent {
        names,
        antecedent: Assertion::And(vec![heap, Assertion::Pure(Pure::all(order)), left]),
        ..sequent.clone()
    }
}

/// Distinct addresses that every model of the assertion has.
fn named_addresses(assertion: &Assertion, addresses: &mut Vec<Linear>) {
    match assertion {
        Assertion::Atom(atom) => {
            let Some((first, last)) = atom.ends() else { return };
            let span = (last.linear() - first.linear()).as_constant().and_then(|span| span.to_i64());
            let span = span.filter(|span| *span < LONGEST_ARRAY).unwrap_or(0);
            addresses.extend((0..=span).map(|offset| first.plus(offset)));
        }
        Assertion::Star(parts) => parts.iter().for_each(|part| named_addresses(part, addresses)),
        Assertion::And(parts) => {
            let best = parts.iter().min_by_key(|part| precision(part));
            best.filter(|part| precision(part) != Precision::Loose)
                .into_iter()
                .for_each(|part| named_addresses(part, addresses));
        }
        _ => {}
    }
}

/// What an assertion variable may stand for, the simplest first.
fn pool(sequent: &Sequent) -> Vec<Assertion> {
    use Assertion::{And, Not, Or, Star};
    let cell = |address: i64, value: i64| {
        let value = std::iter::repeat_n(Term::from(value), sequent.width).collect();
        Assertion::Atom(Atom::Cell { address: address.into(), value })
    };
    let (emp, truth) = (Assertion::Atom(Atom::Emp), |value| Assertion::Pure(Pure::Bool(value)));
    let some = Not(emp.clone().into());
    let mut pool = vec![
        emp.clone(),
        truth(true),
        cell(1, 0),
        truth(false),
        some.clone(),
        cell(2, 0),
        Or(vec![cell(1, 0), cell(2, 0)]),
    ];
    let is_free = |atom: &Atom| {
        atom.terms().flat_map(|term| term.vars()).all(|var| sequent.names.origin(var) == Origin::Free)
    };
    for part in [&sequent.antecedent, &sequent.succedent].into_iter().flat_map(Assertion::subformulas) {
        if matches!(part, Assertion::Atom(atom) if is_free(atom)) && pool.len() < 11 && !pool.contains(part) {
            pool.push(part.clone());
        }
    }
    pool.extend([
        cell(1, 1),
        Or(vec![emp, cell(1, 0)]),
        Or(vec![cell(1, 0), cell(1, 1)]),
        Star(vec![cell(1, 0), truth(true)]),
        Star(vec![cell(1, 0), cell(2, 0)]),
        Not(cell(1, 0).into()),
        And(vec![some.clone(), Not(Star(vec![some.clone(), some]).into())]),
    ]);
    pool
}

/// Lists of `length` places below `size`, in order of their sums.
fn choices(size: usize, length: usize) -> Vec<Vec<usize>> {
    let mut all = vec![vec![0; length]];
    let mut next = 0;
    while next < all.len() && all.len() < MOST_INSTANCES {
        // Each list comes from one other alone: that with its last nonzero place lowered.
        let last = all[next].iter().rposition(|place| *place > 0).unwrap_or(0);
        for raised in last..length {
            let mut choice = all[next].clone();
            choice[raised] += 1;
            all.extend((choice[raised] < size).then_some(choice));
        }
        next += 1;
    }
    all
}
