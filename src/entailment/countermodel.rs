//! From numbers for the variables to a heap.

use super::goal::Goal;
use crate::heap::{Atom, Run, State, Term};
use crate::presburger::{Assignment, Int};

/// The state that the antecedent describes under `store`. An array holds the `contents` at their addresses,
/// the first if several agree, and `default` everywhere else.
pub fn state<'a>(
    goal: &Goal,
    store: Assignment,
    contents: impl IntoIterator<Item = (&'a Term, &'a [Term])>,
    default: &[Int],
) -> State {
    let values = |terms: &[Term]| terms.iter().map(|term| term.value(&store)).collect::<Vec<Int>>();
    let mut contents: Vec<_> =
        contents.into_iter().map(|(address, value)| (address.value(&store), value)).collect();
    contents.sort_by(|a, b| a.0.cmp(&b.0));
    contents.dedup_by(|a, b| a.0 == b.0);
    let mut heap = Vec::new();
    for atom in goal.all_atoms() {
        let Some((first, last)) = atom.ends() else { continue };
        let (mut from, to) = (first.value(&store), last.value(&store));
        if let Atom::Cell { value, .. } = atom {
            heap.push(Run { from, to, value: values(value) });
            continue;
        }
        let inside = &contents[contents.partition_point(|(address, _)| *address < from)..];
        for (address, value) in inside.iter().take_while(|(address, _)| *address <= to) {
            if from < *address {
                heap.push(Run { from, to: address - Int::ONE, value: default.to_vec() });
            }
            heap.push(Run { from: address.clone(), to: address.clone(), value: values(value) });
            from = address + Int::ONE;
        }
        if from <= to {
            heap.push(Run { from, to, value: default.to_vec() });
        }
    }
    heap.sort_unstable_by(|a, b| a.from.cmp(&b.from));
    State { store, heap }
}
