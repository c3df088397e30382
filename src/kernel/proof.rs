//! A proof that one antecedent entails the succedents: a list of instances, of which one holds in each of its states.
//!
//! [`Proof::instantiate`] checks every side condition. Whatever else a proof gets wrong only makes its instances
//! hold less often.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::counting::Room;
use crate::budget::{Budget, Stop};
use crate::heap::{Atom, Entailment, Pure, Relation, SymbolicHeap, Term};
use crate::presburger::{Int, Linear, Substitution, Var};

#[derive(Clone, Debug, Default)]
pub struct Proof {
    /// Their variables are numbered on from the entailment's, in this order.
    pub definitions: Vec<Definition>,
    pub instances: Vec<Instance>,
    pub rooms: Vec<Room>,
}

/// Names a function of the state, so that a witness can mention it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Definition {
    /// What the heap holds at an address, with a variable for each field. Outside the heap it is anything.
    Contents { address: Linear },
    /// The quotient, rounded down. Of a negative dividend it is anything.
    Quotient { dividend: Linear, divisor: Int },
}

/// A succedent, with terms for its existentials. One that then stands in no atom may be left to the solver.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub succedent: usize,
    pub witnesses: Vec<(Var, Linear)>,
    pub layout: Layout,
}

/// The places of atoms of one side, of which each is claimed to start right after the one before.
pub type Chain = SmallVec<[usize; 2]>;

/// The short cuts by which an instance is claimed to have the antecedent's addresses. Each atom that has an address
/// stands in exactly one chain.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Layout {
    /// A chain of the antecedent and one of the succedent, which start and end together. This is the frame rule.
    pub matched: Vec<(Chain, Chain)>,
    /// The other chains of the antecedent, which are compared as a whole with the others of the succedent.
    pub left: Vec<Chain>,
    pub right: Vec<Chain>,
    /// Whether those are claimed to have as many cells on both sides, so that one inclusion gives the other.
    pub counted: bool,
}

/// Why a proof gets no question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// It breaks a side condition.
    Malformed,
    Stopped(Stop),
}

impl From<Stop> for Flaw {
    fn from(stop: Stop) -> Flaw {
        Flaw::Stopped(stop)
    }
}

fn require(condition: bool) -> Result<(), Flaw> {
    if condition { Ok(()) } else { Err(Flaw::Malformed) }
}

impl Proof {
    /// Each definition with the numbers of its variables.
    pub fn numbered<'a>(
        &'a self,
        entailment: &'a Entailment,
    ) -> impl Iterator<Item = (std::ops::Range<u32>, &'a Definition)> {
        self.definitions.iter().scan(entailment.names.count(), |next, definition| {
            let first = *next;
            *next += if let Definition::Contents { .. } = definition { entailment.width as u32 } else { 1 };
            Some((first..*next, definition))
        })
    }

    /// The first number that no variable of the entailment or of a definition has.
    pub fn first_fresh(&self, entailment: &Entailment) -> u32 {
        self.numbered(entailment).last().map_or(entailment.names.count(), |(vars, _)| vars.end)
    }

    /// Each instance as a symbolic heap that implies its succedent, and whose atoms mention no bound variable.
    pub(super) fn instantiate<'a>(
        &self,
        entailment: &'a Entailment,
        left: &SymbolicHeap,
        budget: &Budget,
    ) -> Result<Vec<Cow<'a, SymbolicHeap>>, Flaw> {
        let mut bound = Vec::new();
        for pure in left.pure.iter().chain(entailment.succedents.iter().flat_map(|right| &right.pure)) {
            budget.tick()?;
            pure.for_each_binder(&mut |var| bound.push(var));
        }
        bound.extend(entailment.succedents.iter().flat_map(|right| &right.exists));
        bound.sort_unstable();
        let is_free = |var: Var, below: u32| var.0 < below && bound.binary_search(&var).is_err();

        // No definition is circular, so in every state they all have values.
        for (vars, definition) in self.numbered(entailment) {
            budget.tick()?;
            let (Definition::Contents { address: term } | Definition::Quotient { dividend: term, .. }) =
                definition;
            require(term.vars().all(|var| is_free(var, vars.start)))?;
            require(!matches!(definition, Definition::Quotient { divisor, .. } if !divisor.is_positive()))?;
        }

        let first_fresh = self.first_fresh(entailment);
        for room in &self.rooms {
            require(room.is_proper(left.atoms()))?;
            require(room.first.vars().chain(room.last.vars()).all(|var| is_free(var, first_fresh)))?;
        }
        let instances = self.instances.iter().map(|instance| {
            budget.tick()?;
            let right = entailment.succedents.get(instance.succedent).ok_or(Flaw::Malformed)?;
            if right.spatial.is_some() {
                let Layout { matched, left: lefts, right: rights, .. } = &instance.layout;
                require(left.spatial.is_some())?;
                require(partitions(matched.iter().map(|pair| &pair.0).chain(lefts), left.atoms()))?;
                require(partitions(matched.iter().map(|pair| &pair.1).chain(rights), right.atoms()))?;
            }
            substitute(right, &instance.witnesses, |var| is_free(var, first_fresh), budget)
        });
        instances.collect()
    }
}

fn substitute<'a>(
    right: &'a SymbolicHeap,
    witnesses: &[(Var, Linear)],
    is_free: impl Fn(Var) -> bool,
    budget: &Budget,
) -> Result<Cow<'a, SymbolicHeap>, Flaw> {
    let mut open = right.exists.clone();
    open.sort_unstable();
    for (var, _) in witnesses {
        open.remove(open.binary_search(var).map_err(|_| Flaw::Malformed)?);
    }
    let is_open = |var: Var| open.binary_search(&var).is_ok();
    let mut instance = Cow::Borrowed(right);
    let mut substitution = Substitution::default();
    for (var, term) in witnesses {
        budget.tick()?;
        require(term.vars().all(|var| is_free(var) || is_open(var)))?;
        substitution.define(*var, term.clone());
        instance.to_mut().pure.push(Pure::Compare(Term::from(0), Relation::Le, term.clone().into()));
    }
    if let Cow::Owned(SymbolicHeap { exists, pure, spatial }) = &mut instance {
        exists.clone_from(&open);
        pure.iter_mut().for_each(|conjunct| conjunct.replace(&substitution));
        spatial.iter_mut().flatten().for_each(|atom| atom.replace(&substitution));
    }
    require(!instance.atoms().iter().flat_map(Atom::terms).any(|term| term.vars().any(is_open)))?;
    Ok(instance)
}

/// Whether no chain is empty, and each atom that has an address stands in exactly one.
fn partitions<'a>(chains: impl Iterator<Item = &'a Chain> + Clone, atoms: &[Atom]) -> bool {
    let mut places: Vec<usize> = chains.clone().flatten().copied().collect();
    places.sort_unstable();
    let addressed = (0..atoms.len()).filter(|place| atoms[*place].ends().is_some());
    chains.into_iter().all(|chain| !chain.is_empty()) && addressed.eq(places)
}
