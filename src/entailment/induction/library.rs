//! The definitions of an entailment, with all that the searches have worked out about them.

use super::profile::Profiles;
use super::summaries::summaries;
use crate::budget::{Budget, Stop};
use crate::heap::Term;
use crate::kernel::induction::{Kind, Part, Sizes, Summary, Syntax, System, Theory};
use crate::presburger::{Int, Linear};

/// The share of the time that is left after which the search does without summaries.
const SUMMARIES_SHARE: f64 = 0.3;

pub struct Library {
    pub system: System,
    pub summaries: Vec<Summary>,
    pub profiles: Profiles,
    /// The system in which conjectures are tried, where each assertion variable stands for one cell.
    pub sampled: (System, Sizes),
}

impl Library {
    pub fn new(system: System, budget: &Budget) -> Result<Library, Stop> {
        let sampled = system.with(&(0..system.predicates.len()).collect());
        let sizes = sampled.least_sizes(budget)?;
        let profiles = Profiles::new(&sampled, &sizes, budget)?;
        let summaries = summaries(&system, &profiles, &budget.share(SUMMARIES_SHARE)).unwrap_or_default();
        Ok(Library { system, summaries, profiles, sampled: (sampled, sizes) })
    }

    pub fn theory(&self) -> Theory<'_> {
        Theory { system: &self.system, summaries: &self.summaries }
    }

    /// The likely number of cells of a part, as a term and a divisor.
    pub fn size(&self, part: &Part) -> Option<(Linear, Int)> {
        if part.kind == Kind::Cell {
            return Some((1.into(), Int::ONE));
        }
        let (term, divisor) = self.profiles.of(part.kind).size.clone()?;
        let term = Term::from(term).bound(&self.system.definition(part.kind)?.binding(part));
        Some((term.linear().clone(), divisor))
    }

    pub fn total_size(&self, parts: &[Part]) -> Option<(Linear, Int)> {
        parts.iter().try_fold((Linear::default(), Int::ONE), |(sum, divisor), part| {
            let (term, own) = self.size(part)?;
            Some(match own == divisor {
                true => (&sum + &term, divisor),
                false => (sum.times(&own).plus_times(&divisor, &term), &divisor * &own),
            })
        })
    }

    /// Whether the size of a part depends on its argument at this place.
    pub fn counts(&self, kind: Kind, place: usize) -> bool {
        let size = self.profiles.of(kind).size.as_ref().zip(self.system.definition(kind));
        size.is_some_and(|((term, _), definition)| term.coefficient(definition.parameters[place]).is_some())
    }
}
