//! Formulas, stored once each in an arena, and the constructors that keep them normal.
//!
//! Invariants: equal formulas have one handle, and negation is a bit of the handle, so a disjunction is a
//! negated conjunction. An atom compares a shared linear *form* with a constant, so that bounds on one form
//! meet without arithmetic. A conjunction is flat and sorted, with the tightest bounds on each form.
//! The constructors use that variables are natural: whoever puts a term for a variable adds `0 ≤ term`.

use std::hash::{BuildHasher, Hash};
use std::ops::{Not, Range};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::linear::Monomials;
use super::{Int, Linear, Var};
use crate::budget::{Budget, Stop, charge};

/// A handle to a formula of one [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(u32);

impl Formula {
    pub const TRUE: Formula = Formula(0);
    pub const FALSE: Formula = Formula(1);

    #[inline]
    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(super) fn positive(self) -> Formula {
        Formula(self.0 & !1)
    }

    #[inline]
    pub(super) fn negated_if(self, negate: bool) -> Formula {
        Formula(self.0 ^ u32::from(negate))
    }

    #[inline]
    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl Not for Formula {
    type Output = Formula;
    #[inline]
    fn not(self) -> Formula {
        Formula(self.0 ^ 1)
    }
}

impl From<bool> for Formula {
    fn from(value: bool) -> Formula {
        Formula::TRUE.negated_if(!value)
    }
}

/// A sum of monomials whose first coefficient is positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Form(u32);

pub(super) type Parts = SmallVec<[Formula; 8]>;

/// What a handle stands for, apart from its negation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    True,
    /// `form ≤ bound`, where the coefficients have no common factor.
    AtMost(Form, Int),
    /// `form = value`, likewise.
    Equal(Form, Int),
    /// `form ≡ remainder` modulo the second number, with everything reduced.
    Congruent(Form, Box<(Int, Int)>),
    And(SmallVec<[Formula; 4]>),
    Exists(Box<[Var]>, Formula),
}

/// A superset of some variables, with one bit for each residue of their numbers.
pub(super) type Signature = u128;

#[inline]
pub(super) fn signature(vars: impl IntoIterator<Item = Var>) -> Signature {
    vars.into_iter().fold(0, |bits, var| bits | 1 << (var.0 % Signature::BITS))
}

struct Entry {
    node: Node,
    signature: Signature,
    /// How many quantifiers stand inside one another.
    depth: u8,
    has_congruence: bool,
}

/// The arena, which also hands out fresh variables and carries the budget of the work done in it.
pub struct Formulas {
    entries: Vec<Entry>,
    by_node: HashTable<Formula>,
    monomials: Vec<(Var, Int)>,
    forms: Vec<Range<usize>>,
    by_form: HashTable<Form>,
    next_var: u32,
    pub budget: Budget,
}

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

impl Formulas {
    /// An arena whose fresh variables are numbered from `first_fresh`.
    pub fn new(first_fresh: u32, budget: &Budget) -> Formulas {
        let mut entries = Vec::with_capacity(128);
        entries.push(Entry { node: Node::True, signature: 0, depth: 0, has_congruence: false });
        Formulas {
            entries,
            by_node: HashTable::with_capacity(112),
            monomials: Vec::with_capacity(128),
            forms: Vec::with_capacity(56),
            by_form: HashTable::with_capacity(56),
            next_var: first_fresh,
            budget: budget.clone(),
        }
    }

    pub fn fresh(&mut self) -> Var {
        self.next_var += 1;
        Var(self.next_var - 1)
    }

    #[inline]
    pub(super) fn node(&self, formula: Formula) -> &Node {
        &self.entries[formula.index()].node
    }

    #[inline]
    pub(super) fn signature(&self, formula: Formula) -> Signature {
        self.entries[formula.index()].signature
    }

    pub(super) fn is_quantified(&self, formula: Formula) -> bool {
        self.entries[formula.index()].depth > 0
    }

