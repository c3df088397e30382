//! The lemmas that a search has proved, which later searches over the same definitions use too.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::kernel::induction::{Heap, Kind, Lemma, Part, Rule, Source, Statement};

/// A statement without its names.
pub type Key = (Heap, Vec<Part>, Vec<Heap>);

pub fn key(statement: &Statement) -> Key {
    (statement.left.clone(), statement.frame.clone(), statement.right.clone())
}

#[derive(Default)]
pub struct Lemmas {
    pub statements: Vec<Statement>,
    proofs: Vec<Vec<Rule>>,
    places: FxHashMap<Key, usize>,
    /// For two predicates, the conjecture that turns the first into the second, proved or not.
    pub conversions: FxHashMap<(Kind, Kind), Option<Statement>>,
}

impl Lemmas {
    pub fn place(&self, key: &Key) -> Option<usize> {
        self.places.get(key).copied()
    }

    pub fn add(&mut self, statement: Statement, steps: Vec<Rule>) -> usize {
        self.places.insert(key(&statement), self.statements.len());
        self.statements.push(statement);
        self.proofs.push(steps);
        self.statements.len() - 1
    }

    /// Appends the lemmas that some steps need to `lemmas`, and makes the steps name them by their places there.
    pub fn export(&self, steps: &mut [Rule], lemmas: &mut Vec<Lemma>) {
        let mut needed: BTreeMap<usize, Vec<Rule>> = BTreeMap::new();
        let mut pending: Vec<usize> = uses(steps).map(|place| *place).collect();
        while let Some(place) = pending.pop() {
            if !needed.contains_key(&place) {
                let steps = needed.entry(place).or_insert_with(|| self.proofs[place].clone());
                pending.extend(uses(steps).map(|place| *place));
            }
        }
        let places: Vec<usize> = needed.keys().copied().collect();
        for place in needed.values_mut().flat_map(|steps| uses(steps)).chain(uses(steps)) {
            *place = lemmas.len() + places.partition_point(|other| other < place);
        }
        let lemma = |(place, steps): (usize, _)| Lemma { statement: self.statements[place].clone(), steps };
        lemmas.extend(needed.into_iter().map(lemma));
    }
}

fn uses(steps: &mut [Rule]) -> impl Iterator<Item = &mut usize> {
    steps.iter_mut().filter_map(|rule| match rule {
        Rule::Apply { source: Source::Lemma(place), .. } => Some(place),
        _ => None,
    })
}
