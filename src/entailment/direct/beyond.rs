//! Cells that are not simple. No complete procedure is known, and three techniques are sound.
//!
//! 1. An array of small bounded size can have every cell watched. If all can, that is exact.
//! 2. A model is a countermodel whatever is watched, and watching more addresses, which are sought too, finds more.
//! 3. If the existentials in addresses can be chosen before the cells at those addresses are seen, the same
//!    choice serves in every heap, so the goal is valid.

use super::contents::{Contents, Kind, Rest};
use super::{Question, seek};
use crate::budget::{Budget, Stop};
use crate::entailment::{Goal, Outcome, Place, Reason};
use crate::heap::{Atom, Logic, Relation};
use crate::presburger::{Formula, Var};

/// How many cells of arrays are spelled out at most.
const SPELLED_CELLS: i64 = 24;

/// How many sought addresses are watched, in successive attempts.
const SOUGHT_ADDRESSES: [usize; 3] = [1, 2, 4];

pub(super) fn decide(goal: &Goal, plain: Contents, cell: Place, budget: &Budget) -> Result<Outcome, Stop> {
    let mut stopped = None;
    // An attempt that runs out of its share of the time leaves the rest to the later ones.
    let mut attempt = |share: f64, work: &dyn Fn(&Budget) -> Result<Option<Outcome>, Stop>| {
        work(&budget.share(share)).unwrap_or_else(|stop| {
            stopped = Some(stop);
            None
        })
    };
    let refute =
        |contents: &Contents, budget: &Budget| Ok(seek(goal, contents, budget)?.map(Outcome::Invalid));
    let outcome = attempt(0.3, &|budget| refute(&plain, budget))
        .or_else(|| {
            attempt(0.5, &|budget| {
                let mut spelled = plain.clone();
                spell_out(goal, &mut spelled, budget)?;
                if spelled.watched.len() == plain.watched.len() && !spelled.is_exact() {
                    return Ok(None);
                }
                Ok(refute(&spelled, budget)?.or(spelled.is_exact().then_some(Outcome::Valid)))
            })
        })
        .or_else(|| attempt(0.5, &|budget| Ok(holds_unseen(goal, &plain, budget)?.then_some(Outcome::Valid))))
        .or_else(|| {
            SOUGHT_ADDRESSES.into_iter().find_map(|count| {
                let mut contents = plain.clone();
                for _ in 0..count {
                    let address = contents.fresh();
                    contents.watch(address);
                }
                attempt(0.5, &|budget| refute(&contents, budget))
            })
        });
    match (outcome, stopped) {
        (Some(outcome), _) => Ok(outcome),
        (None, Some(stop)) => Err(stop),
        (None, None) => Ok(Outcome::Unknown(Reason::CellNotSimple(cell))),
    }
}

/// Watches every cell of each array whose size the antecedent bounds by a small number.
pub(super) fn spell_out(goal: &Goal, contents: &mut Contents, budget: &Budget) -> Result<(), Stop> {
    let mut question = Question::new(goal, contents, budget)?;
    let (mut spare, mut all) = (SPELLED_CELLS, true);
    for atom in &goal.atoms {
        let Atom::Array { first, last } = atom else { continue };
        let mut can_exceed = |cells: i64| {
            let longer = question.logic.compare(&first.plus(cells), Relation::Le, last);
            Ok(question.satisfy(longer)?.is_some())
        };
        if can_exceed(spare)? {
            all = false;
            continue;
        }
        let mut cells = 0;
        while can_exceed(cells)? {
            contents.watch(first.plus(cells).into());
            cells += 1;
        }
        spare -= cells;
    }
    if all {
        contents.rest = Rest::Avoiding(Vec::new());
    }
    Ok(())
}

/// Whether, for every store, the existentials in addresses have values that serve whatever those cells hold.
fn holds_unseen(goal: &Goal, plain: &Contents, budget: &Budget) -> Result<bool, Stop> {
    let (mut contents, mut chosen) = (plain.clone(), Vec::new());
    for (address, _, kind) in plain.read_cells(goal) {
        if kind != Kind::FixedAddress {
            chosen.extend(
                address.vars().filter(|var| goal.succedents.iter().any(|succedent| succedent.binds(*var))),
            );
            contents.watch(address.clone());
        }
    }
    chosen.sort_unstable();
    chosen.dedup();
    let unseen: Vec<Var> = (plain.next_fresh()..contents.next_fresh()).map(Var).collect();
    let mut question = Question::new(goal, &contents, budget)?;
    let fails = !question.some_succedent_holds(&contents, &chosen)?;
    let logic = &mut question.logic;
    let consistent = contents.consistent(logic, plain.watched.len())?;
    let spoils = logic.and([consistent, fails]);
    let spoiled = logic.exists(&unseen, spoils)?;
    let parts: [Formula; 2] = [logic.formulas.forall(&chosen, spoiled)?, plain.consistent(logic, 0)?];
    let formula = logic.and(parts);
    Ok(question.satisfy(formula)?.is_none())
}