    /// Whether a quantifier stands inside another.
    pub(super) fn is_nested(&self, formula: Formula) -> bool {
        self.entries[formula.index()].depth > 1
    }

    pub(super) fn has_congruence(&self, formula: Formula) -> bool {
        self.entries[formula.index()].has_congruence
    }

    #[inline]
    pub(super) fn form(&self, form: Form) -> &[(Var, Int)] {
        &self.monomials[self.forms[form.0 as usize].clone()]
    }

    /// `form − constant`.
    pub(super) fn difference(&self, form: Form, constant: &Int) -> Linear {
        Linear { monomials: self.form(form).iter().cloned().collect(), constant: -constant }
    }

    fn intern_form(&mut self, new: &[(Var, Int)]) -> Form {
        let code = hash(new);
        if let Some(known) = self.by_form.find(code, |form| self.form(*form) == new) {
            return *known;
        }
        let form = Form(self.forms.len() as u32);
        self.forms.push(self.monomials.len()..self.monomials.len() + new.len());
        self.monomials.extend_from_slice(new);
        let (forms, monomials) = (&self.forms, &self.monomials);
        self.by_form.insert_unique(code, form, |form| hash(&monomials[forms[form.0 as usize].clone()]));
        form
    }

    pub(super) fn intern(&mut self, node: Node) -> Formula {
        let code = hash(&node);
        if let Some(known) = self.by_node.find(code, |formula| *self.node(*formula) == node) {
            return *known;
        }
        let mut depth = 0;
        let mut has_congruence = matches!(node, Node::Congruent(..));
        let mut bits = 0;
        let mut inherit = |part: &Formula| {
            let entry = &self.entries[part.index()];
            bits |= entry.signature;
            depth = entry.depth.max(depth);
            has_congruence |= entry.has_congruence;
        };
        match &node {
            Node::True => {}
            Node::AtMost(form, _) | Node::Equal(form, _) | Node::Congruent(form, _) => {
                bits = signature(self.form(*form).iter().map(|(var, _)| *var));
            }
            Node::And(parts) => parts.iter().for_each(inherit),
            Node::Exists(_, body) => inherit(body),
        }
        let depth = depth.saturating_add(u8::from(matches!(node, Node::Exists(..))));
        let formula = Formula((self.entries.len() as u32) << 1);
        self.entries.push(Entry { node, signature: bits, depth, has_congruence });
        let entries = &self.entries;
        self.by_node.insert_unique(code, formula, |formula| hash(&entries[formula.index()].node));
        formula
    }

    /// `left ≤ right`.
    pub fn le(&mut self, left: &Linear, right: &Linear) -> Formula {
        self.at_most_zero(left - right)
    }

    /// `left < right`.
    pub fn lt(&mut self, left: &Linear, right: &Linear) -> Formula {
        !self.le(right, left)
    }

    /// `left = right`.
    pub fn eq(&mut self, left: &Linear, right: &Linear) -> Formula {
        self.zero(left - right)
    }

    /// `0 ≤ term`.
    pub fn natural(&mut self, term: &Linear) -> Formula {
        if term.is_natural() { Formula::TRUE } else { self.at_most_zero(-term) }
    }

    /// `term ≤ 0`.
    pub fn at_most_zero(&mut self, term: Linear) -> Formula {
        let Linear { mut monomials, constant } = term;
        let Some(factor) = extract_factor(&mut monomials, &self.budget) else {
            return (!constant.is_positive()).into();
        };
        // With a negative factor the atom says `bound < form`, the negation of an upper bound.
        let bound = if factor.is_negative() {
            (constant - Int::ONE).div_floor(&-&factor)
        } else {
            (-constant).div_floor(&factor)
        };
        let atom = if bound.is_negative() && all_positive(&monomials) {
            Formula::FALSE
        } else {
            let form = self.intern_form(&monomials);
            self.intern(Node::AtMost(form, bound))
        };
        atom.negated_if(factor.is_negative())
    }

