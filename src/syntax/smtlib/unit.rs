//! A definition, or the assertions of a script, as read: its integers are still signed.
//!
//! Invariant: in a formula of a unit, `Assertion::Variable(n)` stands for the unit's `n`th call.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::heap::{Assertion, Names, Origin, Term};
use crate::presburger::Var;
use crate::syntax::Span;

#[derive(Clone, Default)]
pub struct Unit {
    pub name: String,
    pub names: Names,
    pub spellings: Spellings,
    /// The variables of sort `Int`.
    pub integers: FxHashSet<Var>,
    pub parameters: Vec<Var>,
    /// A predicate, by its place in the script, with its arguments.
    pub calls: Vec<(usize, Vec<Term>)>,
    /// The body of a definition, or the formula of each `assert`.
    pub formulas: Vec<(Assertion, Span)>,
}

impl Unit {
    pub fn add(&mut self, symbol: &str, origin: Origin) -> Var {
        self.names.add(&self.spellings.fresh(symbol), origin)
    }
}

/// Gives out names that are all different, and that our language reads as names.
#[derive(Clone, Default)]
pub struct Spellings {
    /// Each name that is taken, with the last number that was put after it.
    taken: FxHashMap<String, usize>,
}

const RESERVED: [&str; 24] = [
    "ex", "exists", "all", "forall", "emp", "nil", "null", "true", "false", "array", "arr", "and", "or",
    "not", "implies", "iff", "mod", "pred", "len", "rev", "top", "bot", "div", "sep",
];

impl Spellings {
    pub fn fresh(&mut self, symbol: &str) -> String {
        let plain = |char: char| if char.is_ascii_alphanumeric() { char } else { '_' };
        let mut stem: String = symbol.chars().take(64).map(plain).collect();
        if !stem.starts_with(|first: char| first.is_ascii_alphabetic()) {
            stem.insert(0, 'v');
        }
        if RESERVED.iter().any(|word| word.eq_ignore_ascii_case(&stem)) {
            stem.push('0');
        }
        let mut name = stem.clone();
        while self.taken.contains_key(&name) {
            let count = self.taken.entry(stem.clone()).or_default();
            *count += 1;
            name = format!("{stem}_{count}");
        }
        self.taken.insert(name.clone(), 0);
        name
    }
}
