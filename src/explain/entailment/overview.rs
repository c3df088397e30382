//! The stages before P: the entailment as it was read, the size condition, F, and how much work they leave.

use serde::Serialize;
use tsify::Tsify;

use super::numbering::extensions;
use super::numbering::int;
use super::tree::Tree;
use crate::budget::Stop;
use crate::entailment::translation::Unfolding;
use crate::entailment::{Goal, Succedent};
use crate::explain::words::Words;
use crate::explain::{Refusal, Subject};
use crate::heap::{Atom, Origin, SymbolicHeap, Term};
use crate::presburger::{Int, Linear, Var};

/// Counting stops after this long, and then gives lower bounds.
const COUNTING_SECONDS: f64 = 0.5;

#[derive(Serialize, Tsify)]
pub struct Labelled {
    pub label: String,
    pub text: String,
}

#[derive(Serialize, Tsify)]
pub struct Sequent {
    pub left: Vec<String>,
    pub right: Vec<Labelled>,
}

/// An array of a succedent.
#[derive(Serialize, Tsify)]
pub struct ArraySize {
    pub label: String,
    pub array: String,
    pub size: String,
    /// The existentials in its size: it breaks the size condition unless there are none.
    pub depends: String,
}

/// What is left of the entailment for one disjunct of the left side.
#[derive(Serialize, Tsify)]
pub struct Framed {
    /// The atoms that F takes away.
    pub frames: Vec<String>,
    pub sequent: Sequent,
}

#[derive(Serialize, Tsify)]
pub struct Overview {
    pub sequent: Sequent,
    pub sizes: Vec<ArraySize>,
    pub inside: bool,
    /// What is rewritten before either method starts.
    pub notes: Vec<String>,
    /// How many atoms F takes away, from all the disjuncts of the left side.
    pub framed: usize,
}

pub fn label(index: usize) -> String {
    format!("right {}", index + 1)
}

/// A succedent as the methods take it.
pub fn as_taken(words: &Words, succedent: &Succedent) -> Labelled {
    let Succedent { exists, pure, atoms, .. } = succedent;
    Labelled { label: label(succedent.index), text: words.spatial_heap(exists, pure.clone(), atoms) }
}

pub fn framed(subject: &Subject, disjunct: usize) -> Result<Framed, Refusal> {
    let (entailment, budget) = (subject.entailment()?, subject.budget());
    let words = &Words::new(&entailment.names);
    let unfolding = Unfolding::new(subject.goal(&entailment, disjunct, &budget)?, false, &budget)?;
    let pure =
        unfolding.premises().oldest_first().into_iter().map(|conjunct| conjunct.pure.clone()).collect();
    let goal = &unfolding.goal;
    let right = goal.succedents.iter().map(|succedent| as_taken(words, succedent)).collect();
    Ok(Framed {
        frames: goal.frame.iter().map(|atom| words.atom(atom)).collect(),
        sequent: Sequent { left: vec![words.spatial_heap(&[], pure, &goal.atoms)], right },
    })
}

fn sizes<'a>(
    words: &'a Words,
    succedent: &'a Succedent,
    given: &'a SymbolicHeap,
) -> impl Iterator<Item = ArraySize> + 'a {
    succedent.atoms.iter().zip(&succedent.places).filter_map(move |(atom, place)| {
        let Atom::Array { first, last } = atom else { return None };
        let size = (last.linear() - first.linear()).plus(1);
        let depends: Vec<_> = size.vars().filter(|var| succedent.binds(*var)).collect();
        Some(ArraySize {
            label: label(succedent.index),
            array: words.atom(&given.atoms()[*place]),
            size: words.term(&size.into()),
            depends: words.variables(&depends),
        })
    })
}

