//! What `heapfold smt` asks another solver about an entailment or an equivalence.

use super::general;
use super::query::Query;
use super::smtlib::{Printer, Smt};
use crate::answer::{Answer, Decided};
use crate::budget::{Budget, Stop};
use crate::entailment::general as search;
use crate::entailment::induction::Reduction;
use crate::entailment::{Goal, Method, Reason, Strategy, Verdict, induction};
use crate::heap::predicate::InductiveEntailment;
use crate::heap::{Entailment, Problem, Pure, Sequent, Written};
use crate::kernel::general::Refusal;
use crate::kernel::induction::{Proof, prove_leaf};
use crate::kernel::{Flaw, Proved, Question};
use crate::report::{describe, describe_general, describe_inductive};
use crate::syntax::Reading;

const NOTHING: &str = "the proof leaves nothing to ask";

pub enum Script {
    /// It is unsatisfiable if the entailment is valid, or both directions are.
    Question(Smt),
    /// There is no proof to ask about.
    Refuted,
    /// Why the formula would prove nothing, or cannot be built within the budget.
    Unknown(String),
}

/// The method's formula, which is satisfiable exactly if the reading is invalid. Or, `of_proof`, this decides the reading
/// and gives the kernel's question about its proof.
pub fn script(reading: &Reading, of_proof: bool, strategy: Strategy, budget: &Budget) -> Script {
    let (forward, converse) = if of_proof {
        let answer = Answer::new(reading, strategy, budget);
        if answer.decisive().0.is_valid() == Some(false) {
            return Script::Refuted;
        }
        (about_proof(&answer.forward, budget), answer.converse.map(|converse| about_proof(&converse, budget)))
    } else {
        let of = |problem| formula(problem, strategy, budget);
        (of(&reading.problem), reading.converse.as_ref().map(of))
    };
    match (forward, converse.transpose()) {
        (Err(reason), _) | (_, Err(reason)) => Script::Unknown(reason),
        (Ok(forward), Ok(converse)) => Script::Question(converse.into_iter().fold(forward, Smt::or)),
    }
}

fn formula(problem: &Problem, strategy: Strategy, budget: &Budget) -> Result<Smt, String> {
    match problem {
        Problem::Symbolic(entailment) => symbolic(entailment, strategy, budget).map_err(|why| describe(&why, entailment)),
        Problem::General(sequent) => general::query(sequent, budget).map_err(|refusal| match refusal {
            Refusal::Variable | Refusal::BoundAddress(_) => {
                "with assertion variables, or bound addresses on a heap that is not listed, only `--proof` has one".into()
            }
            _ => refused(refusal, sequent),
        }),
        Problem::Inductive(_) | Problem::Mixed(_) => Err("predicates have no encoding in arithmetic, so only `--proof` has one".into()),
    }
}

fn refused(refusal: Refusal, sequent: &Sequent) -> String {
    describe_general(&refusal.into(), sequent)
}

fn symbolic(entailment: &Entailment, strategy: Strategy, budget: &Budget) -> Result<Smt, Reason> {
    // A translation that proves nothing need not be built.
    if strategy.method == Method::Translation
        && let Some(array) =
            Goal::new(entailment, 0, false, budget).map_err(Reason::Stopped)?.existential_sizes().next()
    {
        return Err(Reason::SizeCondition(array));
    }
    let query = Query::new(entailment, strategy, budget).map_err(Reason::Stopped)?;
    query.caveat.map_or(Ok(query.script), Err)
}

fn about_proof(decided: &Decided, budget: &Budget) -> Result<Smt, String> {
    const INVALID: &str = "the entailment is invalid";
    match decided {
        Decided::Symbolic(entailment, decision) => match &decision.verdict {
            Verdict::Valid(proved) => {
                about_instances(entailment, proved, budget).map_err(|flaw| match flaw {
                    Flaw::Stopped(stop) => stop.to_string(),
                    Flaw::Malformed => describe(&Reason::Unproved, entailment),
                })
            }
            Verdict::Invalid(_) => Err(INVALID.into()),
            Verdict::Unknown(reason) => Err(describe(reason, entailment)),
        },
        Decided::General(sequent, verdict) => match verdict {
            search::Verdict::Valid(proved) => general::query_about(sequent, proved.proof(), budget)
                .map_err(|refusal| refused(refusal, sequent)),
            search::Verdict::Invalid(_) => Err(INVALID.into()),
            search::Verdict::Unknown(reason) => Err(describe_general(reason, sequent)),
        },
        Decided::Inductive(entailment, induction::Verdict::Valid(evidence)) => {
            let proved = induction::by_induction(entailment, evidence, budget);
            about_leaves(
                entailment,
                proved.ok_or("no proof by induction was found to ask about")?.proof(),
                budget,
            )
        }
        Decided::Inductive(_, induction::Verdict::Unknown(reason))
        | Decided::Mixed(_, induction::Verdict::Unknown(reason)) => Err(describe_inductive(*reason)),
        Decided::Mixed(_, induction::Verdict::Valid(Reduction::Law(law, _, proved))) => {
            general::query_about(law, proved.proof(), budget).map_err(|refusal| refused(refusal, law))
        }
        Decided::Mixed(_, induction::Verdict::Valid(Reduction::Parts(parts))) => {
            let questions = parts.iter().map(|(part, evidence)| {
                about_proof(&Decided::Inductive(part, induction::Verdict::Valid(evidence.clone())), budget)
            });
            questions.reduce(|one, other| Ok(one?.or(other?))).unwrap_or(Err(NOTHING.into()))
        }
        Decided::Inductive(..) | Decided::Mixed(..) => Err(INVALID.into()),
    }
}

/// That some leaf of the proof fails.
fn about_leaves(entailment: &InductiveEntailment, proof: &Proof, budget: &Budget) -> Result<Smt, String> {
    use crate::kernel::induction::Refusal::{Stopped, Unproved};
    let mut questions = Vec::new();
    let asked = proof.leaves(entailment, budget, &mut |leaf| {
        let proved = prove_leaf(&leaf, &induction::leaf_prover, budget)?.ok_or(Unproved)?;
        let question = about_instances(&leaf, &proved, budget);
        budget.check()?;
        questions.push(question.map_err(|_| Unproved)?);
        Ok(())
    });
    match (asked, questions.into_iter().reduce(Smt::or)) {
        (Ok(()), Some(question)) => Ok(question),
        (Ok(()), None) => Err(NOTHING.into()),
        (Err(Stopped(stop)), _) => Err(stop.to_string()),
        _ => Err(describe_inductive(induction::Reason::Fault)),
    }
}

fn about_instances(entailment: &Entailment, proved: &Proved, budget: &Budget) -> Result<Smt, Flaw> {
    let mut formulas = Vec::new();
    for (antecedent, proof) in proved.proofs().ok_or(Stop::Time)?.iter().enumerate() {
        formulas.push(Question::new(entailment, antecedent, proof, budget)?.formula(&mut Written(budget))?);
    }
    let mut printer = Printer::new(&entailment.names, budget);
    printer.pure(&Pure::any(formulas))?;
    Ok(printer.finish())
}
