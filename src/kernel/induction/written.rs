//! Symbolic heaps as they are written: their variables, and the way back to them.

use std::collections::BTreeSet;

use super::formula::{Binding, Fact, Heap, Kind, Part, Syntax, rename};
use super::leaf::atoms;
use crate::heap::predicate::{Call, InductiveHeap, SequenceFact};
use crate::heap::{Atom, SymbolicHeap};
use crate::presburger::Var;

impl Syntax for Atom {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.terms().for_each(|term| term.visit(visit));
    }

    fn bind(&mut self, binding: &Binding) {
        match self {
            Atom::Emp => {}
            Atom::Cell { address, value } => {
                std::iter::once(address).chain(value).for_each(|term| term.bind(binding))
            }
            Atom::Array { first, last } => [first, last].into_iter().for_each(|term| term.bind(binding)),
        }
    }
}

impl Syntax for Call {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.arguments.visit(visit);
    }

    fn bind(&mut self, binding: &Binding) {
        self.arguments.bind(binding);
    }
}

impl Syntax for SequenceFact {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        [&self.left, &self.right].iter().for_each(|side| side.visit(visit));
    }

    fn bind(&mut self, binding: &Binding) {
        [&mut self.left, &mut self.right].into_iter().for_each(|side| side.bind(binding));
    }
}

impl Syntax for InductiveHeap {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.base.atoms().iter().for_each(|atom| atom.visit(visit));
        self.calls.visit(visit);
        self.sequence_facts.visit(visit);
        self.base.pure.visit(visit);
        self.base.exists.iter().copied().for_each(visit);
    }

    fn bind(&mut self, binding: &Binding) {
        rename(&mut self.base.exists, binding);
        self.base.pure.bind(binding);
        self.base.spatial.iter_mut().for_each(|atoms| atoms.bind(binding));
        self.sequence_facts.bind(binding);
        self.calls.bind(binding);
    }
}

impl InductiveHeap {
    /// Its existentials, and what the quantifiers in its facts bind.
    pub fn binders(&self) -> Vec<Var> {
        let mut binders = self.base.exists.clone();
        self.base.pure.iter().for_each(|pure| pure.for_each_binder(&mut |var| binders.push(var)));
        binders
    }

    pub fn free_variables(&self) -> BTreeSet<Var> {
        let mut vars = BTreeSet::from_iter(self.variables());
        self.binders().iter().for_each(|var| _ = vars.remove(var));
        vars
    }

    pub fn add_fact(&mut self, fact: Fact) {
        match fact {
            Fact::Number(pure) => self.base.pure.push(pure),
            Fact::Sequence(fact) => self.sequence_facts.push(fact),
        }
    }
}

impl Heap {
    /// `any` is the place of the predicate `true`.
    pub fn written(&self, any: usize) -> InductiveHeap {
        let base = SymbolicHeap { exists: self.exists.clone(), ..SymbolicHeap::default() };
        let mut written = InductiveHeap { base, ..InductiveHeap::default() };
        self.facts.iter().for_each(|fact| written.add_fact(fact.clone()));
        if self.parts != [Part::ANY] {
            let spatial = written.base.spatial.insert(Vec::new());
            for part in &self.parts {
                let call = |predicate| Call { predicate, arguments: part.arguments.clone() };
                match part.kind {
                    Kind::Call(predicate) => written.calls.push(call(predicate)),
                    Kind::Any => written.calls.push(call(any)),
                    Kind::Cell | Kind::Array => {
                        spatial.extend(atoms(std::slice::from_ref(part)).into_iter().flatten())
                    }
                }
            }
        }
        written
    }
}
