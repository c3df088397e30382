//! The base pairs of all predicates, found from the bottom up.
//!
//! Invariant: each rule has been tried on each choice, for its calls, of pairs that are among the first `joined`. The
//! first production of a pair uses only earlier pairs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::aliases::{Aliases, Known, NIL, Node, Pair};
use super::rules::Rule;
use crate::budget::{Budget, Stop};

/// With no more pairs than this, a predicate's index is not worth asking.
const FEW: usize = 8;

/// A way in which a pair arises: a rule, and a pair for each of its calls.
pub struct Production {
    pub rule: usize,
    pub premises: Box<[u32]>,
}

pub struct Pairs<'a> {
    pub rules: &'a [Rule<'a>],
    pub pairs: Vec<Rc<Pair>>,
    /// For each pair, all its productions or only the first.
    pub productions: Vec<Vec<Production>>,
    keeps_all: bool,
    /// For each predicate, the numbers of its pairs.
    pub by_predicate: Vec<Vec<u32>>,
    numbers: FxHashMap<Rc<Pair>, u32>,
    joined: u32,
    indices: Vec<Index>,
    /// For each predicate, the rules that call it, and the places at which they do.
    callers: Vec<Vec<(usize, usize)>>,
}

impl<'a> Pairs<'a> {
    pub fn new(
        rules: &'a [Rule<'a>],
        predicates: usize,
        keeps_all: bool,
        budget: &Budget,
    ) -> Result<Pairs<'a>, Stop> {
        let mut pairs = Pairs {
            rules,
            pairs: Vec::new(),
            productions: Vec::new(),
            keeps_all,
            by_predicate: vec![Vec::new(); predicates],
            numbers: FxHashMap::default(),
            joined: 0,
            indices: vec![Index { nodes: vec![[0; 3]], leaves: FxHashMap::default() }; predicates],
            callers: vec![Vec::new(); predicates],
        };
        for (number, rule) in rules.iter().enumerate() {
            budget.tick()?;
            rule.calls
                .iter()
                .enumerate()
                .for_each(|(place, (callee, _))| pairs.callers[*callee].push((number, place)));
            if let Some(aliases) = own_facts(rule).filter(|_| rule.calls.is_empty()) {
                pairs.add(number, &aliases, &[]);
            }
        }
        Ok(pairs)
    }

    pub fn is_complete(&self) -> bool {
        self.joined as usize == self.pairs.len()
    }

    /// Tries the next pair in each call that it fits, with itself and earlier pairs in the others.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (newest, pair) = (self.joined, self.pairs[self.joined as usize].clone());
        self.indices[pair.predicate].insert(&pair, newest);
        for caller in 0..self.callers[pair.predicate].len() {
            budget.tick()?;
            let (number, place) = self.callers[pair.predicate][caller];
            let rule = &self.rules[number];
            let is_ready = |(callee, _): &(usize, _)| {
                self.by_predicate[*callee].first().is_some_and(|first| *first <= newest)
            };
            if rule.calls.iter().all(is_ready)
                && let Some(mut aliases) = own_facts(rule)
                && aliases.assume(&pair, &rule.calls[place].1)
            {
                self.join(
                    (number, place),
                    &rule.order,
                    &mut aliases,
                    &mut vec![newest; rule.calls.len()],
                    budget,
                )?;
            }
        }
        self.joined += 1;
        Ok(())
    }

    /// Chooses pairs for the calls that are left. The newest pair is at `first`, and at no place before it.
    fn join(
        &mut self,
        (number, first): (usize, usize),
        left: &[usize],
        aliases: &mut Aliases,
        premises: &mut [u32],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Some((&place, left)) = left.split_first() else {
            self.add(number, aliases, premises);
            return Ok(());
        };
        if place == first {
            return self.join((number, first), left, aliases, premises, budget);
        }
        let (callee, arguments) = &self.rules[number].calls[place];
        let mut candidates = smallvec::SmallVec::<[u32; FEW]>::new();
        if self.by_predicate[*callee].len() <= FEW {
            candidates.extend_from_slice(&self.by_predicate[*callee]);
        } else {
            self.indices[*callee].find(aliases, arguments, &mut candidates, budget)?;
        }
        let (end, mark) = (self.joined + u32::from(place > first), aliases.mark());
        for candidate in candidates.into_iter().filter(|candidate| *candidate < end) {
            budget.tick()?;
            if aliases.assume(&self.pairs[candidate as usize], arguments) {
                premises[place] = candidate;
                self.join((number, first), left, aliases, premises, budget)?;
            }
            aliases.undo(mark);
        }
        Ok(())
    }

    fn add(&mut self, rule: usize, aliases: &Aliases, premises: &[u32]) {
        let pair = aliases.project(self.rules[rule].predicate, &self.rules[rule].parameters);
        let production = || Production { rule, premises: premises.into() };
        match self.numbers.get(&pair) {
            Some(known) => self.productions[*known as usize].extend(self.keeps_all.then(production)),
            None => {
                let (pair, number) = (Rc::new(pair), self.pairs.len() as u32);
                self.by_predicate[pair.predicate].push(number);
                self.numbers.insert(pair.clone(), number);
                self.pairs.push(pair);
                self.productions.push(vec![production()]);
            }
        }
    }

    /// All that a production says of its rule's nodes.
    pub fn replay(&self, production: &Production) -> Option<Aliases> {
        let rule = &self.rules[production.rule];
        let mut aliases = own_facts(rule)?;
        let mut calls = production.premises.iter().zip(&rule.calls);
        calls
            .all(|(pair, (_, arguments))| aliases.assume(&self.pairs[*pair as usize], arguments))
            .then_some(aliases)
    }
}

