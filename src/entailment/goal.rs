//! The form in which both methods take an entailment: one antecedent, and only succedents that speak of the heap.
//!
//! The antecedent's existentials are simply free. A pure succedent holds on every heap, so it moves to the left,
//! negated. An existential that an equation defines is replaced by its term.

use std::borrow::Borrow;

use super::rooms::rooms;
use super::short_cut::{ShortCut, taken};
use super::verdict::Place;
use crate::budget::{Budget, Stop};
use crate::heap::{Atom, Entailment, Pure, Relation, SymbolicHeap, Term, Tuple, Written};
use crate::kernel::Room;
use crate::presburger::{Assignment, Linear, Substitution, Var};

/// `pure ∧ frame * atoms ⊢ ⋁ frame * succedents`.
#[derive(Clone, Debug)]
pub struct Goal {
    /// The place of its antecedent in the entailment.
    pub antecedent: usize,
    pub pure: Vec<Pure>,
    pub atoms: Vec<Atom>,
    /// The atoms that F has taken from both sides.
    pub frame: Vec<Atom>,
    pub succedents: Vec<Succedent>,
    /// Rooms of the antecedent as it was given, and what each says.
    pub rooms: Vec<(Room, Pure)>,
    /// Where there are rooms, a first guess at a store that fits the atoms into the fullest.
    pub crowding: Option<Assignment>,
    pub width: usize,
    /// The first number that no variable of the entailment has.
    pub first_fresh: u32,
}

/// `∃exists. pure ∧ atoms`.
#[derive(Clone, Debug)]
pub struct Succedent {
    /// Its place in the entailment.
    pub index: usize,
    /// In increasing order.
    pub exists: Vec<Var>,
    pub pure: Vec<Pure>,
    pub atoms: Vec<Atom>,
    /// The place that each atom had in the entailment.
    pub places: Vec<usize>,
    /// The existentials that were replaced, with their terms.
    pub defined: Vec<(Var, Linear)>,
}

impl Goal {
    /// The goal for one antecedent, with F applied if `frame` is set.
    pub fn new(
        entailment: &Entailment,
        antecedent: usize,
        frame: bool,
        budget: &Budget,
    ) -> Result<Goal, Stop> {
        Goal::without(&[], entailment, antecedent, frame, budget)
    }

    /// The same without the succedents at these increasing places.
    pub(super) fn without(
        omitted: &[usize],
        entailment: &Entailment,
        antecedent: usize,
        frame: bool,
        budget: &Budget,
    ) -> Result<Goal, Stop> {
        let left = &entailment.antecedents[antecedent];
        let mut goal = Goal {
            antecedent,
            pure: left.pure.clone(),
            atoms: left.atoms().to_vec(),
            frame: Vec::new(),
            succedents: Vec::new(),
            rooms: Vec::new(),
            crowding: None,
            width: entailment.width,
            first_fresh: entailment.names.count(),
        };
        // Each variable is numbered when its binder is read, so distinct binders nearly always have disjoint ranges.
        let last_on_the_left = left.exists.iter().max();
        for (index, right) in entailment.succedents.iter().enumerate() {
            budget.tick()?;
            if omitted.binary_search(&index).is_ok() {
                continue;
            }
            let clashes = |var: &Var| Some(var) <= last_on_the_left && left.exists.contains(var);
            assert!(!right.exists.iter().any(clashes), "binders are apart");
            match right.spatial {
                Some(_) => goal.succedents.push(Succedent::new(index, right, budget)?),
                None => goal.pure.push(!Pure::all(right.pure.iter().cloned()).closed_over(&right.exists)),
            }
        }
        assert!(
            left.spatial.is_some() || goal.succedents.is_empty(),
            "a pure antecedent has pure succedents"
        );
        let found = rooms(&goal.pure, left.atoms(), budget)?;
        goal.crowding = found.crowding;
        for room in found.rooms {
            let suffices = room.suffices(&mut Written(budget), left.atoms())?;
            goal.rooms.push((room, suffices));
        }
        if frame {
            goal.remove_frame(budget)?;
        }
        Ok(goal)
    }

    /// The invertible frame rule F. An atom of the antecedent mentions no existential of a succedent, so being
    /// in every succedent is all that is asked of it. The methods add that the frame is satisfiable and apart.
    fn remove_frame(&mut self, budget: &Budget) -> Result<(), Stop> {
        if self.succedents.is_empty() {
            return Ok(());
        }
        for atom in std::mem::take(&mut self.atoms) {
            budget.tick()?;
            let find = |succedent: &Succedent| succedent.atoms.iter().position(|other| *other == atom);
            if atom == Atom::Emp || self.succedents.iter().any(|succedent| find(succedent).is_none()) {
                self.atoms.push(atom);
                continue;
            }
            for succedent in &mut self.succedents {
                let place = find(succedent).expect("it is in every succedent");
                succedent.atoms.remove(place);
                succedent.places.remove(place);
            }
            self.frame.push(atom);
            taken(ShortCut::Frame);
        }
        Ok(())
    }

