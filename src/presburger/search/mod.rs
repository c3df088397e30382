//! The search for a model of a formula made of bounds and equations.
//!
//! Conflict-driven clause learning over the simplex method, led by the current point. The simplex keeps a point
//! within all the bounds that are true so far. A disjunction is split only if that point falsifies it, so the
//! thousands of disjointness conditions of a large heap cost nothing while they happen to hold. When no
//! disjunction is false and the point is integral, it is a model.

mod clauses;
mod fuel;
mod integer;
mod lattice;
mod omega;
mod simplex;
mod split;
mod state;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::clauses::{Clauses, Conflict, Lit};
use self::simplex::{Bound, Side, Simplex};
pub use self::state::Search;
use self::state::{Disjunction, Level, Meaning, Proposition};
use super::formula::{Form, Node, Signature, signature};
use super::{Assignment, Formula, Formulas, Int, Linear};
use crate::budget::{Budget, Stop};

const FIRST_RESTART: u32 = 100;

impl Default for Search {
    fn default() -> Self {
        Search::starting_at(&Assignment::default())
    }
}

impl Search {
    /// A search whose first point is `hint`, which is natural.
    pub fn starting_at(hint: &Assignment) -> Search {
        let mut propositions = Vec::with_capacity(64);
        propositions.push(Proposition {
            meaning: Meaning::And(0..0),
            signature: 0,
            defined: [true; 2],
            truth: (0, true),
        });
        Search {
            clauses: Clauses::default(),
            simplex: Simplex::default(),
            propositions,
            parts: Vec::with_capacity(64),
            literals: FxHashMap::with_capacity_and_hasher(56, Default::default()),
            sums: FxHashMap::with_capacity_and_hasher(28, Default::default()),
            atoms: Vec::with_capacity(32),
            variables: FxHashMap::with_capacity_and_hasher(14, Default::default()),
            hint: hint.clone(),
            seen: 0,
            levels: Vec::new(),
            disjunctions: Vec::new(),
            touched: 0,
            point: 1,
            settled_conflicts: 0,
        }
    }