fn own_facts(rule: &Rule) -> Option<Aliases> {
    let mut aliases = Aliases::new(rule.nodes);
    let holds = rule.equal.iter().all(|(one, other)| aliases.equate(*one, *other))
        && rule.distinct.iter().all(|(one, other)| aliases.distinguish(*one, *other))
        && rule.owned.iter().all(|node| aliases.own(*node));
    holds.then_some(aliases)
}

/// A trie of a predicate's pairs, by whether each parameter is nil, is not, or may be either.
#[derive(Clone)]
struct Index {
    /// The children of each node, with 0 for none. The root is the first.
    nodes: Vec<[u32; 3]>,
    leaves: FxHashMap<u32, smallvec::SmallVec<[u32; 2]>>,
}

const EITHER: usize = 2;

fn branch(known: &Known) -> usize {
    if known.same == NIL {
        0
    } else if known.is_not_nil {
        1
    } else {
        EITHER
    }
}

impl Index {
    fn insert(&mut self, pair: &Pair, number: u32) {
        let mut at = 0;
        for branch in pair.parameters.iter().map(branch) {
            if self.nodes[at][branch] == 0 {
                self.nodes[at][branch] = self.nodes.len() as u32;
                self.nodes.push([0; 3]);
            }
            at = self.nodes[at][branch] as usize;
        }
        self.leaves.entry(at as u32).or_default().push(number);
    }

    /// Adds the pairs that do not contradict what is known of whether the arguments are nil.
    fn find(
        &self,
        aliases: &Aliases,
        arguments: &[Node],
        found: &mut impl Extend<u32>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut pending = vec![(0, 0)];
        while let Some((at, depth)) = pending.pop() {
            budget.tick()?;
            let Some(argument) = arguments.get(depth) else {
                found.extend(self.leaves.get(&at).into_iter().flatten().copied());
                continue;
            };
            let known = branch(&aliases.class(*argument));
            let children = self.nodes[at as usize].into_iter().enumerate().filter(|(_, child)| *child != 0);
            let fitting =
                children.filter(|(branch, _)| *branch == known || *branch == EITHER || known == EITHER);
            pending.extend(fitting.map(|(_, child)| (child, depth + 1)));
        }
        Ok(())
    }
}
