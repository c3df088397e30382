//! The propositional half of the search: clauses, unit propagation, and learning from conflicts.
//!
//! Invariant: the first two literals of a long clause are watched, and a literal that such a clause implied is its first.

use std::ops::{Not, Range};

use smallvec::SmallVec;

/// A proposition or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    /// Proposition 0 is true from the start. It is the reason for what needs none.
    pub const TRUE: Lit = Lit(0);

    #[inline]
    pub fn proposition(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn negated_if(self, negate: bool) -> Lit {
        Lit(self.0 ^ u32::from(negate))
    }
}

impl Not for Lit {
    type Output = Lit;
    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// True literals that cannot all hold.
pub type Conflict = Vec<Lit>;

#[derive(Clone, Copy)]
enum Reason {
    Decision,
    /// Implied by one true literal.
    Literal(Lit),
    Clause(u32),
}

/// A clause to visit when a literal turns false. `other` is one of its other literals: all, if it is binary.
#[derive(Clone, Copy)]
struct Watch {
    other: Lit,
    clause: u32,
}

const BINARY: u32 = u32::MAX;

struct Clause {
    literals: Range<u32>,
    /// The number of decision levels among its literals when it was learned; 0 for a clause that must stay.
    glue: u32,
}

#[derive(Clone, Copy)]
struct Proposition {
    level: u32,
    reason: Reason,
    /// The number of the last conflict that it took part in.
    last_conflict: u32,
}

pub struct Clauses {
    /// For each literal: 1 if true, -1 if false, else 0.
    values: Vec<i8>,
    watches: Vec<SmallVec<[Watch; 2]>>,
    propositions: Vec<Proposition>,
    literals: Vec<Lit>,
    clauses: Vec<Clause>,
    trail: Vec<Lit>,
    /// Where each decision level starts on the trail.
    levels: Vec<usize>,
    propagated: usize,
    learned: usize,
    pub conflicts: u32,
    /// Set once the clauses are known to have no model.
    pub contradictory: bool,
}

impl Default for Clauses {
    fn default() -> Self {
        let mut clauses = Clauses {
            values: Vec::with_capacity(128),
            watches: Vec::with_capacity(128),
            propositions: Vec::with_capacity(64),
            literals: Vec::new(),
            clauses: Vec::new(),
            trail: Vec::with_capacity(64),
            levels: Vec::new(),
            propagated: 0,
            learned: 0,
            conflicts: 0,
            contradictory: false,
        };
        let truth = clauses.add_proposition();
        clauses.assign(truth, Reason::Decision);
        clauses
    }
}

impl Clauses {
    pub fn add_proposition(&mut self) -> Lit {
        self.propositions.push(Proposition { level: 0, reason: Reason::Decision, last_conflict: 0 });
        self.values.extend([0, 0]);
        self.watches.extend([SmallVec::new(), SmallVec::new()]);
        Lit(self.values.len() as u32 - 2)
    }

    #[inline]
    pub fn is_true(&self, literal: Lit) -> bool {
        self.values[literal.0 as usize] > 0
    }

    #[inline]
    pub fn is_open(&self, literal: Lit) -> bool {
        self.values[literal.0 as usize] == 0
    }

    #[inline]
    pub fn last_conflict(&self, literal: Lit) -> u32 {
        self.propositions[literal.proposition()].last_conflict
    }

    pub fn level(&self) -> usize {
        self.levels.len()
    }

    fn level_of(&self, literal: Lit) -> usize {
        self.propositions[literal.proposition()].level as usize
    }

    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    #[inline]
    fn assign(&mut self, literal: Lit, reason: Reason) {
        self.values[literal.0 as usize] = 1;
        self.values[(!literal).0 as usize] = -1;
        let proposition = &mut self.propositions[literal.proposition()];
        (proposition.level, proposition.reason) = (self.levels.len() as u32, reason);
        self.trail.push(literal);
    }

    /// Opens a level, and makes `literal` true there unless it is already.
    pub fn decide(&mut self, literal: Lit) {
        self.levels.push(self.trail.len());
        if !self.is_true(literal) {
            self.assign(literal, Reason::Decision);
        }
    }

    /// Makes the open `literal` true because `cause` is.
    pub fn imply(&mut self, literal: Lit, cause: Lit) {
        self.assign(literal, Reason::Literal(cause));
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.levels.get(level) else { return };
        for literal in self.trail.drain(start..) {
            self.values[literal.0 as usize] = 0;
            self.values[(!literal).0 as usize] = 0;
        }
        self.levels.truncate(level);
        self.propagated = self.propagated.min(start);
    }

    /// Adds a clause for good, at level 0.
    pub fn add(&mut self, literals: impl IntoIterator<Item = Lit>) {
        debug_assert_eq!(self.level(), 0);
        let mut open = SmallVec::<[Lit; 8]>::new();
        for literal in literals {
            if self.is_true(literal) {
                return;
            }
            if self.is_open(literal) {
                open.push(literal);
            }
        }
        match open[..] {
            [] => self.contradictory = true,
            [unit] => self.assign(unit, Reason::Decision),
            _ => drop(self.attach(&open, 0)),
        }
    }

    /// Stores and watches a clause, and returns it as the reason for its first literal.
    fn attach(&mut self, literals: &[Lit], glue: u32) -> Reason {
        let clause = if literals.len() == 2 { BINARY } else { self.clauses.len() as u32 };
        self.watches[literals[0].0 as usize].push(Watch { other: literals[1], clause });
        self.watches[literals[1].0 as usize].push(Watch { other: literals[0], clause });
        if clause == BINARY {
            return Reason::Literal(!literals[1]);
        }
        let start = self.literals.len() as u32;
        self.literals.extend_from_slice(literals);
        self.clauses.push(Clause { literals: start..self.literals.len() as u32, glue });
        self.learned += usize::from(glue > 0);
        Reason::Clause(clause)
    }

