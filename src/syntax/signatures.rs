//! The predicates that a text can call, as far as reading a call needs to know them.

use std::collections::HashMap;

#[derive(Clone)]
pub struct Signature {
    pub name: String,
    /// For each parameter, whether it is a sequence; or nothing, if the head of the definition cannot be read.
    pub parameters: Option<Vec<bool>>,
    pub is_built_in: bool,
}

/// Each predicate has a number. Of two with the same name and number of parameters, the later hides the earlier.
#[derive(Clone, Default)]
pub struct Signatures {
    pub all: Vec<Signature>,
    /// The offset of each field of the file's `struct`s.
    pub fields: HashMap<String, usize>,
    /// For each name and number of parameters, the predicate that it means.
    visible: HashMap<String, HashMap<Option<usize>, usize>>,
}

impl Signatures {
    /// Returns the predicate that it hides.
    pub fn add(&mut self, signature: Signature) -> Option<usize> {
        let arities = self.visible.entry(signature.name.clone()).or_default();
        let hidden = arities.insert(signature.parameters.as_ref().map(Vec::len), self.all.len());
        self.all.push(signature);
        hidden
    }

    pub fn has(&self, name: &str) -> bool {
        self.visible.contains_key(name)
    }

    /// A definition whose head cannot be read may have been meant for any number of arguments.
    pub fn find(&self, name: &str, arity: usize) -> Option<usize> {
        let arities = self.visible.get(name)?;
        let exact = arities.get(&Some(arity));
        exact.filter(|found| !self.all[**found].is_built_in).or(arities.get(&None)).or(exact).copied()
    }

    /// The numbers of arguments that the name takes, in order.
    pub fn arities(&self, name: &str) -> Vec<usize> {
        let mut arities: Vec<usize> =
            self.visible.get(name).into_iter().flat_map(HashMap::keys).flatten().copied().collect();
        arities.sort_unstable();
        arities
    }

    /// Whether that parameter is known to be a sequence.
    pub fn takes_sequence(&self, predicate: usize, place: usize) -> bool {
        self.all[predicate].parameters.as_ref().is_some_and(|sorts| sorts[place])
    }
}

/// What a [`crate::heap::predicate::Call`] calls.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Defined(usize),
    /// `true` under a star.
    AnyHeap,
    /// An assertion variable, by its number.
    Unknown(usize),
}

/// The predicates of one entailment or definition, numbered by first call.
#[derive(Clone, Default)]
pub struct Callees {
    pub all: Vec<Callee>,
    numbers: HashMap<Callee, usize>,
}

impl Callees {
    pub fn number(&mut self, callee: Callee) -> usize {
        *self.numbers.entry(callee).or_insert_with(|| {
            self.all.push(callee);
            self.all.len() - 1
        })
    }
}
