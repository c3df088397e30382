//! A position in the tree of one sorted entailment, which moves in the order in which the calls are printed:
//! a call, then its listed cases. It goes inside a pruned call only when it is sent there.

use super::{Branches, Node, Unfolding};
use crate::budget::Stop;
use crate::presburger::Int;

struct Frame {
    node: Node,
    /// Which case of its parent it is; 0 for the root.
    case: Int,
    branches: Option<Branches>,
}

/// The calls from the root down to the current one.
pub struct Cursor {
    frames: Vec<Frame>,
    visits_pruned: bool,
}

impl Cursor {
    pub fn new(root: Node) -> Cursor {
        Cursor { frames: vec![Frame { node: root, case: Int::ZERO, branches: None }], visits_pruned: true }
    }

    /// A cursor that passes over pruned calls, which is all that a decision needs.
    pub(super) fn live(root: Node) -> Cursor {
        Cursor { visits_pruned: false, ..Cursor::new(root) }
    }

    pub fn node(&self) -> &Node {
        &self.frames[self.depth()].node
    }

    pub fn root(&self) -> &Node {
        &self.frames[0].node
    }

    pub fn parent(&self) -> Option<&Node> {
        Some(&self.frames[self.depth().checked_sub(1)?].node)
    }

    /// The calls above the current one, the nearest first.
    pub fn ancestors(&self) -> impl Iterator<Item = &Node> {
        self.frames.iter().rev().skip(1).map(|frame| &frame.node)
    }

    pub fn depth(&self) -> usize {
        self.frames.len() - 1
    }

    /// The numbers of the cases that lead here. They depend on the call alone, so a link can keep them.
    pub fn path(&self) -> Vec<Int> {
        self.frames[1..].iter().map(|frame| frame.case.clone()).collect()
    }

    /// The cases of the current call.
    pub fn branches(&mut self, unfolding: &mut Unfolding) -> Result<&Branches, Stop> {
        self.branches_at(self.depth(), unfolding)
    }

    fn branches_at(&mut self, depth: usize, unfolding: &mut Unfolding) -> Result<&Branches, Stop> {
        let Frame { node, branches, .. } = &mut self.frames[depth];
        Ok(match branches {
            Some(known) => known,
            None if self.visits_pruned => branches.insert(unfolding.branches(node)?),
            None => branches.insert(unfolding.live_branches(node)?),
        })
    }

    /// Makes `child` the current call, as a case of the call at `depth`.
    fn enter(&mut self, depth: usize, (case, node): (Int, Node)) {
        self.frames.truncate(depth + 1);
        self.frames.push(Frame { node, case, branches: None });
    }

    /// Moves to the call that `path` leads to. Returns false, having gone as far as it can, if there is none.
    pub fn go_to(&mut self, path: &[Int], unfolding: &mut Unfolding) -> Result<bool, Stop> {
        let shared =
            self.frames[1..].iter().zip(path).take_while(|(frame, case)| frame.case == **case).count();
        self.frames.truncate(shared + 1);
        for case in &path[shared..] {
            let Some(node) = unfolding.child(self.node(), case)? else { return Ok(false) };
            self.enter(self.depth(), (case.clone(), node));
        }
        Ok(true)
    }

    /// Moves to the next call. Returns false, and stays, after the last.
    pub fn advance(&mut self, unfolding: &mut Unfolding) -> Result<bool, Stop> {
        let entered = if self.node().is_pruned() { self.depth() } else { self.depth() + 1 };
        for depth in (0..entered).rev() {
            let current = self.frames.get(depth + 1).map(|frame| frame.case.clone());
            let listed = &self.branches_at(depth, unfolding)?.listed;
            let place = listed.partition_point(|(case, _)| Some(case) <= current.as_ref());
            if let Some(next) = listed.get(place).cloned() {
                self.enter(depth, next);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves to the previous call. Returns false, and stays, at the root.
    pub fn retreat(&mut self, unfolding: &mut Unfolding) -> Result<bool, Stop> {
        let Some(depth) = self.depth().checked_sub(1) else { return Ok(false) };
        let current = self.frames[depth + 1].case.clone();
        match self.branches_at(depth, unfolding)?.listed.iter().rfind(|(case, _)| *case < current).cloned() {
            Some(previous) => {
                self.enter(depth, previous);
                self.descend_to_last(unfolding)?;
            }
            None => self.frames.truncate(depth + 1),
        }
        Ok(true)
    }

    /// Moves to the last call below the current one.
    pub fn descend_to_last(&mut self, unfolding: &mut Unfolding) -> Result<(), Stop> {
        while !self.node().is_pruned()
            && let Some(last) = self.branches(unfolding)?.listed.last().cloned()
        {
            self.enter(self.depth(), last);
        }
        Ok(())
    }
}
