//! Random triples that are true or nearly so, since those are the ones that a wrong rule would get wrong.
//!
//! A statement is mostly kept only if a few sample runs survive it, and an assertion is written to fit those runs.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::interpreter::{State, Stop};
use crate::language::Expr::{Name, Number};
use crate::language::{Assertion, Atom, Block, Disjunct, Expr, Statement, Test, Triple, WITNESS};

const POINTERS: [char; 2] = ['p', 'q'];
const NUMBERS: [char; 3] = ['i', 'n', 'x'];
const RELATIONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];

pub struct Generator(pub Rng);

fn anything() -> Assertion {
    Assertion(vec![Disjunct::default()])
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.0.u32(..times) == 0
    }

    fn small(&mut self) -> Expr {
        match self.0.u32(..5) {
            0 | 1 => Number(self.0.i64(0..3)),
            2 | 3 => Name(self.pick(&NUMBERS)),
            _ => Name(self.pick(&NUMBERS)).plus(self.0.i64(-1..2)),
        }
    }

    fn term(&mut self) -> Expr {
        match self.0.u32(..6) {
            0 => Name(self.pick(&POINTERS)).plus(self.0.i64(0..2)),
            _ => self.small(),
        }
    }

    fn cell(&mut self) -> Expr {
        let pointer = self.pick(&POINTERS);
        match self.0.u32(..8) {
            0 | 1 => Expr::Read(Box::new(Name(pointer))),
            2 => Expr::Read(Box::new(self.expression())),
            _ => Expr::Index(pointer, Box::new(self.small())),
        }
    }

    fn expression(&mut self) -> Expr {
        match self.0.u32(..12) {
            0..=2 => self.cell(),
            3 | 4 => self.expression().with(self.pick(&['+', '+', '-']), self.small()),
            5 => self.expression().with(self.pick(&['*', '/', '%']), Number(2)),
            _ => self.term(),
        }
    }

    fn test(&mut self, operand: fn(&mut Self) -> Expr) -> Test {
        match self.0.u32(..9) {
            0 => Test::Not(Box::new(self.test(operand))),
            1 => Test::And(Box::new(self.test(operand)), Box::new(self.test(operand))),
            2 => Test::Or(Box::new(self.test(operand)), Box::new(self.test(operand))),
            _ => Test::Compare(operand(self), self.pick(&RELATIONS), operand(self)),
        }
    }

    fn precondition(&mut self) -> Disjunct {
        let mut disjunct = Disjunct { facts: Vec::new(), atoms: (!self.one_in(12)).then(Vec::new) };
        for pointer in POINTERS.map(Name) {
            let atom = match self.0.u32(..8) {
                0 => continue,
                1 => Atom::Cell(pointer, None),
                2 => Atom::Cell(pointer, Some(if self.one_in(2) { Name(WITNESS) } else { self.term() })),
                3 | 4 => Atom::Array(pointer.clone(), pointer.plus(self.0.i64(0..4))),
                _ => Atom::Array(pointer.clone(), pointer.with('+', Name('n')).plus(self.0.i64(-1..1))),
            };
            disjunct.atoms.iter_mut().for_each(|atoms| atoms.push(atom.clone()));
        }
        disjunct.facts.extend(self.one_in(2).then_some(Test::Compare(Name('i'), "<", Name('n'))));
        disjunct.facts.extend(self.one_in(3).then_some(Test::Compare(Name('x'), "<", Name('n'))));
        disjunct.facts.extend(self.one_in(3).then(|| self.test(Self::term)));
        disjunct
    }

    /// A state that satisfies the assertion, if this try finds one.
    pub fn state(&mut self, assertion: &Assertion) -> Option<State> {
        let mut state = State::default();
        state.store.extend(POINTERS.map(|name| (name, self.0.i64(0..9))));
        state.store.extend(NUMBERS.map(|name| (name, self.0.i64(0..5))));
        state.store.insert(WITNESS, self.0.i64(0..9));
        let disjunct = &assertion.0[self.0.usize(..assertion.0.len())];
        for atom in disjunct.atoms.iter().flatten() {
            let (first, last, content) = match atom {
                Atom::Cell(address, content) => (address, address, content.as_ref()),
                Atom::Array(first, last) => (first, last, None),
            };
            for address in state.value(first).ok()?..=state.value(last).ok()? {
                let content = content.map_or(Ok(self.0.i64(0..4)), |content| state.value(content)).ok()?;
                state.heap.insert(address, content);
            }
        }
        if disjunct.atoms.is_none() {
            state.heap.extend((0..self.0.u32(..4)).map(|_| (self.0.i64(1..9), 0)));
        }
        state.store.remove(&WITNESS);
        let is_state = state.heap.iter().all(|(address, content)| *address > 0 && *content >= 0);
        (is_state && state.satisfies(assertion)).then_some(state)
    }

    /// Runs the program with a `malloc` that sometimes fails, and likes to reuse addresses.
    pub fn run(&mut self, triple: &Triple, state: &mut State) -> Result<(), Stop> {
        state.run(triple, &mut |_, size, state| {
            if size > 50 || self.one_in(4) {
                return BTreeMap::new();
            }
            let is_free = |first: &i64| state.heap.range(*first..first + size).next().is_none();
            let first = (self.0.i64(1..9)..).find(is_free).expect("the heap is finite");
            (first..first + size).map(|address| (address, self.0.i64(0..4))).collect()
        })
    }

    /// The states in which sample runs of `body` end, unless one fails.
    fn outcomes(&mut self, body: &[Statement], starts: &[State]) -> Option<Vec<State>> {
        let triple = Triple { pre: anything(), body: Block(body.to_vec()), post: anything() };
        starts.iter().cloned().map(|mut state| self.run(&triple, &mut state).ok().map(|()| state)).collect()
    }

    /// A term that has the wanted value in each state, if one turns up.
    fn term_for(&mut self, wanted: &[(&State, i64)]) -> Option<Expr> {
        (0..60).find_map(|_| {
            let pointer = Name(self.pick(&POINTERS));
            let term =
                [self.term(), pointer.clone(), pointer.with('+', self.small())][self.0.usize(..3)].clone();
            let offset = wanted[0].1 - wanted[0].0.value(&term).ok()?;
            let fits = wanted.iter().all(|(state, value)| state.value(&term) == Ok(value - offset));
            (fits && offset.abs() < 4).then(|| term.plus(offset))
        })
    }

    /// The precondition's atoms, or the blocks of one state, with one cell perhaps picked out.
    fn shape(&mut self, pre: &Assertion, state: &State) -> Option<Vec<Atom>> {
        if self.one_in(2) {
            return pre.0[self.0.usize(..pre.0.len())].atoms.clone();
        }
        let cells: Vec<(i64, i64)> = state.heap.clone().into_iter().collect();
        let picked = self.0.i64(0..12);
        let blocks =
            cells.chunk_by(|(left, _), (right, _)| left + 1 == *right && ![*left, *right].contains(&picked));
        let atom = |block: &[(i64, i64)]| {
            let first = self.term_for(&[(state, block[0].0)])?;
            Some(match (block, self.0.u32(..5)) {
                ([_], 0) => Atom::Cell(first, Some(Name(WITNESS))),
                ([(_, content)], 1..=3) => Atom::Cell(first, self.term_for(&[(state, *content)])),
                (_, 0) => Atom::Array(first, Name(WITNESS)),
                _ => Atom::Array(first, self.term_for(&[(state, block[block.len() - 1].0)])?),
            })
        };
        blocks.map(atom).collect()
    }

    /// An assertion that holds in all of the states.
    fn describe(&mut self, pre: &Assertion, states: &[State]) -> Assertion {
        let mut facts: Vec<Test> = (0..self.0.usize(..8)).map(|_| self.test(Self::term)).collect();
        facts.retain(|fact| states.iter().all(|state| state.passes(fact) == Ok(true)));
        let name = self.pick(&NUMBERS);
        let values: Vec<_> = states.iter().map(|state| (state, state.store[&name])).collect();
        if !states.is_empty() && self.one_in(2) {
            facts.extend(self.term_for(&values).map(|term| Test::Compare(Name(name), "==", term)));
        }
        let mut assertion = Assertion::default();
        for _ in 0..if self.one_in(4) { 0 } else { 12 } {
            let Some(state) = states.iter().find(|state| !state.satisfies(&assertion)) else { break };
            let disjunct = Disjunct { facts: facts.clone(), atoms: self.shape(pre, state) };
            if assertion.0.len() < 3 && state.satisfies(&Assertion(vec![disjunct.clone()])) {
                assertion.0.push(disjunct);
            }
        }
        if assertion.0.is_empty() || !states.iter().all(|state| state.satisfies(&assertion)) {
            assertion.0 = vec![Disjunct { facts, atoms: None }];
        }
        assertion
    }

    fn statement(&mut self, pre: &Assertion, states: &[State], style: Style, depth: u32) -> Statement {
        let passing = |test: &Test, truth| -> Vec<State> {
            states.iter().filter(|state| state.passes(test) == Ok(truth)).cloned().collect()
        };
        match self.0.u32(..14) {
            roll if depth < 2 && (roll < 3 || roll < 11 && depth == 0 && style == Style::Branching) => {
                let test = self.test(Self::expression);
                let lengths = [(true, self.0.usize(1..3)), (false, self.0.usize(0..2))];
                let [yes, no] = lengths.map(|(truth, length)| {
                    self.block(pre, passing(&test, truth), style, depth + 1, length).0
                });
                Statement::If(test, yes, no)
            }
            3..=5 if depth < 2 && style == Style::Looping => {
                let counter = self.pick(&['i', 'x']);
                let mut test = Test::Compare(Name(counter), self.pick(&["<", "<", "<="]), Name('n'));
                if self.one_in(3) {
                    test = Test::And(Box::new(test), Box::new(self.test(Self::expression)));
                }
                let length = self.0.usize(0..3);
                let mut body = self.block(pre, passing(&test, true), style, depth + 1, length).0;
                body.0.push(Statement::Assign(Name(counter), Name(counter).plus(1)));
                let after = self.outcomes(&body.0, &passing(&test, true)).unwrap_or_default();
                Statement::While(test, self.describe(pre, &[states, &after].concat()), body)
            }
            6 => Statement::Malloc(self.pick(&POINTERS), self.small()),
            7 => Statement::Free(Name(self.pick(&POINTERS)).with('+', self.small())),
            8 if self.one_in(2) => Statement::Assert(self.describe(pre, states)),
            8 => Statement::Assign(Name(self.pick(&POINTERS)), self.expression()),
            9 | 10 | 13 => Statement::Assign(self.cell(), self.expression()),
            _ => Statement::Assign(Name(self.pick(&NUMBERS)), self.expression()),
        }
    }

    /// A block, and the states in which the sample runs leave it.
    fn block(
        &mut self,
        pre: &Assertion,
        mut states: Vec<State>,
        style: Style,
        depth: u32,
        length: usize,
    ) -> (Block, Vec<State>) {
        let mut block = Block::default();
        for _ in 0..length * 6 {
            let statement = [self.statement(pre, &states, style, depth)];
            match self.outcomes(&statement, &states) {
                Some(outcomes) => states = outcomes,
                None if self.one_in(60) => {}
                None => continue,
            }
            block.0.extend(statement);
            if block.0.len() == length {
                break;
            }
        }
        (block, states)
    }

    pub fn triple(&mut self, style: Style) -> Triple {
        let pre = Assertion((0..if self.one_in(4) { 2 } else { 1 }).map(|_| self.precondition()).collect());
        let samples = if style == Style::Branching { 60 } else { self.pick(&[3, 10, 30]) };
        let starts: Vec<State> = (0..600).filter_map(|_| self.state(&pre)).take(samples).collect();
        let length = if style == Style::Branching { self.0.usize(6..11) } else { self.0.usize(1..6) };
        let (body, ends) = self.block(&pre, starts, style, 0, length);
        Triple { post: self.describe(&pre, &ends), pre, body }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Straight,
    /// So many `if`s that paths are joined.
    Branching,
    Looping,
}
