//! A sequent with any connectives as a question to an SMT solver, and that solver's model as a countermodel.

use super::smtlib::{Printer, Smt, assignment};
use crate::budget::Budget;
use crate::entailment::general::{Verdict, confirm};
use crate::heap::{Names, Pure, Sequent, Written};
use crate::kernel::general::{Ground, Made, Proof, Question, Tableau};
use crate::presburger::Int;

fn print(formula: &Pure, names: &Names, budget: &Budget) -> Made<Smt> {
    let mut printer = Printer::new(names, budget);
    printer.pure(formula)?;
    Ok(printer.finish())
}

/// The encoding by points and gaps, which is satisfiable exactly if the sequent is invalid.
pub fn query(sequent: &Sequent, budget: &Budget) -> Made<Smt> {
    let question = Question::new(sequent, Written(budget))?;
    print(&question.formula, &question.encoder.memory.names, budget)
}

/// The kernel's question about a proof, which is unsatisfiable if the proof stands. A weakening needs none, so
/// it gets the encoding.
pub fn query_about(sequent: &Sequent, proof: &Proof, budget: &Budget) -> Made<Smt> {
    let Proof::Instances(steps) = proof else { return query(sequent, budget) };
    let tableau = Tableau::new(sequent, steps, budget)?;
    let (formula, ground) = Ground::of(&tableau, Written(budget), &|_| true)?;
    print(&formula, &ground.names, budget)
}

/// The verdict that a model of [`query`] supports, given the value of each symbol. It is `invalid` only if the evaluator
/// confirms the countermodel.
pub fn countermodel<'a>(
    sequent: &Sequent,
    model: impl IntoIterator<Item = (&'a str, Int)>,
    budget: &Budget,
) -> Made<Verdict> {
    let question = Question::new(sequent, Written(budget))?;
    let state = question.state(assignment(&question.encoder.memory.names, model))?;
    confirm(sequent, state, Vec::new(), budget)
}
