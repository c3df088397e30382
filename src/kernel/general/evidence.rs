//! The evidence in a verdict on a sequent. Its fields are private, so no other code can make any.

use super::evaluate::Evaluator;
use super::ground::Ground;
use super::monotone::is_weakening;
use super::question::Question;
use super::tableau::{Step, Tableau};
use super::target::Made;
use crate::budget::Budget;
use crate::heap::{Assertion, Lowered, Origin, Run, Sequent, State};
use crate::presburger::{Assignment, Int, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    /// The encoding by points and gaps has no model.
    Encoding,
    /// The facts that these steps draw contradict one another.
    Instances(Vec<Step>),
    /// The succedent is the antecedent with some parts weakened.
    Weakening,
}

/// That a sequent is valid.
#[derive(Clone, Debug)]
pub struct Proved(Proof);

/// What the check of a proof finds.
#[derive(Debug)]
pub enum Check {
    Confirmed(Proved),
    /// The encoding has a model, which stands for this state.
    Model(State),
    /// The facts can all be so, as far as they were drawn; or the sides are not of one shape.
    Open,
}

impl Proved {
    pub fn check(sequent: &Sequent, proof: Proof, budget: &Budget) -> Made<Check> {
        let anywhere = &Assignment::default();
        match &proof {
            Proof::Encoding => {
                let mut question = Question::new(sequent, Lowered::new(sequent.names.count(), budget))?;
                if let Some(model) = question.encoder.memory.logic.satisfy(question.formula, anywhere)? {
                    return Ok(Check::Model(question.state(model)?));
                }
            }
            Proof::Instances(steps) => {
                let tableau = Tableau::new(sequent, steps, budget)?;
                let (formula, mut ground) =
                    Ground::of(&tableau, Lowered::new(tableau.names.count(), budget), &|_| true)?;
                if ground.logic.satisfy(formula, anywhere)?.is_some() {
                    return Ok(Check::Open);
                }
            }
            Proof::Weakening if is_weakening(sequent, budget)? => {}
            Proof::Weakening => return Ok(Check::Open),
        }
        Ok(Check::Confirmed(Proved(proof)))
    }

    pub fn proof(&self) -> &Proof {
        &self.0
    }
}

/// A countermodel that the evaluator has confirmed.
#[derive(Clone, Debug)]
pub struct Refuted {
    state: State,
    instances: Vec<Assertion>,
}

impl Refuted {
    /// There is one if, with the `instances` for the assertion variables, `state` satisfies the antecedent and not the
    /// succedent. An instance has no quantifier, and mentions only free variables of the text.
    pub fn confirm(
        sequent: &Sequent,
        state: State,
        instances: Vec<Assertion>,
        budget: &Budget,
    ) -> Made<Option<Refuted>> {
        let is_free = |var: &Var| var.0 < sequent.names.count() && sequent.names.origin(*var) == Origin::Free;
        let is_instance = |instance: &Assertion| {
            let fits = |part: &Assertion| match part {
                Assertion::Atom(atom) => atom.fields().is_empty() || atom.fields().len() == sequent.width,
                _ => !matches!(part, Assertion::Variable(_)),
            };
            instance.binders().is_empty()
                && instance.free_variables().iter().all(is_free)
                && instance.subformulas().all(fits)
        };
        if instances.len() != sequent.variables.len()
            || !instances.iter().all(is_instance)
            || !is_state(sequent, &state)
        {
            return Ok(None);
        }
        let mut claims: Vec<_> = sequent.definitions.iter().cloned().map(Assertion::Pure).collect();
        claims.extend([sequent.antecedent.clone(), Assertion::Not(sequent.succedent.clone().into())]);
        let mut refutation = Assertion::And(claims);
        refutation.instantiate(&instances);
        Ok(Evaluator { sequent, budget }.holds(&refutation, &state)?.then_some(Refuted { state, instances }))
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    /// What each assertion variable stands for.
    pub fn instances(&self) -> &[Assertion] {
        &self.instances
    }
}

fn is_state(sequent: &Sequent, state: &State) -> bool {
    let natural = |value: &Int| !value.is_negative();
    let is_run = |run: &Run| {
        run.from.is_positive()
            && run.from <= run.to
            && run.value.len() == sequent.width
            && run.value.iter().all(natural)
    };
    (0..sequent.names.count()).all(|var| natural(state.store.get(Var(var))))
        && state.heap.iter().all(is_run)
        && state.heap.windows(2).all(|pair| pair[0].to < pair[1].from)
}
