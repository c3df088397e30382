//! What a call says of its arguments: which of them it owns, and some arithmetic.
//!
//! If each case of each predicate implies its invariant, given the invariants of its calls, then the least fixed point
//! satisfies them all. A sequence counts as its length.

use std::sync::Arc;

use crate::budget::{Budget, Stop};
use crate::heap::predicate::{
    Argument, Body, Call, InductiveEntailment, InductiveHeap, Piece, Predicate, Sequence,
};
use crate::heap::{Logic, Lowered, Pure, Relation};
use crate::presburger::{Assignment, Formula, Int, Linear, Var};

/// Arithmetic on the arguments of a call. In its term, `Var(i)` is the argument at place `i`.
#[derive(Clone, Debug)]
pub enum Fact {
    /// The term stands in this relation to 0.
    Compare(Linear, Relation),
    /// The number divides the term.
    Divides(Int, Linear),
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// The places of arguments that are addresses of the call's heap.
    pub owned: Vec<usize>,
    pub facts: Vec<Fact>,
}

/// One of the alternatives holds.
pub type Invariant = Vec<Alternative>;

/// An invariant for each predicate, all of which hold. Only [`Invariants::check`] makes them.
#[derive(Clone, Debug)]
pub struct Invariants {
    predicates: Arc<[Predicate]>,
    invariants: Vec<Invariant>,
}

/// That no antecedent has a model, other than those of pure succedents.
#[derive(Clone, Debug)]
pub struct Proved(Invariants);

impl Proved {
    pub fn invariants(&self) -> &[Invariant] {
        &self.0.invariants
    }
}

impl Invariants {
    pub fn check(
        predicates: &Arc<[Predicate]>,
        invariants: Vec<Invariant>,
        budget: &Budget,
    ) -> Result<Option<Invariants>, Stop> {
        let fits = |(predicate, invariant): (&Predicate, &Invariant)| {
            invariant.iter().all(|alternative| alternative.fits(predicate.parameters.len()))
        };
        if invariants.len() != predicates.len() || !predicates.iter().zip(&invariants).all(fits) {
            return Ok(None);
        }
        for (predicate, invariant) in predicates.iter().zip(&invariants) {
            let anything = [InductiveHeap::default()];
            let cases = if let Body::Cases(cases) = &predicate.body { &cases[..] } else { &anything };
            let parameters: Vec<Linear> = predicate.parameters.iter().map(|var| (*var).into()).collect();
            for case in cases {
                let logic = &mut Lowered::new(predicate.names.count(), budget);
                let body = Description::new(logic, &invariants, case)?;
                let follows = logic.any(invariant, |logic, alternative| {
                    let owns = logic
                        .all(&alternative.owned, |logic, place| body.owns(logic, &parameters[*place]))?;
                    let facts =
                        logic.all(&alternative.facts, |logic, fact| Ok(fact.at(logic, &parameters)))?;
                    Ok(logic.and([owns, facts]))
                })?;
                let fails = logic.and([body.formula, !follows]);
                if logic.satisfy(fails, &Assignment::default())?.is_some() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Invariants { predicates: predicates.clone(), invariants }))
    }

    /// What holds in every state of a symbolic heap that calls these predicates. Its existentials are left free.
    pub fn describe(&self, logic: &mut Lowered, heap: &InductiveHeap) -> Result<Description, Stop> {
        Description::new(logic, &self.invariants, heap)
    }

    pub fn prove(self, entailment: &InductiveEntailment, budget: &Budget) -> Result<Option<Proved>, Stop> {
        if !Arc::ptr_eq(&self.predicates, &entailment.predicates) {
            return Ok(None);
        }
        for antecedent in &entailment.antecedents {
            let logic = &mut Lowered::new(entailment.names.count(), budget);
            logic.assume_equations(&antecedent.base.pure)?;
            let parts = [self.describe(logic, antecedent)?.formula, outside_succedents(logic, entailment)?];
            let fails = logic.and(parts);
            if logic.satisfy(fails, &Assignment::default())?.is_some() {
                return Ok(None);
            }
        }
        Ok(Some(Proved(self)))
    }
}

/// Whether the formula says nothing of the heap or of sequences.
pub fn is_arithmetic(predicates: &[Predicate], heap: &InductiveHeap) -> bool {
    let is_open = heap.base.spatial.is_none() || !heap.calls.is_empty();
    let is_true = |call: &Call| matches!(predicates[call.predicate].body, Body::AnyHeap);
    let is_free = is_open && heap.base.atoms().is_empty() && heap.calls.iter().all(is_true);
    is_free && heap.sequence_facts.is_empty() || heap.base.pure.contains(&Pure::Bool(false))
}

/// That none of the succedents that are arithmetic alone holds.
pub fn outside_succedents(logic: &mut Lowered, entailment: &InductiveEntailment) -> Result<Formula, Stop> {
    let pure = entailment.succedents.iter().filter(|heap| is_arithmetic(&entailment.predicates, heap));
    logic.all(pure, |logic, heap| {
        let body = logic.all(&heap.base.pure, Logic::pure)?;
        Ok(!logic.exists(&heap.base.exists, body)?)
    })
}

