//! Takes each entailment of a program to the procedure for its form. Every `Valid` here has come from the kernel.

use std::sync::Arc;

use super::notes::Notes;
use super::outcome::Doubt;
use super::path::Path;
use crate::budget::{Budget, Stop};
use crate::entailment::induction::{self, ROUNDS, leaf_prover, without_synonyms};
use crate::entailment::{Method, Reason, Strategy, Verdict, decide, general};
use crate::heap::predicate::{InductiveEntailment, InductiveHeap};
use crate::heap::program::Program;
use crate::heap::{Assertion, Atom, Entailment, Names, Origin, Pure, Sequent, State};
use crate::kernel::holds;
use crate::kernel::induction::{Model, Part, Proof, Proved, Refusal, Statement, Theory, goals, prove_leaf};
use crate::presburger::{Int, Var};

/// A sequence of which only the length is known is written out up to this length.
const LONGEST_SEQUENCE: i64 = 1 << 16;

pub enum Answer {
    Valid,
    /// In its store a sequence variable has its length.
    Invalid(Box<Model>),
    Unknown(Doubt),
}

/// How hard to try where there are predicates.
#[derive(Clone, Copy)]
pub enum Effort<'a> {
    /// Only what the summaries of the predicates show.
    Summaries,
    /// Only a short proof is looked for.
    Quick,
    Full,
    /// Only a small countermodel is looked for, whose cells lie apart from these too.
    Refute(&'a [Part]),
}

#[derive(Clone)]
pub struct Question {
    pub left: InductiveHeap,
    pub right: Vec<InductiveHeap>,
}

pub struct Checker<'a> {
    program: &'a Program,
    /// The last question without predicates. Its ghosts have no names, which only one that is shown needs.
    plain: Entailment,
    /// With whether the kernel has confirmed its summaries.
    induction: Option<(induction::Prover, bool)>,
}

impl Question {
    pub fn with_names(&self, names: Names, program: &Program) -> InductiveEntailment {
        let (antecedents, succedents) = (vec![self.left.clone()], self.right.clone());
        InductiveEntailment {
            names,
            width: 1,
            predicates: program.predicates.clone(),
            antecedents,
            succedents,
        }
    }

    pub fn sides(&self) -> impl Iterator<Item = &InductiveHeap> {
        [&self.left].into_iter().chain(&self.right)
    }
}

