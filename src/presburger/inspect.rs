//! Reading a formula: its shape, its variables, its truth under an assignment, and the atoms that make it true.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::{Node, Parts, Signature, signature};
use super::{Assignment, Formula, Formulas, Int, Linear, Var};
use crate::budget::charge;

/// An atom or its negation, as a statement about a term.
#[derive(Clone, Debug)]
pub enum Literal {
    AtMostZero(Linear),
    Zero(Linear),
    NotZero(Linear),
    Divides(Int, Linear),
    NotDivides(Int, Linear),
}

impl Literal {
    pub fn term(&self) -> &Linear {
        let (Literal::AtMostZero(term)
        | Literal::Zero(term)
        | Literal::NotZero(term)
        | Literal::Divides(_, term)
        | Literal::NotDivides(_, term)) = self;
        term
    }
}

/// The outermost connective of a formula, with negation pushed inwards.
#[derive(Clone, Debug)]
pub enum Shape {
    Constant(bool),
    Literal(Literal),
    And(Parts),
    Or(Parts),
    Exists(Vec<Var>, Formula),
    Forall(Vec<Var>, Formula),
}

impl Formulas {
    pub fn shape(&self, formula: Formula) -> Shape {
        let negated = formula.is_negated();
        match self.node(formula) {
            Node::True => Shape::Constant(!negated),
            Node::And(parts) if negated => Shape::Or(parts.iter().map(|part| !*part).collect()),
            Node::And(parts) => Shape::And(Parts::from_slice(parts)),
            Node::Exists(vars, body) if negated => Shape::Forall(vars.to_vec(), !*body),
            Node::Exists(vars, body) => Shape::Exists(vars.to_vec(), *body),
            _ => Shape::Literal(self.literal(formula).expect("the other nodes are atoms")),
        }
    }

    pub(super) fn literal(&self, formula: Formula) -> Option<Literal> {
        let negated = formula.is_negated();
        Some(match self.node(formula) {
            Node::AtMost(form, bound) if negated => {
                Literal::AtMostZero((-&self.difference(*form, bound)).plus(1))
            }
            Node::AtMost(form, bound) => Literal::AtMostZero(self.difference(*form, bound)),
            Node::Equal(form, value) if negated => Literal::NotZero(self.difference(*form, value)),
            Node::Equal(form, value) => Literal::Zero(self.difference(*form, value)),
            Node::Congruent(form, class) => {
                let literal = if negated { Literal::NotDivides } else { Literal::Divides };
                literal(class.1.clone(), self.difference(*form, &class.0))
            }
            _ => return None,
        })
    }

    /// Calls `visit` on the monomials of each atom that may mention a variable of `among`.
    fn for_each_form(&self, formula: Formula, among: Signature, mut visit: impl FnMut(&[(Var, Int)])) {
        let mut seen = FxHashSet::default();
        let mut pending = Parts::from_slice(&[formula]);
        while let Some(next) = pending.pop() {
            if self.signature(next) & among == 0 {
                continue;
            }
            match self.node(next) {
                Node::True => {}
                Node::AtMost(form, _) | Node::Equal(form, _) | Node::Congruent(form, _) => {
                    visit(self.form(*form))
                }
                Node::And(parts) => {
                    if next == formula || seen.insert(next.positive()) {
                        pending.extend_from_slice(parts);
                    }
                }
                Node::Exists(_, body) => pending.push(*body),
            }
        }
    }

    /// The variables that occur in the formula and may be in `among`, bound ones too, in increasing order.
    pub(super) fn variables_among(&self, formula: Formula, among: Signature) -> Vec<Var> {
        let mut vars = Vec::new();
        self.for_each_form(formula, among, |monomials| vars.extend(monomials.iter().map(|(var, _)| *var)));
        charge(vars.len() as u64);
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The variables that occur in the formula, bound ones too, in increasing order.
    pub fn variables(&self, formula: Formula) -> Vec<Var> {
        self.variables_among(formula, Signature::MAX)
    }

    /// Whether a formula without quantifiers is true.
    pub fn is_true(&self, formula: Formula, assignment: &Assignment) -> bool {
        Valuation::new(self, assignment).is_true(formula)
    }

    /// Whether the formula has no quantifier and is true.
    pub fn is_plainly_true(&self, formula: Formula, assignment: &Assignment) -> bool {
        !self.is_quantified(formula) && self.is_true(formula, assignment)
    }

    /// Literals on `vars` that keep `body` true, with each `≠` sharpened to the `<` that holds in the model.
    pub(super) fn true_literals(&self, vars: &[Var], body: Formula, model: &Assignment) -> Vec<Literal> {
        let implicant = self.implicant(body, model, signature(vars.iter().copied()));
        let sharpen = |literal| match literal {
            Literal::NotZero(term) if term.value(model).is_negative() => Literal::AtMostZero(term.plus(1)),
            Literal::NotZero(term) => Literal::AtMostZero((-&term).plus(1)),
            other => other,
        };
        implicant.into_iter().filter_map(|atom| self.literal(atom)).map(sharpen).collect()
    }

    /// True literals that together imply `formula`, which is true and has no quantifier. Only those are
    /// listed that may mention a variable of `among`.
    pub(super) fn implicant(
        &self,
        formula: Formula,
        assignment: &Assignment,
        among: Signature,
    ) -> Vec<Formula> {
        let mut valuation = Valuation::new(self, assignment);
        let (mut literals, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![formula]);
        while let Some(next) = pending.pop() {
            if self.signature(next) & among == 0 || !seen.insert(next) {
                continue;
            }
            match self.node(next) {
                Node::And(parts) if next.is_negated() => {
                    // A disjunct that leaves those variables alone asks nothing of them; an equation pins one.
                    let rank = |part: &Formula| match self.node(*part) {
                        _ if self.signature(*part) & among == 0 => 0,
                        Node::Equal(..) if !part.is_negated() => 1,
                        _ => 2,
                    };
                    let true_parts = parts.iter().map(|part| !*part).filter(|part| valuation.is_true(*part));
                    pending.push(true_parts.min_by_key(rank).expect("a true disjunction has a true part"));
                }
                Node::And(parts) => pending.extend_from_slice(parts),
                _ => literals.push(next),
            }
        }
        literals
    }
}

/// Evaluates formulas, each shared part once.
struct Valuation<'a> {
    formulas: &'a Formulas,
    assignment: &'a Assignment,
    known: FxHashMap<Formula, bool>,
}

impl<'a> Valuation<'a> {
    fn new(formulas: &'a Formulas, assignment: &'a Assignment) -> Self {
        Valuation { formulas, assignment, known: FxHashMap::default() }
    }

    fn is_true(&mut self, formula: Formula) -> bool {
        let formulas = self.formulas;
        let value = |form| self.assignment.sum(formulas.form(form));
        let truth = match formulas.node(formula) {
            Node::True => true,
            Node::AtMost(form, bound) => value(*form) <= *bound,
            Node::Equal(form, constant) => value(*form) == *constant,
            Node::Congruent(form, class) => value(*form).modulo(&class.1) == class.0,
            Node::And(parts) => self.known.get(&formula.positive()).copied().unwrap_or_else(|| {
                let truth = parts.iter().all(|part| self.is_true(*part));
                self.known.insert(formula.positive(), truth);
                truth
            }),
            Node::Exists(..) => unreachable!("quantifiers are removed before a formula is evaluated"),
        };
        truth != formula.is_negated()
    }
}
