//! Cells that are not simple. No procedure is complete for them, and these techniques are sound.
//!
//! 1. An existential that a cell at a known address holds is what the heap holds there. That may make the cells simple.
//! 2. A model is a countermodel whatever is watched, and watching more addresses, which are sought too, finds more.
//! 3. An array of small bounded size can have every cell watched. If all can, that is exact.
//! 4. Instances in which the cells' addresses are fixed have simple cells, and prove the goal if one always holds.
//!    They are guessed, taken from the ends of the arrays, or chosen so as to serve whatever those cells hold.
//! 5. More countermodels have short arrays, which are then spelled out, or contents that follow the address.

use std::collections::BTreeSet;

use super::contents::{Contents, Kind, Rest};
use super::matching::guess;
use super::question::{Question, prove, seek};
use crate::budget::{Budget, Stop};
use crate::entailment::draft::Draft;
use crate::entailment::footprint::rounds_down;
use crate::entailment::goal::{Goal, Succedent};
use crate::entailment::short_cut::{ShortCut, taken};
use crate::entailment::verdict::{Outcome, Place, Reason};
use crate::heap::{Atom, Logic, Pure, Relation};
use crate::presburger::{Alternative, Int, Quotient, Substitution, Var};

/// How many cells of arrays are spelled out at most.
const SPELLED_CELLS: i64 = 24;

/// How many slopes are tried, each up and down.
const MOST_STEPS: usize = 4;

#[derive(Clone, Copy)]
enum Technique {
    /// With one default for all cells that are not watched.
    Plain,
    SpellingOut,
    Guesses,
    ChoosingFirst,
    /// A proof that reads only so many cells at the start of each array, and two at its end.
    Ends(i64),
    /// A countermodel with so many more watched addresses.
    Sought(usize),
    /// A countermodel in which no array has more cells than this, and all are watched.
    Short(i64),
    /// A countermodel in which no array has more `cells`, and the contents are linear in the address, but for a
    /// `margin` at each end. There the line may be below 0.
    Slopes {
        cells: i64,
        margin: i64,
    },
}

/// In the order in which they are tried, each with its share of the time that is left.
const TECHNIQUES: [(Technique, f64); 15] = [
    (Technique::Plain, 0.3),
    (Technique::Slopes { cells: 32, margin: 0 }, 0.1),
    (Technique::Guesses, 0.2),
    (Technique::Short(3), 0.1),
    (Technique::Ends(2), 0.1),
    (Technique::Sought(1), 0.1),
    (Technique::Slopes { cells: 256, margin: 2 }, 0.1),
    (Technique::SpellingOut, 0.5),
    (Technique::ChoosingFirst, 0.5),
    (Technique::Ends(4), 0.3),
    (Technique::Sought(2), 0.3),
    (Technique::Slopes { cells: 1024, margin: 0 }, 0.3),
    (Technique::Short(8), 0.3),
    (Technique::Sought(4), 0.5),
    (Technique::Short(SPELLED_CELLS), 1.0),
];

type Attempt = Result<Option<Outcome>, Stop>;

pub fn decide(
    goal: &Goal,
    mut plain: Contents,
    cell: Place,
    draft: &mut Draft,
    budget: &Budget,
) -> Result<Outcome, Stop> {
    let goal = &read_witnesses(goal, &mut plain, budget)?;
    let mut stopped = None;
    // An attempt that runs out of its share of the time leaves the rest to the later ones.
    for (technique, share) in if plain.is_exact() { &[(Technique::Plain, 1.0)] } else { &TECHNIQUES[..] } {
        match technique.attempt(goal, &plain, draft, &budget.share(*share)) {
            Ok(Some(outcome)) => return Ok(outcome),
            Ok(None) => {}
            Err(stop) => stopped = Some(stop),
        }
    }
    stopped.map_or(Ok(Outcome::Unknown(Reason::CellNotSimple(cell))), Err)
}

impl Technique {
    fn attempt(self, goal: &Goal, plain: &Contents, draft: &mut Draft, budget: &Budget) -> Attempt {
        let mut contents = plain.clone();
        match self {
            Technique::Plain => settle(goal, plain, draft, budget),
            Technique::SpellingOut => {
                spell_out(goal, &mut contents, budget)?;
                if contents.watched.len() == plain.watched.len() && !contents.is_exact() {
                    return Ok(None);
                }
                taken(ShortCut::SpellingOut);
                settle(goal, &contents, draft, budget)
            }
            Technique::Guesses => try_guesses(goal, plain, draft, budget),
            Technique::ChoosingFirst => choose_first(goal, plain, draft, budget),
            Technique::Ends(cells) => {
                taken(ShortCut::Ends);
                for (first, last) in goal.arrays().filter_map(Atom::ends) {
                    for address in
                        (0..cells).map(|offset| first.plus(offset)).chain([last.plus(-1), last.plus(0)])
                    {
                        contents.watch(address.into());
                    }
                }
                contents.rest = Rest::Avoiding(Vec::new());
                Ok(prove(goal, &contents, &[], draft, budget)?.then_some(Outcome::Drafted))
            }
            Technique::Sought(count) => {
                taken(ShortCut::SoughtAddresses);
                for _ in 0..count {
                    let address = contents.fresh();
                    contents.watch(address);
                }
                refute(goal, &contents, budget)
            }
            Technique::Short(cells) => {
                taken(ShortCut::ShortArrays);
                let goal = &shortened(goal, cells);
                spell_out(goal, &mut contents, budget)?;
                refute(goal, &contents, budget)
            }
            Technique::Slopes { cells, margin } => {
                taken(ShortCut::Slopes);
                let goal = &shortened(goal, cells);
                for step in steps(goal).into_iter().flat_map(|step| [step.clone(), -step]) {
                    contents.slope(goal, &step, margin);
                    if let refuted @ Some(_) = refute(goal, &contents, budget)? {
                        return Ok(refuted);
                    }
                }
                Ok(None)
            }
        }
    }
}

