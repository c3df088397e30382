//! The semantics by enumeration, on machine words. It shares nothing with the procedure but the syntax tree.
//!
//! Splits are enumerated in full. Added heaps and values come from a finite world, so the generator keeps to formulas that
//! cannot tell that world from the naturals: see [`World`].

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::heap::{Assertion, Atom, Pure, State, Term};
use crate::presburger::Var;

/// An address, and two fields of which the second may be unused.
pub type Cell = (i64, [i64; 2]);

/// Cells at different addresses, in any order.
pub type Heap = SmallVec<[Cell; 10]>;

/// What "every" and "some" range over, for one store.
pub struct World {
    /// The addresses that the formula can name. A wand adds any of them, and up to `spare` cells far from them.
    pub addresses: Vec<i64>,
    pub spare: usize,
    /// What each field of a cell that a wand adds may hold, besides the values around those of the bound variables.
    fields: Vec<Vec<i64>>,
    bound: Vec<i64>,
    /// A quantifier that has `depth` others or wands around it ranges up to `top + 3 · depth`.
    pub top: i64,
    pub store: Vec<i64>,
    depth: i64,
    known: FxHashMap<(*const Assertion, Heap, Vec<i64>), bool>,
    /// How many more steps may be taken.
    pub fuel: i64,
}

fn number(value: &crate::presburger::Int) -> i64 {
    value.to_i64().expect("a small number")
}

/// The heap of a state, unless it is large.
pub fn listed(state: &State) -> Option<Heap> {
    let cells = state.heap.iter().flat_map(|run| {
        (number(&run.from)..=number(&run.to))
            .map(|address| (address, [0, 1].map(|field| run.value.get(field).map_or(0, number))))
    });
    Some(cells.take(10).collect::<Heap>()).filter(|heap| heap.len() < 10)
}

impl World {
    /// The world of `assertions` under a store, in which `heap` is to be looked at. Cells that a wand adds hold each value
    /// that the formula names, or one of `strangers` others.
    pub fn new(
        assertions: &[&Assertion],
        width: usize,
        store: Vec<i64>,
        heap: &Heap,
        strangers: i64,
    ) -> World {
        let known = FxHashMap::default();
        let mut world = World {
            addresses: Vec::new(),
            spare: 0,
            fields: Vec::new(),
            bound: Vec::new(),
            top: 0,
            store,
            depth: 0,
            known,
            fuel: 0,
        };
        let mut fields = vec![Vec::new(); width];
        let binders: Vec<Var> = assertions.iter().flat_map(|assertion| assertion.binders()).collect();
        let is_fixed = |term: &Term| !term.vars().any(|var| binders.contains(&var));
        for part in assertions.iter().flat_map(|assertion| assertion.subformulas()) {
            world.spare += usize::from(matches!(part, Assertion::Atom(Atom::Emp)));
            let Assertion::Atom(atom) = part else { continue };
            if let Some((first, last)) = atom.ends().filter(|(first, last)| is_fixed(first) && is_fixed(last))
            {
                world.addresses.extend(world.value(first).max(1)..=world.value(last));
            }
            for (values, field) in fields.iter_mut().zip(atom.fields()).filter(|(_, field)| is_fixed(field)) {
                values.push(world.value(field).max(0));
            }
        }
        world.spare += 1;
        let terms = assertions.iter().flat_map(|assertion| assertion.terms()).filter(is_fixed);
        let numbers = terms
            .map(|term| world.value(&term))
            .chain(heap.iter().map(|cell| cell.0))
            .chain(heap.iter().flat_map(|cell| cell.1));
        let highest = numbers.chain(world.store.iter().copied()).max().unwrap_or(0).max(0);
        for mut values in fields {
            // Where a quantifier can compare them, all the small values differ from one another.
            values.extend(if strangers > 1 { 0..=highest + strangers } else { highest + 1..=highest + 1 });
            world.fields.push(values);
        }
        world.top = highest + strangers + 3;
        world.addresses.sort_unstable();
        world.addresses.dedup();
        world
    }

    fn value(&self, term: &Term) -> i64 {
        let products = term.monomials().iter().map(|(var, factor)| number(factor) * self.store[var.index()]);
        number(term.constant()) + products.sum::<i64>()
    }

    fn pure(&self, pure: &Pure) -> bool {
        match pure {
            Pure::Bool(value) => *value,
            Pure::Compare(left, relation, right) => relation.admits(self.value(left).cmp(&self.value(right))),
            _ => unreachable!("the generator makes no other"),
        }
    }

