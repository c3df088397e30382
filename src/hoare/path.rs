//! One case of the symbolic state.
//!
//! A path speaks of *symbols*, whose values never change: the variables that the program does not assign, and
//! *ghosts*, which are numbered after the program's names. Its store gives every other variable a term over them.
//!
//! Invariant: no step loses a fact about the symbols, except at the head of a loop. So every model of a path
//! belongs to a real run from the precondition or from the last invariant.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{compare, mentioned, substitute, verbatim};
use super::history::Event;
use super::program::Program;
use crate::budget::{Budget, Stop};
use crate::heap::{Atom, Names, Origin, Pure, Relation, SymbolicHeap};
use crate::presburger::{Assignment, Linear, Var};

#[derive(Clone)]
pub struct Path {
    pub store: BTreeMap<Var, Linear>,
    pub pure: Vec<Pure>,
    /// None of them is `emp`.
    pub atoms: Vec<Atom>,
    /// Whether the heap may have other cells too, as it may after a pure precondition or invariant.
    pub open: bool,
    /// For each ghost, the variable that it is named after. That of a cell's content has none.
    pub ghosts: Vec<Option<Var>>,
    first_ghost: u32,
    pub history: Vec<Rc<Event>>,
}

/// The ghosts that go by the name of a variable that holds them.
pub struct Renaming(FxHashMap<Var, Var>);

impl Renaming {
    pub fn apply(&self, mut heap: SymbolicHeap) -> SymbolicHeap {
        substitute(&mut heap, |ghost| Some((*self.0.get(&ghost)?).into()));
        heap
    }

    /// Gives each ghost the value of its variable.
    pub fn extend(&self, store: &mut Assignment) {
        self.0.iter().for_each(|(ghost, var)| store.set(*ghost, store.get(*var).clone()));
    }
}

impl Path {
    /// The path of which nothing is known.
    pub fn new(program: &Program) -> Path {
        let mut path = Path {
            store: BTreeMap::new(),
            pure: Vec::new(),
            atoms: Vec::new(),
            open: true,
            ghosts: Vec::new(),
            first_ghost: program.names.count(),
            history: Vec::new(),
        };
        program.assigned().into_iter().for_each(|var| drop(path.scramble(var)));
        path
    }

    pub fn ghost(&mut self, named_after: Option<Var>) -> Linear {
        self.ghosts.push(named_after);
        Var(self.symbols() - 1).into()
    }

    /// The first number that no symbol has.
    pub fn symbols(&self) -> u32 {
        self.first_ghost + self.ghosts.len() as u32
    }

    pub fn is_ghost(&self, var: Var) -> bool {
        var.0 >= self.first_ghost
    }

    /// Gives the variable a value of which nothing is known, and returns that.
    pub fn scramble(&mut self, var: Var) -> Linear {
        let ghost = self.ghost(Some(var));
        self.store.insert(var, ghost.clone());
        ghost
    }

    /// The value of a term of the program.
    pub fn value(&self, term: &Linear) -> Linear {
        let (mut monomials, mut constant) = (Vec::new(), term.constant().clone());
        for (var, coefficient) in term.monomials() {
            let part = self.store.get(var).unwrap_or(&(*var).into()).times(coefficient);
            monomials.extend_from_slice(part.monomials());
            constant += part.constant();
        }
        Linear::sum(monomials, constant)
    }

    pub fn assume(&mut self, fact: Pure) {
        match fact {
            Pure::Bool(true) => {}
            Pure::And(parts) => parts.into_iter().for_each(|part| self.assume(part)),
            fact if self.pure.contains(&fact) => {}
            fact => self.pure.push(fact),
        }
    }

    /// Starts anew at instruction `at`, with `disjunct` as all that is known of the heap.
    pub fn start(&mut self, at: usize, disjunct: &SymbolicHeap) {
        let witnesses: FxHashMap<Var, Linear> =
            disjunct.exists.iter().map(|var| (*var, self.ghost(Some(*var)))).collect();
        let mut assumed = disjunct.clone();
        substitute(&mut assumed, |var| witnesses.get(&var).or(self.store.get(&var)).cloned());
        self.pure.extend(assumed.pure.into_iter().filter(|fact| *fact != Pure::Bool(true)));
        self.open = assumed.spatial.is_none();
        self.atoms.clear();
        for atom in assumed.spatial.into_iter().flatten().filter(|atom| *atom != Atom::Emp) {
            // A cell says that its content is natural, which has to outlive a store to it.
            for field in atom.fields() {
                self.assume(compare(field, Relation::Ge, &Linear::default()));
            }
            self.atoms.push(atom);
        }
        let start = Event::Start { at, store: self.store.clone(), atoms: self.atoms.clone() };
        self.history = vec![Rc::new(start)];
    }

