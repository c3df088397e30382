//! The semantics of predicates: whether a symbolic heap holds in a concrete state.
//!
//! A least fixed point holds just where some finite unfolding does, so the evaluator searches for one that takes each
//! cell of the state once. An unfolding that needs more cells than are left is given up, which ends the search for all
//! definitions whose recursion takes a cell. For the others, chains of unfoldings that take none are cut off, and if
//! one was, the answer is never "false".

use rustc_hash::FxHashSet;

use super::formula::{Binding, Fact, Heap, Kind, Part, Syntax};
use super::rules::sequence_cases;
use super::system::{Sizes, System};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::Argument;
use crate::heap::{Logic, Lowered, Names, Pure, Term};
use crate::presburger::{Assignment, Int};

/// The lengths at which chains that take no cell are cut off, in one search after another.
const PATIENCE: [usize; 5] = [4, 16, 64, 512, 4096];

/// How a part came to hold.
#[derive(Clone, Debug)]
pub enum Choice {
    /// By this case, which has so many parts.
    Case { case: usize, parts: usize },
    /// It has the cell at this address.
    Cell(Int),
}

/// The choices in order, each for a part by its number. The formula's own parts are numbered first, and then those of
/// each case as it is chosen.
#[derive(Clone, Debug, Default)]
pub struct Derivation(pub Vec<(usize, Choice)>);

impl Derivation {
    /// The addresses that belong to each of the `parts` of the formula.
    pub fn cells(&self, parts: usize) -> Vec<Vec<Int>> {
        let (mut roots, mut cells): (Vec<usize>, _) = ((0..parts).collect(), vec![Vec::new(); parts]);
        for (part, choice) in &self.0 {
            match choice {
                Choice::Case { parts, .. } => roots.extend(vec![roots[*part]; *parts]),
                Choice::Cell(address) => cells[roots[*part]].push(address.clone()),
            }
        }
        cells
    }
}

#[derive(Clone, Debug)]
pub enum Truth {
    True(Derivation),
    False,
    /// The search was cut off.
    Unsure,
}

/// A concrete heap, and the definitions to evaluate in it.
pub struct Evaluator<'a> {
    pub system: &'a System,
    pub sizes: &'a Sizes,
    /// Addresses in increasing order, with what they hold.
    pub cells: &'a [(Int, Vec<Int>)],
    /// The most steps that one evaluation may take.
    pub steps: usize,
    pub budget: &'a Budget,
}

/// An unfolding that is under way. All of its variables are existential.
#[derive(Clone)]
struct Attempt {
    heap: Heap,
    /// For each part its number, and the length of the chain of cases without a cell that it comes from.
    origins: Vec<(usize, usize)>,
    numbered: usize,
    is_free: Vec<bool>,
    /// The place of its last choice in the trail.
    last: Option<usize>,
    /// How often a sequence has been split.
    splits: usize,
}

struct Search<'a> {
    evaluator: &'a Evaluator<'a>,
    names: Names,
    patience: usize,
    pending: Vec<Attempt>,
    /// Each choice, after the place of the one before it.
    trail: Vec<(Option<usize>, (usize, Choice))>,
    seen: FxHashSet<(Heap, Vec<bool>)>,
    was_cut: bool,
}

impl Evaluator<'_> {
    /// Whether `heap` holds for some values of the variables that `values` leaves.
    pub fn truth(&self, heap: &Heap, names: &Names, values: &Binding) -> Result<Truth, Stop> {
        let start = Attempt {
            heap: Heap { exists: Vec::new(), ..heap.clone() }.bound(values),
            origins: (0..heap.parts.len()).map(|part| (part, 0)).collect(),
            numbered: heap.parts.len(),
            is_free: vec![true; self.cells.len()],
            last: None,
            splits: 0,
        };
        let mut steps = 0..self.steps;
        for patience in PATIENCE {
            let (names, pending, seen) = (names.clone(), vec![start.clone()], FxHashSet::default());
            let mut search =
                Search { evaluator: self, names, patience, pending, trail: Vec::new(), seen, was_cut: false };
            while let Some(attempt) = search.pending.pop() {
                if steps.next().is_none() {
                    return Ok(Truth::Unsure);
                }
                if let Some(derivation) = search.step(attempt)? {
                    return Ok(Truth::True(derivation));
                }
            }
            if !search.was_cut {
                return Ok(Truth::False);
            }
        }
        Ok(Truth::Unsure)
    }
}

