//! Forgetting the cells that the rest of a program has no use for, so that more paths have the same shape.

use rustc_hash::{FxHashMap, FxHashSet};

use super::path::Path;
use crate::heap::Atom;
use crate::heap::program::{Op, Program, Request};
use crate::kernel::induction::Syntax;
use crate::presburger::{Linear, Var};

pub struct Uses {
    /// The last instruction that reads each variable.
    last: FxHashMap<Var, usize>,
    /// The last assertion that has to describe the whole heap.
    last_exact: Option<usize>,
}

fn terms(op: &Op) -> Vec<&Linear> {
    match op {
        Op::Assign { value: term, .. } | Op::Divide { dividend: term, .. } | Op::AtLeast(term, _) => {
            vec![term]
        }
        Op::Allocate { request: Request::Malloc(size) | Request::Alloc(size), .. } => vec![size],
        Op::Allocate { request: Request::Cons(terms), .. } | Op::Call { arguments: terms, .. } => {
            terms.iter().collect()
        }
        Op::Load { from, .. } => vec![&from.address],
        Op::Store { to: pointer, value: term } | Op::Free { first: pointer, count: term } => {
            vec![&pointer.address, term]
        }
        _ => Vec::new(),
    }
}

impl Uses {
    pub fn new(program: &Program) -> Uses {
        let mut uses = Uses { last: FxHashMap::default(), last_exact: None };
        for (at, op) in program.code.iter().map(|instruction| &instruction.op).enumerate() {
            let mut note = |var| _ = uses.last.insert(var, at);
            terms(op).into_iter().flat_map(Linear::vars).for_each(&mut note);
            match op {
                Op::Branch { condition, .. } => condition.visit(&mut note),
                Op::Check(_, assertion) => {
                    assertion.visit(&mut note);
                    if !assertion.iter().all(|disjunct| program.is_open(disjunct)) {
                        uses.last_exact = Some(at);
                    }
                }
                _ => {}
            }
        }
        uses
    }

    /// Leaves out of the path the blocks that it has allocated and that no variable leads to after instruction `at`.
    pub fn forget(&self, at: usize, path: &mut Path) {
        if self.last_exact.is_some_and(|last| last > at) {
            return;
        }
        let live = path.store.iter().filter(|(var, _)| self.last.get(var).is_some_and(|last| *last > at));
        let mut reached: FxHashSet<Var> = live.flat_map(|(_, value)| value.vars()).collect();
        path.calls.visit(&mut |var| _ = reached.insert(var));
        let mut is_kept = vec![false; path.atoms.len()];
        let mut growing = true;
        while std::mem::take(&mut growing) {
            for (atom, is_kept) in path.atoms.iter().zip(&mut is_kept).filter(|(_, is_kept)| !**is_kept) {
                let is_reached = |var| path.ghost_of(var).is_none() || reached.contains(&var);
                if Atom::ends(atom)
                    .is_some_and(|(first, _)| first.as_constant().is_some() || first.mentions(is_reached))
                {
                    atom.visit(&mut |var| _ = reached.insert(var));
                    (*is_kept, growing) = (true, true);
                }
            }
        }
        path.lost.of_facts |= is_kept.contains(&false);
        let mut is_kept = is_kept.into_iter();
        path.atoms.retain(|_| is_kept.next() == Some(true));
        path.open = true;
    }
}