pub fn is_plain(heap: &InductiveHeap) -> bool {
    heap.calls.is_empty() && heap.sequence_facts.is_empty()
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program) -> Checker<'a> {
        let (names, antecedents, succedents) = (program.names.clone(), Vec::new(), Vec::new());
        Checker { program, plain: Entailment { names, width: 1, antecedents, succedents }, induction: None }
    }

    fn induction(&mut self, budget: &Budget) -> Result<&mut (induction::Prover, bool), Stop> {
        if self.induction.is_none() {
            let (predicates, (names, antecedents, succedents)) =
                (self.program.predicates.clone(), Default::default());
            let nothing = InductiveEntailment { names, width: 1, predicates, antecedents, succedents };
            let prover = induction::Prover::new(&nothing, budget)?;
            let checked = Refusal::filter(Proved::check(&nothing, prover.blank(), &leaf_prover, budget))?;
            self.induction = Some((prover, checked.is_some()));
        }
        Ok(self.induction.as_mut().expect("it has just been made"))
    }

    /// The definitions, and what the kernel has confirmed that a call implies.
    pub fn theory(&mut self, budget: &Budget) -> Result<Theory<'_>, Stop> {
        let (prover, is_confirmed) = self.induction(budget)?;
        let theory = prover.theory();
        Ok(if *is_confirmed { theory } else { Theory { summaries: &[], ..theory } })
    }

    /// The path as the left side of a goal.
    pub fn statement(&mut self, path: &Path, budget: &Budget) -> Result<Statement, Stop> {
        let names = Arc::new(path.names(self.program));
        let left = self.theory(budget)?.system.heap(&path.heap(true));
        Ok(Statement { names, left, ..Statement::default() })
    }

    fn know(&mut self, path: &Path) {
        while self.plain.names.count() < path.symbols() {
            self.plain.names.add("", Origin::Fresh);
        }
    }

    /// Whether a fact about the symbols is true in a state.
    pub fn is_true(
        &mut self,
        path: &Path,
        fact: &InductiveHeap,
        state: &State,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.know(path);
        holds(&self.plain, &fact.base, state, budget)
    }

    /// Decides a question about the symbols of `path`.
    pub fn decide(
        &mut self,
        path: &Path,
        question: &Question,
        (strategy, effort): (Strategy, Effort),
        notes: &mut Notes,
        budget: &Budget,
    ) -> Result<Answer, Stop> {
        budget.check()?;
        let is_exact = question.sides().all(is_plain);
        let is_arithmetic =
            question.right.iter().all(|right| is_plain(right) && right.base.spatial.is_none());
        if is_exact || is_arithmetic && matches!(effort, Effort::Quick | Effort::Full) {
            self.know(path);
            self.plain.antecedents = vec![question.left.base.clone()];
            self.plain.succedents = question.right.iter().map(|right| right.base.clone()).collect();
            let decision = decide(&self.plain, strategy, budget);
            notes.is_translated |= decision.method == Method::Translation;
            notes.is_unchecked |= decision.verdict.checked() == Some(false);
            match decision.verdict {
                Verdict::Valid(_) => return Ok(Answer::Valid),
                Verdict::Unknown(Reason::Stopped(stop)) => return Err(stop),
                _ if !is_exact => {}
                Verdict::Unknown(reason) => return Ok(Answer::Unknown(Doubt::Symbolic(reason))),
                Verdict::Invalid(refuted) => return Ok(self.with_lengths(refuted.state())),
            }
        }
        let entailment = question.with_names(path.names(self.program), self.program);
        if let Some(answer) = self.with_true(&entailment, effort, budget)? {
            return Ok(answer);
        }
        notes.is_inductive = true;
        let theory = self.theory(budget)?;
        let mut statement = Statement::of(&entailment, 0, theory.system);
        let not_found = Answer::Unknown(Doubt::Inductive(induction::Reason::NotFound));
        if let Effort::Refute(frame) = effort {
            statement.frame = frame.to_vec();
            return Ok(self
                .induction(budget)?
                .0
                .refute(&statement, 0, budget)?
                .map_or(not_found, with_elements));
        }
        if question.right.iter().all(|right| right.base.spatial.is_none()) {
            statement.simplify(budget)?;
            if prove_leaf(&theory.leaf(&statement, budget)?, &leaf_prover, budget)?.is_some() {
                return Ok(Answer::Valid);
            }
        }
        let (prover, _) = self.induction(budget)?;
        match effort {
            Effort::Quick if is_quickly_proved(prover, &entailment, budget)? => return Ok(Answer::Valid),
            Effort::Full => {}
            _ => return Ok(not_found),
        }
        match prover.decide(&entailment, ROUNDS, budget) {
            induction::Verdict::Valid(_) => Ok(Answer::Valid),
            induction::Verdict::Invalid(refuted) => Ok(with_elements(refuted.model().clone())),
            induction::Verdict::Unknown(reason) => {
                budget.check().map(|()| Answer::Unknown(Doubt::Inductive(reason)))
            }
        }
    }

    /// The answer of the procedure for general assertions, if the only predicate is `true`.
    fn with_true(
        &self,
        entailment: &InductiveEntailment,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Option<Answer>, Stop> {
        let any = self.program.any_heap();
        let assertion = |heap: &InductiveHeap| {
            let fits = heap.sequence_facts.is_empty() && heap.calls.iter().all(|call| *call == any);
            let atoms = heap.base.atoms().iter().cloned().map(Assertion::Atom);
            let rest = if self.program.is_open(heap) { TRUE } else { Assertion::Atom(Atom::Emp) };
            let facts = Assertion::Pure(Pure::all(heap.base.pure.iter().cloned()));
            let body = Assertion::And(vec![facts, Assertion::Star(atoms.chain([rest]).collect())]);
            let is_closed = heap.base.exists.is_empty();
            fits.then(
                || if is_closed { body } else { Assertion::Exists(heap.base.exists.clone(), body.into()) },
            )
        };
        let succedents: Option<Vec<Assertion>> = entailment.succedents.iter().map(assertion).collect();
        let Some((antecedent, succedents)) = assertion(&entailment.antecedents[0]).zip(succedents) else {
            return Ok(None);
        };
        let (names, (variables, predicates, definitions)) = (entailment.names.clone(), Default::default());
        let succedent = Assertion::Or(succedents);
        let sequent = Sequent { names, width: 1, variables, predicates, definitions, antecedent, succedent };
        let share = if matches!(effort, Effort::Full) { 0.5 } else { 0.1 };
        match general::decide(&sequent, &budget.share(share)) {
            general::Verdict::Valid(_) => Ok(Some(Answer::Valid)),
            general::Verdict::Invalid(refuted) => Ok(Some(self.with_lengths(refuted.state()))),
            general::Verdict::Unknown(_) => budget.check().map(|()| None),
        }
    }

    /// The countermodel in which each sequence of the program has as many zeros as the state says.
    fn with_lengths(&self, state: &State) -> Answer {
        let zeros = |var: &Var| {
            let length = state.store.get(*var).to_i64().unwrap_or(i64::MAX).clamp(0, LONGEST_SEQUENCE);
            (*var, vec![Int::ZERO; length as usize])
        };
        let sequences = self.program.variables.iter().filter(|var| self.program.names.is_sequence(**var));
        let sequences = sequences.map(zeros).collect();
        Answer::Invalid(Box::new(Model { state: state.clone(), sequences, ..Model::default() }))
    }
}

/// An obligation nearly always holds, so the search for a countermodel is left for later.
fn is_quickly_proved(
    prover: &mut induction::Prover,
    entailment: &InductiveEntailment,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (system, mut proof) = (prover.theory().system, prover.blank());
    // A path and an assertion often call one predicate by different names.
    let (mut steps, goal) = without_synonyms(goals(entailment, system, budget)?.remove(0), system, budget)?;
    let Ok(Some(rest)) = prover.prove(&goal, &mut proof.lemmas, 0, &budget.share(0.2)) else {
        return budget.check().map(|()| false);
    };
    steps.extend(rest);
    Ok(Refusal::filter(Proved::check(entailment, Proof { steps, ..proof }, &leaf_prover, budget))?.is_some())
}

const TRUE: Assertion = Assertion::Pure(Pure::Bool(true));

fn with_elements(mut model: Model) -> Answer {
    for (var, elements) in &model.sequences {
        model.state.store.set(*var, (elements.len() as i64).into());
    }
    Answer::Invalid(Box::new(model))
}