/// A symbolic heap in arithmetic, with a new variable for the alternative that each call satisfies.
pub struct Description {
    pub formula: Formula,
    /// For each call, the number of its alternative.
    pub choices: Vec<Linear>,
    /// Addresses of the heap, each under a condition.
    owned: Vec<(Formula, Linear)>,
}

impl Description {
    /// It is true of the heap if the invariants are true of its calls.
    pub fn new(
        logic: &mut Lowered,
        invariants: &[Invariant],
        heap: &InductiveHeap,
    ) -> Result<Description, Stop> {
        let mut parts = vec![logic.all(&heap.base.pure, Logic::pure)?, Description::lengths(logic, heap)];
        let (mut claims, mut choices) = (Vec::new(), Vec::new());
        for atom in heap.base.atoms() {
            parts.extend(atom.terms().map(|term| logic.natural(term)));
            claims.extend(atom.ends().map(|(first, _)| vec![(Formula::TRUE, first.linear().clone())]));
        }
        for call in &heap.calls {
            let (arguments, choice) = (arguments(call), Linear::from(logic.formulas.fresh()));
            let (mut alternatives, mut owners) = (Vec::new(), vec![Vec::new(); arguments.len()]);
            for (number, alternative) in (0..).zip(&invariants[call.predicate]) {
                logic.budget().tick()?;
                let is_chosen = logic.compare(&choice, Relation::Eq, &number.into());
                let facts = logic.all(&alternative.facts, |logic, fact| Ok(fact.at(logic, &arguments)))?;
                alternatives.push(logic.and([is_chosen, facts]));
                alternative.owned.iter().for_each(|place| owners[*place].push(is_chosen));
            }
            parts.extend(arguments.iter().map(|argument| logic.natural(argument)));
            parts.push(logic.or(alternatives));
            let owned = owners.into_iter().zip(arguments).filter(|(owners, _)| !owners.is_empty());
            claims.push(owned.map(|(owners, argument)| (logic.or(owners), argument)).collect());
            choices.push(choice);
        }
        let mut description = Description { formula: Formula::TRUE, choices, owned: Vec::new() };
        for claim in claims {
            for (condition, address) in &claim {
                let taken =
                    [logic.compare(address, Relation::Eq, &0.into()), description.owns(logic, address)?];
                let is_taken = logic.or(taken);
                parts.push(logic.implies(*condition, !is_taken));
            }
            description.owned.extend(claim);
        }
        Ok(Description { formula: logic.and(parts), ..description })
    }

    /// That the heap's equal sequences are equally long.
    pub fn lengths(logic: &mut Lowered, heap: &InductiveHeap) -> Formula {
        let equations = heap.sequence_facts.iter().filter(|fact| fact.equal);
        let parts: Vec<_> = equations
            .map(|fact| logic.compare(&length(&fact.left), Relation::Eq, &length(&fact.right)))
            .collect();
        logic.and(parts)
    }

    /// Enough for the heap to have this address.
    pub fn owns(&self, logic: &mut Lowered, address: &Linear) -> Result<Formula, Stop> {
        logic.any(&self.owned, |logic, (condition, owned)| {
            let same = logic.compare(owned, Relation::Eq, address);
            Ok(logic.and([*condition, same]))
        })
    }
}

impl Alternative {
    fn fits(&self, arity: usize) -> bool {
        let fits = |fact: &Fact| match fact {
            Fact::Divides(modulus, _) if !modulus.is_positive() => false,
            Fact::Compare(term, _) | Fact::Divides(_, term) => term.vars().all(|var| var.index() < arity),
        };
        self.owned.iter().all(|place| *place < arity) && self.facts.iter().all(fits)
    }
}

impl Fact {
    pub fn at(&self, logic: &mut Lowered, arguments: &[Linear]) -> Formula {
        let (Fact::Compare(term, _) | Fact::Divides(_, term)) = self;
        let add =
            |sum: Linear, (place, factor): &(Var, Int)| sum.plus_times(factor, &arguments[place.index()]);
        let term = term.monomials().iter().fold(term.constant().clone().into(), add);
        match self {
            Fact::Compare(_, relation) => logic.compare(&term, *relation, &0.into()),
            Fact::Divides(modulus, _) => logic.formulas.divides(modulus, &logic.simplify(&term)),
        }
    }
}

/// The arguments as numbers.
pub fn arguments(call: &Call) -> Vec<Linear> {
    let number = |argument: &Argument| match argument {
        Argument::Number(term) => term.linear().clone(),
        Argument::Sequence(sequence) => length(sequence),
    };
    call.arguments.iter().map(number).collect()
}

fn length(sequence: &Sequence) -> Linear {
    sequence.0.iter().fold(Linear::default(), |sum, piece| match piece {
        Piece::Element(_) => sum.plus(1),
        Piece::Whole(var) | Piece::Reversed(var) => &sum + &(*var).into(),
    })
}
