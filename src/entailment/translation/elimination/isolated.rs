//! A formula in the shape that Cooper's theorem asks for: negations are inside, and the variable stands alone.
//!
//! Invariant: a conjunct keeps the variable from being negative. So any term may be put in its place, and the
//! theorem's case for minus infinity does not arise.

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stop};
use crate::heap::{Pure, Relation, Term, written};
use crate::presburger::{Formula, Formulas, Int, Linear, Literal, Shape, Var};

/// What a fact says of `cy`, a positive multiple of the variable, and of a term `t` without it.
#[derive(Clone, PartialEq, Eq)]
enum Kind {
    /// `t < cy`.
    Above,
    /// `cy < t`.
    Below,
    Equal,
    Unequal,
    /// `(cy + t) % modulus = 0`, or its negation.
    Multiple {
        modulus: Int,
        holds: bool,
    },
}

struct Fact {
    kind: Kind,
    coefficient: Int,
    term: Linear,
}

enum Tree {
    /// The fact at this place.
    Fact(usize),
    /// A part without the variable.
    Other(Pure),
    And(Vec<Tree>),
    Or(Vec<Tree>),
}

/// A lower bound in Cooper's sense: the formula may turn true just above it.
#[derive(Clone)]
pub struct Bound {
    pub term: Linear,
    pub fact: Pure,
}

pub struct Isolated {
    pub var: Var,
    conjuncts: Vec<Tree>,
    facts: Vec<Fact>,
    /// Whether `−1 < var` had to be added.
    pub says_natural: bool,
}

impl Fact {
    fn new(literal: Literal, var: Var) -> Fact {
        let (coefficient, rest) = (literal.term()[var].clone(), literal.term().without(var));
        let other_side = if coefficient.is_negative() { rest } else { -&rest };
        let reduced = |modulus: &Int| (-&other_side).map(|number| number.modulo(modulus));
        let (kind, term) = match literal {
            Literal::AtMostZero(_) if coefficient.is_negative() => (Kind::Above, other_side.plus(-1)),
            Literal::AtMostZero(_) => (Kind::Below, other_side.plus(1)),
            Literal::Zero(_) => (Kind::Equal, other_side),
            Literal::NotZero(_) => (Kind::Unequal, other_side),
            Literal::Divides(ref modulus, _) | Literal::NotDivides(ref modulus, _) => {
                let holds = matches!(literal, Literal::Divides(..));
                (Kind::Multiple { modulus: modulus.clone(), holds }, reduced(modulus))
            }
        };
        Fact { kind, coefficient: coefficient.abs(), term }
    }

    fn at(&self, value: &Linear) -> Pure {
        let (multiple, term) = (value.times(&self.coefficient), Term::from(self.term.clone()));
        match &self.kind {
            Kind::Above => Pure::Compare(term, Relation::Lt, multiple.into()),
            Kind::Below => Pure::Compare(multiple.into(), Relation::Lt, term),
            Kind::Equal => Pure::Compare(multiple.into(), Relation::Eq, term),
            Kind::Unequal => Pure::Compare(multiple.into(), Relation::Ne, term),
            Kind::Multiple { modulus, holds } => {
                let divides = Pure::Remainder((&multiple + &self.term).into(), modulus.clone(), 0.into());
                if *holds { divides } else { !divides }
            }
        }
    }

    fn rules_out_negatives(&self) -> bool {
        match self.kind {
            Kind::Above => self.term.plus(self.coefficient.clone()).is_natural(),
            Kind::Equal => self.term.is_natural(),
            _ => false,
        }
    }
}

impl Isolated {
    /// The conjunction of `conjuncts`, which have no quantifier.
    pub fn new(formulas: &Formulas, var: Var, conjuncts: &[Formula]) -> Result<Isolated, Stop> {
        let mut this = Isolated { var, conjuncts: Vec::new(), facts: Vec::new(), says_natural: false };
        this.conjuncts = this.read_all(formulas, conjuncts)?;
        let is_natural = this.certain().any(Fact::rules_out_negatives);
        if !is_natural {
            this.says_natural = true;
            this.add(0, Kind::Above, (-1).into());
        }
        Ok(this)
    }