    /// The result means nothing once the fuel is below 0.
    pub fn holds(&mut self, assertion: &Assertion, heap: &Heap) -> bool {
        self.fuel -= 1;
        match assertion {
            _ if self.fuel < 0 => false,
            Assertion::Pure(pure) => self.pure(pure),
            Assertion::Atom(Atom::Emp) => heap.is_empty(),
            Assertion::Atom(Atom::Cell { address, value }) => {
                let is_right = |found: [i64; 2]| {
                    value.iter().zip(found).all(|(field, found)| self.value(field) == found)
                };
                matches!(heap[..], [(at, found)] if at == self.value(address) && is_right(found))
            }
            Assertion::Atom(Atom::Array { first, last }) => {
                let range = self.value(first)..=self.value(last);
                !heap.is_empty()
                    && heap.iter().all(|cell| range.contains(&cell.0))
                    && range.count() == heap.len()
            }
            Assertion::Call(_) | Assertion::Sequences(_) => unreachable!("none is generated"),
            Assertion::Variable(_) => unreachable!("instances are put in first"),
            Assertion::Not(body) => !self.holds(body, heap),
            Assertion::And(parts) => parts.iter().all(|part| self.holds(part, heap)),
            Assertion::Or(parts) => parts.iter().any(|part| self.holds(part, heap)),
            Assertion::Implies(left, right) => !self.holds(left, heap) || self.holds(right, heap),
            Assertion::Iff(left, right) => self.holds(left, heap) == self.holds(right, heap),
            Assertion::Exists(vars, body) => self.some_value(vars, body, heap, true),
            Assertion::Forall(vars, body) => !self.some_value(vars, body, heap, false),
            Assertion::Star(parts) => self.splits(parts, heap),
            Assertion::Wand(left, right) => {
                let key = (std::ptr::from_ref(assertion), heap.clone(), self.bound.clone());
                let holds = self.known.get(&key).copied().unwrap_or_else(|| {
                    !self.some_heap(heap, &mut |world, added| {
                        world.holds(left, added)
                            && !world.holds(right, &heap.iter().chain(added).copied().collect())
                    })
                });
                self.known.insert(key, holds);
                holds
            }
        }
    }

    fn some_value(&mut self, vars: &[Var], body: &Assertion, heap: &Heap, wanted: bool) -> bool {
        let Some((var, others)) = vars.split_first() else { return self.holds(body, heap) == wanted };
        let before = self.store[var.index()];
        self.depth += 1;
        let found = (0..=self.top + 3 * (self.depth - 1)).any(|value| {
            self.store[var.index()] = value;
            self.bound.push(value);
            let found = self.some_value(others, body, heap, wanted);
            self.bound.pop();
            found
        });
        self.depth -= 1;
        self.store[var.index()] = before;
        found
    }

    fn splits(&mut self, parts: &[Assertion], heap: &Heap) -> bool {
        let [first, others @ ..] = parts else { return heap.is_empty() };
        if others.is_empty() {
            return self.holds(first, heap);
        }
        if heap.len() > 20 {
            self.fuel = -1;
            return false;
        }
        (0..1u32 << heap.len()).any(|chosen| {
            let side = |bit| heap.iter().enumerate().filter(move |(place, _)| chosen >> place & 1 == bit);
            let side = |bit| side(bit).map(|(_, cell)| *cell).collect::<Heap>();
            self.fuel >= 0 && self.holds(first, &side(1)) && self.splits(others, &side(0))
        })
    }

    /// Whether some heap apart from `heap` passes the test.
    pub fn some_heap(&mut self, heap: &Heap, test: &mut dyn FnMut(&mut World, &Heap) -> bool) -> bool {
        let free: Vec<i64> = self
            .addresses
            .iter()
            .copied()
            .filter(|address| heap.iter().all(|cell| cell.0 != *address))
            .collect();
        let far = heap.iter().map(|cell| cell.0).max().unwrap_or(0).max(1000);
        let [firsts, seconds] = [0, 1].map(|field| -> BTreeSet<i64> {
            let near = self.bound.iter().flat_map(|value| (value - 2).max(0)..=value + 2);
            self.fields.get(field).map_or([0].into(), |values| values.iter().copied().chain(near).collect())
        });
        let contents: Vec<_> = firsts.iter().flat_map(|a| seconds.iter().map(|b| [*a, *b])).collect();
        self.depth += 1;
        let found = (0..=self.spare as i64).any(|count| {
            let mut added = (1..=count).map(|offset| (far + offset, contents[0])).collect();
            self.some_filling(&free, &contents, &mut added, test)
        });
        self.depth -= 1;
        found
    }

    fn some_filling(
        &mut self,
        free: &[i64],
        contents: &[[i64; 2]],
        added: &mut Heap,
        test: &mut dyn FnMut(&mut World, &Heap) -> bool,
    ) -> bool {
        let Some((address, others)) = free.split_first() else { return self.fuel >= 0 && test(self, added) };
        self.some_filling(others, contents, added, test)
            || contents.iter().any(|value| {
                added.push((*address, *value));
                let found = self.fuel >= 0 && self.some_filling(others, contents, added, test);
                added.pop();
                found
            })
    }
}
