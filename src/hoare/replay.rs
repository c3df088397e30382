//! Running a program on numbers. A failure is reported only once a run has shown it, so this file uses nothing
//! of the symbolic execution but the scenario that it proposes.

use super::history::Scenario;
use super::judge::{Judge, Judgement, Objection};
use super::trace::{Place, Trace};
use crate::budget::{Budget, Stop};
use crate::heap::program::{Bodies, Claim, Op, Passed, Pointer, Program, Request};
use crate::heap::{Pure, State};
use crate::kernel::induction::Model;
use crate::presburger::{Assignment, Int, Linear, Var};

/// A run's steps carry their states until these have had this many variables and runs of cells in all.
const MOST_SHOWN: usize = 50_000;

/// A run that ends in a fault of the program's own code. A call is one step.
pub struct Replay {
    /// The instruction at which it starts: the precondition, the head of a loop, or a call that has just returned.
    pub start: usize,
    /// What it says of sequences and assertion variables holds throughout.
    pub initial: Model,
    pub steps: Vec<Step>,
    pub last: State,
    pub fault: Fault,
    pub trace: Trace,
}

pub struct Step {
    /// The [`Op::Mark`] that was passed.
    pub at: usize,
    pub effect: Effect,
    pub state: Option<State>,
}

#[derive(Default)]
pub enum Effect {
    #[default]
    None,
    Held,
    Returned,
    Condition(bool),
    Assigned(Var, Int),
    Stored {
        address: Int,
        content: Int,
    },
    Freed {
        first: Int,
        last: Int,
    },
}

pub enum Fault {
    Nil,
    Unallocated {
        address: Int,
        freed_at: Option<usize>,
    },
    /// A value that is below what it has to be.
    Negative(Int),
    Unmet(Claim, Vec<Objection>),
    /// What a call requires is false, with these arguments.
    Precondition(Vec<Int>, Vec<Objection>),
}

/// A call that has not returned.
struct Caller<'a> {
    program: &'a Program,
    at: usize,
    store: Assignment,
    /// Its number in the trace.
    call: usize,
}

struct Machine<'a, 'b> {
    judge: Judge<'b>,
    bodies: Bodies<'a>,
    /// The code that is running, whose variables the store has.
    program: &'a Program,
    callers: Vec<Caller<'a>>,
    now: Scenario,
    allocations: usize,
    /// The first and last addresses that were freed, each with the instruction of the program's own code that did so.
    freed: Vec<(Int, Int, usize)>,
    effect: Effect,
    trace: Trace,
}

/// Where a run goes from an instruction.
enum Next {
    Goto(usize),
    Fault(Fault),
    /// The run ends, or the scenario is not one that the language allows.
    Halt,
}

/// The run of the scenario, if it starts in a state that its assertion allows and fails at instruction `goal`.
pub fn replay<'a>(
    program: &'a Program,
    bodies: Bodies<'a>,
    mut now: Scenario,
    goal: usize,
    budget: &Budget,
) -> Result<Option<Replay>, Stop> {
    let (start, has_turns, mut store) = (now.at, now.turns > 0, Assignment::default());
    for var in program.variables.iter().chain(&program.temporaries) {
        store.set(*var, now.model.state.store.get(*var).clone());
    }
    now.model.state.store = store;
    let (judge, (callers, allocations, freed, effect, trace)) =
        (Judge { program, budget }, Default::default());
    let mut machine = Machine { judge, bodies, program, callers, now, allocations, freed, effect, trace };
    if !machine.may_start(start)? {
        return Ok(None);
    }
    let (initial, mut steps, mut shown) = (machine.model(), Vec::new(), 0);
    let mut at = start + 1;
    loop {
        budget.tick()?;
        let (op, is_own) = (&machine.program.code[at].op, machine.callers.is_empty());
        if let (Op::Mark { step: Some(passed), .. }, true) = (op, is_own) {
            let mut effect = std::mem::take(&mut machine.effect);
            if let Passed::Condition(truth) = passed {
                effect = Effect::Condition(*truth);
            }
            let state = (shown < MOST_SHOWN).then(|| machine.state());
            shown += state.as_ref().map_or(0, |state| state.heap.len() + program.names.count() as usize);
            steps.push(Step { at, effect, state });
        }
        match machine.step(op, at, is_own && (at == goal || has_turns))? {
            Next::Goto(next) => at = next,
            Next::Fault(fault) if is_own && at == goal => {
                return Ok(Some(Replay {
                    start,
                    initial,
                    steps,
                    last: machine.state(),
                    fault,
                    trace: machine.trace,
                }));
            }
            Next::Fault(_) | Next::Halt => return Ok(None),
        }
    }
}

