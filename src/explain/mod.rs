//! What the page shows, as plain serialisable views: one function for each pane.
//!
//! Invariant: a view depends on its arguments alone, and is bounded in size. A long list comes a [`Page`] at a
//! time, and a text that is shortened says so. Mathematics is in the printer's Unicode, and inside a sentence it
//! stands between backquotes. Numbers of the logic are decimal strings.

mod branches;
mod conditions;
mod leaf;
mod numbering;
mod orders;
mod outline;
mod overview;
mod reasons;
mod refutation;
mod ruling;
mod step;
mod strips;
#[cfg(test)]
mod tests;
mod tree;
mod words;

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tsify::Tsify;

pub use self::branches::{Branches, Conjuncts, branches, conjuncts, trail};
pub use self::conditions::{Direct, conditions};
pub use self::leaf::{Elimination, Truth, elimination, truth};
pub use self::orders::{Orders, orders};
pub use self::outline::{Outline, Units, outline, outline_of};
pub use self::overview::{Count, Framed, Overview, count, framed, overview};
pub use self::refutation::{HeapRun, Refutation, StoredVariable, culprit, drawn, failure_sentence};
pub use self::ruling::{Answer, Finding, Query, Ruling, finding, query, ruling};
pub use self::step::{Selected, step};
pub use self::strips::{Block, Column, Strip, Strips};
pub use self::tree::{Move, Tree, go, print_path};
pub use self::words::{Binding, Words};
use crate::budget::{Budget, Stop};
use crate::entailment::{Goal, Method, Strategy};
use crate::heap::Entailment;
use crate::presburger::Int;
use crate::syntax;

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
}

impl Subject {
    pub fn entailment(&self) -> Result<Entailment, Refusal> {
        let parsed = syntax::parse(&self.text, 0..self.text.len())
            .map_err(|diagnostic| Refusal(diagnostic.message))?;
        Ok(Entailment { names: words::name_blanks(&parsed.names), ..parsed })
    }

    fn goal(&self, entailment: &Entailment, disjunct: usize, budget: &Budget) -> Result<Goal, Refusal> {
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
    fn budget_within(&self, seconds: f64) -> Budget {
        Budget::new(Duration::try_from_secs_f64(self.seconds.min(seconds)).unwrap_or_default())
    }
}

/// Part of a list.
#[derive(Serialize, Tsify)]
pub struct Page<T> {
    pub items: Vec<T>,
    /// How many items come before these.
    pub from: usize,
    /// The length of a full page.
    pub size: usize,
    pub more: bool,
    /// The length of the whole list, if that is known.
    pub total: Option<String>,
}

impl<T> Page<T> {
    /// The page that starts at `from`, of a list that is at hand.
    fn of(list: impl ExactSizeIterator<Item = T>, from: usize, size: usize) -> Page<T> {
        let total = list.len();
        let from = if from < total { from } else { 0 };
        let items = list.skip(from).take(size).collect();
        Page { items, from, size, more: from + size < total, total: Some(total.to_string()) }
    }

    fn map<U>(self, view: impl FnMut(T) -> U) -> Page<U> {
        let Page { items, from, size, more, total } = self;
        Page { items: items.into_iter().map(view).collect(), from, size, more, total }
    }

    fn try_map<U>(self, view: impl FnMut(T) -> Result<U, Stop>) -> Result<Page<U>, Stop> {
        let Page { items, from, size, more, total } = self.map(view);
        Ok(Page { items: items.into_iter().collect::<Result<_, _>>()?, from, size, more, total })
    }
}

fn int(count: usize) -> Int {
    Int::from(count as i64)
}

fn index(number: &Int) -> Option<usize> {
    number.to_i64()?.try_into().ok()
}
