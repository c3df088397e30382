//! Symbolic heaps as the rules see them: a list of facts and a list of parts.
//!
//! Every part has a kind and arguments, and is false if one of them, or an element of one, is negative. A fact compares
//! exact integers, or sequences of them.

use serde::{Deserialize, Serialize};

use crate::budget::Stop;
use crate::heap::predicate::{Argument, Piece, Sequence, SequenceFact};
use crate::heap::{Atom, Pure, Relation, Term, Token};
use crate::presburger::{Linear, Var};

/// The most pieces that one substitution adds to the sequences of a formula.
pub(super) const MOST_PIECES: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Kind {
    /// Its arguments are the address, and then the fields.
    Cell,
    /// Its arguments are the first and the last address.
    Array,
    /// A call of the predicate at this place.
    Call(usize),
    /// `true`, which holds on every heap.
    Any,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Part {
    pub kind: Kind,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fact {
    Number(Pure),
    Sequence(SequenceFact),
}

/// `∃exists. facts ∧ parts`, with the parts joined by `*`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Heap {
    pub exists: Vec<Var>,
    pub facts: Vec<Fact>,
    pub parts: Vec<Part>,
}

/// Values for variables, which are put in all at once. Each has its variable's sort.
pub type Binding = [(Var, Argument)];

/// What mentions variables.
pub trait Syntax {
    /// Calls `visit` at each occurrence of a variable, bound or not.
    fn visit(&self, visit: &mut dyn FnMut(Var));
    /// No value may mention a variable that is bound here, and a bound variable may only be renamed.
    fn bind(&mut self, binding: &Binding);

    fn mentions(&self, wanted: impl Fn(Var) -> bool) -> bool {
        let mut found = false;
        self.visit(&mut |var| found = found || wanted(var));
        found
    }

    /// In order of first occurrence.
    fn variables(&self) -> Vec<Var> {
        let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        self.visit(&mut |var| found.extend(seen.insert(var).then_some(var)));
        found
    }

    /// As [`Syntax::bind`], unless the sequences would come out too long. One step can multiply two lengths.
    fn try_bind(&mut self, binding: &Binding) -> Result<(), Stop> {
        let length =
            |value: &Argument| if let Argument::Sequence(sequence) = value { sequence.0.len() } else { 1 };
        if binding.iter().any(|(_, value)| length(value) > 2) {
            let mut pieces = 0usize;
            self.visit(&mut |var| pieces = pieces.saturating_add(lookup(binding, var).map_or(0, length)));
            if pieces > MOST_PIECES {
                return Err(Stop::Memory);
            }
        }
        self.bind(binding);
        Ok(())
    }

    fn bound(&self, binding: &Binding) -> Self
    where
        Self: Clone,
    {
        let mut copy = self.clone();
        copy.bind(binding);
        copy
    }
}

pub fn lookup(binding: &Binding, var: Var) -> Option<&Argument> {
    binding.iter().find(|(other, _)| *other == var).map(|(_, value)| value)
}

pub(super) fn rename(vars: &mut [Var], binding: &Binding) {
    for var in vars {
        *var = lookup(binding, *var).and_then(Argument::as_var).unwrap_or(*var);
    }
}

impl Syntax for Term {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.vars().for_each(visit);
    }

    fn bind(&mut self, binding: &Binding) {
        let is_bound = |var: Var| lookup(binding, var).is_some();
        let is_stale = |token: &Token| matches!(token, Token::Var(var) if self.coefficient(*var).is_none());
        if let Some(Argument::Number(value)) = self.as_var().and_then(|var| lookup(binding, var)) {
            *self = value.clone();
        } else if self.vars().any(is_bound) || self.spelling().unwrap_or_default().iter().any(is_stale) {
            let sum =
                self.monomials().iter().fold(self.constant().clone().into(), |sum: Linear, (var, factor)| {
                    sum.plus_times(factor, &lookup(binding, *var).map_or((*var).into(), Argument::magnitude))
                });
            *self = sum.into();
        }
    }
}

impl Syntax for Sequence {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        for piece in &self.0 {
            match piece {
                Piece::Element(term) => term.visit(visit),
                Piece::Whole(var) | Piece::Reversed(var) => visit(*var),
            }
        }
    }

    fn bind(&mut self, binding: &Binding) {
        for piece in std::mem::take(&mut self.0) {
            match (piece.var().and_then(|var| lookup(binding, var)), piece) {
                (_, Piece::Element(term)) => self.0.push(Piece::Element(term.bound(binding))),
                (Some(Argument::Sequence(value)), Piece::Whole(_)) => self.0.extend_from_slice(&value.0),
                (Some(Argument::Sequence(value)), Piece::Reversed(_)) => self.0.extend(value.reversed().0),
                (_, piece) => self.0.push(piece),
            }
        }
        crate::budget::charge(8 * self.0.len() as u64);
    }
}

impl Syntax for Argument {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        match self {
            Argument::Number(term) => term.visit(visit),
            Argument::Sequence(sequence) => sequence.visit(visit),
        }
    }

    fn bind(&mut self, binding: &Binding) {
        match self {
            Argument::Number(term) => term.bind(binding),
            Argument::Sequence(sequence) => sequence.bind(binding),
        }
    }
}

