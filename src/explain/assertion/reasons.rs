//! Why each direction of a valid reading holds.

use serde::Serialize;
use tsify::Tsify;

use crate::answer::{Answer, Decided};
use crate::entailment::{self, Decision, general, induction};
use crate::explain::{Reasons, Refusal, Subject, TELLING_SECONDS};
use crate::heap::Entailment;
use crate::syntax::Style;
use crate::transcript;

#[derive(Serialize, Tsify)]
pub struct Inference {
    /// How many cases it stands in.
    pub depth: usize,
    pub sentence: String,
}

/// The reason for one direction: between symbolic heaps by cases, and otherwise by refuting the opposite.
#[derive(Serialize, Tsify)]
pub struct Half {
    #[tsify(optional)]
    pub cases: Option<Reasons>,
    pub inferences: Vec<Inference>,
}

impl Half {
    fn told(sentences: Vec<(usize, String)>) -> Half {
        let inferences = sentences.into_iter().map(|(depth, sentence)| Inference { depth, sentence });
        Half { cases: None, inferences: inferences.collect() }
    }
}

#[derive(Serialize, Tsify)]
pub struct Argument {
    pub halves: Vec<Half>,
}

pub fn argument(subject: &Subject) -> Result<Argument, Refusal> {
    let reading = subject.reading()?;
    let answer = Answer::new(&reading, subject.strategy(), &subject.budget());
    let half = |decided: &Decided| {
        let budget = &subject.budget_within(TELLING_SECONDS);
        match decided {
            Decided::Symbolic(entailment, Decision { verdict: entailment::Verdict::Valid(proved), .. }) => {
                let named =
                    Entailment { names: entailment.names.with_blanks_named(), ..(*entailment).clone() };
                Ok(Half { cases: Some(Reasons::new(&named, proved, budget)), inferences: Vec::new() })
            }
            Decided::General(sequent, general::Verdict::Valid(proved)) => {
                Ok(Half::told(transcript::argument(sequent, proved, Style::Unicode, budget)))
            }
            Decided::Inductive(entailment, induction::Verdict::Valid(evidence)) => {
                Ok(Half::told(transcript::proof_of(entailment, evidence, Style::Unicode, budget)))
            }
            Decided::Mixed(sequent, induction::Verdict::Valid(reduction)) => {
                Ok(Half::told(transcript::reduction_of(sequent, reduction, Style::Unicode, budget)))
            }
            _ => Err(Refusal("heapfold's own solver has found no proof to show".into())),
        }
    };
    Ok(Argument {
        halves: [&answer.forward].into_iter().chain(&answer.converse).map(half).collect::<Result<_, _>>()?,
    })
}
