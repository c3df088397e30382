//! A path as a formula over the program's variables, with names for its ghosts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{substitute, verbatim};
use super::path::Path;
use crate::heap::predicate::InductiveHeap;
use crate::heap::program::Program;
use crate::heap::{Names, Origin, Relation};
use crate::kernel::induction::Syntax;
use crate::presburger::{Assignment, Var};

/// The ghosts that go by the name of a variable that holds them.
pub struct Renaming(FxHashMap<Var, Var>);

impl Renaming {
    pub fn apply(&self, mut heap: InductiveHeap) -> InductiveHeap {
        substitute(&mut heap, |ghost| Some((*self.0.get(&ghost)?).into()));
        heap
    }

    /// Gives each ghost the value of its variable.
    pub fn extend(&self, store: &mut Assignment) {
        self.0.iter().for_each(|(ghost, var)| store.set(*ghost, store.get(*var).clone()));
    }
}

impl Path {
    /// The path over the program's variables, with its store as equations. The other ghosts are free in it.
    pub fn describe(&self, program: &Program, with_tacit: bool) -> (InductiveHeap, Renaming) {
        let named = || self.store.iter().filter(|(var, _)| !program.is_temporary(**var));
        let mut renaming = FxHashMap::default();
        for own_only in [true, false] {
            for (var, value) in named() {
                if let Some(symbol) = value.as_var()
                    && self
                        .ghost_of(symbol)
                        .is_some_and(|it| !it.is_sequence && (!own_only || it.after == Some(*var)))
                {
                    renaming.entry(symbol).or_insert(*var);
                }
            }
        }
        let equations = named()
            .filter(|(var, value)| value.as_var().and_then(|ghost| renaming.get(&ghost)) != Some(var))
            .map(|(var, value)| verbatim(&(*var).into(), Relation::Eq, value));
        let mut heap = self.heap(with_tacit);
        heap.base.pure.splice(0..0, equations);
        let renaming = Renaming(renaming);
        (renaming.apply(heap), renaming)
    }

    /// The ghosts that are free in `heaps`, and names by which those differ from each other and from the rest.
    pub fn name_ghosts<'a>(
        &self,
        program: &Program,
        heaps: impl IntoIterator<Item = &'a InductiveHeap>,
    ) -> (Vec<Var>, Names) {
        let (mut used, mut bound) = (FxHashSet::default(), FxHashSet::default());
        for heap in heaps {
            heap.visit(&mut |var| _ = used.insert(var));
            bound.extend(heap.binders());
        }
        let mut names = program.names.clone();
        let variables = (0..names.count()).map(Var);
        // A name that only an absent quantifier has is free to take.
        let present = variables.filter(|var| names.origin(*var) != Origin::Bound || used.contains(var));
        let mut taken: FxHashSet<String> = present.map(|var| names.name(var).into()).collect();
        let mut ghosts = Vec::new();
        for ghost in &self.ghosts {
            if !used.contains(&Var(names.count())) {
                names.add("", Origin::Fresh);
                continue;
            }
            let source = ghost
                .after
                .filter(|var| names.origin(*var) != Origin::Anonymous && !program.is_temporary(*var));
            let stem = source.map(|var| names.name(var)).or(ghost.stem.as_deref());
            let stem = stem.unwrap_or("v").trim_end_matches('\'');
            let primed = (0..3).map(|primes| format!("{stem}{}", "'".repeat(primes)));
            let mut candidates = primed.chain((ghosts.len()..).map(|number| format!("{stem}_{number}")));
            let name = candidates.find(|name| !taken.contains(name)).expect("the candidates never end");
            let var = names.add(&name, Origin::Fresh);
            if ghost.is_sequence {
                names.make_sequence(var);
            }
            ghosts.push(var);
            taken.insert(name);
        }
        ghosts.retain(|ghost| !bound.contains(ghost));
        (ghosts, names)
    }
}