impl Syntax for Pure {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.for_each_term(&mut |term| term.visit(visit));
        self.for_each_binder(&mut |var| visit(var));
    }

    fn bind(&mut self, binding: &Binding) {
        match self {
            Pure::Bool(_) => {}
            Pure::Compare(left, _, right) | Pure::Remainder(left, _, right) => {
                [left, right].into_iter().for_each(|term| term.bind(binding))
            }
            Pure::Not(body) => body.bind(binding),
            Pure::And(parts) | Pure::Or(parts) => parts.bind(binding),
            Pure::Implies(premise, conclusion) => {
                [premise, conclusion].into_iter().for_each(|part| part.bind(binding))
            }
            Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
                rename(vars, binding);
                body.bind(binding);
            }
        }
    }
}

impl Syntax for Fact {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        match self {
            Fact::Number(pure) => pure.visit(visit),
            Fact::Sequence(fact) => fact.visit(visit),
        }
    }

    fn bind(&mut self, binding: &Binding) {
        match self {
            Fact::Number(pure) => pure.bind(binding),
            Fact::Sequence(fact) => fact.bind(binding),
        }
    }
}

impl Syntax for Part {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.arguments.visit(visit);
    }

    fn bind(&mut self, binding: &Binding) {
        self.arguments.bind(binding);
    }
}

impl Syntax for Heap {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.parts.visit(visit);
        self.facts.visit(visit);
        self.exists.iter().copied().for_each(visit);
    }

    fn bind(&mut self, binding: &Binding) {
        rename(&mut self.exists, binding);
        self.facts.bind(binding);
        self.parts.bind(binding);
    }
}

impl<T: Syntax> Syntax for Vec<T> {
    fn visit(&self, visit: &mut dyn FnMut(Var)) {
        self.iter().for_each(|item| item.visit(visit));
    }

    fn bind(&mut self, binding: &Binding) {
        self.iter_mut().for_each(|item| item.bind(binding));
    }
}

impl Part {
    pub const ANY: Part = Part { kind: Kind::Any, arguments: Vec::new() };

    pub fn of_numbers(kind: Kind, terms: impl IntoIterator<Item = Term>) -> Part {
        Part { kind, arguments: terms.into_iter().map(Argument::Number).collect() }
    }

    /// `emp` is no part.
    pub fn of_atom(atom: &Atom) -> Option<Part> {
        let kind = if matches!(atom, Atom::Cell { .. }) { Kind::Cell } else { Kind::Array };
        atom.ends().map(|_| Part::of_numbers(kind, atom.terms().cloned()))
    }

    /// The first and the last address of a cell or an array.
    pub fn ends(&self) -> Option<(&Term, &Term)> {
        let last = match self.kind {
            Kind::Cell => 0,
            Kind::Array => 1,
            Kind::Call(_) | Kind::Any => return None,
        };
        self.arguments[0].as_number().zip(self.arguments[last].as_number())
    }

    /// That no argument is negative, as far as its shape does not show that.
    pub fn naturals(&self) -> impl Iterator<Item = Fact> {
        self.arguments.iter().flat_map(Fact::naturals)
    }

    /// What makes it the same as another part of its kind.
    pub fn equations<'a>(&'a self, other: &'a Part) -> impl Iterator<Item = Fact> + 'a {
        let pairs = self.arguments.iter().zip(&other.arguments);
        pairs.filter(|(own, other)| own != other).map(|(own, other)| Fact::equation(own, other))
    }
}

impl Fact {
    pub const FALSE: Fact = Fact::Number(Pure::Bool(false));

    pub fn compare(left: impl Into<Term>, relation: Relation, right: impl Into<Term>) -> Fact {
        Fact::Number(Pure::Compare(left.into(), relation, right.into()))
    }

    pub fn equation(left: &Argument, right: &Argument) -> Fact {
        match (left.clone(), right.clone()) {
            (Argument::Number(left), Argument::Number(right)) => Fact::compare(left, Relation::Eq, right),
            (Argument::Sequence(left), Argument::Sequence(right)) => {
                Fact::Sequence(SequenceFact { left, equal: true, right })
            }
            _ => unreachable!("the sides of an equation have one sort"),
        }
    }

    pub fn naturals(argument: &Argument) -> impl Iterator<Item = Fact> {
        let doubtful = argument.terms().filter(|term| !term.is_natural());
        doubtful.map(|term| Fact::compare(0, Relation::Le, term.clone()))
    }

    pub fn negated(&self) -> Fact {
        match self.clone() {
            Fact::Number(pure) => Fact::Number(!pure),
            Fact::Sequence(fact) => Fact::Sequence(SequenceFact { equal: !fact.equal, ..fact }),
        }
    }
}

impl Heap {
    /// Facts that hold on any heap.
    pub fn pure(exists: Vec<Var>, facts: Vec<Fact>) -> Heap {
        Heap { exists, facts, parts: vec![Part::ANY] }
    }

    /// Whether simplifying has shown it to be false.
    pub fn is_false(&self) -> bool {
        self.facts.first() == Some(&Fact::FALSE)
    }

    /// Joins another with `*`. Its existentials must be new.
    pub fn join(&mut self, other: Heap) {
        self.exists.extend(other.exists);
        self.facts.extend(other.facts);
        self.parts.extend(other.parts);
    }

    /// Its existentials, and what the quantifiers in its facts bind.
    pub fn binders(&self) -> Vec<Var> {
        let mut binders = self.exists.clone();
        for fact in &self.facts {
            if let Fact::Number(pure) = fact {
                pure.for_each_binder(&mut |var| binders.push(var));
            }
        }
        binders
    }
}