    /// Drops the facts that no chain of facts ties to a variable. The heap must have been given up.
    pub fn drop_unrelated(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut related: FxHashSet<Var> = self.store.values().flat_map(Linear::vars).collect();
        let mut kept = vec![false; self.pure.len()];
        let mut growing = true;
        while std::mem::take(&mut growing) {
            for (fact, kept) in self.pure.iter().zip(&mut kept).rev().filter(|(_, kept)| !**kept) {
                budget.tick()?;
                let mut vars = Vec::new();
                fact.for_each_term(&mut |term| vars.extend(term.vars()));
                if vars.iter().any(|var| var.0 < self.first_ghost || related.contains(var)) {
                    related.extend(vars);
                    (*kept, growing) = (true, true);
                }
            }
        }
        let mut kept = kept.into_iter();
        self.pure.retain(|_| kept.next() == Some(true));
        Ok(())
    }

    /// The symbols' part of the path, without the store.
    pub fn symbolic_heap(&self) -> SymbolicHeap {
        SymbolicHeap { exists: Vec::new(), pure: self.pure.clone(), spatial: Some(self.atoms.clone()) }
    }

    /// The path over the program's variables, with its store as equations. The other ghosts are free in it.
    pub fn describe(&self, program: &Program) -> (SymbolicHeap, Renaming) {
        let named = || self.store.iter().filter(|(var, _)| program.temporaries.binary_search(var).is_err());
        let mut renaming = FxHashMap::default();
        for own_only in [true, false] {
            for (var, value) in named() {
                if let Some(ghost) = value.as_var().filter(|ghost| self.is_ghost(*ghost))
                    && (!own_only || self.named_after(ghost) == Some(*var))
                {
                    renaming.entry(ghost).or_insert(*var);
                }
            }
        }
        let equations = named()
            .filter(|(var, value)| value.as_var().and_then(|ghost| renaming.get(&ghost)) != Some(var))
            .map(|(var, value)| verbatim(&(*var).into(), Relation::Eq, value));
        let mut heap = self.symbolic_heap();
        heap.pure.splice(0..0, equations);
        let renaming = Renaming(renaming);
        (renaming.apply(heap), renaming)
    }

    fn named_after(&self, ghost: Var) -> Option<Var> {
        self.ghosts[(ghost.0 - self.first_ghost) as usize]
    }

    /// The ghosts that occur in `heaps`, and names by which those differ from each other and from the rest.
    pub fn name_ghosts<'a>(
        &self,
        program: &Program,
        heaps: impl IntoIterator<Item = &'a SymbolicHeap>,
    ) -> (Vec<Var>, Names) {
        let mut used: FxHashSet<Var> = FxHashSet::default();
        for heap in heaps {
            used.extend(&heap.exists);
            used.extend(mentioned(heap));
        }
        let mut names = program.names.clone();
        let mut taken: FxHashSet<String> =
            (0..names.count()).map(|var| names.name(Var(var)).into()).collect();
        let mut ghosts = Vec::new();
        for ghost in (self.first_ghost..self.symbols()).map(Var) {
            if !used.contains(&ghost) {
                names.add("", Origin::Fresh);
                continue;
            }
            let source = self.named_after(ghost).filter(|var| {
                names.origin(*var) != Origin::Anonymous && program.temporaries.binary_search(var).is_err()
            });
            // The witness of an existential takes over its name, unless the quantifier is there too.
            if let Some(bound) = source.filter(|var| names.origin(*var) == Origin::Bound && used.insert(*var))
            {
                taken.remove(names.name(bound));
            }
            let stem = source.map_or("v", |var| names.name(var).trim_end_matches('\''));
            let primed = (0..3).map(|primes| format!("{stem}{}", "'".repeat(primes)));
            let mut candidates = primed.chain((ghosts.len()..).map(|number| format!("{stem}_{number}")));
            let name = candidates.find(|name| !taken.contains(name)).expect("the candidates never end");
            ghosts.push(names.add(&name, Origin::Fresh));
            taken.insert(name);
        }
        (ghosts, names)
    }
}
