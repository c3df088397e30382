//! Running a program on numbers. A failure is reported only once a run has shown it, so this file uses nothing
//! of the symbolic execution but the scenario that it proposes.

use rustc_hash::FxHashMap;

use super::history::Scenario;
use super::program::{Assertion, Claim, Op, Passed, Pointer, Program};
use crate::budget::{Budget, Stop};
use crate::heap::{self, Entailment, Pure, State, SymbolicHeap};
use crate::presburger::{Int, Linear, Var};

/// A run's steps carry their states until these have had this many variables and runs of cells in all.
const MOST_SHOWN: usize = 50_000;

/// A run that ends in a fault.
pub struct Replay {
    /// The instruction at which it starts: the precondition, or the head of a loop.
    pub start: usize,
    pub initial: State,
    pub steps: Vec<Step>,
    pub last: State,
    pub fault: Fault,
}

pub struct Step {
    /// The [`Op::Mark`] that was passed.
    pub at: usize,
    pub effect: Effect,
    pub state: Option<State>,
}

pub enum Effect {
    None,
    Condition(bool),
    Assigned(Var, Int),
    Stored { address: Int, content: Int },
    Freed(Int),
}

pub enum Fault {
    Nil,
    Unallocated {
        address: Int,
        freed_at: Option<usize>,
    },
    Negative(Int),
    /// Why each disjunct of the assertion is false.
    Unmet(Claim, Vec<heap::Failure>),
}

struct Machine<'a> {
    /// Lends the evaluator its names.
    context: &'a Entailment,
    budget: &'a Budget,
    now: Scenario,
    allocations: usize,
    freed: FxHashMap<Int, usize>,
    effect: Effect,
}

/// Where a run goes from an instruction.
enum Next {
    Goto(usize),
    Fault(Fault),
    /// The run ends, or the scenario is not one that the language allows.
    Halt,
}

/// The run of the scenario, if it starts in a state that its assertion allows and fails at instruction `goal`.
pub fn replay(
    program: &Program,
    context: &Entailment,
    scenario: Scenario,
    goal: usize,
    budget: &Budget,
) -> Result<Option<Replay>, Stop> {
    let start = scenario.at;
    let freed = FxHashMap::default();
    let mut machine = Machine { context, budget, now: scenario, allocations: 0, freed, effect: Effect::None };
    let (Op::Require(assumed) | Op::Loop { invariant: assumed, .. }) = &program.code[start].op else {
        return Ok(None);
    };
    let is_natural = |var: &Var| !machine.now.store.get(*var).is_negative();
    if !program.variables.iter().all(is_natural) || machine.objections(assumed)?.is_some() {
        return Ok(None);
    }
    let (initial, mut steps, mut shown) = (machine.state(), Vec::new(), 0);
    let mut at = start + 1;
    while at <= goal {
        budget.tick()?;
        let op = &program.code[at].op;
        if let Op::Mark { step: Some(passed), .. } = op {
            let mut effect = std::mem::replace(&mut machine.effect, Effect::None);
            if let Passed::Condition(truth) = passed {
                effect = Effect::Condition(*truth);
            }
            let state = (shown < MOST_SHOWN).then(|| machine.state());
            shown += state.as_ref().map_or(0, |state| state.heap.len() + context.names.count() as usize);
            steps.push(Step { at, effect, state });
        }
        match machine.step(op, at, at == goal)? {
            Next::Goto(next) => at = next,
            Next::Fault(fault) if at == goal => {
                return Ok(Some(Replay { start, initial, steps, last: machine.state(), fault }));
            }
            Next::Fault(_) | Next::Halt => break,
        }
    }
    Ok(None)
}

