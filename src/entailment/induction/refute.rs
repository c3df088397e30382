//! The search for countermodels, which also tries out the prover's conjectures.
//!
//! For each complete unfolding of the left it takes a model and evaluates the right. If that holds, its derivation is
//! redone with terms in place of numbers, which gives a condition under which it holds, and the next model has to
//! break that condition.

use rustc_hash::FxHashMap;

use super::unfoldings::{Unfolding, Unfoldings};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::Argument;
use crate::heap::{Logic, Lowered, Pure, Run, Term};
use crate::kernel::induction::{
    Choice, Derivation, Evaluator, Fact, Heap, Kind, Model, Part, Sizes, Statement, Summary, Syntax, System,
    Theory, Truth,
};
use crate::presburger::{Assignment, Int, Var};

/// With more cells than this, two are only told to differ once a model has put them together.
const FEW_CELLS: usize = 32;

/// How far to look.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub unfoldings: usize,
    /// The steps that making them may take.
    pub steps: usize,
    /// The models of each.
    pub models: usize,
    /// The work after which a trial ends with what it has seen.
    pub work: u64,
}

/// Numbers for the free variables of a statement, and cells.
pub struct Counterexample {
    pub values: Vec<(Var, Argument)>,
    pub cells: Vec<(Int, Vec<Int>)>,
}

impl Counterexample {
    pub fn model(self) -> Model {
        let Counterexample { values, cells } = self;
        let mut model = Model::default();
        for (var, value) in values {
            match value {
                Argument::Number(term) => model.state.store.set(var, term.constant().clone()),
                Argument::Sequence(_) => drop(
                    model.sequences.insert(var, value.terms().map(|term| term.constant().clone()).collect()),
                ),
            }
        }
        model.state.heap = cells
            .into_iter()
            .map(|(address, value)| Run { from: address.clone(), to: address, value })
            .collect();
        model
    }
}

pub enum Trial {
    Refuted(Counterexample),
    /// The right holds in every state that was tried, and there was one.
    Passed,
    /// There is no other state to try.
    Exhausted,
    /// No state was found, or the evaluator could not tell.
    Untried,
}

#[derive(Clone, Copy)]
pub struct Refuter<'a> {
    /// It has a definition for each assertion variable.
    pub system: &'a System,
    pub sizes: &'a Sizes,
    /// All that is known of a frame.
    pub summaries: &'a [Summary],
    pub budget: &'a Budget,
}

/// A model of an unfolding, with its cells in order of address.
pub struct Sample {
    store: Assignment,
    cells: Vec<(Int, Vec<Int>)>,
    /// The place in the unfolding of the cell at each address.
    places: FxHashMap<Int, usize>,
}

impl Sample {
    /// `vars` are what the unfolding has tracked.
    pub fn counterexample(self, vars: &[Var], unfolding: &Unfolding) -> Counterexample {
        let values = unfolding.tracked.bound(&self.values(unfolding.tracked.variables()));
        Counterexample { values: vars.iter().copied().zip(values).collect(), cells: self.cells }
    }

    fn values(&self, vars: impl IntoIterator<Item = Var>) -> Vec<(Var, Argument)> {
        vars.into_iter().map(|var| (var, Argument::Number(self.store.get(var).clone().into()))).collect()
    }
}