impl Search<'_> {
    fn step(&mut self, mut attempt: Attempt) -> Result<Option<Derivation>, Stop> {
        let Evaluator { sizes, budget, .. } = self.evaluator;
        budget.tick()?;
        attempt.heap.solve(&self.names, &|_| true, &mut |_| Ok(()), budget)?;
        let left = attempt.is_free.iter().filter(|is_free| **is_free).count();
        if attempt.heap.is_false() || sizes.of_all(&attempt.heap.parts).is_none_or(|least| least > left) {
            return Ok(None);
        }
        // The order is a matter of speed only: cells first, and of each kind the part of which most is known.
        let rank = |part: &Part| {
            let known = |argument: &&Argument| !argument.mentions(|_| true);
            let is_cell = part.kind == Kind::Cell;
            (
                is_cell,
                part.arguments.first().filter(known).is_some(),
                part.arguments.iter().filter(known).count(),
            )
        };
        let parts = attempt.heap.parts.iter().enumerate().rev().filter(|(_, part)| part.kind != Kind::Any);
        match parts.max_by_key(|(_, part)| rank(part)) {
            Some((place, Part { kind: Kind::Cell, .. })) => self.take(attempt, place),
            Some((place, _)) => self.unfold(attempt, place)?,
            None if left > 0 && attempt.heap.parts.is_empty() => {}
            None => return self.finish(attempt),
        }
        Ok(None)
    }

    fn record(&mut self, attempt: &mut Attempt, part: usize, choice: Choice) {
        self.trail.push((attempt.last, (part, choice)));
        attempt.last = Some(self.trail.len() - 1);
    }

    /// Tries each cell of the state for a cell of the formula.
    fn take(&mut self, mut attempt: Attempt, place: usize) {
        let (cells, part) = (self.evaluator.cells, attempt.heap.parts.remove(place));
        let (number, _) = attempt.origins.remove(place);
        let known: Vec<Option<&Int>> = part.arguments.iter().map(|a| a.as_number()?.as_constant()).collect();
        let first = known[0].map_or(0, |wanted| cells.partition_point(|(address, _)| address < wanted));
        let candidates =
            cells.iter().enumerate().skip(first).take(if known[0].is_some() { 1 } else { cells.len() });
        for (index, (address, value)) in candidates.filter(|(index, _)| attempt.is_free[*index]) {
            let numbers = || [address].into_iter().chain(value);
            if known.iter().zip(numbers()).all(|(known, number)| known.is_none_or(|known| known == number)) {
                let mut next = attempt.clone();
                let cell = Part::of_numbers(Kind::Cell, numbers().cloned().map(Term::from));
                next.heap.facts.extend(part.equations(&cell));
                next.is_free[index] = false;
                self.record(&mut next, number, Choice::Cell(address.clone()));
                self.pending.push(next);
            }
        }
    }

    fn unfold(&mut self, mut attempt: Attempt, place: usize) -> Result<(), Stop> {
        let (number, idle) = attempt.origins.remove(place);
        if idle > 1
            && !(self.seen.insert((attempt.heap.clone(), attempt.is_free.clone()))
                && self.is_possible(&attempt, Fact::necessary)?)
        {
            return Ok(());
        }
        let (system, part) = (self.evaluator.system, attempt.heap.parts.remove(place));
        let cases = system.cases(part.kind).filter(|_| idle < self.patience);
        self.was_cut |= cases.is_none();
        for case in (0..cases.map_or(0, <[Heap]>::len)).rev() {
            self.evaluator.budget.tick()?;
            let unfolded = system.unfold(&part, case, &mut self.names).expect("the case exists");
            let (mut next, parts) = (attempt.clone(), unfolded.parts.len());
            let idle = if unfolded.parts.iter().any(|part| part.kind == Kind::Cell) { 0 } else { idle + 1 };
            next.origins.extend((next.numbered..).take(parts).map(|number| (number, idle)));
            next.numbered += parts;
            next.heap.join(Heap { exists: Vec::new(), ..unfolded });
            self.record(&mut next, number, Choice::Case { case, parts });
            self.pending.push(next);
        }
        Ok(())
    }

    /// Settles the facts, once every cell is taken or left to `true`.
    fn finish(&mut self, mut attempt: Attempt) -> Result<Option<Derivation>, Stop> {
        if self.is_possible(&attempt, Fact::sufficient)? {
            let chain = std::iter::successors(attempt.last, |place| self.trail[*place].0);
            let mut choices: Vec<_> = chain.map(|place| self.trail[place].1.clone()).collect();
            choices.reverse();
            let spare = self.evaluator.cells.iter().zip(&attempt.is_free).filter(|(_, is_free)| **is_free);
            choices
                .extend(spare.map(|((address, _), _)| (attempt.origins[0].0, Choice::Cell(address.clone()))));
            return Ok(Some(Derivation(choices)));
        }
        let sides = attempt.heap.facts.iter().flat_map(|fact| match fact {
            Fact::Sequence(fact) => [&fact.left.0[..], &fact.right.0].concat(),
            Fact::Number(_) => Vec::new(),
        });
        if let Some(var) = sides.filter_map(|piece| piece.var()).min()
            && self.is_possible(&attempt, Fact::necessary)?
        {
            attempt.splits += 1;
            self.was_cut |= attempt.splits > self.patience;
            for value in sequence_cases(var, false, &mut self.names).into_iter().rev() {
                let heap = attempt.heap.bound(&[(var, value)]);
                self.pending
                    .extend((attempt.splits <= self.patience).then(|| Attempt { heap, ..attempt.clone() }));
            }
        }
        Ok(None)
    }

    fn is_possible(&self, attempt: &Attempt, arithmetic: fn(&Fact) -> Pure) -> Result<bool, Stop> {
        if attempt.heap.facts.is_empty() {
            return Ok(true);
        }
        let logic = &mut Lowered::new(self.names.count(), self.evaluator.budget);
        let facts = logic.all(&attempt.heap.facts, |logic, fact| logic.pure(&arithmetic(fact)))?;
        Ok(logic.satisfy(facts, &Assignment::default())?.is_some())
    }
}
