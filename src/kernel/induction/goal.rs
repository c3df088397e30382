//! What a rule is applied to.
//!
//! Invariant of a statement: a bound variable is free nowhere in it, and its left side has no existential.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::formula::{Binding, Fact, Heap, Part, Syntax};
use super::system::System;
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, InductiveEntailment, Piece, Sequence};
use crate::heap::{Names, Pure};
use crate::presburger::Var;

/// Wherever `left * frame` holds, some succedent holds on the cells of `left`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Statement {
    pub names: Arc<Names>,
    pub left: Heap,
    /// Parts that lie apart from `left`, such as those that have been matched. They only tell addresses apart.
    pub frame: Vec<Part>,
    pub right: Vec<Heap>,
}

/// A statement whose induction is under way. It may be assumed for fewer cells, or for no more cells and a shorter
/// derivation of one of its parts.
#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub statement: Arc<Statement>,
    /// The place of the part on which the induction is.
    pub part: usize,
    /// Whether the goal's left side is known to have fewer cells than this one had.
    pub is_smaller: bool,
    /// For each part on the goal's left, whether it has come from unfolding that part.
    pub descendants: Vec<bool>,
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub statement: Statement,
    /// The outermost comes first.
    pub hypotheses: Vec<Hypothesis>,
}

impl std::ops::Deref for Goal {
    type Target = Statement;
    fn deref(&self) -> &Statement {
        &self.statement
    }
}

impl From<Statement> for Goal {
    fn from(statement: Statement) -> Goal {
        Goal { statement, hypotheses: Vec::new() }
    }
}

impl Syntax for Statement {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.left.visit(visit);
        self.right.visit(visit);
        self.frame.visit(visit);
    }

    fn bind(&mut self, binding: &Binding) {
        self.left.bind(binding);
        self.frame.bind(binding);
        self.right.bind(binding);
    }
}

impl Statement {
    /// That one antecedent entails the succedents, as they were written. Its existentials become free.
    pub fn of(entailment: &InductiveEntailment, antecedent: usize, system: &System) -> Statement {
        Statement {
            names: Arc::new(entailment.names.clone()),
            left: Heap { exists: Vec::new(), ..system.heap(&entailment.antecedents[antecedent]) },
            frame: Vec::new(),
            right: entailment.succedents.iter().map(|right| system.heap(right)).collect(),
        }
    }

    /// Substitutes what the equations on the left define, and then simplifies the right.
    pub fn simplify(&mut self, budget: &Budget) -> Result<(), Stop> {
        let Statement { names, left, frame, right } = self;
        let mut also = |binding: &Binding| {
            frame.try_bind(binding)?;
            right.try_bind(binding)
        };
        left.solve(names, &|_| true, &mut also, budget)?;
        self.simplify_right(budget)
    }

    /// Solves for existentials, and drops the facts that the left has and the succedents that are plainly false.
    pub fn simplify_right(&mut self, budget: &Budget) -> Result<(), Stop> {
        for right in &mut self.right {
            right.simplify(&self.names, budget)?;
            right.facts.retain(|fact| !self.left.facts.iter().any(|known| known.is_same(fact)));
        }
        self.right.retain(|right| !right.is_false());
        Ok(())
    }

    pub fn binders(&self) -> Vec<Var> {
        self.right.iter().chain([&self.left]).flat_map(Heap::binders).collect()
    }

    pub fn free_variables(&self) -> Vec<Var> {
        let (mut vars, binders) = (self.variables(), self.binders());
        vars.retain(|var| !binders.contains(var));
        vars
    }

    /// What a proof may mention in this statement: its variables that are not bound, and the `open` existentials.
    pub(super) fn scope(&self, open: &[Var]) -> Scope<'_> {
        let mut hidden = self.binders();
        hidden.retain(|var| !open.contains(var));
        Scope { names: &self.names, hidden }
    }

    /// Whether a statement that a proof brings keeps the invariant, and has the right sorts.
    pub fn is_well_formed(&self, system: &System) -> bool {
        let admits = |exists: &[Var], facts: &[Fact], parts: &[Part]| {
            let scope = self.scope(exists);
            exists.iter().all(|var| scope.has(*var))
                && exists.iter().enumerate().all(|(place, var)| !exists[..place].contains(var))
                && facts.iter().all(|fact| scope.admits_fact(fact))
                && parts
                    .iter()
                    .all(|part| system.fits(part) && part.arguments.iter().all(|a| scope.admits(a)))
        };
        self.left.exists.is_empty()
            && admits(&[], &self.left.facts, &self.left.parts)
            && admits(&[], &[], &self.frame)
            && self.right.iter().all(|right| admits(&right.exists, &right.facts, &right.parts))
    }
}

/// Checks the terms and facts that a proof brings. They have no quantifiers, so nothing is captured.
pub(super) struct Scope<'a> {
    pub names: &'a Names,
    pub hidden: Vec<Var>,
}

impl Scope<'_> {
    pub fn has(&self, var: Var) -> bool {
        var.0 < self.names.count() && !self.hidden.contains(&var)
    }

    pub fn admits(&self, argument: &Argument) -> bool {
        match argument {
            Argument::Number(term) => term.vars().all(|var| self.has(var)),
            Argument::Sequence(sequence) => self.admits_sequence(sequence),
        }
    }

    fn admits_sequence(&self, sequence: &Sequence) -> bool {
        !sequence.mentions(|var| !self.has(var))
            && sequence.0.iter().filter_map(Piece::var).all(|var| self.names.is_sequence(var))
    }

    pub fn admits_fact(&self, fact: &Fact) -> bool {
        match fact {
            Fact::Number(pure) => self.admits_pure(pure),
            Fact::Sequence(fact) => self.admits_sequence(&fact.left) && self.admits_sequence(&fact.right),
        }
    }

    pub fn admits_pure(&self, pure: &Pure) -> bool {
        match pure {
            Pure::Remainder(_, modulus, _) if !modulus.is_positive() => false,
            Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => !pure.mentions(|var| !self.has(var)),
            Pure::Not(body) => self.admits_pure(body),
            Pure::And(parts) | Pure::Or(parts) => parts.iter().all(|part| self.admits_pure(part)),
            Pure::Implies(premise, conclusion) => self.admits_pure(premise) && self.admits_pure(conclusion),
            Pure::Exists(..) | Pure::Forall(..) => false,
        }
    }
}