    /// The antecedent's atoms, the frame among them.
    pub fn all_atoms(&self) -> impl Iterator<Item = &Atom> + Clone {
        self.atoms.iter().chain(&self.frame)
    }

    /// The antecedent's arrays outside the frame.
    pub fn arrays(&self) -> impl Iterator<Item = &Atom> {
        self.atoms.iter().filter(|atom| matches!(atom, Atom::Array { .. }))
    }

    /// The arrays that break the size condition: those of a succedent whose size mentions an existential.
    pub fn existential_sizes(&self) -> impl Iterator<Item = Place> + '_ {
        self.places(|succedent, atom| match atom {
            Atom::Array { first, last } => !succedent.is_fixed(&(last.linear() - first.linear())),
            _ => false,
        })
    }

    /// The places of the succedents' atoms that pass `test`.
    pub(super) fn places<'a>(
        &'a self,
        test: impl Fn(&Succedent, &Atom) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = Place> + 'a {
        self.succedents.iter().flat_map(move |succedent| {
            let found =
                succedent.atoms.iter().zip(&succedent.places).filter(move |(atom, _)| test(succedent, atom));
            found.map(|(_, atom)| Place { succedent: succedent.index, atom: *atom })
        })
    }
}

impl Succedent {
    fn new(index: usize, given: &SymbolicHeap, budget: &Budget) -> Result<Succedent, Stop> {
        let atoms = given.atoms().to_vec();
        let (mut exists, places) = (given.exists.clone(), (0..atoms.len()).collect());
        exists.sort_unstable();
        let mut succedent = Succedent { index, exists, pure: Vec::new(), atoms, places, defined: Vec::new() };
        let mut definitions = Substitution::default();
        succedent.pure.reserve(given.pure.len());
        for conjunct in &given.pure {
            budget.tick()?;
            let defines = matches!(conjunct, Pure::Compare(left, Relation::Eq, right)
                if !(succedent.is_fixed(left) && succedent.is_fixed(right))
                    && definitions.equate(left, right, |var| succedent.binds(var)));
            if !defines {
                succedent.pure.push(conjunct.clone());
            }
        }
        if definitions.is_empty() {
            return Ok(succedent);
        }
        budget.check()?;
        Ok(succedent.instance(&definitions))
    }

    /// The succedent with terms in place of some existentials, and the conditions that those terms are natural.
    pub(super) fn instance(mut self, witnesses: &Substitution) -> Succedent {
        self.exists.retain(|var| witnesses.get(*var).is_none());
        self.pure.iter_mut().for_each(|conjunct| conjunct.replace(witnesses));
        self.atoms.iter_mut().for_each(|atom| atom.replace(witnesses));
        for (_, value) in witnesses.definitions().iter().filter(|(_, value)| !value.is_natural()) {
            self.pure.push(Pure::Compare(Term::from(0), Relation::Le, value.clone().into()));
        }
        self.defined.extend_from_slice(witnesses.definitions());
        self
    }

    /// Adds to `witnesses` what the heap forces: a cell whose address is known has the `contents` of that address.
    pub(super) fn read(
        &self,
        witnesses: &mut Substitution,
        mut contents: impl FnMut(&Linear) -> Tuple,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut waiting: Vec<&Atom> = self.atoms.iter().collect();
        waiting.retain(|atom| !atom.fields().iter().all(|field| self.is_fixed(field)));
        loop {
            let known = witnesses.definitions().len();
            for atom in std::mem::take(&mut waiting) {
                budget.tick()?;
                let Atom::Cell { address, value } = atom else { continue };
                let address = witnesses.apply(address);
                if !self.is_fixed(&address) {
                    waiting.push(atom);
                    continue;
                }
                for (field, held) in value.iter().zip(contents(&address)) {
                    witnesses.equate(field, &held, |var| self.binds(var));
                }
            }
            if waiting.is_empty() || witnesses.definitions().len() == known {
                return Ok(());
            }
        }
    }

    /// The existentials among the terms, in increasing order.
    pub(super) fn bound_in<T: Borrow<Linear>>(&self, terms: impl IntoIterator<Item = T>) -> Vec<Var> {
        let mut vars = Vec::new();
        terms.into_iter().for_each(|term| vars.extend(term.borrow().vars().filter(|var| self.binds(*var))));
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The existentials that stand in an atom, in increasing order.
    pub(super) fn spatial_existentials(&self) -> Vec<Var> {
        self.bound_in(self.atoms.iter().flat_map(Atom::terms).map(Term::linear))
    }

    pub fn binds(&self, var: Var) -> bool {
        self.exists.binary_search(&var).is_ok()
    }

    /// Whether the term mentions no existential.
    pub fn is_fixed(&self, term: &Linear) -> bool {
        !term.vars().any(|var| self.binds(var))
    }
}
