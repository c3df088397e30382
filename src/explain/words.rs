//! The printer as the views use it: Unicode, and bounded, with a mark wherever a text is shortened.

use std::collections::BTreeSet;

use serde::Serialize;
use tsify::Tsify;

use crate::heap::{Atom, Names, Pure, SymbolicHeap, Term, Tuple};
use crate::presburger::{Assignment, Var};
use crate::syntax::{Printer, Style};

/// A formula longer than this ends in `…`.
const MOST_BYTES: usize = 60_000;
/// A list of atoms that is only mentioned shows this many.
const ATOMS_IN_SHORT: usize = 10;
const CHARACTERS_IN_A_ROW: usize = 160;

#[derive(Serialize, Tsify)]
pub struct Binding {
    pub name: String,
    pub value: String,
}

pub struct Words<'a>(Printer<'a>);

impl<'a> Words<'a> {
    pub fn new(names: &'a Names) -> Words<'a> {
        Words(Printer::new(names, Style::Unicode).within(MOST_BYTES))
    }

    /// The first few atoms, and how many more there are.
    pub fn short_star<'b>(&self, mut atoms: impl Iterator<Item = &'b Atom>) -> String {
        let shown = self.whole_star(atoms.by_ref().take(ATOMS_IN_SHORT));
        match atoms.count() {
            0 => shown,
            rest => format!("{shown} ∗ ⋯ ({rest} more)"),
        }
    }

    pub fn whole_star<'b>(&self, atoms: impl Iterator<Item = &'b Atom>) -> String {
        self.0.star(&atoms.cloned().collect::<Vec<_>>())
    }

    pub fn cell(&self, address: &Term, value: &Tuple) -> String {
        self.atom(&Atom::Cell { address: address.clone(), value: value.clone() })
    }

    /// `∃exists. pure ∧ atoms`.
    pub fn spatial_heap(&self, exists: &[Var], pure: Vec<Pure>, atoms: &[Atom]) -> String {
        self.heap(&SymbolicHeap { exists: exists.to_vec(), pure, spatial: Some(atoms.to_vec()) })
    }

    /// The names, separated by commas.
    pub fn variables(&self, vars: &[Var]) -> String {
        vars.iter().map(|var| self.name(*var)).collect::<Vec<_>>().join(", ")
    }

    /// Each variable once, with its value.
    pub fn bindings(&self, vars: impl IntoIterator<Item = Var>, store: &Assignment) -> Vec<Binding> {
        let binding = |var| Binding { name: self.name(var), value: store.get(var).to_string() };
        BTreeSet::from_iter(vars).into_iter().map(binding).collect()
    }
}

impl<'a> std::ops::Deref for Words<'a> {
    type Target = Printer<'a>;
    fn deref(&self) -> &Printer<'a> {
        &self.0
    }
}

/// As much as a row of the tree can show.
pub fn clipped(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(CHARACTERS_IN_A_ROW) {
        text.replace_range(end.., "…");
    }
    text
}