    fn read_all(&mut self, formulas: &Formulas, parts: &[Formula]) -> Result<Vec<Tree>, Stop> {
        let read = |part: &Formula| {
            formulas.budget.tick()?;
            Ok(match formulas.shape(*part) {
                Shape::And(parts) => Tree::And(self.read_all(formulas, &parts)?),
                Shape::Or(parts) => Tree::Or(self.read_all(formulas, &parts)?),
                Shape::Literal(literal) if literal.term().coefficient(self.var).is_some() => {
                    self.facts.push(Fact::new(literal, self.var));
                    Tree::Fact(self.facts.len() - 1)
                }
                _ => Tree::Other(written(formulas, *part)?),
            })
        };
        parts.iter().map(read).collect()
    }

    fn add(&mut self, place: usize, kind: Kind, term: Linear) {
        self.conjuncts.insert(place, Tree::Fact(self.facts.len()));
        self.facts.push(Fact { kind, coefficient: Int::ONE, term });
    }

    /// The facts that are conjuncts.
    fn certain(&self) -> impl Iterator<Item = &Fact> {
        self.conjuncts
            .iter()
            .filter_map(|tree| if let Tree::Fact(place) = tree { Some(&self.facts[*place]) } else { None })
    }

    /// How many facts mention the variable.
    pub fn size(&self) -> usize {
        self.facts.len()
    }

    /// The formula with `value` in place of the variable.
    pub fn at(&self, value: &Linear) -> Pure {
        Pure::all(self.conjuncts.iter().map(|tree| self.write(tree, value)))
    }

    fn write(&self, tree: &Tree, value: &Linear) -> Pure {
        match tree {
            Tree::Fact(place) => self.facts[*place].at(value),
            Tree::Other(pure) => pure.clone(),
            Tree::And(parts) => Pure::all(parts.iter().map(|part| self.write(part, value))),
            Tree::Or(parts) => Pure::any(parts.iter().map(|part| self.write(part, value))),
        }
    }

    /// Multiplies each fact so that all have the same coefficient, and returns that.
    pub fn scale(&mut self, budget: &Budget) -> Result<Int, Stop> {
        let multiple =
            self.facts.iter().try_fold(Int::ONE, |lcm, fact| lcm.lcm(&fact.coefficient, budget))?;
        for fact in &mut self.facts {
            budget.tick()?;
            let factor = multiple.div_floor(&std::mem::replace(&mut fact.coefficient, multiple.clone()));
            fact.term = fact.term.times(&factor);
            if let Kind::Multiple { modulus, .. } = &mut fact.kind {
                *modulus = &*modulus * factor;
            }
        }
        Ok(multiple)
    }

    /// After scaling: `var` stands for that `multiple` of the variable.
    pub fn rename(&mut self, var: Var, multiple: &Int) {
        self.var = var;
        self.facts.iter_mut().for_each(|fact| fact.coefficient = Int::ONE);
        self.add(self.conjuncts.len(), Kind::Multiple { modulus: multiple.clone(), holds: true }, 0.into());
    }

    /// After renaming: the value that a conjunct gives the variable.
    pub fn equation(&self) -> Option<&Linear> {
        self.certain().find(|fact| fact.kind == Kind::Equal).map(|fact| &fact.term)
    }

    /// After renaming: the lower bounds, each once.
    pub fn bounds(&self) -> Vec<Bound> {
        let mut seen = FxHashSet::default();
        let bound = |fact: &Fact| {
            let term = match fact.kind {
                Kind::Above | Kind::Unequal => fact.term.clone(),
                Kind::Equal => fact.term.plus(-1),
                Kind::Below | Kind::Multiple { .. } => return None,
            };
            seen.insert(term.clone()).then(|| Bound { term, fact: fact.at(&self.var.into()) })
        };
        self.facts.iter().filter_map(bound).collect()
    }

    /// After renaming: the moduli in increasing order, and their least common multiple.
    pub fn period(&self, budget: &Budget) -> Result<(Vec<Int>, Int), Stop> {
        let modulus = |fact: &Fact| {
            if let Kind::Multiple { modulus, .. } = &fact.kind { Some(modulus.clone()) } else { None }
        };
        let mut moduli: Vec<Int> = self.facts.iter().filter_map(modulus).collect();
        moduli.sort_unstable();
        moduli.dedup();
        let period = moduli.iter().try_fold(Int::ONE, |period, modulus| period.lcm(modulus, budget))?;
        Ok((moduli, period))
    }
}
