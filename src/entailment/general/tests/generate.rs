//! Seeded random sequents. Half of them relate their two sides, since two strangers seldom make a valid entailment.

use fastrand::Rng;

use crate::heap::{Assertion, Atom, Names, Origin, Pure, Relation, Sequent, Term};
use crate::presburger::{Linear, Substitution, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The first class, over cells.
    Cells,
    /// The first class, with arrays too.
    Arrays,
    /// The first class, with bound variables in values.
    Values,
    /// The second class.
    Listed,
    /// Bound variables in addresses on both sides, and no wand.
    Beyond,
    Laws,
}

pub const KINDS: [Kind; 6] =
    [Kind::Cells, Kind::Arrays, Kind::Values, Kind::Listed, Kind::Beyond, Kind::Laws];

pub struct Generator {
    rng: Rng,
    kind: Kind,
    width: usize,
    names: Names,
    bound: Vec<Var>,
}

pub fn sequent(seed: u64, kind: Kind) -> Sequent {
    let mut rng = Rng::with_seed(seed);
    let (mut names, width) = (Names::default(), if rng.u8(..8) == 0 { 2 } else { 1 });
    names.add("x", Origin::Free);
    names.add("y", Origin::Free);
    let mut generator = Generator { rng, kind, width, names, bound: Vec::new() };
    let (antecedent, succedent) = generator.sides();
    let variables = if kind == Kind::Laws { vec!["P".into(), "Q".into()] } else { Vec::new() };
    Sequent {
        names: generator.names,
        width,
        variables,
        predicates: Default::default(),
        definitions: Vec::new(),
        antecedent,
        succedent,
    }
}

impl Generator {
    fn sides(&mut self) -> (Assertion, Assertion) {
        use Assertion::*;
        if self.kind == Kind::Listed {
            let cells = (0..self.rng.usize(1..4)).map(|_| self.cell()).collect();
            return (Star(cells), self.formula(3));
        }
        if self.rng.bool() {
            let depth = self.rng.usize(1..4);
            return (self.formula(depth), self.formula(4 - depth.max(2)));
        }
        let [a, b, c] = [1, 1, 0].map(|depth| self.formula(depth));
        let [x, y, z] = [&a, &b, &c].map(|part| self.variant(part));
        let wand = |left: Assertion, right: Assertion| Wand(left.into(), right.into());
        let (left, right) = match self.rng.u8(..if self.kind == Kind::Beyond { 4 } else { 9 }) {
            0 => (Star(vec![a, b, c]), Star(vec![z, Star(vec![y, x])])),
            1 => (Star(vec![Or(vec![a, b]), c]), Or(vec![Star(vec![x, self.variant(&z)]), Star(vec![y, z])])),
            2 => {
                (Star(vec![And(vec![a, b]), c]), And(vec![Star(vec![x, self.variant(&z)]), Star(vec![y, z])]))
            }
            3 => (Star(vec![Not(a.into()), b]), Not(Star(vec![x, y]).into())),
            4 => (Star(vec![a, wand(x, b)]), y),
            5 => (wand(Star(vec![a, c]), b), wand(x, wand(z, y))),
            6 => (Star(vec![wand(a, b), c]), wand(x, Star(vec![y, z]))),
            7 => (a, wand(b, Star(vec![x, y]))),
            _ => (wand(Or(vec![a, c]), b), And(vec![wand(x, self.variant(&y)), wand(z, y)])),
        };
        if self.rng.u8(..3) == 0 { (right, left) } else { (left, right) }
    }

    /// A copy with binders of its own, and now and then another leaf.
    fn variant(&mut self, assertion: &Assertion) -> Assertion {
        let mut copy = assertion.clone();
        if copy.operands().is_empty() && self.rng.u8(..10) == 0 {
            return self.formula(0);
        }
        if let Assertion::Exists(vars, body) | Assertion::Forall(vars, body) = &mut copy {
            let mut renaming = Substitution::default();
            for var in vars {
                let new = self.names.add(&format!("v{}", self.names.count()), self.names.origin(*var));
                renaming.define(std::mem::replace(var, new), new.into());
            }
            body.substitute(&renaming);
            if self.names.origin(Var(self.names.count() - 1)) == Origin::Anonymous {
                return copy;
            }
        }
        copy.operands_mut().into_iter().for_each(|part| *part = self.variant(part));
        copy
    }