impl<'a> Machine<'a, '_> {
    fn state(&self) -> State {
        State { store: self.now.model.state.store.clone(), heap: self.now.memory.runs() }
    }

    fn model(&self) -> Model {
        let Model { sequences, assertions, .. } = &self.now.model;
        Model { state: self.state(), sequences: sequences.clone(), assertions: assertions.clone() }
    }

    fn value(&self, term: &Linear) -> Int {
        term.value(&self.now.model.state.store)
    }

    fn values(&self, terms: &[Linear]) -> Vec<Int> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn may_start(&mut self, at: usize) -> Result<bool, Stop> {
        let judgement = match &self.program.code[at].op {
            Op::Require(assumed) | Op::Loop { invariant: assumed, .. } => {
                self.judge.assertion(assumed, &self.model())?
            }
            Op::Call { procedure, arguments, target } => {
                let (contract, result) =
                    (&self.program.contracts[procedure], target.map(|var| self.value(&var.into())));
                self.effect = Effect::Returned;
                self.judge.contract(
                    (contract, &contract.ensures),
                    (self.values(arguments), result),
                    &self.model(),
                )?
            }
            _ => Judgement::Unsure,
        };
        let is_natural = |var: &Var| !self.value(&(*var).into()).is_negative();
        Ok(matches!(judgement, Judgement::Holds) && self.program.variables.iter().all(is_natural))
    }

    fn is_true(&self, condition: &Pure) -> bool {
        match condition {
            Pure::Bool(truth) => *truth,
            Pure::Compare(left, relation, right) => relation.admits(self.value(left).cmp(&self.value(right))),
            Pure::Not(body) => !self.is_true(body),
            Pure::And(parts) => parts.iter().all(|part| self.is_true(part)),
            Pure::Or(parts) => parts.iter().any(|part| self.is_true(part)),
            _ => unreachable!("a condition has only comparisons and connectives"),
        }
    }

    fn set(&mut self, var: Var, value: Int) {
        self.now.model.state.store.set(var, value.clone());
        self.effect = Effect::Assigned(var, value);
    }

    fn flow(&mut self, from: Option<Place>, to: Var) {
        let to = self.trace.target(to, self.program.is_temporary(to));
        self.trace.link(from, to);
    }

    /// The first and the last of `count` addresses, if all are allocated.
    fn cells(&self, pointer: &Pointer, count: Int) -> Result<(Int, Int), Fault> {
        let first = self.value(&pointer.address);
        let last = &first + &count - Int::ONE;
        match self.now.memory.first_missing(&first, &last) {
            None => Ok((first, last)),
            Some(_) if self.value(&pointer.base).is_zero() => Err(Fault::Nil),
            Some(address) => {
                let freed = self.freed.iter().rfind(|(first, last, _)| *first <= address && address <= *last);
                Err(Fault::Unallocated { freed_at: freed.map(|(.., at)| *at), address })
            }
        }
    }

    /// An assertion is evaluated only if `is_judged`: on a run that follows the proof, those before the goal are proved.
    fn step(&mut self, op: &'a Op, at: usize, is_judged: bool) -> Result<Next, Stop> {
        match op {
            Op::Assign { target, value } => {
                self.flow(self.trace.source(value), *target);
                self.set(*target, self.value(value));
            }
            Op::Divide { quotient, remainder, dividend, divisor } => {
                let dividend = self.value(dividend);
                self.set(*quotient, dividend.div_floor(divisor));
                self.set(*remainder, dividend.modulo(divisor));
            }
            Op::Allocate { target, request } => match self.allocate(request) {
                Some(address) => {
                    self.flow(None, *target);
                    self.trace.point(self.trace.source(&(*target).into()));
                    self.set(*target, address);
                }
                None => return Ok(Next::Halt),
            },
            Op::Load { from: pointer, .. }
            | Op::Store { to: pointer, .. }
            | Op::Free { first: pointer, .. } => {
                let count = if let Op::Free { count, .. } = op { self.value(count) } else { Int::ONE };
                self.trace.point(self.trace.source(&pointer.base));
                match self.cells(pointer, count) {
                    Ok((first, last)) => self.access(op, at, first, last),
                    Err(fault) => return Ok(Next::Fault(fault)),
                }
            }
            Op::AtLeast(term, least) if self.value(term) < *least => {
                return Ok(Next::Fault(Fault::Negative(self.value(term))));
            }
            Op::Branch { condition, target } if self.is_true(condition) => return Ok(Next::Goto(*target)),
            Op::Check(claim, assertion) => {
                if is_judged && let Judgement::Fails(why) = self.judge.assertion(assertion, &self.model())? {
                    return Ok(Next::Fault(Fault::Unmet(*claim, why)));
                }
                match claim {
                    Claim::Postcondition => return Ok(self.leave().map_or(Next::Halt, Next::Goto)),
                    Claim::Assertion => self.effect = Effect::Held,
                    Claim::Entry | Claim::Kept => {}
                }
            }
            Op::Call { procedure, arguments, .. } => {
                let values = self.values(arguments);
                if is_judged {
                    let (contract, given) = (&self.program.contracts[procedure], (values.clone(), None));
                    if let Judgement::Fails(why) =
                        self.judge.contract((contract, &contract.requires), given, &self.model())?
                    {
                        return Ok(Next::Fault(Fault::Precondition(values, why)));
                    }
                }
                return Ok(self.enter(at, *procedure, arguments).map_or(Next::Halt, Next::Goto));
            }
            Op::Repeat { head } => return Ok(self.turn().map_or(Next::Halt, |()| Next::Goto(*head))),
            Op::Require(_) => return Ok(Next::Halt),
            Op::AtLeast(..) | Op::Branch { .. } | Op::Loop { .. } | Op::Mark { .. } => {}
        }
        Ok(Next::Goto(at + 1))
    }

    fn turn(&mut self) -> Option<()> {
        self.now.turns = self.now.turns.checked_sub(1)?;
        Some(())
    }

    /// The local variables of a procedure start as 0.
    fn enter(&mut self, at: usize, procedure: usize, arguments: &[Linear]) -> Option<usize> {
        self.turn()?;
        let body = (self.bodies)(procedure)?;
        let parameters =
            Some(&body.signature.as_ref()?.parameters).filter(|it| it.len() == arguments.len())?;
        let given: Vec<_> =
            arguments.iter().map(|term| (self.value(term), self.trace.source(term))).collect();
        let store = std::mem::take(&mut self.now.model.state.store);
        let call = std::mem::replace(&mut self.trace.call, self.now.turns + 1);
        self.callers.push(Caller { program: std::mem::replace(&mut self.program, body), at, store, call });
        for (var, (value, source)) in parameters.iter().zip(given) {
            self.flow(source, *var);
            self.set(*var, value);
        }
        Some(1)
    }

    fn leave(&mut self) -> Option<usize> {
        let Caller { program, at, store, call } = self.callers.pop()?;
        let result = self.program.signature.as_ref()?.result.map(Linear::from);
        let result = result.map(|result| (self.value(&result), self.trace.source(&result)));
        (self.program, self.now.model.state.store, self.trace.call) = (program, store, call);
        if let Op::Call { target: Some(target), .. } = program.code[at].op {
            let (value, source) = result?;
            self.flow(source, target);
            self.set(target, value);
        }
        self.effect = Effect::Returned;
        Some(at + 1)
    }

    /// The address of the scenario's next block, if the request may get that.
    fn allocate(&mut self, request: &Request) -> Option<Int> {
        let block = self.now.blocks.get(self.allocations)?;
        self.allocations += 1;
        let Some((first, last)) = block.ends() else {
            return matches!(request, Request::Malloc(_)).then_some(Int::ZERO);
        };
        let fits = first.is_positive() && last - first + Int::ONE == self.value(&request.size());
        if !fits || self.now.memory.meets(first, last) {
            return None;
        }
        let first = first.clone();
        self.trace.blocks.push((first.clone(), last.clone()));
        self.now.memory.absorb(block);
        let values = if let Request::Cons(values) = request { &values[..] } else { &[] };
        (0i64..).zip(values).for_each(|(offset, value)| drop(self.store(&first + Int::from(offset), value)));
        Some(first)
    }

    fn store(&mut self, address: Int, value: &Linear) -> Effect {
        let content = self.value(value);
        self.now.memory.fill(&address, &address, content.clone());
        self.trace.link(self.trace.source(value), Some(Place::Cell(address.clone())));
        Effect::Stored { address, content }
    }

    fn access(&mut self, op: &Op, at: usize, first: Int, last: Int) {
        match op {
            Op::Load { target, .. } => {
                let content = self.now.memory.get(&first).cloned().unwrap_or_default();
                self.now.model.state.store.set(*target, content);
                self.flow(Some(Place::Cell(first)), *target);
            }
            Op::Store { value, .. } => self.effect = self.store(first, value),
            _ if first > last => {}
            _ => {
                self.now.memory.release(&first, &last);
                self.freed.push((
                    first.clone(),
                    last.clone(),
                    self.callers.first().map_or(at, |caller| caller.at),
                ));
                self.effect = Effect::Freed { first, last };
            }
        }
    }
}
