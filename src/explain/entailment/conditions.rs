//! The direct method's three conditions for each succedent.

use serde::Serialize;
use tsify::Tsify;

use super::overview::{Labelled, as_taken};
use crate::entailment::direct::{Encoding, Rest, obstacle};
use crate::explain::words::Words;
use crate::explain::{Page, Refusal, Subject};

const SUCCEDENTS_A_PAGE: usize = 6;

#[derive(Serialize, Tsify)]
pub struct Conditions {
    pub succedent: Labelled,
    /// The existentials, which range over all three conditions.
    pub exists: String,
    pub shape: String,
    pub addresses: String,
    pub values: String,
}

/// The method's question about one disjunct of the left side.
#[derive(Serialize, Tsify)]
pub struct Direct {
    pub disjuncts: usize,
    /// That the left side holds.
    pub antecedent: String,
    pub succedents: Page<Conditions>,
    pub notes: Vec<String>,
}

pub fn conditions(subject: &Subject, disjunct: usize, from: usize) -> Result<Direct, Refusal> {
    let (entailment, budget) = (subject.entailment()?, subject.budget());
    let disjuncts = entailment.antecedents.len();
    let goal = subject.goal(&entailment, disjunct, &budget)?;
    let Encoding { contents, antecedent, succedents } = Encoding::new(&goal, &budget)?;
    let words = Words::new(&entailment.names);

    let mut notes = Vec::new();
    if !goal.frame.is_empty() {
        notes.push(format!("F has taken `{}` from both sides.", words.short_star(goal.frame.iter())));
    }
    if !contents.watched.is_empty() {
        let cells =
            contents.watched.iter().map(|(address, value)| words.cell(address, value)).collect::<Vec<_>>();
        notes.push(format!(
            "What an array holds is unknown, so the cells that matter get names: `{}`.",
            cells.join(", ")
        ));
    }
    if let (Some(place), Rest::Default(rest)) = (obstacle(&goal, &contents), &contents.rest) {
        let rest = rest.iter().map(|field| words.term(field)).collect::<Vec<_>>().join(", ");
        let cell = words.atom(&entailment.succedents[place.succedent].atoms()[place.atom]);
        notes.push(format!(
            "The cell `{cell}` is not simple, so `{rest}` stands for what all other array cells hold. A solution is still a countermodel, but finding none proves nothing by itself, and the checker goes on with other sound techniques."
        ));
    }
    let page = Page::of(goal.succedents.iter().zip(&succedents), from, SUCCEDENTS_A_PAGE);
    let succedents = page.map(|(succedent, conditions)| Conditions {
        succedent: as_taken(&words, succedent),
        exists: words.variables(&conditions.exists),
        shape: words.pure(&conditions.well_formed),
        addresses: words.pure(&conditions.addresses),
        values: words.pure(&conditions.values),
    });
    Ok(Direct { disjuncts, antecedent: words.pure(&antecedent), succedents, notes })
}