    fn formula(&mut self, depth: usize) -> Assertion {
        use Assertion::*;
        let has_wands = !matches!(self.kind, Kind::Listed | Kind::Beyond);
        let has_binders = !matches!(self.kind, Kind::Cells | Kind::Arrays) && self.bound.len() < 2;
        if depth == 0 {
            return self.leaf();
        }
        let part = |this: &mut Self| {
            let depth = if this.rng.u8(..3) == 0 { this.rng.usize(..depth) } else { depth - 1 };
            this.formula(depth)
        };
        match self.rng.u8(..15) {
            0 | 1 => Not(part(self).into()),
            2 => And(vec![part(self), part(self)]),
            3 => Or(vec![part(self), part(self)]),
            4 => Implies(part(self).into(), part(self).into()),
            5 => Iff(part(self).into(), part(self).into()),
            6..9 if has_wands => Wand(part(self).into(), part(self).into()),
            6..11 if has_binders && (self.kind != Kind::Laws || self.rng.bool()) => {
                let var = self.names.add(&format!("v{}", self.names.count()), Origin::Bound);
                self.bound.push(var);
                let body = self.formula(depth.min(2)).into();
                self.bound.pop();
                if self.rng.bool() { Exists(vec![var], body) } else { Forall(vec![var], body) }
            }
            11 => Star(vec![part(self), Pure(crate::heap::Pure::Bool(true))]),
            _ => Star(vec![part(self), part(self)]),
        }
    }

    fn leaf(&mut self) -> Assertion {
        match self.rng.u8(..12) {
            0..8 if self.kind == Kind::Laws => Assertion::Variable(self.rng.usize(..2)),
            0 | 8 => Assertion::Atom(Atom::Emp),
            1 => Assertion::Not(Assertion::Atom(Atom::Emp).into()),
            2 | 9 if self.rng.bool() => Assertion::Pure(Pure::Bool(self.rng.u8(..4) > 0)),
            2 | 9 => {
                let relation = [Relation::Eq, Relation::Ne, Relation::Lt, Relation::Le][self.rng.usize(..4)];
                Assertion::Pure(Pure::Compare(self.term(true), relation, self.term(true)))
            }
            3..7 if self.kind == Kind::Arrays || self.kind == Kind::Listed && self.rng.u8(..4) == 0 => {
                let (first, last) = (self.address(), self.address());
                Assertion::Atom(Atom::Array { first, last: last.plus(self.rng.i64(0..3)).into() })
            }
            _ => self.cell(),
        }
    }

    fn cell(&mut self) -> Assertion {
        let (address, mut blanks) = (self.address(), Vec::new());
        let value = (0..self.width).map(|_| match self.rng.u8(..4) {
            0 => {
                blanks.push(self.names.add("_", Origin::Anonymous));
                blanks[blanks.len() - 1].into()
            }
            _ => self.term(true),
        });
        let cell = Assertion::Atom(Atom::Cell { address, value: value.collect() });
        if blanks.is_empty() { cell } else { Assertion::Exists(blanks, cell.into()) }
    }

    fn address(&mut self) -> Term {
        self.term(matches!(self.kind, Kind::Listed | Kind::Beyond))
    }

    fn term(&mut self, may_be_bound: bool) -> Term {
        let base: Linear = match self.rng.u8(..6) {
            0..=3 if may_be_bound && !self.bound.is_empty() => {
                self.bound[self.rng.usize(..self.bound.len())].into()
            }
            5 => return self.rng.i64(0..3).into(),
            _ => Var(self.rng.u32(..2)).into(),
        };
        base.plus([0, 0, 0, 0, 1, -1][self.rng.usize(..6)]).into()
    }
}