fn refute(goal: &Goal, contents: &Contents, budget: &Budget) -> Attempt {
    Ok(seek(goal, contents, budget)?.map(Outcome::Invalid))
}

/// The steps from cell to cell that the numerals of the succedents' pure parts suggest.
fn steps(goal: &Goal) -> Vec<Int> {
    let mut steps = BTreeSet::from([Int::ONE]);
    for conjunct in goal.succedents.iter().flat_map(|succedent| &succedent.pure) {
        conjunct.for_each_term(&mut |term| {
            steps.extend(term.monomials().iter().map(|(_, coefficient)| coefficient.abs()));
            steps.extend([term.constant().abs(), term.constant().abs() + Int::ONE]);
        });
    }
    steps.into_iter().filter(Int::is_positive).take(MOST_STEPS).collect()
}

/// The same goal, with each existential that the heap forces replaced by what a watched address holds.
fn read_witnesses(goal: &Goal, contents: &mut Contents, budget: &Budget) -> Result<Goal, Stop> {
    let mut read = Goal { succedents: Vec::new(), ..goal.clone() };
    for succedent in &goal.succedents {
        let mut witnesses = Substitution::default();
        succedent.read(&mut witnesses, |address| contents.watch(address.clone().into()), budget)?;
        read.succedents.push(succedent.clone().instance(&witnesses));
    }
    contents.classify(&read);
    if contents.is_exact() {
        taken(ShortCut::Reading);
    }
    Ok(read)
}

/// A countermodel with these contents, or else a proof if they are exact.
fn settle(goal: &Goal, contents: &Contents, draft: &mut Draft, budget: &Budget) -> Attempt {
    if let refuted @ Some(_) = refute(goal, contents, budget)? {
        return Ok(refuted);
    }
    Ok((contents.is_exact() && prove(goal, contents, &[], draft, budget)?).then_some(Outcome::Drafted))
}

/// Watches every cell of each array whose size the antecedent bounds by a small number.
pub fn spell_out(goal: &Goal, contents: &mut Contents, budget: &Budget) -> Result<(), Stop> {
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

/// The goal for those heaps in which no array has more cells than this.
fn shortened(goal: &Goal, cells: i64) -> Goal {
    let bounds = goal
        .arrays()
        .filter_map(Atom::ends)
        .map(|(first, last)| Pure::Compare(last.clone(), Relation::Lt, first.plus(cells).into()));
    Goal { pure: goal.pure.iter().cloned().chain(bounds).collect(), ..goal.clone() }
}

/// A proof from these instances alone, whose cells are watched anew. They may mention `quotients`.
fn prove_by(
    instances: Vec<Succedent>,
    quotients: &[Quotient],
    (goal, plain): (&Goal, &Contents),
    draft: &mut Draft,
    budget: &Budget,
) -> Attempt {
    let (mut goal, mut contents) = (Goal { succedents: instances, ..goal.clone() }, plain.clone());
    for Quotient { var, dividend, divisor } in quotients {
        goal.pure.push(rounds_down(*var, dividend, divisor, budget));
        goal.first_fresh = var.0 + 1;
    }
    contents.classify(&goal);
    Ok((contents.is_exact() && prove(&goal, &contents, quotients, draft, budget)?)
        .then_some(Outcome::Drafted))
}

fn try_guesses(goal: &Goal, plain: &Contents, draft: &mut Draft, budget: &Budget) -> Attempt {
    let (mut instances, mut any) = (Vec::new(), false);
    for succedent in &goal.succedents {
        let witnesses = guess(&goal.atoms, succedent, budget)?.unwrap_or_default();
        any |= !witnesses.is_empty();
        instances.push(succedent.clone().instance(&witnesses));
    }
    if !any {
        return Ok(None);
    }
    taken(ShortCut::WatchedGuess);
    prove_by(instances, &[], (goal, plain), draft, budget)
}

/// Looks for values of the existentials in addresses that serve whatever the cells at those addresses hold.
fn choose_first(goal: &Goal, plain: &Contents, draft: &mut Draft, budget: &Budget) -> Attempt {
    taken(ShortCut::ChoosingFirst);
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
    let mut spoils = vec![contents.consistent(&mut question.logic, plain.watched.len())?];
    for (succedent, kinds) in goal.succedents.iter().zip(&contents.kinds) {
        let later: Vec<_> =
            succedent.exists.iter().copied().filter(|var| chosen.binary_search(var).is_err()).collect();
        let body = question.body(&contents, succedent, kinds)?;
        spoils.push(!question.logic.exists(&later, body)?);
    }
    let spoils = question.logic.and(spoils);
    let serves = Alternative { vars: chosen, body: !question.logic.exists(&unseen, spoils)? };
    let premise = plain.consistent(&mut question.logic, 0)?;
    let Some(found) = question.witnesses(premise, &[serves])? else { return Ok(None) };
    let mut instances = Vec::new();
    for (_, terms) in &found.choices {
        for succedent in &goal.succedents {
            budget.check()?;
            let mut own = Substitution::default();
            let definitions = terms.definitions().iter().filter(|(var, _)| succedent.binds(*var));
            definitions.for_each(|(var, term)| own.define(*var, term.clone()));
            instances.push(succedent.clone().instance(&own));
        }
    }
    prove_by(instances, &found.quotients, (goal, plain), draft, budget)
}
