//! A verdict, from the embedded solver or from z3's model of the same formula.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::handover::{Opening, decision, opening};
use super::refutation::Refutation;
use crate::budget::now;
use crate::entailment::{Method, Reason, Verdict, corroborate};
use crate::explain::{ChosenMethod, Refusal, Subject};
use crate::heap::Entailment;
use crate::presburger::Int;
use crate::report::describe;
use crate::transcript;

/// The search for why each succedent fails is given up after this long. The countermodel has been checked by then.
const EXPLAINING_SECONDS: f64 = 1.0;

/// How long the kernel's proof is waited for, once another solver has answered.
pub const CORROBORATING_SECONDS: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Valid,
    Invalid,
    Unknown,
}

#[derive(Serialize, Tsify)]
pub struct Ruling {
    pub verdict: Answer,
    /// For `valid`, whether the kernel has confirmed a proof.
    #[tsify(optional)]
    pub checked: Option<bool>,
    /// Why the verdict is unknown.
    #[tsify(optional)]
    pub reason: Option<String>,
    #[tsify(optional)]
    pub countermodel: Option<Refutation>,
    /// The method that gave the verdict; absent if no solver answered.
    #[tsify(optional)]
    pub method: Option<ChosenMethod>,
    /// Why that is not P, where P had the first turn.
    #[tsify(optional)]
    pub handover: Option<String>,
    /// The solver's time; absent if none answered.
    #[tsify(optional)]
    pub millis: Option<f64>,
}

impl From<Method> for ChosenMethod {
    fn from(method: Method) -> ChosenMethod {
        match method {
            Method::Auto | Method::General | Method::Inductive => ChosenMethod::Auto,
            Method::Translation => ChosenMethod::Translation,
            Method::Direct => ChosenMethod::Direct,
        }
    }
}

impl Ruling {
    fn new(subject: &Subject, entailment: &Entailment, verdict: Verdict) -> Ruling {
        let checked = verdict.checked();
        let (verdict, reason, countermodel) = match verdict {
            Verdict::Valid(_) => (Answer::Valid, None, None),
            Verdict::Unknown(reason) => (Answer::Unknown, Some(describe(&reason, entailment)), None),
            Verdict::Invalid(refuted) => {
                let budget = subject.budget_within(EXPLAINING_SECONDS);
                (
                    Answer::Invalid,
                    None,
                    Some(Refutation::new(entailment, refuted.antecedent(), refuted.state(), &budget)),
                )
            }
        };
        Ruling { verdict, checked, reason, countermodel, method: None, handover: None, millis: None }
    }
}

/// The embedded solver's verdict.
pub fn ruling(subject: &Subject) -> Result<Ruling, Refusal> {
    let entailment = subject.entailment()?;
    let start = now();
    let (decision, handover) = decision(subject, &entailment);
    let (method, millis) = (Some(decision.method.into()), Some((now() - start) * 1000.0));
    Ok(Ruling { method, handover, millis, ..Ruling::new(subject, &entailment, decision.verdict) })
}

/// The formula as SMT-LIB. It is satisfiable when the entailment is invalid.
#[derive(Serialize, Tsify)]
pub struct Query {
    pub script: String,
    pub method: ChosenMethod,
    /// Why `unsat` does not mean valid, if it does not.
    pub caveat: Option<String>,
    /// Whether the formula is P's, outside the size condition: then no answer to it is a verdict.
    pub idle: bool,
    /// If the direct method is to take over from this formula, the seconds after which it does.
    pub allowance: Option<f64>,
    /// Why the verdict is not P's, should it be the direct method's.
    pub handover: Option<String>,
}

pub fn query(subject: &Subject) -> Result<Query, Refusal> {
    let entailment = subject.entailment()?;
    let Opening { query, allowance, excuse } = opening(subject, &entailment)?;
    Ok(Query {
        script: format!("{}(check-sat)\n", query.script),
        method: query.method.into(),
        idle: matches!(query.caveat, Some(Reason::SizeCondition(_))),
        caveat: query.caveat.map(|reason| describe(&reason, &entailment)),
        allowance,
        handover: excuse,
    })
}

/// Another solver's model of the [`Query`]: its symbols, each with a decimal value.
#[derive(Deserialize, Tsify)]
pub struct Finding {
    pub model: Vec<(String, String)>,
}

impl Finding {
    pub fn values(&self) -> impl Iterator<Item = (&str, Int)> {
        let value = |decimal: &str| match decimal.strip_prefix('-') {
            Some(digits) => Int::parse(digits, 10).map(|size| -&size),
            None => Int::parse(decimal, 10),
        };
        self.model.iter().filter_map(move |(name, decimal)| Some((name.as_str(), value(decimal)?)))
    }
}

/// `invalid` if the evaluator confirms the countermodel that the model stands for, and otherwise `unknown`.
pub fn finding(subject: &Subject, found: &Finding) -> Result<Ruling, Refusal> {
    let entailment = subject.entailment()?;
    let verdict =
        transcript::countermodel(&entailment, subject.strategy(), found.values(), &subject.budget())?;
    Ok(Ruling::new(subject, &entailment, verdict))
}

/// The verdict after another solver has found that a [`Query`] without a caveat has no model.
pub fn corroboration(subject: &Subject) -> Result<Ruling, Refusal> {
    let entailment = subject.entailment()?;
    let verdict = corroborate(&entailment, subject.strategy(), &subject.budget_within(CORROBORATING_SECONDS));
    Ok(Ruling::new(subject, &entailment, verdict))
}