pub fn overview(subject: &Subject) -> Result<Overview, Refusal> {
    let (entailment, budget) = (subject.entailment()?, subject.budget());
    let words = Words::new(&entailment.names);
    let right = entailment.succedents.iter().enumerate();
    let mut overview = Overview {
        sequent: Sequent {
            left: entailment.antecedents.iter().map(|heap| words.heap(heap)).collect(),
            right: right
                .clone()
                .map(|(index, heap)| Labelled { label: label(index), text: words.heap(heap) })
                .collect(),
        },
        sizes: Vec::new(),
        inside: true,
        notes: Vec::new(),
        framed: 0,
    };
    if right.clone().any(|(_, heap)| heap.spatial.is_none()) {
        overview.notes.push(
            "A succedent that says nothing of memory holds on every heap, so it moves to the left, negated."
                .into(),
        );
    }
    let names = &entailment.names;
    if let Some(blank) = (0..names.count()).map(Var).find(|var| names.origin(*var) == Origin::Anonymous) {
        let name = words.name(blank);
        overview
            .notes
            .push(format!("Each `_` is an existential of its own. The steps call the first `{name}`."));
    }
    for antecedent in 0..entailment.antecedents.len() {
        overview.framed += Goal::new(&entailment, antecedent, subject.frame, &budget)?.frame.len();
    }
    if entailment.antecedents.is_empty() {
        return Ok(overview);
    }
    let whole = Goal::new(&entailment, 0, false, &budget)?;
    overview.inside = whole.existential_sizes().next().is_none();
    for succedent in &whole.succedents {
        budget.check()?;
        overview.sizes.extend(sizes(&words, succedent, &entailment.succedents[succedent.index]));
        let equation = |(var, value): &(Var, Linear)| {
            format!("{} = {}", words.variables(&[*var]), words.term(&Term::from(value.clone())))
        };
        if !succedent.defined.is_empty() {
            let equations = succedent.defined.iter().map(equation).collect::<Vec<_>>().join(", ");
            overview.notes.push(format!(
                "In {}, existentials that an equation defines are replaced first: `{equations}`.",
                label(succedent.index)
            ));
        }
    }
    Ok(overview)
}

#[derive(Serialize, Tsify)]
pub struct Amount {
    pub number: String,
    /// Otherwise there are at least so many.
    pub exact: bool,
}

#[derive(Serialize, Tsify)]
pub struct Count {
    pub sorted: Amount,
    /// In all the sorted entailments together.
    pub succedents: Amount,
    /// Those that `heapfold steps` prints.
    pub calls: Amount,
    /// Those of them that are not pruned.
    pub possible: Amount,
    /// Those that are not pruned.
    pub leaves: Amount,
}

#[derive(Default)]
struct Tally {
    sorted: usize,
    succedents: usize,
    calls: usize,
    possible: usize,
    leaves: usize,
}

impl Tally {
    fn walk(&mut self, tree: &mut Tree) -> Result<(), Stop> {
        let mut next = tree.kept_from(&Int::ZERO)?;
        while let Some(position) = tree.at(next.as_slice())? {
            self.sorted += 1;
            self.succedents += position.sorted.kept.len();
            loop {
                let node = position.cursor.node();
                self.calls += 1;
                self.possible += usize::from(!node.is_pruned());
                self.leaves += usize::from(node.call.clause().is_leaf() && !node.is_pruned());
                if !position.cursor.advance(position.unfolding)? {
                    break;
                }
            }
            next = tree.kept_from(&(next.unwrap_or_default() + Int::ONE))?;
        }
        Ok(())
    }
}

pub fn count(subject: &Subject) -> Result<Count, Refusal> {
    let (mut tree, mut tally) =
        (Tree::new(subject, &subject.budget_within(COUNTING_SECONDS))?, Tally::default());
    let finished = tally.walk(&mut tree).is_ok();
    let counted = |number: usize| Amount { number: number.to_string(), exact: finished };
    let mut count = Count {
        sorted: counted(tally.sorted),
        succedents: counted(tally.succedents),
        calls: counted(tally.calls),
        possible: counted(tally.possible),
        leaves: counted(tally.leaves),
    };
    if !subject.prune && !finished {
        // Without U the orders need no walk to be counted, and each of the left side has a call.
        let mut succedents = Int::ZERO;
        for Unfolding { goal, .. } in &tree.unfoldings {
            let orders = extensions(&goal.atoms, &[]);
            goal.succedents
                .iter()
                .for_each(|succedent| succedents += &(&orders * extensions(&succedent.atoms, &[])));
        }
        count.sorted = Amount { number: tree.all_orders().to_string(), exact: true };
        count.succedents = Amount { number: succedents.to_string(), exact: true };
        count.calls.number = int(tally.calls).max(tree.all_orders().clone()).to_string();
    }
    Ok(count)
}
