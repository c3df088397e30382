//! A verdict, from the embedded solver or from z3's model of the same formula.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::refutation::Refutation;
use super::{ChosenMethod, Refusal, Subject};
use crate::budget::now;
use crate::entailment::{Method, Reason, Verdict, decide};
use crate::heap::Entailment;
use crate::presburger::Int;
use crate::report::describe;
use crate::transcript;

/// The search for why each succedent fails is given up after this long. The countermodel has been checked by then.
const EXPLAINING_SECONDS: f64 = 1.0;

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
    /// Why the verdict is unknown.
    #[tsify(optional)]
    pub reason: Option<String>,
    #[tsify(optional)]
    pub countermodel: Option<Refutation>,
    /// The method that gave the verdict; absent if no solver answered.
    #[tsify(optional)]
    pub method: Option<ChosenMethod>,
    /// The solver's time; absent if none answered.
    #[tsify(optional)]
    pub millis: Option<f64>,
}

impl From<Method> for ChosenMethod {
    fn from(method: Method) -> ChosenMethod {
        match method {
            Method::Auto => ChosenMethod::Auto,
            Method::Translation => ChosenMethod::Translation,
            Method::Direct => ChosenMethod::Direct,
        }
    }
}

impl Ruling {
    fn new(subject: &Subject, entailment: &Entailment, verdict: Verdict) -> Ruling {
        let (verdict, reason, countermodel) = match verdict {
            Verdict::Valid => (Answer::Valid, None, None),
            Verdict::Unknown(reason) => (Answer::Unknown, Some(describe(&reason, entailment)), None),
            Verdict::Invalid { antecedent, state } => {
                let budget = subject.budget_within(EXPLAINING_SECONDS);
                (Answer::Invalid, None, Some(Refutation::new(entailment, antecedent, &state, &budget)))
            }
        };
        Ruling { verdict, reason, countermodel, method: None, millis: None }
    }
}

/// The embedded solver's verdict.
pub fn ruling(subject: &Subject) -> Result<Ruling, Refusal> {
    let entailment = subject.entailment()?;
    let start = now();
    let decision = decide(&entailment, subject.strategy(), &subject.budget());
    let (method, millis) = (Some(decision.method.into()), Some((now() - start) * 1000.0));
    Ok(Ruling { method, millis, ..Ruling::new(subject, &entailment, decision.verdict) })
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
}

pub fn query(subject: &Subject) -> Result<Query, Refusal> {
    let entailment = subject.entailment()?;
    let query = transcript::Query::new(&entailment, subject.strategy(), &subject.budget())?;
    Ok(Query {
        script: query.script + "(check-sat)\n",
        method: query.method.into(),
        idle: matches!(query.caveat, Some(Reason::SizeCondition(_))),
        caveat: query.caveat.map(|reason| describe(&reason, &entailment)),
    })
}

/// Another solver's model of the [`Query`]: its symbols, each with a decimal value.
#[derive(Deserialize, Tsify)]
pub struct Finding {
    pub model: Vec<(String, String)>,
}

/// `invalid` if the evaluator confirms the countermodel that the model stands for, and otherwise `unknown`.
pub fn finding(subject: &Subject, found: &Finding) -> Result<Ruling, Refusal> {
    let entailment = subject.entailment()?;
    let value = |decimal: &str| match decimal.strip_prefix('-') {
        Some(digits) => Int::parse(digits, 10).map(|size| -&size),
        None => Int::parse(decimal, 10),
    };
    let model = found.model.iter().filter_map(|(name, decimal)| Some((name.as_str(), value(decimal)?)));
    let verdict = transcript::countermodel(&entailment, subject.strategy(), model, &subject.budget())?;
    Ok(Ruling::new(subject, &entailment, verdict))
}