    /// `term = 0`.
    pub fn zero(&mut self, term: Linear) -> Formula {
        let Linear { mut monomials, constant } = term;
        let Some(factor) = extract_factor(&mut monomials, &self.budget) else {
            return constant.is_zero().into();
        };
        let value = (-&constant).div_floor(&factor);
        if !factor.divides(&constant) || value.is_negative() && all_positive(&monomials) {
            return Formula::FALSE;
        }
        let form = self.intern_form(&monomials);
        self.intern(Node::Equal(form, value))
    }

    /// `form ≤ bound`.
    pub(super) fn at_most(&mut self, form: Form, bound: Int) -> Formula {
        if bound.is_negative() && all_positive(self.form(form)) {
            return Formula::FALSE;
        }
        self.intern(Node::AtMost(form, bound))
    }

    /// That the positive `modulus` divides `term`.
    pub fn divides(&mut self, modulus: &Int, term: &Linear) -> Formula {
        let reduce = |term: &Linear| {
            let monomials = term.monomials.iter().map(|(var, c)| (*var, c.modulo(modulus)));
            Linear::sum(monomials, term.constant.modulo(modulus))
        };
        let mut reduced = reduce(term);
        let Some((_, leading)) = reduced.monomials.first() else { return reduced.constant.is_zero().into() };
        if leading + leading > *modulus {
            reduced = reduce(&-term);
        }
        let factor = cancel(&mut reduced.monomials, modulus, &self.budget);
        if !factor.divides(&reduced.constant) {
            return Formula::FALSE;
        }
        let modulus = modulus.div_floor(&factor);
        let remainder = (-reduced.constant.div_floor(&factor)).modulo(&modulus);
        let form = self.intern_form(&reduced.monomials);
        self.intern(Node::Congruent(form, Box::new((remainder, modulus))))
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Parts::new();
        for part in parts {
            match self.node(part) {
                Node::True if part.is_negated() => return Formula::FALSE,
                Node::True => {}
                Node::And(inner) if !part.is_negated() => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        if flat.len() > 1 {
            charge(flat.len() as u64);
            if !self.merge_bounds(&mut flat) {
                return Formula::FALSE;
            }
            flat.sort_unstable();
            flat.dedup();
            if flat.windows(2).any(|pair| pair[0] == !pair[1]) {
                return Formula::FALSE;
            }
        }
        match flat[..] {
            [] => Formula::TRUE,
            [only] => only,
            _ => self.intern(Node::And(SmallVec::from_slice(&flat))),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Not::not))
    }

    /// A formula that is equivalent to `formula` wherever `known` holds: the conjuncts that they share are gone.
    pub fn assuming(&mut self, formula: Formula, known: Formula) -> Formula {
        let (mut parts, known) = (self.conjuncts(formula), self.conjuncts(known));
        if parts.iter().any(|part| known.binary_search(&!*part).is_ok()) {
            return Formula::FALSE;
        }
        let count = parts.len();
        parts.retain(|part| known.binary_search(part).is_err());
        if parts.len() == count { formula } else { self.and(parts) }
    }

    /// The parts of a conjunction, or else the formula alone.
    pub(super) fn conjuncts(&self, formula: Formula) -> Parts {
        match self.node(formula) {
            Node::And(parts) if !formula.is_negated() => Parts::from_slice(parts),
            _ => Parts::from_slice(&[formula]),
        }
    }

    /// Keeps the tightest of the conjuncts on each form. Returns false if they contradict one another.
    fn merge_bounds(&mut self, parts: &mut Parts) -> bool {
        let form_of = |part: &Formula| match self.node(*part) {
            Node::AtMost(form, _) | Node::Equal(form, _) => Some((*form, *part)),
            _ => None,
        };
        let mut bounds: SmallVec<[(Form, Formula); 8]> = parts.iter().filter_map(form_of).collect();
        bounds.sort_unstable();
        if bounds.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            return true;
        }
        parts.retain(|part| form_of(part).is_none());
        bounds.chunk_by(|a, b| a.0 == b.0).all(|group| match group {
            [(_, only)] => {
                parts.push(*only);
                true
            }
            _ => self.merge_on_one_form(group, parts),
        })
    }

