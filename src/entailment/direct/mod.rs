//! The direct method: look for a store and array contents where the antecedent holds and no succedent does.
//!
//! A succedent holds when, for some values of its existentials, (1) its pure part holds and its atoms are
//! satisfiable and disjoint, (2) its addresses are the antecedent's, and (3) its cells hold what the heap holds.
//! There are no permutations. No model means valid when the cells are *simple*; see [`contents::Kind`].

mod contents;
mod encoding;
mod incomplete;
mod matching;
mod question;

pub(super) use self::contents::agree;
pub use self::contents::{Contents, Rest, obstacle};
pub use self::encoding::Encoding;
pub(super) use self::question::prove;
use super::draft::Draft;
use super::goal::Goal;
use super::short_cut::{ShortCut, taken};
use super::verdict::Outcome;
use crate::budget::{Budget, Stop};

pub(super) fn decide(
    goal: &Goal,
    contents: &Contents,
    draft: &mut Draft,
    budget: &Budget,
) -> Result<Outcome, Stop> {
    // With nothing to choose there is nothing to search for: the kernel's question is the method's.
    if draft.add_forced(budget)? {
        taken(ShortCut::Forced);
        return Ok(Outcome::Drafted);
    }
    match obstacle(goal, contents) {
        None => Ok(question::seek(goal, contents, budget)?.map_or(Outcome::Valid, Outcome::Invalid)),
        Some(cell) => incomplete::decide(goal, contents.clone(), cell, draft, budget),
    }
}