impl Refuter<'_> {
    pub fn trial(&self, statement: &Statement, effort: Effort) -> Result<Trial, Stop> {
        let (budget, mut tried) = (&self.budget.for_work(effort.work), false);
        Refuter { budget, ..*self }.try_states(statement, effort, &mut tried).or_else(|_| {
            self.budget.check()?;
            Ok(if tried { Trial::Passed } else { Trial::Untried })
        })
    }

    fn try_states(&self, statement: &Statement, effort: Effort, tried: &mut bool) -> Result<Trial, Stop> {
        let free = statement.free_variables();
        let tracked = free.iter().map(|var| Argument::of(*var, &statement.names)).collect();
        let definitions = (self.system, self.sizes);
        let mut unfoldings =
            Unfoldings::new(definitions, &statement.names, &statement.left, tracked, effort.steps);
        let mut is_thorough = true;
        for _ in 0..effort.unfoldings {
            let Some(mut unfolding) = unfoldings.next(self.budget)? else { break };
            let binding: Vec<(Var, Argument)> = free.iter().copied().zip(unfolding.tracked.clone()).collect();
            let (right, frame) = (statement.right.bound(&binding), statement.frame.bound(&binding));
            let mut excluded = Vec::new();
            while let Some(sample) = self.sample(&unfolding, &frame, &excluded)? {
                let mut truths =
                    right.iter().map(|right| Ok((right, self.truth(&unfolding, &sample, right, effort)?)));
                match truths.find(|truth| !matches!(truth, Ok((_, Truth::False)))).transpose()? {
                    None => return Ok(Trial::Refuted(sample.counterexample(&free, &unfolding))),
                    Some((right, Truth::True(derivation))) if excluded.len() < effort.models => {
                        let holds =
                            self.condition(&mut unfolding, &sample, right, &derivation, &mut Vec::new())?;
                        *tried = true;
                        if holds.facts.is_empty() {
                            break;
                        }
                        excluded.push(
                            Pure::all(holds.facts.iter().map(Fact::sufficient)).closed_over(&holds.exists),
                        );
                    }
                    Some(_) => {
                        is_thorough = false;
                        break;
                    }
                }
            }
        }
        Ok(match (is_thorough && unfoldings.is_exhausted(), *tried) {
            (true, _) => Trial::Exhausted,
            (_, true) => Trial::Passed,
            _ => Trial::Untried,
        })
    }

    /// A model beside the frame, in which none of the `excluded` holds. Its variables differ as far as they easily can.
    pub fn sample(
        &self,
        unfolding: &Unfolding,
        frame: &[Part],
        excluded: &[Pure],
    ) -> Result<Option<Sample>, Stop> {
        let Heap { facts, parts, .. } = &unfolding.heap;
        let theory = Theory { system: self.system, summaries: self.summaries };
        let (hint, mut watched) = (spread(unfolding, frame), vec![parts.len() <= FEW_CELLS; parts.len()]);
        let naturals =
            parts.iter().flat_map(Part::naturals).chain(unfolding.tracked.iter().flat_map(Fact::naturals));
        let facts: Vec<Fact> = facts.iter().cloned().chain(naturals).collect();
        loop {
            let logic = &mut Lowered::new(unfolding.names.count(), self.budget);
            let apart = parts.iter().zip(&watched).filter(|(_, watched)| **watched).map(|(part, _)| part);
            let formulas =
                [theory.known(&facts, apart.chain(frame), logic)?, !logic.any(excluded, Lowered::pure)?];
            let formula = logic.and(formulas);
            let Some(store) = logic.satisfy(formula, &hint)? else { return Ok(None) };
            let (mut cells, mut places, mut is_state) = (Vec::new(), FxHashMap::default(), true);
            for (place, part) in parts.iter().enumerate() {
                let mut numbers = part.arguments.iter().map(|argument| argument.magnitude().value(&store));
                let address = numbers.next().unwrap_or_default();
                if let Some(other) =
                    places.insert(address.clone(), place).or((!address.is_positive()).then_some(place))
                {
                    (watched[place], watched[other], is_state) = (true, true, false);
                }
                cells.push((address, numbers.collect()));
            }
            if is_state {
                cells.sort_unstable();
                return Ok(Some(Sample { store, cells, places }));
            }
        }
    }

    pub fn truth(
        &self,
        unfolding: &Unfolding,
        sample: &Sample,
        right: &Heap,
        effort: Effort,
    ) -> Result<Truth, Stop> {
        let (Refuter { system, sizes, budget, .. }, binders) = (*self, right.binders());
        let values = sample.values(right.variables().into_iter().filter(|var| !binders.contains(var)));
        let steps = effort.steps.saturating_mul(10);
        Evaluator { system, sizes, cells: &sample.cells, steps, budget }.truth(
            right,
            &unfolding.names,
            &values,
        )
    }

    /// The facts under which a derivation of `right` holds on the unfolding's cells. `tracked` gets the witnesses.
    pub fn condition(
        &self,
        unfolding: &mut Unfolding,
        sample: &Sample,
        right: &Heap,
        derivation: &Derivation,
        tracked: &mut Vec<Argument>,
    ) -> Result<Heap, Stop> {
        let mut all = right.clone();
        for (part, choice) in &derivation.0 {
            self.budget.tick()?;
            let part = &all.parts[*part];
            match choice {
                Choice::Case { case, .. } => {
                    all.join(self.system.unfold(part, *case, &mut unfolding.names).unwrap_or_default())
                }
                Choice::Cell(address) => {
                    all.facts.extend(part.equations(&unfolding.heap.parts[sample.places[address]]))
                }
            }
        }
        all.parts.clear();
        let mut is_bound = vec![false; unfolding.names.count() as usize];
        all.exists.iter().for_each(|var| is_bound[var.index()] = true);
        all.solve(
            &unfolding.names,
            &|var| is_bound[var.index()],
            &mut |binding| tracked.try_bind(binding),
            self.budget,
        )?;
        Ok(all)
    }
}

/// Small values that lay the cells out one after another, and give every other variable a number of its own.
fn spread(unfolding: &Unfolding, frame: &[Part]) -> Assignment {
    let cells = || unfolding.heap.parts.iter().chain(frame).filter(|part| part.kind == Kind::Cell);
    let mut extents: FxHashMap<Var, i64> = FxHashMap::default();
    let base = |address: &Term| address.vars().next();
    for (address, _) in cells().filter_map(Part::ends) {
        if let Some((var, offset)) =
            base(address).zip(address.constant().to_i64().filter(|offset| *offset < 1 << 16))
        {
            let extent = extents.entry(var).or_insert(0);
            *extent = offset.max(*extent);
        }
    }
    let (mut hint, mut next) = (Assignment::default(), 1);
    let mut place = |var: Var| {
        if hint.get(var).is_zero() {
            hint.set(var, next.into());
            next += 1 + extents.get(&var).unwrap_or(&0);
        }
    };
    cells().filter_map(|cell| base(cell.ends()?.0)).for_each(&mut place);
    unfolding.heap.visit(&mut place);
    unfolding.tracked.visit(&mut place);
    hint
}