    fn span(&self, clause: u32) -> Range<usize> {
        let Range { start, end } = self.clauses[clause as usize].literals;
        start as usize..end as usize
    }

    /// Assigns what the clauses imply.
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let falsified = !literal;
            let mut watches = std::mem::take(&mut self.watches[falsified.0 as usize]);
            let mut outcome = Ok(());
            watches.retain(|watch| {
                outcome.is_err()
                    || self.is_true(watch.other)
                    || self.visit(falsified, watch).unwrap_or_else(|conflict| {
                        outcome = Err(conflict);
                        true
                    })
            });
            self.watches[falsified.0 as usize] = watches;
            outcome?;
        }
        Ok(())
    }

    /// Looks at a clause whose watched literal turned false. Returns whether it goes on watching that literal.
    #[inline]
    fn visit(&mut self, falsified: Lit, watch: &mut Watch) -> Result<bool, Conflict> {
        if watch.clause == BINARY {
            if !self.is_open(watch.other) {
                return Err(vec![!falsified, !watch.other]);
            }
            self.imply(watch.other, !falsified);
            return Ok(true);
        }
        let span = self.span(watch.clause);
        if self.literals[span.start] == falsified {
            self.literals.swap(span.start, span.start + 1);
        }
        let first = self.literals[span.start];
        watch.other = first;
        if self.is_true(first) {
            return Ok(true);
        }
        if let Some(spare) = (span.start + 2..span.end).find(|place| !self.is_true(!self.literals[*place])) {
            self.literals.swap(span.start + 1, spare);
            self.watches[self.literals[span.start + 1].0 as usize].push(*watch);
            return Ok(false);
        }
        if !self.is_open(first) {
            return Err(self.literals[span].iter().map(|literal| !*literal).collect());
        }
        self.assign(first, Reason::Clause(watch.clause));
        Ok(true)
    }

    /// The true literals that implied `literal`, or `None` for a decision.
    fn causes(&self, literal: Lit) -> Option<impl Iterator<Item = Lit> + '_> {
        let (single, rest) = match self.propositions[literal.proposition()].reason {
            Reason::Decision => return None,
            Reason::Literal(cause) => (Some(cause), &[][..]),
            Reason::Clause(clause) => (None, &self.literals[self.span(clause)][1..]),
        };
        Some(single.into_iter().chain(rest.iter().map(|literal| !*literal)))
    }

    /// Learns the clause at the first unique implication point, jumps back, and assigns what it implies.
    /// Returns the length that the trail had after the jump.
    pub fn learn(&mut self, mut conflict: Conflict) -> usize {
        let level = conflict.iter().map(|literal| self.level_of(*literal)).max().unwrap_or(0);
        self.backtrack(level);
        if level == 0 {
            self.contradictory = true;
            return self.trail.len();
        }
        self.conflicts += 1;
        let mut learned = vec![Lit::TRUE];
        let (mut unresolved, mut place) = (0, self.trail.len());
        loop {
            for literal in conflict.drain(..) {
                let proposition = &mut self.propositions[literal.proposition()];
                if proposition.level == 0 || proposition.last_conflict == self.conflicts {
                    continue;
                }
                proposition.last_conflict = self.conflicts;
                if proposition.level as usize == level { unresolved += 1 } else { learned.push(!literal) }
            }
            place =
                (0..place).rfind(|place| self.is_in_conflict(self.trail[*place])).expect("one is unresolved");
            unresolved -= 1;
            if unresolved == 0 {
                break;
            }
            conflict.extend(self.causes(self.trail[place]).expect("the decision is resolved last"));
        }
        let follows = |cause: Lit| self.level_of(cause) == 0 || self.is_in_conflict(cause);
        learned.retain(|literal| {
            *literal != Lit::TRUE && !self.causes(!*literal).is_some_and(|mut causes| causes.all(follows))
        });
        learned.push(!self.trail[place]);
        learned.sort_unstable_by_key(|literal| std::cmp::Reverse(self.level_of(*literal)));
        let glue = learned.chunk_by(|a, b| self.level_of(*a) == self.level_of(*b)).count() as u32;
        self.backtrack(learned.get(1).map_or(0, |literal| self.level_of(*literal)));
        let kept = self.trail.len();
        let reason = if learned.len() == 1 { Reason::Decision } else { self.attach(&learned, glue) };
        self.assign(learned[0], reason);
        kept
    }

    fn is_in_conflict(&self, literal: Lit) -> bool {
        self.last_conflict(literal) == self.conflicts
    }

    /// At level 0, drops the worse half of the learned clauses if there are many. The allowance grows with the
    /// number of conflicts, so the search still ends.
    pub fn forget(&mut self) {
        if self.learned < 4000 + self.conflicts as usize / 10 {
            return;
        }
        let mut glues: Vec<u32> =
            self.clauses.iter().map(|clause| clause.glue).filter(|glue| *glue > 0).collect();
        let middle = glues.len() / 2;
        let median = *glues.select_nth_unstable(middle).1;
        self.watches.iter_mut().for_each(|watches| watches.retain(|watch| watch.clause == BINARY));
        let (literals, clauses) = (std::mem::take(&mut self.literals), std::mem::take(&mut self.clauses));
        let recent = clauses.len() - middle / 2;
        self.learned = 0;
        for (index, Clause { literals: span, glue }) in clauses.into_iter().enumerate() {
            if glue < median || index >= recent {
                self.attach(&literals[span.start as usize..span.end as usize], glue);
            }
        }
    }
}
