//! One case of the symbolic state.
//!
//! A path speaks of *symbols*, whose values never change: the variables that the program does not assign, and
//! *ghosts*, which are numbered after the program's names. Its store gives every other variable a term over them.
//!
//! Invariant: no step loses a fact about the symbols, except at the head of a loop and as its [`Lost`] says. So a model
//! of a path that agrees with that belongs to a real run from the precondition, from the last invariant, or from what the
//! last call ensures.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::facts::{compare, star, substitute};
use super::history::Event;
use super::lost::Lost;
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, Call, InductiveHeap, Piece, Sequence, SequenceFact};
use crate::heap::program::Program;
use crate::heap::{Atom, Names, Origin, Pure, Relation};
use crate::kernel::induction::{Fact, Syntax};
use crate::presburger::{Int, Linear, Var};

#[derive(Clone, Default)]
pub struct Path {
    pub store: BTreeMap<Var, Linear>,
    pub pure: Vec<Pure>,
    /// What parts that are gone have implied. The outline leaves these out, and a proof takes them only if it must.
    pub tacit: Vec<Pure>,
    pub sequences: Vec<SequenceFact>,
    /// None of them is `emp`.
    pub atoms: Vec<Atom>,
    /// None of them is `true`.
    pub calls: Vec<Call>,
    /// Whether the heap may have other cells too, as it may after a pure precondition or invariant.
    pub open: bool,
    /// What is known of the cells of the arrays. A later entry overrides an earlier one.
    pub contents: Vec<Rc<Content>>,
    /// Cells that have been freed since the start, none of which is among those of the `calls`.
    pub freed: Vec<Atom>,
    pub lost: Lost,
    pub ghosts: Vec<Ghost>,
    first_ghost: u32,
    pub history: Vec<Rc<Event>>,
    /// The calls that a run is inside of. A proof enters none.
    pub callers: Vec<Rc<Caller>>,
    /// How often a run has repeated a loop or entered a procedure.
    pub turns: usize,
}

#[derive(Clone, Default)]
pub struct Ghost {
    /// The variable of the program that it is named after.
    pub after: Option<Var>,
    /// Or else the name that it would like.
    pub stem: Option<Rc<str>>,
    pub is_sequence: bool,
}

/// If the guard holds, those cells from `first` to `last` that are in an array hold `value`, or anything.
#[derive(Clone)]
pub struct Content {
    pub guard: Pure,
    pub first: Linear,
    pub last: Linear,
    pub value: Option<Linear>,
}

pub struct Caller {
    /// The call, in the code of the procedure below.
    pub at: usize,
    pub procedure: usize,
    pub store: BTreeMap<Var, Linear>,
}

impl Path {
    /// The path of which nothing is known.
    pub fn new(program: &Program) -> Path {
        let mut path = Path { open: true, first_ghost: program.names.count(), ..Path::default() };
        program.assigned().into_iter().for_each(|var| drop(path.scramble(var)));
        path
    }

    fn add_ghost(&mut self, ghost: Ghost) -> Var {
        self.ghosts.push(ghost);
        Var(self.symbols() - 1)
    }

    pub fn ghost(&mut self, after: Option<Var>) -> Linear {
        self.add_ghost(Ghost { after: after.filter(|_| self.callers.is_empty()), ..Ghost::default() }).into()
    }

    pub fn ghost_called(&mut self, stem: &str) -> Linear {
        self.add_ghost(Ghost { stem: Some(stem.into()), ..Ghost::default() }).into()
    }

    /// The first number that no symbol has.
    pub fn symbols(&self) -> u32 {
        self.first_ghost + self.ghosts.len() as u32
    }

    pub fn ghost_of(&self, var: Var) -> Option<&Ghost> {
        self.ghosts.get(var.0.checked_sub(self.first_ghost)? as usize)
    }

    /// The symbols with their sorts. The ghosts have no names of their own.
    pub fn names(&self, program: &Program) -> Names {
        let mut names = program.names.clone();
        for ghost in &self.ghosts {
            let var = names.add(ghost.stem.as_deref().unwrap_or("v"), Origin::Free);
            if ghost.is_sequence {
                names.make_sequence(var);
            }
        }
        names
    }

    /// Makes ghosts of the variables that have been added to [`Path::names`].
    pub fn adopt(&mut self, names: &Names) {
        for var in (self.symbols()..names.count()).map(Var) {
            let stem = (names.origin(var) != Origin::Anonymous).then(|| names.name(var).into());
            self.add_ghost(Ghost { after: None, stem, is_sequence: names.is_sequence(var) });
        }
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
        add(&mut self.pure, fact);
    }

    pub fn assume_tacitly(&mut self, fact: Pure) {
        if !self.pure.contains(&fact) {
            add(&mut self.tacit, fact);
        }
    }

    pub fn assume_fact(&mut self, fact: Fact) {
        match fact {
            Fact::Number(pure) => self.assume(pure),
            Fact::Sequence(fact) if self.sequences.contains(&fact) => {}
            Fact::Sequence(fact) => self.sequences.push(fact),
        }
    }

