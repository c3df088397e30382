//! Numbers the orders of a list of atoms lexicographically, from 0.
//!
//! A link names a sorted entailment by this number, so it depends on the atoms alone and not on what U drops.
//! An `emp` keeps its place in every order, and is not counted.

use crate::heap::Atom;
use crate::presburger::Int;

pub fn factorial(count: usize) -> Int {
    (2..=count).fold(Int::ONE, |product, factor| product * int(factor))
}

/// The places of the atoms that have addresses.
fn movable(atoms: &[Atom]) -> Vec<usize> {
    (0..atoms.len()).filter(|place| atoms[*place] != Atom::Emp).collect()
}

/// How many orders start with `prefix`.
pub fn extensions(atoms: &[Atom], prefix: &[usize]) -> Int {
    factorial(movable(atoms).iter().filter(|place| !prefix.contains(place)).count())
}

/// The number of the first order that starts with `prefix`.
pub fn number_of(atoms: &[Atom], prefix: &[usize]) -> Int {
    let (mut left, mut number) = (movable(atoms), Int::ZERO);
    for place in prefix {
        if let Ok(smaller) = left.binary_search(place) {
            number = number * int(left.len()) + int(smaller);
            left.remove(smaller);
        }
    }
    number * factorial(left.len())
}

/// The order with this number, which is below the count of all orders.
pub fn order_of(atoms: &[Atom], number: &Int) -> Vec<usize> {
    let mut left = movable(atoms);
    let (mut rest, mut digits) = (number.clone(), Vec::new());
    for base in (1..=left.len()).map(int) {
        digits.push(index(&rest.modulo(&base)).expect("a digit is below its base"));
        rest = rest.div_floor(&base);
    }
    let mut next = || left.remove(digits.pop().expect("there is a digit for each atom"));
    (0..atoms.len()).map(|place| if atoms[place] == Atom::Emp { place } else { next() }).collect()
}

pub fn int(count: usize) -> Int {
    Int::from(count as i64)
}

pub fn index(number: &Int) -> Option<usize> {
    number.to_i64()?.try_into().ok()
}
