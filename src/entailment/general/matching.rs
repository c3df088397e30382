//! The search for a proof by instances.
//!
//! Each round asks for a model of the facts so far. If it has one assertion hold and fail on equal heaps, those facts
//! are contrasted. Otherwise the facts that it relies on, and that speak of all splits,
//! added heaps or values, are then given the instances that [`Matcher`] finds among the other facts. If it finds none, it
//! casts a wider net; and the model may be a countermodel already, with each variable standing for just the heaps on
//! which the model has it hold.

use rustc_hash::FxHashSet;

use super::matcher::Matcher;
use super::tried::Tried;
use crate::budget::Budget;
use crate::heap::{Assertion, Atom, Lowered, Pure, Run, Sequent, State};
use crate::kernel::general::{
    Fact, Ground, Label, Made, Refusal, Refuted, Region, Step, Tableau, footprint, runs,
};
use crate::presburger::{Assignment, Int};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Only instances that match.
    Quick,
    Thorough,
}

pub enum Found {
    Proof(Vec<Step>),
    Refutation(Refuted),
    Nothing,
}

const MOST_ROUNDS: [usize; 2] = [10, 24];
const MOST_FACTS: [usize; 2] = [600, 2000];

pub fn search(sequent: &Sequent, effort: Effort, budget: &Budget) -> Made<Found> {
    let (mut tableau, mut tried) = (Tableau::new(sequent, &[], budget)?, Tried::default());
    let most_facts = 4 * tableau.facts.len() + MOST_FACTS[effort as usize];
    let mut round = 0;
    while round < MOST_ROUNDS[effort as usize] {
        tried.contrast_equal_heaps(&mut tableau)?;
        let (formula, mut ground) =
            Ground::of(&tableau, Lowered::new(tableau.names.count(), budget), &|_| true)?;
        let Some(model) = ground.logic.satisfy(formula, &Assignment::default())? else {
            return Ok(Found::Proof(tableau.steps));
        };
        let active = relied_on(&tableau, &ground, &model);
        let mut clashes = Vec::new();
        for (holds, fails) in tried.opposites(&tableau, &active) {
            let [one, other] =
                [holds, fails].map(|fact| contents(&mut ground, tableau.facts[fact].heap, &model));
            clashes.extend((one? == other?).then_some((holds, fails)));
        }
        if !clashes.is_empty() {
            clashes.into_iter().try_for_each(|(holds, fails)| tried.contrast(&mut tableau, holds, fails))?;
            continue;
        }
        if effort == Effort::Thorough {
            match refutation(&tableau, &mut ground, &active, model, budget) {
                Ok(Some(refuted)) => return Ok(Found::Refutation(refuted)),
                Err(stopped @ Refusal::Stopped(_)) => return Err(stopped),
                Ok(None) | Err(_) => {}
            }
        }
        // Matching alone can go on for ever, so a thorough search casts wider now and then.
        let reaches = if effort == Effort::Quick { 0..1 } else { usize::from(round % 3 == 2)..3 };
        let mut is_new = false;
        for reach in reaches {
            is_new = is_new
                || Matcher::new(&mut tableau, &mut tried, &active, reach).instantiate(&active, most_facts)?;
        }
        if !is_new {
            break;
        }
        round += 1;
    }
    Ok(Found::Nothing)
}

impl Matcher<'_, '_> {
    /// Returns whether there was any new instance. New facts whose instance is plain get it at once.
    fn instantiate(mut self, active: &[usize], most_facts: usize) -> Made<bool> {
        let (before, mut next) = (self.tried.heaps.len() + self.tried.terms.len(), self.tableau.facts.len());
        for &fact in active {
            if self.tableau.facts.len() < most_facts {
                self.fact(fact)?;
            }
        }
        self.reach = 0;
        while next < self.tableau.facts.len().min(most_facts) {
            let is_plain = |part: &Assertion| footprint(part) != Region::Unknown;
            match &self.tableau.facts[next].assertion {
                Assertion::Star(parts) if parts.iter().filter(|part| !is_plain(part)).count() > 1 => {}
                Assertion::Star(_) => self.fact(next)?,
                whole @ Assertion::Exists(..) if is_plain(whole) => self.fact(next)?,
                _ => {}
            }
            next += 1;
        }
        Ok(self.tried.heaps.len() + self.tried.terms.len() > before)
    }