    pub fn assert(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<(), Stop> {
        self.backtrack(0);
        for part in formulas.conjuncts(formula) {
            if self.clauses.contradictory {
                break;
            }
            let literal = self.encode(formulas, part)?;
            self.clauses.add([literal]);
        }
        Ok(())
    }

    /// A model of what was asserted and of the `assumptions`.
    pub fn check(
        &mut self,
        formulas: &mut Formulas,
        assumptions: &[Formula],
    ) -> Result<Option<Assignment>, Stop> {
        self.backtrack(0);
        let assumptions =
            assumptions.iter().map(|f| self.encode(formulas, *f)).collect::<Result<Vec<_>, _>>()?;
        let budget = &formulas.budget;
        let (mut interval, mut restart) = (FIRST_RESTART, self.clauses.conflicts + FIRST_RESTART);
        while !self.clauses.contradictory {
            budget.tick()?;
            if let Err(conflict) = self.propagate(budget)? {
                self.learn(conflict);
            } else if self.clauses.conflicts >= restart {
                interval += interval / 8;
                restart = self.clauses.conflicts + interval;
                self.backtrack(0);
                self.clauses.forget();
            } else if let Some(&assumption) = assumptions.get(self.levels.len()) {
                if self.clauses.is_true(!assumption) {
                    break;
                }
                self.decide(assumption);
            } else if let Some(literal) = self.choose_split(budget)? {
                self.decide(literal);
            } else if self.simplex.is_integral() {
                let mut model = self.hint.clone();
                self.variables
                    .iter()
                    .for_each(|(outer, inner)| model.set(*outer, self.simplex.value(*inner)));
                return Ok(Some(model));
            } else if let Err(conflict) = self.simplex.make_integral(budget)? {
                self.learn(conflict);
            }
        }
        Ok(None)
    }

    /// A literal that implies `formula`.
    fn encode(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<Lit, Stop> {
        let literal = self.literal(formulas, formula)?;
        self.define(literal);
        Ok(literal)
    }

    fn literal(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<Lit, Stop> {
        let positive = formula.positive();
        if let Some(known) = self.literals.get(&positive) {
            return Ok(known.negated_if(formula.is_negated()));
        }
        formulas.budget.tick()?;
        let literal = match formulas.node(positive).clone() {
            Node::True => Lit::TRUE,
            Node::AtMost(form, bound) => self.add_bound(formulas, form, bound),
            Node::Equal(form, value) => {
                let sides = [!formulas.at_most(form, &value - Int::ONE), formulas.at_most(form, value)];
                self.add_conjunction(formulas, &sides)?
            }
            Node::And(parts) => self.add_conjunction(formulas, &parts)?,
            Node::Congruent(..) | Node::Exists(..) => unreachable!("the solver has replaced these"),
        };
        self.literals.insert(positive, literal);
        Ok(literal.negated_if(formula.is_negated()))
    }

    fn add_proposition(&mut self, meaning: Meaning, signature: Signature) -> Lit {
        self.propositions.push(Proposition { meaning, signature, defined: [false; 2], truth: (0, false) });
        self.clauses.add_proposition()
    }

    fn add_bound(&mut self, formulas: &Formulas, form: Form, bound: Int) -> Lit {
        let sum = *self.sums.entry(form).or_insert_with(|| {
            let monomials = formulas.form(form).iter().map(|(var, coefficient)| {
                let inner = self
                    .variables
                    .entry(*var)
                    .or_insert_with(|| self.simplex.add_variable(self.hint.get(*var)));
                (*inner, coefficient.clone())
            });
            let term = Linear::sum(monomials, Int::ZERO);
            self.simplex.add_sum(term)
        });
        let known = &self.simplex.sums[sum];
        if known.bound(Side::Upper).is_some_and(|upper| upper.value <= bound) {
            return Lit::TRUE;
        }
        if known.bound(Side::Lower).is_some_and(|lower| lower.value > bound) {
            return !Lit::TRUE;
        }
        let signature = signature(known.term.vars());
        let literal = self.add_proposition(Meaning::AtMost { sum, bound }, signature);
        self.atoms.resize_with(self.simplex.sums.len(), SmallVec::new);
        self.atoms[sum].push(literal);
        literal
    }

    fn add_conjunction(&mut self, formulas: &mut Formulas, parts: &[Formula]) -> Result<Lit, Stop> {
        let mut literals = SmallVec::<[Lit; 8]>::new();
        for part in parts {
            match self.literal(formulas, *part)? {
                Lit::TRUE => {}
                literal if literal == !Lit::TRUE => return Ok(literal),
                literal => literals.push(literal),
            }
        }
        literals.sort_unstable();
        literals.dedup();
        Ok(match literals[..] {
            [] => Lit::TRUE,
            [only] => only,
            _ if literals.windows(2).any(|pair| pair[0] == !pair[1]) => !Lit::TRUE,
            _ => {
                let signature = literals
                    .iter()
                    .fold(0, |all, part| all | self.propositions[part.proposition()].signature);
                self.parts.extend_from_slice(&literals);
                self.add_proposition(
                    Meaning::And(self.parts.len() - literals.len()..self.parts.len()),
                    signature,
                )
            }
        })
    }

    /// Adds the clauses by which `literal` implies what it stands for.
    fn define(&mut self, literal: Lit) {
        let proposition = &mut self.propositions[literal.proposition()];
        let Meaning::And(span) = &proposition.meaning else { return };
        if std::mem::replace(&mut proposition.defined[usize::from(literal.is_negated())], true) {
            return;
        }
        let span = span.clone();
        for place in span.clone() {
            self.define(self.parts[place].negated_if(literal.is_negated()));
        }
        let parts = self.parts[span].iter();
        if literal.is_negated() {
            self.clauses.add(parts.map(|part| !*part).chain([!literal]));
            // It may have turned true, and been passed over, while it had no definition.
            if self.clauses.is_true(literal) {
                self.disjunctions.push(Disjunction::new(literal, &self.propositions));
            }
        } else {
            parts.for_each(|part| self.clauses.add([!literal, *part]));
        }
    }

    /// Assigns what follows, and moves the point within the bounds that are now true.
    fn propagate(&mut self, budget: &Budget) -> Result<Result<(), Conflict>, Stop> {
        while self.seen < self.clauses.trail().len() {
            if let Err(conflict) = self.clauses.propagate() {
                return Ok(Err(conflict));
            }
            for place in self.seen..self.clauses.trail().len() {
                budget.tick()?;
                if let Err(conflict) = self.take_up(self.clauses.trail()[place]) {
                    return Ok(Err(conflict));
                }
                self.seen = place + 1;
            }
        }
        self.simplex.check(budget)
    }

    /// Acts on what a literal of the trail stands for.
    fn take_up(&mut self, literal: Lit) -> Result<(), Conflict> {
        let proposition = &self.propositions[literal.proposition()];
        let Meaning::AtMost { sum, bound } = &proposition.meaning else {
            if literal.is_negated() && proposition.defined[1] {
                self.disjunctions.push(Disjunction::new(literal, &self.propositions));
            }
            return Ok(());
        };
        let (side, value) =
            if literal.is_negated() { (Side::Lower, bound + Int::ONE) } else { (Side::Upper, bound.clone()) };
        if !self.simplex.tighten(*sum, side, Bound { value, reason: literal })? {
            return Ok(());
        }
        if !self.levels.is_empty() {
            self.touched |= proposition.signature;
        }
        for &other in &self.atoms[*sum] {
            if self.clauses.is_open(other)
                && let Meaning::AtMost { bound: limit, .. } = &self.propositions[other.proposition()].meaning
                && (limit < bound) == literal.is_negated()
            {
                self.clauses.imply(other.negated_if(literal.is_negated()), literal);
            }
        }
        Ok(())
    }

    fn decide(&mut self, literal: Lit) {
        self.levels.push(Level {
            bounds: self.simplex.mark(),
            disjunctions: self.disjunctions.len(),
            touched: self.touched,
        });
        self.clauses.decide(literal);
    }

    fn learn(&mut self, conflict: Conflict) {
        let kept = self.clauses.learn(conflict);
        self.seen = self.seen.min(kept);
        self.leave_levels(self.clauses.level());
        if self.levels.is_empty() {
            self.settled_conflicts = self.clauses.conflicts;
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.clauses.backtrack(level);
        self.seen = self.seen.min(self.clauses.trail().len());
        self.leave_levels(level);
    }

    fn leave_levels(&mut self, level: usize) {
        if let Some(first) = self.levels.get(level) {
            self.simplex.restore(first.bounds);
            self.disjunctions.truncate(first.disjunctions);
            self.touched = first.touched;
            self.levels.truncate(level);
        }
    }
}
