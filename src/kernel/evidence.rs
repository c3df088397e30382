//! The evidence in a verdict. Its fields are private, so no other code can make any.

use super::eval::refutes;
use super::proof::{Flaw, Proof};
use super::question::Question;
use crate::budget::{Budget, Stop};
use crate::heap::{Entailment, Logic, Lowered, State, Term, Tuple};
use crate::presburger::{Assignment, Formula};

/// With more atoms and contents than this, the question is first asked without the facts about each pair of them.
const FEW: usize = 4;

/// A countermodel that the evaluator has confirmed.
#[derive(Clone, Debug)]
pub struct Refuted {
    antecedent: usize,
    state: State,
}

impl Refuted {
    /// There is one if `state` satisfies the antecedent at this place, and no succedent.
    pub fn confirm(
        entailment: &Entailment,
        antecedent: usize,
        state: State,
        budget: &Budget,
    ) -> Result<Option<Refuted>, Stop> {
        Ok(refutes(entailment, antecedent, &state, budget)?.then_some(Refuted { antecedent, state }))
    }

    pub fn antecedent(&self) -> usize {
        self.antecedent
    }

    /// Its store also has values for the antecedent's existentials.
    pub fn state(&self) -> &State {
        &self.state
    }
}

/// That an entailment is valid.
#[derive(Clone, Debug)]
pub struct Proved(Option<Vec<Proof>>);

impl Proved {
    /// The proof that was checked for each antecedent, unless the budget did not last for them all.
    pub fn proofs(&self) -> Option<&[Proof]> {
        self.0.as_deref()
    }

    pub fn is_checked(&self) -> bool {
        self.0.is_some()
    }
}

/// What the check of a proof finds.
#[derive(Debug)]
pub enum Check {
    Confirmed,
    /// It breaks a side condition.
    Malformed,
    /// No instance holds under this store, with these contents.
    Model(Assignment, Vec<(Term, Tuple)>),
}

#[derive(Clone)]
enum Entry {
    Open,
    Checked(Proof),
    Trusted,
}

/// Which antecedents of an entailment have been proved so far.
pub struct Ledger<'a> {
    entailment: &'a Entailment,
    entries: Vec<Entry>,
}

impl<'a> Ledger<'a> {
    pub fn new(entailment: &'a Entailment) -> Ledger<'a> {
        Ledger { entailment, entries: vec![Entry::Open; entailment.antecedents.len()] }
    }

    /// Checks a proof, and enters it if it stands. The solver starts from `hint`.
    pub fn check(
        &mut self,
        antecedent: usize,
        proof: Proof,
        hint: &Assignment,
        budget: &Budget,
    ) -> Result<Check, Stop> {
        let question = match Question::new(self.entailment, antecedent, &proof, budget) {
            Ok(question) => question,
            Err(Flaw::Malformed) => return Ok(Check::Malformed),
            Err(Flaw::Stopped(stop)) => return Err(stop),
        };
        let left = &self.entailment.antecedents[antecedent];
        let logic = &mut Lowered::new(question.first_fresh(), budget);
        logic.assume_equations(&left.pure)?;
        let facts = question.facts(logic)?;
        let some_holds = logic.any(0..question.instances.len(), |logic, instance| {
            let holds = question.holds(logic, instance)?;
            Ok(logic.formulas.assuming(holds, facts))
        })?;
        let fails = logic.and([facts, !some_holds]);
        let is_large = left.atoms().len() + proof.definitions.len() > FEW;
        if fails != Formula::FALSE && (!is_large || logic.satisfy(fails, hint)?.is_some()) {
            let parts = [fails, question.pairs(logic)?];
            let formula = logic.and(parts);
            if let Some(store) = logic.satisfy(formula, hint)? {
                return Ok(Check::Model(store, question.cells));
            }
        }
        self.entries[antecedent] = Entry::Checked(proof);
        Ok(Check::Confirmed)
    }

    /// Takes the word of a method that is complete for the antecedent, once the budget for its proof has run out.
    /// The evidence then says that it is not checked.
    pub fn trust(&mut self, antecedent: usize, _cause: Stop) {
        self.entries[antecedent] = Entry::Trusted;
    }

    /// The evidence, unless an antecedent is still open.
    pub fn close(self) -> Option<Proved> {
        let proofs = self.entries.into_iter().map(|entry| match entry {
            Entry::Open => None,
            Entry::Trusted => Some(None),
            Entry::Checked(proof) => Some(Some(proof)),
        });
        Some(Proved(proofs.collect::<Option<Vec<_>>>()?.into_iter().collect()))
    }
}