    fn fact(&mut self, place: usize) -> Made<()> {
        let Fact { holds, assertion, heap, .. } = self.tableau.facts[place].clone();
        match (&assertion, holds) {
            (Assertion::Star(parts), false) if !parts.is_empty() => self.splits(place, parts, heap),
            (Assertion::Wand(left, right), true) => self.extensions(place, left, right, heap),
            (Assertion::Forall(vars, body), true) | (Assertion::Exists(vars, body), false) => {
                self.values(place, vars, body, heap)
            }
            _ => Ok(()),
        }
    }
}

/// What a heap has at each point, in the model.
fn contents(ground: &mut Ground<Lowered>, heap: Label, model: &Assignment) -> Made<Vec<Option<Vec<Int>>>> {
    let count = ground.points().len();
    let at = |point| {
        let cases = ground.at(heap, point)?;
        let found = cases.iter().find(|(condition, _)| ground.logic.formulas.is_true(*condition, model));
        Ok(found.map(|(_, fields)| fields.iter().map(|field| field.value(model)).collect()))
    };
    (0..count).map(at).collect()
}

/// Enough facts to make the roots true in the model, the oldest first.
fn relied_on(tableau: &Tableau, ground: &Ground<Lowered>, model: &Assignment) -> Vec<usize> {
    let is_true = |fact: &&usize| {
        ground.truths[**fact].is_some_and(|truth| ground.logic.formulas.is_true(truth, model))
    };
    let (mut seen, mut pending) = (FxHashSet::default(), tableau.roots.to_vec());
    while let Some(fact) = pending.pop() {
        if seen.insert(fact) {
            let consequences = tableau.facts[fact].consequences.iter();
            pending.extend(consequences.filter_map(|consequence| consequence.facts.iter().find(is_true)));
        }
    }
    let mut active: Vec<usize> = seen.into_iter().collect();
    active.sort_unstable();
    active
}

/// The model as a countermodel, if it is one.
fn refutation(
    tableau: &Tableau,
    ground: &mut Ground<Lowered>,
    active: &[usize],
    model: Assignment,
    budget: &Budget,
) -> Made<Option<Refuted>> {
    let sequent = tableau.sequent;
    let mut cells = |heap: Label| -> Made<Vec<Run>> {
        let mut cells: Vec<Run> = Vec::new();
        for (value, point) in contents(ground, heap, &model)?.into_iter().zip(ground.points()) {
            let address = point.value(&model);
            let value = value.filter(|_| cells.iter().all(|cell| cell.from != address));
            cells.extend(value.map(|value| Run { from: address.clone(), to: address, value }));
        }
        cells.sort_by(|a, b| a.from.cmp(&b.from));
        Ok(cells)
    };
    let heap = runs::join(cells(0)?);
    // For each variable, the heaps on which it fails, and those on which it holds.
    let mut heaps = vec![[Vec::new(), Vec::new()]; sequent.variables.len()];
    for fact in active.iter().map(|fact| &tableau.facts[*fact]) {
        let Assertion::Variable(variable) = fact.assertion else { continue };
        let (exactly, known) = (exactly(cells(fact.heap)?), &mut heaps[variable][usize::from(fact.holds)]);
        known.extend((!known.contains(&exactly)).then_some(exactly));
    }
    let one_of = |heaps: &[Assertion]| match heaps {
        [] => Assertion::Pure(Pure::Bool(false)),
        [only] => only.clone(),
        _ => Assertion::Or(heaps.to_vec()),
    };
    let least: Vec<_> = heaps.iter().map(|[_, holds]| one_of(holds)).collect();
    let greatest: Vec<_> = heaps.iter().map(|[fails, _]| Assertion::Not(one_of(fails).into())).collect();
    for instances in [least, greatest].into_iter().take(if heaps.is_empty() { 1 } else { 2 }) {
        let state = State { store: model.clone(), heap: heap.clone() };
        if let Some(refuted) = Refuted::confirm(sequent, state, instances, budget)? {
            return Ok(Some(refuted));
        }
    }
    Ok(None)
}

/// The assertion that holds on just these cells.
fn exactly(cells: Vec<Run>) -> Assertion {
    let cell = |run: Run| Atom::Cell {
        address: run.from.into(),
        value: run.value.into_iter().map(Into::into).collect(),
    };
    let mut atoms: Vec<_> = cells.into_iter().map(cell).map(Assertion::Atom).collect();
    if atoms.len() > 1 { Assertion::Star(atoms) } else { atoms.pop().unwrap_or(Assertion::Atom(Atom::Emp)) }
}
