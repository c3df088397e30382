//! Equalities, disequalities and ownership among the nodes of a rule, with undoing; and their projection, a base pair.

use crate::heap::Relation;
use crate::kernel::satisfiability::{Alternative, Fact};
use crate::presburger::{Linear, Var};

pub type Node = u32;

pub const NIL: Node = 0;

/// What is known of a node, or of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Known {
    /// A node that it equals, or itself. In a pair the parameters are the nodes from 1, and this is the least such.
    pub same: Node,
    pub is_not_nil: bool,
    pub is_owned: bool,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub predicate: usize,
    pub parameters: Box<[Known]>,
    /// The places of parameters that differ, other than because both are owned.
    pub distinct: Box<[(u32, u32)]>,
}

impl Pair {
    pub fn alternative(&self) -> Alternative {
        let term = |node: Node| if node == NIL { Linear::default() } else { Var(node - 1).into() };
        let compare = |left, relation, right| Fact::Compare(&term(left) - &term(right), relation);
        let mut alternative = Alternative::default();
        for (node, known) in (1..).zip(&self.parameters) {
            if known.same != node {
                alternative.facts.push(compare(node, Relation::Eq, known.same));
                continue;
            }
            alternative.facts.extend(known.is_not_nil.then(|| compare(node, Relation::Ne, NIL)));
            if known.is_owned {
                let others = alternative.owned.iter().map(|place| *place as Node + 1);
                alternative.facts.extend(others.map(|other| compare(node, Relation::Ne, other)));
                alternative.owned.push(node as usize - 1);
            }
        }
        alternative
            .facts
            .extend(self.distinct.iter().map(|(one, other)| compare(one + 1, Relation::Ne, other + 1)));
        alternative
    }
}

/// Each method that adds a fact returns false if that is a contradiction, after which only undoing makes sense.
pub struct Aliases {
    nodes: Vec<Known>,
    trail: Vec<(Node, Known)>,
    distinct: Vec<(Node, Node)>,
}

impl Aliases {
    pub fn new(count: usize) -> Aliases {
        let nodes =
            (0..count as Node).map(|same| Known { same, is_not_nil: false, is_owned: false }).collect();
        Aliases { nodes, trail: Vec::new(), distinct: Vec::new() }
    }

    pub fn mark(&self) -> (usize, usize) {
        (self.trail.len(), self.distinct.len())
    }

    pub fn undo(&mut self, mark: (usize, usize)) {
        self.trail.drain(mark.0..).rev().for_each(|(node, known)| self.nodes[node as usize] = known);
        self.distinct.truncate(mark.1);
    }

    /// What is known of the node's class, which is named by its least node.
    pub fn class(&self, mut node: Node) -> Known {
        while self.nodes[node as usize].same != node {
            node = self.nodes[node as usize].same;
        }
        self.nodes[node as usize]
    }

    fn set(&mut self, node: Node, known: Known) {
        self.trail.push((node, std::mem::replace(&mut self.nodes[node as usize], known)));
    }

    pub fn equate(&mut self, one: Node, other: Node) -> bool {
        let (one, other) = (self.class(one), self.class(other));
        if one.same == other.same {
            return true;
        }
        let joined = Known {
            same: one.same.min(other.same),
            is_not_nil: one.is_not_nil || other.is_not_nil,
            is_owned: one.is_owned || other.is_owned,
        };
        self.set(one.same, joined);
        self.set(other.same, joined);
        let is_clash = one.is_owned && other.is_owned || joined.same == NIL && joined.is_not_nil;
        !is_clash && self.distinct.iter().all(|(one, other)| self.class(*one).same != self.class(*other).same)
    }

    pub fn distinguish(&mut self, one: Node, other: Node) -> bool {
        let (one, other) = (self.class(one), self.class(other));
        match (one.same, other.same) {
            (one, other) if one == other => return false,
            (NIL, _) => self.set(other.same, Known { is_not_nil: true, ..other }),
            (_, NIL) => self.set(one.same, Known { is_not_nil: true, ..one }),
            pair => self.distinct.push(pair),
        }
        true
    }

    pub fn own(&mut self, node: Node) -> bool {
        let class = self.class(node);
        self.set(class.same, Known { is_not_nil: true, is_owned: true, ..class });
        class.same != NIL && !class.is_owned
    }

    /// Adds what a pair says of a call with these arguments.
    pub fn assume(&mut self, pair: &Pair, arguments: &[Node]) -> bool {
        let holds =
            (1..).zip(&pair.parameters).zip(arguments).all(|((node, known), argument)| match known.same {
                NIL => self.equate(*argument, NIL),
                same if same != node => self.equate(*argument, arguments[same as usize - 1]),
                _ if known.is_owned => self.own(*argument),
                _ => !known.is_not_nil || self.distinguish(*argument, NIL),
            });
        let argument = |place: &u32| arguments[*place as usize];
        holds && pair.distinct.iter().all(|(one, other)| self.distinguish(argument(one), argument(other)))
    }

    /// All that follows for the parameters.
    pub fn project(&self, predicate: usize, parameters: &[Node]) -> Pair {
        let mut known: Box<[Known]> = parameters.iter().map(|node| self.class(*node)).collect();
        // For each class, its node in the pair.
        let mut renamed = vec![None; self.nodes.len()];
        renamed[NIL as usize] = Some(NIL);
        for (node, known) in (1..).zip(&mut known) {
            known.same = *renamed[known.same as usize].get_or_insert(node);
        }
        let mut distinct = Vec::new();
        for (one, other) in &self.distinct {
            let [one, other] = [one, other].map(|node| renamed[self.class(*node).same as usize]);
            let Some((one, other)) = one.zip(other) else { continue };
            let is_owned = |node: Node| known[node as usize - 1].is_owned;
            match (one.min(other), one.max(other)) {
                (NIL, node) => known
                    .iter_mut()
                    .filter(|known| known.same == node)
                    .for_each(|known| known.is_not_nil = true),
                (one, other) if is_owned(one) && is_owned(other) => {}
                (one, other) => distinct.push((one - 1, other - 1)),
            }
        }
        distinct.sort_unstable();
        distinct.dedup();
        Pair { predicate, parameters: known, distinct: distinct.into() }
    }
}
