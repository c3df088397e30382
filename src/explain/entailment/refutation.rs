//! A countermodel, with the evaluator's reason why each succedent fails on it.

use serde::Serialize;
use tsify::Tsify;

use crate::budget::Budget;
use crate::explain::words::Words;
use crate::heap::{Atom, Entailment, Names, Origin, State, SymbolicHeap};
use crate::kernel::{Failure, failure};
use crate::presburger::{Int, Var};

#[derive(Serialize, Tsify)]
pub struct StoredVariable {
    pub name: String,
    pub value: String,
    /// Whether the entailment uses it as an address.
    pub pointer: bool,
}

/// The cells from `from` to `to`, each of which holds `value`.
#[derive(Serialize, Tsify)]
pub struct HeapRun {
    pub from: String,
    pub to: String,
    pub value: Vec<String>,
    /// The fields that the entailment uses as addresses.
    pub pointers: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct FailedSuccedent {
    pub succedent: String,
    pub reason: String,
    /// The cell that the reason speaks of.
    pub address: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Refutation {
    pub store: Vec<StoredVariable>,
    pub heap: Vec<HeapRun>,
    /// The disjunct of the left side that holds.
    pub antecedent: String,
    pub failures: Vec<FailedSuccedent>,
}

fn tuple(fields: &[Int]) -> String {
    let list = fields.iter().map(Int::to_string).collect::<Vec<_>>().join(", ");
    if fields.len() == 1 { list } else { format!("({list})") }
}

/// Why `heap` is false in `state`, as a sentence.
pub fn failure_sentence(names: &Names, heap: &SymbolicHeap, state: &State, failure: &Failure) -> String {
    let words = Words::new(names);
    let atom = |place: &usize| words.atom(&heap.atoms()[*place]);
    let bound = words.variables(&heap.exists);
    match failure {
        Failure::Pure { conjunct } => {
            let fact = &heap.pure[*conjunct];
            let chosen: Vec<Var> =
                fact.free_variables().into_iter().filter(|var| heap.exists.contains(var)).collect();
            if chosen.is_empty() {
                format!("`{}` is false.", words.pure(fact))
            } else {
                format!("No choice of `{}` makes `{}` true.", words.variables(&chosen), words.pure(fact))
            }
        }
        Failure::Malformed { atom: place } => {
            let ends = heap.atoms()[*place].ends().expect("an atom without addresses is well formed");
            let (first, last) = (ends.0.value(&state.store), ends.1.value(&state.store));
            if first.is_positive() {
                format!(
                    "`{}` would run from {first} back to {last}, and an array is never empty.",
                    atom(place)
                )
            } else {
                format!("`{}` would be at address {first}, and addresses start at 1.", atom(place))
            }
        }
        Failure::Missing { atom: place, address } => {
            format!("`{}` needs a cell at address {address}, and the heap has none.", atom(place))
        }
        Failure::Value { atom: place, address, found, .. } => {
            format!(
                "The cell at address {address} holds {}, which does not fit `{}`.",
                tuple(found),
                atom(place)
            )
        }
        Failure::Overlap { atoms: [one, other], address } => {
            format!("`{}` and `{}` both claim the cell at address {address}.", atom(one), atom(other))
        }
        Failure::Leftover { address } => format!("The cell at address {address} is left over."),
        Failure::NoWitnessForPure if heap.exists.is_empty() => "Its facts are false.".into(),
        Failure::NoWitnessForPure => format!("No choice of `{bound}` makes its facts true."),
        Failure::NoWitnessForShape => {
            format!("No choice of `{bound}` that its facts allow makes it cover exactly these addresses.")
        }
        Failure::NoWitnessForValues => {
            format!("No choice of `{bound}` fits its facts, these addresses and the stored values together.")
        }
    }
}

pub fn culprit(failure: Failure) -> Option<String> {
    match failure {
        Failure::Value { address, .. } | Failure::Overlap { address, .. } | Failure::Leftover { address } => {
            Some(address.to_string())
        }
        _ => None,
    }
}

/// For each variable, whether some atom starts or ends at it, give or take a constant.
fn addresses(entailment: &Entailment) -> Vec<bool> {
    let mut found = vec![false; entailment.names.count() as usize];
    let atoms = entailment.antecedents.iter().chain(&entailment.succedents).flat_map(SymbolicHeap::atoms);
    for end in atoms.filter_map(Atom::ends).flat_map(|(first, last)| [first, last]) {
        if let [(var, coefficient)] = end.monomials() {
            found[var.index()] |= coefficient.is_one();
        }
    }
    found
}

/// The store of `vars` and the heap, for a picture. `atoms` tell which values in the heap are pointers.
pub fn drawn(
    entailment: &Entailment,
    atoms: &[Atom],
    vars: impl Iterator<Item = Var>,
    state: &State,
) -> (Vec<StoredVariable>, Vec<HeapRun>) {
    let words = Words::new(&entailment.names);
    let is_address = addresses(entailment);
    let variable = |var: Var| StoredVariable {
        name: words.name(var),
        value: state.store.get(var).to_string(),
        pointer: is_address[var.index()],
    };
    let pointers = |address: &Int| {
        let is_there =
            |atom: &&Atom| atom.ends().is_some_and(|(first, _)| first.value(&state.store) == *address);
        let fields = atoms.iter().filter(is_there).flat_map(Atom::fields);
        let pointers = fields.filter(|field| field.vars().any(|var| is_address[var.index()]));
        pointers.map(|field| field.value(&state.store).to_string()).collect()
    };
    let heap = state.heap.iter().map(|run| HeapRun {
        from: run.from.to_string(),
        to: run.to.to_string(),
        value: run.value.iter().map(Int::to_string).collect(),
        pointers: pointers(&run.from),
    });
    (vars.map(variable).collect(), heap.collect())
}

impl Refutation {
    /// The reasons that the budget does not reach are left out, and say so.
    pub fn new(entailment: &Entailment, antecedent: usize, state: &State, budget: &Budget) -> Refutation {
        let (names, left) = (&entailment.names, &entailment.antecedents[antecedent]);
        let words = Words::new(names);
        let named = left.exists.iter().copied().filter(|var| names.origin(*var) == Origin::Bound);
        let (store, heap) = drawn(entailment, left.atoms(), names.free().chain(named), state);
        let failed = |succedent: &SymbolicHeap| {
            let found =
                budget.check().and_then(|()| failure(entailment, succedent, state, budget)).ok().flatten();
            FailedSuccedent {
                succedent: words.heap(succedent),
                reason: found.as_ref().map_or_else(
                    || "It is false here, and there was no time to find out which part is to blame.".into(),
                    |failure| failure_sentence(names, succedent, state, failure),
                ),
                address: found.and_then(culprit),
            }
        };
        Refutation {
            store,
            heap,
            antecedent: words.heap(left),
            failures: entailment.succedents.iter().map(failed).collect(),
        }
    }
}
