//! A proof by instances as an argument for a reader: the facts that the contradiction needs, and how each comes about.
//!
//! Steps are left out, half of them at a time and then ever fewer, while the facts still contradict one another.

use std::collections::BTreeSet;

use super::matching::{self, Effort, Found};
use super::tried::Tried;
use crate::budget::Budget;
use crate::heap::{Assertion, Atom, Lowered, Names, Origin, Sequent};
use crate::kernel::general::{Check, Fact, Ground, Label, Made, Proof, Proved, Region, Step, Tableau};
use crate::presburger::{Assignment, Linear, Var};

/// Suppose that the antecedent holds on the heap with label 0, and that the succedent fails there. Then the lines follow,
/// and those about atoms and pure formulas, and those that are contrasted, cannot all be so.
#[derive(Clone, Debug)]
pub struct Argument {
    /// The sequent's names, and those of the witnesses.
    pub names: Names,
    /// What each label stands for. A `Within(h, k)` whose `k` is `Unknown` is "some part of `h`".
    pub regions: Vec<Region>,
    /// For each label, one that stands for the same heap whatever the unknown ones are: if there is one, the first that a
    /// line has.
    pub same: Vec<Label>,
    /// Variables for an address at which an atom fails on a heap.
    pub witnesses: Vec<(Label, Atom, Var)>,
    /// Variables for the fields of a heap's cell at an address.
    pub reads: Vec<(Label, Linear, Vec<Var>)>,
    /// About the antecedent, and about the succedent.
    pub lines: [Line; 2],
    /// The facts, by [`Line::fact`], in which one assertion holds and fails on what turns out to be one heap.
    pub contrasts: Vec<[usize; 2]>,
}

/// An assertion holds on a heap, or fails there.
#[derive(Clone, Debug)]
pub struct Line {
    /// Lines that say the same have the same number.
    pub fact: usize,
    pub holds: bool,
    pub assertion: Assertion,
    pub heap: Label,
    /// All of these follow. Each says that one of its lines is so. A line that has stood before has none again.
    pub consequences: Vec<(Because, Vec<Line>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Because {
    /// The connective says so. A star that holds, a wand that fails and a quantifier with a witness bring new names.
    Meaning,
    /// No split works, so not the one of these lines' heaps.
    Split,
    /// The wand holds for every added heap, so for that of the first line.
    Extension,
    /// What is so for all values is so for these.
    Values(Vec<Linear>),
}

/// The argument for a valid sequent. If it was proved otherwise, a proof by instances is sought now, and there may be none.
pub fn argument(sequent: &Sequent, proved: &Proved, budget: &Budget) -> Made<Option<Argument>> {
    let steps = match proved.proof() {
        Proof::Instances(steps) => steps.clone(),
        Proof::Encoding | Proof::Weakening => match matching::search(sequent, Effort::Quick, budget)? {
            Found::Proof(steps) => match Proved::check(sequent, Proof::Instances(steps.clone()), budget)? {
                Check::Confirmed(_) => steps,
                _ => return Ok(None),
            },
            _ => return Ok(None),
        },
    };
    let tableau = Tableau::new(sequent, &steps, budget)?;
    let mut needed: Vec<usize> =
        (0..steps.len()).filter(|step| !matches!(steps[*step], Step::Name(_) | Step::Read(..))).collect();
    let mut length = needed.len();
    while length > 0 {
        length = length.div_ceil(2);
        for start in (0..needed.len()).step_by(length).rev() {
            let fewer = [&needed[..start], &needed[needed.len().min(start + length)..]].concat();
            let logic = Lowered::new(tableau.names.count(), budget);
            let (formula, mut ground) =
                Ground::of(&tableau, logic, &|step| fewer.binary_search(&step).is_ok())?;
            if ground.logic.satisfy(formula, &Assignment::default())?.is_none() {
                needed = fewer;
            }
        }
        length -= usize::from(length == 1);
    }
    let mut seen = vec![false; tableau.facts.len()];
    let lines = tableau.roots.map(|root| line(&tableau, root, &needed, &mut seen));
    let contrasts = tableau
        .contrasts
        .iter()
        .filter(|(step, ..)| needed.contains(step))
        .map(|(_, facts, _)| *facts)
        .collect();
    let names = distinct_names(&tableau, &seen);
    let same = same_heaps(&tableau, &seen)?;
    let witness = |fact: &Fact| match (&fact.assertion, fact.witness) {
        (Assertion::Atom(atom), Some(var)) => Some((fact.heap, atom.clone(), var)),
        _ => None,
    };
    let witnesses = tableau.facts.iter().filter_map(witness).collect();
    Ok(Some(Argument {
        same,
        witnesses,
        contrasts,
        names,
        regions: tableau.regions,
        reads: tableau.reads,
        lines,
    }))
}

/// The names, with a number for each new variable that is told of, so that no two look alike.
fn distinct_names(tableau: &Tableau, is_told: &[bool]) -> Names {
    let told = tableau.facts.iter().zip(is_told).filter(|(_, is)| **is);
    let told: BTreeSet<Var> = told.flat_map(|(fact, _)| fact.assertion.free_variables()).collect();
    let mut names = tableau.sequent.names.clone();
    let mut taken: BTreeSet<String> = (0..names.count()).map(|var| names.name(Var(var)).into()).collect();
    for var in (names.count()..tableau.names.count()).map(Var) {
        let stem =
            Some(tableau.names.name(var)).filter(|name| name.starts_with(char::is_alphabetic)).unwrap_or("v");
        let name = (1..)
            .map(|number| format!("{stem}{number}"))
            .find(|name| !taken.contains(name))
            .unwrap_or_default();
        names.add(&name, Origin::Fresh);
        taken.extend(told.contains(&var).then_some(name));
    }
    names
}

fn same_heaps(tableau: &Tableau, is_told: &[bool]) -> Made<Vec<Label>> {
    let (_, mut ground) =
        Ground::of(tableau, Lowered::new(tableau.names.count(), tableau.budget), &|_| false)?;
    let (mut tried, mut same) = (Tried::default(), Vec::from_iter(0..tableau.regions.len()));
    let told: BTreeSet<Label> =
        tableau.facts.iter().zip(is_told).filter(|(_, is)| **is).map(|(fact, _)| fact.heap).collect();
    for &later in &told {
        for &first in told.range(..later) {
            if tried.sample(tableau, first) == tried.sample(tableau, later) {
                let differ = ground.differ(first, later)?;
                if ground.logic.satisfy(differ, &Assignment::default())?.is_none() {
                    same[later] = first;
                    break;
                }
            }
        }
    }
    Ok(same)
}

fn line(tableau: &Tableau, place: usize, needed: &[usize], seen: &mut [bool]) -> Line {
    let (fact, is_new) = (&tableau.facts[place], !std::mem::replace(&mut seen[place], true));
    let mut consequences = Vec::new();
    for consequence in fact.consequences.iter().filter(|_| is_new) {
        let because = match consequence.step.map(|step| (needed.contains(&step), &tableau.steps[step])) {
            None => Because::Meaning,
            Some((false, _)) => continue,
            Some((_, Step::Values { terms, .. })) => Because::Values(terms.clone()),
            Some((_, Step::Extend { .. })) => Because::Extension,
            Some(_) => Because::Split,
        };
        consequences.push((
            because,
            consequence.facts.iter().map(|fact| line(tableau, *fact, needed, seen)).collect(),
        ));
    }
    Line { fact: place, holds: fact.holds, assertion: fact.assertion.clone(), heap: fact.heap, consequences }
}