    fn merge_on_one_form(&mut self, group: &[(Form, Formula)], parts: &mut Parts) -> bool {
        let form = group[0].0;
        let floor = all_positive(self.form(form)).then_some(Int::ZERO);
        let (mut lower, mut upper) = (floor.clone(), None::<Int>);
        let mut excluded: SmallVec<[(Int, Formula); 2]> = SmallVec::new();
        for &(_, part) in group {
            let (least, most) = match (self.node(part), part.is_negated()) {
                (Node::AtMost(_, bound), false) => (None, Some(bound)),
                (Node::AtMost(_, bound), true) => (Some(bound + Int::ONE), None),
                (Node::Equal(_, value), false) => (Some(value.clone()), Some(value)),
                (Node::Equal(_, value), true) => {
                    excluded.push((value.clone(), part));
                    continue;
                }
                _ => unreachable!("only bounds and equations have a form"),
            };
            lower = lower.max(least);
            upper = upper.into_iter().chain(most.cloned()).min();
        }
        excluded.sort_unstable();
        for (value, _) in &excluded {
            if lower.as_ref() == Some(value) {
                lower = Some(value + Int::ONE);
            }
        }
        for (value, _) in excluded.iter().rev() {
            if upper.as_ref() == Some(value) {
                upper = Some(value - Int::ONE);
            }
        }
        let inside = |value: &Int| {
            lower.as_ref().is_none_or(|lower| lower < value)
                && upper.as_ref().is_none_or(|upper| value < upper)
        };
        parts.extend(excluded.iter().filter(|(value, _)| inside(value)).map(|(_, part)| *part));
        match (lower, upper) {
            (Some(lower), Some(upper)) if lower > upper => return false,
            (Some(lower), Some(upper)) if lower == upper => parts.push(self.intern(Node::Equal(form, lower))),
            (lower, upper) => {
                if let Some(lower) = lower.filter(|lower| Some(lower) != floor.as_ref()) {
                    parts.push(!self.intern(Node::AtMost(form, lower - Int::ONE)));
                }
                parts.extend(upper.map(|upper| self.intern(Node::AtMost(form, upper))));
            }
        }
        true
    }
}

fn all_positive(monomials: &[(Var, Int)]) -> bool {
    monomials.iter().all(|(_, coefficient)| coefficient.is_positive())
}

/// Divides by the common factor that makes the first coefficient positive, and returns that factor.
#[inline]
fn extract_factor(monomials: &mut Monomials, budget: &Budget) -> Option<Int> {
    let leading = &monomials.first()?.1;
    let is_negative = leading.is_negative();
    let common = if leading.is_unit() { Int::ONE } else { cancel(monomials, &Int::ZERO, budget) };
    if !is_negative {
        return Some(common);
    }
    monomials.iter_mut().for_each(|(_, coefficient)| *coefficient = -&*coefficient);
    Some(-common)
}

/// Divides the coefficients by the greatest factor that they have in common with `other`, and returns it. Once the
/// budget has run out, 1 has to do: the atom means the same, and the next tick ends the work.
fn cancel(monomials: &mut Monomials, other: &Int, budget: &Budget) -> Int {
    let mut attempt = || {
        let common = monomials.iter().try_fold(other.clone(), |common, (_, c)| common.gcd(c, budget))?;
        if !common.is_one() {
            let divided =
                monomials.iter().map(|(var, c)| budget.tick().map(|()| (*var, c.div_floor(&common))));
            *monomials = divided.collect::<Result<_, Stop>>()?;
        }
        Ok::<_, Stop>(common)
    };
    attempt().unwrap_or(Int::ONE)
}
