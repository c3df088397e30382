//! What a round of the search for instances has to go by: the facts that the model relies on, and its *reach*.
//!
//! At reach 0 only what matches is tried. At 1 any heap or term of the facts is, and at 2 unions and differences too.
//! Nothing that is chosen has to be right.

use rustc_hash::FxHashSet;

use super::tried::{Sample, Tried};
use crate::heap::{Assertion, Atom};
use crate::kernel::general::{Fact, Label, Made, Region, Step, Tableau};
use crate::presburger::{Linear, Var};

/// The most instances that one fact gets in one round, by reach.
pub const MOST_INSTANCES: [usize; 3] = [6, 10, 16];

/// The most candidates that are kept for one choice.
pub const MOST_CANDIDATES: usize = 48;

pub struct Matcher<'m, 'a> {
    pub tableau: &'m mut Tableau<'a>,
    pub tried: &'m mut Tried,
    /// The facts that the model relies on.
    pub known: Vec<Fact>,
    binders: FxHashSet<Var>,
    pub reach: usize,
}

impl<'m, 'a> Matcher<'m, 'a> {
    pub fn new(tableau: &'m mut Tableau<'a>, tried: &'m mut Tried, active: &[usize], reach: usize) -> Self {
        let known = active.iter().map(|fact| tableau.facts[*fact].clone()).collect();
        let sides = [&tableau.sequent.antecedent, &tableau.sequent.succedent];
        let binders = sides.into_iter().flat_map(Assertion::binders).collect();
        Matcher { tableau, tried, known, binders, reach }
    }

    pub fn name(&mut self, region: Region) -> Made<Label> {
        if let Some(label) = self.tableau.label(&region) {
            return Ok(label);
        }
        self.tableau.apply(Step::Name(region))?;
        Ok(self.tableau.regions.len() - 1)
    }

    pub fn sample(&mut self, heap: Label) -> Sample {
        self.tried.sample(self.tableau, heap)
    }

    pub fn is_closed(&self, term: &Linear) -> bool {
        !term.vars().any(|var| self.binders.contains(&var))
    }

    pub fn atoms(&self, holds: bool) -> impl Iterator<Item = (&Fact, &Atom)> {
        self.known.iter().filter(move |fact| fact.holds == holds).filter_map(|fact| match &fact.assertion {
            Assertion::Atom(atom) => Some((fact, atom)),
            _ => None,
        })
    }

    /// Addresses at which some heap has a cell, and beyond reach 0 those at which a cell is wanted.
    pub fn addresses(&self) -> Vec<Linear> {
        let ends =
            self.atoms(true).filter_map(|(_, atom)| atom.ends()).flat_map(|(first, last)| [first, last]);
        let witnesses = self.atoms(false).filter(|(_, atom)| self.reach > 0 || atom.fields().is_empty());
        let witnesses = witnesses.filter_map(|(fact, _)| fact.witness).map(Linear::from);
        let wanted = self.atoms(false).filter(|_| self.reach > 0).filter_map(|(_, atom)| atom.ends());
        let mut seen = FxHashSet::default();
        ends.map(|end| end.linear().clone())
            .chain(witnesses)
            .chain(wanted.map(|(first, _)| first.linear().clone()))
            .filter(|term| seen.insert(term.clone()))
            .collect()
    }
}
