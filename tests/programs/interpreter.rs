//! The meaning of programs and assertions, on small numbers. It uses nothing of the crate.

use std::collections::BTreeMap;

use crate::language::{Assertion, Atom, Block, Disjunct, Expr, Statement, Test, Triple, WITNESS};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub store: BTreeMap<char, i64>,
    pub heap: BTreeMap<i64, i64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Access,
    Negative,
    Assertion,
    Invariant,
    Postcondition,
}

#[derive(Debug, PartialEq)]
pub enum Stop {
    Fault {
        line: usize,
        fault: Fault,
    },
    /// A loop has gone round too often to wait for.
    Tired,
}

/// Given a line, a size and the state, the cells that `malloc` adds: none for nil.
pub type Allocator<'a> = &'a mut dyn FnMut(usize, i64, &State) -> BTreeMap<i64, i64>;

impl State {
    pub fn value(&self, expr: &Expr) -> Result<i64, Fault> {
        Ok(match expr {
            Expr::Number(number) => *number,
            Expr::Name(name) => self.store.get(name).copied().unwrap_or(0),
            Expr::Read(_) | Expr::Index(..) => *self.heap.get(&self.address(expr)?).ok_or(Fault::Access)?,
            Expr::Binary(left, operator, right) => match (self.value(left)?, operator, self.value(right)?) {
                (left, '+', right) => left + right,
                (left, '-', right) => left - right,
                (left, '*', right) => left * right,
                (left, '/', right) => natural(left)? / right,
                (left, _, right) => natural(left)? % right,
            },
        })
    }

    fn address(&self, place: &Expr) -> Result<i64, Fault> {
        match place {
            Expr::Index(base, offset) => Ok(self.value(&Expr::Name(*base))? + self.value(offset)?),
            Expr::Read(address) => self.value(address),
            _ => unreachable!("{place} is not a cell"),
        }
    }

    pub fn passes(&self, test: &Test) -> Result<bool, Fault> {
        Ok(match test {
            Test::Not(test) => !self.passes(test)?,
            Test::And(left, right) => self.passes(left)? && self.passes(right)?,
            Test::Or(left, right) => self.passes(left)? || self.passes(right)?,
            Test::Compare(left, relation, right) => {
                match (self.value(left)?, *relation, self.value(right)?) {
                    (left, "==", right) => left == right,
                    (left, "!=", right) => left != right,
                    (left, "<", right) => left < right,
                    (left, "<=", right) => left <= right,
                    (left, ">", right) => left > right,
                    (left, _, right) => left >= right,
                }
            }
        })
    }

    pub fn satisfies(&self, assertion: &Assertion) -> bool {
        assertion.0.iter().any(|disjunct| {
            if !disjunct.binds() {
                return self.fits(disjunct);
            }
            // The witness is an address or a content.
            let mut state = self.clone();
            self.heap.iter().flat_map(|(address, content)| [address, content]).any(|witness| {
                state.store.insert(WITNESS, *witness);
                state.fits(disjunct)
            })
        })
    }

    fn fits(&self, disjunct: &Disjunct) -> bool {
        let value = |expr: &Expr| self.value(expr).expect("an assertion reads no cell");
        let mut rest = self.heap.clone();
        let claims = |atom: &Atom| match atom {
            Atom::Cell(address, content) => rest
                .remove(&value(address))
                .is_some_and(|held| content.as_ref().is_none_or(|c| value(c) == held)),
            Atom::Array(first, last) => {
                value(first) <= value(last)
                    && (value(first)..=value(last)).all(|at| rest.remove(&at).is_some())
            }
        };
        disjunct.facts.iter().all(|fact| self.passes(fact) == Ok(true))
            && disjunct.atoms.iter().flatten().all(claims)
            && (disjunct.atoms.is_none() || rest.is_empty())
    }

    /// Runs the program from this state, which it leaves as the run does.
    pub fn run(&mut self, triple: &Triple, allocator: Allocator) -> Result<(), Stop> {
        self.block(&triple.body, 2, allocator)?;
        let line = 2 + triple.body.lines();
        self.check(&triple.post, Fault::Postcondition).map_err(|fault| Stop::Fault { line, fault })
    }

    fn check(&self, assertion: &Assertion, fault: Fault) -> Result<(), Fault> {
        if self.satisfies(assertion) { Ok(()) } else { Err(fault) }
    }

    fn block(&mut self, block: &Block, mut line: usize, allocator: Allocator) -> Result<(), Stop> {
        for statement in &block.0 {
            let here = |fault| Stop::Fault { line, fault };
            match statement {
                Statement::If(test, yes, _) if self.passes(test).map_err(here)? => {
                    self.block(yes, line + 1, allocator)?
                }
                Statement::If(_, yes, no) => self.block(no, line + 2 + yes.lines(), allocator)?,
                Statement::While(test, invariant, body) => {
                    let mut rounds = 0..12;
                    while self
                        .check(invariant, Fault::Invariant)
                        .and_then(|()| self.passes(test))
                        .map_err(here)?
                    {
                        rounds.next().ok_or(Stop::Tired)?;
                        self.block(body, line + 1, allocator)?;
                    }
                }
                simple => self.simple(simple, line, allocator).map_err(here)?,
            }
            line += statement.lines();
        }
        Ok(())
    }

    fn simple(&mut self, statement: &Statement, line: usize, allocator: Allocator) -> Result<(), Fault> {
        match statement {
            Statement::Assign(Expr::Name(name), value) => {
                self.store.insert(*name, natural(self.value(value)?)?);
            }
            Statement::Assign(place, value) => {
                let (address, value) = (self.address(place)?, natural(self.value(value)?)?);
                *self.heap.get_mut(&address).ok_or(Fault::Access)? = value;
            }
            Statement::Malloc(name, size) => {
                let size = natural(self.value(size)?)?;
                let cells = allocator(line, size, self);
                let first = cells.keys().next().copied().unwrap_or(0);
                assert!(
                    cells.is_empty() || first > 0 && cells.keys().copied().eq(first..first + size),
                    "a block"
                );
                assert!(cells.keys().all(|address| !self.heap.contains_key(address)), "a fresh block");
                self.heap.extend(cells);
                self.store.insert(*name, first);
            }
            Statement::Free(address) => drop(self.heap.remove(&self.value(address)?).ok_or(Fault::Access)?),
            Statement::Assert(assertion) => self.check(assertion, Fault::Assertion)?,
            Statement::If(..) | Statement::While(..) => unreachable!("not a simple statement"),
        }
        Ok(())
    }
}

fn natural(number: i64) -> Result<i64, Fault> {
    if number < 0 { Err(Fault::Negative) } else { Ok(number) }
}