impl Machine<'_> {
    fn state(&self) -> State {
        State { store: self.now.store.clone(), heap: self.now.memory.runs() }
    }

    fn value(&self, term: &Linear) -> Int {
        term.value(&self.now.store)
    }

    fn is_true(&self, condition: &Pure) -> Result<bool, Stop> {
        let formula = SymbolicHeap { pure: vec![condition.clone()], ..SymbolicHeap::default() };
        let state = State { store: self.now.store.clone(), heap: Vec::new() };
        heap::holds(self.context, &formula, &state, self.budget)
    }

    /// Why each disjunct is false, unless one is true.
    fn objections(&self, assertion: &Assertion) -> Result<Option<Vec<heap::Failure>>, Stop> {
        let state = self.state();
        assertion.iter().map(|disjunct| heap::failure(self.context, disjunct, &state, self.budget)).collect()
    }

    fn set(&mut self, var: Var, value: Int) {
        self.now.store.set(var, value.clone());
        self.effect = Effect::Assigned(var, value);
    }

    /// The address and its content.
    fn cell(&self, pointer: &Pointer) -> Result<(Int, Int), Fault> {
        let address = self.value(&pointer.address);
        match self.now.memory.get(&address) {
            Some(content) => Ok((address, content.clone())),
            None if self.value(&pointer.base).is_zero() => Err(Fault::Nil),
            None => Err(Fault::Unallocated { freed_at: self.freed.get(&address).copied(), address }),
        }
    }

    /// Only the assertion of the goal is evaluated: the checker has dealt with those before it.
    fn step(&mut self, op: &Op, at: usize, is_goal: bool) -> Result<Next, Stop> {
        match op {
            Op::Assign { target, value } => self.set(*target, self.value(value)),
            Op::Divide { quotient, remainder, dividend, divisor } => {
                let dividend = self.value(dividend);
                self.set(*quotient, dividend.div_floor(divisor));
                self.set(*remainder, dividend.modulo(divisor));
            }
            Op::Allocate { target, size } => {
                let Some(block) = self.now.blocks.get(self.allocations) else { return Ok(Next::Halt) };
                let mut address = Int::ZERO;
                if let Some((first, last)) = block.ends() {
                    let fits = first.is_positive() && last - first + Int::ONE == self.value(size);
                    if !fits || self.now.memory.meets(first, last) {
                        return Ok(Next::Halt);
                    }
                    address = first.clone();
                    self.now.memory.absorb(block);
                }
                self.allocations += 1;
                self.set(*target, address);
            }
            Op::Load { from: pointer, .. } | Op::Store { to: pointer, .. } | Op::Free(pointer) => {
                match self.cell(pointer) {
                    Ok((address, content)) => self.access(op, at, address, content),
                    Err(fault) => return Ok(Next::Fault(fault)),
                }
            }
            Op::Natural(term) if self.value(term).is_negative() => {
                return Ok(Next::Fault(Fault::Negative(self.value(term))));
            }
            Op::Branch { condition, target } if self.is_true(condition)? => return Ok(Next::Goto(*target)),
            Op::Check(claim, assertion) if is_goal => {
                let objections = self.objections(assertion)?;
                return Ok(objections.map_or(Next::Halt, |why| Next::Fault(Fault::Unmet(*claim, why))));
            }
            Op::Require(_) | Op::Loop { .. } | Op::Check(Claim::Kept, _) => return Ok(Next::Halt),
            Op::Natural(_) | Op::Branch { .. } | Op::Check(..) | Op::Mark { .. } => {}
        }
        Ok(Next::Goto(at + 1))
    }

    fn access(&mut self, op: &Op, at: usize, address: Int, content: Int) {
        match op {
            Op::Load { target, .. } => self.now.store.set(*target, content),
            Op::Store { value, .. } => {
                let content = self.value(value);
                self.now.memory.fill(&address, &address, content.clone());
                self.effect = Effect::Stored { address, content };
            }
            _ => {
                self.now.memory.release(&address, &address);
                self.freed.insert(address.clone(), at);
                self.effect = Effect::Freed(address);
            }
        }
    }
}
