//! The arguments of a call `P(Π, Σ, S)`, and the paper's formulas `t < Σ` and `Sorted(Σ)`.

use super::List;
use crate::entailment::Goal;
use crate::heap::{Atom, Pure, Relation, Term, Tuple};

/// Where a conjunct of a pure part comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The entailment.
    Given,
    /// F: the frame is satisfiable, and apart from the rest.
    Frame,
    /// A stored value is a natural.
    Natural,
    /// A clause, as the paper prints it.
    Clause,
    /// Repair 1: `Sorted(Σ)` stands in the pure part from the start.
    RepairSorted,
    /// Repair 2: (ArrArr) compares where the arrays start.
    RepairStart,
    /// Repair 3: (ArrArr) asks whether the shortest array ends before it starts.
    RepairSize,
}

#[derive(Clone, Debug)]
pub struct Conjunct {
    pub pure: Pure,
    pub source: Source,
}

impl Conjunct {
    pub(super) fn new(left: &Term, relation: Relation, right: &Term, source: Source) -> Conjunct {
        Conjunct { pure: Pure::Compare(left.clone(), relation, right.clone()), source }
    }
}

/// A pair `(Π, Σ)`.
#[derive(Clone, Default)]
pub struct Pair {
    /// The newest conjunct is the head.
    pub pure: List<Conjunct>,
    pub atoms: List<Atom>,
}

/// A member `(Πᵢ, Σᵢ)` of S.
#[derive(Clone)]
pub struct Member {
    pub pair: Pair,
    /// Its place in S in the first call, which it keeps when others are dropped.
    pub number: usize,
    /// The succedent of the goal of which it is an order.
    pub succedent: usize,
}

/// `P(Π, Σ, S)`.
#[derive(Clone)]
pub struct Call {
    pub left: Pair,
    pub right: Vec<Member>,
    /// The cells that (Arr↦) has taken from the antecedent's arrays on the way here, with their fresh values.
    pub opened: List<(Term, Tuple)>,
    /// The first number that no variable has. Calls on different branches use the same numbers, which is
    /// harmless, since `∀z` distributes over the conjunction of the branches.
    pub next_fresh: u32,
    pub width: usize,
}

impl Call {
    /// The formula of a call at which (EmpEmp) or (empty) applies: `Π → ⋁ ∃yᵢ. Πᵢ`, or `¬Π` if S is empty.
    /// Repair 1 has put the `Sorted(Σ)` of (empty) inside Π.
    pub fn leaf(&self, goal: &Goal) -> Pure {
        let premise = self.left.conjunction();
        if self.right.is_empty() {
            !premise
        } else {
            Pure::Implies(Box::new(premise), Box::new(self.conclusion(goal)))
        }
    }

    /// `⋁ ∃yᵢ. Πᵢ`.
    pub fn conclusion(&self, goal: &Goal) -> Pure {
        let closed = |member: &Member| {
            member.pair.conjunction().closed_over(&goal.succedents[member.succedent].exists)
        };
        Pure::any(self.right.iter().map(closed))
    }
}

impl Pair {
    /// The pair for atoms in a given order, with `Sorted` added to the pure part.
    pub(super) fn sorted(pure: &List<Conjunct>, atoms: &[Atom], order: &[usize]) -> Pair {
        let mut pure = pure.clone();
        let mut previous = Term::default();
        for atom in order.iter().map(|place| &atoms[*place]) {
            let Some((first, last)) = atom.ends() else { continue };
            pure = pure.prepend(Conjunct::new(&previous, Relation::Lt, first, Source::RepairSorted));
            if matches!(atom, Atom::Array { .. }) {
                pure = pure.prepend(Conjunct::new(first, Relation::Le, last, Source::RepairSorted));
            }
            previous = last.clone();
        }
        Pair {
            pure,
            atoms: List::default().prepend_all(order.iter().rev().map(|place| atoms[*place].clone())),
        }
    }

    pub fn conjunction(&self) -> Pure {
        Pure::all(self.pure.oldest_first().into_iter().map(|conjunct| conjunct.pure.clone()))
    }

    /// The pair with these conjuncts added, and `head` in place of its head atom.
    pub(super) fn advance(
        &self,
        added: impl IntoIterator<Item = Conjunct>,
        head: impl IntoIterator<Item = Atom, IntoIter: DoubleEndedIterator>,
    ) -> Pair {
        Pair {
            pure: self.pure.prepend_all(added),
            atoms: self.atoms.tail().prepend_all(head.into_iter().rev()),
        }
    }

    /// The pair with these conjuncts added.
    pub(super) fn assume(&self, added: impl IntoIterator<Item = Conjunct>) -> Pair {
        Pair { pure: self.pure.prepend_all(added), atoms: self.atoms.clone() }
    }

    /// `address < Σ` for what follows the head atom; `None` stands for true.
    pub(super) fn below_rest(&self, address: &Term) -> Option<Conjunct> {
        let (next, _) = self.atoms.tail().iter().find_map(Atom::ends)?;
        Some(Conjunct::new(address, Relation::Lt, next, Source::Clause))
    }

    /// The first and last address of the head atom, which is a cell or an array.
    pub fn head_ends(&self) -> (&Term, &Term) {
        self.atoms.head().and_then(Atom::ends).expect("the clause has matched a cell or an array")
    }

    /// The paper's `m` for the head atom: its size less one.
    pub fn head_extent(&self) -> Term {
        let (first, last) = self.head_ends();
        (last.linear() - first.linear()).into()
    }
}
