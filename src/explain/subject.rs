//! What a view is of, and why there may be none.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::budget::{Budget, Stop};
use crate::entailment::{Goal, Method, Strategy};
use crate::heap::Entailment;
use crate::syntax::{self, Reading};

/// Why there is no view, as a clause for the reader.
#[derive(Debug)]
pub struct Refusal(pub String);

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal(stop.to_string())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum ChosenMethod {
    Auto,
    Translation,
    Direct,
}

/// The text of one entailment, and how to decide it.
#[derive(Clone, Debug, PartialEq, Deserialize, Tsify)]
pub struct Subject {
    pub text: String,
    pub method: ChosenMethod,
    pub frame: bool,
    pub prune: bool,
    pub seconds: f64,
    /// Under [`ChosenMethod::Auto`], the seconds that P has before another method takes over, if not the usual ones.
    #[tsify(optional)]
    pub allowance: Option<f64>,
    /// Whether the steps of P are shown exactly as the paper writes them, and not simplified.
    #[serde(default)]
    #[tsify(optional)]
    pub exact: bool,
}

impl Subject {
    /// The text with the page's first settings, and a time limit that no test reaches.
    #[cfg(test)]
    pub fn of(text: &str) -> Subject {
        let (method, seconds) = (ChosenMethod::Auto, 600.0);
        Subject {
            text: text.into(),
            method,
            frame: true,
            prune: true,
            seconds,
            allowance: Some(seconds),
            exact: false,
        }
    }

    pub fn entailment(&self) -> Result<Entailment, Refusal> {
        let parsed = syntax::parse(&self.text, 0..self.text.len())
            .map_err(|diagnostic| Refusal(diagnostic.message))?;
        Ok(Entailment { names: parsed.names.with_blanks_named(), ..parsed })
    }

    pub fn reading(&self) -> Result<Reading, Refusal> {
        syntax::read_either(&self.text, 0..self.text.len()).map_err(|diagnostic| Refusal(diagnostic.message))
    }

    pub(super) fn goal(
        &self,
        entailment: &Entailment,
        disjunct: usize,
        budget: &Budget,
    ) -> Result<Goal, Refusal> {
        if disjunct >= entailment.antecedents.len() {
            return Err(Refusal("nothing satisfies the left side".into()));
        }
        Ok(Goal::new(entailment, disjunct, self.frame, budget)?)
    }

    pub fn strategy(&self) -> Strategy {
        let method = match self.method {
            ChosenMethod::Auto => Method::Auto,
            ChosenMethod::Translation => Method::Translation,
            ChosenMethod::Direct => Method::Direct,
        };
        Strategy { method, frame: self.frame, prune: self.prune }
    }

    pub fn budget(&self) -> Budget {
        self.budget_within(f64::INFINITY)
    }

    /// A budget for what is only worth a short wait.
    pub(super) fn budget_within(&self, seconds: f64) -> Budget {
        Budget::new(Duration::try_from_secs_f64(self.seconds.min(seconds)).unwrap_or_default())
    }
}