    /// Whether a comparison has a symbol that the path does not mention, and that can make it true by being 0 or large.
    pub fn leaves_free(&self, fact: &Pure) -> bool {
        let Pure::Compare(left, relation, right) = fact else { return false };
        let difference = left.linear() - right.linear();
        difference.monomials().iter().any(|(var, factor)| {
            let at_zero = compare(&difference.without(*var), *relation, &Linear::default());
            let is_it = |other| other == *var;
            (relation.admits(factor.cmp(&Int::ZERO)) || at_zero == Pure::Bool(true))
                && !(self.pure.mentions(is_it)
                    || self.tacit.mentions(is_it)
                    || self.sequences.mentions(is_it))
                && !(self.atoms.mentions(is_it) || self.calls.mentions(is_it))
        })
    }

    /// Notes that these parts, which have been taken, stood beside those that it still has.
    pub fn lose(&mut self, program: &Program, atoms: &[Atom], calls: &[Call]) {
        self.lost.add(program, [atoms, &self.atoms].concat(), [calls, &self.calls].concat());
    }

    /// Adds cells that it has not had.
    pub fn own(&mut self, atom: Atom) {
        // A cell says that its content is natural, which has to outlive a store to it.
        for field in atom.fields() {
            self.assume(compare(field, Relation::Ge, &Linear::default()));
        }
        if let (Atom::Array { first, last }, false) = (&atom, self.contents.is_empty()) {
            let (first, last) = (first.linear().clone(), last.linear().clone());
            self.contents.push(Rc::new(Content { guard: Pure::Bool(true), first, last, value: None }));
        }
        self.atoms.push(atom);
    }

    /// Joins a formula over the symbols with `*`. Its existentials are ghosts that nothing else mentions.
    pub fn extend(&mut self, program: &Program, heap: InductiveHeap) {
        self.open |= program.is_open(&heap);
        self.pure.extend(heap.base.pure.into_iter().filter(|fact| *fact != Pure::Bool(true)));
        self.sequences.extend(heap.sequence_facts);
        heap.base
            .spatial
            .into_iter()
            .flatten()
            .filter(|atom| *atom != Atom::Emp)
            .for_each(|atom| self.own(atom));
        self.calls.extend(heap.calls.into_iter().filter(|call| *call != program.any_heap()));
    }

    /// Starts anew at instruction `at`, with `disjunct` as all that is known of the heap.
    pub fn start(&mut self, program: &Program, at: usize, disjunct: &InductiveHeap) {
        let mut witness = |var: &Var| {
            let is_sequence = program.names.is_sequence(*var);
            let ghost = self.add_ghost(Ghost { after: Some(*var), stem: None, is_sequence });
            let whole = || Argument::Sequence(Sequence(vec![Piece::Whole(ghost)]));
            (*var, if is_sequence { whole() } else { Argument::Number(ghost.into()) })
        };
        let witnesses: Vec<(Var, Argument)> = disjunct.base.exists.iter().map(&mut witness).collect();
        let mut assumed = disjunct.bound(&witnesses);
        substitute(&mut assumed, |var| self.store.get(&var).cloned());
        self.give_up_heap();
        self.open = false;
        self.extend(program, assumed);
        self.forget_past(at);
    }

    /// Makes the heap any heap.
    pub fn give_up_heap(&mut self) {
        (self.atoms, self.calls, self.contents, self.freed, self.history) = Default::default();
        self.open = true;
    }

    /// Makes the present state the one in which a run starts.
    pub fn forget_past(&mut self, at: usize) {
        self.history =
            vec![Rc::new(Event::Start { at, store: self.store.clone(), atoms: self.atoms.clone() })];
    }

    /// Drops the facts that no chain of facts ties to a variable. The heap must have been given up.
    pub fn drop_unrelated(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut related: FxHashSet<Var> = self.store.values().flat_map(Linear::vars).collect();
        let numbers = self.pure.iter().chain(&self.tacit).map(|fact| Vec::from_iter(fact.free_variables()));
        let facts: Vec<Vec<Var>> = numbers.chain(self.sequences.iter().map(Syntax::variables)).collect();
        let mut kept = vec![false; facts.len()];
        let mut growing = true;
        while std::mem::take(&mut growing) {
            for (vars, kept) in facts.iter().zip(&mut kept).rev().filter(|(_, kept)| !**kept) {
                budget.tick()?;
                if vars.iter().any(|var| var.0 < self.first_ghost || related.contains(var)) {
                    related.extend(vars);
                    (*kept, growing) = (true, true);
                }
            }
        }
        let mut kept = kept.into_iter();
        self.pure.retain(|_| kept.next() == Some(true));
        self.tacit.retain(|_| kept.next() == Some(true));
        self.sequences.retain(|_| kept.next() == Some(true));
        Ok(())
    }

    /// The symbols' part of the path, without the store and without the cells of which nothing is known.
    pub fn heap(&self, with_tacit: bool) -> InductiveHeap {
        let mut heap = star(self.atoms.clone(), self.calls.clone());
        heap.base.pure = self.pure.iter().chain(self.tacit.iter().filter(|_| with_tacit)).cloned().collect();
        heap.sequence_facts.clone_from(&self.sequences);
        heap
    }
}

fn add(facts: &mut Vec<Pure>, fact: Pure) {
    match fact {
        Pure::Bool(true) => {}
        Pure::And(parts) => parts.into_iter().for_each(|part| add(facts, part)),
        fact if facts.contains(&fact) => {}
        fact => facts.push(fact),
    }
}
