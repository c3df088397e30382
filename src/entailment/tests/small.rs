//! Small states, and the semantics on them spelled out cell by cell.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::heap::{Atom, Entailment, Pure, Run, State, SymbolicHeap};
use crate::presburger::{Assignment, Int, Var};

/// Witnesses are sought up to here, which is beyond every term of a small state.
const LARGEST_WITNESS: i64 = 26;

type Cells = BTreeMap<i64, Vec<Int>>;

/// A random small store, and a heap that the antecedent's atoms describe under it, if they describe any.
pub fn state(entailment: &Entailment, antecedent: &SymbolicHeap, rng: &mut Rng) -> Option<State> {
    let mut store = Assignment::default();
    for var in entailment.names.free() {
        store.set(var, rng.i64(0..=if entailment.names.name(var) == "n" { 2 } else { 6 }).into());
    }
    let mut cells = Cells::new();
    for atom in antecedent.atoms() {
        for address in addresses(atom, &store)? {
            let value: Vec<Int> = match atom {
                Atom::Cell { value, .. } => value.iter().map(|field| field.value(&store)).collect(),
                _ => (0..entailment.width).map(|_| [0, 0, 1, 2, address, 7][rng.usize(..6)].into()).collect(),
            };
            if value.iter().any(Int::is_negative) || cells.insert(address, value).is_some() {
                return None;
            }
        }
    }
    let heap =
        cells.into_iter().map(|(address, value)| Run { from: address.into(), to: address.into(), value });
    Some(State { store, heap: heap.collect() })
}

fn addresses(atom: &Atom, store: &Assignment) -> Option<std::ops::Range<i64>> {
    let Some((first, last)) = atom.ends() else { return Some(0..0) };
    let (first, last) = (first.value(store).to_i64()?, last.value(store).to_i64()?);
    (0 < first && first <= last).then_some(first..last + 1)
}

fn for_some(vars: &[Var], store: &mut Assignment, test: &dyn Fn(&mut Assignment) -> bool) -> bool {
    let [var, rest @ ..] = vars else { return test(store) };
    (0..=LARGEST_WITNESS).any(|value| {
        store.set(*var, value.into());
        for_some(rest, store, test)
    })
}

fn is_true(pure: &Pure, store: &mut Assignment) -> bool {
    match pure {
        Pure::Bool(value) => *value,
        Pure::Compare(left, relation, right) => relation.admits(left.value(store).cmp(&right.value(store))),
        Pure::Remainder(term, modulus, remainder) => {
            term.value(store).modulo(modulus) == remainder.value(store)
        }
        Pure::Not(body) => !is_true(body, store),
        Pure::And(parts) => parts.iter().all(|part| is_true(part, store)),
        Pure::Or(parts) => parts.iter().any(|part| is_true(part, store)),
        Pure::Implies(premise, conclusion) => !is_true(premise, store) || is_true(conclusion, store),
        Pure::Exists(vars, body) => for_some(vars, store, &|store| is_true(body, store)),
        Pure::Forall(vars, body) => !for_some(vars, store, &|store| !is_true(body, store)),
    }
}

/// Whether the symbolic heap holds, by trying all small witnesses. Each run of the state is one cell.
pub fn holds(formula: &SymbolicHeap, state: &State) -> bool {
    for_some(&formula.exists, &mut state.store.clone(), &|store| {
        let mut unclaimed: Vec<&Run> = state.heap.iter().collect();
        let claimed = formula.atoms().iter().all(|atom| {
            addresses(atom, store).is_some_and(|mut addresses| {
                addresses.all(|address| {
                    let place = unclaimed.iter().position(|run| run.from == address.into());
                    let cell = place.map(|place| unclaimed.swap_remove(place));
                    cell.is_some_and(|cell| {
                        atom.fields().iter().zip(&cell.value).all(|(u, v)| u.value(store) == *v)
                    })
                })
            })
        });
        claimed
            && (unclaimed.is_empty() || formula.spatial.is_none())
            && formula.pure.iter().all(|pure| is_true(pure, store))
    })
}

/// Small states in which some antecedent holds.
pub fn states(entailment: &Entailment, seed: u64, tries: usize) -> Vec<State> {
    let rng = &mut Rng::with_seed(seed);
    let antecedents = entailment.antecedents.iter().cycle().take(tries);
    antecedents.filter_map(|left| state(entailment, left, rng).filter(|state| holds(left, state))).collect()
}
